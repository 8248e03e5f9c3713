"""Chosen particles and their slopes, at a cost that does not grow with the number of cells."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from solver.arrays import Floats, Indices
from solver.data.initial import Polyline
from solver.drawing.circle import CircleCourse
from solver.drawing.course import Course, Particles
from solver.drawing.line import LineCourse
from solver.drawing.slopes import COLLAPSED, Slopes
from solver.periodic.solution import PeriodicSolution
from solver.solution import Solution

_circles: WeakKeyDictionary[Solution, Course] = WeakKeyDictionary()


def course_of(solution: Solution) -> Course:
    """Return the solution's `Course`, which a picture draws from."""
    if not isinstance(solution, PeriodicSolution):
        return LineCourse(solution)
    if (course := _circles.get(solution)) is None:
        course = _circles[solution] = CircleCourse(solution)
    return course


def prepare(solution: Solution) -> None:
    """Do now the O(N) work that the first outline and the first energy would otherwise do."""
    course_of(solution).refined(1e-300, lambda values, bounds: np.zeros(bounds.shape[1]))
    solution.energy(0.0)


class Particle(NamedTuple):
    """One particle at one time: its values and its breaking time."""

    values: Floats  # ξ, y, U, V, H
    tau: float  # in the present lap


def particle(solution: Solution, t: float, xi: float) -> Particle:
    """The particle ξ at time t."""
    course, labels = course_of(solution), np.array([xi])
    tau = float(course.tau[course.locate(labels)[0][0]])
    return Particle(course.particles(t, labels).values[:, 0], course.lap_at(t).time(tau))


def particles(solution: Solution, t: float, xi: Floats) -> Particles:
    """The particles ξ at time t."""
    return course_of(solution).particles(t, xi)


def slope_of(solution: Solution, t: float, xi: float) -> float:
    """u_x at the particle ξ."""
    course = course_of(solution)
    return float(course.slopes_at(Slopes.of(solution, course.locate(np.array([xi]))[0]), t)[0])


def is_sudden(solution: Solution, first: Indices, stop: Indices) -> np.ndarray:
    """Whether each run of cells, from `first` up to `stop`, collapses at one time and well apart from its neighbours.

    Such a run makes an atom. On a grid a smooth wave also breaks a few cells at a time, but makes none.
    """
    course = course_of(solution)
    tau, cells = course.tau, course.cells
    own, beside = tau[first], (tau[np.maximum(first - 1, 0)], tau[np.minimum(stop, len(tau) - 1)])
    is_together = _is_near(own, tau[(first + stop) // 2], 1e-6)
    # A lone cell can hold much energy, as at a cusp or a corner. It counts only if it has a polyline's own slope.
    is_real = (stop - first > 1) | (own == 0)
    if isinstance(data := solution.data, Polyline):
        piece = np.searchsorted(data.x[1:-1], (cells.y[first] + cells.y[stop]) / 2)
        is_real |= np.isclose(data.slope[piece], cells.slope[first], rtol=1e-6, atol=0)
    is_together &= is_real
    is_left_near, is_right_near = (_is_near(own, other, 0.02) for other in beside)
    return is_together & ~(is_left_near & (first > 0)) & ~(is_right_near & (stop < len(tau)))


def _is_near(times: Floats, others: Floats, share: float) -> np.ndarray:
    """np.isclose for times, which may be infinite, without the overhead that counts in every frame."""
    return (times >= others * (1 - share)) & (times <= others * (1 + share))


def has_vanished(solution: Solution, t: float, xi: float) -> bool:
    """Return whether the particle has broken with α = 1, so that its stretch stays one point and has no slope."""
    course = course_of(solution)
    return solution.alpha == 1 and 0 < course.tau[course.locate(np.array([xi]))[0][0]] * (1 + COLLAPSED) < t
