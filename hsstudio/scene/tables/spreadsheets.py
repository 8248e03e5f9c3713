"""Tables in spreadsheets. A sheet is turned into lines of text, so that it is read by the same rules."""

import re
import zipfile
from pathlib import Path
from typing import Any

from hsstudio.scene.files.decoding import MAX_BYTES
from hsstudio.scene.tables.table import MAX_ROWS, ROWS_AT_ONCE, Progress, Table, too_many_rows
from hsstudio.scene.tables.text import parse_lines, with_plain_characters
from solver.errors import InputError

_MOST_UNPACKED_BYTES = 3 * MAX_BYTES
_MOST_CELLS = 20 * MAX_ROWS
_LAST_CELL = re.compile(rb'<dimension ref="\w+:([A-Z]+)([0-9]+)"')


def check_size(archive: zipfile.ZipFile) -> None:
    """A sheet is loaded as a full rectangle, so one stray cell in a far corner could take all memory."""
    if sum(member.file_size for member in archive.infolist()) > _MOST_UNPACKED_BYTES:
        raise InputError(f"The spreadsheet is too large: the limit is {_MOST_UNPACKED_BYTES // 10**6} MB unpacked.")
    for name in (name for name in archive.namelist() if name.startswith("xl/worksheets/")):
        with archive.open(name) as sheet:
            if last := _LAST_CELL.search(sheet.read(4096)):
                columns = sum((letter - ord("A") + 1) * 26**k for k, letter in enumerate(last[1][::-1]))
                if columns * int(last[2]) > _MOST_CELLS:
                    raise InputError(
                        f"A sheet reaches to cell {(last[1] + last[2]).decode()}, and the limit is "
                        f"{_MOST_CELLS:,} cells. Copy x and u to a new file."
                    )


def read_spreadsheet(path: Path, progress: Progress) -> Table:
    """The first sheet that holds a table. A remark names it if other sheets are not empty."""
    from python_calamine import CalamineError, CalamineWorkbook

    refusals = []
    try:
        with path.open("rb") as file:
            book = CalamineWorkbook.from_filelike(file)
        names = [name for name in book.sheet_names if len(book.sheet_names) == 1 or book.get_sheet_by_name(name).height]
        for name in names:
            try:
                lines = _lines(book.get_sheet_by_name(name), lambda done: progress(done / 2))
                table = parse_lines(lines, "row", lambda done: progress((1 + done) / 2))
            except InputError as error:
                refusals.append(f"Sheet {name!r}: {error}")
                continue
            others = ", ".join(repr(other) for other in names if other != name)
            return table.remarking(f"The sheet {name!r} was read, and not {others}.", *refusals) if others else table
    except CalamineError as error:
        raise InputError(f"It is damaged, locked by a password, or not a spreadsheet ({error}).") from None
    raise InputError(" ".join(refusals[:3]) or "The spreadsheet is empty.")


def _lines(sheet: Any, progress: Progress) -> list[str]:
    if sheet.height > 3 * MAX_ROWS:
        raise too_many_rows()
    lines = []
    for number, cells in enumerate(sheet.iter_rows() if sheet.height else ()):
        lines.append("\t".join(map(_cell_text, cells)))
        if number % ROWS_AT_ONCE == 0:
            progress(min(number / sheet.height, 1))
    return lines


def _cell_text(value: object) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return " ".join(with_plain_characters(str(value)).replace('"', "").split())
