"""The numbers behind the figures and the prose of lesson 06, on both kinds of curve."""

from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from lesson import at, cells, line, run
from numpy.testing import assert_allclose
from scipy.optimize import least_squares, minimize_scalar

import wlc_teach as wlc
from wlc_teach import measure
from wlc_teach.exercises import find

KT = 4.116
CASES = Path(__file__).parents[1] / "measure" / "cases"
CLAIMS = []


def on_both(claim):
    """A test of the claim on the stand-ins. The last test repeats it on the measured curves."""
    CLAIMS.append(claim)
    return lambda: claim(run("06"))


def each(fits, name="persistence_length_nm"):
    return np.array([getattr(fit, name) for fit in fits])


def fitted_lengths(fit):
    return fit.persistence_length_nm, fit.contour_length_nm


def rms(values):
    return np.sqrt(np.mean(np.square(values)))


@on_both
def test_06_solutions_pass_and_figures_name_their_data(lesson):
    assert all(curve.label.startswith(lesson.names["kind"]) for curve in lesson.names["curves"])
    assert all(text.startswith("✓") for text in lesson.verdicts.values())
    figures = lesson.figures | {name: shown.figure for name, shown in lesson.explorations.items()}
    for title, figure in figures.items():
        if "instrument" in title or "implicit" in title:  # these show no data
            continue
        words = " ".join(text.get_text() for ax in figure.axes for text in [ax.title, *ax.texts])
        made_up = any(part in title for part in ("recorded", "wrong variable", "noise", "bias"))
        assert ("simulated" if made_up else lesson.names["kind"]) in words.lower(), title


def test_06_with_nothing_recorded_a_stand_in_is_fitted():
    lesson = run("06")
    record, fitted = lesson.names["record"], lesson.names["by_package"]
    assert_allclose(lesson.names["yours"].x, fitted_lengths(fitted), rtol=1e-4)
    assert 0.96 < fitted.persistence_length_nm / record.truth["persistence_length_nm"] < 1
    assert any("persistence lengths long" in warning for warning in fitted.warnings)
    assert (np.diff(record.sigma) < 0).all()  # the error bars are longest at weak forces
    left, right = lesson.figure("recorded points")
    assert_allclose(line(left), [record.extension / 1000, record.force])
    z, F = line(left, "fit")
    assert_allclose(1000 * z, fitted.extension_at(F), rtol=1e-4)
    assert_allclose(line(right), [record.force, fitted.residuals / record.sigma], atol=0.01)


def with_record(rows, folder, capsys):
    """The lesson's names and what it prints, once the cells that fit these points are run."""
    top = ["# Simulated tweezers: unknown molecule 1"]
    top += ["extension (nm),force (pN),extension error (nm)"]
    (folder / "unknown-molecule-1.csv").write_text("\n".join(top + rows))
    names, printed = dict(run("06").names), []
    for start in ("# Tweezers", "# Fetch the recorded", "record, whose =", "recorded ="):
        (cell,) = [cell for cell in cells("06") if cell.source.startswith(start)]
        capsys.readouterr()
        exec(cell.source, names)
        printed.append(capsys.readouterr().out)
    return names, printed[2:]


def test_06_the_points_that_a_student_recorded_are_the_ones_fitted(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    rows = [f"{measure.model_extension(F, 37, 2400)},{F},5" for F in np.geomspace(0.03, 1.6, 6)]
    names, printed = with_record(rows, tmp_path, capsys)
    assert_allclose([names["yours"].x, fitted_lengths(names["by_package"])], [[37, 2400]] * 2, 1e-4)
    assert all(text.startswith("Your points: ") for text in printed)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([], "Fewer than"),
        ([f"{1300 + 7 * n},0.1,15" for n in range(5)], ""),
        ([f"{1300 - 7 * n},{0.1 + n / 100},15" for n in range(6)], ""),
        (["1300,0.1,15", "1400,0.2,-1", *["1500,0.3,15"] * 5], "line 4"),
    ],
    ids=["none", "one force", "falling", "spoilt"],
)
def test_06_points_that_cannot_be_fitted_give_way_to_labelled_stand_ins(
    rows, cause, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    names, printed = with_record(rows, tmp_path, capsys)
    assert cause in printed[0] and all("Stand-in points, not yours: " in text for text in printed)
    assert names["by_package"].persistence_length_nm == pytest.approx(44.3, abs=0.6)
    assert names["by_package"].notes == [] and "stand-in" in names["record"].label


def test_06_the_first_sitting_fits_one_lecture():
    slides = [
        c.source for c in cells("06") if c.metadata.get("slideshow") == {"slide_type": "slide"}
    ]
    first = slides[: [text.startswith("## Second sitting") for text in slides].index(True)]
    votes, experiment = sum("### Predict first" in text for text in first), 15
    assert votes <= 2 and 2.5 * len(first) + 3 * votes + experiment <= 75


def test_06_the_ends_make_half_of_the_bias_and_none_for_lambda_dna():
    F = run("06").names["set_forces"]
    fits = [
        measure.fit(50 * length * wlc.finite.stretch(F * 50 / KT, length), F, residuals="extension")
        for length in (70, 330)
    ]
    assert_allclose(each(fits) / 50 - 1, [-0.016, -0.004], atol=0.001)


@on_both
def test_06_data_and_the_fit_by_hand(lesson):
    curve = lesson.names["curve"]
    for axes in lesson.figure("one curve"):
        assert_allclose(line(axes), [curve.extension / 1000, curve.force])
    assert curve.force.max() == pytest.approx(68, abs=1.5)
    left, right = lesson.slider("by hand")
    z, F = line(left, "data")
    assert_allclose(np.sort(F), np.sort(curve.force[curve.force <= 10]))
    assert_allclose(line(left, "model"), [z, measure.model_force(1000 * z, 50, 16_650)], rtol=1e-4)
    assert_allclose(line(right), [z, F - line(left, "model")[1]])
    assert line(right)[1][-1] < -2  # the model starts too far to the left
    for mended in ({"Lp": 60}, {"L0": 16_750}):
        assert rms(line(lesson.slider("by hand", **mended)[1])[1]) < 0.35


@on_both
def test_06_valley_and_jacobian(lesson):
    names = lesson.names
    left, right = lesson.figure("valley of chi")
    along, across, star = (drawn.get_xydata()[-1] for drawn in left.lines)
    assert_allclose(star, names["found"].x)
    lowest = left.collections[0].get_paths()[0]
    assert lowest.contains_point(star) and not lowest.contains_point(across)
    assert along[0] < star[0] and along[1] > star[1]
    assert rms(line(right, "along")[1]) < rms(line(right, "across")[1]) / 5
    for name, end in [("along", along), ("across", across)]:
        z, change = line(right, name)
        before, after = (measure.model_force(1000 * z, *pair) for pair in (star, end))
        assert_allclose(change, after - before, atol=1e-3)
    (axes,) = lesson.figure("Jacobian")
    for name, nudge in [("L_p", (0.01, 0)), ("L_0", (0, 0.01))]:
        z, column = line(axes, name)
        fall = measure.model_force(1000 * z, *star) - measure.model_force(1000 * z, *star + nudge)
        assert_allclose(column, fall / rms(fall), rtol=1e-3)
    assert np.corrcoef(line(axes, "L_p")[1], line(axes, "L_0")[1])[0, 1] > 0.97


@on_both
def test_06_error_bars_are_the_shadow_of_the_valley(lesson):
    simple = lesson.names["simple"]
    best, error = simple.persistence_length_nm, simple.persistence_length_nm_stderr
    assert round(error) == 1 and simple.persistence_length_nm_uncertainty > error
    assert_allclose([lesson.names["errors"][0], lesson.names["spread"][0]], error, rtol=0.1)
    assert len(simple.warnings) == 2
    left, right = lesson.figure("shadow")
    ellipse, repeats = line(left, "risen"), line(left, "repeats")
    assert_allclose([ellipse[0].min(), ellipse[0].max()], [best - error, best + error], atol=0.02)
    assert_allclose(list(map(lesson.names["rise"], *ellipse)), 1, atol=0.2)
    assert repeats[0].std() == pytest.approx(error, rel=0.15) and np.corrcoef(repeats)[0, 1] < -0.95
    assert_allclose(at(right, "fitted again", [best - error, best + error]), 1, atol=0.2)
    assert at(right, "held still", best + error / 3) > 1
    assert_allclose(repeats, np.transpose(lesson.names["repeats"]))
    rise, L0 = lesson.names["rise"], simple.contour_length_nm
    Lp, heights = line(right, "held still")
    assert_allclose(heights, [rise(each, L0) for each in Lp], atol=0.01)
    Lp, heights = line(right, "fitted again")[:, ::20]
    floors = [minimize_scalar(lambda L0, Lp=each: rise(Lp, L0), (L0, L0 + 9)).fun for each in Lp]
    assert_allclose(heights, floors, atol=0.01)


@on_both
def test_06_the_simple_model_fails_and_the_full_one_holds(lesson):
    left, right = lesson.figure("simple model on five")
    z, residuals = line(right)
    assert np.ptp(line(left)[1]) > 30 and residuals[z < 14].mean() < -0.15
    simple = lesson.names["simple"]
    assert_allclose(line(left), [range(1, 6), each(lesson.names["simple_fits"])])
    assert_allclose([1000 * z, residuals], [simple.extension, simple.residuals])
    assert simple.warnings
    for cap, sign in zip(left.lines[1:], (-1, 1), strict=True):
        errors = each(lesson.names["simple_fits"], "persistence_length_nm_stderr")
        assert_allclose(cap.get_xydata().T, [range(1, 6), line(left)[1] + sign * errors])
    left, right = lesson.slider("three models", model="with F0, K", top=30)
    assert [np.ptp(drawn.get_ydata()[:7]) < 6 for drawn in right.lines[:3]] == [False, False, True]
    result = lesson.names["result"]
    assert_allclose(line(left), [result.extension / 1000, result.residuals])
    assert all((np.diff(at(right, name, [10, 30, 60])) < -5).all() for name in ("simple", "F0"))
    tops, steady = line(right, "with F0, K")
    assert_allclose(steady[tops <= 45], 50, rtol=0.1)
    assert steady[-1] > 70


def test_06_implicit_model():
    left, right = run("06").figure("implicit")
    for label, K in [("with", 1600), ("rigid", np.inf)]:
        z, tension = line(left, label)
        assert_allclose(1000 * z, measure.model_extension(tension, 50, 16_500, K))
    z, reading = right.texts[0].xy
    assert reading == pytest.approx(measure.model_force(1000 * z, 50, 16_500, 1600), rel=1e-4)


@on_both
def test_06_final_fit_runs_through_the_data(lesson):
    result = lesson.names["result"]
    assert result.persistence_length_nm == pytest.approx(50, abs=1.5)
    assert result.warnings == []
    curve = lesson.names["curve"]
    unused = curve.force > 30
    for axes in lesson.figure("final fit"):
        z, F = line(axes, "fitted points")
        assert rms(F - at(axes, "worm-like", z)) == pytest.approx(result.rms, rel=0.02)
        assert F.max() <= 30
        assert_allclose(
            line(axes, "left out"), [curve.extension[unused] / 1000, curve.force[unused]]
        )
        assert np.mean((F - at(axes, "worm-like", z))[abs(z - 14.4) < 0.2]) < -0.12


@on_both
def test_06_jointed_chain_loses_and_moves_the_zero(lesson):
    for fit, rival in zip(lesson.names["fits"], lesson.names["rivals"], strict=True):
        assert fit.rms < rms(rival.fun) < 1.4 * fit.rms
        assert fit.extension.min() > 0.7 * fit.contour_length_nm
        Lp, L0, K, F0 = rival.x
        assert F0 - fit.force_offset_pN == pytest.approx(-0.7, abs=0.06)
        assert 8.5 < Lp < 10.5 and fit.contour_length_nm > L0 and fit.stretch_modulus_pN > K
    for axes in lesson.figure("two chains"):
        gap = at(axes, "worm-like", [0.5, 13, 15]) - at(axes, "jointed", [0.5, 13, 15])
        assert_allclose(gap, [0.7, 0, 0], atol=0.12)
        result = lesson.names["result"]
        assert_allclose(line(axes, "data"), [result.extension / 1000, result.force])


@on_both
def test_06_all_five_dip_in_one_place_and_neighbours_are_alike(lesson):
    left, right = lesson.figure("residuals of the five")
    for drawn, fit in zip(left.lines, lesson.names["fits"], strict=True):
        z, mean = drawn.get_xydata().T
        assert z[mean.argmin()] == pytest.approx(14.4, abs=0.25) and mean.min() < -0.15
        assert mean[(z > 14.8) & (z < 15.4)].max() > 0.08
        assert (z[-1], mean[-1]) == pytest.approx(
            (fit.extension[-15:].mean() / 1000, fit.residuals[-15:].mean())
        )
    residuals, correlation = lesson.names["result"].residuals, np.corrcoef(line(right))[0, 1]
    assert_allclose(line(right), [residuals[:-1], residuals[1:]])
    assert right.get_title().endswith(f"{correlation:.2f}") and 0.35 < correlation < 0.46


@on_both
def test_06_blocks_give_three_times_the_formula(lesson):
    result = lesson.names["result"]
    error, printed = result.persistence_length_nm_stderr, result.persistence_length_nm_uncertainty
    histograms, by_block = lesson.figure("block bootstrap")
    assert at(by_block, "bootstrap", 1) == pytest.approx(error, rel=0.1)
    assert (np.diff(at(by_block, "bootstrap", [1, 10, 20, 40, 80])) > 0).all()
    assert 3 < at(by_block, "bootstrap", 40) / error < 4 and 2.3 < printed / error < 3.75
    assert (at(by_block, "formula", 20), at(by_block, "measure.fit", 20)) == (error, printed)
    single, blocks = (max(bars.datavalues) for bars in histograms.containers)
    assert single > 2 * blocks and result.points // 80 == 7


@on_both
def test_06_the_shared_wave_makes_the_window_matter(lesson):
    result, full = lesson.names["result"], lesson.names["full"]
    z, F, best = result.extension, result.force, result.persistence_length_nm
    lower, upper = measure.fit(z, F, max_force=15, **full), measure.fit(z, F, min_force=2, **full)
    assert abs(lower.persistence_length_nm - best) < lower.persistence_length_nm_uncertainty
    rise = upper.persistence_length_nm - best
    assert rise > max(10, 3 * upper.persistence_length_nm_uncertainty)
    fifth = lesson.names["fits"][4]
    cut = measure.fit(fifth.extension, fifth.force, min_force=2, **full)
    move = abs(cut.persistence_length_nm - fifth.persistence_length_nm)
    assert move < fifth.persistence_length_nm_uncertainty
    others = [lesson.names["fits"][index] for index in (0, 2, 3, 4)]
    waves = [np.interp(z, *sorted_residuals(fit)) for fit in others]
    calmed = measure.fit(z, F - np.mean(waves, axis=0), min_force=2, **full)
    assert abs(calmed.persistence_length_nm - best) < 0.4 * rise


def sorted_residuals(fit):
    order = np.argsort(fit.extension)
    return fit.extension[order], fit.residuals[order]


@on_both
def test_06_correlated_noise_widens_the_error(lesson):
    for rho in (0, 0.4, 0.6):
        check_correlated_noise(lesson, rho)


def check_correlated_noise(lesson, rho):
    left, right = lesson.slider("correlated noise", rho=rho)
    noise = line(left)[1]
    fresh = lesson.names["fresh"][0, 1:150]
    assert_allclose(line(left)[0], range(150))
    assert_allclose(noise[1:], rho * noise[:-1] + np.sqrt(1 - rho**2) * fresh, atol=0.005)
    assert at(right, "formula", 1) == pytest.approx(0.242, abs=0.001)
    assert np.corrcoef(noise[:-1], noise[1:])[0, 1] == pytest.approx(rho, abs=0.2)
    assert noise.std() == pytest.approx(lesson.names["result"].rms, rel=0.2)
    density, edges, _ = right.patches[0].get_data()
    width = np.sqrt(np.sum(density * np.diff(edges) * ((edges[1:] + edges[:-1]) / 2) ** 2))
    assert width == pytest.approx(np.sqrt((1 + rho) / (1 - rho)), rel=0.06)


@on_both
def test_06_five_molecules(lesson):
    fits = lesson.names["fits"]
    lengths = each(fits, "contour_length_nm_uncertainty")
    assert lesson.names["excess"] == pytest.approx(0.01, abs=0.003)
    errors = each(fits, "persistence_length_nm_uncertainty")
    assert 0.7 < each(fits).std(ddof=1) / errors.mean() < 1.5
    assert lesson.names["scatter"] == pytest.approx(each(fits).std(ddof=1))
    assert 2.4 < errors.mean() / each(fits, "persistence_length_nm_stderr").mean() < 3.6
    zeroed = [
        measure.fit(fit.extension, fit.force - fit.force_offset_pN, max_force=10) for fit in fits
    ]
    assert np.ptp(each(zeroed)) < np.ptp(each(lesson.names["simple_fits"])) / 4
    assert (each(fits, "contour_length_nm") - 16_490 > 3 * lengths).all()
    assert_allclose(lesson.names["shifts"], 0.5, atol=0.06)
    assert (lesson.names["shifts"] < errors).all()


def test_06_what_it_credits_to_the_measurements(measured_folder):
    names = run("06", measured=True).names
    assert names["kind"] == "measured"
    assert_allclose(each(names["fits"]), [42.92, 49.81, 51.54, 50.82, 47.52], rtol=0.005)
    jointed = [rms(rival.fun) for rival in names["rivals"]]
    assert_allclose(jointed, [0.210, 0.199, 0.189, 0.172, 0.228], atol=0.001)
    assert_allclose(names["combine"](each(names["fits"])), [48.5, 1.6], atol=0.05)
    assert round(0.34 * (1 + names["excess"]), 3) == 0.343


def test_06_biases():
    lesson = run("06")
    in_force, in_extension = map(each, lesson.names["both_ways"].values())
    assert in_force.mean() == pytest.approx(50, abs=0.5) and in_extension.mean() > 55
    assert in_extension.std() > 3 * in_force.std()
    drawn = [
        np.average([bar.get_center()[0] for bar in bars], weights=bars.datavalues)
        for bars in lesson.figure("wrong variable")[1].containers
    ]
    assert_allclose(drawn, [in_force.mean(), in_extension.mean()], atol=0.2)
    low, high = (
        [bar.get_height() for bar in lesson.slider("bias", window=window)[1].patches]
        for window in ("0.1–1", "3–30")
    )
    assert low[0] > 15 and max(map(abs, low[1:])) < 1 and 0 < high[0] < 2
    first = lesson.names["both_ways"]["extension"][0]
    assert_allclose(
        1000 * line(lesson.figure("wrong variable")[0]), [first.extension, first.residuals]
    )
    left = lesson.slider("bias")[0]
    assert line(left, "MS")[1].max() == pytest.approx(16.7, abs=0.1)
    for name, formula in [("MS", wlc.approximants.marko_siggia), ("WLC3", wlc.approximants.wlc3)]:
        f = 0.1 * 50 / KT
        assert at(left, name, -1) == pytest.approx(
            100 * (formula(wlc.stretch(f)) / f - 1), abs=0.02
        )


def scatter_of_fits(F, stretch, L0, shapes, repeats):
    """The standard deviation of ln Lp over simulated experiments at the set forces F."""
    z = L0 * stretch(F * 50 / KT)
    sigma = np.sqrt(KT / shapes * (L0 * stretch(1.0001 * F * 50 / KT) - z) / (0.0001 * F))
    noise = np.random.default_rng(6).normal(size=(repeats, F.size))
    noise = (noise - noise.mean(0)) @ np.linalg.inv(np.linalg.cholesky(np.cov(noise.T))).T

    def misses(parameters, noisy):
        return (noisy - parameters[1] * stretch(F * parameters[0] / KT)) / sigma

    fits = [least_squares(misses, (50, L0), args=(noisy,)).x[0] for noisy in z + sigma * noise]
    return np.std(np.log(fits), ddof=1)


def test_06_the_challenge_agrees_with_simulated_experiments():
    twelve = scatter_of_fits(np.geomspace(0.03, 1.6, 12), wlc.stretch, 3500, 250, 30)
    assert find("06-plan-error").answer == pytest.approx(50 * twelve, rel=0.01)

    def g(ratio, u=1e-3):
        F = KT / (4 * 50 * u**2) / np.array([1, ratio])
        spread = scatter_of_fits(F, lambda f: 1 - 0.5 / np.sqrt(f), 3500, 250, 6)
        return spread**2 / (8 * 50 * u / (250 * 3500))

    assert_allclose([g(4), g(25)], list(map(find("06-plan-variance").answer, (2, 5))), rtol=0.02)
    best = find("06-plan-ratio").answer
    assert g(best) < min(g(0.95 * best), g(1.05 * best))


def test_06_own_file_by_path_and_by_button(tmp_path, capsys, monkeypatch):
    names, path = run("06").names, tmp_path / "mine.csv"
    monkeypatch.setattr(names["plt"], "show", names["plt"].close)
    table = np.column_stack([names["curve"].force, names["curve"].extension / 1000])
    np.savetxt(path, table, delimiter=",", header="F (pN),distance (um)")
    expected = str(names["result"]).splitlines()[1]
    names["analyse"](path)
    assert expected in capsys.readouterr().out
    file, named = {"content": path.read_bytes()}, {"name": path.name}
    for upload in [(file | named,), {path.name: file | {"metadata": named}}]:  # ipywidgets 8, 7
        names["on_upload"](SimpleNamespace(new=upload))
        assert expected in capsys.readouterr().out
    bars = np.column_stack([table, np.full(len(table), 0.12)])
    np.savetxt(path, bars, delimiter=",", header="F (pN),extension (um),error (pN)")
    monkeypatch.setitem(names["READING"], "sigma", 3)
    names["analyse"](path)
    assert (
        expected.partition("±")[0] in (printed := capsys.readouterr().out)
        and "error (pN)" in printed
    )
    names["analyse"](tmp_path / "missing.csv")
    assert capsys.readouterr().out.startswith("No fit:")


@pytest.mark.parametrize("name", ["record.csv", "record-semicolons.csv"])
def test_06_the_tweezers_record_is_uploaded_with_no_settings(name, capsys, monkeypatch):
    names = run("06").names
    monkeypatch.setattr(names["plt"], "show", names["plt"].close)
    names["on_upload"](
        SimpleNamespace(new=[{"content": (CASES / name).read_bytes(), "name": name}])
    )
    printed = capsys.readouterr().out
    assert "Lp = 36.29 ± 0.38 nm" in printed and "Note" not in printed


def test_06_a_file_with_no_fit_is_drawn(capsys, monkeypatch):
    names, drawn = run("06").names, []
    plt = names["plt"]
    monkeypatch.setattr(plt, "show", lambda: (drawn.append(line(plt.gca())), plt.close()))
    monkeypatch.setitem(names["FITTING"], "max_force", None)
    names["analyse"](CASES / "afm-contact.tsv")
    assert "No fit:" in capsys.readouterr().out
    assert_allclose(drawn, [np.loadtxt(CASES / "afm-contact.tsv", skiprows=1).T])


@pytest.mark.parametrize("claim", CLAIMS)
def test_06_the_same_is_true_of_the_measured_curves(claim, measured_folder):
    claim(run("06", measured=True))
