"""Seeded simulated molecules, from a 30 nm polypeptide to 50 µm of DNA."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np
from scipy.signal import lfilter, windows

from wlc_teach.measure import FitError, fit, model_extension, model_force, thermal_energy

KEYS = ("persistence_length_nm", "contour_length_nm", "stretch_modulus_pN", "force_offset_pN")


def molecule(seed, *, extensible=False, force_offset=False, residuals="force", points=None):
    """Extensions, forces and the true parameters. The noise is in the variable `residuals`."""
    random = np.random.default_rng(seed)

    def between(low, high):
        return float(np.exp(random.uniform(np.log(low), np.log(high))))

    Lp = between(0.4, 60)
    L0 = between(max(30, 10 * Lp), 50_000)
    if seed < 2:  # the two ends of the range are always among the molecules
        Lp, L0 = [(0.4, 30.0), (50.0, 50_000.0)][seed]
    scale = thermal_energy() / Lp
    top = scale * between(20, 300)
    K = top * between(10, 40) if extensible else np.inf
    F0 = top * random.uniform(-0.03, 0.03) if force_offset else 0.0
    points = points or int(between(100, 1000))

    if residuals == "force":  # as with optical tweezers or AFM: the extension is set
        z = np.linspace(random.uniform(0.05, 0.6) * L0, model_extension(top, Lp, L0, K), points)
        F = model_force(z, Lp, L0, K, F0) + random.normal(0, top * between(0.002, 0.015), points)
    else:  # as with magnetic tweezers: the force is set
        F = F0 + np.geomspace(scale * between(0.2, 2), top, points)
        z = model_extension(F, Lp, L0, K, F0) + random.normal(0, L0 * between(0.002, 0.02), points)
    fitted = (True, True, extensible, force_offset)
    return z, F, {k: v for k, v, on in zip(KEYS, (Lp, L0, K, F0), fitted, strict=True) if on}


def _correlated(random, points, rho):
    """Noise of unit size, in which neighbours have the correlation rho."""
    return lfilter([np.sqrt(1 - rho**2)], [1, -rho], random.normal(size=points + 200))[200:]


def _filtered(random, points, kernel):
    """White noise after a filter, of unit size."""
    white = random.normal(size=points + kernel.size - 1)
    return np.convolve(white, kernel / np.linalg.norm(kernel), "valid")


def _gaussian(width):
    return windows.gaussian(8 * round(width) + 1, width)


# Each gives noise of about unit size, from a generator and the forces over the largest.
NOISES = {
    "white": lambda random, x: _correlated(random, x.size, 0),
    "correlated": lambda random, x: _correlated(random, x.size, 0.5),
    "growing": lambda random, x: _correlated(random, x.size, 0) * (0.3 + 7 * x),
    "drifting": lambda random, x: (
        0.8 * _correlated(random, x.size, 0) + 0.6 * _correlated(random, x.size, 0.9)
    ),
}
# The filters of instruments. Their widths are shares of the whole pull.
FILTERS = {
    "running mean": lambda random, x: _filtered(random, x.size, np.ones(x.size // 30)),
    "low pass": lambda random, x: _filtered(
        random, x.size, np.exp(-np.linspace(0, 10, x.size // 5))
    ),
    "gaussian": lambda random, x: _filtered(random, x.size, _gaussian(x.size / 200)),
    "wide gaussian": lambda random, x: _filtered(random, x.size, _gaussian(x.size / 20)),
}
# The options that each experiment is fitted with. Lp is 50 nm in all.
EXPERIMENTS = {
    "rigid": {},
    "full": {"extensible": True, "force_offset": True},
    "magnetic": {"residuals": "extension"},
    "error bars": {"residuals": "extension"},
}


def experiment(name, noise, points, seed):
    """The fit of one simulated pull on DNA."""
    random, options = np.random.default_rng([seed, points]), EXPERIMENTS[name]
    draw = (NOISES | FILTERS)[noise]
    if "residuals" in options:
        F = np.geomspace(0.05, 10, points)
        size = 8 + 5 / np.sqrt(F) if name == "error bars" else 10
        z = model_extension(F, 50, 3000) + size * draw(random, F / F.max())
        return fit(z, F, sigma=size if name == "error bars" else None, **options)
    truth, start, top = ((50, 16_500, 1500, 0.3), 12_000, 30) if options else ((50, 2000), 600, 20)
    z = np.linspace(start, model_extension(top, *truth), points)
    F = model_force(z, *truth)
    return fit(z, F + 0.1 * draw(random, F / F.max()), **options)


class Coverage(NamedTuple):
    textbook: float  # how often Lp ± 1.96 standard errors holds the truth
    honest: float  # the same for the uncertainty
    width: float  # the median uncertainty over the rms miss
    window: float  # how often Lp is said to depend on the range fitted
    blamed: float  # how often the model is said not to fit
    failed: int


def coverage(name, noise, points, trials):
    found = []
    for seed in range(trials):
        with suppress(FitError):
            result = experiment(name, noise, points, seed)
            errors = result.persistence_length_nm_stderr, result.persistence_length_nm_uncertainty
            said = [text in " ".join(result.warnings) for text in ("range fitted", "does not fit")]
            found.append([abs(result.persistence_length_nm - 50), *errors, *said])
    miss, stderr, uncertainty, window, blamed = np.transpose(found)
    held = [np.mean(miss < 1.96 * error) for error in (stderr, uncertainty)]
    width = np.median(uncertainty) / np.sqrt(np.mean(miss**2))
    return Coverage(*held, width, window.mean(), blamed.mean(), trials - len(found))


# Windows that end where the noise is large beside the curve's rise, and one that ends where not.
CUTS = {
    "DNA, above 0.5 pN": ("dna", {"min_force": 0.5, **EXPERIMENTS["full"]}),
    "DNA, above 2 pN": ("dna", {"min_force": 2, **EXPERIMENTS["full"]}),
    "DNA, below 20 pN": ("dna", {"max_force": 20, **EXPERIMENTS["full"]}),
    "DNA, below 2 pN": ("rigid dna", {"max_force": 2}),
    "Protein, above 20 pN": ("protein", {"min_force": 20}),
    "Protein, below 60 pN": ("protein", {"max_force": 60}),
    "Magnetic, above 2400 nm": ("magnetic", {"min_extension": 2400, "residuals": "extension"}),
}


def uncut(name, noise, seed):
    """The extensions and forces of a simulated pull of 1000 points, and its true Lp."""
    draw = (NOISES | FILTERS)[noise](np.random.default_rng([seed, 7]), np.linspace(0, 1, 1000))
    if name == "magnetic":
        F = np.geomspace(0.05, 10, 1000)
        return model_extension(F, 50, 3000) + 60 * draw, F, 50
    truth, top, size = {  # the parameters, and the largest force and the noise in pN
        "dna": ((50, 16_500, 1500), 30, 0.2),
        "rigid dna": ((50, 16_500), 30, 0.2),
        "protein": ((0.4, 100), 200, 10),
    }[name]
    z = np.linspace(0.35 * truth[1], model_extension(top, *truth), 1000)
    return z, model_force(z, *truth) + size * draw, truth[0]


class Bias(NamedTuple):
    relative: float  # the median miss, over the true Lp
    in_errors: float  # the same, over the median uncertainty
    held: float  # how often Lp ± 1.96 uncertainties holds the truth
    failed: int


def bias_of_cut(cut, noise, trials):
    (name, options), found = CUTS[cut], []
    for seed in range(trials):
        z, F, Lp = uncut(name, noise, seed)
        with suppress(FitError):
            result = fit(z, F, **options)
            miss = result.persistence_length_nm - Lp
            found.append([miss, result.persistence_length_nm_uncertainty])
    miss, error = np.transpose(found)
    bias, held = np.median(miss), np.mean(np.abs(miss) < 1.96 * error)
    return Bias(bias / Lp, bias / np.median(error), held, trials - len(found))
