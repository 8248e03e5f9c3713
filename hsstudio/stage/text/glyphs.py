"""Outlined text, painted as shapes in a vector format and from a cache of small images on pixels."""

import math
from dataclasses import dataclass
from functools import lru_cache

from PyQt6.QtCore import QPoint, QPointF, Qt
from PyQt6.QtGui import QImage, QPaintEngine, QPainter, QPainterPath, QPainterPathStroker, QPen, QTransform

from hsstudio.stage.theme import colour

SCRIPT_SCALE = 0.7  # the size of a subscript or a superscript, relative to the text

_BOLD = 0.045  # the stroke that stands in for a bold font, relative to the size
_SUBPIXELS = 4


@dataclass(frozen=True, eq=False)
class Glyphs:
    """Text at size 1, with its baseline starting at the origin."""

    path: QPainterPath
    width: float
    missing: str = ""  # the characters that no font has

    def transformed(self, transform: QTransform) -> "Glyphs":
        """Return the text scaled, slanted or raised. Its width follows the horizontal scale."""
        return Glyphs(transform.map(self.path), self.width * transform.m11(), self.missing)

    def scaled(self, factor: float) -> "Glyphs":
        """Return the text at this size."""
        return self.transformed(QTransform.fromScale(factor, factor))

    def paint(self, painter: QPainter, x: float, y: float, size: float, ink: str, bold: bool = False) -> None:
        if size <= 0:  # There is no room for it.
            return
        before = painter.transform()
        if is_on_pixels(painter):
            # Copying a cached image is far cheaper than filling the outlines on every frame.
            device = painter.deviceTransform()
            origin = device.map(QPointF(x, y))
            (column, across), (row, down) = (
                divmod(round(v * _SUBPIXELS), _SUBPIXELS) for v in (origin.x(), origin.y())
            )
            image = _sprite(self, round(size * device.m11(), 2), across, down, ink, bold)
            painter.setTransform(device.inverted()[0], combine=True)
            painter.drawImage(image.offset() + QPoint(column, row), image)
        else:
            _fill(painter, self, QTransform(size, 0, 0, size, x, y), ink, bold)
        painter.setTransform(before)


def empty_path() -> QPainterPath:
    """Return a path to collect outlines in. Where they overlap, it stays filled."""
    path = QPainterPath()
    path.setFillRule(Qt.FillRule.WindingFill)
    return path


def is_on_pixels(painter: QPainter) -> bool:
    """Return whether the painter draws on an image or a widget, and not into an SVG or a PDF."""
    engine = painter.paintEngine()
    return engine is not None and engine.type() == QPaintEngine.Type.Raster


def _fill(painter: QPainter, glyphs: Glyphs, placing: QTransform, ink: str, bold: bool) -> None:
    painter.setTransform(placing, combine=True)
    if bold and painter.opacity() < 1:  # A translucent stroke would show darker where it overlaps the fill.
        large, stroker = QTransform.fromScale(1000, 1000).map(glyphs.path), QPainterPathStroker()
        stroker.setWidth(1000 * _BOLD)
        stroker.setJoinStyle(Qt.PenJoinStyle.MiterJoin)
        painter.fillPath(QTransform.fromScale(1e-3, 1e-3).map(large.united(stroker.createStroke(large))), colour(ink))
        return
    painter.fillPath(glyphs.path, colour(ink))
    if bold:
        painter.strokePath(glyphs.path, QPen(colour(ink), _BOLD, join=Qt.PenJoinStyle.MiterJoin))


@lru_cache(maxsize=1024)
def _sprite(glyphs: Glyphs, size: float, across: int, down: int, ink: str, bold: bool) -> QImage:
    box = glyphs.path.controlPointRect().adjusted(-_BOLD, -_BOLD, _BOLD, _BOLD)
    left, top = math.floor(box.left() * size), math.floor(box.top() * size)
    width, height = math.ceil(box.width() * size) + 2, math.ceil(box.height() * size) + 2
    image = QImage(width, height, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(Qt.GlobalColor.transparent)
    image.setOffset(QPoint(left, top))
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        _fill(
            painter,
            glyphs,
            QTransform(size, 0, 0, size, across / _SUBPIXELS - left, down / _SUBPIXELS - top),
            ink,
            bold,
        )
    return image
