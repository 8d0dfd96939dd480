"""The marking page's saves, and where they are found.

A page cannot write to its folder, and a whole sheet from an old page would undo newer rows. So its
Save button downloads only what was changed, and each change says what its marker had seen.
"""

import json
import re
import secrets
import shutil
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ..tables import decode, read_text, spare_name, write_whole
from .sheets import Decision, decision

NAME = re.compile(r"wlc-marks-([0-9a-f]{8})-")
CHANGES = re.compile(r'(?s)"changes":.*"k[0-9a-f]{12}')


class Change(NamedTuple):
    time: int  # of the typing, in milliseconds. It also serves as the change's name.
    key: str
    title: str
    value: Decision
    replaces: list[Decision]  # what the page showed, and what it had saved since
    after: list[int] | None  # the changes that it knew of. Up to release 0.3, it did not say.

    def follows(self, other: "Change") -> bool:
        if self.after is None:
            return other.time < self.time and other.value in self.replaces
        return other.time in self.after


def last_words(changes: list[Change]) -> list[Change]:
    """Of the changes to one answer, those that none of the others follows."""
    return [one for one in changes if not any(other.follows(one) for other in changes)]


def folder_id(out: Path) -> str:
    """Tells this class and week from all others. The page keeps it, so the folder may be moved."""
    with suppress(OSError):
        if found := re.search(r'<body data-folder="(\w+)">', read_text(out / "written.html")):
            return found[1]
    return secrets.token_hex(4)


def new_saves(out: Path, folder: str) -> dict[Path, list[Change]]:
    """Any save in the results folder, and any beside it or in Downloads that is not another's."""
    paths = [path for path in out.glob("*") if _made_for(path) is not None]
    for place in (out.parent, Path("~/Downloads").expanduser()):
        paths += [path for path in place.glob("*.json*") if _made_for(path) in (folder, "")]
    return {path: _read(path) for path in sorted({path.resolve() for path in paths})}


def _made_for(path: Path) -> str | None:
    """The folder that a save names, or "" if it names none. None if the file is no save."""
    start = ""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                start = decode(file.read(1000))
    name = NAME.match(path.name)
    if CHANGES.search(start):
        folder = re.search(r'"folder":\s*"(\w+)"', start) or name
        return folder[1] if folder else ""
    return name[1] if name and path.suffix == ".json" else None  # it will be called damaged


def entered_changes(out: Path) -> list[Change]:
    return [change for path in out.glob("saved/*.json") for change in _read(path)]


def _read(path: Path) -> list[Change]:
    try:
        return [
            Change(
                int(change["time"]),
                str(change["key"]),
                str(change["title"]),
                decision(*change["value"]),
                [decision(*value) for value in change["replaces"]],
                None if change.get("after") is None else [int(time) for time in change["after"]],
            )
            for change in json.loads(read_text(path))["changes"]
        ]
    except (ValueError, TypeError, KeyError):
        raise ValueError(f"{path} is damaged. Delete it, and save from the page again.") from None


def put_away(out: Path, path: Path, changes: list[Change], keys: set[str]) -> list[str]:
    """Move a save to saved/. Its changes to work that is not among `keys` wait for a later run."""
    entered = [change for change in changes if change.key in keys]
    waiting = [change for change in changes if change.key not in keys]
    if not entered:
        return []
    kept = out / "saved" / f"{path.stem}.json"
    kept.parent.mkdir(exist_ok=True)
    kept = spare_name(kept, "copy") if kept.exists() else kept
    said = f"Read the marking page's save {path}, and moved it to saved/."
    if not waiting:
        shutil.move(path, kept)
        return [said]
    rest = spare_name(out / "wlc-marks.json", "waiting")
    for target, part in ((rest, waiting), (kept, entered)):
        write_whole(target, json.dumps({"changes": [c._asdict() for c in part]}, indent=1).encode())
    path.unlink()
    return [f"{said} What could not be entered waits in {rest.name}."]
