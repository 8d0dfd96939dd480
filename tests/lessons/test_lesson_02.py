"""The numbers behind the figures, the sliders and the challenge of lesson 02."""

import numpy as np
import pytest
from lesson import at, line, run
from numpy.polynomial.legendre import legder, leggauss, legval
from numpy.testing import assert_allclose
from scipy.linalg import eigh, eigh_tridiagonal
from scipy.special import eval_legendre

import wlc_teach as wlc
from wlc_teach.exercises import find
from wlc_teach.matrix import bands


def test_02_the_legendre_polynomials():
    panels = run("02").figure("first Legendre")
    for n in range(5):
        x, values = line(panels[n % 2], f"P_{n}")
        assert_allclose(values, eval_legendre(n, x), atol=1e-12)


def test_02_the_levels_and_their_second_order_shifts():
    diagonal, beside = bands(20)
    for n, shift in enumerate([-1 / 3, 1 / 5, 1 / 21, 1 / 45, 1 / 77]):
        left, right = run("02").slider("the level n", n=n)
        f = line(left)[0]
        levels = np.array([eigh_tridiagonal(diagonal, each * beside)[0][:5] for each in f]).T
        for curve, level in zip(left.lines, [*levels, levels[n]], strict=True):
            assert_allclose(curve.get_data(), [np.linspace(0, 2, len(f)), level], atol=1e-10)
        assert_allclose(line(right, "exact"), [f, levels[n] - n * (n + 1) / 2], atol=1e-10)
        assert_allclose(line(right, "second"), [f, shift * f**2])
        assert at(right, "exact", 0.1) == pytest.approx(at(right, "second", 0.1), rel=0.01)


def test_02_the_series_for_psi_converges_only_at_small_force():
    left, right = run("02").slider("series for psi", f=0.6, order=2)
    x, series = line(left, "series")
    assert_allclose(series, 1 + 0.6 * x + 1.2**2 * eval_legendre(2, x) / 18)
    exact = wlc.ground_state(0.6).psi(x)
    exact *= 2 / np.trapezoid(exact, x)
    assert_allclose(line(left, "exact"), [x, exact], atol=1e-4)
    orders, errors = line(right, "this force")
    assert list(orders) == list(range(7)) and np.all(np.diff(errors) < 0)
    assert 10 ** errors[2] == pytest.approx(abs(series - exact).max(), rel=0.005)
    assert_allclose(line(right, "order shown"), [[2], [errors[2]]])
    dotted = line(right, "f = 1.5")
    assert dotted[1, 6] > dotted[1, 2] > -1
    right = run("02").slider("series for psi", f=1.5)[1]
    assert_allclose(line(right, "this force"), line(right, "f = 1.5"))
    assert_allclose(line(right, "f = 1.5"), dotted)


def test_02_the_force_series_fails_before_full_stretch():
    left, right = run("02").slider("force series", order=5)
    s, exact = line(left, "exact")
    assert_allclose(wlc.stretch(exact), s)
    assert_allclose(line(left, "series"), [s, 1.5 * s + 1.65 * s**3 + 3393 / 1400 * s**5])
    assert at(left, "order 61", 0.7) == pytest.approx(at(left, "exact", 0.7), rel=1e-3)
    assert at(left, "order 61", 0.9) > 5 * at(left, "exact", 0.9)
    for label, curve in zip(["series", "order 61"], right.lines, strict=False):
        across, digits = curve.get_data()
        assert_allclose(
            [across, 10**digits], [s, abs(line(left, label)[1] / exact - 1)], atol=1e-12
        )
    assert at(right, None, 0.272) == pytest.approx(-3, abs=0.01)


def test_02_figure_3():
    relative, absolute = run("02").figure("Figure 3")
    s = line(relative)[0]
    formulas = {
        "two terms": 1.5 * s + 1.65 * s**3,
        "three terms": 1.5 * s + 1.65 * s**3 + 3393 / 1400 * s**5,
        "WLC": wlc.approximants.wlc3(s),
    }
    for label, formula in formulas.items():
        error = formula - wlc.force(s)
        assert_allclose(line(absolute, label), [s, error], atol=1e-14)
        assert_allclose(line(relative, label), [s, abs(error) / wlc.force(s)], atol=1e-14)
    errors = line(relative, "WLC")[1]
    assert s[s > 0.3][errors[s > 0.3].argmin()] == pytest.approx(0.6, abs=0.005)
    assert at(absolute, "WLC", 0.55) < 0 < at(absolute, "WLC", 0.65)


def test_02_the_challenge_agrees_with_rates_found_with_no_series():
    x, weights = leggauss(40)
    values, slopes = legval(x, np.eye(20)), legval(x, legder(np.eye(20)))

    def rates(eta):
        """The bead's operator is self-adjoint with its Boltzmann weight."""
        density = weights * np.exp(eta * x)
        return eigh(slopes * (1 - x**2) * density @ slopes.T, values * density @ values.T)[0]

    n = np.arange(1, 6)
    second = (rates(0.01)[n] - n * (n + 1)) / 0.01**2
    assert_allclose(find("02-bead-second").answer(n), second, rtol=1e-4)
    fourth = (rates(0.05)[1] - 2 - 0.05**2 / 5) / 0.05**4
    assert find("02-bead-fourth").answer == pytest.approx(fourth, rel=5e-3)


def test_02_the_first_dropped_term_is_the_error_only_at_small_stretch():
    names = run("02").names
    s = np.array([0.1, 0.7])
    times = names["shortfall"](s) * wlc.force(s) / (names["seventh"] * s**7)
    assert_allclose(times, [1.01, 2.75], atol=0.005)
