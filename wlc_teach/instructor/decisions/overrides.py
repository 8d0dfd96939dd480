"""overrides.csv: the lecturer's decisions on anything but the reading of a written answer."""

import unicodedata
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ...homework import id_key, tidy_id
from ..intake.attribution import Entry, Intake
from ..intake.roster import Student
from ..marking.marks import Marked, digest, show
from ..marking.source import Homework
from ..marking.submission import read_submission
from ..tables import heading, number
from .sheets import KEY, Decision, Row, Sheet, decision

COLUMNS = ["who", "set", "part", "value", "reason"]
ON_FILES = ("id", "skip")


def passed(work: Marked, part: str) -> bool:
    return part in work.verdicts and work.verdicts[part].earned


def work_key(work: Marked, part: str) -> str:
    """Names one student's work on a part. It changes with their code, or if the test now passes."""
    if part in work.homework.written:
        return work.answer_key(part)
    evidence, submission = work.evidence(part), work.submission
    code = [cell.text.strip() for cell, _ in evidence.own] + evidence.calls
    student = id_key(submission.typed_id) if submission.typed_id else submission.file
    return "k" + digest([student, part, code, passed(work, part)])


@dataclass(eq=False)
class Override:
    """`part` is a part's nbgrader ID, or total, id or skip."""

    row: Row
    homework: Homework
    part: str

    @property
    def who(self) -> str:
        return self.row["who"]

    @property
    def mark(self) -> float | None:
        return number(self.row["value"])

    @property
    def decision(self) -> Decision:
        return decision(self.mark, self.row["reason"])

    @property
    def note(self) -> str:
        name = {"id": "ID", "total": "Total"}.get(self.part, self.homework.label(self.part))
        done = "Skipped" if self.part == "skip" else f"{name} set to {self.row['value']}"
        return f"{done}: {self.row['reason'].rstrip('.')}."

    @property
    def student_key(self) -> str:
        with suppress(ValueError):
            return id_key(self.who)
        return ""

    def owners(self, intake: Intake) -> list[Student]:
        """The student who sent a file of that name, or else any with that ID."""
        senders = [entry.student for entry in intake.entries if self.names(entry)]
        return [student for student in senders if student] or intake.with_id(self.student_key)

    def names(self, entry: Entry) -> bool:
        def spelling(name: str) -> str:  # whatever the file system or a spreadsheet did
            return unicodedata.normalize("NFC", name).strip("' ").replace("\\", "/")

        return spelling(entry.submission.file) == spelling(self.who)

    def notebooks(self, intake: Intake) -> list[Entry]:
        """The notebook with that file name, or else those of the student meant."""
        pool = [entry for entry in intake.notebooks if entry.submission.homework is self.homework]
        if named := list(filter(self.names, pool)):
            return named
        owners = self.owners(intake)
        typed = self.student_key if self.part in ON_FILES or not owners else ""
        found = [entry for entry in pool if entry.student in owners or typed and entry.key == typed]
        if not found and self.row["key"] and self.part in self.homework.points:
            return list(filter(self.fits, pool))  # the ID has been corrected, or the file renamed
        return found

    def fits(self, entry: Entry) -> bool:
        """A row from the marking page has a key, and holds only for the work that was seen."""
        if not self.row["key"] or self.part not in self.homework.points:
            return True
        return entry.work is not None and self.row["key"] == work_key(entry.work, self.part)


class Overrides(Sheet):
    def __init__(self, path: Path, sets: list[Homework], intake: Intake) -> None:
        super().__init__(path, COLUMNS)
        self.intake = intake
        handed_in = {h.name for entry in intake.notebooks if (h := entry.submission.homework)}
        every = [self._override(row, sets) for row in self.rows]
        self.overrides = [one for one in every if one.homework.name in handed_in or not handed_in]
        self.in_force: dict[tuple[Entry, str], list[Override]] = {}
        self.outdated: dict[tuple[Entry, str], Override] = {}  # given for other work
        self.without_notebook: dict[Override, Entry | None] = {}  # totals, and the file sent

    def _override(self, row: Row, sets: list[Homework]) -> Override:
        where, value = row.where, row["value"]
        spilled = row["key"] and not KEY.fullmatch(row["key"])
        if spilled or "".join(row.cells[len(self.columns) :]).strip():  # or 2,5 would be read as 2
            raise ValueError(f"{where} has more cells than there are headings. {self.quote_hint}")
        if not row["who"]:
            raise ValueError(f"{where}: give an ID or a file under who")
        if not row["reason"]:
            raise ValueError(f"{where}: give a reason")
        homework = next((h for h in sets if heading(h.name) == heading(row["set"])), None)
        if homework is None:
            choices = ", ".join(homework.name for homework in sets)
            raise ValueError(f"{where}: the set {row['set']!r} is not one of {choices}")

        parts = {heading(homework.label(key)): key for key in homework.points}
        parts |= {word: word for word in ("total", *ON_FILES)}
        if (part := parts.get(heading(row["part"]))) is None:
            raise ValueError(f"{where}: the part {row['part']!r} is not one of {', '.join(parts)}")
        if part == "id":
            try:
                tidy_id(value)
            except ValueError:
                raise ValueError(f"{where}: the value {value!r} is not a student ID") from None
        elif part != "skip":
            limit = homework.points.get(part, homework.out_of)
            if (mark := number(value)) is None or mark > limit:
                raise ValueError(f"{where}: the mark {value!r} is not from 0 to {limit:g}")
        return Override(row, homework, part)

    def apply_to_files(self) -> None:
        """Correct IDs and skip files."""
        intake = self.intake
        intake.identify()
        chosen = []
        for one in self.overrides:
            if one.part in ON_FILES:
                entries = one.notebooks(intake)
                if len(entries) > 1:
                    files = " or ".join(entry.submission.file for entry in entries)
                    message = f"{one.who} could be {files}. Give the file's name."
                    raise ValueError(f"{one.row.where}: {message}")
                if not entries:
                    self._not_applied(one)
                chosen += [(one, entry) for entry in entries]
        corrected: dict[Entry, str] = {}
        for one, entry in chosen:
            if one.part == "skip":
                entry.counts = False
                continue
            student = tidy_id(one.row["value"])
            if corrected.setdefault(entry, student) != student:
                raise _clash(one)
            if not entry.submission.typed_id:
                file = entry.submission.file
                entry.submission = read_submission(file, entry.text, [one.homework], student)
            entry.submission.student_id, entry.corrected = student, True
        intake.identify()
        for one, entry in chosen:
            entry.notes.append(one.note)

    def match(self) -> None:
        """Find whose marks each row sets, and refuse rows that disagree."""
        self.in_force, self.outdated, self.without_notebook = {}, {}, {}
        marks: dict[tuple[object, str, str], float | None] = {}
        for one in self.overrides:
            if one.part in ON_FILES:
                continue
            owners, notebooks = one.owners(self.intake), one.notebooks(self.intake)
            entries = [entry for entry in notebooks if entry.counts]
            if len({entry.student for entry in entries} or owners) > 1:
                message = f"several students have the ID {one.who}. Name a file."
                raise ValueError(f"{one.row.where}: {message}")
            targets: list[object] = []
            for entry in entries:
                if one.fits(entry):
                    self.in_force.setdefault((entry, one.part), []).append(one)
                    targets.append(entry)
                else:
                    self.outdated[entry, one.part] = one
            if one.part == "total" and not notebooks:
                sent = [e for e in self.intake.entries if one.names(e)]
                sent += [e for e in self.intake.entries if e.student in owners]
                if sent or owners or not self.intake.roster:
                    files = (entry for entry in sent if not entry.submission.homework)
                    self.without_notebook[one] = next(files, None)
                    targets.append([*owners, *sent, one.student_key or one.who][0])
            for target in targets:
                if marks.setdefault((target, one.homework.name, one.part), one.mark) != one.mark:
                    raise _clash(one)

    def set(self, entry: Entry, work: Marked, part: str, new: Decision) -> None:
        """Change, add or, if there is no mark, remove the rows on one part."""
        rows = self.in_force.pop((entry, part), [])
        if new.mark is None:
            for one in rows:
                if one in self.overrides:
                    self.overrides.remove(one)
                    self.remove(one.row)
            return
        if not rows:
            homework, submission = work.homework, work.submission
            in_doubt = entry.held or entry.mistyped or not submission.student_id
            who = submission.file if in_doubt else submission.student_id
            row = self.add({"who": who, "set": homework.name, "part": homework.label(part)})
            rows = [Override(row, homework, part)]
            self.overrides += rows
        key = work_key(work, part)
        for one in rows:
            self.update(one.row, {"value": new.mark, "reason": new.comment, "key": key})
        self.in_force[entry, part] = rows

    def apply(self) -> None:
        """Set the marks, and report each row that sets none."""
        self.match()
        intake = self.intake
        for (entry, part), (one, *_) in self.in_force.items():
            entry.reasons[part] = one.row["reason"]
            if not one.row["key"]:  # it was typed by hand, so confirm whom it reached
                entry.notes.append(one.note)
            if part == "total":
                entry.adjusted = one.mark
            elif entry.work:
                entry.work.marks[part] = one.mark
                entry.work.notes = [note for note in entry.work.notes if note.part != part]
        for one, file in self.without_notebook.items():
            if file:
                file.notes.append(one.note)
            if (owners := one.owners(intake)) and one.homework is intake.week:
                intake.unmarked[owners[0]] = one.mark or 0
            else:
                intake.notices.append(
                    f"{one.row.where}: no notebook is {one.who}'s, "
                    f"so the total of {show(one.mark)} is in marks.csv only."
                )
        for (entry, part), one in self.outdated.items():
            if (entry, part) not in self.in_force:
                intake.notices.append(
                    f"{one.row.where} was NOT applied: {one.who}'s {one.row['part']}, "
                    "or its test, has changed since. Look at it again, or delete the row."
                )
        for one in self.overrides:
            counted = any(entry.counts for entry in one.notebooks(intake))
            if one.part not in ON_FILES and not counted and one not in self.without_notebook:
                self._not_applied(one)

    def _not_applied(self, one: Override) -> None:
        message = f"was NOT applied: no notebook that counts is {one.who}'s."
        self.intake.notices.append(f"{one.row.where} {message}")


def _clash(one: Override) -> ValueError:
    return ValueError(f"{one.row.where}: an earlier row gives another value. Delete one.")
