"""The pyqtgraph items that a plot holds.

They are sized in stage units, where the stock ones are sized in screen pixels, so that every size of output is the same
picture. Each has had its data mapped by its box, and expects a painter in stage units.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PyQt6.QtCore import QLineF, QPointF, QRectF, Qt
from PyQt6.QtGui import QColor, QImage, QPainter, QPen
from pyqtgraph.functions import arrayToQPolygonF

from hsstudio.stage.lines import Line
from hsstudio.stage.text.labels import write


class Item(pg.GraphicsObject):
    def boundingRect(self) -> QRectF:
        """Empty, so that the mouse passes through to the box."""
        return QRectF()


class Curve(Item):
    line: Line
    pens: QPen | dict[int, QPen]
    stroke: Callable[[QPainter, Line, Any], None]

    def paint(self, painter: QPainter, *_: object) -> None:
        self.stroke(painter, self.line, self.pens)


class Fill(Item):
    """A faint tint between two lines."""

    first: Line
    second: Line
    colour: QColor

    def paint(self, painter: QPainter, *_: object) -> None:
        first, second = self.first, self.second
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(self.colour)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)  # A faint tint does not need it.
        painter.drawPolygon(arrayToQPolygonF(np.append(first.x, second.x[::-1]), np.append(first.y, second.y[::-1])))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setBrush(Qt.BrushStyle.NoBrush)


class Polygon(Item):
    corners: Sequence[QPointF]
    colour: QColor

    def paint(self, painter: QPainter, *_: object) -> None:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(self.colour)
        painter.drawPolygon(*self.corners)
        painter.setBrush(Qt.BrushStyle.NoBrush)


class Rectangles(Item):
    boxes: Sequence[QRectF]
    colour: QColor

    def paint(self, painter: QPainter, *_: object) -> None:
        for box in self.boxes:
            painter.fillRect(box, self.colour)


class Segments(Item):
    segments: Sequence[QLineF]
    pen: QPen

    def paint(self, painter: QPainter, *_: object) -> None:
        if self.segments:
            painter.setPen(self.pen)
            painter.drawLines(*self.segments)


class Dots(Item):
    centres: Sequence[QPointF]
    radius: float
    colour: QColor
    rim: QPen | None

    def paint(self, painter: QPainter, *_: object) -> None:
        painter.setPen(Qt.PenStyle.NoPen if self.rim is None else self.rim)
        painter.setBrush(self.colour)
        for centre in self.centres:
            painter.drawEllipse(centre, self.radius, self.radius)
        painter.setBrush(Qt.BrushStyle.NoBrush)


class Label(Item):
    """Its fields are the arguments of `write`."""

    markup: str
    place: tuple[float, float]
    size: float
    ink: str
    align: float
    room: float

    def paint(self, painter: QPainter, *_: object) -> None:
        write(painter, self.markup, *self.place, self.size, self.ink, self.align, self.room)


class Swatch(Item):
    """A small image beside the data, such as a colour bar."""

    box: QRectF
    image: QImage

    def paint(self, painter: QPainter, *_: object) -> None:
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.drawImage(self.box, self.image)
