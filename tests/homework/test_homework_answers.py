"""The tests of every autograded part, on the model-labelled answers in `answers/`.

There, `## 1a right: why` or `## 1a wrong: why` heads either a whole answer, or `old => new`, which
changes the model answer. Everything runs in this process, on top of the earlier model answers.
"""

import ast
import random
import re
from collections import Counter
from functools import cache
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest
from simulated_class import SETS, execute, find, released, solved, source

from wlc_teach.instructor.marking.source import FORM_CHECKS

STUDENTS = ["ab1234", *(pytest.param(one, marks=pytest.mark.slow) for one in ("20260001", "c.d@x"))]
PARTS = [c["id"][:-5] for name in SETS for c in source(name)["cells"] if c["id"].endswith("-test")]
ANSWERS = [
    (f"{name}-{part}", label, why, body.strip("\n"))
    for name in SETS
    for part, label, why, body in re.findall(
        r"(?ms)^## (\w+) (\w+): (.*?)\n(.*?)(?=^## |\Z)",
        (Path(__file__).parent / "answers" / f"{name}.txt").read_text(encoding="utf-8"),
    )
]


def set_of(part):
    return part.partition("-")[0]


def labelled(wanted):
    cases = [(part, why, body) for part, label, why, body in ANSWERS if label == wanted]
    cases = [pytest.param(part, body, id=f"{part} {why}") for part, why, body in cases]
    return pytest.mark.parametrize(("part", "body"), cases)


@cache
def model(name, student_id):
    names = {}
    with plt.rc_context():
        assert execute(solved(name, student_id), names=names) == {}
    return names


def asked(part):
    stub = ast.parse(find(released(set_of(part)), f"{part}-answer")["source"])
    return [getattr(node, "name", None) or node.targets[0].id for node in stub.body]


def answered(part, body, student_id):
    if " => " in body:
        old, new = body.split(" => ")
        body = find(solved(set_of(part), student_id), f"{part}-answer")["source"]
        assert old in body
        body = body.replace(old, new)
    names = {k: v for k, v in model(set_of(part), student_id).items() if k not in asked(part)}
    exec(body, names)
    return names


def marked_test(part):
    return FORM_CHECKS.sub("", find(source(set_of(part)), f"{part}-test")["source"])


def passes(code, names):
    try:
        with np.errstate(all="ignore"):
            exec(code, dict(names))
    except AssertionError:
        return False
    return True


def test_every_part_has_three_wrong_answers_and_two_right_ones():
    counts = Counter((part, label) for part, label, _, _ in ANSWERS)
    assert all(counts[part, "wrong"] >= 3 and counts[part, "right"] >= 2 for part in PARTS)


@pytest.mark.parametrize("student_id", STUDENTS)
@labelled("right")
def test_a_right_answer_passes(part, body, student_id):
    exec(find(source(set_of(part)), f"{part}-test")["source"], answered(part, body, student_id))


@pytest.mark.parametrize("student_id", STUDENTS)
@labelled("wrong")
def test_a_wrong_answer_fails(part, body, student_id):
    assert not passes(marked_test(part), answered(part, body, student_id))


@pytest.mark.slow
@pytest.mark.parametrize("part", PARTS)
def test_no_visible_check_that_carries_marks_is_tighter_than_the_hidden_test(part):
    """Each answer is spoilt by ever more, up or down, for as long as the hidden test allows."""
    visible, _, hidden = marked_test(part).partition("### BEGIN HIDDEN TESTS")
    names = model(set_of(part), "ab1234")

    def spoil(value, size):
        def function(*args):
            seed = str([arg for arg in args if isinstance(arg, int | float)][:1])
            return spoil(value(*args), size * random.Random(seed).choice([-1, 1]))

        if callable(value):
            return function
        if isinstance(value, tuple) and np.ndim(value[0]):
            return tuple(spoil(item, size) for item in value)
        return np.multiply(value, 1 + size)

    for name in asked(part):
        for sign in (1, -1):
            for size in np.geomspace(3e-8, 0.3, 15):
                spoilt = names | {name: spoil(names[name], sign * size)}
                if not passes(hidden, spoilt):
                    break
                assert passes(visible, spoilt), (name, sign * size)
