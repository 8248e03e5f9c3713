"""The period of evenly spaced points. A table of one period often stops a step short of repeating its first point."""

import math
from dataclasses import replace

import numpy as np

from hsstudio.problem.wave import Points, Wave
from solver.arrays import EPS, Floats

_FEWEST_POINTS = 4
_UNEVENNESS = 0.1  # of a step, which leaves room for an x with few decimals
_SAME = 1e-9  # of the wave's height
_MANY_POINTS = 10  # With fewer, a smooth join or a period that is rounder by one digit may be chance.


def closed_wave(wave: Wave) -> tuple[Wave, str]:
    """Return the wave as it is put on a circle, and a remark if it has two possible periods.

    Evenly spaced points that stop a step short get their first u again, a step after the last.
    """
    if wave.points is None or len(wave.points) < _FEWEST_POINTS:
        return wave, ""
    x, u = wave.points.rows.T
    span, step = x[-1] - x[0], (x[-1] - x[0]) / (len(x) - 1)
    unevenness = np.abs(x - np.linspace(x[0], x[-1], len(x))).max()
    if unevenness > _UNEVENNESS * step or abs(u[-1] - u[0]) > 2 * np.abs(np.diff(u)).max():
        return wave, ""
    rounding = 2 * unevenness + 8 * EPS * np.abs(x).max()
    (short_digits, _, short), (long_digits, period, long) = (_roundest(each, rounding) for each in (span, span + step))
    point = f"({x[0] + period:.10g}, {u[0]:.10g})"
    if not _stops_short(u, short_digits - long_digits):
        return wave, (
            f"The last point was taken to repeat the first, so the period is {short}. "
            f"For the period {long}, add the point {point}."
        )
    return replace(wave, points=Points(np.append(x, x[0] + period), np.append(u, u[0]))), (
        f"The points are evenly spaced and were taken to stop a step short, so the period is {long}. "
        f"For the period {short}, delete the added point {point} in the window or in a saved scene."
    )


def _stops_short(u: Floats, digits_saved: int) -> bool:
    """A reading gets a vote if it joins smoothly, and one if its period is the rounder number. The ends break a tie.

    Equal ends alone settle nothing: cos x has them at the centres of cells, and so has any wave with flat tails.
    """
    noise = _SAME * np.ptp(u)
    usual = 2 * _roughness(u) + noise
    with_all, without_last = (_roughness(each.take(range(-4, 4), mode="wrap")) <= usual for each in (u, u[:-1]))
    has_many = len(u) >= _MANY_POINTS
    votes = (int(with_all) - int(without_last)) * has_many
    votes += int(np.sign(digits_saved)) * (has_many or abs(digits_saved) > 1)
    return votes > 0 if votes else bool(abs(u[-1] - u[0]) > noise)


def _roughness(u: Floats) -> float:
    return float(np.abs(np.diff(u, 4)).max(initial=0))


def _roundest(value: float, tolerance: float) -> tuple[int, float, str]:
    """The nearby number or multiple of π that has the fewest digits: their count, its value, and how it is written."""
    for digits in range(1, 16):
        for unit, sign in ((1, ""), (math.pi, "π")):
            factor = float(f"{value / unit:.{digits}g}")
            if abs(factor * unit - value) <= tolerance and (not sign or digits <= 2):
                return digits, factor * unit, sign if sign and factor == 1 else f"{factor:.10g}{sign}"
    return 16, value, f"{value:.10g}"
