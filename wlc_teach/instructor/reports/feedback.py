"""The feedback on each submission."""

import json
import re
from collections import Counter
from html import escape
from pathlib import Path
from typing import Any

from ..intake.attribution import Entry
from ..marking.marks import Marked, digest, show
from ..marking.results import Result
from ..marking.submission import Cell
from ..marking.verdict import Outcome
from .markup import comment_html, markdown, pictures, with_latex

HEAD = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="generator" content="wlc-teach grade">
"""

Piece = str | tuple[Cell, Result]  # of feedback: our own HTML, or a cell and what it did


def asset(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


def head(title: str, style: str = "", policy: str = "") -> str:
    """The start of a page that can fetch nothing, and runs no script unless `policy` allows it."""
    policy = f"default-src 'none'; img-src data:; style-src 'unsafe-inline'{policy}"
    return (
        f'{HEAD}<meta http-equiv="Content-Security-Policy" content="{policy}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escape(title)}</title>\n<style>\n{asset('feedback.css')}{style}</style>"
    )


def _slug(text: str) -> str:
    return re.sub(r"[\W_]+", "-", text.lower()).strip("-")


def _title(work: Marked) -> str:
    return f"Feedback on {work.homework.name} for {work.submission.student_id or 'no ID'}"


def write_feedback(folder: Path, entries: list[Entry]) -> None:
    """Write a page for each submission, and remove those left from files that are gone.

    A page is named for its file as well, wherever the ID alone could send it to the wrong person.
    """
    folder.mkdir(exist_ok=True)
    for old in folder.glob("*.html"):
        if old.read_text(encoding="utf-8", errors="replace").startswith(HEAD):
            old.unlink()
    works = {entry: entry.work for entry in entries if entry.work}
    stems = {
        entry: _slug(f"{work.homework.name}-{work.submission.student_id or 'no ID'}")
        for entry, work in works.items()
    }
    counts = Counter(stems.values())
    for entry, work in works.items():
        stem, file = stems[entry], entry.submission.file
        if counts[stem] > 1 or entry.held or entry.mistyped:
            stem += "--" + _slug(file.removesuffix(".ipynb"))
        if len(stem.encode()) > 100 or (folder / f"{stem}.html").exists():
            stem = f"{stem.encode()[:90].decode(errors='ignore')}-{digest(file)[:6]}"
        work.page = f"{stem}.html"
        body = [head(_title(work)), *(_html(piece, work) for piece in _feedback(entry, work))]
        (folder / work.page).write_text("\n".join(body), encoding="utf-8", errors="replace")


def _html(piece: Piece, work: Marked) -> str:
    if isinstance(piece, str):
        return piece
    cell, html = piece[0], cell_html(*piece)
    is_theirs = not cell.key or work.homework.is_answer(cell.key)
    return f'<div class="box">{html}</div>' if is_theirs and cell.kind == "markdown" else html


def _remark(entry: Entry, work: Marked, key: str) -> str:
    """As HTML. Only what the lecturer typed is searched for maths."""
    html = comment_html(work.comments.get(key, ""))
    if key in work.verdicts:
        verdict = work.verdicts[key]
        is_full = work.marks[key] == work.homework.points[key]
        was_found = verdict.outcome is Outcome.BLANK and work.marks[key]
        is_overruled = is_full or was_found or verdict.outcome is Outcome.PENDING
        if not entry.reasons.get(key) or not is_overruled:
            html = escape(verdict.remark)
    if entry.reasons.get(key):
        html += f" Set by the marker: {comment_html(entry.reasons[key])}"
    return html.strip()


def _feedback(entry: Entry, work: Marked) -> list[Piece]:
    homework, cells = work.homework, work.submission.cells
    out_of = homework.out_of
    total = f"{show(entry.total)} out of {out_of:g}"
    if entry.total is None:
        so_far = work.total([key for key in work.marks if key not in work.pending])
        out_of -= sum(homework.points[key] for key in work.pending)
        waiting = ", ".join(map(homework.label, work.pending))
        total = f"{show(so_far)} out of {out_of:g} so far; pending: {waiting}"

    notes = [escape(note.text) for note in work.submission.notes + work.notes if not note.part]
    if entry.mistyped:
        notes.append(escape(f"The class list has no ID {work.submission.student_id}. Check yours."))
    if "total" in entry.reasons:
        parts = "" if work.pending else f", in place of {show(work.total())}"
        reason = comment_html(entry.reasons["total"])
        notes.insert(0, f"The total was set by the marker{parts}: {reason}")
    body: list[Piece] = [
        f"<h1>{escape(_title(work))}</h1>",
        f"<p><b>{escape(total)}.</b> File: {escape(work.submission.file)}</p>",
    ]
    body += [f'<div class="box short">{note}</div>' for note in notes]
    table = "<table><tr><th>Part<th>Mark<th>Remark"
    for key, mark in work.marks.items():
        table += f'\n<tr><td><a href="#{escape(key)}">{escape(homework.label(key))}</a>'
        table += f"<td>{show(mark)} / {homework.points[key]:g}"
        table += f"<td>{_remark(entry, work, key)}"
    body.append(f"{table}</table><hr>")

    last = {cell.key: cell for cell in cells}
    for cell, result in zip(cells, work.results, strict=True):
        if cell.key not in work.marks or cell.key in homework.written:
            body.append((cell, result))
        typed_over = [typed for typed in work.submission.typed_over if typed.origin == cell.key]
        body += [(typed, Result()) for typed in typed_over]
        if cell.key in work.marks and cell is last[cell.key]:
            mark, points = work.marks[cell.key], homework.points[cell.key]
            style = "" if mark is None else "full" if mark == points else "short"
            body.append(
                f'<div class="box {style}" id="{escape(cell.key)}">'
                f"<b>{escape(homework.label(cell.key))}: {show(mark)} / {points:g}</b> "
                f"{_remark(entry, work, cell.key)}</div>"
            )
    return body


def cell_html(cell: Cell, result: Result) -> str:
    if cell.kind == "markdown":
        return markdown(cell.text, len(cell.images)) + pictures(cell.images)
    return f"<pre>{escape(cell.text)}</pre>{pictures(cell.images)}{output_html(result)}"


def _printed(result: Result) -> str:
    """The first line keeps its spaces, as it may be the heading of a table."""
    return f"{result.text}{result.error}".lstrip("\n").rstrip()


def output_html(result: Result) -> str:
    text = _printed(result)
    html = f'<pre class="output">{escape(text)}</pre>' if text else ""
    return html + pictures(result.images)


def feedback_notebook(entry: Entry, work: Marked) -> bytes:
    """The same feedback as a notebook, for a platform that returns only what was handed in."""
    cells: list[dict[str, Any]] = []
    for piece in _feedback(entry, work):
        if isinstance(piece, str):
            text = with_latex(re.sub(r"\n\s*\n", "\n", piece))
            text = text.replace('class="box', 'class="alert alert-info')  # Jupyter's own style
            cells.append({"cell_type": "markdown", "source": text})
        elif piece[0].kind == "markdown":
            text = f"{piece[0].text}\n\n{pictures(piece[0].images)}".strip()
            cells.append({"cell_type": "markdown", "source": text})
        else:
            cell, result = piece
            text = _printed(result)
            shown = [{"text/plain": text}, *result.images] if text else result.images
            outputs = [{"output_type": "display_data", "metadata": {}, "data": d} for d in shown]
            code = {"cell_type": "code", "execution_count": None, "outputs": outputs}
            cells.append(code | {"source": cell.text})
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    notebook = {"nbformat": 4, "nbformat_minor": 4, "metadata": {"kernelspec": kernel}}
    return json.dumps(notebook | {"cells": [cell | {"metadata": {}} for cell in cells]}).encode()
