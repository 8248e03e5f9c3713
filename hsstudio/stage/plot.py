"""A pyqtgraph ViewBox with two axes and a title."""

import math
from typing import Any

import numpy as np
import pyqtgraph as pg
from PyQt6.QtCore import QPointF, QRectF, Qt
from PyQt6.QtGui import QPainter
from PyQt6.QtWidgets import QGraphicsScene

from hsstudio.problem.wave import Span
from hsstudio.stage import axis
from hsstudio.stage.medium import MARGINS, PAGE, TALK, Margins
from hsstudio.stage.text.labels import CENTRE, RIGHT, label, write
from hsstudio.stage.theme import THEMES, Theme
from solver.arrays import Floats

_NAME_BELOW = 22.0  # the extra margin on a page, for the name of the x axis
_LOW_CELL = 300.0
_WORDS_SIZE, _ROOM_FOR_WORDS = 19.0, 190.0  # for the name of an x axis, beside its numbers
_NOTCH = 0.8  # the zoom for one notch of the wheel


class Plot(pg.ViewBox):
    """Its graphics scene is in stage units. `area` is the box itself, and `cell` includes its axes and title."""

    def __init__(self, scene: QGraphicsScene, title: str, x_label: str) -> None:
        super().__init__(enableMouse=False, enableMenu=False, defaultPadding=0)
        self.disableAutoRange()
        self.state["wheelScaleFactor"] = math.log(_NOTCH, 1.02) / 120
        self.title, self.x_label = title, x_label
        self.x_words = ""  # what its x axis measures, to go in front of the symbol
        self.short_title = ""  # for a page that has no room for the title
        self.theme = THEMES["light"]
        self.x_axis, self.y_axis = axis.AxisItem("bottom", self), axis.AxisItem("left", self)
        self.has_y_axis = True
        self.zooms_y = self.drags_y = True  # inside the box; on the y axis itself both always work
        for item in (self, self.x_axis, self.y_axis):
            scene.addItem(item)
        self.cell = QRectF()
        self.area = QRectF(0, 0, 1, 1)
        self.setGeometry(self.area)
        self.set_spans((0.0, 1.0), (0.0, 1.0))

    def place(self, cell: QRectF, theme: Theme, margins: Margins = MARGINS) -> None:
        left, top, right, bottom = margins
        self.cell, self.theme = cell, theme
        # Where height is scarce, the axis's name goes beside its numbers and not under them.
        self.x_axis.has_room_below = margins is MARGINS and cell.height() >= _LOW_CELL and theme.medium is not TALK
        self.x_axis.kept_clear = 14.0 if margins is MARGINS and not self.x_axis.has_room_below else -math.inf
        bottom = bottom if self.x_axis.has_room_below else min(bottom, theme.medium.least_margins[3])
        if theme.medium is PAGE:
            left, _, right, bottom = PAGE.least_margins
            top = min(top, PAGE.least_margins[1])
            bottom += _NAME_BELOW * self.x_axis.has_room_below
        elif self.x_words and not self.x_axis.has_room_below and cell.width() - left - right > _ROOM_FOR_WORDS:
            self.x_axis.kept_clear = label(self._x_name).width * _WORDS_SIZE
        width, height = max(cell.width() - left - right, 8), max(cell.height() - top - bottom, 8)
        self.set_area(QRectF(cell.x() + left, cell.y() + top, width, height))

    def set_area(self, area: QRectF) -> None:
        self.area = area
        self.setGeometry(self.area)
        for item in (self.x_axis, self.y_axis):
            item.theme = self.theme
            item.place(self.area)
        self.set_spans(self.x_span, self.y_span)

    def set_visible(self, visible: bool) -> None:
        self.setVisible(visible)
        self.x_axis.setVisible(visible)
        self.y_axis.setVisible(visible and self.has_y_axis)

    def set_spans(self, x_span: Span, y_span: Span) -> None:
        """The mapping is kept as plain numbers. pyqtgraph is told only when it needs to know, which is far quicker."""
        area = self.area
        self.left, self.top, self.right, self.bottom = area.left(), area.top(), area.right(), area.bottom()
        self.x_span, self.y_span = ((float(low), float(high)) for low, high in (x_span, y_span))
        self.x_axis.span, self.y_axis.span = (x_low, x_high), (y_low, y_high) = self.x_span, self.y_span
        self.x_scale, self.y_scale = area.width() / (x_high - x_low), area.height() / (y_high - y_low)
        self._x_offset, self._y_offset = self.left - x_low * self.x_scale, self.bottom + y_low * self.y_scale

    def update_box(self) -> None:
        """Give the ranges to the ViewBox, before it answers the mouse or places one of pyqtgraph's own items."""
        self.setRange(xRange=self.x_span, yRange=self.y_span, padding=0, disableAutoRange=False)
        self.updateMatrix()

    def stage_x(self, x: Floats | float) -> Floats:
        return x * self.x_scale + self._x_offset  # type: ignore[return-value]

    def stage_y(self, y: Floats | float) -> Floats:
        return self._y_offset - y * self.y_scale  # type: ignore[return-value]

    def point(self, x: float, y: float) -> QPointF:
        """Far-off points are pulled in, since the painter loses shapes with huge coordinates."""
        return QPointF(min(max(float(self.stage_x(x)), -1e4), 2e4), min(max(float(self.stage_y(y)), -1e4), 2e4))

    def data_at(self, point: QPointF) -> tuple[float, float]:
        return (point.x() - self._x_offset) / self.x_scale, (self._y_offset - point.y()) / self.y_scale

    @property
    def _x_name(self) -> str:
        return f"{self.x_words} {self.x_label}".strip()

    @property
    def title_size(self) -> float:
        return self.theme.medium.title_size

    @property
    def shown_title(self) -> str:
        if not self.theme.shows_panel_titles:
            return ""
        is_too_long = label(self.title).width * self.theme.medium.smallest_title > self.area.width() + 10
        return (self.short_title or self.title) if is_too_long else self.title

    @property
    def title_width(self) -> float:
        return label(self.shown_title).width * self.title_size

    def fits_beside_title(self, width: float) -> bool:
        return self.title_width + width + 12 <= self.area.width()

    def paint_axes(self, painter: QPainter, pixel: float) -> None:
        self.x_axis.name_width = label(self._x_name).width * self.theme.medium.symbol_size
        self.x_axis.paint_axis(painter, pixel)
        if self.has_y_axis:
            self.y_axis.paint_axis(painter, pixel)
        self.paint_titles(painter)

    def paint_inner_factors(self, painter: QPainter) -> None:
        """Last of all: an axis's factor that has no room outside the box."""
        for item in (self.x_axis, self.y_axis)[: 1 + self.has_y_axis]:
            item.paint_factor(painter, is_inside=True)

    def paint_titles(self, painter: QPainter) -> None:
        area, ink = self.area, self.theme.ink
        write(painter, self.shown_title, area.left(), area.top() - 13, self.title_size, ink, room=area.width() + 10)
        name, size, is_below = self._x_name, self.theme.medium.symbol_size, self.x_axis.has_room_below
        if self.theme.medium is PAGE:
            if is_below:
                write(painter, name, area.center().x(), self.bottom + 48, size, ink, CENTRE)
            else:
                write(painter, self.x_label, self.right + 3, self.bottom + 5, size, ink)
        elif not self.has_y_axis:
            write(painter, self.x_label, self.left - 32, self.bottom + 28, size, ink, RIGHT)
        elif is_below:
            write(painter, name, area.center().x(), self.bottom + 54, size, ink, CENTRE, area.width() + 40)
        elif self.x_axis.kept_clear > 14:
            write(painter, name, self.right + 10, self.bottom + 27, _WORDS_SIZE, ink, RIGHT)
        else:
            write(painter, self.x_label, self.right + 10, self.bottom + 28, size, ink, RIGHT)

    def paint_time_symbol(self, painter: QPainter) -> None:
        """Name a y axis that is the time."""
        ticks = self.y_axis.ticks().values  # Between two numbers there is always room.
        middle = np.mean(ticks[len(ticks) // 2 - 1 :][:2] or self.y_span)
        size = self.theme.medium.symbol_size
        write(painter, "$t$", self.cell.left() + 8, float(self.stage_y(float(middle))) + 7, size, self.theme.ink)

    def wheelEvent(self, event: Any, axis: int | None = None) -> None:
        self.update_box()
        super().wheelEvent(event, 0 if axis is None and not self.zooms_y else axis)

    def mouseDragEvent(self, event: Any, axis: int | None = None) -> None:
        self.update_box()
        super().mouseDragEvent(_WithLeftButton(event), 0 if axis is None and not self.drags_y else axis)

    def pinch(self, factor: float, point: QPointF) -> None:
        """pyqtgraph has no gestures, so this does for a pinch what its wheel does."""
        moved = [self.mouseEnabled()[0], self.mouseEnabled()[1] and self.zooms_y]
        if any(moved):
            self.update_box()
            self.scaleBy([factor if moves else None for moves in moved], self.mapSceneToView(point))
            self.sigRangeChangedManually.emit(moved)


class _WithLeftButton:
    """A drag as if by the left button. Every button pans here, where pyqtgraph's right one would zoom."""

    def __init__(self, event: Any) -> None:
        self._event = event

    def __getattr__(self, name: str) -> Any:
        return getattr(self._event, name)

    def button(self) -> Qt.MouseButton:
        return Qt.MouseButton.LeftButton
