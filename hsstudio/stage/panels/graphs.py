"""Panels that draw one of the solution's functions: u and F over x, and y, U, V and H over ξ."""

import numpy as np
from PyQt6.QtCore import QPointF
from PyQt6.QtGui import QPainter
from PyQt6.QtWidgets import QGraphicsScene

from hsstudio.scene.simplify import segment_distance
from hsstudio.stage import lines
from hsstudio.stage.frame import Frame, Graph, thinned
from hsstudio.stage.lines import Line
from hsstudio.stage.panels.base import Kind, Panel
from hsstudio.stage.text.labels import RIGHT, label, write
from hsstudio.stage.theme import DASHED, DOTTED, colour, pen
from solver.arrays import Floats, Indices
from solver.drawing.outline import XI, Fate, H, Particle, U, V, Y

_ROWS = {"x": Y, "x0": Y, "xi": XI, "u": U, "u0": U, "F": V, "F0": V, "y": Y, "U": U, "V": V, "H": H}
_NEVER = np.array([Fate.NEVER_BREAKS], dtype=np.intp)


class GraphPanel(Panel):
    def __init__(self, scene: QGraphicsScene, kind: Kind) -> None:
        super().__init__(scene, kind)
        self.rows = _ROWS[kind.x_axis], _ROWS[kind.y_axis]

    def graphs(self) -> list[Graph]:
        return [Graph(self, *self.rows)]

    def line(self, frame: Frame, values: Floats, fate: Indices | None = None, row: int | None = None) -> Line:
        x, y = values[self.rows[0]], values[self.rows[1] if row is None else row]
        if self.rows[0] == Y:  # Beyond the end nodes, the functions of x are constant.
            x = np.concatenate(([min(self.x_span[0], x[0])], x, [max(self.x_span[1], x[-1])]))
            y = np.concatenate((y[:1], y, y[-1:]))
            fate = None if fate is None else np.concatenate((_NEVER, fate, _NEVER))
        return lines.traced(self, x, y, frame.pixel, fate)

    def paint_live(self, painter: QPainter, frame: Frame) -> None:
        theme = frame.theme
        main = self.line(frame, frame.outline.values, frame.outline.fate)
        self.paint_under(painter, frame, main)
        if frame.selected is not None:
            self._paint_selection(painter, frame, *frame.selected)
        for variant, stroke in zip(frame.variants, theme.variant_pens(), strict=False):
            lines.draw(painter, self.line(frame, variant.values), stroke)
        lines.draw_tagged(painter, main, lines.fate_pens(theme, theme.line))
        if frame.exact is not None:
            lines.draw(painter, self.line(frame, frame.exact), pen(theme.ink, 0.48 * theme.line, DASHED))

    def paint_under(self, painter: QPainter, frame: Frame, main: Line) -> None:
        """What moves in time and lies beneath the curves."""

    def place_of(self, frame: Frame, particle: Particle) -> QPointF | None:
        return self.point(*particle.values[list(self.rows)])

    def particle_at(self, frame: Frame, point: QPointF) -> float | None:
        values = frame.outline.values
        if self.rows[0] == XI:
            return float(np.clip(self.data_at(point)[0], values[XI, 0], values[XI, -1]))
        # The nearest point of the curve, since a whole jump of F shares one x.
        x, y = self.across(values[Y]), self.down(values[self.rows[1]])
        distance, along = segment_distance(point.x() * 4, point.y(), x[:-1] * 4, y[:-1], x[1:] * 4, y[1:])
        k = int(np.argmin(distance))
        return float(values[XI, k] + along[k] * (values[XI, k + 1] - values[XI, k]))

    def _paint_selection(self, painter: QPainter, frame: Frame, first: Particle, last: Particle) -> None:
        theme, values = frame.theme, frame.outline.values
        across, up = self.rows
        painter.fillRect(lines.band(self, first.values[across], last.values[across], 5), colour(theme.highlight, 0.16))
        inside = (values[XI] > first.values[XI]) & (values[XI] < last.values[XI])
        chosen = np.column_stack((first.values, values[:, inside], last.values))
        lines.draw(
            painter,
            lines.traced(self, chosen[across], chosen[up], frame.pixel),
            pen(theme.highlight, 3.4 * theme.line, opacity=0.75),
        )


class WavePanel(GraphPanel):
    """u, over the ghost of the initial wave."""

    def paint_ground(self, painter: QPainter, frame: Frame) -> None:
        ghost = self.line(frame, thinned(frame.solution, 0.0, self.graphs(), frame.pixel).values)
        lines.draw(painter, ghost, pen(frame.theme.rule, 0.52 * frame.theme.line, DOTTED))


class EnergyPanel(GraphPanel):
    """F, under G. The gap between them is what has been dissipated."""

    def graphs(self) -> list[Graph]:
        return [Graph(self, Y, V), Graph(self, Y, H)]

    def paint_under(self, painter: QPainter, frame: Frame, main: Line) -> None:
        theme, values = frame.theme, frame.outline.values
        if (values[H, -1] - values[V, -1]) * self.y_scale < 0.2:
            return
        lossless = self.line(frame, values, row=H)
        lines.fill_between(painter, main, lossless, theme.broken, 0.13)
        lines.draw(painter, lossless, pen(theme.rule, 0.55 * theme.line, DASHED))
        self._name_the_gap(painter, frame, main, lossless)

    def _name_the_gap(self, painter: QPainter, frame: Frame, main: Line, lossless: Line) -> None:
        right = self.right - 12
        left = right - label("dissipated").width * 19
        upper, lower = (
            np.interp([left, right], lossless.x, lossless.y),
            np.interp([left, right], main.x, main.y),
        )
        if upper[1] > self.top + 22 and lower[1] - upper[1] > 3:
            write(painter, "$G$", right, float(upper[1]) - 7, 21, frame.theme.muted, RIGHT)
        top, bottom = max(upper.max(), self.top), min(lower.min(), self.bottom)
        if bottom - top > 26:
            write(painter, "dissipated", right, (top + bottom) / 2 + 7, 19, frame.theme.broken, RIGHT)
