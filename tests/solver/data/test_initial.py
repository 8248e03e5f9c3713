import numpy as np
import pytest

import solver
from solver import InputError
from tests.solver.waves import assert_near


def test_points_are_sorted_and_repeats_dropped():
    data = solver.from_points([2, 0, 1, 1], [0, 0, 2, 2], atoms=[(1, 0.5, 2)], excess=lambda x: 1)
    x = [-1, 0.5, 1, 1.5, 3]
    assert data.interval == (0, 2)
    assert_near(data.u(x), [0, 1, 2, 1, 0], 0)
    assert_near(data.F_ac(x), [0, 2, 4, 6, 8], 1e-15)
    assert_near(data.F(x), [0, 2, 4, 6.5, 8.5], 1e-15)
    assert_near(data.G(x), [0, 2.5, 5, 9.5, 12], 1e-12)


def test_a_function_is_constant_outside_its_interval():
    data, x = solver.from_function(lambda x: x**2, (1, 2)), np.array([[3, 1.5], [0, 1.25]])
    inside = np.clip(x, 1, 2)
    assert_near(data.u(x), inside**2, 0)
    assert_near(data.F(x), 4 / 3 * (inside**3 - 1), 1e-12)


def test_a_slow_bend_is_not_taken_for_straight():
    data = solver.from_function(lambda x: 1e-7 * x * x - x, (0, 1))
    tau = solver.solve(data, dx=1e-5).tau
    assert_near(tau, 2 / (1 - 2e-7 * (np.arange(len(tau)) + 0.5) * 1e-5), 1e-9)


@pytest.mark.parametrize(
    ("x", "u", "cause"),
    [
        ([0, 1, 1], [0, 1, 2], "Two different u at x = 1"),
        ([0], [1], "at least two points"),
        ([], [], "at least two points"),
        ([1, 1], [2, 2], "at least two points"),
        ([0, 1], [0], "same length"),
        ([0, np.nan], [0, 1], "Value 2 of x"),
        ([0, 1], [np.inf, 1], "Value 1 of u"),
        ([0, 1], [0, 1e40], "too large"),
        ([0, "a"], [0, 1], "only numbers"),
    ],
)
def test_bad_points_are_refused(x, u, cause):
    with pytest.raises(InputError, match=cause):
        solver.from_points(x, u)


@pytest.mark.parametrize(
    ("atom", "cause"),
    [
        ((0, -1), "must not be negative"),
        ((0, 2, 1), "ν must be at least μ"),
        ((0,), "Atom 1"),
        (3, "Atom 1"),
        ((np.nan, 1), "position"),
    ],
)
def test_bad_atoms_are_refused(atom, cause):
    with pytest.raises(InputError, match=cause):
        solver.from_points([0, 1], [0, 1], atoms=[atom])


@pytest.mark.parametrize("interval", [(1, 0), (1, 1), (0, np.inf), (0, 1, 2), 3])
def test_bad_intervals_are_refused(interval):
    with pytest.raises(InputError, match="interval"):
        solver.from_function(np.cos, interval)


@pytest.mark.parametrize(
    ("u", "cause"),
    [(np.log, "not finite"), (np.sign, "jump"), (lambda x: np.sqrt(np.abs(x)), "infinite energy")],
)
def test_waves_outside_the_theory_are_refused(u, cause):
    with pytest.raises(InputError, match=cause):
        solver.solve(solver.from_function(u, (-1, 1)))


def test_the_level_tail_of_a_bump_never_breaks():
    solution = solver.solve(solver.from_function(lambda x: np.exp(-1e4 * x**2), (-1, 1)), dx=1e-3)
    assert np.all(solution.tau[solution.at(0).y[:-1] > 0.3] == np.inf)  # There u has underflowed to 0.
