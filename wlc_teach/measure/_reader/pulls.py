"""Choose among a file's pulls, and tell where one ends: in padding, or by turning round."""

import re
from collections.abc import Sequence
from dataclasses import replace
from math import inf

import numpy as np
from numpy.typing import NDArray

from ..._inputs import Array
from .._options import option
from .table import SHORTEST, Table


def select(
    tables: list[Table], block: int | str | None, rows: str | Sequence[int] | None
) -> list[Table]:
    """The block of that number, or all of them, cut down to a range of lines."""
    if block not in (None, "all"):
        if not str(block).isdecimal() or not 1 <= int(str(block)) <= len(tables):
            raise ValueError(f"there is no block {block!r:.40}. {offer(tables)}")
        tables = [tables[int(str(block)) - 1]]
    if rows is None:
        return tables
    text = "-".join(map(str, rows)) if isinstance(rows, tuple | list) else str(rows)
    if not (ends := re.fullmatch(r"\s*(\d*)\s*[-–:,]\s*(\d*)\s*", text)):
        raise ValueError(
            f"give the first and last of the file's lines, as in {option('rows', '10-200')}; "
            f"got {rows!r:.60}"
        )
    first, last = int(ends[1] or 1), int(ends[2]) if ends[2] else inf
    cut = [
        replace(
            table,
            rows={n: row for n, row in table.rows.items() if first <= n <= last},
            summaries={n: label for n, label in table.summaries.items() if first <= n <= last},
            skipped=[n for n in table.skipped if first <= n <= last],
        )
        for table in tables
    ]
    if not any(table.rows for table in cut):
        spans = few([span(list(table.rows)) for table in tables])
        raise ValueError(f"{option('rows', text)} holds no data; the numbers are on lines {spans}")
    return [table for table in cut if table.rows]


def offer(tables: list[Table]) -> str:
    """List the blocks, each by words that tell it from the others, and say how to pick one."""

    def key(line: str) -> str:
        return re.split(r"[\s:=]", line)[0]

    common = set.intersection(*(set(table.above) for table in tables))
    settings = set.intersection(*(set(map(key, table.above)) for table in tables))
    blocks = []
    for number, table in enumerate(tables, 1):
        own = [line for line in table.above if line not in common]
        names = [line for line in own if key(line) in settings][:3] or own[:1]
        name = ", ".join(repr(line[:40]) for line in names)
        blocks.append(f"{number}: lines {span(list(table.rows))} ({name})".removesuffix(" ()"))
    return (
        f"The blocks of numbers are {few(blocks)}. Choose one, as in "
        f"{option('block', len(tables))}, or pool them with {option('block', 'all')}"
    )


def padding(z: Array, F: Array) -> NDArray[np.bool_]:
    """Rows of zeros, unless one merely starts the curve; and a last row that is often repeated."""
    zeros = (z == 0) & (F == 0)
    zeros[0] &= zeros.sum() > 1
    repeats = np.logical_and.accumulate(((z == z[-1]) & (F[-1] == F))[::-1])[::-1]
    return zeros | (repeats & (2 < repeats.sum() < z.size))


def sweeps(z: Array, lines: Array) -> list[str]:
    """The lines of each passage between the lowest and the highest third of the extensions."""
    third = np.digitize(z, z.min() + np.ptp(z) * np.array([1, 2]) / 3)
    outer = np.flatnonzero(third != 1)
    changes = np.flatnonzero(np.diff(third[outer])) + 1
    if changes.size > z.size / (2 * SHORTEST):  # the rows are in no order
        return []
    turns = [at[np.argmax(z[at] * (third[at] - 1))] for at in np.split(outer, changes)]
    turns = [0, *turns[1:-1], z.size - 1]
    found, taken = [], -1
    for start, end in zip(turns, turns[1:], strict=False):
        if end - start >= SHORTEST:  # otherwise it is a jump back to the start
            found.append(span(lines[max(start, taken + 1) : end + 1]))
            taken = end
    return found


def ends_in_mean(values: Array) -> bool:
    """Whether the last point is the mean or the sum of the rest, whatever its label."""
    rest, last = values[:, :-1], values[:, -1]
    return rest.shape[1] >= 2 * SHORTEST and any(
        np.all(np.abs(last / count - rest.mean(axis=1)) < 0.005 * np.ptp(rest, axis=1))
        for count in (1, rest.shape[1])
    )


def span(lines: Sequence[int] | Array) -> str:
    return f"{lines[0]}-{lines[-1]}" if len(lines) else "none"


def few(items: list[str]) -> str:
    return "; ".join(items[:8]) + f"; and {len(items) - 8} more" * (len(items) > 8)
