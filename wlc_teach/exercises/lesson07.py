"""Answers and diagnoses for lesson 07."""

import numpy as np
from numpy.polynomial.polynomial import polyroots

from ..approximants import DENOMINATOR
from ..laguerre import eigenvalue_fractions
from .judge import Choice, Question

LAMBDA = np.array(eigenvalue_fractions(30), dtype=float)
REAL, PAIR = sorted(polyroots(DENOMINATOR), key=lambda root: root.imag)[1:]


def _truncated(f: float, beyond: int = 1) -> float:
    terms = LAMBDA * f ** ((1 - np.arange(LAMBDA.size)) / 2)
    return terms[: np.argmin(abs(terms)) + beyond].sum() - f


EXERCISES = {
    "07-radius": Question(
        np.pi / 2,
        "The nearest poles are on the imaginary axis.",
        "Find the smallest f, other than 0, at which sinh(2 f) vanishes.",
        [
            (np.pi, "That is where y = 2 f has its pole. You lost a factor of 2."),
            (np.pi / 4, "There cosh(2 f) vanishes, which is a zero of coth and not a pole."),
            (np.pi**2 / 4, "That is the radius in w = f**2. Take its root."),
        ],
        not_real="The radius is a finite, real distance. Smooth for real f is not enough: find the "
        "nearest pole at an imaginary f, and give its distance from 0.",
    ),
    "07-truncate": Question(
        lambda f: _truncated(f),
        "That is the best this series can do by plain addition.",
        "Add the terms up to and including the one of least absolute value, then subtract f.",
        [
            (lambda f: _truncated(f) + f, "The terms add up to eps0 + f. Subtract f."),
            (lambda f: _truncated(f, 0), "You stopped one short: include the smallest term."),
        ],
        inputs=[(0.7,), (1.2,), (2.0,)],
    ),
    "07-pade": Question(
        lambda f: 2 * f / 3 / (1 + 22 * f**2 / 45),
        "Two terms, rearranged, do far better than their sum.",
        "Match p0 first; the next term of the ratio is -p0 q1 w.",
        [
            (lambda f: 2 * f / 3 / (1 - 22 * f**2 / 45), "Check the sign: 1/(1 + q w) = 1 - q w."),
            (lambda f: 2 * f / 3 / (1 + 44 * f**2 / 135), "It is p0 q1 that equals 44/135."),
            (lambda f: 2 / 3 / (1 + 22 * f**2 / 45), "That is s/f. Multiply by f."),
        ],
        inputs=[(0.3,), (0.9,), (2.0,)],
    ),
    "07-stray-pole": Choice(
        "c",
        {
            "a": "One point near the pole is enough to ruin a sum of squares.",
            "b": "A coarse grid steps over a narrow pole. Look at the roots of Q instead.",
            "c": "As L0 changes, some data point will land on the pole.",
        },
    ),
    "07-force-radius": Question(
        abs(PAIR),
        "That is about where the series of lesson 02 stalled.",
        "Take the modulus of a root of Q that is not real.",
        [
            (PAIR.real, "That is the real part. The radius is the modulus."),
            (abs(REAL), "That is the real root, which lies far from the data and means nothing."),
            (1 / abs(PAIR), "The coefficients are reversed: polyroots takes the lowest first."),
        ],
        rtol=0.01,
    ),
}
