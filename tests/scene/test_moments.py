"""The names of breakings, and what they mean when two are at one time."""

import tomllib

import pytest
from editing import opened
from support import scene_of

from hsstudio.editor import adding
from hsstudio.editor.director import directed
from hsstudio.editor.state import Mode
from hsstudio.files.reading import scene_from_text
from hsstudio.files.writing import format_of_keys, scene_to_text
from hsstudio.movie import playback
from hsstudio.movie.stops import stops
from hsstudio.results.run import run_for
from hsstudio.results.timetable import Timetable
from hsstudio.scene.moments import Breaking, checked_breaking, checked_when
from solver import InputError


def pair_then_one(rest="", second_fall=2.0):
    """Two falls with the slope −2 break at t = 1, and one with the slope −1 at t = 2."""
    points = f"points = [[0, 2], [1, 0], [2, 2], [3, {2 - second_fall}], [4, 2], [5, 1]]"
    return scene_of(points, 'projection = "none"\nalpha = 0\nt_end = 3', rest)


def test_numbers_count_times_as_in_format_2():
    timetable = opened(pair_then_one()).timetable
    phases = ("before", "just before", "at", "just after", "after")
    times = [timetable.time(f"{phase} breaking {number}") for number in (1, 2) for phase in phases]
    assert times == pytest.approx([0.65, 0.95, 1, 1.04, 1.28, 1.65, 1.95, 2, 2.08, 2.56])
    assert timetable.time("breaking 3") == 2.5  # There is none, so it is half way from the last to the end.
    # A fall's middle is at ξ = x + the energy to its left.
    particles = [timetable.particle(f"breaking {name}") for name in ("1", "1b", "1c", "2", "3")]
    assert particles == [2.5, 12.5, None, 21, None]
    assert [timetable.named_particle(xi) for xi in (12.5, 21)] == ["breaking 1b", "breaking 2"]


def test_a_time_holds_the_breakings_that_are_within_a_thousandth_of_its_earliest():
    timetable = Timetable((1.0009, 1.0, 1.0012, 2.0), (0, 1, 2, 3), 4.0)
    assert list(map(str, timetable.breakings)) == ["1", "1b", "2", "3"]
    assert [timetable.named_time(t) for t in (1.0009, 1.0)] == ["breaking 1", "breaking 1b"]
    assert [timetable.time(f"breaking {name}") for name in ("1", "1b", "1c")] == [1.0009, 1.0, 1.0009]


def test_the_letters_go_on_after_z():
    names = list(Timetable((1.0,) * 28, tuple(range(28)), 4.0).breakings)
    assert [str(name) for name in names[-3:]] == ["1z", "1aa", "1ab"]
    assert [checked_breaking(str(name), "") for name in names] == names and checked_breaking(" 1A", "") == Breaking(1)


def test_steps_stops_and_the_director_meet_each_time_once():
    scene = pair_then_one(second_fall=2.0005)
    run = run_for(playback.scene_shot(scene))
    assert [stop.t for stop in stops(scene, run)] == pytest.approx([0, 1, 2, 3])
    rests = [
        keyframe.changes["t"]
        for keyframe in directed(scene, run, 120).keyframes
        if str(keyframe.changes.get("t")).startswith("breaking")
    ]
    state = opened(pair_then_one(second_fall=1.9995)).in_mode(Mode.MOVIE)
    state = adding.add(adding.add(state, adding.play_to_next_breaking), adding.play_to_next_breaking)
    assert rests == [step.picture.t for step in state.steps[1:]] == ["breaking 1", "breaking 2"]
    assert state.timetable.time(rests[1]) == pytest.approx(2)


@pytest.mark.parametrize(
    "table",
    [
        "[[notes]]\nbreaking = 'N'",
        "[[notes]]\ntext = '{{breakingN_x}}'",
        "[[notes]]\nuntil = 'after breaking N'",
        "[[keyframes]]\nat = 0\npinned = 'breaking N'",
        "[[keyframes]]\nat = 0\nt = 'breaking N'",
        "[[keyframes]]\nat = 0\nt = 'end'\ncaption = '{{ breakingN_lost }}'",
    ],
)
def test_a_letter_shows_that_a_scene_is_of_format_3_or_later(table):
    for name, least in (("2", 2), ("1b", 3)):
        text = scene_to_text(scene := pair_then_one(table.replace("N", name)))
        assert format_of_keys(scene) == least and tomllib.loads(text)["format"] == 4 and scene_from_text(text) == scene


def test_a_twin_that_is_gone_is_said_to_be():
    scene = pair_then_one("[[notes]]\nbreaking = '1b'", second_fall=1.5)
    (remark,) = playback.remarks_on_breakings(scene, opened(scene).timetable)
    assert remark.startswith("This wave has no breaking 1b") and remark.endswith("Tied to it: note 1.")


@pytest.mark.parametrize("value", ["'b'", "'0b'", "'1 b'", "'1bcd'", "1000", "-1"])
def test_what_names_no_breaking_is_refused(value):
    with pytest.raises(InputError, match="counted from 1"):
        pair_then_one(f"[[notes]]\nbreaking = {value}")


@pytest.mark.parametrize("text", ["step 4", " Step2"])
def test_a_step_is_not_read_as_heavisides_function_where_a_time_is_asked_for(text):
    with pytest.raises(InputError, match="place in the movie"):
        checked_when(text, "t")
