"""Fewer points for the same line."""

import numpy as np

from solver.arrays import Floats, Indices


def simplified(x: Floats, y: Floats, tolerance: float, fixed: Indices | None = None) -> Indices:
    """Return the points to keep so that no other lies further than `tolerance` from the line (Douglas–Peucker)."""
    keep = np.union1d([0, len(x) - 1], [0] if fixed is None else fixed)
    points = np.arange(len(x))
    while len(keep) < len(x):
        span = np.minimum(np.searchsorted(keep, points, side="right"), len(keep) - 1) - 1
        start, end = keep[span], keep[span + 1]
        distance = segment_distance(x, y, x[start], y[start], x[end], y[end])[0]
        worst = np.maximum.reduceat(distance, keep[:-1])[span]
        strays = np.flatnonzero((distance == worst) & (worst > tolerance))
        if not len(strays):
            break
        # The middle one of equals, so that a regular zigzag is halved and not peeled.
        _, first, count = np.unique(span[strays], return_index=True, return_counts=True)
        keep = np.union1d(keep, strays[first + count // 2])
    return keep


def segment_distance(
    x: Floats | float, y: Floats | float, x0: Floats, y0: Floats, x1: Floats, y1: Floats
) -> tuple[Floats, Floats]:
    """Return the distance from points to segments, and how far along each segment the nearest point lies."""
    run, rise = x1 - x0, y1 - y0
    length = run * run + rise * rise
    along = np.clip(((x - x0) * run + (y - y0) * rise) / np.where(length > 0, length, 1), 0, 1)
    return np.hypot(x - x0 - along * run, y - y0 - along * rise), along
