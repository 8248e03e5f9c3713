"""Turning a list of steps back into keyframes. Every step keeps its picture, and its notes go with it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from hsstudio.movie import playback
from hsstudio.movie.note_timing import bound_to_steps, carried
from hsstudio.movie.reading import rest_to_read
from hsstudio.movie.steps import Step, leading_to, steps_of
from hsstudio.results.timetable import Timetable
from hsstudio.scene.keyframe import Keyframe
from hsstudio.scene.limits import checked_seconds
from hsstudio.scene.scene import Scene
from solver.errors import InputError, positive


def with_steps(scene: Scene, steps: Sequence[Step], timetable: Timetable, joining: int | None = None) -> Scene:
    """Return the scene with these steps, old or new, in this order and with their present `move` and `rest`.

    A note that lasts over several steps shows on a new one between them only if that is the step `joining`.
    """
    result = replace(scene, keyframes=tuple(_keyframes(scene, steps)))
    old, new = steps_of(scene), steps_of(result)
    if [(step.scene_index, step.picture, step.move, step.rest) for step in steps] == [
        (step.scene_index, step.picture, step.move, step.rest) for step in old
    ]:
        return result
    by_old_index = {step.scene_index: index for index, step in enumerate(steps)}
    places = [by_old_index.get(index) for index in range(len(old))]
    notes = with_bound_notes(scene, timetable).notes
    return replace(result, notes=tuple(each for note in notes for each in carried(note, old, new, places, joining)))


def with_bound_notes(scene: Scene, timetable: Timetable) -> Scene:
    """Return the same movie with each note timed from its own steps, so that an edit of other steps cannot move it."""
    steps = steps_of(scene)
    return replace(scene, notes=tuple(bound_to_steps(note, steps, timetable) for note in scene.notes))


def with_rests_grown(scene: Scene, indexes: Iterable[int], timetable: Timetable) -> Scene:
    """Return the scene with time to read the words of these steps, as far as their lengths are not the user's."""
    steps = list(before := steps_of(scene))
    for index in (index for index in indexes if steps[index].keyframe.may_grow):
        steps[index] = steps[index]._replace(rest=max(steps[index].rest, rest_to_read(before, index)))
    return scene if tuple(steps) == before else with_steps(scene, steps, timetable)


def fitted(scene: Scene, length: float, timetable: Timetable) -> Scene:
    """Return the whole movie, faster or slower, so that it lasts this many seconds."""
    checked_seconds(positive(length, "The length"), "The length")
    if not (steps := steps_of(scene)):
        factor = length / playback.duration(scene)
        notes = (
            replace(note, **{name: factor * when for name, when in ends.items() if isinstance(when, float)})  # type: ignore[arg-type]
            for note in scene.notes
            for ends in [{"start": note.start, "end": note.end}]
        )
        return replace(scene, notes=tuple(notes)).with_view(duration=length)
    if length < 1:
        raise InputError(f"A movie with steps lasts at least 1 s, not {length:g} s.")
    factor = length / (steps[-1].end or 1)
    shortest = factor * min((part for step in steps for part in (step.move, step.rest) if part), default=1.0)
    digits = 1 if shortest >= 0.5 else 2 if shortest >= 0.1 else 4
    # The times are rounded, and not the lengths, whose errors would add up.
    times = [min(round(factor * second, digits), length) for step in steps for second in (step.start, step.arrival)]
    ends = (*times[2::2], length)
    scaled = [
        step.lasting(arrival - start, end - arrival)
        for step, start, arrival, end in zip(steps, times[::2], times[1::2], ends, strict=True)
    ]
    return with_steps(scene, scaled, timetable)


def _keyframes(scene: Scene, steps: Sequence[Step]) -> Iterator[Keyframe]:
    before, now = scene.picture, 0.0
    old = [before, *(step.picture for step in steps_of(scene))]  # The step k led from old[k] to old[k + 1].
    for index, step in enumerate(steps):
        keyframe, picture = step.keyframe, step.picture
        was_before = None if step.scene_index is None else old[step.scene_index]
        if was_before is None or (before, picture) != (was_before, old[(step.scene_index or 0) + 1]):
            # It keeps the values that it set although it inherited the same. A first step always sets t.
            inherited = {} if was_before is None else was_before.values()
            repeated = [name for name, value in keyframe.changes.items() if inherited.get(name, ...) == value]
            letters = tuple(picture.problem(scene.problem).slider_values.items())
            keyframe = leading_to(keyframe, replace(picture, sliders=letters), before, repeated + ["t"] * (index == 0))
        # The sum is rounded, so that the file has tidy numbers. Those that were there stay as they were.
        timing = {"at": now + step.move, "hold": step.rest}
        timing = {
            name: round(value, 6) for name, value in timing.items() if abs(value - getattr(keyframe, name)) > 1e-9
        }
        keyframe = replace(keyframe, **timing) if timing else keyframe  # type: ignore[arg-type]
        yield keyframe
        before, now = before.inherited_by(keyframe.changes).changed(keyframe.changes), keyframe.until
