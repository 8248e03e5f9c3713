"""The course of a solution on a circle."""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np

from solver.arrays import EPS, Floats, Indices, Mask, even_indices, prefix_sums
from solver.drawing.circle_marks import marks_of_a_lap
from solver.drawing.course import Course, Lap, Range, Unrolled, towards_labels
from solver.drawing.milestones import Kind, Milestone
from solver.drawing.outline import XI, Fate, H, Outline, U, V, Y, refined_from
from solver.drawing.slopes import COLLAPSED, Slopes
from solver.periodic.nodes import node_paths, some_nodes
from solver.periodic.solution import PeriodicSolution, laps_of

_FIRST_SPANS = 128
_NOISY = 1000  # fronts between broken and unbroken cells
_SLACK = 1e-6  # of a lap, so that its length may be typed with seven digits
_SAME_SLOPE = 1e-6
_MOST_LAPS, _MOST_TRAVEL = 6, 12  # in a picture of paths; the second in periods
_MOST_PERIODS, _MOST_COPIES = 12, 40
_SEAM = 1e-9  # of the period. Energy that is on its left end, to rounding, lies inside it.


class CircleCourse(Course):
    period: Range

    def __init__(self, solution: PeriodicSolution) -> None:
        self._laps, self._data = laps_of(solution), solution.data
        self._ring = ring = self._laps.ring
        self.cells, self.period = ring.cells, solution.data.interval
        self._lengths = {XI: float(ring.cells.xi[-1] - ring.cells.xi[0]), Y: ring.period}
        self._seam = self.period[0] - _SEAM * ring.period
        self._lossless_lap = math.inf if ring.is_still else math.pi / ring.c
        # An atom gathers as one lap ends, which is as the next begins.
        self.tau = np.where(ring.cells.dy > 0, solution.tau, 0.0)
        self._borders = np.flatnonzero(np.diff(np.isfinite(self.tau) * 1 + (self.tau == 0))) + 1
        self._last_lap = self._lap(0)

    def outline(self, t: float, nodes: Indices) -> Outline:
        lap = self.lap_at(t)
        t = t if lap.local(t) else lap.start
        nodes, state, now = some_nodes(self._laps, t, np.concatenate((nodes, self._borders)))
        tau = self.tau[nodes[:-1]]
        broken = (self._ring.group[nodes[:-1]] < now.broken) | (tau == 0)
        fate = np.where(broken, Fate.HAS_BROKEN, np.isfinite(tau))
        return Outline(t, nodes, np.array([state.xi, state.y, state.U, state.V, state.H]), fate)

    def refined(self, t: float, error: Callable[[Floats, Floats], Floats]) -> Outline:
        first = self.outline(t, even_indices(len(self.tau), _FIRST_SPANS))
        weights = self._laps.weights(self._laps.moment(first.t))
        return refined_from(
            first, lambda each: error(each.values, self._bounds(each, weights)), lambda nodes: self.outline(t, nodes)
        )

    def _bounds(self, outline: Outline, weights: Floats) -> Floats:
        """As `deviation_bounds` on the line, where the two factors are 1 + st/2 and s. That of H is an estimate."""
        cells, nodes = self.cells, outline.nodes
        dy, dU, dV, dH = (np.diff(values[nodes]) for values in (cells.y, cells.U, cells.V, cells.H))
        merged = np.diff(nodes) > 1
        width = np.where(merged & (dy > 0), dy, 1)
        s = dU / width
        second = np.maximum(dV - s * dU, 0) + 16 * EPS * cells.V[-1]
        first = np.sqrt(second * width) / 2
        (f0, f1), (g0, g1) = weights
        f, g = f0 + f1 * s, g0 + g1 * s
        result = np.empty((5, len(dy)))
        result[XI] = 2 * np.abs(s) * first + second + np.abs(dH - dV)
        result[Y] = 2 * np.abs(f * f1) * first + f1 * f1 * second
        result[U] = np.abs(f * g1 + g * f1) * first + abs(f1 * g1) * second
        result[V] = 2 * np.abs(g * g1) * first + g1 * g1 * second
        result[Y : V + 1] *= 1 - self._laps.alpha * ((outline.fate == Fate.HAS_BROKEN) & (dy > 0))
        unevenness = np.minimum(2 * first / (width * (self._ring.c or 1.0)), 1)
        result[H] = result[V] + self.lost(outline) * unevenness + np.abs(dH - dV)
        return result * merged

    def paths(self, xi: Floats, times: Floats) -> tuple[Floats, Floats, Floats]:
        cell, weight = self.locate(xi)
        nodes = np.unique(np.concatenate((cell, cell + 1, [0, len(self.tau)])))
        table, left = node_paths(self._laps, nodes, times), np.searchsorted(nodes, cell)
        y, speed, energy = table[..., left] * (1 - weight) + table[..., left + 1] * weight
        turns = self._turns(xi)
        return y + turns * self._ring.period, speed, energy + turns * table[2, :, -1:]

    def slopes_at(self, slopes: Slopes, t: float) -> Floats:
        lap = self.lap_at(t)
        if not lap.local(t) or self._ring.is_still:
            return slopes.initial * lap.pace
        (f0, f1), (g0, g1) = self._laps.weights(self._laps.moment(t))
        run = np.isfinite(slopes.initial)
        rise = np.where(run, slopes.initial, 1.0)
        f, g = f0 * run + f1 * rise, g0 * run + g1 * rise
        size = math.hypot(f0, 2 * self._ring.c * f1) * np.hypot(run, rise / (2 * self._ring.c))
        return np.divide(g, f, out=np.full(len(f), -np.inf), where=np.abs(f) > COLLAPSED * size)

    def lost(self, outline: Outline) -> Floats:
        before = self.cells.H[outline.nodes] - self.cells.V[outline.nodes]
        lost = np.diff(outline.values[H] - outline.values[V] - before)
        return np.where(lost > 64 * EPS * self.cells.H[-1], lost, 0)

    @cached_property
    def is_noisy(self) -> bool:
        return len(self._ring.fronts(self._ring.groups // 2)) > _NOISY

    def notable(self) -> list[Milestone]:
        return [] if self._ring.is_still else marks_of_a_lap(self._data, self.cells, 2 * self._ring.c)

    def timed(self, marks: list[Milestone]) -> list[Milestone]:
        timed = [mark._replace(t=self._time_of(mark)) for mark in marks]
        return [mark for mark in timed if mark.t < math.inf]

    def _time_of(self, mark: Milestone) -> float:
        cell, slope = int(self.locate(np.array([mark.xi]))[0][0]), -mark.fall.steepness
        if math.isinf(slope):
            return 0.0 if slope < 0 else self._laps.length
        is_own = abs(self.cells.slope[cell] - slope) <= _SAME_SLOPE * math.hypot(slope, self._ring.c)
        # At this very time a collapse's cells must count as broken.
        return float(self.tau[cell]) if is_own and mark.kind is Kind.COLLAPSE else self._laps.time_of(slope)

    def gathered_on_grid(self, mark: Milestone) -> float:
        labels, sums = np.array(mark.labels), self._gathered_before
        ends = np.interp(self.wrapped(labels), self.cells.xi, sums) + self._turns(labels) * sums[-1]
        return float(np.ptp(ends) * self._laps.kept(mark.lap) ** 2)

    @cached_property
    def _gathered_before(self) -> Floats:
        return prefix_sums(self._laps.gathered[self._ring.group] * (self._ring.a**2).sum(axis=0))

    def lost_by(self, mark: Milestone, t: float) -> float:
        if not mark.has_begun(t):
            return 0.0
        lap, labels = self._lap(mark.lap), np.array(mark.labels)
        before, now = (np.diff(self.particles(then, labels).values)[:, 0] for then in (lap.start, min(t, lap.stop)))
        lost = float(now[H] - now[V] - before[H] + before[V])
        return lost if lost > 64 * EPS * self.cells.H[-1] else 0.0

    def slope_at_mark(self, mark: Milestone, t: float) -> float:
        if abs(t - self.lap_at(t).time(mark.t)) <= 1e-9 * mark.t + 8 * EPS * t:
            return -np.inf
        return float(self.slopes_at(Slopes(np.array([-mark.fall.steepness]), np.zeros(1)), t)[0])

    def lap_at(self, t: float) -> Lap:
        lap = self._last_lap
        if not lap.start <= t < lap.stop:
            lap = self._last_lap = self._lap(int(self._laps.locate(np.array([t]))[0][0]))
        is_over = lap.stop < math.inf and lap.stop - t <= _SLACK * self._lossless_lap / lap.pace
        return self._lap(lap.number + 1) if is_over else lap

    def _lap(self, number: int) -> Lap:
        if self._laps.length == math.inf:
            return Lap()
        start, stop = self._laps.start_of(np.array([number, number + 1.0])).tolist()
        pace = float(self._laps.kept(number))
        return Lap(number, start, stop, pace, _SLACK * self._lossless_lap / pace if number else 0.0)

    def laps_between(self, start: float, stop: float, most: int) -> list[Lap]:
        laps = [self.lap_at(start)]
        while len(laps) < most and laps[-1].stop < math.inf and (lap := self._lap(laps[-1].number + 1)).local(stop):
            laps.append(lap)
        return laps

    def times_between(self, start: float, stop: float, count: int) -> Floats:
        """Losses only slow the wave down, so each part of the lap may be twice as long as the one before."""
        lap = self.lap_at(start)
        knots = lap.start + self._lossless_lap / lap.pace * 2.0 ** np.arange(-1, 12)
        knots = np.concatenate(([start], knots[(knots > start) & (knots < stop - _SLACK * (stop - start))], [stop]))
        parts = len(knots) - 1
        return np.interp(
            np.linspace(0, parts, 1 + parts * (count // 2 if parts > 1 else count)), range(parts + 1), knots
        )

    def drawable_times(self, times: Range, t: float) -> Range:
        """The parts are fixed, so the picture turns like a page and stands still in between."""
        low, high = max(times[0], 0.0), max(times[1], 0.0)
        t = min(max(t, low), high - 1e-9 * (high - low))
        if self.lap_at(high).number - self.lap_at(low).number > _MOST_LAPS:
            first = self.lap_at(t).number // (_MOST_LAPS // 2) * (_MOST_LAPS // 2)
            times = low, high = self._lap(first).start, self._lap(first + _MOST_LAPS // 2).start
        travel = abs(self._ring.uniform[1]) * (high - low) / self._ring.period
        if travel <= _MOST_TRAVEL:
            return times
        step = (high - low) / math.ceil(travel / _MOST_TRAVEL)
        return (start := low + (t - low) // step * step), start + step

    def wrapped(self, xi: Floats) -> Floats:
        return xi - self._turns(xi) * self._lengths[XI]

    def _turns(self, xi: Floats) -> Floats:
        first, last = self.cells.xi[0], self.cells.xi[-1]
        return np.where(xi == last, 0, np.floor((xi - first) / self._lengths[XI]))

    def shift(self, value: Floats | float, near: Floats | float, row: int = Y) -> Floats | float:
        """Of two copies that are as near, to rounding, the left one."""
        return np.ceil((near - value) / self._lengths[row] - 0.5 - _SEAM) * self._lengths[row]

    def shifts(self, reach: Range, view: Range) -> Floats:
        return _copies(reach, view, self._ring.period) * self._ring.period

    def has_copy_in(self, left: Floats, right: Floats, low: Floats, high: Floats, unfolded: Floats) -> Mask:
        """The span on the seam is always needed, since F counts from there."""
        length = (1 - unfolded) * self._lengths[Y] + unfolded * self._lengths[XI]
        is_on_seam = np.floor((self._seam - left) / length) * length + right >= self._seam
        return is_on_seam | (np.floor((high - left) / length) * length + right >= low)

    def unrolled(self, values: Floats, view: Range, row: int = Y, unfolded: float = 0.0) -> Unrolled:
        shown = towards_labels(values, unfolded)
        step, count = _one_period(shown), values.shape[1] - 1
        turns = _copies((shown[row, 0], shown[row, -1]), view, step[row, 0])
        source, turns = (
            np.append(np.tile(np.arange(count), len(turns)), count),
            np.append(np.repeat(turns, count), turns[-1]),
        )
        result = shown[:, source] + step * turns - (1 - unfolded) * self._at_seam(values)
        np.maximum.accumulate(result[Y], out=result[Y])
        return Unrolled(result, source, values[Y, source] + turns * self._ring.period if unfolded else result[Y])

    def moved_near(self, values: Floats, whole: Floats, x: float, unfolded: float = 0.0) -> Floats:
        values, step = towards_labels(values, unfolded), _one_period(towards_labels(whole, unfolded))
        turns = np.ceil((x - (values[Y, 0] + values[Y, -1]) / 2) / step[Y] - 0.5 - _SEAM)
        return values + turns * step - (1 - unfolded) * self._at_seam(whole)

    def _at_seam(self, values: Floats) -> Floats:
        """A column with V and H at the period's left end."""
        turns, inside = divmod(self._seam - values[Y, 0], self._ring.period)
        column = np.zeros((5, 1))
        for row in (V, H):
            column[row] = np.interp(values[Y, 0] + inside, values[Y], values[row])
            column[row] += turns * (values[row, -1] - values[row, 0])
        return column

    def drawable_places(self, view: Range) -> Range:
        half = _MOST_PERIODS * self._ring.period / 2
        middle = min(max((view[0] + view[1]) / 2, self.period[1] - half), self.period[0] + half)
        return view if view[1] - view[0] <= 2 * half else (middle - half, middle + half)

    def _of_copies(self, values: Floats, xi: Floats, whole: Floats) -> Floats:
        return values + self._turns(xi) * _one_period(whole)


def _one_period(values: Floats) -> Floats:
    """What each row of an outline gains from one copy to the next."""
    return values[:, -1:] - values[:, :1]


def _copies(reach: Range, view: Range, length: float) -> Floats:
    """By how many periods to move something, so that it fills the view and a rim about it. At least one number."""
    rim = 0.02 * (view[1] - view[0])
    first, last = math.ceil((view[0] - rim - reach[1]) / length), math.floor((view[1] + rim - reach[0]) / length)
    first = max(first, (first + last - _MOST_COPIES) // 2)
    return first + np.arange(min(max(last - first, 0), _MOST_COPIES) + 1.0)
