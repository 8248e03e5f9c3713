"""Initial data: a wave u with its energy measures μ and ν."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence, Sized
from contextlib import suppress
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from solver.arrays import EPS, Floats, Function, prefix_sums
from solver.data.density import Density
from solver.data.functions import user_function
from solver.data.halving import bending_energy
from solver.data.quadrature import integrate_density
from solver.data.slopes import SlopeMoments, slopes_of_points, slopes_of_samples
from solver.errors import LARGEST, InputError, finite, finite_array, not_negative

Atoms = Iterable[Sequence[float]]

_EXCESS_SAMPLES = 2039
# As shares of the largest |x|: a cell this narrow and this near to 0 is measured again, on its own scale.
_NARROW, _NEAR_ZERO = 2.0**-30, 2.0**-12
_NARROWEST = 1e-45


class InitialData(ABC):
    """A continuous wave u, constant outside `interval`, with dμ = (u_x² + ρ²) dx + a singular part, and ν ≥ μ.

    Make one with `from_function`, `from_points` or `solver.examples`, and pass it to `solve`.

    interval  (left, right)
    atoms     the point masses of energy, as rows (position, μ, ν) in order of position
    """

    def __init__(self, interval: Sequence[float], atoms: Atoms = (), excess: Function | None = None) -> None:
        self.interval = checked_interval(interval)
        self.atoms = checked_atoms(atoms)
        self._excess = None if excess is None else user_function(excess, "The excess", self.interval)
        self._density: Density | None = None
        self._singular: Function | None = None

    def _add(self, rho: Function | None, singular: Function | None, landmarks: Floats) -> Self:
        self._density = None if rho is None else Density(rho, self.interval, landmarks)
        self._singular = None if singular is None else user_function(singular, "The singular energy", self.interval)
        return self

    @abstractmethod
    def _wave(self, x: Floats) -> Floats:
        """u at points of the interval."""

    @abstractmethod
    def _slopes(self, edges: Floats) -> SlopeMoments:
        """The slopes between increasing edges that span exactly the interval."""

    def u(self, x: ArrayLike) -> Floats:
        """Return the wave at one x or many, before any projection."""
        return self._wave(np.clip(np.asarray(x, dtype=np.float64), *self.interval))

    def rho(self, x: ArrayLike) -> Floats:
        """Return the density ρ at one x or many, before any projection.

        It is 0 outside the interval, or if none was given.
        """
        places = np.asarray(x, dtype=np.float64)
        return (np.zeros(places.shape) if self._density is None else self._density(places))[()]

    def F_ac(self, x: ArrayLike) -> Floats:
        """Return the energy left of x without its singular part: the integral of u_x² + ρ² up to x."""
        edges, place = self._edges_through(x)
        mean, variance, _ = self._slopes(edges)
        of_density = 0.0 if self._density is None else self._density.moments(edges)[1]
        return prefix_sums((mean**2 + variance) * np.diff(edges) + of_density)[place]

    def F(self, x: ArrayLike) -> Floats:
        """Return the energy left of x, μ((−∞, x)). An atom at x itself does not count."""
        return self.F_ac(x) + singular_before(self, x, column=1)

    def G(self, x: ArrayLike) -> Floats:
        """Return the energy left of x including what was lost before t = 0, ν((−∞, x))."""
        return self.F_ac(x) + excess_before(self, x) + singular_before(self, x, column=2)

    @property
    def _corners(self) -> Floats:
        """Where u_x is known to jump."""
        return np.array(self.interval)

    @cached_property
    def _excess_samples(self) -> Floats:
        if self._excess is None:
            return np.empty((3, 0))
        left, right = self.interval
        spacing = (right - left) / _EXCESS_SAMPLES
        x = left + spacing * (np.arange(_EXCESS_SAMPLES) + 0.5)
        around = x + np.array([[-1e-3], [0], [1e-3]]) * spacing
        u = self.u(around)
        with np.errstate(all="ignore"):
            before, after = np.diff(u, axis=0) / np.diff(around, axis=0)
        slope = np.where(np.abs(u[2] - u[0]) > 8 * EPS * np.abs(u).max(), (before + after) / 2, 0)
        is_smooth = (slope == 0) | (np.abs(after - before) <= 1e-3 * np.abs(slope))
        excess = self._excess(x)
        return np.array([x, excess, slope])[:, is_smooth & (excess > 1e-12 * excess.max())]

    def _edges_through(self, x: ArrayLike) -> tuple[Floats, np.ndarray]:
        inside = np.clip(np.asarray(x, dtype=np.float64), *self.interval)
        edges = np.unique(np.append(inside, self.interval))
        return edges, np.searchsorted(edges, inside)


class Polyline(InitialData):
    """Straight pieces through the points (`x`, `values`), each with its `slope`. Made by `from_points`."""

    def __init__(self, x: ArrayLike, u: ArrayLike, atoms: Atoms = (), excess: Function | None = None) -> None:
        self.x, self.values = checked_points(x, u)
        self.slope, self._rounding = slopes_of_points(self.x, self.values)
        super().__init__((self.x[0], self.x[-1]), atoms, excess)

    @property
    def _corners(self) -> Floats:
        return self.x

    def _wave(self, x: Floats) -> Floats:
        return np.interp(x, self.x, self.values)

    def _slopes(self, edges: Floats) -> SlopeMoments:
        cuts = np.union1d(edges, self.x)
        piece = np.searchsorted(self.x, cuts[:-1], side="right") - 1
        slope = self.slope[piece]
        starts = np.searchsorted(cuts, edges)
        count = np.diff(starts)
        weight = np.diff(cuts) / np.repeat(np.diff(edges), count)
        mean = np.add.reduceat(weight * slope, starts[:-1])
        # The weights sum to 1 only to rounding, which must not bend a straight stretch.
        mean = np.clip(mean, np.minimum.reduceat(slope, starts[:-1]), np.maximum.reduceat(slope, starts[:-1]))
        variance = np.add.reduceat(weight * (slope - np.repeat(mean, count)) ** 2, starts[:-1])
        return SlopeMoments(mean, variance, np.add.reduceat(weight * self._rounding[piece], starts[:-1]))


class CurvedData(InitialData):
    """A wave that is known only through a function's values. Made by `from_function`."""

    def __init__(
        self, u: Function, interval: Sequence[float], atoms: Atoms, excess: Function | None, landmarks: Floats
    ) -> None:
        super().__init__(interval, atoms, excess)
        self._function = user_function(u, "u", self.interval)
        self._landmarks = landmarks

    def _wave(self, x: Floats) -> Floats:
        values = self._function(x)
        for index in np.flatnonzero(~(np.abs(values) <= LARGEST))[:1]:
            fault = "is too large" if np.isfinite(values.flat[index]) else "is not finite"
            raise InputError(f"u {fault} at x = {x.flat[index]:.6g}.")
        return values

    @cached_property
    def _resolves_zero(self) -> bool:
        """Whether u still changes on the finest scale at 0. In 1 + |x|^p rounding hides that, with its energy."""
        x = np.clip(_NARROWEST * max(map(abs, self.interval)) * np.array([-1, 0, 1]), *self.interval)
        values = self._function(x)
        return bool(np.ptp(values) > 2**20 * EPS * np.abs(values).max())

    def _slopes(self, edges: Floats) -> SlopeMoments:
        width = np.diff(edges)
        variance = bending_energy(self._wave, edges, self._landmarks) / width
        mean, rounding = slopes_of_samples(edges, self._wave(edges), variance == 0)
        slopes = SlopeMoments(mean, variance, rounding)
        scale = max(-edges[0], edges[-1])
        near = slice(*np.searchsorted(edges[:-1], (-_NEAR_ZERO * scale, _NEAR_ZERO * scale)))
        narrow = near.start + np.flatnonzero(width[near] < _NARROW * scale)
        # Halving resolves only what the largest |x| does, and a graded grid goes far below.
        if len(narrow) >= 4 and self._resolves_zero:
            with suppress(InputError):  # On that scale a formula such as (1 + x) − 1 is all rounding.
                for values, closer in zip(slopes, self._slopes(edges[narrow[0] : narrow[-1] + 2]), strict=True):
                    values[narrow[0] : narrow[-1] + 1] = closer
        return slopes


def from_points(
    x: ArrayLike,
    u: ArrayLike,
    *,
    atoms: Atoms = (),
    excess: Function | None = None,
    rho: Function | None = None,
    singular: Function | None = None,
) -> InitialData:
    """Return the polyline through the points (x, u), taken in order of x.

    An atom is (position, energy) or (position, μ, ν). `excess` is the density of ν_ac − μ_ac,
    as a function of x. Beyond the first and the last point the wave is constant.

    `rho` is the density ρ of the two-component system, as a bounded function of x. It may jump, and counts
    as 0 outside the interval. Where ρ ≠ 0 the wave never breaks.

    `singular` is the singular energy left of x that is not made of atoms, in both μ and ν: a continuous
    function that never decreases, such as Cantor's. Only its rise within the interval counts.

        tent = solver.from_points([0, 1, 2], [0, 1, 0], atoms=[(0, 0.5)])
    """
    return Polyline(x, u, atoms, excess)._add(rho, singular, np.empty(0))


def from_function(
    u: Function,
    interval: Sequence[float],
    *,
    atoms: Atoms = (),
    excess: Function | None = None,
    landmarks: ArrayLike = (),
    rho: Function | None = None,
    singular: Function | None = None,
) -> InitialData:
    """Return the wave u on the interval, and constant beyond it.

    u may take an array of x, like np.sin, or one number, like math.sin, which is slower.

    `atoms`, `excess`, `rho` and `singular` are those of `from_points`. `landmarks` are places to look at closely,
    for features narrower than about 10⁻⁵ of the interval. A wave that is seen to jump, to have infinite energy
    or to be too sharp to resolve is refused when it is solved.

        bump = solver.from_function(lambda x: np.exp(-x**2), (-5, 5))
    """
    places = finite_array(landmarks, "the landmarks")
    return CurvedData(u, interval, atoms, excess, places)._add(rho, singular, places)


# What the rest of the package may use of the data, beyond its public members.


def corners(data: InitialData) -> Floats:
    """Return the places where u_x is known to jump."""
    return data._corners


def landmarks(data: InitialData) -> Floats:
    """Return the places where u may hide a narrow feature."""
    return data._landmarks if isinstance(data, CurvedData) else np.empty(0)


def finest_width(data: InitialData, distance: Floats) -> Floats:
    """Return the narrowest pair of cells whose slopes can be measured, at each distance from x = 0."""
    scale = max(map(abs, data.interval))
    if isinstance(data, CurvedData):
        distance = np.minimum(distance / _NEAR_ZERO, scale) if data._resolves_zero else np.full(len(distance), scale)
    return np.maximum(1024 * EPS * distance, _NARROWEST * scale)


def is_known_exactly(data: InitialData) -> bool:
    """Return whether the energy comes from closed forms. That of a function comes from samples, which may miss some."""
    return not isinstance(data, CurvedData) and data._density is None


def excess_density(data: InitialData) -> Function | None:
    """Return the density of ν_ac − μ_ac, if there is one."""
    return data._excess


def excess_samples(data: InitialData) -> Floats:
    """Return the rows x, excess and u_x at evenly spread places that have an excess and no corner."""
    return data._excess_samples


def excess_between(data: InitialData, edges: Floats) -> Floats:
    """Return the mass of ν_ac − μ_ac between increasing edges that cover the interval."""
    if data._excess is None:
        return np.zeros(len(edges) - 1)
    return integrate_density(data._excess, np.clip(edges, *data.interval))


def slope_moments(data: InitialData, edges: Floats) -> SlopeMoments:
    """Return the slopes between increasing edges that cover the interval, or more."""
    left, right = data.interval
    first, stop = int(np.searchsorted(edges, left, side="right")) - 1, int(np.searchsorted(edges, right))
    inside = np.clip(edges[first : stop + 1], left, right)
    mean, variance, _ = slopes = data._slopes(inside)
    for k in {0, stop - first - 1}:  # The part of an end interval that sticks out has slope 0.
        share = (inside[k + 1] - inside[k]) / (edges[first + k + 1] - edges[first + k])
        mean[k], variance[k] = share * mean[k], share * (variance[k] + (1 - share) * mean[k] ** 2)
    beyond = first, len(edges) - 1 - stop
    return SlopeMoments(*(np.pad(values, beyond) for values in slopes)) if any(beyond) else slopes


def excess_before(data: InitialData, x: ArrayLike) -> Floats:
    """Return the mass of ν_ac − μ_ac left of x."""
    edges, place = data._edges_through(x)
    return prefix_sums(excess_between(data, edges))[place]


def singular_before(data: InitialData, x: ArrayLike, column: int) -> Floats:
    """Return the singular mass left of x, with the atoms of μ for column 1, and those of ν for column 2."""
    before = np.searchsorted(data.atoms[:, 0], np.asarray(x, dtype=np.float64), side="left")
    atoms = prefix_sums(data.atoms[:, column])[before]
    if data._singular is None:
        return atoms
    edges, place = data._edges_through(x)
    return atoms + prefix_sums(singular_between(data, edges))[place]


def has_singular(data: InitialData) -> bool:
    """Return whether there is singular energy besides the atoms."""
    return data._singular is not None


def singular_between(data: InitialData, edges: Floats) -> Floats:
    """Return the singular energy, without the atoms, between increasing edges."""
    if data._singular is None:
        return np.zeros(len(edges) - 1)
    x = np.clip(edges, *data.interval)
    values = data._singular(x)
    for k in np.flatnonzero(~(np.abs(values) <= LARGEST))[:1]:
        raise InputError(f"The singular energy is not finite at x = {x[k]:.6g}.")
    rising = np.maximum.accumulate(values)
    for k in np.flatnonzero(rising - values > 1e-12 * np.abs(values).max())[:1]:
        raise InputError(f"The singular energy left of x cannot decrease, but does before x = {x[k]:.6g}.")
    return np.diff(rising)


def density(data: InitialData) -> Density | None:
    """Return the data's ρ, or None."""
    return data._density


def is_piecewise_linear(data: InitialData) -> bool:
    """Return whether u and F are piecewise linear, so that the data can be solved exactly."""
    return isinstance(data, Polyline) and data._singular is None and (data._density is None or data._density.is_steps)


# Checks of input.


def checked_data(data: object) -> InitialData:
    """Return the data. Raises InputError if it is no `InitialData`."""
    if not isinstance(data, InitialData):
        raise InputError("The data must come from solver.from_function, solver.from_points or solver.examples.")
    return data


def checked_interval(interval: Sequence[float]) -> tuple[float, float]:
    """Return the interval as two floats. Raises InputError unless they are finite and rising."""
    if not isinstance(interval, Sized) or len(interval) != 2:
        raise InputError("The interval must be two numbers, [left, right].")
    left, right = (finite(end, "An end of the interval") for end in interval)
    if not left < right:
        raise InputError(f"The interval [{left:g}, {right:g}] must have its left end before its right end.")
    return left, right


def checked_atoms(atoms: Atoms) -> Floats:
    """Return the atoms as rows (position, μ, ν) in order of position. Raises InputError for a bad one."""
    rows = []
    for number, atom in enumerate(atoms, start=1):
        if np.ndim(atom) != 1 or len(atom) not in (2, 3):
            raise InputError(f"Atom {number} must be [position, energy] or [position, μ, ν].")
        position = finite(atom[0], f"The position of atom {number}")
        mu, nu = (not_negative(mass, f"The energy of the atom at x = {position:g}") for mass in (atom[1], atom[-1]))
        if nu < mu:
            raise InputError(f"The atom at x = {position:g} has μ = {mu:g} above ν = {nu:g}; ν must be at least μ.")
        rows.append((position, mu, nu))
    return np.array(sorted(rows), dtype=np.float64).reshape(-1, 3)


def checked_points(x: ArrayLike, u: ArrayLike) -> tuple[Floats, Floats]:
    """Return the points in order of x, each once."""
    places, values = finite_array(x, "x"), finite_array(u, "u")
    if places.ndim != 1 or places.shape != values.shape:
        raise InputError("x and u must be two lists of the same length.")
    order = np.argsort(places, kind="stable")
    places, values = places[order], values[order]
    width, rise = np.diff(places), np.diff(values)
    for k in np.flatnonzero(np.abs(rise) > LARGEST * width)[:1]:
        raise InputError(
            f"Two different u at x = {places[k]:.15g}: {values[k]:.15g} and {values[k + 1]:.15g}. "
            "The wave must be continuous."
        )
    if not np.any(width):
        raise InputError("A wave needs at least two points with different x.")
    keep = np.append(True, width > 0)
    return places[keep], values[keep]
