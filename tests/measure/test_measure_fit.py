import ast
import json
import re

import numpy as np
import pytest
from molecules import KEYS, molecule
from numpy.testing import assert_allclose
from scipy.optimize import curve_fit

from wlc_teach.measure import FitError, fit, model_extension, model_force, simulated_lambda_dna

FULL = {"extensible": True, "force_offset": True}


def dna(noise_F=0.0, noise_z=0.0, top=20.0, seed=0):
    """A rigid chain with Lp = 50 nm and L0 = 20 µm."""
    random = np.random.default_rng(seed)
    z = np.linspace(2000, model_extension(top, 50, 20_000), 400)
    F = model_force(z, 50, 20_000)
    return z + random.normal(0, noise_z, z.size), F + random.normal(0, noise_F, z.size)


@pytest.mark.slow
@pytest.mark.parametrize(
    "options", [{}, FULL, {"residuals": "extension"}], ids=["plain", "full", "extension"]
)
def test_two_hundred_molecules_with_no_starting_guess(options):
    misses, warned = [], 0
    for seed in range(200):
        z, F, truth = molecule(seed, **options)
        result = fit(z, F, **options).to_dict()
        misses.append([abs(result[k] - v) / result[f"{k}_stderr"] for k, v in truth.items()])
        warned += any("tether" not in text for text in result["warnings"])
    assert np.max(misses) < 4.5
    assert_allclose(np.mean(np.array(misses) < 1.96, axis=0), 0.95, atol=0.04)
    assert warned <= 4


@pytest.mark.parametrize("residuals", ["force", "extension"])
@pytest.mark.parametrize("model", ["exact", "marko-siggia", "petrosyan", "rational"])
def test_noiseless_points_give_back_their_parameters(model, residuals):
    truth, settings = (0.4, 30.0, 9000.0, -4.0), {"model": model, "temperature": 310}
    F = np.geomspace(1, 400, 50)
    result = fit(model_extension(F, *truth, **settings), F, residuals=residuals, **FULL, **settings)
    assert_allclose([getattr(result, key) for key in KEYS], truth, rtol=1e-6)
    assert result.warnings == []


@pytest.mark.parametrize("residuals", ["force", "extension"])
def test_errors_and_correlations_agree_with_curve_fit(residuals):
    z, F, truth = molecule(1, residuals=residuals, **FULL)
    result = fit(z, F, residuals=residuals, **FULL)
    model, x, y = (model_force, z, F) if residuals == "force" else (model_extension, F, z)
    values, covariance = curve_fit(model, x, y, list(truth.values()), xtol=1e-13, ftol=1e-13)
    errors = np.sqrt(np.diag(covariance))
    assert_allclose([getattr(result, key) for key in KEYS], values, rtol=1e-4)
    assert_allclose([getattr(result, f"{key}_stderr") for key in KEYS], errors, rtol=1e-3)
    assert_allclose(result.correlation, covariance / np.outer(errors, errors), atol=1e-3)
    curve = result.force_at(z) if residuals == "force" else result.extension_at(F)
    assert_allclose(result.residuals, y - curve, atol=1e-7)
    assert result.rms == pytest.approx(np.sqrt(np.mean((y - curve) ** 2)))


def test_window_order_and_report():
    z, F = dna(0.2)
    result = fit(z, F, min_force=0.5, max_force=10)
    inside = (z >= result.extension.min()) & (z <= result.extension.max())  # with no gaps
    assert model_force(z[inside], 50, 20_000)[[0, -1]] == pytest.approx([0.5, 10], rel=0.15)
    assert result.points == inside.sum()
    assert_allclose([result.extension, result.force], [z[inside], F[inside]])
    backwards = fit(z[inside][::-1], F[inside][::-1])
    assert backwards.persistence_length_nm == pytest.approx(result.persistence_length_nm)
    assert result.stretch_modulus_pN is None and result.force_offset_pN_stderr is None
    report = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert report["format_version"] == 1 and "stretch_modulus_pN" not in report
    assert f"Lp = {result.persistence_length_nm:.1f} ± " in str(result)


def test_negative_forces_are_only_noise():
    z, F = dna(0.2)
    assert (F < 0).sum() > 50
    result = fit(z, F)
    assert result.persistence_length_nm == pytest.approx(50, rel=0.03)
    assert result.warnings == []
    assert "residuals='force'" in " ".join(fit(z, F, residuals="extension").warnings)


def test_points_beyond_the_contour_length():
    F = np.geomspace(0.05, 60, 300)
    z = model_extension(F, 50, 2000) + np.random.default_rng(0).normal(0, 40, F.size)
    assert (z > 2000).sum() >= 5
    right = fit(z, F, residuals="extension")
    assert right.persistence_length_nm == pytest.approx(50, rel=0.04)
    assert all("tether" in text for text in right.warnings)
    warning = next(text for text in fit(z, F).warnings if "noise grows with the slope" in text)
    assert "residuals='extension'" in warning
    assert f"in extension {right.persistence_length_nm:.4g} nm" in warning


def test_noise_in_extension_never_passes_silently():
    for seed in range(30):
        z, F, _ = molecule(seed, residuals="extension")
        assert "residuals='extension'" in " ".join(fit(z, F).warnings)


def test_noise_in_both_variables():
    assert "if both, either value may be biased" in " ".join(fit(*dna(0.1, 25, top=30)).warnings)


def test_plateau_is_named_in_a_warning_or_an_error():
    curve = simulated_lambda_dna()
    (warning,) = fit(curve.extension, curve.force).warnings
    assert "plateau" in warning and "max_force" in warning
    with pytest.raises(FitError, match="persistence length ran to infinity.*plateau"):
        fit(curve.extension, curve.force, **FULL)
    assert "does not fit" in fit(curve.extension, curve.force, max_force=60, **FULL).warnings[0]


@pytest.mark.parametrize(
    ("term", "flag"), [("extensible", "extensible=True"), ("force_offset", "force_offset=True")]
)
def test_a_missing_term_is_named(term, flag):
    z, F, _ = molecule(1, points=1000, **{term: True})
    assert flag in " ".join(fit(z, F).warnings)


def test_a_parameter_that_the_data_cannot_fix_warns_or_fails():
    """A rigid chain has no K to find, and a straight line fixes only the product Lp L0."""
    for data, options, cause in (
        ({"noise_F": 0.1}, {"extensible": True}, "stretch modulus"),
        ({"noise_F": 0.002, "top": 0.02}, {}, " length"),
    ):
        outcomes = set()
        for seed in range(12):
            try:
                text = " ".join(fit(*dna(**data, seed=seed), **options).warnings)
                outcomes.add("warned")
            except FitError as error:
                text = str(error)
                outcomes.add("failed")
            assert cause in text and "cannot fix" in text and "plateau" not in text
        assert "warned" in outcomes


def test_a_bound_is_not_a_result():
    with pytest.raises(FitError, match="stretch modulus ran to infinity.*extensible=True"):
        fit(*dna(), extensible=True)
    with pytest.raises(FitError, match="contour length ran to infinity"):
        fit(np.arange(1, 50), np.sqrt(np.arange(1, 50)))


def test_wrong_units_are_noticed():
    z, F = dna(0.05)
    assert "Check the units" in fit(z / 1000, F).warnings[0]
    assert "Check the units" in fit(z, F * 1e4).warnings[0]
    assert "kelvin" in fit(z, F, temperature=25).warnings[0]


Z, F = dna(0.05)


@pytest.mark.parametrize(
    ("z", "force", "options", "cause"),
    [
        (Z, F[1:], {}, "one length"),
        ([], [], {}, "at least 5 points"),
        (Z, np.append(F[1:], np.nan), {}, "index 399"),
        (Z, -F, {"min_force": 0.5}, "force seems.*negative"),
        (-Z, F, {}, "extension seems.*negative"),
        (Z, F[::-1], {}, "does not rise"),
        (Z, np.ones(400), {}, "same at every point"),
        (Z * 1e-9, F * 1e-12, {}, "Check the units"),
        (Z, F, {"min_force": 50}, "0 lie between 50 and inf"),
        (Z, F, {"max_force": np.nan}, "maximum force"),
        (Z, F, {"residuals": "both"}, '"force" or "extension"'),
        (np.repeat([100, 200], 5), np.repeat([1, 9], 5), FULL, "cannot fix"),
    ],
)
def test_bad_input_names_its_cause(z, force, options, cause):
    with pytest.raises(ValueError, match=cause):
        fit(z, force, **options)


def test_masked_points_are_left_out():
    hidden = np.arange(400) % 7 == 0
    spoilt = np.ma.masked_array(np.where(hidden, 1e3, F), hidden)
    assert fit(Z, spoilt).to_dict() == fit(Z[~hidden], F[~hidden]).to_dict()
    assert fit(np.ma.masked_invalid(np.where(hidden, np.nan, Z)), F).points == (~hidden).sum()


@pytest.mark.parametrize(
    ("Lp", "L0", "top", "doubt"),
    [(50, 2e5, 20, "No force exceeds 0.02"), (0.4, 3000, 300, "far stiffer than DNA")],
)
def test_forces_a_thousand_times_too_small(Lp, L0, top, doubt):
    z = np.linspace(0.3 * L0, model_extension(top, Lp, L0), 50)
    assert doubt in fit(z, model_force(z, Lp, L0) / 1000).warnings[0]


def complaint(z, force):
    try:
        return fit(z, force).warnings[0]
    except ValueError as error:
        return str(error)


def test_a_noisy_extension_is_no_plateau():
    force = np.repeat(np.geomspace(0.1, 10, 8), 40)  # magnetic tweezers, at eight settings
    for seed in range(10):
        z = model_extension(force, 50, 2000) + np.random.default_rng(seed).normal(0, 30, force.size)
        text = " ".join(fit(z, force).warnings)
        assert "residuals='extension'" in text and "plateau" not in text


@pytest.mark.parametrize("after", ["rupture", "unfolding"])
def test_a_force_that_falls_again_is_named_and_can_be_cut_off(after):
    z = np.linspace(10, 52 if after == "unfolding" else 33, 200)
    rest = model_force(z, 0.4, 58) * (after == "unfolding")
    force = np.where(z < 27, model_force(z, 0.4, 30), rest)
    force += np.random.default_rng(0).normal(0, 4, z.size)
    text = complaint(z, force)
    assert "not one pull" in text and "max_extension" in text and "plateau" not in text
    result = fit(z, force, min_extension=12, max_extension=26.9)
    assert result.points == np.sum((z >= 12) & (z <= 26.9))
    assert result.contour_length_nm == pytest.approx(30, rel=0.01)


@pytest.mark.parametrize(
    ("end", "residuals"), [("min", "force"), ("max", "force"), ("min", "extension")]
)
def test_a_flaw_at_either_end_is_found_and_the_values_are_those_of_a_new_fit(end, residuals):
    force = np.geomspace(0.1, 30, 400)
    z, noise = model_extension(force, 50, 16_500, 1500), np.random.default_rng(0).normal(size=400)
    force += np.maximum(0.8 - force, 0) / 2 if end == "min" else -np.maximum(force - 20, 0) / 3
    points = (z, force + 0.05 * noise) if residuals == "force" else (z + 10 * noise, force)
    warning = fit(*points, residuals=residuals, **FULL).warnings[0]
    side = "above" if end == "min" else "below"
    Lp, error, edge = map(float, re.search(rf"(\S+) ± (\S+) nm {side} (\S+)", warning).groups())
    keyword = f"{end}_{'extension' if residuals == 'force' else 'force'}"
    again = fit(*points, residuals=residuals, **FULL, **{keyword: edge + 1e-3 * (end == "max")})
    assert again.persistence_length_nm == pytest.approx(Lp, abs=0.3 * error)
    assert abs(Lp - 50) < 3 * error and "does not fit" not in str(again.warnings)


def test_a_pattern_that_leaves_lp_alone_is_still_seen():
    z, force = dna(0.05)
    assert "follow a pattern" in fit(z, force + 0.3 * np.sin(z / 150)).warnings[0]


@pytest.mark.parametrize("teeth", [2, 4, 8])
@pytest.mark.parametrize("baseline", [0, 70])
def test_a_sawtooth_is_no_plateau_and_its_sign_is_doubted_only_when_wrong(teeth, baseline):
    lengths = 40 + 28 * np.arange(teeth)
    breaks = model_extension(200, 0.4, 1) * lengths
    z = np.linspace(5, breaks[-1] + 60, 900)
    force = np.random.default_rng(0).normal(baseline, 5, z.size)
    for L0, start, end in zip(lengths, [0, *breaks], breaks, strict=False):
        tooth = (start < z) & (z <= end)
        force[tooth] += model_force(z[tooth], 0.4, L0)
    text = complaint(z, force)
    assert "not one pull" in text and "plateau" not in text and "negat" not in text
    assert "negat" in complaint(z, -force)
    result = fit(z, force - baseline, max_extension=breaks[0])
    assert result.persistence_length_nm == pytest.approx(0.4, rel=0.15)
    assert result.contour_length_nm == pytest.approx(lengths[0], rel=0.02)


def test_a_failure_does_not_send_the_user_to_another_that_sends_them_back():
    z = np.arange(1, 50)
    for residuals in ("force", "extension"):
        with pytest.raises(FitError) as failure:
            fit(z, np.sqrt(z), residuals=residuals)
        assert "residuals=" not in str(failure.value)


def follow_advice(z, force):
    """The fit that a user ends on who adds every option that the warnings name."""
    options = {}
    for _ in range(8):
        result = fit(z, force, **options)
        said = re.findall(r"(?:try|with|: use) (\w+)=(True|[\d.]*\d|'\w+')", str(result.warnings))
        if not said:
            return result, options
        options |= {key: ast.literal_eval(value) for key, value in said}
    raise AssertionError(f"the advice has no end: {options}")


@pytest.mark.parametrize("seed", range(4))
def test_a_steep_misfit_of_smoothed_data_is_not_taken_for_noise_in_the_extension(seed):
    z = np.linspace(9900, model_extension(40, 50, 16_500, 1200), 600)
    noise = np.convolve(np.random.default_rng(seed).normal(0, 0.05, 609), np.ones(10), "valid")
    result, options = follow_advice(z, model_force(z, 50, 16_500, 1200, 0.5) + noise)
    assert options["extensible"] and "residuals" not in options
    assert abs(result.persistence_length_nm - 50) < 3 * result.persistence_length_nm_uncertainty


def test_a_gross_misfit_of_few_points_names_its_cause():
    z = np.linspace(870, model_extension(40, 50, 2900, 1200), 80)
    force = model_force(z, 50, 2900, 1200) + np.random.default_rng(0).normal(0, 0.05, 80)
    said = " ".join(fit(z, force).warnings)
    assert "extensible=True" in said and "noise grows" not in said


@pytest.mark.parametrize("seed", range(4))
def test_the_advised_cut_is_at_the_end_that_has_the_flaw(seed):
    z = np.linspace(820, model_extension(25, 50, 1000, 1200), 375)
    force = model_force(z, 50, 1000, 1200, -1) + np.random.default_rng(seed).normal(0, 0.15, 375)
    assert "max_extension" not in str(fit(z, np.abs(force), **FULL).warnings)


def test_a_sawtooth_with_adhesion_and_a_negative_baseline():
    z = np.linspace(0, 90, 900)
    force = np.random.default_rng(0).normal(-90, 5, z.size) + 250 * np.exp(-((z - 5) ** 2) / 4)
    force[z < 52] += model_force(z[z < 52], 0.4, 60)
    assert "not one pull" in complaint(z, force) and "negat" not in complaint(z, force)
    result = fit(z, force, min_extension=10, max_extension=51.9, force_offset=True)
    assert result.persistence_length_nm == pytest.approx(0.4, rel=0.15)


def test_a_gross_misfit_is_not_taken_for_a_long_filter():
    z = np.linspace(5000, model_extension(40, 50, 16_500, 1200), 1500)
    noise = np.convolve(np.random.default_rng(0).normal(0, 0.016, 1509), np.ones(10), "valid")
    force = np.abs(model_force(z, 50, 16_500, 1200, -0.45) + noise)
    result, options = follow_advice(z, force)
    miss = abs(result.persistence_length_nm - 50)
    assert options["force_offset"] and miss < 1.96 * result.persistence_length_nm_uncertainty < 8
