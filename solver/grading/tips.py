"""The corners and cusps of a wave that is known only by its values: where they are, and what rounding hides there."""

from typing import NamedTuple

import numpy as np

from solver.arrays import EPS, Floats, sums_by
from solver.data.initial import InitialData

_ZOOMS = 30  # fourfold each
_WINDOW = np.arange(-10, 11)[:, None]
_PROBES = np.array([[0], [1], [2], [4]])
_MEASURING = 0.04  # the relative error of the bending in a pair that is too narrow to halve


class UnsureEnergy(NamedTuple):
    """Energy at the places `x` that a run may have wrong: `unsure` whatever α is, and α times `misplaced`."""

    x: Floats
    unsure: Floats
    misplaced: Floats


def sharpest_bends(data: InitialData, left: Floats, right: Floats, height: float) -> Floats:
    """Where u bends most near each pair from `left` to `right`, as closely as values of this `height` can tell."""
    # Steps that are powers of two keep every sample exact, and hit a round x such as 0.
    step = 2.0 ** np.ceil(np.log2((right - left) / 16))
    centre, scale = np.round((left + right) / 2 / step) * step, max(map(abs, data.interval))
    for _ in range(_ZOOMS):
        step = np.maximum(step, np.spacing(np.abs(centre)))
        x = centre + _WINDOW * step
        bends = np.abs(np.diff(data.u(x), n=2, axis=0))
        noise = 8 * height * np.minimum(EPS, step / scale)
        # An odd cusp does not bend at its tip, but on both sides of it.
        sharpest = x[2 + (bends[1:-1] + 0.7 * (bends[:-2] + bends[2:])).argmax(axis=0), np.arange(len(centre))]
        centre, step = np.where(bends.max(axis=0) > noise, sharpest, centre), step / 4
    return centre


def doubt_in(data: InitialData, left: Floats, right: Floats, bending: Floats) -> UnsureEnergy:
    """What is in doubt in these bent pairs, which are too narrow to cut. The steeper end of each is its tip."""
    width = right - left
    start, middle, end = data.u([left, left + width / 2, right])
    is_left = np.abs(middle - start) > np.abs(end - middle)
    tip, rise = np.where(is_left, left, right), end - start
    energy = rise**2 / width + bending
    # Three values beside the tip fit a power p, and the value that u should have at the tip. If it has another,
    # the true tip lies off the node, and the energy between the two is unknown.
    step = np.where(is_left, 1, -1) * 2.0 ** np.floor(np.log2(width / 32))
    first, second, third = np.diff(data.u(tip + _PROBES * step), axis=0)
    growth = np.clip(np.divide(third, second, out=np.full(len(tip), 2.0), where=second != 0), 2**0.51, 2)
    miss = np.maximum(np.abs(first - second / (growth - 1)) - 32 * EPS * np.abs(start), 0)
    share = miss / np.maximum(np.sqrt(energy * width), miss)
    unsure = bending * (_MEASURING + 2 * share ** (2 - 1 / np.log2(growth)))
    # Where the slope varies by more than its mean, one cell runs against the wave, and has the wrong fate.
    against = np.sign(rise) * np.maximum(np.sqrt(bending) - np.abs(rise) / np.sqrt(width), 0) ** 2 / 2
    x, which = np.unique(tip, return_inverse=True)
    return UnsureEnergy(x, sums_by(which, unsure), np.abs(sums_by(which, against)))
