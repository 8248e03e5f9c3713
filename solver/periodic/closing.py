"""One period of the data as cells, on a grid that closes on itself."""

import math
from copy import copy
from typing import NamedTuple

import numpy as np

from solver.arrays import EPS
from solver.data.initial import InitialData, Polyline, density, excess_density, has_singular
from solver.errors import InputError, finite, one_of, positive
from solver.forms import pivot_of
from solver.grid import checked_extent, even_points
from solver.lagrangian import Cells
from solver.projection import PROJECTIONS, SIGNS, project, project_on

_AGREEMENT = 1e-9  # of the ends, as a share of the wave's size; and of two values of Δx


class Closed(NamedTuple):
    """The `cells` of one period, the `data` with its atoms inside that period, and what had to change."""

    data: InitialData
    cells: Cells
    remarks: tuple[str, ...]


def only_on_line_error(what: str) -> InputError:
    """Return the error for a feature that a wave on a circle does not have."""
    return InputError(f"A periodic wave cannot have {what}: that is solved only on the line.")


def closed_dx(data: InitialData, dx: float) -> float:
    """Return the nearest Δx that makes a whole number of pairs of cells in the period."""
    length = data.interval[1] - data.interval[0]
    return length / (2 * max(round(length / (2 * dx)), 1))


def closed(data: InitialData, dx: float, origin: float, projection: str, sign: str, form: str) -> Closed:
    """Project the data: L ∘ P_Δx on the circle. The `origin` counts from the left end, which is always a node."""
    _refuse_what_needs_the_line(data, one_of(projection, PROJECTIONS, "projection"))
    data, remarks = _with_atoms_inside(data)
    if projection == "none":
        cells = project(data, dx, origin, projection, sign, form)
    else:
        (left, right), dx = data.interval, positive(dx, "Δx")
        checked_extent(data, dx, finite(origin, "The grid's origin"))
        fitted = closed_dx(data, dx)
        even = np.unique(np.clip(even_points(data, fitted, left + float(origin)), left, right))
        cells = project_on(data, even, projection, one_of(sign, SIGNS, "sign rule"), pivot_of(form))
        if abs(fitted - dx) > _AGREEMENT * dx:
            remarks += (f"Δx was changed from {dx:.10g} to {fitted:.10g}, so that the grid closes on the period.",)
    _check_ends(data, cells)
    return Closed(data, cells, remarks)


def _refuse_what_needs_the_line(data: InitialData, projection: str) -> None:
    if density(data) is not None:
        raise only_on_line_error("a density ρ")
    if excess_density(data) is not None:
        raise only_on_line_error("an excess of ν over μ")
    if has_singular(data):
        raise only_on_line_error("a singular energy other than atoms")
    if projection == "linear":
        raise only_on_line_error('the projection "linear"')


def _with_atoms_inside(data: InitialData) -> tuple[InitialData, tuple[str, ...]]:
    """The two ends are one point, so an atom on the right end lies on the left one."""
    (left, right), x = data.interval, data.atoms[:, 0]
    if ((left <= x) & (x < right)).all():
        return data, ()
    inside = np.where((left <= x) & (x < right), x, left + (x - left) % (right - left))
    inside[right - inside <= 4 * EPS * (np.abs(x) + abs(left)) * (inside != x)] = left
    moved = copy(data)
    moved.atoms = np.column_stack((inside, data.atoms[:, 1:]))[np.argsort(inside, kind="stable")]
    return moved, tuple(
        f"The atom at x = {x[k]:g} lies outside the period, and counts as one at x = {inside[k]:g}."
        for k in np.flatnonzero((x < left) | (x > right))[:1]
    )


def _check_ends(data: InitialData, cells: Cells) -> None:
    (left, right), (first, last) = data.interval, cells.U[[0, -1]]
    size = math.sqrt(float(cells.dU @ cells.slope) * (right - left))  # at least the height, whatever the grid
    rounding = 16 * EPS * (np.abs(cells.U).max() + size * max(-left, right) / (right - left))
    if abs(last - first) <= _AGREEMENT * size + rounding:
        return
    digits = next((count for count in range(6, 17) if f"{first:.{count}g}" != f"{last:.{count}g}"), 17)
    remedy = (
        f"Give the last point u = {first:.15g}, if the period is {right - left:g}. "
        "If it is longer, add a point with that u, one period after the first."
        if isinstance(data, Polyline)
        else "Make the interval a whole period, with ends such as 2pi in place of 6.28, "
        f"or add {(first - last) / (right - left):.12g} x to u."
    )
    raise InputError(
        f"A periodic wave must agree at its ends, but u({left:g}) = {first:.{digits}g} "
        f"and u({right:g}) = {last:.{digits}g}. {remedy}"
    )
