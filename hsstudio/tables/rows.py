"""Cutting the lines of a table into cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import accumulate, islice
from typing import NamedTuple

from hsstudio.tables.numbers import looks_numeric
from hsstudio.tables.table import MAX_ROWS
from solver.errors import InputError

SPACES = " "

# Titles, the header and the first rows must lie within this much of the text.
_HEAD_LINES = 1000
_HEAD_CHARACTERS = 200_000
_MAX_HEAD_LINE = 10_000
_LONGEST_QUOTED_ROW = 1_000_000  # characters, of a row that quotation marks carry over several lines
_MOST_CELLS_AT_ONCE = 6 * MAX_ROWS
_CELL_OR_BRACKET = re.compile(r"[^\s,;|=:\[\]{}()]++ *+[,;\t|]?|[,;\t|=:\[{(]")
# The comma is last: where another separator fits as well, the commas are decimal.
_SEPARATORS = ("\t", ";", "|", SPACES, ",")
# A spreadsheet's #N/A or ##### is a broken value, and must not be taken for a comment.
_COMMENT = re.compile(r"\s*(?:#(?!N/A|NV\b|[A-Z/0]+[!?]|#+[,;\t|])|%|//|```)")
_TRAILING_COMMENT = re.compile(r"\s#\s.*")
_TWO_DECIMAL_COMMAS = re.compile(r"\d,\d+[\t;| ]+[+-]?\d+,\d")


class TableRow(NamedTuple):
    line: int
    cells: list[str]


def is_comment(line: str) -> bool:
    return _COMMENT.match(line) is not None


def head_of(lines: list[str]) -> dict[int, str]:
    """The first lines that are not empty, by their numbers."""
    filled = ((number, line[:_MAX_HEAD_LINE]) for number, line in enumerate(lines, 1) if line.strip())
    head = list(islice(filled, _HEAD_LINES))
    sizes = accumulate(len(line) for _, line in head)
    return dict(entry for entry, size in zip(head, sizes, strict=True) if size <= _HEAD_CHARACTERS)


def check_cell_count(text: str) -> None:
    """For text that is about to be cut up all at once, since a cell takes many times the memory of its characters."""
    if len(text) > _MOST_CELLS_AT_ONCE and next(
        islice(_CELL_OR_BRACKET.finditer(text), _MOST_CELLS_AT_ONCE, None), None
    ):
        raise InputError(f"The table has too many numbers in a row or a list: the limit is {MAX_ROWS:,} points.")


def find_separator(lines: Iterable[str]) -> str | None:
    """The separator that gives the most lines with two numbers, if any gives one."""
    uncommented = [line for line in lines if not is_comment(line)]
    scores = {separator: _score(uncommented, separator) for separator in _SEPARATORS}
    best = max(scores, key=scores.__getitem__)
    return best if scores[best][0] else None


def _score(lines: list[str], separator: str) -> tuple[int, bool]:
    """How many lines hold two numbers or more, and whether the separator deserves to win a tie."""
    if separator == ",":
        lines = [line for line in lines if not _TWO_DECIMAL_COMMAS.search(line)]
    rows = [cells for line in lines if sum(map(looks_numeric, cells := split_line(line, separator))) >= 2]
    if separator not in ("\t", SPACES):
        return len(rows), True
    # Blanks also occur within cells and as padding, so they count only where they give one width.
    return max(Counter(map(len, rows)).values(), default=0), not any("," in cells for cells in rows)


def split_line(line: str, separator: str) -> list[str]:
    """The cells of one line, without the empty ones at its end."""
    line = _without_trailing_comment(line)
    if separator == SPACES:
        line = " ".join(line.split())
    return _trimmed(next(csv.reader([line], delimiter=separator, skipinitialspace=True), []))


def read_rows(lines: list[str], first_line: int, separator: str) -> Iterator[tuple[int, list[str]]]:
    """The number and cells of each line from `first_line` on, but for comments and empty rows."""
    number = first_line

    def content() -> Iterator[str]:
        carried = 0
        for current, line in enumerate(islice(lines, first_line - 1, None), first_line):
            carried = carried + len(line) if current > number else 0
            if carried > _LONGEST_QUOTED_ROW:
                raise csv.Error
            line = _without_comment(line)
            yield " ".join(line.split()) if separator == SPACES else line

    reader = csv.reader(content(), delimiter=separator, skipinitialspace=True)
    try:
        for cells in reader:
            if first_line + reader.line_num > number + 1:
                _check_quotes(lines[number - 1 : first_line + reader.line_num - 1], number, separator)
            if cells := _trimmed(cells):
                yield number, cells
            number = first_line + reader.line_num
    except csv.Error:
        raise InputError(f"Line {number} has a very long cell, or a quotation mark that is never closed.") from None


def _check_quotes(lines: list[str], number: int, separator: str) -> None:
    """A quoted note may run over several lines, but a stray quotation mark must not swallow rows."""
    if any(sum(map(looks_numeric, split_line(line, separator))) >= 2 for line in lines[1:]):
        raise InputError(f"Line {number} has a quotation mark that is not closed on that line.")


def _without_comment(line: str) -> str:
    if "#" not in line and "%" not in line and "//" not in line and "`" not in line:
        return line
    return "" if is_comment(line) else _without_trailing_comment(line)


def _without_trailing_comment(line: str) -> str:
    return line if '"' in line else _TRAILING_COMMENT.sub("", line)


def _trimmed(cells: list[str]) -> list[str]:
    cells = list(map(str.strip, cells))
    while cells and not cells[-1]:
        cells.pop()
    return cells
