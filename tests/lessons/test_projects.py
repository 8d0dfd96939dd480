"""The results that the lecturer's worked projects state, and checks by other routes."""

import numpy as np
import pytest
from lesson import NOTEBOOKS, line, run
from numpy.polynomial.legendre import leggauss, legvander
from numpy.testing import assert_allclose
from scipy.linalg import expm

pytestmark = pytest.mark.slow


def worked(measured=False):
    return run("worked", measured, NOTEBOOKS / "projects")


def test_a_bead_doubles_the_bias():
    names = worked().names
    assert_allclose([names["apparent"][1000, radius] for radius in (0, 500)], [47, 44], atol=0.3)
    assert_allclose(names["lost"], [0.5, 1], atol=0.05)


def test_the_beads_weight_agrees_with_a_quadrature():
    names = worked().names
    x, weights = leggauss(80)
    basis = legvander(x, 39) * np.sqrt(np.arange(40) + 0.5)
    f, length, b = 1.5, 4, 3
    across = expm(-length * (names["D"] - f * names["S"]))[0]
    near, far = (across @ (weights * np.exp(f * each * (x - 1)) @ basis) for each in (b, 2 * b))
    change = names["log_Z"](f, length, 2 * b) - names["log_Z"](f, length, b)
    assert change == pytest.approx(np.log(far / near))


def test_a_ring_has_the_limits_of_a_circle_and_of_a_long_loop():
    names = worked().names
    at_no_length = np.polyfit(names["lengths"][:4], np.log(names["left"]), 2)[-1]
    assert np.exp(at_no_length) == pytest.approx(32 * np.pi**3, rel=0.01)
    (axes,) = worked().figure("rings and loops")
    rarer = line(axes, "free")[1] / line(axes, "parallel")[1]
    assert_allclose(rarer[[0, 5, -1]], [32, 2, 1], rtol=0.04)


def test_kinks_that_rule_looping_hide_in_the_fitted_stiffness():
    kinks = worked().names["kinks"]
    assert_allclose(kinks[90][:2], [0.15, 44], rtol=0.02)
    for _, fitted, coil, miss in kinks.values():
        assert fitted == pytest.approx(coil, rel=0.02)
        assert miss < 4


def test_only_sharp_kinks_keep_their_gain_over_a_plain_chain_that_fits():
    gains = worked().names["gains"]
    assert_allclose([gains[60], gains[90]], [5.4, 23.2], rtol=0.02)


def test_the_borel_sum_beats_the_smallest_term_and_has_the_derived_imaginary_part():
    names = worked().names
    smallest, real, _ = names["sums"][4]
    assert smallest / abs(real) == pytest.approx(8000, rel=0.05)
    deltas = np.array(list(names["sums"])) ** -0.5
    shares = [each[2] for each in names["sums"].values()]
    assert np.polyfit(deltas, shares, 2)[-1] == pytest.approx(1, abs=0.02)


@pytest.mark.parametrize("measured", [False, True])
def test_the_plateau_needs_runs_of_about_twenty(measured, request):
    if measured:
        request.getfixturevalue("measured_folder")
    names = worked(measured).names
    assert {curve.simulated for curve in names["curves"]} == {not measured}
    for fitted, rms in names["plateaus"]:
        assert 18 < 1 + np.exp(-fitted[5]) < 26
        assert 3.5 < names["width"](np.exp(fitted[5])) < 5.5
        assert rms < 0.4
    assert names["other_rms"] < 1.2 * names["plateaus"][2][1]


def test_the_plateaus_width_is_that_of_the_transfer_matrix():
    names, p = worked().names, 0.05
    h = names["width"](p) / 2 * 0.7 * 0.34 / (2 * names["kT"])
    larger = np.linalg.eigh([[np.exp(h), p], [p, np.exp(-h)]])[1][:, 1]
    assert larger[0] ** 2 == pytest.approx(0.9)
