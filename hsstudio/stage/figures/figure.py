"""A sheet of plain charts in the stage's style, for snapshots and error plots."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QPainter
from PyQt6.QtWidgets import QWidget

from hsstudio.scene.axes import padded
from hsstudio.scene.wave import Span
from hsstudio.stage.canvas import Canvas, Size
from hsstudio.stage.layer import Layer
from hsstudio.stage.legend import Entry, legend_width, paint_legend
from hsstudio.stage.plot import MARGINS, Plot
from hsstudio.stage.text.captions import prose
from hsstudio.stage.text.labels import CENTRE, write
from hsstudio.stage.theme import THEMES, pen
from solver.arrays import Floats

_TITLE, _LEGEND = 32.0, 22.0


class Series(NamedTuple):
    """x must not decrease. `style` gives the colour, the width and the pattern."""

    x: Floats
    y: Floats
    style: Entry
    as_dots: bool = False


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


@dataclass(frozen=True)
class Sheet:
    title: str  # the user's text
    subtitle: str  # a label
    rows: list[list[Chart]]
    legend: list[Entry]
    theme: str = "light"


class Figure(Canvas):
    def __init__(self, sheet: Sheet, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._plots: list[Plot] = []
        self._layers: dict[Plot, Layer] = {}
        self.present(sheet)

    def present(self, sheet: Sheet) -> None:
        self.sheet, self.theme = sheet, THEMES[sheet.theme]
        count = sum(map(len, sheet.rows))
        self._plots += [Plot(self.scene(), "", "") for _ in range(count - len(self._plots))]
        for index, plot in enumerate(self._plots):
            plot.set_visible(index < count)
        self.viewport().update()

    def pixels_per_unit(self, size: Size) -> float:
        """Larger type than the stage's, since a figure is printed small."""
        return 1.35 * super().pixels_per_unit(size)

    def paint_picture(self, painter: QPainter, size: Size) -> None:
        painter.save()
        self.enter_units(painter, size)
        bounds = self.bounds(size).adjusted(10, 10, -22, 0)
        placed = self._placed(bounds.adjusted(0, 92 if self.sheet.legend else 58, 0, 0))
        self.paint_paper(painter, size)
        self._paint_heading(painter, bounds.adjusted(MARGINS[0], 0, -MARGINS[2], 0))
        for plot, chart in placed:
            plot.paint_axes(painter)
            self._paint_chart(painter, plot, chart, 1 / self.pixels_per_unit(size))
        painter.restore()

    def _placed(self, box: QRectF) -> list[tuple[Plot, Chart]]:
        plots, placed = iter(self._plots), []
        height = box.height() / len(self.sheet.rows)
        for row, charts in enumerate(self.sheet.rows):
            width = box.width() / len(charts)
            for column, (chart, plot) in enumerate(zip(charts, plots, strict=False)):
                plot.title, plot.x_label = chart.title, chart.x_label
                plot.x_axis.is_logarithmic = plot.y_axis.is_logarithmic = chart.is_logarithmic
                plot.place(QRectF(box.x() + column * width, box.y() + row * height, width, height), self.theme)
                plot.set_spans(
                    chart.x_span or _fitted([s.x for s in chart.series]),
                    chart.y_span or _fitted([s.y for s in chart.series]),
                )
                placed.append((plot, chart))
        return placed

    def _paint_heading(self, painter: QPainter, box: QRectF) -> None:
        theme, sheet, x, y = self.theme, self.sheet, box.left(), box.top() + 36
        if (title := prose(sheet.title, {}).as_title()).width:
            size = min(_TITLE, box.width() / 2 / title.width)
            title.paint_line(painter, x, y, size, theme.ink, bold=True)
            x += title.width * size + 30
        write(painter, sheet.subtitle, x, y, 24, theme.ink, room=box.right() - x)
        if sheet.legend:
            room = min(legend_width(sheet.legend, _LEGEND), box.width())
            paint_legend(painter, sheet.legend, box.left(), y + 40, _LEGEND, theme.muted, room)

    def _paint_chart(self, painter: QPainter, plot: Plot, chart: Chart, pixel: float) -> None:
        if (layer := self._layers.get(plot)) is None:
            layer = self._layers[plot] = Layer(plot)
        layer.clear(pixel)
        for x, y, style, as_dots in chart.series:
            if as_dots:
                layer.dots(map(plot.point, x, y), style.width, style.colours[0])
            else:
                layer.curve(x, y, pen(style.colours[0], style.width, style.dashes))
        room = plot.area.width() - 8
        layer.unclipped.label(chart.note, plot.area.center().x(), plot.top + 28, 22, self.theme.ink, CENTRE, room)
        layer.paint(painter)


def _fitted(columns: list[Floats]) -> Span:
    values = np.concatenate([np.empty(0), *columns])
    return padded(values.min(), values.max(), 0.1) if len(values) else (-3.0, 0.0)
