"""Up to release 0.3, a key named the typed ID and the work. Find the sender that each was for.

It was for those who had that ID and that work when the old release last ran. A copy of its
marks.csv says who they were, so that nobody who hands in later can claim it.
"""

import shutil
from collections import defaultdict
from contextlib import suppress

from ...homework import id_key
from ..intake.platforms import origin
from ..marking.marks import digest
from ..tables import number
from .answers import TOTAL, Answer, make_key, what
from .overrides import Overrides
from .saves import Change
from .sheets import NO_ANSWER, Row, Sheet, decision
from .written import Written


def _is_old(key: str) -> bool:
    return bool(key) and not what(key)


def _student(typed_id: str, otherwise: str) -> str:
    with suppress(ValueError):
        return id_key(typed_id)
    return otherwise


def _old_key(answer: Answer, typed_id: str, file: str) -> str:
    work, part, student = answer.work, answer.part, _student(typed_id, file)
    if answer.is_written:
        cells = [(cell.text.strip(), cell.images) for cell in work.submission.answer(part)]
        return "k" + digest([student, part, cells])
    evidence = work.evidence(part)
    code = [cell.text.strip() for cell, _ in evidence.own] + evidence.calls
    return "k" + digest([student, part, code, work.passed(part)])


class OldKeys:
    def __init__(self, written: Written, overrides: Overrides, answers: list[Answer]) -> None:
        self.written, self.overrides, self.intake = written, overrides, overrides.intake
        self.answers = [answer for answer in answers if answer.part != TOTAL]
        self.heirs: dict[str, list[Answer]] = defaultdict(list)
        self.claims: list[tuple[Answer, list[str]]] = []
        out = written.path.parent
        then = out / "saved" / "marks-before-upgrade.csv"
        has_old_rows = any(_is_old(row["key"]) for row in written.rows + overrides.rows)
        if has_old_rows and not then.exists() and (out / "marks.csv").exists():
            then.parent.mkdir(exist_ok=True)
            shutil.copy(out / "marks.csv", then)
        self.listed = Sheet(then, ["file"]).rows
        if has_old_rows or then.exists() or not written.rows:
            self._find_heirs()

    def _origin(self, row: Row) -> str:
        return origin(self.intake.platform, row["file"])

    def _find_heirs(self) -> None:
        rows = defaultdict(list)
        for row in reversed(self.written.rows):
            rows[self._origin(row)].append(row)
        present = {self._origin(row) for row in self.listed}
        present |= {self._origin(row) for row in self.written.rows if _is_old(row["key"])}
        by_student = {row["student"]: self._origin(row) for row in self.listed}
        for answer in self.answers:
            entry, submission = answer.entry, answer.work.submission
            sender = origin(self.intake.platform, submission.file)
            if sender not in present and entry.sender and entry.sender.address and entry.student:
                sender = by_student.get(entry.student.label, sender)  # a new attempt's new number
            if sender in present or not self.listed:
                names = [
                    (id, row["file"]) for row in rows[sender] for id in ("", row["student_id"])
                ]
                if not self._is_borrowed(submission.typed_id, rows[sender]):
                    names.insert(0, (submission.typed_id, submission.file))
                keys = [_old_key(answer, *name) for name in dict.fromkeys(names)]
                self.claims.append((answer, keys))
                for key in dict.fromkeys(keys):
                    self.heirs[key].append(answer)

    def _is_borrowed(self, typed_id: str, own: list[Row]) -> bool:
        """Whether the sheet has this ID for a classmate, and only others for this sender."""
        typed = _student(typed_id, "")
        rows = [row for row in self.written.rows if _student(row["student_id"], "") == typed]
        return bool(typed and own and rows) and not any(row in own for row in rows)

    def upgrade_sheets(self) -> None:
        shared = {row["key"]: self.written.with_key(row["key"]) for row in self.written.rows}
        for answer, keys in self.claims:
            if answer.is_written and not self.written.with_key(answer.key):
                self._upgrade_written(answer, next(filter(None, map(shared.get, keys)), []))
            if not self.overrides.in_force(answer):
                self._upgrade_overrides(answer, keys)
        if not self.intake.platform:
            self._leave_with_their_files()

    def _upgrade_written(self, answer: Answer, rows: list[Row]) -> None:
        """Two senders may have shared a row. It goes to the one whom it names, if there is one."""
        sender = origin(self.intake.platform, answer.work.submission.file)
        others = {self._origin(row) for row in self.listed} - {sender}
        for row in rows:
            given = decision(number(row["mark"]), row["comment"])
            if _is_old(row["key"]) and self._origin(row) not in others:
                self.written.update(row, {"key": answer.key})
            else:
                self.written.put(answer, [given])
            if given == NO_ANSWER and answer.work.evidence(answer.part).elsewhere:
                self.written.put(answer, [])  # that zero was given before anyone saw the text

    def _upgrade_overrides(self, answer: Answer, keys: list[str]) -> None:
        for key in keys:
            if rows := self.overrides.in_force(answer._replace(key=key)):
                for one in rows:
                    self.overrides.update(one.row, {"key": answer.key})
                return

    def _leave_with_their_files(self) -> None:
        """Tie the row of a plain file that has gone to its name, so that the page can offer it."""
        for sheet, column in ((self.written, "file"), (self.overrides, "who")):
            if any(_is_old(row["key"]) for row in sheet.rows):
                for answer in self.answers:
                    submission = answer.work.submission
                    key = _old_key(answer, submission.typed_id, submission.file)
                    for row in sheet.with_key(key):
                        new = make_key(row[column], answer.part, what(answer.key))
                        sheet.update(row, {"key": new})

    def translate(self, changes: list[Change]) -> list[Change]:
        return [
            change._replace(key=key)
            for change in changes
            for key in dict.fromkeys(a.key for a in self.heirs[change.key]) or [change.key]
        ]
