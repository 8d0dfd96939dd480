"""The numbers behind the figures, the sliders and the challenge of lesson 11."""

import hashlib
import os
from unittest.mock import patch

import numpy as np
import pytest
from lesson import at, line, run
from numpy.testing import assert_allclose
from scipy.integrate import cumulative_trapezoid, quad

import wlc_teach as wlc
from wlc_teach.exercises import find
from wlc_teach.measure import fetch

KT = 4.116


def gain(F, length, Lp):
    """The integral of the extension over the force, in kT, with no use of `wlc.energy`."""
    grid = np.linspace(0, np.max(F), 4001)
    extension = length * wlc.stretch(grid * Lp / KT)
    return np.interp(F, grid, cumulative_trapezoid(extension, grid, initial=0)) / KT


def area(collection):
    x, y = collection.get_paths()[0].vertices.T
    return abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2


def test_11_the_force_flattens_the_long_ripples():
    for f in (1, 16, 1024):
        left, right = run("11").slider("irons", f=f)
        for k, (height, Q) in enumerate([(5, 1), (2.5, 4), (0, 16)]):
            (tau, free), (place, pulled) = (c.get_xydata().T for c in left.lines[2 * k : 2 * k + 2])
            assert_allclose(place, np.linspace(0, 2 * np.pi, len(tau)))
            assert_allclose(tau, place)
            assert_allclose(free - height, np.cos(Q * tau), atol=1e-12)
            assert_allclose(pulled - height, (free - height) / np.sqrt(1 + f / Q**2), atol=1e-12)
        for curve, force in zip(right.lines[:3], (0, f, f), strict=True):
            Q, share = curve.get_xydata().T
            assert_allclose(share * (Q**2 + force), 1)
        assert_allclose(line(right, "sqrt")[0] ** 2, f)


def test_11_simulated_chains_have_the_spectrum_and_the_exact_stretch():
    lesson = run("11")
    left, right = lesson.figure("ripples of simulated")
    for k, (f, height, least) in enumerate([(10, 1, 0.75), (100, -1, 0.92)]):
        t = lesson.names["shapes"][f]
        assert t[..., 2].mean() == pytest.approx(wlc.finite.stretch(f, 5), abs=0.008)
        for chain, curve in enumerate(left.lines[5 * k : 5 * k + 5]):
            steps = np.diff(curve.get_xydata(), axis=0, prepend=[[0, height]])
            assert_allclose(steps / 0.05, t[-1, :, chain][:, [2, 0]], atol=1e-9)
        (Q, found), (same, theory) = (c.get_xydata().T for c in right.lines[2 * k : 2 * k + 2])
        assert_allclose([Q, same], [np.arange(1, 31) * np.pi / 5] * 2)
        assert_allclose(theory, 1 / (10 * (Q**2 + f)))
        assert_allclose(found, theory, rtol=0.35)
        assert least < np.mean(found / theory) < 1.02
    gentle, strong = (line(right, f"f = {f}$")[1] for f in (10, 100))
    assert gentle[0] / strong[0] == pytest.approx(10, rel=0.25) and gentle[-1] / strong[-1] < 1.3


def test_11_the_two_limits_and_the_formula():
    left, right = run("11").figure("two limits")
    s, exact = line(left, "exact")
    assert_allclose(wlc.stretch(exact), s)
    assert_allclose(line(left, "Hooke"), [s, 1.5 * s])
    assert_allclose(line(left, "ripples"), [s, 0.25 / (1 - s) ** 2])
    assert_allclose(line(right), [s, 100 * (wlc.approximants.marko_siggia(s) / exact - 1)])
    assert line(right)[1].max() == pytest.approx(16.7, abs=0.05)


def test_11_the_gain_and_the_work_fill_the_rectangle():
    for f in (10, 4):
        left, right = run("11").slider("is an area", f=f)
        grid, s = line(left)
        assert_allclose(s, wlc.stretch(grid))
        under, over = map(area, left.collections)
        assert under == pytest.approx(-wlc.energy(f), rel=1e-3)
        assert under + over == pytest.approx(f * wlc.stretch(f))
        assert_allclose(line(right, "FL_0"), [grid, grid])
        assert_allclose(line(right, "Fz"), [grid, grid * s])
        assert_allclose(line(right, "gain"), [grid, gain(grid * KT, 1, 1)], atol=1e-5)
    assert "56%" in right.get_title()


def test_11_the_gain_pays_for_a_base_pair():
    (axes,) = run("11").figure("pays for a base pair")
    F, gained = line(axes, "two nucleotides")
    assert_allclose(gained, gain(F, 1.18, 1), atol=1e-5)
    assert_allclose(line(axes, "naive"), [F, F * 1.18 / KT])
    assert_allclose(axes.lines[-1].get_xydata(), [[8.7, 2.5], [15.7, 2.5]], atol=0.05)


def test_11_the_rule_for_three_molecules():
    names = run("11").names
    opening = names["opening_force"]
    assert_allclose([opening(cost, 1.18, 1) for cost in (1.5, 3.5)], [10.8, 20.3], atol=0.05)
    assert_allclose([opening(10, 28, Lp) for Lp in (0.4, 0.8)], [7.1, 5.2], atol=0.05)
    assert names["grip"] == pytest.approx(14.1, abs=0.05)


def test_11_more_hidden_length_sharpens_the_step():
    for length in (4, 23):
        left, right = run("11").slider("two-state step", length=length)
        F, difference = line(left, "open")
        assert_allclose(difference, gain(3, length, 50) - gain(F, length, 50), atol=1e-4)
        exact = line(right, "exact")
        assert_allclose(exact, [F, 1 / (1 + np.exp(difference))])
        assert_allclose(line(right, "formula"), exact, atol=0.02)
    assert at(right, "exact", 2.5) < 0.1 and at(right, "exact", 3.5) > 0.9


def check_the_story(lesson, kind):
    """What the lesson says of both kinds of pull."""
    names = lesson.names
    for axes, pull in zip(lesson.figure("two pulls"), names["pulls"], strict=True):
        assert kind in axes.get_title()
        assert_allclose(line(axes), pull)
    assert len(names["heights"]) == 4 + 6
    assert min(names["heights"]) > 150 and max(names["heights"]) < 240
    assert np.mean(names["heights"]) == pytest.approx(200, abs=10)
    assert (names["step"] + 4) / 0.36 == pytest.approx(90, abs=2)
    bell = np.mean(names["tip_forces"](2180))
    assert bell / np.mean(names["heights"]) == pytest.approx(1.25, abs=0.04)
    right = lesson.slider("faster and slower")[1]
    assert_allclose(line(right, kind).ravel(), [2180, np.mean(names["heights"])])

    def miss(step, Lp):
        (axes,) = lesson.slider("over the teeth", step=step, Lp=Lp)
        assert kind in axes.get_title()
        z, F = line(axes)
        assert_allclose([z, F], names["pulls"][0])
        windows = [(50, 63), (72, 89), (97, 113), (119, 139), (146, 168)]
        misses = []
        for tooth, (chain, (start, end)) in enumerate(zip(axes.lines[1:], windows, strict=True)):
            extension, force = chain.get_xydata().T
            assert_allclose(extension, (73 + tooth * step) * wlc.stretch(force * Lp / KT))
            inside = (start < z) & (z < end)
            misses += list(F[inside] - np.interp(z[inside], extension, force))
        return np.sqrt(np.mean(np.square(misses)))

    best = miss(28.5, 0.45)
    assert best < 19  # pN; the measured baseline alone scatters by 17
    assert all(
        miss(*other) > best for other in [(27.5, 0.45), (29.5, 0.45), (28.5, 0.3), (28.5, 0.6)]
    )


def test_11_the_story_holds_for_the_stand_ins():
    check_the_story(run("11"), "simulated")


@pytest.fixture
def measured(measured_folder):
    with patch.dict(os.environ, WLC_TEACH_CURVES=""):
        files = fetch.titin_files()
    if not files:
        pytest.skip("needs the titin pulls: put them in a folder `titin` beside WLC_TEACH_DATA")
    sums = {path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in files}
    assert sums == fetch.TITIN_SHA256
    return run("11", measured=True)


def test_11_the_story_holds_for_the_measured_pulls(measured):
    check_the_story(measured, "measured")
    assert "Sandal" in measured.figure("two pulls")[0].get_title()
    assert all(verdict.startswith("✓") for verdict in measured.verdicts.values())


def test_11_a_simulated_pull_climbs_one_chain_after_another():
    left, right = run("11").slider("faster and slower", speed=218)
    z, F = line(left)
    assert z[0] == 0 and np.all(np.diff(z) >= 0)
    tooth = np.cumsum(np.diff(F, prepend=0) < 0)
    assert tooth[-1] == 5
    assert_allclose(z, (73 + 28.5 * tooth) * wlc.stretch(F * 0.4 / KT), atol=1e-6)
    speeds, middle = line(right, "Bell")
    assert np.all(np.diff(speeds) > 0) and middle.min() > 6
    assert np.polyfit(np.log10(speeds[6:]), middle[6:], 1)[0] == pytest.approx(45, abs=3)
    assert at(right, "Bell", 2180) == pytest.approx(245, abs=6)


def test_11_the_first_tooth_follows_the_survival_equation():
    pull, rng = run("11").names["pull"], np.random.default_rng(11)
    z = np.linspace(0, 0.93 * 73, 5000)
    F = KT / 0.4 * wlc.force(z / 73)
    folded = np.exp(-cumulative_trapezoid(6 * 3e-4 * np.exp(F * 0.25 / KT), z / 218, initial=0))
    mean = cumulative_trapezoid(folded, F)[-1]
    assert np.mean([pull(218, rng)[0][1][-1] for _ in range(200)]) == pytest.approx(mean, abs=5)


def test_11_the_twisted_chain_from_its_energy_on_a_grid():
    """The challenge's slack and buckling, from the matrix of the energy and not from helices."""
    points, step, f = 400, 0.02, 25
    ahead = np.roll(np.eye(points), 1, axis=1)
    plain = (2 * np.eye(points) - ahead - ahead.T) / step + f * step * np.eye(points)
    slope = (ahead - ahead.T) / 2

    def levels(m):
        return np.linalg.eigvalsh(np.block([[plain, -m * slope], [m * slope, plain]]))

    slack = np.sum(1 / levels(7)) / points / 2
    assert slack == pytest.approx(find("11-twisted-slack").answer(f, 7), rel=0.01)
    c = find("11-helix").answer
    assert quad(lambda Q: 1 / c(Q, f, 7), -np.inf, np.inf)[0] / (2 * np.pi) == pytest.approx(
        slack, rel=0.01
    )
    m = find("11-buckling").answer / KT * np.sqrt(f / (2 * 50 / KT))
    assert levels(0.99 * m)[0] > 0 > levels(1.01 * m)[0]
