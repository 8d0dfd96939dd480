"""The order in which the lecturer's decisions take effect."""

from datetime import datetime
from pathlib import Path

from ..intake.attribution import Intake
from ..marking.source import Homework
from .record import Record


def before_marking(out: Path, sets: list[Homework], intake: Intake, due: datetime | None) -> None:
    """Settle whose each file is and which count, and refuse a sheet or a save that is faulty."""
    overrides = Record(out, sets, intake).overrides
    overrides.apply_to_files()
    intake.choose(due)
    overrides.match()


def after_marking(out: Path, sets: list[Homework], intake: Intake) -> Record:
    """Enter the page's saves in the sheets, and give every notebook its marks from those."""
    record = Record(out, sets, intake)  # again: a sheet may have been saved meanwhile
    record.written.add_answers(intake.notebooks)
    record.overrides.match()
    record.enter_saves()
    record.written.apply(intake)
    record.overrides.apply()
    intake.notices += record.written.write() + record.overrides.write()
    record.put_saves_away()  # only now: if a sheet cannot be written, the next run needs them
    return record
