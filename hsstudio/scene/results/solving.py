"""From a scene's settings to a solution, reusing whatever is still in use."""

from dataclasses import dataclass, replace
from weakref import WeakValueDictionary

import numpy as np

import solver
from hsstudio.scene.formula import parse_formula
from hsstudio.scene.problem import Alpha, Problem, Settings
from solver.arrays import Function

# Weak, so that a grid of a million cells goes as soon as no picture needs it.
_grids: WeakValueDictionary[object, "Grid"] = WeakValueDictionary()


@dataclass(frozen=True, eq=False)
class Grid:
    """The projected data, which every α shares."""

    conservative: solver.Solution


def initial_data(problem: Problem) -> solver.InitialData:
    return problem.wave.data(problem.slider_values)


def bound_alpha(alpha: Alpha, problem: Problem) -> float | Function:
    if not isinstance(alpha, str):
        return alpha
    formula = parse_formula(alpha)
    function = formula.bind(problem.slider_values)
    return function if formula.uses_x else float(function(np.zeros(1))[0])


def solve_settings(problem: Problem, settings: Settings) -> tuple[Grid, solver.Solution]:
    letters = {letter for formula in problem.wave.formulas() for letter in formula.parameters}
    sliders = tuple((s.name, s.value) for s in problem.sliders if s.name in letters)
    key = problem.wave, sliders, replace(settings, alpha=0.0, t_end=1.0)
    if (grid := _grids.get(key)) is None:
        data = initial_data(problem)
        grid = _grids[key] = Grid(
            solver.solve(
                data,
                0.0,
                settings.dx,
                origin=settings.origin,
                projection=settings.projection,
                sign=settings.sign,
                form=settings.form,
            )
        )
    return grid, grid.conservative.with_alpha(bound_alpha(settings.alpha, problem), t_end=settings.t_end)
