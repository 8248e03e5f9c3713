"""The highest value of a function of time that has kinks and narrow spikes."""

from collections.abc import Callable

import numpy as np

from solver.arrays import Floats

_ROUNDS = 20
_FLAT = 5e-4


def highest(f: Callable[[float], float], seeds: Floats) -> tuple[float, float]:
    """The time and the value of the maximum of f ≥ 0, by closing in on the peaks that the seeds reveal."""
    times = np.unique(seeds)
    values = np.array([f(t) for t in times])
    for step in range(_ROUNDS):
        # The closer a peak has been looked at, the less it can still gain.
        added = _beside_peaks(times, values, values.max() * (1 - 0.5 * 0.6**step), max(5 - step, 2))
        if not len(added):
            break
        place = np.searchsorted(times, added)
        times, values = np.insert(times, place, added), np.insert(values, place, [f(t) for t in added])
    return float(times[values.argmax()]), float(values.max())


def _beside_peaks(times: Floats, values: Floats, least: float, count: int) -> Floats:
    """The midpoints of the gaps next to the `count` highest peaks that reach `least` and are not yet flat."""
    before, after = np.append(values[0], values[:-1]), np.append(values[1:], values[-1])
    is_peak = (values >= np.maximum(before, after)) & (values >= least)
    peaks = np.flatnonzero(is_peak & (np.minimum(before, after) < values * (1 - _FLAT)))
    peaks = peaks[np.argsort(-values[peaks], kind="stable")[:count]]
    gaps = np.clip(np.append(peaks - 1, peaks), 0, len(times) - 2)
    return np.setdiff1d((times[gaps] + times[gaps + 1]) / 2, times)
