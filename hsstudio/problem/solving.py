"""From a scene's settings to a solution, reusing whatever is still in use."""

from dataclasses import dataclass, replace
from weakref import WeakValueDictionary

import numpy as np

import solver
from hsstudio.formulas import parse_formula
from hsstudio.problem.problem import Alpha, Problem, Settings
from solver.arrays import Function
from solver.data.initial import is_piecewise_linear
from solver.drawing.particles import course_of
from solver.periodic.closing import closed_dx

# Weak, so that a grid of a million cells goes as soon as no picture needs it.
_grids: WeakValueDictionary[object, "Grid"] = WeakValueDictionary()


@dataclass(frozen=True, eq=False)
class Grid:
    """The projected data, which every α shares."""

    conservative: solver.Solution


def initial_data(problem: Problem) -> solver.InitialData:
    """Return the problem's wave as the solver's data, with the sliders' values filled in."""
    return problem.wave.data(problem.slider_values)


def bound_alpha(alpha: Alpha, problem: Problem) -> float | Function:
    if not isinstance(alpha, str):
        return alpha
    formula = parse_formula(alpha)
    function = formula.bind(problem.slider_values)
    return function if formula.uses_x else float(function(np.zeros(1))[0])


def solve_problem(problem: Problem) -> tuple[Grid, solver.Solution]:
    """Solve the problem, without its variants, and return the grid and the solution.

    Every α shares one grid, unless an α(x) misses the accuracy on it.
    """
    settings = problem.settings
    alpha = bound_alpha(settings.alpha, problem)
    grid = _grid(problem, replace(settings, alpha=0.0))
    solution = grid.conservative.with_alpha(alpha, t_end=settings.t_end)
    if callable(alpha) and misses_accuracy(solution):
        grid = _grid(problem, settings)
        solution = grid.conservative.with_alpha(alpha)
    return grid, solution


def misses_accuracy(solution: solver.Solution) -> bool:
    """Return whether an accuracy was asked for and not reached."""
    return solution.error is not None and solution.accuracy is not None and solution.error > solution.accuracy


def is_exact_known(data: solver.InitialData, alpha: float | Function, form: str) -> bool:
    """Return whether `solver.exact.of` has a solution, without the solve that it needs for a polyline."""
    return is_piecewise_linear(data) or solver.exact.of(data, alpha, form=form) is not None


def spacing_of(settings: Settings, solution: solver.Solution) -> tuple[float, float]:
    """Return the origin and the Δx of a uniform grid as it was laid. On a circle they differ from what was asked."""
    if not course_of(solution).is_periodic:
        return settings.origin, settings.dx
    return solution.data.interval[0] + settings.origin, closed_dx(solution.data, settings.dx)


def one_lap(problem: Problem) -> float:
    """Return the length of a periodic problem's first lap.

    With α = 1 it never ends, and two laps of α = 0 stand in for it.
    """
    grid, solution = solve_problem(problem)
    lengths = solution.lap or np.inf, 2 * (grid.conservative.lap or np.inf), problem.settings.t_end
    return next(length for length in lengths if length < np.inf)


def _grid(problem: Problem, settings: Settings) -> Grid:
    alpha, is_graded = settings.alpha, settings.accuracy is not None
    formulas = problem.wave.formulas() + ([parse_formula(alpha)] if isinstance(alpha, str) else [])
    letters = {letter for formula in formulas for letter in formula.parameters}
    sliders = tuple((s.name, s.value) for s in problem.sliders if s.name in letters)
    key = problem.wave, sliders, settings if is_graded else replace(settings, t_end=1.0)
    if (grid := _grids.get(key)) is None:
        solution = solver.solve(
            initial_data(problem),
            bound_alpha(alpha, problem),
            settings.dx,
            origin=settings.origin,
            projection=settings.projection,
            sign=settings.sign,
            t_end=settings.t_end if is_graded else None,
            form=settings.form,
            accuracy=settings.accuracy,
            periodic=settings.periodic,
        )
        grid = _grids[key] = Grid(solution.with_alpha(0.0) if isinstance(alpha, str) else solution)
    return grid
