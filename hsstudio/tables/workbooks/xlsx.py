"""The sheets of .xlsx and .xlsm files, from openpyxl. It streams the cells, and tells formulas from their results."""

import re
from collections.abc import Iterator
from typing import IO, Any
from zipfile import ZipFile

import openpyxl
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from hsstudio.tables.table import Progress
from hsstudio.tables.workbooks.sheet import Cell, Sheet


class _CellParser(WorkSheetParser):
    """openpyxl's public `iter_rows` gives either formulas or results, and drops rows that are out of order."""

    def parse_cell(self, element: Any) -> Cell:
        cell = super().parse_cell(element)
        value = "" if cell["value"] is None and cell["data_type"] == "str" else cell["value"]
        return cell["column"] - 1, value, element.find(FORMULA_TAG) is not None


def opened(file: IO[bytes]) -> Any:
    """Return openpyxl's workbook, or None for another format, for Strict Open XML, or for styles that it rejects."""
    try:
        book = openpyxl.load_workbook(file, read_only=True, keep_links=False)
    except MemoryError:
        raise
    except Exception:
        return None
    return book if book.worksheets else None


def read_sheets(book: Any, file: IO[bytes], progress: Progress) -> Iterator[Sheet]:
    """Yield each worksheet in turn. Hidden ones are left empty."""
    is_stale, size = _asks_to_be_calculated(book._archive), file.seek(0, 2)
    for source in book.worksheets:
        sheet = Sheet(source.title, is_hidden=source.sheet_state != "visible", is_stale=is_stale)
        parser = _CellParser(source._get_source(), source._shared_strings, True, date_formats=book._date_formats)
        for number, cells in () if sheet.is_hidden else parser.parse():
            sheet.add_row(number - 1, cells)
            progress(file.tell() / size)
        yield sheet


def _asks_to_be_calculated(archive: ZipFile) -> bool:
    """openpyxl reports this also where the file does not say it."""
    parts = (name for name in archive.namelist() if re.fullmatch(r"xl/workbook\d*\.xml", name))
    return any(re.search(rb"fullCalcOnLoad=.(1|true)", archive.read(name)) for name in parts)
