"""The drags on the stage that are not a pan: a scrub or a selection."""

from PyQt6.QtCore import QPointF, Qt
from PyQt6.QtGui import QPainter

from hsstudio.app.session import Session
from hsstudio.stage.panels.base import Panel
from hsstudio.stage.panels.energy import TotalEnergyPanel
from hsstudio.stage.stage import Stage

Modifiers = Qt.KeyboardModifier


class Drag:
    """One drag on the stage, from the press to the release. Points are in stage units."""

    is_immediate = False  # Otherwise a press that hardly moves is a click.

    def __init__(self, session: Session, stage: Stage, panel: Panel, start: QPointF) -> None:
        self.session, self.stage, self.panel, self.start = session, stage, panel, start

    def move(self, point: QPointF, modifiers: Modifiers) -> None:
        """Act on the pointer's new position."""
        raise NotImplementedError

    def finish(self, point: QPointF) -> None:
        """Act on the release of the button after a move."""

    def click(self) -> bool:
        """Act on a release without a move. Returns False to leave the click to the stage, which pins a particle."""
        return False

    def paint(self, painter: QPainter) -> None:
        """Paint any feedback over the stage, in its units."""


class Scrub(Drag):
    is_immediate = True

    def move(self, point: QPointF, modifiers: Modifiers) -> None:
        if isinstance(self.panel, TotalEnergyPanel) and self.stage.frame is not None:
            self.session.set_time(
                self.panel.time_at(self.stage.frame, point, snap=Modifiers.ShiftModifier not in modifiers)
            )


class Select(Drag):
    def move(self, point: QPointF, modifiers: Modifiers) -> None:
        low, high = sorted(self.panel.data_at(end)[0] for end in (self.start, point))
        if low < high:
            self.session.edit(lambda scene: scene.with_view(selection=(low, high)), gesture=self)
