"""Checks for the exercises in the lessons. `lesson01.py` and its neighbours hold the answers."""

import textwrap
from importlib import import_module
from importlib.util import find_spec

from .judge import Choice, Question

__all__ = ["check"]


def check(name: str, answer: object) -> None:
    """Print whether `answer` solves the exercise `name`, and if not, what may have gone wrong."""
    print(textwrap.fill(find(name).judge(answer), 88, subsequent_indent="  "))


def find(name: str) -> Choice | Question:
    """The exercise with a name like "02-first-order", whose first two characters are its lesson."""
    lesson = str(name)[:2]
    module = f"{__name__}.lesson{lesson}"
    known = import_module(module).EXERCISES if lesson.isdigit() and find_spec(module) else {}
    if str(name) not in known:
        listing = f" This lesson has {', '.join(known)}." if known else ""
        raise ValueError(f"There is no exercise named {name!r}.{listing}")
    return known[name]
