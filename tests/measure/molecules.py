"""Seeded simulated molecules, from a 30 nm polypeptide to 50 µm of DNA."""

import numpy as np

from wlc_teach.measure import model_extension, model_force, thermal_energy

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
