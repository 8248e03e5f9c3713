"""A note that names breakings, rewritten so that it shows when it did, and points where it did."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from hsstudio.files.breakings.meanings import Meanings
from hsstudio.movie.note_timing import Instant, opacity
from hsstudio.movie.playback import duration
from hsstudio.movie.steps import Step, steps_of
from hsstudio.results.timetable import Timetable
from hsstudio.scene.keyframe import EASINGS
from hsstudio.scene.moments import END, name_of, phase_and_breaking
from hsstudio.scene.note import FADE, Note, StepMark, Timing, finest
from hsstudio.scene.panels import PANELS, T
from hsstudio.scene.scene import Scene
from solver.cancelling import poll

_SAMPLES = 40  # of a move, and of a rest


def translated_note(note: Note, old: Scene, new: Scene, of_steps: Sequence[Meanings]) -> list[Note]:
    """Return one note as a rule. If no names give its timing, return one for each stretch of the movie that it had."""
    if not note.breakings:
        return [note]
    then = [each.old_timetable for each in of_steps]
    at_rests = list(_showing(note, old, then, samples=1))
    shown = [now for now, is_shown in at_rests if is_shown]
    meanings = of_steps[int(shown[0].position) if shown else 0]
    untimed = replace(note, breaking=None, start=0.0, end=None)
    untimed = _tied(meanings.translated(untimed, shown[-1].t if shown else old.t_end), note, meanings)
    has_shown = not any(map(meanings.was_missing, note.breakings))
    start, end = (_renamed(when, meanings, has_shown) for when in (note.start, note.end))
    if start is not None and (end is not None or note.end is None):
        same, today = replace(untimed, start=start, end=end), [each.run.timetable for each in of_steps]
        if not has_shown or [on for _, on in _showing(same, new, today, samples=1)] == [on for _, on in at_rests]:
            return [same]
    stretches = groupby(_showing(note, old, then, _SAMPLES), lambda pair: pair[1])
    notes = [_timed(untimed, [now for now, _ in pairs], steps_of(old)) for is_shown, pairs in stretches if is_shown]
    return notes or [replace(untimed, start=duration(old))]


def _renamed(when: Timing | None, meanings: Meanings, must_agree: bool) -> Timing | None:
    """The timing in today's names, or None if it has none. A note that a missing breaking hides needs no exact time."""
    if not isinstance(name := finest(when), str) or name == END:
        return when
    phase, breaking = phase_and_breaking(name)
    new = meanings.time(name) if must_agree else name_of(meanings.breaking(breaking) or breaking, phase)
    if not isinstance(new, str):
        return None
    return replace(when, within=new) if isinstance(when, StepMark) else new


def _timed(note: Note, instants: list[Instant], steps: Sequence[Step]) -> Note:
    """The note, whole from the first instant to the last."""
    first, last = instants[0], instants[-1]
    if not steps:
        return replace(note, start=round(max(first.second - FADE, 0.0), 3), end=round(last.second + FADE, 3))
    start = int(first.position + 0.5)
    ends = (start, first), (max(int(last.position), start), last)
    marks = [StepMark(index + 1, within=round(now.second - steps[index].arrival, 3)) for index, now in ends]
    return replace(note, start=marks[0], end=marks[1])


def _showing(note: Note, scene: Scene, timetables: Sequence[Timetable], samples: int) -> Iterator[tuple[Instant, bool]]:
    """Instants all through the movie, and whether the note's timing lets it show. One sample is each rest's end."""
    steps, parts = steps_of(scene), np.linspace(1, 0, samples)[::-1].tolist()
    if not steps:
        for along in np.linspace(0, 1, 10 * samples + 1).tolist():
            now = Instant(along * scene.t_end, along * duration(scene), 0.0)
            yield now, opacity(note, now, steps, timetables[0]) >= 0.5
    before = 0.0
    for index, (step, timetable) in enumerate(zip(steps, timetables, strict=False)):
        poll()
        t, easing = timetable.time(step.picture.t), EASINGS[step.keyframe.easing]
        move = [
            Instant(before + (t - before) * easing(along), step.start + along * step.move, index - 0.5)
            for along in parts[1:-1]
            if index and step.keyframe.easing != "cut"
        ]
        for now in *move, *(Instant(t, step.arrival + along * step.rest, index) for along in parts):
            yield now, opacity(note, now, steps, timetable) >= 0.5
        before = t


def _tied(new: Note, old: Note, meanings: Meanings) -> Note:
    """The new note, pointing at what the old one did."""
    if old.breaking is None:
        return new
    breaking, mark = meanings.breaking(old.breaking), meanings.old_mark(old.breaking)
    if breaking is not None or mark is None:
        return replace(new, breaking=breaking)
    if PANELS[old.panel].y_axis == T:
        return replace(new, at=(meanings.place(mark), mark.t))
    if old.panel == "energy":
        solution = meanings.run.solution
        return replace(new, at=(mark.t, float(solution.energy(mark.t) / solution.energy(0))))
    return replace(new, particle=mark.xi)
