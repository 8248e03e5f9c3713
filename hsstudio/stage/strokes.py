"""Stroking a line in whichever of Qt's ways is quick for it."""

from itertools import pairwise

import numpy as np
from PyQt6.QtCore import QLineF, Qt
from PyQt6.QtGui import QPainter, QPen, QPolygonF
from pyqtgraph.Qt.internals import PrimitiveArray

from hsstudio.stage.lines import MANY, Line, simpler
from hsstudio.stage.text.glyphs import is_on_pixels
from hsstudio.stage.theme import Pen
from solver.arrays import Floats, Indices, prefix_sums

_MOST_RUNS = 200
# A translucent stroke that is shorter paints nothing, and Qt writes it into a PDF as a syntax error.
_SHORTEST = 1e-6
_STRAIGHT = 0.01  # stage units, by which a dash may be longer than its chord


def draw(painter: QPainter, line: Line, stroke: QPen) -> None:
    # Dashes need the line in one piece. One with far more points is noise, which shows no dashes anyway.
    is_dashed = len(line.x) <= 2 * MANY and bool(stroke.dashPattern())
    if is_dashed and is_on_pixels(painter) and stroke.widthF() * painter.deviceTransform().m11() > 1:
        _draw_dashes(painter, line, stroke)
        return
    if is_dashed and len(line.x) > MANY:
        line = simpler(line, 0.05)
    if len(line.x) > MANY:
        draw_in_segments(painter, line, stroke)
    else:
        painter.setPen(stroke)
        _draw_polyline(painter, line.polygon())


def _draw_dashes(painter: QPainter, line: Line, stroke: QPen) -> None:
    """As short straight pieces, which takes a quarter of the time of Qt's dashing of a line over a pixel wide."""
    x, y, _ = line
    along, pattern = prefix_sums(_lengths(x, y)), prefix_sums(stroke.widthF() * np.array(stroke.dashPattern()))
    edges = (np.arange(0, along[-1] + pattern[-1], pattern[-1])[:, None] + pattern[:-1]).ravel()
    # A dash is cut at the line's points only where it bends, since each cut leaves a faint seam.
    is_bent = edges[1:] - edges[:-1] - _lengths(np.interp(edges, along, x), np.interp(edges, along, y)) > _STRAIGHT
    cuts = np.sort(np.concatenate((edges, along[is_bent[edges.searchsorted(along, side="right") - 1]])))
    inked = (edges.searchsorted(cuts[:-1], side="right") % 2).nonzero()[0]
    pieces = Line(np.interp(cuts, along, x), np.interp(cuts, along, y), inked)
    _draw_segments(painter, pieces, inked, QPen(stroke.color(), stroke.widthF(), cap=Qt.PenCapStyle.FlatCap))


def _lengths(x: Floats, y: Floats) -> Floats:
    return np.hypot(x[1:] - x[:-1], y[1:] - y[:-1])


def draw_tagged(painter: QPainter, line: Line, strokes: dict[int, Pen]) -> None:
    """Each segment with the pen of its tag, later pens on top. Other tags are not drawn."""
    tags = line.tags
    if len(tags) > MANY or np.count_nonzero(tags[1:] != tags[:-1]) > _MOST_RUNS:
        for tag, stroke in strokes.items():
            draw_in_segments(painter, line, stroke, np.flatnonzero(tags == tag))
    elif len(tags):
        draw_runs(painter, line, strokes)


def draw_runs(painter: QPainter, line: Line, strokes: dict[int, Pen]) -> None:
    """Like `draw_tagged`, for a line known to be made of short, smooth runs."""
    x, y, tags = line
    polygon, starts = line.polygon(), [0, *((tags[1:] != tags[:-1]).nonzero()[0] + 1).tolist()]
    runs: dict[int, list[tuple[int, int]]] = {}
    for tag, run in zip(tags[starts].tolist(), pairwise([*starts, len(tags)]), strict=True):
        runs.setdefault(tag, []).append(run)
    is_raster = is_on_pixels(painter)
    for tag in filter(runs.__contains__, strokes):
        painter.setPen(strokes[tag].quickly_joined if is_raster else strokes[tag])
        for start, stop in runs[tag]:
            points = polygon.mid(start, stop - start + 1)
            if abs(x.item(stop) - x.item(start)) + abs(y.item(stop) - y.item(start)) > 1e-3:
                painter.drawPolyline(points)
            else:
                painter.drawPoint(polygon[start])  # A stretch that has collapsed still shows.
                _draw_polyline(painter, points)


def _draw_polyline(painter: QPainter, points: QPolygonF) -> None:
    if (box := points.boundingRect()).width() + box.height() > _SHORTEST:
        painter.drawPolyline(points)


def draw_in_segments(painter: QPainter, line: Line, stroke: QPen, chosen: Indices | None = None) -> None:
    """Qt's stroker is slow on a long horizontal line, and takes seconds over one that crosses itself often."""
    chosen = np.arange(len(line.tags)) if chosen is None else chosen
    if not is_on_pixels(painter):
        chosen = chosen[_lengths(line.x, line.y)[chosen] > _SHORTEST]
    # Square ends close the gaps at sharp corners, but would show as beads along a sparse, smooth line.
    cap = Qt.PenCapStyle.SquareCap if len(line.tags) > _MOST_RUNS else Qt.PenCapStyle.FlatCap
    _draw_segments(painter, line, chosen, QPen(stroke.color(), stroke.widthF(), cap=cap))


def _draw_segments(painter: QPainter, line: Line, chosen: Indices, stroke: QPen) -> None:
    if len(chosen):
        segments = PrimitiveArray(QLineF, 4)
        segments.resize(len(chosen))
        segments.ndarray().T[:] = line.x[chosen], line.y[chosen], line.x[chosen + 1], line.y[chosen + 1]
        painter.setPen(stroke)
        painter.drawLines(*segments.drawargs())
