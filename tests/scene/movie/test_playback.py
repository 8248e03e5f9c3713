from dataclasses import replace

import numpy as np
import pytest
from support import scene_of

from hsstudio.scene.files import sources
from hsstudio.scene.movie import playback, storyboard
from hsstudio.scene.movie.director import directed
from hsstudio.scene.results.run import run_for

BOARD = scene_of(
    'formula = "a cos(pi x)"\ninterval = [0, 4]',
    "t_end = 1",
    """
[[keyframes]]
at = 0
hold = 1
t = 0.2
alpha = 0
dx = 0.1
caption = "first"
camera = { x = [-8, 8] }
[[keyframes]]
at = 3
hold = 2
easing = "linear"
alpha = 1
dx = 0.001
sliders = { a = 3 }
panels = ["u"]
camera = { x = [1, 2] }
""",
)


def spans_at(scene, seconds):
    shot = playback.shot_at(scene, seconds)
    run = run_for(shot)
    return shot.spans(run.fit, run.solution, shot.t)


def test_plain_playback_runs_evenly_from_0_to_t_end():
    scene = sources.load("cusp")
    assert [playback.shot_at(scene, seconds).t for seconds in (0, 2, 8)] == [0, 0.75, 3]


def test_time_stands_still_while_alpha_sweeps_and_the_grid_refines_geometrically():
    halfway = playback.shot_at(BOARD, 2).scene
    settings = halfway.problem.settings
    assert (halfway.view.t, settings.alpha, halfway.problem.slider_values) == (0.2, 0.5, {"a": 2})
    assert settings.dx == pytest.approx(0.01)
    assert (halfway.view.caption, halfway.view.panels) == ("", ("u",))  # Those of the keyframe ahead.
    assert playback.shot_at(storyboard.changed(BOARD, 1, easing="cut")[0], 2.9).scene.view.caption == "first"


def test_holds_hold_and_the_last_keyframe_ends_the_movie():
    assert playback.duration(BOARD) == 5
    assert playback.shot_at(BOARD, 1).scene == playback.shot_at(BOARD, 0).scene
    assert (playback.shot_at(BOARD, 5).scene.view.panels, playback.shot_at(BOARD, 5).scene.view.caption) == (("u",), "")


@pytest.mark.parametrize(
    ("easing", "alpha"), [("smooth", 5 / 32), ("slow-down", 7 / 16), ("speed-up", 1 / 16), ("cut", 0)]
)
def test_easings(easing, alpha):
    scene, _ = storyboard.changed(BOARD, 1, easing=easing)
    assert playback.shot_at(scene, 1.5).scene.problem.settings.alpha == alpha


def test_a_zoom_is_geometric_about_a_fixed_point():
    low, high = spans_at(BOARD, 2)["x"]
    assert high - low == pytest.approx(4)
    assert (1.6 - low) / (high - low) == pytest.approx(0.6)  # As in [−8, 8] and in [1, 2].


def test_unzoomed_axes_hold_still_through_a_sweep():
    assert spans_at(BOARD, 0)["u"] == spans_at(BOARD, 2.2)["u"] == spans_at(BOARD, 5)["u"]


def test_the_camera_follows_a_particle_in_plain_play():
    view = "[view]\npinned = 2\ncamera = { x = [0, 0.5], follow = true }"
    scene = scene_of("points = [[0, 0], [1, 1], [2, 0]]", 't_end = 1.6\nprojection = "none"', view)
    assert spans_at(scene, 5)["x"] == pytest.approx((1.75, 2.25))  # The crest is at 1 + t.


def test_from_a_lone_keyframe_the_wave_plays_on():
    scene, _ = storyboard.added(sources.load("cusp").with_view(t=1.5), 0)
    assert playback.duration(scene) == 5 and [playback.shot_at(scene, s).t for s in (1, 3, 5)] == [1.5, 2.25, 3]


def test_overrides_reach_the_keyframes():
    scene = BOARD.overridden(alpha=0.3, panels=("F",), dx=None)
    assert {(k.alpha, k.panels) for k in scene.keyframes} == {(0.3, ("F",))}
    assert [k.dx for k in scene.keyframes] == [0.1, 0.001]


def test_storyboard_edits_keep_the_order_and_make_room():
    def timing(edit):
        return [keyframe.at for keyframe in edit[0].keyframes], edit[1]

    assert timing(storyboard.added(BOARD, 2)) == ([0, 2, 3], 1)
    assert timing(storyboard.added(BOARD, 0.5)) == ([0, 3, 8], 2)
    assert timing(storyboard.changed(BOARD, 0, at=4)) == ([3, 4], 1)
    assert timing(storyboard.held(BOARD, 0, 2.5)) == ([0, 4.5], 0)
    assert timing(storyboard.duplicated(BOARD, 0)) == ([0, 4, 7], 1)
    assert timing(storyboard.removed(BOARD, 1)) == ([0], 0)


@pytest.mark.parametrize(("name", "tau"), [("cosine", 2 / np.pi), ("multipeakon", 2), ("absorber", 2)])
def test_the_director_slows_and_zooms_into_the_first_breaking(name, tau):
    plain = sources.load(name)
    scene = directed(plain, run_for(playback.still(plain)))
    moment = max(scene.keyframes, key=lambda keyframe: keyframe.hold)
    assert moment.t == pytest.approx(tau, rel=1e-4)
    assert playback.duration(scene) == 30
    assert [playback.shot_at(scene, seconds).t for seconds in (0, 30)] == [0, plain.t_end]
    assert moment.t - playback.shot_at(scene, moment.at - 1).t < plain.t_end / 100
    assert np.ptp(spans_at(scene, moment.at)["x"]) < np.ptp(spans_at(scene, 0)["x"]) / 20


@pytest.mark.parametrize(
    "initial", ['example = "cusp"', 'formula = "0"', "points = [[0, 0], [1, 1]]\natoms = [[0, 1]]"]
)
def test_the_director_has_a_movie_for_any_scene(initial):
    plain = scene_of(initial)
    scene = directed(plain, run_for(playback.still(plain)))
    times = [playback.shot_at(scene, seconds).t for seconds in np.linspace(0, playback.duration(scene), 40)]
    assert times == sorted(times) and (times[0], times[-1]) == (0, plain.t_end)


def last_of(name):
    scene = sources.load(name)
    return playback.shot_at(scene, playback.duration(scene)).scene


def test_the_numbers_that_the_lessons_state_are_right():
    assert last_of("why-waves-break").solve().tau.min() == pytest.approx(2 / np.pi, rel=1e-5)
    tent = last_of("euler-and-lagrange").solve().at(2)
    assert tent.xi.tolist() == [0, 2, 4] and tent.y[1] == tent.y[2]
    assert last_of("what-alpha-does").solve().energy([0, 4]).tolist() == [2, 1]
    assert last_of("endless-breaking").solve().energy([1.5, 3.6]) == pytest.approx([2.4, 8 / 3 - 1.6 / 3], abs=1e-3)
    projected = last_of("why-project")
    plain = replace(projected, keyframes=()).with_settings(projection="linear")
    assert [scene.solve().energy(1.3) for scene in (projected, plain)] == pytest.approx([14.14, 19.74], abs=0.03)
