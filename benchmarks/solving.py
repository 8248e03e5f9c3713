"""The solver beside np.cumsum, beside itself at a tenth of the size, and on both kinds of grid; a scheme's memory."""

import tracemalloc
from collections.abc import Iterator
from functools import partial

import numpy as np

import solver
from benchmarks.common import Row, medians, ms
from solver.convergence import sup_error

_ACCURACY = 1e-2
_TIMES = np.linspace(0, 3, 13)


def measure(rounds: int) -> Iterator[Row]:
    data = solver.examples.cosine()
    solution, values = solver.solve(data, 0.6, 4e-6), np.random.default_rng(0).random(10**6)
    state, sums = medians((partial(solution.at, 1.0), partial(np.cumsum, values)), 7 * rounds)
    yield Row("Solution.at(t) / np.cumsum, 10⁶ cells", f"{ms(state)} / {ms(sums)}", state / sums, "≤ 10")
    for name, alpha in (("constant α", 0.6), ("α(x)", lambda x: 0.5 + 0.4 * np.sin(x))):
        fine, coarse = medians((partial(solver.solve, data, alpha, dx) for dx in (4e-6, 4e-5)), 3 * rounds)
        yield Row(f"solving, 10⁶ / 10⁵ cells, {name}", f"{ms(fine)} / {ms(coarse)}", fine / coarse, "≤ 13")
    yield from _grids_on_the_cusp(rounds)
    yield _memory_of_a_scheme()


def _memory_of_a_scheme() -> Row:
    """A wave that drifts faster needs more time steps, and about as many cells. Both runs fill the store of steps."""
    peaks, steps = [], []
    for drift in (60, 3):
        data = solver.from_function(lambda x, drift=drift: drift + np.cos(np.pi * x), (0, 4))
        tracemalloc.start()
        steps.append(solver.schemes.upwind(data, 0.001, 1.3).steps)
        peaks.append(tracemalloc.get_traced_memory()[1] / 1e6)
        tracemalloc.stop()
    what = f"the upwind scheme's peak memory, {steps[0]:,} / {steps[1]:,} time steps"
    return Row(what, f"{peaks[0]:.0f} / {peaks[1]:.0f} MB", peaks[0] / peaks[1], "≤ 1.1")


def _grids_on_the_cusp(rounds: int) -> Iterator[Row]:
    """The uniform grid is a ladder's first that is accurate enough, with the tip a quarter cell from an odd node."""
    exact, solve = solver.exact.cusp(0.4), partial(solver.solve, solver.examples.cusp(), 0.4, t_end=3)

    def is_accurate(solution: solver.Solution) -> bool:
        return all(sup_error(exact, solution.at(t)) <= _ACCURACY for t in _TIMES)

    ladder = (partial(solve, dx, origin=0.75 * dx) for dx in 1e-4 / np.sqrt(2) ** np.arange(16))
    uniform, graded = next(work for work in ladder if is_accurate(work())), partial(solve, accuracy=_ACCURACY)
    assert is_accurate(graded())
    many, few = len(uniform().tau), len(graded().tau)
    slow, quick = medians((uniform, graded), 3 * rounds)
    yield Row("cells for 10⁻² on the cusp, uniform / graded", f"{many:,} / {few:,}", many / few)
    yield Row("time for that, uniform / graded", f"{ms(slow)} / {ms(quick)}", slow / quick)
