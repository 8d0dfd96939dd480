"""The order in which the lecturer's decisions take effect."""

from collections import defaultdict
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from ...homework import id_key
from ..intake.attribution import Entry, Intake
from ..marking.source import Homework
from . import lapsed
from .answers import TOTAL, Answer, all_answers, whose
from .old_keys import OldKeys
from .overrides import Overrides
from .record import Decided, Record
from .saves import Change, entered_changes, folder_id, new_saves, put_away
from .sheets import Kept
from .written import Written


def before_marking(out: Path, sets: list[Homework], intake: Intake, due: datetime | None) -> None:
    """Settle whose each file is and which count, and refuse a sheet or a save that is faulty."""
    Written(out / "written.csv")
    new_saves(out, folder_id(out))
    overrides = Overrides(out / "overrides.csv", sets, intake, once_called={})
    overrides.apply_to_files()
    intake.choose(due)
    overrides.check()


def after_marking(out: Path, sets: list[Homework], intake: Intake) -> Decided:
    """Enter the page's saves in the sheets, and give every notebook its marks from those."""
    # 1. Read everything again, as a sheet may have been saved meanwhile.
    folder, notices = folder_id(out), intake.notices
    written = Written(out / "written.csv")
    answers = all_answers(intake)
    counting = [answer for answer in answers if answer.entry.counts]
    by_key = {answer.key: answer for answer in counting}
    overrides = Overrides(out / "overrides.csv", sets, intake, _once_called(written, counting))

    # 2. Tie every row and every change to one sender's work.
    old = OldKeys(written, overrides, answers)
    old.upgrade_sheets()
    overrides.tie_to_work(counting)
    saves = {path: old.translate(changes) for path, changes in new_saves(out, folder).items()}
    record = Record(written, overrides, old.translate(entered_changes(out)))
    written.add_rows(answers, offered=set(_review(record, saves, counting)[0]))

    # 3. Enter the saves.
    changes = [change for changes in saves.values() for change in changes if change.key in by_key]
    for change in sorted(changes, key=lambda change: change.time):
        notices += record.enter(change, by_key[change.key])

    # 4. Give the marks. An override comes last, so it wins.
    for answer in answers:
        if answer.is_written:
            notices += written.apply(answer)
        if answer.entry.counts:
            notices += overrides.apply(answer)
    overrides.apply_without_notebook()

    # 5. Say what is left for a person to decide.
    offers, said = _review(record, saves, counting)
    notices += said
    standings = []
    for answer in counting:
        if answer.key in offers:
            lapsed.withhold(answer, offers[answer.key])
        if answer.part != TOTAL:
            standing, said = record.standing(answer, offers.get(answer.key, []))
            standings.append(standing)
            notices += said

    # 6. Write the sheets, and only then move the saves: if that fails, the next run needs them.
    notices += written.write() + overrides.write()
    for path, changes in saves.items():
        notices += put_away(out, path, changes, set(by_key))
    return Decided(folder, standings, overrides.without_notebook())


def _once_called(written: Written, answers: list[Answer]) -> dict[str, set[Entry]]:
    """The notebooks whose senders had each file's name or ID in an earlier download."""
    entries = {whose(answer.key): answer.entry for answer in answers}
    names = defaultdict(set)
    for row in written.rows:
        if entry := entries.get(whose(row["key"])):
            names[row["file"]].add(entry)
            with suppress(ValueError):
                names[id_key(row["student_id"])].add(entry)
    return names


def _review(
    record: Record, saves: dict[Path, list[Change]], answers: list[Answer]
) -> tuple[dict[str, list[lapsed.Offer]], list[str]]:
    kept = record.written.kept(record.overrides.handed_in) + record.overrides.kept()
    for path, changes in saves.items():
        for change in changes:
            if record.is_news(change):
                kept.append(Kept(str(path), change.title, change.key, change.value))
    return lapsed.review(kept, answers, {answer.key: record.given(answer) for answer in answers})
