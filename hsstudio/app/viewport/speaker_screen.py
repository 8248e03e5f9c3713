"""The speaker's screen: the present picture, the next one, the step's notes and a clock."""

from collections.abc import Callable

from PyQt6.QtCore import QObject, QRect, QSize, Qt, QTime, QTimer
from PyQt6.QtGui import QKeyEvent, QResizeEvent, QShowEvent
from PyQt6.QtWidgets import QGridLayout, QLabel, QWidget

from hsstudio.app.session import Session
from hsstudio.app.viewer import Viewer
from hsstudio.app.viewport.presenter import Presenter
from hsstudio.app.viewport.speaker_notes import SpeakerNotes
from hsstudio.app.viewport.talk import Talk
from hsstudio.app.viewport.viewer_stage import ViewerStage
from hsstudio.app.widgets.basic import button, column, named, row, scaled, show_text, single_shot, text_label
from hsstudio.editor.live_changes import LiveChanges
from hsstudio.movie.playback import Shot
from hsstudio.movie.stops import Stop
from hsstudio.scene.view import SHAPES

_CLOCK_MS = 250
_BESIDE_AUDIENCE_MS = 125  # between two pictures here, so that the audience's stage has the time for its own
_MARGIN = 16


class Stopwatch:
    """The seconds for which a talk has run, without its pauses."""

    def __init__(self, clock: Callable[[], float]) -> None:
        self._clock, self._start = clock, clock()
        self._paused_at: float | None = None

    @property
    def is_paused(self) -> bool:
        return self._paused_at is not None

    @property
    def text(self) -> str:
        """Such as "4:07", or "1:04:07"."""
        minutes, seconds = divmod(int(self._now - self._start), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}" if minutes >= 60 else f"{minutes}:{seconds:02}"

    def toggle(self) -> None:
        """Pause, or go on."""
        self._start += self._clock() - self._now if self.is_paused else 0
        self._paused_at = None if self.is_paused else self._clock()

    def reset(self) -> None:
        """Start again from zero."""
        self._start = self._now

    @property
    def _now(self) -> float:
        return self._clock() if self._paused_at is None else self._paused_at


class _Preview(Viewer):
    """Holds the picture of a later stop, as it will be with the speaker's α."""

    def __init__(self, session: Session, parent: QObject) -> None:
        self._session, self._changes = session, LiveChanges()
        self._shown: tuple[object, ...] = ()
        super().__init__(session.shot, session.run, parent)

    def show_stop(self, stop: Stop) -> None:
        session = self._session
        state = session.state.at_second(stop.at) if stop.t is None else session.state.at_time(stop.t)
        if (wanted := (state.scene, stop, state.live_changes, session.shot.request.stamps)) != self._shown:
            self._shown, self._changes = wanted, state.live_changes or LiveChanges()
            if session.run is not None and session.run.request == self.prepared_shot(state.shot).request:
                self.reset(session.run)
            self.show(state.shot)

    def prepared_shot(self, shot: Shot) -> Shot:
        return shot if self.run is None else self._changes.on(super().prepared_shot(shot))


class _Shaped(QWidget):
    """Holds a picture of a given shape at its top, as large as fits."""

    def __init__(self, picture: QWidget) -> None:
        super().__init__()
        picture.setParent(self)
        self._picture, self._shape = picture, QSize(16, 9)

    def set_shape(self, shape: QSize) -> None:
        self._shape = shape
        size = shape.scaled(self.size(), Qt.AspectRatioMode.KeepAspectRatio)
        self._picture.setGeometry(QRect((self.width() - size.width()) // 2, 0, size.width(), size.height()))

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        self.set_shape(self._shape)


class SpeakerScreen(QWidget):
    """What only the speaker sees. Its copy of the stage takes the mouse as the audience's does."""

    def __init__(self, talk: Talk) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.stage_size: QSize | None = None  # of the audience's screen
        self.has_had_audience = False
        self._talk, self._has_audience, self._news, self._is_stale = talk, False, "", False
        self.stopwatch = Stopwatch(lambda: talk.player.clock())
        self.now, self.preview, self.notes = Presenter(talk), _Preview(talk.session, self), SpeakerNotes()
        self.coming = ViewerStage(self.preview)
        self.coming.setAccessibleName("Next picture")
        self.coming.setEnabled(False)
        self.now_title, self.coming_title = _large(text_label(), 20), _large(text_label(tone="muted"), 20)
        self.elapsed = named(_large(text_label(), 44), "Time so far", "How long the talk has run.")
        self.time_of_day = _large(text_label(tone="muted"), 20)
        self.reminder = _large(text_label(tone="remark", wrap=True), 16)
        self.problem = _large(text_label(tone="error", wrap=True), 16)
        self.pause = button("Pause", "Stop the clock, or let it go on.", self._toggle_clock)
        self.reset = button("Reset", "Set the clock to zero.", self._reset_clock)
        self.back = button("← Back", "Go back one step (Page Up).", lambda: talk.go(-1))
        self.onward = button("Next →", "Play to the next step (Page Down).", lambda: talk.go(1), primary=True)
        self.swap = button("Swap screens", "Exchange this screen and the stage's (X).", talk.swap_wanted.emit)
        self.leave = button("Leave", "Return to the window (Esc).", talk.end)
        self._frames = _Shaped(self.now), _Shaped(self.coming)
        self._lay_out()
        self._pace = single_shot(self, self._catch_up)
        talk.session.moved.disconnect(self.now.refresh)  # It is refreshed with the rest, at this screen's pace.
        for signal in (talk.session.moved, talk.session.changed, talk.changed):
            signal.connect(self._follow)
        self._ticker = QTimer(self)
        self._ticker.timeout.connect(self._show_clock)
        self._ticker.start(_CLOCK_MS)

    def show_audience(self, has_audience: bool, news: str) -> None:
        """Say whether the stage is on another screen, with any news of that."""
        self._has_audience, self._news = has_audience, news
        self.has_had_audience |= has_audience
        self.swap.setVisible(has_audience)
        self._follow()

    def show_problem(self, message: str) -> None:
        """Show a message that the main window has, which is hidden behind this one. "" removes it."""
        show_text(self.problem, message)

    def keyPressEvent(self, event: QKeyEvent | None) -> None:
        if event is not None:
            self._talk.press(event)

    def showEvent(self, event: QShowEvent | None) -> None:
        self._show_all()

    def _lay_out(self) -> None:
        clock = row(self.elapsed, self.pause, self.reset, None, self.time_of_day, spacing=10)
        grid = QGridLayout()
        grid.setSpacing(10)
        grid.setHorizontalSpacing(_MARGIN)
        grid.addWidget(self.now_title, 0, 0)
        grid.addWidget(self.coming_title, 0, 1)
        grid.addWidget(self._frames[0], 1, 0)
        beside = column(self._frames[1], clock)
        beside.setStretch(0, 1)
        grid.addLayout(beside, 1, 1)
        grid.addWidget(self.notes, 2, 0, 1, 2)
        for index, (width, height) in enumerate(((3, 5), (2, 3))):
            grid.setColumnStretch(index, width)
            grid.setRowStretch(index + 1, height)
        controls = row(self.back, self.onward, self.reminder, self.swap, self.leave, spacing=10)
        controls.setStretchFactor(self.reminder, 1)
        whole = column(grid, self.problem, controls, spacing=10)
        whole.setStretch(0, 1)
        whole.setContentsMargins(_MARGIN, _MARGIN // 2, _MARGIN, _MARGIN // 2)
        self.setLayout(whole)
        self.problem.hide()

    def _follow(self) -> None:
        self._is_stale = True
        if not (self._pace.isActive() and self._talk.player.is_playing):
            self._catch_up()

    def _catch_up(self) -> None:
        if self._is_stale and self.isVisible() and not self._talk.is_over:
            self._show_all()
            self._pace.start(_BESIDE_AUDIENCE_MS * self._has_audience)

    def _show_all(self) -> None:
        talk, self._is_stale = self._talk, False
        state, (stops, numbers, here) = talk.session.state, talk.itinerary
        locked = state.scene.view.shape
        for frame in self._frames:
            frame.set_shape(QSize(*SHAPES[locked]) if locked else self.stage_size or self.size())
        self.now.refresh()
        self.now_title.setText(f"Step {numbers[here]} of {numbers[-1]}{_part(numbers, here)}")
        is_last = here + 1 == len(stops)
        self.coming.setVisible(not is_last)
        self.coming_title.setText(
            "Nothing follows" if is_last else f"Next: step {numbers[here + 1]}{_part(numbers, here + 1)}"
        )
        if not is_last:
            self.preview.show_stop(stops[here + 1])
        if self.coming.theme_override != talk.theme:
            self.coming.theme_override = talk.theme
            self.coming.refresh()
        text = "" if state.step is None else state.step.keyframe.speaker
        shown = self.now.compose(self.now.screen_size()) if "{{" in text else None
        self.notes.show_text(text, {} if shown is None else shown.live_values)
        if not talk.player.is_playing:
            self.notes.setAccessibleDescription(self.notes.spoken)
        blank = "The stage is blank. Any key of the clicker brings it back." * talk.is_blank
        self.reminder.setText("  ·  ".join(filter(None, (self._news, blank, *talk.reminders))))
        self._show_clock()

    def _show_clock(self) -> None:
        self.elapsed.setText(self.stopwatch.text)
        self.pause.setText("Go on" if self.stopwatch.is_paused else "Pause")
        self.time_of_day.setText(QTime.currentTime().toString("HH:mm"))

    def _toggle_clock(self) -> None:
        self.stopwatch.toggle()
        self._show_clock()

    def _reset_clock(self) -> None:
        self.stopwatch.reset()
        self._show_clock()


def _part(numbers: list[int], index: int) -> str:
    """Which of its step's stops this is, if the step has several."""
    count = numbers.count(numbers[index])
    return f", part {index - numbers.index(numbers[index]) + 1} of {count}" if count > 1 else ""


def _large(label: QLabel, pixels: int) -> QLabel:
    font = label.font()
    font.setPixelSize(scaled(pixels))
    label.setFont(font)
    return label
