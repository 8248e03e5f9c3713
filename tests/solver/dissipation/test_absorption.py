import numpy as np
import pytest

import solver
from solver import InputError, examples
from tests.solver import appendix
from tests.solver.waves import ALPHAS, assert_near


@pytest.mark.parametrize("alpha", ALPHAS)
def test_a_constant_function_acts_as_the_constant(alpha):
    solution = solver.solve(examples.cosine(), lambda x: alpha, 1e-3)
    assert_near(solution.energy(1.3), appendix.cosine_energy(1.3, alpha), 16 / 1.3**2 * 1e-3)
    assert solution.remarks == ()


@pytest.mark.parametrize("alpha", [lambda x: x, lambda x: -x, lambda x: np.sqrt(x - 1) / 9])
def test_values_outside_the_range_are_refused(alpha):
    with pytest.raises(InputError, match=r"α must lie in \[0, 1\], but is .* at x = "):
        solver.solve(examples.multipeakon(), alpha)


def test_a_bad_value_counts_only_once_the_wave_breaks_there():
    with pytest.raises(InputError, match=r"at x = 3\.25, where the wave breaks at t = 2"):
        solver.solve(examples.multipeakon(), lambda x: x / 3)
    early = solver.solve(examples.multipeakon(), lambda x: x / 3, t_end=1.5)
    assert_near(early.energy(1.9), 2.5, 1e-13)
    assert len(early.breakings()) == 0
    for ask in early.at, early.energy:
        with pytest.raises(InputError, match="breaks at t = 2"):
            ask(2)


@pytest.mark.parametrize("alpha", [lambda x: np.exp(-((x - 0.3137) ** 2)), lambda x: 1.0 * (x > 3)])
def test_reaching_one_in_places_is_remarked(alpha):
    remarks = solver.solve(examples.multipeakon(), alpha).remarks
    assert sum("α reaches 1" in remark for remark in remarks) == 1


def test_staying_below_one_is_not_remarked():
    assert solver.solve(examples.multipeakon(), lambda x: 0.999 * np.exp(-x * x)).remarks == ()


def test_a_wave_that_never_breaks():
    assert solver.solve(solver.from_points([0, 1], [0, 2]), lambda x: x, 0.25).energy(9) == 4
