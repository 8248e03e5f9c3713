"""The numbers in a table's cells, with either decimal mark, grouped thousands, fractions and unusual exponents."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress

import numpy as np

from hsstudio.tables.table import ROWS_AT_ONCE, Progress
from solver.arrays import Floats
from solver.errors import InputError

UNCALCULATED = "=?"  # what stands in a sheet's lines for a formula without a result

# A spreadsheet's broken values count too. A row of them would otherwise be skipped as a title, or as units.
_LOOKS_NUMERIC = re.compile(
    r"[+-]?(?:(?:[0-9]+(?:[.,][0-9]+|[' ][0-9]{3})*\.?|[.,][0-9]+)(?:[ed][+-]?[0-9]+)?|nan|inf|infinity|∞)"
    rf"|#N/A|#NV|#[A-Z/0]+[!?]|Err:5\d\d|{re.escape(UNCALCULATED)}",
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
_FRACTION = re.compile(r"([+-]?[0-9]{1,300})/([0-9]{1,300})")
# Mathematica's 1.2`16*^-7, a typed 1.2×10^-7, and Fortran's 0.12-106, where a third digit has pushed out the E.
_OTHER_EXPONENT = re.compile(
    r"([+-]?[0-9]*[.,]?[0-9]*)(?<=[0-9.])(?:`{1,2}[0-9.]*)?(?:(?:\*\^| ?[*×·x] ?10\^)[({]?([+-]?[0-9]+)[)}]?)?"
    r"|([+-]?[0-9]?\.[0-9]+)([+-][0-9]{3})"
)
_NAMES = {".": "point", ",": "comma"}

# Says where the cell with this index is, as in "Line 7: u".
Locator = Callable[[int], str]


def looks_numeric(cell: str) -> bool:
    """Return whether a cell is written like a number or a fraction."""
    return bool(_LOOKS_NUMERIC.fullmatch(_with_usual_exponent(cell)) or _FRACTION.fullmatch(cell))


def number_in(cell: str, mark: str) -> float:
    """The value of one cell with this decimal mark. Raises ValueError if it is no number."""
    if fraction := _FRACTION.fullmatch(cell):
        return int(fraction[1]) / int(fraction[2]) if int(fraction[2]) else np.nan
    if _NUMBERS[mark].fullmatch(cell) or _NUMBERS[mark].fullmatch(cell := _with_usual_exponent(cell)):
        digits = cell.replace("," if mark == "." else ".", "").replace(" ", "").replace("'", "")
        return float(digits.replace(mark, ".").lower().replace("d", "e"))
    if _NOT_FINITE.fullmatch(cell):
        return np.nan
    raise ValueError(cell)


def _with_usual_exponent(cell: str) -> str:
    if len(cell) > 100 or (match := _OTHER_EXPONENT.fullmatch(cell)) is None:
        return cell
    exponent = match[2] or match[4]
    return (match[1] or match[3]) + (f"e{exponent}" if exponent else "")


def read_numbers(cells: Sequence[str], usual_mark: str, locate: Locator, progress: Progress) -> Floats:
    """The finite values of the cells. `usual_mark` is the decimal mark that goes with their separator."""
    starts = range(0, len(cells), ROWS_AT_ONCE)
    texts = ["\n".join(cells[start : start + ROWS_AT_ONCE]) for start in starts]
    mark = _decimal_mark(cells, {mark for text in texts for mark in ".," if mark in text}, usual_mark, locate)
    values = np.empty(len(cells))
    for start, text in zip(starts, texts, strict=True):
        progress(start / len(cells))
        piece = range(start, min(start + ROWS_AT_ONCE, len(cells)))
        plain = _read_plain(text, mark)
        is_plain = plain is not None and len(plain) == len(piece)
        values[start : piece.stop] = plain if is_plain else [_read_cell(cells[i], mark, i, locate) for i in piece]
    if not np.isfinite(values).all():
        index = int(np.argmin(np.isfinite(values)))
        raise InputError(f"{locate(index)} is {_quoted(cells[index])}, which is not finite.")
    return values


def _decimal_mark(cells: Sequence[str], marks: set[str], usual_mark: str, locate: Locator) -> str:
    """The mark of the first cell that can be read in one way only."""
    if marks <= {usual_mark}:
        return usual_mark
    for cell in cells:
        if "." in cell or "," in cell:
            readings = [mark for mark in ".," if _NUMBERS[mark].fullmatch(_with_usual_exponent(cell))]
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
    with suppress(ValueError):
        return number_in(cell, mark)
    if not cell:
        raise InputError(f"{locate(index)} is missing.")
    if cell == UNCALCULATED:
        raise InputError(
            f"{locate(index)} is a formula that was never calculated. Open the workbook in a spreadsheet program, "
            "recalculate it (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) and save it."
        )
    if _NUMBERS[other].fullmatch(cell):
        raise InputError(
            f"{locate(index)} is {_quoted(cell)}, with a decimal {_NAMES[other]}, "
            f"but other numbers have a decimal {_NAMES[mark]}."
        )
    raise InputError(f"{locate(index)} is {_quoted(cell)}, which is not a number.")


def _quoted(cell: str) -> str:
    return repr(cell if len(cell) <= 40 else cell[:40] + "…")
