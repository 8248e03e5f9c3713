"""P_Δx, the only approximation in the method, and its two alternatives."""

import numpy as np

from solver.arrays import EPS, Floats
from solver.cells import Cells, Pieces
from solver.errors import InputError, finite, one_of, positive
from solver.grid import even_points, interleave, with_midpoints
from solver.initial import InitialData, Polyline

PROJECTIONS = ("energy", "linear", "none")
SIGNS = ("nearest", "plus", "minus")


def project(data: InitialData, dx: float, origin: float, projection: str, sign: str) -> Cells:
    """L ∘ P_Δx: the data as Lagrangian cells."""
    one_of(projection, PROJECTIONS, "projection")
    one_of(sign, SIGNS, "sign rule")
    dx, origin = positive(dx, "Δx"), finite(origin, "The grid's origin")
    if projection == "none":
        return Cells(_as_it_is(data))
    even = even_points(data, dx, origin)
    return Cells(_interpolated(data, with_midpoints(even)) if projection == "linear" else _paired(data, even, sign))


def _paired(data: InitialData, even: Floats, sign: str) -> Pieces:
    """The paper's projection: two slopes Du ± q on each pair of cells, which keep u and the energy."""
    x = with_midpoints(even)
    half = np.diff(even) / 2
    u = data.u(even)
    Du, variance = data._slope_moments(even)
    q = np.sqrt(variance)
    if sign == "nearest":
        rounding = 4 * EPS * (np.abs(u[:-1]) + np.abs(u[1:]) + np.abs(x[1::2] * Du))
        q[data.u(x[1::2]) < (u[:-1] + u[1:]) / 2 - rounding] *= -1
    elif sign == "minus":
        q = -q
    first, second = _mend_corners(Du, q, noise=8 * EPS * (1 + np.abs(x[1::2]) / half))
    pair = np.searchsorted(even, data.atoms[:, 0], side="right") - 1
    return Pieces(
        x=x,
        u=interleave(u, u[:-1] + first * half),
        width=np.repeat(half, 2),
        slope=interleave(first, second),
        spare=np.zeros(len(x) - 1),
        excess=np.repeat(data._excess_between(even) / 2, 2),
        atom_nodes=2 * pair,
        atom_masses=data.atoms[:, 1:],
    )


def _mend_corners(Du: Floats, q: Floats, noise: Floats) -> tuple[Floats, Floats]:
    """Du + q and Du − q. A corner on an odd point gives back its neighbours' slopes, without rounding."""
    straight = np.concatenate(([0.0], np.where(q == 0, Du, 0.0), [0.0]))
    leeway = np.where(q == 0, 0.0, noise * (np.abs(Du) + np.abs(q)))
    first, second = Du + q, Du - q
    for slope, neighbour in ((first, straight[:-2]), (second, straight[2:])):
        np.copyto(slope, neighbour, where=np.abs(slope - neighbour) <= leeway)
    return first, second


def _interpolated(data: InitialData, x: Floats) -> Pieces:
    """The paper's counter-example: u and F interpolated, so that a curved cell can never collapse."""
    width = np.diff(x)
    slope, variance = data._slope_moments(x)
    position, mu, nu = data.atoms.T
    cell = np.minimum(np.searchsorted(x, position, side="right") - 1, len(width) - 1)
    return Pieces(
        x=x,
        u=data.u(x),
        width=width,
        slope=slope,
        spare=variance * width + np.bincount(cell, mu, len(width)),
        excess=data._excess_between(x) + np.bincount(cell, nu - mu, len(width)),
        atom_nodes=np.empty(0, dtype=np.intp),
        atom_masses=np.empty((0, 2)),
    )


def _as_it_is(data: InitialData) -> Pieces:
    if not isinstance(data, Polyline):
        raise InputError('Projection "none" is for a wave given by points. A curved wave needs "energy" or "linear".')
    x = np.union1d(data.x, data.atoms[:, 0])
    return Pieces(
        x=x,
        u=data.u(x),
        width=np.diff(x),
        slope=data._slope_moments(x)[0],
        spare=np.zeros(len(x) - 1),
        excess=data._excess_between(x),
        atom_nodes=np.searchsorted(x, data.atoms[:, 0]),
        atom_masses=data.atoms[:, 1:],
    )
