import numpy as np
import pytest

from solver import InputError
from solver.convergence import fitted_order, ladder, order


def test_the_ladder_has_equal_ratios():
    assert ladder(0.4, 0.05, 4) == pytest.approx([0.4, 0.2, 0.1, 0.05])
    assert (len(ladder()), ladder()[0], ladder()[-1]) == (24, 0.2, 5e-4)


@pytest.mark.parametrize("bad", [{"finest": 0}, {"finest": 0.3}, {"count": 1}, {"count": 2.5}, {"count": 10**9}])
def test_bad_ladders_are_refused(bad):
    with pytest.raises(InputError):
        ladder(**bad)


def test_the_order_is_the_least_squares_slope():
    dxs = ladder()
    errors = dxs**0.7 * np.random.default_rng(0).uniform(1, 3, len(dxs))
    assert fitted_order(dxs, errors) == pytest.approx(np.polyfit(np.log(dxs), np.log(errors), 1)[0])


def test_errors_at_rounding_level_are_left_out():
    assert fitted_order([0.4, 0.2, 0.1, 0.05], [0.16, 0, 0.01, 3e-13]) == pytest.approx(2)


@pytest.mark.parametrize(
    ("dxs", "errors"),
    [([], []), ([0.1], [1]), ([0.1, 0.1], [1, 2]), ([0.2, 0.1], [1, 0]), ([0.2, 0.1], [4e-16, 2e-15])],
)
def test_too_few_errors_give_no_order(dxs, errors):
    assert np.isnan(fitted_order(dxs, errors))


@pytest.mark.parametrize(("dxs", "errors"), [([0.1], [1, 2]), ([0, 1], [1, 2]), ([1, 2], [1, np.nan])])
def test_bad_lists_are_refused(dxs, errors):
    with pytest.raises(InputError):
        fitted_order(dxs, errors)


def test_the_uncertainty_is_the_95_percent_interval():
    dxs = ladder(count=12)
    errors = dxs**0.7 * np.random.default_rng(0).uniform(1, 3, 12)
    _, covariance = np.polyfit(np.log(dxs), np.log(errors), 1, cov=True)
    assert order(dxs, errors).uncertainty == pytest.approx(2.228 * np.sqrt(covariance[0, 0]), rel=5e-3)


def test_an_order_prints_only_what_is_known():
    assert str(order([0.4, 0.2, 0.1], [0.16, 0.04, 0.01])) == "2.00 ± 0.01"
    assert str(order([0.4, 0.2, 0.1], [0.16, 0.04, 0.01], floor=0.02)) == "about 2.0"
    assert str(order([0.4, 0.2], [0.1, 0])) == "none"
