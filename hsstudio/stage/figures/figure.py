"""A sheet of plain charts in the stage's style, for snapshots and error plots."""

import math
from dataclasses import dataclass

from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QPainter
from PyQt6.QtWidgets import QWidget

from hsstudio.stage.canvas import Canvas, Size
from hsstudio.stage.figures.chart import Chart, ChartPlot
from hsstudio.stage.header import PAGE_TITLE
from hsstudio.stage.legend import LINE_HEIGHT, Entry, paint_legend, paint_wrapped, wrapped_legend
from hsstudio.stage.medium import MARGINS, PAGE
from hsstudio.stage.text.captions import prose
from hsstudio.stage.text.labels import write
from hsstudio.stage.text.lettering import lettering
from hsstudio.stage.theme import THEMES, Theme

_TITLE, _LEGEND = 32.0, 22.0
_TALLEST = 2.0  # a cell's height over its width, where there is a choice
_SUBTITLE_GAP = "   "


@dataclass(frozen=True)
class FigurePlan:
    """On a page too narrow for the rows, their last columns go on in further rows."""

    title: str  # the user's text
    subtitle: str  # labels, with three spaces between them
    rows: list[list[Chart]]
    legend: list[Entry]
    theme: Theme = THEMES["light"]


class Figure(Canvas):
    """Shows a `FigurePlan`."""

    def __init__(self, sheet: FigurePlan, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.plots: list[ChartPlot] = []
        self.present(sheet)

    def present(self, sheet: FigurePlan) -> None:
        self.sheet = sheet
        self.set_theme(sheet.theme)
        count = sum(map(len, sheet.rows))
        self.plots += [ChartPlot(self.scene()) for _ in range(count - len(self.plots))]
        for index, plot in enumerate(self.plots):
            plot.set_visible(index < count)
        self.viewport().update()

    def pixels_per_unit(self, size: Size) -> float:
        return self.theme.medium.figure_magnification * super().pixels_per_unit(size)

    def paint_picture(self, painter: QPainter, size: Size) -> None:
        painter.save()
        self.enter_units(painter, size)
        self.paint_paper(painter, size)
        with lettering(self.theme):
            self.remarks = []
            lay_out = self._lay_out_page if self.theme.medium is PAGE else self._lay_out
            for plot in lay_out(painter, self.bounds(size)):
                plot.paint_chart(painter, 1 / self.pixels_per_unit(size))
        painter.restore()

    def _placed(self, box: QRectF, rows: list[list[Chart]]) -> list[ChartPlot]:
        plots, placed = iter(self.plots), []
        width, height = box.width() / max(*map(len, rows), 1), box.height() / len(rows)
        for row, charts in enumerate(rows):
            for column, (chart, plot) in enumerate(zip(charts, plots, strict=False)):
                plot.show_chart(
                    chart, QRectF(box.x() + column * width, box.y() + row * height, width, height), self.theme
                )
                placed.append(plot)
        return placed

    def _wrapped(self, box: QRectF) -> list[list[Chart]]:
        rows, count = self.sheet.rows, max(*map(len, self.sheet.rows), 1)
        widths = (math.ceil(count / parts) for parts in range(1, count + 1))
        options = [[row[k : k + width] for k in range(0, count, width) for row in rows] for width in widths]

        def merit(option: list[list[Chart]]) -> tuple[float, bool]:
            tallness = box.height() / len(option) / (box.width() / max(*map(len, option), 1))
            return min(_roominess(box, option), 1), tallness <= _TALLEST

        return max(options, key=merit)

    def _lay_out(self, painter: QPainter, bounds: QRectF) -> list[ChartPlot]:
        """Paint the heading, and place the charts under it."""
        theme, sheet, bounds = self.theme, self.sheet, bounds.adjusted(10, 10, -22, 0)
        box = bounds.adjusted(MARGINS[0], 0, -MARGINS[2], 0)
        x, y = box.left(), box.top() + (36 if theme.shows_header else -14)
        if theme.shows_title and (title := prose(sheet.title, {}).as_title()).width:
            size = min(_TITLE, box.width() / 2 / title.width)
            title.paint_line(painter, x, y, size, theme.ink, bold=True)
            x += title.width * size + 30
        if theme.shows_header:
            write(painter, sheet.subtitle, x, y, 24, theme.ink, room=box.right() - x)
        for line in wrapped_legend([sheet.legend if theme.shows_legend else []], box.width(), _LEGEND):
            paint_legend(painter, line, box.left(), y + 40, _LEGEND, theme.muted, box.width())
            y += 34
        bounds.setTop(y + 22)
        return self._placed(bounds, sheet.rows)

    def _lay_out_page(self, painter: QPainter, bounds: QRectF) -> list[ChartPlot]:
        """The same on a page, where the heading and the rows of charts wrap."""
        theme, sheet, bounds = self.theme, self.sheet, bounds.adjusted(3, 3, -3, -3)
        left, top, width = bounds.left() + 6, bounds.top(), bounds.width() - 12
        if theme.shows_title and sheet.title:
            title = prose(sheet.title, {}).as_title().block(PAGE_TITLE, width)
            title.paint(painter, left, top, theme.ink, bold=True)
            top += title.height + 2
        values = [Entry(text, (), 0) for text in sheet.subtitle.split(_SUBTITLE_GAP) if text and theme.shows_header]
        lines = wrapped_legend([values, sheet.legend if theme.shows_legend else []], width)
        paint_wrapped(painter, lines, left, top, theme.ink, width)
        bounds.setTop(top + LINE_HEIGHT * len(lines))
        if _roominess(bounds, rows := self._wrapped(bounds)) < 1:
            self.remarks.append(
                f"At {theme.type_size:g} pt the page has too little room for {sum(map(len, rows))} plots. "
                "Choose fewer, a larger page or smaller type."
            )
        return self._placed(bounds, rows)


def _roominess(box: QRectF, rows: list[list[Chart]]) -> float:
    """The size of a plotting area on a page, relative to the least that can be read."""
    left, top, right, bottom = PAGE.least_margins
    width, height = box.width() / max(*map(len, rows), 1) - left - right, box.height() / len(rows) - top - bottom
    return min(width / PAGE.least_area[0], height / PAGE.least_area[1])
