"""The breaking time τ over ξ."""

from typing import NamedTuple

import numpy as np
from PyQt6.QtCore import QPointF, QRectF

from hsstudio.results.overlays import Overlay, SolvedOverlay
from hsstudio.results.ranges import Spans
from hsstudio.results.thinning import TOLERANCE
from hsstudio.scene.panels import PanelEntry
from hsstudio.stage import lines
from hsstudio.stage.caches import Memo
from hsstudio.stage.compositor import Depth
from hsstudio.stage.frame import Frame
from hsstudio.stage.layer import Layer
from hsstudio.stage.lines import Line
from hsstudio.stage.panels.base import Panel
from hsstudio.stage.text.labels import CENTRE, RIGHT
from hsstudio.stage.theme import pen, straight_pen
from solver.arrays import Indices
from solver.drawing.course import Course
from solver.drawing.outline import XI
from solver.drawing.particles import Particle, course_of
from solver.lagrangian import just_after

_SHOWN = 1  # the tag of a tread or a riser that is drawn
_COLUMN = 3.0  # stage units


class Staircase(NamedTuple):
    line: Line
    unbreaking: list[QRectF]  # where τ = ∞


class TauPanel(Panel, draws=["tau"]):
    def set_up(self) -> None:
        self._staircases: Memo[list[Staircase]] = Memo()

    @classmethod
    def shows(cls, entry: PanelEntry, overlay: Overlay) -> bool:
        return isinstance(overlay, SolvedOverlay)

    def set_ranges(self, frame: Frame) -> None:
        """τ counts from the start of the present lap, and the axis grows as the laps do."""
        low, high = frame.spans["tau"]
        self.set_spans(frame.spans["xi"], (low / frame.lap.pace, high / frame.lap.pace))

    def moved_spans(self, frame: Frame) -> Spans:
        spans, pace = super().moved_spans(frame), frame.lap.pace
        return spans | {axis: (low * pace, high * pace) for axis, (low, high) in spans.items() if axis == "tau"}

    def layer_key(self, frame: Frame, depth: Depth) -> object:
        return super().layer_key(frame, depth), self._all(frame)[0].unbreaking

    def draw_ground(self, layer: Layer, frame: Frame) -> None:
        never = frame.theme.fates[0]
        for box in self._all(frame)[0].unbreaking:
            layer.rectangles([box], never, 0.12)
            seen = box.intersected(self.area)
            if seen.width() > 28:
                layer.label("$∞$", seen.center().x(), self.top + 32, 25, frame.theme.for_text(never), CENTRE)

    def draw_live(self, layer: Layer, frame: Frame) -> None:
        theme = frame.theme
        main, *variants = self._all(frame)
        if frame.selected is not None:
            ends = (particle.values[XI] for particle in frame.selected)
            layer.rectangles([lines.band(self, *ends)], theme.highlight, 0.16)
        since = frame.lap.local(frame.t) / frame.lap.pace
        layer.horizontal_line(since, straight_pen(theme.ink, 1.5 * theme.hairline))
        now = float(self.stage_y(just_after(since))) - 1e-9
        for overlay in self.solved_overlaid(layer, frame):
            if (staircase := variants[frame.run.solved_overlays.index(overlay)]) is not main:
                layer.line(staircase.line, {_SHOWN: theme.pen_of(overlay)})
        layer.line(_parted(main.line, now), {k: pen(theme.curve_fates[k], theme.line) for k in (1, 2)})
        if frame.lap.stop < np.inf:
            room = self.area.width() - 12
            layer.label(
                "from the lap's start", self.right - 6, self.top + 20, 17, theme.muted, RIGHT, room, theme.paper
            )

    def place_of(self, frame: Frame, particle: Particle) -> QPointF | None:
        return self.point(particle.values[XI], min(particle.tau - frame.lap.start, self.y_span[1]))

    def particle_at(self, frame: Frame, point: QPointF) -> float | None:
        labels = frame.course.cells.xi
        return float(np.clip(self.data_at(point)[0], labels[0], labels[-1]))

    def _all(self, frame: Frame) -> list[Staircase]:
        """One for each solution, in its own present lap. Those that break at the same times share theirs."""
        sources = map(frame.run.tau_source, (None, *frame.run.solved_overlays))
        laps = [(solution, course_of(solution).lap_at(frame.t)) for solution in sources]
        # A variant's lap began at another time than the one that the axis counts from.
        keys = [(solution, lap.start - frame.lap.start, lap.pace) for solution, lap in laps]

        def build() -> list[Staircase]:
            made = {key: self._staircase(course_of(key[0]), key[1], key[2], frame.pixel) for key in set(keys)}
            return [made[key] for key in keys]

        return self._staircases.get([(self.cache_key(frame, solution), *rest) for solution, *rest in keys], build)

    def _staircase(self, course: Course, start: float, pace: float, pixel: float) -> Staircase:
        labels = course.cells.xi
        first, last = np.clip(np.searchsorted(labels, self.x_span) + np.array([-1, 0]), 0, len(labels) - 1)
        first = min(first, len(labels) - 2)
        xi, tau = labels[first : max(last, first + 1) + 1], start + course.tau[first : max(last, first + 1)] / pace
        if course.is_noisy and len(tau) > self.area.width():
            return Staircase(self._columns(xi, tau), [])
        unbreaking = self._unbreaking(xi, np.isfinite(tau), pixel)
        kept = self._telling_cells(xi, tau, TOLERANCE * pixel)
        xi, tau = np.append(xi[kept], xi[-1]), tau[kept]
        finite = np.isfinite(tau)
        # A riser joins two treads only where they are steps of one smooth curve.
        step = finite & (tau > start) & (np.diff(xi) * self.x_scale < 6)
        tags = np.empty(2 * len(tau) - 1, dtype=np.intp)
        tags[0::2], tags[1::2] = finite, step[1:] & step[:-1]
        height = np.minimum(tau, self.y_span[1] + (self.y_span[1] - self.y_span[0]))
        line = lines.traced(self, np.repeat(xi, 2)[1:-1], np.repeat(height, 2), pixel, tags)
        return Staircase(lines.simpler(line, TOLERANCE * pixel), unbreaking)

    def _column_starts(self, xi: np.ndarray, width: float) -> Indices:
        """The first cell of each column, whose width is in stage units."""
        edges = self.x_span[0] + np.arange(0, self.area.width(), width) / self.x_scale
        return np.union1d(0, np.searchsorted(xi[:-1], edges).clip(max=len(xi) - 2))

    def _telling_cells(self, xi: np.ndarray, tau: np.ndarray, tolerance: float) -> Indices:
        """Of a thin column its first and its last cell, or all where others reach beyond those two."""
        starts = self._column_starts(xi, tolerance)
        sizes, height = np.diff(starts, append=len(tau)), np.minimum(tau, self.y_span[1])
        ends = height[starts], height[starts + sizes - 1]
        below = np.minimum(*ends) - np.minimum.reduceat(height, starts)
        above = np.maximum.reduceat(height, starts) - np.maximum(*ends)
        keep = np.repeat(np.maximum(below, above) * self.y_scale > tolerance, sizes)
        keep[starts] = keep[starts + sizes - 1] = True
        return np.flatnonzero(keep)

    def _columns(self, xi: np.ndarray, tau: np.ndarray) -> Line:
        """Noise has no curve. Each thin column gets a line from its earliest breaking to its latest."""
        starts = self._column_starts(xi, _COLUMN)
        low, high = np.minimum.reduceat(tau, starts), np.maximum.reduceat(np.where(tau < np.inf, tau, 0), starts)
        heights = np.minimum(np.column_stack((low, high)).ravel(), 2 * self.y_span[1] - self.y_span[0])
        tags = np.column_stack((low < np.inf, np.zeros(len(low)))).astype(np.intp).ravel()[:-1]
        return lines.clipped(self, Line(self.stage_x(np.repeat(xi[starts], 2)), self.stage_y(heights), tags))

    def _unbreaking(self, xi: np.ndarray, finite: np.ndarray, pixel: float) -> list[QRectF]:
        starts, stops = xi[np.flatnonzero(np.diff(finite, prepend=True, append=True))].reshape(-1, 2).T
        wide = (stops - starts) * self.x_scale > pixel / 2
        return [lines.band(self, start, stop) for start, stop in zip(starts[wide], stops[wide], strict=True)]


def _parted(line: Line, now: float) -> Line:
    """Tagged by fate: 1 above the line of the present time, 2 on or below it, and 0 where hidden."""
    x, y, tags = lines.cut(line, now)
    return Line(x, y, tags * (1 + (np.minimum(y[1:], y[:-1]) >= now)))
