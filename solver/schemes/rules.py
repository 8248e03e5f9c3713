"""One time step of each of the two schemes on a fixed grid.

The grid has no ends. Only the nodes between which the wave varies are held, and it is constant beyond them.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from solver.arrays import Floats, prefix_sums
from solver.data.initial import InitialData, density, has_singular
from solver.errors import InputError


@dataclass(frozen=True)
class Rule(ABC):
    """A scheme on a grid of spacing `dx`. Its unknowns are rows of values at the nodes, and the first row is u.

    `pull` is the c in u_t + u u_x = F/2 − c·F_∞.
    """

    dx: float
    pull: float

    name: ClassVar[str]
    limit: ClassVar[float]  # the α whose solution it tends to
    # What one step takes on a laptop, for refusing a grid before it is tried
    seconds_per_step: ClassVar[float]
    seconds_per_node: ClassVar[float]

    def check(self, data: InitialData) -> None:
        """Raise InputError for a wave that the scheme cannot take."""
        if density(data) is not None:
            raise InputError(f"The {self.name} scheme cannot take a density ρ. Remove ρ to compare with it.")

    @abstractmethod
    def start(self, data: InitialData, x: Floats) -> Floats:
        """Return the unknowns at t = 0."""

    @abstractmethod
    def pace(self, speed: float, energy: float) -> float:
        """Return about how many steps a unit of time takes, for a wave with this largest |u| and this energy."""

    @abstractmethod
    def time_step(self, rows: Floats) -> float:
        """Return the length of the next step."""

    @abstractmethod
    def advance(self, rows: Floats, dt: float) -> tuple[int, Floats]:
        """Return how many nodes further right the first node is after the time dt, and the unknowns then."""

    @abstractmethod
    def F(self, rows: Floats) -> Floats:
        """Return the energy left of each node."""


class UpwindRule(Rule):
    """Upwind differences for v = u_x on the cells, in the manner of Holden, Karlsen and Risebro (2007)."""

    name, limit, seconds_per_step, seconds_per_node = "upwind", 1.0, 4e-5, 1.2e-8

    def check(self, data: InitialData) -> None:
        super().check(data)
        if data.atoms[:, 1].any() or has_singular(data):
            raise InputError(
                "The upwind scheme cannot hold an atom or other singular energy, since it knows only u. "
                "The reprojection scheme can."
            )

    def start(self, data: InitialData, x: Floats) -> Floats:
        return data.u(x)[None]

    def pace(self, speed: float, energy: float) -> float:
        return speed / (0.9 * self.dx)

    def time_step(self, rows: Floats) -> float:
        u = rows[0]
        speed = float(np.abs(u).max() + np.abs(u[1:] - u[:-1]).max())
        return 0.9 * self.dx / speed if speed else math.inf

    def advance(self, rows: Floats, dt: float) -> tuple[int, Floats]:
        u, ratio = rows[0], dt / self.dx
        # The new u at the left end, and then Δx·v on each cell, with a new cell at either end
        steps = np.zeros(len(u) + 2)
        rise = steps[1:]
        np.subtract(u[1:], u[:-1], out=rise[1:-1])
        carried, change = u * (rise[1:] - rise[:-1]), rise * rise
        steps[0] = u[0] - self.pull * ratio * change.sum()
        change /= 2
        rightwards = carried * (u > 0)
        change[1:] += rightwards
        change[:-1] += carried - rightwards
        rise -= ratio * change
        return -1, np.cumsum(steps, out=steps)[None]

    def F(self, rows: Floats) -> Floats:
        return prefix_sums(np.diff(rows[0]) ** 2 / self.dx)


class ReprojectionRule(Rule):
    """Exact motion and then linear interpolation of u and F, in the manner of Grunert, Nordli and Solem (2021)."""

    name, limit, seconds_per_step, seconds_per_node = "reprojection", 0.0, 6e-5, 2.5e-8

    def start(self, data: InitialData, x: Floats) -> Floats:
        return np.array([data.u(x), data.F(x)])

    def pace(self, speed: float, energy: float) -> float:
        return 2 * math.sqrt(energy / self.dx)

    def time_step(self, rows: Floats) -> float:
        return 1 / self.pace(0.0, rows[1, -1]) if rows[1, -1] else math.inf

    def advance(self, rows: Floats, dt: float) -> tuple[int, Floats]:
        u, F = rows
        gain = dt * (F / 2 - self.pull * F[-1])
        y = np.arange(len(u)) + (u + gain / 2) * (dt / self.dx)  # in cells from the first node
        first = math.floor(y[0])
        y -= first
        nodes = np.arange(max(math.ceil(y[-1]), 1) + 1.0)
        return first, np.array([np.interp(nodes, y, u + gain), np.interp(nodes, y, F)])

    def F(self, rows: Floats) -> Floats:
        return rows[1]


RULES: dict[str, type[Rule]] = {"upwind": UpwindRule, "reprojection": ReprojectionRule}
