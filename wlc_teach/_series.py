"""Exact power-series arithmetic. A series is a list whose item k multiplies the k-th power."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sympy import Rational

MAX_ORDER = 120


def power(a: list[Fraction], exponent: int, order: int) -> list[Fraction]:
    """The series b = a**exponent, from matching powers in a b' = exponent a' b."""
    b = [a[0] ** exponent]
    for k in range(1, order + 1):
        terms = (
            (exponent * j - (k - j)) * a[j] * b[k - j] for j in range(1, k + 1) if a[j] and b[k - j]
        )
        b.append(sum(terms, Fraction()) / (k * a[0]))
    return b


def revert(a: list[Fraction], exponent: int) -> list[Fraction]:
    """Given y = t a(t), expand t**exponent in y: item k multiplies y**(k + exponent).

    By Lagrange's inversion theorem, item k is the t**k term of y'(t) / a(t)**(k + exponent + 1).
    """
    reverted = []
    for k in range(len(a)):
        b = power(a, -(k + exponent + 1), k)
        reverted.append(sum(((j + 1) * a[j] * b[k - j] for j in range(k + 1)), Fraction()))
    return reverted


def rationals(series: list[Fraction]) -> list[Rational]:
    """The same numbers as SymPy rationals. SymPy is slow to load, so it waits until now."""
    from sympy import Rational

    return [Rational(term.numerator, term.denominator) for term in series]
