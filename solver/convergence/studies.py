"""One problem, solved on many grids and held against a reference."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import astuple, fields

import numpy as np
from numpy.typing import ArrayLike

from solver import exact
from solver.arrays import Floats, Function
from solver.cancelling import cancellable
from solver.convergence.base import AnyStudy, checked_extra, checked_grids, checked_origins
from solver.convergence.measures import Comparison, Errors, MoreErrors
from solver.convergence.on_circle import CircleComparison, floor_on_circle
from solver.convergence.orders import GOLDEN_SECTION
from solver.data.initial import InitialData, checked_data, is_piecewise_linear
from solver.errors import InputError, not_negative
from solver.exact.base import reference_of
from solver.exact.solved import Solved
from solver.grading.estimate import floor_of
from solver.grid import MOST_CELLS, checked_extent, extent, least_dx
from solver.periodic.closing import closed_dx
from solver.periodic.solution import PeriodicSolution
from solver.solution import Solution, internals, solve

# How many times finer the reference is than the finest grid, and the most cells it may have for that.
_REFINEMENTS = ((16, 150_000), (8, 2_000_000), (4, MOST_CELLS))

_Measuring = Callable[[Solution, float], tuple[float, ...]]  # from a run and its Δx to its row


class Study(AnyStudy):
    """A convergence study, made by `study`. Iterating over it computes the `Errors` of one grid after another.

    `reference` is a sentence that says what the runs are compared with, and `is_exact` whether that is exact.
    `origins` and `extra` are as they were given.
    """

    def __init__(
        self,
        data: InitialData,
        alpha: float | Function,
        t_end: float,
        dxs: Floats,
        origin: float,
        projection: str,
        sign: str,
        form: str = "symmetric",
        origins: int = 1,
        extra: Sequence[str] = (),
        floor: float = 0.0,
        periodic: bool = False,
    ) -> None:
        self._data, self._alpha, self.t_end, self._dxs = data, alpha, t_end, dxs
        self._origin, self._projection, self._sign = origin, projection, sign
        self._form, self.origins, self.extra, self._floor = form, origins, extra, floor
        self._periodic = periodic
        self.measures = (*(field.name for field in fields(Errors)[1:]), *extra)
        self.is_exact = is_piecewise_linear(data) or (not periodic and exact.of(data, alpha) is not None)
        self._fine_dx = 0.0 if self.is_exact else _reference_dx(data, float(dxs.min()), origin)
        self.reference = (
            "The reference is the exact solution."
            if self.is_exact
            else f"With no exact solution, the reference is a much finer run: Δx = {self._fine_dx:.4g}."
        )

    def __len__(self) -> int:
        return len(self._dxs)

    def run(self, check: Callable[[], None]) -> Iterator[Errors]:
        """Yield each grid's `Errors`, and call `check` often, also within a grid. To cancel, raise from it."""
        with cancellable(check):
            measured = self._on_circle() if self._periodic else self._on_line()
        for dx in self._dxs.tolist():
            with cancellable(check):
                shifts = (2 * dx * (k * GOLDEN_SECTION % 1) for k in range(self.origins))
                runs = (self._solved(dx, self._projection, self._sign, shift) for shift in shifts)
                rows = [measured(run, dx) for run in runs]
            yield (MoreErrors if self.extra else Errors)(*np.max(rows, axis=0).tolist())

    def floor_for(self, measure: str) -> float:
        """Return the size up to which an error in that measure may be rounding alone."""
        # Only these two take the square root of rounding. The others are given as 0 where they are rounding.
        return self._floor if measure in ("u_error", "lagrangian_error") else 0.0

    def _solved(self, dx: float, projection: str, sign: str, shift: float = 0.0) -> Solution:
        return solve(
            self._data,
            self._alpha,
            dx,
            origin=self._origin + shift,
            projection=projection,
            sign=sign,
            t_end=self.t_end,
            form=self._form,
            periodic=self._periodic,
        )

    def _on_line(self) -> _Measuring:
        known = exact.of(self._data, self._alpha, t_end=self.t_end, form=self._form)
        # A finer run with the study's own projection would share its faults, and hide them.
        reference = reference_of(known) if known else Solved(self._solved(self._fine_dx, "energy", "nearest"))

        def measured(run: Solution, dx: float) -> tuple[float, ...]:
            comparison = Comparison(reference, run, dx, self.t_end)
            return self._row(comparison, comparison.distance() if "distance" in self.extra else math.nan)

        return measured

    def _on_circle(self) -> _Measuring:
        dx, projection = (1.0, "none") if self.is_exact else (self._fine_dx, "energy")
        reference = self._solved(dx, projection, "nearest")

        def measured(run: Solution, dx: float) -> tuple[float, ...]:
            assert isinstance(reference, PeriodicSolution) and isinstance(run, PeriodicSolution)
            return self._row(CircleComparison(reference, run, dx, self.t_end), math.nan)

        return measured

    def _row(self, comparison: Comparison | CircleComparison, distance: float) -> tuple[float, ...]:
        errors = astuple(comparison.errors())
        if not self.extra:
            return errors
        return *errors, comparison.F_error() if "F_error" in self.extra else math.nan, distance


def study(
    data: InitialData,
    alpha: float | Function,
    t_end: float,
    dxs: ArrayLike,
    *,
    origin: float = 0.0,
    projection: str = "energy",
    sign: str = "nearest",
    form: str = "symmetric",
    origins: int = 1,
    extra: Sequence[str] = (),
    periodic: bool = False,
) -> Study:
    """Return the errors up to `t_end` for each Δx, in the order given.

    With several `origins`, each error is the worst of that many grids, spread over one pair of cells, and
    so depends less on luck. The first is `origin`.
    `extra` may name "F_error" and "distance"; the rows are then `MoreErrors`.
    With `periodic`, each row has the Δx that closed its grid, and there is no "distance".

    The other arguments are those of `solver.solve`. Nothing is computed until the study is iterated over.
    """
    grids = checked_grids(dxs)
    finest, t_end = float(grids.min()), not_negative(t_end, "t_end")
    if projection == "none":
        raise InputError('Projection "none" has no grid to refine. Choose "energy" or "linear".')
    shifts, measures = checked_origins(origins), checked_extra(extra)
    # A run of a few cells refuses bad data and settings. It is too coarse to say where α is met after t = 0.
    left, right = extent(checked_data(data))
    dx = max((right - left) / 8, finest)
    rough = solve(
        data,
        alpha,
        dx,
        origin=origin,
        projection=projection,
        sign=sign,
        t_end=0,
        form=form,
        periodic=periodic,
    )
    checked_extent(data, finest, origin)
    if isinstance(rough, PeriodicSolution):
        if "distance" in measures:
            raise InputError("The metric d is defined only on the line, so a periodic study cannot measure it.")
        data, floor = rough.data, floor_on_circle(rough, t_end)
        grids = np.array([closed_dx(data, dx) for dx in grids.tolist()])
    else:
        floor = floor_of(internals(rough).cells, t_end)
    return Study(data, alpha, t_end, grids, float(origin), projection, sign, form, shifts, measures, floor, periodic)


def _reference_dx(data: InitialData, finest: float, origin: float) -> float:
    left, right = extent(data)
    for factor, most in _REFINEMENTS:
        if factor * (right - left) / finest <= most * (1 + 1e-9):
            checked_extent(data, finest / factor, origin)
            return finest / factor
    raise InputError(
        f"No exact solution is known, and a reference run {factor} times finer than Δx = {finest:g} "
        f"would pass the limit of 10⁷ cells. Take Δx ≥ {least_dx(factor * (right - left)):g}."
    )
