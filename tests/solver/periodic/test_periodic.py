import math
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solver
from solver.periodic.nodes import some_nodes
from solver.periodic.solution import laps_of
from tests.solver.periodic.integration import integrate
from tests.solver.waves import alphas, assert_near, times

FORMS = ["symmetric", "one-sided"]
X, U = np.array([-1, -0.3, 0.1, 0.25, 1.2, 1.7, 2]), np.array([0.4, 1.1, -0.5, -0.4, 0.9, -0.2, 0.4])
TENT = solver.from_points([0, 0.5, 1], [0, 0.5, 0])
SINE = solver.from_function(np.sin, (0, 2 * np.pi))


def exactly(data, alpha, form="symmetric"):
    return solver.solve(data, alpha, projection="none", form=form, periodic=True)


def rows(state):
    return np.array([state.y, state.U, state.V, state.H])


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("alpha", "t_end", "atom"), [(0, 7, None), (0.1, 9, (2, 0.8)), (0.6, 12, None), (1, 30, (0, 2))]
)
def test_against_an_integration_of_the_cells(alpha, t_end, atom, form):
    solution = exactly(solver.from_points(X, U, atoms=[(X[atom[0]], atom[1])] if atom else []), alpha, form)
    nodes, events = integrate(X, U, alpha, t_end, form, atom)
    assert_near(rows(solution.at(t_end)), nodes, 1e-8)
    assert_near(solution.energy(t_end), nodes[2][-1], 1e-8)
    found = solution.breakings(t_end)
    assert len(found) >= 5
    assert_near([found.t, found.x, found.energy, found.dissipated], [*events.T, alpha * events[:, 2]], 1e-7)
    assert_near(np.sort(solution.tau)[:5], events[:5, 0], 1e-8)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("alpha", [0, 0.4, 1])
def test_the_weak_form_holds_across_breakings_and_laps(alpha, form):
    """For a periodic φ with mean 0, which does not see h(t): (∫uφ)′ = ∫ ½u²φ′ + (½F − ½Ex/L)φ."""
    solution, k = exactly(solver.from_points(X, U, atoms=[(0.1, 0.5)]), alpha, form), 2 * np.pi / 3
    points, weights = np.polynomial.legendre.leggauss(14)

    def gauss(edges):
        half = np.diff(edges)[:, None] / 2
        return (edges[:-1, None] + half * (1 + points)).ravel(), (half * weights).ravel()

    def moments(t):
        state = solution.at(t)
        x, w = gauss(state.y + 6)  # Two periods on, so that u and F must repeat rightly.
        u, wave = state.u(x), np.exp(1j * k * x)
        source = (state.F(x) - solution.energy(t) * x / 3) / 2
        return w @ (u * wave), w @ ((1j * k * u * u / 2 + source) * wave)

    edges = np.unique(np.append(solution.breakings(5).t, np.linspace(0, 5, 6)))
    change = sum(w * moments(t)[1] for t, w in zip(*gauss(edges), strict=True))
    assert len(edges) >= 9 and abs(moments(5)[0] - moments(0)[0] - change) < 1e-10


def test_the_tent_by_hand():
    conservative, half, whole = (exactly(TENT, alpha, "one-sided") for alpha in (0, 0.5, 1))
    for t in 0.3, 2, 5, 100:
        assert_near(conservative.at(t).y, [0, (1 + math.sin(t)) / 2, 1], 1e-13)
    assert_near(conservative.tau, [1.5 * np.pi, 0.5 * np.pi], 1e-14)
    assert_near(
        [half.at(3).y[1], half.at(3).U[1], half.energy(3), half.lap], [0.765676, -0.299513, 0.5, 9.155272], 1e-6
    )
    for t in np.pi / 2, 2, 1e9:
        assert_near([*whole.at(t).U, whole.energy(t)], 0, 1e-15)
    assert whole.lap == whole.tau[0] == math.inf and len(whole.breakings(1e9)) == 1


@pytest.mark.parametrize("alpha", [0, 0.3, 1])
def test_the_first_breaking_and_the_lap_of_a_sine(alpha):
    solution, k = solver.solve(SINE, alpha, np.pi / 2000, periodic=True), math.sqrt(0.5)
    assert solution.tau.min() == pytest.approx(2 / k * math.atan(k), rel=1e-6)
    assert solution.with_alpha(0).lap == pytest.approx(2 * np.pi / k, rel=1e-10)
    assert solution.period == 2 * np.pi and solution.remarks == ()


@pytest.mark.parametrize("alpha", [0, 1e-9, 0.3, 0.999])
@pytest.mark.parametrize("data", [SINE, solver.from_points([0, 1, 3], [0, 1, 0], atoms=[(1, 2)])])
def test_each_lap_leaves_the_wave_scaled_and_lasts_longer(data, alpha):
    solution = solver.solve(data, alpha, 0.05, form="one-sided", periodic=True)
    start, t = solution.at(0), 0.0
    for lap in range(3):
        t += solution.lap / (1 - alpha) ** lap
        state, kept = solution.at(t), (1 - alpha) ** (lap + 1)
        assert_near([state.y, state.U / kept, state.V / kept**2], [start.y, start.U, start.V], 1e-9)
        assert solution.energy(t) == pytest.approx(kept**2 * start.V[-1], rel=1e-12)


def test_a_late_time_is_reached_directly():
    assert_near(exactly(TENT, 0, "one-sided").at(1e9).y[1], (1 + math.sin(1e9)) / 2, 1e-6)
    solution = exactly(TENT, 0.5, "one-sided")
    assert_near(solution.at(solution.lap * (2**40 - 1) + 3 * 2**40).U[1] * 2**40, -0.299513, 1e-6)
    with pytest.raises(solver.InputError, match="too late"):
        exactly(TENT, 0).at(1e20)
    with pytest.raises(solver.InputError, match=r"breaks 3.18e\+08 times"):
        exactly(TENT, 0).breakings(1e9)


def test_a_smooth_wave_with_alpha_1_dies_out_within_olejniks_bound():
    solution = solver.solve(SINE, 1, np.pi / 5000, periodic=True)
    for t in 10, 1e3, 1e6, 1e9, 1e12:
        state = solution.at(t)
        dy, dU = np.diff(state.y), np.diff(state.U)
        assert (dU <= 2 / t * (dy + 1e-15) + 1e-15 * np.abs(state.U).max()).all()
        assert state.V[-1] == pytest.approx(solution.energy(t), rel=1e-6, abs=0)


def test_the_symmetric_form_does_not_depend_on_where_the_period_starts():
    other = solver.from_points(np.append(X[3:], X[1:4] + 3), np.append(U[3:], U[1:4]))
    x = np.linspace(-7, 7, 99)
    assert_near(exactly(other, 0.4).at(6.1).u(x), exactly(solver.from_points(X, U), 0.4).at(6.1).u(x), 1e-12)


def test_energy_that_gathers_on_the_seam_is_one_breaking_and_one_jump():
    solution = exactly(solver.from_points([0, 1, 3, 4], [0, -1, 1, 0]), 0.25)
    events, state = solution.breakings(2), solution.at(np.pi / 2)
    assert_near([events.t, events.x, events.energy], [[np.pi / 2], [0], [4]], 1e-14)
    assert_near(state.F([-4, 0, 1e-9, 4, 4 + 1e-9]), [-4.5, -1.5, 1.5, 1.5, 4.5], 1e-8)
    assert_near(state.G([0, 1e-9, 8]), [-2, 2, 6], 1e-8)


@pytest.mark.parametrize("dx", [0.5, 0.1, 1e-3])
def test_a_straight_piece_breaks_at_once_on_any_grid(dx):
    data = solver.from_function(lambda x: 0.1 + np.abs(x - 4.7), (3.7, 5.7))
    solution = solver.solve(data, 0.5, dx, periodic=True, t_end=10)
    assert_near(solution.breakings().energy, [2, 1], 1e-9)
    assert_near(solution.energy([np.pi / 2 - 1e-9, np.pi / 2]), [2, 1], 1e-9)


@st.composite
def closed_polylines(draw):
    x = np.array(sorted(draw(st.sets(st.integers(-300, 300), min_size=2, max_size=8)))) / 100
    u = [draw(st.integers(-3, 3)) / 3 for _ in x[1:]]
    atoms = draw(
        st.lists(st.tuples(st.integers(-4, 4), st.sampled_from([0, 0.5]), st.sampled_from([0.5, 1])), max_size=2)
    )
    return solver.from_points(x, [*u, u[0]], atoms=atoms)


@settings(max_examples=30)
@given(closed_polylines(), alphas, times, st.sampled_from([0.01, 0.37, 9]), st.sampled_from([0, 0.123]))
def test_invariants_on_random_polylines(data, alpha, t, dx, origin):
    solution = solver.solve(data, alpha, dx, origin=origin, periodic=True)
    start, state = solution.at(0), solution.at(t)
    dy, dU, dV, dH = np.diff(rows(state))
    tolerance = 1e-10 * (1 + start.H[-1])
    assert (dy >= 0).all() and (dV >= 0).all() and (dH >= dV - tolerance).all() and state.U[0] == state.U[-1]
    assert_near(dy * dV, dU**2, tolerance)
    assert_near(
        [dy.sum(), state.V[-1], state.H[-1]], [np.ptp(data.interval), solution.energy(t), start.H[-1]], tolerance
    )
    assert_near(solution.breakings(t).dissipated.sum(), start.V[-1] - state.V[-1], tolerance)
    nodes, few, _ = some_nodes(laps_of(solution), t, np.arange(0, len(dy), 7))
    assert_near(rows(few), rows(state)[:, nodes], 100 * tolerance)


def test_a_few_nodes_of_a_fine_grid_need_only_the_fronts_besides():
    solution = solver.solve(solver.examples.cosine(), 0.4, 1e-4, periodic=True)
    for t in 0.7, 1.9, 1e6:
        nodes, few, _ = some_nodes(laps_of(solution), t, np.arange(0, 40_000, 1000))
        assert len(nodes) < 50
        assert_near(rows(few), rows(solution.at(t))[:, nodes], 1e-9)


def test_a_constant_wave_drifts_and_never_breaks():
    solution = solver.solve(solver.from_function(lambda x: np.sin(x) ** 2 + np.cos(x) ** 2, (0, 1)), 0.5, periodic=True)
    assert_near(solution.at(3).y, solution.at(0).y + 3, 1e-12)
    assert len(solution.breakings(1e9)) == 0 and solution.lap == math.inf


def test_the_grid_closes_and_says_what_changed():
    solution = solver.solve(SINE, 0, 0.1, periodic=True)
    assert_near(solution.grid, np.linspace(0, 2 * np.pi, 32), 1e-14)
    assert solution.remarks == ("Δx was changed from 0.1 to 0.1013416985, so that the grid closes on the period.",)
    shifted = solver.solve(solver.from_points([1, 2, 3], [0, 1, 0]), 0, 0.5, origin=0.25, periodic=True)
    assert shifted.grid.tolist() == [1, 1.25, 2.25, 3]


def test_atoms_are_brought_into_the_period():
    def with_atom(x):
        return exactly(solver.from_points([0, 0.5, 1], [0, 0.5, 0], atoms=[(x, 1)]), 0.5)

    assert_near(rows(with_atom(1).at(2)), rows(with_atom(0).at(2)), 0)
    assert_near(rows(with_atom(-2.75).at(2)), rows(with_atom(0.25).at(2)), 0)
    assert not with_atom(1).remarks and "counts as one at x = 0.25" in with_atom(-2.75).remarks[0]


def test_it_can_be_pickled():
    solution = solver.solve(SINE, 0.5, 0.1, periodic=True)
    assert_near(rows(pickle.loads(pickle.dumps(solution)).at(20)), rows(solution.at(20)), 0)


@pytest.mark.parametrize(
    ("how", "message"),
    [
        ({"alpha": lambda x: 0.5}, "cannot have an α that depends on x"),
        ({"accuracy": 1e-3, "t_end": 1}, "cannot have an accuracy"),
        ({"projection": "linear"}, 'cannot have the projection "linear"'),
        ({"data": solver.from_points([0, 1], [0, 0], rho=np.cos)}, "cannot have a density ρ"),
        ({"data": solver.from_points([0, 1], [0, 0], excess=np.cos)}, "cannot have an excess"),
        ({"data": solver.from_points([0, 1], [0, 0], singular=np.sin)}, "cannot have a singular"),
        ({"data": solver.from_points([0, 1, 2], [1, 3, 2])}, r"u\(0\) = 1 and u\(2\) = 2. Give the last point u = 1,"),
        ({"data": solver.from_function(np.sin, (0, 6.2832))}, r"u\(6.2832\) = 1.46928e-05. Make the interval a whole"),
        ({"data": solver.from_function(lambda x: x * x, (0, 2))}, "or add -2 x to u"),
        ({"periodic": "no"}, "true or false"),
        ({"dx": 1e-300}, "limit is 10⁷"),
        ({"sign": "up"}, "Unknown sign"),
    ],
)
def test_refusals(how, message):
    with pytest.raises(solver.InputError, match=message):
        solver.solve(**{"data": SINE, "periodic": True} | how)


@pytest.mark.parametrize(
    "ask",
    [lambda s: s.g, lambda s: s.breakings(), lambda s: s.with_alpha(np.cos), lambda s: solver.distance(s, s, 1)],
)
def test_what_only_the_line_has_is_refused(ask):
    with pytest.raises(solver.InputError, match=r"only .*the line|give t_end"):
        ask(exactly(TENT, 0.5))
