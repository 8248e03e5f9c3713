"""Ladders of grids, and the order fitted to the errors on them."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from solver.arrays import Floats, Mask
from solver.errors import InputError, finite, finite_array, not_negative, positive

MOST_GRIDS = 1000
GOLDEN_SECTION = (3 - math.sqrt(5)) / 2
"""Shifting a grid by this share of a pair of cells puts no round x on a node, where a cusp would flatter it."""

_ROUNDING = 1e-14
_ROUNDING_BESIDE_LARGEST = 1e-10


@dataclass(frozen=True)
class Order:
    """An order of convergence, from `order`. Printed, it has only the digits that count: "0.67 ± 0.02".

    value        the least-squares slope of log error over log Δx; NaN from fewer than two grids
    uncertainty  half the width of its 95% confidence interval; NaN from fewer than three
    grids        how many grids count
    """

    value: float
    uncertainty: float
    grids: int

    def __str__(self) -> str:
        if math.isnan(self.value):
            return "none"
        if math.isnan(self.uncertainty):
            return f"about {self.value:.1f}"
        digits = 2 if self.uncertainty < 0.2 else 1
        return f"{self.value:.{digits}f} ± {max(math.ceil(self.uncertainty * 10**digits), 1) / 10**digits:.{digits}f}"


def ladder(coarsest: float = 0.2, finest: float = 5e-4, count: int = 24) -> Floats:
    """Return `count` values of Δx in equal ratios, for `study`. Errors vary with where the grid falls, so take many."""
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
    return order(dxs, errors).value


def order(dxs: ArrayLike, errors: ArrayLike, *, floor: float = 0.0) -> Order:
    """`fitted_order` with its uncertainty, as an `Order`. Errors up to `floor` are rounding, and do not count either.

    The uncertainty comes from the scatter about the line. It cannot tell if finer grids would have another order.

        print(solver.convergence.order([0.4, 0.2, 0.1], [0.17, 0.04, 0.011]))
    """
    dx, error = finite_array(dxs, "Δx"), finite_array(errors, "the errors")
    if dx.ndim != 1 or dx.shape != error.shape:
        raise InputError("Δx and the errors must be two lists of the same length.")
    positive(dx.min(initial=1), "Δx")
    counts = above_rounding(error, not_negative(floor, "The floor"))
    x, y = np.log(dx[counts]), np.log(error[counts])
    if (grids := len(np.unique(x))) < 2:
        return Order(math.nan, math.nan, grids)
    x -= x.mean()
    slope = float(x @ y / (x @ x))
    if grids == 2:
        return Order(slope, math.nan, grids)
    scatter, freedom = y - y.mean() - slope * x, grids - 2
    return Order(slope, _student(freedom) * math.sqrt(scatter @ scatter / freedom / (x @ x)), grids)


def above_rounding(errors: Floats, floor: float = 0.0) -> Mask:
    """Return which errors are more than rounding, and so count in the fit of an order."""
    return errors > max(floor, _ROUNDING, _ROUNDING_BESIDE_LARGEST * errors.max(initial=0))


def _student(freedom: int) -> float:
    """The 97.5% quantile of Student's t, to 0.5%."""
    return (12.706, 4.303, 3.182, 2.776)[freedom - 1] if freedom < 5 else 1.96 + 2.372 / freedom + 3.3 / freedom**2
