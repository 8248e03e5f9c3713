"""M: a Lagrangian state, read as functions of x."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from solver.arrays import EPS, Floats
from solver.lagrangian import CellDensity


@dataclass(frozen=True, eq=False, repr=False)
class State:
    """The solution at one time, from `Solution.at`. `u`, `F` and `G` interpolate between its nodes.

    t   the time
    xi  each node's label ξ, which does not change in time
    y   its place, ascending; nodes share a place where energy has gathered
    U   its velocity, u(y)
    V   the energy present to its left
    H   the energy to its left, had nothing been lost

    `plt.plot(state.y, state.U)` draws the wave exactly.
    """

    t: float
    xi: Floats
    y: Floats
    U: Floats
    V: Floats
    H: Floats
    _density: CellDensity | None = None

    def __repr__(self) -> str:
        return f"<State at t = {self.t:g}, {len(self.y)} nodes>"

    def u(self, x: ArrayLike) -> Floats:
        """Return the wave at one x or many. It is constant beyond the end nodes."""
        return self._over_x(self.U, x)

    def F(self, x: ArrayLike) -> Floats:
        """Return the energy present left of x, μ((−∞, x)). An atom at x itself does not count."""
        return self._over_x(self.V, x)

    def G(self, x: ArrayLike) -> Floats:
        """Return the energy left of x had nothing been lost, ν((−∞, x)). An atom at x itself does not count."""
        return self._over_x(self.H, x)

    def rho(self, x: ArrayLike) -> Floats:
        """Return the density ρ at one x or many.

        It is constant in each cell, and 0 beyond the end nodes or if the data has none.
        """
        places = np.asarray(x, dtype=np.float64)
        if self._density is None:
            return np.zeros(places.shape)[()]
        labels = self._density.xi
        if self.xi is labels:
            cell = np.searchsorted(self.y, places, side="right") - 1
        else:  # Only some of the nodes are here.
            cell = np.searchsorted(labels, np.interp(places, self.y, self.xi), side="right") - 1
        inside = (self.y[0] <= places) & (places < self.y[-1])
        return np.where(inside, self._density.at(self.t, np.clip(cell, 0, len(labels) - 2)), 0.0)[()]

    def _over_x(self, values: Floats, x: ArrayLike) -> Floats:
        y = self.y
        places = self._onto_jumps(np.asarray(x, dtype=np.float64))
        right = np.minimum(np.searchsorted(y, places, side="left"), len(y) - 1)
        left = np.maximum(right - 1, 0)
        width = y[right] - y[left]
        back = np.clip(y[right] - places, 0, width) / np.where(width > 0, width, 1)
        return values[right] - back * (values[right] - values[left])

    def _onto_jumps(self, x: Floats) -> Floats:
        """A jump's place is known only to rounding, so an x that close to it means the jump itself."""
        y = self.y
        rounding = EPS * (4 + math.sqrt(len(y))) * (y[-1] - y[0]) + 4 * EPS * max(abs(y[0]), abs(y[-1]))
        near = np.minimum(np.searchsorted(y, x - rounding), len(y) - 2)
        return np.where((y[near] == y[near + 1]) & (np.abs(x - y[near]) <= rounding), y[near], x)
