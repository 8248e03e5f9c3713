"""Exact solutions that are piecewise linear at all times."""

from abc import abstractmethod
from collections.abc import Callable

import numpy as np

from solver.arrays import Floats
from solver.eulerian import State
from solver.exact.base import ExactSolution, Window, at_labels


class Straight(ExactSolution):
    @abstractmethod
    def _at(self, t: float) -> State: ...

    def _sample(self, t: float, count: int, window: Window | None) -> State:
        return self._at(t)

    def _follow(self, xi: Floats) -> Callable[[float], State]:
        return lambda t: at_labels(self._at(t), xi)

    def _distance(self, state: State) -> float:
        own = self._at(state.t)
        return largest_gap(own.y, own.U, state.y, state.U)


def largest_gap(x: Floats, f: Floats, other_x: Floats, other_f: Floats) -> float:
    """The sup of the difference between two polylines, which lies at a corner of one of them."""
    here = np.abs(f - np.interp(x, other_x, other_f)).max()
    return float(max(here, np.abs(other_f - np.interp(other_x, x, f)).max()))
