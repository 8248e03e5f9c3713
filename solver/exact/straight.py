"""Exact solutions that are piecewise linear at all times."""

from abc import abstractmethod
from collections.abc import Callable

from solver.arrays import Floats, largest_gap
from solver.eulerian import State
from solver.exact.reference import Reference, Window, at_labels


class Straight(Reference):
    """A reference that is piecewise linear at every time, so that its nodes give it exactly."""

    @abstractmethod
    def at(self, t: float) -> State: ...

    def sample(self, t: float, count: int, window: Window | None) -> State:
        return self.at(t)

    def follow(self, xi: Floats) -> Callable[[float], State]:
        return lambda t: at_labels(self.at(t), xi)

    def distance(self, state: State) -> float:
        own = self.at(state.t)
        return largest_gap(own.y, own.U, state.y, state.U)
