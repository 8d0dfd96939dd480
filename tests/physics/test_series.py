import pytest
import sympy as sp
from sympy import Rational as R

import wlc_teach as wlc
from wlc_teach import laguerre, legendre

SERIES = [
    legendre.energy_series,
    legendre.force_series,
    laguerre.eigenvalue_series,
    laguerre.force_series,
]


def total(terms, t):
    return float(sum(term * R(t) ** k for k, term in enumerate(terms)))


def test_small_force_coefficients():
    energy = "-1/3 11/135 -376/8505 58213/1913625 -178328/7577955"
    force = "3/2 33/20 3393/1400 100983/28000 4467621/862400"
    assert legendre.energy_series(10)[2::2] == list(map(R, energy.split()))
    assert legendre.force_series(9)[1::2] == list(map(R, force.split()))
    assert set(legendre.energy_series(15)[1::2] + legendre.force_series(15)[::2]) == {0}


def test_large_force_coefficients():
    Lambda = "1 -1/4 -1/64 -3/512 -53/16384 -297/131072 -3961/2097152 -30363/16777216"
    force = "1/4 0 1/32 3/64 153/2048 273/2048 17535/65536"
    assert laguerre.eigenvalue_series(7) == list(map(R, Lambda.split()))
    assert laguerre.force_series(6) == list(map(R, force.split()))


def test_high_orders_sum_to_the_matrix_method():
    small, large = wlc.ground_state(0.5), wlc.ground_state(25)
    assert total(legendre.energy_series(40), 0.5) == pytest.approx(small.energy, rel=1e-12)
    assert total(legendre.force_series(40), small.stretch) == pytest.approx(0.5, rel=1e-12)
    Lambda = total(laguerre.eigenvalue_series(40), "1/5")
    assert -25 + 5 * Lambda == pytest.approx(large.energy, rel=1e-13)
    u = 1 - large.stretch
    assert total(laguerre.force_series(40), u) / u**2 == pytest.approx(25, rel=1e-12)


@pytest.mark.parametrize("series", SERIES)
def test_every_order_is_a_prefix_of_exact_rationals(series):
    longest = series(12)
    assert all(isinstance(term, sp.Rational) for term in longest)
    for order in range(12):
        assert series(order) == longest[: order + 1]


@pytest.mark.parametrize("series", SERIES)
def test_bad_orders(series):
    with pytest.raises(ValueError, match="limited to 120"):
        series(10**6)
    with pytest.raises(ValueError, match="at least 0"):
        series(-1)
    with pytest.raises(TypeError, match="whole number"):
        series(2.5)
