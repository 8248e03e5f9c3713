"""A computed solution taken as exact: a polyline solved without projection, or a run on a very fine grid."""

from functools import cached_property

import numpy as np

from solver.arrays import Floats, Indices, prefix_sums
from solver.cancelling import poll
from solver.dissipation.sweep import Collapses, collapses
from solver.drawing.outline import Y, outline, paths
from solver.eulerian import State
from solver.exact.reference import Reference, Tracks, Window
from solver.exact.straight import Straight
from solver.lagrangian import just_after
from solver.solution import Solution, internals, remaining_energy

_FAIR_SHARE = 1e-3
_MOST_POINTS = 4096
_NODES_PER_CELL = 16
_STENCIL = np.arange(-16, 17)
_TIMES_AT_ONCE = 96


class Solved(Straight):
    """A `Solution` as a reference. With `nodes`, only those and the ends of the broken stretches are computed."""

    def __init__(self, solution: Solution, nodes: Indices | None = None) -> None:
        self._solution, self._nodes = solution, nodes

    def at(self, t: float) -> State:
        return self._solution.at(t) if self._nodes is None else self._only(t, self._nodes)

    def energy(self, t: Floats) -> Floats:
        return self._solution.energy(t)

    def sample(self, t: float, count: int, window: Window | None) -> State:
        last = len(self._solution.tau)
        if last < count:
            return self.at(t)
        if window is None:
            return self._only(t, _spread(0, last, count))
        seen = _spread(*self._nodes_around(t, window), count - count // 4)
        return self._only(t, np.append(_spread(0, last, count // 4), seen))

    def remaining(self, xi: Floats) -> Floats:
        return np.interp(xi, internals(self._solution).cells.xi, prefix_sums(remaining_energy(self._solution)))

    def thinned(self, count: int) -> Reference:
        last, wanted = len(self._solution.tau), max(_NODES_PER_CELL * count, 4096)
        # A node of an outline costs about as much as three of a full state.
        return self if last < 3 * wanted else Solved(self._solution, _spread(0, last, wanted))

    def concentrations(self, t_end: float) -> Floats:
        return self.largest_breakings(t_end, share=_FAIR_SHARE)

    def largest_breakings(self, t_end: float, share: float = 0) -> Floats:
        """Return the times up to `t_end` at which more than this share of the energy gathers, the largest first."""
        runs = self._collapses
        large = (runs.tau <= just_after(t_end)) & (runs.energy > share * internals(self._solution).cells.V[-1])
        return runs.tau[large][np.argsort(-runs.energy[large], kind="stable")]

    def breaking_points(self, t_end: float) -> Tracks:
        runs = self._collapses
        count = int(np.searchsorted(runs.tau, t_end, side="right"))
        chosen = np.arange(count) if count <= _MOST_POINTS else _spread(0, count - 1, _MOST_POINTS)
        t, nodes = runs.tau[chosen], runs.start[chosen]
        cells = internals(self._solution).cells
        x, u = self._each_at_its_time(nodes[:, None], t)[..., 0]
        return Tracks(t, x, u, (cells.y[nodes] + cells.y[runs.stop[chosen]]) / 2)

    def wave_at(self, points: Tracks, reach: float) -> Floats:
        home = internals(self._solution).cells.y
        # Places on a common lattice, so that neighbouring points share most of their nodes.
        step = reach / _STENCIL[-1]
        nodes = np.searchsorted(home, (np.rint(points.home[:, None] / step) + _STENCIL) * step)
        nodes[:, 0] -= 1
        y, U = self._each_at_its_time(np.clip(nodes, 0, len(home) - 1), points.t)
        return np.array([np.interp(*row) for row in zip(points.x, y, U, strict=True)])

    @cached_property
    def _collapses(self) -> Collapses:
        return collapses(internals(self._solution).cells)

    def _each_at_its_time(self, nodes: Indices, times: Floats) -> Floats:
        """y and U of each row of nodes at that row's time."""
        result = np.empty((2, *nodes.shape))
        for start in range(0, len(times), _TIMES_AT_ONCE):
            poll()
            part = slice(start, start + _TIMES_AT_ONCE)
            distinct = np.unique(nodes[part])
            column = np.searchsorted(distinct, nodes[part])
            y, U, _ = paths(self._solution, internals(self._solution).cells.xi[distinct], times[part])
            result[:, part] = [np.take_along_axis(table, column, axis=1) for table in (y, U)]
        return result

    def _only(self, t: float, nodes: Indices) -> State:
        internals(self._solution).check_reach(t)
        xi, y, U, V, H = outline(self._solution, t, nodes).values
        return State(t, xi, y, U, V, H, internals(self._solution).cells.density)

    def _nodes_around(self, t: float, window: Window) -> tuple[int, int]:
        first, last = 0, len(self._solution.tau)
        for _ in range(3):  # Each round narrows the range up to 256-fold.
            coarse = outline(self._solution, t, _spread(first, last, 257))
            y = coarse.values[Y]
            first = coarse.nodes[max(int(np.searchsorted(y, window[0], side="left")) - 1, 0)]
            last = coarse.nodes[min(int(np.searchsorted(y, window[1], side="right")), len(y) - 1)]
        return first, last


def _spread(first: int, last: int, count: int) -> Indices:
    return np.rint(np.linspace(first, last, count)).astype(np.intp)
