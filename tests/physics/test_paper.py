"""Each formula and number of the paper, as printed where it is right and as corrected where not.

A label in a comment is the paper's LaTeX label. docs/paper.md lists the results and the errata.
"""

import numpy as np
import pytest
import sympy as sp
from numpy.polynomial.polynomial import polyval
from scipy.linalg import expm
from scipy.optimize import brentq, minimize
from sympy import Rational as R

import wlc_teach as wlc
from wlc_teach import approximants, laguerre, legendre
from wlc_teach.approximants import rms_error, wlc3

x, X, s, u, t = sp.symbols("x X s u t")
P = [sp.legendre(n, x) for n in range(9)]
PAPERS_LAMBDA_4 = R(-885, 262144)
WLC3 = 1 / (4 * (1 - s) ** 2) - R(1, 4) + s - 3 * s**2 / 4


def L(psi):
    return ((1 - x**2) * psi.diff(x)).diff(x)


def inner(a, b):
    return sp.integrate(sp.expand(a * b), (x, -1, 1))


def matrices(N):  # -11
    i, j = np.indices((N + 1, N + 1))
    S = (i * (i - 1 == j) + j * (i == j - 1)) / np.sqrt((2 * i + 1) * (2 * j + 1))
    return i * (i + 1) / 2 * (i == j), S


def relative_error(formula, s):
    return abs(formula(s) / wlc.force(s) - 1)


def test_the_logarithm_of_the_partition_function():  # 79, and before 80
    D, S = matrices(20)
    assert np.log(expm(-300 * (D - S))[0, 0]) / 300 == pytest.approx(-wlc.energy(1), rel=0.003)
    assert wlc.finite.stretch(1, 1e5) == pytest.approx(wlc.stretch(1), rel=1e-5)


def test_variational_form_equation_and_stretch():  # 80, 7, 82, 85
    f, state = 3, wlc.ground_state(3)
    norms = np.sqrt(np.arange(state.coefficients.size) + 0.5)
    psi, one = np.polynomial.Legendre(norms * state.coefficients), np.polynomial.Legendre([0, 1])

    def integral(polynomial):
        return polynomial.integ(lbnd=-1)(1)

    bending = (1 - one**2) * psi.deriv() ** 2 / 2
    assert integral(bending - f * one * psi**2) == pytest.approx(state.energy)
    equation = ((1 - one**2) * psi.deriv()).deriv() / 2 + (f * one + state.energy) * psi
    assert abs(equation.coef).max() < 1e-12
    assert integral(psi**2) == pytest.approx(1) and integral(psi) != pytest.approx(1)
    slope = (wlc.energy(f + 1e-5) - wlc.energy(f - 1e-5)) / 2e-5
    assert integral(one * psi**2) == pytest.approx(-slope) == state.stretch


def test_legendre_transform():  # after 85
    ends = np.array([0.6 - 1e-5, 0.6 + 1e-5])
    gamma = wlc.energy(wlc.force(ends)) + ends * wlc.force(ends)
    assert np.diff(gamma)[0] / 2e-5 == pytest.approx(wlc.force(0.6))


@pytest.mark.parametrize("n", range(5))
def test_first_corrections_for_any_state(n):  # 20 to 25, 102
    below, lambda_0 = P[n - 1] if n else 0, n * (n + 1)
    assert sp.expand(L(P[n]) + lambda_0 * P[n]) == 0
    assert inner(P[n], P[n]) * (n + R(1, 2)) == 1
    assert sp.expand((2 * n + 1) * x * P[n] - n * below - (n + 1) * P[n + 1]) == 0
    step = P[n + 1] - below
    assert sp.expand(L(step) + lambda_0 * step + 2 * (2 * n + 1) * x * P[n]) == 0
    assert sp.expand(L(step) + (lambda_0 + 2 * n + 2) * step + 2 * (2 * n + 1) * x * P[n]) != 0
    assert inner(x * below, P[n]) == R(2 * n, (2 * n - 1) * (2 * n + 1))
    assert inner(x * P[n + 1], P[n]) == R(2 * (n + 1), (2 * n + 1) * (2 * n + 3))
    psi_1 = step / (2 * (2 * n + 1))
    assert -inner(x * psi_1, P[n]) / inner(P[n], P[n]) == R(1, 2 * (2 * n - 1) * (2 * n + 3))
    assert inner(psi_1, P[n]) == 0  # so 102 needs its factor x


def test_ground_state_to_fifth_order():  # -4, 36, 09
    psi = [
        P[0],
        P[1] / 2,
        P[2] / 18,
        (P[3] - 11 * P[1]) / (3 * 4 * 5 * 6),
        (R(2, 5) * P[4] - R(215, 9) * P[2]) / (7 * 8 * 9 * 10),
        (R(8, 21) * P[5] - R(212, 3) * P[3] + R(7520, 7) * P[1]) / (2**7 * 3**4 * 5**2),
    ]
    eigenvalue = -(t**2) / 6 + R(11, 1080) * t**4 - R(47, 34020) * t**6
    series = sum(each * t**k for k, each in enumerate(psi))
    left = sp.expand(L(series) + eigenvalue * series + t * x * series)
    assert [left.coeff(t, k) for k in range(6)] == [0] * 6
    assert inner(left.coeff(t, 6), P[0]) == 0


def test_small_stretch_series():  # 87, 88, 89, 891
    e = legendre.energy_series(6)
    assert e[2::2] == [R(-1, 3), R(11, 5 * 27), R(-8 * 47, 5 * 7 * 9 * 27)]
    assert [-k * e[k] for k in (2, 4, 6)] == [R(2, 3), R(-44, 5 * 27), R(16 * 47, 5 * 7 * 9 * 9)]
    assert legendre.force_series(5)[1::2] == [R(3, 2), R(33, 20), R(9 * 13 * 29, 1400)]


def test_range_of_the_small_stretch_series():  # after 89
    def error(s):
        return relative_error(lambda s: polyval(s, np.array(legendre.force_series(5), float)), s)

    assert brentq(lambda s: error(s) - 1e-3, 0.1, 0.5) == pytest.approx(0.272, abs=5e-4)
    assert error(0.3) == pytest.approx(1.8e-3, abs=5e-5)


def test_inner_equation():  # +2 to +5, 0534, -77
    g, Lambda = sp.Function("g")(X), sp.Symbol("Lambda")
    Psi = g * sp.exp(-X)
    outer = ((1 - (1 - t * X) ** 2) * Psi.diff(X)).diff(X) / (2 * t**2)
    outer += (-1 / t**2 + Lambda / t + (1 - t * X) / t**2) * Psi
    layer = (X * Psi.diff(X)).diff(X) + (Lambda - X) * Psi - t / 2 * (X**2 * Psi.diff(X)).diff(X)
    assert sp.expand(t * outer - layer) == 0
    J = X * g.diff(X, 2) + (1 - 2 * X) * g.diff(X)
    H = (X - X**2 / 2 - R(1, 4)) * g + (X**2 - X) * g.diff(X) - X**2 / 2 * g.diff(X, 2)
    assert sp.expand(layer * sp.exp(X) - (J + t * H + (Lambda - 1 + t / 4) * g)) == 0


def test_leading_order_and_solvability_in_the_layer():  # +51, +6, +7
    Psi_0 = sp.sqrt(2) * sp.exp(-X)
    assert sp.expand((X * Psi_0.diff(X)).diff(X) + (1 - X) * Psi_0) == 0
    assert sp.integrate(Psi_0**2, (X, 0, sp.oo)) == 1
    assert sp.integrate((R(-1, 4) + X - X**2 / 2) * Psi_0**2, (X, 0, sp.oo)) == 0


def test_large_stretch_series():  # 009, -87, -88, -89, 891
    Lambda = laguerre.eigenvalue_series(4)
    assert Lambda == [1, R(-1, 4), R(-1, 64), R(-3, 512), R(-53, 16384)]
    slack = [(1 - k) * term / 2 for k, term in enumerate(Lambda)]
    assert slack == [R(1, 2), 0, R(1, 2**7), R(3, 2**9), R(159, 32768)]
    assert laguerre.force_series(4) == [R(1, 4), 0, R(1, 32), R(3, 64), R(153, 2048)]


def test_the_numerical_eigenvalue_decides_lambda_4():
    def leftover(f):
        agreed = -f + f**0.5 - 1 / 4 - 1 / (64 * f**0.5) - 3 / (512 * f)
        return (wlc.ground_state(f).energy - agreed) * f**1.5

    assert [round(leftover(f), 6) for f in (100, 400, 1600)] == [-0.003482, -0.003353, -0.003293]
    limit = 2 * leftover(1600) - leftover(400)
    assert limit == pytest.approx(-53 / 16384, rel=0.001)
    assert limit != pytest.approx(float(PAPERS_LAMBDA_4), rel=0.04)


def test_the_other_three_slips_follow_from_lambda_4():  # -88, -89, 92
    change = PAPERS_LAMBDA_4 - R(-53, 16384)
    assert R(159, 32768) - 3 * change / 2 == R(5 * 9 * 59, 2**19)
    assert R(153, 2048) - 24 * change == R(2559, 32768)
    assert R(1689, 2048) - 24 * change == R(27135, 32768)


def test_range_of_the_large_stretch_series():  # after -89
    terms = np.array(laguerre.force_series(4), float)
    above = np.linspace(0.8, 0.999, 200)
    assert relative_error(lambda s: polyval(1 - s, terms) / (1 - s) ** 2, above).max() < 1e-3


def test_the_three_formulas():  # 91, 011, 013, -013
    grid = np.linspace(0.01, 0.99, 50)
    wlc6 = WLC3 + s**3 * (3 - 5 * s) * (19 - 20 * s) / 64
    assert sp.expand(wlc6 - WLC3 - R(100, 64) * s**3 * (R(3, 5) - s) * (R(19, 20) - s)) == 0
    for formula, function, rms in [
        (WLC3 + 3 * s**2 / 4, approximants.marko_siggia, 0.3385),
        (WLC3, wlc3, 0.0132),
        (wlc6, approximants.wlc6, 0.0047),
    ]:
        assert np.allclose(sp.lambdify(s, formula)(grid), function(grid), rtol=1e-12)
        assert round(rms_error(function), 4) == rms
    assert 25 < rms_error(approximants.marko_siggia) / rms_error(wlc3) < 26


def test_what_wlc3_leaves_out():  # 92
    small = sum(c * s**k for k, c in enumerate(legendre.force_series(5)))
    quadratic = R(26, 5) - 10 * s + R(1293, 175) * s**2
    assert sp.expand(sp.series(small - WLC3, s, 0, 6).removeO() - s**3 / 8 * quadratic) == 0
    assert sp.discriminant(quadratic) < 0
    large = sum(c * u ** (k - 2) for k, c in enumerate(laguerre.force_series(4)))
    rest = sp.expand(large - WLC3.subs(s, 1 - u))
    assert rest == R(1, 32) - R(29, 64) * u + R(1689, 2048) * u**2
    assert sorted(round(float(1 - root), 4) for root in sp.solve(rest)) == [0.5314, 0.9191]
    zeros = [brentq(lambda s: wlc.force(s) - wlc3(s), *ends) for ends in [(0.4, 0.8), (0.8, 0.99)]]
    assert zeros == pytest.approx([0.59856, 0.91886], abs=5e-6)


def test_one_parameter_is_no_improvement():  # before 0--
    def family(a):
        return lambda s: wlc3(s) + s**3 * (a - s) / (32 * (a - 1))

    near = 1 - 1e-4
    assert family(0.7)(near) - wlc.force(near) == pytest.approx(0, abs=1e-4)
    trials = [*np.linspace(-5, 0.99, 600), *np.linspace(1.01, 5, 50)]
    assert min(rms_error(family(a)) for a in trials) > rms_error(wlc3)


def test_two_parameter_fit():  # 0--
    def error(point):
        a, b = point
        return rms_error(lambda s: wlc3(s) + s**3 / 32 * (a - s) * (b - s) / ((a - 1) * (b - 1)))

    assert approximants.fit_wlc6() == pytest.approx((0.59860, 0.94581), abs=5e-6)
    best = minimize(error, (0.5, 0.9), method="Nelder-Mead", tol=1e-8)
    assert best.x == pytest.approx(approximants.fit_wlc6(), abs=1e-6)
    assert best.fun == pytest.approx(0.004478, abs=5e-7)


def test_the_appendix():  # -11, -12
    D, S = matrices(200)
    values, vectors = np.linalg.eigh(D - 1e4 * S)
    v = vectors[:, 0]
    assert v @ S @ v == pytest.approx(wlc.stretch(1e4), rel=1e-13)
    assert values[0] < 0 and np.argmin(abs(values)) > 0 and np.argmin(abs(values + 1e4)) == 0
    assert np.argmax(abs(v)) == 7
    assert abs(v[6:8]) == pytest.approx([0.29193, 0.29233], abs=5e-6)
    assert abs(wlc.ground_state(1e4, 301).coefficients[150:]).max() < 1e-16
