"""Fit the worm-like chain to points: check them, solve, and report."""

from math import inf

import numpy as np
from numpy.typing import ArrayLike

from .._inputs import Array, real_array
from ._options import option
from .curve import check_signs
from .diagnostics import after_failure, diagnose
from .model import MODELS, ROOM_TEMPERATURE, Chain, model_name, one, thermal_energy
from .result import PARAMETERS, UNITS, Fit, FitError
from .solving import Problem, solve

SPARE_POINTS = 3  # beyond one for each parameter, to estimate the noise from


def fit(
    extension: ArrayLike,
    force: ArrayLike,
    *,
    model: str = "exact",
    extensible: bool = False,
    force_offset: bool = False,
    temperature: float = ROOM_TEMPERATURE,
    residuals: str = "force",
    min_force: float | None = None,
    max_force: float | None = None,
) -> Fit:
    """Fit z/L0 = s((F - F0) Lp/kT) + (F - F0)/K to extensions in nm and forces in pN.

    K is fitted if `extensible`, and F0 if `force_offset`; otherwise they are infinite and zero.
    The fit is unweighted least squares in `residuals`, "force" or "extension": choose the one that
    carries the noise. It uses the points whose measured force is from `min_force` to `max_force`,
    and needs no starting guess. Read the result's `warnings`. With no result, it raises FitError.
    """
    model, kT = model_name(model), thermal_energy(temperature)
    if not isinstance(residuals, str) or residuals not in UNITS:
        raise ValueError(f'residuals must be "force" or "extension"; got {residuals!r:.60}')
    free = [0, 1] + [2] * bool(extensible) + [3] * bool(force_offset)
    z, F = _points(extension, force, min_force, max_force, len(free) + SPARE_POINTS)

    problem = Problem(z, F, free, residuals == "force", Chain(1, 1, 0, 0, kT, MODELS[model]))
    with np.errstate(all="ignore"):  # trial chains may overflow; `solve` checks the last one
        try:
            solution = solve(problem)
        except FitError as error:
            raise FitError(f"{error} {after_failure(problem)}") from None
        warnings = diagnose(problem, solution)
    if temperature < 200:
        warnings.append(f"The temperature is in kelvin, and {temperature:g} K is far below 0 °C.")

    chain = solution.chain
    K = 1 / chain.compliance if extensible else inf
    values = np.array([chain.Lp, chain.L0, K, chain.F0])[free]
    per_unknown = np.array([chain.Lp, chain.L0, -(K**2), 1])[free]  # by ln Lp, ln L0, 1/K, F0
    errors = np.abs(per_unknown) * solution.errors
    numbers: dict[str, float] = {}
    for index, value, error_of_value in zip(free, values, errors, strict=True):
        key = PARAMETERS[index][0]
        numbers |= {key: float(value), f"{key}_stderr": float(error_of_value)}
    rows = solution.influence * per_unknown[:, None]
    rows /= np.linalg.norm(rows, axis=1, keepdims=True)
    return Fit(
        **numbers,
        correlation=np.clip(rows @ rows.T, -1, 1),
        extension=z,
        force=F,
        residuals=solution.residuals,
        rms=float(np.sqrt(np.mean(solution.residuals**2))),
        points=z.size,
        warnings=warnings,
        model=model,
        temperature=float(temperature),
        residuals_in=residuals,
    )


def _points(
    extension: ArrayLike, force: ArrayLike, low: float | None, high: float | None, needed: int
) -> tuple[Array, Array]:
    """Copies of the points inside the force window."""
    z, F = real_array(extension, "extension"), real_array(force, "force")
    if z.ndim != 1 or z.shape != F.shape:
        raise ValueError(
            f"extension and force must be lists of one length; got shapes {z.shape}, {F.shape}"
        )
    bad = ~(np.isfinite(z) & np.isfinite(F))
    if bad.any():
        raise ValueError(
            f"{bad.sum()} points are NaN or infinite, the first at index {bad.argmax()}; drop them"
        )
    if z.size < needed:
        raise FitError(f"this fit needs at least {needed} points; got {z.size}")
    check_signs(z, F)

    low = -inf if low is None or low == -inf else one(low, "the minimum force")
    high = inf if high is None or high == inf else one(high, "the maximum force")
    inside = (low <= F) & (high >= F)
    if inside.sum() < needed:
        raise FitError(
            f"this fit needs at least {needed} points, but {inside.sum()} lie between {low:g} and "
            f"{high:g} pN; the forces run from {F.min():.4g} to {F.max():.4g} pN. "
            f"Change {option('min_force')} or {option('max_force')}."
        )
    z, F = z[inside], F[inside]
    for name, values in (("extension", z), ("force", F)):
        if np.ptp(values) == 0:
            raise FitError(f"the {name} is the same at every point, so there is no curve to fit")
        if not 1e-6 < np.abs(values).max() < 1e12:
            raise FitError(
                f"the {name} reaches {np.abs(values).max():.3g} {UNITS[name]}, which is not the "
                f"scale of a molecule. Check {option('units')}; `fit` takes nm and pN."
            )
    if (z - z.mean()) @ (F - F.mean()) <= 0:
        raise FitError(
            f"the force does not rise with the extension. Check {option('columns')}, and cut off "
            f"points after a rupture. If tension is negative, use {option('negate_force', True)}"
        )
    return z, F
