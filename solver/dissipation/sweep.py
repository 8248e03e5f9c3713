"""Where the cells collapse, and so which α(x) each one meets.

Cell k collapses at its place without losses plus Σ c_j α_j m_j (τ_k − τ_j)²/4 over the cells that broke
before it: c_j is the pivot for those to its right, and the pivot − 1 for those to its left.

In order of τ that system is triangular. It is solved by halving: the earlier half, its effect on the later
half by prefix sums, then the later half.
"""

from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Function, Indices, prefix_sums
from solver.cancelling import poll
from solver.lagrangian import Cells
from solver.motion import centred, position

_SMALL = 96  # Up to this many collapses are solved as one dense system.


class Collapses(NamedTuple):
    """Runs of neighbouring cells, from `start` up to `stop`, that collapse together. In order of τ."""

    start: Indices
    stop: Indices
    tau: Floats
    energy: Floats


def collapses(cells: Cells) -> Collapses:
    """Neighbours collapse together if one time lies within the uncertainty of every one's τ."""
    breaking = np.flatnonzero(np.isfinite(cells.loses_at))
    tau, earliest = cells.tau[breaking], cells.loses_at[breaking]
    if not len(tau):
        return Collapses(breaking, breaking, tau, tau)
    latest = 2 * tau - earliest
    apart = (np.diff(breaking) > 1) | (earliest[1:] > latest[:-1]) | (earliest[:-1] > latest[1:])
    first = np.flatnonzero(np.append(True, apart))
    # Each τ may be close to the next while the first is far from the last. Then only equal ones stay together.
    drifts = np.maximum.reduceat(earliest, first) > np.minimum.reduceat(latest, first)
    if drifts.any():
        apart |= np.repeat(drifts, np.diff(first, append=len(tau)))[1:] & (tau[1:] != tau[:-1])
        first = np.flatnonzero(np.append(True, apart))
    last = np.append(first[1:], len(tau)) - 1
    times = np.clip(tau[first], np.maximum.reduceat(earliest, first), np.minimum.reduceat(latest, first))
    energy = np.add.reduceat(cells.dV[breaking], first)
    order = np.argsort(times, kind="stable")
    return Collapses(breaking[first][order], breaking[last][order] + 1, times[order], energy[order])


def per_cell(cells: Cells, runs: Collapses, values: Floats) -> Floats:
    """Each run's value in all of its cells, and 0 in any other cell."""
    size = runs.stop - runs.start
    result = np.zeros(len(cells))
    result[np.arange(size.sum()) + np.repeat(runs.stop - np.cumsum(size), size)] = np.repeat(values, size)
    return result


def sweep(cells: Cells, runs: Collapses, alpha: Function) -> tuple[Floats, Floats]:
    """The place x and the fraction α(x) of each collapse. `alpha` must return values in [0, 1]."""
    node, tau = runs.start, runs.tau
    x = position(cells.y[node], cells.U[node], centred(cells, cells.V[node]), tau)
    share = np.zeros(len(x))

    def settle(start: int, stop: int) -> None:
        poll()
        if stop - start <= _SMALL:
            _settle_directly(runs, slice(start, stop), alpha, x, share, cells.pivot)
            return
        middle = start + (stop - start + _SMALL) // (2 * _SMALL) * _SMALL
        settle(start, middle)
        x[middle:stop] += _pull(runs, slice(start, middle), slice(middle, stop), share, cells.pivot)
        settle(middle, stop)

    if len(x):
        settle(0, len(x))
    return x, share


def _settle_directly(runs: Collapses, part: slice, alpha: Function, x: Floats, share: Floats, pivot: float) -> None:
    node, tau = runs.start[part], runs.tau[part]
    # Entry (k, j) is how far collapse k moves if collapse j loses all its energy.
    pull = position(0.0, 0.0, (pivot - (node < node[:, None])) * runs.energy[part], np.maximum(tau[:, None] - tau, 0))
    moved, met = x[part], alpha(x[part])
    # Each pass makes one more value final, and usually the third changes nothing.
    for _ in range(len(tau)):
        moved = x[part] + pull @ met
        before, met = met, alpha(moved)
        if np.array_equal(before, met):
            break
    x[part], share[part] = moved, met


def _pull(runs: Collapses, earlier: slice, later: slice, share: Floats, pivot: float) -> Floats:
    """How far the losses of the `earlier` collapses move each of the `later` ones."""
    order = np.argsort(runs.start[earlier], kind="stable")
    # Times are measured from the first of the later collapses, so that every term is positive and nothing cancels.
    split = runs.tau[later.start]
    before, after = split - runs.tau[earlier][order], runs.tau[later] - split
    lost = (share[earlier] * runs.energy[earlier])[order]
    sums = prefix_sums(np.array([lost, lost * before, lost * before**2]))
    signed = 2 * pivot * sums[:, -1:] - 2 * sums[:, np.searchsorted(runs.start[earlier][order], runs.start[later])]
    return position(signed[2] / 8, signed[1] / 4, signed[0] / 2, after)
