"""Reasons to distrust a fit, read from its errors and its residuals."""

from dataclasses import replace

import numpy as np

from .._inputs import Array
from ._options import option
from .result import PARAMETERS, FitError
from .solving import Problem, Solution, solve

LOOSE = 0.2  # a relative standard error above this leaves a parameter unfixed
SIGMAS = 4.0  # how far beyond chance a pattern in the residuals must be
MISFIT = 1.6  # the rms residual over the scatter between neighbours
ODDS = 20  # how much likelier the residuals must be with the noise in the other variable
UNEVEN = 2.0  # the errors from the local scatter over those from the overall scatter
NEGLIGIBLE = 1e-5  # residuals below this fraction of the data's range are rounding


def diagnose(problem: Problem, solution: Solution) -> list[str]:
    """Every warning that the fit deserves."""
    found: list[str] = []
    if np.sqrt(solution.variance) > NEGLIGIBLE * np.ptp(problem.y):
        noise = _local_variance(problem.x, solution.residuals)
        found += _misfit(problem, solution, noise) + _missing_terms(problem, solution, noise)
        if found and (plateau := _plateau(problem)):
            return plateau  # it explains everything else that is wrong
        found += _wrong_variable(problem, solution, noise) + _slack_points(problem, solution, noise)
        found += _beyond_contour(problem) if found else []
    return found + _loose(problem, solution) + _implausible(solution)


def after_failure(problem: Problem) -> str:
    """What to try when a fit has failed."""
    if causes := _plateau(problem) or _beyond_contour(problem):
        return causes[0]
    noisy = f"Noise in the force can cause this: try {option('residuals', 'force')}. "
    return ("" if problem.in_force else noisy) + (
        "Check that the force window includes the bend of the curve, where the force starts to "
        f"climb steeply, and check {option('columns')} and {option('offset')}."
    )


def _local_variance(x: Array, r: Array) -> Array:
    """The noise at each point, from differences between neighbours, in which a trend cancels."""
    order = np.argsort(x, kind="stable")
    steps = np.pad(np.diff(r[order]) ** 2 / 2, 1, mode="edge")
    variance = np.empty_like(r)
    variance[order] = (steps[1:] + steps[:-1]) / 2
    return variance


def _misfit(problem: Problem, solution: Solution, noise: Array) -> list[str]:
    """The Durbin-Watson test: pure noise differs between neighbours as much as from zero."""
    squares = solution.residuals**2
    share = noise.mean() / squares.mean()
    points = min(squares.size, 3 * squares.sum() ** 2 / (squares @ squares))  # that count
    if share * MISFIT**2 > 1 or -np.log(share) * np.sqrt(points) < SIGMAS + 1:
        return []
    return [
        "The model does not fit: the residuals follow a pattern, "
        f"{max(share, 1e-12) ** -0.5:.1f} times the scatter between neighbouring points, so the "
        "values and their errors are unreliable. Plot the residuals, and narrow the window with "
        f"{option('max_force')} or {option('min_force')}."
    ]


def _plateau(problem: Problem) -> list[str]:
    """A chain only stiffens. Look for a last stretch far flatter than an earlier one."""
    order = np.argsort(problem.z, kind="stable")
    groups = np.array_split(order, min(24, max(order.size // 3, 2)))
    z, F = (np.array([np.median(v[group]) for group in groups]) for v in (problem.z, problem.F))
    steps = np.maximum(np.diff(z), 1e-3 * np.ptp(problem.z))
    scatter = np.median(np.abs(np.diff(problem.F[order])))
    slopes, doubt = np.diff(F) / steps, SIGMAS * scatter / np.sqrt(groups[-1].size) / steps
    if (slopes + doubt)[-2:].max() > (slopes - doubt).max() / 4 or F[-1] - F[0] < np.ptp(F) / 2:
        return []
    return [
        f"The model does not fit: the force levels off near {F[-1]:.3g} pN, as on an "
        f"overstretching plateau. No value fitted to it means anything. "
        f"Leave the plateau out with {option('max_force')}, set well below it."
    ]


def _missing_terms(problem: Problem, solution: Solution, noise: Array) -> list[str]:
    """The score test: would 1/K or F0, if set free, take up a real part of the residuals?"""
    wanted = []
    for index, effect, name in (
        (2, "stretching of the backbone", "extensible"),
        (3, "an offset in the force", "force_offset"),
    ):
        if index not in problem.free:
            column = solution.jacobian[:, index]
            new = column - solution.jacobian[:, problem.free] @ (solution.influence @ column)
            spread = np.sqrt(max(solution.variance * (new @ new), noise @ new**2))
            score = new @ solution.residuals
            if (score if index == 2 else abs(score)) > SIGMAS * spread:  # K is never negative
                wanted.append(f"{effect}: try {option(name, True)}")
    if not wanted:
        return []
    return [f"The model does not fit: the residuals look like {'; or like '.join(wanted)}."]


def _wrong_variable(problem: Problem, solution: Solution, noise: Array) -> list[str]:
    """Noise in x reaches the residuals multiplied by the slope dy/dx. See if theirs does."""
    used, other = ("force", "extension") if problem.in_force else ("extension", "force")
    slope = solution.slope / np.exp(np.log(solution.slope).mean())
    log_likelihood_ratio = noise.size / 2 * np.log(noise.mean() / np.mean(noise / slope**2))
    if log_likelihood_ratio > np.log(ODDS):
        return [
            f"The noise seems to be in the {other}, so residuals in {used} bias the values and "
            f"misjudge their errors. Use {option('residuals', other)}."
        ]
    factor = np.max(np.sqrt(solution.influence**2 @ noise) / solution.errors)
    if factor > UNEVEN:
        return [
            f"The scatter is far from even, so the errors are up to {factor:.1f} times too small. "
            f"Look for outliers. If the {other} is noisy too, the values may be biased: compare "
            f"with {option('residuals', other)}, or narrow the force window."
        ]
    return []


def _slack_points(problem: Problem, solution: Solution, noise: Array) -> list[str]:
    """At a negative tension the model's extension is negative, however long the molecule is."""
    far = problem.z > SIGMAS * np.sqrt(2 * np.median(noise))
    count = np.count_nonzero(far & (problem.F - solution.chain.F0 <= 0))
    if problem.in_force or not count:
        return []
    return [
        f"{count} extended points have no positive tension, and weigh heavily on residuals in "
        f"extension. Use {option('residuals', 'force')}, or {option('min_force')}."
    ]


def _beyond_contour(problem: Problem) -> list[str]:
    """A rigid backbone needs an infinite force at L0, so residuals in force keep L0 > max(z)."""
    if not problem.in_force or 2 in problem.free:
        return []
    try:
        other = solve(replace(problem, in_force=False))
    except FitError:
        return []
    count = np.count_nonzero(problem.z >= other.chain.L0)
    if not count or np.sqrt(other.variance) > 0.25 * problem.z.std():  # or no better a description
        return []
    return [
        f"{count} points seem to lie beyond the contour length, where the force is infinite; "
        "residuals in force must push L0 past them all, which biases Lp too. If noise put them "
        f"there, use {option('residuals', 'extension')}, which gives Lp = {other.chain.Lp:.4g} nm "
        f"and L0 = {other.chain.L0:.6g} nm. If the backbone stretches, use "
        f"{option('extensible', True)}."
    ]


def _loose(problem: Problem, solution: Solution) -> list[str]:
    sizes = np.array([1, 1, solution.chain.compliance, np.ptp(problem.F)])[problem.free]
    return [
        f"The data cannot fix the {PARAMETERS[index][1]}: its standard error is {100 * part:.0f} % "
        f"of {'the range of forces' if index == 3 else 'its value'}, and even that is rough. "
        "Widen the force window or fit fewer parameters."
        for index, part in zip(problem.free, solution.errors / sizes, strict=True)
        if part > LOOSE
    ]


def _implausible(solution: Solution) -> list[str]:
    Lp, L0 = solution.chain.Lp, solution.chain.L0
    if Lp < 0.05:
        problem = "The persistence length is smaller than an atom."
    elif L0 / Lp < 3:
        problem = "L0 is under three persistence lengths, but the model is for long chains."
    else:
        return []
    return [f"{problem} Check {option('units')}; `fit` takes nm and pN."]
