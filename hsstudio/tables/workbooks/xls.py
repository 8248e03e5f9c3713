"""The sheets of the .xls files of Excel 5 to 2003, which are series of records, each with a kind and a length."""

import struct
from array import array
from collections import defaultdict
from collections.abc import Iterator
from itertools import takewhile

from hsstudio.tables.table import Progress
from hsstudio.tables.workbooks.compound import locked, workbook_stream
from hsstudio.tables.workbooks.excel import Styles, kept_texts, packed_number, truth_or_error
from hsstudio.tables.workbooks.sheet import A_DATE, MOST_SHEETS, Sheet, Value

# Kinds of record.
_START, _END, _CONTINUED, _PASSWORD, _UNCALCULATED = 0x809, 0x0A, 0x3C, 0x2F, 0x5E
_SHEET, _TEXTS, _FORMAT, _STYLE = 0x85, 0xFC, 0x41E, 0xE0
_NUMBER, _PACKED, _PACKED_RUN, _CODE = 0x203, 0x27E, 0xBD, 0x205
_TEXT, _RICH_TEXT, _SHARED_TEXT, _FORMULA, _FORMULA_TEXT = 0x204, 0xD6, 0xFD, 0x06, 0x207
_CELLS = {_NUMBER, _PACKED, _PACKED_RUN, _CODE, _TEXT, _RICH_TEXT, _SHARED_TEXT, _FORMULA}
_EXCEL_97 = 0x600  # the first version whose texts are Unicode
_COLUMNS = 256


def read_sheets(file: bytes, progress: Progress) -> Iterator[Sheet]:
    """Yield each worksheet in turn. Hidden ones are not opened."""
    book = _Book(workbook_stream(file))
    for start, is_hidden, name in book.sheets:
        # Cells may come in any order, so the places of each row's records are listed first.
        rows: dict[int, array[int]] = defaultdict(lambda: array("I"))
        is_stale = False
        for place, kind, record in () if is_hidden else book.records(start):
            if kind in _CELLS:
                rows[record[0] + 256 * record[1]].append(place)
            is_stale |= kind == _UNCALCULATED or (kind == _FORMULA and bool(record[14] & 2))  # "calculate on load"
        sheet = Sheet(name, is_hidden=is_hidden, is_stale=is_stale)
        for count, row in enumerate(sorted(rows)):
            if count % 1000 == 0:
                progress(rows[row][0] / len(book.stream))
            cells = {cell[0]: cell for place in rows[row] for cell in book.cells(place)}
            for column in sorted(cells):
                sheet.put(*cells[column])
            sheet.end_row(row)
        yield sheet


class _Book:
    def __init__(self, stream: bytes) -> None:
        self.stream, self._styles = stream, Styles()
        self._is_unicode = struct.unpack_from("<H", stream, 4)[0] >= _EXCEL_97
        self._texts: list[str] = []
        self.sheets: list[tuple[int, bool, str]] = []
        for place, kind, record in self.records(0):
            if kind == _PASSWORD:
                raise locked()
            if kind == _SHEET and record[5] == 0 and len(self.sheets) <= MOST_SHEETS:  # but not a chart or a macro
                self.sheets.append(
                    (int.from_bytes(record[:4], "little"), bool(record[4] & 3), self._text(record[6:], 1))
                )
            elif kind == _FORMAT:
                self._styles.add_format(
                    int.from_bytes(record[:2], "little"), self._text(record[2:], 1 + self._is_unicode)
                )
            elif kind == _STYLE:
                self._styles.add_style(int.from_bytes(record[2:4], "little"))
            elif kind == _TEXTS:
                following = self.records(place + 4 + len(record))
                more = (part for _, _, part in takewhile(lambda each: each[1] == _CONTINUED, following))
                self._texts = kept_texts(_shared_texts(record[8:], more))

    def records(self, place: int) -> Iterator[tuple[int, int, bytes]]:
        """The place, kind and content of each record up to the end of the sheet, but for those of its charts."""
        first, depth = place, 0
        while True:
            kind, length = struct.unpack_from("<HH", self.stream, place)
            depth += kind == _START and place > first
            if kind == _END and (depth := depth - 1) < 0:
                return
            if not depth:
                yield place, kind, self.stream[place + 4 : place + 4 + length]
            place += 4 + length

    def cells(self, place: int) -> Iterator[tuple[int, Value, bool]]:
        """The column and the value of each cell in the record at this place, and whether it is a formula."""
        _, kind, record = next(following := self.records(place))
        column, style = struct.unpack_from("<2xHH", record)
        values: list[tuple[int, Value]]
        if kind in (_PACKED, _PACKED_RUN):
            run = record[4:10] if kind == _PACKED else record[4:-2]
            values = [(style, packed_number(bits)) for style, bits in struct.iter_unpack("<Hi", run)]
        elif kind == _NUMBER or (kind == _FORMULA and record[12:14] != b"\xff\xff"):
            values = [(style, struct.unpack_from("<d", record, 6)[0])]
        elif kind == _FORMULA and record[6] in (1, 2):
            values = [(style, truth_or_error(record[8], is_error=record[6] == 2))]
        elif kind == _FORMULA:  # A text, unless it is empty, has a record of its own before the next cell.
            _, kind, result = next((each for each in following if each[1] in (_FORMULA_TEXT, *_CELLS)), (0, 0, b""))
            values, kind = [(style, self._text(result, 2) if kind == _FORMULA_TEXT else "")], _FORMULA
        elif kind == _CODE:
            values = [(style, truth_or_error(record[6], is_error=bool(record[7])))]
        elif kind == _SHARED_TEXT:
            values = [(style, self._texts[int.from_bytes(record[6:10], "little")])]
        else:
            values = [(style, self._text(record[6:], 2))]
        if column + len(values) > _COLUMNS:
            raise ValueError("a cell is beyond the last column")
        for k, (style, value) in enumerate(values):
            is_date = isinstance(value, float) and self._styles.shows_date(style)
            yield column + k, A_DATE if is_date else value, kind == _FORMULA

    def _text(self, data: bytes, length_bytes: int) -> str:
        length, data = int.from_bytes(data[:length_bytes], "little"), data[length_bytes:]
        if not self._is_unicode:
            return data[:length].decode("cp1252", "replace")
        return _letters(data[1:], length, data[0] & 1)[0] if length else ""


def _letters(data: bytes, count: int, is_wide: int) -> tuple[str, int]:
    """Up to `count` letters from the start of the data, and how many that were."""
    data = data[: count << is_wide]
    return data.decode("utf-16-le" if is_wide else "latin-1", "replace"), len(data) >> is_wide


def _shared_texts(data: bytes, more: Iterator[bytes]) -> Iterator[str]:
    """A text can run on into the next record, which then says anew whether its letters take two bytes."""
    while data or (data := next(more, b"")):
        count, flags = struct.unpack_from("<HB", data)
        has_fonts, has_phonetics = bool(flags & 8), bool(flags & 4)
        start = 3 + 2 * has_fonts + 4 * has_phonetics
        extra = 4 * int.from_bytes(data[3 : 3 + 2 * has_fonts], "little")
        extra += int.from_bytes(data[start - 4 * has_phonetics : start], "little")
        text, data = "", data[start:]
        while True:
            letters, taken = _letters(data, count, flags & 1)
            text, count, data = text + letters, count - taken, data[taken << (flags & 1) :]
            if not count:
                break
            data = next(more, b"")
            flags, data = data[0], data[1:]
        while extra > len(data) and (part := next(more, None)) is not None:
            extra, data = extra - len(data), part
        data = data[extra:]
        yield text
