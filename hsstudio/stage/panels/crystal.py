"""The liquid crystal that the equation models, as a strip of rods."""

import numpy as np
from PyQt6.QtCore import QLineF, QPointF, QRectF
from PyQt6.QtGui import QPainter

from hsstudio.scene.results.ranges import Spans
from hsstudio.stage import axis, lines
from hsstudio.stage.frame import Frame, Graph
from hsstudio.stage.panels.base import Panel
from hsstudio.stage.plot import MARGINS, TITLE_SIZE
from hsstudio.stage.text.labels import write
from hsstudio.stage.theme import Theme, colour, pen
from solver.drawing.outline import XI, Particle, U, Y

_SPACING = 22.0
_FURTHEST_TURN = np.radians(65)
_ROD = 62.0


class CrystalPanel(Panel):
    def arrange(self, cell: QRectF, theme: Theme) -> None:
        self.place(cell, theme, (*MARGINS[:3], axis.HEIGHT + 6))
        self.upright.setVisible(False)
        self.level.has_grid = False

    def aim(self, spans: Spans, fit: Spans) -> None:
        self.set_spans(spans["x"], fit["u"])

    def graphs(self) -> list[Graph]:
        return [Graph(self, Y, U)]

    def paint_titles(self, painter: QPainter, theme: Theme) -> None:
        room = self.area.width()
        taken = write(painter, self.kind.word, self.left, self.top - 13, TITLE_SIZE, theme.ink, room=room / 3) + 16
        note = "a schematic: each rod is turned in proportion to $u$"
        write(painter, note, self.left + taken, self.top - 13, 20, theme.muted, room=room - taken)
        self.paint_strip_label(painter, theme)

    def paint_live(self, painter: QPainter, frame: Frame) -> None:
        theme, values = frame.theme, frame.outline.values
        if frame.selected is not None:
            first, last = frame.selected
            painter.fillRect(lines.band(self, first.values[Y], last.values[Y], 5), colour(theme.highlight, 0.16))
        count = max(int(self.area.width() / _SPACING), 2)
        x = self.x_span[0] + (np.arange(count) + 0.5) / count * (self.x_span[1] - self.x_span[0])
        turn = np.interp(x, values[Y], values[U]) / max(map(abs, self.y_span)) * _FURTHEST_TURN
        fate = np.concatenate(([0], frame.outline.fate, [0]))[np.searchsorted(values[Y], x)]
        rows = max(int(self.area.height() / _ROD), 1)
        half = 0.42 * self.area.height() / rows
        for y in self.top + (np.arange(rows) + 0.5) * self.area.height() / rows:
            for centre, run, rise, own in zip(
                self.across(x), half * np.sin(turn), half * np.cos(turn), fate, strict=True
            ):
                painter.setPen(pen(theme.fates[own], 1.35 * theme.line))
                painter.drawLine(QLineF(centre - run, y + rise, centre + run, y - rise))

    def place_of(self, frame: Frame, particle: Particle) -> QPointF | None:
        return self.point(particle.values[Y], sum(self.y_span) / 2)

    def particle_at(self, frame: Frame, point: QPointF) -> float | None:
        return float(np.interp(self.data_at(point)[0], frame.outline.values[Y], frame.outline.values[XI]))
