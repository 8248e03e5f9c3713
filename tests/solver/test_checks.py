import numpy as np
import pytest
from hypothesis import given

import solver
from solver import InputError, examples
from solver.arrays import even_indices
from solver.checks import report
from solver.convergence.deviations import deviations
from solver.evolution import evolve
from solver.grid import even_points
from tests.solver.waves import alphas, gaussian, grids, polylines, times

COMPATIBILITY = "dy·dV = dU² in every cell, at 0 and T"

WAVES = {
    "multipeakon": examples.multipeakon(),
    "cusp": examples.cusp(),
    "cosine": examples.cosine(),
    "typed cusp": solver.from_function(lambda x: np.abs(x - 0.3137) ** (2 / 3), (-1, 1)),
    "zero": solver.from_function(lambda x: 0, (0, 1)),
    "one, with rounding": solver.from_function(lambda x: np.sin(x) ** 2 + np.cos(x) ** 2, (0, 1)),
    "lone atom": solver.from_points([0, 1], [0, 0], atoms=[(0.3999999, 1e16)]),
    "atom that swamps x": solver.from_points([0, 1], [0, 0], atoms=[(0.5, 1e17)]),
    "ν above μ": solver.from_function(np.sin, (0, 5), atoms=[(1.01, 0, 2), (5, 1, 2)], excess=lambda x: x > 2),
    "tiny": gaussian(1e-8),
    "huge": gaussian(1e8),
    "huge tent": solver.from_points([0, 1, 2, 3], [0, 1e8, 0, 0], atoms=[(2.55, 0.5)]),
    "far": gaussian(centre=1e5),
}


def failures(checks):
    return [check.name for check in checks if not check.holds]


def measured(checks):
    return {check.name: check.measured for check in checks}


@pytest.mark.parametrize("name", WAVES)
@pytest.mark.parametrize("dx", [7, 0.1, 1.3e-4])
def test_all_checks_hold(name, dx):
    assert failures(report(WAVES[name], 0.4, dx, 3)) == []


@given(polylines(), alphas, grids, times)
def test_all_checks_hold_for_any_polyline(data, alpha, grid, t):
    assert failures(report(data, alpha, t_end=t, **grid)) == []


def test_all_checks_hold_with_alpha_of_x():
    assert failures(report(examples.cosine(), lambda x: 1 / (2 + x * x), 0.01, 2)) == []


@pytest.mark.parametrize("dx", [0.1, 1e-3])
def test_plain_interpolation_fails_where_it_should(dx):
    assert failures(report(examples.cosine(), 0.6, dx, 1.3, projection="linear")) == [COMPATIBILITY]


def test_without_a_grid_there_are_no_bounds_on_the_projection():
    checks = report(examples.multipeakon(), 0.5, 0.1, 4, projection="none")
    assert len(checks) == 7
    assert failures(checks) == []


def test_the_bounds_are_the_papers():
    data = solver.from_points([0, 1], [0, 3], atoms=[(0, 1, 7)])
    r = np.sqrt(2)
    expected = [(1 + r) * 1.5, r * (1 + r) * 0.75, 5, 10, 8, 16, 0.5, (1 + 2 * r) * 1.5, 0.5]
    assert [check.bound for check in report(data, 0, 0.25, 1)[3:12]] == pytest.approx(expected)


@pytest.mark.parametrize("dx", [0.1, 1e-5])
def test_a_moved_atom_is_measured(dx):
    shift = 0.7 * dx
    data = solver.from_points([0, 1], [0, 0], atoms=[(0.4 + shift, 2, 3)])
    values = [check.measured for check in report(data, 0, dx, 1)[3:12]]
    root = np.sqrt(shift)
    assert values == pytest.approx([0, 0, 2 * shift, 2 * root, 3 * shift, 3 * root, shift, 0, shift], rel=1e-6)


@pytest.mark.parametrize("data", [examples.cusp(), examples.cosine()])
@pytest.mark.parametrize("dx", [0.07, 1.7e-4])
def test_measured_values_match_a_dense_sampling(data, dx):
    state = solver.solve(data, dx=dx).at(0)
    x = np.union1d(np.linspace(state.y[0], state.y[-1], 600_001), np.linspace(-0.1, 0.1, 2001) ** 3)
    u, F = data.u(x), data.F_ac(x)
    u_gap, F_gap = (np.abs(a - np.interp(x, state.y, b)) for a, b in ((u, state.U), (F, state.V)))
    width = np.gradient(x)
    found = measured(report(data, 0, dx, 1))
    for name, expected in {
        "‖u − u_Δx‖ in L^∞": u_gap.max(),
        "‖u − u_Δx‖ in L²": np.sqrt(u_gap**2 @ width),
        "‖F − F_Δx‖ in L¹": F_gap @ width,
        "‖G − G_Δx‖ in L²": np.sqrt(F_gap**2 @ width),
        "‖U − U_Δx‖ in L^∞": np.abs(u - np.interp(x + F, state.xi, state.U)).max(),
        "‖H − H_Δx‖ in L^∞": np.abs(F - np.interp(x + F, state.xi, state.H)).max(),
    }.items():
        assert found[name] == pytest.approx(expected, rel=0.02), name


def test_bad_input_is_refused():
    with pytest.raises(InputError, match="t_end"):
        report(examples.cusp(), 0.5, 0.1, -1)


def test_a_fine_grid_is_checked_alike_where_integers_have_32_bits(monkeypatch):
    data, dx = solver.from_points([0, 1], [0, 0], atoms=[(0.4 + 3e-7, 2)]), 4e-7
    state, even, arange = solver.solve(data, dx=dx).at(0), even_points(data, dx, 0), np.arange
    expected = deviations(data, state, even)

    def narrow(*arguments, **options):
        values = arange(*arguments, **options)
        return values.astype(np.int32) if values.dtype.kind == "i" and not options else values

    monkeypatch.setattr(np, "arange", narrow)
    assert even_indices(10**7, 2048)[[1024, -1]].tolist() == [5 * 10**6, 10**7]
    assert deviations(data, state, even) == expected


WRONG_SOLVERS = {
    "drifts": lambda cells, alpha, t: np.add(evolve(cells, alpha, t), [[100 * t], [0], [0]]),
    "drifts slightly": lambda cells, alpha, t: np.add(evolve(cells, alpha, t), [[1e-6 * t], [0], [0]]),
    "stands still": lambda cells, alpha, t: (cells.y, cells.U, evolve(cells, alpha, t)[2]),
    "runs fast": lambda cells, alpha, t: evolve(cells, alpha, 1.001 * t),
    "is right only at T": lambda cells, alpha, t: evolve(cells, alpha, t * t / 3),
    "moves as if nothing were lost": lambda cells, alpha, t: (*evolve(cells, 0.0, t)[:2], evolve(cells, alpha, t)[2]),
    "solves in an accelerating frame": lambda cells, alpha, t: np.add(evolve(cells, alpha, t), [[t * t / 2], [t], [0]]),
}


@pytest.mark.parametrize("wave", ["multipeakon", "cosine"])
@pytest.mark.parametrize("name", WRONG_SOLVERS)
def test_a_wrong_motion_fails(name, wave, monkeypatch):
    monkeypatch.setattr("solver.solution.evolve", WRONG_SOLVERS[name])
    assert "y_t = U, up to T" in failures(report(WAVES[wave], 0.4, 0.1, 3))


def test_a_wrong_loss_fails(monkeypatch):
    monkeypatch.setattr("solver.solution.evolve", lambda cells, alpha, t: evolve(cells, 1 - alpha, t))
    failed = failures(report(WAVES["cusp"], 0.4, 0.1, 3))
    assert {"U_t = V/2 − V_∞/4, up to T", "V loses the share α at each breaking"} <= set(failed)


def test_alpha_taken_at_the_starting_place_fails(monkeypatch):
    def sweep(cells, runs, alpha):
        return cells.y[runs.start], alpha(cells.y[runs.start])

    monkeypatch.setattr("solver.dissipation.absorption.sweep", sweep)
    assert failures(report(WAVES["cosine"], lambda x: 1 / (2 + x * x), 0.1, 2)) == ["α is taken where the wave breaks"]
