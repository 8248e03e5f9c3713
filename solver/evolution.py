"""S_t: the exact motion of the cells, to any time in one step."""

import numpy as np

from solver.arrays import Floats
from solver.cancelling import poll
from solver.lagrangian import Cells
from solver.motion import mean_of_ends, move_cells

_ROW = 512  # Summing rows and then their totals rounds far less than one long sum.
_CHUNK = 32 * _ROW  # Stays in the processor's cache.


def evolve(cells: Cells, alpha: float | Floats, t: float) -> tuple[Floats, Floats, Floats]:
    """Return y, U and V of every node at time t, for one α or one per cell."""
    count = len(cells)
    padded = -(-count // _ROW) * _ROW
    nodes = [np.empty(1 + padded) for _ in "yUV"]
    scratch = np.empty((3, min(_CHUNK, padded)))
    for start in range(0, count, _CHUNK):
        poll()
        part = slice(start, min(start + _CHUNK, count))
        size, stop = part.stop - start, min(start + _CHUNK, padded)
        move_cells(cells, part, alpha if isinstance(alpha, float) else alpha[part], t, scratch[:, :size])
        scratch[:, size:] = 0
        for increments, sums in zip(scratch[:, : stop - start], nodes, strict=True):
            np.cumsum(increments.reshape(-1, _ROW), axis=1, out=sums[1 + start : 1 + stop].reshape(-1, _ROW))
    centre, velocity = mean_of_ends(cells, t)
    y, U, V = nodes
    _join_rows(y, centre, cells.pivot)
    _join_rows(U, velocity, cells.pivot)
    _join_rows(V, 0.0, 0.0)
    return y[: count + 1], U[: count + 1], V[: count + 1]


def _join_rows(sums: Floats, mean: float, pivot: float) -> None:
    """Turn sums within rows into node values whose two ends have the given mean, as in `mean_of_ends`."""
    rows = sums[1:].reshape(-1, _ROW)
    sums[0] = mean - pivot * rows[:, -1].sum()
    # Each offset is the very sum that ends the row before, so y stays monotone in floating point.
    rows += np.cumsum(np.append(sums[0], rows[:-1, -1]))[:, None]
