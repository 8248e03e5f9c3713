"""Reading a table from a file of any kind. The kind is told by the content, not by the name."""

import os
import re
import zipfile
from pathlib import Path

from hsstudio.files.runs import is_run, table_of_run
from hsstudio.formulas import parse_number
from hsstudio.tables import arrays
from hsstudio.tables.archives import NPY, XLS, ZIP, open_archive, refusing_damage
from hsstudio.tables.decoding import MAX_BYTES, read_text, within_memory
from hsstudio.tables.table import Progress, Table, no_progress
from hsstudio.tables.text import parse_table
from hsstudio.tables.workbooks.process import read_workbook
from solver.errors import InputError, not_negative

TABLE_ENDINGS = (".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".npy", ".npz")

_MOST_UNPACKED = 3 * MAX_BYTES
_WITH_TIME = re.compile(r"(.*\.npz)@(.+)", re.IGNORECASE)


def split_time(source: str | os.PathLike[str]) -> tuple[Path, str | None]:
    """Return the file, and the time that is typed after it in a name such as run.npz@1.5."""
    match = None if os.path.lexists(source) else _WITH_TIME.fullmatch(os.fspath(source))
    return (Path(match[1]), match[2]) if match else (Path(source), None)


@within_memory()
def read_table(source: str | os.PathLike[str]) -> Table:
    """Return the table in a text file, a spreadsheet or a NumPy file. Messages name the file."""
    path, time = split_time(source)
    text = None if is_binary_table(path) else read_text(path)
    try:
        return read_binary_table(path, time) if text is None else parse_table(text)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def is_binary_table(path: Path) -> bool:
    """Return whether the file starts as a spreadsheet or a NumPy file does."""
    return _signature(path) in (NPY, ZIP, XLS)


def read_binary_table(path: Path, time: str | None = None, progress: Progress = no_progress) -> Table:
    """Return the table in a spreadsheet or a NumPy file. `time` chooses a moment of an exported run."""
    t = None if time is None else not_negative(parse_number(time.replace("\\", "/")), "The time after @")
    with refusing_damage("damaged or cut short"):
        if (signature := _signature(path)) == NPY:
            with path.open("rb") as file:
                return arrays.read_npy(file)
        if signature == ZIP:
            with open_archive(path) as archive:
                if is_run(archive):
                    return table_of_run(archive, t)
                if t is not None:
                    raise InputError("It is no exported run, so it has no times to choose from.")
                if any(name.endswith(".npy") for name in archive.namelist()):
                    return arrays.read_npz(archive)
                _check_is_workbook(archive)
        if path.stat().st_size > MAX_BYTES:
            raise InputError(f"It is too large: the limit is {MAX_BYTES // 10**6} MB.")
        return read_workbook(path, progress)


def _check_is_workbook(archive: zipfile.ZipFile) -> None:
    if not any(name.lower().startswith(("xl/", "content.xml")) for name in archive.namelist()):
        raise InputError("It is a zip archive, but holds neither a workbook nor NumPy's arrays.")
    if sum(each.file_size for each in archive.infolist() if each.filename.endswith((".xml", ".bin"))) > _MOST_UNPACKED:
        raise InputError(f"The workbook is too large: the limit is {_MOST_UNPACKED // 10**6} MB unpacked.")


def _signature(path: Path) -> bytes:
    try:
        if not path.is_file():  # Opening a pipe could wait for ever.
            return b""
        with path.open("rb") as file:
            return file.read(4)
    except OSError:
        return b""
