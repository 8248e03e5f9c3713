"""The sheets of Excel's .xlsb files, which are laid out like an .xlsx but hold binary records in place of XML."""

import struct
from collections.abc import Iterator

from hsstudio.tables.workbooks.excel import Styles, kept_texts, packed_number, truth_or_error
from hsstudio.tables.workbooks.package import Package
from hsstudio.tables.workbooks.sheet import A_DATE, Sheet, Value
from hsstudio.tables.workbooks.xlsx import linked_parts

WORKBOOK = "xl/workbook.bin"

_ROW, _PACKED, _ERROR, _TRUTH, _NUMBER, _TEXT, _SHARED_TEXT = 0, 2, 3, 4, 5, 6, 7
_FORMULAS = {8: _TEXT, 9: _NUMBER, 10: _TRUTH, 11: _ERROR}  # Each starts like the cell that holds its result.
_TEXT_ITEM, _FORMAT, _STYLE, _END_OF_CELLS, _SHEET, _START_OF_CELL_STYLES = 19, 44, 47, 146, 156, 617
_LONGEST_RECORD = 2**20
_TEXTS, _STYLES = "xl/sharedStrings.bin", "xl/styles.bin"


def read_sheets(package: Package) -> Iterator[Sheet]:
    """Yield each worksheet in turn. Hidden ones are not opened."""
    parts, styles, are_for_cells = linked_parts(package, WORKBOOK), Styles(), False
    items = _records(package, _TEXTS) if _TEXTS in package else ()
    texts = kept_texts(_text(record[1:]) for kind, record in items if kind == _TEXT_ITEM)
    for kind, record in _records(package, _STYLES) if _STYLES in package else ():
        are_for_cells |= kind == _START_OF_CELL_STYLES
        if kind == _FORMAT:
            styles.add_format(int.from_bytes(record[:2], "little"), _text(record[2:]))
        elif kind == _STYLE and are_for_cells:
            styles.add_style(int.from_bytes(record[2:4], "little"))
    for record in (record for kind, record in _records(package, WORKBOOK) if kind == _SHEET):
        role, name = parts.get(link := _text(record[8:]), ("", ""))
        sheet = Sheet(_text(record[12 + 2 * len(link) :]), is_hidden=record[0] != 0)
        if role == "worksheet" and not sheet.is_hidden:
            _fill(sheet, _records(package, name), texts, styles)
        yield sheet


def _fill(sheet: Sheet, records: Iterator[tuple[int, bytes]], texts: list[str], styles: Styles) -> None:
    row = 0
    value: Value
    for kind, record in records:
        if kind in (_ROW, _END_OF_CELLS):
            sheet.end_row(row)
            if kind == _END_OF_CELLS or sheet.refusal:
                return
            row = int.from_bytes(record[:4], "little")
        elif _PACKED <= (content := _FORMULAS.get(kind, kind)) <= _SHARED_TEXT:
            column, style = struct.unpack_from("<IH", record)
            if content in (_ERROR, _TRUTH):
                value = truth_or_error(record[8], is_error=content == _ERROR)
            elif content in (_TEXT, _SHARED_TEXT):
                value = _text(record[8:]) if content == _TEXT else texts[int.from_bytes(record[8:12], "little")]
            elif styles.shows_date(style):
                value = A_DATE
            else:
                (number,) = struct.unpack_from("<d" if content == _NUMBER else "<i", record, 8)
                value = number if content == _NUMBER else packed_number(number)
            sheet.put(column, value, kind in _FORMULAS)
    raise ValueError("a sheet has no end")


def _text(data: bytes) -> str:
    return data[4 : 4 + 2 * int.from_bytes(data[:4], "little")].decode("utf-16-le", "replace")


def _records(package: Package, name: str) -> Iterator[tuple[int, bytes]]:
    """The kind and the content of each record."""
    data, place = b"", 0
    for chunk in package.chunks(name):
        data, place = data[place:] + chunk, 0
        while True:
            try:
                kind, start = _small_number(data, place)
                length, start = _small_number(data, start)
            except IndexError:  # The rest is in the next chunk.
                break
            if length > _LONGEST_RECORD:
                raise ValueError(f"{name} has too long a record")
            if start + length > len(data):
                break
            yield kind, data[start : (place := start + length)]


def _small_number(data: bytes, place: int) -> tuple[int, int]:
    """A number of seven bits to the byte, in which the eighth says that more follow; and the place after it."""
    value = 0
    for k in range(4):
        value |= (data[place + k] & 0x7F) << 7 * k
        if data[place + k] < 0x80:
            break
    return value, place + k + 1
