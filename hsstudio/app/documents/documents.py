"""The commands New, Open, Paste and Save. None of them loses work without asking."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from PyQt6.QtCore import QMimeData, QObject, Qt, pyqtSignal
from PyQt6.QtWidgets import QApplication, QFileDialog, QInputDialog, QWidget

from hsstudio.app.documents.progress import with_progress, with_progress_if_slow
from hsstudio.app.documents.recovery import Recovery, newest_orphan
from hsstudio.app.documents.remark_box import RemarkBox
from hsstudio.app.documents.settings import UserSettings
from hsstudio.app.documents.watching import FileWatch
from hsstudio.app.session import Session
from hsstudio.app.widgets.basic import single_shot
from hsstudio.app.widgets.prompts import Button, ask_where, confirms, message_box, warn
from hsstudio.app.worker import Cancelled, Task
from hsstudio.editor.comparing import with_variants
from hsstudio.editor.reloading import reloaded
from hsstudio.editor.state import without_view_state
from hsstudio.files import sources
from hsstudio.files.formats import ENDINGS
from hsstudio.files.reading import scene_from_text
from hsstudio.files.runs import RESTART_REMARK
from hsstudio.files.table_files import TABLE_ENDINGS, split_time
from hsstudio.problem.problem import Variant
from hsstudio.problem.remarks import formula_remarks
from hsstudio.scene.scene import Scene
from hsstudio.tables.table import Progress
from solver.errors import InputError

_MOST_RECENT = 8
_AUTOSAVE_MS = 700
_MANY_BYTES, _MANY_POINTS = 300_000, 30_000  # From here on, reading and writing show their progress.
_OPENED_ENDINGS = (".toml", *TABLE_ENDINGS, *ENDINGS)
OPEN_FILTER = f"Scenes, tables and exports ({' '.join(f'*{e}' for e in dict.fromkeys(_OPENED_ENDINGS))});;All files (*)"


class Documents(QObject):
    """Opens and saves the session's scene, and keeps a recovery copy of unsaved work."""

    changed = pyqtSignal()  # the name, or whether there is unsaved work
    reload_failed = pyqtSignal(str)  # why the file's newest version is not shown, or "" once that is over
    status_message = pyqtSignal(str)  # a line for the status bar

    def __init__(self, window: QWidget, session: Session, settings: UserSettings, source: str | None) -> None:
        super().__init__(window)
        self._window, self._session, self._settings = window, session, settings
        self.recovery = Recovery()
        self._autosave = single_shot(self, self._update_recovery_copy_in_background)
        self._copying: Task | None = None
        self._last_seen = session.scene
        self.remark_box = RemarkBox(window, self._choose_time, self._read_other_way)
        self._watch = FileWatch(session, self)
        self._watch.found.connect(self._reload)
        self._watch.failed.connect(self._say_reload_failed)
        self._reload_problem = ""
        self._adopt(source, session.scene)
        self._show_remarks(session.scene)
        session.changed.connect(self._on_edit)

    @property
    def is_unsaved(self) -> bool:
        """Whether the scene has changes that closing would lose."""
        return without_view_state(self._session.scene) != self._saved

    @property
    def name(self) -> str:
        """The name in the title bar. A preset becomes "untitled" when its wave is replaced."""
        if self.source is None or (self._is_builtin and not sources.has_wave_of(self._session.scene, self.source)):
            return "untitled"
        return Path(self.source).stem

    def folder(self) -> Path:
        """Return the folder of the open file, or else the working directory."""
        return Path.cwd() if self.source is None or self._is_builtin else Path(self.source).absolute().parent

    def stem(self) -> Path:
        """Return the path, without an ending, to suggest for files made from this scene."""
        return self.folder() / self.name

    def recent(self) -> list[str]:
        """Return the recently opened files, the newest first."""
        return self._settings.texts("recent")

    def new(self) -> None:
        """Replace the scene by the starting one."""
        self._replace(lambda _: sources.new_scene(), None)

    def open_dialog(self) -> None:
        """Ask for a file, and open it."""
        if name := QFileDialog.getOpenFileName(self._window, "Open", str(self.folder()), OPEN_FILTER)[0]:
            self.open(name)

    def open(self, source: str) -> None:
        """Open a preset's name or a file. A failure is shown as a warning."""
        size = 0
        with suppress(OSError, ValueError):
            size = split_time(source)[0].stat().st_size
        self._replace(lambda progress: sources.load(source, progress), source, size=size)

    def take(self, data: QMimeData | None) -> None:
        """Open what was dropped or pasted: a file, or the text of a table or a scene. A solution is a variant."""
        paths = [url.toLocalFile() for url in data.urls() if url.isLocalFile()] if data else []
        if paths:
            from hsstudio.tables.solutions import holds_solution

            if solutions := [Variant(file=str(Path(path).absolute())) for path in paths if holds_solution(path)]:
                if self._session.edit(lambda scene: with_variants(scene, *solutions), "variant"):
                    self.status_message.emit("The file is compared with the wave, and is read again when it changes.")
            else:
                self.open(paths[0])
        elif data is not None and (text := data.text()).strip():
            self._replace(
                lambda progress: sources.scene_from_pasted(text, "Pasted wave", progress),
                None,
                is_saved=False,
                size=len(text),
            )
        else:
            warn(self._window, "There is no text or file to take. Copy two columns, x and u, and paste again.")

    def save(self) -> bool:
        """Save to the scene's file, or ask for one. Returns whether it was saved."""
        if self.path is None:
            return self.save_as()
        question = f"{self.path.name} has been changed by another program. Replace it?"
        return (self._watch.is_untouched or confirms(self._window, question)) and self._write(self.path)

    def save_as(self) -> bool:
        """Ask for a file and save to it. Returns whether it was saved."""
        path = ask_where(self._window, "Save the scene", Path(f"{self.stem()}.toml"), "Scenes (*.toml)")
        return path is not None and self._write(path)

    def may_leave(self) -> bool:
        """Offer to save unsaved work, and return whether the scene may now be closed."""
        if not self.is_unsaved:
            return True
        question = f"Save the changes to “{self.name}”?"
        answer = message_box(self._window, question, Button.Save | Button.Discard | Button.Cancel).exec()
        return self.save() if answer == Button.Save else answer == Button.Discard

    def update_recovery_copy(self) -> None:
        """Bring the recovery copy up to date, and wait until it is."""
        self._autosave.stop()
        if not self.is_unsaved:
            self.recovery.discard()
        elif not self.recovery.writer(self._session.state.document, self.path)():
            self._say_copy_failed()

    def close(self, keep_unsaved: bool) -> None:
        """Stop the autosave. The recovery copy is deleted, or with `keep_unsaved` left for the next start."""
        self._autosave.stop()
        self._watch.follow(None, None)
        if self._copying is not None:
            self._copying.cancel()
        if keep_unsaved:
            self.update_recovery_copy()
            self.recovery.release()
        else:
            self.recovery.discard()

    def offer_recovery(self) -> None:
        """Offer to restore the unsaved work of a window that did not close properly."""

        def parse(text: str) -> Scene:
            if len(text) <= _MANY_BYTES:
                return scene_from_text(text)
            label = "Reading a recovery copy…"
            return with_progress(self._window, label, lambda _: scene_from_text(text), can_cancel=False)

        try:
            orphan = newest_orphan(parse)
        except Cancelled:  # The application is quitting.
            return
        if orphan is None:
            return
        title = Path(orphan.file).name if orphan.file else orphan.scene.title or "untitled"
        text = f"HS Studio did not close properly, and “{title}” had unsaved changes. Restore them?"
        box = message_box(self._window, text, Button.Yes | Button.Discard | Button.Cancel)
        for role, label in ((Button.Yes, "Restore"), (Button.Cancel, "Later")):
            if (made := box.button(role)) is not None:
                made.setText(label)
        box.setDefaultButton(Button.Yes)
        answer = box.exec()
        restored = answer == Button.Yes and self._replace(lambda _: orphan.scene, orphan.file, is_saved=False)
        if restored:
            self.update_recovery_copy()
        if answer == Button.Discard or (restored and self.recovery.path.exists()):
            orphan.recovery.discard()
        orphan.recovery.release()

    def _update_recovery_copy_in_background(self) -> None:
        if not self.is_unsaved:
            self.recovery.discard()
            return
        if self._copying is not None:
            self._autosave.start(_AUTOSAVE_MS)
            return
        write = self.recovery.writer(self._session.state.document, self.path)
        is_slow = _has_many_points(self._session.scene)

        def finish(is_written: object) -> None:
            self._copying = None
            if is_written is not True:
                self._say_copy_failed()
            elif is_slow:
                self.status_message.emit("")

        if is_slow:
            self.status_message.emit("Writing a recovery copy…")
        self._copying = Task(lambda _: write())
        self._copying.succeeded.connect(finish)
        self._copying.refused.connect(finish)
        self._copying.start()

    def _say_copy_failed(self) -> None:
        self.status_message.emit(f"No recovery copy could be written to {self.recovery.path.parent}. Save your work.")

    def _show_remarks(self, scene: Scene) -> None:
        beside_fields = formula_remarks(scene.problem)  # The inspector shows these.
        remarks = [remark for remark in scene.remarks if remark not in beside_fields]
        self._run_file = self.source if any(remark.startswith(RESTART_REMARK) for remark in remarks) else None
        self.remark_box.show_remarks(remarks, self._run_file is not None, scene.other_reading is not None)
        self._other_reading = scene.other_reading

    def _read_other_way(self) -> None:
        if (other := self._other_reading) is not None:
            self._replace(lambda _: other, self.source, is_saved=False)

    def _reload(self) -> None:
        """Take the file's new version as an edit, unless that would replace work which the user wants to keep."""
        version, old, session = self._watch.waiting, self._watch.scene, self._session
        assert version is not None and self.path is not None
        name = self.path.name
        saved = without_view_state(version.scene)
        is_taken = not self.is_unsaved or saved == without_view_state(session.scene)
        if not is_taken and version.scene != old:
            if session.state.live_changes is not None:  # No question may come up in the middle of a talk.
                self._say_reload_problem(f"{name} has changed, and there is unsaved work. Leave to choose.")
                return
            is_taken = self._prefers_file(name)
        self._forget_reload_problem()
        self._watch.settle(version, is_taken)
        self._saved: Scene | None = saved
        if is_taken:
            history = session.state.past
            session.do_solved(lambda state: reloaded(state, old, version.scene), version.run)
            if session.state.past is not history:
                self._show_remarks(version.scene)
                self.status_message.emit(f"{name} has changed, and was read again. Undo takes that back.")
        self._autosave.start(_AUTOSAVE_MS)
        self.changed.emit()

    def _prefers_file(self, name: str) -> bool:
        text = f"{name} has been changed by another program, and there is unsaved work here. Undo takes a reload back."
        box = message_box(self._window, text, Button.Yes | Button.No)
        for role, label in ((Button.Yes, "Reload"), (Button.No, "Keep Mine")):
            if (made := box.button(role)) is not None:
                made.setText(label)
        box.setDefaultButton(Button.No)
        return box.exec() == Button.Yes

    def _say_reload_failed(self, why: str) -> None:
        self._say_reload_problem(f"The file has changed, but the last good scene stays. {why}")

    def _say_reload_problem(self, message: str) -> None:
        if message != self._reload_problem or not self._watch.waiting:  # A version that waits comes at every look.
            self.remark_box.show_remarks([message], has_times=False)
        self._reload_problem = message
        self.reload_failed.emit(message)

    def _forget_reload_problem(self) -> None:
        if self._reload_problem:
            self._reload_problem = ""
            self.remark_box.hide()
            self.reload_failed.emit("")

    def _choose_time(self) -> None:
        time, is_given = QInputDialog.getText(self._window, "HS Studio", "Restart the run from t =")
        if is_given and time.strip():
            self.open(f"{self._run_file}@{time.strip()}")

    def _replace(
        self, read: Callable[[Progress], Scene], source: str | None, is_saved: bool = True, size: int = 0
    ) -> bool:
        """Open what `read` gives in place of the scene. `size` is about how many bytes it has to read."""
        QApplication.setOverrideCursor(Qt.CursorShape.BusyCursor)
        try:
            label = f"Reading {split_time(source)[0].name if source else 'the pasted text'}…"
            scene = (with_progress if size > _MANY_BYTES else with_progress_if_slow)(self._window, label, read)
        except Cancelled:
            return False
        except InputError as error:
            warn(self._window, str(error))
            return False
        finally:
            QApplication.restoreOverrideCursor()
        had_unsaved = self.is_unsaved
        if not self.may_leave():
            self.changed.emit()
            return False
        if (
            is_saved
            and had_unsaved
            and not self.is_unsaved
            and source is not None
            and self.path == Path(source).absolute()
        ):
            return True  # The very file was just saved over, so what was read from it is out of date.
        if scene.view.theme == "light" and not _is_scene_file(source):
            scene = scene.with_view(theme=self._session.scene.view.theme)
        self._adopt(source, scene if is_saved else None)
        self._session.open(scene)
        self._show_remarks(scene)
        return True

    def _adopt(self, source: str | None, saved: Scene | None) -> None:
        self._is_builtin = source in sources.builtins()
        self.source = source = None if source is None else str(split_time(source)[0])
        self.path = Path(source).absolute() if source and _is_scene_file(source) else None
        self._watch.follow(self.path, saved)
        self._forget_reload_problem()
        self._saved = None if saved is None else without_view_state(saved)
        if source is not None and not self._is_builtin:
            self._settings.put_first("recent", str(Path(source).absolute()), _MOST_RECENT)

    def _write(self, path: Path) -> bool:
        scene = self._session.state.document
        try:
            doing = with_progress if _has_many_points(scene) else with_progress_if_slow
            doing(self._window, f"Saving {path.name}…", lambda _: sources.save(scene, path), can_cancel=False)
        except Cancelled:  # The application is quitting.
            return False
        except (InputError, OSError) as error:
            warn(self._window, str(error))
            return False
        self._adopt(str(path), scene)
        self.update_recovery_copy()
        self.changed.emit()
        self.status_message.emit(f"Saved {path}")
        return True

    def _on_edit(self) -> None:
        if self._session.scene is self._last_seen:
            return
        self._last_seen = self._session.scene
        if not self._autosave.isActive():
            self._autosave.start(_AUTOSAVE_MS)
        self.changed.emit()


def _has_many_points(scene: Scene) -> bool:
    return len(scene.problem.wave.points or ()) > _MANY_POINTS


def _is_scene_file(source: str | None) -> bool:
    """Save must never write a scene over the table or the picture that it came from."""
    return source is not None and Path(source).suffix.lower() == ".toml"
