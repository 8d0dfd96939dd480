"""The model answers of hw10 and hw11, against routes that share none of their steps."""

import itertools
from functools import cache

import matplotlib.pyplot as plt
import numpy as np
import pytest
from scipy.integrate import quad, solve_bvp, solve_ivp
from scipy.linalg import eigh_tridiagonal
from scipy.optimize import brentq, minimize_scalar
from scipy.special import ellipe, ellipk, obl_cv
from simulated_class import execute, find, solved

KT = 4.116


@cache
def model(name, **numbers):
    """The names of a solved set, with these numbers in place of a student's."""
    notebook, names = solved(name, "ab1234"), {}
    find(notebook, f"{name}-numbers")["source"] += f"\nvars(mine).update({numbers})"
    with plt.rc_context():
        assert execute(notebook, names=names) == {}
    return names


def cells(weight, count=4000):
    """The lowest level and the mean x, by finite volumes in theta. `weight` is minus the energy."""
    edges = np.linspace(0, np.pi, count + 1)
    x, area = np.cos((edges[1:] + edges[:-1]) / 2), -np.diff(np.cos(edges))
    flow = np.sin(edges) / (2 * edges[1])
    diagonal = (flow[1:] + flow[:-1]) / area - weight(x)
    off = -flow[1:-1] / np.sqrt(area[1:] * area[:-1])
    level, vector = eigh_tridiagonal(diagonal, off, select="i", select_range=(0, 0))
    return level[0], x @ vector[:, 0] ** 2


def chain(f):
    return cells(lambda x: f * x)


def nematic_psi(beta, delta, x):
    """Integrate the logarithm of psi from the far pole, which is the stable direction."""
    q, f = 1 / (2 * delta**2), beta / delta
    level = cells(lambda x: q * x**2 + f * x)[0]

    def slopes(x, state):
        flux, _ = state  # (1 - x**2) psi' / psi
        return [-2 * (q * x**2 + f * x + level) - flux**2 / (1 - x**2), flux / (1 - x**2)]

    start, end = -1 + 1e-9, 1 - delta / 20
    first = [-2e-9 * (q - f + level), 0]
    found = solve_ivp(
        slopes, (start, end), first, "LSODA", dense_output=True, rtol=1e-9, atol=1e-14
    )
    at_near_pole = found.y[1, -1] + (1 - end) * found.y[0, -1] / (1 - end**2)
    return np.exp(found.sol(np.maximum(x, start))[1] - at_near_pole)


@pytest.mark.parametrize("beta", [0.35, 0.5, 0.65])
@pytest.mark.parametrize("q", [8, 16, 200])
def test_the_matched_solutions_have_errors_of_order_delta(beta, q):
    names, delta = model("hw10"), (2 * q) ** -0.5
    x = np.array([-1, -0.97, -0.8, 0, 0.6])
    psi = nematic_psi(beta, delta, x)
    assert names["far_pole"](beta, delta) / psi[0] == pytest.approx(1, abs=0.4 * delta)
    assert names["composite"](x, beta, delta) / psi == pytest.approx(1, abs=0.4 * delta)
    assert names["outer"](x[3:], beta, delta) / psi[3:] == pytest.approx(1, abs=0.4 * delta)
    if q <= 16:
        assert names["true_state"](beta, delta)[2](x) / psi == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize("q", [8, 12, 16, 50])
def test_the_gap_is_that_of_the_oblate_spheroidal_functions(q):
    c = np.sqrt(2 * q)
    true = (obl_cv(0, 1, c) - obl_cv(0, 0, c)) / 2
    assert true / model("hw10")["gap"](q) == pytest.approx(1 - 1 / c, abs=0.5 / c**2)


@pytest.mark.parametrize("beta", [0.35, 0.45, 0.55, 0.65])
def test_the_series_behaves_as_the_written_part_says(beta):
    names = model("hw10")
    coefficients = names["series"](beta, 40)
    assert names["late_terms"](coefficients) == pytest.approx([4, 2 - 2 * beta], abs=0.3)
    for delta in (0.25, 0.2, 0.15):
        terms = coefficients * delta ** np.arange(41)
        last = np.argmin(abs(terms))
        error = terms[: last + 1].sum() - names["true_state"](beta, delta)[0]
        assert abs(error) < 5 * abs(terms[last])


def test_the_series_stops_at_the_special_force():
    assert not model("hw10")["series"](1, 10)[1:].any()
    x = np.linspace(-1, 0.9, 5)
    assert nematic_psi(1, 0.2, x) == pytest.approx(np.exp((x - 1) / 0.2), rel=1e-3)


def rod(F):
    """The weight of the folded state, and its mean extension in nm."""
    weight = quad(lambda x: np.exp(2 * F * x / KT) / 2, -1, 1)[0]
    return weight, quad(lambda x: x * np.exp(2 * F * x / KT), -1, 1)[0] / weight


def strand(F, nucleotides):
    return np.exp(-0.59 * nucleotides * chain(F / KT)[0])


@pytest.mark.parametrize(("n", "binding"), list(itertools.product([48, 52], [49, 55])))
def test_the_hairpin_hops_where_its_weights_say(n, binding):
    names = model("hw11", nucleotides=n, binding_kT=binding)
    half, width = names["half_pN"], names["range_pN"]

    def is_open(F):
        return 1 / (1 + np.exp(binding) * rod(F)[0] / strand(F, n))

    assert is_open(half) == pytest.approx(0.5, abs=1e-4)
    assert is_open(half + width / 2) - is_open(half - width / 2) == pytest.approx(0.8, abs=1e-3)
    jump = 0.59 * n * chain(half / KT)[1] - rod(half)[1]
    assert names["jump_nm"] == pytest.approx(jump, rel=1e-5)
    waits = names["open_wait"](13), names["folded_wait"](13)
    assert waits[0] / sum(waits) == pytest.approx(is_open(13), rel=1e-3)


@pytest.mark.parametrize(("at_14", "at_15"), [(6, 0.12), (7, 0.09)])
def test_the_barrier_gives_back_both_waits(at_14, at_15):
    names = model("hw11", wait_14_s=at_14, wait_15_s=at_15)
    m = names["barrier_nucleotides"]
    assert m < 48
    assert strand(15, m) / strand(14, m) == pytest.approx(at_14 / at_15, rel=1e-4)
    assert names["folded_wait"](0) == pytest.approx(at_14 * strand(14, m), rel=1e-3)


@pytest.mark.parametrize("length", [100, 200, 300])
def test_the_force_makes_the_loop_ten_times_rarer(length):
    f = model("hw11", loop_nm=length)["tenfold_pN"] * 50 / KT
    assert np.exp(chain(f)[0] * length / 50) == pytest.approx(0.1, rel=1e-4)


@pytest.mark.parametrize(("F", "error"), [(0.1, 0.1), (0.3, 0.05), (0.6, 0.03)])
def test_the_best_length_nears_the_true_peak_as_the_force_grows(F, error):
    names = model("hw11")
    peak = minimize_scalar(lambda nm: -names["J_nM"](nm, F), bounds=(50, 200), method="bounded")
    assert 50 * names["best_length"](F * 50 / KT) == pytest.approx(peak.x, rel=error)


def test_the_kink_has_the_teardrops_angle_and_the_stated_cost():
    closed = brentq(lambda m: 2 * ellipe(m) - ellipk(m), 0.5, 0.99)  # Euler's elastica
    alpha = 2 * np.pi - 4 * np.arcsin(np.sqrt(closed))
    assert alpha == pytest.approx(1.72, abs=0.005)
    tau = np.linspace(0, 15, 3000)  # at f = 1, and with no small angles
    arm = solve_bvp(
        lambda _, y: [y[1], np.sin(y[0])],
        lambda start, end: [start[0] - alpha / 2, end[0]],
        tau,
        np.zeros((2, tau.size)),
    ).sol(tau)
    energy = 2 * np.trapezoid(arm[1] ** 2 / 2 + 1 - np.cos(arm[0]), tau)
    assert energy == pytest.approx(0.74, rel=0.02)
