"""Closed formulas that approximate the exact force f(s) (lessons 05 and 07).

Each is written for 0 <= s <= 1 and, like `force`, is continued to negative s as an odd function.
"""

from collections.abc import Callable

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike

from ._inputs import Array, Floats, real_array, stretch_array
from ._table import blockwise
from .exact import force

__all__ = [
    "bouchiat",
    "fit_wlc6",
    "marko_siggia",
    "petrosyan",
    "rational",
    "rms_error",
    "wlc3",
    "wlc6",
]

# The published a_2 ... a_7 of Bouchiat et al. (1999), as quoted by public codes that cite them.
BOUCHIAT = (-0.5164228, -2.737418, 16.07497, -38.87607, 39.49944, -14.17718)

# The coefficients of P and Q in `rational`, lowest power first. Lesson 07 derives them.
NUMERATOR = (0.6999, -1.9400, 1.2870)
DENOMINATOR = (1, -0.1429, -3.6993, 4.0289)


def _marko_siggia_plus(correction: Callable[[Array], Array | float], s: ArrayLike) -> Floats:
    def block(signed: Array, out: Array) -> None:
        s = np.abs(signed)
        # The first term is 1/(4 (1 - s)**2) - 1/4, arranged to lose no digits at small s.
        out[:] = np.sign(signed) * (s * (2 - s) / (4 * (1 - s) ** 2) + s + correction(s))

    return blockwise(block, stretch_array(s))


def marko_siggia(s: ArrayLike) -> Floats:
    """f = 1/(4 (1 - s)**2) - 1/4 + s (Marko and Siggia, 1995)."""
    return _marko_siggia_plus(lambda s: 0.0, s)


def wlc3(s: ArrayLike) -> Floats:
    """f = marko_siggia(s) - 3 s**2/4 (Ogden, Saccomandi and Sgura, 2007)."""
    return _marko_siggia_plus(lambda s: -0.75 * s**2, s)


def wlc6(s: ArrayLike) -> Floats:
    """f = wlc3(s) + s**3 (3 - 5 s)(19 - 20 s)/64 (Norris)."""
    return _marko_siggia_plus(lambda s: s**2 * (s * (3 - 5 * s) * (19 - 20 * s) / 64 - 0.75), s)


def bouchiat(s: ArrayLike) -> Floats:
    """f = marko_siggia(s) + a_2 s**2 + ... + a_7 s**7 (Bouchiat et al., 1999)."""
    return _marko_siggia_plus(lambda s: s**2 * polyval(s, BOUCHIAT), s)


def petrosyan(s: ArrayLike) -> Floats:
    """f = marko_siggia(s) - 0.8 s**2.15 (Petrosyan, 2017)."""
    return _marko_siggia_plus(lambda s: -0.8 * s**2.15, s)


def rational(s: ArrayLike) -> Floats:
    """f = wlc3(s) + s**3 P(s)/Q(s), with P quadratic and Q cubic: six fitted numbers."""
    return _marko_siggia_plus(
        lambda s: s**2 * (s * polyval(s, NUMERATOR) / polyval(s, DENOMINATOR) - 0.75), s
    )


def rms_error(approximant: Callable[[Array], ArrayLike]) -> float:
    """The square root of the integral of (approximant(s) - force(s))**2 over 0 <= s <= 1.

    `approximant` is called with an array. The result is infinite if its error grows like
    1/(1 - s) or faster, which is the case unless its pole at s = 1 is the exact one.
    """
    if not callable(approximant):
        raise TypeError("rms_error takes the function itself, as in rms_error(wlc3)")

    def error(s: Array) -> Array:
        values = real_array(approximant(s), "the approximant's result")
        if values.shape != s.shape:
            raise ValueError("the approximant must return one force for each s in an array")
        return values - force(s)

    near, nearer = np.abs(error(1 - np.array([1e-4, 1e-5])))
    if nearer > max(9 * near, 1):
        return np.inf
    return float(np.sqrt(_WEIGHTS @ error(_NODES) ** 2))


def fit_wlc6() -> tuple[float, float]:
    """The (a, b) of least rms error in wlc3(s) + s**3 (a - s)(b - s) / (32 (a - 1)(b - 1))."""
    # The correction is s**3 (1/32 + p u + q u**2) with u = 1 - s: linear in p and q.
    s, u, root = _NODES, 1 - _NODES, np.sqrt(_WEIGHTS)
    terms = np.column_stack([root * s**3 * u, root * s**3 * u**2])
    p, q = np.linalg.lstsq(terms, root * (force(s) - wlc3(s) - s**3 / 32))[0]
    a, b = np.sort(1 - np.roots([q, p, 1 / 32]))
    return float(a), float(b)


def _gauss_rule(points: int) -> tuple[Array, Array]:
    """Gauss-Legendre quadrature on [0, 1]. It never asks for the infinite force at s = 1."""
    x, weights = np.polynomial.legendre.leggauss(points)
    return (1 + x) / 2, weights / 2


_NODES, _WEIGHTS = _gauss_rule(100)
