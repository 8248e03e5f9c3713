"""The settings kept between starts, such as the recent files. A damaged value is replaced by its default."""

import json
import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from PyQt6.QtCore import QLockFile, QStandardPaths

from hsstudio.files import atomic
from hsstudio.tables.decoding import read_text
from solver.errors import InputError

T = TypeVar("T")

_LOCK_WAIT_MS = 500


def home() -> Path:
    """The folder for settings and recovery files."""
    if chosen := os.environ.get("HSSTUDIO_HOME"):
        return Path(chosen)
    return Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)) / "hsstudio"


class UserSettings:
    """The settings kept between starts.

    All windows share one file. Each writes only what it has changed, into the file as it then is.
    """

    def __init__(self) -> None:
        self._path = home() / "settings.json"
        self._known = self._stored()  # the values that this window started with, or has written since

    def get(self, key: str, default: T) -> T:
        """Return the stored value, or the default if it is missing or of another type."""
        value = self._stored().get(key)
        self._known.setdefault(key, default)
        return value if type(value) is type(default) else default

    def texts(self, key: str, default: tuple[str, ...] = ()) -> list[str]:
        """Return the stored list of texts."""
        return [item for item in self.get(key, list(default)) if isinstance(item, str) and "\0" not in item]

    def keep(self, **values: object) -> None:
        """Store those of the values that this window has changed."""
        changed = {key: value for key, value in values.items() if self._known.get(key) != value}
        self._known |= changed
        self._update(lambda: changed)

    def put_first(self, key: str, text: str, most: int) -> None:
        """Move the text to the front of a list, such as that of the recent files."""
        self._update(lambda: {key: [text, *(other for other in self.texts(key) if other != text)][:most]})

    def _stored(self) -> dict[str, Any]:
        with suppress(ValueError, RecursionError):
            if isinstance(stored := json.loads(read_text(self._path)), dict):
                return stored
        return {}

    def _update(self, changes: Callable[[], dict[str, Any]]) -> None:
        lock = QLockFile(str(self._path.with_suffix(".lock")))
        with suppress(OSError, InputError):  # A read-only home must not stop the work.
            self._path.parent.mkdir(parents=True, exist_ok=True)
            lock.tryLock(_LOCK_WAIT_MS)
            atomic.write_text(self._path, json.dumps(self._stored() | changes(), indent=1))
        lock.unlock()
