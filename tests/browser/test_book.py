"""The web book, built afresh and opened from disk."""

import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

import pytest
from browsing import chromium, page_of
from environments import ROOT

NOTEBOOKS = sorted([*ROOT.glob("notebooks/*.ipynb"), *ROOT.glob("notebooks/homework/*.ipynb")])
PAGES = ["index.html"] + [
    path.relative_to(ROOT).with_suffix(".html").as_posix()
    for path in NOTEBOOKS + sorted(ROOT.glob("docs/*.md"))
]
PROSE = """() => {
    const article = document.querySelector('article').cloneNode(true);
    article.querySelectorAll('pre, code, mjx-container').forEach(part => part.remove());
    return article.textContent;
}"""


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    pytest.importorskip("myst_nb", reason="needs the `book` extra")
    folder = tmp_path_factory.mktemp("book")
    subprocess.run([sys.executable, ROOT / "docs/book/build.py", folder], check=True)
    return folder


def visit(page, path):
    page.goto(path.as_uri())
    page.evaluate("window.MathJax?.startup?.promise")
    page.evaluate("document.querySelectorAll('details').forEach(fold => fold.open = true)")


def test_size_downloads_and_no_homework_solutions(site):
    files = [path for path in site.rglob("*") if path.is_file()]
    assert sum(path.stat().st_size for path in files) < 60e6
    for path in NOTEBOOKS:
        assert (site / path.relative_to(ROOT)).read_bytes() == path.read_bytes()
    for path in files:
        if "homework" in path.parts:
            assert b"BEGIN SOLUTION" not in path.read_bytes(), path
            assert b"BEGIN HIDDEN" not in path.read_bytes(), path


@pytest.mark.parametrize("name", PAGES)
def test_every_page_on_a_phone(name, browser, site):
    with page_of(browser, 375, 700) as page:
        failures = []
        page.on("pageerror", lambda error: failures.append(error.message))
        page.on("requestfailed", lambda request: failures.append(request.url))
        visit(page, site / name)
        assert page.locator("mjx-merror, [data-mjx-error], article [fill='red']").count() == 0
        assert page.locator(".math:not(:has(mjx-container))").count() == 0
        assert not set("$\\") & set(page.evaluate(PROSE))
        assert page.evaluate("document.documentElement.scrollWidth") <= 375
        alts = page.eval_on_selector_all("article img", "all => all.map(image => image.alt)")
        assert all(len(alt) > 40 and not alt.endswith(".png") for alt in alts), alts
        assert page.locator(".prev-next-area a").count() >= 1
        assert page.locator("a.wlc-download").count() == name.startswith("notebooks")

        links = page.eval_on_selector_all("a[href], img", "all => all.map(e => e.href || e.src)")
        for link in map(urlsplit, set(links)):
            if link.scheme == "file":
                target = Path(url2pathname(link.path))
                assert target.is_file(), link.path
                if link.fragment:
                    assert f'id="{unquote(link.fragment)}"' in target.read_text("utf-8"), link
        assert failures == []


@pytest.mark.parametrize("name", [name for name in PAGES if name.startswith("notebooks/0")])
def test_every_slider_changes_its_picture_from_the_keyboard(name, browser, site):
    with page_of(browser) as page:
        frames = []
        page.on("request", lambda request: "/frames/" in request.url and frames.append(request))
        page.goto((site / name).as_uri())
        boxes = page.locator(".wlc-explore").all()
        assert boxes and len(frames) <= len(boxes)  # the rest load on demand
        assert page.locator("details[open] > summary:text-is('Solution')").count() == 0
        assert page.locator("details > summary:text-is('Solution')").count() >= 1
        for box in boxes:
            picture = box.locator("img")
            for slider in box.locator("input").all():
                seen = set()
                for key in ("Home", "End"):
                    slider.press(key)
                    picture.evaluate("image => image.decode()")
                    seen.add((picture.screenshot(), slider.get_attribute("aria-valuetext")))
                assert all(len(set(ends)) == 2 for ends in zip(*seen, strict=True))


def test_search_works_from_disk(browser, site):
    with page_of(browser) as page:
        page.goto((site / "search.html").as_uri() + "?q=solvability")
        page.wait_for_selector("ul.search a[href*='02_legendre_perturbation']")
        assert page.locator("ul.search li").count() >= 2
