"""The course's answer keys, as a student meets them."""

import numpy as np
import pytest
import sympy as sp
from exercises.corpus import KEYS, entries, undiagnosed

from wlc_teach.exercises import Choice, Question, check

ENTRIES = entries()
QUESTIONS = {name: key for name, key in KEYS.items() if isinstance(key, Question)}
f, g = sp.symbols("f g")


def test_the_corpus_is_large_and_has_both_kinds_for_every_exercise():
    for right, least in ((True, 220), (False, 230)):
        names = [entry.name for entry in ENTRIES if entry.right == right]
        assert len(names) >= least and set(names) == set(KEYS)


@pytest.mark.parametrize("entry", ENTRIES, ids=str)
def test_the_verdict_on_each_answer_of_the_corpus(entry):
    verdict = KEYS[entry.name].judge(entry.answer)
    assert verdict.startswith("✓ Correct. " if entry.right else "✗ Not yet. "), verdict
    assert undiagnosed(KEYS[entry.name], verdict) == (entry.words == "nudge"), verdict
    assert entry.words == "nudge" or entry.words in verdict


@pytest.mark.parametrize("name", KEYS)
def test_each_named_mistake_gets_its_own_message(name):
    key = KEYS[name]
    if isinstance(key, Choice):
        mistakes = [item for item in key.replies.items() if item[0] != key.answer]
    else:
        mistakes = key.mistakes
    assert len({message for _, message in mistakes}) == len(mistakes) > 0
    for wrong, message in mistakes:
        assert key.judge(wrong) == f"✗ Not yet. {message}"


# How far out an answer must be refused, stated apart from the keys so as to hold them to it.
REFUSED_AT = {
    "01-backward-fraction": 0.016,
    "09-within-reach": 0.016,
    "03-leftover": 2e-4,
    "03-limit": 0.0032,
    "04-extension": 9e-4,
    "04-first-failure": 0.0022,
    "04-mean-square": 2e-4,
    "05-best-c": 4e-4,
    "06-one-point": 0.012,
    "07-pade": 2e-6,
    "08-long-enough": 0.03,
    "11-amino-acids": 0.008,
    **dict.fromkeys(["07-force-radius", "09-lambda-ends", "09-loop-force"], 0.0105),
    **dict.fromkeys(["02-times-x", "07-truncate"], 2e-6),
}


@pytest.mark.parametrize("name", QUESTIONS)
def test_no_tolerance_has_been_loosened(name):
    key = QUESTIONS[name]

    def scaled(factor):
        if key.inputs:
            return lambda *point: factor * np.array(key.answer(*point))
        return factor * key.answer

    for sign in (1, -1):
        assert key.judge(scaled(1 + sign * REFUSED_AT.get(name, 0.0053))).startswith("✗")
        assert key.judge(scaled(1 + sign * 1e-7)).startswith("✓")


@pytest.mark.parametrize("name", KEYS)
def test_nonsense_gets_a_line_and_never_a_traceback(name, capsys):
    def broken(*arguments):
        raise KeyError("oops")

    circle = []
    circle.append(circle)
    nonsense = [None, "text", np.nan, np.inf, 1j, {}, {7.7}, [], [[1], [1, 2]], np.ones((3, 3)), g]
    nonsense += [broken, print, lambda: 1, sp.Eq(f + g, 1), sp.eye(2), sp.nan, 10**400, object]
    nonsense += [b"1", True, sp.true, f > 1, sp.Function("h")(f), sp.Interval(0, 1), 1e308, circle]
    nonsense += [sp.Lambda((f, g, sp.Dummy()), f), sp.Tuple(f, g), ["1", "2"], np.array([]), sp.sin]
    for answer in nonsense:
        check(name, answer)
        assert "✗ Not yet. " in capsys.readouterr().out, answer
    check(name, ...)
    assert capsys.readouterr().out.startswith("○ Not attempted")


def test_a_mistyped_name_lists_the_real_ones():
    with pytest.raises(ValueError, match="02-component"):
        check("02-compnent", 1)
