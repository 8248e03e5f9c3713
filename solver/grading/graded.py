"""Tightening a graded grid until the error is within the accuracy, or cannot get smaller."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Function
from solver.data.initial import InitialData
from solver.dissipation.absorption import absorb
from solver.grading.estimate import estimated_error, floor_of, rounding_floor, telling_times
from solver.grading.pairs import MOST_PAIRS, Pairs, cut, first_pairs, refined
from solver.lagrangian import Cells
from solver.projection import project_on

_PROBED_ALPHAS = (0.6, 1.0)  # The error grows with α, but at α = 1 no broken stretch is left to show it.
_FIRST_TOLERANCE = 0.7  # of the accuracy; enough for most waves, which saves a second round
_MOST_ROUNDS = 6
_FINER = 3


class Reached(NamedTuple):
    """The error of u, whether that is a bound, and the remarks to make if it misses the accuracy."""

    error: float
    is_bound: bool
    remarks: tuple[str, ...]


class Graded:
    """The `cells` on one graded grid, and what is known of their error."""

    def __init__(
        self, data: InitialData, pairs: Pairs, sign: str, pivot: float, accuracy: float, is_limited: bool
    ) -> None:
        self._data, self._pairs, self._sign, self._is_limited = data, pairs, sign, is_limited
        self.accuracy = accuracy
        self.cells = project_on(data, pairs.even, "energy", sign, pivot)
        self._of_constants: dict[float, float] = {}

    def reached(self, alpha: float | Function, t_end: float) -> Reached:
        """What holds for this α up to `t_end`. All constant α > 0 share one estimate."""
        bound = max(float(self._pairs.bound.max()), floor_of(self.cells, t_end))
        error = max(bound, self.unavoidable(t_end), 0.0 if alpha == 0 else self.estimate(alpha, t_end))
        is_bound = bool((alpha == 0 or not self._pairs.bound.any()) and error == bound)
        if error <= self.accuracy:
            return Reached(error, is_bound, ())
        size = "at most" if is_bound else "about"
        remark = f"The accuracy {self.accuracy:g} was not reached{self._obstacle(t_end)}."
        return Reached(error, is_bound, (f"{remark} The error of u is {size} {rounded_up(error):.2g}.",))

    def unavoidable(self, t_end: float) -> float:
        """The error that no finer grid removes: from rounding, and from pairs that are too narrow to cut."""
        pairs = self._pairs
        stuck = pairs.most_parts == 1
        error = max(floor_of(self.cells, t_end), float(pairs.bound[stuck].max(initial=0)))
        if unresolved := float(pairs.bending[stuck].sum()):  # It is poorly measured, and may break wrongly.
            gathered = telling_times(self.cells, t_end)[1]
            error = max(error, t_end * (unresolved + math.sqrt(gathered * unresolved) / 2))
        return error

    def estimate(self, alpha: float | Function, t_end: float) -> float:
        """The error that a finer run reveals: for this α(x), or for the worst constant α."""
        if not self._pairs.bound.any():
            return 0.0
        if not callable(alpha) and t_end in self._of_constants:
            return self._of_constants[t_end]
        times, _ = telling_times(self.cells, t_end)
        if callable(alpha):
            own, finer = (absorb(cells, alpha, self._data.interval, t_end).alpha for cells in (self.cells, self._finer))
            return estimated_error(self.cells, own, self._finer, finer, times)
        error = max(estimated_error(self.cells, probed, self._finer, probed, times) for probed in _PROBED_ALPHAS)
        return self._of_constants.setdefault(t_end, error)

    @cached_property
    def _finer(self) -> Cells:
        even: Floats = cut(self._pairs.even, np.minimum(self._pairs.most_parts, _FINER))
        return project_on(self._data, even, "energy", self._sign, self.cells.pivot)

    def _obstacle(self, t_end: float) -> str:
        pairs = self._pairs
        if self._is_limited:
            return f": a graded grid has at most {2 * MOST_PAIRS:,} cells"
        if floor_of(self.cells, t_end) > self.accuracy:
            return ": rounding allows no better"
        if self.unavoidable(t_end) > self.accuracy:
            place = pairs.even[np.argmax(pairs.bending * (pairs.most_parts == 1))]
            return f": rounding allows no finer cells near x = {place:.6g}"
        return " on this grid"


def graded(
    data: InitialData, alpha: float | Function, accuracy: float, t_end: float, sign: str, pivot: float
) -> Graded:
    """A grid for every constant α, and for `alpha` as well if that is a function."""
    pairs = first_pairs(data)
    floor = rounding_floor(data.u(pairs.even), pairs.even, pairs.energy, t_end)
    tolerance = _FIRST_TOLERANCE * max(accuracy, floor)
    best: tuple[float, Graded] | None = None
    for _ in range(_MOST_ROUNDS):
        pairs, is_limited = refined(data, pairs, tolerance, t_end)
        grid = Graded(data, pairs, sign, pivot, accuracy, is_limited)
        error = max(grid.estimate(0.0, t_end), grid.estimate(alpha, t_end))
        if best is None or error < best[0]:
            best = error, grid
        goal = max(accuracy, grid.unavoidable(t_end))
        if error <= goal or is_limited:
            return grid
        tolerance *= max(0.7 * goal / error, 0.05)
    assert best is not None
    return best[1]


def rounded_up(value: float) -> float:
    """To two digits, so that a bound still holds as it is printed."""
    if not value:
        return 0.0
    unit = 10.0 ** (math.floor(math.log10(value)) - 1)
    return math.ceil(value / unit) * unit
