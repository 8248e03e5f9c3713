"""A scheme run to its end once, with enough of its steps kept to reach any time quickly."""

import math
from bisect import bisect_right
from collections import deque
from collections.abc import Iterator
from operator import attrgetter
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from solver.arrays import EPS, Floats
from solver.cancelling import poll
from solver.data.initial import InitialData, checked_data
from solver.errors import InputError, finite, finite_array, flag, not_negative, one_of, positive
from solver.forms import pivot_of
from solver.grid import checked_extent
from solver.schemes.base import OtherSolution, Profile
from solver.schemes.effort import MOST_SECONDS, Effort
from solver.schemes.rules import RULES, Rule

_MOST_KEPT = 2048
_MOST_BYTES = 64_000_000
_ENERGIES = 4096
_STEPS_BETWEEN_TRIMS = 8
_SAME_END = 1e-9


class _Level(NamedTuple):
    """The unknowns after some `steps`, from the node numbered `first` on. The next step has the length `dt`."""

    steps: int
    t: float
    dt: float
    first: int
    rows: Floats


class Stepped(OtherSolution):
    """A scheme's solution up to `t_end`. `limit` is the α whose solution it tends to, and `steps` how many it took.

    A time between two steps is reached by a shorter step, which the run itself does not take.
    """

    def __init__(self, rule: Rule, data: InitialData, t_end: float, origin: float) -> None:
        self._rule, self._origin, self.t_end, self.limit = rule, origin, t_end, rule.limit
        left, right = checked_extent(data, rule.dx, origin)
        # One node more at each end, since F does not count an atom at x itself.
        first, last = math.floor((left - origin) / rule.dx) - 1, math.ceil((right - origin) / rule.dx) + 1
        start = self._level(0, 0.0, first, rule.start(data, self._places(first, last - first + 1)))
        self._kept: list[_Level] = []
        self._latest = start  # the level that `at` reached last
        self._run(start)

    def __repr__(self) -> str:
        return f"<Solution by the {self._rule.name} scheme, Δx = {self._rule.dx:g}, {self.steps} steps>"

    def at(self, t: float) -> Profile:
        t = self._checked(t)
        kept, latest = self._kept[bisect_right(self._kept, t, key=attrgetter("t")) - 1], self._latest
        (level,) = deque(self._levels(latest if kept.t < latest.t <= t else kept, t), maxlen=1)
        self._latest = level  # Levels never change, so it does not matter which thread sets this last.
        shift, rows = self._rule.advance(level.rows, t - level.t) if t > level.t else (0, level.rows.copy())
        return Profile(t, self._places(level.first + shift, rows.shape[1]), rows[0], self._rule.F(rows))

    def energy(self, times: ArrayLike) -> Floats:
        """Return the total energy at one time or many, interpolated between up to 4096 of the steps."""
        moments = finite_array(times, "t")
        not_negative(moments.min(initial=0), "t")
        self._checked(moments.max(initial=0))
        return np.interp(moments, *self._energies)

    def _run(self, start: _Level) -> None:
        """Keep every n-th level and every m-th energy. When there are too many, double n or m."""
        rule, energies = self._rule, []
        stride, energy_stride, size, seconds = 1, 1, 0, 0.0
        for level in self._levels(start, self.t_end):
            if level.steps % stride == 0:
                self._kept.append(level)
                size += level.rows.nbytes
            if len(self._kept) > _MOST_KEPT or (size > _MOST_BYTES and len(self._kept) > 2):
                self._kept, stride = self._kept[::2], 2 * stride
                size = sum(kept.rows.nbytes for kept in self._kept)
            if level.steps % energy_stride == 0:
                energies.append((level.t, rule.F(level.rows)[-1]))
            if len(energies) > _ENERGIES:
                energies, energy_stride = energies[::2], 2 * energy_stride
            seconds += rule.seconds_per_step + level.rows.shape[1] * rule.seconds_per_node
            if seconds > 2 * MOST_SECONDS:  # The estimate was of the limit, which a coarse grid may be far from.
                raise InputError(
                    f"The {rule.name} scheme with Δx = {rule.dx:g} takes too long, and was stopped at "
                    f"t = {level.t:.3g}. Take a larger Δx or an earlier end."
                )
        self.steps = level.steps
        last = rule.F(rule.advance(level.rows, self.t_end - level.t)[1])[-1]
        self._energies = np.array([*energies, (self.t_end, last)]).T

    def _levels(self, level: _Level, t: float) -> Iterator[_Level]:
        """This level, and those after it up to the time t."""
        yield level
        while level.t + level.dt <= t:
            poll()
            shift, rows = self._rule.advance(level.rows, level.dt)
            yield (level := self._level(level.steps + 1, level.t + level.dt, level.first + shift, rows))

    def _level(self, count: int, t: float, first: int, rows: Floats) -> _Level:
        if count % _STEPS_BETWEEN_TRIMS == 0:
            start, stop = _varying(rows)
            first, rows = first + start, rows[:, start:stop].copy()
        return _Level(count, t, self._rule.time_step(rows), first, rows)

    def _places(self, first: int, count: int) -> Floats:
        return self._origin + self._rule.dx * (np.arange(count, dtype=np.float64) + float(first))

    def _checked(self, t: float) -> float:
        if (t := not_negative(t, "t")) > self.t_end * (1 + _SAME_END):
            raise InputError(f"The {self._rule.name} scheme was run to t = {self.t_end:g}, and not to t = {t:g}.")
        return t


def _varying(rows: Floats) -> tuple[int, int]:
    """The range of two or more nodes beyond which every row is constant, to rounding."""
    rounding = 4 * EPS * np.abs(rows).max(axis=1, keepdims=True)
    unlike_first, unlike_last = ((np.abs(rows - rows[:, [end]]) > rounding).any(axis=0) for end in (0, -1))
    if not (unlike_first.any() and unlike_last.any()):
        return (middle := rows.shape[1] // 2) - 1, middle + 1
    start = int(unlike_first.argmax()) - 1
    return start, max(rows.shape[1] + 1 - int(unlike_last[::-1].argmax()), start + 2)


def checked_rule(
    method: str, data: InitialData, dx: float, t_end: float, form: str, origin: float, periodic: bool
) -> Rule:
    """Return the named scheme. Raises InputError if it cannot take the wave, or would take over a minute."""
    rule = RULES[one_of(method, RULES, "scheme")](positive(dx, "Δx"), pivot_of(form) / 2)
    if flag(periodic, "periodic"):
        raise InputError(f"The {method} scheme is only for a wave on the line, and cannot take a periodic one.")
    rule.check(checked_data(data))
    Effort(rule, data, not_negative(t_end, "t_end"), form).check(rule.dx)
    checked_extent(data, rule.dx, finite(origin, "The grid's origin"))
    return rule


def upwind(
    data: InitialData, dx: float, t_end: float, *, form: str = "symmetric", origin: float = 0.0, periodic: bool = False
) -> Stepped:
    """Run an upwind scheme on the grid origin + j·dx up to `t_end`. It tends to the solution with α = 1.

    It is in the manner of Holden, Karlsen and Risebro (Math. Comp. 76, 2007), and is checked only by that limit.
    `form` is that of `solver.solve`. It raises InputError at once for atoms, a ρ or a `periodic` wave, and for
    a grid that would take over a minute.

        solver.schemes.upwind(solver.examples.cosine(), dx=0.01, t_end=1.3).at(1.0).u(0.5)
    """
    return Stepped(checked_rule("upwind", data, dx, t_end, form, origin, periodic), data, float(t_end), float(origin))


def reprojection(
    data: InitialData, dx: float, t_end: float, *, form: str = "symmetric", origin: float = 0.0, periodic: bool = False
) -> Stepped:
    """Run a scheme that moves the nodes and interpolates back to the grid. It tends to the solution with α = 0.

    It is in the manner of Grunert, Nordli and Solem (BIT 61, 2021), and is checked only by that limit.
    The arguments and the refusals are those of `upwind`, but it can take atoms.

        solver.schemes.reprojection(solver.examples.multipeakon(), dx=0.01, t_end=3).at(3).u(0.5)
    """
    rule = checked_rule("reprojection", data, dx, t_end, form, origin, periodic)
    return Stepped(rule, data, float(t_end), float(origin))
