"""The open scene, where in time it stands, and its solution. Every widget reads and edits through this."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from PyQt6.QtCore import QObject, pyqtSignal

from hsstudio.app.worker import SolverThread
from hsstudio.scene import movie
from hsstudio.scene.extent import Spans
from hsstudio.scene.history import History
from hsstudio.scene.movie import Shot
from hsstudio.scene.run import Request, Run
from hsstudio.scene.scene import Scene
from solver.errors import InputError

Change = Callable[[Scene], Scene]


class Refusal(NamedTuple):
    field: str  # the control to show it beside, or "" for none
    message: str


class Session(QObject):
    """`scene` is the document. `shot` is what is on show: the document, or a moment of its storyboard."""

    opened = pyqtSignal()
    edited = pyqtSignal()  # the document has changed
    changed = pyqtSignal()  # the shown scene has changed in more than its time
    moved = pyqtSignal()  # the picture has changed
    solved = pyqtSignal()  # `run`, `refusal` or `is_solving` has changed

    def __init__(self, scene: Scene, run: Run | None = None, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._solver = SolverThread(self)
        self._solver.answered.connect(self._take_answer)
        self._generation = 0
        self.open(scene, run)

    @property
    def scene(self) -> Scene:
        return self.history.present

    @property
    def shown(self) -> Scene:
        """What is on show, as a scene to edit further."""
        return self.shot.scene if self.run is None else movie.settled(self.shot, self.run.fit, self.run.solution)

    @property
    def t(self) -> float:
        return self.shot.t

    @property
    def fit(self) -> Spans | None:
        return self._held_fit or (None if self.run is None else self.run.fit)

    @property
    def is_solving(self) -> bool:
        return self._answered != self._generation

    @property
    def refusal(self) -> Refusal | None:
        return self._edit_refusal or self._solve_refusal

    def document(self) -> Scene:
        return self.scene.with_view(t=self.t)

    def open(self, scene: Scene, run: Run | None = None) -> None:
        self.history = History(scene)
        self.run = run
        self.seconds = 0.0  # in the movie
        self.selected = 0  # keyframe
        self._request = None if run is None else run.request
        self._generation += 1
        self._answered = self._first_generation = self._generation
        self._held_fit: Spans | None = None
        self._edit_refusal: Refusal | None = None
        self._solve_refusal: Refusal | None = None
        self._field = ""
        # A scene that was saved at its very start opens on its first keyframe.
        self._in_movie = bool(scene.keyframes) and scene.view.t == 0
        self.shot = movie.still(scene)
        self._restage(scene.view.t)
        self.opened.emit()

    def close(self) -> None:
        self._solver.close()

    def edit(self, change: Change, field: str = "", gesture: object = None, hold_axes: bool = False) -> bool:
        """Change what is on show. If that is refused, the message goes beside the field and nothing changes."""
        shown = self.shown
        try:
            scene = change(shown)
            # What no keyframe holds, such as the theme, is changed without leaving the storyboard.
            if self._in_movie and scene.keyframes and movie.keyframe_of(scene, 0) == movie.keyframe_of(shown, 0):
                scene = change(self.scene)
            else:
                self._in_movie = False
        except InputError as error:
            self.refuse(field, str(error))
            return False
        if hold_axes:
            self._held_fit = self.fit
        self._field = field
        self.history.push(scene, gesture)
        self._restage(shown.view.t if self._in_movie else scene.view.t)
        return True

    def edit_storyboard(
        self, change: Callable[[Scene], tuple[Scene, int]], field: str = "", gesture: object = None
    ) -> None:
        """Change the keyframes, and go to the one that was touched."""
        try:
            scene, self.selected = change(self.shown)
        except InputError as error:
            self.refuse(field, str(error))
            return
        self.history.push(replace(self.scene, keyframes=scene.keyframes), gesture)
        if scene.keyframes:
            self.seconds, self._in_movie = scene.keyframes[self.selected].at, True
        self._restage(self.t)

    def refuse(self, field: str, message: str) -> None:
        self._edit_refusal = Refusal(field, message)
        self.solved.emit()

    def end_gesture(self) -> None:
        self.history.end_gesture()
        if self._held_fit is not None:
            self._held_fit = None
            self.moved.emit()

    def undo(self) -> None:
        self._travel(self.history.undo)

    def redo(self) -> None:
        self._travel(self.history.redo)

    def set_time(self, t: float) -> None:
        """Only t changes, whatever the storyboard would do."""
        scene = self.shot.scene
        self.shot = replace(self.shot, scene=scene.with_view(t=min(max(t, 0.0), scene.t_end)))
        self._in_movie = False
        self._follow_time()
        self.moved.emit()

    def show_still(self) -> None:
        """The document's own view, whatever the storyboard would show."""
        self._in_movie = False
        self._show(movie.still(self.scene))

    def seek(self, seconds: float) -> None:
        self.seconds = min(max(seconds, 0.0), movie.duration(self.scene))
        self._in_movie = bool(self.scene.keyframes)
        before = self.shot.scene, self.selected
        if self._in_movie:
            self.selected = movie.keyframe_index(self.scene, self.seconds)
        self._show(movie.shot_at(self.scene, self.seconds))
        if self._in_movie and before != (self.shot.scene.with_view(t=before[0].view.t), self.selected):
            self.changed.emit()

    def _travel(self, step: Callable[[], None]) -> None:
        before = self.scene
        step()
        self._in_movie &= movie.keyframe_of(before.with_view(t=0), 0) == movie.keyframe_of(self.scene.with_view(t=0), 0)
        self._field, self._held_fit = "", None
        self._restage(self.t)

    def _restage(self, t: float) -> None:
        """After any change to the document."""
        scene = self.scene
        self._in_movie &= bool(scene.keyframes)
        self.selected = max(min(self.selected, len(scene.keyframes) - 1), 0)
        self.seconds = min(self.seconds, movie.duration(scene))
        had_refusal, self._edit_refusal = self._edit_refusal, None
        self._show(movie.shot_at(scene, self.seconds) if self._in_movie else movie.still(scene.with_view(t=t)))
        self.edited.emit()
        self.changed.emit()
        if had_refusal:
            self.solved.emit()

    def _show(self, shot: Shot) -> None:
        same_view, self.shot = shot.scene.view == self.shot.scene.view, shot
        self._follow_time()
        if (request := Request.of(shot)) != self._request:
            self._request = request
            self._generation += 1
            self._solver.submit(self._generation, request)
            if self.run is not None and same_view:
                return  # Nothing to repaint until the answer comes.
        self.moved.emit()

    def _follow_time(self) -> None:
        if not self.scene.keyframes:
            self.seconds = self.t / self.scene.t_end * self.scene.view.duration

    def _take_answer(self, generation: int, outcome: object) -> None:
        """An answer that has been overtaken is still shown, or a long drag would show nothing until its end."""
        if generation < self._first_generation:
            return
        self._answered = generation
        if isinstance(outcome, Run):
            self.run, self._solve_refusal = outcome, None
        elif generation == self._generation:
            message = str(outcome) if isinstance(outcome, InputError) else "Something unexpected went wrong."
            self._solve_refusal = Refusal(self._field, message)
        self.solved.emit()
        self.moved.emit()
        if isinstance(outcome, Exception) and not isinstance(outcome, InputError):
            raise outcome
