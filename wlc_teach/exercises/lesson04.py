"""Answers and diagnoses for lesson 04."""

import numpy as np
from scipy.optimize import brentq

from ..exact import stretch
from ..matrix import bands
from .judge import Question

DIAGONAL, BESIDE = bands(40)
D, S = np.diag(DIAGONAL), np.diag(BESIDE, 1) + np.diag(BESIDE, -1)
F = 0.5 * 50 / 4.116


def _levels(f: float) -> np.ndarray:
    return np.linalg.eigvalsh(D - f * S)


def _mean(matrix: np.ndarray, f: float, nearest_zero: bool = False) -> float:
    values, vectors = np.linalg.eigh(D - f * S)
    v = vectors[:, np.argmin(abs(values)) if nearest_zero else 0]
    return v @ matrix @ v


EXERCISES = {
    "04-two-by-two": Question(
        lambda f: (1 - np.sqrt(1 + 4 * f**2 / 3)) / 2,
        "For small f that is -f**2/3, as in lesson 02.",
        "Solve eps (eps - 1) = (f S_01)**2, with S_01 = 1/sqrt(3).",
        [
            (
                lambda f: (1 + np.sqrt(1 + 4 * f**2 / 3)) / 2,
                "That is the wrong eigenvalue: the upper of the two.",
            ),
            (
                lambda f: (1 - np.sqrt(1 + 16 * f**2 / 9)) / 2,
                "You used unnormalised Legendre polynomials: <P_0, x P_1> is 2/3, but S_01 is "
                "1/sqrt(3).",
            ),
            (
                lambda f: 1 - np.sqrt(1 + f**2 / 3),
                "You lost the factor 1/2 in D: its entries are n (n + 1)/2.",
            ),
            (
                lambda f: 1 - np.sqrt(1 + 4 * f**2 / 3),
                "That is lambda. You lost a factor of 2: eps0 = lambda/2.",
            ),
            (lambda f: -(f**2) / 3, "That is its limit at small f. Give the whole root."),
        ],
        inputs=[(0.4,), (2.0,), (9.0,)],
    ),
    "04-first-failure": Question(
        brentq(lambda f: _levels(f)[:2].sum(), 1, 10),
        "Above that force, the first excited level is nearer to zero.",
        "Find the force at which the two lowest eigenvalues add up to zero.",
        [
            (
                brentq(lambda f: _levels(f)[1], 1, 20),
                "There the second eigenvalue is zero. It became the nearer one well before.",
            ),
            (
                brentq(lambda f: _levels(f)[0] + 1, 1, 10),
                "There eps0 = -1. But the second eigenvalue has moved from 1 as well.",
            ),
        ],
    ),
    "04-size": Question(
        60,
        "Sixteen times the force needs only twice the functions.",
        "N is proportional to the fourth root of f.",
        [
            (120, "That follows the width in x. The basis must resolve the width in the angle."),
            (480, "N is not proportional to f, but to its fourth root."),
        ],
    ),
    "04-mean-square": Question(
        lambda f: _mean(S @ S, f),
        "It rises from 1/3 with no force towards 1.",
        "Apply S to the ground state's vector, and take the squared length of the result.",
        [
            (lambda f: _mean(S, f) ** 2, "That is the square of the mean, not the mean square."),
            (lambda f: _mean(S**2, f), "S**2 squares each entry. The matrix product is S @ S."),
            (
                lambda f: _mean(S @ S, f, nearest_zero=True),
                "At large force you have the wrong eigenvalue: the smallest in magnitude.",
            ),
        ],
        inputs=[(0.5,), (2.0,), (10.0,)],
    ),
    "04-extension": Question(
        16.5 * stretch(F),
        "Half a piconewton gives four-fifths of the length.",
        "Find f = F Lp/kT, then s, then z = s L0.",
        [
            (16500 * stretch(F), "That is in nm. The question asks for µm."),
            (16.5 * stretch(F / 1000), "You mixed nm and µm: kT is in pN nm, so Lp must be in nm."),
            (16.5 * stretch(0.5), "You put the force in pN where the dimensionless f belongs."),
            (stretch(F), "That is the stretch s. Multiply by the contour length."),
        ],
    ),
}
