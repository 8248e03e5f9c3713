"""What the stage says about the marked breakings."""

from dataclasses import replace

import numpy as np
import pytest
from support import composed, labels_in, scene_of

from hsstudio import load
from hsstudio.editor.director import directed
from hsstudio.movie import playback
from hsstudio.movie.steps import steps_of
from hsstudio.movie.story import story_of
from hsstudio.results.magnifier import visited
from hsstudio.results.run import run_for
from hsstudio.results.timetable import Timetable
from hsstudio.scene.camera import Camera
from hsstudio.scene.moments import PHASES, name_of

VALUES = "{{breaking1_t}} {{breaking1_x}} {{breaking1_energy}} {{breaking1_lost}}"
ZERO_OF_RHO = scene_of('formula = "-sin x"\ninterval = [-1, 1]\nrho = "x"', "t_end = 3")


def shown(scene, t, **view):
    return composed(scene.with_view(t=t, panels=("u", "closeup", "energy"), particles=True, **view))


def values(stage):
    return [stage.frame.live_values[name.strip("{}")] for name in VALUES.split()]


def twins(height):
    initial = 'formula = "a sin(x) e^(-x^2/4)"\ninterval = [-6, 6]'
    return scene_of(initial, "dx = 0.02\nt_end = 2", f"[sliders]\na = {{ value = {height} }}")


def test_a_cell_that_collapses_early_is_no_breaking_of_the_multipeakon():
    scene = load("multipeakon", dx=0.00802)
    early, then = shown(scene, scene.solve().breakings().t[0]), shown(scene, 2, caption=VALUES)
    assert labels_in(early, "u") == [] and early.frame.run.timetable.times == (2,)
    assert values(then) == ["2", "3.25", "1", "0.50"]
    ring, atom = labels_in(then, "u")
    assert ring == "breaks, loses $0.50$" and float(atom.removeprefix("atom of ").strip("$")) == pytest.approx(
        0.5, 0.01
    )


@pytest.mark.parametrize("dx", [1e-2, 1e-3])
def test_a_smooth_wave_starts_to_break_and_then_has_a_running_total(dx):
    scene = load("gaussian", dx=dx)
    onset = shown(scene, run_for(playback.scene_shot(scene)).timetable.time("breaking 1"), caption=VALUES)
    assert labels_in(onset, "u") == ["starts to break"] and "starts to break" in labels_in(onset, "energy")
    assert "$u_x = -∞$" in labels_in(onset, "closeup")
    assert values(onset)[::2] == ["2.332", "0.627"] and float(values(onset)[3]) == 0
    assert labels_in(shown(scene, 2.5), "u")[0].startswith("breaking, lost so far $0.1")


def test_the_cusp_breaks_from_the_start_by_mark_and_by_name():
    stage = shown(load("cusp"), 1.5, caption=VALUES)
    run = stage.frame.run
    assert run.milestones[0].t == run.timetable.time("breaking 1") == 0
    assert "it breaks from $t = 0$ on" in labels_in(stage, "energy")
    assert values(stage) == ["0", "0", "1.33", "0.27"]  # The loss is 4αt/9.
    times = [run.timetable.time(step.picture.t) for step in steps_of(directed(load("cusp"), run))]
    assert times[0] == 0 and min(np.diff(sorted(set(times)))) > 0.1


def test_a_note_on_the_cusp_points_at_the_particle_that_breaks_now():
    stage = shown(load("cusp"), 1.5)
    panel = stage.panels["closeup"]
    place = panel.place_of_breaking(stage.frame, 0, stage.frame.run.milestones[0].xi)
    assert (place - panel.place_at(0, 0)).manhattanLength() < 1


def test_a_zero_of_rho_is_said_to_break():
    stage = shown(ZERO_OF_RHO, 2)
    assert labels_in(stage, "u") == ["one particle breaks, no loss"] and "$u_x = -∞$" in labels_in(stage, "closeup")
    assert "one particle breaks" in labels_in(stage, "energy") and "nothing is lost" in stage.frame.run.remarks[0]
    assert "$u_x = -20.0$" in labels_in(shown(ZERO_OF_RHO, 1.9), "closeup")
    steps = steps_of(directed(ZERO_OF_RHO, stage.frame.run))
    assert "At $t = 2$ one particle breaks." in [story_of(steps, k, stage.frame.run) for k in range(len(steps))]


def test_a_grid_that_cannot_break_is_not_given_an_infinite_slope():
    stage = shown(load("cosine", projection="linear", dx=0.02), 0.6366198)
    assert not any("∞" in text for text in labels_in(stage, "closeup"))


@pytest.mark.parametrize("height", [3, 3.3, 3.4, 3.5])
def test_a_pin_on_one_of_two_breakings_stays_while_a_slider_moves(height):
    run = run_for(playback.scene_shot(twins(height)))
    start = run.solution.at(0)
    places = [np.interp(run.timetable.particle(f"breaking {name}"), start.xi, start.y) for name in ("1", "1b")]
    assert places == pytest.approx([-1.885, 1.885], abs=0.01) and visited(run) == [run.milestones[0]]


def test_the_close_up_shows_the_breaking_that_the_camera_looks_at():
    def side(camera, height=3.4):
        return np.sign(shown(twins(height), 1.1, camera=camera).panels["closeup"].lens.origin[0] - middle)

    run = run_for(playback.scene_shot(twins(3.4)))
    state, (_, xi) = run.solution.at(1.1), run.timetable.particles
    left, right = np.interp(run.timetable.particles, state.xi, state.y)
    middle, near = (left + right) / 2, (("x", (right - 0.5, right + 0.5)),)
    on_the_right = [Camera(near), Camera(near, track=(xi, 1.1)), Camera((("xi", (xi - 1, xi + 1)),))]
    assert [side(camera) for camera in on_the_right] == [1, 1, 1] and side(on_the_right[1], 3.0) == 1
    assert [side(Camera(breaking=name, zoom=4.0)) for name in (1, "1b")] == [-1, 1]
    on_the_left = [Camera(), Camera((("x", (left - 1, left + 1)),)), Camera((("x", (left - 1, right + 9)),))]
    assert [side(camera) for camera in on_the_left] == [-1, -1, -1]


def test_each_of_two_breakings_at_one_time_has_its_own_place():
    # Each fall has the energy 4, as has the rise between them. Their middles accelerate by −2 and 2 until t = 1.
    pair = scene_of("points = [[0, 2], [1, 0], [2, 2], [3, 0]]", 'projection = "none"')
    stage = shown(replace(pair, title="{{breaking1_x}} {{breaking1b_x}} {{breaking1c_x}}"), 0)
    assert [stage.frame.live_values[f"breaking1{letter}_x"] for letter in ("", "b", "c")] == ["0.5", "4.5", "?"]


def test_two_breakings_at_one_time_share_their_phases():
    two, one = Timetable((1.0, 1.0, 3.0), (0, 1, 2), 4.0), Timetable((1.0, 3.0), (0, 2), 4.0)
    for phase in PHASES:
        assert two.time(name_of(1, phase)) == two.time(name_of("1b", phase)) == one.time(name_of(1, phase))
    assert [two.named_time(t) for t in (1.0, 3.0, 4.0, 2.0)] == ["breaking 1", "breaking 2", "end", 2.0]
    assert one.time("before breaking 2") == 3 - 0.35 * 2 and one.time("after breaking 2") == 3 + 0.28 * 2


def test_a_loss_that_is_not_marked_is_still_a_step_of_the_total_energy():
    scene = load("gaussian", dx=0.4)
    stage = shown(scene, 0)
    line, events = stage.panels["energy"]._energy(stage.frame, stage.frame.solution), scene.solve().breakings()
    k = np.searchsorted(line.x, stage.panels["energy"].stage_x(events.t[1]))
    assert line.x[k] - line.x[k - 1] < 1 and line.y[k] - line.y[k - 1] > 1
