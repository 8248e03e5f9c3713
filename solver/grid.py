"""The grid origin + j·Δx, cut to the data."""

import math

import numpy as np

from solver.arrays import EPS, Floats
from solver.data.initial import InitialData, corners
from solver.errors import InputError

MOST_CELLS = 10**7


def even_points(data: InitialData, dx: float, origin: float) -> Floats:
    """Return the points x_2j that cover the wave and its atoms.

    A point that differs from a corner or an atom only by rounding is moved onto it.
    """
    left, right = checked_extent(data, dx, origin)
    marks, rounding = np.append(corners(data), data.atoms[:, 0]), _rounding(left, right, origin)
    first = math.floor((left + rounding - origin) / (2 * dx))
    last = math.ceil((right - rounding - origin) / (2 * dx))
    points = origin + 2 * dx * np.arange(first, last + 1, dtype=np.float64)
    nearest = np.clip(np.rint((marks - points[0]) / (2 * dx)).astype(np.intp), 0, len(points) - 1)
    close = np.abs(points[nearest] - marks) <= 2 * rounding
    points[nearest[close]] = marks[close]
    # Two marks may have been close to one end point, which must cover both.
    points[0], points[-1] = min(points[0], left), max(points[-1], right)
    return points


def extent(data: InitialData) -> tuple[float, float]:
    """Return the range of x that holds the wave and its atoms."""
    marks = np.append(data.interval, data.atoms[:, 0])
    return float(marks.min()), float(marks.max())


def checked_extent(data: InitialData, dx: float, origin: float) -> tuple[float, float]:
    """Return the extent, if a grid of this Δx can be laid over it."""
    left, right = extent(data)
    if (right - left) / dx > MOST_CELLS * (1 + 1e-9):
        raise InputError(
            f"Δx = {dx:g} makes {(right - left) / dx:.3g} cells on [{left:g}, {right:g}], "
            f"and the limit is 10⁷. Take Δx ≥ {least_dx(right - left):g}."
        )
    if min(dx, data.interval[1] - data.interval[0]) < 64 * _rounding(left, right, origin):
        raise InputError(
            f"The grid is too fine for floating point so far from 0 (Δx = {dx:g}, data on "
            f"[{left:.15g}, {right:.15g}], origin {origin:g}). Take a larger Δx, or move the data towards 0."
        )
    return left, right


def least_dx(length: float) -> float:
    """Return the least Δx for this length, rounded up to three digits so that a user can type it back."""
    least = length / MOST_CELLS
    unit = 10.0 ** (math.floor(math.log10(least)) - 2)
    return math.ceil(least / unit * (1 - 1e-12)) * unit


def with_midpoints(even: Floats) -> Floats:
    """Return the points with the midpoint of each two neighbours between them."""
    return interleave(even, even[:-1] + np.diff(even) / 2)


def interleave(even: Floats, odd: Floats) -> Floats:
    both = np.empty(len(even) + len(odd))
    both[0::2], both[1::2] = even, odd
    return both


def _rounding(left: float, right: float, origin: float) -> float:
    return 4 * EPS * (max(abs(left), abs(right)) + abs(origin))
