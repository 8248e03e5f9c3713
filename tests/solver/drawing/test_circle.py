"""What pictures ask of a periodic solution, against its full state and closed forms."""

import numpy as np
import pytest

import solver
from solver.drawing.milestones import Kind
from solver.drawing.outline import XI, Fate, U, V, Y
from solver.drawing.particles import course_of, particle, slope_of

PI = np.pi


def sine(alpha=0.0, left=0.0, cells=2000, **options):
    data = solver.from_function(np.sin, (left, left + 2 * PI), atoms=options.pop("atoms", ()))
    return solver.solve(data, alpha, 2 * PI / cells, periodic=True, **options)


def points(x, u, alpha=0.0, **options):
    data = solver.from_points(x, u, **options)
    return solver.solve(data, alpha, projection="none", form="one-sided", periodic=True)


def marks_of(solution):
    course = course_of(solution)
    return course.timed(course_of(solution.with_alpha(0)).notable())


@pytest.mark.parametrize("alpha", [0, 0.4, 1])
@pytest.mark.parametrize("form", ["symmetric", "one-sided"])
def test_paths_and_slopes_are_those_of_the_full_state(alpha, form):
    solution, times = sine(alpha, 1.0, 200, form=form, atoms=[(2, 0.5)]), np.array([0, 0.7, 2.3, 2.3, 5.1, 9.9, 47])
    nodes, course = np.arange(0, 202, 3), course_of(solution)
    paths = np.array(course.paths(solution.at(0).xi[nodes], times))
    for k, t in enumerate(times):
        state = solution.at(t)
        assert paths[:, k] == pytest.approx(np.array([state.y, state.U, state.V])[:, nodes], abs=1e-11)
        widest = int(np.argmax(np.diff(state.y)))
        slope = np.diff(state.U)[widest] / np.diff(state.y)[widest]
        assert slope_of(solution, t, state.xi[widest : widest + 2].mean()) == pytest.approx(slope, abs=1e-9)


@pytest.mark.parametrize("alpha", [0, 0.3, 0.9, 1])
def test_a_refined_outline_strays_no_more_than_was_asked(alpha):
    solution = sine(alpha, cells=20_000, atoms=[(1, 0.2)])
    for t in (0, 1.0, 1.9, 4.0, 7.5, 30.0):
        few = course_of(solution).refined(t, lambda values, bounds: bounds.max(axis=0) / 1e-3)
        state = solution.at(t)
        assert len(few.nodes) < 1500
        for row, full in enumerate((state.y, state.U, state.V, state.H), start=Y):
            assert np.abs(np.interp(state.xi, few.values[XI], few.values[row]) - full).max() < 2e-3


@pytest.mark.parametrize("left", [0, -PI, 3.0, PI + 0.3])
def test_the_sine_has_one_onset_wherever_the_seam_lies(left):
    solution = sine(0.5, left)
    (mark,) = marks_of(solution)
    assert mark.t == pytest.approx(2 * 2**0.5 * np.arctan(0.5**0.5), rel=1e-5) and mark.kind is Kind.ONSET
    assert np.cos(mark.fall.x) == pytest.approx(-1) and mark.fall.right - mark.fall.left == pytest.approx(PI, abs=0.01)
    # The falling half has half of the width and half of the energy.
    assert np.ptp(mark.labels) == pytest.approx(1.5 * PI, abs=0.01)


def test_a_point_of_inflection_is_no_straight_part():
    data = solver.from_function(np.sin, (0, 2 * PI), landmarks=[0.0, PI, 2 * PI])
    assert len(marks_of(solver.solve(data, 0, PI / 500, periodic=True))) == 1


def test_rises_and_atoms_are_marked_too_and_lose_what_the_solution_does():
    assert [mark.t for mark in marks_of(points([0, 0.5, 1], [0, 0.5, 0]))] == pytest.approx([PI / 2, 3 * PI / 2])
    solution = points([0, 0.2, 0.5, 0.8, 1], [0.2, 0, 0, 0.4, 0.2], 0.5, atoms=[(0.5, 0.3)])
    course, marks, events = course_of(solution), marks_of(solution), solution.breakings(solution.lap)
    assert len(marks) == 4 and [mark.t for mark in marks] == pytest.approx(events.t)
    assert [course.gathered(mark) for mark in marks] == pytest.approx(events.energy)
    assert [course.lost_by(mark, 100) for mark in marks] == pytest.approx(events.dissipated)
    assert [course.lost_by(mark._replace(lap=1), 100) for mark in marks] == pytest.approx(events.dissipated / 4)


def test_fates_and_tau_belong_to_the_present_lap():
    solution = points([0, 0.5, 1], [0, 0.5, 0])

    def fates(t):
        return course_of(solution).outline(t, np.array([1])).fate.tolist()

    for start in (0, 2 * PI, 2e6 * PI):
        assert fates(start + 1) == [Fate.WILL_BREAK] * 2 and fates(start + 5) == [Fate.HAS_BROKEN] * 2
        assert fates(start + 2) == [Fate.WILL_BREAK, Fate.HAS_BROKEN]
        assert particle(solution, start + 1, 0.5).tau - start == pytest.approx(3 * PI / 2)
    assert fates(6.283185) == fates(0)


def test_copies_fill_a_view_and_count_the_energy_from_the_left_end():
    solution = solver.solve(solver.from_points([0, 1, 3], [5, 6, 5]), 0.3, projection="none", periodic=True)
    course, state, x = course_of(solution), solution.at(40.0), np.linspace(-4, 7, 50)
    values = course.unrolled(course.outline(40.0, np.arange(3)).values, (-4, 7)).values
    assert np.interp(x, values[Y], values[U]) == pytest.approx(state.u(x))
    assert np.interp(x, values[Y], values[V]) == pytest.approx(state.F(x) - state.F(0.0), abs=1e-7)
