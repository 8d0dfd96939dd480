"""What the command says at the end: what to go over in class, and what is left to do."""

from collections import Counter
from statistics import fmean
from textwrap import shorten

from ..intake.attribution import Intake
from ..marking.marks import Marked, show
from ..marking.verdict import Outcome

DIAGNOSES = 5  # how many are listed


def file_notes(intake: Intake) -> list[str]:
    lines = []
    for entry in intake.entries:
        if notes := entry.all_notes():
            result = ""
            if (work := entry.work) and work.autograded is not None:
                result = f"{work.homework.name}, {show(work.autograded)} autograded. "
            lines.append(f"{entry.submission.file}: {result}{' '.join(notes)}")
    return lines


def class_summary(intake: Intake) -> list[str]:
    works = intake.marked.values()
    lines = []
    for name in sorted({work.homework.name for work in works}):
        lines += ["", *_set_summary([work for work in works if work.homework.name == name])]
    return lines


def _set_summary(works: list[Marked]) -> list[str]:
    homework = works[0].homework
    columns = [("part", "mean", "out of")]
    for key, points in homework.points.items():
        marks = [mark for work in works if (mark := work.marks[key]) is not None]
        # Blank written answers score 0 at once, so a mean taken before the rest are read is low.
        ready = len(marks) == len(works) if key in homework.written else bool(marks)
        columns.append(
            (homework.label(key), f"{fmean(marks):.1f}" if ready else "-", f"{points:g}")
        )
    lines = [f"{homework.name}, {len(works)} {'notebooks' if len(works) > 1 else 'notebook'}:"]
    for title, *cells in zip(*columns, strict=True):
        lines.append(f"  {title:6}" + "".join(f" {cell:>5}" for cell in cells))

    slips = Counter(
        (homework.label(key), verdict.remark)
        for work in works
        for key, verdict in work.verdicts.items()
        if verdict.outcome is Outcome.FAILED and work.marks[key] != homework.points[key]
    )
    lines += ["Commonest diagnoses:"] if slips else []
    for (part, text), count in slips.most_common(DIAGNOSES):
        lines.append(f"  {count:3} x {part}  {shorten(text, 160, placeholder=' ...')}")
    return lines


def roll_call(intake: Intake) -> list[str]:
    """Who was late, who tried twice, and whose mark is missing."""
    entries = intake.marked
    marked = {entry.student for entry in entries}
    present = [entry.student for entry in intake.entries if entry.student]
    absent = [student for student in intake.students if student not in present]
    unowned = any(not entry.student for entry in intake.entries if entry.counts)
    groups = {
        "Late": [entry.who for entry in entries if entry.late],
        "More than one attempt": [entry.who for entry in entries if entry.attempts > 1],
        "A person should look": [entry.who for entry, work in entries.items() if work.review],
        "No notebook that counts": [s.label for s in dict.fromkeys(present) if s not in marked],
        "No file is known to be from" if unowned else "Nothing handed in": [
            student.label for student in absent if intake.roster
        ],
        "Held back until you settle them in overrides.csv": [
            entry.submission.file for entry in entries if entry.held
        ],
    }
    return [f"{title} ({len(who)}): {'; '.join(who)}" for title, who in groups.items() if who]


def to_do(intake: Intake) -> list[str]:
    works = [(entry, work) for entry, work in intake.marked.items() if entry.adjusted is None]
    pending = sum(len(work.pending) for _, work in works)
    failed = sum(
        verdict.outcome is Outcome.FAILED and key not in entry.reasons and key not in work.pending
        for entry, work in works
        for key, verdict in work.verdicts.items()
    )
    lines = []
    if failed:
        lines.append(f"Failed parts that keep their 0: {failed}. written.html shows them.")
    if pending:
        lines.append(
            f"Parts for you to mark: {pending}. Open written.html, mark them, press Save, and run "
            "this command again. It looks for the saved file in Downloads, and beside that page."
        )
    return lines
