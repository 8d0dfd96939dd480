"""Draw a fit and its residuals, and save the picture without destroying anything."""

import io
import sys
import warnings
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import style
from matplotlib.figure import Figure

from ._fit.result import UNITS, Fit, estimates
from .curve import Curve

SIGNATURE = "Drawn by wlc-teach fit"  # in the picture's metadata, to know it again
FORMATS = {".png": "Software", ".pdf": "Creator", ".svg": "Creator"}  # and the field for it
BLUE, VERMILION, GREY = "#0072B2", "#D55E00", "#BBBBBB"


def check_target(path: Path, source: Path) -> None:
    """Refuse a path unless it is new, or holds an earlier plot by this command."""
    if path.exists() and source.exists() and path.samefile(source):
        raise ValueError(f"--plot {path} is the data file; choose another name")
    if path.suffix.lower() not in FORMATS:
        raise ValueError(f"--plot takes a name ending in {', '.join(FORMATS)}; got {path}")
    if not path.parent.is_dir():
        raise ValueError(f"--plot {path}: there is no folder {path.parent}")
    if path.exists():
        small = path.is_file() and path.stat().st_size < 20e6
        if not small or SIGNATURE.encode() not in path.read_bytes():
            raise ValueError(
                f"--plot {path} exists, and is not an earlier plot; choose another name"
            )


@style.context("default")  # not a matplotlibrc's, which may ask for LaTeX
def save(figure: Figure, path: Path) -> None:
    picture, suffix = io.BytesIO(), path.suffix.lower()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a file name in another script
        figure.savefig(picture, format=suffix[1:], dpi=150, metadata={FORMATS[suffix]: SIGNATURE})
    replacing = path.exists()
    path.write_bytes(picture.getvalue())
    if replacing:
        print(f"Replaced the earlier plot {path}.", file=sys.stderr)


@style.context("default")
def draw(curve: Curve, result: Fit | None) -> Figure:
    """The points and the fitted curve above, and the residuals below; or else the points alone."""
    figure = Figure(figsize=(7, 6), layout="constrained")
    dots: dict[str, Any] = {"linestyle": "none", "markersize": 3, "rasterized": True}
    title = "".join(c if c.isprintable() else "?" for c in curve.label)
    figure.suptitle(title if len(title) < 70 else f"{title[:66]}...", parse_math=False)
    if result is None:
        axes = figure.add_subplot(xlabel="extension (nm)", ylabel="force (pN)", title="no fit")
        axes.plot(curve.extension, curve.force, marker=".", color=BLUE, **dots)
        axes.grid()
        return figure
    top, bottom = figure.subplots(2, sharex=True, height_ratios=[3, 1])
    z, F = result.extension, result.force
    unused = ~np.isin(curve.extension + 1j * curve.force, z + 1j * F)
    if unused.any():
        left_out = curve.extension[unused], curve.force[unused]
        top.plot(*left_out, marker="x", color=GREY, label="outside the window", **dots)
    top.plot(z, F, marker=".", color=BLUE, label=f"{result.points} points fitted", **dots)
    if curve.sigma is not None:
        bars = curve.sigma[~unused]
        top.errorbar(
            z, F, fmt="none", color=BLUE, **{"yerr" if curve.sigma_in == "force" else "xerr": bars}
        )
        bottom.errorbar(z, result.residuals, bars, fmt="none", color=BLUE)
    if result.residuals_in == "force":
        along = np.linspace(z.min(), z.max(), 1000)
        line = along, result.force_at(along)
    else:
        along = F.min() + np.ptp(F) * np.linspace(0, 1, 1000) ** 3
        line = result.extension_at(along), along
    values = [f"{name} = {text}" for name, text in estimates(result).items()]
    top.plot(*line, color=VERMILION, label="\n".join([f"{result.model} model", *values]))
    count = len(result.warnings)
    top.legend(loc="upper left", title=f"{count} warning(s): see the output" if count else None)
    top.set_ylabel("force (pN)")

    bottom.axhline(0, color=VERMILION)
    bottom.plot(z, result.residuals, marker=".", color=BLUE, **dots)
    bottom.set_xlabel("extension (nm)")
    bottom.set_ylabel(f"{result.residuals_in}\nresidual ({UNITS[result.residuals_in]})")
    return figure
