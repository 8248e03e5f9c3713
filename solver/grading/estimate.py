"""The error of u on a graded grid with α > 0, estimated against a finer run."""

import math

import numpy as np

from solver.arrays import EPS, Floats, largest_gap
from solver.dissipation.sweep import collapses
from solver.evolution import evolve
from solver.lagrangian import Cells

_SAFETY = 2.0  # for the finer run's own error, and for the times that are not looked at
_SHARES = np.array([0.23, 0.47, 0.73, 1.0])
_BREAKINGS = 8
_LARGEST = 4
_FAIR_SHARE = 1e-3
# A collapsing ramp turns a small shift into a spike of error, at any distance from its breaking.
_AROUND = np.append(0, np.outer([-1, 1], np.geomspace(3e-2, 1e-6, 13)))


def floor_of(cells: Cells, t_end: float) -> float:
    """The `rounding_floor` of a run."""
    return rounding_floor(cells.U, cells.y, float(cells.V[-1]), t_end)


def rounding_floor(u: Floats, x: Floats, energy: float, t_end: float) -> float:
    """How far rounding can move u up to `t_end`. Where the wave breaks, a shift δ changes u by √(energy·δ)."""
    speed = np.abs(u).max()
    reach = np.abs(x[[0, -1]]).max() + speed * t_end + energy * t_end**2 / 4
    return math.sqrt(energy * EPS * reach) + 8 * EPS * float(speed + energy * t_end)


def telling_times(cells: Cells, t_end: float) -> tuple[Floats, float]:
    """The times up to `t_end` at which the error is likely to peak, and the most energy that gathers at once."""
    runs = collapses(cells)
    count = int(np.searchsorted(runs.tau, t_end * 1.03, side="right"))
    tau, energy = runs.tau[:count], runs.energy[:count]
    largest = np.argsort(-energy, kind="stable")[:_LARGEST]
    is_ramp = (runs.stop - runs.start)[largest] > 1
    sudden = tau[largest[is_ramp & (energy[largest] > _FAIR_SHARE * cells.V[-1])]]
    spread = tau[(np.linspace(0, 1, _BREAKINGS) ** 2 * (count - 1)).astype(np.intp)] if count else tau
    times = np.concatenate((t_end * _SHARES, tau[largest], spread, np.outer(sudden, 1 + _AROUND).ravel()))
    return np.unique(np.minimum(times, t_end)), float(energy.max(initial=0))


def estimated_error(
    cells: Cells, alpha: float | Floats, finer: Cells, finer_alpha: float | Floats, times: Floats
) -> float:
    """From the largest difference in u between two runs, each with one α or one per cell."""
    gaps = (largest_gap(*evolve(cells, alpha, t)[:2], *evolve(finer, finer_alpha, t)[:2]) for t in times.tolist())
    return _SAFETY * max(gaps)
