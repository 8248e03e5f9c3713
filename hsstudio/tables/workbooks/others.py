"""The sheets of .xls, .xlsb and .ods files, from python-calamine. To it, an error is an empty cell."""

import io
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from hsstudio.tables.layout import count_named_columns
from hsstudio.tables.numbers import UNCALCULATED, looks_numeric
from hsstudio.tables.table import MAX_ROWS, Progress
from hsstudio.tables.workbooks.sheet import Sheet, cell_name
from solver.errors import InputError

FAR_CELL = f"Its cells span more than {20 * MAX_ROWS:,} places. Delete any cell that lies far from the table."

_ODS_CONTENT = "content.xml"
_ATTRIBUTE = rb"""\s++[\w:-]++=(?:"[^"]*+"|'[^']*+')"""
# The attributes of a formula's cell, and what is inside it.
_FORMULA = re.compile(
    rb"<table:table-cell((?:(?!\s++table:formula)%b)*+(?:%b)++)" % (_ATTRIBUTE, _ATTRIBUTE)
    + rb"(?=((?:[^<]++|<(?!/?table:(?:covered-)?table-cell))*+))"
)
_RESULT = re.compile(rb"(?=\s++\w++:(?:\w+-)?value[=-])" + _ATTRIBUTE)
_HAS_RESULT = re.compile(rb"""office:(?:\w+-)?value=["'][^"']|(?:</text:p>|<text:p ?/>)\s*$""")
_SHOWN_ERROR = re.compile(rb'>(#[^<"#\d\s][^<"]*|\w+:5\d\d)(?:</[^>]*>|\s)*+$')  # as in #DIV/0! and Err:502
_TEXT_WITHOUT_TYPE = re.compile(rb"<table:table-cell(?![^>]*value-type)(?=[^>]*+(?<!/)>\s*<text:p)")
_AS_TEXT = b'<table:table-cell office:value-type="string"'


def read_sheets(path: Path, progress: Progress) -> Iterator[Sheet]:
    """Yield each worksheet in turn. Hidden ones are left empty."""
    ods = _ods_spelled_out(path)
    try:
        book = CalamineWorkbook.from_filelike(ods or io.BytesIO(path.read_bytes()))
    except CalamineError:
        CalamineWorkbook.from_path(path)  # This goes by the file's ending, but its errors name their cause.
        raise
    for index, about in enumerate(book.sheets_metadata):
        sheet = Sheet(about.name, is_hidden=about.visible != SheetVisibleEnum.Visible, shows_formulas=False)
        if about.typ == SheetTypeEnum.WorkSheet and not sheet.is_hidden:
            _fill(sheet, book.get_sheet_by_index(index), progress, shows_faults=ods is not None)
        yield sheet


def _fill(sheet: Sheet, source: CalamineSheet, progress: Progress, *, shows_faults: bool) -> None:
    if source.height * source.width > 20 * MAX_ROWS:
        sheet.refusal = InputError(FAR_CELL)
        return
    top, left = source.start or (0, 0)
    gap, has_numbers = None, False
    for row, values in enumerate(source.to_python(), top):
        cells = [(column, value, False) for column, value in enumerate(values, left) if value != ""]
        sheet.add_row(row, cells)
        has_numbers = has_numbers or any(looks_numeric(str(value)) for _, value, _ in cells)
        if not has_numbers and count_named_columns([str(value) for _, value, _ in cells]) == 2:
            gap = None  # Above a header there are only titles.
        elif gap is None and len(cells) < len(values):
            gap = cell_name(row, left + values.index(""))
        progress((row - top) / source.height)
    if gap and not shows_faults:
        sheet.doubts.append(
            f"Cell {gap} was read as empty, but in this kind of file an error such as #DIV/0! and a "
            "formula that was never calculated look the same. To have those named, save the workbook as .xlsx."
        )


def _ods_spelled_out(path: Path) -> io.BytesIO | None:
    """A copy of an .ods in which errors, missing results and texts without a type are texts. None if it is no .ods.

    calamine would read them as empty, or as the 0 that some programs store behind an error.
    """
    if not zipfile.is_zipfile(path):
        return None
    with zipfile.ZipFile(path) as archive, zipfile.ZipFile(copy := io.BytesIO(), "w") as target:
        if _ODS_CONTENT not in archive.namelist():
            return None
        for name in ("mimetype", "META-INF/manifest.xml", _ODS_CONTENT):
            target.writestr(name, _TEXT_WITHOUT_TYPE.sub(_AS_TEXT, _FORMULA.sub(_fault_as_text, archive.read(name))))
    copy.seek(0)
    return copy


def _fault_as_text(cell: re.Match[bytes]) -> bytes:
    attributes, inside = cell.groups()
    error = _SHOWN_ERROR.search(inside)
    if not error and _HAS_RESULT.search(attributes + inside):
        return cell[0]
    text = error[1] if error else UNCALCULATED.encode()
    return _AS_TEXT + b' office:string-value="%b"' % text + _RESULT.sub(b"", attributes)
