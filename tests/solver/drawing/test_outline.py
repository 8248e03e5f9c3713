import numpy as np
import pytest

import solver
from solver.drawing.outline import Fate, deviation_bounds, outline, paths
from solver.drawing.particles import particle

NOISE = np.random.default_rng(3).normal(size=700).cumsum() / 30
CASES = {
    "cosine": (solver.examples.cosine(), 0.6, {}),
    "cusp": (solver.examples.cusp(), 1.0, {}),
    "atom": (solver.examples.multipeakon(), 0.5, {}),
    "α(x)": (solver.examples.cosine(), lambda x: 0.5 + 0.4 * np.sin(3 * x), {}),
    "linear": (solver.examples.cosine(), 0.6, {"projection": "linear"}),
    "noise": (solver.from_points(np.linspace(0, 3, 700), NOISE), 0.3, {}),
    "excess": (solver.from_function(np.sin, (0, 5), excess=lambda x: x**2), 0.7, {}),
}


@pytest.fixture(params=CASES, scope="module")
def solution(request):
    data, alpha, options = CASES[request.param]
    return solver.solve(data, alpha, 1.3e-3, **options)


def rows(state):
    return np.array([state.xi, state.y, state.U, state.V, state.H])


@pytest.mark.parametrize("t", [0, 0.7, 2, 3.5])
def test_an_outline_has_the_full_solutions_nodes_and_fates(solution, t):
    few = outline(solution, t, np.arange(0, len(solution.tau), 97))
    assert few.values == pytest.approx(rows(solution.at(t))[:, few.nodes], abs=1e-10)
    fate = np.where(solution.tau <= t, Fate.HAS_BROKEN, np.where(solution.tau < np.inf, Fate.WILL_BREAK, 0))
    assert np.array_equal(np.repeat(few.fate, np.diff(few.nodes)), fate)


@pytest.mark.parametrize("t", [0, 0.7, 2, 3.5])
def test_no_node_strays_further_than_its_bound(solution, t):
    few = outline(solution, t, np.arange(0, len(solution.tau), 97))
    full, home, allowed = rows(solution.at(t)), solution.at(0).y, deviation_bounds(solution, few)
    for span, (start, stop) in enumerate(zip(few.nodes, few.nodes[1:], strict=False)):
        if stop - start > 1:
            along = (home[start:stop] - home[start]) / (home[stop] - home[start])
            chord = full[:, [start]] + along * (full[:, [stop]] - full[:, [start]])
            assert np.all(np.abs(full[:, start:stop] - chord).max(axis=1) <= allowed[:, span] + 1e-10)


def test_paths_and_particles_lie_on_the_full_solution(solution):
    labels, times = np.linspace(*solution.at(0).xi[[0, -1]], 23), np.array([0, 0.4, 2, 2.9])
    found = np.array(paths(solution, labels, times))
    for row, t in enumerate(times):
        state = solution.at(t)
        expected = np.array([np.interp(labels, state.xi, values) for values in rows(state)])
        assert found[:, row] == pytest.approx(expected[1:4], abs=1e-10)
        assert particle(solution, t, labels[7]).values == pytest.approx(expected[:, 7], abs=1e-10)
