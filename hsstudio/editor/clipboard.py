"""Copying, pasting and deleting what is highlighted: a step or a note. A copy is text, for any window to take."""

import json
from dataclasses import replace
from typing import Any

from hsstudio.editor import adding, notes, timing
from hsstudio.editor.state import EditorState, selected_words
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
    """Return the highlighted note, or the highlighted steps with their notes, in the keys of a scene file."""
    if state.note is not None:
        return json.dumps({"notes": [_written(state.scene.notes[state.note], None)]})
    if state.step is None:
        return None
    first, *more = (_copy_of_step(state.on_steps(index)) for index in state.selected)
    return json.dumps(first | {"more": more} if more else first)


def _copy_of_step(state: EditorState) -> dict[str, object]:
    step = state.steps[state.step_index]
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
    return {"step": [keys.KEYFRAME.written(keyframe), keyframe.source], "notes": [_written(note, step) for note in own]}


def paste(state: EditorState, text: str, title: str = "Paste a Step") -> EditorState:
    """Paste the text of `copy_of`. Steps go after the selected ones, and a note onto the selected step."""
    try:
        copy = json.loads(text)
        if "step" not in copy:
            return notes.add_note(state, _notes_of(copy)[0])
        copies = [
            (Keyframe(**keys.KEYFRAME.read(each["step"][0]), source=str(each["step"][1])), _notes_of(each))
            for each in (copy, *copy.get("more", ()))
        ]
    except InputError:
        raise
    except (ValueError, LookupError, TypeError):
        raise InputError("The clipboard does not hold a step that this HS Studio can read.") from None
    pasted, count = state.on_steps(state.selected[-1]), len(state.scene.problem.variants)
    for keyframe, own in copies:
        values = dict(keyframe.changes)
        if state.scene.problem.settings.accuracy is not None:
            values.pop("dx", None)
        if values.get("compare"):  # It may come from a scene with more variants.
            values["compare"] = tuple(number for number in values["compare"] if number <= count)
        step = Step(keyframe, state.scene.picture.changed(values), keyframe.at, keyframe.hold)
        pasted = adding.paste(pasted, step, own, title)
    last = pasted.step_index
    return state.edited(title, pasted.scene, lambda new: new.on_steps(last, range(last + 1 - len(copies), last)))


def _notes_of(copy: Any) -> list[Note]:
    return [Note(**keys.NOTE.read(table), source=str(source)) for table, source in copy["notes"]]


def duplicate_step(state: EditorState) -> EditorState:
    """Add a copy of the selected steps after them."""
    copy = copy_of(replace(state, note=None))
    return state if copy is None else paste(state, copy, f"Duplicate {selected_words(state)}")


def _written(note: Note, step: Step | None) -> tuple[dict[str, object], str]:
    """Return a note's keys and source text. Of its timing it keeps only whether it shows during its step's move."""
    is_move = isinstance(note.start, StepMark) and note.start.is_move
    is_move = is_move and (step is None or note.start == StepMark((step.scene_index or 0) + 1, is_move=True))
    return keys.NOTE.written(replace(note, start=StepMark(1, is_move), end=None)), note.source
