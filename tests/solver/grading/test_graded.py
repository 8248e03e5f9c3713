import pickle

import numpy as np
import pytest

import solver
from solver import examples
from solver.arrays import largest_gap
from solver.convergence import sup_error
from solver.drawing.outline import U, Y, refined_outline
from solver.drawing.slopes import Slopes
from solver.grading import pairs
from tests.solver.waves import assert_near


def times_of(solution, t_end, count=6):
    tau = np.sort(solution.tau[solution.tau <= t_end])
    return np.append(np.linspace(0, t_end, count), tau[:: 1 + len(tau) // count])


def true_error(solution, exact, t_end, shift=0.0):
    states = map(solution.at, times_of(solution, t_end))
    return max(sup_error(exact, solver.State(s.t, s.xi, s.y - shift, s.U, s.V, s.H)) for s in states)


def typed_cusp(place):
    return solver.from_function(lambda x: np.abs(x - place) ** (2 / 3), (place - 1, place + 1))


@pytest.mark.parametrize(
    ("data", "exact", "t_end"),
    [
        (examples.cusp(), solver.exact.cusp, 3),
        (typed_cusp(0), solver.exact.cusp, 3),
        (examples.cosine(), solver.exact.cosine, 2),
        (solver.from_function(lambda x: 1 - np.abs(x - 1), (0, 2)), lambda a: solver.exact.multipeakon(a, 0), 4),
    ],
)
def test_one_grid_meets_the_accuracy_for_every_constant_alpha(data, exact, t_end):
    first = solver.solve(data, 0, accuracy=1e-4, t_end=t_end)
    assert np.array_equal(first.grid, solver.solve(data, 0.9, accuracy=1e-4, t_end=t_end).grid)
    for alpha in 0, 0.3, 0.9, 1:
        solution = first.with_alpha(alpha)
        assert true_error(solution, exact(alpha), t_end) <= solution.error <= 1e-4
        if solution.error_is_bound and alpha:  # only where the projection is exact
            assert true_error(solution, exact(alpha), t_end) < 1e-12
        assert solution.remarks == ()


@pytest.mark.parametrize(("accuracy", "most"), [(1e-4, 5000), (1e-6, 100_000)])
def test_the_cusp_takes_few_cells(accuracy, most):
    solution = solver.solve(examples.cusp(), 0.4, accuracy=accuracy, t_end=3)
    assert len(solution.tau) == 2 * (len(solution.grid) - 1) <= most
    assert true_error(solution, solver.exact.cusp(0.4), 3) <= solution.error <= accuracy
    assert solution.with_alpha(0).error_is_bound


@pytest.mark.parametrize("form", ["symmetric", "one-sided"])
@pytest.mark.parametrize("rho", [None, lambda x: 0.3 * np.sin(4 * x) * (x > 1.1)])
def test_alpha_of_x_against_a_far_finer_run(form, rho):
    data, how = solver.from_function(lambda x: np.cos(2 * x), (0, 3), rho=rho), {"t_end": 3, "form": form}
    solution, fine = (
        solver.solve(data, lambda x: 0.5 + 0.4 * np.sin(3 * x), **grid, **how)
        for grid in ({"accuracy": 1e-3}, {"dx": 2e-4})
    )
    for t in times_of(solution, 3):
        ours, theirs = solution.at(t), fine.at(t)
        assert largest_gap(ours.y, ours.U, theirs.y, theirs.U) <= solution.error <= 1e-3


def test_the_spike_of_error_at_a_collapsing_ramp_is_within_the_estimate():
    data = solver.from_function(lambda x: np.where(x < 0, np.cos(2 * x), 1 - x), (-3, 1))
    solution, fine = (solver.solve(data, 0.95, accuracy=accuracy, t_end=4) for accuracy in (1e-3, 1e-5))
    for t in 2 + np.outer([-1, 1], np.geomspace(1e-6, 0.1, 60)).ravel():
        ours, theirs = solution.at(t), fine.at(t)
        assert largest_gap(ours.y, ours.U, theirs.y, theirs.U) <= solution.error <= 1e-3


@pytest.mark.parametrize("alpha", [0, 0.4, 1])
def test_a_typed_cusp_away_from_zero_says_what_it_reached(alpha):
    solution = solver.solve(typed_cusp(0.3137), alpha, accuracy=1e-6, t_end=3)
    assert true_error(solution, solver.exact.cusp(alpha), 3, shift=0.3137) <= solution.error < 5e-4
    assert 0.3137 in solution.grid
    assert not solution.error_is_bound
    assert "not reached: rounding allows no finer cells near x = 0.3137" in solution.remarks[0]


def test_rounding_and_the_cell_limit_are_owned_up_to(monkeypatch):
    assert "rounding allows no better" in solver.solve(examples.multipeakon(), accuracy=1e-30, t_end=3).remarks[0]
    monkeypatch.setattr(pairs, "MOST_PAIRS", 200)
    solution = solver.solve(examples.cosine(), 0.6, accuracy=1e-6, t_end=1.3)
    assert len(solution.tau) <= 400
    assert true_error(solution, solver.exact.cosine(0.6), 1.3) <= solution.error < 1e-2
    assert "a graded grid has at most" in solution.remarks[0]


def test_a_polyline_is_exact_on_its_corners():
    solution = pickle.loads(pickle.dumps(solver.solve(examples.multipeakon(), 0.5, accuracy=1e-4, t_end=4)))
    assert solution.grid.tolist() == [0, 1, 2]
    assert solution.with_alpha(0.7).error_is_bound
    assert true_error(solution, solver.exact.multipeakon(0.5), 4) < 1e-13


def test_pictures_of_a_graded_grid_are_right():
    solution = solver.solve(examples.cusp(), 0.4, accuracy=1e-6, t_end=3)
    state = solution.at(1.5)
    few = refined_outline(solution, 1.5, lambda _, bounds: np.maximum(bounds[Y], bounds[U]) / 1e-3)
    assert len(few.nodes) < 500
    assert_near(np.interp(state.y, few.values[Y], few.values[U]), state.U, 5e-3)
    # Just right of the tip u_x is huge, and so it is 2/t later.
    tip = np.searchsorted(solution.at(0).y, [1e-25])
    assert Slopes.of(solution, tip).at(1.0) == pytest.approx(2, rel=1e-5)


@pytest.mark.parametrize(
    ("how", "message"),
    [({"t_end": None}, "needs t_end"), ({"accuracy": 0}, "greater than 0"), ({"projection": "linear"}, '"energy"')],
)
def test_bad_requests_are_refused(how, message):
    with pytest.raises(solver.InputError, match=message):
        solver.solve(examples.cusp(), **{"accuracy": 1e-3, "t_end": 1} | how)
