"""What reading a table gives, and the steps from columns of numbers to that, whatever the kind of file."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from hsstudio.problem.problem import Problem
from hsstudio.problem.wave import MOST_POINTS, Atom
from solver.arrays import EPS, Floats
from solver.errors import InputError

MAX_ROWS = MOST_POINTS
MAX_LINES = 3 * MAX_ROWS  # Leaves room for an empty line after every row.
# Long work is cut into pieces of this many rows. Between them other threads get the GIL, and progress is reported.
ROWS_AT_ONCE = 20_000

Progress = Callable[[float], None]  # called with the fraction that is done; it may raise in order to cancel


class Table(NamedTuple):
    """The points and atoms that were read from a table, with remarks on how they were read."""

    x: Floats  # strictly ascending
    u: Floats
    atoms: tuple[Atom, ...] = ()
    remarks: tuple[str, ...] = ()
    is_state: bool = False  # whether it was made from a solution's nodes
    run: Problem | None = None  # the problem whose solution this is a moment of, if the file says

    def remarking(self, *remarks: str) -> "Table":
        """Return the table with these remarks before its own."""
        return self._replace(remarks=(*remarks, *self.remarks))


def no_progress(fraction: float) -> None:
    """Ignore a report of progress."""


def too_many_rows() -> InputError:
    """Return the error for a table that is too long."""
    return InputError(f"The table has too many rows: the limit is {MAX_ROWS:,}.")


def is_in_order(values: Floats) -> bool:
    """Whether they strictly ascend or strictly descend."""
    return bool((values[1:] > values[:-1]).all() or (values[1:] < values[:-1]).all())


def table_of_points(x: Floats, u: Floats, lines: Sequence[int], unit: str) -> Table:
    """The points in order of x, each once. Messages call the point k `unit` `lines[k]`, as in "line 7"."""
    remarks = (*_remarks_on_order(x, lines, unit), *_remarks_on_outliers(x, u, lines, unit))
    order = np.argsort(x, kind="stable")
    x, u = x[order], u[order]
    repeats = x[1:] == x[:-1]
    # Rows that share an x may differ in u by rounding.
    for i in np.flatnonzero(repeats & (np.abs(u[1:] / 2 - u[:-1] / 2) > EPS * np.abs(u[1:])))[:1]:
        raise InputError(
            f"{unit.title()} {lines[order[i]]} and {unit} {lines[order[i + 1]]} give two different u at x = {x[i]}: "
            f"{u[i]} and {u[i + 1]}. A wave must be continuous."
        )
    is_new = np.concatenate([[True], ~repeats])
    if is_new.sum() < 2:
        raise InputError(f"{unit.title()} {lines[0]} holds the only point. A table needs at least two different x.")
    return Table(x[is_new], u[is_new], remarks=remarks)


def first_turn(x: Floats) -> int | None:
    """The index of the point at which x first changes its direction, if it does."""
    steps = (x[1:] > x[:-1]).astype(int) - (x[1:] < x[:-1])
    turns = np.flatnonzero(steps * steps[steps != 0][:1].sum() < 0)
    return int(turns[0]) if len(turns) else None


def _remarks_on_order(x: Floats, lines: Sequence[int], unit: str) -> list[str]:
    """A table in order needs no remark, nor does a shuffled one. A few steps back suggest a slip or several curves."""
    steps_back = min(np.count_nonzero(x[1:] < x[:-1]), np.count_nonzero(x[1:] > x[:-1]))
    if 4 * steps_back > len(x) or (k := first_turn(x)) is None:
        return []
    return [
        f"x turns back from {x[k]:.6g} in {unit} {lines[k]} to {x[k + 1]:.6g} in {unit} {lines[k + 1]}. "
        "All points were sorted by x and joined into one curve."
    ]


def _remarks_on_outliers(x: Floats, u: Floats, lines: Sequence[int], unit: str) -> list[str]:
    """One value far beyond all others is often a lost decimal point, or a code such as −9999 for a gap."""
    remarks = []
    for name, values in (("x", x), ("u", u)) if len(x) >= 5 else ():
        for k in (int(values.argmin()), int(values.argmax())):
            others = np.delete(values, k)
            low, high, value = float(others.min()), float(others.max()), float(values[k])
            if max(low - value, value - high) > 200 * (high - low) > 0:
                remarks.append(
                    f"{unit.title()} {lines[k]} has {name} = {value:.6g}, while all others lie between "
                    f"{low:.6g} and {high:.6g}. It was kept."
                )
    return remarks
