"""Curves on their way to the painter: mapped to the stage, clipped, and thinned to the screen's resolution."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from PyQt6.QtCore import QLineF, QPointF, QRectF, Qt
from PyQt6.QtGui import QPainter, QPen, QPolygonF
from pyqtgraph.functions import arrayToQPolygonF
from pyqtgraph.Qt.internals import PrimitiveArray

from hsstudio.scene.simplify import simplified
from hsstudio.stage.plot import Plot
from hsstudio.stage.theme import Theme, colour, pen
from solver.arrays import Floats, Indices

TOLERANCE = 0.25
"""How far, in pixels, thinning may move a curve."""

_MARGIN = 12.0  # Cut ends, and what is pressed onto the border, lie this far outside the clip.
_MANY = 1200
_MOST_RUNS = 200


class Line(NamedTuple):
    """Points in stage units, with one tag (such as a fate) for each segment."""

    x: Floats
    y: Floats
    tags: Indices

    def polygon(self) -> QPolygonF:
        return arrayToQPolygonF(self.x, self.y)


def traced(plot: Plot, x: Floats, y: Floats, pixel: float, tags: Indices | None = None) -> Line:
    """The visible part of a curve whose x never decreases. `pixel` is a pixel's size in stage units."""
    across = plot.across(x)
    first = max(int(across.searchsorted(plot.left - _MARGIN)) - 1, 0)
    last = min(int(across.searchsorted(plot.right + _MARGIN, side="right")), len(x) - 1)
    marks = np.zeros(last - first, dtype=np.intp) if tags is None else tags[first:last]
    line = Line(across[first : last + 1], plot.down(y[first : last + 1]), marks)
    return clipped(plot, _by_columns(line, pixel * TOLERANCE) if last - first > _MANY else line)


def clipped(plot: Plot, line: Line) -> Line:
    """Far-off points are drawn in to the border, with the visible part of each segment left where it was."""
    sideways = _confined(_transposed(line), plot.left - _MARGIN, plot.right + _MARGIN)
    return _confined(_transposed(sideways), plot.top - _MARGIN, plot.bottom + _MARGIN)


def cut(line: Line, level: float) -> Line:
    """With a point added wherever the line crosses the level."""
    x, y, tags = line
    above = y < level
    k = (above[1:] != above[:-1]).nonzero()[0]
    if not len(k):
        return line
    near = k + (np.abs(y[k + 1] - level) < np.abs(y[k] - level))  # The other end may be too far off to be precise.
    far = 2 * k + 1 - near
    repeats = np.ones(len(x), dtype=np.intp)
    repeats[k] = 2
    result = Line(x.repeat(repeats), y.repeat(repeats), tags.repeat(repeats[:-1]))
    added = k + np.arange(1, len(k) + 1)
    result.x[added] = x[near] + (x[far] - x[near]) * ((level - y[near]) / (y[far] - y[near]))
    result.y[added] = level
    return result


def simpler(line: Line, tolerance: float) -> Line:
    keep = simplified(line.x, line.y, tolerance, np.flatnonzero(np.diff(line.tags)) + 1)
    return Line(line.x[keep], line.y[keep], line.tags[keep[:-1]])


def draw(painter: QPainter, line: Line, stroke: QPen) -> None:
    if len(line.x) > _MANY and stroke.dashPattern():  # Dashes need the line in one piece.
        line = simpler(line, 0.05)
    if len(line.x) > _MANY:
        draw_in_segments(painter, line, stroke)
    else:
        painter.setPen(stroke)
        painter.drawPolyline(line.polygon())


def draw_tagged(painter: QPainter, line: Line, strokes: dict[int, QPen]) -> None:
    """Each segment with the pen of its tag, later pens on top. Other tags are not drawn."""
    tags = line.tags
    if len(tags) > _MANY or np.count_nonzero(tags[1:] != tags[:-1]) > _MOST_RUNS:
        for tag, stroke in strokes.items():
            draw_in_segments(painter, line, stroke, np.flatnonzero(tags == tag))
    elif len(tags):
        draw_runs(painter, line, strokes)


def draw_runs(painter: QPainter, line: Line, strokes: dict[int, QPen]) -> None:
    """Like `draw_tagged`, for a line known to be made of short, smooth runs."""
    x, y, tags = line
    polygon, changes = line.polygon(), (tags[1:] != tags[:-1]).nonzero()[0] + 1
    runs = [(tags[start], start, stop) for start, stop in pairwise([0, *changes.tolist(), len(tags)])]
    for tag, stroke in strokes.items():
        painter.setPen(stroke)
        for start, stop in (run[1:] for run in runs if run[0] == tag):
            if abs(x[stop] - x[start]) + abs(y[stop] - y[start]) < 1e-3:
                painter.drawPoint(polygon[start])  # A stretch that has collapsed still shows.
            painter.drawPolyline(polygon.mid(start, stop - start + 1))


def fate_pens(theme: Theme, width: float) -> dict[int, QPen]:
    return {fate: pen(name, width) for fate, name in enumerate(theme.fates)}


def fill_between(painter: QPainter, first: Line, second: Line, name: str, opacity: float) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour(name, opacity))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)  # A faint tint does not need it.
    painter.drawPolygon(arrayToQPolygonF(np.append(first.x, second.x[::-1]), np.append(first.y, second.y[::-1])))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setBrush(Qt.BrushStyle.NoBrush)


def dot(painter: QPainter, centre: QPointF, radius: float, fill: str, rim: QPen | None = None) -> None:
    painter.setPen(Qt.PenStyle.NoPen if rim is None else rim)
    painter.setBrush(colour(fill))
    painter.drawEllipse(centre, radius, radius)
    painter.setBrush(Qt.BrushStyle.NoBrush)


def level_line(painter: QPainter, plot: Plot, y: float, stroke: QPen) -> None:
    height = plot.point(plot.x_span[0], y).y()
    painter.setPen(stroke)
    painter.drawLine(QLineF(plot.left, height, plot.right, height))


def band(plot: Plot, left: float, right: float, narrowest: float = 0.0) -> QRectF:
    """The plot's full height between two values of x."""
    start, stop = (plot.point(x, plot.y_span[0]).x() for x in (left, right))
    grow = max(narrowest - (stop - start), 0) / 2
    return QRectF(start - grow, plot.top, stop - start + 2 * grow, plot.area.height())


def _confined(line: Line, low: float, high: float) -> Line:
    if line.y.min() >= low and line.y.max() <= high:
        return line
    x, y, tags = cut(cut(line, low), high)
    return Line(x, np.clip(y, low, high), tags)


def _transposed(line: Line) -> Line:
    return Line(line.y, line.x, line.tags)


def _by_columns(line: Line, width: float) -> Line:
    """The first, the lowest, the highest and the last point of each thin column."""
    x, y, tags = line
    column = np.floor(x / width)
    starts = np.flatnonzero(np.append(True, column[1:] != column[:-1]))
    sizes = np.diff(starts, append=len(x))
    keep = np.zeros(len(x), dtype=bool)
    keep[starts] = keep[starts + sizes - 1] = True
    for extreme in (np.minimum, np.maximum):
        reached = np.flatnonzero(y == np.repeat(extreme.reduceat(y, starts), sizes))
        keep[reached[np.searchsorted(reached, starts)]] = True
    if len(changes := np.flatnonzero(tags[1:] != tags[:-1])) <= _MANY:
        keep[changes + 1] = True
    kept = np.flatnonzero(keep)
    return Line(x[kept], y[kept], tags[kept[:-1]])


def draw_in_segments(painter: QPainter, line: Line, stroke: QPen, chosen: Indices | None = None) -> None:
    """Qt's stroker is slow on a long level line, and takes seconds over one that crosses itself often."""
    chosen = np.arange(len(line.tags)) if chosen is None else chosen
    if not len(chosen):
        return
    segments = PrimitiveArray(QLineF, 4)
    segments.resize(len(chosen))
    segments.ndarray()[:] = np.column_stack((line.x[chosen], line.y[chosen], line.x[chosen + 1], line.y[chosen + 1]))
    # Square ends close the gaps at sharp corners, but would show as beads along a sparse, smooth line.
    cap = Qt.PenCapStyle.SquareCap if len(line.tags) > _MOST_RUNS else Qt.PenCapStyle.FlatCap
    painter.setPen(QPen(stroke.color(), stroke.widthF(), cap=cap))
    painter.drawLines(*segments.drawargs())
