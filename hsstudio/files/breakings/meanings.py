"""Today's words for what a record says: a breaking's name if one is that event, and else a plain number."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from re import Match
from typing import Any

import numpy as np

from hsstudio.files.breakings.records import Record, close_up_key, run_of
from hsstudio.problem.problem import Problem
from hsstudio.results.magnifier import on_tour
from hsstudio.results.ranges import Viewpoint, spans_from
from hsstudio.results.run import Run
from hsstudio.results.timetable import Timetable
from hsstudio.scene.camera import Camera
from hsstudio.scene.moments import LIVE_NAME, Breaking, When, live_value_of, name_of, phase_and_breaking
from hsstudio.scene.names import PARTICLES, TIMES, parts_of
from hsstudio.scene.picture import Picture
from solver.drawing.falls import Fall
from solver.drawing.milestones import Kind, Milestone
from solver.drawing.outline import Y
from solver.drawing.particles import particle

_SAME_TIME = 0.01  # of that time
_SAME_PLACE = 0.01  # of the wave's interval, between where two particles start


@dataclass(frozen=True)
class _Recorded(Timetable):
    record: Record = field(default_factory=dict)

    def time(self, when: When) -> float:
        return self.record[when][0] if isinstance(when, str) and when in self.record else super().time(when)


class Meanings:
    """Translates the names that a record has for one problem. Any other name stays as it is."""

    def __init__(self, problem: Problem, record: Record, axes: str) -> None:
        self._problem, self._record, self._axes = problem, record, axes

    @cached_property
    def run(self) -> Run:
        """The problem's run, with today's marks."""
        return run_of(self._problem)

    @cached_property
    def old_timetable(self) -> Timetable:
        """It gives the t that a time stood for."""
        today = self.run.timetable
        return _Recorded(today.times, today.particles, today.t_end, record=self._record)

    def old_mark(self, breaking: Breaking) -> Milestone | None:
        """Return the event that a breaking's name stood for, if the run had it."""
        if len(values := self._record.get(name_of(breaking), ())) < 4:
            return None
        t, xi, low, high = values
        x, lap = self._start_of(xi), self.run.course.lap_at(t * (1 - 1e-5)).number
        return Milestone(t, xi, Kind.COLLAPSE, Fall(x, x, x, 0.0, 0.0, True), (low, high), False, lap)

    def was_missing(self, breaking: Breaking) -> bool:
        """Return whether the run lacked this breaking."""
        return len(self._record.get(name_of(breaking), ())) == 1

    def breaking(self, breaking: Breaking) -> Breaking | None:
        """Return today's name for the same event, or None if it has no mark. What was missing stays missing."""
        if name_of(breaking) not in self._record:
            return breaking
        timetable = self.run.timetable
        if (old := self.old_mark(breaking)) is None:
            return Breaking(len(timetable.distinct_times) + 1) if timetable.has(breaking) else breaking
        gaps = {
            name: (self._distance(timetable.event(name)[1], old.xi), abs(timetable.event(name)[0] - old.t))
            for name in timetable.breakings
        }
        same = [name for name, (apart, later) in gaps.items() if apart <= 1 and later <= _SAME_TIME * old.t]
        return min(same, key=gaps.__getitem__, default=None)

    def time(self, name: str) -> When:
        """Return a name that gives nearly the same time today, or else that time."""
        if name not in self._record:
            return name
        (phase, breaking), t = phase_and_breaking(name), self.old_timetable.time(name)
        # Where only the particle differs, as on a flat peak of the slope, the time may still have its name.
        for candidate in filter(None, (self.breaking(breaking), breaking)):
            if abs(self.run.timetable.time(new := name_of(candidate, phase)) - t) <= _SAME_TIME * t:
                return new
        return max(t, 0.0)

    def picture(self, picture: Picture, before: Camera | None = None) -> Picture:
        """Return the picture that shows today what this one showed. `before` is the camera of the step before."""
        new = self.translated(picture, self.old_timetable.time(picture.t))
        if "closeup" not in new.panels or self.run.timetable.particle(new.pinned) is not None:
            # The camera's close-up does nothing here, and dropping it would make the step look like a zoom.
            is_kept = before is not None and replace(before, closeup=None) == new.camera
            return replace(new, camera=before) if is_kept else new
        if (key := close_up_key(picture)) is None or key not in self._record:
            return new
        (xi, *_), t = self._record[key], min(self.run.timetable.time(new.t), self.run.t_end)
        here, _, mix = on_tour(self.run, t)

        def distance(other: float) -> float:
            """Of what the close-up shows. Two particles may start side by side, and only one follow a moving front."""
            return self._distance(
                *(self.run.stretch_about(each, is_onset=True).labels_at(t)[1] for each in (other, xi))
            )

        if mix < 0.01 and distance(here.xi) <= 1:
            return new
        marks = {name_of(name): self.run.timetable.event(name)[1] for name in self.run.timetable.breakings}
        nearest = min(marks, key=lambda name: distance(marks[name]), default=None)
        closeup = nearest if nearest is not None and distance(marks[nearest]) <= 1 else xi
        return replace(new, camera=replace(new.camera, closeup=closeup))

    def translated(self, value: Any, t: float, key: object = None) -> Any:
        """Return any part of a scene, other than a note, with its names translated. It is shown at the time t."""
        if isinstance(value, str):
            if key in PARTICLES:
                return self._pin(phase_and_breaking(value)[1])
            return self.time(value) if key in TIMES else LIVE_NAME.sub(lambda match: self._live(match, t), value)
        if isinstance(value, Breaking):
            return self.breaking(value)
        if isinstance(value, Camera) and value.breaking is not None and self.breaking(value.breaking) is None:
            value = self._tracking(value, self.old_mark(value.breaking), t)
        parts = parts_of(value)
        new = {name: self.translated(part, t, name) for name, part in parts.items()}
        if not (changes := {name: part for name, part in new.items() if _differ(part, parts[name])}):
            return value
        if isinstance(value, tuple):
            return getattr(value, "_make", tuple)(new.values())
        return new if isinstance(value, dict) else replace(value, **changes)

    def place(self, mark: Milestone) -> float:
        """Return the x of a breaking."""
        x = float(particle(self.run.solution, mark.t, mark.xi).values[Y])
        x += float(self.run.course.shift(x, sum(self.run.fit["x"]) / 2))
        return x if abs(x) > 1e-9 * np.ptp(self.run.fit["x"]) else 0.0

    def _pin(self, breaking: Breaking) -> float | str | None:
        new, old = self.breaking(breaking), self.old_mark(breaking)
        return name_of(new) if new is not None else old and old.xi

    def _tracking(self, camera: Camera, mark: Milestone | None, t: float) -> Camera:
        """A zoom into a breaking, as plain ranges that move with its particle."""
        assert mark is not None
        camera, t = replace(camera, track=(mark.xi, t)), min(t, self.run.t_end)
        spans = spans_from(
            self.run.fit_at(t, self._axes), Viewpoint(camera, None), self.run.solution, t, self.run.front_of
        )
        return replace(camera, breaking=None, zoom=1.0, front=False).with_spans(
            {axis: spans[axis] for axis in ("x", "u")}
        )

    def _live(self, match: Match[str], t: float) -> str:
        if (asked := live_value_of(match[1])) is None:
            return match[0]
        breaking, quantity = asked
        new, old = self.breaking(breaking), self.old_mark(breaking)
        if new is None and old is not None and quantity in ("energy", "lost"):
            new = self._with_same_part(old)
        if new is not None or old is None:
            return match[0] if new == breaking else f"{{{{breaking{new}_{quantity}}}}}"
        if quantity in ("t", "x"):
            return f"{old.t if quantity == 't' else self.place(old):.4g}"
        energy, lost = self.run.course.gathered_on_grid(old), self.run.course.lost_by(old, t)
        return f"{energy if quantity == 'energy' else lost * (lost > 1e-3 * energy):.3g}"

    def _with_same_part(self, old: Milestone) -> Breaking | None:
        """The breaking in which most of the same particles take part, though it is marked at another time."""
        for name in self.run.timetable.breakings:
            mark = self.run.milestone_named(name)
            shared = min(mark.labels[1], old.labels[1]) - max(mark.labels[0], old.labels[0])
            if mark.lap == old.lap and shared > 0.5 * max(np.ptp(mark.labels), np.ptp(old.labels)):
                return name
        return None

    def _start_of(self, xi: float) -> float:
        course = self.run.course
        return float(np.interp(course.wrapped(np.array([xi])), course.cells.xi, course.cells.y)[0])

    def _distance(self, xi: float, other: float) -> float:
        """How far apart two particles start. Up to 1 they stand for the same place."""
        x, there = self._start_of(xi), self._start_of(other)
        apart = abs(x + float(self.run.course.shift(x, there)) - there)
        return apart / (_SAME_PLACE * float(np.ptp(self.run.solution.data.interval)))


def _differ(new: object, old: object) -> bool:
    return new is not old and new != old
