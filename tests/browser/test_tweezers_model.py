"""The JavaScript sampler, seeded, against the exact theory of a finite chain."""

import numpy as np
import pytest
from browsing import chromium, page_of
from numpy.testing import assert_allclose
from tweezing import load_sampler, record

from wlc_teach import finite, measure
from wlc_teach.explore import Tweezers
from wlc_teach.explore._tweezers import KT, LENGTHS

# With Lp = 1 and kT = 1. Gives the pull and the reading at settings along the slider.
AVERAGES = """([length, mode, shares, strides]) => {
    const molecule = new Molecule({Lp: 1, L0: length, kT: 1}), random = seededRandom(1);
    const settings = mode === "force" ? molecule.forceSettings() : molecule.trapSettings();
    return shares.map(share => {
        const setting = settings[Math.round(share * (settings.length - 1))];
        const average = new Average(molecule, setting, random);
        while (average.count < strides) average.sample();
        return {pull: setting.pull, ...average.reading, error: average.error};
    });
}"""
MEAN_SQUARE = """length => {
    const chain = new Chain(length, seededRandom(2)), strides = 30000;
    let sum = 0;
    for (let k = 0; k < strides; k++) {
        chain.stride();
        sum += Math.hypot(...chain.end) ** 2;
    }
    return sum / strides;
}"""
ON_SCREEN = """([length, force]) => {
    const molecule = new Molecule({Lp: 1, L0: length, kT: 1}), settings = molecule.forceSettings();
    const setting = settings.find(each => each.value >= force);
    const motion = new Motion(length, settings[0], seededRandom(3)), steps = 20000;
    motion.follow(setting);
    let sum = 0;
    for (let k = 0; k < steps; k++) {
        motion.advance(0.03);
        sum += motion.end[2];
    }
    return [setting.value, sum / steps / length];
}"""


@pytest.fixture(scope="module")
def page():
    with chromium() as browser, page_of(browser) as page:
        load_sampler(page)
        yield page


@pytest.mark.parametrize("length", [LENGTHS[0], 3, 6, 10, 20, LENGTHS[1]])
def test_the_mean_stretch_over_the_whole_range_of_the_controls(page, length):
    strides = 100 * round(300 / length**0.6)
    found = page.evaluate(AVERAGES, [length, "force", list(np.linspace(0, 1, 7)), strides])
    f, z = np.transpose([[each["force"], each["extension"]] for each in found])
    assert f[0] == 0 and z[-1] > 0.8 * length
    assert_allclose(z / length, finite.stretch(f, length), rtol=0, atol=0.015)


@pytest.mark.parametrize("length", [LENGTHS[0], 6, 20])
def test_the_mean_square_size_at_no_force(page, length):
    exact = 2 * (length - 1 + np.exp(-length))
    assert page.evaluate(MEAN_SQUARE, length) == pytest.approx(exact, rel=0.025)


def force_in_trap(length, spring, trap):
    """The mean force, from the free chain's density of ends times the trap's Boltzmann factor."""
    r = np.linspace(0, length, 801)[1:-1, None]
    cos, weights = np.polynomial.legendre.leggauss(400)
    energy = spring * (r**2 - 2 * r * cos * trap + trap**2) / 2
    weights = weights * r**2 * finite.density(r, length) * np.exp(energy.min() - energy)
    return spring * (trap - np.average(r * cos, weights=weights))


@pytest.mark.parametrize(
    ("length", "shares"),
    [(2, [0.2, 0.5, 0.8, 1]), (3, [0.2, 0.5, 0.8]), (10, [0.2, 0.5, 0.7, 0.8])],
)
def test_the_mean_force_in_the_trap(page, length, shares):
    for each in page.evaluate(AVERAGES, [length, "trap", shares, 12000]):
        exact = force_in_trap(length, each["pull"]["spring"], each["pull"]["trap"])
        noise = np.sqrt(each["pull"]["spring"] / 2000)  # of about so many independent shapes
        assert each["force"] == pytest.approx(exact, abs=2.5 * noise)


@pytest.mark.parametrize(("length", "force"), [(3, 10), (10, 4), (10, 40)])
def test_the_molecule_on_the_screen_has_the_stretch_that_the_graph_gives(page, length, force):
    f, s = page.evaluate(ON_SCREEN, [length, force])
    assert s == pytest.approx(finite.stretch(f, length), abs=0.02)


@pytest.mark.parametrize(
    ("L0", "mode", "share"),
    [
        (150, "force", 0.4),
        (500, "force", 0.2),
        (500, "force", 1),
        (150, "trap", 0.6),
        (150, "trap", 0.96),  # here the chain is stiffer than the trap
    ],
)
def test_the_error_bars_are_the_scatter_of_repeated_points(page, L0, mode, share):
    tweezers = Tweezers(50, L0, mode=mode)
    z, F, sigma = np.transpose(record(page, tweezers, [share] * (300 if L0 < 200 else 100), seed=4))
    if mode == "force":
        values = z
    else:  # the height above the curve, whose slope is found from the settings on either side
        sides = page.evaluate(AVERAGES, [L0 / 50, mode, [share - 0.04, share + 0.04], 10000])
        rise, run = (sides[1][name] - sides[0][name] for name in ("force", "extension"))
        values = F - z * (rise / run) * KT / 50**2
    assert np.std((values - values.mean()) / sigma) == pytest.approx(1, abs=0.2)


def test_ten_unknown_molecules_are_measured_with_the_bias_that_the_student_is_told(page):
    misses, stated = [], []
    for number in range(1, 11):
        unknown = Tweezers.unknown(number)
        z, F, sigma = np.transpose(record(page, unknown, np.linspace(0, 1, 12), number))
        result = measure.fit(z, F, sigma=sigma, residuals="extension")
        Lp = unknown._options["Lp"]
        misses.append(result.persistence_length_nm / Lp - 1)
        stated.append(result.persistence_length_nm_uncertainty / Lp)
    assert max(np.abs(misses)) < 0.1
    assert np.mean(misses) == pytest.approx(-0.03, abs=0.008)
    assert 0.5 < np.std(misses, ddof=1) / np.median(stated) < 1.5
