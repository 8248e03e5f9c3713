"""A wave as straight pieces, for a method that needs only its values."""

import numpy as np

from solver.arrays import EPS, Floats
from solver.data.initial import InitialData, Polyline, corners, landmarks

_TOLERANCE = 1e-6  # as a share of the wave's height
_FIRST_PIECES = 251  # Primes, so that the samples do not line up with round frequencies.
_PROBES = 131_071
_MOST_NODES = 50_000
_MOST_HALVINGS = 40


def as_polyline(data: InitialData) -> tuple[Floats, Floats, tuple[str, ...]]:
    """Return x and u of points within 10⁻⁶ of the wave's height, and a remark if they are further off.

    The points of a polyline are returned as they are.
    """
    if isinstance(data, Polyline):
        return data.x, data.values, ()
    left, right = data.interval
    steps = (right - left) / _PROBES * 0.5 ** np.arange(20)
    near = np.add.outer(landmarks(data), np.concatenate((-steps, [0], steps)))
    probes = np.union1d(np.linspace(left, right, _PROBES + 1), np.clip(near, left, right))
    probed = data.u(probes)
    tolerance = _TOLERANCE * np.ptp(probed) + 8 * EPS * np.abs(probed).max()
    x = np.union1d(np.linspace(left, right, _FIRST_PIECES + 1), corners(data))
    u = data.u(x)
    for halvings in range(_MOST_HALVINGS + 1):
        middle = x[:-1] + np.diff(x) / 2
        at_middle = data.u(middle)
        error, at_probes = np.abs(at_middle - (u[:-1] + u[1:]) / 2), np.abs(np.interp(probes, x, u) - probed)
        first = np.searchsorted(probes, x)
        has_probes = first[:-1] < first[1:]
        error[has_probes] = np.maximum(error[has_probes], np.maximum.reduceat(at_probes, first[:-1][has_probes]))
        rough = np.flatnonzero((error > tolerance) & (x[:-1] < middle) & (middle < x[1:]))
        if not len(rough) or len(x) + len(rough) > _MOST_NODES or halvings == _MOST_HALVINGS:
            break
        x, u = np.insert(x, rough + 1, middle[rough]), np.insert(u, rough + 1, at_middle[rough])
    remark = f"Burgers' equation is solved for {len(x):,} points of the wave, which miss it by up to {error.max():.2g}."
    return x, u, (remark,) if error.max() > tolerance else ()
