"""The errors of one periodic run, against an exact or a much finer one."""

import math
from dataclasses import dataclass

import numpy as np

from solver.arrays import EPS, Floats, even_indices, largest_gap
from solver.cancelling import poll
from solver.convergence.measures import Errors
from solver.convergence.norms import area_between
from solver.convergence.search import highest
from solver.grading.estimate import rounding_floor
from solver.periodic.nodes import PeriodicState, some_nodes
from solver.periodic.solution import PeriodicSolution, laps_of

_EVEN_TIMES = 25
_LARGEST_BREAKINGS = 4
_FAIR_SHARE = 1e-2
_NODES_PER_CELL = 4
_ROUNDING = 1e-11


@dataclass(frozen=True)
class CircleComparison:
    """A run beside its reference, with the measures of `Comparison`."""

    reference: PeriodicSolution
    solution: PeriodicSolution
    dx: float
    t_end: float

    def errors(self) -> Errors:
        energy = abs(float(self.reference.energy(self.t_end) - self.solution.energy(self.t_end)))
        energy *= energy > _ROUNDING * float(self.reference.energy(0))
        if self._is_exact():  # A search would find only rounding, which a collapsing ramp magnifies.
            return Errors(self.dx, 0.0, energy, 0.0)
        known: dict[float, tuple[float, float]] = {}
        count = len(self.reference.tau)
        nodes = even_indices(count, min(max(_NODES_PER_CELL * len(self.solution.tau), 2048), count))

        def roughly(t: float) -> tuple[float, float]:
            poll()
            if t not in known:
                # One of a few nodes costs about as much as three of a full state.
                few = some_nodes(laps_of(self.reference), t, nodes)[1] if 3 * len(nodes) < count else None
                known[t] = self._gaps(few or self.reference.at(t), both_ways=few is None)
            return known[t]

        seeds = self._seeds()
        peaks = highest(lambda t: roughly(t)[0], seeds)[0], highest(lambda t: roughly(t)[1], seeds)[0]
        u_error, lagrangian = np.max([self._gaps(self.reference.at(t), both_ways=True) for t in peaks], axis=0).tolist()
        return Errors(self.dx, u_error, energy, lagrangian)

    def F_error(self) -> float:
        """The error of F(T) in L¹, over the run's period."""
        run, exact = self.solution.at(self.t_end), self.reference.at(self.t_end)
        turns = math.floor((run.y[0] - exact.y[0]) / run.period) + np.arange(2)[:, None]
        y, V = (exact.y + turns * run.period).ravel(), (exact.V + turns * exact.V[-1]).ravel()
        y = np.maximum.accumulate(y)
        inside = np.clip(y, run.y[0], run.y[-1])
        error = area_between(run.y, run.V, inside, np.where(inside == y, V, np.interp(inside, y, V)))
        return error if error > _ROUNDING * float(self.reference.energy(0)) * run.period else 0.0

    def _is_exact(self) -> bool:
        run, exact = self.solution.at(0), self.reference.at(0)
        return all(
            largest_gap(run.xi, ours, exact.xi, theirs) <= _ROUNDING * np.ptp(ours) + 16 * EPS * np.abs(ours).max()
            for ours, theirs in ((run.y, exact.y), (run.U, exact.U), (run.y + run.V, exact.y + exact.V))
        )

    def _gaps(self, exact: PeriodicState, both_ways: bool) -> tuple[float, float]:
        """The error of u, and the Lagrangian bound. Between a few nodes of the reference only those count."""
        run = self.solution.at(exact.t)
        gaps = np.array([_seen_from(exact, run), *([_seen_from(run, exact)] if both_ways else [])]).max(axis=0)
        return float(gaps[0]), float(gaps[1] + math.sqrt(exact.V[-1] * gaps[2]))

    def _seeds(self) -> Floats:
        """Even times in the run and in its last lap, and times around large breakings, where the error has spikes."""
        laps = laps_of(self.reference)
        lap = laps.locate(np.array([self.t_end]))[0].item()
        recent = np.array([max(lap - 1, 0), lap])
        largest = np.argsort(-laps.ring.size, kind="stable")[:_LARGEST_BREAKINGS]
        sudden = np.append(laps.start[1], laps.start[1:][largest[laps.ring.size[largest] > _FAIR_SHARE]])
        octaves = math.log2(8 * len(self.solution.tau))
        around = 1 + np.append(0, np.outer([-1, 1], 2 ** np.linspace(-octaves, -2, int(octaves) // 2)))
        local = np.append(np.outer(sudden[1:], around), sudden[0])
        times = (laps.start_of(recent)[:, None] + local / laps.kept(recent)[:, None]).ravel()
        even = np.linspace([0, laps.start_of(recent)[0]], self.t_end, _EVEN_TIMES)
        return np.append(even, times[times < self.t_end])


def floor_on_circle(solution: PeriodicSolution, t_end: float) -> float:
    """How far rounding can move u up to `t_end`. The wave keeps its width, so only the way travelled grows."""
    start = solution.at(0)
    way = float(np.abs(start.U).max()) * t_end
    return rounding_floor(start.U, np.abs(start.y[[0, -1]]) + way, float(start.V[-1]), 0.0)


def _seen_from(a: PeriodicState, b: PeriodicState) -> list[float]:
    """At the nodes of a, the largest gaps in u at the same x, and in U and y at the same ξ."""
    u = np.interp(b.y[0] + (a.y - b.y[0]) % b.period, b.y, b.U)
    gaps = a.U - u, a.U - np.interp(a.xi, b.xi, b.U), a.y - np.interp(a.xi, b.xi, b.y)
    return [float(np.abs(gap).max()) for gap in gaps]
