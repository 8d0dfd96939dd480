"""Answers and diagnoses for lesson 06."""

import numpy as np

from ...approximants import marko_siggia, wlc3
from ...exact import force, stretch
from ..judge import Choice, Question

KT = 4.116
F = force(14.2 / 16.5)
USUAL = "That is close to the usual value for DNA."
GENTLE = KT / 0.065  # Lp/f, in nm, at the force of the gentle pull
BEST_Q = max(np.roots([1, -3, 0, -2]).real)  # where (1 + q**3)/(q - 1)**2 is least
CUBE = 1600**2 * KT / (4 * 50)


def _refit(factor: float) -> float:
    """The change in Lp, in per cent, when L0 is multiplied by `factor` at u = 0.05."""
    return 100 * ((0.05 / (1 - 0.95 / factor)) ** 2 - 1)


def _error(values: np.ndarray) -> float:
    return np.std(values, ddof=1) / np.sqrt(len(values))


def _planned() -> tuple[np.ndarray, np.ndarray]:
    """The Jacobian of twelve planned extensions, by Lp and L0, and their error bars."""
    Lp, L0, shapes = 50, 3500, 250
    f = np.geomspace(0.03, 1.6, 12) * Lp / KT
    slope = (stretch(1.0001 * f) - stretch(0.9999 * f)) / (0.0002 * f)
    return np.column_stack([L0 * slope * f / Lp, stretch(f)]), np.sqrt(L0 * Lp * slope / shapes)


def _standard_errors(jacobian: np.ndarray) -> np.ndarray:
    return np.sqrt(np.diag(np.linalg.inv(jacobian.T @ jacobian)))


JACOBIAN, BARS = _planned()
WEIGHTED = JACOBIAN / BARS[:, None]
FORECAST, FORECAST_L0 = _standard_errors(WEIGHTED)

EXERCISES = {
    "06-gentle-pull": Question(
        GENTLE * force(0.4),
        "Neither the small-force law nor the large-force law would have done.",
        "Find f from s = z/L0; then Lp = f kT/F.",
        [
            (GENTLE * force(0.4) / 1000, "That is in µm. The question asks for nm."),
            (force(0.4), "That is the dimensionless force f. Multiply by kT/F."),
            (KT * force(0.4), "That is f kT. Divide by the force too."),
            (KT * force(0.4) * 0.065, "You multiplied by the force. Lp = f kT/F."),
            (GENTLE / force(0.4), "That is upside down in f: Lp = f kT/F."),
            (force(0.4) / 0.065, "You left out kT: Lp = f kT/F."),
            (force(0.4) / GENTLE, "kT and F have changed places: Lp = f kT/F."),
            (0.4, "That is the stretch s. Find f from it, then Lp = f kT/F."),
            (GENTLE * 0.4, "You used s in place of f. Call wlc.force(s)."),
            (GENTLE * stretch(0.4), "You called wlc.stretch. It is wlc.force that turns s into f."),
            (GENTLE * force(0.6), "You passed the slack. wlc.force takes the stretch z/L0."),
            (GENTLE * marko_siggia(0.4), "That is the Marko-Siggia formula. Use wlc.force."),
            (GENTLE * wlc3(0.4), "That is what WLC3 gives. Use the exact wlc.force."),
            (GENTLE * 1.5 * 0.4, "That is Hooke's law, which fails by now. Use wlc.force."),
            (
                GENTLE / (4 * 0.6**2),
                "That is the leading order, 1/(4 u**2), which needs a small slack. Use wlc.force.",
            ),
            (50, "That is the usual value for DNA. Give this molecule's, to two figures or more."),
        ],
        unit="nm",
        constants={"kT": KT},
        given={"kT": KT, "L0": 16.5, "z": 6.6, "F": 0.065},
    ),
    # Only released lessons ask this one.
    "06-one-point": Question(
        F * KT,
        USUAL,
        "Find f from s = z/L0; then Lp = f kT/F.",
        [
            (F * KT / 1000, "That is in µm. The question asks for nm."),
            (F, "That is the dimensionless force f. Multiply by kT/F."),
            (KT / F, "That is upside down in f: Lp = f kT/F."),
            (F / KT, "You divided by kT. From f = F Lp/kT, Lp = f kT/F."),
            (1 / (F * KT), "That is 1/Lp. Turn it over."),
            (14.2 / 16.5, "That is the stretch s. Find f from it, then Lp = f kT/F."),
            (KT * 14.2 / 16.5, "You used s in place of f. Call wlc.force(s)."),
            (
                KT * stretch(14.2 / 16.5),
                "You called wlc.stretch. It is wlc.force that turns s into f.",
            ),
            (
                KT * force(1 - 14.2 / 16.5),
                "You passed the slack. wlc.force takes the stretch z/L0.",
            ),
            (
                KT * marko_siggia(14.2 / 16.5),
                "That is the Marko-Siggia formula. Use the exact wlc.force.",
            ),
            (
                KT * 1.5 * 14.2 / 16.5,
                "That is Hooke's law, which fails at this stretch. Use wlc.force.",
            ),
            (
                50,
                "That is the usual value for DNA. Work out this molecule's, to two figures or "
                "more.",
            ),
            (
                KT / (4 * (1 - 14.2 / 16.5) ** 2),
                "That is the leading order, 1/(4 u**2), or has s rounded too early. Use "
                "wlc.force, and keep the digits of s.",
            ),
        ],
        rtol=0.007,
        unit="nm",
        also=[(round(F * KT), USUAL), (F * 4.1, USUAL)],
        given={"kT": KT, "L0": 16.5, "z": 14.2},
    ),
    "06-crossover": Question(
        np.cbrt(CUBE),
        "So the backbone matters at forces far below K.",
        "Set F/K equal to sqrt(kT/(F Lp))/2.",
        [
            (np.cbrt(4 * CUBE), "You lost the factor 1/2 in the slack."),
            (np.cbrt(2 * CUBE), "The factor 1/2 must be squared too."),
            (np.cbrt(1000 * CUBE), "You mixed nm and µm: kT is in pN nm, so Lp must be in nm."),
            (np.cbrt(1600**2 / 4), "You put F for f. The dimensionless force is F Lp/kT."),
            (CUBE, "That is F**3. Take the cube root."),
            (CUBE / 3, "Python reads x**1/3 as x/3. Write x**(1/3)."),
            (np.sqrt(CUBE), "You took the square root. Squaring both sides gives F**3."),
            (np.cbrt(CUBE / 1600), "K must be squared too."),
            (np.cbrt(CUBE) * 50 / KT, "That is the dimensionless f. Multiply by kT/Lp."),
            (np.cbrt(1600**2 * 50 / (4 * KT)), "kT and Lp have changed places: f = F Lp/kT."),
            (np.cbrt(CUBE / KT), "You left out kT: f = F Lp/kT."),
            (np.sqrt(1600 * KT / (2 * 50)), "The slack has the root of f in it, not f."),
            (np.cbrt(16 * CUBE), "The 4 belongs below: the slack is 1/(2 sqrt(f))."),
            (1600, "At F = K the backbone would have doubled. It need only make up the slack."),
            (np.cbrt(CUBE * 50**2), "Python reads a/4*50 as (a/4)*50. Bracket the denominator."),
            (CUBE ** (2 / 3), "That is F**2. The power is 1/3."),
            (
                np.cbrt(CUBE * KT / 50),
                "kT/Lp is under a root, so squaring leaves it to the first power.",
            ),
        ],
        unit="pN",
        constants={"kT": KT},
        given={"kT": KT, "Lp": 50, "K": 1600},
    ),
    "06-which-noise": Choice(
        "b",
        {
            "a": "How the formula is written does not matter. Ask which variable is noisy.",
            "b": "The force is set, and the extension carries the noise.",
            "c": "More points reduce the scatter of a fit, but not its bias.",
        },
        words={"force": "a", "extension": "b", "either": "c"},
    ),
    "06-leverage": Question(
        lambda u: -2 * (1 - u) / u,
        "The smaller the slack, the more an error in L0 is magnified.",
        "Use the chain rule: d ln Lp/du times du/d ln L0.",
        [
            (lambda u: 2 * (1 - u) / u, "Check the sign: a longer chain has more slack."),
            (lambda u: -(1 - u) / u, "You lost a factor of 2: Lp goes as 1/u**2."),
            (lambda u: -2 / u, "That is d ln Lp/du. Multiply by du/d ln L0 = 1 - u."),
            (lambda u: 2 / u, "d ln Lp/du is -2/u. Multiply that by du/d ln L0 = 1 - u."),
            (
                lambda u: (1 - u) / u,
                "That is d ln u/d ln L0. Multiply by -2, since Lp goes as 1/u**2.",
            ),
            (
                lambda u: -2 * u / (1 - u),
                "That is upside down: the effect grows as the slack shrinks.",
            ),
            (
                lambda u: -2 * (1 - u) / u**3,
                "That differentiates 1/u**2 itself. Take its logarithm first.",
            ),
            (lambda u: -2 * (1 - u), "The derivative of ln u is 1/u, which is missing."),
            (lambda u: -2 * (1 + u) / u, "z/L0 is 1 - u, not 1 + u."),
            (lambda u: 1 - u, "That is du/d ln L0. Multiply by d ln Lp/du."),
            (lambda u: -2, "That is d ln Lp/d ln u. Multiply by d ln u/d ln L0."),
            (lambda u: -38, "That is its value at u = 0.05. Give the formula, in u."),
            (lambda u: -2 * (1 - u) * u, "The derivative of ln u is 1/u, so u belongs below."),
            (lambda u: -2 * (1 - u) / u**2, "ln Lp is -2 ln u, so only one u is below."),
            (
                lambda u: -2 / (1 - u),
                "The derivative of ln u is 1/u, and du/d ln L0 = 1 - u goes on top.",
            ),
        ],
        inputs=[(0.04,), (0.2,), (0.37,), (0.7,)],
        asks="The derivative",
    ),
    "06-leverage-size": Question(
        -38,
        "That is to first order. Worked out in full, Lp falls by 29 %.",
        "Put u = 0.05 in your formula, and multiply by 1 %.",
        [
            (38, "Check the sign: a longer chain has more slack, and so looks more flexible."),
            (-0.38, "That is the fraction. Give it in per cent."),
            (0.38, "Give it in per cent, with its sign: a longer chain looks more flexible."),
            (-_refit(1.01), "That is the size of the full change. Give its sign too: Lp falls."),
            (_refit(1.01) / 100, "That is the full change, as a fraction. Give it in per cent."),
            (
                100 + _refit(1.01),
                "That is what is left of Lp, worked out in full. Give the change.",
            ),
            (62, "That is what is left of Lp. Give the change."),
            (
                _refit(0.99),
                "That is the full change for an L0 that is 1 % too short, not too long.",
            ),
            (-40, "That is -2/u, or too rough a rounding. Keep the factor 1 - u."),
            (-19, "You lost a factor of 2: Lp goes as 1/u**2."),
            (-2, "A 1 % change in L0 is far more than 1 % of the slack u."),
            (-1, "Lp does not simply follow L0. Put u = 0.05 in your formula."),
            (
                -3800,
                "That is 100 times too large. The derivative times 1 % is already in per cent.",
            ),
            (40, "That is 2/u. Keep the factor 1 - u, and give the sign."),
        ],
        unit="%",
        also=[
            (
                _refit(1.01),
                "That is the full change. To first order, as your formula gives it, it is -38 %.",
            ),
            (
                100 * np.expm1(-0.38),
                "That is the change in Lp if ln Lp falls by 0.38. To first order, it is -38 %.",
            ),
        ],
        asks="The change in Lp",
    ),
    "06-combine": Question(
        lambda values: (np.mean(values), _error(values)),
        "This error includes whatever changes from one molecule to the next.",
        "Return two numbers: the mean, then its standard error.",
        [
            (
                lambda values: (np.mean(values), np.std(values) / np.sqrt(len(values))),
                "Nearly: pass ddof=1, to divide by n - 1.",
            ),
            (
                lambda values: (np.mean(values), np.std(values, ddof=1)),
                "That is the scatter of one molecule. Divide by the square root of n.",
            ),
            (
                lambda values: (np.mean(values), np.std(values)),
                "Divide the scatter by the square root of n, and pass ddof=1.",
            ),
            (
                lambda values: (_error(values), np.mean(values)),
                "Return the mean first, then its error.",
            ),
            (
                lambda values: (np.mean(values), np.std(values, ddof=1) / len(values)),
                "Divide by the square root of n, not by n.",
            ),
            (
                lambda values: (np.mean(values), np.std(values) / len(values)),
                "Divide by the square root of n, not by n, and pass ddof=1.",
            ),
            (
                lambda values: (np.mean(values), _error(values) ** 2),
                "That is the variance of the mean. Take its root.",
            ),
            (
                lambda values: (np.mean(values), np.var(values, ddof=1) / np.sqrt(len(values))),
                "You used the variance. Use the standard deviation.",
            ),
            (
                lambda values: (np.mean(values), np.std(values, ddof=1) / np.sqrt(len(values) - 1)),
                "n - 1 has come in twice. With ddof=1, divide by the square root of n.",
            ),
            (
                lambda values: (np.mean(values), np.std(values, ddof=1) / np.sqrt(5)),
                "That holds only for five molecules. Use len(values).",
            ),
            (
                lambda values: (np.median(values), _error(values)),
                "That is the median. Return the mean.",
            ),
            (lambda values: (np.sum(values), _error(values)), "That is the sum. Divide it by n."),
            (
                lambda values: (np.mean(values), _error(values) * len(values)),
                "Divide by the square root of n. You multiplied.",
            ),
            (
                lambda values: (np.mean(values), np.std(values, ddof=1) / (len(values) - 1)),
                "ddof=1 already takes care of n - 1. Divide by the square root of n.",
            ),
            (
                lambda values: (np.mean(values), np.var(values)),
                "That is the variance. Take the standard deviation, over the square root of n.",
            ),
        ],
        inputs=[(np.array([43.0, 50.0, 52.0]),), (np.array([48.1, 51.0, 49.2, 55.5, 46.0]),)],
        rtol=0.005,
    ),
    "06-plan-variance": Question(
        lambda q: (1 + q**3) / (q - 1) ** 2,
        "It blows up when the points are too near, and grows again when they are too far apart.",
        "Write each point's variance in terms of its slack. Then subtract the two extensions, to "
        "be rid of L0.",
        [
            (
                lambda q: np.sqrt(1 + q**3) / (q - 1),
                "That is how the standard error goes. The variance is its square.",
            ),
            (
                lambda q: 2 / (q - 1) ** 2,
                "That gives both points the same error bar. The variance goes as the slack cubed.",
            ),
            (lambda q: q**3 / (q - 1) ** 2, "The point at the strong force is noisy too."),
            (lambda q: 1 / (q - 1) ** 2, "The point at the weak force is noisy too."),
            (
                lambda q: (q**3 - 1) / (q - 1) ** 2,
                "The variances of independent errors add, even in a difference.",
            ),
            (
                lambda q: (1 + q**1.5) ** 2 / (q - 1) ** 2,
                "You added the standard deviations. Add the variances.",
            ),
            (lambda q: (1 + q**3) / (q - 1), "The factor 1/(q - 1) is squared in a variance."),
            (
                lambda q: (1 + q**6) / (q - 1) ** 2,
                "It is the variance that goes as the slack cubed, so do not square it again.",
            ),
            (lambda q: q / (1 + q), "That takes L0 as known. It must be fitted too."),
        ],
        inputs=[(1.4,), (2.3,), (3.7,), (6.0,)],
        asks="Part 1: g",
    ),
    "06-plan-ratio": Question(
        BEST_Q**2,
        "So the two forces should be about a factor of ten apart.",
        "Find the q > 1 at which g is least, and turn that ratio of slacks into one of forces.",
        [
            (BEST_Q, "That is q, the ratio of the slacks. The force goes as 1/u**2."),
            (BEST_Q**-2, "That is the weak force over the strong one. Turn it over."),
            (np.sqrt(BEST_Q), "The force goes as 1/u**2, so square q. You took its root."),
            (
                (1 + BEST_Q**3) / (BEST_Q - 1) ** 2,
                "That is the least value of g. Give the ratio of forces at which it is reached.",
            ),
            (9, "That leaves out the noise of the point at the strong force, or rounds q to 3."),
        ],
        asks="Part 2: the ratio of forces",
    ),
    "06-plan-error": Question(
        FORECAST,
        "Compare it with the ± of your own fit, and with the bias.",
        "Find dz/dF by a small nudge, not from neighbouring points. Divide each row of the "
        "Jacobian by that point's error bar. Then invert J.T @ J.",
        [
            (FORECAST**2, "That is the variance. Take its root."),
            (FORECAST_L0, "That is the standard error of L0. Give that of Lp."),
            (FORECAST / 50, "That is the relative error. Multiply by Lp."),
            (FORECAST * 2, "That is twice the answer. Is it in per cent? Give it in nm."),
            (FORECAST * np.sqrt(250), "That is for one shape at each force. A point averages m."),
            (
                _standard_errors(WEIGHTED[:, :1])[0],
                "That takes L0 as known. Invert the whole matrix, and then take its first entry.",
            ),
            (
                _standard_errors(JACOBIAN)[0],
                "That gives every point an error bar of 1 nm. Divide each row of J by its own.",
            ),
            (
                _standard_errors(WEIGHTED / BARS[:, None])[0],
                "You divided the rows of J by the variances. Divide by their roots.",
            ),
        ],
        unit="nm",
        asks="Part 3: the standard error",
    ),
}
