"""Every curve that lesson 07 draws, and the numbers in its prose and its key."""

import numpy as np
import pytest
from lesson import at, line, run
from numpy.polynomial.polynomial import polyroots, polyval
from numpy.testing import assert_allclose
from scipy.optimize import brentq, newton

import wlc_teach as wlc
from wlc_teach import approximants
from wlc_teach.exercises.keys.lesson07 import EXERCISES


def levels(y, cells=60):
    """The two lowest eigenvalues at the force iy, by finite differences in x."""
    x = (np.arange(cells) + 0.5) * 2 / cells - 1
    slope = np.diff(np.eye(cells), axis=0) * cells / 2
    bending = slope.T @ np.diag((1 - ((x[1:] + x[:-1]) / 2) ** 2) / 2) @ slope
    return np.sort_complex(np.linalg.eigvals(bending - 1j * y * np.diag(x)))[:2]


def sizes_and_errors(f, coefficients):
    terms = coefficients / np.sqrt(f) ** np.arange(-1, len(coefficients) - 1)
    return abs(terms), abs(np.cumsum(terms) - f - wlc.ground_state(f).energy)


def test_07_sums_converge_only_inside_the_poles():
    left = run("07").figure("poles off the real axis")[0]
    for label, terms in [("1/(1", None), ("10 terms", 10), ("31 terms", 31)]:
        f, drawn = line(left, label)
        missing = (-(f**2)) ** terms if terms else 0
        assert_allclose(drawn, (1 - missing) / (1 + f**2), atol=1e-12)


def test_07_the_ratios_point_to_a_square_root_at_the_collision():
    lesson = run("07")
    (axes,) = lesson.figure("Domb")
    reciprocals, ratios = line(axes, "ratios")
    assert_allclose(1 / reciprocals, np.arange(2, 51))
    assert_allclose(ratios[:2], [-11 / 45, -376 / 693])
    assert_allclose(ratios[-20:], at(axes, "line through", reciprocals[-20:]), atol=1e-4)
    intercept = at(axes, "line through", 0)
    assert (-intercept) ** -0.5 == pytest.approx(lesson.names["collision"], abs=1e-3)
    assert lesson.names["gamma"] == pytest.approx(0.5, abs=0.005)


def test_07_two_levels_collide_and_the_series_follows_the_lower():
    for y in (0.8, 1.2):
        left, right = run("07").slider("imaginary", y=y)
        real, imaginary = line(left, "child3")
        assert_allclose(real, levels(y).real, atol=2e-3)
        assert_allclose(sorted(imaginary), sorted(levels(y).imag), atol=2e-3)
        assert_allclose(right.lines[3].get_xydata(), np.c_[[y, y], real])
    end = levels(1.6)[0]
    for track, sign in zip(left.lines[1:3], (1, -1), strict=True):
        assert_allclose(track.get_xydata()[-1], [end.real, sign * abs(end.imag)], atol=2e-3)
    for level, track in enumerate(right.lines[:2]):
        for y, value in track.get_xydata()[::20]:
            assert value == pytest.approx(levels(y)[level].real, abs=2e-3)
    assert at(right, "series", 0.8) == pytest.approx(levels(0.8)[0].real, abs=2e-3)
    assert at(right, "series", 1.05) > 1.1


def test_07_the_error_is_about_the_smallest_term():
    coefficients = np.array(wlc.laguerre.eigenvalue_fractions(100), float)
    left, right = run("07").slider("where to stop", f=4)
    for label, values in zip(["size", "error"], sizes_and_errors(4, coefficients), strict=True):
        assert_allclose(line(left, label), [np.arange(101), np.log10(values)], atol=1e-6)
    assert list(left.lines[2].get_xdata()) == [15, 15]
    (roots, smallest), (same, errors) = line(right, "smallest"), line(right, "error on stopping")
    assert_allclose(roots, same)
    for root, size, error in zip(roots, smallest, errors, strict=True):
        sizes, misses = sizes_and_errors(root**2, coefficients)
        assert_allclose([size, error], np.log10([sizes.min(), misses[sizes.argmin()]]), atol=1e-3)
    assert np.all(errors - smallest < 0.3)
    assert np.polyfit(roots, errors * np.log(10), 1)[0] == pytest.approx(-8, abs=1.2)
    roots, guide = line(right, "e^{-8")
    assert_allclose(10**guide, np.exp(-8 * roots))


def test_07_the_series_is_not_its_own_witness(monkeypatch):
    errors_at = run("07").names["errors_at"]
    monkeypatch.delattr(wlc, "energy")  # its table is built partly from the series
    assert errors_at(4)[15] == pytest.approx(1.3e-6, abs=5e-8)


def test_07_the_loop_pays_its_two_costs_equally_and_costs_eight():
    left, right = run("07").figure("cheapest loop")
    along, bending = line(right, "bending")
    lost = line(right, "lost length")[1]
    assert_allclose(bending, lost, atol=1e-3)
    assert np.trapezoid(bending + lost, along) == pytest.approx(8, abs=0.01)
    x, y = line(left)
    assert np.ptp(along) - (x[-1] - x[0]) == pytest.approx(4, abs=0.01)
    assert np.diff(x)[y.argmax()] < 0


def test_07_pade_by_hand():
    names = run("07").names
    assert_allclose(names["pade"](1, [2, 2, 1]), [[2, 1], [1, -0.5]])  # of 2 exp(w)
    assert_allclose(names["pade"](1, [1, -1, 1]), [[1, 0], [1, 1]])
    assert_allclose(10 * np.array(names["two_point"][1]), [[15, -9], [10, 14]])


def test_07_pade_reaches_beyond_the_circle_with_poles_on_the_imaginary_axis():
    left, right = run("07").slider("to the stretch", m=10)
    f, exact = line(left, "exact")
    assert_allclose(exact, wlc.stretch(f))
    for label, reach in [("Padé", 5), ("plain sum", 0.8)]:
        f, drawn = line(left, label)
        assert_allclose(drawn[f < reach], wlc.stretch(f[f < reach]), rtol=1e-3)
    assert at(left, "plain sum", 1.2) > 1.2
    real, imaginary = line(right, "poles")
    assert_allclose(real, 0, atol=1e-9)
    assert_allclose(np.sort(imaginary), -np.sort(imaginary)[::-1])
    assert len(real) == 20 and 0.95 < abs(imaginary).min() < 0.96


def test_07_two_point_approximants_against_the_exact_curve():
    left, right = run("07").slider("two-point", m=1)
    s, exact = line(left, "exact")
    assert_allclose(exact, wlc.force(s) * (1 - s) ** 2 / s)
    by_hand = (15 - 9 * s) / (10 + 14 * s)
    assert_allclose(line(left, "Padé"), [s, by_hand])
    for label, ratio in [("Padé", by_hand / exact), ("WLC", approximants.wlc3(s) / wlc.force(s))]:
        assert_allclose(line(right, label), [s, np.log10(abs(ratio - 1))], atol=1e-6)


def test_07_degree_seven_wins_at_the_ends_and_loses_in_the_middle():
    lesson = run("07")
    s, five = line(lesson.slider("two-point", m=5)[1], "Padé")
    seven = line(lesson.slider("two-point", m=7)[1], "Padé")[1]
    assert_allclose(10 ** np.array([five.max(), seven.max()]), [0.0032, 0.0043], atol=5e-5)
    ends = (abs(s - 0.2) < 0.05) | (abs(s - 0.9) < 0.03)
    assert np.all(seven[ends] < five[ends] - 0.5) and 0.5 < s[seven.argmax()] < 0.6
    stray = [
        m
        for m, (_, Q) in lesson.names["two_point"].items()
        if any(root.imag == 0 and 0 < root.real < 1 for root in polyroots(Q))
    ]
    assert stray == [4, 6]


def test_07_the_fitted_ratio_beats_lesson_05():
    lesson = run("07")
    (axes,) = lesson.figure("rational formula")
    for label, name in [("WLC", "wlc6"), ("Bouchiat", "bouchiat"), ("rational", "rational")]:
        s, error = line(axes, label)
        assert_allclose(error, abs(getattr(approximants, name)(s) / wlc.force(s) - 1))
    assert error.max() < 1.1e-4 and line(axes, "Bouchiat")[1].max() > 30 * error.max()
    assert_allclose(lesson.names["best"][:3], approximants.NUMERATOR, atol=1e-3)


def test_07_challenge_by_other_routes():
    names = run("07").names
    jointed, radius = names["jointed"], EXERCISES["07-pair-radius"].answer
    assert_allclose(jointed[:3], [3 / 2, 9 / 10, 297 / 350])
    force = brentq(lambda f: 1 / np.tanh(2 * f) - 1 / (2 * f) - 0.85, 1, 10)
    assert 0.85 * polyval(0.85**2, jointed) == pytest.approx(force, rel=1e-9)
    # The key solves ds/df = 0. The coefficients must agree, however many ratios a student fits.
    d = jointed[1:-1] ** 2 - jointed[:-2] * jointed[2:]
    for count in (3, 5, 10, 20, 50, 100, 150):
        trend = np.polyfit(1 / np.arange(200 - count, 200), (d[1:] / d[:-1])[-count:], 1)
        assert EXERCISES["07-pair-radius"].judge(trend[1] ** -0.25).startswith("✓"), count
    assert names["trend"][1] == pytest.approx(1.493, abs=5e-4)
    assert -names["trend"][0] / names["trend"][1] / 2 - 1 == pytest.approx(0.5, abs=0.05)
    # No flat place of s is nearer to f = 0 than the key's.
    f = np.add.outer(np.arange(0.005, 3, 0.01), 1j * np.arange(0.005, 3, 0.01)).ravel()
    flattest = f[np.argmin(abs(1 - (2 * f / np.sinh(2 * f)) ** 2) / abs(f) ** 2)]
    assert flattest == pytest.approx(1.125 + 2.106j, abs=0.01)
    assert abs(flattest) == pytest.approx(EXERCISES["07-pair-force"].answer, abs=0.01)
    assert abs(1 / np.tanh(2 * flattest) - 1 / (2 * flattest)) == pytest.approx(radius, abs=1e-4)


def test_07_newton_finds_the_root_from_anywhere_in_the_dip():
    dip = run("07").names["dip"]
    for start in dip + 0.25 * np.exp(2j * np.pi * np.arange(25) / 25):
        found = newton(lambda f: np.sinh(2 * f) + 2 * f, start)
        assert found == pytest.approx(1.125 + 2.106j, abs=1e-3)


def test_07_the_last_ten_ratios_give_the_worm_like_chain_its_radius():
    c = np.array(wlc.legendre.force_series(81)[1::2], float)
    d = c[1:-1] ** 2 - c[:-2] * c[2:]
    intercept = np.polyfit(1 / np.arange(30, 40), (d[1:] / d[:-1])[-10:], 1)[1]
    assert intercept**-0.25 == pytest.approx(0.76, abs=0.005)
