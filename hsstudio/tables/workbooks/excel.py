"""What Excel's three formats share: a list of texts that cells point to, formats of numbers, and codes."""

import re
import struct
from collections.abc import Iterable

from hsstudio.tables.decoding import MAX_BYTES
from hsstudio.tables.table import MAX_ROWS
from hsstudio.tables.workbooks.sheet import LONGEST_CELL
from solver.errors import InputError

_MOST_TEXTS = 5 * MAX_ROWS
_BUILT_IN_DATES = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}
_LITERAL_IN_FORMAT = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^][]*\]|general|standard')
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}


def kept_texts(texts: Iterable[str]) -> list[str]:
    """The shared texts as a list, unless they are too many."""
    kept: list[str] = []
    size = 0
    for text in texts:
        kept.append(text := text[: LONGEST_CELL + 1])
        if len(kept) > _MOST_TEXTS or (size := size + len(text)) > MAX_BYTES:
            raise InputError("The workbook holds too much text. Copy x and u to a new file.")
    return kept


class Styles:
    """Which styles show a number as a date. In some countries Excel makes one of a typed 1.5."""

    def __init__(self) -> None:
        self._formats = dict.fromkeys(_BUILT_IN_DATES, True)
        self._styles = bytearray()

    def add_format(self, number: int, code: str) -> None:
        code = _LITERAL_IN_FORMAT.sub("", code[:LONGEST_CELL].lower())
        self._formats[number % 2**16] = re.search("[dmyhs]", code) is not None and not re.search("[#?]", code)

    def add_style(self, format_number: int) -> None:
        self._styles.append(self._formats.get(format_number, False))

    def forget_styles(self) -> None:
        self._styles.clear()

    def shows_date(self, style: int) -> bool:
        return style < len(self._styles) and bool(self._styles[style])


def packed_number(bits: int) -> float:
    """The value of an RK, which is a signed 32-bit integer: 30 bits of an integer or of a float, maybe times 100."""
    value = float(bits >> 2) if bits & 2 else struct.unpack("<d", struct.pack("<4xi", bits & ~3))[0]
    return value / 100 if bits & 1 else value


def truth_or_error(code: int, *, is_error: bool) -> str:
    return _ERRORS.get(code, "#N/A") if is_error else "TRUE" if code else "FALSE"
