"""The few breakings worth marking on a timeline, out of the thousands that a smooth wave has."""

from typing import NamedTuple

import numpy as np

from solver.dissipation.sweep import collapses
from solver.solution import Solution, internals

_MOST = 24
_NOTABLE_SHARE = 0.05
_NEARBY = 1e-3


class Milestone(NamedTuple):
    t: float
    xi: float
    share: float  # of all the energy that ever breaks
    elsewhere: tuple["Milestone", ...] = ()  # others at nearly the same time


def milestones(solution: Solution) -> list[Milestone]:
    """In order of time: where each falling stretch starts to break, and each large collapse.

    With only a few collapses, these are all of them. They do not depend on α.
    """
    runs, xi = collapses(internals(solution).cells), internals(solution).cells.xi
    if not (total := runs.energy.sum()):
        return []
    share = runs.energy / total
    if len(share) <= _MOST:
        weight = share + 1
    else:
        weight = np.where(share >= _NOTABLE_SHARE, share, 0.0)
        stretch = np.searchsorted(internals(solution).losses.borders, runs.start, side="right")
        _, onsets = np.unique(stretch, return_index=True)
        share[onsets] = np.bincount(stretch, share)[stretch[onsets]]
        weight[onsets] = np.where(share[onsets] >= _NOTABLE_SHARE / 5, share[onsets], 0.0)
        weight[0] = 1
    notable = np.flatnonzero(weight)
    chosen: list[Milestone] = []
    for k in notable[np.argsort(-weight[notable].round(2), kind="stable")]:
        mark = Milestone(float(runs.tau[k]), float(xi[runs.start[k]] + xi[runs.stop[k]]) / 2, float(share[k]))
        twins = [place for place, other in enumerate(chosen) if abs(mark.t - other.t) <= _NEARBY * mark.t]
        if twins:
            chosen[twins[0]] = chosen[twins[0]]._replace(elsewhere=(*chosen[twins[0]].elsewhere, mark))
        elif len(chosen) < _MOST:
            chosen.append(mark)
    return sorted(chosen)
