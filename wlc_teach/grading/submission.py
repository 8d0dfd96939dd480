"""Read a returned notebook, and fit the student's work into the set's own cells."""

import json
import re
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..homework import id_key, tidy_id
from .files import read_text
from .source import FORMAT, Homework

MAX_BYTES = 50_000_000
ID_LINE = re.compile(r"^STUDENT_ID[ \t]*=(?!=)([^#\n]*)", re.MULTILINE)


@dataclass
class Cell:
    """`key` is the nbgrader ID, or "" for a cell the student added. `images` are pasted ones."""

    key: str
    kind: str
    text: str
    images: list[dict[str, str]] = field(default_factory=list)


@dataclass
class Submission:
    """`homework` is None if the file cannot be marked; `notes` then says why."""

    file: str
    homework: Homework | None = None
    student_id: str = ""
    cells: list[Cell] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def answer(self, key: str) -> list[Cell]:
        """A written part's cell, and any that the student added directly above or below it."""
        found = [i for i, cell in enumerate(self.cells) if cell.key == key]
        start, end = found[0], found[-1] + 1
        while start and not self.cells[start - 1].key:
            start -= 1
        while end < len(self.cells) and not self.cells[end].key:
            end += 1
        return self.cells[start:end]


def returned_files(folder: Path) -> list[Path]:
    """Every file under `folder`, apart from those that Jupyter and operating systems leave."""

    def litter(path: Path) -> bool:
        parts = path.relative_to(folder).parts
        return any(part.startswith(".") or part in ("__MACOSX", "Thumbs.db") for part in parts)

    return sorted(path for path in folder.rglob("*") if not path.is_dir() and not litter(path))


def read_submission(path: Path, folder: Path, sets: list[Homework]) -> Submission:
    name = path.relative_to(folder).as_posix()
    submission = Submission("".join(c if c.isprintable() else "?" for c in name))
    try:
        cells = _read_cells(path)
        keys = {cell.key for cell in cells}
        homework = max(sets, key=lambda homework: len(keys & homework.source.keys()))
        if not keys & homework.source.keys():
            raise ValueError("none of its cells comes from a homework set in the source folder")
    except (ValueError, OSError) as error:
        submission.notes.append(f"Not marked: {error}.")
        return submission
    submission.homework = homework
    submission.cells = _merge(cells, homework, submission.notes)
    _identify(submission)
    return submission


def _read_cells(path: Path) -> list[Cell]:
    if path.is_symlink() or not path.is_file():
        raise ValueError("it is a link or a special file")
    if path.stat().st_size > MAX_BYTES:
        raise ValueError(f"it is larger than {MAX_BYTES // 10**6} MB")
    text = read_text(path)
    try:
        notebook = json.loads(text)
        version = notebook.get("metadata", {}).get("wlc_teach", {}).get("format", 1)
        cells = [_cell(cell) for cell in notebook["cells"]]
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        raise ValueError("it is not a Jupyter notebook, or it is damaged") from None
    if str(version) != str(FORMAT):
        raise ValueError(
            f"its homework format is {version!r:.20}, and this release reads format {FORMAT}; "
            "upgrade wlc-teach"
        )
    return cells


def _cell(raw: dict[str, Any]) -> Cell:
    # Some editors drop cell metadata. The cell's own id is the same as its nbgrader ID.
    key = raw.get("metadata", {}).get("nbgrader", {}).get("grade_id") or raw.get("id", "")
    text = "".join(raw["source"]).encode(errors="replace").decode().replace("\r\n", "\n")
    images = [
        {kind: "".join(data) for kind, data in bundle.items() if kind.startswith("image/")}
        for bundle in (raw.get("attachments") or {}).values()
    ]
    return Cell(str(key), str(raw["cell_type"]), text, images)


def _merge(cells: list[Cell], homework: Homework, notes: list[str]) -> list[Cell]:
    """The set's cells in their own order, with the student's answers and added cells put in."""
    returned: dict[str, list[Cell]] = defaultdict(list)
    added: dict[str, list[Cell]] = defaultdict(list)  # by the set's cell that they follow
    previous = ""
    for cell in cells:
        if cell.key in homework.source:
            previous = cell.key
            returned[cell.key].append(cell)
        elif cell.text.strip():
            added[previous].append(Cell("", cell.kind, cell.text, cell.images))

    merged = added[""]
    for key, blank in homework.student.items():
        copies, kind = returned[key], blank.cell_type
        if not homework.is_answer(key):
            merged.append(Cell(key, kind, blank.source))
            if kind == "code" and {copy.text.strip() for copy in copies} != {blank.source.strip()}:
                notes.append(f"Cell {key} was {'changed' if copies else 'deleted'}; restored.")
        elif not copies:
            merged.append(Cell(key, kind, ""))  # the stub would undo a cell typed in its place
            notes.append(f"Answer cell {key} was deleted.")
        else:
            merged += copies
            if kind == "code" and all(copy.kind != "code" for copy in copies):
                notes.append(f"Answer cell {key} is no longer a code cell, so it was not run.")
        merged += added[key]
    return merged


def _identify(submission: Submission) -> None:
    """Find the ID without running anything, and have the code use exactly that ID."""
    code = [cell for cell in submission.cells if cell.kind == "code"]
    typed = [value.strip(" \t;\"'“”‘’") for cell in code for value in ID_LINE.findall(cell.text)]
    last = next((value for value in reversed(typed) if value), "")
    try:
        submission.student_id = tidy_id(last)
    except ValueError:
        problem = f"{last!r:.70} is not a student ID" if last else "The student ID is missing"
        submission.notes.append(f"{problem}, so parts that use the student's numbers score 0.")
        return
    for cell in code:
        cell.text = ID_LINE.sub(f'STUDENT_ID = "{submission.student_id}"  ', cell.text)

    key = id_key(submission.student_id)
    words = re.findall(r"[a-z0-9]+", submission.file.lower())
    in_name = [word for word in words if re.search(r"\d{4}", word)]
    own = re.findall(r"[a-z0-9]+", key)
    if in_name and not {word.lstrip("0") for word in own} <= {word.lstrip("0") for word in words}:
        submission.notes.append(
            f"The file name has {', '.join(in_name)} but the notebook's ID is "
            f"{submission.student_id}; marked with the notebook's."
        )
