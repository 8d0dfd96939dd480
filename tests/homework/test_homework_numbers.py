"""What the notebooks import. The pinned numbers must never change: work is marked by them."""

import hashlib
from contextlib import nullcontext
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from simulated_class import find, released

from wlc_teach.homework import RANGES, check, my_numbers, mystery_molecule

PINNED = {
    "hw1": {"contour_nm": 301.0, "rms_nm": 209.5, "site_nm": 144.0, "bent_rms_nm": 156.2},
    "hw2": {"q": 1.34, "persistence_nm": 14.0},
    "hw3": {"q": 138.9},
    "hw4": {"force_pN": 6.58, "persistence_nm": 45.1},
    "hw5": {"low": 0.15, "high": 0.8},
    "hw6": {"temperature_K": 294.0},
}


@pytest.mark.parametrize("name", RANGES)
def test_a_students_numbers_never_change(name):
    assert vars(my_numbers("ab1234", name)) == {"student_id": "ab1234", **PINNED[name]}


@pytest.mark.parametrize(
    ("name", "pinned"), [("hw10", [15.6, 0.53]), ("hw11", [52.0, 53.3, 6.1, 0.113, 259.0])]
)
def test_nor_do_those_of_a_set_that_passes_its_own_ranges(name, pinned):
    names = {"STUDENT_ID": "ab1234", "my_numbers": my_numbers}
    exec(find(released(name), f"{name}-numbers")["source"], names)
    assert list(vars(names["mine"]).values()) == ["ab1234", *pinned]


def test_a_whole_class_keeps_its_numbers():
    numbers = [list(vars(my_numbers(n, name)).values()) for n in range(500) for name in PINNED]
    assert hashlib.sha256(repr(numbers).encode()).hexdigest()[:16] == "94bbff64a0ec2bb8"


def test_a_students_molecule_never_changes():
    extension, force = mystery_molecule("ab1234")
    assert (extension.size, extension[0], extension[-1]) == (933, 5.0, 191.4)
    assert force[::200].tolist() == [12.5, 27.0, 87.6, 42.5, 16.1]
    assert force.sum() == pytest.approx(53314.6, abs=0.01)


@pytest.mark.parametrize("name", RANGES)
def test_students_get_different_numbers_within_the_ranges(name):
    drawn = [vars(my_numbers(f"s{n}", name)) for n in range(300)]
    for key, (low, high, _) in RANGES[name].items():
        values = {numbers[key] for numbers in drawn}
        assert low <= min(values) and max(values) <= high and len(values) > 10


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        (" AB 1234\u00a0", "ab1234"),
        ("ＡＢ１２３４", "ab1234"),
        (12345, "12345"),
        ("0012345", "12345"),
    ],
)
def test_the_spelling_of_an_id_does_not_matter(typed, plain):
    assert my_numbers(typed, "hw2").q == my_numbers(plain, "hw2").q
    assert np.array_equal(mystery_molecule(typed), mystery_molecule(plain))


@pytest.mark.parametrize("student_id", ["", "  ", None, ..., True, 12.5, ["ab1234"]])
def test_a_missing_id_is_asked_for(student_id):
    with pytest.raises(ValueError, match="student ID is missing.*between the quotes"):
        my_numbers(student_id, "hw1")


@pytest.mark.parametrize("student_id", ["<your id>", "Zoë", "=1+1", "-5", "a" * 65])
def test_a_malformed_id_is_refused(student_id):
    with pytest.raises(ValueError, match="is not a student ID.*a-z, 0-9"):
        mystery_molecule(student_id)


def test_an_unknown_set_is_refused():
    with pytest.raises(ValueError, match="the sets are hw1, hw2"):
        my_numbers("ab1234", "hw9")


def test_a_new_set_brings_its_own_ranges():
    assert my_numbers("ab1234", "hw3", q=(60, 160, 1)).q == PINNED["hw3"]["q"]
    drawn = {my_numbers(n, "exam", x=(-0.2, 0.1, 1), y=(5, 5, 0)).x for n in range(99)}
    assert drawn == {-0.2, -0.1, 0, 0.1}


@pytest.mark.parametrize(
    "limits", [5, (1, 2), (2, 1, 0), (0.15, 0.35, 1), (1, 2, 0.5), ("1", "2", 0), (0, np.inf, 1)]
)
def test_a_bad_range_is_refused(limits):
    with pytest.raises(ValueError, match=r"x should be \(lowest, highest, decimal places\)"):
        my_numbers("ab1234", "hw7", x=limits)


@pytest.mark.parametrize(
    ("options", "inside", "outside"),
    [
        ({}, 7.000006, 7.000008),
        ({"rtol": 0.01}, 6.931, 6.929),
        ({"rtol": 0, "atol": 0.5}, 7.49, 7.51),
    ],
)
def test_check_holds_to_its_tolerance(options, inside, outside):
    check("x", [inside, 0], [7, 0], **options)
    with pytest.raises(AssertionError, match="not right"):
        check("x", [outside, 0], [7, 0], **options)
    with pytest.raises(AssertionError, match="not right"):
        check("x", 2e-12, 0)


@pytest.mark.parametrize(
    ("typed", "problem"),
    [
        (47.3, ""),
        (47.26, ""),
        (47, "too few"),
        (50, "not right"),
        (47.2, "not right"),
        (47.31, "not"),
    ],
)
def test_a_typed_number_must_be_a_correct_rounding(typed, problem):
    with pytest.raises(AssertionError, match=problem) if problem else nullcontext():
        check("x", typed, 47.2593, figures=3)
    with pytest.raises(AssertionError):
        check("x", typed, 47.2593)


@pytest.mark.parametrize(("typed", "exact"), [(0.563, 0.5625), (0.562, 0.5625), (-37.5, -37.449)])
def test_check_rounds_as_the_lessons_do(typed, exact):
    assert check("x", typed, exact, figures=3) is None
    with pytest.raises(AssertionError, match="not right"):
        check("x", 1.004 * typed, exact, figures=3)


def test_check_takes_a_column_for_a_row_but_no_other_shape():
    assert check("x", sp.Matrix([1, 2]), [1, 2]) is None
    with pytest.raises(AssertionError, match="not right"):
        check("x", [[2], [1]], [1, 2])
    with pytest.raises(AssertionError, match="shape"):
        check("x", [1, 2, 3, 4], [[1, 2], [3, 4]])


@pytest.mark.parametrize("answer", [0.25, Fraction(1, 4), sp.sqrt(2) ** -4, np.float32(0.25)])
def test_check_takes_any_form_of_a_number(answer):
    assert check("x", answer, 0.25) is None
    with pytest.raises(AssertionError, match="x is not right"):
        check("x", answer, 0.26)


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (None, "no value yet"),
        ([1, ...], "no value yet"),
        ("0.7", "should be a real number"),
        (sp.Symbol("q"), "should be a real number"),
        ([1, [2, 3]], "regular array"),
        (0.7, r"should have shape \(2,\), but is a single number"),
        ([1, np.nan], "NaN"),
        ([-0.731, -2], "is not right. A sign."),
        ([5, 5], "is not right. A hint."),
    ],
)
def test_check_says_what_is_wrong_but_not_what_is_right(answer, message):
    with pytest.raises(AssertionError, match=message) as caught:
        check("x", answer, [0.731, 2], "A hint.", mistakes={"A sign.": [-0.731, -2]})
    assert "731" not in str(caught.value)
    assert caught.value._render_traceback_() == [str(caught.value)]
