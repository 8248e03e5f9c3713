"""The slopes of chosen cells."""

from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Indices
from solver.solution import Solution, cells_of

COLLAPSED = 1e-9
"""Nearer than this to its breaking time, relatively, a cell counts as collapsing now."""


class Slopes(NamedTuple):
    """What decides u_x in some cells for all time. On the line z = s + iρ obeys z_t = −z²/2.

    `spare` is ρ², the density of energy beyond s². An atom has s = ∞.
    """

    initial: Floats
    spare: Floats

    @classmethod
    def of(cls, solution: Solution, cells: Indices) -> "Slopes":
        """Those of the given cells."""
        every = cells_of(solution)
        is_atom = every.dy[cells] == 0
        spare = every.spare_of(cells) / np.where(is_atom, np.inf, every.dy[cells])
        return cls(np.where(is_atom, np.inf, every.slope[cells]), spare)

    def at(self, t: float) -> Floats:
        """u_x on the line, which is −∞ at the moment of breaking and then comes down from +∞."""
        is_atom = np.isinf(self.initial)
        s = np.where(is_atom, 0, self.initial)
        f = 1 + s * (t / 2)
        with np.errstate(divide="ignore", invalid="ignore"):
            slope = (s * f + self.spare * (t / 2)) / (f * f + self.spare * (t * t / 4))
        slope[(np.abs(f) < COLLAPSED) & (self.spare == 0)] = -np.inf
        slope[is_atom] = 2 / t if t else np.inf
        return slope
