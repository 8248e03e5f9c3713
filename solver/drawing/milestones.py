"""The few breakings worth marking, out of the thousands that a smooth wave has.

They are the given wave's, so their number, order and times do not depend on the grid or, on the line, on α.
"""

from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Indices
from solver.data.initial import InitialData
from solver.drawing.falls import TOGETHER, Fall, FallFinder, notable_falls
from solver.lagrangian import Cells
from solver.solution import Solution, internals
from solver.theory import lone_breakings

_MOST_TIMES = 24
_RESOLVED = 0.01  # A cell whose slope is within this part of the wave's stands for it.
_SAME = 1e-6


class Kind(Enum):
    """The way in which a wave breaks at a milestone."""

    COLLAPSE = auto()  # A straight part shrinks to a point, with all its energy at once.
    ONSET = auto()  # One particle breaks, and its neighbours follow. At t = 0 this is a cusp.
    LONE = auto()  # One particle breaks, at a zero of ρ. Its neighbours never do, so nothing is lost.


class Milestone(NamedTuple):
    """A breaking that is worth marking: the particle `xi` breaks at the time `t`."""

    t: float
    xi: float
    kind: Kind
    fall: Fall  # the part of the initial wave that takes part
    labels: tuple[float, float]  # the first and the last particle of that part
    is_resolved: bool  # whether the grid has a cell with the wave's slope there
    lap: int = 0

    @property
    def share(self) -> float:
        """The breaking's share of all the energy that ever breaks."""
        return self.fall.share

    def is_with(self, other: "Milestone") -> bool:
        """Return whether the two count as breaking at one time."""
        return at_one_time(self.t, other.t)

    def has_begun(self, t: float) -> bool:
        """Return whether it can have lost energy. A cell of the grid that collapses too early does not count yet."""
        return self.kind is not Kind.LONE and t >= self.t * (1 - 1e-9 if self.kind is Kind.COLLAPSE else 1 + 1e-9)


def at_one_time(first: float, second: float) -> bool:
    """Return whether two breaking times count as one."""
    return abs(first - second) <= TOGETHER * max(first, second)


def milestones(solution: Solution, falls_of: FallFinder = notable_falls) -> list[Milestone]:
    """Each large collapse, and where each fall starts to break: in order of time, and at one time from the left."""
    data, cells = solution.data, internals(solution).cells
    falls = falls_of(data, np.empty(0))
    if len(missed := _steeper_pair(cells, max((fall.steepness for fall in falls), default=0.0))):
        falls = falls_of(data, missed)
    lone = lone_breakings(data)[:_MOST_TIMES]
    marks = [_on_grid(data, cells, fall, Kind.COLLAPSE if fall.is_straight else Kind.ONSET) for fall in falls]
    marks += [_on_grid(data, cells, Fall(x, x, x, 2 / t, 0.0, False), Kind.LONE) for t, x in lone]
    return in_order(marks)


def in_order(marks: list[Milestone]) -> list[Milestone]:
    """Those of the first time and of the largest others: in order of time, and at one time from the left."""
    groups: list[list[Milestone]] = []
    for mark in sorted(marks, key=lambda mark: mark.t):
        if not (groups and mark.is_with(first := groups[-1][0])):
            groups.append([mark])
        else:
            is_same = mark.kind is not Kind.COLLAPSE and mark.t - first.t <= _SAME * mark.t
            groups[-1].append(mark._replace(t=first.t) if is_same else mark)
    by_size = sorted(groups[1:], key=lambda group: -round(sum(mark.share for mark in group), 6))
    kept = sorted(groups[:1] + by_size[: _MOST_TIMES - 1], key=lambda group: group[0].t)
    return [mark for group in kept for mark in sorted(group, key=lambda mark: mark.fall.x)]


def _steeper_pair(cells: Cells, steepest: float) -> Floats:
    """The place of a narrow feature that only a fine grid has found. A pair's mean slope never overshoots."""
    nodes = np.minimum(np.searchsorted(cells.y, cells.even), len(cells))
    breaks = np.logical_or.reduceat(np.isfinite(cells.loses_at), nodes[:-1])
    mean = np.diff(cells.U[nodes]) / np.diff(cells.even) * breaks
    k = int(np.argmin(mean))
    return cells.even[k : k + 2] if -mean[k] > 2 * steepest else np.empty(0)


def _on_grid(data: InitialData, cells: Cells, fall: Fall, kind: Kind) -> Milestone:
    """With the particle that stands for it, which is never in a cell that a corner has bent."""
    t, (xi, cell, near) = 2 / fall.steepness, particle_at(data, cells, fall.x)
    inner = cells.even[np.searchsorted(cells.even, fall.left) : np.searchsorted(cells.even, fall.right, "right")]
    near = near[(cells.y[near] >= inner[0]) & (cells.y[near + 1] <= inner[-1])] if len(inner) > 1 else near
    if kind is not Kind.LONE and len(near) and not abs(cells.slope[cell] * t / 2 + 1) <= _RESOLVED:
        cell = int(near[np.argmin(np.abs(cells.slope[near] * t / 2 + 1) if t else cells.slope[near])])
        xi = (cells.xi[cell] + cells.xi[cell + 1]) / 2
    if kind is Kind.COLLAPSE:  # At this very time the cells must count as broken, though their τ is rounded.
        t = cells.tau[cell] if abs(cells.tau[cell] - t) <= _SAME * t else t
    else:
        t = float(f"{t:.7g}")  # Further digits only show where the search ended.
    can_break = kind is Kind.LONE or bool(np.isfinite(cells.loses_at[cell]))
    is_resolved = can_break and abs(cells.slope[cell] * t / 2 + 1) <= _RESOLVED
    labels = label_at(data, cells, fall.left, "right"), label_at(data, cells, fall.right, "left")
    return Milestone(float(t), float(xi), kind, fall, labels, bool(is_resolved))


def particle_at(data: InitialData, cells: Cells, x: float) -> tuple[float, int, Indices]:
    """ξ of the particle that starts at x, its cell, and the cells near it that no atom parts from it."""
    place, side = _beside_atoms(data, cells, x, "right")
    cell = _cell_at(cells, place, side)
    near = np.arange(max(cell - 4, 0), min(cell + 5, len(cells)))
    if len(data.atoms):
        atoms = np.cumsum(cells.dy[near] == 0)
        near = near[(atoms == atoms[cell - near[0]]) & ((cells.dy[near] > 0) | (near == cell))]
    # An atom's own end would count as part of the atom.
    is_at_atom = side == "left" or (place == cells.y[cell] and cell and not cells.dy[cell - 1])
    return float(cells.xi[cell : cell + 2].mean()) if is_at_atom else label_at(data, cells, x, side), cell, near


def label_at(data: InitialData, cells: Cells, x: float, side: str) -> float:
    """ξ of the particle that starts at x, on that side of any atom there."""
    x, side = _beside_atoms(data, cells, x, side)
    nodes = slice(cell := _cell_at(cells, x, side), cell + 2)
    if not cells.dy[cell]:  # an atom on the grid's end
        return float(cells.xi[cell + (side == "right")])
    return float(np.interp(x, cells.y[nodes], cells.xi[nodes]))


def _beside_atoms(data: InitialData, cells: Cells, x: float, side: str) -> tuple[float, str]:
    """The projection moves an atom to the left end of its pair. What was left of the atom must stay left of it."""
    atoms = data.atoms[data.atoms[:, 2] > 0, 0]
    ahead = atoms[atoms >= x if side == "left" else atoms > x][:1]
    moved = cells.even[np.maximum(np.searchsorted(cells.even, ahead, "right") - 1, 0)]
    return (float(moved[0]), "left") if len(moved) and moved[0] <= x else (x, side)


def _cell_at(cells: Cells, x: float, side: str) -> int:
    """At a node, the cell on that side of it and of any atom there."""
    after = np.searchsorted(cells.y, x, "left" if side == "left" else "right")
    return int(np.clip(after - 1, 0, len(cells) - 1))
