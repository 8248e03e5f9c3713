"""The stage of a talk: the audience's, and its copy on the speaker's screen."""

from PyQt6.QtCore import QEvent, QPointF, Qt
from PyQt6.QtGui import QKeyEvent, QMouseEvent, QPainter
from PyQt6.QtWidgets import QWidget

from hsstudio.app.viewport import presenter_overlay as overlay
from hsstudio.app.viewport.drags import Drag, Scrub
from hsstudio.app.viewport.live_stage import LEFT, LiveStage
from hsstudio.app.viewport.talk import Talk
from hsstudio.app.widgets.basic import single_shot
from hsstudio.stage.canvas import Size
from hsstudio.stage.panels.base import Panel

_POINTER_MS = 2500
_BACK_EDGE = 0.2  # of the width, within which a click goes back


class _ScrubOnceMoved(Scrub):
    """A clicker's click must go on to the next step, wherever the pointer happens to lie."""

    is_immediate = False


class Presenter(LiveStage):
    """A talk's stage, with its pen, pointer and signs. Two of the same shape show the same picture."""

    def __init__(self, talk: Talk) -> None:
        self.talk = talk
        super().__init__(talk.session)
        self.shows_reminders = False
        self.lists_keys = True  # The audience's does not, if the speaker has another.
        self._pointer_timer = single_shot(self, self.put_pointer_away)
        self.scrubbed.connect(talk.player.pause)
        talk.changed.connect(self._follow_talk)

    @property
    def signs(self) -> list[str]:
        """The texts to paint over the stage."""
        return [*filter(None, [self.talk.badge]), *(self.talk.reminders if self.shows_reminders else ())]

    def refresh(self) -> None:
        self.theme_override = self.talk.theme
        super().refresh()

    def wanted_shape(self) -> str | None:
        return self.session.scene.view.shape

    def drag_type(self, panel: Panel, point: QPointF) -> type[Drag] | None:
        return _ScrubOnceMoved if (usual := super().drag_type(panel, point)) is Scrub else usual

    def click(self, panel: Panel | None, point: QPointF) -> None:
        self.talk.go(-1 if point.x() < _BACK_EDGE * self.bounds(self.screen_size()).width() else 1)

    def right_click(self, panel: Panel, point: QPointF, event: QMouseEvent) -> None:
        self.talk.act(lambda: self.pin(panel, point))

    def put_pointer_away(self) -> None:
        """Hide the cursor and its highlight, until the mouse next moves."""
        self.leaveEvent(None)
        self.viewport().setCursor(Qt.CursorShape.BlankCursor)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self.talk.press(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.talk.has_pen and event.button() == LEFT:
            self.talk.player.pause()
            self.talk.strokes.append([place := self.in_units(event.position())])
            self.talk.point_at(place)
        else:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        place = self.in_units(event.position())
        if not self.talk.has_pen:
            super().mouseMoveEvent(event)
        elif LEFT in event.buttons() and self.talk.strokes:
            self.talk.strokes[-1].append(place)
        self._pointer_timer.start(_POINTER_MS)
        self.talk.point_at(place)

    def leaveEvent(self, event: QEvent | None) -> None:
        self._pointer_timer.stop()
        super().leaveEvent(event)
        self.talk.point_at(None)

    def close(self) -> bool:
        """Close the window. pyqtgraph's own method would only empty the view."""
        return QWidget.close(self)

    def paint_pixels(self, painter: QPainter, size: Size) -> None:
        talk = self.talk
        if talk.is_blank:
            painter.fillRect(0, 0, *size, Qt.GlobalColor.black)
            return
        super().paint_pixels(painter, size)
        self.enter_units(painter, size)
        theme, bounds = self.theme, self.bounds(size)
        if talk.shows_keys and self.lists_keys:
            overlay.paint_keys(painter, theme, bounds)
            return
        overlay.paint_strokes(painter, talk.strokes)
        overlay.paint_counter(painter, theme, bounds, talk.counter)
        for line, sign in enumerate(self.signs):
            if sign == talk.badge:
                overlay.paint_badge(painter, theme, bounds, sign)
            else:
                overlay.paint_reminder(painter, theme, bounds, self.placement.box.top(), sign, line - bool(talk.badge))
        if talk.pointer is not None and (talk.highlights or talk.has_pen):
            overlay.paint_pointer(painter, theme, talk.pointer, talk.has_pen)

    def _follow_talk(self) -> None:
        if self.theme_override != self.talk.theme:
            self.refresh()
        self.viewport().update()
