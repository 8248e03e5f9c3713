"""How well a periodic solution obeys its equations, each as a name, a measured value and what rounding can explain.

Between two breakings the energy E is constant, and with Y, Z and V counted from the first node, every node obeys
Y′ = Z, Z′ = (V − E·Y/L)/2 and V′ = −E·Z/L. That is solved here node by node, so it shares no formula with the solver.
"""

import math

import numpy as np

from solver.arrays import EPS, Floats
from solver.eulerian import State
from solver.periodic.solution import PeriodicSolution, laps_of

Bound = tuple[str, float, float]

_ROUNDING = 1e-9
_STAGES = 3
_SAME_TIME = 2e-6  # A cell may count as broken this much ahead of its time.


def residuals(solution: PeriodicSolution, t_end: float) -> list[Bound]:
    """Measure how well the equations hold across a few breakings of the first and the last lap, and up to `t_end`."""
    cells, period = laps_of(solution).ring.cells, laps_of(solution).ring.period
    start, end = solution.at(0), solution.at(t_end)
    energy = float(start.V[-1])
    speed = math.sqrt(energy * period)
    # Relative to L, to √(EL) and to E: the data's rounding, and that of a late t and of the way travelled by then.
    blur = _ROUNDING + 64 * EPS * (np.abs(start.y).max() + (np.abs(start.U).max() + speed) * t_end) / period
    blur += (64 * EPS * np.abs(start.U).max() + 4 * cells.uncertainty @ np.abs(cells.dU)) / (speed or 1)
    gaps = np.max([_across(solution, *stage) for stage in _stages(solution, t_end)], axis=0).tolist()
    width = np.diff(start.y)

    def uniform(values: Floats) -> float:
        return float(width @ (values[:-1] + values[1:]) / (2 * period) if solution.form == "symmetric" else values[0])

    drift = abs(uniform(end.y) - uniform(start.y) - uniform(start.U) * t_end)
    name = "The mean of y over the initial x" if solution.form == "symmetric" else "The first particle"
    return [
        ("y_t = U, from breaking to breaking", gaps[0], blur * period),
        ("U_t = (V − E y/L)/2 + h(t), likewise", gaps[1], blur * speed),
        ("V_t = −E U/L, and V loses the share α at each breaking", gaps[2], blur * energy),
        ("A cell that breaks has no width", gaps[3], blur * period),
        (f"{name} moves uniformly, up to T", drift, blur * (period + speed * t_end)),
    ]


def _stages(solution: PeriodicSolution, t_end: float) -> list[tuple[float, float, Floats]]:
    """A time, the next breaking or the end of the run, and when each cell breaks in that lap."""
    laps = laps_of(solution)
    result = []
    for lap in {0.0, max(laps.locate(np.array([t_end]))[0].item() - 1, 0.0)}:
        first, last = laps.start_of(np.array([lap, lap + 1])).tolist() if laps.length < math.inf else (0.0, math.inf)
        times, last = first + solution.tau / laps.kept(lap), min(last, t_end)
        ends = np.unique(np.append(times[times < last], [first, last]))
        for part in np.array_split(np.arange(len(ends) - 1), _STAGES):
            if len(part):
                k = part[np.argmax(ends[part + 1] - ends[part])]
                result.append((float(ends[k] + (ends[k + 1] - ends[k]) / 8), float(ends[k + 1]), times))
    return result or [(0.0, 0.0, solution.tau)]


def _across(solution: PeriodicSolution, before: float, after: float, times: Floats) -> Floats:
    """The gaps in y, U and V when the equations carry one state to the next, and the width of what breaks there."""
    laps, a, b = laps_of(solution), solution.at(before), solution.at(after)
    (Y, Z, V), (found_Y, found_Z, found_V) = _from_first_node(a), _from_first_node(b)
    density, dt = V[-1] / laps.ring.period, after - before
    angle, push = math.sqrt(density) * dt, (V - density * Y) / 2
    sine, versine = dt * np.sinc(angle / np.pi), dt * dt / 2 * np.sinc(angle / (2 * np.pi)) ** 2
    moved = Z * sine + push * versine
    energies = np.diff(V - density * moved)
    # A cell whose time is all but reached may have broken or not.
    may = np.abs(times - after) <= _SAME_TIME * after
    must = (times == after) & (after - before > _SAME_TIME * after)
    drop = np.clip(energies - np.diff(found_V), laps.alpha * energies * must, laps.alpha * energies * may)
    gaps = Y + moved - found_Y, Z * math.cos(angle) + push * sine - found_Z, np.cumsum(energies - drop) - found_V[1:]
    return np.array([*(np.abs(gap).max() for gap in gaps), np.diff(found_Y)[must].max(initial=0)])


def _from_first_node(state: State) -> Floats:
    return np.array([state.y - state.y[0], state.U - state.U[0], state.V])
