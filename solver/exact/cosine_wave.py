"""The cosine of the paper's appendix. Particles are named by their initial place."""

import numpy as np

from solver.arrays import Floats
from solver.errors import fraction
from solver.exact.base import ExactSolution
from solver.exact.curved import Curved
from solver.forms import pivot_of

_FIRST_BREAKING = 2 / np.pi


def cosine(alpha: float, *, form: str = "symmetric") -> ExactSolution:
    """The closed-form solution with a constant α in [0, 1] for `solver.examples.cosine()`."""
    return ExactSolution(_Cosine(fraction(alpha, "α"), pivot_of(form)))


class _Cosine(Curved):
    _landmarks = (0.0, 0.5, 1.5, 2.5, 3.5, 4.0)

    def _initial(self, p: Floats) -> Floats:
        angle = np.pi * p
        cos = np.cos(angle)
        return np.array([p, cos, np.pi / 2 * (angle - np.sin(angle) * cos)])

    def _broken(self, t: Floats) -> list[tuple[Floats, Floats]]:
        front = _front_angle(t) / np.pi
        return [(front, 1 - front), (2 + front, 3 - front)]

    def _with_slope(self, dy: Floats, dU: Floats) -> Floats:
        inside = np.abs(dU) < np.abs(np.pi * dy)
        p = np.arcsin(np.divide(-dU, np.pi * dy, out=np.ones_like(dy), where=inside)) / np.pi
        return np.array([p, 1 - p, 2 + p, 3 - p, 4 + p])

    def energy(self, t: Floats) -> Floats:
        angle = 2 * _front_angle(t)
        return np.pi**2 * (2 - self._alpha) - np.pi * self._alpha * (np.sin(angle) - angle)


def _front_angle(t: Floats) -> Floats:
    return np.arcsin(_FIRST_BREAKING / np.maximum(t, _FIRST_BREAKING))
