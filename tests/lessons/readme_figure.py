"""Draw the README's picture, with lesson 08's chains: python tests/lessons/readme_figure.py."""

import matplotlib.pyplot as plt
import numpy as np
from lesson import NOTEBOOKS, run
from numpy.polynomial.polynomial import polyval

import wlc_teach as wlc

if __name__ == "__main__":
    names = run("08").names
    fig, (left, right) = plt.subplots(1, 2, figsize=(9, 3.9))
    for row, f in enumerate([0.2, 1, 3, 20]):
        chain = names["shapes"][:, names["pulls"].index(f), 0]
        left.plot(chain[:, 2], chain[:, 0] + row / 4.5, "C0-", lw=1.8)
        left.plot(chain[[0, -1], 2], chain[[0, -1], 0] + row / 4.5, "ko", ms=5)
        left.text(1.15, row / 4.5, f"$f$ = {f}", ha="right", va="center")
    left.set(xlabel="distance along the force / contour length", yticks=[], aspect="equal")
    left.set(xlim=(-0.17, 1.25), title="Simulated chains, pulled ever harder")
    left.spines["left"].set_visible(False)

    s = np.linspace(0.02, 0.95, 200)
    small, large = (
        np.array(m.force_series(n), float) for m, n in [(wlc.legendre, 5), (wlc.laguerre, 4)]
    )
    right.semilogy(s, wlc.force(s), "-", color="silver", lw=7, label="exact (lesson 04)")
    right.plot(s, polyval(s, small), "C0--", label="small-force series (02)")
    right.plot(s, polyval(1 - s, large) / (1 - s) ** 2, "C1-.", label="boundary layer (03)")
    right.set(xlabel="stretch $s$", ylabel="force $f = FL_p/k_BT$", xlim=(0, 1))
    right.set_title("One curve, three methods")
    right.legend(loc="upper left")
    fig.savefig(NOTEBOOKS.parent / "docs/chains.png")
