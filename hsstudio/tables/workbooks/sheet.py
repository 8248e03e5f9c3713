"""A sheet, gathered row by row as lines of text, so that it is read by the rules for text. Empty cells cost nothing."""

import re
import sys
from collections.abc import Iterable

from hsstudio.tables.numbers import UNCALCULATED, looks_numeric
from hsstudio.tables.table import MAX_LINES, too_many_rows
from hsstudio.tables.text import with_plain_characters
from solver.errors import InputError

Cell = tuple[int, object, bool]  # its column, its value or None, and whether it is a formula

_A_DATE = "a date or a time"  # In some countries Excel makes one of a typed 1.5.
_LONGEST_CELL = 1000  # characters; the rest is cut off
_SEPARATOR = "|"  # Tabs could pass for padding, which would shift the cells that follow an empty one.
# These stand in the lines until the whole sheet is known: a true number's point, and a formula's 0 or empty text.
_POINT, _ZERO, _BLANK = "\x01", "\x02", "\x03"
_RESERVED = str.maketrans({_SEPARATOR: "¦", '"': None, _POINT: None, _ZERO: None, _BLANK: None})
_WITH_POINT = re.compile(rf"\b(\d+){_POINT}(\d+)(?:e([+-]\d+))?")


class Sheet:
    """Collects one sheet's cells as lines of text. Rows and columns count from 0."""

    def __init__(self, name: str, *, is_hidden: bool, is_stale: bool = False, shows_formulas: bool = True) -> None:
        self.name, self.is_hidden, self.shows_formulas = name, is_hidden, shows_formulas
        self._is_stale = is_stale  # whether the workbook asks to be calculated when it is opened
        self.refusal: InputError | None = None  # why it is too large; another sheet may still hold the table
        self.doubts: list[str] = []  # remarks on cells that may not be what they seem
        self._lines: list[str] = []
        self._first_column = sys.maxsize
        self._has_results = self._has_comma = False

    @property
    def is_empty(self) -> bool:
        """Whether the sheet has given neither a line nor a reason to refuse it."""
        return not self._lines and self.refusal is None

    def add_row(self, row: int, cells: Iterable[Cell]) -> None:
        texts: list[str] = []
        for column, value, is_formula in cells:
            if text := self._text(value, is_formula):
                if column < len(texts) or row < len(self._lines):
                    raise ValueError(f"cell {cell_name(row, column)} is out of order")
                self._first_column = min(self._first_column, column)
                texts += [""] * (column - len(texts)) + [text]
        if texts and row >= MAX_LINES:
            self.refusal = too_many_rows()
        elif texts:
            self._lines += [""] * (row - len(self._lines)) + [_SEPARATOR.join(texts)]

    def finish(self) -> list[str]:
        """Hand over the lines, and add to the `doubts` if the formulas may never have been calculated.

        A program that writes formulas without calculating them gives each the result 0, an empty text, or none.
        """
        if self.refusal:
            raise self.refusal
        zero = UNCALCULATED if self._is_stale and not self._has_results else "0"
        blank = "" if self._has_results else UNCALCULATED
        are_zeros_doubtful = zero == "0" and (self._is_stale or not self._has_results)
        lines, self._lines = self._lines, []
        for row, line in enumerate(lines):
            if not line:
                continue
            if are_zeros_doubtful and not self.doubts and _ZERO in line:
                cell = cell_name(row, line.count(_SEPARATOR, 0, line.index(_ZERO)))
                self.doubts.append(
                    f"The formula in cell {cell} has the result 0, but may never have been calculated. "
                    "If 0 is wrong, recalculate the workbook in a spreadsheet program and save it."
                )
            if self._has_comma:  # Which mark is decimal is then for the cells of text alone to show.
                line = _WITH_POINT.sub(lambda m: f"{m[1]}{m[2]}e{int(m[3] or 0) - len(m[2])}", line)
            lines[row] = line[self._first_column :].replace(_POINT, ".").replace(_ZERO, zero).replace(_BLANK, blank)
        return lines

    def _text(self, value: object, is_formula: bool) -> str:
        if value is None:
            return UNCALCULATED if is_formula else ""
        if isinstance(value, bool):
            value = str(value).upper()
        elif not isinstance(value, str | int | float):
            value = _A_DATE
        if is_formula:
            if not value:
                return _BLANK if value == "" else _ZERO
            self._has_results = True
        if not isinstance(value, str):
            return repr(value).removesuffix(".0").replace(".", _POINT)
        text = " ".join(with_plain_characters(value[:_LONGEST_CELL]).translate(_RESERVED).split())
        self._has_comma |= "," in text and looks_numeric(text)
        return text + "…" * (len(value) > _LONGEST_CELL)


def cell_name(row: int, column: int) -> str:
    """Return a name such as B2."""
    letters, column = "", column + 1
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{row + 1}"
