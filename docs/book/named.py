"""The numbers that the text round a slider names. The book must be able to show each of them."""

import re
from itertools import takewhile

from nbformat import NotebookNode

DECIMAL = r"\d+(?:\.\d+)?"
NUMBER = re.compile(
    rf"(?P<minus>[-−] ?)?(?:"
    rf"(?:(?P<factor>{DECIMAL}) *(?:\\times|×) *)?10\^\{{?(?P<power>-?\d+)"
    rf"|\\[td]?frac(?:(?P<top>\d)|\{{(?P<long_top>\d+)\}})\{{?(?P<bottom>[1-9]\d*)"
    rf"|(?P<plain>{DECIMAL})(?:/(?P<divisor>[1-9]\d*))?)"
)
THOUSANDS = re.compile(r"(?<=\d)(?:\{,\}|[,~ \u00a0\u202f])(?=\d{3}\b)")
FRACTIONS = str.maketrans({"½": "1/2", "¼": "1/4", "¾": "3/4"})
REFERENCE = re.compile(r"(?i)(?:lesson|exercise|homework)s? [\d.]+|\]\([^)]*\)")


def near(cells: list[NotebookNode], index: int) -> list[float]:
    """The numbers in the prose before and after a cell, as far as another figure or section."""

    def same_topic(cell: NotebookNode) -> bool:
        return not re.match(r"## |# (Slider|Figure|Tweezers):", cell.source)

    before = list(takewhile(same_topic, reversed(cells[:index])))
    before += cells[: index - len(before)][-1:]  # a section's first cell has prose too
    around = [*before, *takewhile(same_topic, cells[index + 1 :])]
    return numbers("\n".join(cell.source for cell in around if cell.cell_type == "markdown"))


def numbers(text: str) -> list[float]:
    found = set()
    for match in NUMBER.finditer(THOUSANDS.sub("", REFERENCE.sub("", text)).translate(FRACTIONS)):
        if match["power"]:
            value = float(f"{match['factor'] or 1}e{match['power']}")
        elif match["bottom"]:
            value = float(match["top"] or match["long_top"]) / float(match["bottom"])
        else:
            value = float(match["plain"]) / float(match["divisor"] or 1)
        found |= {value, -value} if match["minus"] else {value}  # it may be a dash, or a difference
    return sorted(found)
