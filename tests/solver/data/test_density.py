import pickle
from itertools import pairwise

import numpy as np
import pytest

import solver
from solver.drawing.density import density_line
from solver.drawing.outline import U, Y, locate, refined_outline
from solver.drawing.slopes import Slopes
from tests.solver.waves import assert_near


def bump(x):
    return 0.4 + 0.3 * np.sin(x)


SMOOTH = solver.from_function(np.cos, (0, 3), rho=bump)
HALF = solver.from_function(np.cos, (0, 3), rho=lambda x: -0.5 * (x >= 1.3137))


@pytest.mark.parametrize("alpha", [0, 1])
@pytest.mark.parametrize("t", [0, 1, 3])
def test_particles_follow_the_closed_form(alpha, t):
    def energy(x):
        return x / 2 - np.sin(2 * x) / 4 + 0.16 * x + 0.24 * (1 - np.cos(x)) + 0.09 * (x / 2 - np.sin(2 * x) / 4)

    x = np.linspace(0.01, 2.99, 50)
    pull = energy(x) / 2 - energy(3) / 4
    y, z = x + np.cos(x) * t + pull * t * t / 2, -np.sin(x) + 1j * bump(x)
    z /= 1 + z * t / 2
    solution = solver.solve(SMOOTH, alpha, 1e-4)
    assert_near(solution.at(t).u(y), np.cos(x) + pull * t, 1e-7)
    assert_near(solution.at(t).rho(y), z.imag, 5e-4)
    assert_near(Slopes.of(solution, locate(solution, x + energy(x))[0]).at(t), z.real, 5e-4)
    assert_near([solution.energy(t), SMOOTH.F(3)], energy(3), 1e-10)


@pytest.mark.parametrize("form", ["symmetric", "one-sided"])
def test_the_weak_form_holds_across_breakings(form):
    solution = solver.solve(HALF, 0.6, 0.1, form=form)
    places, weights = np.polynomial.legendre.leggauss(6)

    def integrals(t):
        """∫uφ and ∫ρφ, and what the equations give for their rates of change."""
        state = solution.at(t)
        y = np.concatenate((np.linspace(-30, state.y[0], 60), state.y, np.linspace(state.y[-1], 30, 60)))
        x, w = y[:-1, None] + np.diff(y)[:, None] * (places + 1) / 2, np.diff(y)[:, None] * weights / 2
        phi, u, rho = w * np.exp(-(x**2) / 8), state.u(x), state.rho(x)
        force = state.F(x) / 2 - (state.V[-1] / 4 if form == "symmetric" else 0)
        rates = (force - u * u * x / 8) * phi, -u * rho * x / 4 * phi
        return np.array([(u * phi).sum(), (rho * phi).sum(), *map(np.sum, rates)])

    times = np.union1d(np.linspace(0, 3, 13), solution.tau[solution.tau < 3])
    assert len(times) > 15
    change = sum(
        w * (b - a) / 2 * integrals(a + (b - a) * (p + 1) / 2)[2:]
        for a, b in pairwise(times)
        for p, w in zip(places, weights, strict=True)
    )
    assert_near(integrals(3)[:2] - integrals(0)[:2], change, 1e-8)


@pytest.mark.parametrize("edge", [0.3, 0.3137])
@pytest.mark.parametrize("how", [{"dx": 0.05}, {"dx": 0.37, "projection": "none"}])
@pytest.mark.parametrize("shape", [lambda x: 1.0 * (x >= 0), lambda x: np.maximum(x, 0)])
def test_rho_stays_zero_where_it_is_zero_and_only_there_the_wave_breaks(edge, how, shape):
    data = solver.from_points([0, 1], [1, 0], rho=lambda x: shape(x - edge), atoms=[(0.8, 0.1)])
    solution = solver.solve(data, 1, **how)
    assert not solution.at(0).rho([-1, 0, edge - 1e-9, 1.01]).any()
    assert solution.energy(0) - solution.energy(5) == pytest.approx(edge, abs=1e-12)
    assert solution.at(0).F(0.81) - solution.at(0).F(0.79) > 0.1


def test_a_vanishing_density_gives_the_conservative_solution():
    faint = solver.solve(solver.from_function(np.cos, (0, 3), rho=lambda x: 1e-7), 1).at(4)
    assert_near(faint.U, solver.solve(solver.from_function(np.cos, (0, 3)), 0).at(4).U, 1e-10)


def test_checks_and_studies_hold():
    for data in SMOOTH, HALF:
        assert [check.name for check in solver.checks.report(data, 0.6, 0.07, 3) if not check.holds] == []
    coarse, fine = solver.convergence.study(SMOOTH, 0.6, 3, [0.1, 0.025])
    assert 8 < coarse.u_error / fine.u_error < 32
    assert solver.exact.of(solver.from_points([0, 1], [1, 0], rho=np.sin), 0.5) is None
    steps = solver.from_points([0, 1], [1, 0], rho=lambda x: 2.0 * (x > 0.5))
    state = pickle.loads(pickle.dumps(solver.exact.of(steps, 0.5).at(2)))
    assert state.rho(state.y[-1] - 0.1) == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("rho", "message"), [(np.log, "not finite at x = 0"), (lambda x: 1 / (x - 0.3137), "pole|finite")]
)
def test_an_unbounded_density_is_refused(rho, message):
    with pytest.raises(solver.InputError, match=message):
        solver.solve(solver.from_points([0, 1], [0, 1], rho=rho))


@pytest.mark.parametrize("data", [HALF, solver.from_function(np.cos, (0, 3), rho=lambda x: 0.02 * np.cos(3 * x))])
def test_the_drawn_density_is_within_a_pixel_with_few_corners(data):
    solution = solver.solve(data, 0.5, 1e-5)
    state = solution.at(2.5)
    middles = (state.y[1:] + state.y[:-1]) / 2
    rho = state.rho(middles)
    height = np.ptp(rho) / 300
    x, drawn = density_line(solution, 2.5, (-2, 6), (rho.min(), rho.max()), (800, 300))
    assert len(x) < 20_000
    assert_near([drawn.min(), drawn.max()], [rho.min(), rho.max()], height)
    for place, value in zip(middles[::997], rho[::997], strict=True):
        near = np.append(drawn[np.abs(x - place) <= 0.015], np.interp(place + np.array([-0.015, 0.015]), x, drawn))
        assert near.min() - height <= value <= near.max() + height
    wave = refined_outline(solution, 2.5, lambda _, bounds: np.maximum(bounds[Y], bounds[U]) / 1e-3)
    assert len(wave.nodes) < 500
    for row, values in (Y, state.y), (U, state.U):
        assert_near(np.interp(np.arange(len(values)), wave.nodes, wave.values[row]), values, 1e-3)


@pytest.mark.parametrize("rho", [1e-100, 1e-170, -1e-305])
def test_a_density_whose_square_underflows_still_stops_the_breaking(rho):
    solution = solver.solve(solver.from_points([0, 1], [1, 0], rho=lambda x: rho), alpha=1)
    assert solution.energy(3) == pytest.approx(1) and solution.remarks == ()


@pytest.mark.parametrize("how", [{"dx": 1e-2}, {"dx": 1e-4}, {"accuracy": 1e-4, "t_end": 3}])
def test_the_tail_of_a_bell_counts_until_it_is_no_number_and_a_remark_says_where(how):
    # The least positive number is e^(−745.13), so ρ is 0 beyond x = ½, and that half of the ramp breaks.
    data = solver.from_points([0, 1], [1, 0], rho=lambda x: np.exp(-4 * 745.133 * x * x))
    solution = solver.solve(data, alpha=1, **how)
    assert solution.energy(0) - solution.energy(3) == pytest.approx(0.5, abs=1e-6)
    assert ["near x = 0.5 " in remark for remark in solution.remarks] == [True]
    cut_off = solver.from_points([0, 1], [1, 0], rho=lambda x: np.maximum(0.5 - x, 0) ** 2)
    assert solver.solve(cut_off, alpha=1, **how).remarks == ()
