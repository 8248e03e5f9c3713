"""A sheet, gathered row by row as lines of text, so that it is read by the rules for text. Empty cells cost nothing."""

import re

from hsstudio.tables.decoding import MAX_BYTES
from hsstudio.tables.numbers import UNCALCULATED, looks_numeric
from hsstudio.tables.table import MAX_LINES, MAX_ROWS, too_many_rows
from hsstudio.tables.text import with_plain_characters
from solver.errors import InputError

Value = float | str

A_DATE = "a date or a time"  # what stands for a number that is shown as one
LONGEST_CELL = 1000  # characters; the rest is cut off
MOST_CELLS = 20 * MAX_ROWS
MOST_COLUMNS = 16_384
MOST_SHEETS = 1000

_SEPARATOR = "|"  # Tabs could pass for padding, which would shift the cells that follow an empty one.
# These stand in the lines until the whole sheet is known: a true number's point, and a formula's 0 or empty text.
_POINT, _ZERO, _BLANK = "\x01", "\x02", "\x03"
_RESERVED = str.maketrans({_SEPARATOR: "¦", '"': None, _POINT: None, _ZERO: None, _BLANK: None})
_WITH_POINT = re.compile(rf"\b(\d+){_POINT}(\d+)(?:e([+-]\d+))?")


class Sheet:
    """Collects one sheet's cells as lines of text.

    Give it the cells of a row with `put`, then call `end_row`. Rows and columns count from 0.
    Once it is over a limit it keeps nothing, and `refusal` says why: another sheet may still hold the table.
    """

    def __init__(self, name: str = "", *, is_hidden: bool = False, is_stale: bool = False) -> None:
        self.name, self.is_hidden = name, is_hidden
        self._is_stale = is_stale  # whether the workbook asks to be calculated when it is opened
        self.refusal: InputError | None = None
        self._lines: list[str] = []
        self._cells: list[str] = []
        self._cell_count = self._character_count = 0
        self._first_column = MOST_COLUMNS
        self._has_results = self._has_comma = False

    @property
    def is_empty(self) -> bool:
        """Whether the sheet has given neither a line nor a reason to refuse it."""
        return not self._lines and self.refusal is None

    def put(self, column: int, value: Value | None, is_formula: bool = False, repeats: int = 1) -> None:
        """Add a cell, or several that are alike. None is an empty cell, or a formula that has no result."""
        if not (text := self._text(value, is_formula)):
            return
        cells = self._cells
        if not len(cells) <= column < column + repeats <= MOST_COLUMNS:
            raise ValueError("a cell is out of order, or beyond the last column")
        if column < self._first_column:
            self._first_column = column
        if column > len(cells):
            cells += [""] * (column - len(cells))
        cells += [text] * repeats

    def end_row(self, row: int, repeats: int = 1) -> None:
        """End a row with the cells since the last call, or several rows that are alike."""
        cells, self._cells = self._cells, []
        if not cells or self.refusal:
            return
        if row < len(self._lines) or repeats < 1:
            raise ValueError("a row is out of order")
        line = _SEPARATOR.join(cells)
        self._cell_count += len(cells) * repeats
        self._character_count += len(line) * repeats
        if repeats > MAX_ROWS or row + repeats > MAX_LINES:
            self.refusal, self._lines = too_many_rows(), []
        elif self._cell_count > MOST_CELLS or self._character_count > MAX_BYTES:
            limit = f"{MOST_CELLS:,} cells and {MAX_BYTES // 10**6} MB"
            self.refusal = InputError(f"It is too large: the limit is {limit}. Copy x and u to a new file.")
            self._lines = []
        else:
            self._lines += [""] * (row - len(self._lines)) + [line] * repeats

    def finish(self) -> tuple[list[str], list[str]]:
        """Hand over the lines, with a remark if it is in doubt whether the formulas were ever calculated.

        A program that writes formulas without calculating them gives each the result 0, an empty text, or none.
        """
        if self.refusal:
            raise self.refusal
        zero = UNCALCULATED if self._is_stale and not self._has_results else "0"
        blank = "" if self._has_results else UNCALCULATED
        are_zeros_doubtful = zero == "0" and (self._is_stale or not self._has_results)
        lines, self._lines = self._lines, []
        remarks: list[str] = []
        for row, line in enumerate(lines):
            if not line:
                continue
            if are_zeros_doubtful and not remarks and _ZERO in line:
                cell = _cell_name(row, line.count(_SEPARATOR, 0, line.index(_ZERO)))
                remarks.append(
                    f"The formula in cell {cell} has the result 0, but may never have been calculated. "
                    "If 0 is wrong, recalculate the workbook in a spreadsheet program and save it."
                )
            if self._has_comma:  # Which mark is decimal is then for the cells of text alone to show.
                line = _WITH_POINT.sub(lambda m: f"{m[1]}{m[2]}e{int(m[3] or 0) - len(m[2])}", line)
            lines[row] = line[self._first_column :].replace(_POINT, ".").replace(_ZERO, zero).replace(_BLANK, blank)
        return lines, remarks

    def _text(self, value: Value | None, is_formula: bool) -> str:
        if value is None:
            return UNCALCULATED if is_formula else ""
        if is_formula:
            if not value:
                return _BLANK if value == "" else _ZERO
            self._has_results = True
        if isinstance(value, float):
            return repr(value).removesuffix(".0").replace(".", _POINT)
        text = " ".join(with_plain_characters(value[:LONGEST_CELL]).translate(_RESERVED).split())
        self._has_comma |= "," in text and looks_numeric(text)
        return text + "…" * (len(value) > LONGEST_CELL)


def _cell_name(row: int, column: int) -> str:
    letters, column = "", column + 1
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{row + 1}"
