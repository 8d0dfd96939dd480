"""The numbers behind the figures and sliders of lesson 09."""

import re

import numpy as np
import pytest
from lesson import at, cells, line, run
from numpy.testing import assert_allclose
from scipy.integrate import cumulative_trapezoid, solve_bvp
from scipy.signal import argrelmax
from scipy.spatial import KDTree
from scipy.special import eval_legendre
from scipy.stats import kstest
from tables import reference

import wlc_teach as wlc
from wlc_teach.exercises.keys.lesson09 import EXERCISES


def test_09_the_series_in_the_lesson_gives_the_table():
    lesson = run("09")
    for length, r, G in reference("distribution").T[6:12]:
        assert lesson.names["waves"](r, length).sum() == pytest.approx(G, rel=1e-6)
    left, right = lesson.slider("waves", count=12)
    every, kept = (each.get_xydata() for each in left.lines[:2])
    assert_allclose(every[:, 0], np.arange(1, 81))
    assert_allclose(kept, every[:12])
    assert kept[:, 1].sum() == pytest.approx(at(right, "so far", 0))
    assert at(right, "so far", 1.6) == pytest.approx(at(right, "exact", 1.6), rel=0.05)
    assert at(right, "so far", 0) > 3 * at(right, "exact", 0)
    right = lesson.slider("waves", count=80)[1]
    assert_allclose(line(right, "so far"), line(right, "exact"), atol=1e-4)


def test_09_simulated_chains_follow_the_density():
    lesson = run("09")
    for axes, sample in zip(
        lesson.figure("histogram"), lesson.names["distances"].values(), strict=True
    ):
        r, shells = line(axes, "Fourier")
        below = cumulative_trapezoid(shells, r, initial=0)
        assert kstest(np.interp(sample, r, below), "uniform").statistic < 0.03


def test_09_from_a_shell_through_two_peaks_to_the_gaussian():
    lesson = run("09")
    left, right = lesson.slider("shell", length=1)
    u, G = line(right, "worm")
    assert 0.85 < u[G.argmax()] < 0.95 and np.median(np.hypot(*line(left))) > 0.8
    x, y = line(left)
    assert (x[0], y[0]) == (np.hypot(x, y).min(), 0)  # a spiral, from the centre out
    assert_allclose(np.diff(np.angle(x + 1j * y)) % (2 * np.pi), np.pi * (3 - 5**0.5))
    for length, centre_leads in [(3.6, False), (3.9, True)]:
        u, G = line(lesson.slider("shell", length=length)[1], "worm")
        (shell,) = argrelmax(G)[0]
        assert G[0] > G[1] and u[shell] > 0.5 and (G[0] > G[shell]) == centre_leads
    right = lesson.slider("shell", length=40)[1]
    assert_allclose(line(right, "worm"), line(right, "Gaussian"), atol=0.04)


def test_09_the_j_factor():
    for axes in run("09").figure("J factor"):
        pairs, J = line(axes, "worm")
        assert (pairs[J.argmax()], J.max()) == pytest.approx((500, 119), rel=0.03)
        assert_allclose(line(axes, "Gaussian")[0], pairs)
        ratio = line(axes, "Gaussian")[1] / J
        assert (ratio[0], ratio[-1]) == pytest.approx((1046, 1), rel=0.02)


def test_09_the_least_bent_loop_sets_the_cliff():
    lesson = run("09")
    left, right = lesson.figure("least bent")
    x, y = line(left)
    assert np.hypot(x[-1] - x[0], y[-1] - y[0]) < 1e-5
    assert at(right, "-5", 1.5) == pytest.approx(at(right, "exact", 1.5), rel=0.15)
    for label, power in [("alone", 0), ("-5", -5)]:
        length, drawn = line(right, label)
        expected = wlc.finite.density(0, 1) * length**power * np.exp(14.055 * (1 - 1 / length))
        assert_allclose(drawn, expected, rtol=1e-3)
    # The exact density knows the energy and the power, though it was told of neither.
    length = np.linspace(1, 1.5, 8)
    columns = np.c_[-1 / length, -np.log(length), length**0, length]
    B, power, *_ = np.linalg.lstsq(columns, np.log(wlc.finite.density(0, length)))[0]
    assert (B, power) == pytest.approx((lesson.names["least"], 5), abs=0.06)


def test_09_a_gap_helps_short_loops_only():
    left, right = run("09").slider("gap", gap=18)
    x, y = line(left)
    assert (x[-1] - x[0], y[-1]) == pytest.approx((18, 0), abs=0.01)
    assert y.max() > 15
    for label, gap in [("this gap", 18), ("none", 0)]:
        pairs, J = line(right, label)[:, ::12]
        assert_allclose(J, 13_284 * wlc.finite.density(gap / 50, pairs * 0.34 / 50 + 1e-9), 1e-4)
    gain = line(right, "this gap")[1] / line(right, "none")[1]
    assert gain[0] > 20 and gain[-1] == pytest.approx(1, abs=0.01)


def test_09_the_two_ensembles_differ_and_then_meet():
    lesson, apart = run("09"), {}
    for length in (1, 40):
        left, right = lesson.slider("holding", length=length)
        s, f = line(left, "force held")
        apart[length] = (np.interp(f, *line(left, "extension held")[::-1]) - s)[1:-1]
        mean, peak = line(right, "mean")[0][0], line(right, "peak")[0][0]
        x, weight = right.collections[0].get_paths()[0].vertices.T
        assert np.trapezoid(x * weight, x) / np.trapezoid(weight, x) == pytest.approx(mean, 1e-3)
        assert x[weight.argmax()] == pytest.approx(peak, abs=0.002)
    assert apart[1].min() > 0.3 and apart[40].min() > 0 and apart[40].max() < 0.025


def test_09_a_short_chain_pushes_on_a_stiff_trap():
    left, right = run("09").figure("two ways to pull")
    table = {r: G for length, r, G in reference("distribution").T if length == 2 and r < 1.8}
    assert len(table) >= 3
    for r, G in table.items():
        assert at(left, None, 50 * r) == pytest.approx(np.log(table[0] / G), abs=2e-3)
    nm, force = line(right, "trap")
    work = cumulative_trapezoid(force, nm, initial=0) / 4.116
    assert_allclose(work, line(left)[1], atol=0.02)
    assert force[(nm > 1) & (nm < 79)].max() < 0 < force[nm > 82].min()
    # A set force weights each shell by sinh(f r)/(f r), and turns it as it would a rod.
    r = np.linspace(0, 2, 801)[1:]
    for extension, pN in line(right, "set force").T[1::20]:
        pull = r * pN * 50 / 4.116
        weight = r**2 * wlc.finite.density(r, 2) * np.sinh(pull) / pull
        mean = np.average(r * (1 / np.tanh(pull) - 1 / pull), weights=weight)
        assert extension == pytest.approx(50 * mean, rel=1e-4)


@pytest.mark.slow
def test_09_simulated_kinked_chains_have_the_size_and_the_j_of_the_challenge():
    tilt, rng, step, count = run("09").names["tilt"], np.random.default_rng(9), 0.025, 30_000

    def halves(start):
        """Ends of half-chains that leave the kink in this direction."""
        t = tilt(np.tile(start, (count, 1)), step / 2, rng)
        end = step * t
        for _ in range(round(1 / step) - 1):
            t = tilt(t, step, rng)
            end += step * t
        return end

    # The tangent comes in along z. Any first half can be joined to any second.
    first, second = halves([0.0, 0, -1]), halves([1.0, 0, 0])
    near = KDTree(first).count_neighbors(KDTree(second), 0.05) / count**2
    nanomolar = near / (4 / 3 * np.pi * 0.05**3) * 13_284
    assert nanomolar == pytest.approx(EXERCISES["09-kink-loop"].answer, rel=0.04)
    for alpha in (0.7, 2.2):
        ends = halves([np.sin(alpha), 0, np.cos(alpha)]) - first
        expected = EXERCISES["09-kink-size"].answer(2, alpha)
        assert np.mean(np.sum(ends**2, axis=1)) == pytest.approx(expected, rel=0.015)


def test_09_the_least_bent_kinked_loop_is_an_elastica():
    def slopes(tau, y, load):
        theta, curvature, _, _ = y
        return [curvature, -load[0] * np.sin(theta), np.cos(theta), curvature**2 / 2]

    def ends(free, kink, load):
        """Half a loop: no torque at its free end, and no net step along the line."""
        return [free[1], free[2], free[3], kink[0] - np.pi / 4, kink[2]]

    tau = np.linspace(0, 0.5, 30)
    guess = [2 - 5 * tau**2, -10 * tau, 0 * tau, 0 * tau]
    found = solve_bvp(slopes, ends, tau, np.array(guess), p=[10], tol=1e-6)
    assert 2 * found.y[3, -1] == pytest.approx(EXERCISES["09-kink-energy"].answer, rel=1e-3)


def test_09_the_hint_for_the_kink_works_after_the_earlier_exercises():
    text = "\n".join(cell.source for cell in cells("09"))
    (rows,) = re.findall(r"`scipy.special.eval_legendre\((\w+), x\)`", text)
    names = run("09").names
    kink = eval_legendre(names[rows], 0.5)
    assert len(kink) == len(names["D"])
    assert_allclose(kink[:3], [1, 1 / 2, -1 / 8])
