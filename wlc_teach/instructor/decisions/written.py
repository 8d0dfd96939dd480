"""written.csv: a row for each written answer, which the answer's key ties to it."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from ..intake.attribution import Entry, Intake
from ..marking.evidence import is_short
from ..marking.marks import Marked, show
from ..tables import number
from .sheets import KEY, Decision, Row, Sheet, decision

COLUMNS = ["set", "part", "student_id", "mark", "out_of", "comment", "file", "key"]
BLANK = Decision(0, "No answer.")


def _decision(row: Row) -> Decision:
    return decision(number(row["mark"]), row["comment"])


def _checked(row: Row, points: float) -> Decision:
    """The set says what a part is worth. The row's `out_of` is only a reminder."""
    mark = number(row["mark"])
    if row["mark"] and (mark is None or mark > points):
        raise ValueError(f"{row.where}: the mark {row['mark']!r} is not from 0 to {points:g}")
    return _decision(row)


class Written(Sheet):
    def __init__(self, path: Path) -> None:
        super().__init__(path, COLUMNS)
        self.by_key: dict[str, list[Row]] = {}
        for row in self.rows:
            if not row["key"] and not row["mark"]:
                continue
            if not KEY.fullmatch(row["key"]):
                raise ValueError(f"{row.where}: the key is missing or changed. {self.quote_hint}")
            twins = self.by_key.setdefault(row["key"], [])
            twins.append(row)
            if _decision(twins[0]) != _decision(row):
                raise ValueError(f"{row.where}: an earlier row marks the same answer differently")

    def get(self, work: Marked, part: str) -> Decision:
        rows = self.by_key.get(work.answer_key(part), [])
        found = [_checked(row, work.homework.points[part]) for row in rows]
        if not found or (found[0] == BLANK and work.evidence(part).elsewhere):
            return Decision()  # that zero was given before anyone had seen the text elsewhere
        return found[0]

    def set(self, work: Marked, part: str, new: Decision) -> None:
        points = work.homework.points[part]
        if new == BLANK and work.evidence(part).elsewhere:  # this time a person has seen it
            new = Decision(0, "No answer was found.")
        for row in self.by_key[work.answer_key(part)]:
            self.update(row, {"mark": new.mark, "out_of": points, "comment": new.comment})

    def add_answers(self, entries: list[Entry]) -> None:
        """Add a row for each answer that has none."""
        works = [(entry, entry.work) for entry in entries if entry.work]
        in_use = {work.answer_key(part) for _, work in works for part in work.homework.written}
        spare = {key: rows[0] for key, rows in self.by_key.items() if key not in in_use}
        new = {}
        for entry, work in works:
            homework, submission = work.homework, work.submission
            keys = {part: work.answer_key(part) for part in homework.written}
            keys = {part: key for part, key in keys.items() if key not in self.by_key}
            inherited = _under_another_id(work, spare) if keys else {}
            for part, key in keys.items():
                blank = work.is_blank(part)
                if entry.counts or blank:
                    mark, comment = inherited.get(part, BLANK if blank else Decision())
                    student = submission.typed_id or submission.student_id
                    names = (homework.name, homework.label(part), student)
                    new[key] = (*names, mark, homework.points[part], comment, submission.file, key)
        for key, values in sorted(new.items(), key=lambda item: item[1][:3]):
            self.by_key[key] = [self.add(dict(zip(COLUMNS, values, strict=True)))]

    def apply(self, intake: Intake) -> None:
        """Give each written part its mark and comment."""
        for work in (entry.work for entry in intake.notebooks if entry.work):
            for part in work.homework.written:
                work.marks[part], work.comments[part] = self.get(work, part)
                points = work.homework.points[part]
                for row in self.by_key.get(work.answer_key(part), []):
                    if work.marks[part] and number(row["out_of"]) != points:
                        intake.notices.append(
                            f"{row.where}: {show(work.marks[part])} counts out of {points:g}, "
                            f"as the set says, and not out of {row['out_of']!r}."
                        )
                    if row["comment"] == "#NAME?":
                        intake.notices.append(f"{row.where}: a spreadsheet has lost the comment.")


def _under_another_id(work: Marked, spare: dict[str, Row]) -> dict[str, Decision]:
    """The marks that these very answers got under another ID, whose file is now gone."""
    homework = work.homework
    # Two students may both leave a blank, or write "See my PDF", and earn different marks.
    telling = not all(is_short(work.submission.answer(part)) for part in homework.written)
    names = {(r["student_id"], r["file"]) for r in spare.values() if r["set"] == homework.name}
    for student, file in sorted(names | {("", file) for _, file in names}):
        then = replace(work.submission, typed_id=student, student_id=student, file=file)
        keys = {}
        with suppress(ValueError):  # a spreadsheet may have mangled the ID
            old = replace(work, submission=then)
            keys = {part: old.answer_key(part) for part in homework.written}
        found = {part: spare[key] for part, key in keys.items() if key in spare}
        if found and (file == work.submission.file or telling and len(found) == len(keys)):
            return {part: _checked(row, homework.points[part]) for part, row in found.items()}
    return {}
