import numpy as np
import pytest

import solver
from solver.drawing.outline import Fate, outline, refined_outline

RANDOM = np.random.default_rng(3)
X = np.linspace(0, 4, 20_001)
NOISE = RANDOM.normal(0, 0.01, len(X))
WAVES = {"rough": np.cos(X) + NOISE, "rough but always falling": -200 * X + NOISE / 4}


@pytest.mark.parametrize("name", WAVES)
@pytest.mark.parametrize("alpha", [0.3, 1.0, lambda x: 0.5 + 0.4 * np.sin(x)], ids=["0.3", "1", "α(x)"])
def test_any_nodes_of_noisy_data_are_those_of_the_full_state(name, alpha):
    data = solver.from_points(X, WAVES[name], atoms=[(1.0, 50.0), (3.0, 20.0)])
    solution = solver.solve(data, alpha, projection="none")
    wanted = RANDOM.choice(len(solution.tau), 300, replace=False)
    for t in (0.0, solution.tau[solution.tau > 0].min(), 0.01, 0.5):
        state, few = solution.at(t), outline(solution, t, wanted)
        assert len(few.nodes) <= 302
        for values, full in zip(few.values, (state.xi, state.y, state.U, state.V, state.H), strict=True):
            assert values == pytest.approx(full[few.nodes], abs=1e-10 * max(np.abs(full).max(), 1))
        fate = np.isfinite(solution.tau).astype(int) + (solution.tau <= t)
        assert np.array_equal(few.fate, np.maximum.reduceat(fate, few.nodes[:-1]))
        by_fate = [np.add.reduceat(np.diff(state.V) * (fate == own), few.nodes[:-1]) for own in Fate]
        assert few.energy_by_fate == pytest.approx(np.array(by_fate), abs=1e-9 * state.H[-1])


def test_ten_times_the_noisy_cells_need_hardly_more_nodes():
    def count(cells):
        x = np.linspace(0, 4, cells)
        solution = solver.solve(solver.from_points(x, RANDOM.normal(0, 0.01, cells)), 0.5, projection="none")
        t = 400 * x[1]
        scales = 1500 / np.ptp(outline(solution, t, np.array([0])).values, axis=1)[:, None]
        return len(refined_outline(solution, t, lambda values, bounds: (bounds * scales).max(axis=0)).nodes)

    assert count(500_000) < 1.5 * count(50_000) < 10_000
