import numpy as np
import pytest

import solver
from solver import examples
from tests.solver.waves import ALPHAS, assert_near


@pytest.mark.parametrize("dx", [0.5, 0.1, 1 / 14, 1e-4])
def test_an_atom_is_not_yet_counted_at_its_place(dx):
    state = solver.solve(examples.multipeakon(), 0.5, dx).at(0)
    assert_near(state.F([-1e-9, 0, 1e-9]), [0, 0, 0.5 + 1e-9], 1e-14)


@pytest.mark.parametrize("alpha", ALPHAS)
@pytest.mark.parametrize("dx", [0.5, 0.1, 1 / 14, 1e-4])
def test_F_and_G_are_left_continuous_at_a_collapse(alpha, dx):
    state, x = solver.solve(examples.multipeakon(), alpha, dx).at(2), 3.25 + np.array([-1e-10, 0, 1e-10])
    assert_near(state.F(x), [1.5, 1.5, 2.5 - alpha], 1e-10)
    assert_near(state.G(x), [1.5, 1.5, 2.5], 1e-10)
    assert_near(state.u(x), 1.25, 1e-10)


def test_values_are_constant_beyond_the_ends():
    state, x = solver.solve(examples.multipeakon(), 0.5, 0.1).at(4), [-np.inf, -1e9, 1e9, np.inf]
    assert_near(state.u(x), [-2.25, -2.25, 2.25, 2.25], 1e-13)
    assert_near(state.F(x), [0, 0, 2, 2], 1e-13)


def test_an_atom_at_the_right_end_is_counted_beyond_it():
    state = solver.solve(solver.from_points([0, 1], [0, 1], atoms=[(1, 2)]), dx=0.25).at(0)
    assert_near(state.F([1, 1.5]), [1, 3], 1e-15)
    assert_near(state.u([1, 1.5]), [1, 1], 0)


@pytest.mark.parametrize("x", [0.5, [], [0.5], [[0.5, 1], [2, 3]]])
def test_results_have_the_shape_of_x(x):
    assert np.shape(solver.solve(examples.cusp()).at(1).u(x)) == np.shape(x)


def test_a_state_cannot_change_its_solution():
    with pytest.raises(ValueError, match="read-only"):
        solver.solve(examples.cusp()).at(0).y[0] = 1
