"""What a picture draws beside the scene's own solution: its variants, and the exact solution."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from hsstudio.numerals import number
from hsstudio.problem.solving import Grid
from hsstudio.problem.wave import Span
from hsstudio.results.thinning import Graph, thinned
from solver import Solution, State
from solver.arrays import Floats
from solver.convergence import sup_error
from solver.drawing.outline import XI, H, Outline, U, V, Y
from solver.drawing.particles import course_of
from solver.errors import LARGEST
from solver.exact.base import ExactSolution

EXACT = "exact"
"""The style of the exact solution. Those of the variants are "variant_1" and so on."""
_ERROR_NODES = 4000


class Sight(NamedTuple):
    """Where a curve is going to be drawn, so that it need be no finer than shows."""

    graphs: Sequence[Graph]
    pixel: float  # in stage units
    window: Span | None  # the range of x, if it is zoomed into
    samples: int  # how many nodes are enough for a smooth curve


@dataclass(frozen=True, eq=False)
class Overlay(ABC):
    """Something to compare with: a label, and a curve at each time. Every panel that can show its rows draws it."""

    label: str
    style: str  # its name among a style's colours

    rows: ClassVar[frozenset[int]] = frozenset((Y, U))
    """The rows of an outline that it has. With y and U alone it is just u(t, x)."""
    has_energy: ClassVar[bool] = False
    """Whether the panels of the total energy and of where it lies draw it."""

    @abstractmethod
    def curve(self, t: float, sight: Sight | None = None) -> Floats:
        """Return its nodes at time t, in the rows of an outline. Without a `sight` they are fine enough for any."""

    def energy(self, times: Floats) -> Floats:
        """Return its total energy at these times, if it `has_energy`."""
        raise NotImplementedError


@dataclass(frozen=True, eq=False)
class SolvedOverlay(Overlay):
    """A run of the paper's method. It has cells, and so also paths, slopes, breaking times and a density."""

    grid: Grid
    solution: Solution

    rows = frozenset((XI, Y, U, V, H))
    has_energy = True

    def curve(self, t: float, sight: Sight | None = None) -> Floats:
        if sight is None:
            return rows_of_state(self.solution.at(t))
        return thinned(self.solution, t, sight.graphs, sight.pixel).values

    def energy(self, times: Floats) -> Floats:
        return self.solution.energy(times)


@dataclass(frozen=True, eq=False)
class ExactOverlay(Overlay):
    """The solution with no error from a grid."""

    exact: ExactSolution

    rows = SolvedOverlay.rows

    def curve(self, t: float, sight: Sight | None = None) -> Floats:
        if sight is None:
            return rows_of_state(self.exact.sample(t, 2000))
        window = sight.window if sight.window and max(map(abs, sight.window)) < LARGEST else None
        return rows_of_state(self.exact.sample(t, sight.samples, window))

    def error_of(self, solution: Solution, shown: Outline) -> str:
        """Return the largest error of u, as "= value", or "≈ value" where only some nodes are looked at."""
        if (count := len(solution.tau)) <= _ERROR_NODES:
            return "= " + number(sup_error(self.exact, solution.at(shown.t)), 2)
        starts = np.linspace(0, count - 2, _ERROR_NODES // 3).astype(np.intp)
        nodes = np.concatenate((starts, starts + 1, starts + 2, shown.nodes))
        _, y, velocity, _, _ = course_of(solution).outline(shown.t, nodes).values
        return "≈ " + number(float(np.abs(self.exact.at(shown.t).u(y) - velocity).max()), 2)


def rows_of_state(state: State) -> Floats:
    """Return a state's nodes in the rows of an outline."""
    return np.array([state.xi, state.y, state.U, state.V, state.H])
