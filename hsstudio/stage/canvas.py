"""A picture that is laid out in its own units and scaled, so that every size shows the same thing."""

import math
from dataclasses import replace

import pyqtgraph as pg
from PyQt6.QtCore import QRectF, QSize, Qt
from PyQt6.QtGui import QImage, QKeyEvent, QPainter, QPaintEvent
from PyQt6.QtWidgets import QGraphicsView, QWidget

from hsstudio.stage.medium import PAGE, PIXELS, TALK
from hsstudio.stage.theme import THEMES, Theme, colour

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
        self.page_size: tuple[float, float] | None = None  # in points
        self.is_transparent = False  # For `paint_picture` alone: cached layers are opaque.
        self.remarks: list[str] = []  # on what the page had no room for, when it was last laid out

    def set_page(self, points: tuple[float, float] | None) -> None:
        """Lay the picture out for a page of this width and height, with type in points. None undoes that."""
        self.page_size = points
        self.set_theme(self.theme)
        self.viewport().update()

    def set_theme(self, theme: Theme) -> None:
        medium = PAGE if self.page_size is not None else TALK if theme.is_for_talk else PIXELS
        self.theme = theme if theme.medium is medium else replace(theme, medium=medium)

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
        if self.page_size is not None:
            return size[0] / self.page_size[0] * self.theme.points_per_unit
        return math.sqrt(size[0] * size[1] / _AREA) * self.theme.magnification

    def bounds(self, size: Size) -> QRectF:
        """The whole picture, in stage units."""
        if self.page_size is not None:  # Not from the pixels, whose rounding must not change the layout.
            return QRectF(0, 0, *(side / self.theme.points_per_unit for side in self.page_size))
        scale = self.pixels_per_unit(size)
        return QRectF(0, 0, size[0] / scale, size[1] / scale)

    def enter_units(self, painter: QPainter, size: Size) -> None:
        scale = self.pixels_per_unit(size)
        painter.scale(scale, scale)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def paint_paper(self, painter: QPainter, size: Size) -> None:
        if not self.is_transparent:
            scale = self.pixels_per_unit(size)
            whole = self.bounds(size) | QRectF(0, 0, size[0] / scale, size[1] / scale)
            painter.save()
            # Antialiased, the last column would keep a trace of whatever was in the image's memory.
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
            painter.fillRect(whole.adjusted(-1, -1, 1, 1), colour(self.theme.paper))
            painter.restore()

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
