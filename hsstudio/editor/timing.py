"""The commands for the order and the lengths of steps, and for their captions."""

import re
from dataclasses import replace
from typing import Any

from hsstudio.editor.state import EditorState
from hsstudio.movie import arranging, playback
from hsstudio.movie.arranging import with_steps
from hsstudio.movie.step_words import is_sweep
from hsstudio.movie.steps import Step
from hsstudio.scene.limits import checked_seconds
from hsstudio.scene.scene import Scene

_SECONDS_A_WORD, _GLANCE = 0.3, 1.0
_WORD = re.compile(r"\$[^$]*\$?|\S+")


def delete_step(state: EditorState) -> EditorState:
    """Delete the selected step, and select the next."""
    steps, index = list(state.steps), state.step_index
    gone = steps.pop(index)
    if index == 0 and steps:  # A first step has nothing to move from.
        steps[0] = steps[0]._replace(move=gone.move)
    scene = with_steps(state.scene, steps, state.timetable)
    return state.edited(f"Delete Step {index + 1}", scene, lambda new: new.on_step(index))


def delete_all_steps(state: EditorState) -> EditorState:
    """Delete every step, which leaves plain playback."""
    return state.edited("Delete All Steps", with_steps(state.scene, [], state.timetable), lambda new: new.on_step(0))


def move_step(state: EditorState, to: int) -> EditorState:
    """Move the selected step to this index."""
    steps = list(state.steps)
    to, first = max(min(to, len(steps) - 1), 0), steps[0]
    steps.insert(to, steps.pop(state.step_index))
    if steps[0] is not first:  # The new first step has nothing to move from, and the old one needs a move.
        steps[steps.index(first)], steps[0] = first._replace(move=steps[0].move), steps[0]._replace(move=first.move)
    scene = with_steps(state.scene, steps, state.timetable)
    return state.edited(f"Move Step {state.step_index + 1}", scene, lambda new: new.on_step(to))


def set_move(state: EditorState, seconds: float) -> EditorState:
    """Set the length of the selected step's move. Later steps follow."""
    return _with_selected(state, "Move", move=checked_seconds(seconds, "A move"))


def set_rest(state: EditorState, seconds: float) -> EditorState:
    """Set the length of the selected step's rest. Later steps follow."""
    return _with_selected(state, "Rest", rest=checked_seconds(seconds, "A rest"))


def set_easing(state: EditorState, easing: str) -> EditorState:
    """Set how the selected step's move speeds up and slows down."""
    return _with_selected(state, "Move", keyframe=replace(state.steps[state.step_index].keyframe, easing=easing))


def fit_to_length(state: EditorState, seconds: float) -> EditorState:
    """Make the whole movie faster or slower, so that it lasts this long."""
    return state.edited("Change the Length", arranging.fitted(state.scene, seconds, state.timetable))


def set_plain_length(state: EditorState, seconds: float) -> EditorState:
    """Set how long Play takes in Explore."""
    if not state.scene.keyframes:  # Its notes are then timed by it.
        return fit_to_length(state, seconds)
    return state.edited("Change the Length", state.scene.with_view(duration=seconds))


def set_caption(state: EditorState, text: str, during_move: bool) -> EditorState:
    """Set the selected step's caption. Its rest grows if that is needed to read it."""
    step = state.steps[state.step_index]
    keyframe = step.keyframe
    if state.step_index:  # The first step has no move.
        keyframe = replace(keyframe, caption_from="departure" if during_move else "arrival")
    rest = _rest_to_read(step, text, during_move and state.step_index > 0)
    return _with_selected(state, "Caption", keyframe=replace(keyframe, caption=text), rest=rest)


def caption_shows_during_move(state: EditorState) -> bool:
    """Return whether the selected step's caption shows during its move, or would if it had one."""
    if not state.step_index:
        return False
    before, step = state.steps[state.step_index - 1 : state.step_index + 1]
    is_meant = bool(step.keyframe.caption) or is_sweep(step.picture, before.picture, state.timetable)
    return step.keyframe.caption_from == "departure" and is_meant


def with_time_to_read(scene: Scene, state: EditorState, text: str, during_move: bool) -> Scene:
    """The scene with the selected step's rest long enough for these words."""
    steps = list(state.steps)
    steps[state.step_index] = steps[state.step_index]._replace(
        rest=_rest_to_read(steps[state.step_index], text, during_move)
    )
    return (
        scene if steps[state.step_index] == state.steps[state.step_index] else with_steps(scene, steps, state.timetable)
    )


def reading_time(text: str) -> float:
    """Return the seconds that it takes to read the text. A formula counts as two words."""
    words = sum(2 if word.startswith("$") else 1 for word in _WORD.findall(text))
    return round(_GLANCE + _SECONDS_A_WORD * words, 1) if words else 0.0


def _rest_to_read(step: Step, text: str, during_move: bool) -> float:
    return max(step.rest, round(reading_time(text) - step.move * during_move, 1))


def _with_selected(state: EditorState, part: str, **changes: Any) -> EditorState:
    steps = list(state.steps)
    steps[state.step_index] = steps[state.step_index]._replace(**changes)
    scene = with_steps(state.scene, steps, state.timetable)
    checked_seconds(playback.duration(scene), "The movie's length")
    return state.edited(f"Change the {part} of Step {state.step_index + 1}", scene)
