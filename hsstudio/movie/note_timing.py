"""Which steps a note belongs to, and its timing once those have been moved or retimed."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from hsstudio.movie.playback import opacity
from hsstudio.movie.steps import Step
from hsstudio.results.timetable import Timetable
from hsstudio.scene.note import FADE, Note, StepMark, Timing

NewIndices = Mapping[int, int]  # the new index of each step that is kept, by its old one


def step_index_at(steps: Sequence[Step], seconds: float) -> int:
    """Return the index of the step whose move or rest has this second. On a border it is the earlier step."""
    index = min(bisect_left(steps, seconds - 1e-9, key=lambda step: step.end), len(steps) - 1)
    while index + 1 < len(steps) and steps[index + 1].arrival <= seconds:  # It is cut to, with no move.
        index += 1
    return index


def second_showing_note(note: Note, step: Step) -> float:
    """Return the step's arrival, or the later second of its rest at which the note has appeared."""
    appeared = note.start + FADE if isinstance(note.start, float) and note.start else 0.0
    return appeared if step.arrival < appeared <= step.end else step.arrival


def steps_showing(note: Note, steps: Sequence[Step], timetable: Timetable) -> list[int]:
    """Return the indexes of the steps on whose pictures the note's timing lets it show."""
    if isinstance(note.start, StepMark) and isinstance(note.end, StepMark):
        return list(range(note.start.number - 1, min(note.end.number, len(steps))))
    bare = Note(start=note.start, end=note.end)  # It still belongs there while its breaking is gone.
    return [
        index
        for index, step in enumerate(steps)
        if opacity(bare, timetable, timetable.time(step.picture.t), second_showing_note(note, step), index) > 1e-9
    ]


def steps_owning(note: Note, steps: Sequence[Step], timetable: Timetable) -> list[int]:
    """Return the indexes of the steps that show the note, or of the nearest step if none does."""
    if showing := steps_showing(note, steps, timetable):
        return showing
    when = note.start or note.end or 0.0
    if isinstance(when, str):
        t = timetable.time(when)
        return [next((k for k, step in enumerate(steps) if timetable.time(step.picture.t) >= t), len(steps) - 1)]
    return [min(when.number, len(steps)) - 1 if isinstance(when, StepMark) else step_index_at(steps, when + FADE)]


def retimed_notes(
    notes: Sequence[Note],
    old: Sequence[Step],
    new: Sequence[Step],
    new_indices: NewIndices,
    joining: int | None,
    timetable: Timetable,
) -> tuple[Note, ...]:
    """The notes on the `new` steps that they were on before. One whose steps have come apart becomes several."""

    def carried(note: Note) -> Iterator[Note]:
        if not (kept := [index for index in steps_owning(note, old, timetable) if index in new_indices]):
            return
        wanted = {new_indices[index] for index in steps_showing(note, old, timetable) if index in new_indices}
        start, end = _moved(note.start, 1, kept[0], old, new, new_indices), None
        if note.end is not None:
            end = _moved(note.end, -1, kept[-1], old, new, new_indices)
        if isinstance(start, float) and isinstance(end, float):
            end = max(end, start + 0.1)
        if new_indices[kept[0]] <= new_indices[kept[-1]]:
            moved = replace(note, start=start, end=end)
            if set(steps_showing(moved, new, timetable)) - {joining} == wanted:
                yield moved
                return
        for _, run in groupby(enumerate(sorted(new_indices[index] for index in kept)), lambda pair: pair[1] - pair[0]):
            numbers = [index + 1 for _, index in run]
            is_move = start == StepMark(numbers[0], is_move=True)
            yield replace(note, start=StepMark(numbers[0], is_move), end=StepMark(numbers[-1]))

    return tuple(each for note in notes for each in (carried(note) if old and note.is_timed_by_movie else [note]))


def _moved(
    when: Timing, inwards: int, owner: int, old: Sequence[Step], new: Sequence[Step], new_indices: NewIndices
) -> Timing:
    """A note's start (`inwards` = 1) or end (−1), in the same place relative to the step `owner`."""
    if isinstance(when, StepMark):
        return StepMark(new_indices[owner] + 1, when.is_move and when.number == owner + 1)
    if isinstance(when, str) or not when:
        return when
    second = when + inwards * FADE  # The fade keeps its length, so the note stays whole on a picture where it was.
    index = step_index_at(old, second)
    if new_indices.get(index) != new_indices[owner] + index - owner:
        index = owner
    before, after = ([step.start, step.arrival, step.end] for step in (old[index], new[new_indices[index]]))
    if before == after and index == step_index_at(old, second):
        return when
    beyond = max(second - old[-1].end, 0.0)
    return max(round(float(np.interp(second, before, after)) + beyond - inwards * FADE, 3), 0.0)
