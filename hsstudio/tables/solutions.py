"""Reading a solution that was computed elsewhere: a .npz with t, x and u, or a table with those columns."""

import os
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from operator import itemgetter
from pathlib import Path

import numpy as np

from hsstudio.tables import suspects
from hsstudio.tables.archives import NPY, XLS, ZIP, open_archive, refusing_damage
from hsstudio.tables.arrays import array_in
from hsstudio.tables.decoding import MAX_BYTES, read_text, within_memory
from hsstudio.tables.layout import Layout, find_layout
from hsstudio.tables.numbers import read_numbers
from hsstudio.tables.text import lines_of, padded_row, rows_of
from solver.arrays import Floats
from solver.cancelling import poll
from solver.errors import InputError
from solver.schemes.samples import Sampled, sampled

_NAMES = ("t", "x", "u")
_MOST_VALUES = MAX_BYTES // 8
_HEAD_BYTES = 1 << 16
_HOW_TO_SAVE = "Save it with np.savez(name, t=t, x=x, u=u), or as text with the columns t, x and u."


@within_memory()
def read_solution(source: str | os.PathLike[str]) -> Sampled:
    """Return the solution in a file. Raises InputError, which names the file and the cause."""
    path = Path(source)
    if (start := _start_of(path)) in (NPY, XLS):
        raise InputError(f"{path} is no .npz or text file. {_HOW_TO_SAVE}")
    text = None if start == ZIP else read_text(path)
    try:
        return _from_npz(path) if text is None else _from_text(text)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def holds_solution(source: str | os.PathLike[str]) -> bool:
    """Return whether a file names t, x and u, and so is meant as a solution. It reads little, and never raises."""
    with suppress(InputError, MemoryError), refusing_damage("damaged"):
        if _start_of(path := Path(source)) == ZIP:
            with open_archive(path) as archive:
                return len(_members(archive)) == len(_NAMES)
        lines = lines_of(read_text(path, _HEAD_BYTES))
        if (layout := find_layout(lines)).t is not None:
            # Where each point has its own t and its own x, the t is only a note on a wave's points.
            first, second = (row for _, row in islice(_full_rows(lines, layout), 2))
            return first[layout.t] == second[layout.t] or first[layout.x] == second[layout.x]
    return False


def _start_of(path: Path) -> bytes:
    with suppress(OSError):
        if path.is_file():  # Opening a pipe could wait for ever.
            with path.open("rb") as file:
                return file.read(4)
    return b""


def _members(archive: zipfile.ZipFile) -> dict[str, str]:
    """The arrays' own names for those of t, x and u that are there. A capital counts if the small letter is missing."""
    held = set(archive.namelist())
    return {name: own for name in _NAMES for own in (name.upper(), name) if f"{own}.npy" in held}


def _from_npz(path: Path) -> Sampled:
    with refusing_damage("damaged, or not yet written to its end"), open_archive(path) as archive:
        members = _members(archive)
        if missing := [name for name in _NAMES if name not in members]:
            raise InputError(f"It has no array named {' or '.join(missing)}. {_HOW_TO_SAVE}")
        t, x, u = (array_in(archive, members[name], most=_MOST_VALUES) for name in _NAMES)
    for name, values in zip(_NAMES, (t, x, u), strict=True):
        if values.dtype.kind not in "iuf":
            raise InputError(f"{name} must hold real numbers, not {values.dtype.name}.")
    return sampled(t, x, u)


def _from_text(text: str) -> Sampled:
    lines = lines_of(text)
    layout = find_layout(lines)
    if layout.t is None:
        raise InputError("A solution needs a header that names the columns t, x and u.")
    chosen, numbers, cells = itemgetter(layout.t, layout.x, layout.u), [], []
    for number, row in _full_rows(lines, layout):
        numbers.append(number)
        cells += chosen(row)
    mark = "," if layout.separator == ";" else "."
    values = read_numbers(cells, mark, lambda k: f"Line {numbers[k // 3]}: {_NAMES[k % 3]}", lambda _: poll())
    t, x, u = values.reshape(-1, 3).T
    solution = _from_columns(t, x, u, numbers)
    solution.remarks = tuple(suspects.remarks_on_skipped(lines, layout, "line"))
    return solution


def _full_rows(lines: list[str], layout: Layout) -> Iterator[tuple[int, list[str]]]:
    for number, row in rows_of(lines, layout, lambda _: poll()):
        yield number, row if len(row) == layout.width else padded_row(number, row, layout)


def _from_columns(t: Floats, x: Floats, u: Floats, lines: list[int]) -> Sampled:
    """Each time has a block of rows. `lines` are the rows' numbers in the file."""
    for k in np.flatnonzero(t[1:] < t[:-1])[:1]:
        raise InputError(
            f"The times must rise, but t = {t[k]:.15g} is followed by t = {t[k + 1]:.15g} in line {lines[k + 1]}. "
            "Sort the rows by t."
        )
    starts = np.flatnonzero(np.append(True, t[1:] > t[:-1]))
    counts, places = np.diff(starts, append=len(t)), np.split(x, starts[1:])
    if len(counts) > 1 and counts[-1] < counts[-2]:
        has_one_count = len(counts) > 2 and np.ptp(counts[:-1]) == 0
        if has_one_count or np.array_equal(places[-1], places[-2][: counts[-1]]):
            raise InputError(
                f"The file is cut short: t = {t[-1]:g} has {counts[-1]} of the {counts[-2]} rows of the time before."
            )
    for k in starts[counts == 1][:1]:
        raise InputError(f"Line {lines[k]} is the only one with t = {t[k]:.15g}. Each time needs two points or more.")
    return sampled(t[starts], places, np.split(u, starts[1:]))
