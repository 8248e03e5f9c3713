"""The paper's bounds for t > 0, each as a name, a measured value and the bound.

They compare a solution with that of its projected data. A finer run on nested pairs of cells is itself an exact
solution, and its data has the run as its projection. So the bounds must hold between the two runs, for any wave.
"""

import math

import numpy as np

from solver.arrays import largest_gap
from solver.convergence.norms import area_between
from solver.data.initial import InitialData, density, excess_density
from solver.dissipation.losses import Losses
from solver.grading.pairs import cut, most_parts
from solver.metric import gaps, merged_cells, per_label
from solver.projection import project_on
from solver.solution import LineSolution, Solution, internals, remaining_energy

Bound = tuple[str, float, float]

_TIMES = (0.25, 0.5, 1.0)  # as shares of T
_MOST_PAIRS = 100_000
_FINER = 4
_ROUNDING = 1e-9


def reason_against(data: InitialData, alpha: object, projection: str) -> str:
    """Why the paper's bounds for t > 0 do not apply, or "" if they do."""
    if projection != "energy":
        return 'the projection "energy"'
    if callable(alpha):
        return "a constant α"
    if density(data) is not None:
        return "a wave without ρ"
    if excess_density(data) is not None or np.any(data.atoms[:, 1] != data.atoms[:, 2]):
        return "data with ν = μ"
    return ""


def later_bounds(solution: Solution, alpha: float, sign: str, t_end: float) -> list[Bound]:
    """Each bound at the one of a few times up to `t_end` where it is tightest."""
    run, finer = _nested_runs(solution, alpha, sign)
    remaining = remaining_energy(run), remaining_energy(finer)
    start = gaps(run.at(0), remaining[0], finer.at(0), remaining[1])
    energy, dx = float(finer.energy(0)), float(np.diff(run.grid).max()) / 2
    rows: list[list[Bound]] = []
    for t in t_end * np.array(_TIMES):
        a, b = run.at(t), finer.at(t)
        now = gaps(a, remaining[0], b, remaining[1])
        shift = now.y_sup + 1e-14 * float(np.abs(a.y).max())  # with the rounding of y
        u_bound = now.U_sup + math.sqrt(energy * shift) + 1e-14 * float(np.abs(a.U).max())
        G_bound = energy * (4 * _exp(t / 2) * dx + 2 * shift + _exp(t / 4) * math.sqrt(energy) * now.dy_2)
        V_bound = t * ((1 + alpha) * start.dH_1 + start.g_1 + _ROUNDING * (energy + np.ptp(a.xi)))
        V_bound += 2 * alpha * math.sqrt(2 * (1 + t * t / 4) * energy) * start.dU_2
        row = [
            ("‖u − u_Δx‖ in L^∞ for t > 0", largest_gap(a.y, a.U, b.y, b.U), u_bound),
            ("‖G − G_Δx‖ in L¹ for t > 0", area_between(a.y, a.H, b.y, b.H), G_bound),
            ("∫ ‖V_ξ − V_Δx,ξ‖ in L¹ over time", _V_gap_over_time(run, finer, alpha, t), V_bound),
        ]
        if solution.form == "symmetric":
            rounding = _ROUNDING * (1 + float(np.abs(a.xi).max()))
            row.append(("The metric d for t > 0", now.distance, growth(t, energy) * (start.distance + rounding)))
        rows.append(row)
    tightest = (max(bounds, key=lambda b: b[1] / b[2] if b[2] else b[1]) for bounds in zip(*rows, strict=True))
    return [(name, float(measured), float(bound)) for name, measured, bound in tightest]


def growth(t: float, energy: float) -> float:
    """The most by which d can grow from time 0 to t."""
    root = math.sqrt(energy)
    factor = 3 + 3 * t / 2 + t**2 / 2 + 3 * t**3 / 16 + root * (1 + t / 4 + t**2 / 4 + t**3 / 16)
    return _exp(math.log(factor) + (2 + root * (1 / 2 + t / 8 + t**2 / 16)) * t)


def _exp(exponent: float) -> float:
    """Capped far above anything measured, so that a bound stays finite."""
    return math.exp(min(exponent, 400))


def _nested_runs(solution: Solution, alpha: float, sign: str) -> tuple[Solution, Solution]:
    """The run and a finer one. A very large run is itself the finer one."""
    data, even, pivot = solution.data, solution.grid, internals(solution).cells.pivot
    is_large = len(even) > _MOST_PAIRS
    other = np.append(even[:-1:_FINER], even[-1]) if is_large else cut(even, np.minimum(most_parts(data, even), _FINER))
    run = LineSolution(data, Losses(project_on(data, other, "energy", sign, pivot)), alpha, None)
    return (run, solution) if is_large else (solution, run)


def _V_gap_over_time(a: Solution, b: Solution, alpha: float, t: float) -> float:
    """Exactly: on each merged cell the gap changes only when one of the two breaks."""
    first, second = internals(a).cells, internals(b).cells
    width, *chosen = merged_cells(first.xi, second.xi)
    (V, tau), (other_V, other_tau) = (
        (per_label(cells.xi, cells.dV)[cell], np.pad(np.minimum(cells.loses_at, t), 1)[cell])
        for cells, cell in zip((first, second), chosen, strict=True)
    )
    between = np.where(tau < other_tau, (1 - alpha) * V - other_V, V - (1 - alpha) * other_V)
    alike = np.minimum(tau, other_tau) + (1 - alpha) * (t - np.maximum(tau, other_tau))
    return float(width @ (np.abs(V - other_V) * alike + np.abs(between * (tau - other_tau))))
