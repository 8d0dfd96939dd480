"""Answers and diagnoses for lesson 03."""

from ..laguerre import eigenvalue_fractions
from ..matrix import ground_state
from .judge import Question

FORCE = 100 * 4.116 / 50
LAMBDA = [float(term) for term in eigenvalue_fractions(4)]


def _rest(f: float, terms: int = 4) -> float:
    """The numerical eps0, less -f and the first `terms` of the series."""
    series = sum(LAMBDA[k] * f ** ((1 - k) / 2) for k in range(terms))
    return ground_state(f).energy + f - series


EXERCISES = {
    "03-balance": Question(
        1 / 3,
        "Two derivatives, 1/delta**2, balance f delta.",
        "Compare the size of the second derivative with that of f (1 - x).",
        [
            (1 / 2, "That is the chain's own layer. Without 1 - x**2, bending is 1/delta**2."),
            (-1 / 3, "Check the sign: the width is f**(-p), so p is positive."),
            (1, "There are two derivatives, and each brings a factor 1/delta."),
        ],
        rtol=0.012,
    ),
    "03-force": Question(
        FORCE,
        "That is a hundred times kT/Lp.",
        "Use f = 1/(4 u**2) with u = 1 - s, then multiply by kT/Lp.",
        [
            (100, "That is the dimensionless f. Multiply by kT/Lp to get pN."),
            (4 * FORCE, "You lost the 4 in 1/(4 u**2)."),
            (FORCE / 19**2, "You used s where the slack u = 1 - s belongs."),
            (1000 * FORCE, "You mixed nm and µm: kT is in pN nm, so Lp must be in nm."),
        ],
    ),
    "03-solve": Question(
        lambda X: (1 - 2 * X) / 4,
        "With X alone on the right, the solvability condition would fail.",
        "The right side is a multiple of La_1 = 1 - 2 X, whose eigenvalue is -2.",
        [
            (lambda X: (2 * X - 1) / 4, "Check the sign: the eigenvalue of La_1 is -2."),
            (lambda X: (1 - 2 * X) / 2, "That is the wrong eigenvalue: it is -2 n, not -n."),
            (lambda X: -X / 2, "That solves it, but contains La_0. Add a constant to remove it."),
            (lambda X: 1 - 2 * X, "You multiplied by the eigenvalue. Divide by it."),
        ],
        inputs=[(0.2,), (1.3,), (2.9,)],
    ),
    "03-leftover": Question(
        lambda f: _rest(f) * f**1.5,
        "Now see where it goes as f grows.",
        "Subtract -f + sqrt(f) - 1/4 - 1/(64 sqrt(f)) - 3/(512 f), and watch each sign.",
        [
            (lambda f: _rest(f), "That is the small difference. Magnify it by f**1.5."),
            (lambda f: -_rest(f) * f**1.5, "Check the sign: take the series from the eigenvalue."),
            (lambda f: _rest(f, 3) * f**1.5, "You left out the term -3/(512 f)."),
            (lambda f: _rest(f, 5) * f**1.5, "You subtracted our Lambda_4 too. Leave it in."),
        ],
        inputs=[(30.0,), (100.0,), (400.0,)],
        rtol=1e-4,
    ),
    "03-limit": Question(
        LAMBDA[4],
        "The numerical eigenvalue sides with -53/16384.",
        "Extend the straight line through your last two values to delta = 0.",
        [
            (-885 / 262144, "That is the paper's value. Do your three numbers stop there?"),
            (
                2 * _rest(400) * 400**1.5 - _rest(100) * 100**1.5,
                "The method is right. Use the two largest forces, where the line is straighter.",
            ),
            (_rest(1600) * 1600**1.5, "That is the value at f = 1600, and it is still moving."),
            (
                (4 * _rest(1600) * 1600**1.5 - _rest(400) * 400**1.5) / 3,
                "You extrapolated in 1/f. The next term is proportional to delta = f**-0.5.",
            ),
        ],
        rtol=0.003,
    ),
    "03-angle": Question(
        lambda f: f**-0.5,
        "The typical angle falls only as the fourth root of the force.",
        "Use theta**2 = 2 delta X, and find the mean of X.",
        [
            (lambda f: 2 * f**-0.5, "You used Psi as the density. The density is Psi**2."),
            (
                lambda f: f**-0.5 / 2,
                "That is the mean of 1 - x. Either theta**2 = 2 (1 - x) lost its 2, or the "
                "density is not normalised.",
            ),
            (lambda f: f**-0.25, "That is the root of the mean square. Square it."),
        ],
        inputs=[(9.0,), (100.0,), (700.0,)],
    ),
}
