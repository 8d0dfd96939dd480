"""The book keeps only some steps of a long slider, and among them all that its text names."""

import runpy

import numpy as np
import pytest
from environments import ROOT
from nbformat.v4 import new_code_cell, new_markdown_cell

from wlc_teach.explore import Slider
from wlc_teach.explore._frames import MAX_FRAMES, thinned

named = runpy.run_path(str(ROOT / "docs/book/named.py"))


@pytest.mark.parametrize(
    ("text", "values"),
    [
        (r"Stop at $\tau = 1$, and then at 2.5.", [1, 2.5]),
        (r"$p = \tfrac12$, $\frac{3}{4}$, 1/4 or ½", [0.25, 0.5, 0.75]),
        (r"$f = 10^4$, $3 \times 10^{-2}$, 20,000 or $5{,}000$", [0.03, 5000, 1e4, 2e4]),
        (r"$\epsilon = -7.1$", [-7.1, 7.1]),
        ("As in [lesson 03](03_layer.ipynb) and Exercise 2.4", []),
    ],
)
def test_numbers_are_read_as_lessons_write_them(text, values):
    assert named["numbers"](text) == values


def test_the_text_round_a_slider_ends_at_the_next_figure():
    cells = [
        new_markdown_cell("Far above is 1."),
        new_code_cell("# Figure: another\nplot(2)"),
        new_markdown_cell("Try 3."),
        new_code_cell("# Slider: this one\nexplore(4)"),
        new_markdown_cell("At 5 it turns."),
        new_markdown_cell("## The next section has 6"),
    ]
    assert named["near"](cells, 3) == [3, 5]


def test_the_start_the_still_and_each_named_value_are_kept():
    values, wanted = np.arange(201) / 100, [0.37, 0.38, 0.39, 1.01]
    sliders = [Slider("", values, start=0.11, still=1.93), Slider("", values)]
    first, second = thinned(sliders, [*wanted, 50])
    assert {0, 0.11, *wanted, 1.93, 2} <= set(values[first])
    assert len(first) * len(second) < 2 * MAX_FRAMES and np.diff(first).max() <= 32
