"""Our solution as the reference for another method, made finer until its own error does not show."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver import exact
from solver.arrays import Floats, Function
from solver.data.initial import InitialData, is_piecewise_linear
from solver.exact.base import reference_of
from solver.exact.reference import Reference
from solver.exact.solved import Solved
from solver.grid import extent
from solver.solution import Solution, solve

FINE_ENOUGH = 0.02
"""The share of an error that may be the reference's own."""

_FIRST_ACCURACY = 1e-3  # of the wave's height
_FIRST_CELLS = 4096
_MOST_CELLS = 300_000  # A reference with more is not refined again.
_MOST_LEVELS = 8


@dataclass(frozen=True)
class Target:
    """A problem whose solution another method should tend to."""

    data: InitialData
    alpha: float | Function
    t_end: float
    form: str
    periodic: bool = False

    @cached_property
    def is_exact(self) -> bool:
        """Whether its exact solution is known."""
        return is_piecewise_linear(self.data) or not (self.periodic or exact.of(self.data, self.alpha) is None)

    def on_cells(self, cells: int) -> Solution:
        """Return the solution on about this many equal cells."""
        left, right = self.data.interval if self.periodic else extent(self.data)
        dx = (right - left) / cells
        return solve(self.data, self.alpha, dx, t_end=self.t_end, form=self.form, periodic=self.periodic)


class Yardstick:
    """The exact solution, or else ever finer runs: graded ones on the line, and uniform ones on a circle.

    On a circle, only a reference's `at` may be used.
    """

    def __init__(self, target: Target) -> None:
        self._target = target
        self._runs: list[Solution] = []
        self._exact = self._exact_reference() if target.is_exact else None

    def measure(self, errors: Callable[[Reference], Floats]) -> tuple[Floats, bool]:
        """Return errors, with that of u first, and whether the reference could be made fine enough for them.

        It is fine enough when no error differs by the share `FINE_ENOUGH` from that against the reference before,
        and its own `error` is below that share of the error of u.
        """
        if self._exact is not None:
            return errors(self._exact), True
        while len(self._runs) < 2:
            self._refine()
        before = errors(Solved(self._runs[-2]))
        while True:
            found = errors(Solved(finest := self._runs[-1]))
            doubts = np.abs(found - before)
            doubts[0] = max(doubts[0], finest.error or 0.0)
            is_sure = bool((doubts <= FINE_ENOUGH * found).all())
            has_missed = finest.error is not None and finest.accuracy is not None and finest.error > finest.accuracy
            if is_sure or has_missed or len(finest.tau) > _MOST_CELLS or len(self._runs) == _MOST_LEVELS:
                return found, is_sure
            before = found
            self._refine()

    def _exact_reference(self) -> Reference:
        data, alpha, t_end, form = self._target.data, self._target.alpha, self._target.t_end, self._target.form
        known = None if self._target.periodic else exact.of(data, alpha, t_end=t_end, form=form)
        if known is None:
            return Solved(solve(data, alpha, projection="none", t_end=t_end, form=form, periodic=True))
        return reference_of(known)

    def _refine(self) -> None:
        target, level = self._target, len(self._runs)
        if target.periodic:
            # Not a multiple of the grid before, with which it could share its luck.
            self._runs.append(target.on_cells(_FIRST_CELLS * 4**level + 2 * level))
            return
        rough = target.on_cells(_FIRST_CELLS)
        height = max(float(np.ptp(rough.at(t).U)) for t in (0, target.t_end)) or 1.0
        accuracy = _FIRST_ACCURACY * height / 10**level
        self._runs.append(solve(target.data, target.alpha, accuracy=accuracy, t_end=target.t_end, form=target.form))
