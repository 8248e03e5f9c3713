"""Exact solutions, to hold the method against: the paper's three examples, and any polyline.

exact = solver.exact.cusp(alpha=0.4)
exact.at(1.5).u([0.0, 0.5])
"""

from solver import examples
from solver.arrays import Function
from solver.data.initial import InitialData, is_piecewise_linear
from solver.exact.base import ExactSolution
from solver.exact.cosine_wave import cosine
from solver.exact.cusp_wave import cusp
from solver.exact.multipeakon_wave import multipeakon
from solver.exact.solved import Solved
from solver.solution import solve

__all__ = ["ExactSolution", "cosine", "cusp", "multipeakon", "of"]


def of(
    data: InitialData, alpha: float | Function, *, t_end: float | None = None, form: str = "symmetric"
) -> ExactSolution | None:
    """Return the exact solution for this data, or None if none is known.

    One is known for the paper's examples with a constant α, and for `from_points` with any α, unless it
    has a `singular` energy or a ρ that is not made of steps.
    `alpha`, `t_end` and `form` are those of `solver.solve`.
    """
    if not callable(alpha):
        if isinstance(data, examples.Multipeakon):
            return multipeakon(alpha, data.beta, form=form)
        if isinstance(data, examples.Cusp):
            return cusp(alpha, form=form)
        if isinstance(data, examples.Cosine):
            return cosine(alpha, form=form)
    if is_piecewise_linear(data):
        return ExactSolution(Solved(solve(data, alpha, projection="none", t_end=t_end, form=form)))
    return None
