"""The worm-like chain: the exact force-stretch relation and the methods behind it.

Throughout, f = F Lp / kT is the dimensionless force and s = z / L0 the stretch.
"""

from . import approximants, finite, laguerre, legendre
from .exact import energy, force, stretch
from .matrix import ground_state

__version__ = "0.4.0"

__all__ = [
    "approximants",
    "energy",
    "finite",
    "force",
    "ground_state",
    "laguerre",
    "legendre",
    "stretch",
]
