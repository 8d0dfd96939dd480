"""What an edition says of itself: the list of its lessons, in lesson 00 and in the README."""

import json
import re
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from urllib.parse import quote

from ...course import CONTENTS_TAG, FIRST_LESSON
from .choice import lesson_of
from .lesson import as_bytes, tagged
from .links import targets

PARTS = {
    "The core": ("00", "01", "02", "03", "04", "05"),
    "The branch on molecules": ("06", "08", "09", "11"),
    "The branch on asymptotics": ("07", "10"),
}
PART_OF = {number: part for part, numbers in PARTS.items() for number in numbers}
OTHERS = "Further lessons"
NOTE = """### In this edition

{listing}"""
ABSENT = """

The text names other lessons without a link. Any that your lecturer adds later will reach you \
when you update the course, even if your copy of this list lacks them."""


def listing(files: dict[str, bytes], seen_from: str) -> str:
    """The lessons, part by part and each with its homework, as Markdown for a page in a folder."""

    def link(words: str, path: PurePosixPath) -> str:
        return f"[{words}]({quote(str(path.relative_to(seen_from)))})"

    notebooks = [PurePosixPath(name) for name in sorted(files) if name.endswith(".ipynb")]
    sets = [path for path in notebooks if path.parent.name == "homework"]
    parts: dict[str, list[str]] = {part: [] for part in [*PARTS, OTHERS]}
    for path in [path for path in notebooks if path not in sets]:
        line = f"- {link(_title(path, files[str(path)]), path)}"
        for own in [each for each in sets if lesson_of(each.stem) == path.name[:2]]:
            line += f", with {link(f'homework {int(path.name[:2])}', own)}"
            sets.remove(own)
        parts[PART_OF.get(path.name[:2], OTHERS)].append(line)
    parts["Further homework"] = [f"- {link(path.stem, path)}" for path in sets]
    return "\n\n".join(
        "\n".join([f"**{part}**\n", *lines]) for part, lines in parts.items() if lines
    )


def _paragraphs(notebook: bytes) -> Iterator[str]:
    for cell in json.loads(notebook)["cells"]:
        if cell["cell_type"] == "markdown":
            yield from map(str.strip, re.split(r"\n\s*\n", "".join(cell["source"])))


def _title(path: PurePosixPath, notebook: bytes) -> str:
    titles = (text[2:].partition("\n")[0] for text in _paragraphs(notebook) if text[:2] == "# ")
    return next(titles, path.stem).replace("[", "(").replace("]", ")")


def needs(name: str, notebook: bytes) -> list[str]:
    """A notebook's prerequisites: the notebooks linked in its paragraph that starts "You need"."""
    paragraph = next((p for p in _paragraphs(notebook) if p.startswith("**You need**")), "")
    return [path for path in targets(name, paragraph) if path.endswith(".ipynb")]


def first_lesson(files: dict[str, bytes]) -> bytes:
    """Lesson 00, with the edition's lessons listed under its map, or else under its first cell."""
    notebook = json.loads(files[f"notebooks/{FIRST_LESSON}"])
    cells = notebook["cells"]
    place = max((i for i, cell in enumerate(cells) if tagged(cell, "course-map")), default=0)
    text = NOTE.format(listing=listing(files, "notebooks"))
    if not PART_OF.keys() <= {name.removeprefix("notebooks/")[:2] for name in files}:
        text += ABSENT
    note = {
        "cell_type": "markdown",
        "metadata": {"slideshow": {"slide_type": "skip"}, "tags": [CONTENTS_TAG]},
        "source": text.splitlines(keepends=True),
    }
    if any("id" in cell for cell in cells):  # an older notebook may have none
        note["id"] = "in-this-edition"
    cells.insert(place + 1, note)
    return as_bytes(notebook)


def readme(files: dict[str, bytes], github: str | None) -> bytes:
    binder = ""
    if github:
        link = f"https://mybinder.org/v2/gh/{github}/HEAD?urlpath=lab/tree/notebooks/{FIRST_LESSON}"
        binder = f"[Open the course on Binder]({link}), with nothing to install. "
    text = Path(__file__).with_name("student-readme.md").read_text("utf-8")
    return text.format(binder=binder, listing=listing(files, ".")).encode()
