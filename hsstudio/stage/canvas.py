"""A picture that is laid out in its own units and scaled, so that every size shows the same thing."""

import math

import pyqtgraph as pg
from PyQt6.QtCore import QRectF, QSize, Qt
from PyQt6.QtGui import QImage, QKeyEvent, QPainter, QPaintEvent
from PyQt6.QtWidgets import QGraphicsView, QWidget

from hsstudio.stage.theme import THEMES, colour

Size = tuple[int, int]  # in device pixels

_AREA = 1920 * 1080  # in stage units, whatever the shape


def blank_image(size: Size) -> QImage:
    return QImage(*size, QImage.Format.Format_RGB32)


class Canvas(pg.GraphicsView):
    """A widget in the window, and never shown in an export. Both paint with `paint_picture`."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent, useOpenGL=False, background=None)
        # It repaints when told to, and not each time that pyqtgraph moves an axis.
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.NoViewportUpdate)
        self.setCacheMode(QGraphicsView.CacheModeFlag.CacheNone)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.viewport().setAutoFillBackground(False)
        self.setAcceptDrops(False)
        self.viewport().setAcceptDrops(False)
        self.theme = THEMES["light"]

    def paint_picture(self, painter: QPainter, size: Size) -> None:
        """As strokes and fills, fit for vector formats."""
        raise NotImplementedError

    def paint_pixels(self, painter: QPainter, size: Size) -> None:
        """The same picture on an image or a screen, where parts of it may come from a cache."""
        self.paint_picture(painter, size)

    def image(self, size: Size, reuse: QImage | None = None) -> QImage:
        image = blank_image(size) if reuse is None else reuse
        with QPainter(image) as painter:
            self.paint_pixels(painter, size)
        return image

    def pixels_per_unit(self, size: Size) -> float:
        return math.sqrt(size[0] * size[1] / _AREA) * self.theme.magnification

    def bounds(self, size: Size) -> QRectF:
        """The whole picture, in stage units."""
        scale = self.pixels_per_unit(size)
        return QRectF(0, 0, size[0] / scale, size[1] / scale)

    def enter_units(self, painter: QPainter, size: Size) -> None:
        scale = self.pixels_per_unit(size)
        painter.scale(scale, scale)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def paint_paper(self, painter: QPainter, size: Size) -> None:
        painter.fillRect(self.bounds(size).adjusted(-1, -1, 1, 1), colour(self.theme.paper))

    def match_scene_to_screen(self) -> None:
        """Tell pyqtgraph where the stage's units lie in the widget, so that its items get the mouse."""
        scale = self.devicePixelRatioF() / self.pixels_per_unit(self.screen_size())
        self.setRange(QRectF(0, 0, self.viewport().width() * scale, self.viewport().height() * scale), padding=0)

    def screen_size(self) -> Size:
        size, ratio = self.viewport().size(), self.devicePixelRatioF()
        return max(math.ceil(size.width() * ratio), 1), max(math.ceil(size.height() * ratio), 1)

    def paintEvent(self, event: QPaintEvent | None) -> None:
        with QPainter(self.viewport()) as painter:
            painter.scale(1 / self.devicePixelRatioF(), 1 / self.devicePixelRatioF())
            self.paint_pixels(painter, self.screen_size())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """pyqtgraph would swallow the keys, which are the window's."""
        event.ignore()

    def sizeHint(self) -> QSize:
        return QSize(800, 450)
