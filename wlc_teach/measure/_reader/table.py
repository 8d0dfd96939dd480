"""Find the blocks of numbers among a file's rows, and what heads each."""

import re
from collections import Counter
from dataclasses import dataclass, field

from .cells import Cells, Row
from .header import find_header
from .headings import quantities
from .numerals import is_number, is_text

LOOK_BACK = 200  # rows above the numbers, in search of the header
SHORTEST = 5  # rows; fewer make no block, unless they have a header of their own
SUMMARY = re.compile(
    r"((grand|overall|column|sample)[ _])?(mean|average|avg|ave|median|total|sum|count|variance"
    r"|min(imum)?|max(imum)?|s\.?d|s\.?e\.?m?|stdev|st(an)?d(ard)?\.? ?(dev(iation)?|err(or)?)?)"
    r"s?[.:]?( values?| of .*| ?\(.*\))?|n",
    re.I,
)


@dataclass
class Table:
    """One block of numbers. Lines are counted from 1, as an editor or a spreadsheet shows them."""

    headings: Row  # one for each column; "" where there is none
    numeric: list[int]  # the columns that hold numbers
    above: list[str]  # the lines of words above it, with the header last
    foreign: bool  # it has a header that names no quantity, so `headings` are the last block's
    rows: dict[int, Row] = field(default_factory=dict)  # by line
    summaries: dict[int, str] = field(default_factory=dict)  # their labels, by line
    skipped: list[int] = field(default_factory=list)  # other lines that cannot be data


def find_tables(cells: Cells) -> list[Table]:
    rows = cells.rows
    numeric, width = _shape(cells)
    runs = _runs(cells, numeric)
    tables: list[Table] = []
    end = 0
    for run in runs:
        gap, end = range(end, run.start), run.stop
        top, headings = find_header(cells, gap[-LOOK_BACK:], width, numeric)
        last = tables[-1] if tables else None
        lost, renamed = [], last and any(headings) and headings != last.headings
        if last and len(last.rows) < SHORTEST <= len(run) and renamed:
            lost = [*last.rows, *tables.pop().skipped]  # a date, a setting or a false start
            last = tables[-1] if tables else None
        foreign = bool(last and any(last.headings) and any(headings) and not quantities(headings))
        if last and (foreign or not any(headings)):
            headings = last.headings
        other = not last or foreign or headings != last.headings
        loose = [i for i in gap if i not in cells.comments]
        if last and len(run) < SHORTEST <= len(last.rows) and other:  # results, under the curve
            last.skipped += [i + 1 for i in [*loose, *run]]
            continue
        if not last or other or min(len(last.rows), len(run)) >= SHORTEST:
            words = (cells.line(i).strip(" \t,;") for i in sorted(gap, key=lambda i: i == top))
            tables.append(Table(headings, numeric, list(filter(None, words)), foreign))
            loose = [i for i in loose if any(map(is_number, rows[i]))]
            loose = [i for i in loose if i > top or not any(map(is_text, rows[i]))]
        tables[-1].skipped += lost + [i + 1 for i in loose]
        tables[-1].rows |= {i + 1: rows[i] for i in run}
    rest = range(end, len(rows))
    tables[-1].skipped += [i + 1 for i in rest if any(rows[i]) and i not in cells.comments]
    for table in tables:
        _sift(table, cells)
    return tables


def _shape(cells: Cells) -> tuple[list[int], int]:
    """The columns that hold numbers, and how many columns there are."""
    filled = [row for i, row in enumerate(cells.rows) if any(row) and i not in cells.comments]
    if not filled:
        raise ValueError("the file is empty, or has only comments")
    sample = [row for row in filled[:: len(filled) // 300 + 1] if sum(map(is_number, row)) > 1]
    counts = Counter(j for row in sample for j, cell in enumerate(row) if is_number(cell))
    words = Counter(j for row in sample for j, cell in enumerate(row) if is_text(cell))
    stray = max(len(sample) / 10, len(sample) > 2)  # so few numbers do not make a column
    numeric = sorted(j for j in counts if counts[j] > max(words[j], stray))
    if not any(_is_data(row, numeric) for row in sample):
        raise ValueError(
            "found no table with two columns of numbers, for the extension and the force"
        )
    return numeric, max(Counter(map(len, sample)).most_common(1)[0][0], numeric[-1] + 1)


def _is_data(row: Row, numeric: list[int]) -> bool:
    found = [row[j] for j in numeric if j < len(row)]
    return sum(map(is_number, found)) > 1 and not any(map(is_text, found))


def _runs(cells: Cells, numeric: list[int]) -> list[range]:
    """The stretches of rows between blank lines, comments and lines of words.

    A faulty row among the numbers stays in its run, to be skipped or reported with its line.
    """

    def is_words(row: Row) -> bool:
        lead = "".join(row[numeric[0] : numeric[0] + 1])
        if lead[:1].isdigit() or is_number(lead):  # the first test is for speed
            return False
        count = sum(is_number(row[j]) for j in numeric if j < len(row))
        return count == 0 or (count == 1 and is_text(lead) and not re.search(r"\d", lead))

    rows = cells.rows
    breaks = [i for i, row in enumerate(rows) if i in cells.comments or is_words(row)]
    runs = []
    for start, stop in zip([-1, *breaks], [*breaks, len(rows)], strict=True):
        run = range(start + 1, stop)
        first = next((i for i in run if _is_data(rows[i], numeric)), None)
        if first is not None:
            runs.append(range(first, stop))
    last = next(i for i in reversed(runs[-1]) if _is_data(rows[i], numeric))
    return [*runs[:-1], range(runs[-1].start, last + 1)]


def _sift(table: Table, cells: Cells) -> None:
    """Set aside summary rows, and rows that have lost a cell."""
    labels = {
        line: cell
        for line in [*table.rows, *table.skipped]
        for cell in cells.rows[line - 1]
        if cell[:1].isalpha()
        and SUMMARY.fullmatch(cell)
        and any(map(is_number, cells.rows[line - 1]))
    }
    often = Counter(labels.values())  # a label on most rows says what the data are
    table.summaries = {n: text for n, text in labels.items() if often[text] < len(table.rows) / 3}
    # Between blanks, an empty cell leaves no trace: there is no telling which one it is.
    short = [n for n, row in table.rows.items() if cells.aligned and len(row) <= table.numeric[-1]]
    for line in [*table.summaries, *short]:
        if table.rows.pop(line, None):
            table.skipped.append(line)
