"""Notice that a download under a new name belongs to marking that has already begun."""

import re
from contextlib import suppress
from pathlib import Path

from ..intake.attribution import Intake
from ..intake.platforms import origin
from .sheets import Sheet


def refuse_a_second_start(out: Path, intake: Intake) -> None:
    """Stop if other results nearby have this set, from the same senders or under the same name."""
    if not intake.week or _files(out, intake.week.name):
        return
    senders = {origin(intake.platform, entry.submission.file) for entry in intake.notebooks}
    nearby = {
        path.parent for place in (out.parent, Path.cwd()) for path in place.glob("*/marks.csv")
    }
    found = []
    for folder in sorted(nearby):
        earlier = {origin(intake.platform, file) for file in _files(folder, intake.week.name)}
        if earlier & senders or (earlier and _first_name(folder) == _first_name(out)):
            found.append(folder)
    if found:
        choices = " or ".join(f'--out "{folder}"' for folder in found)
        names = " and ".join(folder.name for folder in found)
        raise ValueError(
            f"the marking of {intake.week.name} has begun in {names}. "
            f'To go on with it, add {choices}. To start afresh, add --out "{out}".'
        )


def _files(folder: Path, homework: str) -> list[str]:
    files = []
    for name in ("marks.csv", "written.csv"):  # the first has only the last download
        with suppress(OSError, ValueError):
            rows = Sheet(folder / name, ["set", "file"]).rows
            files += [row["file"] for row in rows if row["set"] == homework]
    return files


def _first_name(folder: Path) -> str:
    """Without the number that a browser gives to a second download: a (1), a(1), a-1 or a 2."""
    return re.sub(r"( ?\(\d+\)|[- ]\d)?-marked$", "", folder.name)
