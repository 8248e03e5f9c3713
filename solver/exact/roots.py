"""The inverse of a rising function."""

import numpy as np

from solver.arrays import EPS, Floats, Function
from solver.cancelling import poll

_CHUNK = 8192  # Stays in the processor's cache.
_MOST_STEPS = 80


def invert(f: Function, table: Floats, wanted: Floats) -> Floats:
    """The first p with f(p) = wanted, to rounding, or the nearer end of the ascending `table`.

    f must not fall, and may be flat only between points of the table.
    """
    known = np.maximum.accumulate(f(table))
    result = np.empty(len(wanted))
    for start in range(0, len(wanted), _CHUNK):
        poll()
        result[start : start + _CHUNK] = _roots(f, table, known, wanted[start : start + _CHUNK])
    return result


def _roots(f: Function, table: Floats, known: Floats, wanted: Floats) -> Floats:
    rounding = 4 * EPS * np.abs(known[[0, -1]]).max()
    cell = np.searchsorted(known, wanted - rounding)
    result = table[np.minimum(cell, len(table) - 1)]
    reached = known[np.minimum(cell, len(table) - 1)] - wanted
    open_ = np.flatnonzero((cell > 0) & (reached > rounding))
    cell, goal = cell[open_], wanted[open_]
    a, b, miss_a, miss_b = table[cell - 1], table[cell], known[cell - 1] - goal, reached[open_]
    # False position with Anderson and Björck's damping, which keeps the root between a and b.
    for _ in range(_MOST_STEPS):
        p = result[open_] = b - (b - a) * (miss_b / (miss_b - miss_a))
        miss = f(p) - goal
        left = np.flatnonzero((np.abs(miss) > rounding) & (p != b))
        if not len(left):
            break
        crossed = (miss > 0) != (miss_b > 0)
        gain = 1 - miss / miss_b
        a, miss_a = np.where(crossed, b, a), np.where(crossed, miss_b, miss_a * np.where(gain > 0, gain, 0.5))
        a, b, miss_a, miss_b = a[left], p[left], miss_a[left], miss[left]
        goal, open_ = goal[left], open_[left]
    return result
