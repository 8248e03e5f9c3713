"""When a note shows, which steps it belongs to, and how it stays with them when the movie is edited."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from hsstudio.movie.steps import Step
from hsstudio.results.timetable import Timetable
from hsstudio.scene.keyframe import EASINGS
from hsstudio.scene.note import FADE, Note, StepMark, Timing, finest

_FADE_IN_T = 0.02  # of the run, for a note that is timed by a breaking


class Instant(NamedTuple):
    """A place in a movie, in each of the three ways that can time a note."""

    t: float
    second: float
    position: float  # a step's index while the movie rests on it, and half less during the move to it


def opacity(note: Note, now: Instant, steps: Sequence[Step], timetable: Timetable) -> float:
    """Return a note's opacity, from 0 to 1.

    A note comes and goes with its steps, as a caption does. It fades in before a named start and out after a named
    end, and within its stretch of seconds.
    """
    least = 1.0
    for when, inwards in ((note.start, 1), (note.end, -1)):
        if isinstance(when, StepMark) and inwards * (now.position - when.reach(-inwards)) < 0:
            return 0.0
        if isinstance(name := finest(when), str):
            # A step at the next phase must not find the note half faded.
            fade = min(_FADE_IN_T * timetable.t_end, timetable.gap_beside(name, -inwards))
            least = min(least, 1 + inwards * (now.t - timetable.time(name)) / fade)
        elif (whole := whole_at(when, inwards, steps)) is not None:
            least = min(least, 1 + inwards * (now.second - whole) / FADE)
    return EASINGS["smooth"](max(least, 0.0))


def whole_at(when: Timing | None, inwards: int, steps: Sequence[Step]) -> float | None:
    """Return the second from which (`inwards` = 1) or until which (−1) a note is whole, if seconds time it."""
    if not isinstance(when, StepMark):
        return when + inwards * FADE if when and isinstance(when, float) else None
    is_timed = isinstance(when.within, float) and when.number <= len(steps)
    return steps[when.number - 1].arrival + float(when.within or 0) if is_timed else None


def step_index_at(steps: Sequence[Step], seconds: float) -> int:
    """Return the index of the step whose move or rest has this second. On a border it is the earlier step."""
    index = min(bisect_left(steps, seconds - 1e-9, key=lambda step: step.end), len(steps) - 1)
    while index + 1 < len(steps) and steps[index + 1].arrival <= seconds:  # It is cut to, with no move.
        index += 1
    return index


def second_showing_note(note: Note, step: Step, steps: Sequence[Step]) -> float:
    """Return the step's arrival, or the later second of its rest at which the note has appeared."""
    appeared = whole_at(note.start, 1, steps) or 0.0
    return appeared if step.arrival < appeared <= step.end else step.arrival


def steps_owning(note: Note, steps: Sequence[Step], timetable: Timetable) -> range:
    """Return the indexes of the steps that a note belongs to."""
    bound = bound_to_steps(note, steps, timetable)
    first = bound.start.number - 1 if isinstance(bound.start, StepMark) else 0
    return range(
        min(first, len(steps) - 1), min(bound.end.number if isinstance(bound.end, StepMark) else len(steps), len(steps))
    )


def bound_to_steps(note: Note, steps: Sequence[Step], timetable: Timetable) -> Note:
    """Return the note timed from its own steps, in place of seconds of the movie or bare times. It shows as before."""
    if not steps or all(isinstance(when, StepMark) or not when for when in (note.start, note.end)):
        return note
    owners = _owners(note, steps, timetable)

    def mark(when: Timing | None, inwards: int, index: int) -> Timing | None:
        if isinstance(when, StepMark) or not when:
            return when
        whole = whole_at(when, inwards, steps)
        return StepMark(index + 1, within=when if whole is None else round(whole - steps[index].arrival, 6))

    return replace(note, start=mark(note.start, 1, owners[0]) or 0.0, end=mark(note.end, -1, owners[-1]))


def carried(
    note: Note, old: Sequence[Step], new: Sequence[Step], places: Sequence[int | None], joining: int | None
) -> Iterator[Note]:
    """Yield a bound note on its steps, of which `old[k]` is now `new[places[k]]`.

    It goes when they have all gone, and becomes several where they have come apart. It also shows on the new step
    `joining`, if that lies among them.
    """
    if not (isinstance(note.start, StepMark) or isinstance(note.end, StepMark)):
        yield note
        return
    first = note.start.number - 1 if isinstance(note.start, StepMark) else 0
    stop = note.end.number if isinstance(note.end, StepMark) else len(old)
    runs: list[list[int]] = []
    for place in sorted(place for place in places[first:stop] if place is not None):
        if runs and place - runs[-1][1] == 1 + (place - 1 == joining):
            runs[-1][1] = place
        else:
            runs.append([place, place])

    def mark(when: Timing | None, place: int, outwards: int) -> Timing | None:
        if not isinstance(when, StepMark):  # An open end stays open while no other step lies beyond it.
            beyond = range(place) if outwards < 0 else range(place + 1, len(new))
            return when if all(other == joining for other in beyond) else StepMark(place + 1)
        if places[when.number - 1] != place:
            return StepMark(place + 1, within=when.within if isinstance(when.within, str) else None)
        if isinstance(when.within, float):
            return StepMark(place + 1, within=_stretched(when.within, old[when.number - 1], new[place]))
        return replace(when, number=place + 1)

    for low, high in runs:
        start, end = mark(note.start, low, -1) or 0.0, mark(note.end, high, 1)
        yield note if (start, end) == (note.start, note.end) else replace(note, start=start, end=end)


def _stretched(seconds: float, old: Step, new: Step) -> float:
    """Return the same part of the step's move or rest. What reaches into the next move keeps its length."""
    if seconds < 0:
        return round(seconds * new.move / old.move, 6) if old.move and new.move else seconds
    inside = min(seconds, old.rest)
    return round(seconds - inside + (inside * new.rest / old.rest if old.rest else new.rest * (seconds > 0)), 6)


def _owners(note: Note, steps: Sequence[Step], timetable: Timetable) -> list[int]:
    """The steps on whose pictures the note shows, and those in whose move alone it does. Or else the nearest step."""
    seconds, times, indexes = [-math.inf, math.inf], [-math.inf, math.inf], [0, len(steps) - 1]
    for side, (when, inwards) in enumerate(((note.start, 1), (note.end, -1))):
        if isinstance(name := finest(when), str):
            times[side] = timetable.time(name) - inwards * min(
                _FADE_IN_T * timetable.t_end, timetable.gap_beside(name, -inwards)
            ) * (1 - 1e-6)
        elif (whole := whole_at(when, inwards, steps)) is not None:
            seconds[side] = whole - inwards * FADE * (1 - 1e-6)
            indexes[side] = step_index_at(steps, seconds[side])
        if isinstance(when, StepMark):
            indexes[side] = min(when.number, len(steps)) - 1
    owners, was_shown = [], False
    for index in range(indexes[0], indexes[1] + 1):
        step = steps[index]
        before, now = (timetable.time(steps[k].picture.t) for k in (max(index - 1, 0), index))
        is_shown = times[0] <= now <= times[1] and seconds[0] <= step.end and step.arrival <= seconds[1]
        is_passed = max(before, now) >= times[0] and min(before, now) <= times[1]
        if is_shown or (is_passed and not was_shown):
            owners.append(index)
        was_shown = is_shown
    return owners or [indexes[0] if times[0] < 0 else max(indexes)]
