from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given

import solver
from solver import examples
from tests.solver import appendix
from tests.solver.stepping import step_to
from tests.solver.waves import ALPHAS, alphas, assert_near, gaussian, polylines, times


@given(polylines(), alphas, times)
def test_motion_matches_stepping_in_rational_arithmetic(wave, alpha, t):
    data = solver.from_points(wave.x, wave.values, atoms=[(wave.x[0], 0.75)])
    solution = solver.solve(data, alpha, projection="none")
    t += 1e-6 * np.isclose(solution.tau, t, rtol=1e-9).any()  # Rounding decides the side of a breaking.
    x, u = ([Fraction(value) for value in values] for values in (wave.x, wave.values))
    *expected, _ = step_to(Fraction(t), x, u, lambda _: Fraction(alpha), atom=Fraction(3, 4))
    state = solution.at(t)
    assert_near([state.y, state.U, state.V], expected, 1e-13 * (1 + state.H[-1]) * (1 + t) ** 2)


def test_many_cells_and_atoms_move_by_the_plain_formula():
    rng = np.random.default_rng(0)
    x, t, alpha = np.arange(40_001) / 1000, 1.7, 0.3
    atoms = [(place, 0.01) for place in x[::997]]
    data = solver.from_points(x, np.cumsum(rng.normal(size=len(x))) / 1000, atoms=atoms)
    solution = solver.solve(data, alpha, projection="none")
    start = solution.at(0)
    dy, dU, dV = (np.diff(values) for values in (start.y, start.U, start.V))
    since = np.maximum(t - np.divide(-2 * dy, dU, out=np.full_like(dy, np.inf), where=dU < 0), 0)
    lost = np.append(0, np.cumsum(alpha * dV * since**2))
    expected = start.y + start.U * t + (start.V / 4 - start.V[-1] / 8) * t**2 - lost / 4 + lost[-1] / 8
    assert_near(solution.at(t).y, expected, 1e-10)


def bump(z):
    """(1 − z²)⁶ and its derivative."""
    inside = np.maximum(1 - z * z, 0)
    return inside**6, -12 * z * inside**5


def weak_residuals(solution, alpha, t_range, x_range):
    """∬ u φ_t + u² φ_x/2 + (F/2 − F_∞/4) φ, and ∬ (φ_t + u φ_x) dμ less what the breakings take."""
    (t0, t1), (x0, x1) = t_range, x_range

    def phi(t, x):
        (a, da), (b, db) = bump((2 * t - t0 - t1) / (t1 - t0)), bump((2 * x - x0 - x1) / (x1 - x0))
        return a * b, 2 * da * b / (t1 - t0), 2 * a * db / (x1 - x0)

    def gauss(edges):
        nodes, weights = np.polynomial.legendre.leggauss(8)
        half = np.diff(edges)[:, None] / 2
        return edges[:-1, None] + half * (1 + nodes), half * weights

    events = solution.breakings()
    wave = 0.0
    energy = -np.sum(alpha(events.x) * events.energy * phi(events.t, events.x)[0])
    in_time = gauss(np.union1d(np.linspace(t0, t1, 9), np.clip(events.t, t0, t1)))
    for t, dt in zip(*(part.ravel() for part in in_time), strict=True):
        state = solution.at(t)
        edges = np.union1d(np.linspace(x0, x1, 9), np.clip(state.y, x0, x1))
        x, dx = gauss(edges)
        u, (value, d_t, d_x) = state.u(x), phi(t, x)
        wave += dt * np.sum(dx * (u * d_t + u * u / 2 * d_x + (state.F(x) / 2 - state.F(np.inf) / 4) * value))
        mass = np.diff(state.F(edges))[:, None]
        energy += dt * np.sum(mass * dx / dx.sum(axis=1, keepdims=True) * (d_t + u * d_x))
    return wave, energy


@pytest.mark.parametrize("alpha", [*ALPHAS, lambda x: 0.5 + 0.4 * np.sin(x)])
@pytest.mark.parametrize(
    ("data", "dx", "t_range", "x_range"),
    [
        (examples.multipeakon(), 0.235, (1.2, 3), (1, 6)),
        (examples.cusp(), 0.176, (0.3, 2.5), (-1.3, 1)),
        (examples.cosine(), 0.19, (0.4, 1.5), (-4, 1)),
    ],
)
def test_u_and_F_are_a_weak_solution_across_breakings(data, dx, t_range, x_range, alpha):
    solution = solver.solve(data, alpha, dx)
    assert np.any((t_range[0] < solution.tau) & (solution.tau < t_range[1]))
    removed = alpha if callable(alpha) else lambda _: alpha
    assert_near(weak_residuals(solution, removed, t_range, x_range), 0, 1e-7)


def test_the_weak_form_notices_a_wrong_loss():
    solution = solver.solve(examples.multipeakon(), 0.5, 0.25)
    assert abs(weak_residuals(solution, lambda _: 0.4, (1.2, 3), (1, 6))[1]) > 0.05


@pytest.mark.parametrize("level", [0, -3])
@pytest.mark.parametrize("projection", ["energy", "linear"])
def test_a_constant_stays(level, projection):
    for data in solver.from_points([0, 1], [level, level]), solver.from_function(lambda x: level, (0, 1)):
        solution = solver.solve(data, 0.5, 0.013, projection=projection)
        state, x = solution.at(7), np.linspace(-30, 30, 13)
        assert np.all(state.u(x) == level)
        assert not state.G(x).any()
        assert len(solution.breakings()) == 0
        assert solution.energy(7) == 0


@pytest.mark.parametrize("place", [0, 1, -5, 7])
@pytest.mark.parametrize("projection", ["energy", "none"])
def test_a_lone_atom_spreads_and_loses_nothing(place, projection):
    data = solver.from_points([0, 1], [0, 0], atoms=[(place, 2)])
    state, z = solver.solve(data, 1, 0.05, projection=projection).at(3), np.linspace(-4, 4, 33)
    assert_near(state.u(place + z), np.clip(2 * z / 3, -1.5, 1.5), 1e-13)
    assert_near(state.F(place + z), np.clip(1 + 4 * z / 9, 0, 2), 1e-13)


@pytest.mark.parametrize("t", [2, 50, 1e6])
def test_a_dissipated_ramp_stays_a_point(t):
    state = solver.solve(solver.from_points([0, 1], [1, 0]), 1, 1e-3).at(t)
    assert np.all(state.y == 0.5 + t / 2)
    assert np.all(state.U == 0.5)
    assert not state.V.any()
    assert_near(state.G([0.5 + t / 2, 0.51 + t / 2]), [0, 1], 1e-13)


@pytest.mark.parametrize("alpha", ALPHAS)
def test_a_million_time_units(alpha):
    t = 1e6
    state = solver.solve(examples.multipeakon(), alpha, 1e-3).at(t)
    y, U, _ = np.transpose([appendix.multipeakon_particle(t, xi, alpha, 0.5) for xi in state.xi])
    assert_near(state.y, y, 1e-12 * t**2)
    assert_near(state.U, U, 1e-12 * t)


@pytest.mark.parametrize("height", [1e-8, 1e8])
def test_amplitude_only_rescales_time(height):
    x = np.linspace(-3, 3, 41)
    plain = solver.solve(gaussian(), 0.6, 0.01).at(2.5)
    scaled = solver.solve(gaussian(height), 0.6, 0.01).at(2.5 / height)
    assert_near(scaled.u(x) / height, plain.u(x), 1e-9)
    assert_near(scaled.F(x) / height**2, plain.F(x), 1e-9)


@pytest.mark.parametrize("dx", [0.1, 1e-3])
@pytest.mark.parametrize("t", [1, 2, 3])
def test_data_far_from_zero(dx, t):
    far, x = 1e6, np.append(np.linspace(-4, 8, 25) + 0.125, 3.25)
    data = solver.from_points(far + np.arange(3), [0, 1, 0], atoms=[(far, 0.5)])
    solution = solver.solve(data, 0.5, dx)
    state = solution.at(t)
    expected = [appendix.multipeakon(t, p, 0.5, 0.5) for p in x]
    assert_near(np.transpose([state.u(far + x), state.F(far + x)]), expected, 1e-8)
    assert len(solution.breakings()) == 1
