"""Arranging the panels with the mouse: a title moves its panel, and a gap resizes its neighbours."""

from typing import NamedTuple

from PyQt6.QtCore import QPointF, QRectF, Qt
from PyQt6.QtGui import QPainter

from hsstudio.app.session import Session
from hsstudio.app.viewport.drags import Drag, Modifiers
from hsstudio.scene import layout
from hsstudio.scene.layout import Layout
from hsstudio.stage.panels.base import Panel
from hsstudio.stage.stage import Stage
from hsstudio.stage.theme import colour, pen

_REACH = 9.0  # stage units to each side of a gap
_EDGE = 0.27  # of a panel, within which a dropped one goes beside it


class Gap(NamedTuple):
    """A gap that can be dragged: to the right of a panel, or above a row."""

    beside: str | None
    row: int = 0

    @property
    def cursor(self) -> Qt.CursorShape:
        return Qt.CursorShape.SplitHCursor if self.beside else Qt.CursorShape.SplitVCursor


def gap_at(stage: Stage, point: QPointF) -> Gap | None:
    if not _can_arrange(stage) or any(panel.area.contains(point) for panel in stage.panels.values()):
        return None
    placement = stage.placement
    for name, cell in placement.cells.items():
        is_inner = cell.right() < placement.box.right() - 1
        if is_inner and abs(point.x() - cell.right()) <= _REACH and cell.top() <= point.y() <= cell.bottom():
            return Gap(name)
    rows = range(1, len(placement.rows))
    return next((Gap(None, row) for row in rows if abs(point.y() - placement.tops[row]) <= _REACH), None)


def is_on_title(stage: Stage, panel: Panel, point: QPointF) -> bool:
    return _can_arrange(stage) and len(stage.panels) > 1 and point.y() < panel.top - 6 and point.x() >= panel.left


def _can_arrange(stage: Stage) -> bool:
    return stage.frame is not None and stage.frame.view.enlarged is None and not stage.is_gliding


class _LayoutDrag(Drag):
    def __init__(self, session: Session, stage: Stage, panel: Panel, start: QPointF) -> None:
        super().__init__(session, stage, panel, start)
        self.placement = stage.placement

    def click(self) -> bool:
        return True

    def use(self, new: Layout) -> None:
        self.session.edit(lambda scene: scene.with_view(layout=new), gesture=self)


class Resize(_LayoutDrag):
    def __init__(self, session: Session, stage: Stage, panel: Panel, start: QPointF) -> None:
        super().__init__(session, stage, panel, start)
        self._gap = gap_at(stage, start)

    def move(self, point: QPointF, modifiers: Modifiers) -> None:
        placement, gap = self.placement, self._gap
        if gap is not None and gap.beside is not None:
            edge = (point.x() - placement.box.left()) / placement.box.width()
            self.use(layout.with_gap_at(placement.layout, gap.beside, edge))
        elif gap is not None:
            self.use(placement.with_top_at(gap.row, point.y()))


class MovePanel(_LayoutDrag):
    """Dropped on the middle of another, it takes that one's place. Dropped near an edge, it goes beside it."""

    _drop: tuple[str, str] | None = None

    def move(self, point: QPointF, modifiers: Modifiers) -> None:
        self._drop = None
        for name, cell in self.placement.cells.items():
            if cell.contains(point) and name != self.panel.entry.name:
                across, down = (point.x() - cell.left()) / cell.width(), (point.y() - cell.top()) / cell.height()
                nearness, side = min((across, "left"), (1 - across, "right"), (down, "above"), (1 - down, "below"))
                self._drop = name, side if nearness < _EDGE else "instead"
        self.stage.viewport().update()

    def finish(self, point: QPointF) -> None:
        if self._drop is not None:
            self.use(layout.moved(self.placement.layout, self.panel.entry.name, *self._drop))
        self.stage.viewport().update()

    def paint(self, painter: QPainter) -> None:
        theme = self.stage.theme
        painter.fillRect(self.panel.cell, colour(theme.paper, 0.65))
        if self._drop is None:
            return
        name, side = self._drop
        cell, box = self.placement.cells[name], self.placement.box
        shown = {
            "left": cell.adjusted(0, 0, -cell.width() / 2, 0),
            "right": cell.adjusted(cell.width() / 2, 0, 0, 0),
            "above": QRectF(box.left(), cell.top(), box.width(), 0.3 * cell.height()),
            "below": QRectF(box.left(), cell.bottom() - 0.3 * cell.height(), box.width(), 0.3 * cell.height()),
        }
        painter.setPen(pen(theme.fates[0], 2.5))
        painter.setBrush(colour(theme.fates[0], 0.16))
        painter.drawRoundedRect(shown.get(side, cell), 8, 8)
