"""Where the panels go: as the scene's layout says, or else automatically, for any shape of picture."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, chain, pairwise, product

from PyQt6.QtCore import QRectF

from hsstudio.scene.layout import Cell, Layout, Row, beside_text, layout_of, places, rows_of, with_heights
from hsstudio.scene.panels import PANELS, Group
from hsstudio.scene.view import OVERVIEW, View
from hsstudio.stage.medium import MARGINS, PAGE, Medium

_STRIP_HEIGHT = 118.0
_BEST_SHAPE = 1.3  # of a panel's plotting area, width to height
_LAGRANGIAN_HEIGHT = 0.63  # relative to an Eulerian row
_SLIMMEST = 0.6  # of a panel, width to height
_LOWEST_ROW = 100.0
_GOOD_AREA = 170.0, 120.0  # the width and the height of a plotting area that is aimed at, once panels must go
# The overview for each least ratio of width to height. The wave is large in all of them.
_OVERVIEWS = (
    (1.45, OVERVIEW),
    (0.85, ("2: u:1.75 closeup", "F y U", "V H tau", "energy")),
    (-math.inf, ("1.9: u", "1.3: closeup F", "y U", "V H tau", "energy")),
)


@dataclass(frozen=True)
class Placement:
    rows: list[Row]
    box: QRectF
    tops: list[float]  # of each row, and last the bottom
    is_fallback: bool = False  # The scene has a layout of its own, for which there was no room.

    @cached_property
    def cells(self) -> dict[str, QRectF]:
        x, width = self.box.left(), self.box.width()
        return {
            name: QRectF(
                x + left * width, self.tops[first], (right - left) * width, self.tops[last + 1] - self.tops[first]
            )
            for name, (left, right, first, last) in places(self.rows).items()
        }

    @property
    def layout(self) -> Layout:
        return layout_of(self.rows)

    def with_top_at(self, number: int, y: float) -> Layout:
        """The layout with the gap above that row moved."""
        tops = list(self.tops)
        if tops[number + 1] - tops[number - 1] > 2 * _LOWEST_ROW:
            tops[number] = min(max(y, tops[number - 1] + _LOWEST_ROW), tops[number + 1] - _LOWEST_ROW)
        heights = [bottom - top for top, bottom in pairwise(tops)]
        is_fixed = [_is_fixed(row) and k not in (number - 1, number) for k, row in enumerate(self.rows)]
        return with_heights(
            self.layout, [None if fixed else h / max(heights) for h, fixed in zip(heights, is_fixed, strict=True)]
        )


def arranged(view: View, box: QRectF, medium: Medium) -> Placement:
    """The view's own layout, or else the automatic one whose panels have the best shapes.

    If the panels would be too small to read, the last ones are left out.
    """
    names, has_own = view.shown_panels, view.shown_layout not in (None, OVERVIEW)
    if has_own and medium is not PAGE and view.shape != "portrait" and _is_too_wide(view, box):
        view, has_own = View(panels=names), False
    attempts = chain(
        ((view, None), (View(panels=names), None)),
        ((View(panels=names[:count]), _GOOD_AREA) for count in range(len(names) - 1, 0, -1)),
    )
    for fewer, area in attempts:
        if roomy := [option for option in _options(fewer, box) if has_room(option, medium, area)]:
            return replace(min(roomy, key=_awkwardness), is_fallback=has_own and fewer is not view)
    return min(_options(View(panels=names[:1]), box), key=_awkwardness)


def _is_too_wide(view: View, box: QRectF) -> bool:
    """Whether a layout that was made for a wide picture would have tall strips in this upright one."""
    cells = _options(view, box)[0].cells.values()
    return box.width() < box.height() and any(cell.width() < _SLIMMEST * cell.height() for cell in cells)


def _options(view: View, box: QRectF) -> list[Placement]:
    if view.shown_layout == OVERVIEW:
        layout = next(layout for least, layout in _OVERVIEWS if box.width() >= least * box.height())
        return [_filled(rows_of(layout), box)]
    if view.shown_layout is not None:
        layout = view.shown_layout
        return [_filled(rows_of(layout), box)]
    text, eulerian, lagrangian, strips = (
        [name for name in view.shown_panels if PANELS[name].group is group] for group in Group
    )
    options = [
        _rows(upper) + _rows(lower, _LAGRANGIAN_HEIGHT)
        for upper, lower in product(_splits(eulerian), _splits(lagrangian))
    ]
    if len(eulerian + lagrangian) <= 4:  # Too few to be worth keeping apart.
        options += map(_rows, _splits(eulerian + lagrangian))
    options = [rows + _rows([[name] for name in strips]) for rows in options]
    if text and (eulerian or lagrangian) and box.width() > 1.2 * box.height():
        options = [beside_text(rows) for rows in options]
    elif text:
        options = [
            _rows([text], 0.6 * max(sum(row.height or 1 for row in rows if not row.is_strip), 1)) + rows
            for rows in options
        ]
    return [_filled(rows, box) for rows in options]


def has_room(placement: Placement, medium: Medium, area: tuple[float, float] | None = None) -> bool:
    """Whether each panel's plotting area is at least that large, or else large enough to be read."""
    left, top, right, bottom = medium.least_margins
    area = area or medium.least_area
    return all(
        cell.width() - left - right >= area[0]
        and cell.height() - top - bottom >= (medium.lowest_strip if PANELS[name].group is Group.STRIP else area[1])
        for name, cell in placement.cells.items()
    )


def _rows(names: list[list[str]], height: float | None = None) -> list[Row]:
    return [Row(tuple(Cell(name, PANELS[name].weight) for name in row), height) for row in names]


def _splits(names: list[str]) -> list[list[list[str]]]:
    """The ways to break the names into rows of about equal length, the shorter rows first."""
    count = len(names)
    return [[names[k * count // n : (k + 1) * count // n] for k in range(n)] for n in range(1, count + 1)] or [[]]


def _is_fixed(row: Row) -> bool:
    """A strip keeps its own height in a picture of any height, unless the layout gives it one."""
    return row.is_strip and row.height is None


def _filled(rows: list[Row], box: QRectF) -> Placement:
    fixed = [max(PANELS[name].weight for name, _ in row.cells) if _is_fixed(row) else 0.0 for row in rows]
    shares = [0.0 if own else row.height or 1.0 for row, own in zip(rows, fixed, strict=True)]
    for_strips = min(_STRIP_HEIGHT * sum(fixed), 0.4 * box.height()) if any(shares) else box.height()
    heights = (
        for_strips * own / sum(fixed) if own else (box.height() - for_strips) * share / sum(shares)
        for own, share in zip(fixed, shares, strict=True)
    )
    return Placement(rows, box, list(accumulate(heights, initial=box.top())))


def _awkwardness(placement: Placement) -> float:
    left, top, right, bottom = MARGINS
    areas = [
        (max(cell.width() - left - right, 1), max(cell.height() - top - bottom, 1)) for cell in placement.cells.values()
    ]
    return sum(math.log(width / height / _BEST_SHAPE) ** 2 - math.log(width * height) for width, height in areas)
