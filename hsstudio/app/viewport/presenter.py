"""Presenter mode: only the stage, full screen, worked by a clicker."""

from collections.abc import Callable

from PyQt6.QtCore import QEvent, QPointF, QRectF, Qt, QTimer, pyqtSignal
from PyQt6.QtGui import QCloseEvent, QKeyEvent, QMouseEvent, QPainter, QScreen
from PyQt6.QtWidgets import QWidget

from hsstudio.app.session import Session
from hsstudio.app.timeline.player import Player
from hsstudio.app.viewport import camera
from hsstudio.app.viewport.live_stage import LiveStage
from hsstudio.scene.movie import playback
from hsstudio.scene.view import THEME_NAMES
from hsstudio.stage.canvas import Size
from hsstudio.stage.text.labels import CENTRE, RIGHT, write
from hsstudio.stage.theme import colour, pen

KEYS = (
    ("Page Down, Page Up", "play to the next or the previous keyframe or breaking"),
    ("Space", "play or pause"),
    ("←  →", "one frame back or on"),
    ("Home, End", "to the start or the end"),
    ("↑  ↓", "α up or down by 0.1"),
    ("0, 1", "α = 0 or α = 1"),
    (". or B", "blank the screen"),
    ("P", "pointer highlight on or off"),
    ("T", "next theme"),
    ("F", "refit the view"),
    ("?", "this list"),
    ("Esc", "leave"),
)

_Key = Qt.Key
_POINTER_MS = 2500
_ALPHA_STEP = 0.1


class Presenter(LiveStage):
    left = pyqtSignal()

    def __init__(self, session: Session, player: Player) -> None:
        super().__init__(session)
        self.setWindowTitle("HS Studio: presenting")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.theme_override = "dark" if session.scene.view.theme == "dark" else "projector"
        self.is_blank = self.shows_keys = False
        self.highlights = True
        self.pointer: QPointF | None = None
        self._player = player
        self._pointer_timer = QTimer(self)
        self._pointer_timer.setSingleShot(True)
        self._pointer_timer.timeout.connect(self._put_pointer_away)
        self.scrubbed.connect(player.pause)
        self.refresh()

    def show_on(self, screen: QScreen) -> None:
        self.setScreen(screen)
        self.setGeometry(screen.geometry())
        self.showFullScreen()
        self.activateWindow()
        self.setFocus()
        self._put_pointer_away()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if key == _Key.Key_Escape and not self.shows_keys:
            self.close()
        elif (self.is_blank or self.shows_keys) and key in (*self._commands(), _Key.Key_Escape):
            self.is_blank = self.shows_keys = False  # As in a slide show, a key first brings the picture back.
        elif command := self._commands().get(key):
            command()
        self.viewport().update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        self.pointer = self.in_units(event.position())
        self._pointer_timer.start(_POINTER_MS)
        self.viewport().update()

    def leaveEvent(self, event: QEvent | None) -> None:
        self.pointer = None
        super().leaveEvent(event)
        self.viewport().update()

    def closeEvent(self, event: QCloseEvent | None) -> None:
        self._player.pause()
        self.left.emit()

    def close(self) -> bool:
        """pyqtgraph's own would empty the view, and not close its window."""
        return QWidget.close(self)

    def paint_pixels(self, painter: QPainter, size: Size) -> None:
        if self.is_blank:
            painter.fillRect(0, 0, *size, Qt.GlobalColor.black)
            return
        super().paint_pixels(painter, size)
        self.enter_units(painter, size)
        if self.shows_keys:
            self._paint_keys(painter, self.bounds(size))
        elif self.highlights and self.pointer is not None:
            painter.setPen(pen("#e02020", 3, opacity=0.8))
            painter.setBrush(colour(self.theme.highlight, 0.3))
            painter.drawEllipse(self.pointer, 30, 30)

    def _commands(self) -> dict[int, Callable[[], object]]:
        player, session = self._player, self.session
        return {
            _Key.Key_PageDown: lambda: player.play_to_stop(1),
            _Key.Key_PageUp: lambda: player.play_to_stop(-1),
            _Key.Key_Space: player.toggle,
            _Key.Key_Right: lambda: player.step(1),
            _Key.Key_Left: lambda: player.step(-1),
            _Key.Key_Home: lambda: player.go_to(0),
            _Key.Key_End: lambda: player.go_to(playback.duration(session.scene)),
            _Key.Key_Up: lambda: self._nudge_alpha(_ALPHA_STEP),
            _Key.Key_Down: lambda: self._nudge_alpha(-_ALPHA_STEP),
            _Key.Key_0: lambda: self._nudge_alpha(-1),
            _Key.Key_1: lambda: self._nudge_alpha(1),
            _Key.Key_Period: self._blank,
            _Key.Key_B: self._blank,
            _Key.Key_P: lambda: setattr(self, "highlights", not self.highlights),
            _Key.Key_T: self._next_theme,
            _Key.Key_F: lambda: camera.refit(session),
            _Key.Key_Question: lambda: setattr(self, "shows_keys", True),
        }

    def _blank(self) -> None:
        self.is_blank = True
        self._player.pause()

    def _nudge_alpha(self, by: float) -> None:
        """An α(x) gives way only to the keys for 0 and 1."""
        alpha = self.session.shot.scene.problem.settings.alpha
        if abs(by) == 1 or not isinstance(alpha, str):
            value = min(max(round((0 if isinstance(alpha, str) else alpha) + by, 6), 0.0), 1.0)
            self.session.try_out(lambda scene: scene.with_settings(alpha=value))

    def _next_theme(self) -> None:
        self.theme_override = THEME_NAMES[(THEME_NAMES.index(self.theme_override) + 1) % len(THEME_NAMES)]
        self.refresh()

    def _put_pointer_away(self) -> None:
        self.leaveEvent(None)
        self.viewport().setCursor(Qt.CursorShape.BlankCursor)

    def _paint_keys(self, painter: QPainter, bounds: QRectF) -> None:
        theme = self.theme
        painter.fillRect(bounds, colour(theme.paper))
        step = min(bounds.height() / (len(KEYS) + 3), 60)
        x, y = bounds.width() * 0.3, bounds.center().y() - step * (len(KEYS) - 1) / 2
        write(painter, "Keys", bounds.center().x(), y - 0.6 * step, 0.7 * step, theme.ink, CENTRE)
        for keys, meaning in KEYS:
            write(painter, keys, x, y + 0.6 * step, 0.48 * step, theme.fates[0], RIGHT, x - 20)
            write(painter, meaning, x + 30, y + 0.6 * step, 0.48 * step, theme.ink, room=bounds.width() - x - 50)
            y += step
