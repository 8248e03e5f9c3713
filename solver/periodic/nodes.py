"""The nodes of one period at a time t: all of them, or a few at a cost that does not grow with the cells."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from solver.arrays import EPS, Floats, Indices, prefix_sums
from solver.errors import finite_array
from solver.eulerian import State
from solver.periodic.laps import Laps, Moment
from solver.periodic.ring import form, outer


@dataclass(frozen=True, eq=False, repr=False)
class PeriodicState(State):
    """The nodes of one period, from the particle that started at its left end to that particle's next copy.

    period  the length of the circle
    V       the energy present between the first particle and each node
    H       V, and all the energy that those particles have lost

    `u` is periodic. `F` and `G` count from the first particle, and gain their whole energy with each period.
    """

    period: float = 1.0

    def u(self, x: ArrayLike) -> Floats:
        """Return the wave at one x or many, in any period."""
        return super().u(self._wrapped(x)[0])

    def F(self, x: ArrayLike) -> Floats:
        """Return the energy present from the first particle up to x, and negative to its left.

        An atom at x does not count.
        """
        inside, turns = self._wrapped(x)
        return super().F(inside) + turns * self.V[-1]

    def G(self, x: ArrayLike) -> Floats:
        """Return `F`, and the energy that the particles from the first up to x have lost."""
        inside, turns = self._wrapped(x)
        return super().G(inside) + turns * self.H[-1]

    def _wrapped(self, x: ArrayLike) -> tuple[Floats, Floats]:
        """The seam counts as the right end, so that energy which gathers just left of it stays left of it."""
        places = finite_array(x, "x")
        rounding = 4 * EPS * (np.abs(places) + abs(self.y[0]) + self.period)
        turns = np.ceil((places - self.y[0] - rounding) / self.period) - 1
        return np.minimum(places - turns * self.period, self.y[-1]), turns


def all_nodes(laps: Laps, t: float) -> PeriodicState:
    """The state at time t. Each width is a square, so y is monotone in floating point too."""
    ring, cells = laps.ring, laps.ring.cells
    if not t or ring.is_still:
        return _unchanged(laps, t, slice(None))
    now = laps.moment(t)
    f, g = (ring.a[0] * vector[0] + ring.a[1] * vector[1] for vector in (now.p, now.q))
    if now.is_breaking:
        f[ring.group == now.broken - 1] = 0
    broken = ring.group < now.broken
    weight = np.where(broken, 1 - laps.alpha, 1.0) * ring.period
    lost = laps.losses * (laps.lost_in_laps(now.lap) + now.kept**2 * broken)
    steps = np.array([weight * f * f, weight * f * g, weight * g * g, lost])
    return _summed(laps, t, now, steps, cells.xi, cells.H - cells.V)


def some_nodes(laps: Laps, t: float, wanted: Indices) -> tuple[Indices, PeriodicState, Moment]:
    """Return the wanted nodes with the two ends and the breaking fronts, their state, and the lap's `Moment`."""
    ring, cells, now = laps.ring, laps.ring.cells, laps.moment(t)
    nodes = np.sort(np.concatenate((wanted, ring.fronts(now.broken), [0, len(cells)])), kind="stable")
    nodes = nodes[np.append(True, nodes[1:] != nodes[:-1])]  # np.unique would take half of the time.
    if not t or ring.is_still:
        return nodes, _unchanged(laps, t, nodes), now
    broken = ring.group[nodes[:-1]] < now.broken
    sums = np.diff(ring.prefixes[:, nodes]) * np.where(broken, 1 - laps.alpha, 1.0) * ring.period
    lost = np.diff(laps.loss_prefixes[nodes]) * (laps.lost_in_laps(now.lap) + now.kept**2 * broken)
    dy, dV = (np.maximum(form(sums, vector, vector), 0) for vector in (now.p, now.q))
    steps = np.array([dy, form(sums, now.p, now.q), dV, lost])
    return nodes, _summed(laps, t, now, steps, cells.xi[nodes], cells.H[nodes] - cells.V[nodes]), now


def node_paths(laps: Laps, nodes: Indices, times: Floats) -> Floats:
    """Return y, U and V of ascending nodes, from the first to the last, in the shape (3, times, nodes).

    It costs one pass.
    """
    ring, cells = laps.ring, laps.ring.cells
    lap, stage, local = laps.locate(times)
    p, q, y, U = (values[..., None] for values in laps.swing(times, stage, local, laps.kept(lap)))
    if ring.is_still:
        return np.array(np.broadcast_arrays(cells.y[nodes] + U * times[:, None], U, cells.V[nodes]))
    stages, row = np.unique(stage, return_inverse=True)
    # Each cell goes into the bin of its span, and of the first of these stages in which it has broken.
    first = np.cumsum(np.bincount(stages, minlength=ring.groups + 1))[ring.group]
    bins = first * len(nodes) + np.repeat(np.arange(1, len(nodes)), np.diff(nodes))
    sums = np.array([np.bincount(bins, part, (len(stages) + 1) * len(nodes)) for part in outer(ring.a)])
    later = np.cumsum(sums.reshape(3, -1, len(nodes))[:, ::-1], axis=1)[:, ::-1].cumsum(axis=2)
    left = ring.period * laps.with_losses(later[:, :1], later[:, row + 1])
    return np.array([y + form(left, p, p), U + form(left, p, q), form(left, q, q)])


def _summed(laps: Laps, t: float, now: Moment, steps: Floats, xi: Floats, lost_before: Floats) -> PeriodicState:
    y, U, V, lost = prefix_sums(steps)
    # The sums close only to rounding. Cells that have collapsed at the right end must stay on it.
    y = now.y + y / y[-1] * laps.ring.period
    U[-1] = 0
    return PeriodicState(t, xi, y, now.U + U, V, V + lost + lost_before, period=laps.ring.period)


def _unchanged(laps: Laps, t: float, nodes: Indices | slice) -> PeriodicState:
    cells = laps.ring.cells
    y = cells.y[nodes] + (laps.moment(t).U * t if t else 0.0)
    U = np.append(cells.U[nodes][:-1], cells.U[0])
    return PeriodicState(t, cells.xi[nodes], y, U, cells.V[nodes], cells.H[nodes], period=laps.ring.period)
