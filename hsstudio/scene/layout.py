"""A grid of panels as the user has arranged it, and the edits that dragging makes to it.

Each row is a text such as "u u closeup". A repeated name spans cells, across or down, and "." is an empty cell.
"u:1.5" is a cell 1.5 times as wide as usual, and "0.6: y U" a row of 0.6 times the usual height.
"""

import re
from functools import lru_cache
from itertools import accumulate, groupby
from typing import NamedTuple

from hsstudio.scene.panels import PANELS, Group
from solver.errors import InputError, named_choice

Layout = tuple[str, ...]
EMPTY = "."

_MOST_ROWS, _MOST_CELLS = 24, 48
_NARROWEST = 0.08  # of a row, for a drag
_SAME = 2e-3
_NUMBER = r"(\d*\.?\d+)"


class Cell(NamedTuple):
    """A panel's name, or `EMPTY`, with its relative width."""

    name: str
    width: float


class Row(NamedTuple):
    """The cells of one row. Without a `height` it has the usual one."""

    cells: tuple[Cell, ...]
    height: float | None = None

    @property
    def edges(self) -> list[float]:
        """The borders of the cells, from 0 at the left to 1 at the right."""
        total = sum(cell.width for cell in self.cells)
        return [edge / total for edge in accumulate((cell.width for cell in self.cells), initial=0.0)]

    @property
    def is_strip(self) -> bool:
        """Whether the row holds only strips, such as that of the total energy."""
        return all(name != EMPTY and PANELS[name].group is Group.STRIP for name, _ in self.cells)


class Place(NamedTuple):
    left: float
    right: float
    first_row: int
    last_row: int


def rows_of(layout: Layout) -> list[Row]:
    """Read a layout's texts as rows. Raises InputError for a mistake."""
    if not 0 < len(layout) <= _MOST_ROWS or not all(isinstance(text, str) for text in layout):
        raise InputError(f'A layout is a list of 1 to {_MOST_ROWS} rows in quotes, such as ["u u closeup", "y U tau"].')
    return [_row(text) for text in layout]


def layout_of(rows: list[Row]) -> Layout:
    """Write rows as a layout's texts."""

    def text(row: Row) -> str:
        usual = min(cell.width for cell in row.cells)
        cells = (
            name if abs(width / usual - 1) < 1e-4 else f"{name}:{width / usual:.4f}".rstrip("0").rstrip(".")
            for name, width in row.cells
        )
        return ("" if row.height is None else f"{max(row.height, 0.01):.3g}: ") + " ".join(cells)

    return tuple(text(row) for row in rows if row.cells)


def places(rows: list[Row]) -> dict[str, Place]:
    """Return each panel's rectangle. Raises InputError if its cells do not form one."""
    found: dict[str, Place] = {}
    for number, row in enumerate(rows):
        for (name, _), left, right in zip(row.cells, row.edges, row.edges[1:], strict=False):
            if name == EMPTY:
                continue
            above = found.get(name, Place(left, right, number, number - 1))
            if above.last_row != number - 1 or max(abs(above.left - left), abs(above.right - right)) > _SAME:
                raise InputError(f"The cells of {name!r} in the layout must form one rectangle.")
            found[name] = above._replace(last_row=number)
    return found


def names_in(layout: Layout) -> tuple[str, ...]:
    """Return the panels that a layout shows. Raises InputError if it is no layout."""
    return _names_in(layout) if all(isinstance(text, str) for text in layout) else _names_in.__wrapped__(layout)


@lru_cache(maxsize=64)  # A view checks its layout anew for each frame.
def _names_in(layout: Layout) -> tuple[str, ...]:
    return tuple(places(rows_of(layout)))


def with_panels(layout: Layout, panels: tuple[str, ...]) -> Layout:
    """Fit the layout to these panels: others are removed, and a new one joins a row of its own kind."""
    rows, shown = rows_of(layout), names_in(layout)
    for name in panels:
        if name not in shown:
            rows = _with_added(_flattened(rows), name)
    for name in shown:
        if name not in panels:
            rows = _without(_flattened(rows), name)
    return layout_of(rows)


def beside_text(rows: list[Row], share: float = 0.42) -> list[Row]:
    """Return the rows with a column of text at their left, down to the first strip."""
    count = next((k for k, row in enumerate(rows) if row.is_strip and k), len(rows))
    widths = (sum(width for _, width in row.cells) * share / (1 - share) for row in rows[:count])
    return [
        *(row._replace(cells=(Cell("text", own), *row.cells)) for row, own in zip(rows, widths, strict=False)),
        *rows[count:],
    ]


def moved(layout: Layout, name: str, target: str, side: str) -> Layout:
    """Put a panel "left" or "right" of the target, in a row "above" or "below" it, or else exchange the two."""
    rows = rows_of(layout)
    if side not in ("left", "right", "above", "below"):
        other = {name: target, target: name}
        return layout_of([row._replace(cells=tuple(Cell(other.get(n, n), w) for n, w in row.cells)) for row in rows])
    rows = _without(_flattened(rows), name)
    number = places(rows)[target].first_row
    if side in ("above", "below"):
        rows.insert(number + (side == "below"), Row((Cell(name, 1.0),)))
    else:
        cells = list(rows[number].cells)
        usual = sum(width for _, width in cells) / len(cells)
        cells.insert([cell.name for cell in cells].index(target) + (side == "right"), Cell(name, usual))
        rows[number] = rows[number]._replace(cells=tuple(cells))
    return layout_of(rows)


def with_gap_at(layout: Layout, name: str, edge: float) -> Layout:
    """Move the gap to the right of a panel to `edge`, which is a part of the whole width."""
    rows = rows_of(layout)
    every = places(rows)
    old, joined = every[name].right, set(range(every[name].first_row, every[name].last_row + 1))
    if old > 1 - _SAME:
        return layout
    for _ in rows:  # Panels that span rows carry the gap along into those rows.
        for place in every.values():
            own = set(range(place.first_row, place.last_row + 1))
            if own & joined and min(abs(place.left - old), abs(place.right - old)) < _SAME:
                joined |= own
    others = [other for number in joined for other in rows[number].edges]
    low = max(other for other in others if other < old - _SAME) + _NARROWEST
    high = min(other for other in others if other > old + _SAME) - _NARROWEST
    if low > high:
        return layout
    for number in joined:
        edges = [min(max(edge, low), high) if abs(own - old) < _SAME else own for own in rows[number].edges]
        cells = zip(rows[number].cells, edges, edges[1:], strict=False)
        rows[number] = rows[number]._replace(cells=tuple(Cell(cell.name, right - left) for cell, left, right in cells))
    return layout_of(rows)


def with_heights(layout: Layout, heights: list[float | None]) -> Layout:
    """Give each row its height."""
    return layout_of([row._replace(height=height) for row, height in zip(rows_of(layout), heights, strict=True)])


def _row(text: str) -> Row:
    height = re.match(rf"\s*{_NUMBER}\s*:", text)
    cells = []
    for word in text[height.end() if height else 0 :].replace(",", " ").split():
        name, colon, width = word.partition(":")
        if colon and not (re.fullmatch(_NUMBER, width) and 1e-3 <= float(width) <= 1e3):
            raise InputError(f"In the layout, {word!r} needs a width from 0.001 to 1000 after its colon.")
        cells.append(Cell(name if name == EMPTY else named_choice(name, PANELS, "panel"), float(width or 1)))
    if not 0 < len(cells) <= _MOST_CELLS or (height and not 1e-3 <= float(height[1]) <= 1e3):
        raise InputError(
            f"A row of the layout has 1 to {_MOST_CELLS} cells, and a height from 0.001 to 1000, unlike {text!r}."
        )
    merged = (Cell(name, sum(cell.width for cell in same)) for name, same in groupby(cells, lambda cell: cell.name))
    return Row(tuple(merged), float(height[1]) if height else None)


def _flattened(rows: list[Row]) -> list[Row]:
    """With each panel in its first row only, so that cells can come and go without breaking a rectangle."""
    first = {name: place.first_row for name, place in places(rows).items()}
    kept = (row._replace(cells=tuple(c for c in row.cells if first.get(c.name, k) == k)) for k, row in enumerate(rows))
    return [row for row in kept if row.cells]


def _without(rows: list[Row], name: str) -> list[Row]:
    kept = (row._replace(cells=tuple(cell for cell in row.cells if cell.name != name)) for row in rows)
    return [row for row in kept if any(cell.name != EMPTY for cell in row.cells)]


def _with_added(rows: list[Row], name: str) -> list[Row]:
    group, ordinary = PANELS[name].group, [k for k, row in enumerate(rows) if not row.is_strip]
    alike = [k for k in ordinary if any(n != EMPTY and PANELS[n].group is group for n, _ in rows[k].cells)]
    if group is Group.TEXT and ordinary:
        return beside_text(rows)
    if group is Group.STRIP or not alike:
        number = len(rows) if name == "energy" else max(ordinary, default=-1) + 1
        return [*rows[:number], Row((Cell(name, 1.0),)), *rows[number:]]
    row = rows[number := min(alike, key=lambda k: len(rows[k].cells))]
    usual = sum(width for _, width in row.cells) / len(row.cells)
    return [*rows[:number], row._replace(cells=(*row.cells, Cell(name, usual))), *rows[number + 1 :]]
