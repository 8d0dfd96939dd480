"""A lecturer's own exercises, whose keys are not in the package."""

import re
from pathlib import Path

import nbformat
import pytest
import sympy as sp
from nbclient import NotebookClient

from wlc_teach.exercises import Choice, Question

GUIDE = Path(__file__).parents[2] / "docs" / "exercises.md"


def number(answer, *mistakes, **options):
    return Question(answer, "Good.", "Think.", [(each, "Slip.") for each in mistakes], **options)


def test_the_guides_example_works_in_and_beside_a_notebook(tmp_path):
    key, exercise = re.findall(r"```python\n(.*?)```", GUIDE.read_text("utf-8"), re.S)[-2:]
    (tmp_path / "my_keys.py").write_text(key, "utf-8")
    tries = [exercise.replace("...", answer) for answer in ("...", "50", '"100 nm"')]
    unimported = [source.replace("from my_keys import KUHN, check", "") for source in tries]
    sources = [*tries, "%reset -f", key, *unimported]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(s) for s in sources])
    NotebookClient(notebook, coalesce_streams=True).execute(cwd=tmp_path)
    assert [cell.outputs[0].text[0] for cell in notebook.cells if cell.outputs] == list("○✗✓○✗✓")


@pytest.mark.parametrize(
    ("key", "answer", "words"),
    [
        (number(1.2845), 1.3, "✓"),
        (number(1.2845, 1.34), 1.3, "at least 3"),
        (number(1.2845, 1.34), 1.28, "✓"),
        (number(1.2845, figures=3), 1.3, "at least 3"),
        (number(1.2845), 1.31, "cannot tell"),
        (number(100, 100.3), 100.1, "✓"),
        (number(100, 100.3), 100.2, "Slip"),
        (number(200, 203), 200, "✓"),
        (number(60.02, also=[(61, "Also.")]), 60, "✓"),
        (number(4.1e-21), 4.1e-21, "✓"),
        (number(4.1e-21), 7e-21, "Think"),
        (number(4.1e-21), 0, "Think"),
        (number(0), 0.1 + 0.2 - 0.3, "✓"),
        (number(0), 1e-4, "Think"),
        (number((1.5, -0.5)), [1.5, -0.5], "✓"),
        (number((1.5, -0.5)), (-0.5, 1.5), "Think"),
        (number(7.3, given={"Lp": 50}), 7.3 / 2500, "divided by the square of Lp"),
        (number(lambda t: 1 + t, inputs=[(1,), (3,)], terms={"t": lambda t: t}), "1-t", "Only t"),
        (number(3, unit="m/s"), "3 m/s", "✓"),
        (number(lambda L, l: L / l, inputs=[(1, 2), (5, 3)]), "L/l", "✓"),  # noqa: E741
        (number(lambda L, l: L / l, inputs=[(1, 2), (5, 3)]), "l/L", "Think"),  # noqa: E741
        (number(lambda e: e**2, inputs=[(2,), (3,)]), "e^2", "✓"),
        (number(lambda t: t * (1 - t), inputs=[(0,), (1,), (3,)]), "t - t^2", "✓"),
        (number(lambda theta: theta / 2, inputs=[(1,), (3,)]), "θ/2", "✓"),
        (number(lambda theta: theta / 2, inputs=[(1,), (3,)]), sp.Symbol("θ") / 2, "✓"),
    ],
)
def test_the_rules_hold_for_any_key(key, answer, words):
    assert words in key.judge(answer)


def test_arguments_are_matched_by_name_whatever_their_kind():
    key = number(lambda a, f: a / f, inputs=[(1, 2), (5, 3)])
    right = [lambda f, a, /: a / f, lambda *, f, a: a / f, lambda n=9, f=1, a=1: a / f]
    right += [lambda *point: point[0] / point[1], lambda p, q: p / q, lambda F, A: A / F]
    assert [key.judge(each)[0] for each in right] == ["✓"] * len(right)
    assert key.judge(lambda f, a: f / a)[0] == "✗"


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: number(lambda f: f), "a function with inputs"),
        (lambda: number(sp.Symbol("f"), inputs=[(1,), (2,)]), "a function with inputs"),
        (lambda: number(lambda f: f, inputs=[0.3, 0.5]), "a tuple of 1"),
        (lambda: number(lambda f: 1 / f, inputs=[(0,), (1,)]).judge("1/(f+1)"), "key is at fault"),
        (lambda: number(lambda f: f, inputs=[(0.3,)]), "one input"),
        (lambda: Question(1, "Good.", "Think.", {2: "Twice."}), "pairs"),
        (lambda: Choice("d", {"a": "No.", "b": "No."}), "not among"),
        (lambda: Choice("A", {"A": "Yes.", "B": "No."}), "lower-case"),
    ],
)
def test_a_faulty_key_says_what_is_wrong_with_it(make, words):
    with pytest.raises(ValueError, match=words):
        make()
