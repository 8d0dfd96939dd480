"""Which passages a query finds, on a search page with a few of its own."""

import json
from urllib.parse import urlencode

import pytest
from browsing import chromium, page_of
from environments import ROOT

STATIC = (ROOT / "docs/book/static").as_uri()
PASSAGES = {
    "title": "Padé and the worm-like chain",
    "six-two": "Exercise 6.2 (core)",
    "two-six": "Exercise 2.6 has 6.25 nm",
    "loop": r"Ring closure measures the \(J\) factor.",
    "formula": r"A factor \(J = \frac{1}{2}\) is in the boundary layer.",
    "length": r"We minimise the misfit, to find \(L_p\).",
    "markup": "Type <b>bold</b> words.",
}


@pytest.fixture(scope="module")
def search(tmp_path_factory):
    passages = [{"id": name, "kind": "p", "text": text} for name, text in PASSAGES.items()]
    code = [{"id": "code", "kind": "pre", "text": "misfit = 0"}]
    pages = json.dumps([{"address": "page.html", "passages": each} for each in (code, passages)])
    path = tmp_path_factory.mktemp("search") / "search.html"
    path.write_text(
        f'<div id="search-results"></div><script>window.wlcPages = {pages}</script>'
        f'<script src="{STATIC}/words.js"></script><script src="{STATIC}/search.js"></script>'
    )
    with chromium() as browser, page_of(browser) as page:

        def search(query):
            page.goto(f"{path.as_uri()}?{urlencode({'q': query})}")
            return page.locator("#search-results")

        yield search


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("pade", ["title"]),
        ("wormlike chains", ["title"]),
        ("Exercise 6.2", ["six-two"]),
        ("cyclization", ["loop"]),
        ("J factor", ["loop"]),
        ("frac", []),
        ("What is a boundary layer?", ["formula"]),
        ("minimizing", ["length"]),
        ("Lp", ["length"]),
        ("L_p", ["length"]),
        ("what", []),
        ("misfit", ["length", "code"]),
    ],
)
def test_a_query_finds_its_passages(query, found, search):
    links = search(query).locator("li a").evaluate_all("all => all.map(a => a.hash.slice(1))")
    assert links == found


@pytest.mark.parametrize("query", ["bold", "<b>absent</b>"])
def test_a_passage_and_a_query_stay_text(query, search):
    results = search(query)
    assert "<b>" in results.inner_text() and results.locator("b").count() == 0
