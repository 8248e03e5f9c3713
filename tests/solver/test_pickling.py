import math
import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
import pytest

import solver
from solver import exact, examples

POINTS = solver.from_points([0, 1, 2], [3, 2, 0], excess=np.exp)


def alpha(x):
    return 1 / (2 + x * x)


@pytest.mark.parametrize(
    "solution",
    [
        *(solver.solve(data(), 0.4) for data in (examples.multipeakon, examples.cusp, examples.cosine)),
        solver.solve(solver.from_function(math.sin, (0, 4)), alpha),
        *(known(0.4) for known in (exact.multipeakon, exact.cusp, exact.cosine)),
        exact.of(POINTS, alpha),
    ],
)
def test_a_solution_survives_pickling(solution):
    x = np.linspace(-2, 5, 9)
    expected = solution.energy(2.5), solution.at(2.5).u(x).tolist()
    again = pickle.loads(pickle.dumps(solution))
    assert (again.energy(2.5), again.at(2.5).u(x).tolist()) == expected


def test_a_sweep_can_use_a_process_pool():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        solutions = list(pool.map(partial(solver.solve, examples.multipeakon()), [0, 0.5, 1]))
    assert [solution.energy(2) for solution in solutions] == pytest.approx([2.5, 2, 1.5])
    with pytest.raises(ValueError, match="read-only"):
        solutions[0].at(0).y[0] = 1
