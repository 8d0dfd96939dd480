"""Notice that a download under a new name belongs to marking that has already begun."""

import re
from contextlib import suppress
from pathlib import Path

from ..intake.attribution import Intake
from ..intake.platforms import origin
from .sheets import Sheet


def refuse_a_second_start(out: Path, intake: Intake) -> list[str]:
    """Stop if results nearby have this set from these students. Return hints of other results."""
    if not intake.week or _students(out, intake):
        return []
    files = [entry.submission for entry in intake.notebooks]
    now = {_student(intake, one.file, one.student_id) for one in files}
    nearby = {
        path.parent for place in (out.parent, Path.cwd()) for path in place.glob("*/marks.csv")
    }
    found, hints = [], []
    for folder in sorted(nearby):
        if not (earlier := _students(folder, intake)):
            continue
        # Two classes may share someone, such as a student who takes the course again.
        if 2 * len(earlier & now) >= min(len(earlier), len(now)):
            found.append(folder)
        elif _first_name(folder) == _first_name(out):
            hints.append(
                f"{folder.name} has {intake.week.name} from other students. "
                f'If this is late work of that class, stop, and add --out "{folder}".'
            )
    if found:
        choices = " or ".join(f'--out "{folder}"' for folder in found)
        names = " and ".join(folder.name for folder in found)
        raise ValueError(
            f"the marking of {intake.week.name} has begun in {names}. "
            f'To go on with it, add {choices}. To start afresh, add --out "{out}".'
        )
    return hints


def _student(intake: Intake, file: str, student_id: str) -> str:
    """A plain file's name tells little here, as every class has its hw2.ipynb."""
    return origin(intake.platform, file) if intake.platform or not student_id else student_id


def _students(folder: Path, intake: Intake) -> set[str]:
    """Those whose work on this week's set a results folder has had."""
    rows = []
    for name in ("marks.csv", "written.csv"):  # the first has only the last download
        with suppress(OSError, ValueError):
            rows += Sheet(folder / name, ["set", "file"]).rows
    rows = [row for row in rows if intake.week and row["set"] == intake.week.name]
    return {_student(intake, row["file"], row["student_id"]) for row in rows}


def _first_name(folder: Path) -> str:
    """Without the number that a browser gives to a second download: a (1), a(1), a-1 or a 2."""
    return re.sub(r"( ?\(\d+\)|[- ]\d)?-marked$", "", folder.name)
