"""The few breakings of a lap that are worth marking. On a circle level and rising parts collapse too, as do atoms."""

import math

import numpy as np

from solver.data.initial import InitialData, Polyline
from solver.drawing.falls import TOGETHER, Evenness, Fall, FallFinder, most_fit, notable_falls, straight_parts
from solver.drawing.milestones import Kind, Milestone, in_order, label_at, particle_at
from solver.lagrangian import Cells

_FEW, _FEW_PIECES = 24, 8
_STRAIGHT_SHARE = 0.05
_RESOLVED = 0.01
_AT_SEAM = 1e-3  # of the period


def marks_of_a_lap(
    data: InitialData, cells: Cells, k: float, falls_of: FallFinder = notable_falls, is_even: Evenness = most_fit
) -> list[Milestone]:
    """At their times for α = 0. `k` is √(E/L), and a part's share is that of the width and the energy together."""
    length = data.interval[1] - data.interval[0]

    def with_share(fall: Fall) -> Fall:
        energy = np.ptp(np.interp([fall.left, fall.right], cells.y, cells.V))
        return fall._replace(share=float(fall.right - fall.left + energy / k**2) / (2 * length))

    straight = straight_parts(data, _FEW, is_even)
    others = [with_share(part) for part in straight if part.steepness <= 0]
    # A curve is straight to rounding about a point of inflection, so there a part must be large.
    are_few = isinstance(data, Polyline) and len(straight) <= _FEW_PIECES
    others = [part for part in others if are_few or part.share >= _STRAIGHT_SHARE]
    falls = _joined_at_seam([*map(with_share, falls_of(data, np.empty(0))), *others], data)
    marks = [_on_grid(data, cells, fall, k, length) for fall in falls]
    atoms = np.flatnonzero((cells.dy == 0) & (cells.dV > 0))
    for cell in atoms[np.argsort(-cells.dV[atoms], kind="stable")[:_FEW]].tolist():
        x, (first, last) = float(cells.y[cell]), cells.xi[cell : cell + 2].tolist()
        fall = Fall(x, x, x, -math.inf, cells.dV[cell] / cells.V[-1] / 2, True)
        marks.append(Milestone(2 * math.pi / k, (first + last) / 2, Kind.COLLAPSE, fall, (first, last), True))
    return in_order(marks)


def _joined_at_seam(falls: list[Fall], data: InitialData) -> list[Fall]:
    """A part that the seam cuts in two is one. It then reaches beyond an end of the interval."""
    left, right = data.interval
    length, near = right - left, _AT_SEAM * (right - left)
    first = next((fall for fall in falls if fall.left <= left + near), None)
    last = next((fall for fall in falls if fall.right >= right - near), None)
    if first is None or last is None or first is last or first.is_straight != last.is_straight:
        return falls
    if data.atoms[np.isin(data.atoms[:, 0], data.interval), 1].any():
        return falls
    keeps_first = first.steepness >= last.steepness - TOGETHER * abs(last.steepness)
    if first.is_straight:
        is_one = math.isclose(first.steepness, last.steepness, rel_tol=1e-6)
    else:  # The gentler half is steepest on the seam only because it is cut there.
        is_one = last.x >= right - near if keeps_first else first.x <= left + near
    if not is_one:
        return falls
    whole = first._replace(left=last.left - length) if keeps_first else last._replace(right=first.right + length)
    return [whole._replace(share=first.share + last.share), *(fall for fall in falls if fall not in (first, last))]


def _on_grid(data: InitialData, cells: Cells, fall: Fall, k: float, length: float) -> Milestone:
    """With the particle that stands for it: its own, or a neighbour whose cell has the wave's slope more nearly."""

    def label(x: float, side: str) -> float:
        turns = int(x > cells.y[-1]) - int(x < cells.y[0])
        return label_at(data, cells, x - turns * length, side) + turns * float(cells.xi[-1] - cells.xi[0])

    angle, (xi, cell, near) = math.atan2(k, fall.steepness), particle_at(data, cells, fall.x)
    misses = np.where(cells.dy[near] > 0, np.abs(np.arctan2(k, -cells.slope[near]) - angle), np.inf)
    if misses[cell - near[0]] > _RESOLVED * angle:
        cell = int(near[np.argmin(misses)])
        xi = float(cells.xi[cell] + cells.xi[cell + 1]) / 2
    kind, labels = (
        Kind.COLLAPSE if fall.is_straight else Kind.ONSET,
        (label(fall.left, "right"), label(fall.right, "left")),
    )
    return Milestone(2 * angle / k, xi, kind, fall, labels, bool(misses.min() <= _RESOLVED * angle))
