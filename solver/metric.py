"""The paper's metric d between two solutions in Lagrangian coordinates."""

import math
from typing import NamedTuple

import numpy as np

from solver.arrays import EPS, Floats, Indices, largest_gap
from solver.errors import InputError
from solver.eulerian import State
from solver.solution import Solution, remaining_energy


class Gaps(NamedTuple):
    """The seven terms of d, and the L¹ norm of the gap in g. A name ends in its norm; `dy` is y_ξ."""

    y_sup: float
    U_sup: float
    dH_1: float
    dy_2: float
    dU_2: float
    g_and_dy_2: float
    dH_2: float
    g_1: float

    @property
    def distance(self) -> float:
        return sum(self[:-1])


def distance(a: Solution, b: Solution, t: float) -> float:
    """Return the metric d of arXiv:2303.08763 between two solutions at time t. They may differ in data, grid and α.

        d = ‖y − ŷ‖_∞ + ‖U − Û‖_∞ + ‖H_ξ − Ĥ_ξ‖₁ + ‖y_ξ − ŷ_ξ‖₂ + ‖U_ξ − Û_ξ‖₂ + ‖g + y_ξ − ĝ − ŷ_ξ‖₂ + ‖H_ξ − Ĥ_ξ‖₂

    It compares particles with the same label ξ, and is a finite sum, exact to rounding. For example:

        coarse, fine = (solver.solve(solver.examples.cosine(), 0.6, dx) for dx in (0.1, 0.01))
        solver.distance(coarse, fine, 1.0)
    """
    if not (isinstance(a, Solution) and isinstance(b, Solution)):
        raise InputError("The distance is between two solutions from solver.solve.")
    return gaps(a.at(t), remaining_energy(a), b.at(t), remaining_energy(b)).distance


def gaps(a: State, a_remaining: Floats, b: State, b_remaining: Floats) -> Gaps:
    """Return the terms of the metric between two states, given the energy that will remain in each one's cells."""
    width, in_a, in_b = merged_cells(a.xi, b.xi)
    dy, dU, dH, g = _derivatives(a, a_remaining)[:, in_a] - _derivatives(b, b_remaining)[:, in_b]

    def norm_2(gap: Floats) -> float:
        return math.sqrt(width @ gap**2)

    y_sup, U_sup = largest_gap(a.xi, a.y - a.xi, b.xi, b.y - b.xi), largest_gap(a.xi, a.U, b.xi, b.U)
    dH_1, g_1 = float(width @ np.abs(dH)), float(width @ np.abs(g))
    return Gaps(y_sup, U_sup, dH_1, norm_2(dy), norm_2(dU), norm_2(g + dy), norm_2(dH), g_1)


def merged_cells(a: Floats, b: Floats) -> tuple[Floats, Indices, Indices]:
    """The widths between the nodes of both, and each one's cell in a and in b, counted from 1 (0 is before all)."""
    nodes = np.union1d(a, b)
    width = np.diff(nodes)
    # One node, rounded in two ways, leaves a sliver that a square root would blow up to 10⁻⁸.
    is_real = width > 16 * EPS * np.abs(nodes).max()
    starts = nodes[:-1][is_real]
    return width[is_real], np.searchsorted(a, starts, side="right"), np.searchsorted(b, starts, side="right")


def per_label(xi: Floats, increments: Floats) -> Floats:
    """The derivatives in ξ on each cell, with a 0 before and after all cells."""
    width = np.diff(xi)
    padded = np.zeros((*increments.shape[:-1], len(width) + 2))
    np.divide(increments, width, out=padded[..., 1:-1], where=width > 0)
    return padded


def _derivatives(state: State, remaining: Floats) -> Floats:
    rows = per_label(state.xi, np.array([np.diff(state.y), np.diff(state.U), np.diff(state.H), remaining]))
    rows[0, [0, -1]] = 1
    return rows
