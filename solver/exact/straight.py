"""Exact solutions that are piecewise linear at all times."""

from abc import abstractmethod
from collections.abc import Callable

import numpy as np

from solver.arrays import Floats
from solver.eulerian import State
from solver.exact.reference import Reference, Window, at_labels


class Straight(Reference):
    @abstractmethod
    def at(self, t: float) -> State: ...

    def sample(self, t: float, count: int, window: Window | None) -> State:
        return self.at(t)

    def follow(self, xi: Floats) -> Callable[[float], State]:
        return lambda t: at_labels(self.at(t), xi)

    def distance(self, state: State) -> float:
        own = self.at(state.t)
        return largest_gap(own.y, own.U, state.y, state.U)


def largest_gap(x: Floats, f: Floats, other_x: Floats, other_f: Floats) -> float:
    """The sup of the difference between two polylines, which lies at a corner of one of them."""
    here = np.abs(f - np.interp(x, other_x, other_f)).max()
    return float(max(here, np.abs(other_f - np.interp(other_x, x, f)).max()))
