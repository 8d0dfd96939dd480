"""The exercise checks, as a student meets them."""

from fractions import Fraction
from importlib import import_module

import numpy as np
import pytest
import sympy as sp
from lesson import PATHS

from wlc_teach.exercises import check
from wlc_teach.exercises.judge import Choice

EXERCISES = {
    name: exercise
    for number in PATHS
    for name, exercise in import_module(f"wlc_teach.exercises.lesson{number}").EXERCISES.items()
}
f, g = sp.symbols("f g")


@pytest.fixture
def reply(capsys):
    def reply(name, answer):
        check(name, answer)
        return " ".join(capsys.readouterr().out.split())

    return reply


@pytest.mark.parametrize("name", EXERCISES)
def test_each_named_mistake_gets_its_own_message(name):
    exercise = EXERCISES[name]
    if isinstance(exercise, Choice):
        mistakes = [item for item in exercise.replies.items() if item[0] != exercise.answer]
    else:
        mistakes = exercise.mistakes
    assert len({message for _, message in mistakes}) == len(mistakes) >= 2
    for wrong, message in mistakes:
        assert exercise.judge(wrong) == f"✗ Not yet. {message}"


@pytest.mark.parametrize("name", EXERCISES)
def test_nonsense_gets_a_line_and_never_a_traceback(name, reply):
    def broken(*arguments):
        raise KeyError("oops")

    nonsense = [None, "text", np.nan, np.inf, 1j, {}, {1}, [], [[1], [1, 2]], np.ones((3, 3)), g]
    nonsense += [broken, print, lambda: 1, sp.Eq(f, 1), sp.eye(2), sp.nan, 10**400, object, b"1"]
    for answer in nonsense:
        assert "✗ Not yet. " in reply(name, answer), answer
    assert reply(name, ...).startswith("○ Not attempted")


@pytest.mark.parametrize(
    ("name", "answer"),
    [
        ("02-component", 0.6),
        ("02-component", Fraction(3, 5)),
        ("02-component", sp.sqrt(sp.Rational(9, 25))),
        ("02-component", np.array([0.6])),
        ("02-excited", (f**2 + 5) / 5),
        ("02-excited", (1 + sp.Symbol("f", positive=True) / 5**0.5) ** 2 - 2 * f / sp.sqrt(5)),
        ("02-excited", sp.Poly(1 + 0.2 * f**2, f)),
        ("02-excited", 1 + f**2 / 5 + sp.O(f**4)),
        ("02-excited", lambda force: 1 + force**2 / 5),
        ("01-twice-as-long", " (B) "),
    ],
)
def test_any_equal_form_is_accepted(name, answer, reply):
    assert reply(name, answer).startswith("✓ Correct.")


@pytest.mark.parametrize(
    ("name", "answer", "words"),
    [
        ("02-component", -0.6, "sign is wrong"),
        ("02-component", [0.6, 0.4], "expected one number but got 2 numbers"),
        ("02-component", "3/5", "without quotes"),
        ("02-component", np.nan, "NaN"),
        ("07-radius", sp.oo, "Smooth for real f is not enough"),
        ("07-radius", 0.5j * np.pi, "give its distance"),
        ("02-excited", 1 + g**2 / 5, "yours has g"),
        ("02-times-x", lambda c: None, "return line"),
        ("02-times-x", lambda c: c[99], "IndexError"),
        ("02-times-x", lambda c: c, "expected 3 numbers but got 2"),
    ],
)
def test_unusable_answers_are_explained(name, answer, words, reply):
    assert words in reply(name, answer)


def test_a_mistyped_name_lists_the_real_ones():
    with pytest.raises(ValueError, match="02-component"):
        check("02-compnent", 1)
