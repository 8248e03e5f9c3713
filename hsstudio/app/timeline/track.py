"""The movie's own timeline, in seconds: the playhead, and keyframes to drag."""

import math

from PyQt6.QtCore import QLineF, QPointF, QRectF, QSize, Qt
from PyQt6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPolygonF
from PyQt6.QtWidgets import QSizePolicy, QWidget

from hsstudio.app.session import Session
from hsstudio.app.timeline import keyframe_actions as commands
from hsstudio.app.timeline.player import Player
from hsstudio.app.widgets.basic import by_tab_only, named
from hsstudio.app.widgets.style import chrome_of
from hsstudio.scene.movie import playback, storyboard
from hsstudio.stage.theme import colour, pen

_INSET = 10
_REACH = 7.0  # pixels
_KEYFRAME_Y, _BAR_Y = 9.0, 24.0
_HEADROOM = 1.08  # so that the last keyframe can be dragged later
_TIP = "The movie's time. Drag the bar to scrub, or a diamond to retime its keyframe."


class Track(QWidget):
    def __init__(self, session: Session, player: Player) -> None:
        super().__init__()
        by_tab_only(named(self, "Movie timeline", _TIP))
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setMinimumWidth(80)
        self._session, self._player = session, player
        self._dragged_length: float | None = None  # The scale holds still while a keyframe is dragged.
        self._shown: object = None
        session.moved.connect(self._update_if_changed)
        session.changed.connect(self._update_if_changed)

    def sizeHint(self) -> QSize:
        return QSize(300, 36)

    def place(self, seconds: float) -> float:
        return _INSET + seconds / self._length() * (self.width() - 2 * _INSET)

    def paintEvent(self, event: QPaintEvent | None) -> None:
        session = self._session
        chrome = chrome_of(session.scene.view.theme)
        y = _BAR_Y if session.scene.keyframes else self.height() / 2
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for name, seconds in (
                (chrome.border, playback.duration(session.scene)),
                (chrome.accent, session.seconds),
            ):
                painter.setPen(pen(name, 4))
                painter.drawLine(QLineF(_INSET, y, self.place(seconds), y))
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colour(chrome.stage.broken))
            for x in map(self.place, self._breakings().values()):
                painter.drawPolygon(QPolygonF([QPointF(x - 5, y - 14), QPointF(x + 5, y - 14), QPointF(x, y - 5)]))
            for index, keyframe in enumerate(session.scene.keyframes):
                x, ink = (
                    self.place(keyframe.at),
                    chrome.accent if index == session.selected else chrome.stage.muted,
                )
                painter.fillRect(
                    QRectF(x, _KEYFRAME_Y - 3, self.place(keyframe.at + keyframe.hold) - x, 6),
                    colour(ink, 0.35),
                )
                painter.setBrush(colour(ink))
                corners = ((-7, 0), (0, -7), (7, 0), (0, 7))
                painter.drawPolygon(QPolygonF([QPointF(x + dx, _KEYFRAME_Y + dy) for dx, dy in corners]))
            fill = chrome.accent if self.hasFocus() else chrome.field
            painter.setPen(pen(chrome.accent, 2))
            painter.setBrush(colour(fill))
            painter.drawEllipse(QPointF(self.place(session.seconds), y), 6.5, 6.5)

    def mousePressEvent(self, event: QMouseEvent | None) -> None:
        if event is None:
            return
        self._player.pause()
        x, keyframes = event.position().x(), self._session.scene.keyframes
        near = {abs(self.place(keyframe.at) - x): index for index, keyframe in enumerate(keyframes)}
        if near and min(near) <= _REACH and event.position().y() < (_KEYFRAME_Y + _BAR_Y) / 2:
            self._dragged_length = self._length()
            commands.select(self._session, near[min(near)])
        else:
            self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent | None) -> None:
        if event is None:
            return
        x = event.position().x()
        seconds = max((x - _INSET) / (self.width() - 2 * _INSET) * self._length(), 0.0)
        if self._dragged_length is not None:
            commands.on_selected(
                self._session, lambda scene, k: storyboard.changed(scene, k, at=round(seconds, 1)), self
            )
            return
        near = {abs(self.place(at) - x): t for t, at in self._breakings().items()}
        if min(near, default=math.inf) <= _REACH and Qt.KeyboardModifier.ShiftModifier not in event.modifiers():
            self._session.set_time(near[min(near)])
        else:
            self._session.seek(seconds)

    def mouseReleaseEvent(self, event: QMouseEvent | None) -> None:
        self._dragged_length = None
        self._session.end_gesture()
        self.update()

    def _update_if_changed(self) -> None:
        session, scene = self._session, self._session.scene
        shown = session.seconds, session.selected, scene.keyframes, scene.view.theme, self._length(), self._breakings()
        if shown != self._shown:
            self._shown = shown
            self.update()

    def _length(self) -> float:
        scene = self._session.scene
        return self._dragged_length or playback.duration(scene) * (_HEADROOM if scene.keyframes else 1)

    def _breakings(self) -> dict[float, float]:
        """The second of each breaking time, in plain playback."""
        run, scene = self._session.run, self._session.scene
        marks = () if run is None or scene.keyframes else run.milestones
        return {mark.t: playback.plain_seconds(scene, mark.t) for mark in marks}
