"""The liquid crystal that the equation models, as a strip of rods."""

import numpy as np
from PyQt6.QtCore import QLineF, QPointF, QRectF
from PyQt6.QtGui import QPainter

from hsstudio.results.thinning import Graph
from hsstudio.stage.frame import Frame
from hsstudio.stage.layer import Layer
from hsstudio.stage.medium import AXIS_HEIGHT, MARGINS
from hsstudio.stage.panels.base import Panel
from hsstudio.stage.text.labels import write
from hsstudio.stage.theme import Theme
from solver.drawing.outline import U, Y
from solver.drawing.particles import Particle

_SPACING = 22.0
_FURTHEST_TURN = np.radians(65)
_ROD = 62.0


class CrystalPanel(Panel, draws=["crystal"]):
    def set_up(self) -> None:
        self.title = ""
        self.has_y_axis = self.x_axis.has_grid = False

    def arrange(self, cell: QRectF, theme: Theme) -> None:
        self.place(cell, theme, (*MARGINS[:3], AXIS_HEIGHT + 6))

    def set_ranges(self, frame: Frame) -> None:
        self.set_spans(frame.spans["x"], frame.fit["u"])

    def graphs(self) -> list[Graph]:
        return [Graph(self, Y, U)]

    def paint_titles(self, painter: QPainter) -> None:
        if self.theme.shows_panel_titles:
            room, y, theme = self.area.width(), self.top - 13, self.theme
            taken = write(painter, self.entry.word, self.left, y, self.title_size, theme.ink, room=room / 3) + 16
            note = "a schematic: each rod is turned in proportion to $u$"
            if not write(painter, note, self.left + taken, y, 20, theme.muted, room=room - taken):
                write(painter, "a schematic", self.left + taken, y, 20, theme.muted, room=room - taken)
        super().paint_titles(painter)

    def draw_live(self, layer: Layer, frame: Frame) -> None:
        theme, whole = frame.theme, frame.course.unrolled(frame.outline.values, self.x_span)
        values = whole.values
        self.draw_selected_places(layer, frame)
        count = max(int(self.area.width() / _SPACING), 2)
        x = self.x_span[0] + (np.arange(count) + 0.5) / count * (self.x_span[1] - self.x_span[0])
        turn = np.interp(x, values[Y], values[U]) / max(map(abs, self.y_span)) * _FURTHEST_TURN
        fate = np.concatenate(([0], whole.of_spans(frame.outline.fate), [0]))[np.searchsorted(values[Y], x)]
        rows = max(int(self.area.height() / _ROD), 1)
        half = 0.42 * self.area.height() / rows
        heights = self.top + (np.arange(rows) + 0.5) * self.area.height() / rows
        rods = np.column_stack((self.stage_x(x), half * np.sin(turn), half * np.cos(turn)))
        for own, stroke in theme.fate_pens(1.35 * theme.line).items():
            chosen = rods[fate == own].tolist()
            layer.segments(
                (QLineF(at - run, y + rise, at + run, y - rise) for y in heights for at, run, rise in chosen), stroke
            )

    def place_of(self, frame: Frame, particle: Particle) -> QPointF | None:
        return self.point(self.x_in_view(frame, particle.values[Y]), sum(self.y_span) / 2)

    def particle_at(self, frame: Frame, point: QPointF) -> float | None:
        return frame.course.label_at(frame.outline.values, self.data_at(point)[0])
