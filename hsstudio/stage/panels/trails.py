"""Earlier times as faint, labelled curves. They lie at fixed times, so a movie lays them down as it passes."""

import weakref
from collections.abc import Callable

import numpy as np
from PyQt6.QtCore import QRectF

from hsstudio.numerals import number
from hsstudio.problem.wave import Span
from hsstudio.results.thinning import Graph, Resolution, thinned
from hsstudio.scene.axes import round_number
from hsstudio.stage.caches import Memo, RecentResults
from hsstudio.stage.frame import Frame
from hsstudio.stage.layer import Layer
from hsstudio.stage.panels.base import Panel
from hsstudio.stage.text.labels import CENTRE, label_box
from hsstudio.stage.theme import Pen, pen
from solver.arrays import Floats
from solver.drawing.outline import Y
from solver.drawing.particles import particles

_MOST = 7
_MOST_KEPT = 100  # outlines, for all the times and views
_COLUMNS = 255
_REACH = np.array([42.0, 12.0])  # of a label from its middle, in stage units
_SIZE = 17.0
_FADE = 0.04  # of the run, for a label to appear


def trail_times(frame: Frame) -> tuple[float, ...]:
    trails, t_end = frame.view.trails, frame.run.t_end
    if isinstance(trails, tuple):
        return tuple(t for t in trails if t <= t_end)
    step = round_number(t_end / _MOST, up=True)
    return tuple(float(f"{k * step:.12g}") for k in range(round(t_end / step - 0.25))) if trails else ()


def past_trail_times(frame: Frame) -> tuple[float, ...]:
    return tuple(t for t in trail_times(frame) if t < frame.t) if frame.view.trails else ()


def trail_pen(frame: Frame) -> Pen:
    return pen(frame.theme.rule, frame.theme.thin(frame.pixel))


class Trails:
    """Those of one graph. They are worked out anew only when the run changes, or the view does by much."""

    def __init__(self, panel: Panel, rows: tuple[int, int]) -> None:
        self._plot, self._rows = panel, rows
        self._outlines: RecentResults[Floats] = RecentResults(_MOST_KEPT)
        self._places: Memo[dict[float, Floats]] = Memo()

    def values(self, frame: Frame, t: float) -> Floats:
        """The rows of an outline at time t."""
        window = Resolution.around(self._plot)
        graphs = [Graph(window, *self._rows, self._plot.unfolded)]
        return self._outlines.get(
            frame.run,
            (t, window, frame.pixel, self._plot.unfolded),
            lambda: thinned(frame.solution, t, graphs, frame.pixel).values,
        )

    def draw_labels(self, layer: Layer, frame: Frame) -> list[QRectF]:
        """Each stays at one point of its trail, or slides along it to remain in view. Returns their boxes."""
        if self._plot.unfolded:  # Their places were chosen against x.
            return list(frame.note_boxes)
        times = trail_times(frame)
        key = weakref.ref(frame.run), times, self._plot.area.size(), frame.view.camera
        places = self._places.get(key, lambda: self._label_places(frame, times))
        (low, high), margin = self._plot.x_span, 48 / self._plot.x_scale

        def place_of(t: float) -> Floats:
            x = min(max(places[t][0], low + margin), high - margin)
            if x == places[t][0]:
                return places[t]
            return np.array([x, np.interp(x, *self._curve(frame, self.values(frame, t), (low, high)))])

        return draw_trail_labels(layer, frame, place_of)

    def _curve(self, frame: Frame, values: Floats, view: Span) -> Floats:
        """The graph's two rows, on a circle with their copies in view."""
        return (frame.course.unrolled(values, view).values if self._rows[0] == Y else values)[list(self._rows)]

    def _label_places(self, frame: Frame, times: tuple[float, ...]) -> dict[float, Floats]:
        """For each trail, the point in view where its label hides least."""
        plot, x_row = self._plot, self._rows[0]
        x_axis, y_axis = (frame.spans_of_run[axis.name] for axis in (plot.entry.x_axis, plot.entry.y_axis) if axis)
        curves = [
            self._curve(frame, particles(frame.solution, t, frame.run.survey.beads).values, x_axis) for t in times
        ]
        low, high = np.array([x_axis, y_axis]).T[..., None]
        if x_row == Y:  # The flat ends are part of the curve too.
            ends = x_axis[0] + np.array([0.1, 0.9]) * (x_axis[1] - x_axis[0])
            curves = [
                np.hstack(([[min(ends[0], c[0, 0])], c[1, :1]], c, [[max(ends[1], c[0, -1])], c[1, -1:]]))
                for c in curves
            ]
        size = np.array([[plot.area.width()], [plot.area.height()]])
        return dict(zip(times, clearest_points(curves, low, high, size), strict=True))


class PeakedTrails:
    """Those of a density, each labelled over its peak. `curve(frame, t)` gives its rows x and y."""

    def __init__(self, panel: Panel, curve: Callable[[Frame, float], Floats]) -> None:
        self._plot, self._curve = panel, curve
        self._curves: RecentResults[Floats] = RecentResults(_MOST_KEPT)

    def draw(self, layer: Layer, frame: Frame) -> None:
        for t in past_trail_times(frame):
            x, y = self._values(frame, t)
            layer.curve(x, y, trail_pen(frame))

    def draw_labels(self, layer: Layer, frame: Frame) -> list[QRectF]:
        plot = self._plot

        def place_of(t: float) -> Floats:
            x, y = self._values(frame, t)
            # The last of the peaks that are about as high, so that the label does not hop between twins.
            last = np.flatnonzero(y >= y.max() - 0.05 * np.ptp(y))[-1]
            near = np.flatnonzero(np.abs(x - x[last]) * plot.x_scale < 2 * _SIZE)
            peak = near[np.argmax(y[near])]
            return np.array([x[peak], min(y[peak] + _SIZE / plot.y_scale, plot.y_span[1] - 3 * _SIZE / plot.y_scale)])

        return draw_trail_labels(layer, frame, place_of)

    def _values(self, frame: Frame, t: float) -> Floats:
        return self._curves.get(frame.run, (t, self._plot.cache_key(frame, frame.run)), lambda: self._curve(frame, t))


def clearest_points(curves: list[Floats], low: Floats, high: Floats, size: Floats) -> list[Floats]:
    """A point (x, y) of each curve, in a box of that size in stage units that spans from `low` to `high`.

    A label there hides little: a level piece of its own curve costs nothing, and a crest or a front costs most.
    """
    scaled = [(curve - low) / (high - low) * size for curve in curves]
    columns = np.linspace(0, size[0, 0], _COLUMNS)
    heights = np.array([np.interp(columns, *curve) for curve in scaled])
    bends = np.abs(np.gradient(heights, axis=1)) + 5 * np.abs(np.gradient(np.gradient(heights, axis=1), axis=1))
    chosen, taken = [], np.empty((2, 0))
    for index, curve in enumerate(scaled):
        x = np.clip(columns[::3], curve[0, 0], curve[0, -1])
        own = np.array([x, np.interp(x, *curve)])
        is_under = (np.abs(x[:, None, None] - columns) < _REACH[0]) & (
            np.abs(own[1, :, None, None] - heights) < _REACH[1]
        )
        hidden = (is_under * bends).sum(axis=(1, 2)) + 10 * np.delete(is_under, index, axis=1).any(axis=2).sum(axis=1)
        crowded = 500 * (np.abs(own[:, :, None] - taken[:, None]) < 2.1 * _REACH[:, None, None]).all(axis=0).any(axis=1)
        is_inside = ((own > _REACH[:, None]) & (own < size - _REACH[:, None])).all(axis=0)
        # Of equally good points, the rightmost.
        best = own[:, [np.argmin(hidden + crowded + 1e4 * ~is_inside - x / size[0])]]
        chosen.append((low + best / size * (high - low))[:, 0])
        taken = np.hstack((taken, best))
    return chosen


def draw_trail_labels(layer: Layer, frame: Frame, place_of: Callable[[float], Floats]) -> list[QRectF]:
    """A label that would leave the panel or cover an earlier one is left out."""
    plot, theme = layer.plot, frame.theme
    taken = frame.note_boxes + layer.label_boxes
    for t in past_trail_times(frame):
        text, point = f"$t = {number(t, 3)}$", plot.point(*place_of(t))
        box = label_box(text, point.x(), point.y() + 0.3 * _SIZE, _SIZE, CENTRE)
        if plot.area.contains(box) and not any(box.intersects(other) for other in taken):
            taken.append(box)
            with layer.faded((frame.t - t) / (_FADE * frame.run.t_end) if theme.medium.fades_labels else 1):
                layer.label(text, point.x(), point.y() + 0.3 * _SIZE, _SIZE, theme.muted, CENTRE, backing=theme.paper)
    return taken
