"""Pairs of cells of any widths, cut until u is close to its chord on each.

D = Δy·ΔV − ΔU² − (∫ρ)² of a pair does not change while nothing is lost, and both the true and the computed u stay
within ½√D of the chord between the pair's ends. For α = 0 those ends are exact, so √D bounds the error for all time.
For α > 0 a pair that holds a corner or a cusp may lose the wrong share of its energy, so it is cut much further.
"""

from typing import NamedTuple

import numpy as np

from solver.arrays import EPS, Floats, Indices, Mask
from solver.cancelling import poll
from solver.data.initial import (
    InitialData,
    Polyline,
    corners,
    density,
    excess_density,
    finest_width,
    singular_between,
    slope_moments,
)
from solver.grading.tips import sharpest_bends
from solver.grid import checked_extent, extent, with_midpoints

MOST_PAIRS = 500_000

_FIRST_PAIRS = 61
_MOST_PARTS = 64
_ROUGH_PARTS = 8
_OUTLIER = 4
_TOWARDS_TIP = 8.0 ** -np.arange(2, 10)


class Pairs(NamedTuple):
    """The pairs between the points `even`."""

    even: Floats
    bound: Floats  # √D
    bending: Floats  # the energy beyond the chord's, of which the wrong share may break
    is_rough: Mask  # at a corner or a cusp
    most_parts: Indices  # into which rounding allows a pair to be cut
    energy: float  # of all of them, with the atoms


def first_pairs(data: InitialData) -> Pairs:
    """A few even pairs, with the atoms and the known corners and jumps of ρ as nodes."""
    left, right = extent(data)
    checked_extent(data, (right - left) / _FIRST_PAIRS, 0.0)
    known = corners(data)
    marks = np.union1d(known if len(known) <= MOST_PAIRS else data.interval, data.atoms[:, 0])
    optional = [_density_breaks(data)]
    if not isinstance(data, Polyline) or excess_density(data) is not None:
        # Formulas have their cusps at 0 more often than anywhere else.
        optional += [np.clip([0.0], left, right), np.linspace(*data.interval, _FIRST_PAIRS + 1)]
    for x in optional:
        after = np.clip(np.searchsorted(marks, x), 1, len(marks) - 1)
        gap = np.minimum(marks[after] - x, x - marks[after - 1])
        marks = np.union1d(marks, x[gap > 64 * EPS * max(-left, right)])
    return _measured(data, marks)


def refined(data: InitialData, pairs: Pairs, tolerance: float, t_end: float) -> tuple[Pairs, bool]:
    """Cut until √D is within the tolerance, as far as rounding allows. Also says if the cell limit stopped that."""
    is_limited = False
    while True:
        poll()
        parts = _parts(pairs, tolerance, t_end)
        if parts.sum() > MOST_PAIRS and parts.max() > 1:
            tolerance, is_limited = 1.5 * tolerance, True
            continue
        if parts.max() == 1:
            return pairs, is_limited
        pairs = _measured(data, _closer_to_tips(data, pairs, parts))


def cut_where(data: InitialData, pairs: Pairs, at_stake: Floats, factor: float) -> Pairs:
    """Cut the pairs that have the most energy `at_stake`, so that its sum may fall by this factor."""
    even_share = at_stake.sum() / np.count_nonzero(at_stake > at_stake.max() / factor) / factor
    parts = np.clip(np.ceil(at_stake / even_share), 1, np.minimum(pairs.most_parts, _MOST_PARTS // 4)).astype(np.intp)
    while parts.sum() > MOST_PAIRS and parts.max() > 1:
        parts = (parts + 1) // 2
    return _measured(data, cut(pairs.even, parts))


def cut(even: Floats, parts: Indices) -> Floats:
    """Return the points with each pair cut into its number of equal parts."""
    part = np.arange(parts.sum()) - np.repeat(np.cumsum(parts) - parts, parts)
    return np.append(np.repeat(even[:-1], parts) + np.repeat(np.diff(even) / parts, parts) * part, even[-1])


def most_parts(data: InitialData, even: Floats) -> Indices:
    """Return into how many parts rounding allows each pair to be cut."""
    finest = finest_width(data, np.maximum(np.abs(even[:-1]), np.abs(even[1:])))
    return np.clip(np.diff(even) / finest, 1, _MOST_PARTS).astype(np.intp)


def _closer_to_tips(data: InitialData, pairs: Pairs, parts: Indices) -> Floats:
    """The pairs, cut into their parts. A corner or a cusp becomes a node, and one that is gets several cuts at once."""
    even, rough = cut(pairs.even, parts), np.flatnonzero(pairs.is_rough & (parts > 1))
    if not len(rough):
        return even
    left, right = pairs.even[rough], pairs.even[rough + 1]
    tips = sharpest_bends(data, left, right, float(np.abs(data.u(pairs.even)).max()))
    near = finest_width(data, np.abs(tips))
    inward = (np.abs(tips - left) < near) * 1.0 - (np.abs(tips - right) < near)
    closer = np.where(inward > 0, left, right) + np.outer(_TOWARDS_TIP, inward * (right - left))
    # A node that all but hits a tip makes way for it, unless the data has put it there.
    tips = np.unique(tips[(left <= tips) & (tips <= right)])
    fixed = np.concatenate((even[[0, -1]], corners(data), data.atoms[:, 0], _density_breaks(data)))
    nearest = np.clip(np.searchsorted((even[:-1] + even[1:]) / 2, tips), 0, len(even) - 1)
    yields = (np.abs(even[nearest] - tips) < finest_width(data, np.abs(tips)) / 2) & ~np.isin(even[nearest], fixed)
    even[nearest[yields]] = tips[yields]
    for x in tips, np.unique(closer):
        after = np.clip(np.searchsorted(even, x), 1, len(even) - 1)
        room = np.minimum(np.minimum(even[after] - x, x - even[after - 1]), np.diff(x, prepend=-np.inf))
        even = np.union1d(even, x[room >= finest_width(data, np.abs(x)) / 2])
    return even


def _density_breaks(data: InitialData) -> Floats:
    return np.empty(0) if (rho := density(data)) is None else rho.breaks


def _parts(pairs: Pairs, tolerance: float, t_end: float) -> Indices:
    # On a smooth wave √D falls with the square of the width.
    parts = np.where(pairs.bound > tolerance, np.ceil(1.05 * np.sqrt(pairs.bound / tolerance)), 1)
    # Losing the energy m wrongly shifts the rest by m·t²/4, and u changes by √(energy · shift) at most.
    may_matter = t_end * np.maximum(np.sqrt(pairs.energy * pairs.bending) / 2, pairs.bending) > tolerance
    parts = np.where(pairs.is_rough & may_matter, np.maximum(parts, _ROUGH_PARTS), parts)
    return np.minimum(parts, pairs.most_parts).astype(np.intp)


def _measured(data: InitialData, even: Floats) -> Pairs:
    width = np.diff(even)
    mean, variance, _ = slope_moments(data, even)
    bending, singular = variance * width, singular_between(data, even)
    uneven, energy = bending + singular, mean**2 * width + bending + singular
    if (rho := density(data)) is not None:
        mass, squared = (row.reshape(-1, 2) for row in rho.moments(with_midpoints(even)))
        projected = np.where(mass < 0, -1, 1) * np.sqrt(squared * width[:, None] / 2)
        least = np.minimum(mass.sum(axis=1) ** 2, projected.sum(axis=1) ** 2)
        uneven = uneven + np.maximum(squared.sum(axis=1) * (1 - 16 * EPS) - least / width, 0)
        energy = energy + squared.sum(axis=1)
    curvature = np.sqrt(variance) / width
    around = np.pad(curvature, 2)  # A cusp on a node makes both of its pairs rough, so look past the neighbours.
    is_rough = curvature > _OUTLIER * np.maximum(around[:-4], around[4:])
    total = float(energy.sum() + data.atoms[:, 1].sum())
    return Pairs(even, np.sqrt(uneven * width), bending, is_rough, most_parts(data, even), total)
