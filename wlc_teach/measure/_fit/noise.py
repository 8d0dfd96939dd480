"""Errors that allow for the noise as it is: uneven, correlated, and known from few points.

A fitted unknown moves by sum(a[i] e[i]) under the noise e, where a is its row of (J'J)**-1 J'. So

    variance = sum over i, j of a[i] sd[i] rho[|i - j|] sd[j] a[j].

The textbook takes the noise's size sd to be constant, and its autocorrelation rho to vanish. Here
ln sd may be a parabola in the logarithm of the force, and a share of the noise may be remembered
from row to row: rho[k] = share * memory**k. Each is used only if the residuals call for it. Their
likelihood is the restricted one, which knows that the fit has absorbed part of the noise.
Student's t then pays for how roughly the variance is itself known. Noise that a filter has
smoothed is first averaged in blocks as long as the filter.
"""

from typing import NamedTuple

import numpy as np

from ..._inputs import Array, Floats
from .result import FitError
from .solving import Linear, Problem, Solution

CHANCE = 3.0  # the significance that a pattern in the residuals may have by luck
EVIDENCE = 1.0  # the gain in log likelihood that uneven noise must bring
PRIOR = np.diag([0.0, 1.0, 4.0])  # 1/variance of the parabola's terms; it steadies few points
WHITE = 0.55  # the chance of uncorrelated noise, before the residuals are seen
SHARES = np.array([0.1, 0.25, 0.45, 0.7, 0.9, 1.0])
BANDS = 60  # of frequency, in which the spectra are summed
BLOCKS = 10  # the fewest into which a smoothed curve is cut
PROOF = np.log(200)  # the log odds beyond which a finding about the noise is no accident
GROSS = 3  # a pattern with this many times the variance of all the rest is never noise,
MANY = 30  # provided that there are this many points
SMOOTH = 0.6  # the least correlation between neighbours that a filter leaves
LEVEL = 1.2  # roughness that grows by less than this, when the lag doubles, has stopped growing
SCARCE = 20  # smooth residuals worth fewer independent points cannot show the filter's length,
LONGEST = 200  # so their quoted errors allow for a memory of up to this many rows
SETTLED = 0.03  # the step in ln sd**2 at which Fisher's scoring stops


class Noise(NamedTuple):
    errors: Array  # of the free unknowns; a 95 % interval is 1.96 of them each way
    quoted: Array  # the same, or wider where a slow misfit cannot be told from slow noise
    uneven: bool = False  # the errors allow for this,
    correlated: bool = False  # and for this, on a mere suspicion
    quiet: bool = False  # the points scatter less than their error bars, beyond chance
    proved: bool = False  # the noise is surely not even, independent and of the bars' size
    span: int = 1  # the rows over which the noise is smoothed; 1 if it is not


class Size(NamedTuple):
    """A model of the noise's size."""

    sd: Array
    basis: Array  # ln sd**2 is a sum of these columns,
    doubt: Array  # whose coefficients have this covariance
    scaled: Array  # residuals over sd, after a fit weighted by 1/sd
    absorbed: Array  # orthonormal columns: the patterns which that fit removes
    log_likelihood: float


def estimate(problem: Problem, solution: Solution, wary: bool = False) -> Noise:
    """The errors, which are never below the textbook's, and what was found of the noise.

    A `wary` estimate allows for correlation even if the points are too few to prove it. That is
    right before the model is blamed, and for blocks, since a filter reaches across their edges.
    """
    from scipy.special import chdtr

    if not solution.variance:  # not even a rounding error
        return Noise(solution.errors, solution.errors)
    r = solution.residuals
    rho = r[1:] @ r[:-1] / (r @ r)
    smooth = r.size >= 5 * BLOCKS and rho >= SMOOTH
    span = _span(r, problem.y) if smooth else 1
    fit, level = _blocks(problem, solution, solution.jacobian, span)
    noise = _noise(fit, level, wary or span > 1)
    errors, quiet = np.fmax(noise.errors, solution.errors), False
    if problem.sigma is not None:  # a small scatter may be luck, so the error bars set a floor
        share = solution.variance / np.median(problem.sigma) ** 2
        errors = np.maximum(errors, solution.errors / np.sqrt(share))
        freedom = problem.y.size - errors.size
        quiet = chdtr(freedom, freedom * share) < np.exp(-PROOF)
    quoted, proved = errors, noise.proved or quiet or span > 1
    if smooth and r.size * (1 - rho) / (1 + rho) < SCARCE:
        quoted = np.fmax(errors, _noise(fit, level, wary=True, longest=LONGEST / span).errors)
    return noise._replace(errors=errors, quoted=quoted, quiet=quiet, proved=proved, span=span)


def significance(problem: Problem, solution: Solution, span: int, pattern: Array) -> float:
    """How much of this pattern the residuals hold, in uncertainties of that amount."""
    fit, level = _blocks(problem, solution, np.column_stack([solution.jacobian, pattern]), span)
    try:
        textbook = fit.step[-1] / fit.errors[-1]
    except FitError:  # the fit has already taken it up
        return 0.0
    if abs(textbook) < CHANCE:  # an uncertainty is never the smaller
        return textbook
    if textbook**2 > GROSS * max(level.size, MANY):
        return textbook
    return fit.step[-1] / _noise(fit, level, wary=True, sigmas=CHANCE).errors[-1]


def _span(r: Array, y: Array) -> int:
    """The lag from which second differences stop growing. A slow misfit hardly shows in them.

    A gross one keeps them growing, and then it is the lag at which they grow least.
    """

    def roughness(lag: int) -> float:
        return np.mean(np.sqrt(np.abs(r[2 * lag :] - 2 * r[lag:-lag] + r[: -2 * lag]))) ** 2

    rounding, growth = np.diff(np.unique(y)).min(), {}
    for lag in np.unique(np.geomspace(1, r.size / BLOCKS, 20).astype(int)):
        if (rough := roughness(lag)) > 2 * rounding:
            growth[lag] = roughness(2 * lag) / rough
            if growth[lag] < LEVEL:
                break
    return int(min(growth, key=growth.__getitem__, default=lag))


def _blocks(problem: Problem, solution: Solution, J: Array, span: int) -> tuple[Linear, Array]:
    """The means, in blocks of `span` rows, of J, of the residuals and of the force's logarithm."""
    chain, points = solution.chain, len(J)
    force = solution.predicted if problem.in_force else problem.F
    level = np.log(np.abs(force - chain.F0) + chain.kT / chain.Lp)
    edges = np.linspace(0, points, points // span + 1).round().astype(int)
    table = np.column_stack([J, solution.residuals, level])
    means = np.add.reduceat(table, edges[:-1]) / np.diff(edges)[:, None]
    return Linear(means[:, :-2], means[:, -2]), means[:, -1]


def _noise(
    fit: Linear, level: Array, wary: bool, sigmas: float = 1.96, longest: float = 0
) -> Noise:
    """Its errors are scaled so that `sigmas` of them hold the truth as often as for a Gaussian."""
    from scipy.special import ndtr, stdtrit

    count, points = fit.influence.shape
    level = (level - level.mean()) / (level.std() or 1)
    parabola = np.array([np.ones(points), level, (level**2 - 1) / 2]).T
    even, uneven = _size(fit, parabola[:, :1]), _size(fit, parabola)
    uneven_odds = uneven.log_likelihood - even.log_likelihood
    size = uneven if uneven_odds > EVIDENCE else even

    moves = fit.influence * size.sd
    variance = np.sum(moves**2, axis=1)
    shares = moves**2 @ size.basis / variance[:, None]
    gain, gain_doubt, correlated_odds = _correlation(moves, size, wary, longest)
    # The variance of ln(variance), which is 2 over the degrees of freedom.
    doubt = np.sum(shares @ size.doubt * shares, axis=1) + gain_doubt
    errors = np.sqrt(variance * gain) * stdtrit(np.maximum(2 / doubt, 2), ndtr(sigmas))
    textbook = fit.errors * stdtrit(points - count, ndtr(sigmas))
    errors = np.fmax(errors, textbook) / sigmas
    proved = max(uneven_odds, correlated_odds) > PROOF
    return Noise(errors, errors, size is uneven, bool(np.any(gain != 1)), proved=proved)


def _size(fit: Linear, basis: Array) -> Size:
    """The likeliest sd, by Fisher's scoring."""
    terms = basis.shape[1]
    prior, c = PRIOR[:terms, :terms], np.log(fit.variance) * np.eye(terms)[0]
    for _ in range(12):
        sd = np.exp(basis @ c / 2)
        Q, R = np.linalg.qr(fit.jacobian / sd[:, None])
        scaled = fit.residuals / sd
        scaled -= Q @ (scaled @ Q)
        left = 1 - np.einsum("ij,ij->i", Q, Q)  # the part of each point's noise that stays
        doubt = np.linalg.inv(basis.T * left @ basis / 2 + prior)
        step = doubt @ ((scaled**2 - left) @ basis / 2 - prior @ c)
        if np.abs(step).max() < SETTLED:
            break
        c += step / max(1, np.abs(basis @ step).max() / 3)
    cost = np.log(sd).sum() + np.log(np.abs(R.diagonal())).sum()
    return Size(sd, basis, doubt, scaled, Q, -cost - (scaled @ scaled + c @ prior @ c) / 2)


def _correlation(
    moves: Array, size: Size, wary: bool, longest: float
) -> tuple[Floats, Floats, float]:
    """Correlation's factor on each variance, the variance of its logarithm, and its log odds.

    The double sum is a single one over frequencies. Every share and memory on a grid is weighed by
    how well its spectrum explains that of the residuals (Whittle's likelihood).
    """
    count, points = moves.shape
    length = 1 << (points + points // 2).bit_length()  # padded, or the two ends would be neighbours
    power = np.abs(np.fft.rfft(np.vstack([moves, size.absorbed.T, size.scaled]), length)) ** 2
    angle = np.linspace(0, np.pi, power.shape[1])
    rows = np.vstack([power, np.ones_like(angle), angle])
    rows[:, [0, -1]] /= 2  # every other frequency also stands for its negative
    edges = np.unique(np.geomspace(1, angle.size, BANDS).astype(int)) - 1
    *sums, seen, width, angle = np.add.reduceat(rows, edges, axis=1) * (2 / length)
    moved, left = np.array(sums[:count]), points * width - np.sum(sums[count:], axis=0)

    # In rows. A memory much beyond their root cannot be told from the curve, only allowed for.
    spans = np.geomspace(0.6, max(np.sqrt(points) / 2, 2, longest), 8)
    memory = np.exp(-1 / spans)[:, None]
    remembered = (1 - memory**2) / (1 - 2 * memory * np.cos(angle / width) + memory**2)
    spectra = (1 + SHARES[:, None, None] * (remembered - 1)).reshape(-1, edges.size)
    scale = (1 / spectra) @ seen / left.sum()
    white = seen.sum() / left.sum()
    odds = -(np.log(spectra) @ left + left.sum() * np.log(scale / white)) / 2  # as logarithms
    weights = np.exp(odds - odds.max())
    evidence = odds.max() + np.log(weights.mean())
    if not wary and evidence < np.log(WHITE / (1 - WHITE)):
        return 1.0, 0.0, evidence
    weights /= weights.sum()
    gains = np.log(scale[:, None] * spectra @ moved.T / moved.sum(axis=1))
    mean = weights @ gains
    return np.exp(mean), weights @ (gains - mean) ** 2, evidence
