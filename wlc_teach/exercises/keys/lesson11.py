"""Answers and diagnoses for lesson 11."""

import numpy as np
from scipy.optimize import brentq

from ...approximants import marko_siggia
from ...exact import energy, force, stretch
from ..judge import Question

KT, LP = 4.116, 50  # pN nm, and nm
CONSTANTS = {"kT": KT, "kBT": KT}


def _stretch(F: float, Lp: float) -> float:
    return float(stretch(F * Lp / KT))


def _gain(F: float, length: float, Lp: float) -> float:
    """In units of kT."""
    return -length / Lp * float(energy(F * Lp / KT))


def _rough_stretch(F: float, Lp: float) -> float:
    """By Marko and Siggia's formula."""
    return float(brentq(lambda s: marko_siggia(s) - F * Lp / KT, 0, 0.999))


KNEE = np.sqrt(LP / KT)  # the wavenumber at 1 pN
WORK = 1 / (4 * 0.1) - 1.9 / 4 + 0.9**2 / 2  # W at s = 0.9
RECTANGLE = 0.9 * float(marko_siggia(0.9))
PAIR = _gain(11, 1.18, 1)
JUMP = KT * np.log(81) / 0.4  # nm
HIDDEN = JUMP / _stretch(2, LP)
FREED = 20.4 / _stretch(150, 0.4)  # nm
BARRIER = KT * np.log(100) / 40
BUCKLING = 2 * np.sqrt(2 * LP / KT)  # m at 2 pN

EXERCISES = {
    "11-wavelength": Question(
        2 * np.pi * LP / KNEE,
        "Longer ripples than this are ironed out.",
        "The two terms are equal at Q = sqrt(f), and the wavelength is 2 pi Lp/Q.",
        [
            (LP / KNEE, "That is Lp/Q, the length of one radian. A whole wave has 2 pi of them."),
            (2 * np.pi / KNEE, "That is in persistence lengths. Multiply by Lp."),
            (KNEE, "That is the wavenumber Q. Turn it into a wavelength."),
            (KNEE**2, "That is f. Next find the wavenumber, and then the wavelength."),
            (2 * np.pi * LP / KNEE**2, "It is Q squared that equals f, so take the root."),
            (2 * np.pi * LP, "That takes f = 1. The force is 1 pN, and f = F Lp/kT."),
            (2 * np.pi * LP * KNEE, "Divide by Q: a larger wavenumber is a shorter wave."),
            (np.pi * LP / KNEE, "That is half a wave. The wavelength is 2 pi Lp/Q."),
        ],
        unit="nm",
        constants=CONSTANTS,
    ),
    "11-ribbon": Question(
        lambda f, B: (1 + B**-0.5) / (4 * f**0.5),
        "The stiffer direction stores less, but only by the root of B.",
        "Add the two directions. For t2, integrate 1/(B Q**2 + f) in place of 1/(Q**2 + f).",
        [
            (
                lambda f, B: (1 + B**-0.5) / (2 * f**0.5),
                "Each direction gives only half of the usual slack. Check your formula at B = 1.",
            ),
            (
                lambda f, B: (1 + 1 / B) / (4 * f**0.5),
                "B multiplies the bending, Q**2, and not the force's term too.",
            ),
            (
                lambda f, B: (1 + B**0.5) / (4 * f**0.5),
                "The stiffer direction must store less slack, not more.",
            ),
            (lambda f, B: 1 / (4 * (B * f) ** 0.5), "That is the slack from t2. Add that from t1."),
            (lambda f, B: 1 / (2 * (B * f) ** 0.5), "That stiffens both directions, not one."),
            (
                lambda f, B: 1 / (2 * (f * (1 + B) / 2) ** 0.5),
                "The two directions ripple independently. Add their slacks, not their stiffnesses.",
            ),
            (
                lambda f, B: 1 - (1 + B**-0.5) / (4 * f**0.5),
                "That is the stretch. The slack is 1 - s.",
            ),
            (
                lambda f, B: (1 + B**-0.5) / 4 * f**0.5,
                "The root of f has ended up on top. Bracket the whole denominator.",
            ),
        ],
        inputs=[(5.0, 2.3), (11.0, 7.0), (26.0, 3.7)],
    ),
    "11-work": Question(
        330 * WORK,
        "That is between 2 and 3 kT for each persistence length.",
        "The work is W(0.9) times the number of persistence lengths.",
        [
            (WORK, "That is W, the work for one persistence length. How many are there?"),
            (330 * RECTANGLE, "That is F z. The force was smaller for most of the way."),
            (330 * RECTANGLE / 2, "F z/2 holds for a Hookean spring. Integrate the real force."),
            (330 * (RECTANGLE - WORK), "That is the gain, the other part of the rectangle."),
            (-330 * (RECTANGLE - WORK), "That is G at a set force. The work is the hatched area."),
            (330 * WORK * KT, "That is in pN nm. Divide by kT."),
            (330 * (WORK + 1 / 4), "The lower limit of the integral is missing: W(0) must be 0."),
            (330 * 0.75 * 0.9**2, "That is Hooke's law, which fails long before s = 0.9."),
            (0.33 * WORK, "L0 is in µm and Lp in nm. Put them in the same unit."),
        ],
        unit="kT",
        also=[
            (
                330 * float(0.9 * force(0.9) + energy(force(0.9))),
                "You used the exact force. Marko and Siggia's gives 8% more.",
            )
        ],
    ),
    "11-weak-pairs": Question(
        PAIR,
        "A weak pair is held by little more than the thermal energy.",
        "The cost equals the gain of two nucleotides at 11 pN, with Lp = 1 nm. Use wlc.energy.",
        [
            (11 * 1.18 / KT, "That is the naive F ΔL. The freed strands also lose entropy."),
            (PAIR / 2, "Each base pair frees two nucleotides, one on each strand."),
            (
                11 * 1.18 * _stretch(11, 1) / KT,
                "That is force times extension. Take off the work of stretching the strands.",
            ),
            (PAIR * KT, "That is in pN nm. Divide by kT."),
            (-PAIR, "That is the chain's free energy. The cost that it pays for is positive."),
            (_gain(11, 1.18, LP), "The freed chain is a single strand, with Lp = 1 nm."),
            (_gain(11 * KT, 1.18, 1), "wlc.energy takes f = F Lp/kT, not the force in pN."),
            (PAIR / 1.18, "That is the gain of one persistence length. Multiply by ΔL/Lp."),
            (
                1.18 * (11 / KT - np.sqrt(11 / KT)),
                "f - sqrt(f) is the gain only at large f, and less a constant. Use wlc.energy.",
            ),
            (2.5 * 11 / 15.7, "The gain is not proportional to the force. Work it out at 11 pN."),
        ],
        unit="kT",
    ),
    "11-hidden-length": Question(
        HIDDEN,
        "The sharpness of the step has measured a length.",
        "The odds change by the factor exp(0.4 pN/w), and w = kT/(s ΔL).",
        [
            (JUMP, "That is the jump of the end, s ΔL. Divide by the stretch at 2 pN."),
            (HIDDEN / 2, "The odds go from 1/9 to 9, which is a factor of 81, not of 9."),
            (HIDDEN / np.log(81), "w is not the whole 0.4 pN. That range is w ln 81."),
            (KT / 0.4, "That takes w = 0.4 pN and s = 1. The range is w ln 81, and s is below 1."),
            (JUMP / 2, "The odds change by a factor of 81. After that, divide by the stretch."),
            (JUMP * _stretch(2, LP), "The contour is longer than the jump: divide by s."),
            (JUMP / float(stretch(2)), "wlc.stretch takes f = F Lp/kT, not the force in pN."),
            (HIDDEN / np.log(10), "Use the natural logarithm."),
            (KT / JUMP, "That is the width w, in pN. Now use w = kT/(s ΔL)."),
        ],
        unit="nm",
        constants=CONSTANTS,
    ),
    "11-amino-acids": Question(
        (FREED + 4) / 0.36,
        "That is about the size of ubiquitin.",
        "Divide the spacing by the stretch at 150 pN. Then use ΔL = 0.36 N - 4.",
        [
            (24.4 / 0.36, "The spacing is s ΔL, and not ΔL. Divide it by the stretch at 150 pN."),
            (FREED / 0.36, "The folded domain already spanned 4 nm. Add that to ΔL."),
            ((FREED - 4) / 0.36, "Add the folded size: the whole chain is longer than ΔL."),
            (20.4 / 0.36, "Turn the spacing into a contour length, and add the folded size."),
            (FREED, "That is ΔL, in nm. Now count the amino acids."),
            ((20.4**2 / FREED + 4) / 0.36, "The contour is longer than the spacing: divide by s."),
            (
                (20.4 / float(stretch(150)) + 4) / 0.36,
                "wlc.stretch takes f = F Lp/kT, not the force in pN.",
            ),
            (
                24.4 / 20.4 * FREED / 0.36,
                "Only the spacing is divided by s. Add the folded 4 nm afterwards.",
            ),
        ],
        ignored=["amino acids", "residues", "aa"],
        also=[
            (
                (20.4 / _rough_stretch(150, 0.4) + 4) / 0.36,
                "Marko and Siggia's formula gives that, and the exact stretch gives 76.",
            )
        ],
    ),
    "11-barrier": Question(
        BARRIER,
        "It is only a few atoms away.",
        "The difference of the two forces is kT/z‡ times the logarithm of the ratio of the rates.",
        [
            (BARRIER / np.log(10), "Use the natural logarithm."),
            (BARRIER / 2, "The rates differ a hundredfold, not tenfold."),
            (BARRIER / KT, "A factor kT is missing: z‡ is an energy over a force."),
            (KT / BARRIER, "That is kT/z‡, in pN. Solve for z‡."),
            (1 / BARRIER, "That is upside down: it is 1/z‡."),
            (KT / 40, "The logarithm of the ratio of the rates is missing."),
            (KT * np.log(19_800) / 40, "Subtracting logarithms divides the rates."),
        ],
        unit="nm",
        constants=CONSTANTS,
    ),
    "11-helix": Question(
        lambda Q, f, m: Q**2 - m * Q + f,
        "The torque favours one hand.",
        "Put the helix into all three terms, and use cos**2 + sin**2 = 1.",
        [
            (
                lambda Q, f, m: Q**2 + m * Q + f,
                "Check the torque's sign: the bracket is +a**2 Q, with -m/2 in front.",
            ),
            (
                lambda Q, f, m: Q**2 - m * Q / 2 + f,
                "The 1/2 in -m/2 is already in the factor in front of c.",
            ),
            (
                lambda Q, f, m: Q**2 - 2 * m * Q + f,
                "The torque counts twice. Both t1 and t2 add to the other two terms as well.",
            ),
            (lambda Q, f, m: Q**2 + f, "The torque's two products add up, and do not cancel."),
            (lambda Q, f, m: Q**2 - m * Q, "The force's term is missing."),
            (lambda Q, f, m: Q**2 - m * Q - f, "A tilt costs energy against the force: it is +f."),
            (lambda Q, f, m: Q**2 - m + f, "The derivative in the torque's term brings down a Q."),
        ],
        inputs=[(0.7, 5.0, 1.3), (3.1, 11.0, 2.3), (-1.9, 26.0, 4.7), (6.0, 2.2, 0.6)],
        asks="1. The formula for c",
    ),
    "11-buckling": Question(
        BUCKLING * KT,
        "A tauter molecule stands more torque, as the root of the force.",
        "Find the Q at which c is least, and the m that makes that least value zero.",
        [
            (BUCKLING, "That is m. The torque is m kT."),
            (BUCKLING * KT / 2, "At Q = m/2, c is f - m**2/4. So m is 2 sqrt(f), not sqrt(f)."),
            (
                BUCKLING * KT / np.sqrt(2),
                "That is m = sqrt(2 f), or the torque at 1 pN. Solve f = m**2/4, at 2 pN.",
            ),
            (2 * np.sqrt(2) * KT, "f is F Lp/kT, not the force in pN."),
            (BUCKLING * KT * 1e-21, "That is in N m. One pN nm is 1e-21 N m."),
            (BUCKLING**2 * KT, "That uses m**2 for m. Take the root."),
        ],
        unit="pN nm",
        ignored=["pN·nm", "pN⋅nm", "pN*nm", "pN.nm", "pNnm", "pN-nm"],
        constants=CONSTANTS,
        also=[(-BUCKLING * KT, "It buckles at the same size of torque, whichever way you turn.")],
        asks="2. The torque",
    ),
    "11-twisted-slack": Question(
        lambda f, m: 1 / (2 * np.sqrt(f - m**2 / 4)),
        "It grows without limit at the buckling torque, where small tilts fail.",
        "Complete the square in c, and integrate 1/c over Q of both signs.",
        [
            (
                lambda f, m: 1 / (2 * np.sqrt(f + m**2 / 4)),
                "Completing the square leaves f - m**2/4. A torque adds slack.",
            ),
            (
                lambda f, m: 1 / (2 * np.sqrt(f - m**2)),
                "The square is (Q - m/2)**2, which leaves a quarter of m**2.",
            ),
            (lambda f, m: 1 / (2 * np.sqrt(f - m**2 / 2)), "The square of m/2 is m**2/4."),
            (
                lambda f, m: 1 / np.sqrt(f - m**2 / 4),
                "That is twice too much: at m = 0 it must be 1/(2 sqrt(f)).",
            ),
            (
                lambda f, m: 1 / (4 * np.sqrt(f - m**2 / 4)),
                "That is half of it: at m = 0 it must be 1/(2 sqrt(f)).",
            ),
            (
                lambda f, m: 1 - 1 / (2 * np.sqrt(f - m**2 / 4)),
                "That is the stretch. The slack is 1 - s.",
            ),
            (lambda f, m: 1 / (2 * np.sqrt(f)), "That is the slack with no torque."),
        ],
        inputs=[(5.0, 2.1), (11.0, 3.1), (26.0, 4.7)],
        asks="3. The slack",
    ),
}
