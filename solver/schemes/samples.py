"""A solution that was computed elsewhere, and is known at some times and places."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from solver.arrays import EPS, Floats
from solver.cancelling import poll
from solver.errors import LARGEST, InputError, finite_array, not_negative
from solver.schemes.base import OtherSolution, Profile


class Sampled(OtherSolution):
    """The values of `sampled`. `times` are the stored times, and each has a row of `places` and of `values`."""

    def __init__(self, times: Floats, places: Sequence[Floats], values: Sequence[Floats]) -> None:
        self.times, self._places, self._values = times, places, values
        self._halfway = times[:-1] + np.diff(times) / 2

    def __repr__(self) -> str:
        return f"<Solution sampled at {len(self.times)} times>"

    def at(self, t: float) -> Profile:
        row = int(np.searchsorted(self._halfway, not_negative(t, "t")))
        return Profile(float(self.times[row]), self._places[row], self._values[row])


def sampled(t: ArrayLike, x: ArrayLike, u: ArrayLike) -> Sampled:
    """Return a solution that you have computed yourself, at n rising times `t` and m places `x`.

    `u` has the shape n × m. So may `x`, for points that move. If their number changes too, give x and u as lists
    of n rows. x must be in order, and a jump is two points with one x. The values are copied.

    Its `at(t)` gives the stored time nearest to t, since interpolating in time would invent fronts.

        solver.schemes.sampled([0, 1], [0, 1, 2], [[0, 1, 0], [0, 0.5, 0]]).at(0.9).u(1.0)
    """
    times = _checked_times(t)
    values, places = _rows(u, "u"), _rows(x, "x")
    _check_shapes(len(times), places, values)
    rows = []
    for time, row_of_x, row_of_u in zip(times, places * (len(times) // len(places)), values, strict=True):
        poll()
        _check_finite(row_of_x, "x", "" if len(places) == 1 else f" at t = {time:g}")
        _check_finite(row_of_u, "u", f" at t = {time:g}")
        rows.append(_in_order(row_of_x, row_of_u, "" if len(places) == 1 else f" at t = {time:g}"))
    solution = Sampled(times, *zip(*rows, strict=True))
    if len(places) == 1 and len(places[0]) == len(times):
        solution.remarks = ("u has as many rows as columns. Each row was read as one time.",)
    return solution


def _checked_times(t: ArrayLike) -> Floats:
    times = np.atleast_1d(finite_array(t, "t").squeeze())
    if times.ndim != 1 or not len(times):
        raise InputError(f"t must be a list of one or more times, but has the shape {times.shape}.")
    for k in np.flatnonzero(np.diff(times) <= 0)[:1]:
        raise InputError(f"The times must rise, but t = {times[k]:.15g} is followed by t = {times[k + 1]:.15g}.")
    not_negative(times[0], "The first time")
    times.flags.writeable = False
    return times


def _rows(values: ArrayLike, name: str) -> list[Floats]:
    """A list of numbers is one row."""
    if isinstance(values, list | tuple) and values and not np.isscalar(values[0]):
        return [row for part in values for row in _rows(part, name)]
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(f"{name} must be a list of numbers, or rows of numbers.") from None
    # NaN in plain floats is refused later, when its time is known.
    is_plain = array.dtype.kind == "f" and not np.ma.is_masked(values)
    array = np.array(array, dtype=np.float64, order="C") if is_plain else finite_array(values, name)
    if array.ndim not in (1, 2) or not array.size:
        raise InputError(f"{name} must be a list of numbers, or rows of numbers, but has the shape {array.shape}.")
    return list(np.atleast_2d(array.squeeze()))


def _check_shapes(count: int, places: list[Floats], values: list[Floats]) -> None:
    widths = [len(row) for row in values]
    if len(values) != count or len(places) not in (1, count):
        is_turned = widths[0] == count and len(values) in (len(places), len(places[0]))
        raise InputError(
            f"t has {count} value{'s' * (count > 1)}, x has the shape {_shape(places)} and u has {_shape(values)}. "
            "u needs a row for each time and a column for each x." + " Transpose it." * is_turned
        )
    for row, (width, row_of_x) in enumerate(zip(widths, places * (count // len(places)), strict=True), start=1):
        if width != len(row_of_x):
            raise InputError(f"Row {row} of u has {width} values, but x has {len(row_of_x)}.")
        if width < 2:
            raise InputError(f"Row {row} of u has only one value. A wave needs at least two points.")


def _shape(rows: list[Floats]) -> tuple[int, ...]:
    return rows[0].shape if len(rows) == 1 else (len(rows), len(rows[0]))


def _check_finite(row: Floats, name: str, when: str) -> None:
    for k in np.flatnonzero(~(np.abs(row) <= LARGEST))[:1]:
        fault = "too large" if np.isfinite(row[k]) else "not finite"
        raise InputError(f"Value {k + 1} of {name}{when} is {row[k]:g}, which is {fault}.")


def _in_order(x: Floats, u: Floats, when: str) -> tuple[Floats, Floats]:
    """Both rows from left to right. Moving points that meet may pass each other by rounding."""
    is_falling = x[0] > x[-1]
    places, values = (x[::-1], u[::-1]) if is_falling else (x, u)
    if (places[1:] < places[:-1]).any():
        rising = np.maximum.accumulate(places)
        for k in np.flatnonzero(rising - places > 64 * EPS * np.abs(x).max())[:1]:
            first, second = (places[k], rising[k]) if is_falling else (rising[k], places[k])
            raise InputError(f"x must be in order, but turns back from {first:.15g} to {second:.15g}{when}.")
        places = rising
    places.flags.writeable = values.flags.writeable = False
    return places, values
