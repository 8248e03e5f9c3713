"""The open scene, where in time it stands, and its solution. Every widget reads and edits through this."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from PyQt6.QtCore import QObject, pyqtSignal

from hsstudio.app.worker import SolverThread
from hsstudio.scene.history import History, Step
from hsstudio.scene.movie import playback, storyboard
from hsstudio.scene.movie.playback import Shot
from hsstudio.scene.problem import Slider
from hsstudio.scene.results.ranges import Spans
from hsstudio.scene.results.run import Request, Run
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
        self._in_movie = False
        self.open(scene, run)

    @property
    def scene(self) -> Scene:
        return self.history.present.scene

    @property
    def shown(self) -> Scene:
        """What is on show, as a scene to edit further."""
        return self.shot.scene if self.run is None else playback.settled(self.shot, self.run.fit, self.run.solution)

    @property
    def t(self) -> float:
        return self.shot.t

    @property
    def fit(self) -> Spans | None:
        return None if self.run is None else (self._held_fit or self.run.fit) | self._room

    @property
    def is_solving(self) -> bool:
        return self._answered != self._generation

    @property
    def is_on_detour(self) -> bool:
        """Whether the scene has a storyboard, and what is on show has left it."""
        return bool(self.scene.keyframes) and not self._in_movie

    @property
    def is_unsolvable(self) -> bool:
        return self._solve_refusal is not None

    @property
    def refusal(self) -> Refusal | None:
        return self._edit_refusal or self._solve_refusal

    def document(self) -> Scene:
        """To save. It keeps the present time, unless that belongs to the storyboard."""
        return self.scene.with_view(t=0.0 if self._in_movie else self.t)

    def open(self, scene: Scene, run: Run | None = None) -> None:
        self.history = History(scene)
        self.run = run
        self.seconds = 0.0  # in the movie
        self.selected = 0  # keyframe
        self._request = None if run is None else run.request
        self._generation += 1
        self._answered = self._first_generation = self._generation
        self._held_fit: Spans | None = None
        self._room: Spans = {}
        self._edit_refusal: Refusal | None = None
        self._solve_refusal: Refusal | None = None
        self._field = ""
        self._known_sliders: dict[str, Slider] = {}
        # A scene that was saved at its very start opens on its first keyframe.
        self.history.present = Step(scene, scene if scene.keyframes and scene.view.t else None)
        self.shot = playback.still(scene)
        self._restage(scene.view.t)
        self.opened.emit()

    def close(self) -> None:
        self._solver.close()

    def edit(self, change: Change, field: str = "", gesture: object = None, hold_axes: bool = False) -> bool:
        """Change what is on show. If that is refused, the message goes beside the field and nothing changes."""
        before, leaving = self.shown, self._detour
        try:
            after = self._with_old_sliders(before, change(before))
            scene = storyboard.carried_over(self.scene, before, after)
        except InputError as error:
            self.refuse(field, str(error))
            return False
        # What no keyframe holds, such as the theme, is changed without leaving the storyboard.
        stays = self._in_movie and playback.keyframe_of(after, 0) == playback.keyframe_of(before, 0)
        detour = replace(after, keyframes=scene.keyframes) if scene.keyframes and not stays else None
        if hold_axes:
            self._held_fit = self._held_fit or (None if self.run is None else self.run.fit)
        self._field = field
        self.history.push(Step(scene, detour), gesture, leaving)
        self._restage(after.view.t)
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
        # With its last keyframe gone, the scene stays as it looks.
        document = replace(self.scene, keyframes=scene.keyframes) if scene.keyframes else scene
        self.history.push(Step(document), gesture, self._detour)
        if scene.keyframes:
            self.seconds = scene.keyframes[self.selected].at
        self._restage(self.t)

    def try_out(self, change: Change) -> None:
        """Change only what is on show, until the storyboard plays again. With no storyboard this is an edit."""
        if not self.scene.keyframes:
            self.edit(change, gesture="trying out", hold_axes=True)
            return
        self.history.present = Step(self.scene, change(self.shown))
        self._restage(self.t)

    def abandon(self, gesture: object) -> None:
        """Take back a gesture that has ended in a refusal, and keep the message."""
        if (refusal := self._edit_refusal) is not None and self.history.abandon(gesture):
            self._restage(self.t)
            self.refuse(*refusal)

    def make_room(self, spans: Spans) -> None:
        """Ranges that stand in for the fitted ones, and are no part of the scene."""
        self._room = spans
        self.moved.emit()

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
        was_in_movie, self._in_movie = self._in_movie, False
        self._follow_time()
        self.moved.emit()
        if was_in_movie:
            self.changed.emit()

    def show_still(self) -> None:
        """The document's own view, whatever the storyboard would show."""
        self._in_movie = False
        self._show(playback.still(self.scene))

    def seek(self, seconds: float) -> None:
        self.seconds = min(max(seconds, 0.0), playback.duration(self.scene))
        was_in_movie, self._in_movie = self._in_movie, bool(self.scene.keyframes)
        before = self.shot.scene, self.selected, was_in_movie
        if self._in_movie:
            self.selected = playback.keyframe_index(self.scene.keyframes, self.seconds)
        self._show(playback.shot_at(self.scene, self.seconds))
        if self._in_movie and before != (self.shot.scene.with_view(t=before[0].view.t), self.selected, True):
            self.changed.emit()

    @property
    def _detour(self) -> Scene | None:
        return self.shown if self.is_on_detour else None

    def _with_old_sliders(self, before: Scene, after: Scene) -> Scene:
        """A letter that is deleted from a formula and typed again gets its value and range back."""
        self._known_sliders |= {slider.name: slider for slider in before.problem.sliders}
        new = after.problem.slider_values.keys() - before.problem.slider_values.keys()
        sliders = (self._known_sliders.get(s.name, s) if s.name in new else s for s in after.problem.sliders)
        return after.with_problem(sliders=tuple(sliders)) if new else after

    def _travel(self, step: Callable[[], None]) -> None:
        step()
        self._field, self._held_fit = "", None
        self._restage(self.t)

    def _restage(self, t: float) -> None:
        """After any change to the history."""
        scene, detour = self.history.present
        self._in_movie = bool(scene.keyframes) and detour is None
        self.selected = max(min(self.selected, len(scene.keyframes) - 1), 0)
        self.seconds = min(self.seconds, playback.duration(scene))
        had_refusal, self._edit_refusal = self._edit_refusal, None
        self._show(
            playback.shot_at(scene, self.seconds)
            if self._in_movie
            else playback.still((detour or scene).with_view(t=t))
        )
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
            self.seconds = playback.plain_seconds(self.scene, self.t)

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
