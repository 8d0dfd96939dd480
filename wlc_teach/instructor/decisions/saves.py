"""The marking page's saves, and where they are found."""

import json
import re
import secrets
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ..tables import read_text
from .sheets import Decision, decision


class Change(NamedTuple):
    time: int  # of the typing, in milliseconds
    key: str
    title: str
    value: Decision
    replaces: list[Decision]


def folder_id(out: Path) -> str:
    """Tells this class and week from all others. The page keeps it, so the folder may be moved."""
    with suppress(OSError):
        if found := re.search(r'<body data-folder="(\w+)">', read_text(out / "written.html")):
            return found[1]
    return secrets.token_hex(4)


def read_save(path: Path) -> list[Change]:
    try:
        return [
            Change(
                int(change["time"]),
                str(change["key"]),
                str(change["title"]),
                decision(*change["value"]),
                [decision(*value) for value in change["replaces"]],
            )
            for change in json.loads(read_text(path))["changes"]
        ]
    except (ValueError, TypeError, KeyError):
        raise ValueError(f"{path} is damaged. Delete it, and save from the page again.") from None
