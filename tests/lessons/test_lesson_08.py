"""Every curve that lesson 08 draws, and the numbers in its prose and its key.

The simulated chains are chaotic, so another processor's rounding gives another sample. The tests
of what they draw allow for that.
"""

import re
from functools import cache

import numpy as np
import pytest
from lesson import at, cells, line, run
from numpy.testing import assert_allclose
from scipy.linalg import expm
from scipy.optimize import curve_fit
from scipy.special import mathieu_a
from tables import reference

import wlc_teach as wlc
from wlc_teach.exercises.keys.lesson08 import EXERCISES

CELLS = 81  # odd, so that one is centred on x = 0
X = (np.arange(CELLS) + 0.5) * 2 / CELLS - 1


def on_grid(f):
    """The operator H by finite differences in x, with no Legendre polynomials."""
    slope = np.diff(np.eye(CELLS), axis=0) * CELLS / 2
    return slope.T @ np.diag((1 - ((X[1:] + X[:-1]) / 2) ** 2) / 2) @ slope - f * np.diag(X)


def alignment(places, length, first, last, f=1):
    """The mean of x at each place along a chain whose ends have the given weights."""
    values, vectors = np.linalg.eigh(on_grid(f))
    before, after = (
        (end @ vectors * np.exp(-np.outer(spans, values))) @ vectors.T
        for end, spans in [(first, places), (last, length - places)]
    )
    return (before * after) @ X / (before * after).sum(axis=1)


@cache
def jointed(M, joint):
    """The stretch of M segments at f = 1 and length 2, with the joint's azimuth summed plainly."""
    x, weights = np.polynomial.legendre.leggauss(60)
    across = np.outer(np.sqrt(1 - x**2), np.sqrt(1 - x**2))
    turns = np.cos((np.arange(40) + 0.5) * np.pi / 40)
    bend = np.mean([np.exp((np.outer(x, x) + across * turn - 1) / joint) for turn in turns], axis=0)

    def log_Z(f):
        segment = weights * np.exp(2 * f * x / M)
        return np.log(segment @ np.linalg.matrix_power(bend * segment / joint, M - 1).sum(axis=1))

    return (log_Z(1.0001) - log_Z(0.9999)) / 0.0004


def bars(container):
    """The x, y and half-length of each error bar."""
    (x, low), (_, high) = np.transpose(container.lines[2][0].get_segments(), (1, 2, 0))
    assert_allclose(container.lines[0].get_xydata(), np.c_[x, (low + high) / 2], atol=1e-12)
    for cap, end in zip(container.lines[1], (low, high), strict=False):
        assert_allclose(cap.get_xydata(), np.c_[x, end], atol=1e-12)
    return x, (low + high) / 2, (high - low) / 2


def test_08_from_a_rod_to_a_long_chain():
    left, right = run("08").slider("rod", length=3)
    for label, stretch in {
        "this chain": lambda f: wlc.finite.stretch(f, 3),
        "rod": lambda f: 1 / np.tanh(3 * f) - 1 / (3 * f),
        "long chain": wlc.stretch,
    }.items():
        decades, s = line(left, label)
        assert_allclose(s, stretch(10**decades), rtol=1e-6)
    along, mean_x = line(right)
    assert_allclose(mean_x, alignment(3 * along, 3, np.ones(CELLS), np.ones(CELLS)), atol=5e-4)
    assert_allclose(right.lines[1].get_ydata(), 0.48119, atol=1e-5)
    left = run("08").slider("rod", length=0.03)[0]
    assert_allclose(line(left, "this chain")[1], line(left, "rod")[1], atol=0.01)


def test_08_the_end_term_and_what_it_does_to_a_fit():
    left, right = run("08").figure("1/length")
    length, deficit = line(left, "exact")
    assert_allclose(deficit, wlc.stretch(1) - wlc.finite.stretch(1, length))
    assert_allclose(np.prod(line(left, "end term"), axis=0), deficit[-1] * length[-1], rtol=1e-5)
    forces = np.geomspace(0.1, 10, 40) / 4.1164  # over kT
    for L0, apparent in line(right).T:
        z = L0 * wlc.finite.stretch(50 * forces, L0 / 50)
        found = curve_fit(lambda F, Lp, L0: L0 * wlc.stretch(F * Lp), forces, z, (50, L0))[0]
        assert apparent == pytest.approx(found[0], rel=1e-3)


def test_08_free_ends_lower_the_stretch_and_clamped_ends_raise_it():
    lesson = run("08")
    right = lesson.figure("clamped")[1]
    for ends, term, weight in [
        ("free", -0.289, np.ones(CELLS)),
        ("clamped", 0.628, np.eye(CELLS)[-1]),
    ]:
        tau, mean_x = line(right, ends)
        assert_allclose(mean_x, alignment(tau, 8, weight, weight), atol=0.015)
        assert np.trapezoid(mean_x - wlc.stretch(1), tau) == pytest.approx(term, abs=0.002)
    assert lesson.names["clamped"] == pytest.approx(0.628, abs=5e-4)


def test_08_planar_chain():
    lesson = run("08")
    f, energy, s = reference("planar")
    assert_allclose([lesson.names["planar"](each, 60) for each in f], np.c_[energy, s], rtol=1e-9)

    def flat(f):
        return (mathieu_a(0, 4 * f * 0.999) - mathieu_a(0, 4 * f * 1.001)) / (8 * 0.002 * f)

    left, right = lesson.figure("in a plane")
    expected = [flat, wlc.stretch, lambda f: 2 * f]
    expected += [lambda f: 1 - flat(f), lambda f: 1 - wlc.stretch(f), lambda f: 0.25 / f**0.5]
    for drawn, function in zip([*left.lines, *right.lines], expected, strict=True):
        assert_allclose(drawn.get_ydata(), function(drawn.get_xdata()), rtol=1e-4)
    assert at(left, "in a plane", 1) == pytest.approx(0.744, abs=0.002)


def test_08_the_pulled_chains_are_worm_like():
    lesson = run("08")
    left, right = lesson.slider("pulled", f=9)
    pulls, means = line(right, "exact mean")
    assert_allclose(means, wlc.finite.stretch(pulls, 10))
    assert lesson.names["chain"]["step"] * pulls.max() ** 0.5 < 1 / 3
    forces, ends = line(right)
    misses = ends - wlc.finite.stretch(forces, 10)
    assert abs(misses[forces > 4].mean()) < 0.025
    assert misses[forces < 1].std() > 2 * misses[forces > 4].std()
    shapes = lesson.names["shapes"][-1]  # [joint, chain, coordinate]
    assert_allclose(np.linalg.norm(np.diff(shapes, axis=0), axis=-1), 0.01)
    drawn = np.stack([chain.get_xydata() for chain in left.lines[:4]], axis=1)
    assert_allclose(drawn, shapes[..., [2, 0]])
    assert_allclose(left.lines[4].get_xydata(), drawn[-1])
    assert_allclose(line(right, "four ends"), [[9] * 4, drawn[-1, :, 0]])
    assert_allclose(ends[-4:], drawn[-1, :, 0])


def test_08_successive_sweeps_are_correlated():
    lesson = run("08")
    left, right = lesson.figure("successive sweeps")
    history = lesson.names["history"][:, list(lesson.names["levels"]).index(1)]
    assert_allclose(line(left), [np.arange(2000), history[:, 0]])
    kept = history[400:]
    for lag, correlation in line(right).T[::7]:
        pairs = kept[int(lag) :].ravel(), kept[: 1600 - int(lag)].ravel()
        assert correlation == pytest.approx(np.corrcoef(*pairs)[0, 1], abs=0.02)
    assert at(right, None, 35) == pytest.approx(1 / np.e, abs=0.1)
    assert kept.std() == pytest.approx(0.4, abs=0.05)


def test_08_simulation_lands_on_the_theory():
    lesson = run("08")
    left, right = lesson.figure("against the theory")
    f, s = line(left, "exact")
    assert_allclose(s, wlc.finite.stretch(f, 2))
    f, s = line(left, "long chain")
    assert_allclose(s, wlc.stretch(f))
    levels, mean = line(left, "simulated")
    (f, miss, honest), (beside, same, naive) = map(bars, right.containers)
    assert_allclose([f, beside - 0.12], [levels, levels])
    assert_allclose([miss, same], [mean - wlc.finite.stretch(levels, 2)] * 2, atol=1e-12)
    assert np.all(abs(miss) < 5 * honest) and np.all(wlc.stretch(levels) - mean > 2 * honest)
    assert np.all(honest > 2 * naive) and honest.max() < 0.015
    assert honest[2] / naive[2] == pytest.approx(8, rel=0.35)
    summed = lesson.names["summed"]
    bias = [summed(16, -np.expm1(-1 / 8), f) - wlc.finite.stretch(f, 2) for f in levels]
    assert list(bias > honest) == [False, False, False, False, True]


def test_08_the_segments_leave_an_error_of_first_or_second_order():
    lesson = run("08")
    left, right = lesson.figure("discretisation")
    exact = wlc.finite.stretch(1, 2)
    for k, (power, joint) in enumerate(
        [(1, lambda step: step), (2, lambda step: -np.expm1(-step))]
    ):
        errors = np.vectorize(
            lambda step, joint=joint: jointed(round(2 / step), joint(step)) - exact
        )
        steps, simulated, noise = bars(left.containers[k])
        assert np.all(abs(simulated - errors(steps)) < 5 * noise)
        runs = list(lesson.names["stretches"].values())[k]
        assert_allclose(simulated, np.mean(runs, axis=1) - exact)
        steps, summed = left.lines[2 * k + 1].get_xydata().T
        assert_allclose(summed, errors(steps), atol=2e-6)
        (fine, sizes), guide = (right.lines[2 * k + j].get_xydata().T for j in (0, 1))
        assert_allclose(sizes, abs(errors(fine)), atol=2e-6)
        assert_allclose(guide, [fine, sizes[-1] * (fine / fine[-1]) ** power])
        assert_allclose(sizes, guide[1], rtol=0.1)  # every point shows the power


def test_08_only_long_runs_report_progress(capsys):
    counted = run("08").names["counted"]
    assert len(list(counted(1000, 100))) == 1000 and capsys.readouterr().out == ""
    assert len(list(counted(1000, 10**6))) == 1000
    assert capsys.readouterr().out.endswith("100% of the sweeps done")


def test_08_challenge_by_other_routes():
    above, below = (expm(-0.8 * on_grid(f))[CELLS // 2].sum() for f in (3.001, 2.999))
    sideways = np.log(above / below) / 0.002 / 0.8
    assert sideways == pytest.approx(EXERCISES["08-sideways"].answer, rel=5e-4)
    both_ends = 20 * (wlc.finite.stretch(1e4, 20) - wlc.stretch(1e4))
    assert both_ends / 2 == pytest.approx(EXERCISES["08-free-end"].answer(1e4), rel=0.003)
    # A taut elastic rod that turns through a right angle falls short by (2 - sqrt 2)/sqrt(f).
    held_share, power = run("08").names["held_share"], EXERCISES["08-bent-end"].answer
    for f, quoted in [(25, -0.107), (100, -0.056)]:
        assert held_share(f) == pytest.approx(quoted, abs=5e-4)
        assert held_share(f) == pytest.approx((2**0.5 - 2) * f**power + 1 / (4 * f), rel=0.003)


def test_08_the_simulation_that_the_solution_suggests_checks_the_challenge():
    sources = [cell.source for cell in cells("08")]
    (simulation,) = [each for each in sources if each.startswith("def simulate")]
    (solution,) = [each for each in sources if "To check this without any matrix" in each]
    (clamp,) = re.findall(r"`(t\[0\] = .*?)`", solution)
    (call,) = re.findall(r"`(simulate\(.*?)`", solution)
    names = dict(run("08").names)
    exec(simulation.replace("    history = []", f"    {clamp}\n    history = []"), names)
    # The noise is 0.002, and the eight segments add as much again.
    assert eval(call, names) == pytest.approx(EXERCISES["08-sideways"].answer, abs=0.011)
