"""A talk while it is being given: its keys, and the state that the stage and the speaker's screen share."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from PyQt6.QtCore import QObject, QPointF, Qt, pyqtSignal
from PyQt6.QtGui import QKeyEvent

from hsstudio.app.session import Session
from hsstudio.app.timeline.player import Player
from hsstudio.app.viewport import camera
from hsstudio.app.viewport.awake import KeepAwake
from hsstudio.app.viewport.presenter_overlay import HINT
from hsstudio.app.widgets.basic import single_shot
from hsstudio.app.widgets.keyboard import as_latin
from hsstudio.editor.state import EditorState
from hsstudio.files import sources
from hsstudio.movie.stops import Stop, step_numbers
from hsstudio.numerals import number
from hsstudio.scene.layout import names_in
from hsstudio.scene.scene import Scene
from hsstudio.scene.view import THEME_NAMES, VIEWS

_Key = Qt.Key
_HINT_MS = 6000
_ALPHA_STEP = 0.1
_MOST_DIGITS = 4
_SAME = 1e-9  # seconds
_ENTER = (_Key.Key_Return, _Key.Key_Enter)
_ONWARD = (_Key.Key_PageDown, _Key.Key_Right, _Key.Key_Down, *_ENTER)
_BACK = (_Key.Key_PageUp, _Key.Key_Left, _Key.Key_Up, _Key.Key_Backspace)
_BY_FRAME: dict[int, int] = {_Key.Key_Right: 1, _Key.Key_Left: -1}
_REPEATING = (_Key.Key_Plus, _Key.Key_Equal, _Key.Key_Minus)  # Any other key acts once, however long it is held.


class Itinerary(NamedTuple):
    """A talk's stops, the number of each one's step, and the index of the stop that it rests on or is coming to."""

    stops: list[Stop]
    numbers: list[int]
    here: int


class Talk(QObject):
    """A talk while it is being given. It has no windows, so nothing of it is lost when a screen goes."""

    changed = pyqtSignal()
    ended = pyqtSignal()
    swap_wanted = pyqtSignal()
    speaker_toggled = pyqtSignal()

    def __init__(self, session: Session, player: Player, parent: QObject) -> None:
        super().__init__(parent)
        self.session, self.player = session, player
        self.theme = "dark" if session.scene.view.theme == "dark" else "projector"
        self.is_over = self.is_blank = self.shows_keys = self.has_pen = False
        self.highlights = True
        self.pointer: QPointF | None = None  # in stage units, as the strokes are
        self._strokes: list[list[QPointF]] = []
        self._drawn_at = session.state.seconds
        self._typed = ""  # the digits of a step to go to
        self._message = HINT  # until the next key
        self._listed_for: object = None
        self._listed: tuple[list[Stop], list[int]] = [], []
        self._awake, self._looped = KeepAwake(), player.loop
        single_shot(self, self._hide_hint).start(_HINT_MS)
        player.set_loop(False)
        player.changed.connect(self.changed)
        session.do(EditorState.presenting)
        if not session.scene.keyframes and sources.has_ready_made_panels(session.scene):
            session.edit(_with_large_panels)

    @property
    def itinerary(self) -> Itinerary:
        """The stops, and where the talk is among them."""
        state = self.session.state
        if (key := (state.scene, state.mode, state.timetable)) != self._listed_for:  # Each frame asks.
            stops = self.player.stops()
            self._listed_for, self._listed = key, (stops, step_numbers(state.played_scene, stops))
        stops, numbers = self._listed
        here = max(sum(stop.at <= state.seconds + _SAME for stop in stops) - 1, 0)
        has_left = state.seconds > stops[here].until + _SAME
        return Itinerary(stops, numbers, min(here + has_left, len(stops) - 1))

    @property
    def counter(self) -> str:
        """The step that is shown or is being moved to, such as "3 / 7"."""
        _, numbers, here = self.itinerary
        return f"{numbers[here]} / {numbers[-1]}"

    @property
    def strokes(self) -> list[list[QPointF]]:
        """What the pen has drawn. It belongs to the picture under it, and goes with that."""
        if self.session.state.seconds != self._drawn_at:
            self._strokes, self._drawn_at = [], self.session.state.seconds
        return self._strokes

    @property
    def badge(self) -> str:
        """What the audience is told while α is not the scene's own, in a label's markup."""
        state = self.session.state
        if state.live_changes is None or (alpha := state.live_changes.alpha) is None:
            return ""
        text = f"{'$α(x)$' if isinstance(alpha, str) else f'$α = {number(alpha, 3)}$'} until you press R"
        if alpha == state.shot.scene.problem.settings.alpha or not _has_words(state.scene):
            return text
        return f"{text}  ·  The words were written for another $α$"

    @property
    def reminders(self) -> list[str]:
        """The hints that only the speaker needs."""
        is_resting, last = not self.player.is_playing, self.itinerary.stops[-1].at
        possible = {
            self._message: self._message,
            "This system would not promise to keep the screen awake": self._message == HINT and self._awake.has_failed,
            f"Enter: go to step {self._typed}": self._typed,
            "Space loops until you press L": is_resting and self.player.loop,
            "The end  ·  Home: start again  ·  Esc: leave": is_resting
            and 0 < last <= self.session.state.seconds + _SAME,
        }
        return [text for text, applies in possible.items() if applies]

    def press(self, event: QKeyEvent) -> None:
        """Act on a key, in whichever of the talk's windows it was pressed."""
        key, typed = as_latin(event).key(), self._typed
        if Qt.KeyboardModifier.ShiftModifier in event.modifiers() and key in _BY_FRAME:
            self.act(lambda: self.player.step(_BY_FRAME[key]))
        elif self.is_over or (event.isAutoRepeat() and key not in _REPEATING):
            return
        elif _Key.Key_0 <= key <= _Key.Key_9:
            self._type((typed + chr(key))[:_MOST_DIGITS])
        elif typed and key in (_Key.Key_Backspace, _Key.Key_Escape):
            self._type(typed[:-1] if key == _Key.Key_Backspace else "")
        elif typed and key in _ENTER:
            self.is_blank = False
            self.act(lambda: self._go_to_step(int(typed)))
        elif key == _Key.Key_Escape and not self.shows_keys:
            self.end()
        elif key == _Key.Key_Escape or key in self._commands():
            self.act(self._commands().get(key, lambda: None))

    def act(self, command: Callable[[], object]) -> None:
        """Carry out a key or a click. As in a slide show, the first after blanking only brings the picture back."""
        self._message = self._typed = ""
        if self.is_blank or self.shows_keys:
            self.is_blank = self.shows_keys = False
        elif not self.is_over:
            command()
        self.changed.emit()

    def go(self, direction: int) -> None:
        """Play to the next (1) or the previous (−1) stop, as a click does."""
        self.act(lambda: self.player.play_to_stop(direction))

    def point_at(self, place: QPointF | None) -> None:
        """Move the pointer's highlight, or put it away."""
        self.pointer = place
        self.changed.emit()

    def end(self) -> None:
        """Leave the editor as it was before the talk, apart from its playhead."""
        if not self.is_over:
            self.is_over = True
            self.player.pause()
            self.player.set_loop(self._looped)
            self._awake.release()
            self.session.do(lambda state: replace(state, live_changes=None))
            self.ended.emit()

    def _commands(self) -> dict[int, Callable[[], object]]:
        player = self.player
        return {
            **dict.fromkeys(_ONWARD, lambda: player.play_to_stop(1)),
            **dict.fromkeys(_BACK, lambda: player.play_to_stop(-1)),
            _Key.Key_Space: player.toggle,
            _Key.Key_L: lambda: player.set_loop(not player.loop),
            _Key.Key_Home: lambda: player.go_to(0),
            _Key.Key_End: lambda: player.go_to(player.length),
            **dict.fromkeys((_Key.Key_Plus, _Key.Key_Equal), lambda: self._nudge_alpha(_ALPHA_STEP)),
            _Key.Key_Minus: lambda: self._nudge_alpha(-_ALPHA_STEP),
            _Key.Key_Z: lambda: self._nudge_alpha(-1),
            _Key.Key_A: lambda: self._nudge_alpha(1),
            _Key.Key_R: self._reset_alpha,
            _Key.Key_V: self._next_view,
            _Key.Key_D: lambda: setattr(self, "has_pen", not self.has_pen),
            _Key.Key_E: self.strokes.clear,
            **dict.fromkeys((_Key.Key_Period, _Key.Key_B), self._blank),
            _Key.Key_P: lambda: setattr(self, "highlights", not self.highlights),
            _Key.Key_T: self._next_theme,
            _Key.Key_F: lambda: camera.refit(self.session),
            _Key.Key_S: self.speaker_toggled.emit,
            _Key.Key_X: self.swap_wanted.emit,
            _Key.Key_Question: lambda: setattr(self, "shows_keys", True),
        }

    def _type(self, digits: str) -> None:
        self._typed, self._message, self.shows_keys = digits, "", False
        self.changed.emit()

    def _go_to_step(self, wanted: int) -> None:
        stops, numbers, _ = self.itinerary
        if 1 <= wanted <= numbers[-1]:
            self.player.go_to_stop(next(stop for stop, own in zip(stops, numbers, strict=True) if own >= wanted))
        else:
            self._message = f"There is no step {wanted}. The last is {numbers[-1]}."

    def _blank(self) -> None:
        self.is_blank = True
        self.player.pause()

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

    def _next_theme(self) -> None:
        self.theme = THEME_NAMES[(THEME_NAMES.index(self.theme) + 1) % len(THEME_NAMES)]

    def _hide_hint(self) -> None:
        if self._message == HINT:
            self._message = ""
            self.changed.emit()


def _has_words(scene: Scene) -> bool:
    """A preset's title only names its wave."""
    return bool(scene.keyframes or sources.without_stock_title(scene).texts)


def _with_large_panels(scene: Scene) -> Scene:
    """The wave, the panel that comes next to it, and the energy strip. More cannot be read from the back."""
    layout = scene.view.layout
    beside = "closeup" if layout is None else next(name for name in names_in(layout) if name != "u")
    return scene.with_view(panels=("u", beside, "energy"), layout=None, axes="wave")
