"""The numbers in a table's cells, with either decimal mark and with grouped thousands."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from solver.arrays import Floats
from solver.errors import InputError

_LOOKS_NUMERIC = re.compile(
    r"[+-]?(?:(?:[0-9]+(?:[.,][0-9]+|[' ][0-9]{3})*\.?|[.,][0-9]+)(?:[ed][+-]?[0-9]+)?|nan|inf|infinity|∞)",
    re.IGNORECASE,
)
_NOT_FINITE = re.compile(r"[+-]?(?:nan|inf|infinity|∞)", re.IGNORECASE)
# 1,234 and 1.234 are the only spellings whose mark could be either decimal or a thousands separator.
_EITHER_WAY = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_DROP_PLAIN = str.maketrans("", "", "0123456789+-eE.\n")
_NUMBERS = {
    mark: re.compile(
        rf"[+-]?(?:(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{other}' ][0-9]{{3}})+)(?:[{mark}][0-9]*)?|[{mark}][0-9]+)"
        r"(?:[eEdD][+-]?[0-9]+)?"
    )
    for mark, other in (".,", ",.")
}
_NAMES = {".": "point", ",": "comma"}

# Says where the cell with this index is, as in "Line 7: u".
Locator = Callable[[int], str]


def looks_numeric(cell: str) -> bool:
    return _LOOKS_NUMERIC.fullmatch(cell) is not None


def read_numbers(cells: Sequence[str], usual_mark: str, locate: Locator) -> Floats:
    """The finite values of the cells. `usual_mark` is the decimal mark that goes with their separator."""
    text = "\n".join(cells)
    mark = _decimal_mark(cells, text, usual_mark, locate)
    values = _read_plain(text, mark)
    if values is None or len(values) != len(cells):
        values = np.array([_read_cell(cell, mark, index, locate) for index, cell in enumerate(cells)])
    if not np.isfinite(values).all():
        index = int(np.argmin(np.isfinite(values)))
        raise InputError(f"{locate(index)} is {_quoted(cells[index])}, which is not finite.")
    return values


def _decimal_mark(cells: Sequence[str], text: str, usual_mark: str, locate: Locator) -> str:
    """The mark of the first cell that can be read in one way only."""
    marks = [mark for mark in ".," if mark in text]
    if marks in ([], [usual_mark]):
        return usual_mark
    for cell in cells:
        if "." in cell or "," in cell:
            readings = [mark for mark in ".," if _NUMBERS[mark].fullmatch(cell)]
            if len(readings) == 1:
                return readings[0]
    for index, cell in enumerate(cells):
        if usual_mark not in cell and _EITHER_WAY.fullmatch(cell):
            whole = cell[:-4] + cell[-3:]
            raise InputError(
                f"{locate(index)} is '{cell}', which is ambiguous. "
                f"Write {whole} for thousands, or {cell}0 for decimals."
            )
    return usual_mark


def _read_plain(text: str, mark: str) -> Floats | None:
    """All values at once, if no cell needs more than its decimal mark replaced."""
    if mark == "," and "." in text:
        return None
    text = text.replace(mark, ".")
    if text.translate(_DROP_PLAIN):
        return None
    try:
        return np.array(text.split("\n"), dtype=np.float64)
    except ValueError:
        return None


def _read_cell(cell: str, mark: str, index: int, locate: Locator) -> float:
    other = "," if mark == "." else "."
    if _NUMBERS[mark].fullmatch(cell):
        digits = cell.replace(other, "").replace(" ", "").replace("'", "")
        return float(digits.replace(mark, ".").lower().replace("d", "e"))
    if _NOT_FINITE.fullmatch(cell):
        return np.nan
    if not cell:
        raise InputError(f"{locate(index)} is missing.")
    if _NUMBERS[other].fullmatch(cell):
        raise InputError(
            f"{locate(index)} is {_quoted(cell)}, with a decimal {_NAMES[other]}, "
            f"but other numbers have a decimal {_NAMES[mark]}."
        )
    raise InputError(f"{locate(index)} is {_quoted(cell)}, which is not a number.")


def _quoted(cell: str) -> str:
    return repr(cell if len(cell) <= 40 else cell[:40] + "…")
