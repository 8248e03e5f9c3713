"""Outlined text, painted as shapes in a vector format and from a cache of small images on pixels."""

import math
from dataclasses import dataclass
from functools import lru_cache

from PyQt6.QtCore import Qt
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
        paint_glyphs(painter, [(self, x, y, size)] * (size > 0), ink, bold)


Placed = tuple[Glyphs, float, float, float]  # with x, the baseline and the size


def paint_glyphs(painter: QPainter, texts: list[Placed], ink: str, bold: bool = False) -> None:
    """Paint several texts. On pixels each is a cached image, which is far cheaper to copy than outlines are to fill."""
    before = painter.transform()
    if not is_on_pixels(painter):
        for glyphs, x, y, size in texts:
            _fill(painter, glyphs, QTransform(size, 0, 0, size, x, y), ink, bold)
            painter.setTransform(before)
        return
    device = painter.deviceTransform()
    scale, shift_x, shift_y = device.m11(), device.dx(), device.dy()
    painter.setTransform(device.inverted()[0], combine=True)
    for glyphs, x, y, size in texts:
        column, across = divmod(round((x * scale + shift_x) * _SUBPIXELS), _SUBPIXELS)
        row, down = divmod(round((y * scale + shift_y) * _SUBPIXELS), _SUBPIXELS)
        image, left, top = _sprite(glyphs, round(size * scale * 100) / 100, across, down, ink, bold)
        painter.drawImage(column + left, row + top, image)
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


@lru_cache(maxsize=2048)
def _sprite(glyphs: Glyphs, size: float, across: int, down: int, ink: str, bold: bool) -> tuple[QImage, int, int]:
    """The image, and where its corner lies from the start of the baseline."""
    box = glyphs.path.controlPointRect().adjusted(-_BOLD, -_BOLD, _BOLD, _BOLD)
    left, top = math.floor(box.left() * size), math.floor(box.top() * size)
    width, height = math.ceil(box.width() * size) + 2, math.ceil(box.height() * size) + 2
    image = QImage(width, height, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        _fill(
            painter,
            glyphs,
            QTransform(size, 0, 0, size, across / _SUBPIXELS - left, down / _SUBPIXELS - top),
            ink,
            bold,
        )
    return image, left, top
