"""A shot on show, with its run, which is solved in the background."""

from typing import NamedTuple

from PyQt6.QtCore import QObject, pyqtSignal

from hsstudio.app.worker import SolverThread
from hsstudio.movie.playback import Shot
from hsstudio.results.ranges import Spans
from hsstudio.results.run import Run
from solver.errors import InputError


class Refusal(NamedTuple):
    field: str  # the control to show it beside, or "" for none
    message: str


class Viewer(QObject):
    """Holds a shot, and has its run solved in the background. The last good run stays until the next one comes."""

    moved = pyqtSignal()  # the picture has changed
    solved = pyqtSignal()  # `run`, `refusal` or `is_solving` has changed

    def __init__(self, shot: Shot, run: Run | None = None, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._solver = SolverThread(self)
        self._solver.answered.connect(self._take_answer)
        self._generation = 0
        self.shot = shot
        self.reset(run)
        self.show(shot)

    @property
    def t(self) -> float:
        """The time that the shot shows."""
        return self.shot.t

    @property
    def fit(self) -> Spans | None:
        """The ranges that hold the whole run."""
        return None if self.run is None else self.run.fit

    @property
    def is_solving(self) -> bool:
        """Whether the newest request still waits for its answer."""
        return self._answered != self._generation

    @property
    def refusal(self) -> Refusal | None:
        """Why the shot cannot be solved, or None."""
        return Refusal("", self.why_unsolvable) if self.why_unsolvable else None

    def reset(self, run: Run | None) -> None:
        """Take this run in place of the present one, and ignore any answer that is still to come."""
        self.run, self.why_unsolvable = run, ""
        self.drawing_spans: Spans = {}  # They stand in for the fitted ranges, and are no part of the scene.
        self._request = None if run is None else run.request
        self._generation += 1
        self._answered = self._first_generation = self._generation

    def show(self, shot: Shot) -> None:
        """Take a new shot, and start to solve it if it needs another run."""
        before, self.shot = self.shot.scene.view, self.prepared_shot(shot)
        if (request := self.shot.request) != self._request:
            self._request = request
            self._generation += 1
            self._solver.submit(self._generation, request)
            if self.run is not None and self.shot.scene.view == before:
                return  # Nothing to repaint until the answer comes.
        self.moved.emit()

    def prepared_shot(self, shot: Shot) -> Shot:
        """Return the shot as it is to be drawn: resolved against the present run, if there is one."""
        return shot if self.run is None else shot.resolved(self.run.timetable)

    def take_run(self, run: Run) -> None:
        """Take a run that has been solved, and resolve the shot against it."""
        self.run, self.why_unsolvable = run, ""
        self.shot = self.prepared_shot(self.shot.unresolved or self.shot)

    def cancel(self) -> None:
        """Stop solving. The last good picture stays, with a message."""
        self._solver.cancel()

    def close(self) -> None:
        """End the solver's thread."""
        self._solver.close()

    def _take_answer(self, generation: int, outcome: object) -> None:
        """An answer that has been overtaken is still shown, or a long drag would show nothing until its end."""
        if generation < self._first_generation:
            return
        self._answered = generation
        if isinstance(outcome, Run):
            self.take_run(outcome)
        elif generation == self._generation:
            self.why_unsolvable = (
                str(outcome) if isinstance(outcome, InputError) else "Something unexpected went wrong."
            )
        self.moved.emit()  # First, so that whoever hears of the answer finds it on the stage.
        self.solved.emit()
        if isinstance(outcome, Exception) and not isinstance(outcome, InputError):
            raise outcome
