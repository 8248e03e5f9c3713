"""The pyqtgraph items that a plot holds.

They are sized in stage units, where the stock ones are sized in screen pixels, so that every size of output is the same
picture. Each has had its data mapped by its box, and expects a painter in stage units.
"""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
import pyqtgraph as pg
from PyQt6.QtCore import QLineF, QPointF, QRectF, Qt
from PyQt6.QtGui import QColor, QImage, QPainter, QPen
from pyqtgraph.functions import arrayToQPolygonF

from hsstudio.stage.lines import Line
from hsstudio.stage.text.captions import Prose
from hsstudio.stage.text.glyphs import is_on_pixels
from hsstudio.stage.text.labels import label_box, write
from hsstudio.stage.theme import Pen, colour
from solver.arrays import Floats

_SUBPIXELS = 4


class Item(pg.GraphicsObject):
    fade = 1.0  # its opacity; Qt's own setter would cost more than painting a small item

    def boundingRect(self) -> QRectF:
        """Empty, so that the mouse passes through to the box."""
        return QRectF()


class Curve(Item):
    line: Line
    pens: QPen | dict[int, Pen]
    stroke: Callable[[QPainter, Line, Any], None]

    def paint(self, painter: QPainter, *_: object) -> None:
        self.stroke(painter, self.line, self.pens)


class Fill(Item):
    """The area between two lines."""

    first: Line
    second: Line
    colour: QColor

    def paint(self, painter: QPainter, *_: object) -> None:
        first, second = self.first, self.second
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(self.colour)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, self.colour.alphaF() > 0.5)  # A tint needs none.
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
        if segments := [segment for segment in self.segments if not segment.isNull()]:  # See `strokes._SHORTEST`.
            painter.setPen(self.pen)
            painter.drawLines(*segments)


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
    """Its fields are mostly the arguments of `write`."""

    markup: str
    place: tuple[float, float]
    size: float
    ink: str
    align: float
    room: float
    backing: QColor | None  # so that it can be read over curves

    @property
    def box(self) -> QRectF:
        return label_box(self.markup, *self.place, self.size, self.align)

    def paint(self, painter: QPainter, *_: object) -> None:
        if self.backing is not None:
            painter.fillRect(self.box, self.backing)
        write(painter, self.markup, *self.place, self.size, self.ink, self.align, self.room)


class ProseLine(Item):
    """A user's text on one line, which fills the box."""

    text: Prose
    box: QRectF
    baseline: float
    size: float
    ink: str

    def paint(self, painter: QPainter, *_: object) -> None:
        self.text.paint_line(painter, self.box.left(), self.baseline, self.size, self.ink)


class Beads(Item):
    """Many dots of one size, each in a colour of its own. A darker rim tells them apart where they crowd."""

    x: Floats
    y: Floats
    inks: Sequence[str]
    radius: float

    def paint(self, painter: QPainter, *_: object) -> None:
        if not is_on_pixels(painter):
            for x, y, ink in zip(self.x, self.y, self.inks, strict=True):
                _paint_bead(painter, QPointF(x, y), self.radius, ink)
            return
        # Copying small images is ten times as quick as drawing each circle.
        device, before = painter.deviceTransform(), painter.transform()
        radius = round(self.radius * device.m11(), 2)
        places = np.array([self.x * device.m11() + device.dx(), self.y * device.m22() + device.dy()])
        corners, parts = np.divmod(np.rint(places * _SUBPIXELS).astype(np.intp), _SUBPIXELS)
        corners -= _bead_reach(radius)
        painter.setTransform(device.inverted()[0], combine=True)
        for left, top, right, down, ink in zip(*corners.tolist(), *parts.tolist(), self.inks, strict=True):
            painter.drawImage(left, top, _bead_image(radius, right, down, ink))
        painter.setTransform(before)


def _paint_bead(painter: QPainter, centre: QPointF, radius: float, ink: str) -> None:
    painter.setPen(QPen(colour(ink).darker(145), 0.25 * radius))
    painter.setBrush(colour(ink))
    painter.drawEllipse(centre, radius, radius)
    painter.setBrush(Qt.BrushStyle.NoBrush)


def _bead_reach(radius: float) -> int:
    return math.ceil(1.15 * radius) + 1


@lru_cache(maxsize=256)
def _bead_image(radius: float, right: int, down: int, ink: str) -> QImage:
    reach = _bead_reach(radius)
    image = QImage(2 * reach + 1, 2 * reach + 1, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        _paint_bead(painter, QPointF(reach + right / _SUBPIXELS, reach + down / _SUBPIXELS), radius, ink)
    return image


class Swatch(Item):
    """A small image beside the data, such as a colour bar."""

    box: QRectF
    image: QImage

    def paint(self, painter: QPainter, *_: object) -> None:
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.drawImage(self.box, self.image)
