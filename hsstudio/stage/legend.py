"""Rows of line samples with their meanings."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from PyQt6.QtCore import QLineF, QPointF, Qt
from PyQt6.QtGui import QPainter

from hsstudio.numerals import number
from hsstudio.problem.problem import Problem, Settings
from hsstudio.problem.solving import misses_accuracy, spacing_of
from hsstudio.results.overlays import Overlay
from hsstudio.stage.text.captions import prose
from hsstudio.stage.text.labels import width_of, write
from hsstudio.stage.text.lettering import cached_by_typeface
from hsstudio.stage.theme import SOLID, Dashes, Theme, colour, pen
from solver import Solution

_SAMPLE, _GAP, _BETWEEN = 1.6, 0.4, 1.3  # in units of the type's size
RING = 0.35
"""The width of a ring's line, relative to its radius."""
WRAPPED_SIZE = 19.0
LINE_HEIGHT = 27.0
"""Of a wrapped legend."""


class Entry(NamedTuple):
    """A sample and its words, which are a label's markup unless it `is_prose`. With no colours it is only words."""

    markup: str
    colours: tuple[str, ...]
    width: float
    dashes: Dashes = SOLID
    sample: str = ""  # For words that change: they take at least the room of this text.
    marker: str = ""  # "dot", "ring" or, in a chart alone, "triangle", in place of a line
    is_prose: bool = False

    @property
    def words_width(self) -> float:
        if self.is_prose:
            return max(prose(text, {}).width for text in (self.markup, self.sample))
        return max(width_of(self.markup), width_of(self.sample))

    @property
    def room(self) -> float:
        """Its width at size 1, with the gap after it."""
        return (_SAMPLE + _GAP) * bool(self.colours) + self.words_width + _BETWEEN


def overlay_entry(overlay: Overlay, theme: Theme) -> Entry:
    """An overlay's line in a legend."""
    colour, width, dashes = theme.stroke_of(overlay)
    return Entry(overlay.name.text, (colour,), width, dashes, is_prose=overlay.name.is_prose)


def legend_width(entries: Sequence[Entry], size: float) -> float:
    return _width(*entries) * size


@cached_by_typeface(64)
def _width(*entries: Entry) -> float:
    return sum(entry.room for entry in entries) - _BETWEEN


def wrapped_legend(groups: list[list[Entry]], width: float, size: float = WRAPPED_SIZE) -> list[list[Entry]]:
    """Lines of at most that width. A group that does not fit on the end of a line starts the next."""
    lines: list[list[Entry]] = []
    for group in groups:
        for index, entry in enumerate(group):
            if not lines or legend_width(lines[-1] + ([entry] if index else group), size) > width:
                lines.append([])
            lines[-1].append(entry)
    return lines


def paint_wrapped(painter: QPainter, lines: list[list[Entry]], left: float, top: float, ink: str, room: float) -> None:
    """The lines from `wrapped_legend`, each `LINE_HEIGHT` high."""
    for index, line in enumerate(lines):
        paint_legend(painter, line, left, top + WRAPPED_SIZE + index * LINE_HEIGHT, WRAPPED_SIZE, ink, room)


def paint_legend(
    painter: QPainter, entries: list[Entry], x: float, y: float, size: float, ink: str, room: float = math.inf
) -> None:
    size *= min(1, room / legend_width(entries, size))
    for entry in entries:
        if entry.colours:
            _paint_sample(painter, entry, QPointF(x, y - 0.33 * size), _SAMPLE * size)
            x += (_SAMPLE + _GAP) * size
        if entry.is_prose:
            prose(entry.markup, {}).paint_line(painter, x, y, size, ink)
        else:
            write(painter, entry.markup, x, y, size, ink)
        x += (entry.words_width + _BETWEEN) * size


def _paint_sample(painter: QPainter, entry: Entry, start: QPointF, length: float) -> None:
    if entry.marker:
        painter.setPen(pen(entry.colours[0], RING * entry.width) if entry.marker == "ring" else Qt.PenStyle.NoPen)
        painter.setBrush(Qt.BrushStyle.NoBrush if entry.marker == "ring" else colour(entry.colours[0]))
        painter.drawEllipse(start + QPointF(0.7 * length, 0), entry.width, entry.width)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        return
    step = QPointF(length / len(entry.colours), 0)
    for index, name in enumerate(entry.colours):
        painter.setPen(pen(name, entry.width, entry.dashes))
        painter.drawLine(QLineF(start + step * index, start + step * (index + 1)))


def about_equation(problem: Problem) -> list[str]:
    """Words for how the equation differs from the paper's. Most problems have none."""
    words = ["on a circle"] * problem.is_periodic + ["one-sided form"] * (problem.settings.form == "one-sided")
    return words + ["two-component"] * bool(problem.wave.rho)


def name_of_energy(problem: Problem) -> str:
    """Words for the energy of the whole wave, up to its value."""
    return "energy of a period $E =$" if problem.is_periodic else "total energy $F_∞ =$"


def about_grid(settings: Settings, solution: Solution) -> str:
    """Δx or the accuracy. An accuracy that was missed gives way to the error that was reached."""
    if settings.accuracy is None or solution.error is None:
        return f"$Δx = {number(spacing_of(settings, solution)[1], 3)}$"
    if misses_accuracy(solution):
        return f"error $≈ {number(solution.error, 2)}$"
    return f"accuracy ${number(settings.accuracy, 3)}$"
