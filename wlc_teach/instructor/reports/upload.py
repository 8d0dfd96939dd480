"""What goes back to the platform: the new marks in one table, and the feedback in one zip."""

import io
import re
from pathlib import Path
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from ..intake.attribution import SET_NUMBER, Intake
from ..intake.platforms import BLACKBOARD, CANVAS, Platform
from ..intake.roster import POINTS_ROW, Roster, Student
from ..marking.source import Homework
from ..tables import csv_bytes, heading, no_formula, number, write_whole
from .feedback import feedback_notebook

PLACEHOLDER = r"needs (grading|marking).*|in progress|-?"  # what a gradebook has for "no mark yet"
OURS = b"wlc-teach grade"  # the comment of a zip that may be replaced


def find_column(roster: Roster, homework: Homework, asked: str) -> int | None:
    """The column for this set's marks. In a plain list it may be a new one, after the last."""
    if not roster.platform:
        name = heading(asked or homework.name)
        column = roster.headings.index(name) if name in roster.headings else len(roster.headings)
        if column in roster.id_columns + roster.name_columns:
            raise ValueError(f"the column {name!r} of {roster.path} holds IDs or names, not marks")
        return column
    if "title" not in roster.platform.marks:  # a sheet for one assignment
        return next(iter(roster.assignments))
    titles = {i: match["title"] for i, match in roster.assignments.items()}
    if asked:
        found = [i for i in titles if heading(asked) in (titles[i], roster.headings[i])]
        found = found or [i for i in titles if re.search(_word(asked), titles[i])]
        if not re.fullmatch(SET_NUMBER, heading(asked)):  # "Homework 1" may be hw10's category
            found = found or [i for i in titles if re.search(_word(asked), roster.headings[i])]
        if len(found) != 1:
            raise ValueError(f"--column {asked!r} must fit exactly one of: {_choices(roster)}")
        return found[0]
    pattern = _word(homework.name)
    if match := re.fullmatch(r"hw(\d+)", homework.name):
        pattern = rf"\b(hw|homework|problem set)[ #_-]*0*{match[1]}(?!\w|\.\d)"
        # "Homework 10 (in place of HW 1)" is for the lecturer to name.
        titles = {i: t for i, t in titles.items() if len(set(re.findall(SET_NUMBER, t))) == 1}
    found = [i for i, title in titles.items() if re.search(pattern, title)]
    return found[0] if len(found) == 1 else None


def _word(text: str) -> str:
    return rf"(?<!\w){re.escape(heading(text))}(?!\w)"


def _choices(roster: Roster) -> str:
    return "; ".join(roster.headings_as_typed[i] for i in roster.assignments) or "(none)"


def _maximum(roster: Roster, platform: Platform, column: int, student: Student) -> float | None:
    """What the column is out of, or None if it takes no points or they are in doubt."""
    text = roster.assignments[column].groupdict().get("out_of") or ""
    text = text or roster.cell(student.row, platform.out_of)
    if platform is CANVAS:
        text = next((row[column] for row in roster.rows[:3] if POINTS_ROW in map(heading, row)), "")
    text = "".join(text.split())
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?", text):  # English, like the headings
        return number(text.replace(",", ""))
    if re.fullmatch(r"[1-9]\d{0,2}(\.\d{3})+,\d+", text):
        return number(text.replace(".", ""))
    return None if re.fullmatch(r"[1-9]\.\d{3}", text) else number(text)  # one, or a thousand?


def upload_table(intake: Intake, asked: str) -> tuple[bytes | None, list[str]]:
    """upload.csv if it can be made, and what the lecturer should know of it."""
    roster, homework = intake.roster, intake.week
    if roster is None:
        return None, []
    if homework is None:
        return None, ["No upload.csv: it holds one set, and no one set is the commonest here."]
    if (column := find_column(roster, homework, asked)) is None:
        return None, [
            f"No upload.csv: say with --column which column is {homework.name}'s. "
            f"The gradebook has: {_choices(roster)}"
        ]
    totals = dict(intake.unmarked)
    for entry in intake.notebooks:
        if entry.final and entry.student and entry.submission.homework is homework:
            totals[entry.student] = entry.total or 0

    platform, typed = roster.platform, roster.headings_as_typed
    title = [*typed, asked or homework.name][column] if typed else homework.name
    out_of = limit = homework.out_of
    delimiter = "," if platform or len(roster.headings) == 1 else roster.table.delimiter
    # Any other row or column could undo what has been entered since the download.
    others = roster.id_columns + roster.name_columns
    if platform:
        others = [i for i, h in enumerate(roster.headings) if re.fullmatch(platform.uploaded, h)]

    def row(cells: list[str], mark: str) -> list[str]:
        return [_inert(mark if i == column else cells[i]) for i in sorted({*others, column})]

    rows, replaced, excused, same = [], [], [], 0
    for student in [student for student in roster.students if student in totals]:
        if platform and not (limit := _maximum(roster, platform, column, student) or 0):
            return None, [f"No upload.csv: {title!r} is not clearly out of a number of points."]
        old, mark = [*student.row, ""][column].strip(), round(totals[student] * limit / out_of, 2)
        if old.upper() == "EX":
            excused.append(student.label)
        elif number(old) == mark:
            same += 1
        else:
            text = f"{mark:.10g}"
            rows.append(row(student.row, text.replace(".", ",") if delimiter == ";" else text))
            if not re.fullmatch(PLACEHOLDER, old.lower()):
                replaced.append(f"{student.label} had {old}")

    scaled = f", out of {limit:g}, scaled from {out_of:g}" if limit != out_of else ""
    count = f"{len(rows)} of {len(roster.students)} students"
    lines = [f"upload.csv: new marks for {count} in {title!r}{scaled}."]
    if same:
        lines.append(f"Left out, as the gradebook has the same mark: {same}.")
    if excused:
        lines.append(f"Left out, as excused: {'; '.join(excused)}.")
    if replaced:
        lines.append(f"It replaces marks in the gradebook: {'; '.join(replaced)}.")
    rows = [row(typed, title), *rows] if typed else rows
    return csv_bytes(rows, delimiter, quote_all=platform is BLACKBOARD), lines


def _inert(text: str) -> str:
    return text if re.fullmatch(r"-[\d.,]*", text) else no_formula(text)


def write_feedback_zip(out: Path, intake: Intake) -> list[str]:
    """Pack the feedback whose marks are final, under names that the platform will know."""
    path, files = out / "feedback.zip", {}
    for entry, work in intake.marked.items():
        if (sender := entry.sender) and sender.platform.feedback and entry.final and entry.own:
            name = sender.platform.feedback.format(prefix=sender.prefix, set=work.homework.name)
            page = (out / "feedback" / work.page).read_bytes()
            # Canvas shows a returned file under the name of the one handed in, so the kinds match.
            if name.lower().endswith(".zip"):
                files[name] = _zipped({f"{work.homework.name}-feedback.html": page})
            else:
                files[name] = page if name.endswith(".html") else feedback_notebook(entry, work)
    if path.exists():
        try:
            with ZipFile(path) as archive:
                ours = archive.comment == OURS
        except BadZipFile:
            ours = False
        if not ours:
            return [f"{path} is not from this command, so it was left as it is."]
        path.unlink()
    if not files:
        return []
    write_whole(path, _zipped(files))
    return [f"feedback.zip: for {len(files)} students. Upload it after the marks."]


def _zipped(files: dict[str, bytes]) -> bytes:
    data = io.BytesIO()
    with ZipFile(data, "w", ZIP_DEFLATED) as archive:
        archive.comment = OURS
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()
