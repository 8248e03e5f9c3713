"""The searches for the worst place and time, against brute force."""

import numpy as np
import pytest

import solver
from solver import exact, examples
from solver.convergence import study, sup_error
from tests.solver import appendix

ZIGZAG = solver.from_points([0, 0.7, 1.1, 1.9, 2.3, 3.1], [0, 1, 0.2, 0.9, -0.5, 0], atoms=[(1.03, 0.3)])


def subdivided(points, parts):
    return np.interp(np.arange((len(points) - 1) * parts + 1) / parts, np.arange(len(points)), points)


@pytest.mark.parametrize("projection", ["energy", "linear"])
@pytest.mark.parametrize("alpha", [0.4, 1])
@pytest.mark.parametrize(
    ("data", "particle", "starts"),
    [
        (examples.cusp(), appendix.cusp_particle, np.linspace(-1, 1, 6001) ** 3),
        (examples.cosine(), appendix.cosine_particle, np.linspace(0, 4, 6000)),
    ],
)
def test_the_worst_place_is_found(data, particle, starts, alpha, projection):
    solution = solver.solve(data, alpha, 0.093, projection=projection)
    for t in 0, 0.55, 1.3, 3.5:
        state = solution.at(t)
        y, U, _ = np.transpose([particle(t, z, alpha) for z in starts])
        brute = max(np.abs(U - state.u(y)).max(), np.abs(state.U - np.interp(state.y, y, U)).max())
        assert sup_error(exact.of(data, alpha), state) == pytest.approx(brute, rel=1e-3)


def test_the_worst_place_of_a_polyline_may_be_a_corner_of_either():
    flat, tent = solver.from_points([0, 2], [0, 0]), examples.multipeakon()
    for one, other in (flat, tent), (tent, flat):
        assert sup_error(exact.of(one, 0), solver.solve(other, projection="none").at(0)) == 1


def test_a_finer_solution_or_its_state_can_stand_for_the_exact_one():
    state, fine = (
        solver.solve(examples.cosine(), 0.6, 0.1).at(3),
        solver.solve(examples.cosine(), 0.6, accuracy=1e-4, t_end=3),
    )
    y, U, _ = np.transpose([appendix.cosine_particle(3, z, 0.6) for z in np.linspace(0, 4, 6000)])
    brute = max(np.abs(U - state.u(y)).max(), np.abs(state.U - np.interp(state.y, y, U)).max())
    assert sup_error(fine.at(3), state) == sup_error(fine, state) == pytest.approx(brute, abs=1e-4)
    for wrong, words in (fine.at(2), "same time"), (exact.cosine(0.6).at(3), r"without \.at"):
        with pytest.raises(solver.InputError, match=words):
            sup_error(wrong, state)


def test_two_states_on_a_circle_are_compared_in_any_period():
    def tent(left, height):
        data = solver.from_points([left, left + 1, left + 2], [0, height, 0])
        return solver.solve(data, projection="none", periodic=True).at(0)

    assert sup_error(tent(0, 1), tent(6, 1.25)) == 0.25
    with pytest.raises(solver.InputError, match="same period"):
        sup_error(tent(0, 1), solver.solve(ZIGZAG).at(0))


@pytest.mark.parametrize(
    ("data", "alpha", "t_end", "dx", "count"),
    [
        (examples.multipeakon(), 0.5, 4, 0.0171, 2000),
        (examples.multipeakon(), 1, 1.99, 0.0071, 2000),
        (examples.cusp(), 0.4, 3, 0.0417, 400),
        (examples.cusp(), 1, 5, 0.093, 400),
        (examples.cosine(), 0.6, 1.3, 0.154, 400),
        (examples.cosine(), 0.6, 1.3, 0.0071, 50),
        (ZIGZAG, 0.7, 4, 0.0417, 1500),
        (ZIGZAG, lambda x: 1 / (2 + x * x), 4, 0.013, 1500),
    ],
)
def test_the_worst_time_is_found(data, alpha, t_end, dx, count):
    (errors,) = study(data, alpha, t_end, [dx])
    solution, truth = solver.solve(data, alpha, dx), exact.of(data, alpha)
    times = np.union1d(np.linspace(0, t_end, count), solution.tau[solution.tau < t_end])
    for _ in range(3):
        values = [sup_error(truth, solution.at(t)) for t in times]
        best = np.argmax(values)
        times = np.append(np.linspace(times[max(best - 1, 0)], times[min(best + 1, len(times) - 1)], 20), times[best])
        times.sort()
    assert errors.u_error == pytest.approx(max(values), rel=2e-3)
    assert errors.u_error <= errors.lagrangian_error


@pytest.mark.parametrize(
    ("data", "alpha", "t_end"),
    [
        (examples.multipeakon(), 1, 2),
        (examples.cusp(), 0.4, 3),
        (examples.cosine(), 0.6, 1.3),
        (ZIGZAG, 0.2, 4),
    ],
)
def test_the_lagrangian_error_is_the_papers(data, alpha, t_end):
    (errors,) = study(data, alpha, t_end, [0.0417])
    solution, truth = solver.solve(data, alpha, 0.0417), exact.of(data, alpha)
    xi = np.union1d(subdivided(solution.at(0).xi, 40), truth.sample(0, 10).xi)

    def bound(t):
        state, (y, U, _, _) = solution.at(t), truth.lagrangian(t, xi)
        y_gap, U_gap = (np.abs(a - np.interp(xi, state.xi, b)).max() for a, b in ((y, state.y), (U, state.U)))
        return U_gap + np.sqrt(truth.energy(t) * y_gap)

    assert errors.lagrangian_error == pytest.approx(max(map(bound, np.linspace(0, t_end - 1e-7, 100))), rel=2e-3)


def test_no_order_is_fitted_where_only_nu_is_inexact():
    data = solver.from_points([0, 1, 2], [0, 1, 0], atoms=[(0, 0.5, 1)], excess=lambda x: x)
    dxs = [0.1, 0.03, 0.01]
    rows = list(solver.convergence.study(data, 0.5, 4, dxs))
    errors = [row.u_error for row in rows]
    assert [error > 0 for error in errors] == [False, True, False]  # 0.03 misses the corners
    assert np.isnan(solver.convergence.fitted_order(dxs, errors))
    assert all(row.lagrangian_error > 0 for row in rows)
