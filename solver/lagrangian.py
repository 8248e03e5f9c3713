"""L and τ: piecewise linear data as Lagrangian cells."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.arrays import EPS, Floats, Indices, chunks, prefix_sums

SAME_TIME = 8 * EPS
"""The relative rounding of a time, and of the arithmetic that gives τ. The data's own rounding comes on top."""

_MOST_UNCERTAIN = 1e-6  # Where a slope is mostly rounding, the cell must still not break far ahead of its τ.

_GENTLEST_SLOPE = 1e-100  # Keeps τ² finite.


class Pieces(NamedTuple):
    """Piecewise linear Eulerian data: n + 1 nodes (x, u), n pieces, and atoms on nodes."""

    x: Floats
    u: Floats
    width: Floats
    slope: Floats
    slope_rounding: Floats  # how far rounding of the data can have moved the slope
    spare: Floats  # energy beyond slope² · width
    excess: Floats  # ν − μ
    atom_nodes: Indices
    atom_masses: Floats  # rows (μ, ν)
    rho: Floats | None = None  # its energy is part of `spare`


@dataclass(frozen=True, eq=False)
class CellDensity:
    """What decides ρ in each cell for all time. A cell keeps its mass ρ·dy, and with ρ ≠ 0 never breaks."""

    xi: Floats  # of the nodes
    initial: Floats  # the rows ρ, slope, and spare energy per width

    def at(self, t: float, cells: Indices) -> Floats:
        """Return ρ in these cells at time t."""
        rho, slope, spare = self.initial[:, cells]
        return rho / np.where(rho == 0, 1, (1 + slope * (t / 2)) ** 2 + spare * (t * t / 4))

    @cached_property
    def variation(self) -> Floats:
        """Per cell, the total variation of each row of `initial` up to it."""
        return prefix_sums(np.abs(np.diff(self.initial)))


class Cells:
    """The state at t = 0: `xi, y, U, V, H` per node and `dy, dU, dV, slope, tau` per cell.

    An atom is a cell with dy = dU = 0. The cells listed in `loose` (atoms, cells with ρ ≠ 0, and the curved
    cells of plain interpolation) have `spare` energy beyond dU²/dy, and never collapse.

    Rounding of the data leaves τ with the relative `uncertainty`. A cell counts as broken from `loses_at` on,
    the earliest time that its τ could be. For an atom that is ∞.

    `pivot` stands for the form of the equation: see `solver.forms.pivot_of`. `even` holds the ends of the
    projection's pairs of cells, or with no projection every node.
    """

    def __init__(self, pieces: Pieces, pivot: float = 0.5, even: Floats | None = None) -> None:
        self.pivot, self.even = pivot, pieces.x.copy() if even is None else even
        at, mu, nu = _merged_atoms(pieces)
        self.y = _with_atoms(pieces.x, at, pieces.x[at])
        self.U = _with_atoms(pieces.u, at, pieces.u[at])
        self.dy = _with_atoms(pieces.width, at, 0.0)
        self.slope = _with_atoms(pieces.slope, at, 0.0)
        spare = _with_atoms(pieces.spare, at, mu)
        self.loose = np.flatnonzero(spare)
        self.spare = spare[self.loose]
        self.dU = self.slope * self.dy
        self.dV = self.slope * self.dU
        self.dV[self.loose] += self.spare
        self.V = prefix_sums(self.dV)
        excess = _with_atoms(pieces.excess, at, nu - mu)
        self.H = self.V + prefix_sums(excess) if excess.any() else self.V
        self.xi = self.y + self.H
        self.density = None
        if pieces.rho is not None:
            rho, per_width = _with_atoms(pieces.rho, at, 0.0), spare / np.where(self.dy > 0, self.dy, np.inf)
            self.density = CellDensity(self.xi, np.array([rho, self.slope, per_width]))
        self.tau = np.full(len(self.dy), np.inf)
        np.divide(-2, self.slope, out=self.tau, where=self.slope < -_GENTLEST_SLOPE)
        self.tau[self.loose] = np.inf
        rounding = _with_atoms(pieces.slope_rounding, at, 0.0)
        self.uncertainty = np.empty(len(self.dy))
        self.loses_at = np.empty(len(self.dy))
        for part in chunks(len(self.dy)):
            relative = rounding[part] / np.maximum(np.abs(self.slope[part]), _GENTLEST_SLOPE)
            self.uncertainty[part] = np.minimum(relative, _MOST_UNCERTAIN) + SAME_TIME
            self.loses_at[part] = self.tau[part] * (1 - self.uncertainty[part])
        if len(at):
            self.tau[self.dy == 0] = 0.0
        self._protect()

    def __setstate__(self, state: dict[str, object]) -> None:
        self.__dict__.update(state)
        self._protect()  # Unpickled arrays are writeable.

    def _protect(self) -> None:
        """Every state and every α shares these arrays, and users get to hold them."""
        for shared in (self.xi, self.y, self.U, self.V, self.H, self.tau, self.even):
            shared.flags.writeable = False

    def spare_of(self, cells: Indices) -> Floats:
        """Return the spare energy of any cells, loose or not."""
        if not len(self.loose):
            return np.zeros(len(cells))
        place = np.minimum(np.searchsorted(self.loose, cells), len(self.loose) - 1)
        return np.where(self.loose[place] == cells, self.spare[place], 0.0)

    def __len__(self) -> int:
        return len(self.dy)


def just_after(t: float) -> float:
    """Return t with a margin for rounding, so that a t which only just misses a breaking time reaches it."""
    return t * (1 + SAME_TIME)


def _with_atoms(values: Floats, at: Indices, of_atoms: Floats | float) -> Floats:
    return np.insert(values, at, of_atoms) if len(at) else values


def _merged_atoms(pieces: Pieces) -> tuple[Indices, Floats, Floats]:
    nodes, which = np.unique(pieces.atom_nodes, return_inverse=True)
    mu, nu = (np.bincount(which, mass, len(nodes)).astype(np.float64) for mass in pieces.atom_masses.T)
    return nodes[nu > 0], mu[nu > 0], nu[nu > 0]
