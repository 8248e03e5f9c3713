"""The editor's commands on a wave that breaks in two places at once, and on one that breaks from the start."""

import tomllib
from dataclasses import replace
from functools import partial

import pytest
from editing import changed, opened
from support import scene_of

from hsstudio.editor import adding, changing
from hsstudio.editor.state import Mode, undo
from hsstudio.files.reading import scene_from_text
from hsstudio.files.writing import scene_to_text
from hsstudio.movie import playback
from hsstudio.movie.step_words import step_words
from hsstudio.results.run import run_for
from hsstudio.scene.camera import Camera
from hsstudio.scene.moments import Breaking

# It falls with the slope −a on [0, 1] and on [2, 3], and every piece has the energy a². So the falls' middles are at
# ξ = ½ + a²/2 and 5/2 + 5a²/2, start with u = a/2, and accelerate by ∓a²/2. They break at t = 2/a, at x = 0.5 and 4.5.
PAIR = scene_of('formula = "a ||x - 2| - 1|"\ninterval = [0, 3]', "dx = 0.125\nalpha = 0\nt_end = 3")
RUN = run_for(playback.scene_shot(PAIR))
LEFT, RIGHT = Breaking(1), Breaking(1, 1)
ON_THE_RIGHT = Camera((("x", (4.0, 5.0)), ("u", (1.0, 2.0))), track=(5.1, 2.0))


def slid(state, a):
    def slide(scene):
        return replace(scene, problem=scene.problem.with_slider_values({"a": a}))

    return changing.change(state, slide, RUN)


def on_show(state):
    return state.shot.resolved(run_for(state.shot).timetable).scene.view


def at_the_breaking(**view):
    return changed(adding.add(opened(PAIR).in_mode(Mode.MOVIE), adding.play_to_next_breaking), **view)


def test_a_pin_in_explore_stays_with_its_breaking_and_is_saved_so():
    state = changed(opened(PAIR), pinned=RUN.timetable.particles[1])
    assert [on_show(each).pinned for each in (state, slid(state, 2))] == pytest.approx([5, 12.5])
    assert on_show(slid(changed(state, pinned=4.9), 2)).pinned == 4.9
    text = scene_to_text(state.scene)
    assert tomllib.loads(text)["format"] == 4 and scene_from_text(text).view.pinned == "breaking 1b"
    assert changed(adding.start_by_hand(state), theme="dark").scene.view.pinned == "breaking 1b"


def test_a_saved_xi_of_the_particle_that_breaks_is_tied_once_the_wave_is_edited():
    state = opened(PAIR.with_view(pinned=RUN.timetable.particles[1]))
    assert slid(state, 2).scene.view.pinned == "breaking 1b" != changed(state, theme="dark").scene.view.pinned


def test_a_pin_and_a_zoom_whose_breaking_is_gone_are_said_to_be():
    scene = PAIR.with_view(pinned="breaking 2", camera=Camera(breaking=2))
    (remark,) = playback.remarks_on_breakings(scene, RUN.timetable)
    assert remark.endswith("Tied to it: the pin, the zoom.") and on_show(opened(scene)).pinned is None


def test_a_slider_ties_a_close_zoom_to_the_breaking_in_it():
    exploring, in_step = changed(opened(PAIR), camera=ON_THE_RIGHT), at_the_breaking(camera=ON_THE_RIGHT)
    following = adding.add(in_step, adding.same_picture)
    cameras = [
        slid(exploring, 2).scene.view.camera,
        slid(in_step, 2).step.picture.camera,
        slid(in_step.in_mode(Mode.EXPLORE), 2).steps[1].picture.camera,
        slid(following, 2).step.picture.camera,
    ]
    assert [camera.breaking for camera in cameras] == [RIGHT] * 4
    assert cameras[0].zoom == pytest.approx(RUN.fit["x"][1] - RUN.fit["x"][0], rel=0.01)  # It was 1 wide.
    assert slid(following, 2).steps[1].picture.camera == ON_THE_RIGHT  # That step keeps its wave.
    assert undo(slid(exploring, 2)).scene == exploring.scene


@pytest.mark.parametrize(
    "camera",
    [
        replace(ON_THE_RIGHT, track=None),  # typed limits
        ON_THE_RIGHT.with_spans({"x": (2.0, 3.0)}),
        ON_THE_RIGHT.with_spans({"u": (2.0, 3.0)}),
        ON_THE_RIGHT.with_spans({"x": (3.0, 30.0)}),
    ],
)
def test_a_slider_leaves_other_zooms_alone(camera):
    assert slid(changed(opened(PAIR), camera=camera), 2).scene.view.camera == camera


@pytest.mark.parametrize(
    ("view", "breaking"),
    [
        ({}, LEFT),
        ({"camera": ON_THE_RIGHT}, RIGHT),
        ({"camera": Camera((("x", (4.0, 5.0)),))}, RIGHT),
        ({"camera": Camera((("x", (2.0, 3.0)),), track=(1.0, 0.0))}, RIGHT),
        ({"camera": Camera((("x", (0.0, 30.0)),))}, LEFT),
        ({"camera": Camera(breaking=RIGHT, zoom=9.0)}, RIGHT),
        ({"pinned": 4.9}, RIGHT),
        ({"pinned": 1.1, "camera": ON_THE_RIGHT}, LEFT),
    ],
)
def test_a_zoom_into_the_breaking_takes_the_one_that_is_pinned_or_zoomed_into(view, breaking):
    picture = adding.add(at_the_breaking(**view), adding.zoom_into_breaking).step.picture
    assert (picture.camera.breaking, picture.t) == (breaking, "breaking 1")


def test_the_steps_of_a_wave_that_breaks_from_the_start():
    cusp = scene_of('example = "cusp"', "dx = 0.05\nalpha = 0.5\nt_end = 3")
    start = adding.start_by_hand(opened(cusp).in_mode(Mode.MOVIE))
    assert "breaks from t = 0 on" in adding.why_not(start, adding.play_to_next_breaking)
    state = adding.add(adding.add(start, adding.zoom_into_breaking), partial(adding.sweep, name="alpha"))
    pictures = [step.picture for step in adding.add(state, adding.zoom_into_breaking).steps]
    assert [step_words(*pair, state.timetable) for pair in zip(pictures[1:], pictures, strict=False)] == [
        *("Zoom into breaking 1", "Play to the end, zoom out", "α from 0.5 to 1", "Back to breaking 1, zoom in")
    ]
    directed = adding.direct(start, run_for(playback.scene_shot(cusp)), None, "")
    times = [state.timetable.time(step.picture.t) for step in directed.steps]
    assert times == sorted(times) and len(set(times)) == 3 and times[-1] == 3
    assert directed.steps[-1].picture.compare == (1, 2)
