"""Copying, pasting and deleting what is highlighted: a step or a note. A copy is text, for any window to take."""

import json
from dataclasses import replace

from hsstudio.editor import adding, notes, timing
from hsstudio.editor.state import EditorState
from hsstudio.files import keys
from hsstudio.movie.steps import Step
from hsstudio.scene.keyframe import Keyframe
from hsstudio.scene.note import Note, StepMark
from hsstudio.scene.picture import OF_VIEW
from solver.errors import InputError


def delete_highlighted(state: EditorState) -> EditorState:
    """Delete the selected note, or else in Movie the selected step."""
    if state.note is not None:
        return notes.delete_note(state, state.note)
    return state if state.step is None else timing.delete_step(state)


def copy_of(state: EditorState) -> str | None:
    """Return the highlighted note, or the highlighted step with its notes, in the keys of a scene file."""
    if state.note is not None:
        return json.dumps({"notes": [_written(state.scene.notes[state.note], None)]})
    if (step := state.step) is None:
        return None
    # α, Δx and sliders that only follow the scene will follow the scene that they are pasted into.
    scenes = state.scene.picture.values()
    values = {
        name: value for name, value in step.picture.values().items() if name in OF_VIEW or scenes.get(name) != value
    }
    keyframe = replace(
        step.keyframe.setting(values), at=step.move if step.scene_index else adding.USUAL_MOVE, hold=step.rest
    )
    if not step.scene_index:
        keyframe = replace(keyframe, caption_from="arrival")
    own = (note for note in map(state.scene.notes.__getitem__, notes.notes_here(state)) if note.start or note.end)
    return json.dumps(
        {"step": [keys.KEYFRAME.written(keyframe), keyframe.source], "notes": [_written(note, step) for note in own]}
    )


def paste(state: EditorState, text: str, title: str = "Paste a Step") -> EditorState:
    """Paste the text of `copy_of`. A step goes after the selected one, and a note onto it."""
    try:
        copy = json.loads(text)
        own = [Note(**keys.NOTE.read(table), source=str(source)) for table, source in copy["notes"]]
        if "step" not in copy:
            return notes.add_note(state, own[0])
        keyframe = Keyframe(**keys.KEYFRAME.read(copy["step"][0]), source=str(copy["step"][1]))
    except InputError:
        raise
    except (ValueError, LookupError, TypeError):
        raise InputError("The clipboard does not hold a step that this HS Studio can read.") from None
    values = dict(keyframe.changes)
    if state.scene.problem.settings.accuracy is not None:
        values.pop("dx", None)
    step = Step(keyframe, state.scene.picture.changed(values), keyframe.at, keyframe.hold)
    return adding.paste(state, step, own, title)


def duplicate_step(state: EditorState) -> EditorState:
    """Add a copy of the selected step after it."""
    copy = copy_of(replace(state, note=None))
    return state if copy is None else paste(state, copy, f"Duplicate Step {state.step_index + 1}")


def _written(note: Note, step: Step | None) -> tuple[dict[str, object], str]:
    """Return a note's keys and source text. Of its timing it keeps only whether it shows during its step's move."""
    is_move = isinstance(note.start, StepMark) and note.start.is_move
    is_move = is_move and (step is None or note.start == StepMark((step.scene_index or 0) + 1, is_move=True))
    return keys.NOTE.written(replace(note, start=StepMark(1, is_move), end=None)), note.source
