"""Fit the worm-like chain to points: check them, solve, and report."""

from functools import partial
from math import inf

import numpy as np
from numpy.typing import ArrayLike

from ..._inputs import Array, one_number, real_array
from .._options import option
from ..curve import wrong_sign
from .diagnostics import after_failure, diagnose, other_way
from .model import MODELS, ROOM_TEMPERATURE, Chain, model_name, thermal_energy
from .noise import estimate
from .result import ENDS, PARAMETERS, UNITS, Fit, FitError
from .solving import SPARE_POINTS, Problem, solve
from .window import inside

WIDER = 1.2  # an uncertainty of more standard errors than this is explained in a note


def fit(
    extension: ArrayLike,
    force: ArrayLike,
    *,
    model: str = "exact",
    extensible: bool = False,
    force_offset: bool = False,
    temperature: float = ROOM_TEMPERATURE,
    residuals: str = "force",
    sigma: ArrayLike | None = None,
    min_force: float | None = None,
    max_force: float | None = None,
    min_extension: float | None = None,
    max_extension: float | None = None,
) -> Fit:
    """Fit z/L0 = s((F - F0) Lp/kT) + (F - F0)/K by least squares, with no starting guess.

    Parameters
    ----------
    extension, force : array_like
        In nm and pN, in the order of measurement. Masked points are left out.
    model : str
        "exact", or the name of a function in `wlc_teach.approximants`.
    extensible, force_offset : bool
        Whether to fit K and F0. Otherwise they are infinite and zero.
    temperature : float
        In kelvin.
    residuals : {"force", "extension"}
        The variable that carries the noise.
    sigma : array_like, optional
        Error bars of that variable, in pN or nm: one for each point, or one for all.
    min_force, max_force, min_extension, max_extension : float, optional
        Use only the points inside this window, in pN and nm. In the noisy variable a point is
        judged by its neighbours, so that its own noise does not decide.

    Returns
    -------
    Fit
        The parameters and their uncertainties. Read its `warnings`.

    Raises
    ------
    FitError
        If the data give no result.

    Examples
    --------
    Simulated magnetic tweezers, which set the force and measure the extension:

    >>> from wlc_teach.measure import model_extension
    >>> F = np.geomspace(0.05, 8, 15)
    >>> z = model_extension(F, Lp=45, L0=9000) + 30 * np.sin(np.arange(15) ** 2)
    >>> result = fit(z, F, residuals="extension", sigma=30)
    >>> round(result.persistence_length_nm, 1), round(result.persistence_length_nm_uncertainty, 1)
    (45.0, 0.3)
    """
    model, kT = model_name(model), thermal_energy(temperature)
    if not isinstance(residuals, str) or residuals not in UNITS:
        raise ValueError(f'residuals must be "force" or "extension"; got {residuals!r:.60}')
    free = ("Lp", "L0") + ("K",) * bool(extensible) + ("F0",) * bool(force_offset)
    windows = {"force": (min_force, max_force), "extension": (min_extension, max_extension)}
    z, F, bars = _points(extension, force, sigma, windows, residuals, len(free) + SPARE_POINTS)

    problem = Problem(z, F, free, residuals == "force", Chain(1, 1, 0, 0, kT, MODELS[model]), bars)
    with np.errstate(all="ignore"):  # trial chains may overflow; `solve` checks the last one
        try:
            solution = solve(problem)
        except FitError as error:
            raise FitError(f"{error} {after_failure(problem)}") from None
        noise = estimate(problem, solution)
        warnings, settled = diagnose(problem, solution, noise)
    if temperature < 200:
        warnings.append(f"The temperature is in kelvin, and {temperature:g} K is far below 0 °C.")

    chain, misses = solution.chain, problem.y - solution.predicted
    K = 1 / chain.compliance if extensible else inf
    values = {"Lp": chain.Lp, "L0": chain.L0, "K": K, "F0": chain.F0}
    per_unknown = {"Lp": chain.Lp, "L0": chain.L0, "K": -(K**2), "F0": 1}
    numbers, rows = {}, []
    for name, stderr, uncertainty, row in zip(
        free, solution.errors, noise.quoted, solution.influence, strict=True
    ):
        key, size = PARAMETERS[name].key, abs(per_unknown[name])
        numbers[key] = float(values[name])
        numbers[f"{key}_stderr"] = float(size * stderr)
        numbers[f"{key}_uncertainty"] = float(size * uncertainty)
        rows.append(np.sign(per_unknown[name]) * row / np.linalg.norm(row))
    if bars is not None:
        numbers["reduced_chi_squared"] = float(solution.variance / np.median(bars) ** 2)

    Lp, stderr, uncertainty = (numbers[PARAMETERS["Lp"].key + end] for end in ENDS)
    reasons = {
        f"the data look smoothed, over about {noise.span} rows": noise.span > 1,
        "neighbouring residuals are correlated": noise.correlated and noise.span == 1,
        "the scatter is uneven": noise.uneven,
        "the points scatter less than their error bars": noise.quiet,
    }
    why = " and ".join(text for text, holds in reasons.items() if holds) or "the points are few"
    if bars is not None and not noise.proved:  # the points bear out their error bars
        why = ""
    return Fit(
        **numbers,
        correlation=np.clip(np.inner(rows, rows), -1, 1),
        extension=z,
        force=F,
        residuals=misses,
        rms=float(np.sqrt(np.mean(misses**2))),
        points=z.size,
        warnings=warnings,
        model=model,
        temperature=float(temperature),
        residuals_in=residuals,
        _notes=partial(_notes, problem if settled else None, Lp, stderr, uncertainty, why),
    )


def _notes(
    problem: Problem | None, Lp: float, stderr: float, uncertainty: float, why: str
) -> list[str]:
    notes = []
    if why and uncertainty > WIDER * stderr > 1e-6 * Lp:
        notes.append(
            f"The uncertainty of Lp is {uncertainty / stderr:.1f} times its textbook standard "
            f"error of {stderr:.2g} nm, because {why}."
        )
    if problem and (both := other_way(problem, Lp, uncertainty / Lp)):
        used = "force" if problem.in_force else "extension"
        notes.append(
            f"{both}The scatter shows the noise to be mainly in the {used}: keep the first."
        )
    return notes


def _points(
    extension: ArrayLike,
    force: ArrayLike,
    sigma: ArrayLike | None,
    windows: dict[str, tuple[float | None, float | None]],
    noisy: str,
    needed: int,
) -> tuple[Array, Array, Array | None]:
    """Copies of the points that are unmasked and inside the windows, and of their error bars."""
    z, F = real_array(extension, "extension"), real_array(force, "force")
    if z.ndim != 1 or z.shape != F.shape:
        raise ValueError(
            f"extension and force must be lists of one length; got shapes {z.shape}, {F.shape}"
        )
    bars = real_array(1 if sigma is None else sigma, "sigma")
    if bars.shape not in ((), z.shape):
        raise ValueError(f"sigma must be one number, or {z.size} of them; got shape {bars.shape}")
    kept = np.ones(z.size, bool)
    for given in (extension, force, sigma):
        if isinstance(given, np.ma.MaskedArray):
            kept &= ~np.ma.getmaskarray(given)
    if (bad := kept & ~(np.isfinite(z) & np.isfinite(F))).any():
        raise ValueError(
            f"{bad.sum()} points are NaN or infinite, the first at index {bad.argmax()}; drop them"
        )
    if kept.sum() < needed:
        raise FitError(f"this fit needs at least {needed} points; got {kept.sum()}")
    if quantity := wrong_sign(z[kept], F[kept]):
        raise ValueError(f"the {quantity} seems to be recorded as negative; change its sign")

    readings, exact = {"force": F, "extension": z}, "extension" if noisy == "force" else "force"
    for name in (exact, noisy):
        values, (low, high) = readings[name][kept], windows[name]
        low = -inf if low is None or low == -inf else one_number(low, f"the minimum {name}")
        high = inf if high is None or high == inf else one_number(high, f"the maximum {name}")
        if name == noisy and (low, high) != (-inf, inf):
            kept[kept.nonzero()] = inside(readings[exact][kept], values, low, high)
        else:
            kept[kept.nonzero()] = (low <= values) & (values <= high)
        if kept.sum() < needed:
            raise FitError(
                f"this fit needs at least {needed} points, but {kept.sum()} lie between {low:g} "
                f"and {high:g} {UNITS[name]}; the {name}s run from {values.min():.5g} to "
                f"{values.max():.5g} {UNITS[name]}. "
                f"Change {option(f'min_{name}')} or {option(f'max_{name}')}."
            )
    if (bad := kept & ~(np.isfinite(bars) & (bars > 0))).any():
        raise ValueError(
            f"error bars must be positive and finite, but {bad.sum()} are not; the first is at "
            f"{z[bad][0]:.5g} nm and {F[bad][0]:.4g} pN"
        )
    z, F = z[kept], F[kept]
    for name, values in (("extension", z), ("force", F)):
        if np.ptp(values) == 0:
            raise FitError(f"the {name} is the same at every point, so there is no curve to fit")
        if not 1e-6 < np.abs(values).max() < 1e12:
            raise FitError(
                f"the {name} reaches {np.abs(values).max():.3g} {UNITS[name]}, which is not the "
                "scale of a molecule. Check the units: the fit works in nm and pN."
            )
    return z, F, None if sigma is None else np.broadcast_to(bars, kept.shape)[kept]
