import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from tables import reference

import wlc_teach as wlc
from wlc_teach.finite import stretch

pytestmark = pytest.mark.filterwarnings("error")


def test_reference_table():
    f, length, s = reference("finite")
    assert_allclose(stretch(f, length), s, rtol=1e-12)


def slowly(f, length, size=14):
    """The definition itself, in 40 digits: a matrix exponential and a numerical derivative."""

    def log_Z(f):
        H = mp.diag([n * (n + 1) / 2 for n in range(size)])
        for n in range(1, size):
            H[n, n - 1] = H[n - 1, n] = -f * n / mp.sqrt(4 * n * n - 1)
        return mp.log(mp.expm(-length * H)[0, 0])

    with mp.workdps(40):
        step = mp.mpf(f) / 10**8
        return float((log_Z(f + step) - log_Z(f - step)) / (2 * step * length))


@pytest.mark.parametrize(
    ("f", "length"), [(1e-7, 1e-3), (0.009, 1e-3), (0.011, 1e-3), (50, 1e-3), (2e-5, 1e6), (2, 1e6)]
)
def test_the_ends_of_the_range_against_the_definition(f, length):
    assert stretch(f, length) == pytest.approx(slowly(f, length), rel=1e-9, abs=0)


def test_it_passes_from_the_rod_to_the_long_chain():
    y = np.array([0.1, 1, 10])
    assert_allclose(stretch(y / 1e-5, 1e-5), 1 / np.tanh(y) - 1 / y, rtol=1e-5)
    f = np.geomspace(1e-3, 1e6, 10)
    assert_allclose(stretch(f, 1e6), wlc.stretch(f), rtol=2e-6)
    assert_allclose(stretch(f, np.inf), wlc.stretch(f), rtol=1e-12)


def test_broadcasting_monotonicity_and_symmetry():
    f, length = np.geomspace(1e-6, 1e6, 25)[:, None], np.geomspace(1e-3, 1e6, 19)
    s = stretch(f, length)
    assert s.shape == (25, 19) and s.min() > 0 and s.max() < 1
    assert np.all(np.diff(s, axis=0) > 0) and np.all(np.diff(s, axis=1) > 0)
    assert_array_equal(stretch(-f, length), -s)
    assert stretch(f[9, 0], length[4]) == s[9, 4]
    assert stretch([], 1).shape == (0,)


def test_special_values_and_refusals():
    inf, nan = np.inf, np.nan
    assert_array_equal(stretch([0, inf, -inf, nan, 1], [1, 1, 1, 1, nan]), [0, 1, -1, nan, nan])
    with pytest.raises(ValueError, match="L0/Lp"):
        stretch(1, [1, 0])
    with pytest.raises(ValueError, match="limited to"):
        stretch(1e20, 1)
