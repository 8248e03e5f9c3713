"""The cusp of the paper's appendix. Particles are named by p = x^⅓, in which everything is a polynomial."""

import numpy as np

from solver.arrays import Floats
from solver.errors import fraction
from solver.exact.base import ExactSolution
from solver.exact.curved import Curved
from solver.forms import pivot_of


def cusp(alpha: float, *, form: str = "symmetric") -> ExactSolution:
    """The closed-form solution with a constant α in [0, 1] for `solver.examples.cusp()`, also after t = 3."""
    return ExactSolution(_Cusp(fraction(alpha, "α"), pivot_of(form)))


class _Cusp(Curved):
    _landmarks = (-1.0, 0.0, 1.0)

    def _initial(self, p: Floats) -> Floats:
        return np.array([p * p * p, p * p, 4 / 3 * (1 + p)])

    def _broken(self, t: Floats) -> list[tuple[Floats, Floats]]:
        return [(-np.minimum(t / 3, 1), np.zeros_like(t))]

    def _with_slope(self, dy: Floats, dU: Floats) -> Floats:
        inside = np.abs(2 * dy) < np.abs(3 * dU)
        return np.divide(2 * dy, 3 * dU, out=np.ones_like(dy), where=inside)[None]

    def energy(self, t: Floats) -> Floats:
        return 8 / 3 - 4 / 9 * self._alpha * np.minimum(t, 3)
