"""Which lessons and homework sets an edition holds: the meaning of `--lessons 00-05,11`."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ...course import FIRST_LESSON

LESSONS = "notebooks/[0-9][0-9]_*.ipynb"
EVERYTHING = "all"


@dataclass(frozen=True)
class Choice:
    """`items` are lessons' numbers and sets' names, for the next run to repeat. None means all."""

    items: list[str] | None
    lessons: list[Path]
    sets: list[Path]


def choose(wanted: str, lessons: list[Path], sets: list[Path]) -> Choice:
    """The lessons listed, each with its set, and any other set that is listed by its name."""
    if wanted.strip() == EVERYTHING:
        return Choice(None, lessons, sets)
    numbers, names = sorted({path.name[:2] for path in lessons}), [path.stem for path in sets]
    items = {FIRST_LESSON[:2]}  # every way into the course opens it
    for item in map(str.strip, wanted.split(",")):
        items.update([item] if item in names else _numbers(item, numbers, names))
    return Choice(
        sorted(items),
        [path for path in lessons if path.name[:2] in items],
        [path for path in sets if path.stem in items or lesson_of(path.stem) in items],
    )


def lesson_of(name: str) -> str | None:
    """Set hw3 belongs to lesson 03. One called hw3-resit or exam belongs to none."""
    found = re.fullmatch(r"hw([0-9]+)", name)
    return f"{int(found[1]):02}" if found else None


def _numbers(item: str, numbers: list[str], names: list[str]) -> Iterable[str]:
    found = re.fullmatch(r"([0-9]{1,2})(?: *[-–] *([0-9]{1,2}))?", item)
    if not found:
        raise ValueError(
            f"--lessons takes `{EVERYTHING}`, or a list with commas such as 00-05,11. “{item}” is "
            f"not a lesson's number, a range, or the name of a set ({', '.join(names)})."
        )
    first, last = found[1].zfill(2), (found[2] or found[1]).zfill(2)
    for end in (first, last):
        if end not in numbers:
            raise ValueError(f"there is no lesson {end}. --lessons may list {', '.join(numbers)}.")
    if first > last:
        raise ValueError(f"the range {item} runs backwards. Write {last}-{first}.")
    return [number for number in numbers if first <= number <= last]
