"""A few of a solution's nodes, exactly, at a cost that does not grow with the number of cells.

A cell's fate is whether it never breaks, will break or has broken.
Neighbouring cells with the same fate move like one cell with their summed dy, dU and dV. So it is enough
to add to the wanted nodes those where the fate changes, and for smooth data they are few.
For noisy data they are not, so there a span may mix fates, and takes its losses from sums that are kept by blocks.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from solver.arrays import EPS, Floats, Indices, Mask, even_indices, prefix_sums
from solver.dissipation.blocks import BROKEN_CELLS, BROKEN_V, Blocks
from solver.lagrangian import just_after
from solver.motion import centred, mean_of_ends, position, velocity
from solver.solution import Solution, cells_of, internals

XI, Y, U, V, H = range(5)
"""The rows of `Outline.values` and of `deviation_bounds`."""

_FIRST_SPANS = 64
_MOST_PARTS = 64


class Fate(IntEnum):
    """Whether a cell never breaks, will break or has broken."""

    NEVER_BREAKS = 0
    WILL_BREAK = 1
    HAS_BROKEN = 2


class Mixed(NamedTuple):
    spans: Mask  # those whose cells differ in fate
    unbroken: Floats  # for every span, the energy that never breaks and the energy that will


@dataclass(frozen=True, eq=False)
class Outline:
    """Some `nodes` at time t, their `values` (5, nodes), and the `fate` of each span between two of them.

    Only noisy data has `mixed` spans, whose fate is the latest among their cells.
    """

    t: float
    nodes: Indices
    values: Floats
    fate: Indices
    mixed: Mixed | None = None

    @property
    def energy_by_fate(self) -> Floats:
        """A row for each fate, and a column for each span."""
        energy = np.maximum(_steps(self.values[V]), 0)
        if self.mixed is None:
            return energy * (self.fate == np.arange(len(Fate))[:, None])
        return np.vstack((self.mixed.unbroken, np.maximum(energy - self.mixed.unbroken.sum(axis=0), 0)))


def outline(solution: Solution, t: float, nodes: Indices) -> Outline:
    """The given nodes, the two ends, and unless the data is noisy, every node where the fate changes."""
    losses = internals(solution).losses
    if losses.blocks is not None:
        return _outline(solution, t, _union(nodes, losses.blocks.edges[[0, -1]]))
    return _outline(solution, t, _union(nodes, losses.borders, losses.fronts(t)))


def refined_outline(solution: Solution, t: float, error: Callable[[Floats, Floats], Floats]) -> Outline:
    """An outline, split until `error(values, bounds)` is at most 1 for every span."""
    if (blocks := internals(solution).losses.blocks) is not None:
        return _refined_blocks(solution, blocks, t, error)
    return refined_from(
        outline(solution, t, even_indices(len(solution.tau), _FIRST_SPANS)),
        lambda each: error(each.values, deviation_bounds(solution, each)),
        lambda nodes: _outline(solution, t, nodes),
    )


def refined_from(
    result: Outline, excess_of: Callable[[Outline], Floats], outline_on: Callable[[Indices], Outline]
) -> Outline:
    """The outline, split until no span has an excess above 1."""
    while len(coarse := np.flatnonzero((excess := excess_of(result)) > 1)):
        # On a smooth curve the error falls with the square of the span.
        parts = np.minimum(1.1 * np.sqrt(excess[coarse]) + 1, _MOST_PARTS).astype(np.intp)
        result = outline_on(_split_nodes(result, coarse, parts))
    return result


def _refined_blocks(solution: Solution, blocks: Blocks, t: float, error: Callable[[Floats, Floats], Floats]) -> Outline:
    """Early on, a block of noise may be narrow but tall. Its lowest and its highest node then stand for it."""
    result = _outline(solution, t, blocks.edges)
    bounds = deviation_bounds(solution, result)
    is_coarse = error(result.values, bounds) > 1
    if not is_coarse.any():
        return result
    # Within a block U has changed by a constant, give or take t times the block's energy.
    bounds = _box_bounds(result)
    bounds[U] = t * _steps(internals(solution).cells.V[blocks.edges])
    is_drawn_by_extremes = is_coarse & (error(result.values, bounds) <= 1)
    if is_drawn_by_extremes.any():
        result = _outline(solution, t, _union(result.nodes, blocks.extremes[:, is_drawn_by_extremes].T.ravel()))
    while True:
        excess = error(result.values, deviation_bounds(solution, result))
        coarse = np.flatnonzero((excess > 1) & ~is_drawn_by_extremes[result.nodes[:-1] // blocks.size])
        if not len(coarse):
            return result
        result = split(solution, result, coarse, np.minimum(1.3 * excess[coarse] + 1, blocks.size).astype(np.intp))


def _box_bounds(outline: Outline) -> Floats:
    """A monotone curve lies within half its width plus half its height of its chord, and u within ½√D of its own."""
    bounds = np.abs(_steps(outline.values)) / 2
    bounds[U] += np.sqrt(np.maximum(bounds[Y] * bounds[V] - bounds[U] ** 2, 0))
    return bounds


def split(solution: Solution, outline: Outline, spans: Indices, parts: Indices) -> Outline:
    """The outline with each of these spans cut into its number of parts, or into its cells if they are fewer."""
    return _outline(solution, outline.t, _split_nodes(outline, spans, parts))


def _split_nodes(outline: Outline, spans: Indices, parts: Indices) -> Indices:
    start = outline.nodes[spans]
    size = outline.nodes[spans + 1] - start
    parts = np.minimum(parts, size)
    part = np.arange(parts.sum()) - np.repeat(np.cumsum(parts) - parts, parts)
    added = np.repeat(start, parts) + np.repeat(size, parts) * part // np.repeat(parts, parts)
    return _union(outline.nodes, added)


def deviation_bounds(solution: Solution, outline: Outline) -> Floats:
    """How far ξ, y, U, V and H can stray, within each span, from moving uniformly along its chord.

    Write u_x = s + δ at t = 0, with s the span's mean slope. All five are integrals of polynomials in δ.
    With D = dy·dV − dU², Cauchy–Schwarz gives |∫δ| ≤ ½√D, and ∫δ² is at most D/dy.
    """
    cells, nodes, t = internals(solution).cells, outline.nodes, outline.t
    dy, dU, dV = (_steps(values[nodes]) for values in (cells.y, cells.U, cells.V))
    merged = _steps(nodes) > 1
    width = np.where(merged, dy, 1)
    s = dU / width
    second = np.maximum(dV - s * dU, 0) + 16 * EPS * cells.V[-1]
    first = np.sqrt(second * width) / 2
    if cells.density is not None:
        # The energy of ρ is part of D, but where it is even it bends nothing.
        _, of_slope, of_spare = cells.density.variation[:, nodes[1:] - 1] - cells.density.variation[:, nodes[:-1]]
        first = np.minimum(first, of_slope * width / 4)
        second = np.minimum(second, (of_slope**2 + of_spare) * width / 4)
    result = np.empty((5, len(dy)))
    result[Y] = np.abs(1 + s * (t / 2)) * t * first + t * t / 4 * second
    result[U] = np.abs(1 + s * t) * first + t / 2 * second
    result[V] = 2 * np.abs(s) * first + second
    result[XI] = result[H] = result[V] + np.abs(_steps(outline.values[H]) - dV)
    broken = outline.fate == Fate.HAS_BROKEN
    if (variation := internals(solution).losses.variation) is None:
        result[Y : V + 1] *= 1 - internals(solution).scale * broken
    else:
        unevenness = np.minimum(variation[nodes[1:] - 1] - variation[nodes[:-1]], 1) * broken
        reach = np.abs(position(dy, dU, dV, t))
        result[Y : V + 1] += unevenness * np.array([reach, np.sqrt(reach * dV), dV])
    if outline.mixed is not None:
        result = np.where(outline.mixed.spans, _box_bounds(outline), result)
    return result * merged


def paths(solution: Solution, xi: Floats, times: Floats) -> tuple[Floats, Floats, Floats]:
    """y, U and V of the particles ξ at ascending times, each of shape (times, particles)."""
    cell, weight = locate(solution, xi)
    nodes = _union(cell, cell + 1)
    left = np.searchsorted(nodes, cell)
    cells, t = internals(solution).cells, times[:, None]
    start = np.array([cells.y[nodes], cells.U[nodes], centred(cells, cells.V[nodes])])
    table = start[:, None] - internals(solution).scale * internals(solution).losses.table(nodes, times)
    y, speed, energy = table[..., left] * (1 - weight) + table[..., left + 1] * weight
    total = solution.energy(times)[:, None]
    return position(y, speed, energy, t), velocity(speed, energy, t), energy + cells.pivot * total


def locate(solution: Solution, xi: Floats) -> tuple[Indices, Floats]:
    """The cell of each ξ, and how far through it ξ lies. A ξ beyond the data means the end node."""
    return cells_at(cells_of(solution).xi, xi)


def cells_at(labels: Floats, xi: Floats) -> tuple[Indices, Floats]:
    """`locate`, among the nodes with these labels."""
    cell = labels[1:-1].searchsorted(xi, side="right")
    left = labels[cell]
    width = labels[cell + 1] - left
    return cell, np.minimum(np.maximum((xi - left) / (width + (width == 0)), 0), 1)


def initial_values(solution: Solution, xi: Floats, row: int) -> Floats:
    """One row's values at t = 0 for the particles ξ. np.interp would copy the read-only arrays on every call."""
    cells, (cell, weight) = cells_of(solution), locate(solution, xi)
    values = (cells.xi, cells.y, cells.U, cells.V, cells.H)[row]
    return values[cell] * (1 - weight) + values[cell + 1] * weight


def _outline(solution: Solution, t: float, nodes: Indices) -> Outline:
    inner = internals(solution)
    cells, losses = inner.cells, inner.losses
    start = np.array([cells.y[nodes], cells.U[nodes], cells.V[nodes]])
    if losses.blocks is None:
        tau, broken = cells.tau[nodes[:-1]], cells.loses_at[nodes[:-1]] <= just_after(t)
        lost = _steps(start if losses.share is None else np.array([p[nodes] for p in losses.prefixes])) * broken
        fate, mixed = np.isfinite(tau).astype(np.intp) + (broken | (tau == 0)), None
    else:
        sums = _steps(losses.blocks.broken_sums(t, nodes))
        lost = sums[:BROKEN_V]
        fate, mixed = _mixed_fates(losses.blocks, cells.dV, nodes, _steps(start[2]), sums)
    dy, dU, dV = steps = _steps(start) - inner.scale * lost
    np.maximum(position(dy, dU, dV, t), 0, out=dy)
    dU[:] = velocity(dU, dV, t)
    values = np.empty((5, len(nodes)))
    values[XI], values[Y : V + 1], values[H] = cells.xi[nodes], prefix_sums(steps), cells.H[nodes]
    for row, mean in zip((Y, U), mean_of_ends(cells, t), strict=True):
        values[row] += mean - cells.pivot * values[row, -1]
    return Outline(t, nodes, values, fate, mixed)


def _mixed_fates(blocks: Blocks, dV: Floats, nodes: Indices, energy: Floats, broken: Floats) -> tuple[Indices, Mixed]:
    """From each span's initial energy and its rows of `Blocks.broken_sums`. An atom counts as broken."""
    size, breakable = _steps(nodes), _steps(blocks.breakable_cells[nodes])
    atoms_before = np.searchsorted(blocks.atoms, nodes)
    atoms, of_atoms = _steps(atoms_before), _steps(prefix_sums(dV[blocks.atoms])[atoms_before])
    count, of_breakable = broken[BROKEN_CELLS], _steps(blocks.breakable_energy[nodes])
    is_pure = (size == 1) | (breakable == 0) | (count == size) | ((breakable == size) & (count + atoms == 0))
    unbroken = np.maximum([energy - of_breakable, of_breakable - broken[BROKEN_V] - of_atoms], 0)
    return (breakable > 0).astype(np.intp) + (count + atoms > 0), Mixed(~is_pure, unbroken)


def _steps(values: np.ndarray) -> np.ndarray:
    """np.diff without its overhead, which counts on arrays this short."""
    return values[..., 1:] - values[..., :-1]


def _union(*groups: Indices) -> Indices:
    merged = np.concatenate(groups)
    merged.sort(kind="stable")
    return merged[np.concatenate(([True], merged[1:] != merged[:-1]))]
