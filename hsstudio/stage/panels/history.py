"""The wave at many times, one behind another."""

import numpy as np
from PyQt6.QtCore import QPointF
from PyQt6.QtGui import QPainter

from hsstudio.results.ranges import history_level
from hsstudio.results.thinning import Graph, Resolution, thinned
from hsstudio.stage import lines
from hsstudio.stage.frame import Frame
from hsstudio.stage.layer import Layer
from hsstudio.stage.lines import Line
from hsstudio.stage.panels.base import Panel
from hsstudio.stage.theme import pen
from hsstudio.stage.ticks import fitted_ticks
from solver.arrays import Floats
from solver.drawing.outline import Outline, U, Y
from solver.drawing.particles import Particle

_SPACING, _FEWEST, _MOST = 13.0, 8, 36  # stage units of the panel's height for each wave, and how many there are
_COLUMNS = 640
_HIDDEN = -1


class HistoryPanel(Panel, draws=["history"]):
    """A wave is drawn over x at the height t + scale·(u − level), with the earlier ones in front of it."""

    def set_up(self) -> None:
        self.x_axis.has_grid = self.y_axis.has_grid = False
        self._scale = 1.0

    def set_ranges(self, frame: Frame) -> None:
        spans, t_end = frame.spans_of_run, frame.run.t_end
        self._scale = t_end / spans["history_u"][1]
        self.set_spans(spans["x"], spans["history"])
        self.y_axis.fixed_ticks = fitted_ticks(0.0, t_end, 0.6 * t_end * self.y_scale, is_vertical=True)

    def graphs(self) -> list[Graph]:
        return [Graph(Resolution(self.x_span, self.x_scale, self.y_scale * self._scale), Y, U)]

    def paint_titles(self, painter: QPainter) -> None:
        super().paint_titles(painter)
        self.paint_time_symbol(painter)

    def draw_static(self, layer: Layer, frame: Frame) -> None:
        count = int(np.clip(self.area.height() / _SPACING, _FEWEST, _MOST))
        columns = np.linspace(self.left, self.right, _COLUMNS + 1)
        horizon, shown = np.full(len(columns), np.inf), []
        for t in np.linspace(0, frame.run.t_end, count + 1).tolist():
            line = self._line(frame, thinned(frame.solution, t, self.graphs(), frame.pixel))
            shown.append(_above(line, columns, horizon))
            horizon = np.minimum(horizon, np.interp(columns, line.x, line.y))
        for line in reversed(shown):
            layer.line(lines.simpler(line, 0.1 * frame.pixel), self.theme.fate_pens(0.36 * frame.theme.line))

    def draw_live(self, layer: Layer, frame: Frame) -> None:
        line = self._line(frame, frame.outline)
        layer.line(line, pen(frame.theme.paper, 2 * frame.theme.line))
        layer.line(line, frame.theme.fate_pens())

    def place_of(self, frame: Frame, particle: Particle) -> QPointF | None:
        height = frame.t + self._scale * (particle.values[U] - _level(frame, frame.outline.values[U]))
        return self.point(self.x_in_view(frame, particle.values[Y]), height)

    def particle_at(self, frame: Frame, point: QPointF) -> float | None:
        return frame.course.label_at(frame.outline.values, self.data_at(point)[0])

    def _line(self, frame: Frame, outline: Outline) -> Line:
        whole = self.unrolled(frame, outline.values)
        x, u = whole.values[[Y, U]]
        x = np.concatenate(([min(self.x_span[0], x[0])], x, [max(self.x_span[1], x[-1])]))
        heights = outline.t + self._scale * (np.pad(u, 1, mode="edge") - _level(frame, outline.values[U]))
        return lines.traced(self, x, heights, frame.pixel, np.pad(whole.of_spans(outline.fate), 1))


def _level(frame: Frame, u: Floats) -> float:
    return history_level(u, frame.course.is_periodic)


def _above(line: Line, columns: Floats, horizon: Floats) -> Line:
    """The line, with its parts hidden that lie below those in front. The stage's y runs downwards."""
    x = np.concatenate((line.x, columns))
    order = np.argsort(x, kind="stable")
    x, y = x[order], np.concatenate((line.y, np.interp(columns, line.x, line.y)))[order]
    tags = line.tags[np.clip(np.cumsum(order < len(line.x))[:-1] - 1, 0, len(line.tags) - 1)]
    front = np.interp(x, columns, np.minimum(horizon, 1e6))
    x, depth, tags = lines.cut(Line(x, y - front, tags), 0.0)
    y = depth + np.interp(x, columns, np.minimum(horizon, 1e6))
    return Line(x, y, np.where(depth[1:] + depth[:-1] < 0, tags, _HIDDEN))
