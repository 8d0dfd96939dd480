"""A Sphinx extension that lists every passage of the book, for `static/search.js`.

Sphinx's own search knows only the page that holds a word, and fetches its excerpts, which a book
that is opened from disk may not do.
"""

import json
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup, Tag
from sphinx.application import Sphinx

HEADINGS = ["h1", "h2", "h3", "h4"]
PASSAGES = [*HEADINGS, "p", "pre", "summary"]
PAGE = """<h1>Search</h1>
<noscript><p>Searching needs JavaScript.</p></noscript>
<form class="wlc-search" action="search.html">
  <input type="search" name="q" aria-label="Words to find" autocapitalize="off">
  <button>Search</button>
</form>
<div id="search-results" class="mathjax_ignore"></div>
<script src="_static/passages.js"></script>
<script src="_static/search.js"></script>
<script>window.MathJax = { options: { processHtmlClass: "math" } };</script>
<script defer src="_static/tex-svg-full.js"></script>"""


def setup(app: Sphinx) -> None:
    pages: dict[str, dict[str, Any]] = {}

    def collect(_: Sphinx, name: str, _template: str, context: dict, tree: Any) -> str | None:
        if name == "search":
            context |= {"title": "Search", "body": PAGE}
            return "page.html"  # in place of the theme's search page
        if tree is not None:
            body = BeautifulSoup(context["body"], "html.parser")
            pages[name] = {"address": f"{name}.html", "passages": _passages(body)}
            context["body"] = str(body)
        return None

    def write(_: Sphinx, error: Exception | None) -> None:
        if not error:
            listed = json.dumps([pages[name] for name in sorted(pages)])
            Path(app.outdir, "_static/passages.js").write_text(f"window.wlcPages = {listed};\n")
            Path(app.outdir, "searchindex.js").write_text(
                ""
            )  # every page loads it, and none uses it

    app.connect("html-page-context", collect)
    app.connect("build-finished", write)


def _passages(body: BeautifulSoup) -> list[dict[str, str]]:
    """Give each passage an id. Return those, with its kind and its text."""
    found: list[dict[str, str]] = []
    for element in body.find_all(PASSAGES):
        text = " ".join(element.get_text().split()).removesuffix("#")
        if text and not any(map(_is_unlisted, [element, *element.parents])):
            anchor = element.attrs.setdefault("id", f"passage-{len(found)}")
            kind = "heading" if element.name in HEADINGS else element.name
            found.append({"id": str(anchor), "kind": kind, "text": text})
    return found


def _is_unlisted(element: Tag) -> bool:
    """An excerpt must not give a solution away, and nobody looks for the code of a figure."""
    if element.name == "details" and element.summary:
        return element.summary.get_text().strip().startswith(("Solution", "Show the code"))
    return any(name.startswith("wlc-") for name in element.get_attribute_list("class") if name)
