"""The bars that scrub: through t in Explore, and through the steps in Movie."""

from typing import NamedTuple

from PyQt6.QtCore import QLineF, QPointF, QRectF, QSize, Qt
from PyQt6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPixmap
from PyQt6.QtWidgets import QSizePolicy, QToolTip, QWidget

from hsstudio.app.session import Session
from hsstudio.app.timeline.player import Player
from hsstudio.app.widgets.basic import by_tab_only, finish_typing, named
from hsstudio.app.widgets.style import Chrome, chrome_of
from hsstudio.editor import timing
from hsstudio.editor.state import EditorState
from hsstudio.movie import playback
from hsstudio.stage.caches import Memo
from hsstudio.stage.theme import colour, pen

_REACH, _INSET = 7.0, 10  # pixels
_BLOCKS = 15.0, 19.0  # the top and the height of the steps' blocks
_GRIP, _NARROWEST_GRIPPED = 4.0, 12.0


class _Bar(QWidget):
    def __init__(self, session: Session, player: Player, name: str, tip: str) -> None:
        super().__init__()
        by_tab_only(named(self, name, tip))
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setMinimumWidth(40)
        self.session, self.player = session, player
        session.moved.connect(self.update)
        session.changed.connect(self.update)

    def sizeHint(self) -> QSize:
        return QSize(300, 36)

    def length(self) -> float:
        """The seconds from end to end."""
        return playback.duration(self.session.state.played_scene)

    def place(self, seconds: float) -> float:
        return _INSET + seconds / self.length() * (self.width() - 2 * _INSET)

    def second_at(self, x: float) -> float:
        return (x - _INSET) / (self.width() - 2 * _INSET) * self.length()

    def snapped(self, event: QMouseEvent, seconds: list[float]) -> int | None:
        """Which of these seconds the pointer is on, unless Shift is held."""
        distances = [abs(self.place(second) - event.position().x()) for second in seconds]
        is_near = min(distances, default=_REACH) < _REACH and Qt.KeyboardModifier.ShiftModifier not in event.modifiers()
        return distances.index(min(distances)) if is_near else None

    def paint_handle(self, painter: QPainter, chrome: Chrome, y: float, radius: float) -> None:
        painter.setPen(pen(chrome.accent, 2))
        painter.setBrush(colour(chrome.accent if self.hasFocus() else chrome.field))
        painter.drawEllipse(QPointF(self.place(self.session.state.seconds), y), radius, radius)


class TimeTrack(_Bar):
    def __init__(self, session: Session, player: Player) -> None:
        super().__init__(session, player, "Time", "Drag to scrub. It snaps to a breaking unless Shift is held.")

    def paintEvent(self, event: QPaintEvent | None) -> None:
        chrome, y = chrome_of(self.session.scene.view.theme), self.height() / 2
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for name, seconds in ((chrome.border, self.length()), (chrome.accent, self.session.state.seconds)):
                painter.setPen(pen(name, 4))
                painter.drawLine(QLineF(_INSET, y, self.place(seconds), y))
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colour(chrome.stage.broken))
            for x in map(self.place, self._breakings().values()):
                painter.drawPolygon(QPointF(x - 5, y - 14), QPointF(x + 5, y - 14), QPointF(x, y - 5))
            self.paint_handle(painter, chrome, y, 6.5)

    def mousePressEvent(self, event: QMouseEvent | None) -> None:
        self.player.pause()
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent | None) -> None:
        if event is None:
            return
        if (index := self.snapped(event, list((breakings := self._breakings()).values()))) is None:
            self.session.seek(self.second_at(event.position().x()))
        else:
            self.session.set_time(list(breakings)[index])

    def _breakings(self) -> dict[float, float]:
        """The second of each, by its t."""
        scene, run = self.session.scene, self.session.run
        times = (min(t, scene.t_end) for t in (run.timetable.distinct_times.values() if run else ()))
        return {t: playback.plain_seconds(scene, t) for t in times}


class _Grip(NamedTuple):
    place: int
    part: str  # "move" or "rest", which ends here


class MovieTrack(_Bar):
    """Each step is a block: its move rises like a ramp, and its rest is level."""

    def __init__(self, session: Session, player: Player) -> None:
        tip = "Drag to scrub. Each block is a step: drag the end of its move or of its rest to change that length."
        super().__init__(session, player, "Movie time", tip)
        self.setMouseTracking(True)
        # During a drag the scale holds still, and each move starts again from the state as it was.
        self._drag: tuple[_Grip, float, EditorState] | None = None
        self._has_moved = False
        self._blocks: Memo[QPixmap] = Memo()

    def length(self) -> float:
        return super().length() if self._drag is None else playback.duration(self._drag[2].scene)

    def paintEvent(self, event: QPaintEvent | None) -> None:
        state = self.session.state
        chrome = chrome_of(state.scene.view.theme)
        key = state.scene.keyframes, state.step_index, chrome, self.length(), self.size(), self.devicePixelRatioF()
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._blocks.get(key, lambda: self._painted_blocks(chrome)))
            if state.step is not None:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(pen(chrome.stage.ink, 1.5))
                painter.drawLine(QLineF(x := self.place(state.second), 8, x, self.height()))
                self.paint_handle(painter, chrome, 7.5, 5.5)

    def mousePressEvent(self, event: QMouseEvent | None) -> None:
        if event is None or event.button() != Qt.MouseButton.LeftButton or self.session.state.step is None:
            return
        finish_typing()
        self.player.pause()
        if (grip := self._grip_at(event.position())) is None:
            self._scrub(event)
            return
        self.session.do(lambda state: state.on_step(grip.place))
        self._drag, self._has_moved = (grip, event.position().x(), self.session.state), False

    def mouseMoveEvent(self, event: QMouseEvent | None) -> None:
        if event is None or self.session.state.step is None:
            return
        if self._drag is not None:
            self._has_moved |= abs(event.position().x() - self._drag[1]) > 2
            if self._has_moved:
                self._retime(event, *self._drag)
        elif Qt.MouseButton.LeftButton in event.buttons():
            self._scrub(event)
        else:
            is_gripped = self._grip_at(event.position()) is not None
            self.setCursor(Qt.CursorShape.SplitHCursor if is_gripped else Qt.CursorShape.ArrowCursor)

    def mouseReleaseEvent(self, event: QMouseEvent | None) -> None:
        self._drag = None
        QToolTip.hideText()
        self.update()

    def _scrub(self, event: QMouseEvent) -> None:
        steps = self.session.state.steps
        is_roomy = len(steps) * 4 * _REACH < self.width()
        if is_roomy and (place := self.snapped(event, [step.arrival for step in steps])) is not None:
            self.session.do(lambda state: state.on_step(place))
        else:
            self.session.seek(self.second_at(event.position().x()))

    def _retime(self, event: QMouseEvent, grip: _Grip, pressed_at: float, pressed: EditorState) -> None:
        longer = self.second_at(event.position().x()) - self.second_at(pressed_at)
        seconds = max(round(getattr(pressed.steps[grip.place], grip.part) + longer, 1), 0.0)
        self.session.do(lambda _: (timing.set_move if grip.part == "move" else timing.set_rest)(pressed, seconds))
        words = f"Step {grip.place + 1}: {grip.part} {seconds:g} s"
        QToolTip.showText(event.globalPosition().toPoint(), words, self)

    def _grip_at(self, position: QPointF) -> _Grip | None:
        """Where the end of a move and that of a rest coincide, the side of the pointer decides."""
        if position.y() < _BLOCKS[0]:
            return None
        grips = {}
        for place, step in enumerate(self.session.state.steps):
            if self.place(step.end) - self.place(step.start) >= _NARROWEST_GRIPPED:
                grips[_Grip(place, "rest")] = abs(self.place(step.end) + 0.5 - position.x())
                if place or step.move:
                    grips[_Grip(place, "move")] = abs(self.place(step.arrival) - 0.5 - position.x())
        nearest = min(grips, key=grips.__getitem__, default=None)
        return nearest if nearest is not None and grips[nearest] <= _GRIP + 0.5 else None

    def _painted_blocks(self, chrome: Chrome) -> QPixmap:
        ratio, state, (top, height) = self.devicePixelRatioF(), self.session.state, _BLOCKS
        blocks, font = QPixmap(self.size() * ratio), self.font()
        blocks.setDevicePixelRatio(ratio)
        blocks.fill(Qt.GlobalColor.transparent)
        font.setPixelSize(11)
        with QPainter(blocks) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setFont(font)
            painter.fillRect(QRectF(_INSET, 6, self.width() - 2 * _INSET, 3), colour(chrome.border))
            for place, step in enumerate(state.steps):
                start, arrival, end = map(self.place, (step.start, step.arrival, step.end))
                ink = chrome.accent if place == state.step_index else chrome.stage.muted
                is_wide = end - start >= _NARROWEST_GRIPPED
                start, bottom = min(start + 2 * is_wide, arrival), top + height
                painter.fillRect(QRectF(start, top, arrival - start, height), colour(ink, 0.12))
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(colour(ink, 0.3))
                painter.drawPolygon(QPointF(start, bottom), QPointF(arrival, top), QPointF(arrival, bottom))
                rest = QRectF(arrival, top, end - arrival, height)
                painter.fillRect(rest, colour(ink, 0.42 if is_wide or place % 2 else 0.7))
                if is_wide:
                    painter.setPen(pen(ink, 1.5))
                    for x in (arrival, end)[place == 0 and not step.move :]:
                        painter.drawLine(QLineF(x - 0.75, top + 1, x - 0.75, bottom - 1))
                if end - start > 9 + 7 * len(str(place + 1)):
                    painter.setPen(colour(chrome.stage.ink))
                    painter.drawText(QPointF(start + 3, top + 13), str(place + 1))
        return blocks
