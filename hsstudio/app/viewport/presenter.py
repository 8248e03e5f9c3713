"""Presenter mode: only the stage, full screen, worked by a clicker."""

from collections.abc import Callable
from dataclasses import replace

from PyQt6.QtCore import QEvent, QPointF, Qt, pyqtSignal
from PyQt6.QtGui import QCloseEvent, QKeyEvent, QMouseEvent, QPainter, QScreen
from PyQt6.QtWidgets import QWidget

from hsstudio.app.session import Session
from hsstudio.app.timeline.player import Player
from hsstudio.app.viewport import camera
from hsstudio.app.viewport import presenter_overlay as overlay
from hsstudio.app.viewport.awake import KeepAwake
from hsstudio.app.viewport.drags import Drag, Scrub
from hsstudio.app.viewport.live_stage import LEFT, LiveStage
from hsstudio.app.widgets.basic import single_shot
from hsstudio.app.widgets.keyboard import as_latin
from hsstudio.editor.state import EditorState
from hsstudio.files import sources
from hsstudio.numerals import number
from hsstudio.scene.layout import names_in
from hsstudio.scene.scene import Scene
from hsstudio.scene.view import THEME_NAMES, VIEWS
from hsstudio.stage.canvas import Size
from hsstudio.stage.panels.base import Panel

_Key = Qt.Key
_POINTER_MS = 2500
_HINT_MS = 6000
_ALPHA_STEP = 0.1
_BACK_EDGE = 0.2  # of the width, within which a click goes back
_ONWARD = (_Key.Key_PageDown, _Key.Key_Right, _Key.Key_Down, _Key.Key_Return, _Key.Key_Enter)
_BACK = (_Key.Key_PageUp, _Key.Key_Left, _Key.Key_Up, _Key.Key_Backspace)


class _ScrubOnceMoved(Scrub):
    """A clicker's click must go on to the next step, wherever the pointer happens to lie."""

    is_immediate = False


class Presenter(LiveStage):
    """The stage alone, full screen, worked by a clicker and a few keys."""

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
        self._pointer_timer = single_shot(self, self._put_pointer_away)
        self.has_pen, self.shows_hint = False, True
        self.strokes: list[list[QPointF]] = []
        self._drawn_at = session.state.seconds
        self._awake, self._looped = KeepAwake(), player.loop
        self._hint_timer = single_shot(self, self._hide_hint)
        self._hint_timer.start(_HINT_MS)
        self.scrubbed.connect(player.pause)
        player.changed.connect(self.viewport().update)
        player.set_loop(False)
        session.do(EditorState.presenting)
        if not session.scene.keyframes and sources.has_ready_made_panels(session.scene):
            session.edit(_with_large_panels)
        self.refresh()

    def wanted_shape(self) -> str | None:
        return self.session.scene.view.shape

    def drag_type(self, panel: Panel, point: QPointF) -> type[Drag] | None:
        return _ScrubOnceMoved if (usual := super().drag_type(panel, point)) is Scrub else usual

    def click(self, panel: Panel | None, point: QPointF) -> None:
        is_back = point.x() < _BACK_EDGE * self.bounds(self.screen_size()).width()
        self._act(lambda: self._player.play_to_stop(-1 if is_back else 1))

    def right_click(self, panel: Panel, point: QPointF, event: QMouseEvent) -> None:
        self._act(lambda: self.pin(panel, point))

    def show_on(self, screen: QScreen) -> None:
        """Fill this screen, and take the keyboard."""
        self.setScreen(screen)
        self.setGeometry(screen.geometry())
        self.showFullScreen()
        self.activateWindow()
        self.setFocus()
        self._put_pointer_away()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, by_frame = as_latin(event).key(), {_Key.Key_Right: 1, _Key.Key_Left: -1}
        if key == _Key.Key_Escape and not self.shows_keys:
            self.close()
        elif Qt.KeyboardModifier.ShiftModifier in event.modifiers() and key in by_frame:
            self._act(lambda: self._player.step(by_frame[_Key(key)]))
        elif key == _Key.Key_Escape or key in self._commands():
            self._act(self._commands().get(key, lambda: None))

    @property
    def step(self) -> str:
        """The counter of stops, such as "3 / 7"."""
        stops = self._player.stops()
        return f"{max(sum(stop.at <= self.session.state.seconds + 1e-9 for stop in stops), 1)} / {len(stops)}"

    @property
    def signs(self) -> list[str]:
        """The hints and reminders to paint over the stage."""
        session, signs = self.session, []
        if self.shows_hint:
            signs.append(overlay.HINT)
            signs += ["This system would not promise to keep the screen awake"] * self._awake.has_failed
        if (live_changes := session.state.live_changes) is not None and (alpha := live_changes.alpha) is not None:
            signs.append(f"{'$α(x)$' if isinstance(alpha, str) else f'$α = {number(alpha, 3)}$'} until you press R")
        if self._player.loop and not self._player.is_playing:
            signs.append("Space loops until you press L")
        if not self._player.is_playing and 0 < self._player.stops()[-1].at <= session.state.seconds + 1e-9:
            signs.append("The end  ·  Home: start again  ·  Esc: leave")
        return signs

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.has_pen and event.button() == LEFT:
            self._player.pause()
            self._erase_if_moved_on()
            self.strokes.append([self.in_units(event.position())])
            self.viewport().update()
        else:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.pointer = self.in_units(event.position())
        if not self.has_pen:
            super().mouseMoveEvent(event)
        elif LEFT in event.buttons() and self.strokes:
            self.strokes[-1].append(self.pointer)
        self._pointer_timer.start(_POINTER_MS)
        self.viewport().update()

    def leaveEvent(self, event: QEvent | None) -> None:
        self.pointer = None
        super().leaveEvent(event)
        self.viewport().update()

    def closeEvent(self, event: QCloseEvent | None) -> None:
        self._player.pause()
        self._player.set_loop(self._looped)
        self._awake.release()
        self.session.do(lambda state: replace(state, live_changes=None))
        self.left.emit()

    def close(self) -> bool:
        """Close the window. pyqtgraph's own method would only empty the view."""
        return QWidget.close(self)

    def paint_pixels(self, painter: QPainter, size: Size) -> None:
        if self.is_blank:
            painter.fillRect(0, 0, *size, Qt.GlobalColor.black)
            return
        super().paint_pixels(painter, size)
        self.enter_units(painter, size)
        theme, bounds = self.theme, self.bounds(size)
        if self.shows_keys:
            overlay.paint_keys(painter, theme, bounds)
            return
        self._erase_if_moved_on()
        overlay.paint_strokes(painter, self.strokes)
        overlay.paint_counter(painter, theme, bounds, self.step)
        for line, sign in enumerate(self.signs):
            overlay.paint_sign(painter, theme, bounds, self.placement.box.top(), sign, line)
        if self.pointer is not None and (self.highlights or self.has_pen):
            overlay.paint_pointer(painter, theme, self.pointer, self.has_pen)

    def _act(self, command: Callable[[], object]) -> None:
        """As in a slide show, the first key or click after blanking only brings the picture back."""
        self.shows_hint = False
        if self.is_blank or self.shows_keys:
            self.is_blank = self.shows_keys = False
        else:
            command()
        self.viewport().update()

    def _commands(self) -> dict[int, Callable[[], object]]:
        player, session = self._player, self.session
        return {
            **dict.fromkeys(_ONWARD, lambda: player.play_to_stop(1)),
            **dict.fromkeys(_BACK, lambda: player.play_to_stop(-1)),
            _Key.Key_Space: player.toggle,
            _Key.Key_L: lambda: player.set_loop(not player.loop),
            _Key.Key_Home: lambda: player.go_to(0),
            _Key.Key_End: lambda: player.go_to(player.length),
            **dict.fromkeys((_Key.Key_Plus, _Key.Key_Equal), lambda: self._nudge_alpha(_ALPHA_STEP)),
            _Key.Key_Minus: lambda: self._nudge_alpha(-_ALPHA_STEP),
            _Key.Key_0: lambda: self._nudge_alpha(-1),
            _Key.Key_1: lambda: self._nudge_alpha(1),
            _Key.Key_R: self._reset_alpha,
            _Key.Key_V: self._next_view,
            _Key.Key_D: lambda: setattr(self, "has_pen", not self.has_pen),
            _Key.Key_E: self.strokes.clear,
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
            self.session.edit(lambda scene: scene.with_settings(alpha=value), hold_axes=True)

    def _reset_alpha(self) -> None:
        if (live_changes := self.session.state.live_changes) is not None:
            self.session.do(lambda state: replace(state, live_changes=replace(live_changes, alpha=None)))

    def _next_view(self) -> None:
        view, names = self.session.shot.scene.view, list(VIEWS)
        now = next((index for index, name in enumerate(names) if view.shows_panels_as(VIEWS[name][0])), -1)
        camera.show_view(self.session, names[(now + 1) % len(names)])

    def _erase_if_moved_on(self) -> None:
        """What was drawn belongs to the picture under it."""
        if self.session.state.seconds != self._drawn_at:
            self.strokes.clear()
            self._drawn_at = self.session.state.seconds

    def _next_theme(self) -> None:
        self.theme_override = THEME_NAMES[(THEME_NAMES.index(self.theme_override) + 1) % len(THEME_NAMES)]
        self.refresh()

    def _put_pointer_away(self) -> None:
        self.leaveEvent(None)
        self.viewport().setCursor(Qt.CursorShape.BlankCursor)

    def _hide_hint(self) -> None:
        self.shows_hint = False
        self.viewport().update()


def _with_large_panels(scene: Scene) -> Scene:
    """The wave, the panel that comes next to it, and the energy strip. More cannot be read from the back."""
    layout = scene.view.layout
    beside = "closeup" if layout is None else next(name for name in names_in(layout) if name != "u")
    return scene.with_view(panels=("u", beside, "energy"), layout=None, axes="wave")
