"""How the releases that wrote the formats 2 and 3 chose their marked breakings. This must never change."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from hsstudio.results.run import Run
from hsstudio.results.stretches import stretch_about
from solver.arrays import Floats, Indices, Mask
from solver.data.initial import InitialData
from solver.dissipation.sweep import collapses
from solver.drawing.circle_marks import marks_of_a_lap
from solver.drawing.falls import Fall, chords_of, zoomed
from solver.drawing.milestones import Kind, Milestone, milestones
from solver.drawing.particles import course_of
from solver.errors import InputError
from solver.solution import Solution, internals

_MOST, _NEARLY = 24, 1 - 1e-3
_STRAIGHT_SHARE, _CURVED_SHARE = 0.05, 0.01


def marks_of_format_2(run: Run) -> tuple[Run, Run]:
    """They were the grid's collapses. Of several at one time only the largest counted, and a cusp broke half way."""
    solution, t_end = run.grid.conservative, run.t_end
    found = [each for each in _collapses_of_format_2(solution) if each[0] <= t_end * (1 + 1e-9)]
    named, visited = [], []
    for (t, xi, share), later in zip(found, (*(each[0] for each in found[1:]), t_end), strict=False):
        stretch = stretch_about(solution, xi, t_end, is_onset=True)
        mark = Milestone(
            t, xi, Kind.ONSET, Fall(0.0, 0.0, 0.0, 2 / t, share, False), (stretch.low, stretch.high), False
        )
        half_way = t if stretch.front is None else min(stretch.lifetime, (t + 2 * later) / 3)
        named.append(mark._replace(t=half_way, xi=stretch.labels_at(half_way)[1]))
        visited.append(mark)
    return replace(run, notable=tuple(named)), replace(run, notable=tuple(visited))


def _collapses_of_format_2(solution: Solution) -> list[tuple[float, float, float]]:
    """The time, the particle and the share of each."""
    runs, xi = collapses(internals(solution).cells), internals(solution).cells.xi
    if not (total := runs.energy.sum()):
        return []
    share = runs.energy / total
    weight = share + 1
    if len(share) > _MOST:
        weight = np.where(share >= _STRAIGHT_SHARE, share, 0.0)
        stretch = np.searchsorted(internals(solution).losses.borders, runs.start, side="right")
        _, onsets = np.unique(stretch, return_index=True)
        share[onsets] = np.bincount(stretch, share)[stretch[onsets]]
        weight[onsets] = np.where(share[onsets] >= _CURVED_SHARE, share[onsets], 0.0)
        weight[0] = 1
    notable = np.flatnonzero(weight)
    chosen: list[tuple[float, float, float]] = []
    for k in notable[np.argsort(-weight[notable].round(2), kind="stable")]:
        t = float(runs.tau[k])
        if len(chosen) < _MOST and all(abs(t - other[0]) > 1e-3 * t for other in chosen):
            chosen.append((t, float(xi[runs.start[k]] + xi[runs.stop[k]]) / 2, float(share[k])))
    return sorted(chosen)


def marks_of_format_3(run: Run) -> tuple[Run, Run]:
    """They were the given wave's, as today. But a fall had one mark, unless it had several equally steep points."""
    solution = run.grid.conservative
    if solution.lap is None:
        marks = milestones(solution, _falls_of_format_3)
    elif solution.lap < math.inf:
        cells, k = course_of(solution).cells, 2 * math.pi / solution.lap
        marks = marks_of_a_lap(solution.data, cells, k, _falls_of_format_3, _all_fit)
    else:
        marks = []
    run = replace(run, notable=tuple(run.course.timed(marks)))
    return run, run


def _all_fit(x: Floats, steepness: Floats, rounding: Floats, starts: Indices) -> Mask:
    return np.maximum.reduceat(steepness - rounding, starts) <= np.minimum.reduceat(steepness + rounding, starts)


def _falls_of_format_3(data: InitialData, hints: Floats) -> list[Fall]:
    x, steepness, is_exact, is_parted = chords_of(data, hints, is_even=_all_fit)
    if not (total := (energy := steepness**2 * np.diff(x)).sum()):
        return []
    share, falls = energy / total, steepness > 0
    is_marked = is_exact & falls
    if is_marked.sum() > _MOST or share[is_marked].sum() < _NEARLY:
        is_marked &= share >= _STRAIGHT_SHARE
    found = [
        Fall(x[k], (x[k] + x[k + 1]) / 2, x[k + 1], steepness[k], share[k], True) for k in np.flatnonzero(is_marked)
    ]
    borders = np.flatnonzero(np.concatenate(([True], (falls[1:] != falls[:-1]) | is_parted, [True])))
    is_notable = np.add.reduceat(share, borders[:-1]) >= _CURVED_SHARE
    is_notable[np.searchsorted(borders, np.argmax(steepness >= _NEARLY * steepness.max()), "right") - 1] = True
    for start, stop in zip(borders[:-1][is_notable], borders[1:][is_notable], strict=True):
        for first, last in _about_equal_peaks(steepness[start:stop]) + start:
            if is_marked[k := first + int(np.argmax(steepness[first:last]))]:
                continue
            whole = Fall(x[first], (x[k] + x[k + 1]) / 2, x[last], steepness[k], share[first:last].sum(), False)
            if not is_exact[k]:
                with suppress(InputError):
                    whole = zoomed(data, whole, x[k + 1] - x[k], data.interval)
            found.append(whole._replace(is_straight=bool(is_exact[k] and share[k] >= _NEARLY * whole.share)))
    return found


def _about_equal_peaks(steepness: Floats) -> Indices:
    peaks = np.flatnonzero(steepness >= _NEARLY * steepness.max())
    valleys = np.cumsum(steepness < 0.9 * steepness.max())
    apart = np.flatnonzero(np.diff(valleys[peaks]))[:100]
    cuts = [peaks[k] + np.argmin(steepness[peaks[k] : peaks[k + 1]]) for k in apart]
    return np.column_stack(([0, *cuts], [*cuts, len(steepness)]))
