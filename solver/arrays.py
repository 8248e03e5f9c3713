"""Array types and constants that the whole solver shares."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]
Function = Callable[[Floats], Floats]

EPS = float(np.finfo(np.float64).eps)

_CHUNK = 8192


def chunks(count: int) -> list[slice]:
    """Cut a range into slices that fit the processor's cache, so that work on them takes linear time."""
    return [slice(start, start + _CHUNK) for start in range(0, count, _CHUNK)]


def prefix_sums(increments: Floats) -> Floats:
    """Return 0 and the running sums, along the last axis."""
    sums = np.zeros((*increments.shape[:-1], increments.shape[-1] + 1))
    np.add.accumulate(increments, axis=-1, dtype=sums.dtype, out=sums[..., 1:])
    return sums


def sums_by(group: Indices, values: Floats, count: int = 0) -> Floats:
    """Return the sum of the values in each group, for at least `count` groups."""
    return np.bincount(group, values, count).astype(np.float64)


def as_fractions(values: Floats) -> Floats:
    """Clip the values to [0, 1], with 0 for NaN."""
    return np.fmin(np.fmax(values, 0), 1)


def never_cancel() -> None:
    """Do nothing. This is the `check` of work that nobody will cancel."""


def even_indices(count: int, parts: int) -> Indices:
    """Return the `parts` + 1 indices from 0 to `count` that cut it most evenly."""
    # On Windows the default integer of numpy 1 has 32 bits, which the product would overflow.
    return np.arange(parts + 1, dtype=np.intp) * count // parts


def largest_gap(x: Floats, f: Floats, other_x: Floats, other_f: Floats) -> float:
    """Return the sup of the difference between two polylines, which lies at a corner of one of them."""
    here = np.abs(f - np.interp(x, other_x, other_f)).max()
    return float(max(here, np.abs(other_f - np.interp(other_x, x, f)).max()))
