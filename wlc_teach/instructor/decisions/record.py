"""The lecturer's decisions, whichever sheet holds them, and how the marking page changes them.

A page cannot write to its folder, and a whole sheet from an old page would undo newer rows. So its
Save button downloads only what was changed, and each change names the values that it may replace.
"""

import shutil
from pathlib import Path
from typing import NamedTuple

from ..intake.attribution import Entry, Intake
from ..marking.marks import Marked
from ..marking.source import Homework
from ..tables import spare_name
from .overrides import Overrides, work_key
from .saves import Change, folder_id, read_save
from .sheets import Decision
from .written import Written


class Answer(NamedTuple):
    """One student's work on one part."""

    entry: Entry
    work: Marked
    part: str
    key: str


class Record:
    def __init__(self, out: Path, sets: list[Homework], intake: Intake) -> None:
        self.out, self.intake = out, intake
        self.written = Written(out / "written.csv")
        self.overrides = Overrides(out / "overrides.csv", sets, intake)
        self.folder = folder_id(out)
        # A save is known by its name, so the browser may leave it among its other downloads.
        downloads = (out.parent, Path("~/Downloads").expanduser())
        paths = {path for place in downloads for path in place.glob(f"wlc-marks-{self.folder}-*")}
        paths = {p.resolve() for p in [*paths, *out.glob("wlc-marks-*")] if p.suffix == ".json"}
        self.saves = {path: read_save(path) for path in sorted(paths)}
        earlier = [change for path in out.glob("saved/*.json") for change in read_save(path)]
        self.seen = {(change.key, change.time) for change in earlier}
        self.latest = {change.key: change for change in sorted(earlier, key=lambda c: c.time)}
        self.answers = [
            Answer(entry, work, part, work_key(work, part))
            for entry, work in intake.marked.items()
            for part in work.homework.points
        ]

    def is_override(self, answer: Answer) -> bool:
        is_written = answer.part in answer.work.homework.written
        return not is_written or (answer.entry, answer.part) in self.overrides.in_force

    def get(self, answer: Answer) -> Decision:
        if not self.is_override(answer):
            return self.written.get(answer.work, answer.part)
        rows = self.overrides.in_force.get((answer.entry, answer.part))
        return rows[0].decision if rows else Decision()

    def enter_saves(self) -> None:
        notices = self.intake.notices
        keys = {answer.key for answer in self.answers}
        for path in [p for p in self.saves if not keys & {c.key for c in self.saves[p]}]:
            del self.saves[path]
            notices.append(
                f"{path} was NOT entered, as no notebook that counts has its answers. "
                "It is left there, in case it is another week's."
            )
        changes = [change for changes in self.saves.values() for change in changes]
        for change in sorted(changes, key=lambda change: change.time):
            if (change.key, change.time) not in self.seen:
                self.seen.add((change.key, change.time))
                self._enter(change)

    def put_saves_away(self) -> None:
        notices = self.intake.notices
        for path in self.saves:
            kept = self.out / "saved" / path.name
            kept.parent.mkdir(exist_ok=True)
            shutil.move(path, spare_name(kept, "copy") if kept.exists() else kept)
            notices.append(f"Read the marking page's save {path}, and moved it to saved/.")
        for answer in self.answers:  # as when a spreadsheet that was left open is saved again
            last, now = self.latest.get(answer.key), self.get(answer)
            if last and now != last.value and now in last.replaces:
                notices.append(f"{last.title} was saved as {last.value}, but is back at {now}.")

    def _enter(self, change: Change) -> None:
        answers = [answer for answer in self.answers if answer.key == change.key]
        refusals = [self._refusal(answer, change) for answer in answers]
        if not answers:
            refusals.append("no notebook that counts has that answer now")
        if refusal := next(filter(None, refusals), ""):
            self.intake.notices.append(f"NOT entered: {change.title}, {change.value}: {refusal}.")
        else:
            for answer in answers:
                if self.is_override(answer):
                    self.overrides.set(answer.entry, answer.work, answer.part, change.value)
                else:
                    self.written.set(answer.work, answer.part, change.value)
        if change.time > self.taken(change.key):
            self.latest[change.key] = change

    def _refusal(self, answer: Answer, change: Change) -> str:
        now, (mark, comment) = self.get(answer), change.value
        points = answer.work.homework.points[answer.part]
        if now == change.value:
            return ""
        if now not in change.replaces or change.time < self.taken(change.key):
            return f"the page was out of date, and the sheet's newer {now} stands"
        if mark is not None and not 0 <= mark <= points:
            return f"the mark is not from 0 to {points:g}"
        if self.is_override(answer) and (mark is None) != (not comment):
            return "an override needs both a mark and a reason"
        return ""

    def taken(self, key: str) -> int:
        """The time of the last change to this answer that the command has had."""
        return self.latest[key].time if key in self.latest else 0
