"""New, Open, Save and their kin, which never lose work without asking."""

from collections.abc import Callable
from pathlib import Path

from PyQt6.QtCore import QMimeData, QObject, Qt, QTimer, pyqtSignal
from PyQt6.QtWidgets import QApplication, QFileDialog, QWidget

from hsstudio.app.dialogs.prompts import Button, ask_where, confirms, message_box, warn
from hsstudio.app.documents.recovery import Recovery, newest_orphan
from hsstudio.app.documents.settings import UserSettings
from hsstudio.app.session import Session
from hsstudio.scene.files import sources
from hsstudio.scene.scene import Scene
from solver.errors import InputError

_MOST_RECENT = 8
_AUTOSAVE_MS = 700
_OPENS = (
    "Scenes, tables and exports (*.toml *.csv *.tsv *.txt *.dat *.png *.mp4 *.gif *.webm *.svg *.pdf);;All files (*)"
)


class Documents(QObject):
    changed = pyqtSignal()  # the name, or whether there is unsaved work
    said = pyqtSignal(str)

    def __init__(self, window: QWidget, session: Session, settings: UserSettings, source: str | None) -> None:
        super().__init__(window)
        self._window, self._session, self._settings = window, session, settings
        self.recovery = Recovery()
        self._autosave = QTimer(self)
        self._autosave.setSingleShot(True)
        self._autosave.timeout.connect(self.keep_safe)
        self._adopt(source, session.scene)
        session.edited.connect(self._on_edit)

    @property
    def is_unsaved(self) -> bool:
        return self._session.scene.work() != self._saved

    @property
    def name(self) -> str:
        """A preset loses its name when its wave is replaced."""
        if self.source is None or (self._is_builtin and not sources.has_wave_of(self._session.scene, self.source)):
            return "untitled"
        return Path(self.source).stem

    def folder(self) -> Path:
        return Path.cwd() if self.source is None or self._is_builtin else Path(self.source).absolute().parent

    def stem(self) -> Path:
        """Where files made from this scene would go, without an ending."""
        return self.folder() / self.name

    def recent(self) -> list[str]:
        return self._settings.texts("recent")

    def new(self) -> None:
        self._replace(lambda: sources.NEW_SCENE, None)

    def open_dialog(self) -> None:
        if name := QFileDialog.getOpenFileName(self._window, "Open", str(self.folder()), _OPENS)[0]:
            self.open(name)

    def open(self, source: str) -> None:
        self._replace(lambda: sources.load(source), source)

    def take(self, data: QMimeData | None) -> None:
        """What was dropped or pasted: a file, or the text of a table or a scene."""
        paths = [url.toLocalFile() for url in data.urls() if url.isLocalFile()] if data else []
        if paths:
            self.open(paths[0])
        elif data is not None and (text := data.text()).strip():
            self._replace(lambda: sources.scene_from_pasted(text, "Pasted wave"), None, is_saved=False)
        else:
            warn(self._window, "There is no text or file to take. Copy two columns, x and u, and paste again.")

    def save(self) -> bool:
        if self.path is None:
            return self.save_as()
        is_untouched = _modified_at(self.path) in (None, self._modified_at)
        question = f"{self.path.name} has been changed by another program. Replace it?"
        return (is_untouched or confirms(self._window, question)) and self._write(self.path)

    def save_as(self) -> bool:
        path = ask_where(self._window, "Save the scene", Path(f"{self.stem()}.toml"), "Scenes (*.toml)")
        return path is not None and self._write(path)

    def may_leave(self) -> bool:
        if not self.is_unsaved:
            return True
        question = f"Save the changes to “{self.name}”?"
        answer = message_box(self._window, question, Button.Save | Button.Discard | Button.Cancel).exec()
        return self.save() if answer == Button.Save else answer == Button.Discard

    def keep_safe(self) -> None:
        self._autosave.stop()
        if not self.is_unsaved:
            self.recovery.discard()
        elif not self.recovery.write(self._session.document(), self.path):
            self.said.emit(f"No recovery copy could be written to {self.recovery.path.parent}. Save your work.")

    def close(self, keep_unsaved: bool) -> None:
        self._autosave.stop()
        if keep_unsaved:
            self.keep_safe()
            self.recovery.release()
        else:
            self.recovery.discard()

    def offer_recovery(self) -> None:
        if (orphan := newest_orphan()) is None:
            return
        title = Path(orphan.file).name if orphan.file else orphan.scene.title or "untitled"
        text = f"HS Studio did not close properly, and “{title}” had unsaved changes. Restore them?"
        box = message_box(self._window, text, Button.Yes | Button.Discard | Button.Cancel)
        for role, label in ((Button.Yes, "Restore"), (Button.Cancel, "Later")):
            if (made := box.button(role)) is not None:
                made.setText(label)
        box.setDefaultButton(Button.Yes)
        answer = box.exec()
        restored = answer == Button.Yes and self._replace(lambda: orphan.scene, orphan.file, is_saved=False)
        if restored:
            self.keep_safe()
        if answer == Button.Discard or (restored and self.recovery.path.exists()):
            orphan.recovery.discard()
        orphan.recovery.release()

    def _replace(self, read: Callable[[], Scene], source: str | None, is_saved: bool = True) -> bool:
        QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
        try:
            scene = read()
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
        return True

    def _adopt(self, source: str | None, saved: Scene | None) -> None:
        self.source, self._is_builtin = source, source in sources.builtins()
        self.path = Path(source).absolute() if source and _is_scene_file(source) else None
        self._modified_at = None if self.path is None else _modified_at(self.path)
        self._saved = None if saved is None else saved.work()
        if source is not None and not self._is_builtin:
            name = str(Path(source).absolute())
            self._settings.keep(recent=[name, *(other for other in self.recent() if other != name)][:_MOST_RECENT])

    def _write(self, path: Path) -> bool:
        try:
            sources.save(self._session.document(), path)
        except (InputError, OSError) as error:
            warn(self._window, str(error))
            return False
        self._adopt(str(path), self._session.scene)
        self.keep_safe()
        self.changed.emit()
        self.said.emit(f"Saved {path}")
        return True

    def _on_edit(self) -> None:
        if not self._autosave.isActive():
            self._autosave.start(_AUTOSAVE_MS)
        self.changed.emit()


def _modified_at(path: Path) -> int | None:
    try:
        return path.stat().st_mtime_ns
    except OSError:
        return None


def _is_scene_file(source: str | None) -> bool:
    """Save must never write a scene over the table or the picture that it came from."""
    return source is not None and Path(source).suffix.lower() == ".toml"
