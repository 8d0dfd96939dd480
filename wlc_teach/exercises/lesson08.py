"""Answers and diagnoses for lesson 08."""

from scipy.optimize import brentq

from .. import exact, finite
from .judge import Choice, Question

LONG = exact.stretch(1)


def _length_at(s: float) -> float:
    return brentq(lambda length: finite.stretch(1, length) - s, 1, 1000)


EXERCISES = {
    "08-rod": Question(
        lambda f, tau_0: f * tau_0 / 3,
        "In laboratory units, Lp drops out.",
        "Put y = f tau_0 in the series, and subtract 1/y.",
        [
            (lambda f, tau_0: 2 * f / 3, "That is the long chain. A rod's depends on its length."),
            (
                lambda f, tau_0: 2 * f * tau_0 / 3,
                "There is a stray factor of 2: this link is L0 long, not a Kuhn length.",
            ),
            (lambda f, tau_0: f / 3, "The argument of coth is f tau_0, not f."),
        ],
        inputs=[(0.3, 0.1), (0.7, 0.4), (1.5, 0.05)],
    ),
    "08-long-enough": Question(
        _length_at(0.99 * LONG),
        "For DNA that is 3 µm.",
        "Find the length at which the ratio of the two stretches is 0.99.",
        [
            (_length_at(LONG - 0.01), "That is a difference of 0.01 in s, not 1 % of s."),
            (50 * _length_at(0.99 * LONG), "That is in nm. Give it in persistence lengths."),
        ],
        rtol=0.02,
    ),
    "08-error-bar": Question(
        0.015,
        "That is ten times the naive error.",
        "Divide the standard deviation by the root of the number of independent samples.",
        [
            (0.0015, "That treats every sweep as independent."),
            (0.3 / 800**0.5, "You lost a factor of 2: one sweep in 2 n_c counts."),
            (0.3 / 400, "Divide by the square root of the number of samples."),
        ],
    ),
    "08-too-high": Choice(
        "b",
        {
            "a": "That shrinks the error bar, and the miss would then be a hundred of them.",
            "b": "The segments are longer than the ripples that hold the slack.",
            "c": "That reduces the noise, but this error is not noise.",
        },
    ),
    "08-flat-fit": Question(
        200,
        "And the residuals would give no warning.",
        "Set the two slacks equal, and square.",
        [
            (100, "The slacks differ by 2, but Lp is under a square root."),
            (12.5, "That is upside down: less slack looks like a stiffer chain."),
            (0.2, "That is in µm. The question asks for nm."),
        ],
    ),
}
