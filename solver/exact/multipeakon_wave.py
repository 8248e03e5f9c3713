"""The multipeakon of the paper's appendix."""

import numpy as np

from solver.arrays import Floats
from solver.errors import fraction, not_negative
from solver.eulerian import State
from solver.exact.base import ExactSolution
from solver.exact.reference import Tracks
from solver.exact.straight import Straight
from solver.forms import pivot_of


def multipeakon(alpha: float, beta: float = 0.5, *, form: str = "symmetric") -> ExactSolution:
    """The closed-form solution with a constant α in [0, 1] for `solver.examples.multipeakon(beta)`."""
    return ExactSolution(_Multipeakon(fraction(alpha, "α"), not_negative(beta, "β"), pivot_of(form)))


class _Multipeakon(Straight):
    def __init__(self, alpha: float, beta: float, pivot: float) -> None:
        self._alpha, self._beta, self._pivot = alpha, beta, pivot

    def energy(self, t: Floats) -> Floats:
        return 2 + self._beta - self._alpha * (t >= 2)

    def concentrations(self, t_end: float) -> Floats:
        return np.array([2.0] if t_end >= 2 else [])

    def breaking_points(self, t_end: float) -> Tracks:
        t = self.concentrations(t_end)
        collapse = self.at(2.0)
        return Tracks(t, *(np.full_like(t, value) for value in (collapse.y[-1], collapse.U[-1], 1.5)))

    def wave_at(self, points: Tracks, reach: float) -> Floats:
        return np.array([self.at(t).u(x) for t, x in zip(points.t, points.x, strict=True)])

    def at(self, t: float) -> State:
        # The appendix's corners x₁ … x₄, in powers of t − 2 so that x₃ = x₄ exactly at the collapse.
        beta, lost, s = self._beta, self._alpha * (t >= 2), t - 2
        crest = 1 + t + beta * t * t / 8 + lost * s * s / 8, 1 + beta * t / 4 + lost * s / 4
        left = -(2 + beta) * t * t / 8 + lost * s * s / 8, -(2 + beta) * t / 4 + lost * s / 4
        foot = left[0] + beta * t * t / 4, left[1] + beta * t / 2
        right = crest[0] + (1 - lost) * s * s / 4, crest[1] + (1 - lost) * s / 2
        y, U = np.array([left, foot, crest, right]).T
        if not self._pivot:  # The one-sided form is the same motion, seen from the left end.
            y, U = y - y[0], U - U[0]
        H = np.array([0, beta, 1 + beta, 2 + beta])
        xi, V = H + np.array([0, 0, 1, 2]), H - np.array([0, 0, 0, lost])
        kept = slice(0 if beta else 1, None)
        return State(t, xi[kept], y[kept], U[kept], V[kept], H[kept])
