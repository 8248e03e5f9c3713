"""Which of a workbook's sheets holds the table."""

from collections.abc import Iterable

from hsstudio.tables.table import Progress, Table
from hsstudio.tables.text import is_headed, parse_lines
from hsstudio.tables.workbooks.sheet import MOST_SHEETS, Sheet
from solver.errors import InputError

_MOST_NAMED = 5  # sheets in one message


def table_of_sheets(sheets: Iterable[Sheet], progress: Progress) -> Table:
    """Read the first visible sheet that is headed x and u, or else the first that holds a table.

    A remark names it if there are others. A fault in a headed sheet is never made up for by another sheet.
    """
    names: list[str] = []
    hidden: list[str] = []
    refusals: list[str] = []
    chosen: tuple[str, Table] | None = None
    is_settled = False
    for count, sheet in enumerate(sheets):
        if count == MOST_SHEETS:
            raise InputError(f"The workbook has too many sheets: the limit is {MOST_SHEETS}.")
        name = repr(sheet.name[:100])
        if sheet.is_hidden or not sheet.is_empty:
            (hidden if sheet.is_hidden else names).append(name)
        if sheet.is_hidden or sheet.is_empty or is_settled:
            continue
        doubts: list[str] = []
        try:
            lines, doubts = sheet.finish()
            is_settled = is_headed(lines)
            if is_settled or chosen is None:
                chosen = name, parse_lines(lines, "row", progress).remarking(*doubts)
        except InputError as error:
            refusals.append(" ".join((f"Sheet {name}: {error}", *doubts)))
            if is_settled:
                raise InputError(refusals[-1]) from None
    passed_over = [f"Hidden sheets are passed over: {_listed(hidden)}."] if hidden else []
    if chosen is None:
        raise InputError(" ".join((refusals[:3] or ["The workbook is empty."]) + passed_over))
    name, table = chosen
    others = [other for other in names if other != name]
    choice = [f"The sheet {name} was read, and not {_listed(others)}."] if others else []
    return table.remarking(*choice, *([] if is_settled else refusals[:3]), *passed_over)


def _listed(names: list[str]) -> str:
    return ", ".join(names[:_MOST_NAMED]) + f" and {len(names) - _MOST_NAMED} more" * (len(names) > _MOST_NAMED)
