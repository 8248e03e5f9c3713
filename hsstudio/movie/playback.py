"""A scene in movie time: plain playback, or the way through its steps."""

import math
from bisect import bisect_right
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from hsstudio.movie.note_timing import Instant, opacity
from hsstudio.movie.pauses import pauses_passed
from hsstudio.movie.steps import Step, problems_of, steps_of, with_first_picture_of
from hsstudio.problem.problem import Problem
from hsstudio.results.ranges import Spans, Viewpoint, blended_spans, spans_from
from hsstudio.results.run import Request, Run
from hsstudio.results.timetable import Timetable
from hsstudio.scene.camera import Camera
from hsstudio.scene.keyframe import EASINGS, Keyframe
from hsstudio.scene.moments import STORY, Breaking, When, breakings_in, breakings_in_text, missing_breaking
from hsstudio.scene.picture import WORDS, Picture
from hsstudio.scene.scene import Scene
from hsstudio.scene.view import View

_SHORTEST_MOVIE = 1.0
_GLIDE = 0.8  # seconds, for panels to reach their new places


class InMovie(NamedTuple):
    """Where in a scene's movie a shot is: resting on a step, or moving to it from the picture before."""

    scene: Scene
    step: Step
    moving_from: Picture | None = None


@dataclass(frozen=True)
class Shot:
    """What one frame shows: the scene as it stands then, with its camera a part `mix` of the way from `origin`.

    Its problem is known at once. Its time, pin and camera may be tied to a breaking, and are right once `resolved`.
    """

    scene: Scene
    origin: Viewpoint | None = None
    mix: float = 0.0
    also_fit: tuple[Problem, ...] = ()
    seconds: float | None = None  # in the movie
    in_movie: InMovie | None = None
    glide: tuple[View, float] | None = (
        None  # the panels, words and comparisons that are giving way, and how far they have
    )
    hidden_notes: frozenset[int] = frozenset()  # by their indexes among the scene's notes
    unresolved: "Shot | None" = None  # what it was resolved from

    @property
    def t(self) -> float:
        """The time that is shown, which is at most t_end."""
        return min(self.scene.view.t, self.scene.t_end)

    @property
    def request(self) -> Request:
        """What must be solved to draw this shot."""
        return Request(self.scene.problem, self.scene.view.exact, self.also_fit)

    @property
    def step_caption(self) -> str:
        """The caption to leave room for. During a move it may be one that shows only on the arrival."""
        return self.scene.view.caption or ("" if self.in_movie is None else _room_for(*self.in_movie[:2]))

    def resolved(self, timetable: Timetable) -> "Shot":
        """Return the shot with numbers in place of the breakings' names.

        A caption about a breaking that the run lacks says so instead.
        """
        if self.unresolved is not None:
            return self
        view, origin = self.scene.view, self.origin
        t, pinned, needed = view.t, timetable.particle(view.pinned), breakings_in_text(view.caption)
        if self.in_movie is not None:
            _, (keyframe, there, *_), here = self.in_movie
            t = timetable.time(there.t)
            needed |= _breakings_of(keyframe)
            if here is not None:
                start = timetable.time(here.t)
                t = max(start + (t - start) * self.mix, 0)
                origin = origin and Viewpoint(
                    _tracking_its_breaking(here.camera, timetable), timetable.particle(here.pinned)
                )
        caption = view.caption and ((view.caption != STORY and _first_missing(timetable, needed)) or view.caption)
        changes = {
            "t": t,
            "pinned": pinned,
            "caption": caption,
            "camera": _tracking_its_breaking(view.camera, timetable),
        }
        changes = {name: value for name, value in changes.items() if value != getattr(view, name)}
        scene = self.scene.with_view(**changes) if changes else self.scene
        return replace(self, scene=scene, origin=origin, unresolved=self)

    def note_opacities(self, timetable: Timetable) -> list[float]:
        """Return the opacity of each of the scene's notes, from 0 to 1."""
        scene, seconds, position, steps = self.scene, self.seconds, 0.0, tuple[Step, ...]()
        if any(note.is_timed_by_movie for note in scene.notes):
            if seconds is None:
                seconds = second_showing(scene, self.t, 0.0, timetable)
            if (where := self.in_movie or shot_at(scene, seconds).in_movie) is not None:
                position = (where.step.scene_index or 0) - (where.moving_from is not None) / 2
                steps = steps_of(where.scene)
        now = Instant(self.t, seconds or 0.0, position)
        return [
            opacity(note, now, steps, timetable)
            if index not in self.hidden_notes and all(map(timetable.has, note.breakings))
            else 0.0
            for index, note in enumerate(scene.notes)
        ]

    def followed(self) -> list[tuple[float, float]]:
        """Return the particles that the camera follows along x, each with a weight that is below 1 in a move."""
        here = Viewpoint(self.scene.view.camera, self.scene.view.pinned_xi)
        viewpoints = [(here, 1.0)] if self.origin is None else [(self.origin, 1 - self.mix), (here, self.mix)]
        weights: dict[float, float] = {}
        for viewpoint, weight in viewpoints:
            if viewpoint.followed is not None and weight and "x" in viewpoint.camera.moved_axes:
                weights[viewpoint.followed] = weights.get(viewpoint.followed, 0.0) + weight
        return list(weights.items())

    def opacity_of_variant(self, number: int) -> float:
        """Return how far the variant with this number shows, from 0 to 1."""
        earlier, along = self.glide or (self.scene.view, 1.0)
        before, now = earlier.shows_variant(number), self.scene.view.shows_variant(number)
        return float(now) if before == now else along if now else 1 - along

    def fit(self, run: Run, fit: Spans | None = None) -> Spans:
        """Return the axis ranges before any zoom. `fit` stands in for those of the whole run."""
        view = self.scene.view
        spans = run.fit_at(min(self.t, run.t_end), view.axes, fit, self.opacity_of_variant)
        if view.look == "talk" and view.axes == "wave":  # The dotted initial wave keeps its crest.
            (low, high), (lowest, highest) = spans["u"], run.fit["u0"]
            return spans | {"u": (min(low, lowest), max(high, highest))}
        return spans

    def spans(self, fit: Spans, run: Run) -> Spans:
        """Return the range of each axis, given those that it has where the camera leaves it alone."""
        view, seen = self.scene.view, (run.solution, min(self.t, run.t_end), run.front_of)
        here = spans_from(fit, Viewpoint(view.camera, view.pinned_xi), *seen)
        if self.origin is not None:
            here = blended_spans(spans_from(fit, self.origin, *seen), here, self.mix)
        return here | {"x": run.course.drawable_places(here["x"])}

    @cached_property
    def place(self) -> InMovie | None:
        """Where in the movie it is. A still that was taken from a movie knows that too."""
        if self.in_movie is None and self.seconds is not None and self.scene.keyframes:
            return shot_at(self.scene, self.seconds).in_movie
        return self.in_movie

    @property
    def pauses_passed(self) -> float:
        """How many of the text's pauses have passed. While a part fades in, the number is not whole."""
        if (place := self.place) is None or self.seconds is None:
            return math.inf
        return pauses_passed(steps_of(place.scene), place.step, self.seconds)


def duration(scene: Scene) -> float:
    """Return the length of the scene's movie, in seconds."""
    return max(steps_of(scene)[-1].end, _SHORTEST_MOVIE) if scene.keyframes else scene.view.duration


def plain_seconds(scene: Scene, t: float) -> float:
    """Return the second at which playback without steps reaches the time t."""
    return t / scene.t_end * scene.view.duration


def scene_shot(scene: Scene) -> Shot:
    """Return the shot of the scene's own view, whatever the steps say."""
    if not scene.keyframes:
        return Shot(scene)
    also_fit = tuple(dict.fromkeys((scene.problem, *problems_of(scene))))
    return Shot(scene, also_fit=also_fit, seconds=scene.view.second)


def shot_at(scene: Scene, seconds: float) -> Shot:
    """Return the frame at this second of the scene's movie."""
    if not (steps := steps_of(scene)):
        return Shot(scene.with_view(t=min(seconds / scene.view.duration, 1) * scene.t_end), seconds=seconds)
    index = max(bisect_right(steps, seconds, key=lambda step: step.arrival) - 1, 0)
    last = steps[index]
    if seconds <= last.keyframe.until or last is steps[-1] or steps[index + 1].keyframe.easing == "cut":
        return resting_shot(scene, last, seconds)
    step, start = steps[index + 1], last.keyframe.until
    goal, here, there = step.keyframe, last.picture, step.picture
    mix = EASINGS[goal.easing]((seconds - start) / (goal.at - start))
    caption = goal.caption if goal.caption_from == "departure" else ""
    shown = scene.showing(here.towards(there, mix)).with_view(caption=caption)
    glide, along = None, (seconds - start) / min(_GLIDE, goal.at - start)
    if along < 1:
        glide = scene.showing(here).view.changed(caption=_room_for(scene, last)), EASINGS["smooth"](along)
    moves = (here.camera, here.pinned) != (there.camera, there.pinned)
    origin = Viewpoint(here.camera, None if isinstance(here.pinned, str) else here.pinned) if moves else None
    also_fit = problems_of(scene)
    return Shot(shown, origin, mix, also_fit, seconds, InMovie(scene, step, here), glide)


def resting_shot(scene: Scene, step: Step, seconds: float | None = None) -> Shot:
    """Return the shot of a step's picture, at this second of its rest or else on its arrival."""
    shown = scene.showing(step.picture).with_view(caption=step.keyframe.caption)
    also_fit = problems_of(scene)
    return Shot(shown, None, 0.0, also_fit, step.arrival if seconds is None else seconds, InMovie(scene, step))


def second_showing(scene: Scene, when: When, near: float, timetable: Timetable) -> float:
    """Return the second nearest to `near` at which the movie shows that time, or else the one that comes closest."""
    t = timetable.time(when)
    if not (steps := steps_of(scene)):
        return plain_seconds(scene, t)
    # Each as (how far its time is from t, the second).
    found = [(abs(timetable.time(step.picture.t) - t), min(max(near, step.arrival), step.end)) for step in steps]
    for last, step in pairwise(steps):
        start, stop, easing = timetable.time(last.picture.t), timetable.time(step.picture.t), step.keyframe.easing
        if min(start, stop) < t < max(start, stop) and easing != "cut" and step.move:
            low, high = 0.0, 1.0
            for _ in range(53):
                middle = (low + high) / 2
                low, high = (middle, high) if EASINGS[easing](middle) < (t - start) / (stop - start) else (low, middle)
            found.append((0.0, last.end + high * step.move))
    return min(found, key=lambda pair: (max(pair[0], 1e-9 * t), abs(pair[1] - near)))[1]


def scene_showing(shot: Shot, run: Run) -> Scene:
    """Return a scene whose own view is this shot, and whose steps are still the same movie.

    A still is stamped with it.
    """
    shot = shot.resolved(run.timetable)
    scene, written = shot.scene, (shot.unresolved or shot).scene.view.caption
    if _first_missing(run.timetable, breakings_in_text(written)):  # The author's text gives the same picture.
        scene = scene.with_view(caption=written)
    if shot.hidden_notes:
        scene = replace(scene, notes=tuple(note for k, note in enumerate(scene.notes) if k not in shot.hidden_notes))
    if shot.in_movie is None:
        return scene
    scene = scene.with_view(second=shot.seconds)
    if shot.origin is not None:
        fit = shot.fit(run)
        moved = tuple((axis, span) for axis, span in shot.spans(fit, run).items() if span != fit[axis])
        scene = scene.with_view(camera=Camera(moved, scene.view.camera.follow and shot.origin.camera.follow))
    return with_first_picture_of(shot.in_movie.scene, scene)


def remarks_on_breakings(scene: Scene, timetable: Timetable) -> list[str]:
    """Return a remark for each breaking that the scene names and the run lacks."""
    needs = {f"step {k}": breakings_needed(keyframe) for k, keyframe in enumerate(scene.keyframes, 1)}
    needs |= {f"note {k}": note.breakings for k, note in enumerate(scene.notes, 1)}
    needs["the title"] = breakings_in_text(scene.title)
    needs["the pin"] = breakings_in(scene.view.pinned)
    needs["the zoom"] = set(filter(None, [scene.view.camera.breaking]))
    remarks = []
    for breaking in sorted(set().union(*needs.values()) - timetable.breakings.keys()):
        users = [name for name, needed in needs.items() if breaking in needed]
        remarks.append(f"{missing_breaking(breaking)} Tied to it: {', '.join(users)}.")
    return remarks


def breakings_needed(keyframe: Keyframe) -> set[Breaking]:
    """Return the breakings that the step or its caption names."""
    texts = keyframe.caption, *(keyframe.changes.get(key) or "" for key in WORDS)
    return _breakings_of(keyframe) | breakings_in_text(" ".join(texts))


def _room_for(scene: Scene, step: Step) -> str:
    """A step with no caption and no rest only leads on. It leaves room for the next one's, or the plots would bob."""
    later = steps_of(scene)[step.scene_index or 0 :]
    return next((each.keyframe.caption for each in later if each.keyframe.caption or each.rest), "")


def _breakings_of(keyframe: Keyframe) -> set[Breaking]:
    own = Picture().changed(keyframe.changes)
    return breakings_in(own.t, own.pinned) | set(filter(None, [own.camera.breaking]))


def _tracking_its_breaking(camera: Camera, timetable: Timetable) -> Camera:
    if camera.breaking is None:
        return camera
    return replace(camera, track=(timetable.event(camera.breaking)[1], 0.0) if timetable.has(camera.breaking) else None)


def _first_missing(timetable: Timetable, needed: set[Breaking]) -> str:
    return next((missing_breaking(breaking) for breaking in sorted(needed) if not timetable.has(breaking)), "")
