"""What the panels over the (x, t) plane share."""

import math

import numpy as np
from PyQt6.QtCore import QPointF
from PyQt6.QtGui import QPainter

from hsstudio.results.ranges import Spans
from hsstudio.results.thinning import Graph, Resolution, thinned
from hsstudio.stage import lines
from hsstudio.stage.caches import Memo
from hsstudio.stage.frame import Frame
from hsstudio.stage.layer import Layer
from hsstudio.stage.lines import Line
from hsstudio.stage.panels.base import Panel
from hsstudio.stage.theme import Theme, pen, straight_pen
from solver import Solution
from solver.arrays import Floats
from solver.drawing.course import Lap
from solver.drawing.outline import XI, Y
from solver.drawing.particles import Particle, course_of, particle

_MOST_LAPS = 12


class SpacetimePanel(Panel):
    def set_up(self) -> None:
        self.zooms_y = False
        self.followed: list[tuple[float, float]] = []
        self._paths: dict[str, Memo[Floats]] = {name: Memo() for name in ("pinned", "pointed at", "first", "last")}

    def set_ranges(self, frame: Frame) -> None:
        """If the camera moves with a particle, x is measured from that particle's place at each time."""
        spans, self.followed = frame.spans_of_run, frame.shot.followed()
        low, high = spans["x"]
        if self.followed:
            # Rounded, or the last digits would differ from frame to frame and spoil the cache.
            offset, digits = self.offset_at(frame, frame.t), 7 - math.floor(math.log10(high - low))
            low, high = round(low - offset, digits), round(high - offset, digits)
        self.set_spans((low, high), frame.course.drawable_times(spans["t"], frame.t))
        self.drags_y = spans["t"] != frame.fit["t"]  # Until t is zoomed, there is nothing to see beyond its ends.
        self.x_label = self.label_from_particle if self.followed else "$x$"

    def cache_key(self, frame: Frame, source: object) -> object:
        return super().cache_key(frame, source), self.followed

    def moved_spans(self, frame: Frame) -> Spans:
        spans, offset = super().moved_spans(frame), self.offset_at(frame, frame.t)
        return spans | {axis: (low + offset, high + offset) for axis, (low, high) in spans.items() if axis == "x"}

    def offset_at(self, frame: Frame, t: float) -> float:
        """What is taken off x at time t."""
        return sum(weight * float(particle(frame.solution, t, xi).values[Y]) for xi, weight in self.followed)

    def paths_of(
        self, frame: Frame, solution: Solution, labels: Floats, times: Floats
    ) -> tuple[Floats, Floats, Floats]:
        """x as the panel measures it, U and V, each with a row for each time and a column for each particle."""
        if not self.followed:
            return course_of(solution).paths(labels, times)
        followed, weights = np.array(self.followed).T
        y, U, V = course_of(solution).paths(np.append(labels, followed), times)
        own = y[:, len(labels) :] if solution is frame.solution else frame.course.paths(followed, times)[0]
        return y[:, : len(labels)] - (own @ weights)[:, None], U[:, : len(labels)], V[:, : len(labels)]

    def laps(self, frame: Frame) -> list[tuple[Lap, Floats]]:
        """Each lap in view with its visible times, so close together that a path looks smooth at this zoom."""
        visible, (low, high), laps = np.clip(self.y_span, 0, frame.run.t_end), frame.run.fit["x"], []
        for lap in frame.course.laps_between(visible[0], visible[1], _MOST_LAPS):
            start, stop = np.clip(visible, lap.start, lap.stop)
            zoom = (
                (high - low) / (self.x_span[1] - self.x_span[0]) * ((stop - start) / lap.length(frame.run.t_end)) ** 2
            )
            count = 1 + 32 * 2 ** min(math.ceil(math.log(max(zoom, 1) * 0.99, 4)), 5)
            laps.append((lap, frame.course.times_between(start, stop, count)))
        return laps

    def times(self, frame: Frame) -> Floats:
        """Those of all the `laps`."""
        return np.concatenate([times for _, times in self.laps(frame)])

    def shifts(self, frame: Frame, x: Floats) -> Floats:
        """To each copy in view of the paths x."""
        return frame.course.shifts((x.min(), x.max()), self.x_span)

    def path_line(self, x: Floats, times: Floats) -> Line:
        return lines.clipped(self, Line(self.stage_x(x), self.stage_y(times), np.zeros(len(x) - 1, dtype=np.intp)))

    def paint_titles(self, painter: QPainter) -> None:
        super().paint_titles(painter)
        self.paint_time_symbol(painter)

    def draw_live(self, layer: Layer, frame: Frame) -> None:
        theme = frame.theme
        if frame.selected is not None:
            first, last = frame.selected
            edges = np.array([self._path(frame, "first", first), self._path(frame, "last", last)])
            for shift in self.shifts(frame, edges[:, 0]):
                left, right = (self.path_line(x + shift, times) for x, times in edges)
                layer.fill(left, right, theme.highlight, 0.35)
        for name, marked, width in (("pinned", frame.pinned, 0.75), ("pointed at", frame.pointed_at, 0.5)):
            if marked is not None:
                x, times = self._path(frame, name, marked)
                for shift in self.shifts(frame, x):
                    layer.line(self.path_line(x + shift, times), pen(self.ink(theme), width * theme.line))
        layer.horizontal_line(frame.t, straight_pen(self.ink(theme), 1.5 * theme.hairline))

    def ink(self, theme: Theme) -> str:
        return theme.ink

    def place_of(self, frame: Frame, particle: Particle) -> QPointF | None:
        return self.point(self.x_in_view(frame, particle.values[Y] - self.offset_at(frame, frame.t)), frame.t)

    def place_of_breaking(self, frame: Frame, t: float, xi: float) -> QPointF:
        return self.point(
            self.x_in_view(frame, particle(frame.solution, t, xi).values[Y] - self.offset_at(frame, t)), t
        )

    def particle_at(self, frame: Frame, point: QPointF) -> float | None:
        x, t = self.data_at(point)
        then = float(np.clip(t, 0, frame.run.t_end))
        offset = self.offset_at(frame, then)
        window = Resolution((self.x_span[0] + offset, self.x_span[1] + offset), self.x_scale, self.y_scale)
        values = thinned(frame.solution, then, [Graph(window, Y, None)], frame.pixel).values
        return frame.course.label_at(values, x + offset)

    def particle_to_track(self, frame: Frame, point: QPointF) -> float | None:
        """A zoom here is on a place and a time, so it starts no tracking."""
        track = frame.view.camera.track
        return None if track is None else track[0]

    def _path(self, frame: Frame, name: str, particle: Particle) -> Floats:
        """The rows x and t."""

        def build() -> Floats:
            times = self.times(frame)
            return np.array([self.paths_of(frame, frame.solution, particle.values[[XI]], times)[0][:, 0], times])

        return self._paths[name].get((self.cache_key(frame, frame.run), particle.values[XI]), build)
