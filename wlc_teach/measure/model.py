"""The worm-like chain in laboratory units, with a stretching backbone and a force offset:

    z / L0 = s(f) + (F - F0) / K,    f = (F - F0) Lp / kT.

Lengths are in nm and forces in pN. s(f) is the exact relation or the inverse of an approximant.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf

import numpy as np
from numpy.typing import ArrayLike

from .. import approximants, exact
from .._inputs import Array, Floats, real_array

BOLTZMANN = 1.380649e-2  # pN nm / K, exact in the SI
ROOM_TEMPERATURE = 298.15
NEARLY_ONE = 1 - 1e-12  # the largest stretch at which a slope is taken

Relation = Callable[[ArrayLike], Floats]
APPROXIMANTS = ("marko_siggia", "wlc3", "wlc6", "bouchiat", "petrosyan", "rational")
MODELS: dict[str, Relation] = {"exact": exact.force} | {
    name: getattr(approximants, name) for name in APPROXIMANTS
}


def thermal_energy(temperature: float = ROOM_TEMPERATURE) -> float:
    """kT in pN nm, for a temperature in kelvin."""
    return BOLTZMANN * _positive(temperature, "the temperature, in kelvin,")


def model_extension(
    F: ArrayLike,
    Lp: float,
    L0: float,
    K: float = inf,
    F0: float = 0.0,
    *,
    temperature: float = ROOM_TEMPERATURE,
    model: str = "exact",
) -> Floats:
    """The extension z = L0 (s((F - F0) Lp / kT) + (F - F0) / K) in nm, at the force F in pN."""
    return _chain(Lp, L0, K, F0, temperature, model).extension(real_array(F, "F"))


def model_force(
    z: ArrayLike,
    Lp: float,
    L0: float,
    K: float = inf,
    F0: float = 0.0,
    *,
    temperature: float = ROOM_TEMPERATURE,
    model: str = "exact",
) -> Floats:
    """The force F in pN at the extension z in nm: the inverse of `model_extension`.

    When K is infinite, so is the force at and beyond z = L0.
    """
    return _chain(Lp, L0, K, F0, temperature, model).force(real_array(z, "z"))


@dataclass(frozen=True)
class Chain:
    """One molecule. It holds the compliance 1/K, which is simply 0 for a rigid backbone."""

    Lp: float
    L0: float
    compliance: float
    F0: float
    kT: float
    relation: Relation

    def extension(self, F: Array) -> Floats:
        tension = F - self.F0
        s = stretch(self.relation, tension * self.Lp / self.kT)
        return self.L0 * (s + tension * self.compliance if self.compliance else s)

    def force(self, z: Array) -> Floats:
        scale = self.kT / self.Lp
        s = _share(self.relation, z / self.L0, scale * self.compliance)
        return self.F0 + scale * self.relation(s)

    def derivatives(self, z: Array, F: Array) -> tuple[Array, Array]:
        """At points (z, F) on the curve: dz/d(ln Lp, ln L0, 1/K, F0) as columns, and dz/dF."""
        tension = F - self.F0
        s = np.minimum(np.abs(z / self.L0 - tension * self.compliance), NEARLY_ONE)
        entropic = self.L0 * self.Lp / self.kT / _with_slope(self.relation, s)[1]
        dz_dF = entropic + self.L0 * self.compliance
        return np.column_stack([entropic * tension, z, self.L0 * tension, -dz_dF]), dz_dF


def model_name(model: str) -> str:
    """The key in MODELS, for a name in any case and with hyphens or underscores."""
    name = str(model).lower().replace("-", "_")
    if name not in MODELS:
        raise ValueError(f"there is no model {model!r}; choose from {', '.join(MODELS)}")
    return name


def stretch(relation: Relation, f: Array) -> Floats:
    """The s at which relation(s) = f. For an approximant, Newton's method from the exact s."""
    s = exact.stretch(f)
    if relation is exact.force:
        return s
    start = np.minimum(np.abs(s), NEARLY_ONE)
    return np.sign(f) * _newton(relation, start, 0.0, 1.0, np.abs(f))


def _share(relation: Relation, x: Array, c: float) -> Floats:
    """The part s of x = z/L0 that is not backbone stretching: the root of s + c f(s) = x."""
    if c == 0:
        return np.clip(x, -1, 1)
    # Every model has f >= 1/(4 u**2) - 1/4, with u = 1 - s, so this start is just above the root.
    # From there Newton's method descends a convex function and cannot overshoot.
    size = np.abs(x)
    u = np.sqrt(c / 4 / (np.maximum(size - 1, 0) + np.cbrt(c / 4) + c / 4))
    start = np.minimum(np.minimum(size, 1 - u), NEARLY_ONE)
    return np.sign(x) * _newton(relation, start, 1.0, c, size)


def _newton(relation: Relation, s: Array, a: float, b: float, target: Array) -> Array:
    """Solve a s + b f(s) = target, for 0 <= s < 1."""
    for _ in range(50):
        f, slope = _with_slope(relation, s)
        new = np.clip(s - (a * s + b * f - target) / (a + b * slope), 0, NEARLY_ONE)
        s, step = new, np.abs(new - s)
        if not np.any(step > 1e-8 * s * (1 - s) + 1e-15):  # the error left is far below the step
            break
    return s


def _with_slope(relation: Relation, s: Array) -> tuple[Array, Array]:
    """f(s) and df/ds, by a difference whose step shrinks towards the pole."""
    below = s - (1e-7 * (1 - s) + 1e-14)
    f = relation(s)
    return f, (f - relation(below)) / (s - below)


def _chain(Lp: float, L0: float, K: float, F0: float, temperature: float, model: str) -> Chain:
    compliance = 0.0 if np.ndim(K) == 0 and inf == K else 1 / _positive(K, "K")
    kT, relation = thermal_energy(temperature), MODELS[model_name(model)]
    return Chain(_positive(Lp, "Lp"), _positive(L0, "L0"), compliance, one(F0, "F0"), kT, relation)


def one(value: float, name: str) -> float:
    """Return `value` as one finite float."""
    array = real_array(value, name)
    if array.ndim or not np.isfinite(array):
        raise ValueError(f"{name} must be one finite number; got {value!r:.60}")
    return float(array)


def _positive(value: float, name: str) -> float:
    if one(value, name) <= 0:
        raise ValueError(f"{name} must be positive; got {value}")
    return float(value)
