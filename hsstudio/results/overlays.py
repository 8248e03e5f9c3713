"""What a picture draws beside the scene's own solution: its variants, and the exact solution."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hsstudio.numerals import number
from hsstudio.problem.solving import Grid
from hsstudio.problem.wave import Span
from hsstudio.results.thinning import Graph, thinned
from hsstudio.results.variant_names import Name
from solver import Solution, State
from solver.arrays import Floats
from solver.convergence import sup_error
from solver.drawing.outline import XI, H, Outline, U, V, Y
from solver.drawing.particles import course_of
from solver.errors import LARGEST
from solver.exact.base import ExactSolution
from solver.schemes.base import OtherSolution
from solver.schemes.hopf_lax import Burgers
from solver.schemes.samples import Sampled

EXACT = 0
"""The number of the exact solution among the overlays. The variants count from 1."""
ALL_ROWS = frozenset((XI, Y, U, V, H))
_ERROR_NODES = 4000
_FLAT = 0.005  # of its height


class Sight(NamedTuple):
    """Where a curve is going to be drawn, so that it need be no finer than shows."""

    graphs: Sequence[Graph]
    pixel: float  # in stage units
    window: Span | None  # the range of x, if it is zoomed into
    samples: int  # how many nodes are enough for a smooth curve


@dataclass(frozen=True, eq=False)
class Overlay(ABC):
    """Something to compare with: a name, and a curve at each time. Every panel that can show its rows draws it."""

    name: Name
    number: int  # It decides the colour and the dashes.

    @property
    def rows(self) -> frozenset[int]:
        """The rows of an outline that it has. With y and U alone it is just u(t, x)."""
        return frozenset((Y, U))

    @abstractmethod
    def curve(self, t: float, sight: Sight | None = None) -> Floats:
        """Return its nodes at time t, in the rows of an outline. Without a `sight` they are fine enough for any."""

    def energy(self, times: Floats) -> Floats | None:
        """Return its total energy at these times, or None if the panels of energy do not draw it."""
        return None

    @cached_property
    def has_energy(self) -> bool:
        return self.energy(np.zeros(1)) is not None

    @cached_property
    def has_paths(self) -> bool:
        return self.paths(np.zeros(1), np.zeros(1)) is not None

    def paths(self, starts: Floats, times: Floats) -> Floats | None:
        """Return the x of the particles that start at these places, with a row for each time; or None."""
        return None

    def stored_time(self, t: float) -> float | None:
        """Return the time that `curve` gives in place of t, if it is known only at some times and places."""
        return None

    def reach(self, t: float) -> Floats | None:
        """Return the rows y and U of two corners that axes should hold at time t, or None if they need not."""
        return None

    def difference(self, solution: Solution, t: float) -> float:
        """Return the largest |u − its u| at time t, or at its stored time and places."""
        (x, u), state = self.curve(t)[[Y, U]], solution.at(t)
        ours = state.y + course_of(solution).shift(state.y, (x[0] + x[-1]) / 2)
        # Both are straight between their nodes, so the largest is at one of those.
        return float(max(np.abs(state.u(x) - u).max(), np.abs(np.interp(ours, x, u) - state.U).max()))


@dataclass(frozen=True, eq=False)
class SolvedOverlay(Overlay):
    """A run of the paper's method. It has cells, and so also slopes, breaking times and a density."""

    grid: Grid
    solution: Solution
    has_same_wave: bool  # Then a label ξ means the same particle as in the scene's own run.

    @property
    def rows(self) -> frozenset[int]:
        return ALL_ROWS

    def curve(self, t: float, sight: Sight | None = None) -> Floats:
        if sight is None:
            return rows_of_state(self.solution.at(t))
        return thinned(self.solution, t, sight.graphs, sight.pixel).values

    def energy(self, times: Floats) -> Floats:
        return self.solution.energy(times)


@dataclass(frozen=True, eq=False)
class OtherOverlay(Overlay):
    """A solution by other means: of Burgers' equation, by a scheme, or from a file."""

    solution: OtherSolution
    t_end: float
    period: float | None

    @cached_property
    def rows(self) -> frozenset[int]:
        return frozenset((Y, U) if self.solution.at(0).V is None else (Y, U, V))

    def curve(self, t: float, sight: Sight | None = None) -> Floats:
        profile = self.solution.at(t)
        values = np.zeros((5, len(profile.x)))
        values[Y], values[U], values[V] = profile.x, profile.U, 0 if profile.V is None else profile.V
        if self.period is not None and profile.period is None:  # Copies need one whole period.
            values = np.column_stack((values[:, profile.x < profile.x[0] + self.period], values[:, 0]))
            values[Y, -1] += self.period
        return values

    def energy(self, times: Floats) -> Floats | None:
        return self.solution.energy(times)

    def paths(self, starts: Floats, times: Floats) -> Floats | None:
        """A particle of Burgers' equation keeps its speed until it enters a shock, and then goes along with that."""
        if not isinstance(self.solution, Burgers):
            return None
        rows = []
        for t in times.tolist():
            x, u = self.curve(t)[[Y, U]]
            homes = x - t * u
            turns = 0.0 if self.period is None else (starts - homes[0]) // self.period * self.period
            inside = np.clip(starts - turns, homes[0], homes[-1])
            rows.append(np.interp(inside, homes, x) + starts - inside)
        return np.array(rows)

    def stored_time(self, t: float) -> float | None:
        return self.solution.at(t).t if isinstance(self.solution, Sampled) else None

    def difference(self, solution: Solution, t: float) -> float:
        if not isinstance(self.solution, Sampled):
            return super().difference(solution, t)
        profile = self.solution.at(t)
        return float(np.abs(solution.at(profile.t).u(profile.x) - profile.U).max())

    def reach(self, t: float) -> Floats:
        times, corners = self._reaches
        return np.array([np.interp(t, times, row) for row in corners]).reshape(2, 2)

    @cached_property
    def _reaches(self) -> tuple[Floats, Floats]:
        """At some times, where it varies and its extremes. A file's flat surroundings need not show."""
        times, corners = np.linspace(0, self.t_end, 25), []
        for t in times.tolist():
            x, u = (profile := self.solution.at(t)).x, profile.U
            first, last = (int(np.argmax(np.abs(row - row[0]) > _FLAT * np.ptp(u))) for row in (u, u[::-1]))
            corners.append((x[max(first - 1, 0)], x[-max(last, 1)], u.min(), u.max()))
        return times, np.array(corners).T


@dataclass(frozen=True, eq=False)
class ExactOverlay(Overlay):
    """The solution with no error from a grid."""

    exact: ExactSolution

    @property
    def rows(self) -> frozenset[int]:
        return ALL_ROWS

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
