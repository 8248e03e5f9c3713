"""A rectangle with two axes and a title, and the map from its data to the stage's units."""

import math

import pyqtgraph as pg
from PyQt6.QtCore import QPointF, QRectF
from PyQt6.QtGui import QPainter
from PyQt6.QtWidgets import QGraphicsScene

from hsstudio.scene.wave import Span
from hsstudio.stage import axis
from hsstudio.stage.text.labels import CENTRE, RIGHT, label, write
from hsstudio.stage.theme import Theme
from solver.arrays import Floats

TITLE_SIZE = 26.0
MARGINS = (axis.WIDTH, 42.0, 14.0, axis.HEIGHT + 32.0)  # left, top, right, bottom

_SQUAT = 300.0


class Plot:
    def __init__(self, scene: QGraphicsScene, title: str, x_label: str) -> None:
        self.title, self.x_label = title, x_label
        self.view = pg.ViewBox(enableMouse=False, enableMenu=False, defaultPadding=0)
        self.view.disableAutoRange()
        self.level, self.upright = axis.Axis("bottom", self.view), axis.Axis("left", self.view)
        self.items = (self.view, self.level, self.upright)
        for item in self.items:
            scene.addItem(item)
        self.cell = QRectF()
        self.area = QRectF(0, 0, 1, 1)
        self.x_span: Span = (0.0, 1.0)
        self.y_span: Span = (0.0, 1.0)
        self._remap()

    def place(self, cell: QRectF, theme: Theme, margins: tuple[float, float, float, float] = MARGINS) -> None:
        left, top, right, bottom = margins
        self.cell = cell
        # Where height is scarce, the axis's name goes beside its numbers and not under them.
        self.level.has_room_below = margins is MARGINS and cell.height() >= _SQUAT
        self.level.kept_clear = 14.0 if margins is MARGINS and not self.level.has_room_below else -math.inf
        bottom = bottom if self.level.has_room_below else min(bottom, axis.HEIGHT + 8)
        width, height = max(cell.width() - left - right, 8), max(cell.height() - top - bottom, 8)
        self.area = QRectF(cell.x() + left, cell.y() + top, width, height)
        self.view.setGeometry(self.area)
        for ruler in (self.level, self.upright):
            ruler.theme = theme
            ruler.place(self.area)
        self._remap()

    def set_visible(self, visible: bool) -> None:
        for item in self.items:
            item.setVisible(visible)

    def set_spans(self, x_span: Span, y_span: Span) -> None:
        if (x_span, y_span) != (self.x_span, self.y_span):
            self.x_span, self.y_span = x_span, y_span
            self.view.setRange(xRange=x_span, yRange=y_span, padding=0)
            self._remap()

    def across(self, x: Floats | float) -> Floats:
        return (x - self.x_span[0]) * self.x_scale + self.left  # type: ignore[return-value]

    def down(self, y: Floats | float) -> Floats:
        return (self.y_span[0] - y) * self.y_scale + self.bottom  # type: ignore[return-value]

    def point(self, x: float, y: float) -> QPointF:
        """Far-off points are drawn in, since the painter loses shapes with huge coordinates."""
        return QPointF(min(max(float(self.across(x)), -1e4), 2e4), min(max(float(self.down(y)), -1e4), 2e4))

    def data_at(self, point: QPointF) -> tuple[float, float]:
        return (
            self.x_span[0] + (point.x() - self.left) / self.x_scale,
            self.y_span[0] + (self.bottom - point.y()) / self.y_scale,
        )

    def paint_titles(self, painter: QPainter, theme: Theme) -> None:
        area = self.area
        write(painter, self.title, area.left(), area.top() - 13, TITLE_SIZE, theme.ink, room=area.width() + 10)
        if self.level.has_room_below:
            write(painter, self.x_label, area.center().x(), self.bottom + 54, 23, theme.ink, CENTRE)
        else:
            write(painter, self.x_label, self.right + 10, self.bottom + 28, 23, theme.ink, RIGHT)

    def paint_strip_label(self, painter: QPainter, theme: Theme) -> None:
        """Where a plot with no upright axis has room for the level one's name."""
        write(painter, self.x_label, self.left - 32, self.bottom + 28, 23, theme.ink, RIGHT)

    def fits_beside_title(self, width: float) -> bool:
        return label(self.title).width * TITLE_SIZE + width + 12 <= self.area.width()

    def _remap(self) -> None:
        area = self.area
        self.left, self.top, self.right, self.bottom = area.left(), area.top(), area.right(), area.bottom()
        self.x_scale = self.area.width() / (self.x_span[1] - self.x_span[0])
        self.y_scale = self.area.height() / (self.y_span[1] - self.y_span[0])
