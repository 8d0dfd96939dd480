"""Read an edition as its students would."""

from urllib.parse import unquote, urlsplit

import nbformat


def cells(path):
    return nbformat.read(path, as_version=4).cells


def dead_links(edition):
    """Found with a Markdown parser, and not with the edition's own patterns."""
    from bs4 import BeautifulSoup
    from nbconvert.filters import markdown2html_mistune

    pages = [(path, path.read_text("utf-8")) for path in edition.glob("*.md")]
    pages += [(path, path.read_text("utf-8")) for path in edition.glob("docs/*.md")]
    for path in edition.rglob("*.ipynb"):
        pages += [(path, cell.source) for cell in cells(path) if cell.cell_type == "markdown"]
    links = [
        (path, urlsplit(tag.get("href") or tag.get("src", "")))
        for path, text in pages
        for tag in BeautifulSoup(markdown2html_mistune(text), "html.parser")(["a", "img"])
    ]
    assert len(links) > 10
    local = [(path, unquote(link.path)) for path, link in links if not link.scheme]
    return [(path.name, link) for path, link in local if not (path.parent / link).exists()]
