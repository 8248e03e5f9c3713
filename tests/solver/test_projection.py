import numpy as np
import pytest
from hypothesis import given

import solver
from solver import examples
from tests.solver import appendix
from tests.solver.waves import assert_near, gaussian, grids, polylines


def printed_u(x, m):
    """The paper's sign-choice example, with m for ∓ and −m for ±."""
    cases = [
        (1 + m) * (x + 0.5) / 2,
        0.5 + (1 - m) * (x - 0.5) / 2,
        0.5 + m * (x - 0.5),
        0.5 - m * (x - 1.5),
        0.5 + (-1 + m) * (x - 1.5) / 2,
        (-1 - m) * (x - 2.5) / 2,
    ]
    return np.choose(np.ceil(2 * x).astype(int), cases)


def printed_F_ac(x, m):
    cases = [
        (1 + m) ** 2 * (x + 0.5) / 4,
        0.25 + m / 4 + (1 - m) ** 2 * x / 4,
        x,
        x,
        1.5 + (-1 + m) ** 2 * (x - 1.5) / 4,
        1.75 - m / 4 + (-1 - m) ** 2 * (x - 2) / 4,
    ]
    return np.choose(np.ceil(2 * x).astype(int), cases)


@pytest.mark.parametrize("sign", ["plus", "minus", "nearest"])
@pytest.mark.parametrize("alpha", [0.5, 0.2, 1])
def test_the_sign_choice_example(sign, alpha):
    data = solver.from_points([0, 1, 2], [0, 1, 0], atoms=[(0, 1 - alpha, 1)])
    state = solver.solve(data, alpha, 0.5, origin=-0.5, sign=sign).at(0)
    x = np.arange(-15, 81) / 32
    if sign == "nearest":
        u, F_ac = np.maximum(1 - np.abs(x - 1), 0), np.clip(x, 0, 2)
    else:
        u, F_ac = (printed(x, 1 if sign == "plus" else -1) for printed in (printed_u, printed_F_ac))
    assert_near([state.u(x), state.F(x), state.G(x)], [u, F_ac + 1 - alpha, F_ac + 1], 1e-15)
    assert state.F(-0.5) == state.G(-0.5) == 0


@pytest.mark.parametrize("data", [examples.cusp(), examples.cosine()])
def test_slopes_follow_the_definition(data):
    dx, origin = 0.07, 0.013
    even = origin + 2 * dx * np.arange(-9, 31)
    Du, DF = np.diff(data.u(even)) / (2 * dx), np.diff(data.F_ac(even)) / (2 * dx)
    minus, plus = (data.u(even[:-1]) + (Du + s * np.sqrt(DF - Du**2)) * dx for s in (-1, 1))
    odd = even[:-1] + dx
    nearest = np.where(np.abs(plus - data.u(odd)) <= np.abs(minus - data.u(odd)), plus, minus)
    for sign, expected in {"plus": plus, "minus": minus, "nearest": nearest}.items():
        assert_near(solver.solve(data, 0, dx, origin=origin, sign=sign).at(0).u(odd), expected, 1e-11)


@given(polylines(), grids)
def test_u_F_and_G_are_kept_at_even_points(data, grid):
    state = solver.solve(data, **grid).at(0)
    even = grid["origin"] + 2 * grid["dx"] * np.arange(-300, 301)
    even = even[np.abs(even[:, None] - data.atoms[:, 0]).min(axis=1, initial=1) > 1e-12]
    rounding = 1e-12 * (1 + state.H[-1])
    assert_near([state.u(even), state.F(even), state.G(even)], [data.u(even), data.F(even), data.G(even)], rounding)


def test_atoms_move_left_to_an_even_point_and_merge():
    atoms = [(0.39, 1, 2), (0.2, 0.5), (0.6, 0, 4)]
    solution = solver.solve(solver.from_points([0, 1], [0, 0], atoms=atoms), dx=0.1)
    state, x = solution.at(0), [0.2, 0.21, 0.6, 0.61]
    assert_near([state.F(x), state.G(x)], [[0, 1.5, 1.5, 1.5], [0, 2.5, 2.5, 6.5]], 0)
    assert np.count_nonzero(solution.tau == 0) == 2


def test_the_excess_of_nu_is_averaged_over_each_pair():
    data = solver.from_points([0, 1, 2], [0, 1, 0], atoms=[(0.3, 1, 3)], excess=lambda x: 3 * x**2)
    solution, x = solver.solve(data, 0.5, 0.25), np.arange(1, 33) / 16
    state, even = solution.at(0), np.arange(5) / 2
    assert_near(state.F(x), x + 1, 1e-14)
    assert_near(state.G(x), x + 3 + np.interp(x, even, even**3), 1e-13)
    later = solution.at(3)
    assert_near([later.V[-1], later.H[-1]], [2.5, 13], 1e-13)
    assert_near(later.u(x), [appendix.multipeakon(3, p, 0.5, 1)[0] for p in x], 1e-14)


def test_plain_interpolation_misses_the_dissipation():
    solution = solver.solve(examples.cosine(), 0.6, 0.01, projection="linear")
    assert_near(solution.energy(1.3), 2 * np.pi**2, 1e-12)
    assert appendix.cosine_energy(1.3, 0.6) == pytest.approx(14.137, abs=1e-3)
    start, later = solution.at(0), solution.at(1.3)
    assert_near(start.U, np.cos(np.pi * start.y), 1e-15)
    assert np.all(np.diff(later.y) * np.diff(later.V) > np.diff(later.U) ** 2)
    assert_near(later.y, start.y + 1.3 * start.U + (start.V - np.pi**2) * 1.3**2 / 4, 1e-12)


@pytest.mark.parametrize("dx", [0.5, 0.1, 1 / 14, 1e-3, 1e-4])
@pytest.mark.parametrize("level", [0, 100])
def test_straight_pieces_of_a_function_break_together(dx, level):
    data = solver.from_function(lambda x: level + 1 - np.abs(x - 1), (0, 2), atoms=[(0, 0.5)])
    solution = solver.solve(data, 0.5, dx)
    assert len(solution.breakings()) == 1
    assert_near(solution.energy([2 - 1e-9, 2]), [2.5, 2], 1e-10)


@pytest.mark.parametrize("dx", [0.2, 1 / 7, 1 / 333])
@pytest.mark.parametrize(
    "data",
    [solver.from_points([0, 1, 2], [0, 1, 0]), solver.from_function(lambda x: 1 - np.abs(x - 1), (0, 2))],
)
def test_a_corner_on_an_odd_point_comes_back(data, dx):
    solution = solver.solve(data, 0.5, dx)
    assert len(solution.breakings()) == 1
    assert_near(solution.energy([2 - 1e-9, 2]), [2, 1.5], 1e-10)


@pytest.mark.parametrize("dx", [5, 1e6])
def test_a_grid_wider_than_the_data(dx):
    state = solver.solve(examples.multipeakon(), dx=dx).at(0)
    assert_near([state.y, state.U, state.V], [[0, 0, dx, 2 * dx], [0, 0, dx**0.5, 0], [0, 0.5, 1.5, 2.5]], 1e-12)


@pytest.mark.parametrize(("height", "centre"), [(1, 0), (1e-8, 0), (1e8, 0), (1, 1e4)])
@pytest.mark.parametrize("dx", [10, 0.013, 1e-4])
def test_a_function_keeps_its_energy(height, centre, dx):
    energy = solver.solve(gaussian(height, centre), dx=dx).energy(0)
    assert energy / height**2 == pytest.approx(np.sqrt(2 * np.pi), rel=1e-8)


def test_no_projection_keeps_points_and_atoms_in_place():
    data = solver.from_points([0, 0.3, 1], [0, 0.6, 0.25], atoms=[(0.1, 1)])
    solution = solver.solve(data, projection="none")
    assert_near(solution.at(0).y, [0, 0.1, 0.1, 0.3, 1], 0)
    assert_near(solution.tau, [np.inf, 0, np.inf, 4], 1e-15)


def test_an_excess_stays_curved_without_a_projection():
    x = np.array([0.1234, 0.5, 0.9])
    state = solver.solve(solver.from_points([0, 1], [0, 1], excess=np.square), projection="none").at(0)
    assert_near(state.G(x), x + x**3 / 3, 2e-9)


@pytest.mark.parametrize("projection", ["energy", "linear", "none"])
def test_a_density_keeps_its_sign(projection):
    data = solver.from_points([0, 2], [0, 0], rho=lambda x: np.where(x < 0.7, -0.5, 2.0))
    assert solver.solve(data, dx=0.25, projection=projection).at(0).rho([0.1, 0.6, 1.9]) == pytest.approx(
        [-0.5, -0.5, 2]
    )
