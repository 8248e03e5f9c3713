"""Sums over the broken cells left of any node, for noisy data, where broken and unbroken cells alternate.

Each block of cells keeps its sums in order of τ. A time then costs one search in each block, whatever N is.
"""

import numpy as np

from solver.arrays import Floats, Indices, prefix_sums
from solver.lagrangian import Cells, just_after

LOST_Y, LOST_U, LOST_V, BROKEN_V, BROKEN_CELLS = range(5)
"""The rows of `Blocks.broken_sums`: α·dy, α·dU, α·dV, dV and 1."""

_BLOCKS = 3000  # at least, so that a block is narrower than a pixel
_SMALLEST = 8


class Blocks:
    """Sums of the losses by blocks of cells, so that noisy data can be drawn without visiting every cell."""

    def __init__(self, cells: Cells, share: Floats | None) -> None:
        self._cells, self._share = cells, share
        self.size = size = max(2 ** int(np.log2(max(len(cells) / _BLOCKS, 1))), _SMALLEST)
        self.count = count = -(-len(cells) // size)
        self.edges = np.minimum(np.arange(count + 1) * size, len(cells))
        self._tau = self._in_blocks(cells.loses_at, np.inf)
        order = np.argsort(self._tau, axis=1, kind="stable")[:, : np.isfinite(self._tau).sum(axis=1).max()]
        self._sorted_tau = np.pad(
            np.take_along_axis(self._tau, order, axis=1), ((0, 0), (0, 1)), constant_values=np.inf
        )
        self._sums = prefix_sums(self._terms(order + self.edges[:-1, None])[:BROKEN_CELLS])
        heights = self._in_blocks(cells.U[:-1], cells.U[-2])
        self.extremes = np.minimum(
            np.array([heights.argmin(axis=1), heights.argmax(axis=1)]) + self.edges[:-1], len(cells)
        )
        """For each block, its nodes with the least and the largest initial U."""
        can_break = np.isfinite(cells.tau)
        self.breakable_energy = prefix_sums(np.where(can_break, cells.dV, 0))
        self.breakable_cells = np.concatenate(([0], np.cumsum(can_break, dtype=np.int32)))
        self.atoms = np.flatnonzero(cells.tau == 0)
        self._last: tuple[float, Floats] | None = None
        self._last_sums: tuple[float, Indices, Floats] | None = None

    def broken_sums(self, t: float, nodes: Indices) -> Floats:
        """Over the cells left of each of the ascending nodes that have broken by time t. It has five rows."""
        if (last := self._last_sums) is None or last[0] != t:
            sums = self._sums_at(t, nodes)
        else:  # Each round of refining an outline adds only a few nodes.
            known = np.minimum(last[1].searchsorted(nodes), len(last[1]) - 1)
            sums, is_new = last[2][:, known], last[1][known] != nodes
            sums[:, is_new] = self._sums_at(t, nodes[is_new])
        self._last_sums = t, nodes, sums
        return sums

    def _sums_at(self, t: float, nodes: Indices) -> Floats:
        totals = self._at_edges(t)
        block, inside = np.divmod(nodes, self.size)
        sums = totals[:, block]
        # A node inside a block needs that block's cells one by one, unless none of them has broken.
        partial = np.flatnonzero(inside)
        partial = partial[totals[BROKEN_CELLS, block[partial] + 1] > sums[BROKEN_CELLS, partial]]
        opened, which = np.unique(block[partial], return_inverse=True)
        terms = self._terms(self.edges[opened, None] + np.arange(self.size)) * (self._tau[opened] <= just_after(t))
        sums[:, partial] += np.cumsum(terms, axis=-1)[:, which, inside[partial] - 1]
        return sums

    def _at_edges(self, t: float) -> Floats:
        if (last := self._last) is not None and last[0] == t:
            return last[1]
        # One binary search in every block at once.
        blocks, broken, width = np.arange(self.count), np.zeros(self.count, dtype=np.intp), self._sorted_tau.shape[1]
        for step in 2 ** np.arange(width.bit_length())[::-1]:
            ahead = np.minimum(broken + step, width)
            broken = np.where(self._sorted_tau[blocks, ahead - 1] <= just_after(t), ahead, broken)
        totals = prefix_sums(np.vstack((self._sums[:, blocks, broken], broken)))
        self._last = t, totals
        return totals

    def _terms(self, chosen: Indices) -> Floats:
        cells, chosen = self._cells, np.minimum(chosen, len(self._cells) - 1)
        energy = cells.dV[chosen]
        terms = np.array([cells.dy[chosen], cells.dU[chosen], energy, energy, np.ones_like(energy)])
        if self._share is not None:
            terms[:BROKEN_V] *= self._share[chosen]
        return terms

    def _in_blocks(self, values: Floats, filling: float) -> Floats:
        return np.pad(values, (0, self.count * self.size - len(values)), constant_values=filling).reshape(
            self.count, -1
        )
