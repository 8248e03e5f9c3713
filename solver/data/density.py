"""The density ρ of the two-component system, which may jump and is 0 outside the wave's interval."""

from functools import cached_property

import numpy as np

from solver.arrays import EPS, Floats, Function, Mask, chunks
from solver.data.functions import user_function
from solver.errors import LARGEST, InputError

_PANELS = 16381  # A prime, so that the samples do not line up with round frequencies.
_BISECTIONS = 60
_POLE = 1e4  # A bounded ρ does not grow this much between two samples.
_LEAST_SQUARE = 1e-200  # ρ² must not underflow to 0 where ρ is not 0, or the wave could break there.
_UNDERFLOW = 1e-290
_MOST_ZEROS = 2000
# Gauss's rule never looks at the ends of a cell, where ρ may have its neighbour's value.
_PLACES = (0.5 + np.sqrt(0.15) * np.array([-1, 0, 1]))[:, None]
_WEIGHTS = np.array([5, 8, 5]) / 18


class Density:
    """A user's ρ. It is sampled evenly and around the `landmarks`, and a narrower feature can go unnoticed."""

    def __init__(self, rho: Function, interval: tuple[float, float], landmarks: Floats) -> None:
        self._function, self._interval = user_function(rho, "ρ", interval), interval
        self._rounding = 64 * EPS * max(map(abs, interval))
        steps = (interval[1] - interval[0]) / _PANELS * 0.5 ** np.arange(20)
        near = np.add.outer(landmarks, np.concatenate((-steps, [0], steps)))
        self._mesh = np.union1d(np.linspace(*interval, _PANELS + 1), np.clip(near, *interval))

    def __call__(self, x: Floats) -> Floats:
        inside = np.clip(x, *self._interval)
        values = self._function(inside)
        for index in np.flatnonzero(~(np.abs(values) <= LARGEST))[:1]:
            raise InputError(f"ρ is not finite at x = {inside.flat[index]:.6g}.")
        return np.where(inside == x, values, 0.0)

    @cached_property
    def breaks(self) -> Floats:
        """The ends of the interval, and where ρ jumps, or starts or stops being 0."""
        values = self(self._mesh)
        rise = np.abs(np.diff(values))
        beside = np.pad(rise, 2, mode="reflect")
        is_edge = np.diff(values == 0)
        is_jump = (rise > 1.5 * np.maximum(beside[:-4], beside[4:])) & (rise > 1e-9 * np.abs(values).max())
        found = np.flatnonzero(is_edge | is_jump)
        left, right = self._bisected(self._mesh[found], self._mesh[found + 1], is_edge[found])
        before, after = self(left), self(right)
        for k in np.flatnonzero(np.maximum(np.abs(before), np.abs(after)) > _POLE * np.abs(values).max())[:1]:
            raise InputError(f"ρ has a pole near x = {round(left[k], 6) + 0:.6g}. It must be bounded.")
        is_real = is_edge[found] | (np.abs(after - before) > 1e-3 * rise[found])
        inner = self.apart(right[is_real], np.array(self._interval))
        return np.union1d(inner[np.diff(inner, prepend=-np.inf) > self._rounding], self._interval)

    @cached_property
    def is_steps(self) -> bool:
        """Whether ρ is constant between its breaks."""
        x = self.apart(self._mesh, self.breaks)
        return not np.any((np.diff(self(x)) != 0) & (np.diff(np.searchsorted(self.breaks, x)) == 0))

    @cached_property
    def underflows(self) -> Floats:
        """Where ρ becomes 0 after getting as small as a number can, as a narrow bell does."""
        inner = self.breaks[1:-1]
        beside = np.abs(self(inner + self._rounding * np.array([[-1], [1]])))
        return inner[(beside.min(axis=0) == 0) & (beside.max(axis=0) < _UNDERFLOW)] if len(inner) else inner

    @cached_property
    def zeros(self) -> Floats:
        """Where ρ tends to 0 without staying 0. A jump across 0 is no such place."""
        edges = np.add.outer(self.breaks, np.array([-2, 2]) * self._rounding).ravel()[1:-1]
        x = np.union1d(self.apart(self._mesh, self.breaks), edges)
        size, piece = np.abs(self(x)), np.clip(np.searchsorted(self.breaks, x), 1, len(self.breaks) - 1)
        before = np.where(np.diff(piece, prepend=-1) == 0, np.roll(size, 1), np.nan)
        after = np.where(np.diff(piece, append=-1) == 0, np.roll(size, -1), np.nan)
        # Near a zero, the least sample is small beside its larger neighbour.
        is_least = ~(size >= before) & ~(size > after) & (size < 0.9 * np.fmax(before, after))
        found = np.flatnonzero(is_least & (np.fmin(before, after) > _UNDERFLOW))[:_MOST_ZEROS]
        if not len(found):
            return np.empty(0)
        low, high = self.breaks[piece[found] - 1] + 2 * self._rounding, self.breaks[piece[found]] - 2 * self._rounding
        place, reach = x[found], np.diff(self._mesh).max()
        while True:
            window = np.linspace(np.maximum(place - reach, low), np.minimum(place + reach, high), 33)
            values = np.nan_to_num(np.abs(self._function(window)))  # x ln|x| has no value at its zero.
            place, reach = window[values.argmin(axis=0), np.arange(len(found))], reach / 16
            if reach < 16 * self._rounding:
                break
        values.sort(axis=0)  # At a zero, ρ is no larger than its change over a few roundings of x.
        return place[values[2] <= 4 * (values[12] - values[2])]

    def apart(self, x: Floats, nodes: Floats) -> Floats:
        """Those x between the ascending nodes that differ from each of them by more than rounding."""
        after = np.clip(np.searchsorted(nodes, x), 1, len(nodes) - 1)
        return x[np.minimum(nodes[after] - x, x - nodes[after - 1]) > self._rounding]

    def moments(self, edges: Floats) -> Floats:
        """The rows ∫ρ and ∫ρ² between ascending edges. Both are exactly 0 where ρ is."""
        cuts = np.union1d(edges, self.apart(self.breaks, edges))
        cuts = np.union1d(cuts, self.apart(self._mesh, cuts))
        parts = np.empty((2, len(cuts) - 1))
        for part in chunks(len(cuts) - 1):
            width = cuts[1:][part] - cuts[:-1][part]
            values = self(cuts[:-1][part] + width * _PLACES)
            squares = np.maximum(values**2, _LEAST_SQUARE) * (values != 0)
            parts[:, part] = _WEIGHTS @ values * width, _WEIGHTS @ squares * width
        owner = np.searchsorted(edges, cuts[:-1], side="right") - 1
        return np.array([np.bincount(owner, row, len(edges) - 1) for row in parts])

    def _bisected(self, left: Floats, right: Floats, is_edge: Mask) -> tuple[Floats, Floats]:
        """Close in on the edge of ρ's zeros where `is_edge`, and elsewhere on its largest change."""
        if not len(left):
            return left, right
        at_left, at_right = self(left), self(right)
        for _ in range(_BISECTIONS):
            middle = (left + right) / 2
            value = self(middle)
            is_left = np.where(is_edge, (value == 0) != (at_left == 0), abs(value - at_left) > abs(at_right - value))
            right, at_right = np.where(is_left, (middle, value), (right, at_right))
            left, at_left = np.where(is_left, (left, at_left), (middle, value))
        return left, right
