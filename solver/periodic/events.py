"""Every breaking up to a time, with its place."""

import numpy as np

from solver.arrays import Floats, Indices, prefix_sums
from solver.cancelling import poll
from solver.errors import InputError
from solver.interface import Breakings
from solver.periodic.laps import Laps
from solver.periodic.ring import form, outer

MOST_BREAKINGS = 10**7


def breakings_until(laps: Laps, t_end: float) -> Breakings:
    """Neighbours in one group are one event, also across the seam."""
    ring = laps.ring
    complete, stage = (int(values.item()) for values in laps.locate(np.array([t_end]))[:2])
    first = np.flatnonzero(np.diff(ring.group, prepend=-1))
    group, sums = ring.group[first], np.add.reduceat(outer(ring.a), first, axis=1)
    order = np.argsort(group, kind="stable")
    size = sums[0] + sums[2]
    if len(first) > 1 and group[0] == group[-1]:
        size[0], size[-1] = size[0] + size[-1], 0
    chosen = order[(size[order] > 0) & (group[order] < (ring.groups if complete else stage))]
    count = complete * len(chosen) + int(np.count_nonzero(group[chosen] < stage))
    if count > MOST_BREAKINGS:
        raise InputError(
            f"The wave breaks {count:.3g} times up to t = {t_end:g}, and the limit for a list is 10⁷. "
            "Take an earlier t_end or a larger Δx."
        )
    if not count:
        return Breakings(*np.empty((4, 0)))
    then = group[chosen] + 1
    left = laps.with_losses(prefix_sums(sums)[:, chosen], _later_on_the_left(sums, order)[:, chosen])
    left -= laps.with_losses(ring.moving[:, :1], ring.moving[:, then])
    offset = ring.period * form(left, laps.p[:, then], laps.p[:, then])
    lap, event = np.divmod(np.arange(count), len(chosen))
    kept = laps.kept(lap * 1.0)
    t = np.maximum.accumulate(laps.start_of(lap * 1.0) + laps.start[then][event] / kept)
    energy = (laps.gathered[group[chosen]] * size[chosen])[event] * kept**2
    return Breakings(t, ring.uniform[0] + ring.uniform[1] * t + offset[event], energy, laps.alpha * energy)


def _later_on_the_left(values: Floats, order: Indices) -> Floats:
    """For each column, the sum of the columns to its left that come after it in `order`.

    Each round halves the blocks of columns, which stay sorted with the latest first. A column in a right half gains
    those of the left half that stand before it.
    """
    count = len(order)
    width = 1 << (count - 1).bit_length()
    column = np.append(order[::-1], np.arange(count, width))
    padded, total = np.pad(values, ((0, 0), (0, width - count))), np.zeros((len(values), width))
    while width > 1:
        poll()
        is_right = (column & width // 2) > 0
        before = np.cumsum((padded[:, column] * ~is_right).reshape(len(values), -1, width), axis=2)
        total[:, column[is_right]] += before.reshape(len(values), -1)[:, is_right]
        width //= 2
        column = np.hstack((column[~is_right].reshape(-1, width), column[is_right].reshape(-1, width))).ravel()
    return total[:, :count]
