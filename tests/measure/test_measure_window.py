"""A window must not choose points by their noise. All is simulated."""

import numpy as np
import pytest
from molecules import CUTS, bias_of_cut, uncut
from numpy.testing import assert_array_equal

from wlc_teach.measure import fit, model_extension, model_force


@pytest.mark.parametrize("cut", CUTS)
def test_a_cut_brings_no_bias(cut):
    found = bias_of_cut(cut, "white", 30)
    assert abs(found.in_errors) < 0.7 and found.held >= 0.85 and found.failed == 0


@pytest.mark.parametrize("rows", ["backwards", "shuffled", "sorted by force"])
def test_the_order_of_the_rows_does_not_choose_the_points(rows):
    z, F, _ = uncut("protein", "white", 0)
    order = {
        "backwards": np.arange(z.size)[::-1],
        "shuffled": np.random.default_rng(0).permutation(z.size),
        "sorted by force": F.argsort(),
    }[rows]
    kept = fit(z[order], F[order], min_force=20).extension
    assert_array_equal(np.sort(kept), fit(z, F, min_force=20).extension)


def test_repeats_that_are_sorted_by_their_reading_are_not_chosen_by_it():
    F = np.repeat(np.geomspace(0.05, 10, 12), 60)
    noise = np.random.default_rng(0).normal(0, 60, F.size)
    z, edge = model_extension(F, 50, 3000) + noise, model_extension(F[300], 50, 3000)
    order = z.argsort()
    result = fit(z[order], F[order], residuals="extension", min_extension=edge - 10)
    at_edge = result.extension[result.force == F[300]]
    assert at_edge.mean() == pytest.approx(edge, abs=20)  # a cut on the readings gives 40 more


@pytest.mark.slow
def test_a_window_of_a_few_filter_lengths_gets_a_wide_enough_uncertainty():
    assert bias_of_cut("DNA, above 2 pN", "running mean", 60).held >= 0.85


def test_a_long_record_is_cut_in_one_place():
    z = np.linspace(35, 88, 20_000)
    F = model_force(z, 0.4, 100) + np.random.default_rng(0).normal(0, 10, z.size)
    result = fit(z, F, min_force=20)
    assert result.persistence_length_nm == pytest.approx(0.4, rel=0.01)
    assert result.force.min() < 0 and model_force(result.extension.min(), 0.4, 100) > 17


def test_readings_far_outside_the_window_are_still_left_out():
    z, F, _ = uncut("protein", "white", 0)
    F[[700, 800]] = -300, 5000
    lost = np.random.default_rng(1).normal(0, 10, 1300)  # the approach, and after the rupture
    far = np.linspace(z[-1] + 0.1, 120, 300)
    result = fit(
        np.r_[z[::-1], z, far], np.r_[lost[:1000], F, lost[1000:]], min_force=40, max_force=400
    )
    assert result.persistence_length_nm == pytest.approx(0.4, rel=0.05)
    assert result.rms < 11 and result.extension.max() <= z[-1]
