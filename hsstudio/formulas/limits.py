"""The limit of a part of a formula on one side of a place, from values that know their rounding errors.

Most limits show in the values themselves, as that of x² sin(1/x) at 0. But cancellation ruins (1 − cos x)/x² long
before it reaches 0. There a polynomial is fitted to the values, each within its error, and stands in for them.
"""

from typing import NamedTuple

import numpy as np

from solver.arrays import Floats

_PER_OCTAVE = 8
_DISTANCES = 2.0 ** -np.arange(-6, 80, 1 / _PER_OCTAVE)
_NEAREST = 16  # in ulps of the place
_VERY_NEAR = 1e-10
_TAIL = 8 * _PER_OCTAVE
_DEGREE = 8


class Side(NamedTuple):
    """At t·`reach` from the place, for 0 ≤ t ≤ 1, the polynomial in t is to stand in. It starts with the limit.

    `tolerances` are those of a `Patch`.
    """

    coefficients: Floats
    reach: float
    uncertainty: float
    tolerances: tuple[float, ...] = (np.inf,)

    @property
    def is_fitted(self) -> bool:
        return len(self.tolerances) > 1


def distances_from(place: float) -> Floats:
    """Where to sample beside a place, from far to near."""
    return _DISTANCES[_NEAREST * np.spacing(abs(place)) <= _DISTANCES]


def limit_of(distances: Floats, values: Floats, errors: Floats) -> Side | None:
    """None at a pole, and where the values swing without settling."""
    # Very near 0, x is lost in x − 1, and x²⁰ underflows.
    lost = np.flatnonzero(np.isinf(errors) & (distances < _VERY_NEAR))
    kept = slice(lost[0] - 4 * _PER_OCTAVE if lost.size else None)
    if len(values[kept]) < 3 * _TAIL:
        return None
    return _settled(distances[kept], values[kept], errors[kept]) or _fitted(distances, values, errors)


def _settled(distances: Floats, values: Floats, errors: Floats) -> Side | None:
    """The values have settled if they vary much less than farther away, or only by rounding."""
    near, far = slice(-_TAIL, None), slice(-min(4 * _TAIL, len(values)), None)
    spread = float(np.ptp(values[near]) + errors[near].max())
    usual = np.abs(values[(distances <= 1) & np.isfinite(values)][:_TAIL])
    if not usual.size or not spread <= np.fmax(1e-3 * np.ptp(values[far][:_TAIL]), 1e-12 * np.median(usual)) < np.inf:
        return None
    limit = 0.0 if abs(values[-1]) <= spread else values[-1]
    return Side(np.array([limit, values[-1] - limit]), float(distances[-1]), spread)


def _fitted(distances: Floats, values: Floats, errors: Floats) -> Side | None:
    """From the widest stretch on which a polynomial meets every value within its error."""
    is_sound = errors < 1e-3 * np.abs(values)
    sound = np.abs(values[is_sound])
    if len(sound) < _TAIL // 2 or sound[-_PER_OCTAVE:].min() > 1.5 * sound[-4 * _PER_OCTAVE : -3 * _PER_OCTAVE].max():
        return None  # a pole
    last_sound = np.flatnonzero(is_sound)[-1]
    if distances[last_sound] > _VERY_NEAR and errors[last_sound] < 1e-6 * sound[-1]:
        return None  # Cancellation sets in gradually, so this is something else, such as a gap.
    for first in range(0, last_sound - 2 * _PER_OCTAVE, _PER_OCTAVE):
        size = np.abs(values[first : first + _PER_OCTAVE]).max()
        if not np.isfinite(errors[first:last_sound]).all() or not errors[first] < 1e-9 * size:
            continue
        used = first + np.flatnonzero(np.isfinite(errors[first:]))
        t, allowed = distances[used] / distances[first], 4 * np.maximum(errors[used], np.spacing(size))
        rows, wanted = np.vander(t, _DEGREE + 1, increasing=True) / allowed[:, None], values[used] / allowed
        inverse = np.linalg.pinv(rows)
        coefficients = inverse @ wanted
        coefficients += inverse @ (wanted - rows @ coefficients)  # The first pass loses some digits.
        uncertainty = float(np.abs(inverse[0]).sum())
        if np.abs(rows @ coefficients - wanted).max() <= 1 and uncertainty < 1e-6 * size:
            by_octave = np.maximum.accumulate(errors[first:])[_PER_OCTAVE::_PER_OCTAVE]
            tolerances = 8 * (by_octave + np.spacing(size)) + uncertainty
            return Side(coefficients, float(distances[first]), uncertainty, (*tolerances.tolist(), np.inf))
    return None
