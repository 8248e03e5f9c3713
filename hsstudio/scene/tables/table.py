"""Tables of x and u, as people save or paste them."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from hsstudio.scene.files.decoding import MAX_BYTES, plain_lines, read_text
from hsstudio.scene.tables.layout import Layout, find_layout
from hsstudio.scene.tables.numbers import read_numbers
from hsstudio.scene.tables.rows import SPACES, read_rows
from solver.arrays import EPS, Floats
from solver.errors import InputError

MAX_ROWS = 1_000_000

# Leaves room for an empty line after every row.
_MAX_LINES = 3 * MAX_ROWS
_LOOKALIKES = {
    **dict.fromkeys("−–—‐‑‒", "-"),
    **dict.fromkeys("\ufeff\u200b\u200e\u200f", ""),
    **dict.fromkeys("\xa0\u2009\u202f\u3000", " "),
    **dict.fromkeys("“”", '"'),
    **dict.fromkeys("\x85\u2028\u2029", "\n"),
    **{chr(ord(char) + 0xFEE0): char for char in "0123456789+-.,;xu"},  # full-width forms
    "’": "'",
}


def read_table(path: Path) -> tuple[Floats, Floats]:
    """Strictly ascending x and its u, from a file."""
    text = read_text(path)
    try:
        return parse_table(text)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def parse_table(text: str) -> tuple[Floats, Floats]:
    """Strictly ascending x and its u. Raises an InputError that names the line rather than guess."""
    lines = _lines(text)
    layout = find_layout(lines)
    _check_row_count(lines[layout.first_line - 1 :])
    numbers: list[int] = []
    cells: list[str] = []
    for number, x_cell, u_cell in _points(lines, layout):
        numbers.append(number)
        cells += x_cell, u_cell
    usual_mark = "," if layout.separator == ";" else "."
    values = read_numbers(cells, usual_mark, lambda i: f"Line {numbers[i // 2]}: {'xu'[i % 2]}")
    x, u = values[::2], values[1::2]
    if not layout.is_named:
        _check_x_is_first(x, u, numbers)
    return _ascending(x, u, numbers)


def _lines(text: str) -> list[str]:
    if len(text) > MAX_BYTES:
        raise InputError(f"The table is too large: the limit is {MAX_BYTES // 10**6} MB.")
    text = plain_lines(text)
    if not text.isascii():
        for lookalike, plain in _LOOKALIKES.items():
            text = text.replace(lookalike, plain)
    if text.count("\n") > _MAX_LINES:
        raise _too_many_rows()
    return text.split("\n")


def _check_row_count(body: list[str]) -> None:
    """Refuse too many rows before the slow work of cutting them into cells."""
    if len(body) > MAX_ROWS:
        starts = (line.lstrip(' \t,;|"')[:1] for line in body)
        if sum(start not in ("", "#", "%", "/", "`") for start in starts) > MAX_ROWS:
            raise _too_many_rows()


def _too_many_rows() -> InputError:
    return InputError(f"The table has too many rows: the limit is {MAX_ROWS:,}.")


def _points(lines: list[str], layout: Layout) -> Iterator[tuple[int, str, str]]:
    """The line number and the cells of x and u, for each row."""
    x, u, width = layout.x, layout.u, layout.width
    for number, cells in read_rows(lines, layout.first_line, layout.separator):
        if len(cells) != width:
            cells = _padded(number, cells, layout)
        yield number, cells[x], cells[u]


def _padded(number: int, cells: list[str], layout: Layout) -> list[str]:
    """Cells may be missing at the end of a row. Between spaces there is no telling which ones are."""
    if len(cells) > layout.width or layout.separator == SPACES:
        has_extra_commas = layout.separator == "," and len(cells) > layout.width
        hint = " With decimal commas, separate the columns by semicolons." * has_extra_commas
        count = f"{len(cells)} column{'s' * (len(cells) > 1)}"
        raise InputError(f"Line {number} has {count} where {layout.width} are expected.{hint}")
    return cells + [""] * (layout.width - len(cells))


def _check_x_is_first(x: Floats, u: Floats, numbers: list[int]) -> None:
    steps, other_steps = np.sign(np.diff(x)), np.diff(u)
    turns = np.flatnonzero(steps * steps[steps != 0][:1].sum() < 0)
    if len(turns) and ((other_steps > 0).all() or (other_steps < 0).all()):
        raise InputError(
            f"Line {numbers[turns[0] + 1]}: the first column turns back while the second is in order, "
            "so x and u are ambiguous. Put a header that names x and u above the numbers."
        )


def _ascending(x: Floats, u: Floats, numbers: list[int]) -> tuple[Floats, Floats]:
    order = np.argsort(x, kind="stable")
    x, u = x[order], u[order]
    repeats = x[1:] == x[:-1]
    # The solver's own nodes share an x where the wave breaks, and their u may differ by rounding.
    clashes = np.flatnonzero(repeats & (np.abs(u[1:] / 2 - u[:-1] / 2) > EPS * np.abs(u[1:])))
    if len(clashes):
        i = clashes[0]
        raise InputError(
            f"Line {numbers[order[i]]} and line {numbers[order[i + 1]]} give two different u at x = {x[i]}: "
            f"{u[i]} and {u[i + 1]}. A wave must be continuous."
        )
    is_new = np.concatenate([[True], ~repeats])
    if is_new.sum() < 2:
        raise InputError(f"Line {numbers[0]} holds the only point. A table needs at least two different x.")
    return x[is_new], u[is_new]
