"""The period of a typed wave."""

import math
from fractions import Fraction

import numpy as np

from solver.arrays import Floats, Function

_REACHES = (0.01, 0.5, 16.0, 512.0)  # The period is looked for up to each in turn.
_SHIFTS, _PROBES, _CHECKS = 2048, 24, 4099
_MOST_CANDIDATES = 6
_SAME = 1e-10  # of the wave's height
_LARGEST_DENOMINATOR = 1000


def period_of(u: Function) -> float | None:
    """The least L with u(x + L) = u(x), or None if there is none up to about 500. A constant has none."""
    with np.errstate(all="ignore"):
        return next((period for reach in _REACHES if (period := _period_within(u, reach)) is not None), None)


def multiple_of_pi(value: float) -> Fraction | None:
    """Return value/π if that is a simple fraction other than 0, and else None."""
    return _simple_fraction(value / math.pi, 1e-14) or None


def _simple_fraction(value: float, tolerance: float) -> Fraction | None:
    fraction = Fraction(value).limit_denominator(_LARGEST_DENOMINATOR)
    return fraction if abs(fraction.numerator) <= 10**4 and abs(fraction - value) <= tolerance * abs(value) else None


def _period_within(u: Function, reach: float) -> float | None:
    def at(x: Floats) -> Floats:
        return np.broadcast_to(u(x.ravel()), x.size).reshape(x.shape)

    def mismatch(shifts: Floats) -> Floats:
        return np.abs(at(probes + shifts[:, None]) - at(probes)).max(axis=1)

    probes, checks = _scattered(_PROBES) * reach, _scattered(_CHECKS) * max(4 * reach, 8)
    if not 0 < (height := np.ptp(at(checks))) < np.inf:
        return None
    shifts = np.linspace(0, reach, _SHIFTS + 1)
    misses = mismatch(shifts)
    is_dip = (misses[1:-1] <= misses[:-2]) & (misses[1:-1] < misses[2:])
    # At a period the mismatch comes to a point, so it is less there than its change from one shift to the next.
    is_dip &= misses[1:-1] < 0.8 * np.maximum(misses[:-2], misses[2:])
    for shift in shifts[1:-1][is_dip][:_MOST_CANDIDATES].tolist():
        step = reach / _SHIFTS
        while step > 1e-16 * shift:
            near = shift + step * np.linspace(-1, 1, 33)
            shift, step = float(near[np.argmin(mismatch(near))]), step / 16
        tidy = [float(part) * unit for unit in (1, math.pi) if (part := _simple_fraction(shift / unit, 1e-11))]
        for period in (*tidy, shift):
            if np.abs(at(checks + period) - at(checks)).max() <= _SAME * height:
                return period
    return None


def _scattered(count: int) -> Floats:
    """Return points in (−1, 1) that are in step with no period."""
    return np.arange(1, count + 1) * (math.sqrt(5) - 1) % 2 - 1
