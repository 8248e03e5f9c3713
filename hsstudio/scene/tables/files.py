"""Reading a table from a file of any kind. The kind is told by the content, not by the name."""

import os
import re
import tokenize
import zipfile
import zlib
from pathlib import Path

from hsstudio.scene.files.decoding import MAX_BYTES, read_text
from hsstudio.scene.formula import parse_number
from hsstudio.scene.tables import arrays, spreadsheets
from hsstudio.scene.tables.table import Progress, Table, no_progress
from hsstudio.scene.tables.text import parse_table
from solver.errors import InputError, not_negative

TABLE_ENDINGS = (".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xls", ".ods", ".npy", ".npz")

_NPY, _ZIP, _XLS = b"\x93NUM", b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_WITH_TIME = re.compile(r"(.*\.npz)@(.+)", re.IGNORECASE)
_DAMAGE = (zipfile.BadZipFile, zlib.error, tokenize.TokenError, EOFError, ValueError, RuntimeError, SyntaxError)


def split_time(source: str | os.PathLike[str]) -> tuple[Path, str | None]:
    """The file, and the time that is typed after it in a name such as run.npz@1.5."""
    match = None if os.path.lexists(source) else _WITH_TIME.fullmatch(os.fspath(source))
    return (Path(match[1]), match[2]) if match else (Path(source), None)


def read_table(source: str | os.PathLike[str]) -> Table:
    """The table in a text file, a spreadsheet or a NumPy file. Messages name the file."""
    path, time = split_time(source)
    text = None if is_binary_table(path) else read_text(path)
    try:
        return read_binary_table(path, time) if text is None else parse_table(text)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def is_binary_table(path: Path) -> bool:
    return _signature(path) in (_NPY, _ZIP, _XLS)


def read_binary_table(path: Path, time: str | None = None, progress: Progress = no_progress) -> Table:
    """The table in a spreadsheet or a NumPy file. `time` chooses a moment of an exported run."""
    t = None if time is None else not_negative(parse_number(time.replace("\\", "/")), "The time after @")
    try:
        if (signature := _signature(path)) == _NPY:
            with path.open("rb") as file:
                return arrays.read_npy(file)
        if signature == _ZIP:
            with zipfile.ZipFile(path) as archive:
                if t is not None and not arrays.is_run(archive):
                    raise InputError("It is no exported run, so it has no times to choose from.")
                if any(name.endswith(".npy") for name in archive.namelist()):
                    return arrays.read_npz(archive, t)
                spreadsheets.check_size(archive)
        if path.stat().st_size > MAX_BYTES:
            raise InputError(f"It is too large: the limit is {MAX_BYTES // 10**6} MB.")
        return spreadsheets.read_spreadsheet(path, progress)
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"It cannot be read: {error.strerror or error}.") from None
    except _DAMAGE as error:
        raise InputError(f"The file is damaged or cut short ({error}).") from None


def _signature(path: Path) -> bytes:
    try:
        if not path.is_file():  # Opening a pipe could wait for ever.
            return b""
        with path.open("rb") as file:
            return file.read(4)
    except OSError:
        return b""
