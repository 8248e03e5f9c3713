"""Tables of x and u in text, as people save or paste them."""

import re
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from operator import itemgetter

import numpy as np

from hsstudio.tables import displays, reshaping, states, suspects
from hsstudio.tables.decoding import MAX_BYTES, plain_lines
from hsstudio.tables.layout import Layout, count_named_columns, find_layout
from hsstudio.tables.numbers import looks_numeric, read_numbers
from hsstudio.tables.rows import SPACES, check_cell_count, head_of, read_rows
from hsstudio.tables.table import (
    MAX_LINES,
    MAX_ROWS,
    ROWS_AT_ONCE,
    Progress,
    Table,
    first_turn,
    is_in_order,
    no_progress,
    table_of_points,
    too_many_rows,
)
from solver.arrays import Floats
from solver.errors import InputError

_LONG_LINE = 100_000  # characters
_JITTER = 0.05  # of its range: how far x may step back in all, as in points that were clicked on a plot
_CHARACTERS_AT_ONCE = 2_000_000
_SPLITTING_SHARE = 0.6  # of the time; the rest goes to reading the numbers
_LOOKALIKES = {
    **dict.fromkeys("−–—‐‑‒", "-"),
    **dict.fromkeys("\ufeff\u200b\u200e\u200f", ""),
    **dict.fromkeys("\xa0\u2009\u202f\u3000", " "),
    **dict.fromkeys("“”", '"'),
    **dict.fromkeys("\x85\u2028\u2029", "\n"),
    **{chr(ord(char) + 0xFEE0): char for char in "0123456789+-.,;xu"},  # full-width forms
    "’": "'",
    "⁄": "/",
}


def parse_table(text: str, progress: Progress = no_progress) -> Table:
    """Return the table in a text. What is ambiguous draws a remark or an InputError, either of which names the line."""
    lines = lines_of(text)
    if octave := displays.octave_rows(lines):
        check_cell_count("\n".join(octave[0]))
        return parse_lines(octave[0], "line", progress).remarking(*octave[1])
    if (scale := displays.common_factor(lines)) is None:
        return _parse_text(lines, progress)
    number, factor = scale
    lines[number - 1] = ""
    table = _parse_text(lines, progress)
    with np.errstate(all="ignore"):
        x, u = factor * table.x, factor * table.u
    if not (np.isfinite([x, u]).all() and is_in_order(x)):
        raise InputError(f"Line {number} has a scale factor that takes the numbers out of range.")
    return table._replace(x=x, u=u).remarking(f"x and u were multiplied by {factor:g}, the factor in line {number}.")


def _parse_text(lines: list[str], progress: Progress) -> Table:
    unit = "line"
    if listed := reshaping.without_brackets(lines):
        lines, unit = listed[0], "line" if listed[1] else "item"
    elif separated := reshaping.with_semicolons(lines):
        remark = "A comma before a space was read as a separator, and any other as a decimal comma."
        return parse_lines(separated, unit, progress).remarking(remark)
    return parse_lines(lines, unit, progress)


def parse_lines(lines: list[str], unit: str, progress: Progress) -> Table:
    """Return the table in these lines, with its points in rows or in columns.

    `unit` is what messages call a line. It is "row" for a sheet, whose cells cannot have slipped into other columns.
    """
    if columns := reshaping.transposed(lines, named=True):
        return _parse_points(columns, "column", progress)
    try:
        return _parse_points(reshaping.with_pandas_header(lines), unit, progress)
    except InputError:
        if (columns := reshaping.transposed(lines, named=False)) is None:
            raise
    table = _parse_points(columns, "column", progress)
    # Two rows of three numbers could also be two points with a third column.
    return table.remarking(f"The first {unit} was read as x, and the second as u.") if len(columns) == 3 else table


def is_headed(lines: list[str]) -> bool:
    """Return whether a sheet's lines name both x and u, in one of the first rows or at the start of two."""
    rows = [line.split("|") for line in head_of(lines).values()]
    starts = [cells[0] for cells in rows if len(cells) > 2 and looks_numeric(cells[1])]
    if count_named_columns(starts) == 2 and reshaping.transposed(lines, named=True):
        return True
    # Prose may name them too, but has no numbers right below the names.
    return any(
        count_named_columns(cells) == 2 and any(sum(map(looks_numeric, below)) >= 2 for below in rows[k + 1 : k + 4])
        for k, cells in enumerate(rows)
    )


def with_plain_characters(text: str) -> str:
    """Replace the characters that only look like those of a number by the plain ones."""
    if not text.isascii():
        for lookalike, plain in _LOOKALIKES.items():
            text = text.replace(lookalike, plain)
    return text


def lines_of(text: str) -> list[str]:
    """Return the lines of a text in plain characters. Raises InputError if it is too large."""
    if len(text) > MAX_BYTES:
        raise InputError(f"The table is too large: the limit is {MAX_BYTES // 10**6} MB.")
    text, start = plain_lines(text), 0
    lines: list[str] = []
    while start <= len(text):
        end = text.find("\n", start + _CHARACTERS_AT_ONCE)
        end = len(text) if end < 0 else end
        lines += with_plain_characters(text[start:end]).split("\n", MAX_LINES)
        if len(lines) > MAX_LINES:
            raise too_many_rows()
        start = end + 1
    check_cell_count("\n".join(line for line in lines if len(line) > _LONG_LINE))
    return lines


def _parse_points(lines: list[str], unit: str, progress: Progress) -> Table:
    try:
        return _parse_one_point_a_line(lines, unit, progress)
    except InputError as error:
        raise InputError(re.sub(r"^Line(?= \d)", unit.title(), str(error))) from None


def _parse_one_point_a_line(lines: list[str], unit: str, progress: Progress) -> Table:
    layout = find_layout(lines)
    remarks = suspects.remarks_on_skipped(lines, layout, unit)
    if layout.has_rho:
        remarks.append("The column rho was not read. A density is given as a formula, under Wave or in a scene file.")
    numbers: list[int] = []
    cells: list[str] = []
    energy_cells: list[str] = []
    x_and_u = itemgetter(layout.x, layout.u)
    beside: list[int] = []
    last_rows: deque[list[str]] = deque(maxlen=suspects.MOST_SUMMARIES)
    for number, row in rows_of(lines, layout, progress):
        if unit == "row" and len(row) > layout.width:
            beside.append(number)
            if not any(row := row[: layout.width]):
                continue
        if len(row) != layout.width:
            row = padded_row(number, row, layout)
        numbers.append(number)
        last_rows.append(row)
        cells += x_and_u(row)
        for column in layout.energies:
            energy_cells.append(row[column])
    if beside:
        more = f" and {len(beside) - 1} more" * (len(beside) > 1)
        remarks.append(f"Cells to the right of the table were ignored, in row {beside[0]}{more}.")
    usual_mark = "," if layout.separator == ";" else "."

    def report(done: float) -> None:
        progress(_SPLITTING_SHARE + (1 - _SPLITTING_SHARE) * done)

    values = read_numbers(cells, usual_mark, lambda i: f"Line {numbers[i // 2]}: {'xu'[i % 2]}", report)
    x, u = values[::2], values[1::2]
    energies = None
    with suppress(InputError):  # Columns that only share the solver's names may hold anything.
        if layout.energies:
            energies = read_numbers(energy_cells, usual_mark, str, lambda _: progress(1)).reshape(len(x), -1).T
    if len(layout.energies) == 2:
        if energies is not None and (table := states.table_of_nodes(x, u, *energies)) is not None:
            return table.remarking(*remarks)
        remarks.append("The columns V and H were ignored, since the rows are not a solution's nodes in order.")
    if not layout.is_named and layout.x == 1 and len(x) == 2:
        remarks.append(
            f"Each {unit} was read as a row number, x and u. If they are x and u, start them with those names."
        )
    if not layout.is_named:
        is_dropped, said = suspects.judge_first_row(cells, x, f"{unit.title()} {numbers[0]}")
        x, u, numbers, remarks = x[is_dropped:], u[is_dropped:], numbers[is_dropped:], remarks + said
    count, said = suspects.judge_last_rows(last_rows, x, u, numbers, unit)
    x, u, remarks = x[:count], u[:count], remarks + said
    count, said = suspects.first_block(x, numbers, unit)
    x, u, remarks = x[:count], u[:count], remarks + said
    if not layout.is_named:
        remarks += _check_x_is_first(x, u, numbers)
    table = table_of_points(x, u, numbers, unit)
    if energies is not None and len(energies) == 1:
        remarks += states.remarks_on_samples(table, energies[0, :count])
    for strings in (cells, energy_cells):
        while strings:  # Freeing millions of strings at once would hold the GIL for too long.
            del strings[-ROWS_AT_ONCE:]
    return table.remarking(*remarks)


def rows_of(lines: list[str], layout: Layout, progress: Progress) -> Iterator[tuple[int, list[str]]]:
    """The line number and the cells of each row."""
    for count, (number, cells) in enumerate(read_rows(lines, layout.first_line, layout.separator)):
        if count % ROWS_AT_ONCE == 0:
            progress(_SPLITTING_SHARE * number / len(lines))
        if count == MAX_ROWS:
            raise too_many_rows()
        yield number, cells


def padded_row(number: int, cells: list[str], layout: Layout) -> list[str]:
    """Cells may be missing at the end of a row. Between spaces there is no telling which ones are."""
    if len(cells) > layout.width or layout.separator == SPACES:
        has_extra_commas = layout.separator == "," and len(cells) > layout.width
        hint = " With decimal commas, separate the columns by semicolons." * has_extra_commas
        count = f"{len(cells)} column{'s' * (len(cells) > 1)}"
        raise InputError(f"Line {number} has {count} where {layout.width} are expected.{hint}")
    return cells + [""] * (layout.width - len(cells))


def _check_x_is_first(x: Floats, u: Floats, numbers: list[int]) -> list[str]:
    """Refuse columns that may be u and x, or remark on them if the first is nearly in order."""
    if (turn := first_turn(x)) is None or not is_in_order(u):
        return []
    steps = np.diff(x / np.abs(x).max())
    forth, back = sorted((steps[steps > 0].sum(), -steps[steps < 0].sum()), reverse=True)
    if back > _JITTER * forth:
        raise InputError(
            f"Line {numbers[turn + 1]}: the first column turns back while the second is in order, "
            "so x and u are ambiguous. Put a header that names x and u above the numbers."
        )
    return ["The first column was read as x, though only the second is strictly in order."]
