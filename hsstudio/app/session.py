"""The open scene, where in time it stands, and its solution. Every widget reads and edits through this."""

from collections.abc import Callable
from typing import NamedTuple

from PyQt6.QtCore import QObject, pyqtSignal

from hsstudio.app.worker import SolverThread
from hsstudio.scene.files import sources
from hsstudio.scene.history import History, Step
from hsstudio.scene.moments import Timetable
from hsstudio.scene.movie import editing, playback
from hsstudio.scene.movie.editing import Edit
from hsstudio.scene.movie.improvising import Improvisation
from hsstudio.scene.movie.playback import Shot
from hsstudio.scene.movie.poses import Changes
from hsstudio.scene.problem import Slider
from hsstudio.scene.results.ranges import Spans
from hsstudio.scene.results.run import Run
from hsstudio.scene.scene import Scene
from hsstudio.scene.suggestions import AUTOMATIC, suited
from solver.errors import InputError

Change = Callable[[Scene], Scene]


class Refusal(NamedTuple):
    field: str  # the control to show it beside, or "" for none
    message: str


class Session(QObject):
    """`scene` is the document, and `shot` is its movie at `seconds`."""

    opened = pyqtSignal()
    edited = pyqtSignal()  # the document has changed
    changed = pyqtSignal()  # the shown scene has changed in more than its time
    moved = pyqtSignal()  # the picture has changed
    solved = pyqtSignal()  # `run`, `refusal` or `is_solving` has changed
    placed = pyqtSignal(object)  # an `Edit`, which says where in the movie an edit has gone

    def __init__(self, scene: Scene, run: Run | None = None, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._solver = SolverThread(self)
        self._solver.answered.connect(self._take_answer)
        self._generation = 0
        self.improvisation: Improvisation | None = None  # while presenting
        self.open(scene, run)

    @property
    def scene(self) -> Scene:
        return self.history.present.scene

    @property
    def shown(self) -> Scene:
        """What is on show, as a scene of its own."""
        if self.run is None:
            return self.shot.scene
        return playback.settled(self.shot, self.run.fit_at(self.t, self.shot.scene.view.axes), self.run.solution)

    @property
    def t(self) -> float:
        return self.shot.t

    @property
    def timetable(self) -> Timetable:
        return Timetable((), (), self.scene.t_end) if self.run is None else self.run.timetable

    @property
    def selected(self) -> int:
        """The keyframe that the movie is resting on, or on its way to."""
        return playback.keyframe_index(playback.script(self.scene), self.seconds) if self.scene.keyframes else 0

    @property
    def fit(self) -> Spans | None:
        """The ranges that hold the whole run. They stay as they are during a drag."""
        return None if self.run is None else self._held_fit or self.run.fit

    @property
    def is_solving(self) -> bool:
        return self._answered != self._generation

    @property
    def is_unsolvable(self) -> bool:
        return self._solve_refusal is not None

    @property
    def refusal(self) -> Refusal | None:
        return self._edit_refusal or self._solve_refusal

    def document(self) -> Scene:
        """To save. Without keyframes, it keeps the present time."""
        return self.scene if self.scene.keyframes else self.scene.with_view(t=self.t)

    def open(self, scene: Scene, run: Run | None = None) -> None:
        # A ready-made wave's settings were not chosen for whatever the user types over it.
        self.history = History(Step(scene, AUTOMATIC if sources.is_ready_made(scene) else frozenset()))
        self.run = run
        self.room: Spans = {}  # ranges that stand in for the fitted ones, and are no part of the scene
        self._request = None if run is None else run.request
        self._generation += 1
        self._answered = self._first_generation = self._generation
        self._held_fit: Spans | None = None
        self._edit_refusal: Refusal | None = None
        self._solve_refusal: Refusal | None = None
        self._field = ""
        self._known_sliders: dict[str, Slider] = {}
        self._replaced: Changes = {}
        self.improvisation = None if self.improvisation is None else Improvisation()
        self.shot = playback.still(scene)
        self.seconds = scene.view.second or playback.second_showing(scene, scene.view.t, 0.0, self.timetable)
        self._restage()
        self.opened.emit()

    def close(self) -> None:
        self._solver.close()

    def edit(self, change: Change, field: str = "", gesture: object = None, hold_axes: bool = False) -> bool:
        """Change what is on show. If that is refused, the message goes beside the field and nothing changes."""
        before = self.shown
        try:
            after = self._with_old_sliders(before, change(before))
            after, automatic = suited(before, after, self.history.present.automatic)
            improvised = self.improvisation and self.scene.keyframes and self.improvisation.taking(before, after)
            edit = (
                Edit(self.scene)
                if improvised
                else editing.carried_over(self.scene, self.seconds, before, after, self.timetable)
            )
        except InputError as error:
            self.refuse(field, str(error))
            return False
        if hold_axes:
            self._held_fit = self.fit
        self._field, self.improvisation = field, improvised or self.improvisation
        # Through a run of edits to the same things, the values from before the first are kept.
        if edit.replaced is not None:
            self._replaced = {name: self._replaced.get(name, value) for name, value in edit.replaced.items()}
        self._commit(edit, gesture, automatic, after.view.t)
        return True

    def animate_last_edit(self) -> None:
        """What the last edits changed for the whole movie changes only on the way to the playhead instead."""
        if replaced := self._replaced:
            self._replaced = {}
            self._commit(editing.animated_from(self.scene, self.seconds, self.shown, replaced, self.timetable))

    def edit_movie(self, change: Change, field: str = "", gesture: object = None, go_to: int | None = None) -> bool:
        """Change the document itself rather than a moment of it, and perhaps go to a keyframe."""
        try:
            scene = change(self.document())
        except InputError as error:
            self.refuse(field, str(error))
            return False
        self._replaced = {}
        if go_to is not None and scene.keyframes:
            self.seconds = playback.script(scene)[go_to].at
        self._commit(Edit(scene), gesture)
        return True

    def improvise(self, improvisation: Improvisation | None) -> None:
        self.improvisation = improvisation
        self._show()
        self.changed.emit()

    def abandon(self, gesture: object) -> None:
        """Take back a gesture that has ended in a refusal, and keep the message."""
        if (refusal := self._edit_refusal) is not None and self.history.abandon(gesture):
            self._restage()
            self.refuse(*refusal)

    def make_room(self, spans: Spans) -> None:
        self.room = spans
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
        undone = self.history.present
        self.history.undo()
        self._after_travel(undone.second)

    def redo(self) -> None:
        self.history.redo()
        self._after_travel(self.history.present.second)

    def set_time(self, t: float) -> None:
        """Go to where the movie shows this time, or comes closest to it."""
        t = min(max(t, 0.0), self.scene.t_end)
        self._go(playback.second_showing(self.scene, t, self.seconds, self.timetable), t)

    def show_still(self) -> None:
        """The document's own view, whatever the storyboard would show."""
        self._present(playback.still(self.scene))

    def seek(self, seconds: float) -> None:
        self._go(min(max(seconds, 0.0), playback.duration(self.scene)))

    def _go(self, seconds: float, t: float | None = None) -> None:
        before, selected = self.shot.scene, self.selected
        self.seconds, self._replaced = seconds, {}
        self.improvisation = self.improvisation and self.improvisation.moved_on()
        self._show(min(seconds / self.scene.view.duration, 1) * self.scene.t_end if t is None else t)
        if self.scene.keyframes and (self.shot.scene.with_view(t=before.view.t), self.selected) != (before, selected):
            self.changed.emit()

    def _commit(
        self, edit: Edit, gesture: object = None, automatic: frozenset[str] | None = None, t: float | None = None
    ) -> None:
        if edit.is_new and edit.keyframe is not None:
            self.seconds = edit.scene.keyframes[edit.keyframe].at
        if edit.scene is not self.scene:
            automatic = self.history.present.automatic if automatic is None else automatic
            self.history.push(Step(edit.scene, automatic, None if edit.keyframe is None else self.seconds), gesture)
        self._restage(t)
        self.placed.emit(edit)

    def _with_old_sliders(self, before: Scene, after: Scene) -> Scene:
        """A letter that is deleted from a formula and typed again gets its value and range back."""
        self._known_sliders |= {slider.name: slider for slider in before.problem.sliders}
        new = after.problem.slider_values.keys() - before.problem.slider_values.keys()
        sliders = (self._known_sliders.get(s.name, s) if s.name in new else s for s in after.problem.sliders)
        return after.with_problem(sliders=tuple(sliders)) if new else after

    def _after_travel(self, second: float | None) -> None:
        """An edit to a keyframe is undone where it can be seen."""
        self._field, self._held_fit, self._replaced = "", None, {}
        self.seconds = self.seconds if second is None else second
        self._restage()
        self.placed.emit(Edit(self.scene))

    def _restage(self, t: float | None = None) -> None:
        """After any change to the history."""
        self.seconds = min(self.seconds, playback.duration(self.scene))
        had_refusal, self._edit_refusal = self._edit_refusal, None
        self._show(t)
        self.edited.emit()
        self.changed.emit()
        if had_refusal:
            self.solved.emit()

    def _show(self, t: float | None = None) -> None:
        """With keyframes the second decides t. Without, t is exact and decides the second."""
        scene = self.scene
        if scene.keyframes:
            shot = playback.shot_at(scene, self.seconds)
        else:
            shot = playback.still(scene.with_view(t=self.shot.scene.view.t if t is None else t))
            self.seconds = playback.plain_seconds(scene, shot.t)
        self._present(shot)

    def _present(self, shot: Shot) -> None:
        self._planned, before = shot, self.shot.scene.view
        self._resolve()
        if (request := self.shot.request) != self._request:
            self._request = request
            self._generation += 1
            self._solver.submit(self._generation, request)
            if self.run is not None and self.shot.scene.view == before:
                return  # Nothing to repaint until the answer comes.
        self.moved.emit()

    def _resolve(self) -> None:
        shot = (
            self._planned if self.run is None or not self._planned.passage else self._planned.resolved(self.timetable)
        )
        self.shot = shot if self.improvisation is None else self.improvisation.on(shot, self.timetable)

    def _take_answer(self, generation: int, outcome: object) -> None:
        """An answer that has been overtaken is still shown, or a long drag would show nothing until its end."""
        if generation < self._first_generation:
            return
        self._answered = generation
        if isinstance(outcome, Run):
            self.run, self._solve_refusal = outcome, None
            self._resolve()
        elif generation == self._generation:
            message = str(outcome) if isinstance(outcome, InputError) else "Something unexpected went wrong."
            self._solve_refusal = Refusal(self._field, message)
        self.moved.emit()  # First, so that whoever hears of the answer finds it on the stage.
        self.solved.emit()
        if isinstance(outcome, Exception) and not isinstance(outcome, InputError):
            raise outcome
