"""Holds the editor's state, has its picture solved, and signals. Every widget reads and edits through this."""

from dataclasses import replace

from PyQt6.QtCore import QObject, QTimer, pyqtSignal

from hsstudio.app.viewer import Refusal, Viewer
from hsstudio.editor import changing
from hsstudio.editor.changing import Change
from hsstudio.editor.live_changes import LiveChanges
from hsstudio.editor.state import Command, EditorState, Mode, abandon
from hsstudio.movie import playback
from hsstudio.movie.playback import Shot
from hsstudio.results.ranges import Spans
from hsstudio.results.run import Run
from hsstudio.scene.scene import Scene
from solver.errors import InputError

_WATCH_MS = 300


class Session(Viewer):
    """A `Viewer` of the editor's `EditorState`. Every edit goes through it, and every control listens to it."""

    opened = pyqtSignal()
    changed = pyqtSignal()  # the state has changed in more than its playhead
    polled = pyqtSignal()  # It is time to look whether files have changed.
    refused = pyqtSignal()  # a command was refused, so a control may show a value that the scene does not have

    def __init__(self, scene: Scene, run: Run | None = None, parent: QObject | None = None) -> None:
        self.state = EditorState.opening(scene, run)
        self._held_fit: Spans | None = None
        self._field = ""  # of the last edit, beside which a failure to solve is shown
        self._refusal: Refusal | None = None
        super().__init__(self.state.shot, run, parent)
        # Looking is the one way that also notices a file which is replaced, or lies on a network drive.
        self._watcher = QTimer()
        self._watcher.timeout.connect(self._follow_linked_files)
        self._watcher.timeout.connect(self.polled)
        self._watcher.start(_WATCH_MS)

    @property
    def scene(self) -> Scene:
        """The whole scene, with its steps and notes."""
        return self.state.scene

    @property
    def edited_scene(self) -> Scene:
        """What the controls show: the thing that is being edited, with the lecturer's α while presenting."""
        scene, live_changes = self.state.edited_scene, self.state.live_changes
        alpha = live_changes and live_changes.alpha
        return scene if alpha is None else scene.with_settings(alpha=alpha)

    @property
    def shown(self) -> Scene:
        """The present frame, as a scene whose own view shows it."""
        return self.shot.scene if self.run is None else playback.scene_showing(self.shot, self.run)

    @property
    def fit(self) -> Spans | None:
        """The ranges that hold the whole run. They stay as they are during a drag."""
        return self._held_fit or super().fit

    @property
    def refusal(self) -> Refusal | None:
        """Why the last edit was refused, or why the scene cannot be solved; or None."""
        return self._refusal or (Refusal(self._field, self.why_unsolvable) if self.why_unsolvable else None)

    def open(self, scene: Scene, run: Run | None = None) -> None:
        """Replace the scene by another, with no undo history."""
        self.reset(run)
        self._held_fit, self._field = None, ""
        live_changes = self.state.live_changes and LiveChanges()
        self._enter(replace(EditorState.opening(scene, run), live_changes=live_changes))
        self.moved.emit()
        self.opened.emit()

    def do(self, command: Command, field: str = "", gesture: object = None) -> bool:
        """Carry out a command. If it is refused, the message goes beside the field and nothing changes."""
        try:
            state = command(self.state).merged_with_gesture(self.state, gesture)
        except InputError as error:
            self.refuse(field, str(error))
            self.refused.emit()
            return False
        if state.scene is not self.scene:
            self._field = field
        self._enter(replace(state, timetable=self.state.timetable))
        return True

    def do_solved(self, command: Command, run: Run) -> None:
        """Carry out a command whose picture has been solved already."""
        self.reset(run)
        self.state = replace(self.state, timetable=run.timetable)
        self.do(command)
        self.solved.emit()

    def edit(self, change: Change, field: str = "", gesture: object = None, hold_axes: bool = False) -> bool:
        """Apply the change to the scene, or in Movie to the selected step, as `do` does.

        While presenting, a change of the view or of α is only shown, and the scene stays as it is.
        """

        def command(state: EditorState) -> EditorState:
            if state.live_changes is not None:
                before = self.shot.scene
                if (live_changes := state.live_changes.with_edit(before, change(before))) is not None:
                    return replace(state, live_changes=live_changes)
            return changing.change(state, change, self.run)

        self._held_fit = self.fit if hold_axes else self._held_fit
        return self.do(command, field, gesture)

    def seek(self, seconds: float) -> None:
        """Move the playhead to this second of playback."""
        self._enter(self.state.at_second(seconds))

    def set_mode(self, mode: Mode) -> None:
        """Switch to Explore or to Movie."""
        self._enter(self.state.in_mode(mode))

    def make_room_for_drawing(self, spans: Spans) -> None:
        """Show these ranges in place of the fitted ones. They are no part of the scene, and {} ends that."""
        self.drawing_spans = spans
        self.moved.emit()

    def set_time(self, t: float) -> None:
        """Move the playhead to where the time t is shown."""
        self._enter(self.state.at_time(t))

    def show_picture(self) -> None:
        """If the playhead is in the middle of a step's move, put it on that step's picture."""
        if self.state.is_moving and self.state.live_changes is None:
            self._enter(self.state.on_picture())

    def abandon(self, gesture: object) -> None:
        """Take back a gesture that has ended in a refusal, and keep the message."""
        if (refusal := self._refusal) is not None:
            self._enter(abandon(self.state, gesture))
            self.refuse(*refusal)

    def end_gesture(self) -> None:
        """End a drag or a stretch of typing. The next edit is undone on its own, and held axes are let go."""
        self.state = replace(self.state, gesture=None)
        if self._held_fit is not None:
            self._held_fit = None
            self.moved.emit()

    def refuse(self, field: str, message: str) -> None:
        """Show a message beside the named field, until the state next changes."""
        self._refusal = Refusal(field, message)
        self.solved.emit()

    def prepared_shot(self, shot: Shot) -> Shot:
        shot, live_changes = super().prepared_shot(shot), self.state.live_changes
        return shot if live_changes is None or self.run is None else live_changes.on(shot)

    def take_run(self, run: Run) -> None:
        self.state = replace(self.state, timetable=run.timetable)
        super().take_run(run)

    def close(self) -> None:
        self._watcher.stop()
        super().close()

    def _follow_linked_files(self) -> None:
        if self.run is not None and self.run.request.stamps and self.shot.request != self._request:
            self.show(self.state.shot)

    def _enter(self, state: EditorState) -> None:
        before, self.state = self.state, state
        is_new = state.scene is not before.scene or any(
            getattr(state, name) != getattr(before, name)
            for name in ("mode", "step_index", "others", "note", "live_changes")
        )
        had_refusal = is_new and self._refusal is not None
        self._refusal = None if is_new else self._refusal
        self.show(state.shot)
        if is_new:
            self.changed.emit()
        if had_refusal:
            self.solved.emit()
