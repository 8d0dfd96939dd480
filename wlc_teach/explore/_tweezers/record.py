"""The file of recorded points. It is only ever added to, in the form that it was last saved in."""

import csv
import io
import math
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from ...measure._reader.cells import read_cells
from ...measure._reader.numerals import PATTERNS, is_number, parse_columns
from ...measure._reader.reading import RECORD
from ...measure._reader.table import SUMMARY

Point = list[float]  # the extension, the force and the error

DELIMITERS = ",;\t|"
ENCODINGS = ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")
# A point that was pasted in with another delimiter. It must not pass for a remark.
RUN_TOGETHER = re.compile(r"-?\d[-\d.,;|\se]*[,;|\s][-\d.e]+")
NOT_A_POINT = "is not an extension, a force and a positive error"


@dataclass(frozen=True)
class Sheet:
    """The points in a file, and how its rows are written. A spreadsheet may have changed that."""

    points: list[Point]
    delimiter: str
    decimal: str
    columns: list[int]  # where a point's three numbers go
    width: int

    def row(self, point: Point) -> list[str]:
        cells = [""] * self.width
        for column, value in zip(self.columns, point, strict=True):
            cells[column] = str(float(value)).replace(".", self.decimal)
        return cells


class Record:
    """A title that names the molecule, the headings, and a row for each point."""

    def __init__(self, path: Path, molecule: str, mode: str) -> None:
        self.path, self.molecule = path.expanduser().absolute(), molecule
        self.sigma_in, unit = ("extension", "nm") if mode == "force" else ("force", "pN")
        self.title = f"{RECORD} {molecule}"
        self.headings = ["extension (nm)", "force (pN)", f"{self.sigma_in} error ({unit})"]
        self.header = f"# {self.title}\n{','.join(self.headings)}\n"

    def read(self) -> list[Point]:
        data = self._bytes()
        return self._sheet(data).points if data.strip() else []

    def add(self, points: Sequence[Point]) -> None:
        """Append those that the file lacks. The page sends a point until it sees it there."""
        if not points:
            return
        for point in points:
            if not _is_point(point):
                raise ValueError(f"{point!r:.60} {NOT_A_POINT}")
        data = self._bytes()
        header = b"" if data.strip() else self.header.encode()
        sheet = self._sheet(data + header)  # nothing is added to a file that holds something else
        new = [point for point in points if point not in sheet.points]
        if not new:
            return
        more = header + self._rows(new, sheet, data + header)
        if self._sheet(data + more).points != sheet.points + new:
            raise ValueError(f"{self.path.name} cannot be added to. Save it again as CSV.")
        with self.path.open("ab") as file:
            file.write(more)

    def set_aside(self) -> Path | None:
        """Give the file an unused name, which is returned, so that a new record can begin."""
        if not self.path.is_file():
            return None
        names = (self.path.with_stem(f"{self.path.stem}-old{number}") for number in count(1))
        return self.path.rename(next(path for path in names if not os.path.lexists(path)))

    def _bytes(self) -> bytes:
        return self.path.read_bytes() if self.path.exists() else b""

    def _rows(self, points: list[Point], sheet: Sheet, data: bytes) -> bytes:
        """What to put after `data`. It is all ASCII, so UTF-8 serves for any code page."""
        texts = {encoding: data.decode(encoding, "replace") for encoding in ENCODINGS}
        encoding = max(texts, key=lambda encoding: texts[encoding].lower().count("extension"))
        newline = re.findall(r"\r\n|\r|\n", texts[encoding])[0]
        rows = io.StringIO()
        if not texts[encoding].endswith(("\r", "\n")):
            rows.write(newline)
        writer = csv.writer(rows, delimiter=sheet.delimiter, lineterminator=newline)
        writer.writerows(map(sheet.row, points))
        return rows.getvalue().encode(encoding)

    def _sheet(self, data: bytes) -> Sheet:
        try:
            cells = read_cells(data, None, self.path.name)
            lines = cells.lines or []  # a workbook has none, and could not be added to
            top, delimiter = self._find_headings(lines)
            rows = [_split(line, delimiter) for line in lines]
            headings = [_plain(cell) for cell in rows[top]]
            columns = [headings.index(_plain(heading)) for heading in self.headings]
            numbered = {i + 1: row for i, row in enumerate(rows) if i not in cells.comments}
            written = _written_points(numbered, columns, top + 1)
            points = _numbers(written)
        except (ValueError, csv.Error) as error:
            raise ValueError(
                f"{self.path.name}: {str(error).rstrip('.')}. "
                "Mend it, or press Start afresh or rename the file to start a new record."
            ) from None
        numerals = [cell for row in written.values() for cell in row]
        commas = any("," in cell and not PATTERNS["point"].fullmatch(cell) for cell in numerals)
        decimal = "," if commas or (delimiter == ";" and not points) else "."
        return Sheet(points, delimiter, decimal, columns, len(headings))

    def _find_headings(self, lines: list[str]) -> tuple[int, str]:
        """Their line, and the delimiter that is between them. Sorting may have put them last."""
        found = {
            (i, delimiter): set(map(_plain, _split(line, delimiter)))
            for i, line in enumerate(lines)
            for delimiter in DELIMITERS
        }
        if not any(_plain(self.title) in cells for cells in found.values()):
            raise ValueError(f'it is not a CSV file under the title "# {self.title}"')
        for place, cells in found.items():
            if cells.issuperset(map(_plain, self.headings)):
                return place
        raise ValueError(f'it lacks the headings "{",".join(self.headings)}"')


def _split(line: str, delimiter: str) -> list[str]:
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    return [cell.strip() for cell in cells]


def _plain(words: str) -> str:
    return "".join(words.lstrip("#").lower().split())


def _written_points(
    rows: dict[int, list[str]], columns: list[int], headings_line: int
) -> dict[int, list[str]]:
    """Each point's three cells, by line. A student's remarks and totals are passed over."""
    written = {}
    for line, row in rows.items():
        cells = [row[column] if column < len(row) else "" for column in columns]
        if line <= headings_line and not all(map(is_number, cells)):
            continue
        label = next(filter(SUMMARY.fullmatch, row), None)
        if label and all(map(is_number, cells)):
            raise ValueError(
                f"line {line} could be a point or a {label!r}. Take that word out, "
                "or start the line with # to leave it out"
            )
        if not label and any(is_number(cell) or RUN_TOGETHER.fullmatch(cell) for cell in cells):
            written[line] = cells
    return written


def _numbers(written: dict[int, list[str]]) -> list[Point]:
    columns = [list(column) for column in zip(*written.values(), strict=True)]
    values = parse_columns(columns, list(written), None)
    points = [list(map(float, point)) for point in zip(*values, strict=True)]
    for line, point in zip(written, points, strict=True):
        if not _is_point(point):
            raise ValueError(f"line {line} {NOT_A_POINT}")
    return points


def _is_point(point: Point) -> bool:
    try:
        extension, force, error = map(float, point)
    except (TypeError, ValueError):
        return False
    return math.isfinite(extension + force + error) and error > 0
