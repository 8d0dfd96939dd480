"""Run each lesson once, and test its solutions, its sliders and the numbers behind its figures.

nbval compares no pictures, so a curve with its sign flipped would otherwise pass.
"""

import itertools
from importlib import import_module

import numpy as np
import pytest
from lesson import PATHS, run
from numpy.testing import assert_allclose
from tables import reference

import wlc_teach as wlc
from wlc_teach import approximants

every_lesson = pytest.mark.parametrize("number", PATHS)


def line(axes, label=None):
    """The x and y of the first line, or of the one whose label contains `label`."""
    return next(each for each in axes.lines if (label or "") in each.get_label()).get_xydata().T


def at(axes, label, x):
    return np.interp(x, *line(axes, label))


def problems(figure):
    """Missing axis labels, and text that runs off the picture."""
    figure.draw_without_rendering()
    found = [] if figure.axes else ["no axes"]
    for axes in figure.axes:
        if not (axes.get_ylabel() and (axes.get_xlabel() or axes.containers)):
            found.append("an axis has no label")
        box = axes.get_tightbbox()
        if box.x0 < 0 or box.y0 < 0 or box.x1 > figure.bbox.x1 or box.y1 > figure.bbox.y1:
            found.append(f"cut off: {box.extents.round()}")
    return found


@every_lesson
def test_every_solution_is_accepted_as_shown(number):
    verdicts = run(number).verdicts
    assert list(verdicts) == list(import_module(f"wlc_teach.exercises.lesson{number}").EXERCISES)
    assert {name: text for name, text in verdicts.items() if not text.startswith("✓")} == {}


@every_lesson
@pytest.mark.filterwarnings("error")
def test_every_slider_draws_at_both_ends_and_changes_the_picture(number):
    for title, exploration in run(number).explorations.items():
        ends = [(0, len(slider.values) - 1) for slider in exploration.sliders.values()]
        pictures = set()
        for corner in itertools.product(*ends):
            pictures.add(exploration.picture(corner).tobytes())
            assert problems(exploration.figure) == [], (title, corner)
        assert len(pictures) == 2 ** len(ends), title


@every_lesson
def test_later_cells_do_not_change_what_an_earlier_slider_draws(number):
    lesson = run(number)
    for title, exploration in lesson.explorations.items():
        assert exploration.picture(exploration.start) == lesson.first_pictures[title], title


@every_lesson
def test_still_figures_are_labelled_and_whole(number):
    for title, figure in run(number).figures.items():
        assert problems(figure) == [], title


def test_00_entropy_and_the_force_on_dna():
    assert line(run("00").slider("shapes")[1])[1][[0, -1]] == pytest.approx([66.784, 0], abs=1e-3)
    assert at(run("00").figure("where")[0], None, 0.9 * 16.49) == pytest.approx(2.06, rel=0.01)


def test_01_figure_1():
    left, right = run("01").figure("Figure 1")
    s, f = line(left, "worm-like")
    assert_allclose(wlc.force(s), f)
    assert at(right, "freely jointed", 100) == pytest.approx(0.005, rel=0.01)


def test_01_simulated_chains_and_the_transfer_operator():
    lesson = run("01")
    along, correlation = line(lesson.slider("simulated chains", stiffness=0.3)[1], "simulated")
    assert_allclose(correlation, np.exp(-along / 0.3), atol=0.15)
    (axes,) = lesson.figure("end-to-end")
    lengths, squares = line(axes, "simulated")
    assert_allclose(squares, 2 * (lengths + np.expm1(-lengths)), rtol=0.1)
    x, q = line(lesson.slider("forgets", tau=2)[0], "normalised")
    assert_allclose(q, wlc.ground_state(3).psi(x), atol=0.01)
    right = lesson.slider("two ways", f=3)[1]
    assert at(right, "tangent", 0) == pytest.approx(-1.530116)
    assert at(right, "tangent", 0.7084) == pytest.approx(at(right, "$W(s)$", 0.7084), abs=1e-3)


@pytest.mark.parametrize(
    ("number", "title", "label", "s", "formula"),
    [
        ("02", "Figure 3", "two terms", 0.3, 1.5 * 0.3 + 1.65 * 0.3**3),
        ("02", "Figure 3", "three terms", 0.3, 1.5 * 0.3 + 1.65 * 0.3**3 + 3393 / 1400 * 0.3**5),
        ("02", "Figure 3", "WLC", 0.3, approximants.wlc3(0.3)),
        ("03", "Figure 4", "three terms", 0.8, 6.25 + 1 / 32 + 0.6 / 64),
        ("03", "Figure 4", "four terms", 0.8, 6.25 + 1 / 32 + 0.6 / 64 + 153 / 2048 * 0.04),
        ("03", "Figure 4", "WLC", 0.8, approximants.wlc3(0.8)),
        ("05", "Figure 2", "MS", 0.5, 1.25),
        ("05", "Figure 2", "_3", 0.5, 1.0625),
        ("05", "Figure 2", "_6", 0.5, 1.0625 + 0.125 * 0.5 * 9 / 64),
    ],
)
def test_figures_2_3_and_4_in_both_panels(number, title, label, s, formula):
    relative, absolute = run(number).figure(title)
    exact = np.interp(s, *reference("force"))
    assert (relative.get_yscale(), absolute.get_yscale()) == ("log", "linear")
    assert at(relative, label, s) == pytest.approx(abs(formula / exact - 1), rel=0.002)
    assert at(absolute, label, s) == pytest.approx(formula - exact, rel=0.002)


def test_02_sliders():
    lesson = run("02")
    for n in range(5):
        right = lesson.slider("the level n", n=n)[1]
        assert at(right, "exact", 0.1) == pytest.approx(at(right, "second", 0.1), rel=0.01)
        assert (at(right, "exact", 1) > 0) == (n > 0)
    small, large = (line(lesson.slider("series for psi", f=f)[1])[1] for f in (0.6, 1.5))
    assert np.all(np.diff(small) < 0) and large[6] > large[2]
    assert at(lesson.slider("force series", order=5)[1], None, 0.272) == pytest.approx(-3, abs=0.01)
    assert at(lesson.slider("force series", order=61)[1], None, 0.9) > 0


def test_03_sliders():
    lesson = run("03")
    for curve in lesson.slider("magnify", p=0.5)[1].lines:
        assert np.interp(1, *curve.get_xydata().T) == pytest.approx(np.exp(-1), abs=0.025)
    errors = [each.get_ydata().max() for each in lesson.slider("inner", f=100)[1].lines]
    assert errors[0] > errors[1] > errors[2] and errors[2] < -6
    for trial, slope in [(-3.235, -2), (-3.376, -1.4)]:
        x, y = line(lesson.slider("trial", trial=trial)[1])
        assert np.polyfit(x[-8:], y[-8:], 1)[0] == pytest.approx(slope, abs=0.06)


def test_04_figure_5_and_sliders():
    lesson = run("04")
    for axes in lesson.figure("Figure 5"):
        v = line(axes, "matrix")[1]
        assert len(v) == 150 and v.argmax() == 7 and v[7] == pytest.approx(0.29233, abs=5e-6)
        assert_allclose(line(axes, "boundary")[1], v, atol=1e-3)
    for shift, level in [(0, 2), (1, 0)]:
        right = lesson.slider("nearest to zero", f=20, shift=shift)[1]
        assert right.lines[1].get_label() == f"picked: level {level}"
    assert at(lesson.slider("too few", f=10_000)[1], None, 50) < -10
    f, N = np.log(line(lesson.figure("size needed")[0]))
    assert np.polyfit(f[3:], N[3:], 1)[0] == pytest.approx(0.25, abs=0.015)
    right = lesson.slider("shooting", energy=-1.53)[1]
    assert abs(right.lines[2].get_ydata()[0]) < 1e-3


def test_05_sliders():
    lesson = run("05")
    assert lesson.slider("minus c", c=0.75)[1].get_title() == "rms 0.0132"
    assert 0.0132 < line(lesson.slider("one zero")[1])[1].min() < 0.014
    assert lesson.slider("by hand", a=0.6, b=0.95)[1].get_title() == "rms error 0.0047"
    assert line(lesson.slider("Nelder")[1])[1][-1] == pytest.approx(0.004478, abs=1e-5)
    assert at(lesson.figure("leaves out")[0], "exact", 0.59856) == pytest.approx(0, abs=1e-5)
    relative = line(lesson.figure("four good")[0], "Petrosyan")[1]
    assert abs(relative).max() == pytest.approx(0.86, abs=0.01)


@pytest.mark.parametrize("kind", ["simulated", "measured"])
def test_06_prose_holds_for_both_kinds_of_data(kind, request):
    if kind == "measured":
        request.getfixturevalue("measured_folder")
    lesson = run("06", True) if kind == "measured" else run("06")
    names = lesson.names
    simple, result, fits = names["simple"], names["result"], names["fits"]
    assert names["curve"].label.startswith(kind)
    assert all(text.startswith("✓") for text in lesson.verdicts.values())
    assert simple.warnings and simple.persistence_length_nm_stderr == pytest.approx(1, abs=0.2)
    assert simple.residuals[simple.force < 0.5].mean() < -0.15
    assert np.ptp(line(lesson.figure("five molecules")[0])[1]) > 30
    assert not result.warnings and result.persistence_length_nm == pytest.approx(50, abs=1.5)
    assert result.correlation[0, 1] < -0.95
    error = result.persistence_length_nm_stderr
    assert names["samples"][:, 0].std() == pytest.approx(error, rel=0.2)
    scatter = np.std([each.persistence_length_nm for each in fits], ddof=1) / error
    assert 0.5 < scatter < 1.5 if kind == "simulated" else scatter > 3
    drifts = {
        model: np.ptp(line(lesson.slider("three models", model=model)[1], "_no")[1][:7])
        for model in names["models"]
    }
    assert [drift < 6 for drift in drifts.values()] == [False, False, True]


def test_06_matches_the_reference_fits(measured_folder):
    fits = run("06", True).names["fits"]
    for name, expected, rtol in [
        ("persistence_length_nm", [42.92, 49.81, 51.54, 50.82, 47.52], 0.005),
        ("contour_length_nm", [16711.2, 16642.5, 16621.8, 16637.6, 16592.4], 0.0002),
        ("stretch_modulus_pN", [1766, 1659, 1582, 1629, 1617], 0.005),
    ]:
        assert_allclose([getattr(each, name) for each in fits], expected, rtol=rtol)


def test_06_biases():
    lesson = run("06")
    in_force, in_extension = (
        np.array([each.persistence_length_nm for each in fits])
        for fits in lesson.names["both_ways"].values()
    )
    assert in_force.mean() == pytest.approx(50, abs=0.5) and in_extension.mean() > 55
    assert in_extension.std() > 3 * in_force.std()
    assert sum(bar.get_height() for bar in lesson.figure("wrong variable")[1].patches) == 120
    low, high = (
        [bar.get_height() for bar in lesson.slider("bias", window=window)[1].patches]
        for window in ("0.1–1", "3–30")
    )
    assert low[0] > 15 and max(map(abs, low[1:])) < 1 and 0 < high[0] < 2


def test_06_own_file_by_path(tmp_path, capsys, monkeypatch):
    names = run("06").names
    monkeypatch.setattr(names["plt"], "show", names["plt"].close)
    table = np.column_stack([names["curve"].force, names["curve"].extension / 1000])
    np.savetxt(tmp_path / "mine.csv", table, delimiter=",", header="F (pN),distance (um)")
    names["analyse"](tmp_path / "mine.csv")
    assert f"Lp = {names['result'].persistence_length_nm:.2f}" in capsys.readouterr().out
    names["analyse"](tmp_path / "missing.csv")
    assert capsys.readouterr().out.startswith("No fit:")


def test_07_singularity_truncation_and_pade():
    lesson = run("07")
    intercept = at(lesson.figure("Domb")[0], "line through", 0)
    assert abs(intercept) ** -0.5 == pytest.approx(lesson.names["collision"], abs=1e-3)
    before, after = (line(lesson.slider("imaginary", y=y)[0], "child3") for y in (0.9, 1))
    assert abs(before[1]).max() < 1e-9 and after[1].max() == pytest.approx(-after[1].min())
    left, right = lesson.slider("where to stop", f=4)
    assert line(left, "error")[1].argmin() in range(14, 18)
    roots, logs = line(right, "error on stopping")
    assert np.polyfit(roots, logs * np.log(10), 1)[0] == pytest.approx(-8, abs=1.2)
    left = lesson.slider("to the stretch", m=10)[0]
    assert at(left, "Padé", 5) == pytest.approx(wlc.stretch(5), rel=1e-3)
    assert 10 ** line(lesson.slider("two-point", m=5)[1], "Padé")[1].max() < 0.0033
    assert line(lesson.figure("rational formula")[0], "rational")[1].max() < 1.1e-4
    assert_allclose(lesson.names["c"][:3], approximants.NUMERATOR, atol=1e-3)


def test_08_finite_chain():
    lesson = run("08")
    left = lesson.slider("rod", length=0.03)[0]
    assert_allclose(line(left, "this chain")[1], line(left, "rod")[1], atol=0.01)
    left, right = lesson.slider("rod", length=5)
    along, mean_x = line(right)
    assert np.trapezoid(mean_x, along) == pytest.approx(0.4233507, rel=1e-3)
    left, right = lesson.figure("1/length")
    assert at(left, "exact", 30) == pytest.approx(at(left, "end term", 30))
    apparent = line(right)[1]
    assert np.all(np.diff(apparent) > 0) and apparent[0] < 35 and 49.5 < apparent[-1] < 50


def test_08_simulation_lands_on_the_theory():
    # The chains are chaotic, so another processor's rounding gives another sample. Allow for it.
    lesson = run("08")
    names = lesson.names
    assert np.all(abs(names["miss"]) < 5 * names["honest"])
    assert np.all(names["honest"] > 2 * names["naive"]) and names["honest"].max() < 0.015
    assert np.all(wlc.stretch(names["levels"]) - names["mean"] > 2 * names["honest"])
    assert line(lesson.slider("pulled", f=20)[1], "four ends")[1].min() > 0.8
    summed, exact = names["summed"], wlc.finite.stretch(1, 2)
    for values, joint in zip(names["stretches"].values(), [0.5, -np.expm1(-0.5)], strict=True):
        assert abs(values[0].mean() - summed(4, joint)) < 5 * values[0].std() / 500**0.5
    plain = [summed(M, 2 / M) - exact for M in (50, 100)]
    matched = [summed(M, -np.expm1(-2 / M)) - exact for M in (50, 100)]
    assert [plain[0] / plain[1], matched[0] / matched[1]] == pytest.approx([2, 4], rel=0.05)


def test_08_only_long_runs_report_progress(capsys):
    counted = run("08").names["counted"]
    assert len(list(counted(1000, 100))) == 1000 and capsys.readouterr().out == ""
    assert len(list(counted(1000, 10**6))) == 1000
    assert capsys.readouterr().out.endswith("100% of the sweeps done")


def test_08_planar_chain():
    lesson = run("08")
    f, energy, s = reference("planar")
    assert_allclose([lesson.names["planar"](each, 60) for each in f], np.c_[energy, s], rtol=1e-9)
    assert at(lesson.figure("in a plane")[0], "in a plane", 1) == pytest.approx(0.744, abs=0.002)
