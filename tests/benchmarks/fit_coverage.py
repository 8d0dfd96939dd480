"""How often a value ± 1.96 errors holds the truth, on seeded simulated data.

Run: python tests/benchmarks/fit_coverage.py [TRIALS]
"""

import sys
from itertools import product
from pathlib import Path

import numpy as np

from wlc_teach.measure import FitError, fit

sys.path.insert(0, str(Path(__file__).parents[1] / "measure"))
from molecules import CUTS, FILTERS, KEYS, NOISES, bias_of_cut, coverage, molecule  # noqa: E402

ROWS = [
    ("rigid", 400),
    ("rigid", 60),
    ("rigid", 15),
    ("error bars", 15),
    ("full", 400),
    ("magnetic", 60),
]
SMOOTHED_ROWS = [("rigid", 1000), ("full", 600), ("magnetic", 300)]


def row(*cells):
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def kinds_of_noise(trials, noises, rows):
    print("Lp, in per cent: by its uncertainty (by its standard error)\n")
    row("Experiment", "Points", *noises, "Widest", "Range", "Blamed", "Failed")
    for name, points in rows:
        found = [coverage(name, noise, points, trials) for noise in noises]
        cells = [f"{100 * each.honest:.0f} ({100 * each.textbook:.0f})" for each in found]
        cells.append(f"{max(each.width for each in found):.1f}")
        cells.append(" ".join(f"{100 * each.window:.1f}" for each in found))
        cells.append(" ".join(f"{100 * each.blamed:.1f}" for each in found))
        row(name, points, *cells, sum(each.failed for each in found))
    print("\nWidest is the row's largest ratio of the median uncertainty to the rms miss.")
    print("Range and Blamed are false alarms in per cent, for each noise: that Lp depends on the")
    print("range fitted, and that for any reason the model does not fit.\n")


def kinds_of_cut(trials):
    print("Lp in a window: bias in per cent and in uncertainties, and coverage in per cent\n")
    noises = "white", "correlated", "running mean"
    row("Window", *noises, "Failed")
    for cut in CUTS:
        found = [bias_of_cut(cut, noise, trials) for noise in noises]
        cells = [f"{100 * b.relative:+.1f}, {b.in_errors:+.1f}, {100 * b.held:.0f}" for b in found]
        row(cut, *cells, sum(each.failed for each in found))
    print()


def kinds_of_molecule(trials):
    print("White noise on molecules from 30 nm to 50 um, in per cent, by the uncertainty\n")
    row("Noise in", "Lp", "L0", "K", "F0", "Warned, but not of a short tether", "Failed")
    for residuals, full in product(("force", "extension"), (False, True)):
        options = {"residuals": residuals, "extensible": full, "force_offset": full}
        held, warned = [], 0
        for seed in range(trials):
            z, F, truth = molecule(seed, **options)
            try:
                result = fit(z, F, **options)
            except FitError:
                continue
            warned += any("tether" not in text for text in result.warnings)
            value = vars(result)
            held.append(
                [abs(value[k] - truth[k]) < 1.96 * value[f"{k}_uncertainty"] for k in truth]
            )
        cells = [f"{100 * share:.1f}" for share in np.mean(held, axis=0)]
        row(residuals, *cells, *[""] * (len(KEYS) - len(cells)), warned, trials - len(held))


if __name__ == "__main__":
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 500
    print(f"{count} trials for each figure, fitted with no starting guess\n")
    kinds_of_noise(count, NOISES, ROWS)
    kinds_of_noise(count, FILTERS, SMOOTHED_ROWS)
    kinds_of_cut(count)
    kinds_of_molecule(count)
