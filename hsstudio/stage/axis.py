"""An axis of fixed width, whose ticks depend on the stage's units and never on the screen."""

import math
from collections.abc import Iterator
from itertools import pairwise

import pyqtgraph as pg
from PyQt6.QtCore import QLineF, QPointF, QRectF
from PyQt6.QtGui import QPainter

from hsstudio.stage.caches import Memo
from hsstudio.stage.medium import AXIS_HEIGHT, AXIS_WIDTH, PAGE
from hsstudio.stage.text.glyphs import Placed, paint_glyphs
from hsstudio.stage.text.labels import CENTRE, LEFT, RIGHT, label, label_box, placed, width_of, write
from hsstudio.stage.theme import THEMES, colour, straight_pen
from hsstudio.stage.ticks import NUMBER_SIZE, X_SPACING, Y_SPACING, Ticks, fitted_ticks, logarithmic, multiples, widest

_TICK = 6.0
_SHORT = 240.0  # the length of an axis that has room for only three numbers in a talk
_MOST_WIDTH = 66.0  # of a number under an x axis; a longer one is set smaller
_OVERHANG = 20.0  # how far a number on a page may reach beyond the right end of its axis


class AxisItem(pg.AxisItem):
    """pyqtgraph links it to a box, chooses the ticks and passes on the mouse. It paints with the stage's type."""

    def __init__(self, side: str, view: pg.ViewBox) -> None:
        super().__init__(side, showValues=False)
        self.enableAutoSIPrefix(False)  # It would lay out a label that is never shown, at each change of range.
        self.linkToView(view)
        self.is_vertical = side == "left"
        if self.is_vertical:
            self.setWidth(AXIS_WIDTH)
        else:
            self.setHeight(AXIS_HEIGHT)
        self.theme = THEMES["light"]
        self.is_logarithmic = False
        self.has_grid = self.has_room_below = True
        self.kept_clear = -math.inf  # how much of its right end is left free for its name
        self.name_width = 0.0  # of its name, which stands under its middle
        self.span = 0.0, 1.0
        self.origin = 0.0  # The ticks measure from here.
        self.fixed_ticks: Ticks | None = None
        self._area = QRectF()
        self._ticks: Memo[Ticks] = Memo()

    def place(self, area: QRectF) -> None:
        self._area = area
        if self.is_vertical:
            self.setGeometry(area.left() - AXIS_WIDTH, area.top(), AXIS_WIDTH, area.height())
        else:
            self.setGeometry(area.left(), area.bottom(), area.width(), AXIS_HEIGHT)

    def ticks(self) -> Ticks:
        key = self.span, self.origin, self._area, self.is_logarithmic, self.theme
        return self.fixed_ticks or self._ticks.get(key, self._chosen_ticks)

    def _chosen_ticks(self) -> Ticks:
        low, high = (end - self.origin for end in self.span)
        if self.theme.medium is PAGE:
            length = self._area.height() if self.is_vertical else self._area.width()
            if self.is_logarithmic:
                return logarithmic(low, high, max(int(length / (Y_SPACING if self.is_vertical else X_SPACING)), 2))
            return fitted_ticks(low, high, length, self.is_vertical)
        if self.is_logarithmic:
            return logarithmic(low, high)
        length = self._area.height() * 1.5 if self.is_vertical else self._area.width()
        step = self.tickSpacing(low, high, max(length, 1) * (0.4 if self.theme.is_for_talk else 1.25))[0][0]
        first, last = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9)
        if self.theme.is_for_talk and last - first < 2 - (length < _SHORT):  # Fewer numbers would give no scale.
            return fitted_ticks(low, high, min(length, _SHORT) / (1.5 if self.is_vertical else 1), self.is_vertical)
        ticks, width = multiples(step, range(first, last + 1))
        if self.is_vertical:
            is_crowded = self._area.height() * step / (high - low) < 1.15 * NUMBER_SIZE
        else:
            is_crowded = length * step / (high - low) < min(width * NUMBER_SIZE, _MOST_WIDTH) + 12
        return multiples(step, range(first + first % 2, last + 1, 2))[0] if is_crowded else ticks

    def paint_axis(self, painter: QPainter, pixel: float) -> None:
        """Paint its grid, its rule and its numbers. `pixel` is a pixel's size in stage units."""
        area, theme, ticks = self._area, self.theme, self.ticks()
        low, high = (end - self.origin for end in self.span)
        along = [(value - low) / (high - low) for value in ticks.values]
        left, top, right, bottom = area.left(), area.top(), area.right(), area.bottom()
        if self.is_vertical:
            places = [bottom - part * area.height() for part in along]
            grid = [QLineF(left, y, right, y) for y in places]
            rules = [QLineF(left, top, left, bottom), *(QLineF(left - _TICK, y, left, y) for y in places)]
        else:
            places = [left + part * area.width() for part in along]
            grid = [QLineF(x, top, x, bottom) for x in places]
            rules = [
                QLineF(left, bottom, right, bottom),
                *(QLineF(x, bottom, x, bottom + _TICK) for x in places),
            ]
        if self.has_grid and theme.shows_grid and grid:
            painter.setPen(straight_pen(theme.grid, theme.thin(pixel)))
            painter.drawLines(*grid)
        painter.setPen(straight_pen(theme.rule, theme.hairline * 1.2))
        painter.drawLines(*rules)
        numbers = self._numbers_on_page if theme.medium is PAGE else self._numbers
        paint_glyphs(painter, list(numbers(ticks, places)), theme.muted)
        self.paint_factor(painter, is_inside=False)

    def _numbers_on_page(self, ticks: Ticks, places: list[float]) -> Iterator[Placed]:
        """All at one size. Where they would touch, only every other one is written, and so on."""
        area = self._area
        size = min(NUMBER_SIZE, (PAGE.least_margins[0] - 7) / (widest(ticks) or 1)) if self.is_vertical else NUMBER_SIZE
        needed = 1.15 * size if self.is_vertical else widest(ticks) * size + 6
        apart = min((abs(second - first) for first, second in pairwise(places)), default=needed)
        for text, place in list(zip(ticks.labels, places, strict=True))[:: math.ceil(needed / max(apart, 1))]:
            if self.is_vertical:
                yield from placed(text, area.left() - 9, place + 0.36 * size, size, RIGHT)
            elif place + label(text).width * size / 2 < area.right() + _OVERHANG:
                yield from placed(text, place, area.bottom() + 26, size, CENTRE)

    def _numbers(self, ticks: Ticks, places: list[float]) -> Iterator[Placed]:
        """Each shrinks until it fits."""
        left, _, right, bottom = self._area.getCoords()
        room = abs(places[1] - places[0]) if len(places) > 1 else math.inf
        size, width = min(NUMBER_SIZE, 0.9 * room), min(room - 6, _MOST_WIDTH)
        for text, place in zip(ticks.labels, places, strict=True):
            if self.is_vertical:
                yield from placed(text, left - 10, place + 0.36 * size, size, RIGHT, AXIS_WIDTH - 11)
            elif place + min(width_of(text) * NUMBER_SIZE, _MOST_WIDTH) / 2 < right - self.kept_clear:
                yield from placed(text, place, bottom + 27, NUMBER_SIZE, CENTRE, width)

    def paint_factor(self, painter: QPainter, is_inside: bool) -> None:
        """The factor and the offset, if they stand on that side of the box. Inside, they must lie over the data."""
        if not (note := self.ticks().note):
            return
        x, y, align, room = self._place_of_factor(label(note).width)
        size, place = self.theme.medium.factor_size, QPointF(x, y)
        if self._area.contains(place) != is_inside:
            return
        if is_inside:
            size = min(size, room / label(note).width)
            painter.fillRect(label_box(note, x, y, size, align), colour(self.theme.paper, 0.9))
        write(painter, note, x, y, size, self.theme.muted, align, room)

    def _place_of_factor(self, width: float) -> tuple[float, float, float, float]:
        """Its x, its baseline, its alignment and its room, for this width at size 1."""
        area = self._area
        if self.theme.medium is PAGE:  # It changes what the numbers mean, so it is never left out for lack of room.
            if not self.is_vertical:
                is_below = self.has_room_below and width * 16 < area.width() / 2 - 100
                return area.right() - 4, area.bottom() + (50 if is_below else -7), RIGHT, math.inf
            if width * 16 < PAGE.least_margins[0] - 4:
                return area.left() - 5, area.top() - 13, RIGHT, math.inf
            return area.left() + 8, area.top() + 20, LEFT, math.inf
        if self.is_vertical and width * 17 < AXIS_WIDTH:
            return area.left() - 12, area.top() - 10, RIGHT, AXIS_WIDTH - 12
        if self.is_vertical:
            return area.left() + 8, area.top() + 20, LEFT, max(area.width() - 16, 1)
        if self.has_room_below and (room := (area.width() - self.name_width) / 2 - 8) > 0.7 * width * 17:
            return area.right(), area.bottom() + 52, RIGHT, room
        return area.right() - 4, area.bottom() - 7, RIGHT, max(area.width() - 8, 1)
