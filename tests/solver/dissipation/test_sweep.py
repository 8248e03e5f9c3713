from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import solver
from tests.solver.stepping import step_to
from tests.solver.waves import assert_near


def hill(x):
    return 1 / (2 + (x - 1) ** 2)


def test_the_case_to_check_by_hand():
    data = solver.from_points([0, 1, 2], [3, 2, 0])
    for settings in {"projection": "none"}, {"dx": 0.01}:
        solution = solver.solve(data, lambda x: x / 8, **settings)
        events = solution.breakings()
        assert_near([events.t, events.x], [[1, 2], [21 / 8, 469 / 128]], 1e-13)
        assert_near([solution.energy(2), solution.at(5).V[-1]], 3307 / 1024, 1e-13)


@given(st.lists(st.integers(-6, 6), min_size=2, max_size=8))
def test_few_cells_match_rational_arithmetic(heights):
    x, u, t = [Fraction(k, 2) for k in range(len(heights))], [Fraction(h, 4) for h in heights], Fraction(9, 2)
    *expected, _ = step_to(t, x, u, hill, atom=Fraction(1, 2))
    state = solver.solve(solver.from_points(x, u, atoms=[(0, 0.5)]), hill, projection="none").at(t)
    assert_near([state.y, state.U, state.V], expected, 1e-11)


@pytest.mark.parametrize("falling", [96, 97, 193, 500])
def test_many_cells_match_stepping_with_28_digits(falling):
    rng = np.random.default_rng(falling)
    slopes = rng.permutation(np.append(-rng.uniform(0.3, 3, falling), rng.uniform(0, 3, 40)))
    x, u = np.arange(len(slopes) + 1) / 128, np.append(0, np.cumsum(slopes)) / 128
    *expected, breakings = step_to(Decimal(7), map(Decimal, x), map(Decimal, u), hill)
    solution = solver.solve(solver.from_points(x, u), hill, projection="none")
    state, events = solution.at(7), solution.breakings()
    assert_near([state.y, state.U, state.V], expected, 1e-11)
    assert_near(np.transpose([events.t, events.x, events.energy, events.dissipated]), breakings, 1e-11)


def test_an_alpha_that_jumps_matches_rational_arithmetic():
    def stripes(x):
        return (x * 3 + Fraction(1, 7) if isinstance(x, Fraction) else x * 3 + 1 / 7) // 1 % 2

    widths = [Fraction(int(k), 4096) for k in np.random.default_rng(3).permutation(200) + 20]
    x, u = np.cumsum([0, *widths]), [Fraction(-k, 32) for k in range(201)]
    *expected, _ = step_to(Fraction(4), x, u, stripes)
    state = solver.solve(solver.from_points(x, u), stripes, projection="none").at(4)
    assert_near([state.y, state.U, state.V], expected, 1e-11)
