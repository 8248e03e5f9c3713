"""The L¹ distance between two polylines that may jump."""

import numpy as np

from solver.arrays import Floats


def area_between(x: Floats, f: Floats, other_x: Floats, other_f: Floats) -> float:
    """Return ∫ |f − other_f| from the first corner of either to the last. Each is constant beyond its own ends."""
    corners = np.union1d(x, other_x)
    width = np.diff(corners)
    # The gap is linear between two corners. It is read inside, since it may jump at them.
    inside = corners[:-1] + width * np.array([[0.25], [0.75]])
    early, late = np.interp(inside, x, f) - np.interp(inside, other_x, other_f)
    a, b = 1.5 * early - 0.5 * late, 1.5 * late - 0.5 * early
    size = np.abs(a) + np.abs(b)
    return float(width @ np.divide(a * a + b * b, size, out=size.copy(), where=a * b < 0)) / 2
