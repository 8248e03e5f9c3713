"""All that a picture asks of a solution and that differs between the line and the circle.

The line is the plain case: it has one lap, which never ends, and nothing on it has copies.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Indices, Mask
from solver.drawing.milestones import Milestone
from solver.drawing.outline import XI, Outline, Y, cells_at
from solver.drawing.slopes import Slopes
from solver.lagrangian import Cells

Range = tuple[float, float]


class Lap(NamedTuple):
    """The times in which each cell breaks once at most. Every lap is the first again, slowed down by 1/`pace`."""

    number: int = 0  # from 0
    start: float = 0.0
    stop: float = math.inf
    pace: float = 1.0
    slack: float = 0.0  # A time this near the start counts as the start.

    def local(self, t: float) -> float:
        """The matching time of the first lap."""
        return (t - self.start) * self.pace if t - self.start > self.slack else 0.0

    def time(self, local: float) -> float:
        """The inverse of `local`."""
        return self.start + local / self.pace

    def length(self, t_end: float) -> float:
        """Its own, or that of the run if that is less."""
        return min(self.stop - self.start, t_end)


class Unrolled(NamedTuple):
    """Nodes side by side with their copies. `source` says which of the given nodes each one is."""

    values: Floats
    source: Indices
    places: Floats  # their x, which the row y no longer is once they are unfolded

    def of_spans(self, given: np.ndarray) -> np.ndarray:
        """For each span here, the entry of the span that it is a copy of."""
        return given[..., self.source[:-1]]


class Particles(NamedTuple):
    """Some particles at one time: their values and their fates."""

    values: Floats  # the rows ξ, y, U, V, H, with a column for each particle
    fate: Indices


def towards_labels(values: Floats, unfolded: float) -> Floats:
    """Return an outline's rows with y at that part of the way to ξ."""
    if not unfolded:
        return values
    result = values.copy()
    result[Y] = (1 - unfolded) * values[Y] + unfolded * values[XI]
    return result


class Course(ABC):
    """A solution as a picture sees it, on the line or on a circle. `particles.course_of` makes one.

    cells   at t = 0
    tau     when each cell breaks in the first lap: 0 for an atom, ∞ for a cell that never does
    period  the range of x that a picture holds still on, or None on the line
    """

    cells: Cells
    tau: Floats
    period: Range | None = None

    @property
    def is_periodic(self) -> bool:
        """Whether the wave is on a circle, and not on the line."""
        return self.period is not None

    # The nodes at a time.

    @abstractmethod
    def outline(self, t: float, nodes: Indices) -> Outline:
        """The given nodes, the two ends, and the nodes where the fate in the present lap changes."""

    @abstractmethod
    def refined(self, t: float, error: Callable[[Floats, Floats], Floats]) -> Outline:
        """An outline, split until `error(values, bounds)` is at most 1 for every span."""

    @abstractmethod
    def paths(self, xi: Floats, times: Floats) -> tuple[Floats, Floats, Floats]:
        """y, U and V of the particles ξ at ascending times, each of shape (times, particles)."""

    @abstractmethod
    def slopes_at(self, slopes: Slopes, t: float) -> Floats:
        """u_x in cells that began with these slopes. It is −∞ at a breaking, and then comes down from +∞."""

    @abstractmethod
    def lost(self, outline: Outline) -> Floats:
        """The energy that each span has lost."""

    @property
    @abstractmethod
    def is_noisy(self) -> bool:
        """Whether the fate changes so often along the cells that τ and the slope have no curve."""

    def locate(self, xi: Floats) -> tuple[Indices, Floats]:
        """The cell of each ξ, and how far through it ξ lies."""
        return cells_at(self.cells.xi, self.wrapped(xi))

    def particles(self, t: float, xi: Floats) -> Particles:
        """The particles ξ at time t. A ξ beyond the data means the end node, or on a circle a copy."""
        cell, weight = self.locate(xi)
        around = self.outline(t, np.concatenate((cell, cell + 1)))
        left = around.nodes.searchsorted(cell)
        values = around.values[:, left] * (1 - weight) + around.values[:, left + 1] * weight
        return Particles(self._of_copies(values, xi, around.values), around.fate[left])

    def label_at(self, values: Floats, x: float) -> float:
        """The ξ at x, from the rows of an outline."""
        return float(np.interp(x + self.shift(x, (values[Y, 0] + values[Y, -1]) / 2), values[Y], values[XI]))

    # The breakings that are marked.

    @abstractmethod
    def notable(self) -> list[Milestone]:
        """Return the milestones of the first lap, in order. Every α has the same, but for their times: see `timed`."""

    @abstractmethod
    def gathered_on_grid(self, mark: Milestone) -> float:
        """Return the energy that takes part in this breaking, as the grid has it. This is quick."""

    def gathered(self, mark: Milestone) -> float:
        """Return the energy that takes part in this breaking, as well as it is known."""
        return self.gathered_on_grid(mark)

    @abstractmethod
    def lost_by(self, mark: Milestone, t: float) -> float:
        """Return the energy that the breaking's particles have lost in it by time t."""

    @abstractmethod
    def slope_at_mark(self, mark: Milestone, t: float) -> float:
        """The given wave's own u_x at the particle of a mark of the first lap."""

    def timed(self, marks: list[Milestone]) -> list[Milestone]:
        """Return the milestones of `notable`, which may come from any α, at this solution's times."""
        return marks

    # Laps.

    def lap_at(self, t: float) -> Lap:
        """Return the lap that holds the time t."""
        return Lap()

    def laps_between(self, start: float, stop: float, most: int) -> list[Lap]:
        """Return the laps between two times, but no more than the first `most`."""
        return [Lap()]

    def times_between(self, start: float, stop: float, count: int) -> Floats:
        """Times within one lap, at which paths bend no more than parabolas do at `count` even times."""
        return np.linspace(start, stop, count)

    def drawable_times(self, times: Range, t: float) -> Range:
        """All the times, or a part about t if the paths would be too many to draw."""
        return times

    # Copies.

    def without_copies(self, view: Range) -> Range:
        """The range of x that shows each particle once, where a picture would otherwise take `view`."""
        return self.period or view

    def wrapped(self, xi: Floats) -> Floats:
        """The labels of the particles that these are copies of."""
        return xi

    def shift(self, value: Floats | float, near: Floats | float, row: int = Y) -> Floats | float:
        """Return what to add to a place, or a label, to get its copy that is nearest to another."""
        return 0.0

    def shifts(self, reach: Range, view: Range) -> Floats:
        """Return what to add to something with this range of x to get each of its copies that may be in view."""
        return np.zeros(1)

    def has_copy_in(self, left: Floats, right: Floats, low: Floats, high: Floats, unfolded: Floats) -> Mask | bool:
        """Whether a view of x from `low` to `high` needs a copy of the span from `left` to `right`."""
        return False

    def unrolled(self, values: Floats, view: Range, row: int = Y, unfolded: float = 0.0) -> Unrolled:
        """An outline's rows with the copies that fill a range of x or ξ. V and H count from the period's left end.

        With `unfolded`, the row y and the view are that part of the way to ξ, and V and H to the particles' own.
        """
        return Unrolled(towards_labels(values, unfolded), np.arange(values.shape[1]), values[Y])

    def moved_near(self, values: Floats, whole: Floats, x: float, unfolded: float = 0.0) -> Floats:
        """Some particles' rows as `unrolled(whole)` has them, in the copy that is nearest to x."""
        return towards_labels(values, unfolded)

    def drawable_places(self, view: Range) -> Range:
        """The range of x, or a part with the period in it if the copies would be too many to draw."""
        return view

    def _of_copies(self, values: Floats, xi: Floats, whole: Floats) -> Floats:
        """The rows of the particles ξ, from those of the `wrapped` ones and of an outline."""
        return values
