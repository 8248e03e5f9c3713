"""Where the panels go, for any shape of picture and any choice of panels."""

import math
from itertools import product

from PyQt6.QtCore import QRectF

from hsstudio.scene.panels import PANELS, Group
from hsstudio.stage.plot import MARGINS

Row = list[str]

_STRIP_HEIGHT = 118.0
_BEST_SHAPE = 1.3  # of a panel's plotting area, width to height
_LAGRANGIAN_HEIGHT = 0.63  # relative to an Eulerian row


def arranged(panels: tuple[str, ...], box: QRectF) -> dict[str, QRectF]:
    """A cell for each panel. Strips go at the bottom; the rest fill rows."""
    weights = {name: PANELS[name].weight for name in panels}
    eulerian, lagrangian, strips = ([name for name in panels if PANELS[name].group is group] for group in Group)
    strip_weight = sum(weights[name] for name in strips)
    has_rows = bool(eulerian or lagrangian)
    strips_height = min(_STRIP_HEIGHT * strip_weight, 0.4 * box.height()) if has_rows else box.height()
    cells, top = {}, box.bottom() - strips_height
    for name in strips:
        cells[name] = QRectF(box.x(), top, box.width(), strips_height * weights[name] / strip_weight)
        top = cells[name].bottom()
    if not has_rows:
        return cells
    rest = box.adjusted(0, 0, 0, -strips_height)
    options = [
        [(row, 1.0) for row in upper] + [(row, _LAGRANGIAN_HEIGHT) for row in lower]
        for upper, lower in product(_splits(eulerian), _splits(lagrangian))
    ]
    if len(eulerian + lagrangian) <= 4:  # Too few to be worth keeping apart.
        options += [[(row, 1.0) for row in rows] for rows in _splits(eulerian + lagrangian)]
    return cells | min((_filled(rows, weights, rest) for rows in options), key=_awkwardness)


def _splits(names: Row) -> list[list[Row]]:
    """The ways to break the names into rows of about equal length, the shorter rows first."""
    count = len(names)
    return [[names[k * count // n : (k + 1) * count // n] for k in range(n)] for n in range(1, count + 1)] or [[]]


def _filled(rows: list[tuple[Row, float]], weights: dict[str, float], box: QRectF) -> dict[str, QRectF]:
    cells, top = {}, box.top()
    for row, share in rows:
        height, left = box.height() * share / sum(share for _, share in rows), box.left()
        for name in row:
            cells[name] = QRectF(left, top, box.width() * weights[name] / sum(weights[n] for n in row), height)
            left = cells[name].right()
        top += height
    return cells


def _awkwardness(cells: dict[str, QRectF]) -> float:
    left, top, right, bottom = MARGINS
    areas = [(max(cell.width() - left - right, 1), max(cell.height() - top - bottom, 1)) for cell in cells.values()]
    return sum(math.log(width / height / _BEST_SHAPE) ** 2 - math.log(width * height) for width, height in areas)
