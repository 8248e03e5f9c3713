from dataclasses import replace

import numpy as np
import pytest
from support import scene_of

from hsstudio.files import sources
from hsstudio.files.reading import scene_from_text
from hsstudio.files.updating import pieces_to_save
from hsstudio.files.writing import scene_to_text
from hsstudio.movie import playback
from hsstudio.movie.arranging import fitted
from hsstudio.movie.note_timing import step_index_at
from hsstudio.movie.steps import steps_of
from hsstudio.movie.stops import stops, stops_between
from hsstudio.results.run import run_for
from hsstudio.scene.note import Note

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


def eased(easing):
    first, second = BOARD.keyframes
    return replace(BOARD, keyframes=(first, replace(second, easing=easing)))


def resolved(scene, seconds):
    shot = playback.shot_at(scene, seconds)
    return shot.resolved(run_for(shot).timetable)


def spans_at(scene, seconds):
    shot = playback.shot_at(scene, seconds)
    run = run_for(shot)
    return shot.spans(run.fit, run)


def test_plain_playback_runs_evenly_from_0_to_t_end():
    scene = sources.load("cusp")
    assert [playback.shot_at(scene, seconds).t for seconds in (0, 2, 8)] == [0, 0.75, 3]


def test_time_stands_still_while_alpha_sweeps_and_the_grid_refines_geometrically():
    halfway = playback.shot_at(BOARD, 2).scene
    settings = halfway.problem.settings
    assert (halfway.view.t, settings.alpha, halfway.problem.slider_values) == (0.2, 0.5, {"a": 2})
    assert settings.dx == pytest.approx(0.01)
    assert (halfway.view.caption, halfway.view.panels) == ("", ("u",))  # Those of the keyframe ahead.
    assert playback.shot_at(eased("cut"), 2.9).scene.view.caption == "first"


def test_holds_hold_and_the_last_keyframe_ends_the_movie():
    assert playback.duration(BOARD) == 5
    assert playback.shot_at(BOARD, 1).scene == playback.shot_at(BOARD, 0).scene
    assert (playback.shot_at(BOARD, 5).scene.view.panels, playback.shot_at(BOARD, 5).scene.view.caption) == (("u",), "")


@pytest.mark.parametrize(
    ("easing", "alpha"), [("smooth", 5 / 32), ("slow-down", 7 / 16), ("speed-up", 1 / 16), ("cut", 0)]
)
def test_easings(easing, alpha):
    scene = eased(easing)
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


@pytest.mark.parametrize(
    ("top", "length", "times"),
    [("", 5, [1.5, 2.25, 3]), ("format = 3", 5, [1.5, 2.25, 3]), ("format = 4", 1, [1.5] * 3)],
)
@pytest.mark.parametrize("edit", [{}, {"look": "talk"}], ids=["as it is", "in need of format 4"])
def test_a_lone_keyframe_plays_on_only_in_older_formats_and_is_saved_so(top, length, times, edit):
    text = f'{top}\n[initial]\nexample = "cusp"\n[solver]\nt_end = 3\n[[keyframes]]\nat = 0\nt = 1.5\nhold = 1'
    opened = scene_from_text(text).with_view(**edit)
    for scene in (opened, *map(scene_from_text, ("".join(pieces_to_save(opened)), scene_to_text(opened)))):
        assert playback.duration(scene) == length and [resolved(scene, s).t for s in (1, 3, 5)] == times


def test_overrides_reach_the_keyframes():
    scene = BOARD.overridden(alpha=0.3, panels=("F",), dx=None)
    shown = [playback.shot_at(scene, seconds).scene for seconds in (0, 2, 5)]
    assert {(each.problem.settings.alpha, each.view.panels) for each in shown} == {(0.3, ("F",))}
    assert [k.changes["dx"] for k in scene.keyframes] == [0.1, 0.001]


def test_keyframes_out_of_order_inherit_in_the_order_of_the_file():
    scene = scene_of('example = "cusp"', rest="[[keyframes]]\nat = 4\nt = 2\nalpha = 1\n[[keyframes]]\nat = 0\nt = 1")
    assert [(resolved(scene, s).t, resolved(scene, s).scene.problem.settings.alpha) for s in (0, 4)] == [(1, 1), (2, 1)]


TIED = """
[[keyframes]]
at = 0
t = "just before the first"
[[keyframes]]
at = 2
t = "breaking 2"
pinned = "breaking 2"
caption = "At {{breaking2_t}}"
"""


@pytest.mark.parametrize("steepness", [1, 2])
def test_a_tied_keyframe_follows_its_breaking(steepness):
    points = f"points = [[0, {3 * steepness}], [1, {2 * steepness}], [2, 0]]"
    scene = scene_of(points, 'projection = "none"', TIED)
    assert [resolved(scene, seconds).t for seconds in (0, 2)] == pytest.approx([0.95 / steepness, 2 / steepness])
    assert resolved(scene, 2).scene.view.pinned == pytest.approx(
        (1 + steepness**2) / 2
    )  # The middle of the first piece.


def test_a_breaking_that_is_gone_is_said_to_be():
    scene = scene_of("points = [[0, 1], [1, 0]]", 'projection = "none"', TIED)
    shown = resolved(scene, 2).scene.view
    assert (shown.caption, shown.pinned) == ("This wave has no second breaking before the run ends.", None)
    (remark,) = playback.remarks_on_breakings(scene, run_for(playback.scene_shot(scene)).timetable)
    assert remark.endswith("Tied to it: step 2.")


def test_a_still_from_the_middle_carries_the_same_movie():
    shot = resolved(BOARD, 2.5)
    run = run_for(shot)
    still = scene_from_text(scene_to_text(playback.scene_showing(shot, run)))
    assert still.problem == shot.scene.problem and still.view.second == 2.5
    for seconds in (0, 1.7, 5):
        ours, original = resolved(still, seconds).scene, resolved(BOARD, seconds).scene
        assert (ours.problem, replace(ours.view, second=None)) == (original.problem, original.view)


def test_a_still_keeps_the_authors_caption_about_a_breaking_that_is_gone():
    scene = scene_of('example = "cosine"', "t_end = 0.5", '[view]\ncaption = "It breaks at {{breaking1_t}}"')
    run = run_for(shot := playback.scene_shot(scene))
    assert "does not break" in shot.resolved(run.timetable).scene.view.caption
    assert playback.scene_showing(shot.resolved(run.timetable), run) == scene


def test_a_note_that_appears_during_a_hold_is_a_step():
    notes = Note("on the way", start=1.5), Note("just in", start=2.9), Note("later", start=4.0)
    found = [stop[:2] for stop in stops(replace(BOARD, notes=notes), None)]
    assert found[:3] == pytest.approx(np.array([(0, 1), (3.3, 4), (4.4, 5)]))


def test_a_move_away_from_a_zoom_into_a_breaking_starts_at_its_particle():
    steps = "[[keyframes]]\nat = 0\nt = 0\ncamera = { breaking = 1, zoom = 9 }\n[[keyframes]]\nat = 2\ncamera = {}"
    assert resolved(scene_of("points = [[0, 1], [1, 0]]", 'projection = "none"', steps), 1).origin.followed == 1


def test_a_note_about_a_breaking_that_is_gone_is_hidden():
    notes = (Note(breaking=1), Note(breaking=2), Note("{{breaking2_t}}"))
    shot = playback.scene_shot(replace(scene_of("points = [[0, 1], [1, 0]]", 'projection = "none"'), notes=notes))
    assert shot.note_opacities(run_for(shot).timetable) == [1, 0, 0]


def test_a_part_of_the_movie_that_starts_in_a_rest_keeps_what_is_left_of_it():
    scene = scene_of('formula = "x"', rest="[[keyframes]]\nat = 0\nhold = 2\n[[keyframes]]\nat = 4\nhold = 2")
    assert [stop[:2] for stop in stops_between(scene, None, 1, 5)] == [(1, 2), (4, 5)]


def test_notes_in_seconds_follow_the_length_of_plain_playback():
    scene = replace(scene_of('formula = "x"'), notes=(Note("a", start=2.0, end=4.0),))
    (note,) = fitted(scene, scene.view.duration / 2, None).notes
    assert (note.start, note.end) == (1, 2)


def test_a_new_choice_of_panels_ends_an_enlargement():
    steps = '[[keyframes]]\nat = 0\nenlarged = "u"\n[[keyframes]]\nat = 1\n[[keyframes]]\nat = 2\npanels = ["u", "F"]'
    assert [step.picture.enlarged for step in steps_of(scene_of('formula = "x"', rest=steps))] == ["u", "u", None]


def test_the_second_of_a_step_with_no_move_is_that_steps():
    steps = steps_of(scene_of('formula = "x"', rest="[[keyframes]]\nat = 0\nhold = 1\n[[keyframes]]\nat = 1\nhold = 1"))
    assert [step_index_at(steps, second) for second in (0.9, 1)] == [0, 1]
