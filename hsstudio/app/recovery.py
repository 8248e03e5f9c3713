"""A copy of unsaved work, for the start after a crash."""

import secrets
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from PyQt6.QtCore import QLockFile

from hsstudio.app.memory import home
from hsstudio.scene import files
from hsstudio.scene.scene import Scene
from solver.errors import InputError


class Recovery:
    """One file, locked for as long as its window lives, so that another window does not take it for a crash."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = path or _folder() / f"{secrets.token_hex(6)}.toml"
        self._lock = QLockFile(str(self.path.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)  # Stale means that its process has gone, never that it is old.

    def claim(self) -> bool:
        return self._lock.isLocked() or self._lock.tryLock(0)

    def write(self, scene: Scene) -> bool:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            self.claim()
            files.save(scene, self.path)
        except (OSError, InputError):
            return False
        return True

    def release(self) -> None:
        self._lock.unlock()

    def discard(self) -> None:
        with suppress(OSError):
            self.path.unlink(missing_ok=True)
        self.release()


@dataclass(frozen=True)
class Orphan:
    recovery: Recovery
    scene: Scene


def newest_orphan() -> Orphan | None:
    """Work whose window has gone. A file that cannot be read is set aside, and not deleted."""
    with suppress(OSError):
        for path in sorted(_folder().glob("[!.]*.toml"), key=lambda path: -path.stat().st_mtime):
            recovery = Recovery(path)
            if not recovery.claim():
                continue
            try:
                return Orphan(recovery, files.load(path))
            except InputError:
                recovery.release()
                path.replace(path.with_suffix(".damaged"))
    return None


def _folder() -> Path:
    return home() / "recovery"
