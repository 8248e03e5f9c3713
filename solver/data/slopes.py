"""The slopes between rounded points, and how well each is known.

Rounding gives the pieces of a straight ramp slightly different slopes, which would smear its one breaking
into many. So a stretch that is straight to within the rounding of its points gets a single slope.
"""

from typing import NamedTuple

import numpy as np

from solver.arrays import EPS, Floats, Indices, Mask

_SIMILAR = 1e-6
_MOST_SPLITS = 12


class SlopeMoments(NamedTuple):
    """Per interval, the mean and the variance of u_x, and how far rounding of the data can move the mean."""

    mean: Floats
    variance: Floats
    rounding: Floats


def slopes_of_points(x: Floats, u: Floats) -> tuple[Floats, Floats]:
    """The slopes of a polyline, and their rounding."""
    slope = np.diff(u) / np.diff(x)
    size = np.maximum(np.abs(u[:-1]), np.abs(u[1:])) + np.maximum(np.abs(x[:-1]), np.abs(x[1:])) * np.abs(slope)
    # A computed ramp, such as 1 − x, is no more precise where it passes 0 than at its ends.
    starts = _ends(np.abs(np.diff(slope)) <= _SIMILAR * np.abs(slope[1:]))
    size = np.repeat(np.maximum.reduceat(size, starts[:-1]), np.diff(starts))
    return _straightened(x, u, slope, 4 * EPS * size, np.ones(len(slope), dtype=bool), _MOST_SPLITS)


def slopes_of_samples(x: Floats, u: Floats, straight: Mask) -> tuple[Floats, Floats]:
    """The slopes between samples of a function, and their rounding. `straight` says where it does not bend."""
    slope = np.diff(u) / np.diff(x)
    return _straightened(x, u, slope, 8 * EPS * (np.abs(u).max() + np.abs(x[1:] * slope)), straight, 0)


def _straightened(
    x: Floats, u: Floats, slope: Floats, noise: Floats, straight: Mask, splits: int
) -> tuple[Floats, Floats]:
    """`noise` is the error of a difference of u. A stretch that bends is split up to `splits` times."""
    rounding = noise / np.diff(x)
    joined = straight[:-1] & straight[1:] & (np.abs(np.diff(slope)) <= rounding[:-1] + rounding[1:])
    if not joined.any():
        return slope, rounding
    for remaining in range(splits, -1, -1):
        ends = _ends(joined)
        first, count, length, rise = ends[:-1], np.diff(ends), np.diff(x[ends]), np.diff(u[ends])
        rise[(count > 1) & (np.abs(rise) <= noise[first])] = 0  # Else a bump's level tail would one day break.
        start, chord = np.repeat(first, count), np.repeat(rise / length, count)
        # A slight bend passes the test between neighbours, but strays from the long chord.
        beyond_noise = np.abs(u[1:] - u[start] - chord * (x[1:] - x[start])) - noise
        worst = np.repeat(np.maximum.reduceat(beyond_noise, first), count)
        bends = worst > 0
        if not (remaining and bends.any()):
            break
        joined &= ~(bends & (beyond_noise == worst))[:-1]
    of_chord = np.repeat(np.maximum.reduceat(noise, first) / length, count)
    return np.where(bends, slope, chord), np.where(bends, rounding, of_chord)


def _ends(joined: Mask) -> Indices:
    """The points at which stretches of joined pieces begin and end."""
    return np.flatnonzero(np.concatenate(([True], ~joined, [True])))
