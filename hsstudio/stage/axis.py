"""An axis of fixed width, whose ticks depend on the stage's units and never on the screen."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import pyqtgraph as pg
from PyQt6.QtCore import QLineF, QPointF, QRectF
from PyQt6.QtGui import QPainter

from hsstudio.stage.caches import Memo
from hsstudio.stage.text.glyphs import Placed, paint_glyphs
from hsstudio.stage.text.labels import CENTRE, LEFT, RIGHT, label, label_box, number, placed, width_of, write
from hsstudio.stage.text.lettering import cached_by_typeface
from hsstudio.stage.theme import THEMES, colour, straight_pen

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


@cached_by_typeface(maxsize=128)
def _multiples(step: float, factors: range) -> tuple[Ticks, float]:
    """The ticks and the width of the widest. They stay the same for many frames of a moving axis."""
    ticks = labelled([k * step for k in factors], step)
    return ticks, _widest(ticks)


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


def square_roots(low: float, high: float, length: float) -> Ticks:
    """For a range of square roots, whose labels are the squares. Those under 0 get none."""
    least, gap = max(low, 0.0), 1.1 * _Y_SPACING * (high - low) / length
    if high <= least:
        return Ticks([], [])
    if least > high / 3:  # So narrow a range is nearly linear.
        values = _round_values(least**2, high**2)
        ticks = labelled(values, values[1] - values[0])
        return ticks._replace(values=[math.sqrt(value) for value in values])
    power = math.floor(2 * math.log10(high))
    values = []
    for value in (factor * 10.0**k for k in range(power, power - 4, -1) for factor in (5, 2, 1)):
        if least + gap * (low <= 0) <= math.sqrt(value) <= (math.sqrt(values[-1]) - gap if values else high):
            values.append(value)
    values = [0.0] * (low <= 0) + values[::-1]
    shift = 0 if -2 <= power <= 3 else power
    labels = [f"{value / 10.0**shift:g}" for value in values]
    return Ticks([math.sqrt(value) for value in values], labels, f"$×10^{{{shift}}}$" if shift else "")


def _round_values(low: float, high: float) -> list[float]:
    """The multiples of the largest round step that has two or more in the range."""
    power = math.floor(math.log10(high - low))
    for step in (factor * 10.0**k for k in (power, power - 1) for factor in (5, 2, 1)):
        if len(multiples := range(math.ceil(low / step), math.floor(high / step) + 1)) >= 2:
            break
    return [k * step for k in multiples]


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
        self.name_width = 0.0  # of its name, which stands under its middle
        self.span = 0.0, 1.0
        self.origin = 0.0  # The ticks measure from here.
        self.fixed_ticks: Ticks | None = None
        self._area = QRectF()
        self._ticks: Memo[Ticks] = Memo()

    def place(self, area: QRectF) -> None:
        self._area = area
        if self.is_vertical:
            self.setGeometry(area.left() - WIDTH, area.top(), WIDTH, area.height())
        else:
            self.setGeometry(area.left(), area.bottom(), area.width(), HEIGHT)

    def ticks(self) -> Ticks:
        key = self.span, self.origin, self._area, self.is_logarithmic, self.theme
        return self.fixed_ticks or self._ticks.get(key, self._chosen_ticks)

    def _chosen_ticks(self) -> Ticks:
        low, high = (end - self.origin for end in self.span)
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
        ticks, widest = _multiples(step, range(first, last + 1))
        if self.is_vertical:
            is_crowded = self._area.height() * step / (high - low) < 1.15 * _SIZE
        else:
            is_crowded = length * step / (high - low) < min(widest * _SIZE, _MOST_WIDTH) + 12
        return _multiples(step, range(first + first % 2, last + 1, 2))[0] if is_crowded else ticks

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
        numbers = self._numbers_on_page if theme.is_on_page else self._numbers
        paint_glyphs(painter, list(numbers(ticks, places)), theme.muted)
        self.paint_note(painter, is_inside=False)

    def _numbers_on_page(self, ticks: Ticks, places: list[float]) -> Iterator[Placed]:
        """All at one size. Where they would touch, only every other one is written, and so on."""
        area = self._area
        size = min(_SIZE, (WIDTH_ON_PAGE - 7) / (_widest(ticks) or 1)) if self.is_vertical else _SIZE
        needed = 1.15 * size if self.is_vertical else _widest(ticks) * size + 6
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
        size, width = min(_SIZE, 0.9 * room), min(room - 6, _MOST_WIDTH)
        for text, place in zip(ticks.labels, places, strict=True):
            if self.is_vertical:
                yield from placed(text, left - 10, place + 0.36 * size, size, RIGHT, WIDTH - 11)
            elif place + min(width_of(text) * _SIZE, _MOST_WIDTH) / 2 < right - self.kept_clear:
                yield from placed(text, place, bottom + 27, _SIZE, CENTRE, width)

    def paint_note(self, painter: QPainter, is_inside: bool) -> None:
        """The factor and the offset, if they stand on that side of the box. Inside, they must lie over the data."""
        if not (note := self.ticks().note):
            return
        x, y, align, room = self._place_of_note(label(note).width)
        size, place = 16.0 if self.theme.is_on_page else 17.0, QPointF(x, y)
        if self._area.contains(place) != is_inside:
            return
        if is_inside:
            size = min(size, room / label(note).width)
            painter.fillRect(label_box(note, x, y, size, align), colour(self.theme.paper, 0.9))
        write(painter, note, x, y, size, self.theme.muted, align, room)

    def _place_of_note(self, width: float) -> tuple[float, float, float, float]:
        """Its x, its baseline, its alignment and its room, for this width at size 1."""
        area = self._area
        if self.theme.is_on_page:  # It changes what the numbers mean, so it is never left out for lack of room.
            if not self.is_vertical:
                is_below = self.has_room_below and width * 16 < area.width() / 2 - 100
                return area.right() - 4, area.bottom() + (50 if is_below else -7), RIGHT, math.inf
            if width * 16 < WIDTH_ON_PAGE - 4:
                return area.left() - 5, area.top() - 13, RIGHT, math.inf
            return area.left() + 8, area.top() + 20, LEFT, math.inf
        if self.is_vertical and width * 17 < WIDTH:
            return area.left() - 12, area.top() - 10, RIGHT, WIDTH - 12
        if self.is_vertical:
            return area.left() + 8, area.top() + 20, LEFT, max(area.width() - 16, 1)
        if self.has_room_below and (room := (area.width() - self.name_width) / 2 - 8) > 0.7 * width * 17:
            return area.right(), area.bottom() + 52, RIGHT, room
        return area.right() - 4, area.bottom() - 7, RIGHT, max(area.width() - 8, 1)
