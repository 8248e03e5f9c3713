"""What every solution that was not found by the paper's method offers."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from solver.arrays import Floats


@dataclass(frozen=True, eq=False, repr=False)
class Profile:
    """A wave at one time, from `OtherSolution.at`. `u` and `F` interpolate between its nodes.

    t       the time that it shows; for stored values this is the stored time nearest to the one asked for
    x       the nodes' places, which never decrease; a shock is two nodes with one place
    U       the wave at the nodes
    V       the energy left of each node, or None for a solution without an energy
    period  the length of the circle, of which the nodes cover one turn, or None on the line
    """

    t: float
    x: Floats
    U: Floats
    V: Floats | None = None
    period: float | None = None

    def __repr__(self) -> str:
        return f"<Profile at t = {self.t:g}, {len(self.x)} nodes>"

    def u(self, x: ArrayLike) -> Floats:
        """Return the wave at one x or many. At a shock this is the value on its left.

        Beyond the end nodes the wave is constant, or periodic on a circle.
        """
        return self._over_x(self.U, x)

    def F(self, x: ArrayLike) -> Floats | None:
        """Return the energy left of one x or many, or None for a solution without an energy."""
        return None if self.V is None else self._over_x(self.V, x)

    def _over_x(self, values: Floats, x: ArrayLike) -> Floats:
        places = np.asarray(x, dtype=np.float64)
        if self.period is not None:
            places = places - self.period * np.floor((places - self.x[0]) / self.period)
        return np.interp(-places, -self.x[::-1], values[::-1])  # Unmirrored, it would take a jump's right side.


class OtherSolution(ABC):
    """A solution from `upwind`, `reprojection`, `burgers` or `sampled`. Several threads may use it at once.

    remarks  sentences that say what was left out of the data, or how it was read
    """

    remarks: tuple[str, ...] = ()

    @abstractmethod
    def at(self, t: float) -> Profile:
        """Return the `Profile` at a time t ≥ 0. The times may be asked for in any order."""

    def energy(self, times: ArrayLike) -> Floats | None:
        """Return the total energy at one time or many, or None for a solution without an energy."""
        return None
