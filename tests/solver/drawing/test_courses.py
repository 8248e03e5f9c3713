"""What a course says of the tent, against its closed form."""

import numpy as np
import pytest
from tents import ALPHA, CIRCLE, ENERGY, LABELS, LENGTH, LINE, SLOPES, U0, X0

import solver
from solver.drawing.particles import course_of, slope_of


def solved(tent):
    return solver.solve(solver.from_points(X0, U0), ALPHA, projection="none", periodic=tent.is_periodic)


def marks_in(course, lap):
    first = course.timed(course.notable())
    return [mark._replace(lap=lap, t=CIRCLE.breakings()[2 * lap + k][0]) for k, mark in enumerate(first)]


def test_each_collapse_gathers_all_that_the_last_one_left():
    course = course_of(solved(CIRCLE))
    gathered = [course.gathered(mark) for lap in (0, 1) for mark in marks_in(course, lap)]
    assert gathered == pytest.approx(ENERGY * (1 - ALPHA) ** np.arange(4))


@pytest.mark.parametrize("turns", [-1, 0, 2])
def test_the_path_of_a_copy_is_whole_periods_and_their_energy_further_on(turns):
    xi, times = LABELS[0] + np.array([0.2, 0.7]) * np.ptp(LABELS), np.array([0.0, 3.0, 8.5, 11.5])
    paths = np.array(course_of(solved(CIRCLE)).paths(xi + turns * np.ptp(LABELS), times))
    for k, t in enumerate(times):
        own, energy = CIRCLE.particle(t, xi), CIRCLE.nodes(t)["V"][2]
        assert paths[:, k] == pytest.approx(np.array([own["y"] + turns * LENGTH, own["U"], own["V"] + turns * energy]))


@pytest.mark.parametrize(
    ("tent", "times"), [(LINE, [0, 0.8, 2.5]), (CIRCLE, [0, 3, 8.5, 11.5])], ids=["line", "circle"]
)
def test_the_slope_at_a_mark_is_that_of_its_cell(tent, times):
    course = course_of(solved(tent))
    mark = course.timed(course.notable())[0]
    assert [course.slope_at_mark(mark, t) for t in times] == pytest.approx([tent.slopes(t)[1] for t in times])
    assert {course.slope_at_mark(mark, t) for t, cell in tent.breakings() if cell == 1} == {-np.inf}


@pytest.mark.parametrize("lap", [0, 1, 2])
def test_a_lap_begins_with_the_initial_slopes_less_the_losses(lap):
    solution, middles = solved(CIRCLE), (LABELS[1:] + LABELS[:-1]) / 2
    slopes = [slope_of(solution, CIRCLE.start_of(lap), xi) for xi in middles]
    assert slopes == pytest.approx(SLOPES * (1 - ALPHA) ** lap)
