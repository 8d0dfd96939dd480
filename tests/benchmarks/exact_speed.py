"""Time the exact relation against pylake's Marko-Siggia formula, on a million points.

Run: python tests/benchmarks/exact_speed.py (needs the `benchmark` extra).
"""

import subprocess
import sys

import lumicks.pylake as lk
import numpy as np
from fit_speed import best_times

import wlc_teach as wlc

LP, L0, KT = 50.0, 16.5, 4.11  # nm, µm and pN nm, as pylake wants them
PARAMETERS = {"DNA/Lp": LP, "DNA/Lc": L0, "kT": KT}


def in_new_process(statement):
    code = f"import time, wlc_teach as wlc; t = time.perf_counter(); {statement}; "
    code += "print(time.perf_counter() - t)"
    return min(float(subprocess.check_output([sys.executable, "-c", code])) for _ in range(3))


def compare(order, s):
    f = wlc.force(s)
    z, F = s * L0, f * KT / LP
    force, distance = lk.wlc_marko_siggia_force("DNA"), lk.wlc_marko_siggia_distance("DNA")
    calls = {
        "force": [lambda: wlc.force(s), lambda: force(z, PARAMETERS)],
        "stretch": [lambda: wlc.stretch(f), lambda: distance(F, PARAMETERS)],
    }
    for name, pair in calls.items():
        ours, theirs = 1000 * best_times(pair, 100)
        print(f"{name}, {order}: {ours:.1f} ms; pylake {theirs:.1f} ms; ratio {ours / theirs:.2f}")


if __name__ == "__main__":
    points = np.random.default_rng(0).uniform(0.001, 0.999, 1_000_000)
    compare("sorted", np.sort(points))
    compare("shuffled", points)
    for call in [
        "force(0.5)",
        "stretch(1)",
        "legendre.energy_series(40)",
        "legendre.force_series(40)",
        "laguerre.eigenvalue_series(40)",
        "laguerre.force_series(40)",
    ]:
        print(f"first call of {call}: {in_new_process('wlc.' + call):.2f} s")
