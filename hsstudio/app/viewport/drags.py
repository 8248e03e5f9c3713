"""What a press on the stage turns into: a scrub, a pan or a selection."""

from PyQt6.QtCore import QPointF, Qt

from hsstudio.app.session import Session
from hsstudio.app.viewport import camera
from hsstudio.stage.panels.base import Panel
from hsstudio.stage.panels.energy import TimelinePanel
from hsstudio.stage.stage import Stage

Modifiers = Qt.KeyboardModifier


class Drag:
    """Points are in stage units."""

    is_immediate = False  # Otherwise a press that hardly moves is a click.

    def __init__(self, session: Session, stage: Stage, panel: Panel, start: QPointF) -> None:
        self.session, self.stage, self.panel, self.start = session, stage, panel, start

    def move(self, point: QPointF, modifiers: Modifiers) -> None:
        raise NotImplementedError


class Scrub(Drag):
    is_immediate = True

    def move(self, point: QPointF, modifiers: Modifiers) -> None:
        if isinstance(self.panel, TimelinePanel) and self.stage.frame is not None:
            self.session.set_time(
                self.panel.time_at(self.stage.frame, point, snap=Modifiers.ShiftModifier not in modifiers)
            )


class Pan(Drag):
    def __init__(self, session: Session, stage: Stage, panel: Panel, start: QPointF) -> None:
        super().__init__(session, stage, panel, start)
        self._spans, self._scales = (panel.x_span, panel.y_span), (panel.x_scale, panel.y_scale)

    def move(self, point: QPointF, modifiers: Modifiers) -> None:
        kind, moved = self.panel.kind, point - self.start
        spans = {kind.x_axis: camera.shifted(self._spans[0], -moved.x() / self._scales[0])}
        # Time stays put until it has been zoomed: there is nothing to see beyond its ends.
        if kind.y_axis != "t" or "t" in dict(self.session.shot.scene.view.camera.spans):
            spans[kind.y_axis] = camera.shifted(self._spans[1], moved.y() / self._scales[1])
        camera.look_at(self.session, spans, self, panning=True)


class Select(Drag):
    def move(self, point: QPointF, modifiers: Modifiers) -> None:
        low, high = sorted(self.panel.data_at(end)[0] for end in (self.start, point))
        if low < high:
            self.session.edit(lambda scene: scene.with_view(selection=(low, high)), gesture=self)
