"""How often value ± 1.96 standard errors holds the truth, on seeded simulated molecules.

Run: python tests/benchmarks/fit_coverage.py [MOLECULES]
"""

import sys
from itertools import product
from pathlib import Path

import numpy as np

from wlc_teach.measure import FitError, fit

sys.path.insert(0, str(Path(__file__).parents[1] / "measure"))
from molecules import KEYS, molecule  # noqa: E402


def survey(count, **options):
    """Each fit's distance from the truth in standard errors; how many warned; how many failed."""
    misses, warned, failed = [], 0, 0
    for seed in range(count):
        z, F, truth = molecule(seed, **options)
        try:
            result = fit(z, F, **options).to_dict()
        except FitError:
            failed += 1
            continue
        warned += bool(result["warnings"])
        misses.append({k: abs(result[k] - v) / result[f"{k}_stderr"] for k, v in truth.items()})
    return misses, warned, failed


def main(count):
    print(f"{count} simulated molecules in each row, fitted with no starting guess\n")
    print("| Noise in | Also fitted | Lp | L0 | K | F0 | Worst miss (errors) | Warned | Failed |")
    print("|---" * 9 + "|")
    for residuals, offset, extensible in product(("force", "extension"), *[(False, True)] * 2):
        options = {"residuals": residuals, "extensible": extensible, "force_offset": offset}
        misses, warned, failed = survey(count, **options)
        covered = [
            f"{100 * np.mean([m[key] < 1.96 for m in misses]):.1f} %" if key in misses[0] else ""
            for key in KEYS
        ]
        extra = ", ".join(["K"] * extensible + ["F0"] * offset)
        worst = max(max(m.values()) for m in misses)
        row = [residuals, extra, *covered, f"{worst:.1f}", str(warned), str(failed)]
        print(f"| {' | '.join(row)} |")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 200)
