"""A movie divided into what each click shows. No Qt."""

from typing import NamedTuple

from hsstudio.movie import playback
from hsstudio.movie.stops import stops
from hsstudio.results.run import Run
from hsstudio.scene.scene import Scene


class Click(NamedTuple):
    """The way to one stop, in seconds of the movie. The picture of `before` shows until the click."""

    number: int
    before: float
    start: float
    at: float

    @property
    def moves(self) -> bool:
        """If not, the stop's picture just appears."""
        return self.start < self.at


def clicks_between(scene: Scene, run: Run | None, first: float, first_stop: float, last: float) -> list[Click]:
    """Return a click for each stop from the second `first_stop` on, in the part of the movie from `first` to `last`.

    With steps, a click keeps the number that it has in the whole movie, so that one clip can be written again.
    """
    found: list[Click] = []
    before = start = first
    for number, stop in enumerate(every := stops(scene, run), start=1):
        if stop.at < first_stop and stop.until <= first_stop and number < len(every):
            continue
        if found and start >= last and stop.at > last:
            break
        at = min(max(stop.at, first), last)
        start = start if start < at and _is_moving(scene, (start + at) / 2) else at
        found.append(Click(number if scene.keyframes else len(found) + 1, before, start, at))
        before, start = at, max(stop.until, at)
    return found


def _is_moving(scene: Scene, second: float) -> bool:
    """A cut does not move, and nor does a note that appears or a step that changes only its caption."""
    place = playback.shot_at(scene, second).in_movie
    return place is None or place.moving_from not in (None, place.step.picture)
