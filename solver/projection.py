"""P_Δx, the only approximation in the method, and its two alternatives."""

import numpy as np

from solver.arrays import EPS, Floats, chunks
from solver.cancelling import poll
from solver.data.initial import (
    InitialData,
    Polyline,
    density,
    excess_between,
    excess_density,
    has_singular,
    singular_between,
    slope_moments,
)
from solver.errors import InputError, finite, one_of, positive
from solver.forms import pivot_of
from solver.grid import even_points, interleave, with_midpoints
from solver.lagrangian import Cells, Pieces

PROJECTIONS = ("energy", "linear", "none")
SIGNS = ("nearest", "plus", "minus")

_FINE_PIECES = 1 << 14


def project(data: InitialData, dx: float, origin: float, projection: str, sign: str, form: str = "symmetric") -> Cells:
    """Return the data as Lagrangian cells: the paper's L ∘ P_Δx."""
    one_of(projection, PROJECTIONS, "projection")
    one_of(sign, SIGNS, "sign rule")
    dx, origin = positive(dx, "Δx"), finite(origin, "The grid's origin")
    pivot = pivot_of(form)
    if projection == "none":
        return Cells(_with_density(data, _as_it_is(data)), pivot)
    return project_on(data, even_points(data, dx, origin), projection, sign, pivot)


def project_on(data: InitialData, even: Floats, projection: str, sign: str, pivot: float) -> Cells:
    """Project as `project` does, on pairs of cells of any widths between the points `even`."""
    pieces = _interpolated(data, with_midpoints(even)) if projection == "linear" else _paired(data, even, sign)
    return Cells(_with_density(data, pieces), pivot, even)


def _paired(data: InitialData, even: Floats, sign: str) -> Pieces:
    """The paper's projection: two slopes Du ± q on each pair of cells, which keep u and the energy."""
    x = with_midpoints(even)
    half = np.diff(even) / 2
    u = data.u(even)
    Du, variance, slope_rounding = slope_moments(data, even)
    # Each pair's slope where it is straight, with the constant wave beyond the ends.
    straight = np.concatenate(([0.0], np.where(variance == 0, Du, 0.0), [0.0]))
    slope, middle = np.empty(len(x) - 1), np.empty(len(half))
    for part in chunks(len(half)):
        poll()
        centre, left, right = x[1::2][part], u[:-1][part], u[1:][part]
        q = np.sqrt(variance[part])
        if sign == "nearest":
            rounding = 4 * EPS * (np.abs(left) + np.abs(right) + np.abs(centre * Du[part]))
            q[data.u(centre) < (left + right) / 2 - rounding] *= -1
        elif sign == "minus":
            q = -q
        tolerance = 8 * EPS * (1 + np.abs(centre) / half[part]) * (np.abs(Du[part]) + np.abs(q)) * (q != 0)
        slope[0::2][part] = _snapped(Du[part] + q, straight[:-2][part], tolerance)
        slope[1::2][part] = _snapped(Du[part] - q, straight[2:][part], tolerance)
        middle[part] = left + slope[0::2][part] * half[part]
    pair = np.searchsorted(even, data.atoms[:, 0], side="right") - 1
    masses = data.atoms[:, 1:]
    if has_singular(data):  # All that is singular in a pair becomes one atom.
        singular = singular_between(data, even)
        pair, masses = np.append(pair, np.arange(len(half))), np.vstack((masses, np.column_stack((singular, singular))))
    return Pieces(
        x=x,
        u=interleave(u, middle),
        width=np.repeat(half, 2),
        slope=slope,
        slope_rounding=np.repeat(2 * slope_rounding, 2),  # of Du and of q
        spare=np.zeros(len(x) - 1),
        excess=np.zeros(len(slope)) if excess_density(data) is None else np.repeat(excess_between(data, even) / 2, 2),
        atom_nodes=2 * pair,
        atom_masses=masses,
    )


def _with_density(data: InitialData, pieces: Pieces) -> Pieces:
    """Give each piece the ρ that keeps its ∫ρ², with the sign of its mean.

    A piece is first cut where ρ jumps or its zeros end. Else ρ would spread to where it is 0, and stop the breaking.
    """
    if (rho := density(data)) is None:
        return pieces
    cuts = rho.apart(rho.breaks, pieces.x)
    after = np.searchsorted(pieces.x, cuts)
    x, owner = np.insert(pieces.x, after, cuts), np.insert(np.arange(len(pieces.width)), after, after - 1)
    share = np.ones(len(owner))
    np.divide(np.diff(x), np.diff(pieces.x)[owner], out=share, where=np.isin(owner, after - 1))
    width, (mass, energy) = pieces.width[owner] * share, rho.moments(x)
    return Pieces(
        x=x,
        u=np.insert(pieces.u, after, np.interp(cuts, pieces.x, pieces.u)),
        width=width,
        slope=pieces.slope[owner],
        slope_rounding=pieces.slope_rounding[owner],
        spare=pieces.spare[owner] * share + energy,
        excess=pieces.excess[owner] * share,
        atom_nodes=pieces.atom_nodes + np.searchsorted(after, pieces.atom_nodes, side="right"),
        atom_masses=pieces.atom_masses,
        rho=np.where(mass < 0, -1, 1) * np.sqrt(energy / width),
    )


def _snapped(slope: Floats, neighbour: Floats, tolerance: Floats) -> Floats:
    """The neighbour's slope where it differs only by rounding, as it does when a corner lies on an odd point."""
    return np.where(np.abs(slope - neighbour) <= tolerance, neighbour, slope)


def _interpolated(data: InitialData, x: Floats) -> Pieces:
    """The paper's counter-example: u and F interpolated, so that a curved cell can never collapse."""
    width = np.diff(x)
    slope, variance, rounding = slope_moments(data, x)
    position, mu, nu = data.atoms.T
    cell = np.minimum(np.searchsorted(x, position, side="right") - 1, len(width) - 1)
    return Pieces(
        x=x,
        u=data.u(x),
        width=width,
        slope=slope,
        slope_rounding=rounding,
        spare=variance * width + np.bincount(cell, mu, len(width)) + singular_between(data, x),
        excess=excess_between(data, x) + np.bincount(cell, nu - mu, len(width)),
        atom_nodes=np.empty(0, dtype=np.intp),
        atom_masses=np.empty((0, 2)),
    )


def _as_it_is(data: InitialData) -> Pieces:
    if not isinstance(data, Polyline):
        raise InputError('Projection "none" is for a wave given by points. A curved wave needs "energy" or "linear".')
    if has_singular(data):
        raise InputError('A singular energy needs a grid. Choose the projection "energy".')
    x = np.union1d(np.append(data.x, _excess_nodes(data)), data.atoms[:, 0])
    if (rho := density(data)) is not None and not rho.is_steps:
        x = np.union1d(x, rho.apart(np.linspace(*data.interval, _FINE_PIECES + 1), x))
    slope, _, rounding = slope_moments(data, x)
    return Pieces(
        x=x,
        u=data.u(x),
        width=np.diff(x),
        slope=slope,
        slope_rounding=rounding,
        spare=np.zeros(len(x) - 1),
        excess=excess_between(data, x),
        atom_nodes=np.searchsorted(x, data.atoms[:, 0]),
        atom_masses=data.atoms[:, 1:],
    )


def _excess_nodes(data: Polyline) -> Floats:
    """G is curved where the density of ν − μ varies, and needs nodes there although u is straight."""
    if excess_density(data) is None:
        return np.empty(0)
    x = np.unique(np.linspace(*data.interval, _FINE_PIECES + 1))
    density = excess_between(data, x) / np.diff(x)
    nodes = x[1:-1][np.abs(np.diff(density)) > 1e-12 * density.max()]
    after = np.searchsorted(data.x, nodes)
    # A node that all but coincides with a given point would make a cell of no width.
    return nodes[np.minimum(data.x[after] - nodes, nodes - data.x[after - 1]) > 1e-6 * (x[1] - x[0])]
