"""Working out from a table's first lines where its rows start, and which columns hold x and u."""

import re
from itertools import pairwise
from typing import NamedTuple

from hsstudio.tables.numbers import looks_numeric, number_in
from hsstudio.tables.rows import SPACES, TableRow, find_separator, head_of, is_comment, split_line
from solver.errors import InputError

# Best names first. y is u beside an x, but the position beside a U, as in the solver's own xi,y,U,V,H.
_X_NAMES = ("x", "position", "pos", "distance")
_U_NAMES = ("u", "velocity")
_T_NAMES = ("t", "time")
_INDEX_NAMES = ("index", "idx", "id", "i", "j", "n", "no", "nr", "row", "#", "unnamed")
_UNIT = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_NAME = re.compile(r"\W*+([^\W\d_]++)(?:[0₀]?\W*+|[_ ./:-].*)")
_COMMENT_START = re.compile(r"^\s*[#%/]+\s*(?:\w+:\s)?")
_ADD_HEADER = "Put a header that names x and u above the numbers."


class Layout(NamedTuple):
    """Lines count from 1, and columns from 0."""

    separator: str
    first_line: int
    width: int
    x: int
    u: int
    is_named: bool
    energies: tuple[int, ...] = ()  # the columns V and H of the solver's nodes, or F of its samples
    has_rho: bool = False  # whether a column is named as the density
    t: int | None = None  # the column that is named as the time


def find_layout(lines: list[str]) -> Layout:
    head = head_of(lines)
    if not head:
        raise InputError("The table is empty.")
    separator = find_separator(head.values())
    if separator is None:
        raise _no_rows(head)
    rows = [TableRow(number, split_line(line, separator)) for number, line in head.items() if not is_comment(line)]
    header = _find_header(head, rows, separator)
    body = _body(rows, header)
    if header is None:
        x, u = _columns_by_order(body)
        _check_titles_agree(head, body[0], separator, (x, u))
        return Layout(separator, body[0].line, len(body[0].cells), x, u, is_named=False)
    names = _aligned_names(header, body, separator)
    x, u = _columns_by_name(TableRow(header.line, names), body)
    energies, has_rho = _energy_columns(names, x), any(name.casefold() in ("rho", "ρ") for name in names)
    t = next((names.index(name) for name in _T_NAMES if name in names), None)
    return Layout(separator, body[0].line, len(names), x, u, is_named=True, energies=energies, has_rho=has_rho, t=t)


def count_named_columns(cells: list[str]) -> int:
    """How many of x and u these cells name."""
    return _count_known(_names("\t".join(_UNIT.sub("", cell[:100]).rstrip(" :=") for cell in cells[:100]), "\t"))


def _energy_columns(names: list[str], x: int) -> tuple[int, ...]:
    if names[x] == "y" and {"v", "h"} <= set(names):
        return names.index("v"), names.index("h")
    return (names.index("f"),) if names == ["x", "u", "f", "g"] else ()


def _no_rows(head: dict[int, str]) -> InputError:
    with_digits = (number for number, line in head.items() if re.search(r"\d", line) and not is_comment(line))
    if number := next(with_digits, None):
        return InputError(f"Line {number} does not hold two numbers. A table needs a column of x and one of u.")
    return InputError("The table has no rows of numbers. It needs a column of x and one of u.")


def _count_numbers(row: TableRow) -> int:
    return sum(map(looks_numeric, row.cells))


def _body(rows: list[TableRow], header: TableRow | None) -> list[TableRow]:
    """The rows from the first that may be data. A damaged first row must not pass for a title."""
    rows = [row for row in rows if row.cells and (header is None or row.line > header.line)]
    for index, row in enumerate(rows):
        count = _count_numbers(row)
        is_data = count > 0 if header else 2 * count >= sum(map(bool, row.cells)) or _is_like_next(rows, index)
        if is_data or (header and re.match(r"[+-]?[.,]?\d(?!/)", row.cells[0])):
            return rows[index:]
    raise InputError(f"No line holds mostly numbers. {_ADD_HEADER}")


def _is_like_next(rows: list[TableRow], index: int) -> bool:
    """Whether a row with much text has its numbers in the same columns as the next."""
    patterns = [list(map(looks_numeric, row.cells)) for row in rows[index : index + 2]]
    return len(patterns) == 2 and patterns[0] == patterns[1] and sum(patterns[0]) >= 2


# The header


def _find_header(head: dict[int, str], rows: list[TableRow], separator: str) -> TableRow | None:
    """The last line above the numbers that names both x and u, or else one of them."""
    numeric = [row for row in rows if _count_numbers(row) >= 2]
    first = next((row for row in numeric if _count_numbers(row) == sum(map(bool, row.cells))), numeric[0])
    headers = [
        TableRow(number, names)
        for number, line in head.items()
        if number < first.line and (names := _header_names(line, separator, len(first.cells)))
    ]
    return max(headers, key=lambda row: (_count_known(row.cells), row.line), default=None)


def _header_names(line: str, separator: str, width: int) -> list[str] | None:
    """The names in a line that can be the header. Prose must have the table's width to count."""
    line = _UNIT.sub("", line)
    names = _names(line, separator)
    if is_comment(line) or separator == SPACES or len(names) < 2:
        bare = _COMMENT_START.sub("", line)
        options = (_names(bare, separator), _names(re.sub("[,;]", " ", bare), SPACES), names)
        if fitting := [option for option in options if len(option) == width and _is_surely_header(option)]:
            return fitting[0]
        is_short_header = len(names) < width and _count_known(names) == 2 and not is_comment(line)
        return names if is_short_header else None
    if _count_known(names) == 2 or (_count_known(names) == 1 and len(names) == width):
        return None if any(map(looks_numeric, names)) else names
    return None


def _is_surely_header(names: list[str]) -> bool:
    """Words with spaces between may be a title, such as `u data`, unless they name both columns."""
    return _count_known(names) == 2


def _names(line: str, separator: str) -> list[str]:
    """Each cell's first word: u_0 is u, unless a plain u stands beside it."""
    cells = [cell.casefold() for cell in split_line(line, separator)]
    taken = set(cells)
    return [match[1] if (match := _NAME.fullmatch(cell)) and match[1] not in taken else cell for cell in cells]


def known_names(names: list[str]) -> tuple[str | None, str | None]:
    """Which of these lower-case names stand for x and for u."""
    x, u = (next((name for name in known if name in names), None) for known in (_X_NAMES, _U_NAMES))
    if "y" in names and not (x and u):
        return ("y", u) if u else (x, "y")
    return x, u


def _count_known(names: list[str]) -> int:
    return sum(name is not None for name in known_names(names))


def _aligned_names(header: TableRow, body: list[TableRow], separator: str) -> list[str]:
    """R and pandas print no name above their index. Between commas, an extra cell may be half a decimal."""
    if len(body[0].cells) == len(header.cells) + 1 and separator != "," and _counts_rows(body, 0):
        return ["index", *header.cells]
    return header.cells


# The columns


def _columns_by_name(header: TableRow, body: list[TableRow]) -> tuple[int, int]:
    x, u = (_column_named(header, name) for name in known_names(header.cells))
    if x is not None and u is not None:
        return x, u
    names = {i: name for i, name in enumerate(header.cells) if name not in _INDEX_NAMES}
    others = [i for i in _numeric_columns(body) if i in names and i not in (x, u)]
    if len(others) > 1:
        others = [i for i in others if names[i]]
    if len(others) != 1:
        raise InputError(f"Line {header.line}: the header does not say which column is {'x' if x is None else 'u'}.")
    return (others[0] if x is None else x), (others[0] if u is None else u)


def _column_named(header: TableRow, name: str | None) -> int | None:
    if name is None:
        return None
    if header.cells.count(name) > 1:
        raise InputError(f"Line {header.line}: more than one column could be {name}. Rename or remove the others.")
    return header.cells.index(name)


def _columns_by_order(body: list[TableRow]) -> tuple[int, int]:
    columns = _numeric_columns([row for row in body if len(row.cells) == len(body[0].cells)])
    if len(columns) == 3 and _counts_rows(body, columns[0]) and is_monotone(_column(body, columns[1])):
        return columns[1], columns[2]
    if len(columns) < 2:
        raise InputError(f"Line {body[0].line} does not hold two numbers. Start a comment with #.")
    if len(columns) > 2:
        raise InputError(
            f"Line {body[0].line} has {len(columns)} columns of numbers, so x and u are ambiguous. " + _ADD_HEADER
        )
    return columns[0], columns[1]


def _check_titles_agree(head: dict[int, str], first: TableRow, separator: str, columns: tuple[int, int]) -> None:
    """A line such as `u z` may be a title or a header. That matters only if it puts x or u elsewhere."""
    for number in (number for number in head if number < first.line):
        names = _names(_COMMENT_START.sub("", _UNIT.sub("", head[number])), separator)
        is_elsewhere = (name in names and names.index(name) != i for name, i in zip("xu", columns, strict=True))
        if len(names) == len(first.cells) and any(is_elsewhere):
            raise InputError(f"Line {number} names only one of x and u, so they are ambiguous. {_ADD_HEADER}")


def _numeric_columns(body: list[TableRow]) -> list[int]:
    return sorted({i for row in body for i, cell in enumerate(row.cells) if looks_numeric(cell)})


def _column(body: list[TableRow], column: int) -> list[str]:
    return [row.cells[column] if column < len(row.cells) else "" for row in body]


def _counts_rows(body: list[TableRow], column: int) -> bool:
    return any(_column(body, column) == [str(start + i) for i in range(len(body))] for start in (0, 1))


def is_monotone(cells: list[str]) -> bool:
    try:
        values = [number_in(cell.replace(",", "."), ".") for cell in cells]
    except ValueError:
        return False
    return all(a < b for a, b in pairwise(values)) or all(a > b for a, b in pairwise(values))
