import numpy as np
import pytest

import solver
from solver import examples
from solver.drawing.outline import outline, paths
from tests.solver.waves import assert_near

ONE_SIDED = {"form": "one-sided"}


@pytest.mark.parametrize("t", [0, 1, 7])
def test_the_kink(t):
    x = np.linspace(-2, 30, 321)
    state = solver.solve(solver.from_points([0, 1], [0, 1]), 0.5, 0.05, **ONE_SIDED).at(t)
    assert_near(state.u(x), np.clip(x / (1 + t / 2), 0, 1 + t / 2), 1e-13)


def test_alpha_is_met_where_the_one_sided_wave_breaks():
    # The right ramp (energy 4) breaks at t = 1 and x = 1 + 2 + 1/4. Its loss does not move the left one.
    data = solver.from_points([0, 1, 2], [3, 2, 0])
    found = solver.solve(data, lambda x: x / 8, projection="none", **ONE_SIDED).breakings()
    assert_near([found.t, found.x, found.dissipated], [[1, 2], [3.25, 6], [4 * 3.25 / 8, 6 / 8]], 1e-14)


def test_every_collapse_of_a_long_sweep_lies_where_its_cell_is():
    solution = solver.solve(examples.cosine(), lambda x: 0.5 + 0.4 * np.sin(x), 0.004, **ONE_SIDED)
    found = solution.breakings()
    for k in range(0, 400, 37):
        cells = np.flatnonzero(np.isclose(solution.tau, found.t[k], rtol=1e-9))
        assert np.abs(solution.at(found.t[k]).y[cells] - found.x[k]).min() < 1e-9


@pytest.mark.parametrize("alpha", [0.6, lambda x: 0.5 + 0.4 * np.sin(x)])
def test_outlines_paths_and_checks_follow_the_form(alpha):
    solution = solver.solve(examples.cosine(), alpha, 0.01, **ONE_SIDED)
    state, few = solution.at(1.2), outline(solution, 1.2, np.arange(0, 400, 50))
    expected = np.array([state.y, state.U, state.V])[:, few.nodes]
    assert_near(few.values[1:4], expected, 1e-11)
    assert_near(np.array(paths(solution, state.xi[few.nodes], np.array([1.2])))[:, 0], expected, 1e-11)
    assert solution.with_alpha(0.1).form == "one-sided"
    assert all(check.holds for check in solver.checks.report(examples.cosine(), alpha, 0.05, 2, **ONE_SIDED))


@pytest.mark.parametrize("data", [examples.multipeakon(), examples.cusp(), examples.cosine()])
def test_exact_solutions_and_studies_follow_the_form(data):
    state = solver.solve(data, 0.4, 1e-3, **ONE_SIDED).at(2.5)
    assert solver.convergence.sup_error(solver.exact.of(data, 0.4, **ONE_SIDED), state) < 0.43 * 1e-3 ** (
        2 / 3
    )  # the cusp's
    # For a constant α the forms differ by a change of frame, which moves the error of u but little.
    ours, symmetric = (next(iter(solver.convergence.study(data, 0.4, 1, [0.03], **how))) for how in (ONE_SIDED, {}))
    assert ours.u_error == pytest.approx(symmetric.u_error, rel=0.7)


def test_an_unknown_form_is_refused():
    with pytest.raises(solver.InputError, match="Unknown form 'left'"):
        solver.solve(examples.cusp(), form="left")
