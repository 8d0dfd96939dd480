"""The two spreadsheets: marks.csv, which is made afresh, and written.csv, which only grows."""

import csv
import io
import re
from itertools import count
from pathlib import Path

from .files import read_text
from .marking import Marked, digest, show
from .submission import Submission

WRITTEN = ["set", "part", "student_id", "mark", "out_of", "comment", "file", "key"]
MARKS = ["student_id", "set", "autograded", "written", "total", "out_of", "file", "feedback"]


def as_text(value: str) -> str:
    """Keep a spreadsheet from taking `value` for a formula, whichever separator it splits on."""
    value = "".join(c if c.isprintable() else " " for c in value)
    return re.sub(r"""(^|[;,])(?=[\s"]*[=+@-])""", r"\1'", value)


def _write(path: Path, rows: list[list[str]], delimiter: str = ",") -> None:
    """Replace the file in one step, so that an interruption cannot leave half of it."""
    draft = path.with_suffix(".part")
    with draft.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows(rows)
    draft.replace(path)


class WrittenSheet:
    """written.csv as the instructor's spreadsheet saved it: any order, any extra columns."""

    def __init__(self, path: Path) -> None:
        self.path = path
        text = read_text(path) if path.exists() else ",".join(WRITTEN)
        for self.delimiter in ",;\t":
            try:
                self.rows = list(
                    csv.reader(io.StringIO(text, newline=""), delimiter=self.delimiter)
                )
            except csv.Error:
                continue
            names = [[name.strip().lower() for name in row] for row in self.rows]
            headings = [i for i, row in enumerate(names) if set(WRITTEN) <= set(row)]
            if headings:
                break
        else:
            raise ValueError(f"{path} must be saved as CSV with the columns {', '.join(WRITTEN)}")
        self.columns = names[headings[0]]
        self.entries: dict[str, tuple[float | None, str]] = {}
        for i in range(headings[0] + 1, len(self.rows)):
            row = dict(zip(self.columns, map(str.strip, self.rows[i]), strict=False))
            if row.get("key") or row.get("mark"):
                self._read_row(row, f"{path}, row {i + 1}")

    def _read_row(self, row: dict[str, str], where: str) -> None:
        key, typed, limit = (row.get(name, "") for name in ("key", "mark", "out_of"))
        if not re.fullmatch(r"k[0-9a-f]{12}", key):
            raise ValueError(
                f"{where}: the key is missing or changed. In a text editor, a comment that holds "
                f"{self.delimiter!r} needs double quotes round it."
            )
        try:
            mark = float(typed.replace(",", ".")) if typed else None
            if mark is not None and not 0 <= mark <= float(limit.replace(",", ".")):
                raise ValueError
        except ValueError:
            raise ValueError(f"{where}: the mark {typed!r} is not from 0 to {limit}") from None
        entry = (mark, row.get("comment", ""))
        if self.entries.setdefault(key, entry) != entry:
            raise ValueError(f"{where}: an earlier row marks the same answer differently")

    def fill_in(self, marked: list[Marked]) -> None:
        """Give each written part its mark and comment, and add a row for each new answer."""
        new = []
        for work in marked:
            for part in work.homework.written:
                key = work.answer_key(part)
                if key not in self.entries:
                    blank = work.is_blank(part)
                    self.entries[key] = (0, "No answer.") if blank else (None, "")
                    values = [work.homework.name, work.homework.label(part)]
                    values += [work.submission.student_id, "0" if blank else ""]
                    values += [show(work.homework.points[part]), self.entries[key][1]]
                    new.append([*values, work.submission.file, key])
                work.marks[part], work.comments[part] = self.entries[key]
        for values in sorted(new):
            row = dict(zip(WRITTEN, values, strict=True))
            self.rows.append([as_text(row.get(name, "")) for name in self.columns])
        if new:
            _write(self.path, self.rows, self.delimiter)


def write_marks(path: Path, marked: list[Marked], unread: list[Submission], runs: Path) -> None:
    parts = sorted({work.homework.label(key) for work in marked for key in work.marks})
    rows = []
    for work in marked:
        homework, submission = work.homework, work.submission
        sums = [work.autograded, work.total(homework.written), work.total()]
        values = [submission.student_id, homework.name, *map(show, sums)]
        values += [show(sum(homework.points.values())), submission.file, f"feedback/{work.page}"]
        row = dict(zip(MARKS, values, strict=True), notes=" ".join(submission.notes))
        rows.append(row | {homework.label(key): show(mark) for key, mark in work.marks.items()})
    for submission in unread:
        rows.append({"total": "not marked", "file": submission.file, "notes": submission.notes[0]})

    stamp = runs / "marks.txt"  # a digest of marks.csv as it was last written
    if path.exists() and not (stamp.exists() and stamp.read_text() == digest(read_text(path))):
        copies = (path.with_name(f"marks-edited-{n}.csv") for n in count(1))
        copy = path.rename(next(copy for copy in copies if not copy.exists()))
        print(f"{path.name} had been edited, so that version is kept as {copy.name}.")
    columns = [*MARKS, "notes", *parts]
    _write(path, [columns, *([as_text(row.get(name, "")) for name in columns] for row in rows)])
    stamp.write_text(digest(read_text(path)))
