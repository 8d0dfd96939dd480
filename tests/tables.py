"""The reference tables: 25 digits from 70-digit arithmetic on the matrix problem (planar: 12)."""

from pathlib import Path

import numpy as np


def reference(name):
    return np.loadtxt(Path(__file__).parent / f"reference/{name}.csv", delimiter=",", skiprows=1).T
