"""Tightening a graded grid until the error is within the accuracy, or will not get there."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Function, Indices, sums_by
from solver.data.initial import InitialData, is_known_exactly
from solver.grading.estimate import (
    estimated_error,
    nudged_error,
    rounding_bound,
    rounding_error,
    rounding_floor,
    telling_times,
)
from solver.grading.pairs import MOST_PAIRS, Pairs, cut, cut_where, first_pairs, refined
from solver.grading.tips import doubt_in
from solver.grading.varying_alpha import met_until, sampling
from solver.lagrangian import Cells
from solver.projection import project_on

_PROBED_ALPHAS = (0.6, 1.0)  # The error grows with α, but at α = 1 no broken stretch is left to show it.
_FIRST_TOLERANCE = 0.7  # of the accuracy; enough for most waves, which saves a second round
_SHARE_OF_BOUND = 0.25  # On a smooth wave the error is about an eighth of √D.
_MOST_ROUNDS = 12
_FINER = 3
_CHEAP = 20_000  # With fewer cells, another round is worth a try however poor the outlook.


class Reached(NamedTuple):
    """The error of u, whether that is a bound, and the remarks to make if it misses the accuracy."""

    error: float
    is_bound: bool
    remarks: tuple[str, ...]


class Estimate(NamedTuple):
    """The error of u by its causes."""

    of_grid: float
    of_rounding: float
    of_tips: float
    of_alpha: float = 0.0  # from an α(x) that the grid does not resolve
    at_stake: Floats | None = None  # the energy of each pair that may meet the wrong α(x)

    @property
    def avoidable(self) -> float:
        return max(self.of_grid, self.of_alpha)

    @property
    def unavoidable(self) -> float:
        return max(self.of_rounding, self.of_tips)

    @property
    def error(self) -> float:
        return max(self.avoidable, self.unavoidable)


class Graded:
    """The `cells` on one graded grid, and what is known of their error."""

    def __init__(
        self, data: InitialData, pairs: Pairs, sign: str, pivot: float, accuracy: float, is_limited: bool
    ) -> None:
        self._data, self._pairs, self._sign, self._is_limited = data, pairs, sign, is_limited
        self.accuracy = accuracy
        self.cells = project_on(data, pairs.even, "energy", sign, pivot)
        self._is_exact = is_known_exactly(data) and not pairs.bound.any()
        stuck = np.flatnonzero((pairs.most_parts == 1) & (pairs.bending > 0))
        self._doubt = doubt_in(data, pairs.even[stuck], pairs.even[stuck + 1], pairs.bending[stuck])
        self._of_constants: dict[tuple[bool, float], Estimate] = {}

    def reached(self, alpha: float | Function, t_end: float, estimate: Estimate | None = None) -> Reached:
        """Return the error of u for this α up to `t_end`. Pass its `estimate` if that is at hand."""
        if not callable(alpha) and (self._is_exact or (alpha == 0 and is_known_exactly(self._data))):
            bound = max(float(self._pairs.bound.max()), rounding_bound(self.cells, t_end))
            if bound <= self.accuracy:
                return Reached(bound, True, ())
        estimate = estimate or self.estimate(alpha, t_end)
        if estimate.error <= self.accuracy:
            return Reached(estimate.error, False, ())
        remark = f"The accuracy {self.accuracy:g} was not reached{self._obstacle(estimate)}."
        return Reached(estimate.error, False, (f"{remark} The error of u is about {rounded_up(estimate.error):.2g}.",))

    def estimate(self, alpha: float | Function, t_end: float) -> Estimate:
        """Estimate the error for this α. All constant α > 0 share the work, so another one costs nothing."""
        if callable(alpha):
            return self._of_function(alpha, t_end)
        if (key := (alpha > 0, t_end)) not in self._of_constants:
            self._of_constants[key] = self._of_constant(_PROBED_ALPHAS if alpha else (0.0,), t_end)
        return self._of_constants[key]

    def _of_constant(self, probed: tuple[float, ...], t_end: float) -> Estimate:
        times = telling_times(self.cells, t_end)
        return Estimate(*np.max([self._against_finer(alpha, alpha, times) for alpha in probed], axis=0).tolist())

    def _of_function(self, alpha: Function, t_end: float) -> Estimate:
        cells, pairs, times = self.cells, self._pairs, telling_times(self.cells, t_end)
        pair = self._pair_of(cells)
        met, mean, at_stake = sampling(cells, alpha, t_end, pairs.bending[pair] > 0)
        of_alpha = estimated_error(cells, met, cells, mean, times) if at_stake.any() else 0.0
        if self._is_exact:
            return Estimate(*self._against_finer(met, met, times))
        finer = met_until(self._finer, alpha, t_end)[1]
        (energy, own), (other_energy, other) = self._met(cells, met, t_end), self._met(self._finer, finer, t_end)
        at_stake = sums_by(pair, at_stake) + np.abs(own - other) * np.minimum(energy, other_energy)
        return Estimate(*self._against_finer(met, finer, times), of_alpha, at_stake)

    def _pair_of(self, cells: Cells) -> Indices:
        return np.searchsorted(self._pairs.even[1:-1], cells.y[:-1], side="right")

    def _met(self, cells: Cells, alpha: Floats, t_end: float) -> tuple[Floats, Floats]:
        """For each pair, the energy of these cells that breaks by `t_end`, and the mean α that it meets."""
        pair, broken = self._pair_of(cells), cells.dV * (cells.loses_at <= t_end)
        energy = sums_by(pair, broken)
        return energy, sums_by(pair, alpha * broken) / np.where(energy > 0, energy, 1)

    def _against_finer(self, alpha: float | Floats, finer: float | Floats, times: Floats) -> tuple[float, float, float]:
        """The first three parts of an `Estimate`, with one α or one per cell for each run."""
        cells, doubt = self.cells, self._doubt
        gap = 0.0 if self._is_exact else estimated_error(cells, alpha, self._finer, finer, times)
        of_tips = nudged_error(cells, alpha, doubt.x, doubt.unsure + np.max(alpha) * doubt.misplaced, times)
        return max(gap, _SHARE_OF_BOUND * float(self._pairs.bound.max())), rounding_error(cells, alpha, times), of_tips

    @cached_property
    def _finer(self) -> Cells:
        even: Floats = cut(self._pairs.even, np.minimum(self._pairs.most_parts, _FINER))
        return project_on(self._data, even, "energy", self._sign, self.cells.pivot)

    def _obstacle(self, estimate: Estimate) -> str:
        if estimate.of_tips > max(self.accuracy, estimate.of_rounding):
            place = self._doubt.x[np.argmax(self._doubt.unsure + self._doubt.misplaced)]
            return f": rounding allows no finer cells near x = {place:.6g}"
        if estimate.of_rounding > self.accuracy:
            return ": rounding allows no better"
        if self._is_limited:
            return f": a graded grid has at most {2 * MOST_PAIRS:,} cells"
        if estimate.of_alpha > self.accuracy:
            return ": α(x) changes too quickly for this grid"
        return " on this grid"


def graded(
    data: InitialData, alpha: float | Function, accuracy: float, t_end: float, sign: str, pivot: float
) -> tuple[Graded, Reached]:
    """Build a grid for every constant α, and for `alpha` if that is a function. Returns it, and its error."""
    pairs = first_pairs(data)
    floor = rounding_floor(data.u(pairs.even), pairs.even, pairs.energy, t_end)
    tolerance = _FIRST_TOLERANCE * max(accuracy, floor)
    best: tuple[float, Graded, Estimate | None] | None = None
    size_before, error_before, stalls = math.inf, math.inf, 0
    for _ in range(_MOST_ROUNDS):
        pairs, is_limited = refined(data, pairs, tolerance, t_end)
        grid = Graded(data, pairs, sign, pivot, accuracy, is_limited)
        own = grid.estimate(alpha, t_end) if callable(alpha) else None
        shared = grid.estimate(1.0, t_end)
        worst = max(shared, own or shared, key=lambda estimate: estimate.avoidable)
        size, error = len(grid.cells), worst.avoidable
        if best is None or error < best[0]:
            best = error, grid, own
        goal = max(accuracy, worst.unavoidable)
        is_hopeless = worst.of_rounding > accuracy and worst.of_grid <= floor
        stalls += size > _CHEAP and error > 0.8 * error_before
        is_hopeless |= stalls > 1
        if size > max(_CHEAP, 2 * size_before):  # The error falls with the square of the cells at best.
            is_hopeless |= stalls > 0 or size * math.sqrt(error / goal) > 2 * MOST_PAIRS
        if error <= goal or is_limited or is_hopeless:
            break
        size_before, error_before = size, error
        if worst.at_stake is not None and worst.at_stake.any() and error > 2 * shared.avoidable:
            pairs = cut_where(data, pairs, worst.at_stake, 2 * error / goal)
        else:
            tolerance *= max(0.7 * goal / error, 0.05)
    assert best is not None
    _, grid, own = best
    return grid, grid.reached(alpha, t_end, own)


def rounded_up(value: float) -> float:
    """Round up to two digits, so that a bound still holds as it is printed."""
    if not value:
        return 0.0
    unit = 10.0 ** (math.floor(math.log10(value)) - 1)
    return math.ceil(value / unit) * unit
