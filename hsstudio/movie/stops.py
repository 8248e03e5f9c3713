"""Where a clicker rests: in the presenter, in a browser and on a handout's pages alike."""

import math
from typing import NamedTuple

from hsstudio.movie import playback
from hsstudio.movie.note_timing import step_index_at, whole_at
from hsstudio.movie.pauses import pause_times
from hsstudio.movie.steps import Step, steps_of
from hsstudio.results.run import Run
from hsstudio.scene.note import FADE, StepMark
from hsstudio.scene.scene import Scene
from solver.errors import InputError


class Stop(NamedTuple):
    """A place where playback by clicker rests, from the second `at` to `until`. A breaking has its exact `t`."""

    at: float
    until: float
    t: float | None = None


def notable_times(scene: Scene, run: Run | None) -> list[float]:
    """Return the start, each time of a notable breaking, and the end."""
    times = run.timetable.distinct_times.values() if run else ()
    return sorted({0.0, *(min(t, scene.t_end) for t in times), scene.t_end})


def stops(scene: Scene, run: Run | None) -> list[Stop]:
    """Return the scene's stops: its steps, or its breakings if it has no steps."""
    if scene.keyframes:
        return [stop for step in steps_of(scene) for stop in stops_on(scene, step)]
    return [Stop(at := playback.plain_seconds(scene, t), at, t) for t in notable_times(scene, run)]


def stops_on(scene: Scene, step: Step) -> list[Stop]:
    """Return a step's stops: its arrival, and each note or part of its text that appears later in its rest."""
    keyframe, steps = step.keyframe, steps_of(scene)
    notes = (whole_at(note.start, 1, steps) for note in scene.notes)
    appearances = {(whole - FADE, whole) for whole in notes if whole is not None} | {*pause_times(steps, step)}
    found = [Stop(keyframe.at, keyframe.until)]
    for start, whole in sorted(each for each in appearances if keyframe.at < each[1] <= keyframe.until):
        last = found.pop()
        found += [Stop(last.at, start)] * (start >= last.at) + [Stop(whole, keyframe.until)]
    return found


def step_numbers(scene: Scene, every: list[Stop]) -> list[int]:
    """Return the number of the step that each stop belongs to. In a scene without steps, each stop counts as one."""
    steps = steps_of(scene)
    return [(step_index_at(steps, stop.at) if steps else index) + 1 for index, stop in enumerate(every)]


def stops_between(scene: Scene, run: Run, first: float, last: float) -> list[Stop]:
    """Return the stops of a part of the movie, with one at each end of that part."""
    inside = [stop for stop in stops(scene, run) if stop.until >= first and stop.at <= last]
    cut = [stop._replace(at=max(stop.at, first), until=min(stop.until, last)) for stop in inside]
    start = [] if cut and cut[0].at == first else [Stop(first, first)]
    return [*start, *cut, *([] if cut and cut[-1].until == last else [Stop(last, last)])]


def second_of(scene: Scene, place: float | StepMark | None, side: int = 0) -> float | None:
    """Return a step as a second of the movie: where it starts (`side` = −1), its finished picture (0), or its end (1).

    Anything else is returned as it is.
    """
    if not isinstance(place, StepMark):
        return place
    if place.number > len(steps := steps_of(scene)):
        raise InputError(f"There is no step {place.number}: the movie has {len(steps) or 'none'}.")
    step = steps[place.number - 1]
    if isinstance(place.within, float):
        return step.arrival + place.within
    if side < 0 or place.is_move:
        return step.start
    second = step.end if side else stops_on(scene, step)[-1].at
    is_cut_from = any(later.arrival <= second for later in steps[place.number :][:1])  # That one would show instead.
    return max(math.nextafter(step.end, 0), step.arrival) if is_cut_from else second
