"""A force-extension curve, and the sign convention that it must follow."""

from dataclasses import dataclass, field

import numpy as np

from .._inputs import Array


@dataclass(frozen=True, eq=False)
class Curve:
    """A force-extension curve, from a file or from the package's examples.

    Attributes
    ----------
    extension, force : ndarray
        In nm and pN.
    label : str
        The name of the file or of the example.
    skipped : int
        How many rows of the file were left out as blank, incomplete or not data.
    truth : dict or None
        The parameters of a simulated curve, under their names in `Fit`.
    warnings : list of str
        What the reader had to assume, or left out.
    sigma : ndarray or None
        The error bars, if any were read: in pN or nm, as `sigma_in` is "force" or "extension".
    source : str
        The columns, units and lines of the file that were used.

    Examples
    --------
    >>> curve = Curve(np.array([500.0, 900.0]), np.array([0.09, 2.06]), "two points")
    >>> curve.force.size, curve.simulated
    (2, False)
    """

    extension: Array = field(repr=False)
    force: Array = field(repr=False)
    label: str
    skipped: int = 0
    truth: dict[str, float] | None = None
    warnings: list[str] = field(default_factory=list)
    sigma: Array | None = field(default=None, repr=False)
    sigma_in: str | None = field(default=None, repr=False)
    source: str = field(default="", repr=False)

    @property
    def simulated(self) -> bool:
        """Whether this is one of the package's simulated curves."""
        return self.truth is not None


def wrong_sign(z: Array, F: Array) -> str | None:
    """Which of "extension" and "force" is recorded as negative, if either is."""
    if _mostly_negative(z):
        return "extension"
    return "force" if _mostly_negative(F) and (z - z.mean()) @ (F - F.mean()) < 0 else None


def _mostly_negative(values: Array) -> bool:
    low, high = np.quantile(values, [0.02, 0.98])
    return bool(-low > high)
