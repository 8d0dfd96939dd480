"""What written.csv and overrides.csv share: a lecturer edits them in any spreadsheet."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ..marking.marks import show
from ..tables import Table, csv_bytes, heading, no_formula, read_tables, spare_name, write_whole

Cells = Mapping[str, str | float | None]  # by column


class Decision(NamedTuple):
    """What a person has said about one part. Make it with `decision`, so that equals compare."""

    mark: float | None = None
    comment: str = ""

    def includes(self, other: "Decision") -> bool:
        """Whether it has the other's mark and comment, perhaps with another marker's comment."""
        return self.mark == other.mark and other.comment in self.comment

    def __str__(self) -> str:
        mark = "no mark" if self.mark is None else show(self.mark)
        return f"{mark} ({self.comment})" if self.comment else mark


NO_ANSWER = Decision(0, "No answer.")  # what a blank starts with


class Kept(NamedTuple):
    """A decision as a sheet or a save holds it."""

    source: str
    title: str
    key: str
    value: Decision


def decision(mark: float | None, comment: str) -> Decision:
    comment = " ".join(_plain(comment).split())
    if mark and comment == NO_ANSWER.comment:  # the mark was raised, and the comment overlooked
        comment = ""
    return Decision(None if mark is None else float(show(mark)), comment)


def merged(decisions: Iterable[Decision]) -> list[Decision]:
    """One for each mark that was given, with all its comments. Two or more are a dispute."""
    comments: dict[float | None, list[str]] = defaultdict(list)
    for one in dict.fromkeys(decisions):
        comments[one.mark].append(one.comment)
    return [Decision(mark, " ".join(texts).strip()) for mark, texts in comments.items()]


def _plain(cell: str) -> str:
    """Without control characters, or the apostrophes that `no_formula` puts in."""
    text = re.sub(r"[\x00-\x1f]", " ", cell)
    return re.sub(r"""(^|[;,])'(?=[\s"]*[=+@-])""", r"\1", text).strip()


@dataclass(eq=False)
class Row:
    cells: list[str]  # the table's own list
    columns: list[str]
    where: str  # for messages

    def __getitem__(self, column: str) -> str:
        return _plain(dict(zip(self.columns, self.cells, strict=False)).get(column, ""))


class Sheet:
    """Rows and columns may be in any order. Whatever is not asked to change is kept."""

    def __init__(self, path: Path, required: list[str]) -> None:
        self.path, self.changed = path, not path.exists()
        for self.table in read_tables(path) if path.exists() else [Table([list(required)])]:
            names = [list(map(heading, cells)) for cells in self.table.rows]
            if tops := [i for i, row in enumerate(names) if set(required) <= set(row)]:
                break
        else:
            raise ValueError(f"{path} must be saved as CSV with the columns {', '.join(required)}")
        self.columns, self._top = names[tops[0]], self.table.rows[tops[0]]
        self.rows = [
            Row(cells, self.columns, f"{path}, row {i + 1}")
            for i, cells in enumerate(self.table.rows)
            if i > tops[0] and i not in tops and "".join(cells).strip()
        ]
        self._by_key: dict[str, list[Row]] = defaultdict(list)
        for row in self.rows:
            self._by_key[row["key"]].append(row)
        self.quote_hint = (
            f"In a text editor, a cell that holds {self.table.delimiter!r} "
            "needs double quotes round it."
        )

    def with_key(self, key: str) -> list[Row]:
        return list(self._by_key.get(key, []))

    def rewrite(self, rows: list[Row], new: Sequence[Cells], names: Cells) -> None:
        """Put `new` in place of `rows`. A row that has to be added gets `names` as well."""
        for row, values in zip(rows, new, strict=False):
            self.update(row, values)
        for values in new[len(rows) :]:
            self.add({**names, **values})
        for row in rows[len(new) :]:
            self.remove(row)

    def add(self, values: Cells) -> Row:
        self.table.rows.append([])
        row = Row(self.table.rows[-1], self.columns, f"{self.path}, row {len(self.table.rows)}")
        self.rows.append(row)
        self._by_key[""].append(row)
        self.update(row, values)
        return row

    def update(self, row: Row, values: Cells) -> None:
        self._by_key[row["key"]].remove(row)
        for column, value in values.items():
            if column not in self.columns:
                self.columns.append(column)
                self._top.append(column)
            row.cells += [""] * (len(self.columns) - len(row.cells))
            row.cells[self.columns.index(column)] = self._cell(value)
        self._by_key[row["key"]].append(row)
        self.changed = True

    def _cell(self, value: str | float | None) -> str:
        if value is None or isinstance(value, str):
            return no_formula(value or "")
        # A spreadsheet that writes semicolons would take 3.5 for the third of May.
        return show(value).replace(".", "," if self.table.delimiter == ";" else ".")

    def remove(self, row: Row) -> None:
        self.rows.remove(row)
        self._by_key[row["key"]].remove(row)
        self.table.rows = [cells for cells in self.table.rows if cells is not row.cells]
        self.changed = True

    def write(self) -> list[str]:
        """Save any changes. Return what the lecturer should know of this file."""
        notices = [self.table.notice] if self.table.notice else []
        if self.changed:
            if notices:  # were the code page wrong, the comments would be lost
                copy = spare_name(self.path, "original")
                copy.write_bytes(self.path.read_bytes())
                notices.append(f"Your version is kept as {copy.name}.")
            write_whole(self.path, csv_bytes(self.table.rows, self.table.delimiter))
        for other in sorted(self.path.parent.glob(f"{self.path.stem}*")):
            is_sheet = other.suffix in (".csv", ".xlsx", ".xls", ".ods", ".numbers", ".txt")
            if is_sheet and other != self.path and "-original-" not in other.name:
                notices.append(f"{other.name} is NOT read. Only {self.path.name} counts.")
        return notices
