"""Which library reads a workbook, and which of its sheets holds the table."""

from collections.abc import Iterable
from pathlib import Path

from python_calamine import PasswordError

from hsstudio.tables.table import Progress, Table
from hsstudio.tables.text import is_headed, parse_lines
from hsstudio.tables.workbooks import others, xlsx
from hsstudio.tables.workbooks.sheet import Sheet
from solver.errors import InputError

_MOST_NAMED = 5  # sheets in one message
_UNPACKING_SHARE = 0.8  # of the time that a workbook takes
_ONLY_ZEROS = (
    "u is 0 in every row. If those are formulas, recalculate the workbook in a spreadsheet program and save it."
)


def table_in_workbook(path: Path, progress: Progress) -> Table:
    """Return the table in a workbook, read in this process. `process.read_workbook` is the safe way to call it."""

    def unpacking(done: float) -> None:
        progress(_UNPACKING_SHARE * done)

    try:
        with path.open("rb") as file:
            book = xlsx.opened(file)
            sheets = xlsx.read_sheets(book, file, unpacking) if book else others.read_sheets(path, unpacking)
            return _table_of_sheets(sheets, lambda done: progress(_UNPACKING_SHARE + (1 - _UNPACKING_SHARE) * done))
    except (InputError, MemoryError, KeyboardInterrupt):
        raise
    except PasswordError:
        raise InputError("It is locked by a password. Save a copy that has none.") from None
    except BaseException as error:  # A panic in calamine is no Exception.
        if "Cell limit exceeded" in str(error):
            raise InputError(others.FAR_CELL) from None
        raise InputError(f"The file is damaged, or is no workbook ({str(error)[:200]}).") from None


def _table_of_sheets(sheets: Iterable[Sheet], progress: Progress) -> Table:
    """Read the first visible sheet that is headed x and u, or else the first that holds a table.

    A remark names it if there are others. A fault in a headed sheet is never made up for by another sheet.
    """
    names: list[str] = []
    hidden: list[str] = []
    refusals: list[str] = []
    chosen: tuple[str, Table] | None = None
    is_settled = False
    for sheet in sheets:
        name = repr(sheet.name[:100])
        if sheet.is_hidden or not sheet.is_empty:
            (hidden if sheet.is_hidden else names).append(name)
        if sheet.is_hidden or sheet.is_empty or is_settled:
            continue
        try:
            lines = sheet.finish()
            is_settled = is_headed(lines)
            if is_settled or chosen is None:
                table = parse_lines(lines, "row", progress).remarking(*sheet.doubts)
                chosen = name, table if sheet.shows_formulas or table.u.any() else table.remarking(_ONLY_ZEROS)
        except InputError as error:
            refusals.append(" ".join((f"Sheet {name}: {error}", *sheet.doubts)))
            if is_settled:
                raise InputError(refusals[-1]) from None
    passed_over = [f"Hidden sheets are passed over: {_listed(hidden)}."] if hidden else []
    if chosen is None:
        raise InputError(" ".join((refusals[:3] or ["The workbook is empty."]) + passed_over))
    name, table = chosen
    unread = [other for other in names if other != name]
    choice = [f"The sheet {name} was read, and not {_listed(unread)}."] if unread else []
    return table.remarking(*choice, *([] if is_settled else refusals[:3]), *passed_over)


def _listed(names: list[str]) -> str:
    return ", ".join(names[:_MOST_NAMED]) + f" and {len(names) - _MOST_NAMED} more" * (len(names) > _MOST_NAMED)
