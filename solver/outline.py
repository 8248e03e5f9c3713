"""A few of a solution's nodes, exactly, at a cost that does not grow with the number of cells.

Neighbouring cells that share a fate move like one cell with their summed dy, dU and dV. So it is enough
to add to the wanted nodes those where the fate changes, and for smooth data they are few.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from solver.arrays import EPS, Floats, Indices
from solver.cells import just_after, prefix_sums
from solver.solution import Solution

XI, Y, U, V, H = range(5)
"""The rows of `Outline.values` and of `slack`."""

_FIRST_SPANS = 64
_MOST_PARTS = 64


class Fate(IntEnum):
    NEVER_BREAKS = 0
    WILL_BREAK = 1
    HAS_BROKEN = 2


@dataclass(frozen=True, eq=False)
class Outline:
    """Some `nodes` at time t, their `values` (5, nodes), and the `fate` of each span between two of them."""

    t: float
    nodes: Indices
    values: Floats
    fate: Indices


def outline(solution: Solution, t: float, nodes: Indices) -> Outline:
    """The given nodes, the two ends, and every node where the fate changes."""
    losses = solution._losses
    return _outline(solution, t, _union(nodes, losses.borders, losses.fronts(t)))


def refined_outline(
    solution: Solution, t: float, error: Callable[[Floats, Floats], Floats], nodes: Indices
) -> Outline:
    """An outline with the given nodes, split until `error(values, slack)` is at most 1 for every span."""
    spread = np.arange(_FIRST_SPANS) * len(solution.tau) // _FIRST_SPANS
    result = outline(solution, t, np.append(nodes, spread))
    while True:
        excess = error(result.values, slack(solution, result))
        coarse = np.flatnonzero(excess > 1)
        if not len(coarse):
            return result
        start = result.nodes[coarse]
        size = result.nodes[coarse + 1] - start
        # On a smooth curve the error falls with the square of the span.
        parts = np.minimum(np.minimum(1.1 * np.sqrt(excess[coarse]) + 1, _MOST_PARTS).astype(np.intp), size)
        part = np.arange(parts.sum()) - np.repeat(np.cumsum(parts) - parts, parts)
        added = np.repeat(start, parts) + np.repeat(size, parts) * part // np.repeat(parts, parts)
        result = _outline(solution, t, _union(result.nodes, added))


def slack(solution: Solution, outline: Outline) -> Floats:
    """How far ξ, y, U, V and H can stray, within each span, from moving uniformly along its chord.

    Write u_x = s + δ at t = 0, with s the span's mean slope. All five are integrals of polynomials in δ.
    With D = dy·dV − dU², Cauchy–Schwarz gives |∫δ| ≤ ½√D, and ∫δ² is at most D/dy.
    """
    cells, nodes, t = solution._cells, outline.nodes, outline.t
    dy, dU, dV = (_steps(values[nodes]) for values in (cells.y, cells.U, cells.V))
    merged = _steps(nodes) > 1
    width = np.where(merged, dy, 1)
    s = dU / width
    second = np.maximum(dV - s * dU, 0) + 16 * EPS * cells.V[-1]
    first = np.sqrt(second * width) / 2
    result = np.empty((5, len(dy)))
    result[Y] = np.abs(1 + s * (t / 2)) * t * first + t * t / 4 * second
    result[U] = np.abs(1 + s * t) * first + t / 2 * second
    result[V] = 2 * np.abs(s) * first + second
    result[XI] = result[H] = result[V] + np.abs(_steps(outline.values[H]) - dV)
    broken = outline.fate == Fate.HAS_BROKEN
    if (variation := solution._losses.variation) is None:
        result[Y : V + 1] *= 1 - solution._scale * broken
    else:
        unevenness = np.minimum(variation[nodes[1:] - 1] - variation[nodes[:-1]], 1) * broken
        reach = np.abs(dy + dU * t + dV * (t * t / 4))
        result[Y : V + 1] += unevenness * np.array([reach, np.sqrt(reach * dV), dV])
    return result * merged


def paths(solution: Solution, nodes: Indices, times: Floats) -> tuple[Floats, Floats]:
    """y and U of ascending nodes at ascending times, each of shape (times, nodes)."""
    cells, t = solution._cells, times[:, None]
    lost_y, lost_U, lost_V = solution._losses.table(nodes, times)
    velocity = cells.U[nodes] - solution._scale * lost_U
    push = (cells.V[nodes] - cells.V[-1] / 2 - solution._scale * lost_V) / 2
    return cells.y[nodes] - solution._scale * lost_y + (velocity + push * (t / 2)) * t, velocity + push * t


def _outline(solution: Solution, t: float, nodes: Indices) -> Outline:
    cells = solution._cells
    tau = cells.tau[nodes[:-1]]
    broken = tau <= just_after(t)
    start = np.array([cells.y[nodes], cells.U[nodes], cells.V[nodes]])
    lost = (
        start if solution._losses.share is None else np.array([p[nodes] for p in solution._losses.prefixes])
    )
    dy, dU, dV = steps = _steps(start) - _steps(lost) * (solution._scale * (broken & (tau > 0)))
    np.maximum(dy + (dU + dV * (t / 4)) * t, 0, out=dy)
    dU += dV * (t / 2)
    values = np.empty((5, len(nodes)))
    values[XI], values[Y : V + 1], values[H] = cells.xi[nodes], prefix_sums(steps), cells.H[nodes]
    for row, mean_of_ends in zip((Y, U), cells.ends_at(t), strict=True):
        values[row] += mean_of_ends - values[row, -1] / 2
    return Outline(t, nodes, values, np.isfinite(tau).astype(np.intp) + broken)


def _steps(values: np.ndarray) -> np.ndarray:
    """np.diff without its overhead, which counts on arrays this short."""
    return values[..., 1:] - values[..., :-1]


def _union(*groups: Indices) -> Indices:
    merged = np.sort(np.concatenate(groups), kind="stable")
    return merged[np.concatenate(([True], merged[1:] != merged[:-1]))]
