"""The feedback page for each submission, and the instructor's page of written answers."""

import re
from html import escape
from pathlib import Path

from .marking import Marked, show
from .markup import markdown, pictures
from .runner import Result
from .submission import Cell

HEAD = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="generator" content="wlc-teach grade">
"""
STYLE = """<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
body { font: 16px/1.5 system-ui, sans-serif; max-width: 54rem; margin: 2rem auto; padding: 0 1rem }
pre { background: #f4f4f4; padding: .6rem; white-space: pre-wrap; overflow-wrap: anywhere }
pre.output { background: none; border-left: 2px solid #ccc }
img { max-width: 100% }
math { font-family: "Latin Modern Math", "STIX Two Math", "Cambria Math", math }
math[display=block] { margin: .8rem 0 }
table { border-collapse: collapse }
th, td { border-bottom: 1px solid #ccc; padding: .25rem .7rem; text-align: left }
td:nth-child(2) { white-space: nowrap }
.box { border-left: 5px solid #999; padding: .3rem .8rem; margin: .8rem 0 }
.full { border-color: #0072b2; background: #eaf4fa }
.short { border-color: #d55e00; background: #fdf0e7 }
</style>
"""


def _write(path: Path, title: str, body: list[str]) -> None:
    page = f"{HEAD}{STYLE}<title>{escape(title)}</title>\n<h1>{escape(title)}</h1>\n"
    path.write_text(page + "\n".join(body), encoding="utf-8", errors="replace")


def write_feedback(folder: Path, marked: list[Marked]) -> None:
    """Write a page for each submission, and remove those left from files that are gone."""
    folder.mkdir(exist_ok=True)
    for old in folder.glob("*.html"):
        if old.read_text(encoding="utf-8", errors="replace").startswith(HEAD):
            old.unlink()
    for work in marked:
        student = work.submission.student_id or "no ID"
        stem = re.sub(r"[^a-z0-9]+", "-", f"{work.homework.name}-{student}".lower())
        work.page, copies = f"{stem}.html", 1
        while (folder / work.page).exists():
            copies += 1
            work.page = f"{stem}_{copies}.html"
        _write(folder / work.page, f"Feedback on {work.homework.name} for {student}", _body(work))


def _body(work: Marked) -> list[str]:
    homework, cells = work.homework, work.submission.cells
    remarks = {cell.key: result.error for cell, result in zip(cells, work.results, strict=True)}
    remarks |= work.comments
    out_of = sum(homework.points.values())
    total = f"{show(work.total())} out of {out_of:g}"
    if work.total() is None:
        automatic = out_of - sum(homework.points[key] for key in homework.written)
        total = f"{show(work.autograded)} out of {automatic:g} so far; written parts are pending"

    body = [f"<p><b>{total}.</b> File: {escape(work.submission.file)}</p>"]
    body += [f'<div class="box short">{escape(note)}</div>' for note in work.submission.notes]
    body.append("<table><tr><th>Part<th>Mark<th>Remark")
    for key, mark in work.marks.items():
        link = f'<a href="#{escape(key)}">{escape(homework.label(key))}</a>'
        body.append(f"<tr><td>{link}<td>{show(mark)} / {homework.points[key]:g}")
        body.append(f"<td>{escape(remarks[key])}")
    body.append("</table><hr>")

    last = {cell.key: cell for cell in cells}
    for cell, result in zip(cells, work.results, strict=True):
        if cell.key not in work.marks or cell.key in homework.written:
            body.append(_cell(cell, result, boxed=not cell.key or homework.is_answer(cell.key)))
        if cell.key in work.marks and cell is last[cell.key]:
            mark, points = work.marks[cell.key], homework.points[cell.key]
            style = "" if mark is None else "full" if mark == points else "short"
            body.append(
                f'<div class="box {style}" id="{escape(cell.key)}">'
                f"<b>{escape(homework.label(cell.key))}: {show(mark)} / {points:g}</b> "
                f"{escape(remarks[cell.key])}</div>"
            )
    return body


def _cell(cell: Cell, result: Result, boxed: bool) -> str:
    if cell.kind == "markdown":
        html = markdown(cell.text) + pictures(cell.images)
        return f'<div class="box">{html}</div>' if boxed else html
    output = f"{result.text}{result.error}".strip()
    html = f'<pre class="output">{escape(output)}</pre>' if output else ""
    return f"<pre>{escape(cell.text)}</pre>{html}{pictures(result.images)}"


def write_answers(path: Path, marked: list[Marked]) -> None:
    """Every written answer, question by question, under the model answer and its rubric."""
    body = ["<p><b>For the instructor only: this page holds the model answers.</b>"]
    body.append("Enter marks and comments in written.csv, then run the same command again.</p>")
    for homework in {work.homework.name: work.homework for work in marked}.values():
        keys = list(homework.source)
        for key in homework.written:
            body.append(f"<h2>{escape(homework.name)}, part {escape(homework.label(key))}</h2>")
            body.append(markdown(homework.source[keys[keys.index(key) - 1]].source))
            body.append(f'<div class="box full">{markdown(homework.source[key].source)}</div>')
            for work in sorted(marked, key=lambda work: work.submission.student_id):
                if work.homework is homework:
                    submission = work.submission
                    body.append(
                        f'<h3><a href="feedback/{work.page}#{escape(key)}">'
                        f"{escape(submission.student_id or 'no ID')}</a>: {show(work.marks[key])}"
                        f"</h3><p>{escape(submission.file)}, key {work.answer_key(key)}</p>"
                    )
                    body += [_cell(cell, Result(), True) for cell in submission.answer(key)]
    _write(path, "Written answers", body)
