"""S_t: the exact motion of the cells, to any time in one step."""

import numpy as np

from solver.arrays import Floats
from solver.lagrangian import SAME_TIME, Cells, just_after

_ROW = 512  # Summing rows and then their totals rounds far less than one long sum.
_CHUNK = 32 * _ROW  # Stays in the processor's cache.


def evolve(cells: Cells, alpha: float | Floats, t: float) -> tuple[Floats, Floats, Floats]:
    """y, U and V of every node at time t, for one α or one per cell."""
    count = len(cells)
    padded = -(-count // _ROW) * _ROW
    nodes = [np.empty(1 + padded) for _ in "yUV"]
    scratch = np.empty((3, min(_CHUNK, padded)))
    for start in range(0, count, _CHUNK):
        part = slice(start, min(start + _CHUNK, count))
        size, stop = part.stop - start, min(start + _CHUNK, padded)
        _move_cells(cells, part, alpha if isinstance(alpha, float) else alpha[part], t, scratch[:, :size])
        scratch[:, size:] = 0
        for increments, sums in zip(scratch[:, : stop - start], nodes, strict=True):
            np.cumsum(increments.reshape(-1, _ROW), axis=1, out=sums[1 + start : 1 + stop].reshape(-1, _ROW))
    centre, velocity = cells.ends_at(t)
    y, U, V = nodes
    _join_rows(y, centre)
    _join_rows(U, velocity)
    _join_rows(V, None)
    return y[: count + 1], U[: count + 1], V[: count + 1]


def _move_cells(cells: Cells, part: slice, alpha: float | Floats, t: float, out: Floats) -> None:
    dy, dU, dV = out
    f = cells.slope[part] * (t / 2)
    f += 1
    f[np.abs(f) <= SAME_TIME] = 0
    broken = cells.loses_at[part] <= just_after(t)
    if broken.any():
        kappa = np.where(broken, 1 - alpha, 1.0)
        np.multiply(cells.dV[part], kappa, out=dV)
        kappa *= f
    else:
        dV[:] = cells.dV[part]
        kappa = f
    np.multiply(cells.dU[part], kappa, out=dU)
    np.multiply(cells.dy[part], kappa, out=dy)
    dy *= f
    if len(cells.loose):
        among = slice(*np.searchsorted(cells.loose, (part.start, part.stop)))
        loose, spare = cells.loose[among] - part.start, cells.spare[among]
        dy[loose] += spare * (t * t / 4)
        dU[loose] += spare * (t / 2)


def _join_rows(sums: Floats, mean_of_ends: float | None) -> None:
    """Turn sums within rows into node values that start at 0, or whose two ends have the given mean."""
    rows = sums[1:].reshape(-1, _ROW)
    sums[0] = 0.0 if mean_of_ends is None else mean_of_ends - rows[:, -1].sum() / 2
    # Each offset is the very sum that ends the row before, so y stays monotone in floating point.
    rows += np.cumsum(np.append(sums[0], rows[:-1, -1]))[:, None]
