"""Answers and diagnoses for lesson 01."""

import numpy as np

from ..matrix import ground_state
from .judge import Choice, Question

SPOOL = 50 * 43 / (2 * 4.2**2)
X = (np.arange(2000) + 0.5) / 1000 - 1
PSI = ground_state(1).psi(X)

EXERCISES = {
    "01-spool": Question(
        SPOOL,
        "Thermal motion alone would never bend DNA so tightly.",
        "The energy over kT is Lp/2 times the length times the curvature squared.",
        [
            (2 * SPOOL, "You lost the factor 1/2 in front of the integral."),
            (4.2 * SPOOL, "The curvature 1/r must be squared."),
            (4.116 * SPOOL, "That is the energy in pN nm. Give it in units of kT."),
        ],
    ),
    "01-coil-size": Question(
        np.sqrt(2 * 0.05 * 16.5),
        "The coil is less than a tenth of the contour length across.",
        "For a long chain the mean square distance is 2 Lp L0.",
        [
            (np.sqrt(2 * 50 * 16500), "That is in nm. The question asks for µm."),
            (np.sqrt(2 * 50 * 16.5), "You mixed nm and µm: Lp is 0.05 µm."),
            (2 * 0.05 * 16.5, "That is the mean square. Take its root."),
            (np.sqrt(0.05 * 16.5), "A step of this random walk is 2 Lp long, not Lp."),
        ],
        rtol=0.007,
    ),
    "01-first-excited": Question(
        1,
        "So a bias in direction decays as exp(-tau), which is the tangent correlation.",
        "Differentiate (1 - x**2) times the slope of x, then multiply by -1/2.",
        [
            (2, "That is the eigenvalue of -L. You lost the factor 1/2 in H."),
            (-2, "That is the eigenvalue of L. Multiply by -1/2 to get H's."),
            (-1, "Check the sign: H is minus one half of L."),
            (0, "Zero belongs to the constant function, the ground state at no force."),
        ],
    ),
    "01-trial-function": Question(
        lambda a, f: (a**2 - 2 * a * f) / (3 + a**2),
        "Now minimise it over a, for small f, and compare with the solution.",
        "Find the bending term, the force term and the norm separately.",
        [
            (
                lambda a, f: 2 * (a**2 - 2 * a * f) / 3,
                "That is the numerator. The trial function is not normalised: divide by its norm.",
            ),
            (
                lambda a, f: (2 * a**2 - 2 * a * f) / (3 + a**2),
                "You lost the factor 1/2 in the bending term.",
            ),
            (
                lambda a, f: (a**2 + 2 * a * f) / (3 + a**2),
                "The force term has the wrong sign: leaning towards the force lowers the energy.",
            ),
            (
                lambda a, f: (a**2 - a * f) / (3 + a**2),
                "The cross term of (1 + a x)**2 is 2 a x. You lost the 2.",
            ),
            (
                lambda a, f: (a**2 - 2 * a * f) / 3,
                "That is right for small a. Keep the a**2 in the norm to get the whole ratio.",
            ),
            (
                lambda a, f: 2 * f / 3,
                "That is the stretch at the best a. The check wants the ratio that leads to it.",
            ),
        ],
        inputs=[(0.3, 0.7), (1.1, 0.2), (-0.6, 1.9)],
    ),
    "01-backward-fraction": Question(
        np.mean(PSI**2 * (X < 0)) * 2,
        "One segment in seven still points backwards.",
        "Square the ground state at f = 1, add it up over x < 0, and multiply by the cell width.",
        [
            (PSI[X < 0].sum() / PSI.sum(), "You used psi as the density. The density is psi**2."),
            (np.mean(PSI**2 * (X > 0)) * 2, "That is the fraction pointing with the force."),
            (
                np.mean(PSI**2 * (X < 0)) * 200,
                "That is 100 times too large. Give a fraction, not a percentage, and multiply "
                "the sum by the cell width, 0.01.",
            ),
            (
                np.mean(ground_state(3).psi(X) ** 2 * (X < 0)) * 2,
                "That is the fraction at f = 3, which chi still holds. Call on_grid(1).",
            ),
        ],
        rtol=0.025,
    ),
    "01-twice-as-long": Choice(
        "b",
        {
            "a": "Each segment is aligned just as well as before, and there are twice as many.",
            "b": "The stretch depends on f alone, so the extension doubles.",
            "c": "Segments in series do not share the tension: each carries all of it.",
        },
    ),
}
