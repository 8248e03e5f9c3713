"""The course of a solution on the line."""

from collections.abc import Callable
from functools import lru_cache
from weakref import ref

import numpy as np

from solver.arrays import Floats, Indices
from solver.data.initial import InitialData
from solver.drawing.course import Course
from solver.drawing.milestones import Kind, Milestone, milestones
from solver.drawing.outline import Fate, Outline, V, initial_values, outline, paths, refined_outline
from solver.drawing.slopes import Slopes
from solver.errors import InputError
from solver.solution import Solution, internals


class LineCourse(Course):
    def __init__(self, solution: Solution) -> None:
        self._solution, self.cells, self.tau = solution, internals(solution).cells, solution.tau

    def outline(self, t: float, nodes: Indices) -> Outline:
        return outline(self._solution, t, nodes)

    def refined(self, t: float, error: Callable[[Floats, Floats], Floats]) -> Outline:
        return refined_outline(self._solution, t, error)

    def paths(self, xi: Floats, times: Floats) -> tuple[Floats, Floats, Floats]:
        return paths(self._solution, xi, times)

    def slopes_at(self, slopes: Slopes, t: float) -> Floats:
        return slopes.at(t)

    def lost(self, outline: Outline) -> Floats:
        before, now = np.diff(self.cells.V[outline.nodes]), np.maximum(np.diff(outline.values[V]), 0)
        return np.where(outline.fate == Fate.HAS_BROKEN, np.maximum(before - now, 0), 0)

    @property
    def is_noisy(self) -> bool:
        return internals(self._solution).losses.blocks is not None

    def notable(self) -> list[Milestone]:
        return milestones(self._solution)

    def gathered_on_grid(self, mark: Milestone) -> float:
        return float(np.ptp(initial_values(self._solution, np.array(mark.labels), V)))

    def gathered(self, mark: Milestone) -> float:
        """The initial energy of that part of the given wave."""
        if mark.kind is Kind.LONE:
            return 0.0
        try:
            return _energy(ref(self._solution.data), mark.fall.left, mark.fall.right)
        except InputError:  # A cusp that is only just resolved on the grid may not be between other points.
            return self.gathered_on_grid(mark)

    def lost_by(self, mark: Milestone, t: float) -> float:
        if not mark.has_begun(t):
            return 0.0
        labels = np.array(mark.labels)
        before, now = initial_values(self._solution, labels, V), self.particles(t, labels).values[V]
        return max(float(np.ptp(before) - np.ptp(now)), 0.0)

    def slope_at_mark(self, mark: Milestone, t: float) -> float:
        return -np.inf if abs(t - mark.t) <= 1e-9 * t else 2 / (t - mark.t)


@lru_cache(maxsize=64)
def _energy(data: "ref[InitialData]", left: float, right: float) -> float:
    wave = data()
    assert wave is not None
    return float(np.ptp(wave.F_ac([left, right])))
