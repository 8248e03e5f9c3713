"""Stroking a line in whichever of Qt's ways is quick for it."""

import math

import numpy as np
from PyQt6.QtCore import QLineF, Qt
from PyQt6.QtGui import QPainter, QPen, QPolygonF
from pyqtgraph.Qt.internals import PrimitiveArray

from hsstudio.stage.lines import MANY, MOST_RUNS, Line, simpler
from hsstudio.stage.text.glyphs import is_on_pixels
from hsstudio.stage.theme import Pen
from solver.arrays import Floats, Indices, prefix_sums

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


def draw_faint(painter: QPainter, line: Line, stroke: QPen) -> None:
    """For a thin, solid line. On pixels its separate segments are quicker, and their seams do not show."""
    if is_on_pixels(painter):
        _draw_segments(painter, line, np.arange(len(line.tags)), stroke, Qt.PenCapStyle.FlatCap)
    else:
        draw(painter, line, stroke)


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
    _draw_segments(painter, pieces, inked, stroke, Qt.PenCapStyle.FlatCap)


def _lengths(x: Floats, y: Floats) -> Floats:
    return np.hypot(x[1:] - x[:-1], y[1:] - y[:-1])


def draw_tagged(painter: QPainter, line: Line, strokes: dict[int, Pen]) -> None:
    """Each segment with the pen of its tag, later pens on top. Other tags are not drawn."""
    tags = line.tags
    if len(tags) > MANY or len(changes := _changes(tags)) > MOST_RUNS:
        for tag, stroke in strokes.items():
            draw_in_segments(painter, line, stroke, np.flatnonzero(tags == tag))
    elif len(tags):
        draw_runs(painter, line, strokes, changes)


def draw_runs(painter: QPainter, line: Line, strokes: dict[int, Pen], changes: Indices | None = None) -> None:
    """Like `draw_tagged`, for a line known to be made of short, smooth runs of one tag."""
    x, y, tags = line
    ends = [0, *(_changes(tags) if changes is None else changes).tolist(), len(tags)]
    run_tags, points = tags[ends[:-1]].tolist(), list(zip(x[ends].tolist(), y[ends].tolist(), strict=True))
    polygon, is_raster, later = line.polygon(), is_on_pixels(painter), set(strokes)
    held, last = None, len(run_tags) - 1
    for tag, stroke in strokes.items():
        later.remove(tag)
        plain, covered = stroke.on_pixels if is_raster else (stroke, stroke)
        for k in [k for k, own in enumerate(run_tags) if own == tag]:
            wanted = covered if 0 < k < last and run_tags[k - 1] in later and run_tags[k + 1] in later else plain
            if wanted is not held:  # Qt sets its stroker up again for every pen that it is given.
                painter.setPen(held := wanted)
            run = polygon.mid(ends[k], ends[k + 1] - ends[k] + 1)
            if math.dist(points[k], points[k + 1]) > 1e-3:
                painter.drawPolyline(run)
            else:
                painter.drawPoint(run[0])  # A stretch that has collapsed still shows.
                _draw_polyline(painter, run)


def _changes(tags: Indices) -> Indices:
    return (tags[1:] != tags[:-1]).nonzero()[0] + 1


def _draw_polyline(painter: QPainter, points: QPolygonF) -> None:
    if (box := points.boundingRect()).width() + box.height() > _SHORTEST:
        painter.drawPolyline(points)


def draw_in_segments(painter: QPainter, line: Line, stroke: QPen, chosen: Indices | None = None) -> None:
    """Qt's stroker is slow on a long horizontal line, and takes seconds over one that crosses itself often."""
    chosen = np.arange(len(line.tags)) if chosen is None else chosen
    if not is_on_pixels(painter):
        chosen = chosen[_lengths(line.x, line.y)[chosen] > _SHORTEST]
    # Square ends close the gaps at sharp corners, but would show as beads along a sparse, smooth line.
    cap = Qt.PenCapStyle.SquareCap if len(line.tags) > MOST_RUNS else Qt.PenCapStyle.FlatCap
    _draw_segments(painter, line, chosen, stroke, cap)


def _draw_segments(painter: QPainter, line: Line, chosen: Indices, stroke: QPen, cap: Qt.PenCapStyle) -> None:
    if len(chosen):
        segments = PrimitiveArray(QLineF, 4)
        segments.resize(len(chosen))
        segments.ndarray().T[:] = line.x[chosen], line.y[chosen], line.x[chosen + 1], line.y[chosen + 1]
        painter.setPen(QPen(stroke.color(), stroke.widthF(), cap=cap))
        painter.drawLines(*segments.drawargs())
