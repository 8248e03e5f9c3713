"""The bar that scrubs a movie with no keyframes and no notes."""

import math

from PyQt6.QtCore import QLineF, QPointF, QSize, Qt
from PyQt6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PyQt6.QtWidgets import QSizePolicy, QWidget

from hsstudio.app.session import Session
from hsstudio.app.timeline.player import Player
from hsstudio.app.widgets.basic import by_tab_only, named
from hsstudio.app.widgets.style import chrome_of
from hsstudio.scene.movie import playback
from hsstudio.stage.theme import colour, pen

REACH = 7.0  # pixels

_INSET = 10


class Track(QWidget):
    def __init__(self, session: Session, player: Player) -> None:
        super().__init__()
        by_tab_only(named(self, "Movie time", "Drag to scrub. It snaps to a breaking unless Shift is held."))
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setMinimumWidth(40)
        self.session, self.player = session, player
        self._shown: object = None
        self._breakings_key: object = None
        self._known_breakings: dict[float, float] = {}
        session.moved.connect(self._update_if_changed)
        session.changed.connect(self._update_if_changed)

    def sizeHint(self) -> QSize:
        return QSize(300, 36)

    def length(self) -> float:
        return playback.duration(self.session.scene)

    def ends(self) -> tuple[float, float]:
        return _INSET, self.width() - _INSET

    def place(self, seconds: float) -> float:
        left, right = self.ends()
        return left + seconds / self.length() * (right - left)

    def second_at(self, x: float) -> float:
        left, right = self.ends()
        return (x - left) / (right - left) * self.length()

    def breakings(self) -> dict[float, float]:
        """The second at which the movie first shows each breaking time that it does show."""
        session = self.session
        times = [min(mark.t, session.scene.t_end) for mark in (session.run.milestones if session.run else ())]
        seconds = {t: playback.second_showing(session.scene, t, 0.0, session.timetable) for t in times}
        shown = {t: playback.shot_at(session.scene, at).resolved(session.timetable).t for t, at in seconds.items()}
        return {t: at for t, at in seconds.items() if math.isclose(shown[t], t, rel_tol=1e-6)}

    def scrub_to(self, event: QMouseEvent) -> None:
        x = event.position().x()
        near = {abs(self.place(at) - x): (t, at) for t, at in self._breakings.items()}
        if min(near, default=math.inf) > REACH or Qt.KeyboardModifier.ShiftModifier in event.modifiers():
            self.session.seek(self.second_at(x))
        elif self.session.scene.keyframes:
            self.session.seek(near[min(near)][1])
        else:
            self.session.set_time(near[min(near)][0])

    def paint_breakings(self, painter: QPainter, tip: float) -> None:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour(chrome_of(self.session.scene.view.theme).stage.broken))
        for x in map(self.place, self._breakings.values()):
            painter.drawPolygon(QPointF(x - 5, tip - 9), QPointF(x + 5, tip - 9), QPointF(x, tip))

    def paintEvent(self, event: QPaintEvent | None) -> None:
        session, y = self.session, self.height() / 2
        chrome = chrome_of(session.scene.view.theme)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for name, seconds in ((chrome.border, self.length()), (chrome.accent, session.seconds)):
                painter.setPen(pen(name, 4))
                painter.drawLine(QLineF(_INSET, y, self.place(seconds), y))
            self.paint_breakings(painter, y - 5)
            painter.setPen(pen(chrome.accent, 2))
            painter.setBrush(colour(chrome.accent if self.hasFocus() else chrome.field))
            painter.drawEllipse(QPointF(self.place(session.seconds), y), 6.5, 6.5)

    def mousePressEvent(self, event: QMouseEvent | None) -> None:
        self.player.pause()
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent | None) -> None:
        if event is not None:
            self.scrub_to(event)

    @property
    def _breakings(self) -> dict[float, float]:
        key = self.session.scene, self.session.timetable
        if key != self._breakings_key:
            self._breakings_key, self._known_breakings = key, self.breakings()
        return self._known_breakings

    def _update_if_changed(self) -> None:
        if (shown := (self.session.seconds, self.session.scene, self.session.timetable)) != self._shown:
            self._shown = shown
            self.update()
