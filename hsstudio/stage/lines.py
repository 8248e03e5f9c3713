"""Curves on their way to the painter: mapped by their box, clipped, and thinned to the screen's resolution."""

from typing import NamedTuple

import numpy as np
from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QPolygonF
from pyqtgraph.functions import arrayToQPolygonF

from hsstudio.results.thinning import TOLERANCE
from hsstudio.stage.plot import Plot
from solver.arrays import Floats, Indices
from solver.drawing.simplify import simplified

_MARGIN = 12.0  # Cut ends, and what is pressed onto the border, lie this far outside the clip.
MANY = 1200  # points, beyond which a line is thinned and drawn by other means
MOST_RUNS = 200  # of one tag, beyond which a line is noise
_FEW = 300  # points, which are stroked more quickly than they are thinned
_GROUPS = 64, 16, 4  # Each divides the one before, so that the groups nest.
_MOSTLY = 0.95
_SPECK = 12.0  # in tolerances, which makes a pixel and a half


class Line(NamedTuple):
    """Points in stage units, with one tag (such as a fate) for each segment."""

    x: Floats
    y: Floats
    tags: Indices

    def polygon(self) -> QPolygonF:
        return arrayToQPolygonF(self.x, self.y)


def traced(plot: Plot, x: Floats, y: Floats, pixel: float, tags: Indices | None = None) -> Line:
    """The visible part of a curve whose x never decreases. `pixel` is a pixel's size in stage units."""
    stage_x = plot.stage_x(x)
    first = max(int(stage_x.searchsorted(plot.left - _MARGIN)) - 1, 0)
    last = min(int(stage_x.searchsorted(plot.right + _MARGIN, side="right")), len(x) - 1)
    marks = np.zeros(last - first, dtype=np.intp) if tags is None else tags[first:last]
    line = Line(stage_x[first : last + 1], plot.stage_y(y[first : last + 1]), marks)
    if len(line.tags) > _FEW:
        line = _without_straight_groups(line, 0.5 * pixel * TOLERANCE, _GROUPS if len(line.tags) > MANY else (5,))
    return clipped(plot, _by_columns(line, pixel * TOLERANCE) if len(line.tags) > MANY else line)


def clipped(plot: Plot, line: Line) -> Line:
    """Far-off points are pulled in to the border, with the visible part of each segment left where it was."""
    left, top, right, bottom = plot.left - _MARGIN, plot.top - _MARGIN, plot.right + _MARGIN, plot.bottom + _MARGIN
    if _strays(line.x, left, right):
        line = _transposed(_confined(_transposed(line), left, right))
    return _confined(line, top, bottom) if _strays(line.y, top, bottom) else line


def cut(line: Line, height: float) -> Line:
    """With a point added wherever the line crosses the height."""
    x, y, tags = line
    above = y < height
    k = (above[1:] != above[:-1]).nonzero()[0]
    if not len(k):
        return line
    near = k + (np.abs(y[k + 1] - height) < np.abs(y[k] - height))  # The other end may be too far off to be precise.
    far = 2 * k + 1 - near
    source = np.concatenate((np.arange(len(x)), k))
    source.sort(kind="stable")
    result = Line(x[source], y[source], tags[source[:-1]])
    added, near_x, near_y = k + np.arange(1, len(k) + 1), x[near], y[near]
    result.x[added] = near_x + (x[far] - near_x) * ((height - near_y) / (y[far] - near_y))
    result.y[added] = height
    return result


def simpler(line: Line, tolerance: float) -> Line:
    keep = simplified(line.x, line.y, tolerance, np.flatnonzero(np.diff(line.tags)) + 1)
    return Line(line.x[keep], line.y[keep], line.tags[keep[:-1]])


def band(plot: Plot, left: float, right: float, narrowest: float = 0.0) -> QRectF:
    """The plot's full height between two values of x."""
    start, stop = (plot.point(x, plot.y_span[0]).x() for x in (left, right))
    grow = max(narrowest - (stop - start), 0) / 2
    return QRectF(start - grow, plot.top, stop - start + 2 * grow, plot.area.height())


def _strays(values: Floats, low: float, high: float) -> bool:
    return not low <= values[values.argmin()] <= values[values.argmax()] <= high  # Quicker than min and max.


def _confined(line: Line, low: float, high: float) -> Line:
    x, y, tags = cut(cut(line, low), high)
    return Line(x, np.minimum(np.maximum(y, low), high), tags)


def _transposed(line: Line) -> Line:
    return Line(line.y, line.x, line.tags)


def _without_straight_groups(line: Line, tolerance: float, sizes: tuple[int, ...]) -> Line:
    """Each group of points of one tag that is straight to within the tolerance keeps only its ends.

    Noise changes its tag at every few points. There a group of about a pixel takes its highest tag, which lies on top.
    Unlike `simpler`, it takes a fixed few passes, so it can be done for every frame.
    """
    x, y, tags = line
    keep, changes = np.ones(len(x), dtype=bool), np.append(0, np.cumsum(tags[1:] != tags[:-1]))
    for size in sizes:
        stop = len(tags) // size * size
        run, rise = (np.diff(values[: stop + 1 : size]) for values in (x, y))
        # A column for each group, since numpy is slow to reduce short rows.
        across, up = (
            np.subtract(values[:stop].reshape(-1, size).T, values[:stop:size], order="C") for values in (x, y)
        )
        # x never decreases, so a point can overshoot the chord's ends only upwards or downwards.
        aside = np.abs(across * rise - up * run).max(axis=0) <= tolerance * (length := np.hypot(run, rise))
        within = np.abs(up - rise / 2).max(axis=0) <= np.abs(rise) / 2 + tolerance
        has_one_tag = changes[size - 1 : stop : size] == changes[:stop:size]
        is_straight = aside & within & (has_one_tag | ((length < _SPECK * tolerance) & (changes[-1] > MOST_RUNS)))
        keep[:stop].reshape(-1, size)[is_straight, 1:] = False
        if is_straight.mean() > _MOSTLY:
            break
    kept = np.flatnonzero(keep)
    return Line(x[kept], y[kept], np.maximum.reduceat(tags, kept[:-1]))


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
    if len(changes := np.flatnonzero(tags[1:] != tags[:-1])) <= MANY:
        keep[changes + 1] = True
    kept = np.flatnonzero(keep)
    return Line(x[kept], y[kept], tags[kept[:-1]])
