"""Where the given wave falls, and how steeply. No grid enters, so these are facts about the wave itself.

The projection's slopes overshoot at a corner however fine the grid is. A chord of the wave never does, so a curved
wave is measured by its chords.
"""

import math
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from solver.arrays import EPS, Floats, Indices, Mask
from solver.data.initial import InitialData, Polyline, corners, density, landmarks
from solver.errors import InputError

TOGETHER = 1e-3
"""Slopes, or times, that differ by less than this part count as one."""

_FEW = 24
_STRAIGHT_SHARE, _CURVED_SHARE = 0.05, 0.01  # of the falling energy, for a part to be notable
_CHORDS, _MOST_CHORDS = 8191, 500_000  # A prime, so that the samples do not line up with round frequencies.
_UNSEEN = 1e-8  # of the energy. A chord is halved while that reveals more.
_SHORTEST, _SHORTEST_IN_ZOOM = 2.0**-26, 2.0**-43  # of the largest |x|
_ZOOM = 16
_LEAST_STRAIGHT = 8  # chords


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


def notable_falls(data: InitialData, hints: Floats) -> list[Fall]:
    """Each large straight part, each large falling stretch, and the steepest of all. `hints` are places to look at.

    If only a few straight parts fall, all are notable.
    """
    x, steepness, is_exact, is_parted = _chords(data, hints)
    if not (total := (energy := steepness**2 * np.diff(x)).sum()):
        return []
    share, falls = energy / total, steepness > 0
    is_marked = is_exact & falls
    if is_marked.sum() > _FEW or share[is_marked].sum() < 1 - TOGETHER:
        is_marked &= share >= _STRAIGHT_SHARE
    found = [
        Fall(x[k], (x[k] + x[k + 1]) / 2, x[k + 1], steepness[k], share[k], True) for k in np.flatnonzero(is_marked)
    ]
    borders = np.flatnonzero(np.concatenate(([True], (falls[1:] != falls[:-1]) | is_parted, [True])))
    is_notable = np.add.reduceat(share, borders[:-1]) >= _CURVED_SHARE
    is_notable[np.searchsorted(borders, np.argmax(steepness >= (1 - TOGETHER) * steepness.max()), "right") - 1] = True
    for start, stop in zip(borders[:-1][is_notable], borders[1:][is_notable], strict=True):
        for first, last in _about_each_peak(steepness[start:stop]) + start:
            if is_marked[k := first + int(np.argmax(steepness[first:last]))]:
                continue
            whole = Fall(x[first], (x[k] + x[k + 1]) / 2, x[last], steepness[k], share[first:last].sum(), False)
            if not is_exact[k]:
                with suppress(InputError):  # The zoom may land on a point where a formula has no value.
                    whole = _closely(data, whole, x[k + 1] - x[k])
            found.append(whole._replace(is_straight=bool(is_exact[k] and share[k] >= (1 - TOGETHER) * whole.share)))
    return found


def straight_parts(data: InitialData, most: int) -> list[Fall]:
    """The widest, whether they fall or not, and with no share."""
    x, steepness, is_exact, _ = _chords(data, np.empty(0), with_rises=True)
    found = np.flatnonzero(is_exact)
    found = found[np.argsort(-np.diff(x)[found], kind="stable")[:most]]
    return [Fall(x[k], (x[k] + x[k + 1]) / 2, x[k + 1], steepness[k], 0.0, True) for k in found]


def _about_each_peak(steepness: Floats) -> Indices:
    """The first and the last point of each part of a stretch, which is cut between peaks of the same steepness."""
    peaks = np.flatnonzero(steepness >= (1 - TOGETHER) * steepness.max())
    valleys = np.cumsum(steepness < 0.9 * steepness.max())
    apart = np.flatnonzero(np.diff(valleys[peaks]))[: round(1 / _CURVED_SHARE)]
    cuts = [peaks[k] + np.argmin(steepness[peaks[k] : peaks[k + 1]]) for k in apart]
    return np.column_stack(([0, *cuts], [*cuts, len(steepness)]))


def _chords(data: InitialData, hints: Floats, with_rises: bool = False) -> _Chords:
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
    # A very flat peak of the slope passes the test between neighbours, but no one slope fits all its chords.
    is_even = np.maximum.reduceat(steepness - rounding, ends[:-1]) <= np.minimum.reduceat(
        steepness + rounding, ends[:-1]
    )
    return _Chords(x[ends], mean, is_even & (np.diff(ends) >= _LEAST_STRAIGHT), is_parted[ends[1:-1] - 1])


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


def _closely(data: InitialData, fall: Fall, width: float) -> Fall:
    """Zoom in on the steepest chord, which is `width` long. A finite slope settles, and a cusp's keeps growing."""
    place, steepness, reach, gains = fall.x, fall.steepness, 2 * width, []
    while (width := width / _ZOOM) > _SHORTEST_IN_ZOOM * max(map(abs, data.interval)):
        x = np.linspace(
            max(place - 2 * _ZOOM * width, fall.left if fall.x - fall.left > reach else data.interval[0]),
            min(place + 2 * _ZOOM * width, fall.right if fall.right - fall.x > reach else data.interval[1]),
            4 * _ZOOM + 1,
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
