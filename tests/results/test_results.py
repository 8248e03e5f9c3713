"""Solving a scene: its sliders, its breakings and their names, its given curves and its study."""

import pytest
from support import scene_of

from hsstudio import load
from hsstudio.movie.playback import scene_shot
from hsstudio.problem.problem import Slider
from hsstudio.results.convergence import Findings, study_of
from hsstudio.results.initial_curves import given_line
from hsstudio.results.magnifier import visited
from hsstudio.results.run import run_for
from hsstudio.results.timetable import Timetable
from hsstudio.scene.style import Style
from solver import from_points
from solver.convergence import Errors


def test_a_slider_gets_a_new_grid_and_alpha_does_not():
    scene = scene_of('formula = "-a x"\ninterval = [0, 1]', "dx = 0.25")
    steeper = scene.with_problem(sliders=(Slider("a", 2.0),))
    first, second, third = (run_for(scene_shot(each)) for each in (scene, steeper, scene.with_settings(alpha=0.1)))
    assert (first.solution.energy(0), second.solution.energy(0)) == (1, 4) and third.grid is first.grid


def test_a_sliders_range_grows_to_hold_its_value():
    assert [(each.low, each.high) for each in (Slider("a", -7.0), Slider("a", 8.0))] == [(-7, 5), (-5, 8)]


@pytest.mark.parametrize(("t_end", "times"), [(1.999, ()), (2, (2,))])
def test_a_breaking_at_the_very_end_belongs_to_the_run(t_end, times):
    run = run_for(scene_shot(load("ramp", t_end=t_end)))
    assert (run.timetable.times, run.first_breaking) == (times, 2)


def test_a_particle_is_named_after_its_own_breaking():
    timetable = Timetable((1.0, 2.0), (5.0, 3.0), 4.0)
    assert [timetable.named_particle(xi) for xi in (5.0, 3.0, 4.0, None)] == ["breaking 1", "breaking 2", 4.0, None]


def test_of_two_breakings_close_in_time_the_larger_is_visited():
    # The pieces break at t = 1, 4 and 4.2, and the last has most energy.
    scene = scene_of("points = [[0, 0], [1, -2], [2, -2.5], [23, -12.5]]", 'projection = "none"\nt_end = 5')
    assert [mark.t for mark in visited(run_for(scene_shot(scene)))] == pytest.approx([1, 4.2])


@pytest.mark.parametrize(("name", "jump"), [("F", 1), ("G", 3)])
def test_the_given_energy_jumps_by_an_atoms_own_mass(name, jump):
    x, values = given_line(from_points([0, 1], [0, 1], atoms=[(0.5, 1, 3)]), name, (0, 1))
    assert values[x == 0.5] == pytest.approx([0.5, 0.5 + jump]) and values[-1] == pytest.approx(1 + jump)


def test_a_study_uses_the_scenes_sign_rule():
    # The tip lies on an odd point. The nearest sign gives the tent back, and the other one turns that pair over.
    tent = scene_of("points = [[0, 0], [1.5, 1.5], [3, 0]]", "t_end = 0.001")
    errors = [next(iter(study_of(tent.with_settings(sign=sign), [0.5]))).u_error for sign in ("nearest", "minus")]
    assert errors == pytest.approx([0, 1], abs=0.01)


def test_a_table_in_latex_has_the_numbers_of_its_study():
    table = Findings(load("ramp"), rows=(Errors(0.02, 1.234e-5, 0.0, 250.0),)).latex()
    assert r"$2.00 \cdot 10^{-2}$ & $1.23 \cdot 10^{-5}$ & $0$ & $2.50 \cdot 10^{2}$ \\" in table


def test_a_colour_of_three_digits_is_read_as_on_the_web():
    assert Style(colours=(("text", "#F80"),)).colours == (("text", "#ff8800"),)
