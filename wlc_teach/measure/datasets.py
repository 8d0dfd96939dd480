"""Five force-extension curves of lambda-phage DNA: simulated, or measured.

The measurements are by O. D. Broekmans, G. A. King, G. J. Stephens and G. J. L. Wuite,
Phys. Rev. Lett. 116, 258102 (2016), from the GitHub repository onnodb/FDFIT (MIT licence).
"""

import os
from dataclasses import replace
from numbers import Integral
from pathlib import Path

import numpy as np

from .curve import Curve
from .model import model_extension
from .reading import read_curve
from .result import PARAMETERS

COMMIT = "8a29dee01f1915c20bf82af5201a4003250e1065"
SOURCE = f"https://raw.githubusercontent.com/onnodb/FDFIT/{COMMIT}/Doc/SampleData/"
SHA256 = {
    "Sample01.csv": "3ddbdad1208d37dd9c54552a4559568ff19d3960450fe35a0aa062187b7fd502",
    "Sample02.csv": "98092143893b8c28bf0ca729e335dec22ce68448c9c502e3fb275746a8666dfe",
    "Sample03.csv": "efea6ddac94cc53bccb4889617ae08cee8cc4a64851eae3f4e342393fba56746",
    "Sample04.csv": "7a4a4704ece85304c9a397bebd5db5c1c65afb1003f13a727d25f388733c87f0",
    "Sample05.csv": "5f5e184facbad5ef9159286b48237c024eed0ee6ece1ec3bacd2cab480d8019d",
}
BEAD_DIAMETER = 3.05  # µm, the unit of the files

# Lp, L0, K and F0 of the simulated molecules.
SIMULATED = (
    (50.0, 16650.0, 1650.0, -0.25),
    (50.0, 16620.0, 1600.0, -0.35),
    (50.0, 16600.0, 1550.0, 0.35),
    (50.0, 16640.0, 1620.0, 0.25),
    (50.0, 16580.0, 1580.0, 0.6),
)


def simulated_lambda_dna(number: int = 1) -> Curve:
    """Simulated curve 1 to 5, the same on every call, with the flaws of the measured ones.

    Up to 30 pN it is the exact extensible chain with a force offset, whose parameters are in
    `truth`. Above that it softens, and overstretches near 68 pN. The noise is 0.11 pN and 3 nm.
    """
    _check(number)
    Lp, L0, K, F0 = parameters = SIMULATED[number - 1]
    tension = np.geomspace(0.05, 75, 20_000)
    softening = 0.012 * (np.maximum(tension - 30, 0) / 35) ** 4
    overstretching = 0.7 / (1 + np.exp((69.5 - tension) / 0.9))  # to 1.7 times the length
    path = model_extension(tension, Lp, L0, K) + L0 * (softening + overstretching)

    # The trap moves at a steady speed, and part of its travel goes into displacing the beads.
    travel = path + tension / 0.1
    ends = np.interp([0.72 * L0, 1.24 * L0], path, travel)
    steps = np.linspace(ends[0], ends[1], 1100)
    random = np.random.default_rng([2016, number])
    z = np.interp(steps, travel, path) + random.normal(0, 3.0, steps.size)
    F = np.interp(steps, travel, tension) + F0 + random.normal(0, 0.11, steps.size)
    truth = {key: value for (key, *_), value in zip(PARAMETERS, parameters, strict=True)}
    return Curve(z, F, f"simulated λ-DNA {number}", truth=truth)


def measured_lambda_dna(number: int = 1) -> Curve:
    """Measured curve 1 to 5, with the bead diameter subtracted.

    It is read from the folder named by the environment variable WLC_TEACH_DATA if that is set.
    Otherwise it is downloaded, checked and cached.
    """
    _check(number)
    name = f"Sample{number:02}.csv"
    if folder := os.environ.get("WLC_TEACH_DATA"):
        path = Path(folder).expanduser() / name
        if not path.is_file():
            raise FileNotFoundError(
                f"WLC_TEACH_DATA names the folder {folder}, which has no {name}. Save "
                f"{SOURCE}{name} there, or unset WLC_TEACH_DATA to have it downloaded."
            )
    else:
        path = _download(name)
    label = f"measured λ-DNA {number} (Broekmans et al. 2016)"
    return replace(read_curve(path, offset=BEAD_DIAMETER), label=label)


def _check(number: int) -> None:
    if not isinstance(number, Integral) or not 1 <= number <= len(SIMULATED):
        raise ValueError(f"the curves are numbered from 1 to {len(SIMULATED)}; got {number!r}")


def _download(name: str) -> Path:
    import pooch

    url, cache = SOURCE + name, pooch.os_cache("wlc_teach")
    downloader = pooch.HTTPDownloader(timeout=20)
    logger = pooch.get_logger()
    level = logger.level
    logger.setLevel("WARNING")  # so that a notebook prints the same with and without the cache
    try:
        return Path(pooch.retrieve(url, f"sha256:{SHA256[name]}", name, cache, None, downloader))
    except (OSError, ValueError) as error:  # pooch's ValueError is a wrong checksum
        cause = "its checksum is wrong" if type(error) is ValueError else type(error).__name__
        raise OSError(
            f"could not download {url} ({cause}). If you are offline, connect and try again; or "
            "copy that file into a folder and set the environment variable WLC_TEACH_DATA to the "
            "folder; or carry on with simulated_lambda_dna()."
        ) from None
    finally:
        logger.setLevel(level)
