"""The error against the number of cells, for graded and for uniform grids."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from solver import exact
from solver.arrays import Function, never_cancel
from solver.cancelling import cancellable
from solver.convergence.measures import Comparison
from solver.convergence.orders import GOLDEN_SECTION, MOST_GRIDS
from solver.data.functions import user_function
from solver.data.initial import InitialData, checked_data
from solver.errors import InputError, finite_array, not_negative, positive
from solver.exact.base import reference_of
from solver.exact.reference import Reference
from solver.exact.solved import Solved
from solver.grid import extent
from solver.solution import Solution, solve

_TIGHTER = 30


@dataclass(frozen=True)
class Cost:
    """A graded grid beside a uniform one of about as many cells, from `costs`. Errors are sups over x and t ≤ T.

    accuracy         what was asked of the graded grid
    cells            its cells
    u_error          its error of u, as measured
    estimated_error  its `Solution.error`
    uniform_cells    the cells of the uniform grid
    uniform_error    its error of u
    """

    accuracy: float
    cells: int
    u_error: float
    estimated_error: float
    uniform_cells: int
    uniform_error: float


def costs(
    data: InitialData,
    alpha: float | Function,
    t_end: float,
    accuracies: ArrayLike = (1e-1, 1e-2, 1e-3, 1e-4, 1e-5),
    *,
    origin: float | None = None,
    sign: str = "nearest",
    form: str = "symmetric",
    check: Callable[[], None] = never_cancel,
) -> Iterator[Cost]:
    """Yield a `Cost` for each accuracy, in the order given.

    The reference is the exact solution, or else a graded run that is asked for 30 times the best accuracy.
    With no `origin` the uniform grids keep their nodes off the middle of the data, where a cusp would flatter them.
    `check` is called often; to cancel, raise from it. The other arguments are those of `solver.solve`.

        [(row.cells, row.u_error) for row in solver.convergence.costs(solver.examples.cusp(), 0.4, 3)]
    """
    wanted, t_end = finite_array(accuracies, "the accuracies"), not_negative(t_end, "t_end")
    if wanted.ndim != 1 or not 1 <= len(wanted) <= MOST_GRIDS:
        raise InputError(f"A study needs a list of 1 to {MOST_GRIDS} accuracies.")
    best = positive(wanted.min(), "The accuracy")
    left, right = extent(checked_data(data))
    if callable(alpha):
        alpha = user_function(alpha, "α", data.interval)

    def graded(accuracy: float) -> Solution:
        return solve(data, alpha, accuracy=accuracy, t_end=t_end, sign=sign, form=form)

    def cost(reference: Reference, accuracy: float) -> Cost:
        run = graded(accuracy)
        dx = (right - left) / len(run.tau)
        start = (left + right) / 2 + 2 * dx * GOLDEN_SECTION if origin is None else origin
        uniform = solve(data, alpha, dx, origin=start, t_end=t_end, sign=sign, form=form)
        ours, theirs = (
            Comparison(reference, each, float(np.diff(each.grid).max()) / 2, t_end).u_error() for each in (run, uniform)
        )
        return Cost(accuracy, len(run.tau), ours, run.error or 0.0, len(uniform.tau), theirs)

    def rows() -> Iterator[Cost]:
        with cancellable(check):
            known = exact.of(data, alpha, t_end=t_end, form=form)
            reference = reference_of(known) if known else Solved(graded(best / _TIGHTER))
        for accuracy in wanted.tolist():
            with cancellable(check):
                row = cost(reference, accuracy)
            yield row

    return rows()
