"""The settings kept between starts, such as the recent files. A damaged value is replaced by its default."""

import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from PyQt6.QtCore import QStandardPaths

from hsstudio.scene.files import atomic
from hsstudio.scene.files.decoding import read_text
from solver.errors import InputError

T = TypeVar("T")


def home() -> Path:
    """The folder for settings and recovery files."""
    if chosen := os.environ.get("HSSTUDIO_HOME"):
        return Path(chosen)
    return Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)) / "hsstudio"


class UserSettings:
    def __init__(self) -> None:
        self._path = home() / "settings.json"
        self._values: dict[str, Any] = {}
        with suppress(ValueError, RecursionError):
            stored = json.loads(read_text(self._path))
            self._values = stored if isinstance(stored, dict) else {}

    def get(self, key: str, default: T) -> T:
        value = self._values.get(key)
        return value if type(value) is type(default) else default

    def texts(self, key: str, default: tuple[str, ...] = ()) -> list[str]:
        return [item for item in self.get(key, list(default)) if isinstance(item, str) and "\0" not in item]

    def keep(self, **values: object) -> None:
        self._values |= values
        with suppress(OSError, InputError):  # A read-only home must not stop the work.
            self._path.parent.mkdir(parents=True, exist_ok=True)
            atomic.write_text(self._path, json.dumps(self._values, indent=1))
