"""Stroking a line in whichever of Qt's ways is quick for it."""

from itertools import pairwise

import numpy as np
from PyQt6.QtCore import QLineF, Qt
from PyQt6.QtGui import QPainter, QPen, QPolygonF
from pyqtgraph.Qt.internals import PrimitiveArray

from hsstudio.stage.lines import MANY, Line, simpler
from hsstudio.stage.text.glyphs import is_on_pixels
from solver.arrays import Indices

_MOST_RUNS = 200
# A translucent stroke that is shorter paints nothing, and Qt writes it into a PDF as a syntax error.
_SHORTEST = 1e-6


def draw(painter: QPainter, line: Line, stroke: QPen) -> None:
    # Dashes need the line in one piece. One with far more points is noise, which shows no dashes anyway.
    if MANY < len(line.x) <= 2 * MANY and stroke.dashPattern():
        line = simpler(line, 0.05)
    if len(line.x) > MANY:
        draw_in_segments(painter, line, stroke)
    else:
        painter.setPen(stroke)
        _draw_polyline(painter, line.polygon())


def draw_tagged(painter: QPainter, line: Line, strokes: dict[int, QPen]) -> None:
    """Each segment with the pen of its tag, later pens on top. Other tags are not drawn."""
    tags = line.tags
    if len(tags) > MANY or np.count_nonzero(tags[1:] != tags[:-1]) > _MOST_RUNS:
        for tag, stroke in strokes.items():
            draw_in_segments(painter, line, stroke, np.flatnonzero(tags == tag))
    elif len(tags):
        draw_runs(painter, line, strokes)


def draw_runs(painter: QPainter, line: Line, strokes: dict[int, QPen]) -> None:
    """Like `draw_tagged`, for a line known to be made of short, smooth runs."""
    x, y, tags = line
    polygon, changes = line.polygon(), (tags[1:] != tags[:-1]).nonzero()[0] + 1
    runs = [(int(tags[start]), start, stop) for start, stop in pairwise([0, *changes.tolist(), len(tags)])]
    is_raster = is_on_pixels(painter)
    for tag, stroke in strokes.items():
        if own := [run[1:] for run in runs if run[0] == tag]:
            painter.setPen(_quickly_joined(stroke) if is_raster else stroke)
        for start, stop in own:
            if abs(x[stop] - x[start]) + abs(y[stop] - y[start]) < 1e-3:
                painter.drawPoint(polygon[start])  # A stretch that has collapsed still shows.
            _draw_polyline(painter, polygon.mid(start, stop - start + 1))


def _draw_polyline(painter: QPainter, points: QPolygonF) -> None:
    if (box := points.boundingRect()).width() + box.height() > _SHORTEST:
        painter.drawPolyline(points)


def _quickly_joined(stroke: QPen) -> QPen:
    """A mitre that is cut short looks like a round join, and is a quarter quicker to draw."""
    result = QPen(stroke)
    result.setJoinStyle(Qt.PenJoinStyle.MiterJoin)
    result.setMiterLimit(0.25)
    return result


def draw_in_segments(painter: QPainter, line: Line, stroke: QPen, chosen: Indices | None = None) -> None:
    """Qt's stroker is slow on a long horizontal line, and takes seconds over one that crosses itself often."""
    chosen = np.arange(len(line.tags)) if chosen is None else chosen
    if not is_on_pixels(painter):
        chosen = chosen[np.hypot(np.diff(line.x), np.diff(line.y))[chosen] > _SHORTEST]
    if not len(chosen):
        return
    segments = PrimitiveArray(QLineF, 4)
    segments.resize(len(chosen))
    segments.ndarray()[:] = np.column_stack((line.x[chosen], line.y[chosen], line.x[chosen + 1], line.y[chosen + 1]))
    # Square ends close the gaps at sharp corners, but would show as beads along a sparse, smooth line.
    cap = Qt.PenCapStyle.SquareCap if len(line.tags) > _MOST_RUNS else Qt.PenCapStyle.FlatCap
    painter.setPen(QPen(stroke.color(), stroke.widthF(), cap=cap))
    painter.drawLines(*segments.drawargs())
