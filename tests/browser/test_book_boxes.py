"""Which exercises the book sends to the notebook, though it can check their answers."""

import runpy

import pytest
from environments import ROOT
from nbformat.v4 import new_code_cell, new_markdown_cell

BOOK = ROOT / "docs/book"


@pytest.mark.parametrize(
    ("kind", "question", "folds", "said"),
    [
        ("pencil and paper", "Give `a`.", "```python\nwlc.force(1)\n```", None),
        ("pencil and paper", "Compare with `wlc.force`.", "", "needs the notebook"),
        ("code", "", "<summary>Hint</summary>Try `on_grid(1)`.</details>", "needs the notebook"),
        ("code", "", "```python\nanswer = on_grid(1)\n```", "needs the notebook"),
        ("code", "", "```python\nanswer = np.sqrt(2)\n```", None),
        ("code", "", "*Your lecturer has the worked solution.*", "may need the notebook"),
    ],
)
def test_an_exercise_says_if_it_needs_the_notebook(kind, question, folds, said, monkeypatch):
    monkeypatch.syspath_prepend(BOOK)
    cells = [
        new_code_cell("def on_grid(f): ..."),
        new_markdown_cell("Above, we called `wlc.stretch`."),
        new_markdown_cell(f"### Exercise 1 (core, {kind})\n\n{question}"),
        new_code_cell('check("02-spring", ...)', metadata={"tags": ["exercise"]}),
        new_markdown_cell(folds),
    ]
    runpy.run_path(str(BOOK / "boxes.py"))["show"](cells, 3, "lesson.ipynb")
    html = cells[3].outputs[0].data["text/html"]
    assert "<form" in html
    assert said in html if said else "wlc-open" not in html
