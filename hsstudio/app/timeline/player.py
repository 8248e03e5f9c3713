"""Playback. It follows the clock, so a slow machine drops frames and does not slow down."""

import time
from collections.abc import Callable

from PyQt6.QtCore import QObject, Qt, QTimer, pyqtSignal

from hsstudio.app.session import Session
from hsstudio.movie import playback
from hsstudio.movie.stops import Stop, notable_times, stops

SPEEDS = (0.1, 0.25, 0.5, 1.0, 2.0, 4.0)
FRAME = 1 / 30  # seconds of the movie

_TICK_MS = 16
_REWIND = 2.5  # Going back is quicker than going on.
_SAME = 1e-9


class Player(QObject):
    """Moves the session's playhead with the clock."""

    changed = pyqtSignal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.loop = True
        self.speed = 1.0
        self.clock: Callable[[], float] = time.monotonic
        self._session = session
        self._goal: Stop | None = None
        self._interrupted: tuple[Stop, float] | None = None  # a goal, and the second at which the way there paused
        self._last_tick = 0.0
        self._playing = session.state  # as it was at the start of playing
        self._timer = QTimer(self)
        self._timer.setTimerType(Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)
        session.opened.connect(self.pause)
        session.changed.connect(self._pause_for_editing)

    @property
    def is_playing(self) -> bool:
        """Whether the playhead is moving."""
        return self._timer.isActive()

    def toggle(self) -> None:
        """Play or pause. A move to a stop that was paused ends there. At the end, playing starts again."""
        goal, paused_at = self._interrupted or (None, None)
        if self.is_playing:
            self.pause()
        elif paused_at == self._session.state.seconds and goal in self.stops():
            self._start(goal)
        else:
            if self._session.state.seconds >= self.length - _SAME:
                self._session.seek(0.0)
            self._start(None)

    def pause(self) -> None:
        """Stop the playhead where it is."""
        if self.is_playing:
            self._timer.stop()
            self._goal, self._interrupted = None, self._goal and (self._goal, self._session.state.seconds)
            self.changed.emit()

    def set_loop(self, loop: bool) -> None:
        """Choose whether playback starts again at the end."""
        self.loop = loop
        self.changed.emit()

    def set_speed(self, speed: float) -> None:
        """Set the speed, where 1 is the usual one."""
        self.speed = speed
        self.changed.emit()

    def go_to(self, seconds: float) -> None:
        """Pause at this second."""
        self.pause()
        self._interrupted = None
        self._session.seek(seconds)

    def go_to_stop(self, stop: Stop) -> None:
        """Pause at this stop."""
        self.go_to(stop.at)
        if stop.t is not None:
            self._session.set_time(stop.t)

    def step(self, frames: int) -> None:
        """Pause this many frames on, or back if the number is negative."""
        self.go_to(self._session.state.seconds + frames * FRAME)

    def jump_to_breaking(self, direction: int) -> None:
        """Jump to the next (1) or the previous (−1) breaking, or else to that end of the run."""
        self.pause()
        now = self._session.t
        ahead = [
            t for t in notable_times(self._session.scene, self._session.run) if (t - now) * direction > _SAME * now
        ]
        self._session.set_time(min(ahead, key=lambda t: abs(t - now), default=now))

    def play_to_stop(self, direction: int) -> None:
        """Play on (1) or back (−1) to the nearest stop. A second call while it plays gets there at once."""
        session = self._session
        if self._goal is not None and (self._goal.at - session.state.seconds) * direction > 0:
            self.go_to_stop(self._goal)
            return
        every = self.stops()
        resting = (s for s in reversed(every) if s.at - _SAME <= session.state.seconds <= s.until + _SAME)
        here = next(resting, None) if self._goal is None else None  # A move that has just set off has left its stop.
        now = self._goal.at if self._goal is not None else session.state.seconds if here is None else here.at
        ahead = [stop for stop in every if (stop.at - now) * direction > _SAME]
        if not ahead:
            self.pause()
            return
        goal = min(ahead, key=lambda stop: abs(stop.at - now))
        if (goal.at - session.state.seconds) * direction <= 0:
            self.go_to_stop(goal)
            return
        if here is not None:  # The lecturer has held this picture for as long as was needed.
            session.seek(min(here.until, goal.at) if direction > 0 else here.at)
        self._start(goal)

    def _pause_for_editing(self) -> None:
        """Pause when the mode or a step changes, so that playback does not select another step during an edit."""
        before, state = self._playing, self._session.state
        if not state.has_picture or state.played_scene.keyframes != before.played_scene.keyframes:
            self.pause()

    @property
    def length(self) -> float:
        """The length of playback, in seconds."""
        return playback.duration(self._session.state.played_scene)

    def stops(self) -> list[Stop]:
        """Return the places where playback by clicker rests."""
        return stops(self._session.state.played_scene, self._session.run)

    def _start(self, goal: Stop | None) -> None:
        if not (state := self._session.state).has_picture:
            return
        self._goal, self._last_tick, self._playing = goal, self.clock(), state
        self._timer.start(_TICK_MS)
        self.changed.emit()

    def _tick(self) -> None:
        now, session = self.clock(), self._session
        passed, self._last_tick = (now - self._last_tick) * self.speed, now
        seconds, end = session.state.seconds, self.length
        if (goal := self._goal) is not None:
            onward = goal.at >= seconds
            seconds += passed if onward else -_REWIND * passed
            if seconds >= min(goal.at, end) if onward else seconds <= goal.until:
                self.go_to_stop(goal)
            else:
                session.seek(seconds)
        elif seconds + passed < end or self.loop:
            session.seek((seconds + passed) % end)
        else:
            self.go_to(end)
