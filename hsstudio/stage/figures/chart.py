"""One plain chart: what it holds, and the plot that paints it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from PyQt6.QtCore import QLineF, QPointF, QRectF
from PyQt6.QtGui import QPainter
from PyQt6.QtWidgets import QGraphicsScene

from hsstudio.problem.wave import Span
from hsstudio.scene.axes import padded
from hsstudio.stage import lines
from hsstudio.stage.layer import Layer
from hsstudio.stage.legend import RING, Entry
from hsstudio.stage.plot import Plot
from hsstudio.stage.text.labels import CENTRE, LEFT
from hsstudio.stage.theme import Theme, colour, pen
from hsstudio.stage.ticks import Ticks
from solver.arrays import Floats

_INSET = 0.42  # of the chart's width and height
_NOTE_BAND = 30.0
_SMALLEST_OUTLINE = 12.0


class Series(NamedTuple):
    """x must not decrease. `style` gives the colour, the width, and the pattern or the marker."""

    x: Floats
    y: Floats
    style: Entry


class Text(NamedTuple):
    """A label at a place in the chart's data, moved right and up by `offset` in stage units."""

    markup: str
    x: float
    y: float
    align: float = LEFT
    offset: tuple[float, float] = (0.0, 0.0)


@dataclass(frozen=True)
class Chart:
    """A logarithmic chart takes log₁₀ values. A range that is None is fitted to the series."""

    title: str
    x_label: str
    series: list[Series]
    x_span: Span | None = None
    y_span: Span | None = None
    is_logarithmic: bool = False
    note: str = ""
    short_title: str = ""  # for a page that has no room for the title
    texts: tuple[Text, ...] = ()
    shaded: tuple[Span, ...] = ()  # ranges of x
    x_ticks: Ticks | None = None
    y_ticks: Ticks | None = None
    inset: tuple[Span, Span] | None = None  # the ranges of a magnified part, which goes in the emptiest corner


class ChartPlot(Plot):
    """Call `show_chart`, and then `paint_chart`."""

    chart: Chart

    def __init__(self, scene: QGraphicsScene) -> None:
        super().__init__(scene, "", "")
        self._layer = Layer(self)
        self._inset: ChartPlot | None = None

    def show_chart(self, chart: Chart, cell: QRectF, theme: Theme) -> None:
        self.chart, self.title, self.short_title, self.x_label = chart, chart.title, chart.short_title, chart.x_label
        self.x_axis.is_logarithmic = self.y_axis.is_logarithmic = chart.is_logarithmic
        self.x_axis.fixed_ticks, self.y_axis.fixed_ticks = chart.x_ticks, chart.y_ticks
        self.place(cell, theme)
        low, high = chart.y_span or _fitted([series.y for series in chart.series])
        if chart.note:  # It gets a band of its own above the data.
            high += (high - low) * _NOTE_BAND / max(self.area.height() - _NOTE_BAND, _NOTE_BAND)
        self.set_spans(chart.x_span or _fitted([series.x for series in chart.series]), (low, high))

    def paint_chart(self, painter: QPainter, pixel: float) -> None:
        """`pixel` is a pixel's size in stage units."""
        chart, layer, ink = self.chart, self._layer, self.theme.ink
        self.paint_axes(painter, pixel)
        layer.clear(pixel)
        layer.rectangles((lines.band(self, *span) for span in chart.shaded), self.theme.rule, 0.2)
        self._draw_series(chart.series)
        size = self.theme.medium.chart_text_size
        for markup, x, y, align, (right, up) in chart.texts:
            place = self.point(x, y)
            layer.unclipped.label(markup, place.x() + right, place.y() - up, size, ink, align)
        layer.unclipped.label(
            chart.note, self.area.center().x(), self.top + 28, size, ink, CENTRE, self.area.width() - 8
        )
        layer.paint(painter)
        if chart.inset is not None:
            self._paint_inset(painter, *chart.inset, pixel)

    def _draw_series(self, all_series: list[Series]) -> None:
        for x, y, style in all_series:
            if style.marker == "dot":
                self._layer.dots(map(self.point, x, y), style.width, style.colours[0])
            elif style.marker == "ring":
                self._layer.rings(map(self.point, x, y), style.width, pen(style.colours[0], RING * style.width))
            elif style.marker == "triangle":
                for centre in map(self.point, x, y):
                    corners = [centre + QPointF(*corner) * style.width for corner in ((-1, -0.8), (1, -0.8), (0, 1))]
                    self._layer.polygon(corners, style.colours[0])
            else:
                self._layer.curve(x, y, pen(style.colours[0], style.width, style.dashes))

    def _paint_inset(self, painter: QPainter, x_span: Span, y_span: Span, pixel: float) -> None:
        if self._inset is None:
            self._inset = ChartPlot(self.scene())
        inset, theme, box = self._inset, self.theme, self._emptiest_corner()
        inset.theme = theme
        inset.set_area(box)
        inset.set_spans(x_span, y_span)
        source = QRectF(self.point(x_span[0], y_span[1]), self.point(x_span[1], y_span[0]))
        wider, taller = (max(_SMALLEST_OUTLINE - side, 0) / 2 for side in (source.width(), source.height()))
        source.adjust(-wider, -taller, wider, taller)
        painter.setPen(pen(theme.rule, 0.7 * theme.hairline))
        painter.drawLine(QLineF(_nearest(source, box.center()), _nearest(box, source.center())))
        painter.fillRect(box, colour(theme.paper))
        inset._layer.clear(pixel)
        inset._draw_series(self.chart.series)
        inset._layer.paint(painter)
        painter.setPen(pen(theme.ink, theme.hairline))
        painter.drawRect(box)
        painter.drawRect(source)

    def _emptiest_corner(self) -> QRectF:
        room = self.area.adjusted(7, 2, -2, -7)
        x = np.linspace(*self.x_span, 400)
        across = self.stage_x(x)
        heights = np.array([self.stage_y(np.interp(x, series.x, series.y)) for series in self.chart.series])
        boxes = []
        for share in _INSET * np.array([1, 0.9, 0.8, 0.7]):
            width, height = share * self.area.width(), share * self.area.height()
            corners = (
                (a, b) for a in (room.left(), room.right() - width) for b in (room.top(), room.bottom() - height)
            )
            boxes += [QRectF(left, top, width, height) for left, top in corners]

        def covered(box: QRectF) -> int:
            is_across = (across > box.left() - 7) & (across < box.right() + 7)
            return int((is_across & (heights > box.top() - 7) & (heights < box.bottom() + 7)).sum())

        return min(boxes, key=covered)


def _nearest(box: QRectF, point: QPointF) -> QPointF:
    return QPointF(min(max(point.x(), box.left()), box.right()), min(max(point.y(), box.top()), box.bottom()))


def _fitted(columns: list[Floats]) -> Span:
    values = np.concatenate([np.empty(0), *columns])
    return padded(values.min(), values.max(), 0.1) if len(values) else (-3.0, 0.0)
