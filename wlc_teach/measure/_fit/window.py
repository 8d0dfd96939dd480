"""Choose the points in a window, and see whether Lp stays put when the window is narrowed."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._inputs import Array
from .._options import option
from .noise import CHANCE, Noise, estimate, significance
from .result import UNITS, FitError, plus_minus
from .solving import SPARE_POINTS, Linear, Problem, Solution, solve

Mask = NDArray[np.bool_]
NEIGHBOURS = 1 / 20  # the share of the points, on each side of one, that judge it
MOST_JUDGES = 2000  # a longer curve is thinned to this, for speed
STRAY = 5  # a reading this many standard deviations from its neighbours is no noise
SHARP = 2  # a cut at which noise decides no more points than this is left as it is
MATTERS = 0.01  # the least relative change in Lp that is worth a warning
LOW_CUT, HIGH_CUT = 0.1, 0.5  # where the trial cuts fall in the range of forces


class Cut(NamedTuple):
    side: str  # of the edge, on which points are kept: "above" or "below"
    keyword: str  # of `fit`, that makes this cut
    edge: float
    kept: Mask


def inside(x: Array, y: Array, low: float, high: float) -> Mask:
    """Which points have their noisy y between `low` and `high`, as their neighbours judge it.

    A cut on the readings themselves would keep, near its edge, only the noise of one sign.
    """
    as_read, as_judged = ((low <= each) & (each <= high) for each in (y, _steadied(x, y)))
    return as_judged if np.sum(as_read != as_judged) > SHARP else as_read


def _steadied(x: Array, y: Array) -> Array:
    """Each reading, unless it is a stray, becomes the median of its neighbours along the curve."""
    from scipy.ndimage import median_filter

    def noise(order: NDArray[np.intp]) -> float:
        return np.median(np.abs(np.diff(y[order], 2))) / (0.6745 * np.sqrt(6))  # if Gaussian

    ties = np.random.default_rng(0).random(x.size)  # the rows' order may be that of the noise
    orders = [np.lexsort((ties, x))]
    if np.diff(y).min() < 0 < np.diff(y).max():  # rows that are sorted by y would hide its noise
        orders.append(np.arange(y.size))  # the rows keep pooled pulls apart
    order = min(orders, key=noise)
    places = np.arange(0, y.size, 1 + y.size // MOST_JUDGES)
    width = 2 * int(NEIGHBOURS * places.size) + 1
    medians, level = median_filter(y[order[places]], width, mode="nearest"), np.empty_like(y)
    level[order] = np.interp(np.arange(y.size), places, medians)
    scatter = max(noise(order), np.median(np.abs(y - level)) / 0.6745)  # smoothed noise is larger
    return np.where(np.abs(y - level) < STRAY * scatter, level, y)


def window_matters(problem: Problem, solution: Solution, noise: Noise, advise: bool) -> list[str]:
    """Fit again without the lowest forces, and without the highest.

    Neither cut takes more than half the points, and both are made in the variable without noise.
    """
    x, name = problem.x, "extension" if problem.in_force else "force"
    force = solution.predicted if problem.in_force else problem.F
    height, middle = (force - force.min()) / np.ptp(force), np.median(x)
    low, high = min(x[height > LOW_CUT].min(), middle), max(x[height < HIGH_CUT].max(), middle)
    cuts = Cut("above", f"min_{name}", low, x >= low), Cut("below", f"max_{name}", high, x <= high)
    steps = [_first_step(problem, solution, noise.span, cut.kept) for cut in cuts]
    if not np.any(steps):
        return []
    moved, values, cures = False, [], []
    for cut, (sure, suspect) in zip(cuts, steps, strict=True):
        where = f"{cut.side} {cut.edge:.5g} {UNITS[name]}"
        sigma = None if problem.sigma is None else problem.sigma[cut.kept]
        part = replace(problem, z=problem.z[cut.kept], F=problem.F[cut.kept], sigma=sigma)
        refit = None
        with suppress(FitError):
            refit = solve(part) if _enough(problem, cut.kept) else None
        if not refit:
            moved |= sure
            values += [f"undetermined {where}"] if sure else []
            continue
        Lp, error = refit.chain.Lp, estimate(part, refit).errors[0]
        chance = CHANCE * np.hypot(estimate(part, refit, wary=True).errors[0], noise.errors[0])
        moves = sure or (suspect and abs(np.log(Lp / solution.chain.Lp)) > chance)
        moved |= moves
        values.append(f"{plus_minus(Lp, Lp * error)} nm {where}")
        if moves or error < noise.errors[0]:  # fewer points fix Lp better only if a flaw has gone
            cures.append((error, option(cut.keyword, cut.edge)))
    if not moved:
        return []
    text = (
        "Lp depends on the range fitted, by more than chance allows: it is "
        f"{', and '.join(values)}. So the model does not fit all these points."
    )
    if advise and cures:
        _, most_precise = min(cures)
        text += f" Plot the residuals, and see if Lp stays put with {most_precise}."
    return [text]


def _first_step(problem: Problem, solution: Solution, span: int, kept: Mask) -> tuple[bool, bool]:
    """Whether the new fit's first step moves Lp beyond chance: surely, and by the textbook.

    The step is a sum of residuals, so its scatter is known. But a gross misfit passes for noise,
    and then only the new fit itself can tell.
    """
    part, pattern = Linear(solution.jacobian[kept], solution.residuals[kept]), np.zeros(kept.size)
    with suppress(FitError):  # too little is left to fix the parameters
        if _enough(problem, kept) and abs(part.step[0]) > MATTERS:
            pattern[kept] = part.influence[0]
            sure = abs(significance(problem, solution, span, pattern)) > CHANCE
            return sure, abs(part.step[0]) > CHANCE * part.errors[0]
    return False, False


def _enough(problem: Problem, kept: Mask) -> bool:
    return kept.sum() >= len(problem.free) + SPARE_POINTS
