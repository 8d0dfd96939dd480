import subprocess
import sys
from fractions import Fraction

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from tables import reference

import wlc_teach as wlc

FUNCTIONS = [wlc.force, wlc.stretch, wlc.energy]


def test_reference_tables():
    s, f = reference("force")
    assert_allclose(wlc.force(s), f, rtol=1e-12)
    f, energy, s = reference("stretch")
    assert_allclose(wlc.energy(f), energy, rtol=1e-12)
    assert_allclose(wlc.stretch(f), s, rtol=1e-12)


def test_agrees_with_the_matrix_method_between_the_tabulated_forces():
    f = 10 ** np.random.default_rng(1).uniform(-3, 6, 400)
    states = [wlc.ground_state(each) for each in f]
    s = np.array([state.stretch for state in states])
    assert_allclose(wlc.stretch(f), s, rtol=1e-12)
    assert_allclose(wlc.energy(f), [state.energy for state in states], rtol=1e-12)
    assert_allclose(wlc.force(s[f < 300]), f[f < 300], rtol=1e-12)


def test_keeps_its_digits_at_the_extremes():
    tiny = np.array([1e-300, 1e-150, 1e-20, 1e-9])
    assert_allclose(wlc.force(tiny), 1.5 * tiny, rtol=1e-12)
    assert_allclose(wlc.stretch(tiny), tiny / 1.5, rtol=1e-12)
    assert_allclose(wlc.energy(tiny[1:]), -(tiny[1:] ** 2) / 3, rtol=1e-12)
    u = 2.0 ** -np.arange(14, 54)
    assert_allclose(wlc.force(1 - u), 1 / (4 * u**2) + 1 / 32, rtol=1e-12)
    huge = np.array([1e10, 1e20, 1e150, np.finfo(float).max])
    assert_allclose(wlc.stretch(huge), 1 - 0.5 / np.sqrt(huge), rtol=1e-12)
    assert_allclose(wlc.energy(huge), -huge + np.sqrt(huge) - 0.25, rtol=1e-12)


def test_round_trip_monotonicity_and_symmetry():
    s = np.sort(np.random.default_rng(2).uniform(-1, 1, 50_000))
    f = wlc.force(s)
    assert_allclose(wlc.stretch(f), s, rtol=1e-12)
    assert np.all(np.diff(f) > 0) and np.all(np.diff(wlc.stretch(f)) > 0)
    assert_array_equal(wlc.force(-s), -f)
    assert_array_equal(wlc.stretch(-f), -wlc.stretch(f))
    assert_array_equal(wlc.energy(-f), wlc.energy(f))


@pytest.mark.filterwarnings("error")
def test_special_values():
    inf, nan = np.inf, np.nan
    assert_array_equal(wlc.force([-1, 0, 1, nan]), [-inf, 0, inf, nan])
    assert_array_equal(wlc.stretch([-inf, 0, inf, nan]), [-1, 0, 1, nan])
    assert_array_equal(wlc.energy([-inf, 0, inf, nan]), [-inf, 0, -inf, nan])


@pytest.mark.parametrize("function", FUNCTIONS)
def test_shapes_and_number_types(function):
    grid = np.linspace(-0.9, 0.9, 24).reshape(2, 3, 4)
    before = grid.copy()
    assert_array_equal(function(grid.T), function(grid.ravel()).reshape(2, 3, 4).T)
    assert_array_equal(grid, before)
    assert function(np.empty((0, 3))).shape == (0, 3)
    assert type(function(0.5)) is float
    assert function(Fraction(1, 2)) == function(np.float32(0.5)) == function(mp.mpf(0.5))


@pytest.mark.parametrize("s", [1.0000001, -2, [0.5, np.nan, 16_500], np.inf])
def test_a_stretch_past_one_is_explained(s):
    with pytest.raises(ValueError, match="extension divided by the contour length"):
        wlc.force(s)


@pytest.mark.parametrize("function", FUNCTIONS)
@pytest.mark.parametrize("value", ["0.5", None, 0.5j])
def test_other_types_are_refused(function, value):
    with pytest.raises(TypeError, match="real number"):
        function(value)


def test_the_physics_loads_no_heavy_library():
    code = (
        "import sys, wlc_teach; wlc_teach.force(0.5); "
        "print({'sympy', 'matplotlib', 'ipywidgets'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
