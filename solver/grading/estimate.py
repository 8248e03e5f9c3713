"""Estimates of the error of u on a graded grid: against another run, and from what rounding can do."""

import math

import numpy as np

from solver.arrays import EPS, Floats, largest_gap, prefix_sums, sums_by
from solver.dissipation.sweep import collapses
from solver.evolution import evolve
from solver.lagrangian import Cells
from solver.motion import position, velocity

_SAFETY = 2.0  # for the finer run's own error, and for the times that are not looked at
_SHARES = np.array([0.23, 0.47, 0.73, 1.0])
_BREAKINGS = 8
_LARGEST = 4
_FAIR_SHARE = 1e-3
_SHIFTS = 32  # roundings of a place that add up
_JUST_BEFORE = 1e-8  # a breaking, so that its energy has gathered but is not yet lost
# A collapsing ramp turns a small shift into a spike of error, at any distance from its breaking.
_AROUND = np.append(0, np.outer([-1, 1], np.geomspace(3e-2, 1e-8, 19)))


def floor_of(cells: Cells, t_end: float) -> float:
    """Return the `rounding_floor` of a run."""
    return rounding_floor(cells.U, cells.y, float(cells.V[-1]), t_end)


def rounding_floor(u: Floats, x: Floats, energy: float, t_end: float) -> float:
    """Return how far rounding can move u up to `t_end`. Where the wave breaks, a shift δ changes u by √(energy·δ)."""
    of_x, of_u = _rounding(u, x, energy, t_end)
    return math.sqrt(energy * of_x) + of_u


def rounding_bound(cells: Cells, t_end: float) -> float:
    """`floor_of` with room for the roundings of a place to add up."""
    return math.sqrt(_SHIFTS) * floor_of(cells, t_end)


def rounding_error(cells: Cells, alpha: float | Floats, times: Floats) -> float:
    """As `rounding_bound`, but with only the energy that does gather within such a shift."""
    worst = 0.0
    for t in times.tolist():
        y, _, V = evolve(cells, alpha, t * (1 - _JUST_BEFORE))
        of_x, of_u = _rounding(cells.U, cells.y, float(cells.V[-1]), t)
        gathered = float((np.interp(y + _SHIFTS * of_x, y, V) - V).max(initial=0))
        worst = max(worst, math.sqrt(max(gathered, 0) * _SHIFTS * of_x) + of_u)
    return worst


def _rounding(u: Floats, x: Floats, energy: float, t: float) -> tuple[float, float]:
    """The rounding of a place and of u at time t."""
    speed = np.abs(u).max()
    reach = np.abs(x[[0, -1]]).max() + speed * t + energy * t**2 / 4
    return EPS * float(reach), 8 * EPS * float(speed + energy * t)


def telling_times(cells: Cells, t_end: float) -> Floats:
    """The times up to `t_end` at which the error is likely to peak."""
    runs = collapses(cells)
    count = int(np.searchsorted(runs.tau, t_end * 1.03, side="right"))
    tau, energy = runs.tau[:count], runs.energy[:count]
    largest = np.argsort(-energy, kind="stable")[:_LARGEST]
    is_ramp = (runs.stop - runs.start)[largest] > 1
    sudden = tau[largest[is_ramp & (energy[largest] > _FAIR_SHARE * cells.V[-1])]]
    spread = tau[(np.linspace(0, 1, _BREAKINGS) ** 2 * (count - 1)).astype(np.intp)] if count else tau
    times = np.concatenate((t_end * _SHARES, tau[largest], spread, np.outer(sudden, 1 + _AROUND).ravel()))
    return np.unique(np.minimum(times, t_end))


def estimated_error(
    cells: Cells, alpha: float | Floats, finer: Cells, finer_alpha: float | Floats, times: Floats
) -> float:
    """From the largest difference in u between two runs, each with one α or one per cell."""
    gaps = (largest_gap(*evolve(cells, alpha, t)[:2], *evolve(finer, finer_alpha, t)[:2]) for t in times.tolist())
    return _SAFETY * max(gaps)


def nudged_error(cells: Cells, alpha: float | Floats, x: Floats, energy: Floats, times: Floats) -> float:
    """From how much u changes if the data has this much more energy at each of the nodes x."""
    if not len(x):
        return 0.0
    cell = np.minimum(np.searchsorted(cells.y, x), len(cells) - 1)
    more = prefix_sums(sums_by(cell, energy, len(cells)))
    more -= cells.pivot * more[-1]
    worst = 0.0
    for t in times.tolist():
        y, U, _ = evolve(cells, alpha, t)
        worst = max(worst, largest_gap(y, U, position(y, 0.0, more, t), velocity(U, more, t)))
    return _SAFETY * worst
