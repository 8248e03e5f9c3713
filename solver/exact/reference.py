"""The internal side of an exact solution: what the convergence study needs to hold a run against it."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike

from solver.arrays import Floats
from solver.eulerian import State

Window = tuple[float, float]

_LONG_AFTER = 1e12


class Tracks(NamedTuple):
    """Particles that started at `home` and are at `x` with velocity `u` at the ascending times `t`."""

    t: Floats
    x: Floats
    u: Floats
    home: Floats


class Eulerian(Protocol):
    """A solution at one time, as functions of x. F and G are left-continuous."""

    def u(self, x: ArrayLike) -> Floats:
        """The wave at one x or many."""

    def F(self, x: ArrayLike) -> Floats:
        """The energy present left of x."""

    def G(self, x: ArrayLike) -> Floats:
        """The energy left of x, had nothing been lost."""


class Reference(ABC):
    """Computes an `ExactSolution`. Its methods take arguments that have been checked."""

    @abstractmethod
    def at(self, t: float) -> Eulerian:
        """Return u, F and G at time t."""

    @abstractmethod
    def energy(self, t: Floats) -> Floats:
        """Return the total energy at these times."""

    @abstractmethod
    def sample(self, t: float, count: int, window: Window | None) -> State:
        """Return about `count` exact nodes at time t, to draw within the window."""

    @abstractmethod
    def follow(self, xi: Floats) -> Callable[[float], State]:
        """Return the particles with these labels as a function of time, which is cheap to call again."""

    @abstractmethod
    def distance(self, state: State) -> float:
        """Return the largest |u − state.u| over all x, at the state's time."""

    @abstractmethod
    def wave_at(self, points: Tracks, reach: float) -> Floats:
        """Return u at points that each have their own time. It may look only within `reach` of their `home`."""

    @abstractmethod
    def breaking_points(self, t_end: float) -> Tracks:
        """Return where the wave breaks up to `t_end`, or an even selection where it breaks all the time."""

    def remaining(self, xi: Floats) -> Floats:
        """Return the energy left of each label after all breakings."""
        return self.follow(xi)(_LONG_AFTER).V

    def concentrations(self, t_end: float) -> Floats:
        """Return the times up to `t_end` at which a fair share of the energy gathers at once, the largest first."""
        return np.empty(0)

    def thinned(self, count: int) -> "Reference":
        """Return a cheaper approximation, close enough for comparing with a run of `count` cells."""
        return self


def at_labels(state: State, xi: Floats) -> State:
    """A piecewise linear state at other labels. Beyond its ends y has slope 1."""
    y, U, V, H = (np.interp(xi, state.xi, values) for values in (state.y, state.U, state.V, state.H))
    return State(state.t, xi, y + (xi - np.clip(xi, state.xi[0], state.xi[-1])), U, V, H)
