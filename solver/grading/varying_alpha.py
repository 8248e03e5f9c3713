"""What a grid sees of α(x).

A cell meets α at one place. The particles that it stands for break all along the way to the places of its
neighbours, so α is sampled along that way, evenly by energy.
"""

from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Function, Mask, as_fractions
from solver.dissipation.sweep import Collapses, collapses, per_cell, sweep
from solver.evolution import evolve
from solver.lagrangian import Cells, just_after

_SAMPLES = 1 << 20
_LEAST_SAMPLES = 2  # in each half of a way
_UNEVEN = 0.2  # α is resolved along a way if it strays from a line by less than this share of its change.
_ROUNDING = 1e-14


class Sampling(NamedTuple):
    """How the grid samples α(x), with an entry for each cell."""

    met: Floats  # the α of the run
    mean: Floats  # that of its particles, where the grid does not resolve α; elsewhere `met`
    at_stake: Floats  # the energy that those particles may lose or keep wrongly


def met_until(cells: Cells, alpha: Function, t_end: float) -> tuple[Floats, Floats]:
    """For each cell, the place where it breaks and the α there. Both are 0 for one that does not by `t_end`."""
    runs = collapses(cells)
    count = np.searchsorted(np.minimum.accumulate(cells.loses_at[runs.start][::-1])[::-1], just_after(t_end), "right")
    runs = Collapses(runs.start[:count], runs.stop[:count], runs.tau[:count], runs.energy[:count])
    x, share = sweep(cells, runs, lambda x: as_fractions(alpha(x)))
    return per_cell(cells, runs, x), per_cell(cells, runs, share)


def sampling(cells: Cells, alpha: Function, t_end: float, is_curved: Mask) -> Sampling:
    """Only cells of which `is_curved` holds stand for particles that break at different places."""
    place, met = met_until(cells, alpha, t_end)
    breaks = cells.loses_at <= just_after(t_end)
    # Beside the last cell to break, the way ends where the next one has got to.
    y = evolve(cells, met, t_end)[0]
    place = np.where(breaks, place, (y[:-1] + y[1:]) / 2)
    half = cells.dV / 2 * (breaks & is_curved)
    if not len(ways := np.flatnonzero(half[:-1] + half[1:])):
        return Sampling(met, met, np.zeros(len(cells)))
    energy = half[ways] + half[ways + 1]
    count = np.maximum(_SAMPLES / 2 * energy / energy.sum(), _LEAST_SAMPLES).astype(np.intp)
    first = np.cumsum(count) - count
    along = (np.arange(count.sum()) - np.repeat(first, count) + 0.5) / np.repeat(2 * count, count)
    at_place = as_fractions(alpha(place))
    change, halves = np.abs(np.diff(at_place))[ways], []
    for own, other in (ways, ways + 1), (ways + 1, ways):
        x = np.repeat(place[own], count) + np.repeat(place[other] - place[own], count) * along
        line = np.repeat(at_place[own], count) + np.repeat(at_place[other] - at_place[own], count) * along
        off_line = as_fractions(alpha(x)) - line
        signed, unsigned = (np.add.reduceat(gap, first) / count for gap in (off_line, np.abs(off_line)))
        halves.append((own, np.maximum.reduceat(np.abs(off_line), first), signed, unsigned))
    is_unresolved = np.maximum(halves[0][1], halves[1][1]) > _UNEVEN * change + _ROUNDING
    mean, at_stake = met.copy(), np.zeros(len(cells))
    for own, _, signed, unsigned in halves:
        mean[own] += signed / 2 * is_unresolved * (half[own] > 0)
        at_stake[own] += unsigned * is_unresolved * half[own]
    return Sampling(met, as_fractions(mean), at_stake)
