"""The paper's three errors of one run."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solver import metric
from solver.arrays import EPS, Floats, largest_gap
from solver.cancelling import poll
from solver.convergence.norms import area_between
from solver.convergence.search import highest
from solver.errors import InputError
from solver.eulerian import State
from solver.exact.base import ExactSolution, reference_of
from solver.exact.reference import Reference
from solver.exact.solved import Solved
from solver.exact.straight import Straight
from solver.periodic.nodes import PeriodicState
from solver.solution import Solution, internals, remaining_energy

_EVEN_TIMES = 17
_LARGEST_BREAKINGS = 8
_WORST_BREAKINGS = 8
_ALL_BREAKINGS_UP_TO = 32
_MOST_CONCENTRATIONS = 24
_TIMES_AROUND_CONCENTRATIONS = 500
_LABELS = 4096
_WORST_LABELS = 64
_ROUNDING = 1e-11
_DISTANCE_ROUNDING = 1e-9  # d divides differences by the widths of the cells.


@dataclass(frozen=True)
class Errors:
    """The errors on one grid up to time T. Those of a run that is exact to rounding are 0.

    dx                the grid's Δx
    u_error           sup over t ≤ T of ‖u − u_Δx‖_∞
    energy_error      |F_∞(T) − F_Δx,∞(T)|
    lagrangian_error  𝒜_Δx(T), the sup over t ≤ T of ‖U − U_Δx‖_∞ + √(F_∞(t) ‖y − y_Δx‖_∞)
    """

    dx: float
    u_error: float
    energy_error: float
    lagrangian_error: float


@dataclass(frozen=True)
class MoreErrors(Errors):
    """The `Errors` of a study with `extra` measures. One that was not asked for is NaN.

    F_error   ‖F(T) − F_Δx(T)‖ in L¹, over the x that either wave covers; beyond, the gap is `energy_error`
    distance  the paper's metric d at T: see `solver.distance`
    """

    F_error: float = math.nan
    distance: float = math.nan


def sup_error(exact: ExactSolution | Solution | State, state: State) -> float:
    """Return ‖u − u_Δx‖_∞ at the state's time: exactly, from the few places where the difference can peak.

    In place of an exact solution, `exact` may be a finer `Solution`, or its `State` at that time.
    """
    if not isinstance(state, State):
        raise InputError("The second argument must be a state, such as solution.at(t).")
    if isinstance(exact, ExactSolution):
        return reference_of(exact).distance(state)
    other = exact.at(state.t) if isinstance(exact, Solution) else exact
    if not isinstance(other, State):
        raise InputError("The first argument must be an exact solution, without .at(t), or a solution or its state.")
    if not math.isclose(other.t, state.t):
        raise InputError(f"The two states must have the same time, but have t = {other.t:.10g} and {state.t:.10g}.")
    periods = [each.period if isinstance(each, PeriodicState) else math.inf for each in (other, state)]
    if not math.isclose(*periods):
        raise InputError("The two states must both be on the line, or have the same period.")
    if periods[0] == math.inf:
        return largest_gap(other.y, other.U, state.y, state.U)
    return float(max(np.abs(one.U - two.u(one.y)).max() for one, two in ((other, state), (state, other))))


@dataclass(frozen=True)
class Comparison:
    """A run beside its reference."""

    reference: Reference
    solution: Solution
    dx: float
    t_end: float

    def errors(self) -> Errors:
        lagrangian = self._lagrangian_error()
        # Where u is exact a search would find only rounding, which a collapsing ramp magnifies.
        u_error = self._u_error() if lagrangian and not self._has_exact_wave() else 0.0
        return Errors(self.dx, u_error, self._energy_error(), lagrangian)

    def u_error(self) -> float:
        """The sup of the error of u over x and t ≤ T."""
        return 0.0 if self._has_exact_wave() else self._u_error()

    def F_error(self) -> float:
        """The error of F(T) in L¹."""
        run, exact = self._state(self.t_end), self.reference.follow(self._fine_labels())(self.t_end)
        error = area_between(run.y, run.V, np.maximum.accumulate(exact.y), exact.V)
        return error if error > _ROUNDING * self._energy(0) * np.ptp(run.y) else 0.0

    def distance(self) -> float:
        """The metric d at T."""
        run, labels = self._state(self.t_end), self._fine_labels()
        exact, remaining = self.reference.follow(labels)(self.t_end), np.diff(self.reference.remaining(labels))
        d = metric.gaps(run, remaining_energy(self.solution), exact, remaining).distance
        return d if d > _DISTANCE_ROUNDING * (np.ptp(run.xi) + np.ptp(run.y)) else 0.0

    def _fine_labels(self) -> Floats:
        """Between these the reference counts as straight."""
        if isinstance(self.reference, Straight):
            return self.reference.at(0.0).xi
        nodes = self._state(0).xi
        own = self.reference.sample(self.t_end, _LABELS, None).xi
        labels = np.union1d(_subdivided(nodes, 8), own)
        return labels[np.diff(labels, prepend=-np.inf) > 1e-9 * np.ptp(labels)]

    def _has_exact_wave(self) -> bool:
        """Whether u and μ are exact at t = 0. Then they stay so, even if ν, and with it 𝒜, is not."""
        if not isinstance(self.reference, Straight):
            return False
        exact, run = self.reference.at(0.0), self._state(0)
        # Labels made from μ alone.
        exact_label, label = exact.y + exact.V, run.y + run.V
        V, U = (np.array(largest_gap(exact_label, a, label, b)) for a, b in ((exact.V, run.V), (exact.U, run.U)))
        # The gap in V is also the gap in y, and must be rounding on both scales.
        return all(_is_rounding(gap, own, own) for gap, own in ((V, run.V), (V, run.y), (U, run.U)))

    def _energy(self, t: float) -> float:
        return float(self.reference.energy(np.asarray(t, dtype=np.float64)))

    def _energy_error(self) -> float:
        error = abs(float(self._energy(self.t_end) - self.solution.energy(self.t_end)))
        return error if error > _ROUNDING * self._energy(0) else 0.0

    def _u_error(self) -> float:
        quick = self.reference.thinned(len(self.solution.tau))
        seeds = np.concatenate((self._even_times(), self._breaking_times(), self._around_concentrations()))
        t, _ = highest(lambda t: quick.distance(self._state(t)), np.clip(seeds, 0, self.t_end))
        return self.reference.distance(self._state(t))

    def _state(self, t: float) -> State:
        return self.solution.at(t)

    def _even_times(self) -> Floats:
        return np.linspace(0, self.t_end, _EVEN_TIMES)

    def _breaking_times(self) -> Floats:
        """The run's largest breakings, the times between them, and the breakings where the two differ most."""
        run = Solved(self.solution)
        largest = np.sort(np.append(0, run.largest_breakings(self.t_end)[:_LARGEST_BREAKINGS]))
        worst = self._worst_breakings(run, self.reference), self._worst_breakings(self.reference, run)
        return np.concatenate((_subdivided(largest, 2), *worst))

    def _worst_breakings(self, breaking: Reference, other: Reference) -> Floats:
        points = breaking.breaking_points(self.t_end)
        if len(points.t) <= _ALL_BREAKINGS_UP_TO:
            return points.t
        error = np.abs(other.wave_at(points, 2 * self.dx) - points.u)
        return points.t[np.argsort(-error, kind="stable")[:_WORST_BREAKINGS]]

    def _around_concentrations(self) -> Floats:
        """A collapsing ramp turns a small shift into a spike of error, at any distance from its breaking."""
        times = self.reference.concentrations(2 * self.t_end)[:_MOST_CONCENTRATIONS]
        octaves = math.log2(8 * len(self.solution.tau))
        count = min(6 * octaves, max(octaves, _TIMES_AROUND_CONCENTRATIONS / (2 * len(times) + 1)))
        offsets = 2 ** np.linspace(-octaves, -0.5, int(count))
        return np.outer(times, 1 + np.concatenate((-offsets, [0], offsets))).ravel()

    def _lagrangian_error(self) -> float:
        nodes = self._state(0).xi
        parts = min(max(_LABELS // len(nodes), 2), 32)
        labels = np.union1d(_subdivided(nodes, parts), self.reference.sample(0.0, _LABELS, None).xi)
        gaps = self._gaps(self.reference.thinned(len(nodes)), labels)
        # F_∞ drops at a breaking, so the sup may lie just before one.
        drops = self.reference.concentrations(self.t_end)[:_MOST_CONCENTRATIONS] * (1 - 1e-9)
        t, _ = highest(lambda t: self._combined(t, gaps(t)), np.append(self._even_times(), drops))
        closer = np.append(labels, [_around_largest(labels, gap) for gap in gaps(t)])
        return self._combined(t, self._gaps(self.reference, closer)(t))

    def _gaps(self, reference: Reference, labels: Floats) -> Callable[[float], Floats]:
        """|y − y_Δx| and |U − U_Δx| at the labels, as a function of time."""
        poll()
        follow = reference.follow(labels)
        nodes = internals(self.solution).cells.xi
        beyond = labels - np.clip(labels, nodes[0], nodes[-1])
        start = self._state(0)

        def gaps(t: float) -> Floats:
            exact, state = follow(t), self._state(t)
            y, U = np.interp(labels, nodes, state.y) + beyond, np.interp(labels, nodes, state.U)
            both = np.abs([exact.y - y, exact.U - U])
            # Only straight pieces can be hit exactly. The square root would blow their rounding up to 10⁻⁸.
            is_hit = (
                isinstance(reference, Straight)
                and _is_rounding(both[0], y, start.y)
                and _is_rounding(both[1], U, start.U)
            )
            return both * (not is_hit)

        return gaps

    def _combined(self, t: float, gaps: Floats) -> float:
        y, U = gaps.max(axis=1)
        return float(U + math.sqrt(self._energy(t) * y))


def _is_rounding(gap: Floats, values: Floats, initial: Floats) -> bool:
    """The initial values count for the size too, since a lone ramp shrinks to nothing as it breaks."""
    low, high = min(values.min(), initial.min()), max(values.max(), initial.max())
    return bool(gap.max() <= _ROUNDING * (high - low) + 16 * EPS * max(-low, high))


def _subdivided(points: Floats, parts: int) -> Floats:
    return np.append(points[:-1, None] + np.diff(points)[:, None] * (np.arange(parts) / parts), points[-1])


def _around_largest(labels: Floats, gap: Floats) -> Floats:
    count = min(_WORST_LABELS, len(gap))
    worst = np.argpartition(gap, -count)[-count:]
    return np.linspace(labels[np.maximum(worst - 1, 0)], labels[np.minimum(worst + 1, len(gap) - 1)], 33)
