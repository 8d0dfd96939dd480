"""Whether the error bars can be believed, and the biases that they leave out. All is simulated."""

import json
import pickle
import re

import numpy as np
import pytest
import scipy.optimize
from molecules import FILTERS, coverage, experiment
from numpy.testing import assert_allclose

import wlc_teach as wlc
from wlc_teach.measure import Fit, FitError, fit, model_extension, model_force, thermal_energy

FORCES = np.geomspace(0.03, 8, 40)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "noise", "points", "least", "textbook_at_most"),
    [
        ("rigid", "white", 100, 0.92, 1),
        ("rigid", "correlated", 100, 0.9, 0.88),
        ("rigid", "growing", 100, 0.9, 0.6),
        ("magnetic", "drifting", 400, 0.86, 0.7),
        ("error bars", "white", 15, 0.93, 1),
    ],
)
def test_coverage(name, noise, points, least, textbook_at_most):
    found = coverage(name, noise, points, 120)
    assert found.honest >= least and found.textbook <= textbook_at_most and found.failed == 0
    assert found.width < (1.25 if noise == "white" else 1.6)  # wide bars make coverage cheap
    assert found.window < 0.035


def test_few_points_widen_the_error_by_students_t():
    result = experiment("magnetic", "white", 7, seed=1)
    ratio = result.persistence_length_nm_uncertainty / result.persistence_length_nm_stderr
    assert ratio == pytest.approx(2.5706 / 1.96, rel=1e-3)  # five degrees of freedom
    assert "the points are few" in result.notes[0]


@pytest.mark.parametrize(("noise", "why"), [("correlated", "correlated"), ("growing", "uneven")])
def test_the_report_shows_the_uncertainty_and_says_why_it_is_wider(noise, why):
    result = experiment("full", noise, 400, seed=0)
    assert why in result.notes[0] and "textbook" in str(result)
    shown = re.search(r"Lp = \S+ ± (\S+) nm", str(result))[1]
    assert float(shown) == pytest.approx(result.persistence_length_nm_uncertainty, rel=0.05)
    report = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    keys = [key for key in report if key.endswith("_stderr")]
    assert len(keys) == 4
    assert all(report[key.replace("stderr", "uncertainty")] > report[key] for key in keys)


@pytest.mark.parametrize("residuals", ["force", "extension"])
def test_a_weighted_fit_agrees_with_curve_fit(residuals):
    z, F = model_extension(FORCES, 45, 9000, 1200), FORCES
    model, x, y = (model_force, z, F) if residuals == "force" else (model_extension, F, z)
    sigma = 0.004 * y
    y = y + np.random.default_rng(0).normal(0, sigma)
    points = (x, y) if residuals == "force" else (y, x)
    result = fit(*points, sigma=sigma, residuals=residuals, extensible=True)
    values, covariance = scipy.optimize.curve_fit(model, x, y, [45, 9000, 1200], sigma)
    found = result.persistence_length_nm, result.contour_length_nm, result.stretch_modulus_pN
    assert_allclose(found, values, rtol=1e-4)
    assert result.persistence_length_nm_stderr == pytest.approx(covariance[0, 0] ** 0.5, rel=1e-3)
    assert_allclose(result.residuals, y - model(x, *found), atol=1e-6)
    assert result.reduced_chi_squared == pytest.approx(np.sum((result.residuals / sigma) ** 2) / 37)


def test_error_bars_set_a_floor_and_are_doubted_when_far_off():
    z = model_extension(FORCES, 45, 30_000) + np.random.default_rng(0).normal(0, 50, 40)
    plain, wide = (fit(z, FORCES, residuals="extension", sigma=sigma) for sigma in (None, 150))
    assert wide.persistence_length_nm_stderr == pytest.approx(plain.persistence_length_nm_stderr)
    assert wide.persistence_length_nm_uncertainty > 2.5 * plain.persistence_length_nm_stderr
    assert wide.warnings == [] and "less than their error bars" in wide.notes[0]
    assert "errors of the force, in pN" in " ".join(fit(z, FORCES, sigma=50).warnings)


@pytest.mark.parametrize("points", [6, 12, 24])
def test_independent_points_that_bear_out_their_error_bars_get_no_note(points):
    assert sum(bool(experiment("error bars", "white", points, n).notes) for n in range(60)) <= 1


def test_points_with_error_bars_are_called_correlated_when_they_surely_are():
    assert "correlated" in experiment("error bars", "correlated", 200, seed=0).notes[0]


@pytest.mark.parametrize(("sigma", "cause"), [(0, "positive"), ([1, 2], "one number, or 40")])
def test_bad_error_bars(sigma, cause):
    with pytest.raises(ValueError, match=cause):
        fit(model_extension(FORCES, 45, 9000), FORCES, sigma=sigma)


def tether(length, residuals):
    z = 50 * length * wlc.finite.stretch(FORCES * 50 / thermal_energy(), length)
    noise = np.random.default_rng(0).normal(0, 1e-3, z.size)
    points = (z, FORCES + noise) if residuals == "force" else (z + noise * z.max(), FORCES)
    return fit(*points, residuals=residuals)


@pytest.mark.parametrize("residuals", ["force", "extension"])
@pytest.mark.parametrize("length", [5, 10, 20, 50])
def test_a_short_tether_is_given_its_true_persistence_length(length, residuals):
    result = tether(length, residuals)
    assert result.persistence_length_nm < 49.5
    corrected = re.search(r"biases Lp low.*mean Lp = (\S+) nm", " ".join(result.warnings))[1]
    assert float(corrected) == pytest.approx(50, abs=0.5)


def test_a_long_tether_is_not_warned_of_and_a_rod_is():
    assert tether(1000, "extension").warnings == []
    z = model_extension(FORCES, 50, 140)
    assert "under three persistence lengths" in fit(z, FORCES).warnings[0]
    assert fit(z * 160 / 140, FORCES).warnings == []


def test_both_values_are_given_when_the_choice_of_residuals_matters():
    def values(text):
        return [float(value) for value in re.findall(r"([\d.]+) nm", text)[:2]]

    z = np.linspace(12_000, 15_800, 200)
    F = model_force(z, 50, 16_500) + np.random.default_rng(1).normal(0, 0.11, 200)
    right, wrong = (fit(z[F > 0.1], F[F > 0.1], residuals=kind) for kind in ("force", "extension"))
    both = pytest.approx([right.persistence_length_nm, wrong.persistence_length_nm], rel=1e-3)
    assert right.warnings == [] and values(right.notes[-1]) == both
    assert values(next(text for text in wrong.warnings if "give Lp" in text))[::-1] == both


@pytest.mark.parametrize("row", [30, 50, 57, 59])
def test_an_outlier_gives_no_confident_wrong_value(row):
    z = np.linspace(6000, 19_000, 60)
    F = model_force(z, 50, 20_000) + np.random.default_rng(0).normal(0, 0.05, 60)
    F[row] += 2
    result = fit(z, F)
    miss = abs(result.persistence_length_nm - 50)
    assert result.warnings or miss < 1.96 * result.persistence_length_nm_uncertainty


@pytest.mark.slow
@pytest.mark.parametrize("noise", FILTERS)
@pytest.mark.parametrize(("name", "points"), [("rigid", 1000), ("magnetic", 300)])
def test_coverage_of_smoothed_noise(name, points, noise):
    found = coverage(name, noise, points, 60)
    assert found.honest >= 0.9 and found.textbook < 0.7 and found.failed == 0
    assert found.width < 3 and found.blamed < 0.07


@pytest.mark.slow
@pytest.mark.parametrize(("name", "points"), [("rigid", 15), ("magnetic", 60)])
def test_the_model_is_seldom_blamed_for_a_drift_that_few_points_cannot_prove(name, points):
    assert coverage(name, "drifting", points, 100).blamed < 0.07


def test_thousands_of_points_are_never_few():
    for noise in FILTERS:
        note = experiment("rigid", noise, 3000, seed=0).notes[0]
        assert "smoothed" in note and "few" not in note


def test_smoothed_data_are_known_when_rounded():
    result = experiment("rigid", "wide gaussian", 3000, seed=1)
    rounded = fit(result.extension, result.force.round(2))
    assert "smoothed" in rounded.notes[0]
    assert rounded.persistence_length_nm_uncertainty == pytest.approx(
        result.persistence_length_nm_uncertainty, rel=0.2
    )


def test_smoothing_does_not_hide_a_missing_term():
    result = experiment("full", "running mean", 600, seed=0)
    assert result.warnings == []
    assert "force_offset=True" in fit(result.extension, result.force, extensible=True).warnings[0]


def test_a_solver_that_stops_early_gives_no_result(monkeypatch):
    solver = scipy.optimize.least_squares
    monkeypatch.setattr(
        scipy.optimize, "least_squares", lambda *a, **k: solver(*a, **k | {"max_nfev": 1})
    )
    with pytest.raises(FitError, match="did not converge"):
        experiment("rigid", "white", 400, seed=0)


def test_a_fit_can_be_pickled_and_old_pickles_find_their_class():
    result = experiment("rigid", "correlated", 100, seed=0)
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()
    assert pickle.loads(b"cwlc_teach.measure.result\nFit\n.") is Fit
    old = {k: v for k, v in vars(result).items() if not re.search("uncertainty|notes|chi", k)}
    assert f"± {result.persistence_length_nm_stderr:.2f} nm" in str(Fit(**old))
