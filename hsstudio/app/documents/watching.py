"""Watching the open scene's file, and reading it when another program has changed it."""

from dataclasses import dataclass
from pathlib import Path

from PyQt6.QtCore import QObject, Qt, pyqtSignal
from PyQt6.QtWidgets import QApplication

from hsstudio.app.session import Session
from hsstudio.app.worker import Task
from hsstudio.editor.reloading import reloaded
from hsstudio.files import sources
from hsstudio.results.other_methods import FileStamp, stamp_of_file
from hsstudio.results.run import Run, run_for
from hsstudio.scene.scene import Scene
from solver.cancelling import cancellable
from solver.errors import InputError


@dataclass(frozen=True)
class NewVersion:
    """A scene that was read from a changed file, and has been solved."""

    scene: Scene
    run: Run
    stamp: FileStamp


class FileWatch(QObject):
    """Reads and solves a changed file in the background, so that a wrong one never reaches the window."""

    found = pyqtSignal()  # `waiting` has a version. It comes again until that is taken.
    failed = pyqtSignal(str)

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self._task: Task | None = None
        self._is_offering = False
        self.follow(None, None)
        session.polled.connect(self._look)

    @property
    def is_untouched(self) -> bool:
        """Whether saving would replace nothing that the window has not had."""
        return self._stamp() in (None, self._taken)

    def follow(self, path: Path | None, scene: Scene | None) -> None:
        """Watch this file, which now holds this scene if that is known."""
        self.stop()
        self._path, self.scene = path, scene
        self._seen = self._taken = self._stamp()
        self._is_read = True

    def stop(self) -> None:
        """Forget any version that is being read or is waiting."""
        if self._task is not None:
            self._task.cancel()
        self._task = None
        self.waiting: NewVersion | None = None

    def settle(self, version: NewVersion, is_taken: bool) -> None:
        """Note that this version has been dealt with. If the window did not take it, saving will ask first."""
        self.scene, self.waiting = version.scene, None
        self._taken = version.stamp if is_taken else self._taken

    def _stamp(self) -> FileStamp:
        return None if self._path is None else stamp_of_file(str(self._path))

    def _look(self) -> None:
        # A dialog, a menu or a drag is about the scene as it is, and may itself be saving it.
        is_held = QApplication.mouseButtons() != Qt.MouseButton.NoButton
        has_dialog = QApplication.activeModalWidget() or QApplication.activePopupWidget()
        if self._path is None or is_held or has_dialog or self._is_offering:
            return
        before, self._seen = self._seen, self._stamp()
        if self._seen != before:  # It may still be being written, so it is read once it has stayed the same.
            self.stop()
            self._is_read = False
        elif not self._is_read:
            self._is_read = True
            self._start(self._path, self._seen)
        elif self.waiting is not None:
            self._is_offering = True  # The question that this may raise has an event loop of its own.
            self.found.emit()
            self._is_offering = False

    def _start(self, path: Path, stamp: FileStamp) -> None:
        state, run, old = self._session.state, self._session.run, self.scene

        def read(task: Task) -> NewVersion:
            with cancellable(task.check):
                scene = sources.load(path, lambda _: task.check())
                try:
                    shot = reloaded(state, old, scene).shot
                    shot = shot if state.live_changes is None else state.live_changes.on(shot)
                    return NewVersion(scene, run_for(shot, run), stamp)
                except InputError as error:
                    raise InputError(f"{path.name}: {error}") from None

        def arrive(version: NewVersion) -> None:
            self.waiting = version
            self._look()

        self._task = Task(read)
        self._task.succeeded.connect(arrive)
        self._task.refused.connect(self.failed)
        self._task.start()
