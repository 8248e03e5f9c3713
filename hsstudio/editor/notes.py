"""The commands for notes."""

from dataclasses import replace
from typing import Any

from hsstudio.editor.state import EditorState
from hsstudio.movie.note_timing import bound_to_steps, steps_owning
from hsstudio.scene.note import Note, StepMark, Timing
from solver.errors import InputError


def notes_here(state: EditorState) -> list[int]:
    """Return the indexes of the notes that belong to the selected step, or in Explore to the scene."""
    notes = enumerate(state.scene.notes)
    if state.step is None:
        return [index for index, note in notes if not (state.scene.keyframes and note.is_timed_by_movie)]
    return [index for index, note in notes if state.step_index in steps_owning(note, state.steps, state.timetable)]


def add_note(state: EditorState, note: Note) -> EditorState:
    """Add a note and select it. In Movie it belongs to the selected step, and in Explore it shows all the time."""
    if state.step is not None:
        is_move = isinstance(note.start, StepMark) and note.start.is_move
        note = replace(note, start=StepMark(state.step_index + 1, is_move), end=StepMark(state.step_index + 1))
    elif note.is_timed_by_movie:
        note = replace(note, start=0.0, end=None)
    scene = replace(state.scene, notes=(*state.scene.notes, note))
    return state.edited("Add a Note", scene, note=len(state.scene.notes))


def change_note(state: EditorState, index: int, **changes: Any) -> EditorState:
    """Change these fields of a note."""
    notes = state.scene.notes
    note = replace(notes[index], **changes)
    if note.last_step_named > len(state.steps):
        raise InputError(f"There is no step {note.last_step_named}.")
    if state.step is None and state.scene.keyframes and note.is_timed_by_movie:
        raise InputError("Steps and seconds are the movie's. Time this note in Movie.")
    if state.step is not None:
        note = bound_to_steps(note, state.steps, state.timetable)
    scene = replace(state.scene, notes=(*notes[:index], note, *notes[index + 1 :]))
    is_retimed = bool(changes.keys() & {"start", "end"})
    name = "Retime a Note" if is_retimed else "Edit a Note" if "text" in changes else "Change a Note"
    return state.edited(name, scene, (lambda new: new.on_note(index)) if is_retimed else None, note=index)


def retime_note(state: EditorState, index: int, end: str, when: Timing | None) -> EditorState:
    """Set a note's "start" or "end". A step that lies beyond the other end takes that along."""
    note = state.scene.notes[index]
    changes = {end: getattr(Note(**{end: when}), end)}  # type: ignore[arg-type]
    first, last = ({"start": note.start, "end": note.end} | changes).values()
    if isinstance(first, StepMark) and isinstance(last, StepMark) and first.number > last.number:
        changes = dict.fromkeys(("start", "end"), StepMark(changes[end].number))
    return change_note(state, index, **changes)


def delete_note(state: EditorState, index: int) -> EditorState:
    """Delete the note with this index."""
    notes = state.scene.notes
    scene = replace(state.scene, notes=notes[:index] + notes[index + 1 :])
    return replace(state, note=index).edited("Delete a Note", scene, note=None)
