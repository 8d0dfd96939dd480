"""written.html: the page on which a lecturer does the week's marking."""

import re
from base64 import b64encode
from collections import defaultdict
from hashlib import sha256
from html import escape
from itertools import groupby
from pathlib import Path
from urllib.parse import quote

from ..decisions.overrides import passed
from ..decisions.record import Answer, Record
from ..decisions.sheets import Decision
from ..marking.marks import show
from ..marking.results import Result
from ..marking.source import Homework
from ..marking.verdict import Outcome
from ..tables import write_whole
from .feedback import asset, cell_html, head, output_html
from .markup import markdown
from .summary import file_notes, roll_call

GUIDE = """<p><b>For the instructor only: this page holds the model answers.</b>
Mark, press Save, and run the same command again. It enters the saved file in written.csv and
overrides.csv. That file may stay in Downloads; from anywhere else, move it to this page's folder.
<p class="keys"><kbd>Enter</kbd> next <kbd>Shift+Enter</kbd> back <kbd>Tab</kbd> comment
<kbd>↑</kbd> in a comment: reuse one <kbd>↓</kbd><kbd>↑</kbd> in a mark: each student of a group
<kbd>n</kbd> first one left <kbd>Ctrl+S</kbd> save</p>
<noscript><p class="problem">Without JavaScript, type the marks into the two sheets.</noscript>"""


def write_marking_page(path: Path, record: Record) -> None:
    parts: dict[tuple[str, str], list[Answer]] = defaultdict(list)
    for answer in sorted(record.answers, key=lambda answer: answer.work.homework.name):
        parts[answer.work.homework.name, answer.part].append(answer)
    names = list(dict.fromkeys(name for name, _ in parts))
    links: list[str] = []
    body: list[str] = []
    for (name, part), everyone in parts.items():
        shown = [a for a in everyone if not passed(a.work, part) or record.get(a) != Decision()]
        if shown:
            label = shown[0].work.homework.label(part)
            label = escape(f"{name} {label}" if len(names) > 1 else label)
            links.append(f'<a href="#part-{len(body)}">{label} <small></small></a>')
            body.append(f'<div class="part" id="part-{len(body)}">{_part(shown, record)}</div>')

    title, script = f"Marking {', '.join(names)}", asset("marking_page.js")
    allowed = b64encode(sha256(script.encode()).digest()).decode()  # and no other script may run
    page = [
        head(title, asset("marking_page.css"), f"; script-src 'sha256-{allowed}'"),
        f'<body data-folder="{record.folder}">',
        f"<header><h1>{escape(title)}</h1><nav>{''.join(links)}</nav>",
        '<span id="status" role="status"></span><button id="save">Save</button></header>',
        f"<main>{GUIDE}{_notices(record)}{''.join(body)}</main>",
        f"<script>{script}</script>",
    ]
    write_whole(path, "\n".join(page).encode(errors="replace"))


def _notices(record: Record) -> str:
    intake = record.intake
    lines = [*roll_call(intake), *intake.notices, *file_notes(intake)]
    if not lines:
        return ""
    items = "".join(f"<li>{escape(line)}" for line in lines)
    return f"<details open><summary>Notes from the run</summary><ul>{items}</ul></details>"


def _part(answers: list[Answer], record: Record) -> str:
    """The question and the model answer, beside the students' answers."""
    homework, part = answers[0].work.homework, answers[0].part
    answers = sorted(answers, key=lambda answer: _name(answer).casefold())
    if part in homework.written:
        answers.sort(key=lambda answer: answer.work.is_blank(part))
        sections = [_single(answer, record) for answer in answers]
    else:
        ways = defaultdict(list)
        for answer in answers:
            verdict = answer.work.verdicts[part]
            ways[verdict.outcome, verdict.way].append(answer)
        groups = sorted(ways.values(), key=lambda g: (_outcome(g[0]) is Outcome.BLANK, -len(g)))
        sections = [_group(g, record) if len(g) > 1 else _single(g[0], record) for g in groups]
    return f"<aside tabindex=-1>{_question(homework, part)}</aside><div>{''.join(sections)}</div>"


def _question(homework: Homework, part: str) -> str:
    keys = [part] if part in homework.written else homework.parts[part].answers
    question = homework.source[homework.question(part)].source
    model = ""
    for cell in (homework.source[key] for key in keys):
        text = re.sub(r"(?m)^ *#+ (BEGIN|END) SOLUTION\n?", "", cell.source)
        model += markdown(text) if cell.cell_type == "markdown" else f"<pre>{escape(text)}</pre>"
    title = f"{homework.name}, {homework.label(part)}: out of {homework.points[part]:g}"
    return (
        f"<h2>{escape(title)}</h2><details><summary tabindex=-1>The question</summary>"
        f"{markdown(question)}</details><h4>Model answer</h4>{model}"
    )


def _single(answer: Answer, record: Record) -> str:
    form = _student_form(answer, record, "stop")
    return f"<section>{form}{_diagnosis(answer)}{_detail(answer)}{_work(answer)}</section>"


def _group(answers: list[Answer], record: Record) -> str:
    """Those who failed in the same way. Where their work is the same too, it is shown once."""
    title = f'<h3><span class="count"></span> of {len(answers)} students</h3>'
    html = _form(answers[0], record, "stop group", title, {}) + _diagnosis(answers[0])
    works = sorted(((_work(answer), answer) for answer in answers), key=lambda pair: pair[0])
    for work, alike in groupby(works, key=lambda pair: pair[0]):
        first, *rest = (_student_form(a, record, "member") + _detail(a) for _, a in alike)
        same = '<p class="detail">The same work came from:</p>' if rest else ""
        html += f"<article>{first}{work}{same}{''.join(rest)}</article>"
    return f"<section>{html}</section>"


def _outcome(answer: Answer) -> Outcome | None:
    verdict = answer.work.verdicts.get(answer.part)
    return verdict.outcome if verdict else None


def _diagnosis(answer: Answer) -> str:
    if not (verdict := answer.work.verdicts.get(answer.part)):
        return ""
    text = {Outcome.BLANK: "No answer.", Outcome.PASSED: "Its test passes."}.get(verdict.outcome)
    return f'<p class="diagnosis">{escape(text or verdict.remark)}</p>'


def _detail(answer: Answer) -> str:
    verdict = answer.work.verdicts.get(answer.part)
    return f'<p class="detail">{escape(verdict.detail)}</p>' if verdict and verdict.detail else ""


def _work(answer: Answer) -> str:
    work, evidence = answer.work, answer.work.evidence(answer.part)
    own = [pair for pair in evidence.own if pair[0].images or not work.submission.is_stub(pair[0])]
    html = "".join(cell_html(*pair) for pair in own) or '<p class="detail">Left blank.</p>'
    sections = {
        "Their code that it uses": [f"<pre>{escape(code)}</pre>" for code in evidence.calls],
        "Elsewhere in the notebook": [cell_html(cell, Result()) for cell in evidence.elsewhere],
        "Their output": [output_html(result) for _, result in evidence.context if own],
    }
    for title, pieces in sections.items():
        if any(pieces):
            html += f"<h4>{title}</h4>{''.join(pieces)}"
    # Typesetting can go wrong, so the text itself is never more than a click away.
    if text := "\n\n".join(cell.text for cell, _ in own if cell.kind == "markdown"):
        text = escape(re.sub(r"(;base64,)[\w+/=]{100,}", r"\1…", text))
        html += f"<details><summary tabindex=-1>As typed</summary><pre>{text}</pre></details>"
    return f'<div class="work">{html}</div>'


def _name(answer: Answer) -> str:
    entry, submission = answer.entry, answer.work.submission
    if entry.held or not submission.student_id:
        return submission.file
    return entry.student.label if entry.student else submission.student_id


def _student_form(answer: Answer, record: Record, style: str) -> str:
    entry, work, part, key = answer
    now = record.get(answer)
    flags = ["Held back."] if entry.held else []
    notes = work.submission.notes + work.notes
    flags += [note.text for note in notes if note.needs_person and not note.part]  # on the ID
    if entry.adjusted is not None:
        flags.append(f"The total is set to {show(entry.adjusted)}, whatever this gets.")
    link = f'<a tabindex=-1 target=_blank href="feedback/{quote(work.page)}#{quote(part)}">'
    title = f"<h3>{link}{escape(_name(answer))}</a> <small>{escape(' '.join(flags))}</small></h3>"
    data = {
        "key": key,
        "title": f"{work.homework.label(part)} of {_name(answer)}",
        "mark": "" if now.mark is None else show(now.mark),
        "comment": now.comment,
        "taken": str(record.taken(key)),
    }
    return _form(answer, record, style, title, data)


def _form(answer: Answer, record: Record, style: str, title: str, data: dict[str, str]) -> str:
    """The boxes for a mark and a comment. The script reads `data`, and fills them."""
    points, outcome = show(answer.work.homework.points[answer.part]), _outcome(answer)
    if outcome in (None, Outcome.PENDING):
        automatic = ""
    else:
        automatic = points if passed(answer.work, answer.part) else "0"
    data = data | {"points": points, "automatic": automatic}
    prompt = "Comment"
    if record.is_override(answer):
        data["override"], prompt = "", "Reason"
    attributes = "".join(f' data-{name}="{escape(value)}"' for name, value in data.items())
    return (
        f'<form class="{style}" autocomplete=off{attributes}>{title}'
        f'<label><input class=mark inputmode=decimal aria-label=Mark placeholder="{automatic}">'
        f" / {points}</label>"
        f"<textarea class=comment rows=1 aria-label={prompt} placeholder={prompt}></textarea>"
        "<p class=problem role=alert></p>"
        "<p class=offer hidden><span></span> <button type=button></button></p></form>"
    )
