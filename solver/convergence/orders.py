"""Ladders of grids, and the order fitted to the errors on them."""

import math

import numpy as np
from numpy.typing import ArrayLike

from solver.arrays import Floats
from solver.errors import InputError, finite, finite_array, positive

MOST_GRIDS = 1000

_ROUNDING = 1e-14
_ROUNDING_BESIDE_LARGEST = 1e-10


def ladder(coarsest: float = 0.2, finest: float = 5e-4, count: int = 24) -> Floats:
    """`count` values of Δx in equal ratios, for `study`. Errors vary with where the grid falls, so take many."""
    coarsest, finest = positive(coarsest, "The coarsest Δx"), positive(finest, "The finest Δx")
    if finest >= coarsest:
        raise InputError(f"The finest Δx ({finest:g}) must be smaller than the coarsest ({coarsest:g}).")
    if (steps := finite(count, "The number of grids")) % 1 or not 2 <= steps <= MOST_GRIDS:
        raise InputError(f"The number of grids must be a whole number from 2 to {MOST_GRIDS}, not {steps:g}.")
    return np.geomspace(coarsest, finest, int(steps))


def fitted_order(dxs: ArrayLike, errors: ArrayLike) -> float:
    """The least-squares slope of log error over log Δx, or NaN if fewer than two grids count.

    Errors at rounding level do not count: those below 10⁻¹⁴, or below 10⁻¹⁰ of the largest.
    """
    dx, error = finite_array(dxs, "Δx"), finite_array(errors, "the errors")
    if dx.ndim != 1 or dx.shape != error.shape:
        raise InputError("Δx and the errors must be two lists of the same length.")
    positive(dx.min(initial=1), "Δx")
    counts = error > max(_ROUNDING, _ROUNDING_BESIDE_LARGEST * error.max(initial=0))
    x, y = np.log(dx[counts]), np.log(error[counts])
    if len(np.unique(x)) < 2:
        return math.nan
    x -= x.mean()
    return float(x @ y / (x @ x))
