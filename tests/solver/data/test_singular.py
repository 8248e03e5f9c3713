import numpy as np
import pytest

import solver
from tests.solver.waves import assert_near


def cantor(x):
    value, active = np.zeros_like(x), np.ones_like(x)
    for k in range(1, 45):
        digit = np.minimum(np.floor(3 * x), 2)
        value += active * (digit > 0) / 2**k
        active, x = active * (digit != 1), 3 * x - digit
    return value


DATA = solver.from_points([0, 1], [0, 0], singular=cantor)


@pytest.mark.parametrize("how", [{"dx": 1e-2}, {"dx": 1e-4}])
def test_the_cantor_function_opens_as_its_closed_form_says(how):
    x, t = np.linspace(0, 1, 1001), 2.0
    pull = cantor(x) / 2 - 1 / 4
    solution = solver.solve(DATA, 0.5, **how)
    # Moving mass by 2Δx at most moves a particle as far, and u has the slope 2/t at most.
    assert_near(solution.at(t).u(x + pull * t * t / 2), pull * t, 2 * how["dx"] * 2 / t)
    assert_near(solution.energy([0, 9]), 1, 1e-12)
    assert_near([DATA.F(0.25), DATA.G(0.5), DATA.F_ac(1)], [1 / 3, 1 / 2, 0], 1e-9)


def test_an_accuracy_is_met():
    x, solution = np.linspace(0, 1, 1001), solver.solve(DATA, 0, accuracy=1e-3, t_end=2)
    for t in 0.01, 0.3, 2:
        pull = cantor(x) / 2 - 1 / 4
        assert_near(solution.at(t).u(x + pull * t * t / 2), pull * t, solution.error)
    assert solution.error <= 1e-3


def test_the_checks_hold_and_no_exact_solution_is_claimed():
    assert [check.name for check in solver.checks.report(DATA, 0.5, 0.013, 2) if not check.holds] == []
    assert solver.exact.of(DATA, 0.5) is None
    assert "no singular part" in solver.solve(DATA, 1).remarks[0]


def test_what_cannot_be_solved_is_refused():
    with pytest.raises(solver.InputError, match="cannot decrease"):
        solver.solve(solver.from_function(np.sin, (0, 3), singular=np.sin))
    with pytest.raises(solver.InputError, match="needs a grid"):
        solver.solve(DATA, projection="none")
