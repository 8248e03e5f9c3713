"""Where the scene's notes go in one frame, and how they are painted."""

import math
from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from PyQt6.QtCore import QLineF, QPointF, QRectF, Qt
from PyQt6.QtGui import QPainter

from hsstudio.movie.playback import Shot
from hsstudio.results.run import Run
from hsstudio.scene.note import Note
from hsstudio.scene.panels import Group
from hsstudio.stage import lines
from hsstudio.stage.frame import Frame
from hsstudio.stage.panels.base import Panel
from hsstudio.stage.text.captions import prose
from hsstudio.stage.text.labels import CENTRE
from hsstudio.stage.text.paragraph import Block
from hsstudio.stage.theme import colour, pen
from solver.drawing.particles import particle

_WIDEST = 460.0
_PADDING = QPointF(11, 6)
_CLEAR = 11.0  # between an arrow's tip and what it points at
_HEAD = 15.0
_MOST_REMARKS = 3
_GAP = 6.0  # between two notes, one above the other
APART = 40.0
"""The distance sideways from which two notes take no notice of each other."""


class PlacedNote(NamedTuple):
    number: int  # its index in the scene
    note: Note
    opacity: float
    anchor: QPointF  # what its offset is measured from
    words: Block
    box: QRectF  # around the words
    arrow: float  # the arrow's opacity, which falls as its target leaves the panel
    band: QRectF | None


class Site(NamedTuple):
    """A note in one frame, before its words have been given a place."""

    note: Note
    opacity: float
    anchor: QPointF
    words: Block
    area: QRectF  # of its panel
    limits: tuple[QRectF, QRectF]  # that its words should stay within, and that they must
    has_arrow: bool
    arrow: float
    band: QRectF | None

    def box_at(self, offset: tuple[float, float] | None) -> QRectF:
        """Around the words. Without an offset they have the note's own, or else the usual one."""
        right, up = offset or self.note.offset or (_usual_offset(self.anchor, self.area) if self.has_arrow else (0, 0))
        box = QRectF(QPointF(), QPointF(self.words.width, self.words.height) + 2 * _PADDING)
        box.moveCenter(self.anchor + QPointF(right * self.area.width(), -up * self.area.height()) / 100)
        return self.kept_inside(box)

    def kept_inside(self, box: QRectF) -> QRectF:
        across, down = box.width() / 2, box.height() / 2
        for limits in self.limits:
            box.moveCenter(_inside(box.center(), limits.adjusted(across, down, -across, -down)))
        return box


class NoteSpot(NamedTuple):
    """Where a note goes that is placed automatically."""

    offset: tuple[float, float] | None  # None is its usual place.
    is_above: Mapping[int, bool]  # each of the notes that it gives way to


def is_automatic(note: Note) -> bool:
    """Whether the scene leaves the place of its words open."""
    return bool(note.text) and note.offset is None and (note.arrow or note.at is None)


def rank(note: Note, index: int) -> tuple[bool, bool, int]:
    """A note gives way to those of lower rank: those that the user has placed, and those that are always there."""
    return is_automatic(note), bool(note.start or note.end), index


def showing(shot: Shot, run: Run, shown: int | None) -> dict[int, float]:
    """The opacity of each note that shows, by its place in the scene. The note `shown` does in any case."""
    opacities = enumerate(shot.note_opacities(run.timetable))
    return {index: 1.0 if index == shown else opacity for index, opacity in opacities if opacity > 0 or index == shown}


def sites_of(
    frame: Frame, panels: Mapping[str, Panel], page: QRectF, opacities: Mapping[int, float]
) -> dict[int, Site]:
    """Of those notes whose panels are shown."""
    notes = ((index, frame.shot.scene.notes[index], opacity) for index, opacity in opacities.items())
    return {
        k: _site(note, opacity, frame, panels[note.panel], page) for k, note, opacity in notes if note.panel in panels
    }


def placed_notes(sites: Mapping[int, Site], choices: Mapping[int, NoteSpot]) -> list[PlacedNote]:
    """Where two would still meet, one slides up or down, and stays on its side of the other."""
    boxes: dict[int, QRectF] = {}
    for index in sorted(sites, key=lambda index: rank(sites[index].note, index)):
        site, choice = sites[index], choices.get(index)
        box = site.box_at(choice and choice.offset)
        for other, taken in boxes.items():
            if choice is not None and sites[other].note.text and sites[other].note.panel == site.note.panel:
                aside = max(taken.left() - box.right(), box.left() - taken.right(), 0.0)
                nearness = max(1 - aside / APART, 0.0) * min(4 * sites[other].opacity, 1.0)
                if choice.is_above.get(other, False):
                    box.translate(0, nearness * min(taken.top() - _GAP - box.bottom(), 0.0))
                else:
                    box.translate(0, nearness * max(taken.bottom() + _GAP - box.top(), 0.0))
        boxes[index] = site.kept_inside(box)
    return [
        PlacedNote(index, site.note, site.opacity, site.anchor, site.words, boxes[index], site.arrow, site.band)
        for index, site in sites.items()
    ]


def remarks_on_notes(notes: Sequence[PlacedNote], panels: Mapping[str, Panel]) -> list[str]:
    """About those that have no room of their own. The panels must have been painted."""
    worded = [placed for placed in notes if placed.note.text and placed.opacity > 0.5]
    remarks = [
        f"Notes {first.number + 1} and {second.number + 1} overlap. Move or shorten one of them."
        for first, second in combinations(worded, 2)
        if first.box.intersects(second.box)
    ]
    for placed in worded:
        panel = panels[placed.note.panel]
        if not panel.area.contains(placed.box):
            remarks.append(f"Note {placed.number + 1} does not fit into its panel, and may cover other text.")
        elif any(map(placed.box.intersects, panel.label_boxes)):
            remarks.append(f"Note {placed.number + 1} covers a label. Move or shorten it.")
    return remarks[:_MOST_REMARKS]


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


def _site(note: Note, opacity: float, frame: Frame, panel: Panel, page: QRectF) -> Site:
    area, band = panel.area, None
    room = page if panel.entry.group is Group.STRIP else area.adjusted(4, 4, -4, -4)
    size = frame.theme.medium.note_size
    widest, tallest = max(room.width() - 2 * _PADDING.x(), 6 * size), page.height() / 2
    words = prose(note.text, frame.live_values).fitted(size, min(_WIDEST, widest), tallest)
    target = _target(note, frame, panel)
    anchor = QPointF(area.center().x(), area.top() + words.height / 2 + _PADDING.y() + 10)
    if note.range is not None:
        left, right = (panel.data_at(panel.place_at(x, 0.0))[0] for x in note.range)
        band = lines.band(panel, left, right, 3).intersected(area)
        anchor.setX(band.center().x())
        opacity *= min(band.width() / 3, 1)
    elif target is not None:
        anchor = _inside(target, area)
    arrow = 1 - QLineF(anchor, target).length() / 30 if note.arrow and target is not None else 0.0
    return Site(note, opacity, anchor, words, area, (room, page), note.arrow and target is not None, arrow, band)


def _target(note: Note, frame: Frame, panel: Panel) -> QPointF | None:
    timetable = frame.run.timetable
    if note.at is not None:
        return panel.place_at(*note.at)
    if note.particle is not None:
        return panel.place_of(frame, particle(frame.solution, frame.t, note.particle))
    if note.breaking is not None and timetable.has(note.breaking):
        return panel.place_of_breaking(frame, *timetable.event(note.breaking))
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
