import numpy as np
import pytest

import solver
from solver.drawing.outline import V, outline

STEPS = np.arange(10_001) / 10_000


@pytest.mark.parametrize("grid", [{"projection": "none"}, {"dx": 0.01}, {"dx": 1e-5}])
@pytest.mark.parametrize(
    ("x", "u"),
    [
        ((5 + STEPS).round(4), (1 - STEPS).round(4)),
        (np.linspace(-1, 0, 10_001), np.linspace(0.5, -0.5, 10_001)),
        ((1e4 + STEPS).round(4), (1e3 - STEPS).round(4)),
    ],
)
def test_a_rounded_table_of_a_ramp_breaks_once(x, u, grid):
    solution = solver.solve(solver.from_points(x, u), 0.5, **grid)
    assert len(solution.breakings()) == 1
    assert solution.energy([2 - 1e-9, 2]) == pytest.approx([1, 0.5])


@pytest.mark.parametrize("alpha", [1, np.ones_like])
@pytest.mark.parametrize("how", ["none", "grid", "function"])
@pytest.mark.parametrize(
    ("left", "right", "height"), [(10.1, 10.101, 0.001), (1e4, 10000.1, 0.1), (-777.7, -777.4, 0.3)]
)
def test_a_narrow_or_far_ramp_has_collapsed_at_its_time(left, right, height, how, alpha):
    data = solver.from_points([left, right], [height, 0])
    if how == "function":
        data = solver.from_function(lambda x: right - x, (left, right))
    solution = solver.solve(data, alpha, height / 10, origin=left, projection="none" if how == "none" else "energy")
    assert solution.energy([2 - 1e-7, 2]) == pytest.approx([height, 0], abs=1e-9)
    assert solution.at(2).V[-1] == 0
    assert outline(solution, 2.0, np.array([0])).values[V, -1] == pytest.approx(0, abs=1e-12)
    assert len(solution.breakings()) == 1


def test_breakings_closer_than_any_fixed_tolerance_stay_distinct():
    data = solver.from_points([-1, 0, 1], [1 + 2.0**-42, 0, -1])
    solution = solver.solve(data, 1, projection="none")
    assert solution.breakings().t.tolist() == [2 / (1 + 2.0**-42), 2]
    assert solution.energy(2 - 2.0**-42) == pytest.approx(1)


def test_two_long_ramps_of_nearly_one_slope_break_once_each():
    x = np.arange(-8192, 8193) / 8192
    solution = solver.solve(solver.from_points(x, np.where(x < 0, -x, -x * (1 + 2.0**-40))), 1, projection="none")
    assert solution.breakings().energy == pytest.approx([1, 1])


def test_a_small_ramp_is_not_lost_in_the_rounding_of_a_large_one():
    data = solver.from_points([0, 1, 2, 3], [3e-9, 2e-9, 0, 1e9])
    assert solver.solve(data, projection="none").breakings().t == pytest.approx([1e9, 2e9])
