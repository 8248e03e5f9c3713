"""The timeline of a storyboard: a ruler, and lanes for its keyframes, captions and notes."""

import math
import re
from dataclasses import replace
from typing import NamedTuple

from PyQt6.QtCore import QLineF, QPointF, QRectF, QSize, Qt, pyqtSignal
from PyQt6.QtGui import QContextMenuEvent, QMouseEvent, QPaintDevice, QPainter, QPaintEvent, QPixmap

from hsstudio.app.session import Session
from hsstudio.app.timeline import keyframe_actions as actions
from hsstudio.app.timeline.player import Player
from hsstudio.app.timeline.track import REACH, Track
from hsstudio.app.viewport.context_menu import fill_note_menu
from hsstudio.app.widgets.basic import named
from hsstudio.app.widgets.popups import PopupMenu
from hsstudio.app.widgets.style import Chrome, chrome_of
from hsstudio.scene.axes import round_number
from hsstudio.scene.movie import playback, storyboard
from hsstudio.scene.scene import Scene
from hsstudio.stage.caches import Memo
from hsstudio.stage.theme import colour, pen

_LEFT, _RULER, _LANE = 72, 22, 20  # pixels
_MOST_NOTE_LANES = 3
_HEADROOM = 1.06  # so that the last keyframe can be dragged later
_HANDLE = 13.0  # from a keyframe to the end of its hold, at least
_TIP = "Drag a keyframe, a hold's end or a note to retime it. Double-click words to edit. Right-click for more."


class Bar(NamedTuple):
    """A caption or a note, from one second to another."""

    number: int
    start: float
    end: float
    text: str
    lane: int


class Grip(NamedTuple):
    part: str  # "keyframe", "hold", "caption", "note", "note start" or "note end"
    number: int


class Lanes(Track):
    caption_wanted = pyqtSignal()
    note_wanted = pyqtSignal(int)

    def __init__(self, session: Session, player: Player) -> None:
        super().__init__(session, player)
        named(self, "Movie timeline", _TIP)
        self.setMouseTracking(True)
        # During a drag the scale holds still, and each move starts again from the scene as it was.
        self._drag: tuple[Grip, float, Scene, float] | None = None
        self._has_moved = False
        self._bars: Memo[list[Bar]] = Memo()
        self._backdrop: Memo[QPixmap] = Memo()
        session.changed.connect(self._fit_height)

    def sizeHint(self) -> QSize:
        return QSize(300, _RULER + _LANE * self._lane_count() + 4)

    def length(self) -> float:
        return self._drag[3] if self._drag else super().length() * _HEADROOM

    def ends(self) -> tuple[float, float]:
        return _LEFT + 8, self.width() - 6

    def middle_of(self, lane: int) -> float:
        """Lane 0 has the keyframes, 1 the captions, and the rest the notes."""
        return _RULER + _LANE * (lane + 0.5 - (0 if self.session.scene.keyframes else 2))

    def hold_end(self, index: int) -> float:
        keyframe = playback.script(self.session.scene)[index]
        return max(self.place(keyframe.until), self.place(keyframe.at) + _HANDLE)

    def bars(self) -> list[Bar]:
        scene, timetable = self.session.scene, self.session.timetable
        return self._bars.get((scene, timetable), lambda: [*_caption_bars(scene), *_note_bars(self.session)])

    def paintEvent(self, event: QPaintEvent | None) -> None:
        chrome = chrome_of(self.session.scene.view.theme)
        key = self.session.scene, self.session.timetable, self.length(), self.size(), self.devicePixelRatioF()
        with self._painter_on(self) as painter:
            painter.drawPixmap(0, 0, self._backdrop.get(key, lambda: self._painted_backdrop(chrome)))
            x = self.place(self.session.seconds)
            painter.setPen(pen(chrome.accent, 1.5))
            painter.drawLine(QLineF(x, 3, x, self.height()))
            painter.setBrush(colour(chrome.accent))
            painter.drawPolygon(QPointF(x - 4, 1), QPointF(x + 4, 1), QPointF(x, 7))
            self._paint_keyframes(painter, chrome)

    def mousePressEvent(self, event: QMouseEvent | None) -> None:
        if event is None or event.button() != Qt.MouseButton.LeftButton:
            return
        self.player.pause()
        if (grip := self._grip_at(event.position())) is None:
            self.scrub_to(event)
            return
        self._drag, self._has_moved = (grip, event.position().x(), self.session.document(), self.length()), False
        self._go_to(grip, event.position())

    def mouseMoveEvent(self, event: QMouseEvent | None) -> None:
        if event is None:
            return
        if self._drag is not None:
            grip, x, scene, _ = self._drag
            self._has_moved |= abs(event.position().x() - x) > 3
            if self._has_moved:
                self._retime(grip, scene, self.second_at(event.position().x()) - self.second_at(x))
        elif Qt.MouseButton.LeftButton in event.buttons():
            self.scrub_to(event)
        else:
            part = (self._grip_at(event.position()) or Grip("", 0)).part
            shapes = Qt.CursorShape
            is_end = part in ("hold", "note start", "note end")
            self.setCursor(shapes.SizeHorCursor if is_end else shapes.OpenHandCursor if part else shapes.ArrowCursor)

    def mouseReleaseEvent(self, event: QMouseEvent | None) -> None:
        self._drag = None
        self.session.end_gesture()
        self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent | None) -> None:
        if event is None:
            return
        grip = self._grip_at(event.position())
        if grip is not None and grip.part.startswith("note"):
            self.note_wanted.emit(grip.number)
        elif self.session.scene.keyframes and self._lane_at(event.position()) == 1:
            self.caption_wanted.emit()
        elif grip is None and self.session.scene.keyframes and self._lane_at(event.position()) == 0:
            actions.add(self.session)

    def contextMenuEvent(self, event: QContextMenuEvent | None) -> None:
        if event is None:
            return
        session, menu, position = self.session, PopupMenu(self), QPointF(event.pos())
        self.player.pause()
        if (grip := self._grip_at(position)) is None:
            session.seek(self.second_at(position.x()))
            menu.offer("Add a Keyframe Here", lambda: actions.add(session))
        elif grip.part.startswith("note"):
            session.seek(self.second_at(position.x()))
            fill_note_menu(menu, session, grip.number, self.note_wanted.emit)
        else:
            self._go_to(grip, position)
            menu.offer("Edit the Caption", self.caption_wanted.emit)
            actions.fill_keyframe_menu(menu, session, self, grip.number)
        menu.addSeparator()
        menu.offer("Fit the Movie to a Length…", lambda: actions.ask_length(session, self))
        menu.offer("Delete All Keyframes", lambda: actions.clear(session), is_possible=bool(session.scene.keyframes))
        menu.popup(event.globalPos())

    def _go_to(self, grip: Grip, position: QPointF) -> None:
        is_note = grip.part.startswith("note")
        self.session.seek(
            self.second_at(position.x()) if is_note else playback.script(self.session.scene)[grip.number].at
        )

    def _retime(self, grip: Grip, scene: Scene, delay: float) -> None:
        def change(_: Scene) -> Scene:
            if grip.part.startswith("note"):
                return _with_note_retimed(self.session, scene, grip, delay)
            keyframe = playback.script(scene)[grip.number]
            if grip.part == "hold":
                return storyboard.held(scene, grip.number, max(round(keyframe.hold + delay, 1), 0.0))
            return storyboard.moved(scene, grip.number, max(round(keyframe.at + delay, 1), 0.0))

        self.session.edit_movie(change, actions.FIELD, self, None if grip.part.startswith("note") else grip.number)

    def _lane_count(self) -> int:
        return max((bar.lane + 1 for bar in self.bars()), default=2) + (0 if self.session.scene.keyframes else -2) or 1

    def _fit_height(self) -> None:
        if self._drag is None and self.sizeHint().height() != self.height():
            self.updateGeometry()

    def _lane_at(self, position: QPointF) -> int:
        return -1 if position.y() < _RULER else math.floor((position.y() - self.middle_of(0)) / _LANE + 0.5)

    def _grip_at(self, position: QPointF) -> Grip | None:
        x, lane, keyframes = position.x(), self._lane_at(position), playback.script(self.session.scene)
        if lane == 0 and keyframes:
            grips = {Grip("keyframe", k): abs(self.place(key.at) - x) for k, key in enumerate(keyframes)}
            if min(grips.values()) > REACH:
                grips = {Grip("hold", k): abs(self.hold_end(k) - x) + 2 for k in range(len(keyframes))}
                grips |= {
                    Grip("keyframe", k): REACH
                    for k, key in enumerate(keyframes)
                    if key.at < self.second_at(x) < key.until
                }
            nearest = min(grips, key=grips.__getitem__)
            return nearest if grips[nearest] <= REACH else None
        for bar in reversed(self.bars()):
            left, right = self.place(bar.start), self.place(bar.end)
            if bar.lane == lane == 1 and left <= x <= right:
                return Grip("caption", bar.number)
            if bar.lane == lane > 1 and left - 4 <= x <= right + 4:
                return Grip("note end" if x > right - 5 else "note start" if x < left + 5 else "note", bar.number)
        return None

    def _painter_on(self, device: QPaintDevice) -> QPainter:
        painter, font = QPainter(device), self.font()
        font.setPixelSize(11)
        painter.setFont(font)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        return painter

    def _painted_backdrop(self, chrome: Chrome) -> QPixmap:
        """All that stands still while the movie plays."""
        ratio = self.devicePixelRatioF()
        backdrop = QPixmap(self.size() * ratio)
        backdrop.setDevicePixelRatio(ratio)
        backdrop.fill(Qt.GlobalColor.transparent)
        with self._painter_on(backdrop) as painter:
            self._paint_ruler(painter, chrome)
            self.paint_breakings(painter, _RULER)
            for bar in self.bars():
                self._paint_bar(painter, chrome, bar)
        return backdrop

    def _paint_ruler(self, painter: QPainter, chrome: Chrome) -> None:
        left, right = self.ends()
        end = self.place(playback.duration(self.session.scene))
        painter.fillRect(QRectF(left, _RULER, end - left, self.height() - _RULER - 3), colour(chrome.field))
        step = round_number(self.length() * 55 / max(right - left, 1), up=True)
        for k in range(math.floor(self.length() / step) + 1):
            x = self.place(k * step)
            painter.setPen(pen(chrome.border, 1))
            painter.drawLine(QLineF(x, 9, x, self.height() - 3))
            painter.setPen(colour(chrome.stage.muted))
            if x + 30 < self.width():
                painter.drawText(QPointF(x + 3, 12), f"{k * step:g} s")
        names = {0: "Keyframes", 1: "Captions"} if self.session.scene.keyframes else {}
        for lane, name in (names | ({2: "Notes"} if self.session.scene.notes else {})).items():
            painter.drawText(QPointF(2, self.middle_of(lane) + 4), name)

    def _paint_bar(self, painter: QPainter, chrome: Chrome, bar: Bar) -> None:
        box = QRectF(
            self.place(bar.start),
            self.middle_of(bar.lane) - 8,
            max(self.place(bar.end) - self.place(bar.start) - 1, 3),
            16,
        )
        ink = chrome.stage.variants[0] if bar.lane > 1 else chrome.accent
        painter.setPen(pen(ink, 1, opacity=0.6))
        painter.setBrush(colour(ink, 0.16))
        painter.drawRoundedRect(box, 3, 3)
        self._paint_words(painter, chrome.stage.ink, box.adjusted(4, 0, -2, 0), bar.text)

    def _paint_keyframes(self, painter: QPainter, chrome: Chrome) -> None:
        session, y = self.session, self.middle_of(0)
        keyframes, current = playback.script(session.scene), storyboard.under_playhead(session.scene, session.seconds)
        for index, keyframe in enumerate(keyframes):
            x, end, ink = (
                self.place(keyframe.at),
                self.hold_end(index),
                chrome.accent if index == current else chrome.stage.muted,
            )
            painter.fillRect(QRectF(x, y - 4, self.place(keyframe.until) - x, 8), colour(ink, 0.35))
            painter.fillRect(QRectF(end - 1, y - 5, 2, 10), colour(ink, 0.8 if keyframe.hold else 0.35))
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colour(ink))
            painter.drawPolygon(*(QPointF(x + dx, y + dy) for dx, dy in ((-7, 0), (0, -7), (7, 0), (0, 7))))
            # What changes on the way to a keyframe is written before it.
            t = [] if keyframe.t is None else [keyframe.t if isinstance(keyframe.t, str) else f"t = {keyframe.t:.3g}"]
            words = ", ".join((*t, *actions.changed_things(session.scene, index).values()))
            start = self.hold_end(index - 1) + 4 if index else x
            self._paint_words(
                painter,
                chrome.stage.muted,
                QRectF(start, y - 8, x - 10 - start, 16),
                words,
                Qt.AlignmentFlag.AlignRight,
            )

    def _paint_words(
        self, painter: QPainter, ink: str, box: QRectF, text: str, align: Qt.AlignmentFlag = Qt.AlignmentFlag.AlignLeft
    ) -> None:
        if box.width() > 20:
            painter.setPen(colour(ink))
            short = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, int(box.width()))
            painter.drawText(box, align | Qt.AlignmentFlag.AlignVCenter, short)


def _caption_bars(scene: Scene) -> list[Bar]:
    keyframes, bars = playback.script(scene), []
    for index, keyframe in enumerate(keyframes):
        start = keyframe.at if keyframe.easing == "cut" else keyframes[index - 1].until
        ahead = keyframes[index + 1 : index + 2]
        end = ahead[0].at if ahead and ahead[0].easing == "cut" else keyframe.until
        if keyframe.caption:
            bars.append(Bar(index, start if index else 0.0, end, _gist(keyframe.caption), 1))
    return bars


def _note_bars(session: Session) -> list[Bar]:
    bars, free_from = [], [0.0] * _MOST_NOTE_LANES
    spans = [_seconds_of(session, session.scene, index) for index in range(len(session.scene.notes))]
    for (start, end), index in sorted((span, index) for index, span in enumerate(spans)):
        lane = next((k for k, second in enumerate(free_from) if second <= start), free_from.index(min(free_from)))
        free_from[lane], note = end, session.scene.notes[index]
        bars.append(Bar(index, start, end, _gist(note.text) or ("range" if note.range else "arrow"), 2 + lane))
    return bars


def _seconds_of(session: Session, scene: Scene, index: int) -> tuple[float, float]:
    note, length, timetable = scene.notes[index], playback.duration(scene), session.timetable
    start = playback.second_showing(scene, note.start, 0.0, timetable) if isinstance(note.start, str) else note.start
    end = playback.second_showing(scene, note.end, length, timetable) if isinstance(note.end, str) else note.end
    return min(start, length), min(max(length if end is None else end, start), length)


def _with_note_retimed(session: Session, scene: Scene, grip: Grip, delay: float) -> Scene:
    """An end that is dragged becomes a second, even if it was tied to a breaking."""
    (start, end), length, note = (
        _seconds_of(session, scene, grip.number),
        playback.duration(scene),
        scene.notes[grip.number],
    )
    if grip.part == "note":
        delay = min(max(delay, -start), length - end)
    if grip.part != "note end":
        start = round(min(max(start + delay, 0.0), max(end - 0.2, 0.0) if grip.part == "note start" else length), 1)
    if grip.part != "note start":
        end = round(max(end + delay, start + 0.2), 1)
    changes = {"start": start, "end": end if end < length else None}
    kept = {"note start": "end", "note end": "start"}.get(grip.part)
    note = replace(note, **{name: value for name, value in changes.items() if name != kept})  # type: ignore[arg-type]
    return replace(scene, notes=(*scene.notes[: grip.number], note, *scene.notes[grip.number + 1 :]))


def _gist(text: str) -> str:
    """The words of a caption on one line, without LaTeX's signs, and with dots for its live values."""
    for command, sign in (("alpha", "α"), ("tau", "τ"), ("xi", "ξ"), ("infty", "∞"), ("to", "→"), ("rho", "ρ")):
        text = re.sub(rf"\\{command}\b", sign, text)
    return " ".join(re.sub(r"[$\\]", "", re.sub(r"\{\{\s*\w+\s*\}\}", "…", text)).split())
