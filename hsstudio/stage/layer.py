"""A set of items in a plot that are replaced together, and painted in the order in which they were added."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

import numpy as np
import pyqtgraph as pg
from PyQt6.QtCore import QLineF, QPointF, QRectF
from PyQt6.QtGui import QImage, QPainter, QPen

from hsstudio.stage import items, lines, strokes
from hsstudio.stage.lines import Line
from hsstudio.stage.plot import Plot
from hsstudio.stage.text.captions import Prose
from hsstudio.stage.text.labels import LEFT, width_of
from hsstudio.stage.theme import Pen, Theme, colour
from solver.arrays import Floats, Indices

T = TypeVar("T")
Pens = QPen | dict[int, Pen]  # A dict has a pen for each tag, later ones on top. Other tags are not drawn.


class Layer:
    """Numbers x and y are data. Qt's points, lines and rectangles, and all sizes, are in stage units.

    What is added is clipped to the plot's area. What is added to `unclipped` is not, and lies on top.
    """

    unclipped: "Layer"

    def __init__(self, plot: Plot, is_clipped: bool = True) -> None:
        self.plot = plot
        self.pixel = 1.0  # in stage units
        self.items: list[Any] = []
        self.drawn_for: object = None  # for its owner to note what the items show
        self._is_clipped = is_clipped
        self._fade = 1.0
        self._spare: dict[type, list[Any]] = defaultdict(list)  # Making an item takes far longer than reusing one.
        if is_clipped:
            self.unclipped = Layer(plot, is_clipped=False)

    def clear(self, pixel: float) -> None:
        self.pixel = pixel
        while self.items:
            item = self.items.pop()
            self._spare[type(item)].append(item)
        if self._is_clipped:
            self.unclipped.clear(pixel)

    @property
    def all_items(self) -> list[Any]:
        return self.items + self.unclipped.items

    @property
    def label_boxes(self) -> list[QRectF]:
        """Where it has words that can be seen."""
        return [
            item.box for item in self.all_items if isinstance(item, items.Label | items.ProseLine) and item.fade > 0.3
        ]

    def paint(self, painter: QPainter) -> None:
        if self.items:
            if self._is_clipped:
                painter.setClipRect(self.plot.area)
            opacity = painter.opacity()
            for item in self.items:
                if not isinstance(item, items.Item):
                    _paint_stock(painter, item)
                elif item.fade == 1:
                    item.paint(painter)
                elif item.fade > 0:
                    painter.setOpacity(opacity * item.fade)
                    item.paint(painter)
                    painter.setOpacity(opacity)
            painter.setClipping(False)
        if self._is_clipped:
            self.unclipped.paint(painter)

    @contextmanager
    def faded(self, opacity: float) -> Iterator[None]:
        """For what is added meanwhile."""
        before = self._fade
        self._fade *= min(max(opacity, 0.0), 1.0)
        try:
            yield
        finally:
            self._fade = before

    def add(self, item_type: Callable[[], T]) -> T:
        """A new or reused item, all of whose fields the caller must set."""
        spare = self._spare[item_type]  # type: ignore[index]
        if not spare:
            spare.append(item_type())
            self.plot.addItem(spare[0], ignoreBounds=True)
        self.items.append(spare.pop())
        self.items[-1].fade = self._fade
        return self.items[-1]

    def curve(self, x: Floats, y: Floats, pens: Pens, tags: Indices | None = None) -> Line:
        """x must not decrease. There is one tag for each segment."""
        return self.line(lines.traced(self.plot, x, y, self.pixel, tags), pens)

    def line(self, line: Line, pens: Pens, stroke: Callable[[QPainter, Line, Any], None] | None = None) -> Line:
        item = self.add(items.Curve)
        item.line, item.pens = line, pens
        item.stroke = stroke or (strokes.draw_tagged if isinstance(pens, dict) else strokes.draw)
        return line

    def horizontal_line(self, y: float, pen: QPen) -> None:
        height = self.plot.point(self.plot.x_span[0], y).y()
        self.segments([QLineF(self.plot.left, height, self.plot.right, height)], pen)

    def fill(self, first: Line, second: Line, name: str, opacity: float) -> None:
        item = self.add(items.Fill)
        item.first, item.second, item.colour = first, second, colour(name, opacity)

    def polygon(self, corners: list[QPointF], name: str) -> None:
        item = self.add(items.Polygon)
        item.corners, item.colour = corners, colour(name)

    def rectangles(self, boxes: Iterable[QRectF], name: str, opacity: float = 1.0) -> None:
        item = self.add(items.Rectangles)
        item.boxes, item.colour = list(boxes), colour(name, opacity)

    def veil(self, boxes: Iterable[QRectF], opacity: float) -> None:
        """Make all that lies in these boxes pale, but for this layer's labels."""
        self.rectangles(boxes, self.plot.theme.paper, opacity)
        self.items.sort(key=lambda item: isinstance(item, items.Label))

    def segments(self, segments: Iterable[QLineF], pen: QPen) -> None:
        item = self.add(items.Segments)
        item.segments, item.pen = list(segments), pen

    def dots(self, centres: Iterable[QPointF], radius: float, fill: str, rim: QPen | None = None) -> None:
        item = self.add(items.Dots)
        item.centres, item.radius, item.colour, item.rim = list(centres), radius, colour(fill), rim

    def rings(self, centres: Iterable[QPointF], radius: float, rim: QPen) -> None:
        item = self.add(items.Dots)
        item.centres, item.radius, item.colour, item.rim = list(centres), radius, colour("#000000", 0.0), rim

    def beads(self, x: Floats, y: Floats, fate: Indices, radius: float, theme: Theme) -> None:
        plot, item = self.plot, self.add(items.Beads)
        x, y = plot.stage_x(x), plot.stage_y(y)
        is_seen = (
            (x > plot.left - radius) & (x < plot.right + radius) & (y > plot.top - radius) & (y < plot.bottom + radius)
        )
        seen = np.flatnonzero(is_seen)[np.argsort(fate[is_seen], kind="stable")]  # The broken lie on top.
        item.x, item.y, item.inks = x[seen], y[seen], list(map(theme.curve_fates.__getitem__, fate[seen].tolist()))
        item.radius = radius

    def label(
        self,
        markup: str,
        x: float,
        y: float,
        size: float,
        ink: str,
        align: float = LEFT,
        room: float = math.inf,
        backing: str = "",
    ) -> float:
        """With its baseline at (x, y) in stage units, shrunk to fit the `room` if need be. Returns its width."""
        item = self.add(items.Label)
        item.markup, item.place, item.size, item.ink, item.align, item.room = markup, (x, y), size, ink, align, room
        item.backing = colour(backing, 0.85) if backing else None
        return min(width_of(markup) * size, room)

    def prose(self, text: Prose, box: QRectF, baseline: float, size: float, ink: str) -> None:
        item = self.add(items.ProseLine)
        item.text, item.box, item.baseline, item.size, item.ink = text, box, baseline, size, ink

    def image(self, rgb: np.ndarray, left: float, top: float, right: float, bottom: float) -> None:
        """Rows of pixels from the top down, between corners that are data."""
        self.plot.update_box()
        item = self.add(pg.ImageItem)
        item.setImage(rgb, autoLevels=False, levels=None, axisOrder="row-major")
        item.setRect(QRectF(left, top, right - left, bottom - top))

    def swatch(self, box: QRectF, image: QImage) -> None:
        item = self.add(items.Swatch)
        item.box, item.image = box, image


def _paint_stock(painter: QPainter, item: Any) -> None:
    """pyqtgraph's own items paint in their own coordinates."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    painter.setTransform(item.sceneTransform(), combine=True)
    item.paint(painter)
    painter.restore()
