"""The solution on a circle."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from solver.arrays import Floats, Function
from solver.errors import InputError, finite_array, fraction, not_negative
from solver.interface import Breakings, Solution
from solver.periodic.closing import Closed, only_on_line_error
from solver.periodic.events import breakings_until
from solver.periodic.laps import Laps
from solver.periodic.nodes import PeriodicState, all_nodes
from solver.periodic.ring import Ring


class PeriodicSolution(Solution):
    """A `Solution` whose cells break again and again. Every α shares its `Ring`."""

    def __init__(self, closed: Closed, alpha: float | Function, t_end: float | None, ring: Ring | None = None) -> None:
        super().__init__(closed.data, alpha)
        self.remarks = closed.remarks
        self.period = closed.data.interval[1] - closed.data.interval[0]
        self._closed, self._t_end = closed, t_end
        self._laps = Laps(ring or Ring(closed.cells, self.period), constant_alpha(alpha))
        self.lap = self._laps.length

    def __repr__(self) -> str:
        return f"<periodic Solution with {len(self._closed.cells)} cells>"

    @property
    def form(self) -> str:
        return "symmetric" if self._closed.cells.pivot else "one-sided"

    @property
    def grid(self) -> Floats:
        return self._closed.cells.even

    @property
    def tau(self) -> Floats:
        return self._tau

    @property
    def g(self) -> Floats:
        raise InputError("g is defined only on the line, where a cell breaks once at most.")

    def at(self, t: float) -> PeriodicState:
        return all_nodes(self._laps, not_negative(t, "t"))

    def energy(self, t: ArrayLike) -> Floats:
        times = finite_array(t, "t")
        not_negative(times.min(initial=0), "t")
        return self._closed.cells.V[-1] * self._laps.energy_share(times)

    def breakings(self, t_end: float | None = None) -> Breakings:
        if (last := self._t_end if t_end is None else not_negative(t_end, "t_end")) is None:
            raise InputError("A periodic wave breaks again and again, so give t_end to breakings or to solve.")
        return breakings_until(self._laps, last)

    def with_alpha(self, alpha: float | Function, *, t_end: float | None = None) -> "PeriodicSolution":
        horizon = self._t_end if t_end is None else not_negative(t_end, "t_end")
        return PeriodicSolution(self._closed, alpha, horizon, self._laps.ring)

    @cached_property
    def _tau(self) -> Floats:
        ring = self._laps.ring
        tau = np.where(ring.a.any(axis=0), self._laps.start[1:][ring.group], np.inf)
        tau.flags.writeable = False
        return tau


def constant_alpha(alpha: float | Function) -> float:
    """Return α as a number in [0, 1]. Refuses a function."""
    if callable(alpha):
        raise only_on_line_error("an α that depends on x")
    return fraction(alpha, "α")


def laps_of(solution: PeriodicSolution) -> Laps:
    """Return the cells and times behind a periodic solution, for use within this package."""
    return solution._laps
