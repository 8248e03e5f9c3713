"""Chosen particles and their slopes, at a cost that does not grow with the number of cells."""

from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Indices
from solver.data.initial import Polyline
from solver.drawing.outline import locate, outline
from solver.solution import Solution, internals

_COLLAPSED = 1e-9  # Nearer than this to its breaking time, relatively, a cell counts as collapsing now.


class Particles(NamedTuple):
    values: Floats  # the rows ξ, y, U, V, H, with a column for each particle
    fate: Indices


def particles(solution: Solution, t: float, xi: Floats) -> Particles:
    """The particles ξ at time t. A ξ beyond the data means the end node."""
    cell, weight = locate(solution, xi)
    around = outline(solution, t, np.concatenate((cell, cell + 1)))
    left = np.searchsorted(around.nodes, cell)
    return Particles(around.values[:, left] * (1 - weight) + around.values[:, left + 1] * weight, around.fate[left])


class Slopes(NamedTuple):
    """What decides u_x in some cells for all time, whatever α is: z = s + iρ obeys z_t = −z²/2.

    `spare` is ρ², the density of energy beyond s². An atom has s = ∞.
    """

    initial: Floats
    spare: Floats

    @classmethod
    def of(cls, solution: Solution, cells: Indices) -> "Slopes":
        """Those of the given cells."""
        every = internals(solution).cells
        is_atom = every.dy[cells] == 0
        spare = every.spare_of(cells) / np.where(is_atom, np.inf, every.dy[cells])
        return cls(np.where(is_atom, np.inf, every.slope[cells]), spare)

    def at(self, t: float) -> Floats:
        """u_x, which is −∞ at the moment of breaking and then comes down from +∞."""
        is_atom = np.isinf(self.initial)
        s = np.where(is_atom, 0, self.initial)
        f = 1 + s * (t / 2)
        with np.errstate(divide="ignore", invalid="ignore"):
            slope = (s * f + self.spare * (t / 2)) / (f * f + self.spare * (t * t / 4))
        slope[(np.abs(f) < _COLLAPSED) & (self.spare == 0)] = -np.inf
        slope[is_atom] = 2 / t if t else np.inf
        return slope


def slope_of(solution: Solution, t: float, xi: float) -> float:
    """u_x at the particle ξ."""
    return float(Slopes.of(solution, locate(solution, np.array([xi]))[0]).at(t)[0])


def is_sudden(solution: Solution, first: Indices, stop: Indices) -> np.ndarray:
    """Whether each run of cells, from `first` up to `stop`, collapses at one time and well apart from its neighbours.

    Such a run makes an atom. On a grid a smooth wave also breaks a few cells at a time, but makes none.
    """
    tau = solution.tau
    own, beside = tau[first], (tau[np.maximum(first - 1, 0)], tau[np.minimum(stop, len(tau) - 1)])
    is_together = np.isclose(own, tau[(first + stop) // 2], rtol=1e-6, atol=0)
    # A lone cell can hold much energy, as at a cusp or a corner. It counts only if it has a polyline's own slope.
    is_real = (stop - first > 1) | (own == 0)
    if isinstance(data := solution.data, Polyline):
        cells = internals(solution).cells
        piece = np.searchsorted(data.x[1:-1], (cells.y[first] + cells.y[stop]) / 2)
        is_real |= np.isclose(data.slope[piece], cells.slope[first], rtol=1e-6, atol=0)
    is_together &= is_real
    is_left_near, is_right_near = (np.isclose(own, other, rtol=0.02, atol=0) for other in beside)
    return is_together & ~(is_left_near & (first > 0)) & ~(is_right_near & (stop < len(tau)))


def has_vanished(solution: Solution, t: float, xi: float) -> bool:
    """With α = 1 a broken stretch stays one point, and has no slope."""
    return solution.alpha == 1 and 0 < solution.tau[locate(solution, np.array([xi]))[0][0]] * (1 + _COLLAPSED) < t
