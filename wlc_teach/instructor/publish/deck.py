"""A lesson's slides as one HTML page, from the outputs that are saved in it."""

import re
from html import escape
from pathlib import Path

from nbconvert.filters.ansi import strip_ansi
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from nbformat import NotebookNode
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from .lesson import is_solution
from .stills import for_print

# Whatever the notebook holds, the page runs no script of its own and loads nothing.
POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
ASKED_FOR = ("slide", "subslide", "fragment")  # a cell of any other type joins the one before
KEY = re.compile(r"\b(Question|Choice)\(")


def deck(notebook: NotebookNode, path: Path, steps: bool) -> str:
    """One <section> for each slide, or with `steps` for each press of Space."""
    slides: list[list[str]] = []  # each is a list of fragments
    for cell in notebook.cells:
        kind = cell.metadata.get("slideshow", {}).get("slide_type")
        if kind in ("skip", "notes"):
            continue
        if kind in ("slide", "subslide") or not slides:
            slides.append([""])
        elif kind == "fragment":
            slides[-1].append("")
        if kind not in ASKED_FOR and _gives_an_answer(cell):
            slides[-1][-1] += '<i class="withheld" hidden></i>'
        else:
            slides[-1][-1] += _cell(cell, path.parent)
    if not any(cell.metadata.get("slideshow") for cell in notebook.cells):
        raise ValueError(f"{path} has no slides: none of its cells has a slide type")
    pages = [
        _page(fragments, range(shown - 1 if steps else 0, shown), number)
        for number, fragments in enumerate(slides, 1)
        for shown in range(1 if steps else len(fragments), len(fragments) + 1)
    ]
    style = Path(__file__).with_name("slides.css").read_text()
    return (
        f'<!doctype html><html lang="en"><title>{escape(path.stem)}</title>'
        f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">'
        f"<style>{HtmlFormatter().get_style_defs('.highlight')}{style}</style>{''.join(pages)}"
    )


def _gives_an_answer(cell: NotebookNode) -> bool:
    """Whether it is a worked solution, an exercise's key, or an answer that a check has judged."""
    printed = "".join(output.get("text", "") for output in cell.get("outputs", []))
    is_key = cell.cell_type == "code" and KEY.search(cell.source)
    judged = "check(" in cell.source and re.search("(?m)^[✓✗]", printed)
    return is_solution(cell) or bool(is_key or judged)


def _page(fragments: list[str], new: range, number: int) -> str:
    """A slide, on which the fragments numbered in `new` have just appeared."""
    times = ["earlier"] * new.start + ["now"] * len(new) + ["later"] * (len(fragments) - new.stop)
    parts = "".join(map('<div class="{}">{}</div>'.format, times, fragments))
    return f"<section><article>{parts}</article><footer>{number}</footer></section>"


def _cell(cell: NotebookNode, folder: Path) -> str:
    if cell.cell_type == "markdown":
        html = _markdown(cell.source, folder, cell.get("attachments"))
        return html.replace("<details>", "<details open>") if is_solution(cell) else html
    if cell.cell_type != "code":
        return ""
    hidden = "hide-input" in cell.metadata.get("tags", [])
    alt = cell.metadata.get("mystnb", {}).get("image", {}).get("alt", "")
    code = "" if hidden else highlight(cell.source, PythonLexer(), HtmlFormatter())
    if hidden and not cell.outputs and cell.execution_count is None:
        return '<p class="unrun">This figure was not saved with the notebook.</p>'
    return code + "".join(_output(output, folder, alt) for output in cell.outputs)


def _markdown(text: str, folder: Path, attachments: dict | None = None) -> str:
    renderer = IPythonRenderer(
        escape=False,
        embed_images=True,
        exclude_anchor_links=True,
        path=str(folder),
        attachments=attachments,
    )
    return MarkdownWithMath(renderer).render(text)


def _figure(output: NotebookNode, kind: str, alt: str) -> str:
    picture, settings = for_print(output) if kind == "image/png" else (output.data[kind], "")
    alt = output.get("metadata", {}).get(kind, {}).get("alt", alt)
    caption = f'<p class="settings">{escape(settings)}</p>' if settings else ""
    source = f"data:{kind};base64,{escape(picture)}"
    return f'{caption}<img class="figure" alt="{escape(alt or "A figure")}" src="{source}">'


def _output(output: NotebookNode, folder: Path, alt: str) -> str:
    data = output.get("data", {})
    for kind in ("image/png", "image/jpeg"):
        if kind in data:
            return _figure(output, kind, alt)
    if "text/latex" in data:
        return f"<p>{escape(data['text/latex'])}</p>"
    if "text/markdown" in data:
        return _markdown(data["text/markdown"], folder)
    if markup := data.get("image/svg+xml") or data.get("text/html"):
        return f"<div>{markup}</div>"
    if output.output_type == "error":
        return f"<pre>{escape(output.ename)}: {escape(output.evalue)}</pre>"
    return f"<pre>{escape(strip_ansi(output.get('text') or data.get('text/plain', '')))}</pre>"
