import numpy as np
import pytest
from numpy.testing import assert_allclose
from tables import reference

from wlc_teach import ground_state


def test_reference_table():
    f, energy, s = reference("stretch")
    states = [ground_state(each) for each in f]
    assert_allclose([state.energy for state in states], energy, rtol=1e-12)
    assert_allclose([state.stretch for state in states], s, rtol=1e-12)


@pytest.mark.parametrize("f", [0, 0.3, -3, 100])
def test_psi_is_positive_and_its_square_is_the_density(f):
    x, weights = np.polynomial.legendre.leggauss(100)
    state = ground_state(f)
    psi = state.psi(x)
    assert psi.min() > -1e-12
    assert_allclose([weights @ psi**2, weights @ (x * psi**2)], [1, state.stretch], atol=1e-12)


def test_n_is_the_number_of_functions():
    assert ground_state(5, 1).energy == 0
    assert ground_state(5, 2).energy == pytest.approx((1 - np.sqrt(1 + 100 / 3)) / 2)
    assert ground_state(5, 17).coefficients.shape == (17,)
    assert np.all(np.diff([ground_state(100, n).energy for n in range(1, 15)]) < 0)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ((1e30,), ValueError, r"limited to \|f\| <= 1e\+12"),
        ((np.nan,), ValueError, "got nan"),
        ((1, 10**9), ValueError, "limited to 20000"),
        ((1, 0), ValueError, "at least 1"),
        (([1, 2],), TypeError, "one force"),
    ],
)
def test_refusals(arguments, error, message):
    with pytest.raises(error, match=message):
        ground_state(*arguments)


def test_psi_refuses_an_angle():
    with pytest.raises(ValueError, match="cos"):
        ground_state(1).psi(np.pi)
