"""What the tests of the editor's state share."""

from dataclasses import replace

from hsstudio.editor import changing
from hsstudio.editor.state import EditorState
from hsstudio.movie import playback
from hsstudio.results.run import run_for


def opened(scene):
    return EditorState.opening(scene, run_for(playback.scene_shot(scene)))


def changed(state, **view):
    return changing.change(state, lambda scene: scene.with_view(**view))


def picture_of(state, place):
    """All that an export shows on the arrival at this step: the problem, the view and the notes' texts."""
    scene = state.scene
    shot = playback.shot_at(scene, state.steps[place].arrival).resolved(state.timetable)
    opacities = shot.note_opacities(state.timetable)
    notes = sorted(note.text for note, opacity in zip(scene.notes, opacities, strict=True) if opacity > 0.5)
    return shot.scene.problem, replace(shot.scene.view, duration=1), tuple(notes)
