"""A scene in movie time: plain playback, or the way through its keyframes."""

from bisect import bisect_right
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from hsstudio.scene.keyframe import EASINGS, Keyframe
from hsstudio.scene.moments import Timetable, When, breakings_in, breakings_in_text, missing_breaking
from hsstudio.scene.movie.poses import Cue, Pose, changes_of, cues, holding
from hsstudio.scene.note import FADE, Note
from hsstudio.scene.problem import Problem
from hsstudio.scene.results.ranges import Aim, Spans, aimed_spans, blended_spans
from hsstudio.scene.results.run import Request
from hsstudio.scene.scene import Scene
from hsstudio.scene.view import Camera, View
from solver import Solution

_SHORTEST_MOVIE = 1.0
_GLIDE = 0.8  # seconds, for panels to reach their new places
_NOTE_FADE = 0.02  # of the run, for a note that is timed by a breaking


class Passage(NamedTuple):
    """Where in its storyboard a movie is: on the way from one pose to a keyframe, or resting on that."""

    document: Scene
    origin: Pose
    goal: Cue


@dataclass(frozen=True)
class Shot:
    """One frame: a scene as it stands at that moment, its camera a part `mix` of the way from `origin`.

    Its problem is known at once. Its time and pin may be tied to a breaking, and are right only once `resolved`.
    """

    scene: Scene
    origin: Aim | None = None
    mix: float = 0.0
    also_fit: tuple[Problem, ...] = ()
    seconds: float | None = None  # in the movie
    passage: Passage | None = None
    glide: tuple[View, float] | None = None  # the panels that are giving way, and how far they have
    is_final: bool = False  # It has been changed since it was resolved, and must stay so.

    @property
    def t(self) -> float:
        return min(self.scene.view.t, self.scene.t_end)

    @property
    def request(self) -> Request:
        return Request(self.scene.problem, self.scene.view.exact, self.also_fit)

    def resolved(self, timetable: Timetable) -> "Shot":
        """With the breakings of its run filled in. A caption about one that is gone says so instead."""
        if self.is_final:
            return self
        if self.passage is None:
            if not (gone := _first_missing(timetable, breakings_in_text(self.scene.view.caption))):
                return self
            return replace(self, scene=self.scene.with_view(caption=gone))
        _, here, (keyframe, there) = self.passage
        start, goal = timetable.time(here.t), timetable.time(there.t)
        needed = breakings_in(keyframe.t, keyframe.pinned) | breakings_in_text(keyframe.caption)
        scene = self.scene.with_view(
            t=goal if here is there else max(start + (goal - start) * self.mix, 0),
            pinned=timetable.particle(there.pinned),
            caption=keyframe.caption and (_first_missing(timetable, needed) or keyframe.caption),
        )
        return replace(self, scene=scene, origin=self.origin and Aim(here.camera, timetable.particle(here.pinned)))

    def opacity_of(self, note: Note, timetable: Timetable) -> float:
        """It fades in before a named start and out after a named end, and within its stretch of seconds."""
        if not all(map(timetable.has, note.breakings)):
            return 0.0
        seconds = self.seconds if self.seconds is not None else second_showing(self.scene, self.t, 0.0, timetable)
        opacity = 1.0
        for when, sign in ((note.start, 1), (note.end, -1)):
            if isinstance(when, str):
                # A keyframe at the next phase must not find the note half faded.
                fade = min(_NOTE_FADE * timetable.t_end, timetable.gap_beside(when, -sign))
                opacity = min(opacity, 1 + sign * (self.t - timetable.time(when)) / fade)
            elif when:
                opacity = min(opacity, sign * (seconds - when) / FADE)
        return EASINGS["smooth"](max(opacity, 0.0))

    def followed(self) -> list[tuple[float, float]]:
        """The particles that the camera moves with along x, each with a weight: 1, or less on the way to or from it."""
        here = Aim(self.scene.view.camera, self.scene.view.pinned)
        aims = [(here, 1.0)] if self.origin is None else [(self.origin, 1 - self.mix), (here, self.mix)]
        weights: dict[float, float] = {}
        for aim, weight in aims:
            if aim.followed is not None and weight and "x" in dict(aim.camera.spans):
                weights[aim.followed] = weights.get(aim.followed, 0.0) + weight
        return list(weights.items())

    def spans(self, fit: Spans, solution: Solution, t: float) -> Spans:
        view = self.scene.view
        here = aimed_spans(fit, Aim(view.camera, view.pinned), solution, t)
        if self.origin is None:
            return here
        return blended_spans(aimed_spans(fit, self.origin, solution, t), here, self.mix)


def script(scene: Scene) -> tuple[Keyframe, ...]:
    """The keyframes, with the one that follows a lone one."""
    return tuple(cue.keyframe for cue in cues(scene))


def duration(scene: Scene) -> float:
    return max(cues(scene)[-1].keyframe.until, _SHORTEST_MOVIE) if scene.keyframes else scene.view.duration


def plain_seconds(scene: Scene, t: float) -> float:
    """When playback without keyframes reaches the time t."""
    return t / scene.t_end * scene.view.duration


def still(scene: Scene) -> Shot:
    """The scene as its own view has it, whatever the keyframes say."""
    if not scene.keyframes:
        return Shot(scene)
    also_fit = tuple(dict.fromkeys((scene.problem, *_problems(scene.problem, cues(scene)))))
    return Shot(scene, also_fit=also_fit, seconds=scene.view.second)


def shot_at(scene: Scene, seconds: float) -> Shot:
    if not (every := cues(scene)):
        return Shot(scene.with_view(t=min(seconds / scene.view.duration, 1) * scene.t_end), seconds=seconds)
    index = keyframe_index(script(scene), seconds)
    (goal, there), also_fit = every[index], _problems(scene.problem, every)
    if index == 0 or seconds >= goal.at:
        shown = there.on(scene).with_view(caption=goal.caption)
        return Shot(shown, None, 0.0, also_fit, seconds, Passage(scene, there, every[index]))
    last, here = every[index - 1]
    mix = EASINGS[goal.easing]((seconds - last.until) / (goal.at - last.until))
    shown = _between(here, there, mix).on(scene).with_view(caption=goal.caption)
    glide, along = None, (seconds - last.until) / min(_GLIDE, goal.at - last.until)
    if along < 1 and (here.arrangement, here.enlarged) != (there.arrangement, there.enlarged):
        glide = here.on(scene).view, EASINGS["smooth"](along)
    moves = (here.camera, here.pinned) != (there.camera, there.pinned)
    origin = Aim(here.camera, None if isinstance(here.pinned, str) else here.pinned) if moves else None
    return Shot(shown, origin, mix, also_fit, seconds, Passage(scene, here, every[index]), glide)


def keyframe_index(keyframes: tuple[Keyframe, ...], seconds: float) -> int:
    """The keyframe that the movie is resting on, or on its way to."""
    index = max(bisect_right(keyframes, seconds, key=lambda keyframe: keyframe.at) - 1, 0)
    here, ahead = keyframes[index], keyframes[index + 1 : index + 2]
    return index + (bool(ahead) and seconds > here.until and ahead[0].easing != "cut")


def second_showing(scene: Scene, when: When, near: float, timetable: Timetable) -> float:
    """The second nearest to `near` at which the movie shows that time, or else the one that comes closest."""
    t = timetable.time(when)
    if not (every := cues(scene)):
        return plain_seconds(scene, t)
    # Each as (how far its time is from t, the second).
    found = [(abs(timetable.time(pose.t) - t), min(max(near, key.at), key.until)) for key, pose in every]
    for (last, here), (goal, there) in pairwise(every):
        start, stop = timetable.time(here.t), timetable.time(there.t)
        if min(start, stop) < t < max(start, stop) and goal.easing != "cut" and goal.at > last.until:
            low, high = 0.0, 1.0
            for _ in range(53):
                middle = (low + high) / 2
                low, high = (
                    (middle, high) if EASINGS[goal.easing](middle) < (t - start) / (stop - start) else (low, middle)
                )
            found.append((0.0, last.until + high * (goal.at - last.until)))
    return min(found, key=lambda pair: (max(pair[0], 1e-9 * t), abs(pair[1] - near)))[1]


def settled(shot: Shot, fit: Spans, solution: Solution) -> Scene:
    """A resolved shot as a scene of its own: its view is that moment, and its keyframes are still the same movie."""
    if shot.passage is None:
        return shot.scene
    scene, document = shot.scene.with_view(second=shot.seconds), shot.passage.document
    if shot.origin is not None:
        spans = shot.spans(fit, solution, shot.t)
        moved = tuple((axis, span) for axis, span in spans.items() if span != fit[axis])
        scene = scene.with_view(camera=Camera(moved, scene.view.camera.follow and shot.origin.camera.follow))
    # The first keyframe must hold what it inherited, wherever this view differs from the document's.
    first, *later = document.keyframes
    inherited = cues(document)[0].pose
    own = {name: inherited.values()[name] for name in Pose.of(document).differences_from(Pose.of(scene))}
    return replace(scene, keyframes=(holding(first, own | changes_of(first)), *later))


def remarks_on_breakings(scene: Scene, timetable: Timetable) -> list[str]:
    """About keyframes, captions and notes that are tied to a breaking that the run does not have."""
    needs = {
        f"keyframe {k}": breakings_in(key.t, key.pinned) | breakings_in_text(key.caption)
        for k, key in enumerate(scene.keyframes, 1)
    }
    needs |= {f"note {k}": note.breakings for k, note in enumerate(scene.notes, 1)}
    needs["the title"] = breakings_in_text(scene.title)
    remarks = []
    for number in sorted({number for numbers in needs.values() for number in numbers if not timetable.has(number)}):
        users = [name for name, numbers in needs.items() if number in numbers]
        remarks.append(f"{missing_breaking(number)} Tied to it: {', '.join(users)}.")
    return remarks


def _first_missing(timetable: Timetable, numbers: set[int]) -> str:
    return next((missing_breaking(number) for number in sorted(numbers) if not timetable.has(number)), "")


def _between(here: Pose, there: Pose, mix: float) -> Pose:
    def linear(first: float, second: float) -> float:
        return first + (second - first) * mix

    alpha, t, start = there.alpha, there.t, dict(here.sliders)
    if not isinstance(alpha, str) and not isinstance(here.alpha, str):
        alpha = min(max(linear(here.alpha, alpha), 0), 1)
    if not isinstance(t, str) and not isinstance(here.t, str):
        t = max(linear(here.t, t), 0)
    sliders = tuple((name, linear(start.get(name, value), value)) for name, value in there.sliders)
    return replace(there, t=t, alpha=alpha, dx=here.dx * (there.dx / here.dx) ** mix, sliders=sliders)


@lru_cache(maxsize=4)
def _problems(problem: Problem, every: tuple[Cue, ...]) -> tuple[Problem, ...]:
    return tuple(dict.fromkeys(cue.pose.problem(problem) for cue in every))
