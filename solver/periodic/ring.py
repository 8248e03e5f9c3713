"""The cells of one period in the order in which they break. Nothing here depends on α or on t.

With the period L, the energy E and c = ½√(E/L), a cell of width w and slope s is the vector a = √(w/L)·(1, s/2c), and
an atom of energy m is (0, √(m/L)/2c). Then Σ a aᵀ = I. Every cell obeys the same linear equation, so the whole wave
has two vectors p(t) and q(t), and with κ = (1 − α)^(the cell's breakings so far)

    dy = L κ (a·p)²      dU = 2cL κ (a·p)(a·q)      dV = 4c²L κ (a·q)²

p turns, and a cell breaks when a·p = 0: in the order of the initial slopes, and the atoms last.

All vectors are written in the basis whose first axis is the last cell's a. For α near 1 the few cells that are left
late in a lap lie close to that axis, and their sums keep their digits. A symmetric matrix is three rows: 00, 01, 11.
"""

import math
from functools import cached_property

import numpy as np

from solver.arrays import EPS, Floats, Indices, prefix_sums
from solver.lagrangian import Cells

_BLOCK = 256


class Ring:
    """Cells whose slopes differ only by rounding break together, as one group.

    group    of each cell, counted in the order of breaking
    slopes   of each group at t = 0
    a        of each cell
    basis    takes (1, s) to the direction of a
    heading  the direction of p at t = 0, at each group's breaking, and at the end of a lap
    blur     the angle by which rounding of the data may have moved each group
    later    Σ a aᵀ over the groups from each one on, and 0
    moving   the same with a weight on each cell, such that a·p summed over it places the particle that moves uniformly
    """

    def __init__(self, cells: Cells, period: float) -> None:
        self.cells, self.period = cells, period
        width = cells.dy / period
        slope = np.where(width > 0, cells.slope - cells.dU.sum() / period, 0)  # The ends agree only to rounding.
        spare = cells.spare_of(np.arange(len(cells))) / period
        self.c = math.sqrt(float(width @ slope**2 + spare.sum())) / 2
        scale = 2 * self.c or 1.0
        # An atom is a cell with an infinite slope. One with no energy in μ only marks a jump of G.
        rise = np.where(width > 0, slope / scale, np.inf)
        length = np.sqrt(width + (width * slope**2 + spare) / scale**2)
        rounding = cells.uncertainty * np.abs(cells.slope) / scale / (1 + (slope / scale) ** 2) + 2 * EPS
        self.group, rise, self.blur = _grouped(np.where(length > 0, rise, rise[np.argmax(length)]), rounding)
        self.is_still = not self.c or len(rise) == 1
        run, up = np.isfinite(rise) * 1.0, np.where(np.isfinite(rise), rise, 1.0)
        norm = np.hypot(run, up)
        along = np.array([run * run[-1] + up * up[-1], up * run[-1] - run * up[-1]]) / (norm * norm[-1])
        self.a = along[:, self.group] * length
        start = np.array([[run[-1]], [-up[-1]]]) / norm[-1]
        self.slopes, self.basis = rise * scale, np.hstack((start, np.array([-start[1], start[0]]) / scale))
        self.heading = np.hstack((start, [-along[1], along[0]], -start))
        self.size = np.bincount(self.group, length**2)
        # Of the initial x, this share lies to the right of each cell's middle.
        weight = 1 - (np.cumsum(width) - width / 2) if cells.pivot else np.zeros(len(width))
        self.later = _suffix_sums(outer(along) * self.size)
        self.moving = _suffix_sums(outer(along) * np.bincount(self.group, weight * length**2))
        self.uniform = float(cells.y[0] + weight @ cells.dy), float(cells.U[0] + weight @ (slope * cells.dy))

    @property
    def groups(self) -> int:
        return len(self.size)

    @cached_property
    def prefixes(self) -> Floats:
        """Σ a aᵀ over the cells left of each node."""
        return prefix_sums(outer(self.a))

    def fronts(self, broken: int) -> Indices:
        """The nodes that part the cells of the first `broken` groups from the others."""
        first, last = self._groups_in_blocks
        blocks = np.flatnonzero((first < broken) & (broken <= last))
        near = np.minimum(blocks[:, None] * _BLOCK + np.arange(_BLOCK + 1), len(self.group) - 1)
        has_broken = self.group[near] < broken
        return near[:, 1:][has_broken[:, 1:] != has_broken[:, :-1]]

    @cached_property
    def _groups_in_blocks(self) -> tuple[Indices, Indices]:
        """The first and the last group in each block of cells, with the cell after it."""
        starts = np.arange(0, len(self.group), _BLOCK)
        after = self.group[np.minimum(starts + _BLOCK, len(self.group) - 1)]
        first, last = np.minimum.reduceat(self.group, starts), np.maximum.reduceat(self.group, starts)
        return np.minimum(first, after), np.maximum(last, after)


def outer(a: Floats) -> Floats:
    """a aᵀ."""
    return np.array([a[0] * a[0], a[0] * a[1], a[1] * a[1]])


def form(matrix: Floats, p: Floats, q: Floats) -> Floats:
    """pᵀ·matrix·q."""
    return matrix[0] * (p[0] * q[0]) + matrix[1] * (p[0] * q[1] + p[1] * q[0]) + matrix[2] * (p[1] * q[1])


def _suffix_sums(values: Floats) -> Floats:
    return prefix_sums(values[:, ::-1])[:, ::-1]


def _grouped(rise: Floats, rounding: Floats) -> tuple[Indices, Floats, Floats]:
    """Each cell's group, and each group's slope and rounding. `rounding` is an angle."""
    order = np.argsort(rise, kind="stable")
    rise, rounding = rise[order], rounding[order]
    earliest, latest = np.arctan(rise) - rounding, np.arctan(rise) + rounding
    differs = rise[1:] != rise[:-1]
    apart = differs & ((earliest[1:] > latest[:-1]) | np.isinf(rise[1:]))
    first = np.flatnonzero(np.append(True, apart))
    # Each slope may be close to the next while the first is far from the last. Then only equal ones stay together.
    drifts = np.maximum.reduceat(earliest, first) > np.minimum.reduceat(latest, first)
    apart |= np.repeat(drifts, np.diff(first, append=len(rise)))[1:] & differs
    first, member = np.flatnonzero(np.append(True, apart)), np.append(0, np.cumsum(apart))
    group = np.empty(len(rise), dtype=np.intp)
    group[order] = member
    # The slope that is best known stands for its group.
    blur = np.minimum.reduceat(rounding, first)
    return group, np.maximum.reduceat(np.where(rounding == blur[member], rise, -np.inf), first), blur
