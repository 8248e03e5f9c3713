"""A copy of unsaved work, for the start after a crash."""

import json
import secrets
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from PyQt6.QtCore import QLockFile

from hsstudio.app.documents.settings import home
from hsstudio.editor.state import without_view_state
from hsstudio.files.updating import pieces_to_save, write_pieces
from hsstudio.scene.scene import Scene
from hsstudio.tables.decoding import read_text
from solver.errors import InputError


class Recovery:
    """One file, locked for as long as its window lives, so that another window does not take it for a crash."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = path or _folder() / f"{secrets.token_hex(6)}.toml"
        self._written: Scene | None = None
        self._writing = threading.Lock()
        self._requests = 0  # counts writes and discards, so that a write that has been overtaken does nothing
        self._lock = QLockFile(str(self.path.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)  # Stale means that its process has gone, never that it is old.

    def claim(self) -> bool:
        return self._lock.isLocked() or self._lock.tryLock(0)

    def writer(self, scene: Scene, file: Path | None) -> Callable[[], bool]:
        """A function that writes the copy, in any thread, and returns False if it could not.

        The first line is a comment that names the file that the work belongs to.
        """
        self._requests += 1
        request = self._requests
        with suppress(OSError):
            self.path.parent.mkdir(parents=True, exist_ok=True)
        self.claim()

        def write() -> bool:
            if without_view_state(scene) == self._written:  # A zoom is not worth writing a million points again for.
                return True
            try:
                pieces = (f"# {json.dumps(str(file or ''))}\n", *pieces_to_save(scene))
                with self._writing:
                    if request == self._requests:
                        write_pieces(self.path, pieces)
                        self._written = without_view_state(scene)
            except (OSError, InputError):
                return False
            return True

        return write

    def release(self) -> None:
        self._lock.unlock()

    def discard(self) -> None:
        self._requests += 1
        with self._writing, suppress(OSError):
            self._written = None
            self.path.unlink(missing_ok=True)
        self.release()


@dataclass(frozen=True)
class Orphan:
    """The recovery copy of a window that has gone, and the file that its work belongs to."""

    recovery: Recovery
    scene: Scene
    file: str | None


def newest_orphan(parse: Callable[[str], Scene]) -> Orphan | None:
    """Work whose window has gone. A file that cannot be read is set aside, and not deleted."""
    with suppress(OSError):
        for path in sorted(_folder().glob("[!.]*.toml"), key=lambda path: -path.stat().st_mtime):
            recovery = Recovery(path)
            if not recovery.claim():
                continue
            try:
                first_line, _, text = read_text(path).partition("\n")
                file = json.loads(first_line.removeprefix("#"))
                return Orphan(recovery, parse(text), file if isinstance(file, str) and file else None)
            except (ValueError, RecursionError):
                recovery.release()
                path.replace(path.with_suffix(".damaged"))
    return None


def _folder() -> Path:
    return home() / "recovery"
