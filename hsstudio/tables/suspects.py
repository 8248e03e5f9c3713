"""Finding the lines of a table that may not belong to its wave. Each gets a remark, whether it is dropped or kept."""

import re
from collections.abc import Sequence
from itertools import takewhile

import numpy as np

from hsstudio.tables.layout import Layout
from hsstudio.tables.rows import head_of, is_comment, split_line
from hsstudio.tables.table import is_in_order
from solver.arrays import Floats

_STARTS_AS_NUMBER = re.compile(r"[+-]?[.,]?\d(?!/[^\W\d])")  # but not as the unit 1/s
_SUMMARY = re.compile(r"(grand |sub)?totale?s?|sum(me|a)?|somme|gesamt|mean|average|avg|median|std(ev)?|sd|σ", re.I)
MOST_SUMMARIES = 10  # rows below a table


def remarks_on_skipped(lines: list[str], layout: Layout, unit: str) -> list[str]:
    """For lines with numbers above the first point. Titles, names and units are expected there."""
    above = head_of(lines[: layout.first_line - 1])
    skipped = [
        number
        for number, line in above.items()
        if not is_comment(line) and any(map(_STARTS_AS_NUMBER.match, split_line(line, layout.separator)))
    ]
    if not skipped:
        return []
    more = f" So were {len(skipped) - 1} more with numbers, up to {unit} {skipped[-1]}." * (len(skipped) > 1)
    return [f"{unit.title()} {skipped[0]} was skipped as a title: {_shown(above[skipped[0]])}.{more}"]


def judge_first_row(cells: Sequence[str], x: Floats, place: str) -> tuple[bool, list[str]]:
    """Whether to drop the first row of a table without a header, and a remark. `cells` are x and u, in turns.

    It is suspect if it is pandas' `0,1` or starts with the number of rows, and its x alone has no decimals.
    """
    others = cells[2:2000:2]
    if len(x) < 4 or not cells[0].isdigit() or not all("." in cell or "," in cell for cell in others):
        return False, []
    if list(cells[:2]) == ["0", "1"]:
        role = "the column names that pandas writes"
    elif x[0] == len(x) - 1:
        role = "a count of the rows"
    else:
        return False, []
    if is_in_order(x[1:]) and not is_in_order(x):
        return True, [f"{place} was skipped as {role}. If it is a point, put the header x, u above it."]
    # Whatever writes 2.0 further down would have written the first x with decimals too.
    if (x[1:] == np.round(x[1:])).any():
        point = f"({cells[0]}, {cells[1]})"
        return False, [f"{place} was read as the point {point}, but may be {role}. If so, delete it."]
    return False, []


def judge_last_rows(
    rows: Sequence[list[str]], x: Floats, u: Floats, lines: Sequence[int], unit: str
) -> tuple[int, list[str]]:
    """How many rows are points and not totals or means, and a remark. `rows` are the cells of the last few."""
    labels = [next((cell for cell in row if _SUMMARY.fullmatch(cell.rstrip(" :."))), "") for row in rows]
    summaries = list(takewhile(bool, reversed(labels)))
    if 0 < len(summaries) < len(rows):
        count = len(x) - len(summaries)
        return count, [f"The table was ended above {unit} {lines[count]}, which is labelled {summaries[-1]!r}."]
    with np.errstate(all="ignore"):
        is_off_grid = len(x) > 3 and not np.isclose(x[-1] - x[-2], x[-2] - x[-3], atol=0)  # unlike 0, 1, 2, 3
        is_total = is_off_grid and all(v[-1] and abs(v[:-1].sum() / v[-1] - 1) < 1e-9 for v in (x, u))
    return len(x), [f"{unit.title()} {lines[-1]} was kept, though it holds the sums of those above."] * bool(is_total)


def first_block(x: Floats, lines: Sequence[int], unit: str) -> tuple[int, list[str]]:
    """How many rows belong to the first curve, where x starts again after an empty line or a comment, and a remark."""
    if len(x) < 4:
        return len(x), []
    backward = x[1:] < x[:-1] if x[1] > x[0] else x[1:] > x[:-1]
    for count in np.flatnonzero(backward)[:1] + 1:
        is_after_gap = lines[count] - lines[count - 1] > lines[1] - lines[0]
        first, rest = x[:count], x[count:]
        if is_after_gap and len(rest) > 1 and rest.min() < first.max() and rest.max() > first.min():
            return int(count), [
                f"x starts again at {unit} {lines[count]}, so only the first block, {unit}s {lines[0]} to "
                f"{lines[count - 1]}, was read. For another block, paste it or save it alone."
            ]
    return len(x), []


def _shown(line: str) -> str:
    line = " ".join(line.split())
    return repr(line if len(line) <= 40 else line[:40] + "…")
