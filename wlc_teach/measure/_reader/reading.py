"""Read a force-extension curve from a file as a lab saved it. Where it is ambiguous, ask."""

import csv
import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..._inputs import Array, one_number
from .._options import option
from ..curve import Curve, wrong_sign
from . import pulls
from .cells import MAX_BYTES, read_cells
from .columns import QUANTITIES, Column, choose, error_column, listing, read, unused_errors
from .headings import KNOWN_UNITS, Unit, bare_unit, marked
from .numerals import MARKS
from .table import Table, find_tables

RECORD = "Simulated tweezers:"  # the title of a file that `explore.Tweezers` wrote


@np.errstate(all="ignore")  # some programs write 1e308 for a missing number
def read_curve(
    path: str | os.PathLike[str] | bytes | bytearray | memoryview,
    *,
    columns: str | Sequence[str | int] | None = None,
    units: str | Sequence[str] | None = None,
    sigma: str | int | None = None,
    block: int | str | None = None,
    rows: str | Sequence[int] | None = None,
    offset: float | None = None,
    negate_force: bool = False,
    negate_extension: bool = False,
    decimal: str | None = None,
    sheet: str | None = None,
    name: str | None = None,
) -> Curve:
    """Read a text table or an xlsx workbook, of at most 50 MB, and convert it to nm and pN.

    Parameters
    ----------
    path : path or bytes
        The file, or the bytes of an upload.
    columns, units : str or pair, optional
        The extension's and then the force's, as in "2,1" or ("um", "pN"). Columns go by name, or
        by number from 1. Without these the header decides. A third unit is that of `sigma`.
    sigma : str or int, optional
        A column of error bars. Those of the course's own tweezers are read unasked.
    block : int or "all", optional
        Which block of numbers, from 1.
    rows : str or pair, optional
        The first and last line to read, numbered as in an editor or a spreadsheet: "10-200".
    offset : float, optional
        Subtracted from the extension, in the file's unit, before any change of sign.
    negate_force, negate_extension : bool
        Change the sign of that column.
    decimal : {"point", "comma"}, optional
        The decimal mark, if 1,234 could be read either way.
    sheet, name : str, optional
        The sheet of a workbook, and a label for the curve.

    Returns
    -------
    Curve
        Extensions in nm and forces in pN. Read its `warnings`.

    Examples
    --------
    >>> curve = read_curve(b"Force (pN),Extension (um)\\n0.1,0.53\\n1,0.86\\n10,0.95\\n")
    >>> curve.extension
    array([530., 860., 950.])
    """
    if decimal not in (None, *MARKS):
        raise ValueError(f'decimal must be "point" or "comma"; got {decimal!r:.60}')
    reader = _Reader(
        None if columns is None else _items(columns, "columns", "1,2", most=2),
        [] if units is None else _units(_items(units, "units", "um,pN", most=3)),
        None if sigma is None else str(sigma).strip(),
        None if offset is None else one_number(offset, "the offset"),
        {"extension": negate_extension, "force": negate_force},
        decimal,
    )
    if isinstance(path, bytes | bytearray | memoryview):
        label, data = name or "uploaded file", bytes(path[: MAX_BYTES + 1])
    else:
        with Path(path).expanduser().open("rb") as file:
            label, data = name or Path(path).name, file.read(MAX_BYTES + 1)

    try:
        found = find_tables(read_cells(data, sheet, label))
        tables = pulls.select(found, block, rows)
        question = ValueError(f"the file holds more than one table or pull. {pulls.offer(found)}")
        if block is None and any(t.foreign or t.headings != tables[0].headings for t in tables[1:]):
            raise question
        parts = [reader.read(table) for table in tables]
        if len({part.sigma_in for part in parts}) > 1:
            raise ValueError("the blocks' error bars are of different variables; fit one at a time")
        z, F, *bars = np.hstack([part.values for part in parts])
        lines = np.hstack([part.lines for part in parts])
        warnings = list(dict.fromkeys(text for part in parts for text in part.warnings))
        if block != "all" and len(sweeps := pulls.sweeps(z, lines)) > 1:
            if any(table.above for table in tables[1:]):
                raise question
            warnings.append(
                f"The extension is swept {len(sweeps)} times, on lines {pulls.few(sweeps)}. These "
                f"pulls are pooled; to keep one, use {option('rows', sweeps[0])}."
            )
        reader.check_signs(z, F)
    except ValueError as error:
        raise ValueError(f"{label}: {error}") from None
    return Curve(
        z,
        F,
        label,
        skipped=sum(len(table.rows) + len(table.skipped) for table in tables) - z.size,
        warnings=warnings,
        sigma=bars[0] if bars else None,
        sigma_in=parts[0].sigma_in,
        source=f"{'; '.join(dict.fromkeys(p.source for p in parts))}; lines {pulls.span(lines)}",
    )


@dataclass(frozen=True)
class _Part:
    """What one block gave."""

    values: Array  # rows of extension, force and any error bars, in nm and pN
    lines: Array
    sigma_in: str | None
    source: str
    warnings: list[str]


@dataclass(frozen=True)
class _Reader:
    """The options that say how to read a block."""

    columns: list[str] | None
    units: list[Unit]
    sigma: str | None
    offset: float | None
    negate: dict[str, bool]
    decimal: str | None

    def read(self, table: Table) -> _Part:
        columns, warnings = choose(table, self.columns, self.units[:2], self.decimal)
        sigma, unused = self.sigma, unused_errors(table, columns)
        if sigma is None and unused and any(RECORD in line for line in table.above):
            sigma = str(unused[0] + 1)
        if sigma is not None:
            columns.append(error_column(table, sigma, columns, next(iter(self.units[2:]), None)))
        values = np.array(read(table, [column.place for column in columns], self.decimal))
        lines = np.array(list(table.rows))
        complete = np.isfinite(values).all(axis=0)
        if not complete.any():
            raise ValueError(
                f"no row has both an extension and a force{', and an error' * bool(sigma)}"
            )
        values, lines = values[:, complete], lines[complete]
        unwanted = pulls.padding(*values[:2])
        if unwanted.all():
            raise ValueError("every row is zero")
        if unwanted.any():
            warnings.append(
                f"Left out {unwanted.sum()} row(s) of zeros or repeats as padding, from line "
                f"{lines[unwanted][0]}."
            )
        labels = dict(table.summaries)
        if pulls.ends_in_mean(values[:2]):
            unwanted[-1], labels[lines[-1]] = True, "their mean or sum"
        if labels:
            where = pulls.few([f"line {line} ({label})" for line, label in labels.items()])
            warnings.append(f"Left out as a summary of the other rows: {where}.")

        values[0] -= self.offset or 0
        signs = [-1 if self.negate[quantity] else 1 for quantity in QUANTITIES] + [1]
        values *= [[sign * each.unit.size] for sign, each in zip(signs, columns, strict=False)]
        kept = ~unwanted & np.isfinite(values).all(axis=0)
        source = ", ".join(
            f"{role} from column {listing(table, [column.place])} in {column.unit.symbol}"
            for role, column in zip([*QUANTITIES, "errors"], columns, strict=False)
        )
        sigma_in = columns[2].unit.quantity if sigma is not None else None
        warnings += self._doubts(table, columns)
        return _Part(values[:, kept], lines[kept], sigma_in, source, warnings)

    def _doubts(self, table: Table, columns: list[Column]) -> list[str]:
        """What the headings suggest, and the numbers cannot show."""
        doubts, j = [], columns[0].place
        if marked(table.headings[j], "drive"):
            doubts.append(
                f"Column {listing(table, [j])} seems to be the instrument's travel. That includes "
                "the bending of the cantilever or the give of the trap, and makes Lp far too small."
            )
        elif self.offset is None and marked(table.headings[j], "distance"):
            doubts.append(
                f"Column {listing(table, [j])} may include beads or handles. If so, subtract their "
                f"length with {option('offset')}, or Lp and L0 are far off. The data alone can "
                f"hardly tell: the fit looks good either way. If not, say {option('offset', 0)}."
            )
        if len(columns) == len(QUANTITIES) and (errors := unused_errors(table, columns)):
            choices = " or ".join(option("sigma", j + 1) for j in errors)
            doubts.append(
                f"Error bars seem to be in column {listing(table, errors)}, and were not used. For "
                f"a weighted fit in their variable, read them with {choices}."
            )
        return doubts

    def check_signs(self, z: Array, F: Array) -> None:
        if quantity := wrong_sign(z, F):
            cause = "the force falls below zero as the extension grows."
            if quantity == "extension":
                cause = f"the extensions are mostly negative. Check {option('offset')}, which is "
                cause += "in the file's unit."
            cure = "Leave out" if self.negate[quantity] else "If it is recorded as negative, use"
            raise ValueError(f"{cause} {cure} {option(f'negate_{quantity}', True)}")


def _items(value: str | Sequence[str | int], name: str, example: str, most: int) -> list[str]:
    items = next(csv.reader([value.replace("\n", " ")]), []) if isinstance(value, str) else value
    if not isinstance(items, Sequence) or not 2 <= len(items) <= most:
        raise ValueError(
            f"give two {name}, the extension's and the force's, as in {option(name, example)}; "
            f"got {value!r:.60}"
        )
    return [str(item).strip() for item in items]


def _units(names: list[str]) -> list[Unit]:
    units = list(filter(None, map(bare_unit, names)))
    if len(units) < len(names) or units[0].quantity == units[1].quantity:
        raise ValueError(
            f"{option('units')} takes a length ({KNOWN_UNITS['extension']}) and a force "
            f"({KNOWN_UNITS['force']}); got {','.join(names)!r:.60}"
        )
    return units
