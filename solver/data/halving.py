"""The energy ∫ u_x² dx of a function, found from its values alone.

Halving a piece of width h whose halves have the chord slopes s_l and s_r adds h (s_l − s_r)² / 4 ≥ 0 to the
energy of the chords. A piece is halved until nine samples of it lie on a smooth curve; then the gains still
to come are a geometric series. A piece that stays rough down to the spacing of floating point holds a
singularity u ≈ |x − c|^p, and p tells whether its energy is finite.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver.arrays import EPS, Floats, Function, Indices, Mask
from solver.errors import InputError

# A prime, so that the samples do not line up with round frequencies.
_OVERSAMPLING = 8191
_BATCH = 4096
_MAX_HALVES = 1_000_000
_MAX_VALUE = 1e100
# Roughness is negligible below both of these shares, of the height of u and of its energy.
_HEIGHT_TOLERANCE = 1e-9
_ENERGY_TOLERANCE = 1e-12
# How far rounding noise is magnified in a sixth difference, and in the distance from a chord.
_ROUGH_NOISE = 64
_CHORD_NOISE = 4
# In ulps of x: the width at which halving stops, and the distance within which two places are one.
_FINEST = 4096
_NEAR = 16
_FAR = 256 * _FINEST
# The energy of |x|^p is finite for p > ½. Close to ½, most of it lies within the spacing of floating point.
_LEAST_EXPONENT = 0.52
_EIGHTHS = np.linspace(0.0, 1.0, 9)[:, None]


def bending_energy(u: Function, edges: Floats, landmarks: Floats | None = None) -> Floats:
    """Return ∫ (u_x − chord slope)² dx over each interval between the non-decreasing `edges`.

    Straight and empty intervals get exactly 0. `landmarks` are places where u may hide a narrow feature.
    Raises InputError where u is not finite, jumps, has infinite energy, or is too sharp to resolve.
    """
    if edges[-1] <= edges[0]:
        return np.zeros(len(edges) - 1)
    with np.errstate(all="ignore"):
        wave = _Wave(u, float(edges[0]), float(edges[-1]))
        knots = _extra_knots(wave, edges, np.empty(0) if landmarks is None else landmarks)
        energy = np.zeros(len(edges) - 1)
        _add_gains_of_halving(wave, _cut(edges, knots), energy)
        _add_gains_of_knots(wave, edges, knots, energy)
    energy[np.diff(edges) <= _NEAR * wave.ulp] = 0.0
    return energy


class _Pieces(NamedTuple):
    left: Floats
    right: Floats
    interval: Indices

    def select(self, which: Mask | slice) -> "_Pieces":
        return _Pieces(self.left[which], self.right[which], self.interval[which])

    def batches(self) -> Iterator["_Pieces"]:
        return (self.select(slice(i, i + _BATCH)) for i in range(0, len(self.left), _BATCH))


def _join(parts: list[_Pieces]) -> _Pieces:
    return _Pieces(*(np.concatenate(field) for field in zip(*parts, strict=True)))


class _Wave:
    """u with checked values, and the scales that say what is negligible. They grow as more of u is seen."""

    def __init__(self, u: Function, start: float, end: float) -> None:
        self._u, self.start, self.end = u, start, end
        self.ulp = float(np.spacing(max(abs(start), abs(end))))
        self._lowest, self._highest = np.inf, -np.inf
        self.known_energy = 0.0
        self(np.linspace(start, end, 257))
        self.measured_noise = self._measure_noise()

    def __call__(self, x: Floats) -> Floats:
        places = np.clip(x, self.start, self.end).ravel()
        values = np.broadcast_to(np.asarray(self._u(places), dtype=np.float64), places.shape)
        lowest, highest = values.min(initial=np.inf), values.max(initial=-np.inf)
        if not (lowest > -_MAX_VALUE and highest < _MAX_VALUE):
            raise self._not_finite(places, values)
        self._lowest, self._highest = min(self._lowest, lowest), max(self._highest, highest)
        return values.reshape(x.shape)

    @property
    def height(self) -> float:
        return self._highest - self._lowest

    def noise(self, slope: Floats) -> Floats:
        """The error of one value, from rounding u and from rounding x where u has this slope."""
        size = max(abs(self._lowest), abs(self._highest), 1 / _MAX_VALUE**2)
        return max(self.measured_noise, EPS * size) + self.ulp * np.abs(slope)

    def place(self, x: float) -> str:
        """x to a millionth of the span, since further digits only show where the search ended."""
        decimals = 6 - int(np.floor(np.log10(self.end - self.start)))
        return f"x = {round(float(x), decimals) + 0.0:.15g}"

    def _measure_noise(self) -> float:
        """Cancellation inside u, as in (x + 1000) − 1000, shows as roughness on tiny pieces everywhere."""
        shares = np.linspace(0.013, 0.987, 96)
        span = self.end - self.start
        values = self(self.start + span * (shares + 1e-6 * np.sqrt(shares) * _EIGHTHS))
        return min(float(np.sort(_roughness(values))[72]) / 8, 1e-8 * self.height)

    def _not_finite(self, places: Floats, values: Floats) -> InputError:
        bad = np.flatnonzero(~(np.abs(values) < _MAX_VALUE))
        first = bad[np.argmin(places[bad])]
        where = self.place(places[first])
        if np.isnan(values[first]):
            return InputError(f"u is not defined at {where}: it has no finite value there.")
        return InputError(f"u is not finite at {where}: it has a pole there, or is too large.")


# The first pieces


def _extra_knots(wave: _Wave, edges: Floats, landmarks: Floats) -> Floats:
    """An even mesh, graded towards each landmark, so that a feature of any width there is sampled."""
    span = wave.end - wave.start
    distances = span / _OVERSAMPLING * 0.25 ** np.arange(14)
    graded = np.add.outer(landmarks, np.concatenate([-distances, [0.0], distances]))
    knots = np.unique(np.append(np.linspace(wave.start, wave.end, _OVERSAMPLING + 1), graded))
    knots = knots[(knots > wave.start) & (knots < wave.end)]
    after = np.searchsorted(edges, knots)
    to_edge = np.minimum(edges[after] - knots, knots - edges[after - 1])
    return knots[np.minimum(to_edge, np.diff(knots, prepend=-np.inf)) > _FINEST * wave.ulp]


def _cut(edges: Floats, knots: Floats) -> _Pieces:
    after = np.searchsorted(edges, knots)
    ends = np.insert(edges, after, knots)
    interval = np.insert(np.arange(len(edges) - 1), after, after - 1)
    return _Pieces(ends[:-1], ends[1:], interval)


def _add_gains_of_knots(wave: _Wave, edges: Floats, knots: Floats, energy: Floats) -> None:
    """Add what the polyline through the knots has over the chord, in each interval that is not straight."""
    interval = np.searchsorted(edges, knots) - 1
    left, right = edges[interval], edges[interval + 1]
    u_left, u_knot, u_right = wave(np.stack([left, knots, right]))
    # The knots are put in from left to right: each splits what the one before left of its interval.
    follows = np.diff(interval, prepend=-1) == 0
    before, u_before = (
        np.where(follows, np.roll(knots, 1), left),
        np.where(follows, np.roll(u_knot, 1), u_left),
    )
    gains = _gain(np.stack([before, knots, right]), np.stack([u_before, u_knot, u_right]))
    is_bent = np.isin(interval, interval[_is_off_chord(wave, left, knots, right, u_knot)])
    np.add.at(energy, interval[is_bent], gains[is_bent])


def _is_off_chord(wave: _Wave, left: Floats, x: Floats, right: Floats, value: Floats) -> Mask:
    # The chord starts just inside, so that a corner which misses the edge by rounding does not tilt it.
    left, right = left + _NEAR * wave.ulp, right - _NEAR * wave.ulp
    u_left, u_right = wave(np.stack([left, right]))
    slope = (u_right - u_left) / (right - left)
    return np.abs(value - u_left - slope * (x - left)) > _CHORD_NOISE * wave.noise(slope)


def _gain(x: Floats, values: Floats) -> Floats:
    """What two chords have over one, for rows of left, middle and right points."""
    widths = np.diff(x, axis=0)
    slopes = np.diff(values, axis=0) / widths
    return widths[0] * widths[1] / (x[2] - x[0]) * (slopes[0] - slopes[1]) ** 2


# Halving


def _add_gains_of_halving(wave: _Wave, pieces: _Pieces, energy: Floats) -> None:
    allowance = _MAX_HALVES + 2 * len(pieces.left)
    singular: list[_Pieces] = []
    while len(pieces.left):
        halves, finest = zip(*(_halve_rough(wave, batch, energy) for batch in pieces.batches()), strict=True)
        pieces = _join(list(halves))
        singular.extend(finest)
        allowance -= len(pieces.left)
        if allowance < 0:
            raise _too_oscillatory(wave, pieces)
    for batch in _join(singular).batches():
        np.add.at(energy, batch.interval, _singular_bending(wave, batch))


def _halve_rough(wave: _Wave, pieces: _Pieces, energy: Floats) -> tuple[_Pieces, _Pieces]:
    """Settle the smooth pieces. Return the halves of the rough ones, and those too narrow to halve."""
    pieces = pieces.select(pieces.right > pieces.left)
    width = pieces.right - pieces.left
    x = pieces.left + width * _EIGHTHS
    x[-1] = pieces.right
    values = wave(x)
    steps = np.diff(values, axis=0)
    wave.known_energy = max(wave.known_energy, float(np.sum(steps**2 / (width / 8))))
    noise = wave.noise(_steady_step(steps) / (width / 8))
    smooth = _is_smooth(wave, _roughness(values), width, noise)
    halved = ~smooth & (width > _FINEST * wave.ulp)
    gains = np.where(smooth & _is_curved(values, noise), _smooth_bending(values, width), 0.0)
    gains[halved] = _gain(x[::4, halved], values[::4, halved])
    np.add.at(energy, pieces.interval, gains)
    (left, middle, right), interval = x[::4, halved], pieces.interval[halved]
    halves = _join([_Pieces(left, middle, interval), _Pieces(middle, right, interval)])
    return halves, pieces.select(~smooth & ~halved)


def _roughness(values: Floats) -> Floats:
    """The largest sixth difference: it falls as h⁶ on smooth data, as h at a corner, and not at a jump."""
    return np.abs(np.diff(values, n=6, axis=0)).max(axis=0)


def _steady_step(steps: Floats) -> Floats:
    """The step where all are alike, else 0: a singularity's own steepness must not make it pass for noise."""
    sizes = np.abs(steps)
    return np.maximum(2 * sizes.min(axis=0) - sizes.max(axis=0), 0.0)


def _is_smooth(wave: _Wave, roughness: Floats, width: Floats, noise: Floats) -> Mask:
    is_low = roughness <= _HEIGHT_TOLERANCE * wave.height
    is_weak = roughness**2 <= _ENERGY_TOLERANCE * wave.known_energy * width / 8
    return (is_low & is_weak) | (roughness <= _ROUGH_NOISE * noise)


def _is_curved(values: Floats, noise: Floats) -> Mask:
    # The end points are left out, as a corner may miss them by rounding.
    off_chord = values[2:7:2] - values[1] - (values[7] - values[1]) * (np.array([[1], [3], [5]]) / 6)
    return np.abs(off_chord).max(axis=0) > _CHORD_NOISE * noise


def _smooth_bending(values: Floats, width: Floats) -> Floats:
    """The gains of three halvings, and of all later ones, which are A/4ᵏ + B/16ᵏ."""
    first, second, third = (_gain_of_level(values[::stride], width) for stride in (4, 2, 1))
    return first + second + third + third / 3 - (second - 4 * third) / 45


def _gain_of_level(values: Floats, width: Floats) -> Floats:
    steps = np.diff(values, axis=0)
    return np.sum((steps[::2] - steps[1::2]) ** 2, axis=0) * (len(steps) / 2) / width


def _too_oscillatory(wave: _Wave, pieces: _Pieces) -> InputError:
    sample = pieces.select(slice(None, None, 1 + len(pieces.left) // _BATCH))
    steepness = np.abs(wave(sample.right) - wave(sample.left)) / (sample.right - sample.left)
    where = wave.place(sample.left[np.argmax(steepness)])
    return InputError(f"u oscillates too fast near {where}: it has infinite energy, or too much to resolve.")


# Singularities


def _singular_bending(wave: _Wave, pieces: _Pieces) -> Floats:
    """The bending of the finest pieces, on a mesh graded towards the singularity in or beside each."""
    centre = _locate_singularity(wave, pieces)
    exponent = _checked_exponent(wave, centre)
    ulps = np.unique(np.round(np.geomspace(1, 4 * _FINEST, 57)))
    offsets = np.concatenate([-ulps[::-1], [0.0], ulps])[:, None] * wave.ulp
    x = np.clip(centre + offsets, pieces.left, pieces.right)
    values, widths = wave(x), np.diff(x, axis=0)
    chord = (values[-1] - values[0]) / (pieces.right - pieces.left)
    gains = np.where(widths > 0, (np.diff(values, axis=0) - chord * widths) ** 2 / widths, 0.0)
    # Within the last ulp on either side, |x|^p has p²/(2p − 1) times the energy of its chord.
    gains[len(ulps) - 1 : len(ulps) + 1] *= exponent**2 / (2 * exponent - 1)
    return gains.sum(axis=0)


def _locate_singularity(wave: _Wave, pieces: _Pieces) -> Floats:
    """Zoom in on the sharpest bend. Beyond its ends u is constant, so a singularity there is a bend too."""
    centre = np.round((pieces.left + pieces.right) / 2 / wave.ulp) * wave.ulp
    for stride in _FINEST / 4.0 ** np.arange(1, 11):
        step = np.maximum(stride * wave.ulp, np.spacing(np.abs(centre)))
        bends = np.abs(np.diff(wave(centre + np.arange(-8, 9)[:, None] * step), n=2, axis=0))
        centre = centre + (np.argmax(bends, axis=0) - 7) * step
    return np.clip(centre, wave.start, wave.end)


def _checked_exponent(wave: _Wave, centre: Floats) -> Floats:
    """The p ≤ 1 of u ≈ |x − centre|^p. Refuses a pole, a jump and a cusp that is too sharp."""
    inner, outer = _rise(wave, centre, _FINEST), _rise(wave, centre, 8 * _FINEST)
    beside = wave(centre + np.array([[-_FINEST], [_FINEST]]) * wave.ulp)
    # Near a pole the wave's own noise level is set by huge values, and would hide everything.
    noise = np.maximum(wave.measured_noise, EPS * np.abs(beside).max(axis=0))
    exponent = np.where(inner > _ROUGH_NOISE * noise, np.minimum(np.log(outer / inner) / np.log(8), 1), 1.0)
    _refuse(wave, centre, exponent < 0.01, "u has a pole near {}: it is not finite there.")
    for k in np.flatnonzero(exponent < _LEAST_EXPONENT):
        raise _too_sharp(wave, centre[k : k + 1], float(exponent[k]))
    across = wave(centre + np.array([[-_NEAR], [0], [_NEAR]]) * wave.ulp)
    gap = np.abs(np.diff(across, axis=0)).sum(axis=0)
    continuous_gap = inner * (_NEAR / _FINEST) ** exponent / (2**exponent - 1)
    jumps = gap > 4 * continuous_gap + _ROUGH_NOISE * noise
    _refuse(wave, centre, jumps, "u has a jump near {}. A wave must be continuous.")
    return exponent


def _too_sharp(wave: _Wave, centre: Floats, near: float) -> InputError:
    """Says whether the energy is finite, from the exponent `near` the centre and that further out.

    With a factor such as ln|x| the exponent at the distance d is p − k/ln(1/d), and only its limit p counts.
    """
    far = float(np.log(_rise(wave, centre, 8 * _FAR) / _rise(wave, centre, _FAR))[0] / np.log(8))
    depth = math.log((wave.end - wave.start) / (4 * _FAR * wave.ulp))
    limit, margin = near + (near - far) * depth / math.log(_FAR / _FINEST), 1e-3 + 2 * abs(near - far)
    where = wave.place(centre[0])
    if depth > 5 and limit > 0.5 + margin:
        return InputError(
            f"u is too sharp to resolve near {where}. Its energy is finite, but too much of it lies closer to that "
            "point than floating point can tell apart. Make the tip blunter."
        )
    if depth > 5 and (limit < 0.5 - margin or max(abs(near - far), near - 0.5) < 2e-4):
        return InputError(f"u has infinite energy near {where}: it is too steep there.")
    return InputError(f"u is too sharp near {where}: its energy there is infinite, or finite but cannot be resolved.")


def _rise(wave: _Wave, centre: Floats, ulps: int) -> Floats:
    """How much u changes from `ulps` to twice as far from the centre, on the sides where there is room."""
    sides = np.array([[-1.0], [1.0]]) * wave.ulp
    farthest = centre + 16 * _FINEST * sides
    has_room = (farthest >= wave.start) & (farthest <= wave.end)
    return np.sum(np.abs(wave(centre + 2 * ulps * sides) - wave(centre + ulps * sides)) * has_room, axis=0)


def _refuse(wave: _Wave, centre: Floats, is_bad: Mask, message: str) -> None:
    if is_bad.any():
        raise InputError(message.format(wave.place(centre[is_bad].min())))
