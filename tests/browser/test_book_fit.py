"""The book's fit of a reader's points gives what `measure.fit` gives, or else says why not."""

import json
import runpy

import numpy as np
import pytest
from browsing import page_of
from environments import ROOT
from nbformat.v4 import new_code_cell
from tweezing import RECORD, load_sampler, write_page

from wlc_teach import measure
from wlc_teach.explore import Tweezers

BOOK = ROOT / "docs/book"
fitting = runpy.run_path(str(BOOK / "fitting.py"))
TABLES = fitting["tables"]()
KT = measure.thermal_energy()
FIT = """([points, options, tables]) => {
    const fit = fitPoints(points, options, tables);
    return typeof fit === 'string' ? fit : {...fit, extension: fit.extension(0.5)};
}"""


@pytest.fixture(scope="module")
def fit_in_page(browser):
    with page_of(browser) as page:
        for name in ("noise.js", "fit.js"):
            page.add_script_tag(path=BOOK / "static" / name)
        yield lambda points, mode: page.evaluate(
            FIT, [np.asarray(points).tolist(), {"mode": mode, "kT": KT}, TABLES]
        )


def simulated(mode, F, random, memory=0.0):
    """Points of one chain. Their noise may be remembered from each to the next."""
    Lp, L0 = random.uniform(30, 80), random.uniform(2000, 6000)
    z, noise = measure.model_extension(F, Lp, L0), random.normal(size=len(F))
    for i in range(1, len(F)):
        noise[i] = memory * noise[i - 1] + np.sqrt(1 - memory**2) * noise[i]
    if mode == "force":
        bars = 20 / (1 + 10 * F) * random.uniform(0.8, 1.2, len(F))
        return np.column_stack([z + bars * noise, F, bars])
    bars = 0.002 + 0.03 * F
    return np.column_stack([z, F + bars * noise, bars])


def assert_agree(found, points, mode):
    z, F, bars = np.transpose(points)
    fit = measure.fit(z, F, sigma=bars, residuals="extension" if mode == "force" else "force")
    Lp, L0 = fit.persistence_length_nm, fit.contour_length_nm
    assert [found["Lp"], found["L0"]] == pytest.approx([Lp, L0], rel=1e-5)
    errors = [fit.persistence_length_nm_uncertainty, fit.contour_length_nm_uncertainty]
    assert [found["LpError"], found["L0Error"]] == pytest.approx(errors, rel=2e-3)
    assert found["residuals"] == pytest.approx(fit.residuals / bars, abs=2e-3)
    assert found["reducedChiSquared"] == pytest.approx(fit.reduced_chi_squared, rel=1e-4)
    assert found["extension"] == pytest.approx(measure.model_extension(0.5, Lp, L0), rel=1e-5)
    return fit.persistence_length_nm_uncertainty / fit.persistence_length_nm_stderr


@pytest.mark.parametrize("mode", ["force", "trap"])
def test_page_and_package_agree_on_simulated_points(mode, fit_in_page):
    random, widening = np.random.default_rng(6), []
    for count in [5, 6, 8, 12, 12, 20, 40] * 6:
        F = np.geomspace(0.03, 1.6, count)
        F = random.permutation(F) if random.random() < 0.3 else F
        points = simulated(mode, F, random, memory=random.choice([0, 0, 0.7]))
        widening.append(assert_agree(fit_in_page(points, mode), points, mode))
    assert min(widening) < 1.1 and max(widening) > 2  # both plain and suspect noise were met


@pytest.mark.parametrize("mode", ["force", "trap"])
def test_they_agree_on_what_the_tweezers_record(mode, browser, fit_in_page):
    options = (Tweezers.unknown(1) if mode == "force" else Tweezers(50, 1000, mode="trap"))._options
    with page_of(browser) as page:
        load_sampler(page)
        points = page.evaluate(RECORD, [options, np.linspace(0, 1, 7).tolist(), 1])
    assert_agree(fit_in_page(points, mode), points, mode)


@pytest.mark.parametrize(
    ("mode", "forces", "reply"),
    [
        ("force", [], "Record 5 points"),
        ("force", [0.03, 0.1, 0.5, 1.6], "Record 5 points"),
        ("force", [0.1] * 6, "cannot fix both"),
        ("force", [0.032, 0.035] * 3, "cannot fix both"),
        ("trap", [0.1] * 6, "cannot fix both"),
    ],
)
def test_too_few_or_too_alike_points_get_a_sentence(mode, forces, reply, fit_in_page):
    for seed in range(5):
        points = simulated(mode, np.array(forces), np.random.default_rng(seed))
        assert reply in fit_in_page(points, mode)


def test_many_points_are_fitted_unless_their_noise_is_smooth(fit_in_page):
    """The package averages such noise in blocks, which the page does not."""
    F, random = np.geomspace(0.03, 1.6, 70), np.random.default_rng(1)
    points = simulated("force", F, random)
    assert_agree(fit_in_page(points, "force"), points, "force")
    assert "in the notebook" in fit_in_page(simulated("force", F, random, memory=0.9), "force")


def test_points_of_two_molecules_get_a_sentence(fit_in_page):
    F, random = np.geomspace(0.03, 1.6, 6), np.random.default_rng(0)
    points = np.vstack([simulated("force", F, random), simulated("force", F, random)])
    assert "do not follow one" in fit_in_page(points, "force")


@pytest.mark.parametrize(
    ("molecule", "warning"),
    [
        ("unknown", "Lp about 3 % low, and L0 about 0.5 % high"),
        ("short", "only 4 persistence lengths long, so both values are biased"),
    ],
)
def test_the_bias_that_the_errors_leave_out_stands_beside_them(
    molecule, warning, browser, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    tweezers = Tweezers.unknown(1) if molecule == "unknown" else Tweezers(50, 200, file="mine.csv")
    scripts = [(BOOK / f"static/{name}.js").as_uri() for name in ("noise", "fit", "fit-view")]
    below = fitting["view"]() + "".join(f'<script src="{each}"></script>' for each in scripts)
    points = simulated("force", np.geomspace(0.03, 1.6, 12), np.random.default_rng(0))
    with page_of(browser) as page:
        page.goto(write_page(tmp_path / "page.html", tweezers, below))
        stored = [tweezers._record.header, json.dumps(points.tolist())]
        page.evaluate("stored => localStorage.setItem(...stored)", stored)
        page.reload()
        said = page.inner_text(".wlc-fit [role=status]").replace("\xa0", " ")
    assert said.startswith("Your 12 points give") and warning in said


def test_results_from_the_record_are_known_as_the_stand_ins():
    sources = {
        "%matplotlib inline\nunknown.show()": False,
        "record = unknown.record()\ndef misses(p):\n    return record.force - p": True,
        "best = solve(misses)": True,
        "fig, ax = plt.subplots()\nax.plot(best)": True,
        "fig, ax = plt.subplots()\nax.plot(curve)": False,
        "def show(record):\n    print(record)\nshow(curve)": False,
        "print(f'{best.x:.1f}')": True,
    }
    found = fitting["on_stand_ins"]([new_code_cell(source) for source in sources])
    assert [cell.source for cell in found] == [source for source in sources if sources[source]]
