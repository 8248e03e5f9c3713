import numpy as np
import pytest
from hypothesis import given

import solver
from solver import InputError, examples
from tests.solver import appendix
from tests.solver.waves import ALPHAS, alphas, assert_near, grids, polyline_energy, polylines, times


def assert_is_multipeakon(solution, t, alpha, beta):
    state = solution.at(t)
    x = np.append(np.linspace(-7, 11, 73) + 0.003, 3 + beta / 2)
    assert_near(np.transpose([state.u(x), state.F(x)]), [appendix.multipeakon(t, p, alpha, beta) for p in x], 1e-10)
    assert_near(solution.energy(t), 2 + beta - alpha * (t >= 2), 1e-10)


@pytest.mark.parametrize("alpha", ALPHAS)
@pytest.mark.parametrize("beta", [0, 0.5, 3])
@pytest.mark.parametrize("t", [0.5, 1.9, 2, 2.1, 4])
def test_multipeakon_matches_the_appendix(alpha, beta, t):
    solution = solver.solve(examples.multipeakon(beta), alpha, 0.05)
    assert_is_multipeakon(solution, t, alpha, beta)
    state = solution.at(t)
    expected = [appendix.multipeakon_particle(t, xi, alpha, beta) for xi in state.xi]
    assert_near(np.transpose([state.y, state.U, state.V]), expected, 1e-12)


def test_multipeakon_is_exact_at_every_dx_that_divides_a_half(thorough):
    x = np.array([-1.5, -0.3, 0.7, 2.1, 3.25, 3.3, 5.9, 9])
    expected = {t: np.transpose([appendix.multipeakon(t, p, 0.5, 0.5) for p in x]) for t in (1, 2, 4)}
    for parts in range(1, 5001) if thorough else [*range(1, 300), *range(300, 5001, 47)]:
        solution = solver.solve(examples.multipeakon(), 0.5, 0.5 / parts)
        for t in expected:
            state = solution.at(t)
            assert np.abs([state.u(x), state.F(x)] - expected[t]).max() < 1e-10, (parts, t)


@pytest.mark.parametrize("alpha", ALPHAS)
@pytest.mark.parametrize("t", [0, 0.4, 1.5, 3])
def test_cusp_approaches_the_appendix(alpha, t):
    dx, x = 1e-4, np.linspace(-3, 8, 201) + 0.003
    state = solver.solve(examples.cusp(), alpha, dx).at(t)
    u, F = np.transpose([appendix.cusp(t, p, alpha) for p in x])
    assert_near(state.u(x), u, 0.45 * dx ** (2 / 3))
    assert np.mean(np.abs(state.F(x) - F)) < dx ** (2 / 3)


@pytest.mark.parametrize("alpha", ALPHAS)
@pytest.mark.parametrize("t", [0.3, 2 / np.pi, 1.3, 5])
def test_cosine_approaches_the_appendix(alpha, t):
    dx, z = 1e-4, np.linspace(0.01, 3.99, 57)
    state = solver.solve(examples.cosine(), alpha, dx).at(t)
    y, U, V = np.transpose([appendix.cosine_particle(t, p, alpha) for p in z])
    xi = [appendix.cosine_label(p) for p in z]
    assert_near(np.interp(xi, state.xi, state.y), y, 10 * (1 + t) ** 2 * dx**2)
    assert_near(np.interp(xi, state.xi, state.U), U, 10 * (1 + t) ** 2 * dx**2)
    # Each of the four fronts is off by less than a cell, whose energy is (2/t)² Δx.
    assert_near(np.interp(xi, state.xi, state.V), V, 16 / t**2 * dx)


@given(polylines(), alphas, grids, times)
def test_states_are_lagrangian_coordinates(data, alpha, grid, t):
    state = solver.solve(data, alpha, **grid).at(t)
    dy, dU, dV, dH = (np.diff(values) for values in (state.y, state.U, state.V, state.H))
    rounding = 1e-13 * (1 + state.H[-1])
    assert np.all(dy >= 0)
    assert np.all(dV >= 0)
    assert np.all(dV <= dH + rounding)
    assert_near(dy * dV, dU**2, rounding * (1 + np.abs(state.y).max()))


@given(polylines(), alphas, grids)
def test_energy_is_kept_by_the_projection_and_never_rises(data, alpha, grid):
    solution = solver.solve(data, alpha, **grid)
    t = np.linspace(0, 10, 21)
    energy, initial = solution.energy(t), polyline_energy(data)
    assert energy[0] == pytest.approx(initial, rel=1e-12)
    assert np.all(np.diff(energy) <= 0)
    assert_near([solution.at(time).V[-1] for time in t], energy, 1e-12 * initial)


@given(polylines(), alphas, grids)
def test_breakings_are_where_cells_have_collapsed(data, alpha, grid):
    solution = solver.solve(data, alpha, **grid)
    events = solution.breakings()
    assert np.all(np.diff(events.t) >= 0)
    assert_near(events.dissipated, alpha * events.energy, 0)
    for t, x in zip(events.t[events.t < 100], events.x, strict=False):
        y = solution.at(t).y
        assert np.sum(np.abs(y - x) < 1e-11 * (1 + np.abs(y).max())) >= 2


@pytest.mark.parametrize("dx", [0.5, 0.1, 1 / 6, 1e-4])
def test_multipeakon_breaks_once(dx):
    solution = solver.solve(examples.multipeakon(), 0.25, dx)
    events = solution.breakings()
    assert len(events) == 1
    assert_near([events.t, events.x, events.energy, events.dissipated], [[2], [3.25], [1], [0.25]], 1e-11)
    assert set(solution.tau) == {0, 2, np.inf}


def test_cusp_breaks_along_the_curve_of_the_appendix():
    events = solver.solve(examples.cusp(), 0.4, 1e-4).breakings()
    assert_near(events.x, -1.6 * events.t**3 / 54, 1e-4)
    assert events.dissipated.sum() == pytest.approx(0.4 * 4 / 3, rel=0.01)


def test_with_alpha_changes_only_alpha():
    solution = solver.solve(examples.multipeakon(), 0.1, 0.1)
    assert_is_multipeakon(solution.with_alpha(0.9), 3, 0.9, 0.5)
    assert_is_multipeakon(solution.with_alpha(lambda x: x / 10), 3, 0.325, 0.5)
    assert_is_multipeakon(solution, 3, 0.1, 0.5)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"alpha": -0.1}, r"α must lie in \[0, 1\]"),
        ({"alpha": 1.0000001}, "not 1.0000001"),
        ({"alpha": np.nan}, "α must be a finite number"),
        ({"alpha": "much"}, "α must be a number"),
        ({"dx": 0}, "Δx must be greater than 0"),
        ({"dx": -1}, "Δx must be greater than 0"),
        ({"dx": np.inf}, "Δx must be a finite number"),
        ({"dx": 1e-7}, "limit is 10⁷"),
        ({"dx": 5e-324}, "limit is 10⁷"),
        ({"origin": np.nan}, "origin"),
        ({"origin": 1e20}, "too fine for floating point"),
        ({"projection": "cubic"}, "Unknown projection 'cubic'"),
        ({"projection": "none"}, "given by points"),
        ({"sign": "up"}, "Unknown sign rule"),
        ({"t_end": -1}, "t_end must not be negative"),
    ],
)
def test_bad_settings_are_refused(settings, cause):
    with pytest.raises(InputError, match=cause):
        solver.solve(examples.cusp(), **settings)


@pytest.mark.parametrize("t", [-1e-9, np.nan, np.inf, 1e200, "soon"])
def test_bad_times_are_refused(t):
    solution = solver.solve(examples.cusp())
    with pytest.raises(InputError, match="t "):
        solution.at(t)
    with pytest.raises(InputError, match="t "):
        solution.energy([0, t])


def test_a_bare_function_is_refused():
    with pytest.raises(InputError, match="from_function"):
        solver.solve(np.cos)
