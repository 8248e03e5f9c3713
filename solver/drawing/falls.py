"""Where the given wave falls, and how steeply. No grid enters, so these are facts about the wave itself.

The projection's slopes overshoot at a corner however fine the grid is. A chord of the wave never does, so a curved
wave is measured by its chords.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from solver.arrays import EPS, Floats, Indices, Mask
from solver.data.initial import InitialData, Polyline, corners, density, landmarks
from solver.errors import InputError

TOGETHER = 1e-3
"""Slopes, or times, that differ by less than this part count as one."""

_FEW = 24
_ENERGY_SHARE, _HEIGHT_SHARE = 0.01, 0.05  # of all that falls. A part with either is notable.
_PIECE_SHARE = 0.05  # of the falling energy. The smaller pieces of a long polyline stand for a curve.
_DISTINCT = 0.9  # A slope that is less than this part of another breaks at a visibly later time.
_CHORDS, _MOST_CHORDS = 8191, 500_000  # A prime, so that the samples do not line up with round frequencies.
_UNSEEN = 1e-8  # of the energy. A chord is halved while that reveals more.
_SHORTEST, _SHORTEST_IN_ZOOM = 2.0**-26, 2.0**-43  # of the largest |x|
_ZOOM = 16
_LEAST_STRAIGHT = 8  # chords
_TIP_CHORDS = 2.0 ** np.arange(-13, -26, -4)  # of the largest |x|


class Fall(NamedTuple):
    """The wave from `left` to `right`, which is steepest at `x`. `steepness` is −u_x there, and may be ∞."""

    left: float
    x: float
    right: float
    steepness: float
    share: float  # of the energy of all that falls
    is_straight: bool


class _Chords(NamedTuple):
    """Straight parts between the points `x`. The steepness is 0 at a density, and as a rule at a rise."""

    x: Floats
    steepness: Floats
    is_exact: Mask  # The wave itself is straight there.
    is_parted: Mask  # from the next, by an atom


Evenness = Callable[[Floats, Floats, Floats, Indices], Mask]
"""Tells which rows of chords are straight, from their ends, their steepness, its rounding, and the rows' starts."""
FallFinder = Callable[[InitialData, Floats], list[Fall]]


def most_fit(x: Floats, steepness: Floats, rounding: Floats, starts: Indices) -> Mask:
    """On a very flat peak of the slope each chord is like the next, but no one slope fits most of them."""
    width, counts = np.diff(x), np.diff(starts, append=len(steepness))
    mean = np.add.reduceat(steepness * width, starts) / np.add.reduceat(width, starts)
    fits = np.abs(steepness - np.repeat(mean, counts)) <= rounding
    return np.add.reduceat(fits * width, starts) >= 0.9 * np.add.reduceat(width, starts)


def notable_falls(data: InitialData, hints: Floats) -> list[Fall]:
    """Each large straight part, each large front, and the steepest of all. `hints` are places to look at.

    No two overlap. If only a few straight parts fall, all are notable.
    """
    x, steepness, is_exact, is_parted = chords = chords_of(data, hints)
    if not (total := (energy := steepness**2 * np.diff(x)).sum()):
        return []
    share, height = energy / total, steepness * np.diff(x)
    size = np.array([share / _ENERGY_SHARE, height / height.sum() / _HEIGHT_SHARE])
    is_table, is_marked = isinstance(data, Polyline), is_exact & (steepness > 0)
    if is_marked.sum() > _FEW or share[is_marked].sum() < 1 - TOGETHER:
        is_marked &= share >= _PIECE_SHARE if is_table else size.max(axis=0) >= 1
    found = [
        Fall(x[k], (x[k] + x[k + 1]) / 2, x[k + 1], steepness[k], share[k], True) for k in np.flatnonzero(is_marked)
    ]
    is_first = steepness >= (1 - TOGETHER) * steepness.max()
    if not (is_first & is_marked).any():
        size[:, np.argmax(is_first)] += 1
    # The noise of a table makes valleys too, so a real one must be deeper than that.
    roughness = np.abs(np.diff(steepness[steepness > 0], 3))
    brink = np.minimum(_DISTINCT * steepness, steepness - 3 * (np.median(roughness) if len(roughness) > _FEW else 0))
    is_curved = (steepness > 0) & ~is_marked
    borders = np.flatnonzero(np.concatenate(([True], np.diff(is_curved) | is_parted, [True])))
    is_large = is_curved[borders[:-1]] & (np.add.reduceat(size, borders[:-1], axis=1).max(axis=0) >= 1)
    for start, stop in zip(borders[:-1][is_large], borders[1:][is_large], strict=True):
        for first, k, last in _fronts(chords, size, brink, start, stop, is_table):
            whole = Fall(x[first], (x[k] + x[k + 1]) / 2, x[last], steepness[k], share[first:last].sum(), False)
            if not is_exact[k]:
                with suppress(InputError):  # The zoom may land on a point where a formula has no value.
                    whole = _closely(data, whole, x[k + 1] - x[k], _walls(chords, first, k, last))
            found.append(whole._replace(is_straight=bool(is_exact[k] and share[k] >= (1 - TOGETHER) * whole.share)))
    return found


def straight_parts(data: InitialData, most: int, is_even: Evenness) -> list[Fall]:
    """The widest, whether they fall or not, and with no share."""
    x, steepness, is_exact, _ = chords_of(data, np.empty(0), with_rises=True, is_even=is_even)
    found = np.flatnonzero(is_exact)
    found = found[np.argsort(-np.diff(x)[found], kind="stable")[:most]]
    return [Fall(x[k], (x[k] + x[k + 1]) / 2, x[k + 1], steepness[k], 0.0, True) for k in found]


def _fronts(
    chords: _Chords, size: Floats, brink: Floats, start: int, stop: int, is_table: bool
) -> Iterator[tuple[int, int, int]]:
    """The first chord, the steepest, and the one after the last, for each front of a falling stretch.

    A part is notable if a row of `size` adds up to 1 over it. A valley parts a peak from a higher one if its steepness
    is below that peak's `brink`.
    """
    steepness = chords.steepness
    before = steepness[start - 1] if start and not chords.is_parted[start - 1] else 0.0
    after = steepness[stop] if stop < len(steepness) and not chords.is_parted[stop - 1] else 0.0
    if not is_table and stop - start > 2:  # The chord beside a steeper straight part may hold the end of that part.
        start, stop = start + int(before > steepness[start + 1]), stop - int(after > steepness[stop - 2])
    peaks = [start + peak for peak in _peaks(steepness[start:stop], size[:, start:stop], brink[start:stop])]
    cuts = [start, *(here + int(np.argmin(steepness[here:there])) for here, there in pairwise(peaks)), stop]
    for peak, (first, last) in zip(peaks, pairwise(cuts), strict=True):
        own = steepness[peak]
        # A breaking that only goes on from a straight neighbour's collapse is no new one.
        goes_on = any(
            is_beside
            and straight >= (1 - TOGETHER) * own
            and steepness[way].min() >= brink[peak]
            and (is_table or own >= _DISTINCT * straight)
            for is_beside, way, straight in (
                (first == start, slice(first, peak + 1), before),
                (last == stop, slice(peak, last), after),
            )
        )
        if not goes_on and size[:, first:last].sum(axis=1).max() >= 1:
            yield first, peak, last


def _peaks(steepness: Floats, size: Floats, brink: Floats) -> list[int]:
    """The steepest chord, and each other from which a notable part breaks before it meets a steeper one's front.

    As time goes on, the broken parts grow from the peaks of the steepness, and join at its valleys, the highest first.
    """
    changes = np.flatnonzero(np.diff(steepness))
    rises = np.diff(steepness)[changes] > 0
    valleys = changes[1:][rises[1:] & ~rises[:-1]]
    edges = np.concatenate(([0], valleys, [len(steepness)]))
    # A row of joined hills keeps its top, and its other end, at both of its ends.
    tops, other_end = np.maximum.reduceat(steepness, edges[:-1]).tolist(), list(range(len(valleys) + 1))
    brinks = dict(zip(tops, np.maximum.reduceat(brink, edges[:-1]).tolist(), strict=True))
    sizes = np.append(0, np.cumsum(np.add.reduceat(size.max(axis=0), edges[:-1]))).tolist()
    peaks, levels = [int(np.argmax(steepness))], steepness[valleys]
    for k in np.argsort(-levels, kind="stable").tolist():
        first, last = other_end[k], other_end[k + 1]
        low, high = (k + 1, last) if tops[k] >= tops[k + 1] else (first, k)
        if sizes[high + 1] - sizes[low] >= 1 and levels[k] < brinks[tops[low]]:
            hills = slice(edges[low], edges[high + 1])
            if (size[:, hills] @ (steepness[hills] > levels[k])).max() >= 1:
                peaks.append(int(hills.start + np.argmax(steepness[hills])))
        tops[first] = tops[last] = max(tops[k], tops[k + 1])
        other_end[first], other_end[last] = last, first
    return sorted(peaks)


def _walls(chords: _Chords, first: int, peak: int, last: int) -> tuple[float, float]:
    """How far a front's steepest point can lie. A cusp's tip may be beyond its chords, but not beyond an atom."""
    x, steepness, _, is_parted = chords
    beside = steepness[max(first - 2, 0) : first], steepness[last : last + 2]
    left = not first or is_parted[first - 1] or (beside[0] > steepness[peak]).any()
    right = last == len(steepness) or is_parted[last - 1] or (beside[1] > steepness[peak]).any()
    return x[first if left else 0], x[last if right else -1]


def chords_of(data: InitialData, hints: Floats, with_rises: bool = False, is_even: Evenness = most_fit) -> _Chords:
    """A polyline's own pieces, or short chords of a curve. Neighbours with one slope are joined."""
    rho, atoms = density(data), data.atoms[:, 0]
    known = np.union1d(corners(data), np.clip(atoms, *data.interval))
    if rho is not None:
        known = np.union1d(known, rho.apart(rho.breaks, known))
    if isinstance(data, Polyline):
        x, slope = known, data.slope[np.searchsorted(data.x, known[:-1], side="right") - 1]
        rounding = np.zeros(len(slope))
    else:
        x, u = _samples(data, known, np.append(landmarks(data), hints))
        slope = np.diff(u) / np.diff(x)
        rounding = _rounding(x, u, slope) + 1e-10 * np.abs(slope)
    steepness = np.where((np.abs(slope) if with_rises else -slope) > np.maximum(rounding, 1e-100), -slope, 0.0)
    if rho is not None:
        steepness[rho(x[:-1] + np.diff(x) * np.array([[0.21], [0.47], [0.83]])).any(axis=0)] = 0
    is_parted = np.isin(x[1:-1], atoms[data.atoms[:, 1] > 0])
    differs = (np.abs(np.diff(steepness)) > rounding[:-1] + rounding[1:]) | np.diff(steepness > 0) | is_parted
    ends = np.flatnonzero(np.concatenate(([True], differs, [True])))
    if isinstance(data, Polyline):
        return _Chords(x[ends], steepness[ends[:-1]], np.ones(len(ends) - 1, dtype=bool), is_parted[ends[1:-1] - 1])
    mean = np.add.reduceat(steepness * np.diff(x), ends[:-1]) / np.diff(x[ends])
    is_exact = is_even(x, steepness, rounding, ends[:-1]) & (np.diff(ends) >= _LEAST_STRAIGHT)
    return _Chords(x[ends], mean, is_exact, is_parted[ends[1:-1] - 1])


def _samples(data: InitialData, known: Floats, places: Floats) -> tuple[Floats, Floats]:
    """x and u, closer together about the `places` and wherever the wave bends sharply."""
    (left, right), shortest = data.interval, _SHORTEST * max(map(abs, data.interval))
    shortest = min(shortest, (right - left) / _CHORDS / 4)
    steps = (right - left) / _CHORDS * 0.25 ** np.arange(7)
    x = np.union1d(np.linspace(left, right, _CHORDS + 1), np.add.outer(places, np.concatenate((-steps, [0], steps))))
    after = np.clip(np.searchsorted(known, x), 1, len(known) - 1)
    is_apart = np.minimum(np.minimum(known[after] - x, x - known[after - 1]), np.diff(x, prepend=-np.inf)) > shortest
    x = np.union1d(x[is_apart], known)
    points = [np.array([x, data.u(x)])]
    starts, ends = points[0][:, :-1], points[0][:, 1:]
    energy = float(((ends - starts)[1] ** 2 / np.diff(x)).sum())
    while starts.size and sum(each.shape[1] for each in points) < _MOST_CHORDS:
        width, middle = ends[0] - starts[0], (starts[0] + ends[0]) / 2
        points.append(middles := np.array([middle, data.u(middle)]))
        gain = (starts[1] - 2 * middles[1] + ends[1]) ** 2 / np.maximum(width, shortest)
        energy += gain.sum()
        again = (gain > _UNSEEN * energy) & (width > 4 * shortest)
        starts, ends = np.hstack((starts[:, again], middles[:, again])), np.hstack((middles[:, again], ends[:, again]))
    every = np.hstack(points)
    x, order = np.unique(every[0], return_index=True)
    return x, every[1, order]


def _rounding(x: Floats, u: Floats, slope: Floats) -> Floats:
    return 8 * EPS * (np.abs(u).max() + np.abs(x[1:] * slope)) / np.diff(x)


def zoomed(data: InitialData, fall: Fall, width: float, walls: tuple[float, float]) -> Fall:
    """Zoom in on the steepest chord, which is `width` long. A finite slope settles, and a cusp's keeps growing."""
    place, steepness, reach, gains = fall.x, fall.steepness, 2 * width, []
    while (width := width / _ZOOM) > _SHORTEST_IN_ZOOM * max(map(abs, data.interval)):
        x = np.linspace(
            max(place - 2 * _ZOOM * width, walls[0]), min(place + 2 * _ZOOM * width, walls[1]), 4 * _ZOOM + 1
        )
        slope = np.diff(u := data.u(x)) / np.diff(x)
        if (rho := density(data)) is not None:
            slope[rho(x[1:] - 0.47 * np.diff(x)) != 0] = 0
        k = int(np.argmin(slope))
        gains.append(-slope[k] - steepness)
        # A formula may lose more digits than rounding alone does, which shows as roughness all over the window.
        if gains[-1] <= _rounding(x, u, slope)[k] + 4 * np.median(np.abs(np.diff(slope, 3))):
            break
        place, steepness = (x[k] + x[k + 1]) / 2, -slope[k]
    if len(gains) < 3 or gains[-1] < 0.3 * gains[0] or gains[-1] < TOGETHER * steepness:
        return fall._replace(x=place, steepness=steepness)
    # A cusp holds so much energy that it matters exactly where the stretch ends.
    left, right = (place if abs(end - fall.x) < reach else end for end in (fall.left, fall.right))
    return fall._replace(left=left, x=place, right=right, steepness=math.inf)


def _closely(data: InitialData, fall: Fall, width: float, walls: tuple[float, float]) -> Fall:
    """The fall with the wave's own steepest point, from that of a chord which is `width` long."""
    near = zoomed(data, fall, width, walls)
    seen, limit = (near if near.steepness < math.inf else fall).steepness, _slow_limit(data, near.x, walls)
    return fall._replace(x=near.x, steepness=limit) if seen <= limit * (1 + TOGETHER) else near


def _slow_limit(data: InitialData, tip: float, walls: tuple[float, float]) -> float:
    """The steepness at a tip like that of |x|^1.1 − x, which no chord comes near. It is 0 for any other place.

    Ever shorter chords from such a tip gain steepness in a geometric series, which is summed.
    """
    ends = tip + np.outer([-1, 1], _TIP_CHORDS) * max(map(abs, data.interval))
    ends = ends[(walls[0] <= ends[:, 0]) & (ends[:, 0] <= walls[1])]
    limit = 0.0
    for steepness in (data.u(tip) - data.u(ends)) / (ends - tip):
        if (gains := np.diff(steepness)).min() > 1e-6 * abs(steepness[-1]):
            earlier, ratio = gains[1:] / gains[:-1]
            if 2 / _ZOOM < ratio < 0.99 and abs(ratio - earlier) < 0.01:
                limit = max(limit, float(f"{steepness[-1] + gains[-1] * ratio / (1 - ratio):.4g}"))
    return limit
