"""Where the scene's notes go in one frame, and how they are painted."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from PyQt6.QtCore import QLineF, QPointF, QRectF, Qt
from PyQt6.QtGui import QPainter

from hsstudio.scene.note import Note
from hsstudio.scene.panels import Group
from hsstudio.stage import lines
from hsstudio.stage.frame import Frame
from hsstudio.stage.panels.base import Panel
from hsstudio.stage.text.captions import prose
from hsstudio.stage.text.labels import CENTRE
from hsstudio.stage.text.paragraph import Block
from hsstudio.stage.theme import colour, pen
from solver.drawing.outline import particle

SIZE = 26.0

_SIZE_ON_PAGE = 18.0
_WIDEST = 460.0
_PADDING = QPointF(11, 6)
_CLEAR = 11.0  # between an arrow's tip and what it points at
_HEAD = 15.0


class PlacedNote(NamedTuple):
    number: int  # its index in the scene
    note: Note
    opacity: float
    anchor: QPointF  # what its offset is measured from
    words: Block
    box: QRectF  # around the words
    arrow: float  # the arrow's opacity, which falls as its target leaves the panel
    band: QRectF | None


def placed_notes(frame: Frame, panels: Mapping[str, Panel], page: QRectF, shown: int | None = None) -> list[PlacedNote]:
    """Those that show now. The note `shown` does in any case, since it is being edited."""
    placed, opacities = [], frame.shot.note_opacities(frame.run.timetable)
    for index, note in enumerate(frame.shot.scene.notes):
        opacity = 1.0 if index == shown else opacities[index]
        if opacity > 0 and (panel := panels.get(note.panel)) is not None:
            placed.append(_placed(index, note, opacity, frame, panel, page))
    return placed


def offset_to(panel: Panel, anchor: QPointF, middle: QPointF) -> tuple[float, float]:
    """The offset of a note whose words are centred there."""
    area, step = panel.area, middle - anchor
    return round(100 * step.x() / area.width(), 1), round(-100 * step.y() / area.height(), 1)


def paint_note(painter: QPainter, frame: Frame, placed: PlacedNote) -> None:
    theme, box, before = frame.theme, placed.box, painter.opacity()
    painter.setOpacity(before * placed.opacity)
    if placed.band is not None:
        painter.fillRect(placed.band, colour(theme.ink, 0.09))
    if placed.note.text:
        painter.setPen(pen(theme.rule, theme.hairline))
        painter.setBrush(colour(theme.paper, 0.92))
        painter.drawRoundedRect(box, 7, 7)
        placed.words.paint(painter, box.left() + _PADDING.x(), box.top() + _PADDING.y(), theme.ink, CENTRE)
    if placed.arrow > 0:
        painter.setOpacity(before * placed.opacity * placed.arrow)
        _paint_arrow(painter, box, placed.anchor, theme.ink, 0.6 * theme.line)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.setOpacity(before)


def _placed(index: int, note: Note, opacity: float, frame: Frame, panel: Panel, page: QRectF) -> PlacedNote:
    area, band = panel.area, None
    room = page if panel.entry.group is Group.STRIP else area.adjusted(4, 4, -4, -4)
    size = _SIZE_ON_PAGE if frame.theme.is_on_page else SIZE
    widest, tallest = max(room.width() - 2 * _PADDING.x(), 6 * size), page.height() / 2
    words = prose(note.text, frame.live_values).fitted(size, min(_WIDEST, widest), tallest)
    box = QRectF(QPointF(), QPointF(words.width, words.height) + 2 * _PADDING)
    target = _target(note, frame, panel)
    anchor = QPointF(area.center().x(), area.top() + box.height() / 2 + 10)
    if note.range is not None:
        band = lines.band(
            panel, note.range[0] + panel.x_axis.origin, note.range[1] + panel.x_axis.origin, 3
        ).intersected(area)
        anchor.setX(band.center().x())
        opacity *= min(band.width() / 3, 1)
    elif target is not None:
        anchor = _inside(target, area)
    has_arrow = note.arrow and target is not None
    right, up = note.offset or (_usual_offset(anchor, area) if has_arrow else (0, 0))
    box.moveCenter(anchor + QPointF(right * area.width(), -up * area.height()) / 100)
    for limits in (room, page):
        box.moveCenter(
            _inside(
                box.center(), limits.adjusted(box.width() / 2, box.height() / 2, -box.width() / 2, -box.height() / 2)
            )
        )
    arrow = 1 - QLineF(anchor, target).length() / 30 if note.arrow and target is not None else 0.0
    return PlacedNote(index, note, opacity, anchor, words, box, arrow, band)


def _target(note: Note, frame: Frame, panel: Panel) -> QPointF | None:
    timetable = frame.run.timetable
    if note.at is not None:
        return panel.place_at(*note.at)
    if note.particle is not None:
        return panel.place_of(frame, particle(frame.solution, frame.t, note.particle))
    if note.breaking is not None and timetable.has(note.breaking):
        return panel.place_of_breaking(
            frame, timetable.times[note.breaking - 1], timetable.particles[note.breaking - 1]
        )
    return None


def _usual_offset(anchor: QPointF, area: QRectF) -> tuple[float, float]:
    """Below and to the right, where a wave leaves room. Near an edge it swings round, without a jump."""
    across, down = (anchor.x() - area.left()) / area.width(), (anchor.y() - area.top()) / area.height()
    return 22 * min(max((0.7 - across) / 0.08, -1), 1), -20 * min(max((0.75 - down) / 0.08, -1), 1)


def _inside(point: QPointF, box: QRectF) -> QPointF:
    """The nearest point of the box. A box of negative size gives its middle."""
    x = min(max(point.x(), box.left()), box.right()) if box.width() >= 0 else box.center().x()
    return QPointF(x, min(max(point.y(), box.top()), box.bottom()) if box.height() >= 0 else box.center().y())


def _paint_arrow(painter: QPainter, box: QRectF, target: QPointF, ink: str, width: float) -> None:
    step = target - box.center()
    leaves = min(box.width() / 2 / (abs(step.x()) or 1e-9), box.height() / 2 / (abs(step.y()) or 1e-9))
    length = math.hypot(step.x(), step.y())
    if (1 - leaves) * length < _CLEAR + _HEAD:
        return
    along, across = step / length, QPointF(-step.y(), step.x()) / length * 0.4 * _HEAD
    tip = target - along * _CLEAR
    painter.setPen(pen(ink, width))
    painter.drawLine(QLineF(box.center() + step * leaves, tip - along * _HEAD))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour(ink))
    painter.drawPolygon(tip, tip - along * _HEAD + across, tip - along * _HEAD - across)
