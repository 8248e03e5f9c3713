"""An axis of fixed width, whose ticks depend on the stage's units and never on the screen."""

import math
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import pyqtgraph as pg
from PyQt6.QtCore import QLineF, QRectF, Qt
from PyQt6.QtGui import QPainter, QPen

from hsstudio.stage.text.labels import CENTRE, RIGHT, label, number, write
from hsstudio.stage.theme import THEMES, colour

WIDTH, HEIGHT = 68.0, 32.0
"""The room for the numbers of a y axis and of an x axis."""
WIDTH_ON_PAGE = 60.0

_SIZE = 20.0
_TICK = 6.0
_MOST_DIGITS = 5
_MOST_WIDTH = 66.0  # of a number under an x axis; a longer one is set smaller
_X_SPACING, _Y_SPACING = 72.0, 40.0  # the least that ticks on a page like to be apart
_OVERHANG = 20.0  # how far a number on a page may reach beyond the right end of its axis


class Ticks(NamedTuple):
    values: list[float]
    labels: list[str]
    note: str = ""  # the factor and the offset that the labels leave out


def labelled(values: list[float], step: float, digits: int = _MOST_DIGITS) -> Ticks:
    """Short labels for evenly spaced values, however large, small or close together they are."""
    if not values:
        return Ticks([], [])
    last_digit = math.floor(math.log10(step) + 1e-9)
    offset = 0.0
    if max(map(abs, values)) >= 10.0 ** (last_digit + digits):
        offset = round(values[0], -(last_digit + 2))
    reach = max(abs(value - offset) for value in values) or step
    power = math.floor(math.log10(reach) + 1e-9) if reach >= 1e4 or last_digit < 2 - digits else 0
    decimals = max(power - last_digit, 0)
    labels = [f"{round((v - offset) / 10.0**power, decimals) + 0.0:.{decimals}f}".replace("-", "−") for v in values]
    factor = f"×10^{{{power}}}" if power else ""
    shift = f" {'+' if offset > 0 else '-'} {number(abs(offset), 14)}" if offset else ""
    return Ticks(values, labels, f"${factor}{shift}$" if factor or shift else "")


def fitted_ticks(low: float, high: float, length: float, is_vertical: bool) -> Ticks:
    """For an axis on a page: well apart, but at least three, or else two, if their numbers have room."""
    wanted = (high - low) * (_Y_SPACING if is_vertical else _X_SPACING) / length
    power = math.floor(math.log10(wanted))
    best = Ticks([], [])
    for step in (factor * 10.0**k for k in range(power + 1, power - 2, -1) for factor in (5, 2, 1)):
        first, last = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9)
        ticks = labelled([k * step for k in range(first, last + 1)], step, _MOST_DIGITS - 1)
        needed = 1.3 * _SIZE if is_vertical else _widest(ticks) * _SIZE + 14
        if best.values and (step * length / (high - low) < needed or (step < wanted and len(best.values) >= 3)):
            if len(best.values) == 1 and (last - first) * step * length / (high - low) >= needed:
                ends = slice(None, None, len(ticks.values) - 1)  # One number alone would give no scale.
                return Ticks(ticks.values[ends], ticks.labels[ends], ticks.note)
            break
        best = ticks
    return best


def _widest(ticks: Ticks) -> float:
    return max((label(text).width for text in ticks.labels), default=0.0)


def logarithmic(low: float, high: float, most: int = 7) -> Ticks:
    """For a range of log₁₀ values, with about `most` ticks at most."""
    decades = range(math.ceil(low), math.floor(high) + 1)
    if len(decades) >= 2:
        chosen = decades[:: 1 + len(decades) // (most + 1)]
        return Ticks([float(k) for k in chosen], [f"$10^{{{k}}}$" for k in chosen])
    near = [m * 10.0**k for k in range(math.floor(low), math.ceil(high) + 1) for m in (1, 2, 5)]
    inside = [value for value in near if low <= math.log10(value) <= high]
    if len(inside) < 2:  # So narrow a range is nearly linear.
        inside = _round_values(10.0**low, 10.0**high)
    digits = max(4, 2 - math.floor(math.log10(high - low)))
    return Ticks([math.log10(value) for value in inside], [f"${number(value, digits)}$" for value in inside])


def _round_values(low: float, high: float) -> list[float]:
    """The multiples of the largest round step that has two or more in the range."""
    power = math.floor(math.log10(high - low))
    for step in (factor * 10.0**k for k in (power, power - 1) for factor in (5, 2, 1)):
        if len(multiples := range(math.ceil(low / step), math.floor(high / step) + 1)) >= 2:
            break
    return [k * step for k in multiples]


@lru_cache(maxsize=16)
def _straight_pen(name: str, width: float) -> QPen:
    """Qt draws a single line far more quickly with square ends than with round ones."""
    return QPen(colour(name), width, cap=Qt.PenCapStyle.SquareCap)


class AxisItem(pg.AxisItem):
    """pyqtgraph links it to a box, chooses the ticks and passes on the mouse. It paints with the stage's type."""

    def __init__(self, side: str, view: pg.ViewBox) -> None:
        super().__init__(side, showValues=False)
        self.enableAutoSIPrefix(False)  # It would lay out a label that is never shown, at each change of range.
        self.linkToView(view)
        self.is_vertical = side == "left"
        if self.is_vertical:
            self.setWidth(WIDTH)
        else:
            self.setHeight(HEIGHT)
        self.theme = THEMES["light"]
        self.is_logarithmic = False
        self.has_grid = self.has_room_below = True
        self.kept_clear = -math.inf  # how much of its right end is left free for its name
        self.origin = 0.0  # The ticks measure from here.
        self.fixed_ticks: Ticks | None = None
        self._area = QRectF()

    def place(self, area: QRectF) -> None:
        self._area = area
        if self.is_vertical:
            self.setGeometry(area.left() - WIDTH, area.top(), WIDTH, area.height())
        else:
            self.setGeometry(area.left(), area.bottom(), area.width(), HEIGHT)

    def ticks(self) -> Ticks:
        if self.fixed_ticks is not None:
            return self.fixed_ticks
        low, high = (end - self.origin for end in self.range)
        if self.theme.is_on_page:
            length = self._area.height() if self.is_vertical else self._area.width()
            if self.is_logarithmic:
                return logarithmic(low, high, max(int(length / (_Y_SPACING if self.is_vertical else _X_SPACING)), 2))
            return fitted_ticks(low, high, length, self.is_vertical)
        if self.is_logarithmic:
            return logarithmic(low, high)
        length = self._area.height() * 1.5 if self.is_vertical else self._area.width()
        step = self.tickSpacing(low, high, max(length, 1) * 1.25)[0][0]
        first, last = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9)
        ticks = labelled([k * step for k in range(first, last + 1)], step)
        if self.is_vertical:
            is_crowded = self._area.height() * step / (high - low) < 1.15 * _SIZE
        else:
            is_crowded = length * step / (high - low) < min(_widest(ticks) * _SIZE, _MOST_WIDTH) + 12
        return labelled([k * step for k in range(first, last + 1) if k % 2 == 0], step) if is_crowded else ticks

    def paint(self, painter: QPainter, *_: object) -> None:
        area, theme, ticks = self._area, self.theme, self.ticks()
        low, high = (end - self.origin for end in self.range)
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
            painter.setPen(_straight_pen(theme.grid, theme.hairline))
            painter.drawLines(*grid)
        painter.setPen(_straight_pen(theme.rule, theme.hairline * 1.2))
        painter.drawLines(*rules)
        (self._paint_numbers_on_page if theme.is_on_page else self._paint_numbers)(painter, ticks, places)
        self._paint_note(painter, ticks)

    def _paint_numbers_on_page(self, painter: QPainter, ticks: Ticks, places: list[float]) -> None:
        """All at one size. Where they would touch, only every other one is written, and so on."""
        area, ink = self._area, self.theme.muted
        size = min(_SIZE, (WIDTH_ON_PAGE - 7) / (_widest(ticks) or 1)) if self.is_vertical else _SIZE
        needed = 1.15 * size if self.is_vertical else _widest(ticks) * size + 6
        apart = min((abs(second - first) for first, second in pairwise(places)), default=needed)
        for text, place in list(zip(ticks.labels, places, strict=True))[:: math.ceil(needed / max(apart, 1))]:
            if self.is_vertical:
                write(painter, text, area.left() - 9, place + 0.36 * size, size, ink, RIGHT)
            elif place + label(text).width * size / 2 < area.right() + _OVERHANG:
                write(painter, text, place, area.bottom() + 26, size, ink, CENTRE)

    def _paint_numbers(self, painter: QPainter, ticks: Ticks, places: list[float]) -> None:
        area, ink = self._area, self.theme.muted
        room = abs(places[1] - places[0]) if len(places) > 1 else math.inf
        for text, place in zip(ticks.labels, places, strict=True):
            if self.is_vertical:
                size = min(_SIZE, 0.9 * room)
                write(painter, text, area.left() - 10, place + 0.36 * size, size, ink, RIGHT, WIDTH - 11)
            elif place + min(label(text).width * _SIZE, _MOST_WIDTH) / 2 < area.right() - self.kept_clear:
                write(painter, text, place, area.bottom() + 27, _SIZE, ink, CENTRE, min(room - 6, _MOST_WIDTH))

    def _paint_note(self, painter: QPainter, ticks: Ticks) -> None:
        area, ink = self._area, self.theme.muted
        if self.theme.is_on_page:  # It changes what the numbers mean, so it is never left out for lack of room.
            width = label(ticks.note).width * 16
            if not self.is_vertical:
                is_below = self.has_room_below and width < area.width() / 2 - 100
                write(painter, ticks.note, area.right() - 2, area.bottom() + (50 if is_below else -7), 16, ink, RIGHT)
            elif width < WIDTH_ON_PAGE - 4:
                write(painter, ticks.note, area.left() - 5, area.top() - 13, 16, ink, RIGHT)
            else:
                write(painter, ticks.note, area.left() + 8, area.top() + 20, 16, ink)
        elif self.is_vertical and label(ticks.note).width * 17 < WIDTH:
            write(painter, ticks.note, area.left() - 12, area.top() - 10, 17, ink, RIGHT, WIDTH - 12)
        elif self.is_vertical:
            write(painter, ticks.note, area.left() + 8, area.top() + 20, 17, ink, room=area.width() - 16)
        elif self.has_room_below:
            write(painter, ticks.note, area.right(), area.bottom() + 52, 17, ink, RIGHT, area.width() / 2 - 14)
        else:
            write(painter, ticks.note, area.right() - 4, area.bottom() - 7, 17, ink, RIGHT, area.width() - 8)
