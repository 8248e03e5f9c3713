"""Exact solutions for curved data without atoms, from u₀, F₀ and the breaking fronts in closed form.

Without losses a particle moves as y = x + u₀t + F₀t²/4, up to a shift. Integrating the appendix's V(t, ξ)
twice shows that losses only shrink each broken stretch of that solution by the factor 1 − α.
"""

from abc import abstractmethod
from collections.abc import Callable
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from solver.arrays import Floats
from solver.eulerian import State
from solver.exact.reference import Reference, Tracks, Window
from solver.exact.roots import invert

_BISECTIONS = 40
_FRONT_TIMES = 384

# Crowded towards both ends, since y is flat next to a front.
_GRADED = (1 - np.cos(np.linspace(0, np.pi, 129)[:-1])) / 2


class Curved(Reference):
    """Particles are named by a parameter p that rises with x, from the first of `_landmarks` to the last."""

    _landmarks: tuple[float, ...]  # the ends, tips and points of inflection of u₀

    def __init__(self, alpha: float, pivot: float) -> None:
        self._alpha, self._pivot = alpha, pivot

    @abstractmethod
    def _initial(self, p: Floats) -> Floats:
        """The rows x, u₀ and F₀."""

    @abstractmethod
    def _broken(self, t: Floats) -> list[tuple[Floats, Floats]]:
        """The ranges of p that have broken by time t."""

    @abstractmethod
    def _with_slope(self, dy: Floats, dU: Floats) -> Floats:
        """Rows of p that hold, per column, every particle whose initial slope is dU/dy. Others do no harm."""

    def at(self, t: float) -> "_Moment":
        return _Moment(self, t)

    def sample(self, t: float, count: int, window: Window | None) -> State:
        moment = self.at(t)
        knots = moment.knots
        if window is None:
            return moment.state(_spread(knots, count))
        first, last = moment.particles(np.array(window))
        seen = np.unique(np.clip(knots, first, last))
        return moment.state(np.union1d(_spread(knots, count // 4), _spread(seen, count - count // 4)))

    def follow(self, xi: Floats) -> Callable[[float], State]:
        def label(p: Floats) -> Floats:
            x, _, F = self._initial(p)
            return x + F

        table = self.at(0).table
        p = invert(label, table, xi)
        initial, beyond = self._initial(p), xi - np.clip(xi, *label(table[[0, -1]]))

        def at(t: float) -> State:
            y, U, V = self.at(t).moved(initial, p)
            return State(t, xi, y + beyond, U, V, initial[2])

        return at

    def distance(self, state: State) -> float:
        """The difference peaks at a node, at a knot, or where u is parallel to a cell."""
        moment = self.at(state.t)
        nodes = moment.particles(state.y)
        at_nodes = np.abs(moment.values(nodes)[1] - state.U).max()
        # 1/u_x grows by t/2 along every characteristic, which leads back to the initial slope.
        dU = np.diff(state.U)
        parallel = self._with_slope(np.diff(state.y) - dU * (state.t / 2), dU)
        within = (nodes[:-1] < parallel) & (parallel < nodes[1:])
        y, U, _ = moment.values(np.append(parallel[within], moment.knots))
        return float(max(at_nodes, np.abs(U - np.interp(y, state.y, state.U)).max()))

    def breaking_points(self, t_end: float) -> Tracks:
        times = np.linspace(0, t_end, _FRONT_TIMES)
        fronts = np.reshape(self._broken(times), (-1, len(times)))
        t, p = np.repeat(times, len(fronts)), fronts.T.ravel()
        return Tracks(t, *self._each_at_its_time(t)(p), self._initial(p)[0])

    def wave_at(self, points: Tracks, reach: float) -> Floats:
        moved = self._each_at_its_time(points.t)
        first, last = (np.full(len(points.t), self._landmarks[end]) for end in (0, -1))
        for _ in range(_BISECTIONS):
            p = (first + last) / 2
            y, U = moved(p)
            first, last = np.where(y < points.x, (p, last), (first, p))
        return U

    def _each_at_its_time(self, t: Floats) -> Callable[[Floats], tuple[Floats, Floats]]:
        """y and U as a function of one particle per time."""
        stretches = [(a, b, self._initial(a), self._initial(b)) for a, b in self._broken(t)]
        pivot = self._pivot
        at_pivot = pivot * self.energy(np.zeros(1))

        def moved(p: Floats) -> tuple[Floats, Floats]:
            own = self._initial(p)
            lost = sum(
                np.where(p < a, at_a, np.where(p > b, at_b, own)) - ((1 - pivot) * at_a + pivot * at_b)
                for a, b, at_a, at_b in stretches
            )
            x, u, F = own - self._alpha * lost
            return x + (u + (F - at_pivot) * t / 4) * t, u + (F - at_pivot) * t / 2

        return moved


class _Moment:
    """A curved solution at one time. Between two `knots` it is smooth, and all broken or all unbroken."""

    def __init__(self, solution: Curved, t: float) -> None:
        self._initial, self._t = solution._initial, t
        broken = solution._broken(np.asarray(t))
        self.knots = np.unique(np.append(solution._landmarks, broken))
        self._kept = np.ones(len(self.knots))
        for first, last in broken:
            self._kept[(first <= self.knots) & (self.knots < last)] = 1 - solution._alpha
        self._motion = np.array([[1, t, t * t / 4], [0, 1, t / 2], [0, 0, 1]])
        self._at_start = self._initial(self.knots)
        self._at_knots = np.zeros((3, len(self.knots)))
        self._at_knots[:, 1:] = np.cumsum(self._motion @ np.diff(self._at_start) * self._kept[:-1], axis=1)
        # The mean of the two ends, weighted by the pivot, moves uniformly.
        x, u, _ = self._at_start[:, [0, -1]] @ np.array([1 - solution._pivot, solution._pivot])
        self._at_knots[:2] += np.array([[x + u * t], [u]]) - solution._pivot * self._at_knots[:2, -1:]

    @cached_property
    def table(self) -> Floats:
        knots = self.knots
        return np.append(knots[:-1, None] + np.diff(knots)[:, None] * _GRADED, knots[-1])

    def u(self, x: ArrayLike) -> Floats:
        return self._over_x(x, lambda p: self.values(p)[1])

    def F(self, x: ArrayLike) -> Floats:
        return self._over_x(x, lambda p: self.values(p)[2])

    def G(self, x: ArrayLike) -> Floats:
        return self._over_x(x, lambda p: self._initial(p)[2])

    def particles(self, x: Floats) -> Floats:
        """The first particle at each x."""
        return invert(lambda p: self.values(p)[0], self.table, x)

    def values(self, p: Floats) -> Floats:
        return self.moved(self._initial(p), p)

    def moved(self, initial: Floats, p: Floats) -> Floats:
        """The rows y, U and V of the particles p, whose initial rows are given."""
        knot = np.searchsorted(self.knots[1:], p, side="right")
        change = self._motion @ (initial - self._at_start.take(knot, axis=1))
        return self._at_knots.take(knot, axis=1) + self._kept[knot] * change

    def state(self, p: Floats) -> State:
        initial = self._initial(p)
        y, U, V = self.moved(initial, p)
        return State(self._t, initial[0] + initial[2], np.maximum.accumulate(y), U, V, initial[2])

    def _over_x(self, x: ArrayLike, quantity: Callable[[Floats], Floats]) -> Floats:
        places = np.asarray(x, dtype=np.float64)
        return quantity(self.particles(places.ravel())).reshape(places.shape)[()]


def _spread(knots: Floats, count: int) -> Floats:
    """About `count` points with the knots among them. Short stretches get more than their share."""
    if len(knots) == 1:
        return knots
    length = np.diff(knots)
    steps = np.append(0, np.cumsum(np.ceil(count * (0.75 * length / length.sum() + 0.25 / len(length)))))
    return np.union1d(knots, np.interp(np.arange(steps[-1]), steps, knots))
