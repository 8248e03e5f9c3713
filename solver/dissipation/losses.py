"""Sums over the cells that have broken, arranged so that using them does not cost O(N)."""

from functools import cached_property

import numpy as np

from solver.arrays import Floats, Indices, prefix_sums
from solver.dissipation.blocks import Blocks
from solver.lagrangian import SAME_TIME, Cells, just_after

_BLOCK = 256
_TABLES_KEPT = 8
_MOST_CHANGES = 1500  # of fate along the cells


class Losses:
    """What the cells lose when each has the α in `share`, or all have α = 1.

    The solution is linear in a constant α, so all constant α share the one `Losses` without a `share`.
    """

    def __init__(self, cells: Cells, share: Floats | None = None) -> None:
        self.cells = cells
        self.share = share
        self._tables: dict[tuple[bytes, bytes], Floats] = {}
        self._last_fronts: tuple[float, Indices] | None = None

    def __reduce__(self) -> tuple[type, tuple[Cells, Floats | None]]:
        """The cached sums are large and quick to make again, so they are not pickled."""
        return Losses, (self.cells, self.share)

    @cached_property
    def prefixes(self) -> tuple[Floats, Floats, Floats]:
        """Per node, up to a constant, the sums of α·dy, α·dU and α·dV over the cells to its left."""
        cells = self.cells
        if self.share is None:
            return cells.y, cells.U, cells.V
        y, U, V = (prefix_sums(self.share * part) for part in (cells.dy, cells.dU, cells.dV))
        return y, U, V

    @cached_property
    def variation(self) -> Floats | None:
        """Per cell, the total variation of α up to it."""
        return None if self.share is None else prefix_sums(np.abs(np.diff(self.share)))

    @cached_property
    def in_time(self) -> tuple[Floats, Floats]:
        """The breaking times in order, and the energy lost before the first and after each."""
        cells = self.cells
        breaking = np.flatnonzero(np.isfinite(cells.loses_at))
        breaking = breaking[np.argsort(cells.loses_at[breaking], kind="stable")]
        return cells.loses_at[breaking], prefix_sums(self._weighted(cells.dV, breaking))

    @cached_property
    def borders(self) -> Indices:
        """The nodes between atoms, cells that never break and cells that do, and the two ends."""
        tau = self.cells.tau
        kind = np.isfinite(tau).astype(np.int8) + (tau == 0)
        return np.flatnonzero(np.concatenate(([True], kind[1:] != kind[:-1], [True])))

    @cached_property
    def blocks(self) -> Blocks | None:
        """For noisy data, where `borders` and `fronts` would hold most of the nodes. None for any other."""
        if len(self.borders) <= _MOST_CHANGES:
            times = self.in_time[0]
            if len(times) <= _MOST_CHANGES or len(self.fronts(times[len(times) // 2])) <= _MOST_CHANGES:
                return None
        return Blocks(self.cells, self.share)

    @cached_property
    def _block_times(self) -> tuple[Floats, Floats]:
        """The first and the last breaking in each block of cells, and the cell after it."""
        tau = self.cells.loses_at
        starts = np.arange(0, len(tau), _BLOCK)
        after = np.minimum(starts + _BLOCK, len(tau) - 1)
        finite = np.where(np.isfinite(tau), tau, 0)
        return (
            np.minimum(np.minimum.reduceat(tau, starts), tau[after]),
            np.maximum(np.maximum.reduceat(finite, starts), finite[after]),
        )

    def fronts(self, t: float) -> Indices:
        """The nodes that, together with `borders`, part the broken cells from the others at time t."""
        if (last := self._last_fronts) is None or last[0] != t:  # One picture asks many times.
            last = self._last_fronts = t, self._find_fronts(t)
        return last[1]

    def _find_fronts(self, t: float) -> Indices:
        tau, now = self.cells.loses_at, just_after(t)
        first, last = self._block_times
        blocks = np.flatnonzero((first <= now) & (now < last))
        near = np.minimum(blocks[:, None] * _BLOCK + np.arange(_BLOCK + 1), len(tau) - 1)
        broken = tau[near] <= now
        return near[:, 1:][broken[:, 1:] != broken[:, :-1]]

    def table(self, nodes: Indices, times: Floats) -> Floats:
        """The sums of α·dy, α·dU and α·dV over the broken cells, shape (3, times, nodes).

        Each sum is over the cells left of a node, less the pivot's share of that over all cells. Both arguments ascend.
        """
        key = nodes.tobytes(), times.tobytes()
        if (known := self._tables.get(key)) is None:
            if len(self._tables) >= _TABLES_KEPT:
                self._tables = {}
            known = self._tables[key] = self._tabulate(nodes, times)
        return known

    def _tabulate(self, nodes: Indices, times: Floats) -> Floats:
        cells = self.cells
        broken = np.flatnonzero(cells.loses_at <= just_after(times[-1]))
        row = np.searchsorted(times * (1 + SAME_TIME), cells.loses_at[broken])
        shape = len(times), len(nodes) + 1
        slot = row * shape[1] + np.searchsorted(nodes, broken, side="right")
        parts = [self._weighted(part, broken) for part in (cells.dy, cells.dU, cells.dV)]
        binned = np.array([np.bincount(slot, part, shape[0] * shape[1]).reshape(shape) for part in parts])
        sums = binned.cumsum(axis=1).cumsum(axis=2)
        return sums[..., :-1] - cells.pivot * sums[..., -1:]

    def _weighted(self, increments: Floats, chosen: Indices) -> Floats:
        return increments[chosen] if self.share is None else increments[chosen] * self.share[chosen]
