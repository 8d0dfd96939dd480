"""Least squares: minimise the sum of r**2, where r is measured minus model.

The unknowns are ln Lp, ln L0, 1/K and F0. With J = d(model)/d(unknowns) at the minimum, their
covariance is (J'J)**-1 sum(r**2) / (points - unknowns).
"""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from .._inputs import Array
from . import start
from ._options import option
from .model import Chain
from .result import PARAMETERS, FitError


@dataclass(frozen=True, eq=False)
class Problem:
    """The points, which of the four parameters are `free`, and a chain that holds kT and f(s)."""

    z: Array
    F: Array
    free: list[int]
    in_force: bool
    blank: Chain

    @property
    def x(self) -> Array:
        """The variable taken to be free of noise."""
        return self.z if self.in_force else self.F

    @property
    def y(self) -> Array:
        """The variable in which residuals are taken."""
        return self.F if self.in_force else self.z

    def predict(self, chain: Chain) -> Array:
        return chain.force(self.z) if self.in_force else chain.extension(self.F)

    def derivatives(self, chain: Chain, y: Array) -> tuple[Array, Array]:
        """For the model's y: dy/d(each of the four unknowns) as columns, and dy/dx."""
        if not self.in_force:
            return chain.derivatives(y, self.F)
        columns, dz_dF = chain.derivatives(self.z, y)
        return columns / -dz_dF[:, None], 1 / dz_dF


@dataclass(frozen=True, eq=False)
class Solution:
    """A minimum. `influence` is (J'J)**-1 J': how far each point moves each free unknown."""

    chain: Chain
    residuals: Array
    jacobian: Array  # all four columns, free or not
    slope: Array
    influence: Array
    variance: float  # of one residual

    @property
    def errors(self) -> Array:
        return np.sqrt(self.variance * np.sum(self.influence**2, axis=1))


def solve(problem: Problem) -> Solution:
    """The least-squares chain. Raises FitError unless it is a true minimum inside the bounds."""
    from scipy.optimize import least_squares  # slow to load, and the model does without it

    free, y, size = problem.free, problem.y, np.ptp(problem.y)
    reach, span = np.abs(problem.z).max(), np.abs(problem.F).max()
    units = np.array([1, 1, 1 / span, span])[free]  # these make every unknown of order one
    shortest = problem.blank.kT / span
    low = np.array([np.log(1e-4 * shortest), np.log(1e-2 * reach), 0, -100])[free]
    high = np.array([np.log(1e8 * shortest), np.log(1e2 * reach), 100, 100])[free]

    @lru_cache(maxsize=1)  # the residuals and the Jacobian are asked for at the same place
    def evaluate(*p: float) -> tuple[Chain, Array]:
        full = np.zeros(4)
        full[free] = units * p
        Lp, L0 = np.exp(full[:2])
        chain = replace(problem.blank, Lp=Lp, L0=L0, compliance=full[2], F0=full[3])
        return chain, problem.predict(chain)

    @lru_cache(maxsize=1)
    def differentiate(*p: float) -> tuple[Array, Array]:
        return problem.derivatives(*evaluate(*p))

    def misses(p: Array) -> Array:
        return (evaluate(*p)[1] - y) / size

    def jacobian(p: Array) -> Array:
        return differentiate(*p)[0][:, free] * (units / size)

    def packed(chain: Chain) -> Array:
        full = np.array([np.log(chain.Lp), np.log(chain.L0), chain.compliance, chain.F0])
        return np.clip(full[free] / units, low + 1e-6, high - 1e-6)

    data = problem.z, problem.F, problem.blank
    guesses = [packed(start.from_forces(*data, 3 in free))]
    if 2 in free or not problem.in_force:  # otherwise the first scan covers the whole problem
        guesses.append(packed(start.from_extensions(*data, 2 in free, 3 in free)))
    costs = [np.sum(misses(p) ** 2) if np.isfinite(p).all() else np.inf for p in guesses]
    if not np.isfinite(min(costs)):
        raise FitError("no worm-like chain comes near these points.")
    # A step that puts L0 inside the data meets an infinite force; the solver then shortens it.
    first = guesses[int(np.argmin(costs))]
    tolerances = {"ftol": 1e-10, "xtol": 1e-10, "gtol": None, "max_nfev": 300}
    found = least_squares(misses, first, jacobian, (low, high), x_scale="jac", **tolerances)

    chain, predicted = evaluate(*found.x)
    columns, slope = differentiate(*found.x)
    r = y - predicted
    influence = _pseudoinverse(columns[:, free])
    solution = Solution(chain, r, columns, slope, influence, float(r @ r) / (r.size - len(free)))

    # At a true minimum, one more Gauss-Newton step goes nowhere. Otherwise, see where it leads.
    step = influence @ r / units
    room = np.where(step > 0, high - found.x, found.x - low)
    stuck = (np.minimum(high - found.x, found.x - low) < 1e-7) & (np.array(free) != 2)
    if 2 in free and chain.compliance * span < 1e-7 and not stuck.any():
        raise FitError(_ran_away(2, upwards=False))
    for out in (stuck, np.abs(step) >= room):
        if out.any():
            i = int(np.argmax(out))
            raise FitError(_ran_away(free[i], upwards=step[i] > 0))
    if np.any(np.abs(step) > 0.1 * solution.errors / units + 1e-6):
        raise FitError("the fit did not converge.")
    return solution


def _pseudoinverse(J: Array) -> Array:
    norms = np.linalg.norm(J, axis=0)
    if np.isfinite(norms).all() and norms.all():
        U, sizes, Vt = np.linalg.svd(J / norms, full_matrices=False)
        if sizes[-1] > 1e-10:
            return (Vt.T / sizes / norms[:, None]) @ U.T
    raise FitError("the data cannot fix the parameters: very different values fit equally well.")


def _ran_away(index: int, upwards: bool) -> str:
    if index == 2 and not upwards:
        return (
            "the stretch modulus ran to infinity: this fit finds no stretching of the backbone, "
            f"so the data cannot fix it. Fit without {option('extensible', True)}."
        )
    end = "without limit" if index == 3 else "to infinity" if upwards and index < 2 else "to zero"
    return f"the {PARAMETERS[index][1]} ran {end}, so the data cannot fix it."
