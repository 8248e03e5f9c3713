"""The steps of a movie: where a clicker rests, in the presenter, in a browser and on a handout's pages."""

from typing import NamedTuple

from hsstudio.scene.keyframe import Keyframe
from hsstudio.scene.movie import playback
from hsstudio.scene.note import FADE
from hsstudio.scene.results.run import Run
from hsstudio.scene.scene import Scene


class Stop(NamedTuple):
    """From `at` until `until`, in seconds. A breaking has its exact `t`."""

    at: float
    until: float
    t: float | None = None


def notable_times(scene: Scene, run: Run | None) -> list[float]:
    """The start, each notable breaking, and the end."""
    return sorted({0.0, *(min(mark.t, scene.t_end) for mark in (run.milestones if run else ())), scene.t_end})


def stops(scene: Scene, run: Run | None) -> list[Stop]:
    """The keyframes, or the breakings if there are none."""
    if scene.keyframes:
        starts = sorted({note.start for note in scene.notes if note.start and not isinstance(note.start, str)})
        return [stop for keyframe in playback.script(scene) for stop in _during_hold(keyframe, starts)]
    return [Stop(at := playback.plain_seconds(scene, t), at, t) for t in notable_times(scene, run)]


def _during_hold(keyframe: Keyframe, starts: list[float]) -> list[Stop]:
    """A note that appears while the keyframe holds is a step of its own, or the clicker would skip it."""
    found = [Stop(keyframe.at, keyframe.until)]
    for start in (start for start in starts if keyframe.at < start + FADE <= keyframe.until):
        last = found.pop()
        found += [Stop(last.at, start)] * (start >= last.at) + [Stop(start + FADE, keyframe.until)]
    return found


def stops_between(scene: Scene, run: Run, first: float, last: float) -> list[Stop]:
    """Those of a part of the movie, with one at each end of that part."""
    inside = [stop for stop in stops(scene, run) if stop.until >= first and stop.at <= last]
    cut = [stop._replace(at=max(stop.at, first), until=min(stop.until, last)) for stop in inside]
    start = [] if cut and cut[0].at == first else [Stop(first, first)]
    return [*start, *cut, *([] if cut and cut[-1].until == last else [Stop(last, last)])]
