"""Answers and diagnoses for lesson 02."""

import numpy as np
from numpy.polynomial.legendre import legmulx

from .judge import Question

SPRING = 1.5 * 4.116 / 50 / 16.5


def _neighbours(c: list[float], up: np.ndarray, down: np.ndarray) -> np.ndarray:
    """Pass `up` of each component to the next, and `down` of it to the one before."""
    n = len(c)
    return np.append(0, c * up[:n]) + np.append((c * down[:n])[1:], [0, 0])


M = np.arange(10)
S = (M + 1) / np.sqrt(4 * (M + 1) ** 2 - 1)

EXERCISES = {
    "02-component": Question(
        3 / 5,
        "The rest of x**3 is 2/5 of P_3.",
        "Integrate x**3 times P_1, and divide by the integral of P_1 squared.",
        [
            (
                2 / 5,
                "That is the inner product alone (or c_3). P_1 is not normalised, so divide by "
                "<P_1, P_1> = 2/3.",
            ),
            (4 / 15, "You multiplied by the norm <P_1, P_1>. Divide by it."),
            (0.4 * 1.5**0.5, "That is the component along the normalised polynomial, not P_1."),
        ],
    ),
    "02-spring": Question(
        SPRING,
        "A very soft spring indeed.",
        "The spring constant is 3 kT / (2 Lp L0).",
        [
            (SPRING / 1000, "That is in pN/nm. The question asks for pN/µm."),
            (SPRING * 4 / 9, "You used 2/3, which is s/f. The stiffness f/s is 3/2."),
            (SPRING / 2, "You lost a factor of 2 between lambda and eps0: eps0 = lambda/2."),
            (SPRING * 2 / 3, "That is kT/(Lp L0). The factor 3/2 is missing."),
        ],
        rtol=0.01,
    ),
    "02-excited": Question(
        lambda f: 1 + f**2 / 5,
        "The gap above the ground state widens under force.",
        "Find lambda_0 and lambda_2 for n = 1, put eta = 2 f, and halve.",
        [
            (lambda f: 2 + 2 * f**2 / 5, "That is lambda. You lost a factor of 2: eps = lambda/2."),
            (lambda f: 1 + f**2 / 20, "You put eta = f. It is 2 f, and it is squared."),
            (
                lambda f: 2 + f**2 / 10,
                "That is lambda in terms of eta. Put back both factors of 2.",
            ),
            (lambda f: 1 - f**2 / 5, "Check the sign: lambda_2 is positive except for n = 0."),
            (lambda f: -(f**2) / 3, "That is the wrong eigenvalue: the ground state. Use n = 1."),
            (lambda f: f**2 / 5, "That is the change. Add the eigenvalue at no force."),
        ],
        inputs=[(0.3,), (0.8,), (1.7,)],
    ),
    "02-times-x": Question(
        lambda c: legmulx(c),
        "That is the heart of wlc_teach.legendre.",
        "Item m gives (m + 1)/(2 m + 1) of itself to m + 1, and m/(2 m + 1) to m - 1.",
        [
            (lambda c: _neighbours(c, M + 1, M), "You did not divide by 2 m + 1."),
            (
                lambda c: _neighbours(c, M / (2 * M + 1), (M + 1) / (2 * M + 1)),
                "The two weights are swapped: the larger one goes up.",
            ),
            (
                lambda c: _neighbours(c, S, np.roll(S, 1)),
                "That rule is for normalised polynomials. These are the plain P_m.",
            ),
            (lambda c: [0, *c], "That multiplies a series in powers of x, not in the P_m."),
        ],
        inputs=[([1.0, 2.0],), ([0.5, -1.0, 3.0],), ([2.0, 0.0, 1.0, -4.0, 1.5],)],
    ),
    "02-reversion": Question(
        lambda s: 3 * s / 2 + 9 * s**3 / 10,
        "The worm-like chain, with 33/20, stiffens faster.",
        "Expand s in f first; then put f = 3 s/2 into the cubic term.",
        [
            (
                lambda s: 3 * s / 2 - 9 * s**3 / 10,
                "The cubic term changes sign when it moves to the other side.",
            ),
            (lambda s: 3 * s + 9 * s**3 / 5, "That is y. You lost a factor of 2: y = 2 f."),
            (
                lambda s: 3 * s / 2 + 3 * s**3 / 5,
                "The factor 3/2 multiplies the whole bracket, the cubic term too.",
            ),
            (lambda s: 2 * s / 3 - 8 * s**3 / 45, "That is the series for s. Now revert it."),
        ],
        inputs=[(0.2,), (0.5,), (0.9,)],
    ),
}
