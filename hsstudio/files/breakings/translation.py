"""A scene with its names of breakings rewritten, so that it shows today what some records say that it showed."""

from dataclasses import replace

from hsstudio.files.breakings.meanings import Meanings
from hsstudio.files.breakings.notes import translated_note
from hsstudio.files.breakings.records import Record, needs_of, problem_of, record_of
from hsstudio.movie.steps import steps_of
from hsstudio.problem.problem import Problem
from hsstudio.scene.note import MOST_NOTES, Note
from hsstudio.scene.picture import SHOWN, Picture
from hsstudio.scene.scene import Scene


def translated(scene: Scene, records: dict[Problem, Record]) -> Scene:
    """Return the scene in today's names. Without a record of one of its problems, the names there stay as they are."""
    needs = needs_of(scene)
    changed = {
        problem: record
        for problem, record in records.items()
        if record and (today := record_of(problem, needs[problem])) and today != record
    }
    if not changed:
        return scene
    every = {problem: Meanings(problem, changed.get(problem, {}), scene.view.axes) for problem in needs}
    own, of_steps = (
        every[problem_of(scene, scene.picture)],
        [every[problem_of(scene, s.picture)] for s in steps_of(scene)],
    )

    new = own.translated(replace(scene, keyframes=(), notes=()), scene.view.t)
    shown = own.picture(scene.picture).differences_from(new.picture)
    new = new.with_view(**{key: value for key, value in shown.items() if key in SHOWN})

    keyframes, before = [], new.picture
    for keyframe, step, meanings in zip(scene.keyframes, steps_of(scene), of_steps, strict=False):
        picture = meanings.picture(step.picture, before.camera)
        keyframes.append(meanings.translated(keyframe, meanings.old_timetable.time(step.picture.t)))
        keyframes[-1], before = keyframes[-1].setting(_changes(keyframes[-1].changes, before, picture)), picture

    new, notes = replace(new, keyframes=tuple(keyframes)), list[Note]()
    for index, note in enumerate(scene.notes):
        room = MOST_NOTES - len(notes) - (len(scene.notes) - 1 - index)
        notes += translated_note(note, scene, new, of_steps or [own])[:room]
    return replace(new, notes=tuple(notes))


def _changes(given: dict[str, object], before: Picture, picture: Picture) -> dict[str, object]:
    """A name that a step inherits may have meant something else there, if the step changes the wave."""
    return given | picture.differences_from(before.inherited_by(given).changed(given))
