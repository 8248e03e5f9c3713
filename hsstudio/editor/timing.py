"""The commands for the order and the lengths of steps, and for their words."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from hsstudio.editor.state import EditorState, selected_words
from hsstudio.movie import arranging, playback
from hsstudio.movie.arranging import with_rests_grown, with_steps
from hsstudio.movie.reading import rest_to_read
from hsstudio.movie.step_words import is_sweep
from hsstudio.movie.steps import Step
from hsstudio.scene.limits import checked_seconds
from hsstudio.scene.moments import STORY
from hsstudio.scene.scene import Scene


def delete_step(state: EditorState) -> EditorState:
    """Delete the selected steps, and select the next."""
    gone = state.selected
    steps = [step for index, step in enumerate(state.steps) if index not in gone]
    if steps:  # A first step has nothing to move from.
        steps[0] = steps[0]._replace(move=state.steps[0].move)
    return state.edited(f"Delete {selected_words(state)}", _with_left(state, steps), lambda new: new.on_step(gone[0]))


def delete_all_steps(state: EditorState) -> EditorState:
    """Delete every step, which leaves plain playback."""
    return state.edited("Delete All Steps", _with_left(state, []), lambda new: new.on_step(0))


def move_step(state: EditorState, to: int) -> EditorState:
    """Move the selected steps, so that they follow each other from this index on."""
    chosen, first = state.selected, state.steps[0]
    steps = [step for index, step in enumerate(state.steps) if index not in chosen]
    to = max(min(to, len(steps)), 0)
    steps[to:to] = (state.steps[index] for index in chosen)
    if steps[0] is not first:  # The new first step has nothing to move from, and the old one needs a move.
        steps[steps.index(first)], steps[0] = first._replace(move=steps[0].move), steps[0]._replace(move=first.move)
    scene, places = with_steps(state.scene, steps, state.timetable), range(to, to + len(chosen))
    lead = places[chosen.index(state.step_index)]
    return state.edited(f"Move {selected_words(state)}", scene, lambda new: new.on_steps(lead, places))


def set_move(state: EditorState, seconds: float) -> EditorState:
    """Set the length of the selected steps' moves. Among several, the first step of the movie keeps its wait."""
    checked_seconds(seconds, "A move")
    return _with_selected(
        state, "Move", lambda step: step if state.others and not step.scene_index else step.lasting(seconds, step.rest)
    )


def set_rest(state: EditorState, seconds: float) -> EditorState:
    """Set the length of the selected steps' rests. Later steps follow."""
    return _with_selected(state, "Rest", lambda step: step.lasting(step.move, checked_seconds(seconds, "A rest")))


def give_time_to_read(state: EditorState) -> EditorState:
    """Lengthen the selected steps' rests as far as their words need."""
    steps = state.steps
    return _with_selected(
        state, "Rest", lambda step: step._replace(rest=max(step.rest, rest_to_read(steps, step.scene_index or 0)))
    )


def set_easing(state: EditorState, easing: str) -> EditorState:
    """Set how the selected steps' moves speed up and slow down."""
    return _with_keyframes(state, "Move", easing=easing)


def fit_to_length(state: EditorState, seconds: float) -> EditorState:
    """Make the whole movie faster or slower, so that it lasts this long."""
    return _retimed(state, "Change the Length", arranging.fitted(state.scene, seconds, state.timetable))


def set_plain_length(state: EditorState, seconds: float) -> EditorState:
    """Set how long Play takes in Explore."""
    if not state.scene.keyframes:  # Its notes are then timed by it.
        return fit_to_length(state, seconds)
    return state.edited("Change the Length", state.scene.with_view(duration=seconds))


def set_caption(state: EditorState, text: str, during_move: bool) -> EditorState:
    """Set the selected steps' caption. It changes no length that the user has chosen."""
    if not state.selected[-1]:  # The first step has no move.
        return _with_keyframes(state, "Caption", caption=text)
    return _with_keyframes(state, "Caption", caption=text, caption_from="departure" if during_move else "arrival")


def set_speaker(state: EditorState, text: str) -> EditorState:
    """Set the selected steps' notes for the speaker."""
    return _with_keyframes(state, "Speaker's Notes", speaker=text)


def caption_shows_during_move(state: EditorState) -> bool:
    """Return whether the selected step's caption shows during its move, or would if it had one.

    A story holds through the whole move. Words that replace it are taken to be about the picture.
    """
    if not state.step_index:
        return False
    before, step = state.steps[state.step_index - 1 : state.step_index + 1]
    is_meant = step.keyframe.caption not in ("", STORY) or is_sweep(step.picture, before.picture, state.timetable)
    return step.keyframe.caption_from == "departure" and is_meant


def _with_left(state: EditorState, steps: list[Step]) -> Scene:
    """The look goes with the last step, since only Movie has a control for it."""
    scene = with_steps(state.scene, steps, state.timetable)
    return scene if steps else scene.with_view(look="plot")


def _with_keyframes(state: EditorState, part: str, **changes: Any) -> EditorState:
    return _with_selected(state, part, lambda step: step._replace(keyframe=replace(step.keyframe, **changes)))


def _with_selected(state: EditorState, part: str, change: Callable[[Step], Step]) -> EditorState:
    chosen = set(state.selected)
    steps = [change(step) if index in chosen else step for index, step in enumerate(state.steps)]
    scene = with_rests_grown(with_steps(state.scene, steps, state.timetable), chosen, state.timetable)
    checked_seconds(playback.duration(scene), "The movie's length")
    return _retimed(state, f"Change the {part} of {selected_words(state)}", scene)


def _retimed(state: EditorState, name: str, scene: Scene) -> EditorState:
    """A length that is typed again as it was is no edit to undo, but it is now the user's."""
    return replace(state.edited(name, scene), scene=scene)
