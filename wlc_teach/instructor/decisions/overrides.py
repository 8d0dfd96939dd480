"""overrides.csv: the lecturer's decisions on anything but the reading of a written answer."""

import unicodedata
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from ...homework import id_key, tidy_id
from ..intake.attribution import Entry, Intake
from ..intake.roster import Student
from ..marking.marks import show
from ..marking.source import Homework
from ..marking.submission import read_submission
from ..tables import heading, number
from .answers import KEY, TOTAL, Answer
from .sheets import Decision, Kept, Row, Sheet, decision, merged

COLUMNS = ["who", "set", "part", "value", "reason"]
ON_FILES = ("id", "skip")
ACCEPTED = "The test's mark stands."  # stands in the sheet for no comment, as a row needs a reason


@dataclass(frozen=True)
class Override:
    """`part` is a part's nbgrader ID, or total, id or skip."""

    row: Row
    homework: Homework = field(compare=False)
    part: str

    @property
    def who(self) -> str:
        return self.row["who"]

    @property
    def mark(self) -> float | None:
        return number(self.row["value"])

    @property
    def decision(self) -> Decision:
        return decision(self.mark, "" if self.row["reason"] == ACCEPTED else self.row["reason"])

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
        return [entry for entry in pool if entry.student in owners or typed and entry.key == typed]


class Overrides(Sheet):
    def __init__(
        self, path: Path, sets: list[Homework], intake: Intake, once_called: dict[str, set[Entry]]
    ) -> None:
        super().__init__(path, COLUMNS)
        self.sets, self.intake, self.once_called = sets, intake, once_called
        self.handed_in = {h.name for entry in intake.notebooks if (h := entry.submission.homework)}

    @property
    def overrides(self) -> list[Override]:
        """The rows for this week's sets. A faulty row of any week is refused."""
        every = map(self._override, self.rows)
        return [one for one in every if one.homework.name in self.handed_in or not self.handed_in]

    def _override(self, row: Row) -> Override:
        where, value, sets = row.where, row["value"], self.sets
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
        parts |= {word: word for word in (TOTAL, *ON_FILES)}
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
                    intake.notices.append(_not_applied(one))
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

    @property
    def typed(self) -> list[Override]:
        """The marks and totals that were typed into the sheet, and are not yet tied to any work."""
        return [one for one in self.overrides if one.part not in ON_FILES and not one.row["key"]]

    def check(self) -> None:
        """Refuse typed rows that could be for several students, or that disagree."""
        marks: dict[tuple[object, str, str], float | None] = {}
        for one in self.typed:
            entries = [entry for entry in one.notebooks(self.intake) if entry.counts]
            students = {entry.student for entry in entries} or set(one.owners(self.intake))
            if len(students) > 1:
                message = f"several students have the ID {one.who}. Name a file."
                raise ValueError(f"{one.row.where}: {message}")
            targets: list[object] = [*(entries or students)]
            for target in targets or [one.student_key or one.who]:
                if marks.setdefault((target, one.homework.name, one.part), one.mark) != one.mark:
                    raise _clash(one)

    def tie_to_work(self, answers: list[Answer]) -> None:
        """Give each typed row the key of the work that it names, and confirm whom it reached."""
        intake = self.intake
        for one in self.typed:
            entries = set(one.notebooks(intake))
            if not entries and not one.owners(intake):
                entries = self._once_meant(one)
                if one.part == TOTAL and one.student_key in self.once_called:
                    entries = set()  # the true owner of that ID may have sent a PDF, or nothing
            found = [a for a in answers if a.entry in entries and a.part == one.part]
            found = [answer for answer in found if answer.work.homework is one.homework]
            if len({answer.key for answer in found}) > 1:
                files = " or ".join(answer.work.submission.file for answer in found)
                intake.notices.append(_not_applied(one, f"it could be for {files}. Name a file"))
            elif found:
                if any(other.mark != one.mark for other in self.decisions(found[0])):
                    raise _clash(one)
                self.update(one.row, {"key": found[0].key})
                if one.part != TOTAL:  # which every run notes
                    found[0].entry.notes.append(one.note)
            elif one not in self.without_notebook():
                intake.notices.append(_not_applied(one))

    def _once_meant(self, one: Override) -> set[Entry]:
        return self.once_called.get(one.who) or self.once_called.get(one.student_key, set())

    def without_notebook(self) -> dict[Override, Entry | None]:
        """The totals of those who have no notebook, each with what they sent instead."""
        intake, totals = self.intake, {}
        for one in self.typed:
            if one.part == TOTAL and not one.notebooks(intake):
                owners = one.owners(intake)
                sent = [entry for entry in intake.entries if one.names(entry)]
                sent += [entry for entry in intake.entries if entry.student in owners]
                if sent or owners or not intake.roster:
                    totals[one] = next((e for e in sent if not e.submission.homework), None)
        return totals

    def in_force(self, answer: Answer) -> list[Override]:
        rows = map(self._override, self.with_key(answer.key))
        return [one for one in rows if one.part == answer.part and not self._astray(one, answer)]

    def _astray(self, one: Override, answer: Answer) -> bool:
        """Whether `who` is now someone else, as when a row is copied together with its key."""
        named, owners = one.notebooks(self.intake), one.owners(self.intake)
        is_meant = answer.entry in named or answer.entry.student in owners
        if len(self.with_key(answer.key)) == 1:  # no copy, so `who` may be an ID since corrected
            is_meant |= answer.entry in self._once_meant(one)
        return bool(named or owners) and not is_meant

    def decisions(self, answer: Answer) -> list[Decision]:
        return [one.decision for one in self.in_force(answer)]

    def put(self, answer: Answer, decisions: list[Decision]) -> None:
        entry, homework = answer.entry, answer.work.homework
        is_certain = entry.sender and entry.student and entry.key in entry.student.ids
        who = entry.submission.student_id if is_certain else entry.submission.file
        names = {"who": who, "set": homework.name, "part": homework.label(answer.part)}
        cells = [
            {"value": mark, "reason": comment or ACCEPTED, "key": answer.key}
            for mark, comment in decisions
        ]
        self.rewrite([one.row for one in self.in_force(answer)], cells, names)

    def kept(self) -> list[Kept]:
        """The rows that are tied to some work, and do more than accept its test's mark."""
        return [
            Kept(self.path.name, f"{one.row['part']} of {one.who}", one.row["key"], one.decision)
            for one in self.overrides
            if one.row["key"] and one.part not in ON_FILES and one.decision.comment
        ]

    def apply(self, answer: Answer) -> list[str]:
        """Set one mark or total. Return which of the rows with its key do not apply."""
        entry, work, part, key = answer
        rows, given = self.in_force(answer), merged(self.decisions(answer))
        if part == TOTAL and len(given) > 1:
            raise _clash(rows[-1])
        if len(given) > 1:
            work.marks[part] = None
        elif given and part == TOTAL:
            entry.adjusted, entry.reasons[part] = given[0]
            entry.notes.append(rows[0].note)
        elif given:
            work.marks[part], entry.reasons[part] = given[0]
            work.notes = [note for note in work.notes if note.part != part]
        why = f"its key is that of {answer.title}. If the row is right, empty its key"
        every = map(self._override, self.with_key(key))
        return [_not_applied(one, why) for one in every if one not in rows]

    def apply_without_notebook(self) -> None:
        intake = self.intake
        for one, file in self.without_notebook().items():
            if file:
                file.notes.append(one.note)
            if (owners := one.owners(intake)) and one.homework is intake.week:
                intake.unmarked[owners[0]] = one.mark or 0
            else:
                intake.notices.append(
                    f"{one.row.where}: no notebook is {one.who}'s, "
                    f"so the total of {show(one.mark)} is in marks.csv only."
                )


def _not_applied(one: Override, why: str = "") -> str:
    why = why or f"no notebook that counts is {one.who}'s"
    return f"{one.row.where} was NOT applied: {why}."


def _clash(one: Override) -> ValueError:
    return ValueError(f"{one.row.where}: an earlier row gives another value. Delete one.")
