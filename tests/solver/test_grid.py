import pytest

import solver
from solver import InputError
from solver.grid import checked_extent, even_points
from tests.solver.waves import assert_near


def test_the_grid_covers_the_wave_and_its_atoms_and_no_more():
    data = solver.from_points([0.1, 1], [0, 1], atoms=[(-0.9, 1)])
    assert_near(even_points(data, 0.25, 0.05), [-0.95, -0.45, 0.05, 0.55, 1.05], 1e-15)


def test_points_that_miss_a_corner_by_rounding_are_moved_onto_it():
    assert 3 * 0.1 != 0.3
    points = even_points(solver.from_points([0, 0.3, 0.7], [0, 1, 0]), 0.05, 0)
    assert (len(points), points[3], points[-1]) == (8, 0.3, 0.7)


def test_the_limit_is_ten_million_cells():
    data = solver.from_points([0, 3], [0, 1])
    assert checked_extent(data, 3e-7, 0) == (0, 3)
    with pytest.raises(InputError, match="Take Δx ≥ 3e-07"):
        checked_extent(data, 2.99e-7, 0)


@pytest.mark.parametrize("length", [1.2345649, 7 / 3, 2 / 3.1415926])
def test_the_advised_dx_is_accepted(length):
    data = solver.from_points([0, length], [0, 1])
    with pytest.raises(InputError) as refusal:
        checked_extent(data, 1e-9, 0)
    checked_extent(data, float(str(refusal.value).rsplit("≥ ")[-1].rstrip(".")), 0)


def test_a_grid_below_the_spacing_of_floats_is_refused():
    with pytest.raises(InputError, match="too fine for floating point"):
        solver.solve(solver.from_points([1e12, 1e12 + 1], [0, 1]), dx=1e-4)
