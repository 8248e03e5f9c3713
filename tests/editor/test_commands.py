"""Each command of the editor, from one state to the next, with no window."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from editing import changed, opened, picture_of
from support import scene_of

from hsstudio.editor import adding, changing, clipboard, notes, timing
from hsstudio.editor.live_changes import LiveChanges
from hsstudio.editor.state import Mode, abandon, redo, undo, without_view_state
from hsstudio.files import sources
from hsstudio.files.reading import scene_from_text
from hsstudio.files.writing import scene_to_text
from hsstudio.movie import playback
from hsstudio.movie.arranging import with_steps
from hsstudio.movie.reading import remarks_on_haste
from hsstudio.movie.step_words import step_words
from hsstudio.movie.stops import stops
from hsstudio.results.run import run_for
from hsstudio.scene.camera import Camera
from hsstudio.scene.moments import Breaking
from hsstudio.scene.note import Note, StepMark
from solver import InputError

# It falls with the slope −a, so it breaks at t = 2/a.
RAMP = scene_of('formula = "-a x"\ninterval = [0, 1]', "alpha = 0.5\ndx = 0.125")
ZOOMED = Camera((("x", (0.0, 1.0)),))
SWEEP = partial(adding.sweep, name="alpha")


def brief(state):
    """With rests of 1 s, and no captions but a sweep's, which keeps the seconds in these tests simple."""
    steps = [
        step._replace(
            rest=1.0,
            keyframe=step.keyframe
            if "alpha" in step.keyframe.changes
            else replace(step.keyframe, caption="", caption_from="arrival"),
        )
        for step in state.steps
    ]
    steps = [step.lasting(step.move, step.rest) for step in steps]
    after = replace(state, scene=with_steps(state.scene, steps, state.timetable), past=()).on_step(state.step_index)
    return replace(after, past=(*state.past[:-1], state.past[-1]._replace(after=after)))


def clip(*recipes):
    state = brief(adding.start_by_hand(opened(RAMP).in_mode(Mode.MOVIE)))
    for recipe in recipes or (adding.play_to_next_breaking, adding.play_to_end, SWEEP):
        state = brief(adding.add(state, recipe))
    return state


def shown(state, second):
    return playback.shot_at(state.scene, second).resolved(state.timetable)


def notes_at(state, second):
    opacities = shown(state, second).note_opacities(state.timetable)
    return [note.text for note, opacity in zip(state.scene.notes, opacities, strict=True) if opacity]


def values(state, name):
    return [step.picture.values()[name] for step in state.steps]


def timing_of(state):
    return [(keyframe.at, keyframe.hold) for keyframe in state.scene.keyframes]


def test_a_scene_opens_in_movie_only_if_it_has_steps():
    assert opened(RAMP).mode is Mode.EXPLORE and opened(sources.load("why-project")).mode is Mode.MOVIE


def test_a_movie_begun_by_hand_is_one_plain_step():
    looking = changed(opened(RAMP), pinned=0.5, camera=ZOOMED, t=1.0)
    state = adding.start_by_hand(looking.in_mode(Mode.MOVIE))
    view = shown(state, 0).scene.view
    assert (view.panels, view.axes, view.pinned, view.camera, view.t) == (
        ("u", "energy"),
        "wave",
        None,
        Camera(),
        0,
    )
    assert len(state.steps) == len(opened(scene_from_text(scene_to_text(state.scene))).steps) == 1


def test_an_empty_movie_has_nothing_to_edit():
    with pytest.raises(InputError, match="no step to edit"):
        changed(opened(RAMP).in_mode(Mode.MOVIE), camera=ZOOMED)


def test_each_way_to_add_a_step_and_its_words():
    slider = partial(adding.sweep, name="slider a")
    state = clip(
        adding.play_to_next_breaking, adding.zoom_into_breaking, adding.play_to_end, SWEEP, slider, adding.same_picture
    )
    pictures = [step.picture for step in state.steps]
    assert [step_words(*pair, state.timetable) for pair in zip(pictures, [None, *pictures], strict=False)] == [
        *("Start", "Play to breaking 1", "Zoom into breaking 1", "Play to the end, zoom out"),
        *("α from 0.5 to 1", "a from 1 to 5", "The same picture"),
    ]
    assert [shown(state, step.arrival).t for step in state.steps] == pytest.approx([0, 2, 2, 4, 4, 4, 4])
    assert shown(state, state.steps[4].arrival - 1.5).scene.problem.settings.alpha == 0.75


def test_a_step_that_cannot_follow_says_why():
    state = clip()
    assert "No later breaking" in adding.why_not(state, adding.play_to_next_breaking)
    assert "at the end" in adding.why_not(state, adding.play_to_end) and not adding.why_not(state, SWEEP)
    varying = changing.change(state, lambda scene: scene.with_settings(alpha="x^2"))
    assert "constant α" in adding.why_not(varying, SWEEP)


@pytest.mark.parametrize("a", [1, 2])
def test_a_zoom_into_the_breaking_follows_the_wave_and_pins_nothing(a):
    scene = changed(clip(adding.zoom_into_breaking), camera=Camera(breaking=Breaking(1), zoom=9.0)).scene
    scene = replace(scene, problem=scene.problem.with_slider_values({"a": a}))
    run = run_for(shot := playback.shot_at(scene, playback.duration(scene)))
    shot = shot.resolved(run.timetable)
    fit = {**run.fit, "x": (0.0, 18.0), "u": (0.0, 9.0)}
    # The ramp's middle keeps its speed −a/2, and so is at ½ − 1 when it breaks.
    spans = shot.spans(fit, run)
    assert (*spans["x"], *spans["u"]) == pytest.approx((-1.5, 0.5, -a / 2 - 0.5, -a / 2 + 0.5))
    assert shot.t == pytest.approx(2 / a) and shot.scene.view.pinned is None


def test_a_sweep_of_alpha_that_would_show_nothing_plays_to_the_end_first():
    state = clip(adding.zoom_into_breaking, SWEEP)
    assert values(state, "t") == [0, "breaking 1", "end", "end"] and values(state, "alpha") == [0.5, 0.5, 0.5, 1]
    assert state.step_index == 3 and state.step.picture.camera == Camera() and len(undo(state).steps) == 2


def test_a_caption_shows_from_the_arrival_to_the_departure_and_gets_time_to_be_read():
    state = clip().on_step(1)
    state = timing.set_caption(state, "The slope blows up at $t = {{t}}$", timing.caption_shows_during_move(state))
    assert timing_of(state) == timing_of(clip())
    state = timing.give_time_to_read(state)
    assert timing_of(state) == [(0, 1), (4, 3.1), (10.1, 1), (14.1, 1)]
    times = [
        shot.t for second in range(152) if (shot := shown(state, second / 10)).scene.view.caption.startswith("The")
    ]
    assert times == pytest.approx([2] * 32)
    assert shown(timing.set_caption(state, "Steeper", True), 2).scene.view.caption == "Steeper"


def test_only_a_sweep_starts_with_its_caption_during_the_move():
    assert [timing.caption_shows_during_move(clip().on_step(place)) for place in range(4)] == [False] * 3 + [True]
    released = scene_of('example = "cusp"', rest="[[keyframes]]\nat = 0\n[[keyframes]]\nat = 2\nt = 1")
    assert not timing.caption_shows_during_move(opened(released).on_step(1))


def test_an_edit_changes_the_step_and_those_that_only_followed_it():
    state = changing.change(clip().on_step(1), lambda scene: scene.with_settings(alpha=0.25))
    assert values(state, "alpha") == [0.5, 0.25, 0.25, 1] and state.past[-1].name == "Change α in Step 2"
    explored = changing.change(state.in_mode(Mode.EXPLORE), lambda scene: scene.with_settings(alpha=0.75))
    assert values(explored, "alpha") == [0.75, 0.25, 0.25, 1]
    assert values(changing.follow_the_step_before(state, "alpha"), "alpha") == [0.5, 0.5, 0.5, 1]
    everywhere = changing.change(state.on_steps(1, range(4)), lambda scene: scene.with_settings(alpha=0.25))
    assert values(everywhere, "alpha") == [0.25] * 4 and everywhere.past[-1].name == "Change α in 4 Steps"
    assert values(changed(state.on_steps(1, [3]), camera=ZOOMED), "camera") == [Camera(), ZOOMED] * 2


def test_what_no_step_can_hold_goes_to_the_scene():
    before = clip()
    state = changed(before, theme="dark")
    assert state.scene == before.scene.with_view(theme="dark") and state.past[-1].name == "Change the Theme"


def test_an_edit_in_the_middle_of_a_move_goes_to_its_picture_and_shows_it():
    state = changed(clip().at_second(2.5), camera=ZOOMED)
    assert (state.step_index, state.second) == (1, 4) and values(state, "camera") == [
        Camera(),
        ZOOMED,
        Camera(),
        Camera(),
    ]
    assert values(state, "t") == [0, "breaking 1", "end", "end"]


def test_a_pin_on_the_particle_that_breaks_is_tied_to_that_breaking():
    state = clip().on_step(1)
    assert changed(state, pinned=state.timetable.particles[0]).step.picture.pinned == "breaking 1"
    assert changed(state, pinned=0.25).step.picture.pinned == 0.25


def test_a_time_beyond_the_end_makes_the_run_longer():
    assert changing.set_in_step(clip().on_step(1), {"t": 6.0}).scene.t_end == 6


def test_a_shorter_run_leaves_the_steps_as_they_are():
    state = changing.set_in_step(clip().on_step(1), {"t": 3.0})
    shorter = changing.change(state, lambda scene: scene.with_settings(t_end=1))
    assert shorter.scene.keyframes == state.scene.keyframes


def test_k_in_explore_adds_the_last_step_and_stays_there():
    state = changed(opened(RAMP), camera=ZOOMED).at_time(2)
    state = adding.add_picture(state, state.edited_scene)
    state = changed(state, camera=Camera()).at_time(3)
    state = adding.add_picture(state, state.edited_scene)
    assert values(state, "t") == ["breaking 1", 3] and values(state, "camera") == [ZOOMED, Camera()]
    assert state.mode is Mode.EXPLORE and (undo(state).mode, redo(undo(state)).step_index) == (Mode.MOVIE, 1)


def test_k_in_a_move_splits_it_and_the_movie_keeps_its_length():
    state = timing.set_easing(clip().on_step(2), "linear").at_second(6.5)
    split = adding.add_picture(state, shown(state, 6.5).scene)
    assert timing_of(split) == [(0, 1), (4, 1), (6.5, 0), (8, 1), (12, 1)] and split.step_index == 2
    assert [shown(split, second).t for second in (5.75, 6.5, 7.25)] == pytest.approx([2.5, 3, 3.5])


def test_the_first_step_has_no_move_wherever_it_came_from():
    state = clip()
    moved = timing.move_step(state, 0)
    assert (
        values(moved, "alpha") == [1, 0.5, 0.5, 0.5] and timing_of(moved) == timing_of(state) and moved.step_index == 0
    )
    assert values(timing.move_step(moved, 3), "t") == values(state, "t")
    assert timing_of(timing.delete_step(state.on_step(0))) == [(0, 1), (4, 1), (8, 1)]


def test_a_released_lone_keyframe_opens_as_two_steps_and_one_of_them_can_stay_alone():
    state = opened(scene_of('example = "cusp"', "t_end = 3", "[[keyframes]]\nat = 0\nt = 1.5\nhold = 1"))
    assert values(state, "t") == [1.5, "end"] and values(timing.delete_step(state.on_step(1)), "t") == [1.5]


def test_lengths_and_the_fit_to_a_length():
    state = timing.set_rest(timing.set_move(clip().on_step(1), 1), 6)
    assert timing_of(state) == [(0, 1), (2, 6), (11, 1), (15, 1)] and state.second == 2
    assert timing_of(timing.fit_to_length(state, 8)) == [(0, 0.5), (1, 3), (5.5, 0.5), (7.5, 0.5)]
    with pytest.raises(InputError, match="negative"):
        timing.set_rest(state, -1)


def test_a_note_belongs_to_its_step_and_can_last_over_several():
    state = notes.add_note(clip().on_step(1), Note("a"))
    assert [second for second in range(14) if notes_at(state, second)] == [4, 5]
    state = notes.retime_note(notes.change_note(state, 0, start="move to step 2"), 0, "end", "step 3")
    assert [second for second in range(14) if notes_at(state, second)] == [2, 3, 4, 5, 6, 7, 8, 9]
    assert [notes.notes_here(state.on_step(place)) for place in range(4)] == [[], [0], [0], []]
    parted = timing.move_step(state.on_step(2), 3)
    assert [(str(note.start), str(note.end)) for note in parted.scene.notes] == [
        ("move to step 2", "step 2"),
        ("step 4", "step 4"),
    ]
    assert notes.retime_note(state, 0, "start", "step 4").scene.notes[0].end == StepMark(4)
    with pytest.raises(InputError, match="no step 9"):
        notes.retime_note(state, 0, "end", "step 9")


def test_a_note_that_is_timed_in_seconds_keeps_its_place_and_its_fade():
    def opacities(state, start, end):
        seconds = start, start + 0.2, start + 0.4, end - 0.4, end - 0.2, end
        return [playback.shot_at(state.scene, second).note_opacities(state.timetable)[0] for second in seconds]

    state = opened(replace(clip().scene, notes=(Note("a", start=3.6, end=5.4),)))
    fades = pytest.approx([0, 0.5, 1, 1, 0.5, 0], abs=1e-9)
    assert opacities(state, 3.6, 5.4) == fades
    assert opacities(timing.set_move(state.on_step(1), 1), 1.6, 3.4) == fades
    assert opacities(timing.move_step(state.on_step(1), 3), 11.6, 13.4) == fades
    assert timing.delete_step(state.on_step(1)).scene.notes == ()


def test_explore_shows_no_note_of_a_step():
    state = notes.add_note(notes.add_note(clip().on_step(0), Note("step's")).in_mode(Mode.EXPLORE), Note("shared"))
    assert state.shot.note_opacities(state.timetable) == [0, 1] and notes_at(state, 0) == ["step's", "shared"]


def test_delete_takes_only_what_is_highlighted():
    state = notes.add_note(clip().on_step(1), Note("a"))
    without_note = clipboard.delete_highlighted(state)
    assert without_note.scene == replace(state.scene, notes=()) and undo(without_note).note == 0
    assert values(clipboard.delete_highlighted(state.on_note(None)), "t") == [0, "end", "end"]
    exploring = state.in_mode(Mode.EXPLORE)
    assert clipboard.delete_highlighted(exploring).scene == state.scene


def test_a_copy_has_notes_of_its_own_and_follows_the_scene_that_it_goes_to():
    state = notes.add_note(timing.set_caption(clip().on_step(1), "one", False), Note("a")).on_note(None)
    twice = notes.change_note(clipboard.duplicate_step(state), 1, text="b")
    assert [notes_at(twice, step.arrival) for step in twice.steps] == [[], ["a"], ["b"], [], []]
    other = clipboard.paste(opened(sources.load("cosine")), clipboard.copy_of(state))
    shot = other.shot.resolved(other.timetable)
    assert (shot.scene.problem, shot.scene.view.caption) == (sources.load("cosine").problem, "one")
    assert shot.t == pytest.approx(0.6366, abs=1e-3) and other.mode is Mode.MOVIE
    assert notes_at(clipboard.paste(state.on_step(0), clipboard.copy_of(state.on_note(0))), 0) == ["a"]


@pytest.mark.parametrize("text", ["", "[]", '{"notes": []}', '{"notes": [], "step": [{"at": "x"}, ""]}'])
def test_a_damaged_copy_is_refused(text):
    with pytest.raises(InputError):
        clipboard.paste(clip(), text)


def test_undo_and_redo_name_the_edit_and_go_to_where_it_is_seen():
    state = timing.delete_step(clip().on_step(1))
    state = changing.change(state.in_mode(Mode.EXPLORE), lambda scene: scene.with_settings(t_end=5)).on_step(0)
    assert [edit.name for edit in state.past[-2:]] == ["Delete Step 2", "Change t_end"]
    assert undo(state).mode is Mode.EXPLORE
    back = undo(undo(state))
    assert (back.mode, back.step_index, back.second, len(back.steps)) == (Mode.MOVIE, 1, 4, 4)
    assert redo(redo(back)).scene == state.scene


def test_a_gesture_is_one_edit_and_time_is_none():
    state = changed(opened(RAMP), t=1.0)
    assert not state.past and state.t == 1
    for alpha in (0.1, 0.2, 0.3):
        state = changing.change(state, lambda scene, alpha=alpha: scene.with_settings(alpha=alpha)).merged_with_gesture(
            state, "drag"
        )
    assert len(state.past) == 1 and undo(state).scene == abandon(state, "drag").scene == RAMP
    looked = changed(undo(state), pinned=1.0)  # Looking around does not cost the redo.
    assert redo(looked).scene.problem.settings.alpha == 0.3 and without_view_state(looked.scene) == RAMP


def test_a_retyped_letter_gets_its_slider_back():
    def typed(state, text):
        return changing.change(state, lambda scene: scene.with_wave(replace(scene.problem.wave, formula=text)))

    state = opened(scene_of('formula = "a x"', rest="[sliders]\na = { value = 2, min = 0, max = 3 }"))
    assert typed(typed(state, "x"), "a x^2").scene.problem.sliders == state.scene.problem.sliders


def test_the_director_replaces_the_steps_with_their_notes():
    state = notes.add_note(clip(), Note("old"))
    directed = adding.direct(state, run_for(playback.scene_shot(RAMP)), 12, "")
    assert playback.duration(directed.scene) == 12 and "old" not in [note.text for note in directed.scene.notes]


def test_the_clicker_stops_once_on_each_step_with_its_notes():
    state = notes.add_note(clip().on_step(1), Note("a"))
    assert [stop.at for stop in stops(state.scene, None)] == [step.arrival for step in state.steps]
    assert picture_of(state, 1)[-1] == ("a",)


def test_another_alpha_hides_no_words():
    text = r"With $\alpha = 0$ nothing is lost"
    shot = playback.scene_shot(replace(RAMP.with_view(t=3, caption=text), notes=(Note(text),)))
    improvised = LiveChanges(alpha=0.9).on(shot)
    assert (improvised.scene.view.caption, improvised.hidden_notes) == (text, set())
    assert improvised.scene.problem.settings.alpha == 0.9 and LiveChanges(alpha=0.5).on(shot) == shot


@pytest.mark.parametrize(
    ("name", "start", "goal"), [("alpha", 0.7, 1), ("alpha", 0.8, 0), ("dx", 0.1, 0.01), ("dx", 0.001, 0.01)]
)
def test_a_sweep_goes_the_way_that_has_room(name, start, goal):
    state = changing.set_in_step(clip(adding.play_to_end), {name: start})
    assert adding.sweep(state, name).values == {name: goal}


def test_a_second_zoom_into_the_breaking_goes_closer():
    state = clip(adding.zoom_into_breaking, adding.zoom_into_breaking)
    assert [(camera.front, camera.zoom) for camera in values(state, "camera")] == [(False, 1), (True, 1), (True, 3)]


def test_k_ties_the_pin_and_keeps_the_authors_caption():
    state = opened(RAMP)
    pinned = RAMP.with_view(pinned=state.timetable.particles[0])
    assert values(adding.add_picture(state, pinned), "pinned") == ["breaking 1"]
    state = timing.set_caption(clip().on_step(1), "At {{breaking2_t}}", True).at_second(2.5)
    assert "no second breaking" in (picture := shown(state, 2.5).scene).view.caption
    assert adding.add_picture(state, picture).step.keyframe.caption == "At {{breaking2_t}}"


def test_an_edit_ends_the_redo_and_a_gesture_that_comes_back_is_no_edit():
    def dragged(state, alpha):
        return changing.change(state, lambda scene: scene.with_settings(alpha=alpha)).merged_with_gesture(state, "drag")

    there = dragged(opened(RAMP), 0.1)
    assert undo(there).future and not dragged(undo(there), 0.2).future
    assert there.past and not dragged(there, 0.5).past


def test_a_note_is_selected_only_while_the_playhead_is_on_its_step():
    state = notes.add_note(clip().on_step(1), Note("a"))
    assert (state.at_second(4.5).note, state.at_second(8).note) == (0, None)


def test_explores_time_stays_within_the_run_and_is_saved_unless_there_are_steps():
    state = opened(RAMP).at_time(3)
    assert changing.change(state, lambda scene: scene.with_settings(t_end=1)).t == 1
    assert (state.document.view.t, adding.start_by_hand(state).document.view.t) == (3, 0)


def test_a_new_steps_rest_grows_with_its_words_until_a_length_is_typed():
    new, words = adding.add(clip(), adding.same_picture), "word " * 20
    typed = timing.set_rest(new, new.step.rest), timing.fit_to_length(new, playback.duration(new.scene))
    assert [timing.set_caption(state, words, False).step.rest for state in (new, *typed)] == [7, 1, 1]


def test_the_time_to_read_counts_the_move_if_the_words_show_then():
    words, state = "word " * 20, clip().on_step(1)  # They take 7 s to read, and the move takes 3 s.
    typed = [timing.set_caption(state, words, during) for during in (False, True)]
    assert [timing.give_time_to_read(each).step.rest for each in typed] == [7, 4]
    assert remarks_on_haste(typed[0].scene)[0].startswith("The words of step 2 go by")


def test_a_pasted_step_brings_no_dx_to_a_scene_with_an_accuracy():
    copy = clipboard.copy_of(changing.set_in_step(clip().on_step(1), {"dx": 0.25}))
    graded = opened(RAMP.with_settings(accuracy=0.01))
    assert [clipboard.paste(state, copy).step.keyframe.changes.get("dx") for state in (opened(RAMP), graded)] == [
        0.25,
        None,
    ]


def test_the_lecturers_alpha_lasts_and_a_look_ends_with_the_step():
    state = replace(clip().on_step(1), live_changes=LiveChanges(0.9, (("camera", ZOOMED),)))
    assert state.on_step(2).live_changes == LiveChanges(0.9)


def notes_seen(state):
    """The texts that show at all during each step's move, and on its picture."""

    def at(*seconds):
        shots = (playback.shot_at(state.scene, second).resolved(state.timetable) for second in seconds)
        pairs = (zip(state.scene.notes, shot.note_opacities(state.timetable), strict=True) for shot in shots)
        return {note.text for each in pairs for note, opacity in each if opacity > 0}

    return [(at(*np.linspace(step.start, step.arrival, 60)[1:-1]), at(step.arrival)) for step in state.steps]


def test_a_note_of_a_move_never_lands_on_a_picture():
    steps = "".join(f"[[keyframes]]\nat = {4 * k}\nt = {k / 2}\nhold = 1\n" for k in range(3))
    state = opened(scene_of('example = "cosine"', rest=steps + '[[notes]]\ntext = "a"\nfrom = 1.5\nuntil = 3.5'))
    assert notes_seen(state) == [(set(), set()), ({"a"}, set()), (set(), set())]
    assert notes_seen(timing.delete_step(state.on_step(0))) == [(set(), set())] * 2
    assert timing.delete_step(state.on_step(1)).scene.notes == ()
    assert notes_seen(timing.move_step(state.on_step(1), 2)) == [(set(), set()), (set(), set()), ({"a"}, set())]


def test_a_note_that_is_timed_by_a_breaking_goes_with_its_step():
    steps = "".join(f'[[keyframes]]\nat = {k}\nt = "{t}"\n' for k, t in enumerate(("0", "after breaking 1", "end")))
    note = '[[notes]]\ntext = "a"\nfrom = "just after breaking 1"\nuntil = "after breaking 1"'
    state = opened(scene_of('example = "multipeakon"', rest=steps + note))
    longer = timing.set_rest(state.on_step(0), 2.0)
    assert notes_seen(longer)[1:] == notes_seen(state)[1:] == [({"a"}, {"a"}), ({"a"}, set())]
    assert scene_from_text(text := scene_to_text(longer.scene)) == longer.scene and "format = 4" in text
    assert timing.delete_step(state.on_step(1)).scene.notes == ()
    assert notes_seen(changing.set_in_step(state.on_step(2), {"t": 2.3}))[2][1] == set()
