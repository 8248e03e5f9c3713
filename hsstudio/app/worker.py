"""Work off the GUI thread. The threads are daemons, so that quitting never waits for a solve."""

import math
import threading
from collections.abc import Callable
from time import monotonic

from PyQt6.QtCore import QObject, Qt, pyqtSignal

from hsstudio.results.run import Request, solve_request
from solver.cancelling import cancellable
from solver.errors import InputError

_LAST_WAIT = 0.2  # Seconds to wait for a thread to end. One that is still busy then finishes in the background.
_GRACE = 1.0  # Seconds for which a solve goes on after it has been overtaken.


class Cancelled(Exception):
    """Raised inside a solve or a task's work, to end it after a cancel."""


def outcome_of(work: Callable[[], object]) -> object:
    """Do the work, and return its result or its exception, for the GUI thread to deal with."""
    try:
        return work()
    except MemoryError:
        return InputError("Out of memory. Try a larger Δx.")
    except Exception as error:
        return error


class SolverThread(QObject):
    """Solves the newest request.

    One that is overtaken while it waits is never solved. One that is overtaken while it is being solved gets a
    little longer, so that a drag keeps moving, and is then dropped without an answer.
    """

    answered = pyqtSignal(int, object)  # the request's generation, and a Run or an exception
    _cancelled = pyqtSignal(int, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        # Queued, so that it cannot pass an older answer that is on its way.
        self._cancelled.connect(self.answered, Qt.ConnectionType.QueuedConnection)  # type: ignore[call-arg]
        self._changed = threading.Condition()
        self._waiting: tuple[int, Request] | None = None
        self._unanswered: int | None = None  # the newest generation, until it has its answer
        self._stops_at = math.inf  # when the solve that is running is to stop
        self._closed = False
        self._thread = threading.Thread(target=self._serve, name="hsstudio-solver", daemon=True)
        self._thread.start()

    def submit(self, generation: int, request: Request) -> None:
        with self._changed:
            self._waiting, self._unanswered = (generation, request), generation
            self._stops_at = min(self._stops_at, monotonic() + _GRACE)
            self._changed.notify()

    def cancel(self) -> None:
        """Stop solving. The newest request, if it has no answer yet, is answered with an `InputError`."""
        with self._changed:
            generation, self._unanswered, self._waiting, self._stops_at = self._unanswered, None, None, -math.inf
        if generation is not None:
            self._cancelled.emit(generation, InputError("Solving was cancelled. Change a setting to solve again."))

    def close(self) -> None:
        with self._changed:
            self._closed, self._stops_at = True, -math.inf
            self._changed.notify()
        self._thread.join(_LAST_WAIT)

    def _serve(self) -> None:
        with cancellable(self._check):
            while (waiting := self._next()) is not None:
                self._answer(*waiting)

    def _check(self) -> None:
        if monotonic() >= self._stops_at:
            raise Cancelled

    def _next(self) -> tuple[int, Request] | None:
        with self._changed:
            self._changed.wait_for(lambda: self._closed or self._waiting)
            waiting, self._waiting, self._stops_at = self._waiting, None, math.inf
            return None if self._closed else waiting

    def _answer(self, generation: int, request: Request) -> None:
        outcome = outcome_of(lambda: solve_request(request))
        with self._changed:
            if isinstance(outcome, Cancelled) or self._stops_at == -math.inf:
                return
            if generation == self._unanswered:
                self._unanswered = None
            self.answered.emit(generation, outcome)


class Task(QObject):
    """One long job on a thread of its own. The work calls `report` with what it has found, and `check` often."""

    reported = pyqtSignal(object)
    succeeded = pyqtSignal(object)
    refused = pyqtSignal(str)
    _arrived = pyqtSignal(bool, object)  # whether it is the last, and a value

    def __init__(self, work: Callable[["Task"], object]) -> None:
        super().__init__()
        self._lock = threading.Lock()
        self._cancelled = False
        self._arrived.connect(self._deliver)
        self._thread = threading.Thread(
            target=lambda: self._send(True, outcome_of(lambda: work(self))), name="hsstudio-task", daemon=True
        )

    def start(self) -> None:
        """Start the work."""
        self._thread.start()

    def cancel(self) -> None:
        """Ask the work to stop. No signal comes after this."""
        with self._lock:
            self._cancelled = True
        self._thread.join(_LAST_WAIT)

    def check(self) -> None:
        """Raise `Cancelled` if the task has been cancelled."""
        if self._cancelled:
            raise Cancelled

    def report(self, value: object) -> None:
        """Send a partial result to the GUI thread, as the signal `reported`."""
        self._send(False, value)

    def _send(self, is_last: bool, value: object) -> None:
        with self._lock:
            if not self._cancelled:
                self._arrived.emit(is_last, value)

    def _deliver(self, is_last: bool, value: object) -> None:
        if self._cancelled:
            return
        if isinstance(value, InputError):
            self.refused.emit(str(value))
        elif isinstance(value, Exception):
            self.refused.emit("Something unexpected went wrong.")
            raise value
        else:
            (self.succeeded if is_last else self.reported).emit(value)
