"""What a fit returns, and how it is written out."""

import textwrap
from dataclasses import dataclass
from math import floor, inf, log10
from typing import Any

from numpy.typing import ArrayLike

from .._inputs import Array, Floats
from .model import model_extension, model_force

FORMAT_VERSION = 1

# Attribute and JSON key, name, symbol, unit. This is the order of the parameters everywhere.
PARAMETERS = (
    ("persistence_length_nm", "persistence length", "Lp", "nm"),
    ("contour_length_nm", "contour length", "L0", "nm"),
    ("stretch_modulus_pN", "stretch modulus", "K", "pN"),
    ("force_offset_pN", "force offset", "F0", "pN"),
)
UNITS = {"force": "pN", "extension": "nm"}


class FitError(ValueError):
    """The data gave no result: the fit failed, or a parameter ran to the end of its range."""


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Fit:
    """Fitted parameters with their standard errors; None for one that was not fitted.

    `extension` and `force` are the points used. `residuals` (measured minus model) and their
    root mean square `rms` are in pN or nm, as `residuals_in` is "force" or "extension".
    `correlation` has a row and a column for each fitted parameter, in the order Lp, L0, K, F0.
    """

    persistence_length_nm: float
    persistence_length_nm_stderr: float
    contour_length_nm: float
    contour_length_nm_stderr: float
    stretch_modulus_pN: float | None = None
    stretch_modulus_pN_stderr: float | None = None
    force_offset_pN: float | None = None
    force_offset_pN_stderr: float | None = None
    correlation: Array
    extension: Array
    force: Array
    residuals: Array
    rms: float
    points: int
    warnings: list[str]
    model: str
    temperature: float
    residuals_in: str

    def force_at(self, z: ArrayLike) -> Floats:
        """The fitted curve's force in pN, at the extension z in nm."""
        return model_force(z, *self._values(), temperature=self.temperature, model=self.model)

    def extension_at(self, F: ArrayLike) -> Floats:
        """The fitted curve's extension in nm, at the force F in pN."""
        return model_extension(F, *self._values(), temperature=self.temperature, model=self.model)

    def to_dict(self) -> dict[str, Any]:
        """The result in plain numbers, strings and lists, ready for `json.dumps`."""
        keys = [key + end for key, *_ in PARAMETERS for end in ("", "_stderr")]
        return {
            "format_version": FORMAT_VERSION,
            **{key: getattr(self, key) for key in keys if getattr(self, key) is not None},
            "points": self.points,
            "warnings": list(self.warnings),
            "rms": self.rms,
            "correlation": self.correlation.tolist(),
            "model": self.model,
            "temperature_K": self.temperature,
            "residuals_in": self.residuals_in,
        }

    def __repr__(self) -> str:
        lines = [
            f"{self.model} model at {self.temperature:g} K, {self.points} points, "
            f"rms residual in {self.residuals_in} {self.rms:.3g} {UNITS[self.residuals_in]}"
        ]
        lines += [f"  {name:<19}{symbol:>3} = {value}" for name, symbol, value in estimates(self)]
        lines += [
            textwrap.fill(f"Warning: {text}", 88, subsequent_indent="  ", break_on_hyphens=False)
            for text in self.warnings
        ]
        return "\n".join(lines)

    def _values(self) -> tuple[float, float, float, float]:
        K, F0 = self.stretch_modulus_pN or inf, self.force_offset_pN or 0.0
        return self.persistence_length_nm, self.contour_length_nm, K, F0


def estimates(result: Fit) -> list[tuple[str, str, str]]:
    """The name, the symbol and "value ± error unit" of each fitted parameter."""
    return [
        (name, symbol, f"{plus_minus(value, getattr(result, key + '_stderr'))} {unit}")
        for key, name, symbol, unit in PARAMETERS
        if (value := getattr(result, key)) is not None
    ]


def plus_minus(value: float, error: float) -> str:
    """Both numbers, to the error's second digit; or to the value's seventh, if that comes first."""
    places = max(0, 1 - floor(log10(max(error, 1e-5 * abs(value), 1e-8))))
    return f"{value:.{places}f} ± {error:.{places}f}"
