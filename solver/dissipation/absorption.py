"""α that depends on position (Christiansen and Grunert, arXiv:2404.11174), as one α per cell."""

from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Function, as_fractions
from solver.dissipation.sweep import collapses, per_cell, sweep
from solver.errors import InputError
from solver.lagrangian import Cells
from solver.theory import remarks_on_continuity

_SAMPLES = 2049
_ROUNDING = 1e-12


class Absorption(NamedTuple):
    alpha: Floats  # per cell; 0 where a cell never loses energy
    remarks: tuple[str, ...]
    fails_at: float  # the first time that a cell meets an α outside [0, 1], or ∞
    failure: str


def absorb(cells: Cells, alpha: Function, interval: tuple[float, float], t_end: float) -> Absorption:
    """α must lie in [0, 1] on the data's interval, and wherever a cell collapses up to `t_end`."""
    x = np.linspace(*interval, _SAMPLES)
    for k in np.flatnonzero(_outside(alpha(x)))[:1]:
        raise InputError(f"α must lie in [0, 1], but is {alpha(x)[k]:.6g} at x = {x[k]:.6g}.")
    runs = collapses(cells)
    x, share = sweep(cells, runs, lambda x: as_fractions(alpha(x)))
    fails_at, failure = np.inf, ""
    for k in np.flatnonzero(_outside(alpha(x)))[:1] if len(x) else ():
        fails_at = cells.loses_at[runs.start[k] : runs.stop[k]].min()
        failure = (
            f"α must lie in [0, 1], but is {alpha(x)[k]:.6g} at x = {x[k]:.6g}, "
            f"where the wave breaks at t = {fails_at:.6g}."
        )
    visited = np.append(x[runs.tau <= t_end], interval)
    remarks = _remarks_on_peak(alpha, visited) + remarks_on_continuity(alpha, visited.min(), visited.max())
    return Absorption(per_cell(cells, runs, share), remarks, fails_at, failure)


def _outside(alpha: Floats) -> np.ndarray:
    return ~((alpha >= -_ROUNDING) & (alpha <= 1 + _ROUNDING))


def _remarks_on_peak(alpha: Function, visited: Floats) -> tuple[str, ...]:
    x = np.union1d(np.linspace(visited.min(), visited.max(), _SAMPLES), visited[:: 1 + len(visited) // _SAMPLES])
    if not np.any(alpha(x) < 1 - _ROUNDING):
        return ()
    for _ in range(4):  # Close in on the peak, which may touch 1 at a single point.
        peak = int(np.argmax(np.fmax(alpha(x), 0)))
        if alpha(x)[peak] >= 1 - 1e-9:
            return (
                f"α reaches 1 near x = {round(x[peak], 4) + 0:.4g} but not everywhere. "
                "The solution is computed, but the theory covers only α < 1 and α ≡ 1.",
            )
        x = np.linspace(x[max(peak - 1, 0)], x[min(peak + 1, len(x) - 1)], _SAMPLES)
    return ()
