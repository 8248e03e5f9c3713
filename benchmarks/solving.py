"""The solver beside np.cumsum, and beside itself at a tenth of the size."""

from collections.abc import Iterator
from functools import partial

import numpy as np

import solver
from benchmarks.common import Row, medians, ms


def measure(rounds: int) -> Iterator[Row]:
    data = solver.examples.cosine()
    solution, values = solver.solve(data, 0.6, 4e-6), np.random.default_rng(0).random(10**6)
    state, sums = medians((partial(solution.at, 1.0), partial(np.cumsum, values)), 7 * rounds)
    yield Row("Solution.at(t) / np.cumsum, 10⁶ cells", f"{ms(state)} / {ms(sums)}", state / sums, "≤ 10")
    for name, alpha in (("constant α", 0.6), ("α(x)", lambda x: 0.5 + 0.4 * np.sin(x))):
        fine, coarse = medians((partial(solver.solve, data, alpha, dx) for dx in (4e-6, 4e-5)), 3 * rounds)
        yield Row(f"solving, 10⁶ / 10⁵ cells, {name}", f"{ms(fine)} / {ms(coarse)}", fine / coarse, "≤ 13")
