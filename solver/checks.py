"""What the theory promises of a run, each as a measured value beside its bound."""

import math
from dataclasses import dataclass

import numpy as np

from solver.arrays import EPS, Function
from solver.convergence.deviations import deviations
from solver.data.initial import Curve, InitialData
from solver.errors import not_negative
from solver.eulerian import State
from solver.grid import even_points
from solver.lagrangian import just_after
from solver.solution import Solution, internals, solve

__all__ = ["Check", "report"]

_ROUNDING = 1e-9  # of sums over up to 10⁷ cells, relative to the energy
_NODE_ROUNDING = 64 * EPS  # A straightened stretch of a formula may miss both nodes of a cell by 8 EPS.
_HALVING = 1e-4  # the accuracy of a formula's energy, at its worst: on a cusp


@dataclass(frozen=True)
class Check:
    """One line of `report`.

    name      what is measured
    measured  its value in this run
    bound     the most that the theory, or rounding, allows
    """

    name: str
    measured: float
    bound: float

    @property
    def holds(self) -> bool:
        """Whether the measured value is within its bound."""
        return self.measured <= self.bound


def report(
    data: InitialData,
    alpha: float | Function,
    dx: float,
    t_end: float,
    *,
    origin: float = 0.0,
    projection: str = "energy",
    sign: str = "nearest",
) -> list[Check]:
    """Three identities, bounded by rounding, then the paper's bounds on the projection at t = 0.

    The arguments are those of `solver.solve`. Projection "none" has no grid, and gets only the identities.
    """
    t_end = not_negative(t_end, "t_end")
    solution = solve(data, alpha, dx, origin=origin, projection=projection, sign=sign, t_end=t_end)
    start, end = solution.at(0), solution.at(t_end)
    F_ac = float(data.F_ac(data.interval[1]))
    F = F_ac + float(data.atoms[:, 1].sum())
    identities = [
        Check(
            "Energy kept by the projection",
            abs(float(start.V[-1]) - F),
            (_HALVING if isinstance(data, Curve) else _ROUNDING) * F,
        ),
        Check("Energy at T + energy dissipated = energy at 0", _imbalance(solution, end), _ROUNDING * F),
        _compatibility(start, end),
    ]
    if projection == "none":
        return identities
    dx, G, root2 = float(dx), F + float(start.H[-1] - start.V[-1]), math.sqrt(2)
    even = even_points(data, dx, float(origin))
    measured = deviations(data, start, even)
    pair = float(np.diff(even).max())  # 2Δx as rounding left it, since this bound can be attained
    return [
        *identities,
        Check("‖u − u_Δx‖ in L^∞", measured.u_sup, (1 + root2) * math.sqrt(F_ac * dx)),
        Check("‖u − u_Δx‖ in L²", measured.u_2, (2 + root2) * math.sqrt(F_ac) * dx),
        Check("‖F − F_Δx‖ in L¹", measured.F_1, 2 * F * dx),
        Check("‖F − F_Δx‖ in L²", measured.F_2, 2 * F * math.sqrt(dx)),
        Check("‖G − G_Δx‖ in L¹", measured.G_1, 2 * G * dx),
        Check("‖G − G_Δx‖ in L²", measured.G_2, 2 * G * math.sqrt(dx)),
        Check("‖y − y_Δx‖ in L^∞", measured.y_sup, pair),
        Check("‖U − U_Δx‖ in L^∞", measured.U_sup, (1 + 2 * root2) * math.sqrt(F_ac * dx)),
        # y + H = ξ in both solutions, and H itself may be too large to show a difference of Δx.
        Check("‖H − H_Δx‖ in L^∞", measured.y_sup, pair),
    ]


def _imbalance(solution: Solution, end: State) -> float:
    cells = internals(solution).cells
    dissipated = (internals(solution).cell_alpha * cells.dV)[cells.loses_at <= just_after(end.t)].sum()
    return abs(float(end.V[-1] + dissipated - cells.V[-1]))


def _compatibility(*states: State) -> Check:
    """The worst cell of the states, beside what rounding of the nodes can do to it."""
    measured = bound = 0.0
    for state in states:
        dy, dU, dV = np.diff(state.y), np.diff(state.U), np.diff(state.V)
        measured = max(measured, np.abs(dy * dV - dU * dU).max())
        y, U, V = (np.abs(values).max() * _NODE_ROUNDING for values in (state.y, state.U, state.V))
        bound = max(bound, y * dV.max() + V * dy.max() + (2 * np.abs(dU).max() + U) * U + y * V)
    return Check("dy·dV = dU² in every cell, at 0 and T", float(measured), float(bound))
