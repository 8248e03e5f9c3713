"""The whole method, M ∘ S_t ∘ L ∘ P_Δx."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from solver.arrays import Floats, Function, as_fractions
from solver.data.functions import user_function
from solver.data.initial import InitialData, checked_data
from solver.dissipation.absorption import absorb
from solver.dissipation.losses import Losses
from solver.dissipation.sweep import collapses, sweep
from solver.errors import InputError, finite_array, flag, fraction, not_negative, one_of, positive
from solver.eulerian import State
from solver.evolution import evolve
from solver.forms import pivot_of
from solver.grading.graded import Graded, Reached, graded
from solver.interface import Breakings, Solution
from solver.lagrangian import SAME_TIME, Cells, just_after
from solver.periodic.closing import closed, only_on_line_error
from solver.periodic.solution import PeriodicSolution, constant_alpha, laps_of
from solver.projection import SIGNS, project
from solver.theory import remarks_on_data, remarks_on_density, remarks_on_zeros

__all__ = ["Internals", "LineSolution", "Solution", "cells_of", "internals", "remaining_energy", "solve"]

_SAME_END = 1e-12


@dataclass(frozen=True, eq=False)
class Internals:
    """What the rest of the package may use of a `Solution`. Get it from `internals`.

    A cell that breaks loses `scale` times what `losses` says. From `fails_at` on there is no solution,
    because a collapse meets an α outside [0, 1], and `failure` says so.
    """

    cells: Cells
    losses: Losses
    scale: float
    fails_at: float = np.inf
    failure: str = ""

    @property
    def cell_alpha(self) -> float | Floats:
        """One α for all cells, or one for each."""
        return self.scale if self.losses.share is None else self.losses.share

    def check_reach(self, t: float) -> None:
        """Refuse a time at which there is no solution."""
        if self.failure and just_after(t) >= self.fails_at:
            raise InputError(self.failure)


class LineSolution(Solution):
    """A `Solution` on the line, where a cell breaks once at most."""

    def __init__(
        self,
        data: InitialData,
        unit: Losses,
        alpha: float | Function,
        t_end: float | None,
        grading: Graded | None = None,
        reached: Reached | None = None,
    ) -> None:
        super().__init__(data, alpha)
        self._unit, self._t_end = unit, t_end  # `unit` holds the losses for α = 1, which every α shares.
        cells = unit.cells
        self._alpha = user_function(alpha, "α", data.interval) if callable(alpha) else fraction(alpha, "α")
        if callable(self._alpha):
            horizon = np.inf if t_end is None else t_end
            share, self.remarks, fails_at, failure = absorb(cells, self._alpha, data.interval, horizon)
            self._internals = Internals(cells, Losses(cells, share), 1.0, fails_at, failure)
            self._internals.check_reach(horizon)
        else:
            self._internals = Internals(cells, unit, self._alpha)
        self.remarks += remarks_on_data(data, self._alpha) + remarks_on_density(data, self._alpha, cells.tau)
        self.remarks += remarks_on_zeros(data)
        self._grading, self.error_is_bound = grading, False
        self.accuracy = None if grading is None else grading.accuracy
        if grading is not None and t_end is not None:
            self.error, self.error_is_bound, missed = reached or grading.reached(self._alpha, t_end)
            self.remarks += missed

    def __repr__(self) -> str:
        return f"<Solution with {len(self._internals.cells)} cells>"

    @property
    def form(self) -> str:
        return "symmetric" if self._internals.cells.pivot else "one-sided"

    @property
    def grid(self) -> Floats:
        return self._internals.cells.even

    @property
    def tau(self) -> Floats:
        return self._internals.cells.tau

    @property
    def g(self) -> Floats:
        cells = self._internals.cells
        return remaining_energy(self) / np.maximum(cells.dy + cells.dV + np.diff(cells.H - cells.V), 1e-300)

    def at(self, t: float) -> State:
        t = not_negative(t, "t")
        self._internals.check_reach(t)
        cells = self._internals.cells
        y, U, V = evolve(cells, self._internals.cell_alpha, t) if t else (cells.y, cells.U, cells.V)
        return State(t, cells.xi, y, U, V, cells.H, cells.density)

    def energy(self, t: ArrayLike) -> Floats:
        times = finite_array(t, "t")
        not_negative(times.min(initial=0), "t")
        self._internals.check_reach(times.max(initial=0))
        tau, lost = self._internals.losses.in_time
        broken = np.searchsorted(tau, times * (1 + SAME_TIME), side="right")
        return np.maximum(self._internals.cells.V[-1] - self._internals.scale * lost[broken], 0)

    def breakings(self, t_end: float | None = None) -> Breakings:
        last = np.inf if t_end is None else not_negative(t_end, "t_end") * (1 + _SAME_END)
        runs = collapses(self._internals.cells)
        x, share = sweep(self._internals.cells, runs, self._alpha_of_x)
        valid = (runs.tau < self._internals.fails_at) & (runs.tau <= last)
        return Breakings(runs.tau[valid], x[valid], runs.energy[valid], (share * runs.energy)[valid])

    def with_alpha(self, alpha: float | Function, *, t_end: float | None = None) -> "LineSolution":
        horizon = self._t_end if t_end is None else not_negative(t_end, "t_end")
        return LineSolution(self.data, self._unit, alpha, horizon, self._grading)

    def _alpha_of_x(self, x: Floats) -> Floats:
        return as_fractions(self._alpha(x)) if callable(self._alpha) else np.full(x.shape, self._alpha)


def internals(solution: Solution) -> Internals:
    """Return the cells and losses behind a solution, for use within this package. Refuses a periodic one."""
    if not isinstance(solution, LineSolution):
        raise InputError("This works only for a wave on the line, not for a periodic one.")
    return solution._internals


def cells_of(solution: Solution) -> Cells:
    """Return the cells of any solution at t = 0, for use within this package."""
    return laps_of(solution).ring.cells if isinstance(solution, PeriodicSolution) else internals(solution).cells


def remaining_energy(solution: Solution) -> Floats:
    """Return the energy of each cell after all breakings."""
    inner = internals(solution)
    return inner.cells.dV * (1 - inner.cell_alpha * np.isfinite(inner.cells.loses_at))


def solve(
    data: InitialData,
    alpha: float | Function = 0.0,
    dx: float = 0.01,
    *,
    origin: float = 0.0,
    projection: str = "energy",
    sign: str = "nearest",
    t_end: float | None = None,
    form: str = "symmetric",
    accuracy: float | None = None,
    periodic: bool = False,
) -> Solution:
    """Solve u_t + u u_x = ¼ (∫_{−∞}^x − ∫_x^∞) u_x² dz, losing the fraction α of the energy at each breaking.

    The grid is origin + j·dx, with at most 10⁷ cells. `projection` is "energy" (the paper's), "linear" (plain
    interpolation) or "none" (points as they are). `sign` is "nearest" (the paper's rule), "plus" or "minus".

    `alpha` is a number in [0, 1] or a function of x. Such a function must lie in [0, 1] on the
    data's interval and wherever the wave breaks; `t_end` limits that to the breakings up to that time.

    `form` is "symmetric", as above, or "one-sided": u_t + u u_x = ½ ∫_{−∞}^x u_x² dz.

    `accuracy` takes the place of `dx` and `origin`, and needs `t_end`. The grid is then graded so that u is within
    it for all x and t ≤ t_end. `Solution.error` says what was reached, and a remark says so if that is less.

    With `periodic`, the data's interval is one period, and u must agree at its ends. Δx becomes the nearest that
    closes the grid, and `origin` counts from the left end. α must be a number, and the data have no ρ, excess or
    singular energy. An `accuracy` and the projection "linear" are refused too.

    Returns a `Solution`, and raises `InputError` for input that cannot be used.

        solver.solve(solver.examples.cusp(), alpha=0.4, dx=1e-3).at(1.5).u(0.5)
    """
    checked_data(data)
    if not callable(alpha):
        fraction(alpha, "α")  # Before the projection, which may take seconds.
    horizon = None if t_end is None else not_negative(t_end, "t_end")
    if flag(periodic, "periodic"):
        constant_alpha(alpha)
        if accuracy is not None:
            raise only_on_line_error("an accuracy in place of Δx")
        return PeriodicSolution(closed(data, dx, origin, projection, sign, form), alpha, horizon)
    if accuracy is None:
        return LineSolution(data, Losses(project(data, dx, origin, projection, sign, form)), alpha, horizon)
    accuracy = positive(accuracy, "The accuracy")
    if horizon is None:
        raise InputError("An accuracy needs t_end, the time up to which it is to hold.")
    if projection != "energy":
        raise InputError(f'An accuracy needs the projection "energy", not {projection!r}.')
    checked_alpha = user_function(alpha, "α", data.interval) if callable(alpha) else float(alpha)
    grading, reached = graded(data, checked_alpha, accuracy, horizon, one_of(sign, SIGNS, "sign rule"), pivot_of(form))
    return LineSolution(data, Losses(grading.cells), alpha, horizon, grading, reached)
