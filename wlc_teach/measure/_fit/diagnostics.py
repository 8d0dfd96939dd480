"""Reasons to distrust a fit, read from its errors and its residuals."""

import numpy as np

from ..._inputs import Array
from .._options import option
from .noise import CHANCE, Noise, significance
from .result import PARAMETERS, UNITS
from .solving import Problem, Solution
from .tether import corrected_persistence
from .window import window_matters

LOOSE = 0.2  # a relative uncertainty above this leaves a parameter unfixed
SIGMAS = 4.0  # how far beyond chance a pattern in the residuals must be
MISFIT = 1.6  # the rms residual over the scatter between neighbours
ODDS = 20  # how much likelier the residuals must be with the noise in one variable
UNEVEN = 2.0  # the errors from the local scatter over those from the overall scatter
BIASED = 0.5  # a bias of this many uncertainties takes a 95 % interval down to 92 %
FALL = 1 / 5  # the least share of the pull's height that counts as a fall of the force
NEGLIGIBLE = 1e-5  # residuals below this fraction of the data's range are rounding


def diagnose(problem: Problem, solution: Solution, noise: Noise) -> tuple[list[str], bool]:
    """Every warning that the fit deserves, and whether its choice of residuals is beyond doubt."""
    errors = dict(zip(problem.free, noise.quoted, strict=True))  # relative, for Lp and L0
    found, settled = [], False
    if np.sqrt(solution.variance) > NEGLIGIBLE * np.ptp(problem.y):
        local = _local_variance(problem.x, solution.residuals, 2 * noise.span - 1)
        found = _missing_terms(problem, solution, noise.span)
        found += window_matters(problem, solution, noise, advise=not found)
        found = found or _misfit(solution, local, noise.span)
        hidden = problem.in_force and noise.correlated and noise.span == 1  # low teeth look so
        if (found or hidden) and (shape := _not_one_chain(problem)):
            return shape, False  # it explains everything else that is wrong
        if problem.sigma is None:
            doubts, settled = _choice_of_residuals(problem, solution, local, noise)
            found += doubts
        else:
            found += _error_bars(problem, solution, np.median(problem.sigma))
        settled &= not found
        found += _short_tether(problem, solution, errors["Lp"])
    return found + _loose(problem, solution, errors) + _implausible(problem, solution), settled


def after_failure(problem: Problem) -> str:
    """What to try when a fit has failed."""
    if causes := _not_one_chain(problem):
        return causes[0]
    advice = (
        "Check that the force window includes the bend of the curve, where the force starts to "
        "climb steeply, and that the extension is the molecule's own, counted from zero."
    )
    if problem.sigma is None and problem.other_way:
        other = _variables(problem)[1]
        advice += f" If the noise is in the {other}, use {option('residuals', other)}."
    return advice


def other_way(problem: Problem, Lp: float, error: float) -> str:
    """Both values of Lp, if the choice of residuals moves it by more than the relative `error`."""
    if not problem.other_way or abs(problem.other_way.chain.Lp / Lp - 1) <= error:
        return ""
    used, other = _variables(problem)
    return (
        f"On these points, residuals in {used} give Lp = {Lp:.4g} nm, and residuals in {other} "
        f"{problem.other_way.chain.Lp:.4g} nm. "
    )


def _variables(problem: Problem) -> tuple[str, str]:
    return ("force", "extension") if problem.in_force else ("extension", "force")


def _local_variance(x: Array, r: Array, lag: int) -> Array:
    """The noise at each point, from differences between neighbours, in which a trend cancels."""
    order = np.argsort(x, kind="stable")
    steps = np.pad((r[order[lag:]] - r[order[:-lag]]) ** 2 / 2, lag, mode="symmetric")
    variance = np.empty_like(r)
    variance[order] = (steps[lag:] + steps[:-lag]) / 2
    return variance


def _misfit(solution: Solution, local: Array, span: int) -> list[str]:
    """The Durbin-Watson test: pure noise differs between neighbours as much as from zero."""
    squares = solution.residuals**2
    share = local.mean() / squares.mean()
    points = min(squares.size, 3 * squares.sum() ** 2 / (squares @ squares)) / span  # that count
    if share * MISFIT**2 > 1 or -np.log(share) * np.sqrt(points) < SIGMAS + 1:
        return []
    return [
        "The model does not fit: the residuals follow a pattern, "
        f"{max(share, 1e-12) ** -0.5:.1f} times the scatter between neighbouring points, so the "
        "values and their errors are unreliable. Plot the residuals."
    ]


def _not_one_chain(problem: Problem) -> list[str]:
    """A chain only stiffens. Look for a force that falls back, or that levels off."""
    from scipy.signal import find_peaks

    order = np.argsort(problem.z, kind="stable")
    # Sorting by a noisy extension flattens the top of any curve, but only over that noise.
    blur = min(np.median(np.abs(np.diff(problem.z[by], 2))) for by in (..., problem.F.argsort()))

    def medians(most: int) -> tuple[Array, Array, float]:
        groups = np.array_split(order, min(most, max(order.size // 3, 2)))
        z, F = np.transpose([np.median([problem.z[g], problem.F[g]], axis=1) for g in groups])
        return z, F, np.median(np.abs(np.diff(problem.F[order]))) / np.sqrt(groups[-1].size)

    z, F, scatter = medians(150)
    # An AFM's curve starts with the tip pressed into the surface, so the pull lies beyond that.
    middle = np.median(F)
    pull = F[np.argmax(np.sign(F - middle) != np.sign(F[0] - middle)) :]
    tall = max(FALL * np.ptp(pull), 2 * SIGMAS * scatter)
    falls = any(z[-1] - z[i] > SIGMAS * blur for i in find_peaks(F, prominence=tall)[0])
    negative = -pull.min() > pull.max() and middle - pull.min() > 2 * max(pull.max() - middle, tall)
    if falls or negative:
        sign = f"Is its sign right? The pull seems negative: see {option('negate_force')}. "
        return [
            "The model does not fit: the force does not rise all the way, so this is not one "
            f"pull on one chain. {sign if negative else ''}Plot the raw curve, and choose one rise "
            f"with {option('min_extension')} and {option('max_extension')}. Read the zeros of "
            f"extension and force there too, for {option('offset')} and {option('force_offset')}."
        ]
    z, F, scatter = medians(24)
    steps = np.maximum(np.diff(z), 1e-3 * np.ptp(problem.z))
    steepest = ((np.diff(F) - SIGMAS * scatter) / steps).max()
    run = z[-1] - z[:-2]  # from each group to the last
    flat = (F[-1] - F[:-2] + SIGMAS * scatter < run * steepest / 4) & (
        F[:-2] - F[0] > np.ptp(F) / 2
    )
    if not np.any(flat & (run > max(SIGMAS * blur, 0.03 * z[-1]))):
        return []
    return [
        f"The model does not fit: the force levels off near {F[-1]:.3g} pN. No value fitted "
        f"to it means anything. Leave the plateau out with {option('max_force')}, set well below."
    ]


def _missing_terms(problem: Problem, solution: Solution, span: int) -> list[str]:
    """Would 1/K or F0, if set free, take up a real part of the residuals?"""
    wanted = []
    for name, effect, keyword in (
        ("K", "stretching of the backbone", "extensible"),
        ("F0", "an offset in the force", "force_offset"),
    ):
        if name not in problem.free:
            score = significance(problem, solution, span, solution.columns[name])
            if (score if name == "K" else abs(score)) > CHANCE:  # K is never negative
                wanted.append(f"{effect}: try {option(keyword, True)}")
    if not wanted:
        return []
    return [f"The model does not fit: the residuals look like {'; or like '.join(wanted)}."]


def _choice_of_residuals(
    problem: Problem, solution: Solution, local: Array, noise: Noise
) -> tuple[list[str], bool]:
    """Noise in x reaches the residuals multiplied by the slope dy/dx. See if theirs does."""
    used, other = _variables(problem)
    # Second differences at a short lag, or a steep misfit would pass for noise in x.
    order, lag = np.argsort(problem.x, kind="stable"), 1 + noise.span // 4
    r, slope = solution.residuals[order], solution.slope[order][lag:-lag]
    rough = np.abs(r[2 * lag :] - 2 * r[lag:-lag] + r[: -2 * lag])
    gain = np.log(rough.mean() / np.mean(rough / slope)) - np.log(slope).mean()
    log_odds = rough.size / noise.span * gain
    uneven = np.max(np.sqrt(solution.influence**2 @ local) / solution.errors) > UNEVEN
    if log_odds < -np.log(ODDS) and not uneven:
        return [], True
    both = other_way(problem, solution.chain.Lp, noise.errors[0])
    if log_odds > np.log(ODDS):
        cure = f"use {option('residuals', other)}" if problem.other_way else "the others fail"
        return [
            f"{both}The noise grows with the slope, so it seems to be in the {other}. If so, "
            f"residuals in {used} bias the values: {cure}."
        ], False
    advice = (
        f"{both}The scatter {'is uneven, and ' * bool(uneven)}does not show which variable "
        f"carries the noise. If it is the {other}, use {option('residuals', other)}; if both, "
        "either value may be biased."
    )
    return [advice] if both else [], False


def _error_bars(problem: Problem, solution: Solution, typical: float) -> list[str]:
    ratio, used = np.sqrt(solution.variance) / typical, _variables(problem)[0]
    if 1 / SIGMAS < ratio < SIGMAS:
        return []
    return [
        f"The scatter is {ratio:.2g} times what the error bars say. They were taken as errors of "
        f"the {used}, in {UNITS[used]}, like the residuals: check their variable and their unit."
    ]


def _short_tether(problem: Problem, solution: Solution, error: float) -> list[str]:
    Lp, L0 = solution.chain.Lp, solution.chain.L0
    matters = max(BIASED * error, 0.005)  # no force is calibrated better than the second
    if not 3 < L0 / Lp < 3 / matters:  # warned of below; or surely too long to matter
        return []
    true = corrected_persistence(problem, solution)
    if abs(true / Lp - 1) < matters:
        return []
    size = "by a large factor."
    if np.isfinite(true):
        size = (
            f"{'low' if true > Lp else 'high'} by about {100 * abs(1 - Lp / true):.2g} %, which "
            f"the uncertainty leaves out: with free ends, these points mean Lp = {true:.3g} nm."
        )
    return [
        f"The tether is only {L0 / Lp:.0f} persistence lengths long, and the model is for long "
        f"chains. That biases Lp {size} Ends that are held give another bias."
    ]


def _loose(problem: Problem, solution: Solution, errors: dict[str, float]) -> list[str]:
    sizes = {"K": solution.chain.compliance, "F0": np.ptp(problem.F)}
    return [
        f"The data cannot fix the {PARAMETERS[name].title}: its uncertainty is {100 * part:.0f} % "
        f"of {'the range of forces' if name == 'F0' else 'its value'}, and even that is rough. "
        "That takes a wider range of forces, less noise or fewer parameters."
        for name, error in errors.items()
        if (part := error / sizes.get(name, 1)) > LOOSE
    ]


def _implausible(problem: Problem, solution: Solution) -> list[str]:
    Lp, L0, top = solution.chain.Lp, solution.chain.L0, problem.F.max()
    doubts = {
        "The persistence length is smaller than an atom.": Lp < 0.1,
        f"The molecule would be {L0 / 1e6:.2g} mm long.": L0 > 3e5,
        f"No force exceeds {top:.2g} pN: are they a thousand times too small?": top < 0.05,
        "The chain would be far stiffer than DNA, whose Lp is 50 nm. Unless it is a filament, "
        "the forces may be a thousand times too small.": Lp > 300,
        "L0 is under three persistence lengths, but the model is for long chains.": 3 * Lp > L0,
    }
    found = " ".join(text for text, holds in doubts.items() if holds)
    return [f"{found} Check the units: the fit works in nm and pN."] if found else []
