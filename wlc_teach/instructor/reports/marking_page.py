"""written.html: the page on which a lecturer does the week's marking."""

import json
import re
from base64 import b64encode
from collections import defaultdict
from hashlib import sha256
from html import escape
from itertools import groupby
from pathlib import Path
from urllib.parse import quote

from ..decisions.answers import Answer
from ..decisions.record import Decided, Standing
from ..decisions.sheets import NO_ANSWER
from ..intake.attribution import Intake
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
<kbd>Ctrl+Enter</kbd> first one left <kbd>PgDn</kbd><kbd>PgUp</kbd> scroll the rubric
<kbd>Ctrl+S</kbd> save</p>
<noscript><p class="problem">Without JavaScript, type the marks into the two sheets.</noscript>"""


def write_marking_page(path: Path, intake: Intake, decided: Decided) -> None:
    parts: dict[tuple[str, str], list[Standing]] = defaultdict(list)
    for one in sorted(decided.standings, key=lambda one: one.answer.work.homework.name):
        parts[one.answer.work.homework.name, one.answer.part].append(one)
    names = list(dict.fromkeys(name for name, _ in parts))
    links: list[str] = []
    body: list[str] = []
    for (name, part), everyone in parts.items():
        shown = [
            one for one in everyone if one.given or one.offers or not one.answer.work.passed(part)
        ]
        if shown:
            label = shown[0].answer.work.homework.label(part)
            label = escape(f"{name} {label}" if len(names) > 1 else label)
            links.append(f'<a href="#part-{len(body)}">{label} <small></small></a>')
            body.append(f'<div class="part" id="part-{len(body)}">{_part(shown)}</div>')

    title, script = f"Marking {', '.join(names)}", asset("marking_page.js")
    allowed = b64encode(sha256(script.encode()).digest()).decode()  # and no other script may run
    page = [
        head(title, asset("marking_page.css"), f"; script-src 'sha256-{allowed}'"),
        f'<body data-folder="{decided.folder}">',
        f'<data id="home" value="{escape(path.parent.name)}"></data>',
        f"<header><h1>{escape(title)}</h1><nav>{''.join(links)}</nav>",
        '<span id="status" role="status" tabindex=-1></span>',
        '<button id="save">Save</button></header>',
        f"<main>{GUIDE}{_notices(intake)}{''.join(body)}</main>",
        f"<script>{script}</script>",
    ]
    write_whole(path, "\n".join(page).encode(errors="replace"))


def _notices(intake: Intake) -> str:
    lines = [*roll_call(intake), *intake.notices, *file_notes(intake)]
    if not lines:
        return ""
    items = "".join(f"<li>{escape(line)}" for line in lines)
    return f"<details open><summary>Notes from the run</summary><ul>{items}</ul></details>"


def _part(everyone: list[Standing]) -> str:
    """The rubric and the model answer, beside the students' answers."""
    homework, part = everyone[0].answer.work.homework, everyone[0].answer.part
    everyone = sorted(everyone, key=lambda one: one.answer.name.casefold())
    if part in homework.written:
        everyone.sort(key=lambda one: one.answer.work.is_blank(part))
        sections = [_single(one) for one in everyone]
    else:
        ways = defaultdict(list)
        for one in everyone:
            verdict = one.answer.work.verdicts[part]
            apart = one.answer.key if one.offers else ""  # or a group's mark would choose for it
            ways[verdict.outcome, verdict.way, apart].append(one)
        groups = sorted(
            ways.values(), key=lambda g: (_outcome(g[0].answer) is Outcome.BLANK, -len(g))
        )
        sections = [_group(group) if len(group) > 1 else _single(group[0]) for group in groups]
    return f"<aside tabindex=0>{_question(homework, part)}</aside><div>{''.join(sections)}</div>"


def _question(homework: Homework, part: str) -> str:
    keys = [part] if part in homework.written else homework.parts[part].answers
    question = homework.source[homework.question(part)].source
    model = rubric = ""
    for cell in (homework.source[key] for key in keys):
        text = re.sub(r"(?m)^ *#+ (BEGIN|END) SOLUTION\n?", "", cell.source)
        if cell.cell_type == "markdown":
            text, word, rest = text.partition("**Rubric**")
            model, rubric = model + markdown(text), rubric + markdown(word + rest)
        else:
            model += f"<pre>{escape(text)}</pre>"
    title = f"{homework.name}, {homework.label(part)}: out of {homework.points[part]:g}"
    return (
        f"<h2>{escape(title)}</h2><details><summary>The question</summary>"
        f"{markdown(question)}</details>{rubric}<h4>Model answer</h4>{model}"
    )


def _single(one: Standing) -> str:
    form, answer = _student_form(one, "stop"), one.answer
    return f"<section>{form}{_diagnosis(answer)}{_detail(answer)}{_work(answer)}</section>"


def _group(members: list[Standing]) -> str:
    """Those who failed in the same way. Where their work is the same too, it is shown once."""
    title = f'<h3><span class="count"></span> of {len(members)} students</h3>'
    html = _form(members[0], "stop group", title, {}) + _diagnosis(members[0].answer)
    works = sorted(((_work(one.answer), one) for one in members), key=lambda pair: pair[0])
    for work, alike in groupby(works, key=lambda pair: pair[0]):
        first, *rest = (_student_form(one, "member") + _detail(one.answer) for _, one in alike)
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


def _student_form(one: Standing, style: str) -> str:
    entry, work, part, key = one.answer
    flags = ["Held back."] if entry.held else []
    notes = work.submission.notes + work.notes
    flags += [note.text for note in notes if note.needs_person and not note.part]  # on the ID
    if entry.adjusted is not None:
        flags.append(f"The total is set to {show(entry.adjusted)}, whatever this gets.")
    link = f'<a tabindex=-1 target=_blank href="feedback/{quote(work.page)}#{quote(part)}">'
    name = f"{link}{escape(one.answer.name)}</a>"
    title = f"<h3>{name} <small>{escape(' '.join(flags))}</small></h3>"
    data = {
        "key": key,
        "title": one.answer.title,
        "given": json.dumps(one.given),
        "offers": json.dumps([(offer.why, offer.value) for offer in one.offers]),
        "entered": json.dumps(one.entered),
    }
    if NO_ANSWER in one.given:
        data["blank"] = NO_ANSWER.comment
    return _form(one, style, title, data)


def _form(one: Standing, style: str, title: str, data: dict[str, str]) -> str:
    """The boxes for a mark and a comment. The script reads `data`, and fills them."""
    points = show(one.answer.points)
    automatic = "" if one.answer.automatic is None else show(one.answer.automatic)
    usual = "" if len(one.given) > 1 else automatic  # what Enter accepts: it settles no dispute
    data = data | {"points": points, "automatic": automatic}
    prompt = "Comment"
    if one.is_override:
        data["override"], prompt = "", "Reason"
    attributes = "".join(f' data-{name}="{escape(value)}"' for name, value in data.items())
    return (
        f'<form class="{style}" autocomplete=off{attributes}>{title}'
        f'<label><input class=mark inputmode=decimal aria-label=Mark placeholder="{usual}">'
        f" / {points}</label>"
        f"<textarea class=comment rows=1 aria-label={prompt} placeholder={prompt}></textarea>"
        "<p class=problem role=alert></p>"
        "<div class=offers></div></form>"
    )
