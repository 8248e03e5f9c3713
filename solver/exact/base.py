"""What every exact solution offers."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from copy import copy
from typing import NamedTuple, Protocol, Self

import numpy as np
from numpy.typing import ArrayLike

from solver.arrays import Floats
from solver.errors import InputError, finite, finite_array, not_negative
from solver.eulerian import State

Window = tuple[float, float]


class Points(NamedTuple):
    """Particles that started at `home` and are at `x` with velocity `u` at the ascending times `t`."""

    t: Floats
    x: Floats
    u: Floats
    home: Floats


class Eulerian(Protocol):
    """A solution at one time, as functions of x. F and G are left-continuous."""

    def u(self, x: ArrayLike) -> Floats: ...

    def F(self, x: ArrayLike) -> Floats: ...

    def G(self, x: ArrayLike) -> Floats: ...


class ExactSolution(ABC):
    """An α-dissipative solution without projection error, for any t ≥ 0."""

    def __init__(self) -> None:
        self._check: Callable[[], None] = lambda: None

    def at(self, t: float) -> Eulerian:
        """u, F and G at time t. At a breaking time the energy has already been removed."""
        return self._at(not_negative(t, "t"))

    def energy(self, t: ArrayLike) -> Floats:
        """The total energy F_∞ at one time or many."""
        times = finite_array(t, "t")
        not_negative(times.min(initial=0), "t")
        return self._energy(times)

    def lagrangian(self, t: float, xi: ArrayLike) -> tuple[Floats, Floats, Floats, Floats]:
        """y, U, V and H of the particles with the labels ξ."""
        labels = finite_array(xi, "ξ")
        state = self._follow(labels.ravel())(not_negative(t, "t"))
        y, U, V, H = (values.reshape(labels.shape) for values in (state.y, state.U, state.V, state.H))
        return y, U, V, H

    def sample(self, t: float, count: int, window: Window | None = None) -> State:
        """About `count` exact nodes to draw, with the corners, cusp tips and breaking fronts among them.

        Most of them lie in `window`, a range of x. Straight pieces need none, so there may be far fewer.
        """
        if finite(count, "The number of nodes") < 2:
            raise InputError(f"The number of nodes must be at least 2, not {count}.")
        if window is not None:
            left, right = sorted(finite(end, "An end of the window") for end in window)
            window = left, right
        return self._sample(not_negative(t, "t"), int(count), window)

    @abstractmethod
    def _at(self, t: float) -> Eulerian: ...

    @abstractmethod
    def _energy(self, t: Floats) -> Floats: ...

    @abstractmethod
    def _sample(self, t: float, count: int, window: Window | None) -> State: ...

    @abstractmethod
    def _follow(self, xi: Floats) -> Callable[[float], State]:
        """The particles with these labels as a function of time, which is cheap to call again."""

    @abstractmethod
    def _distance(self, state: State) -> float:
        """The largest |u − state.u| over all x, at the state's time."""

    @abstractmethod
    def _wave_at(self, points: Points, reach: float) -> Floats:
        """u at points that each have their own time. It may look only within `reach` of their `home`."""

    @abstractmethod
    def _breaking_points(self, t_end: float) -> Points:
        """Where the wave breaks up to `t_end`, or an even selection where it breaks all the time."""

    def _checked_by(self, check: Callable[[], None]) -> Self:
        """A copy that calls `check` during long work, so that it can be cancelled."""
        checked = copy(self)
        checked._check = check
        return checked

    def _concentrations(self, t_end: float) -> Floats:
        """The times up to `t_end` at which a fair share of the energy gathers at once, the largest first."""
        return np.empty(0)

    def _thinned(self, count: int) -> "ExactSolution":
        """A stand-in that is cheaper to evaluate, and as good to a viewer who resolves `count` cells."""
        return self


def at_labels(state: State, xi: Floats) -> State:
    """A piecewise linear state at other labels. Beyond its ends y has slope 1."""
    y, U, V, H = (np.interp(xi, state.xi, values) for values in (state.y, state.U, state.V, state.H))
    return State(state.t, xi, y + (xi - np.clip(xi, state.xi[0], state.xi[-1])), U, V, H)
