"""New, Open, Save and their kin, which never lose work without asking."""

import os
from collections.abc import Callable
from pathlib import Path

from PyQt6.QtCore import QMimeData, QObject, Qt, QTimer, pyqtSignal
from PyQt6.QtWidgets import QApplication, QFileDialog, QMessageBox, QWidget

from hsstudio.app.memory import Memory
from hsstudio.app.recovery import Recovery, newest_orphan
from hsstudio.app.session import Session
from hsstudio.app.widgets import message_box, warn
from hsstudio.scene import files
from hsstudio.scene.problem import Problem
from hsstudio.scene.scene import Scene
from hsstudio.scene.wave import Wave
from solver.errors import InputError

_Button = QMessageBox.StandardButton
_MOST_RECENT = 8
_AUTOSAVE_MS = 700
_OPENS = (
    "Scenes, tables and exports (*.toml *.csv *.tsv *.txt *.dat *.png *.mp4 *.gif *.webm *.svg *.pdf);;All files (*)"
)


def ask_where(parent: QWidget, title: str, suggestion: Path, filters: str) -> Path | None:
    """A file to write. One typed without an ending gets that of its filter."""
    name, chosen = QFileDialog.getSaveFileName(parent, title, str(suggestion), filters)
    if not name:
        return None
    if f"*{Path(name).suffix.lower()})" in filters:
        return Path(name)
    path = Path(name + (chosen.rpartition("*")[2].rstrip(")") or suggestion.suffix))
    return path if may_replace(parent, path) else None


def may_replace(parent: QWidget, path: Path) -> bool:
    question = f"{path.name} already exists. Replace it?"
    return not os.path.lexists(path) or message_box(parent, question, _Button.Yes | _Button.No).exec() == _Button.Yes


class Documents(QObject):
    changed = pyqtSignal()  # the name, or whether there is unsaved work
    said = pyqtSignal(str)

    def __init__(self, window: QWidget, session: Session, memory: Memory, source: str | None) -> None:
        super().__init__(window)
        self._window, self._session, self._memory = window, session, memory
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
        return Path(self.source).stem if self.source else "untitled"

    def folder(self) -> Path:
        return self.path.parent if self.path else Path.cwd()

    def stem(self) -> Path:
        """Where files made from this scene would go, without an ending."""
        return self.folder() / self.name

    def recent(self) -> list[str]:
        return self._memory.texts("recent")

    def new(self) -> None:
        self._replace(lambda: Scene(Problem(Wave(formula="e^(-x^2)"))), None)

    def open_dialog(self) -> None:
        if name := QFileDialog.getOpenFileName(self._window, "Open", str(self.folder()), _OPENS)[0]:
            self.open(name)

    def open(self, source: str) -> None:
        self._replace(lambda: files.load(source), source)

    def take(self, data: QMimeData | None) -> None:
        """What was dropped or pasted: a file, or the text of a table or a scene."""
        paths = [url.toLocalFile() for url in data.urls() if url.isLocalFile()] if data else []
        if paths:
            self.open(paths[0])
        elif data is not None and (text := data.text()).strip():
            self._replace(lambda: files.scene_from_pasted(text, "Pasted wave"), None, is_saved=False)
        else:
            warn(self._window, "There is no text or file to take. Copy two columns, x and u, and paste again.")

    def save(self) -> bool:
        return self.save_as() if self.path is None else self._write(self.path)

    def save_as(self) -> bool:
        path = ask_where(self._window, "Save the scene", Path(f"{self.stem()}.toml"), "Scenes (*.toml)")
        return path is not None and self._write(path)

    def may_leave(self) -> bool:
        if not self.is_unsaved:
            return True
        question = f"Save the changes to “{self.name}”?"
        answer = message_box(self._window, question, _Button.Save | _Button.Discard | _Button.Cancel).exec()
        return self.save() if answer == _Button.Save else answer == _Button.Discard

    def keep_safe(self) -> None:
        self._autosave.stop()
        if not self.is_unsaved:
            self.recovery.discard()
        elif not self.recovery.write(self._session.document()):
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
        title = orphan.scene.title or "untitled"
        text = f"HS Studio did not close properly, and “{title}” had unsaved changes. Restore them?"
        box = message_box(self._window, text, _Button.Yes | _Button.Discard | _Button.Cancel)
        for role, label in ((_Button.Yes, "Restore"), (_Button.Cancel, "Later")):
            if (made := box.button(role)) is not None:
                made.setText(label)
        box.setDefaultButton(_Button.Yes)
        answer = box.exec()
        restored = answer == _Button.Yes and self._replace(lambda: orphan.scene, None, is_saved=False)
        if restored:
            self.keep_safe()
        if answer == _Button.Discard or (restored and self.recovery.path.exists()):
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
        if had_unsaved and not self.is_unsaved and source is not None and self.path == Path(source).absolute():
            return True  # The very file was just saved over, so what was read from it is out of date.
        if scene.view.theme == "light" and not _is_scene_file(source):
            scene = scene.with_view(theme=self._session.scene.view.theme)
        self._adopt(source, scene if is_saved else None)
        self._session.open(scene)
        return True

    def _adopt(self, source: str | None, saved: Scene | None) -> None:
        self.source = source
        self.path = Path(source).absolute() if source and _is_scene_file(source) else None
        self._saved = None if saved is None else saved.work()
        if source is not None and source not in files.builtins():
            name = str(Path(source).absolute())
            self._memory.keep(recent=[name, *(other for other in self.recent() if other != name)][:_MOST_RECENT])

    def _write(self, path: Path) -> bool:
        try:
            files.save(self._session.document(), path)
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


def _is_scene_file(source: str | None) -> bool:
    """Save must never write a scene over the table or the picture that it came from."""
    return source is not None and Path(source).suffix.lower() == ".toml"
