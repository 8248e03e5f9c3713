"""Panels that draw one of the solution's functions, such as y, U, V and H over ξ."""

import numpy as np
from PyQt6.QtCore import QPointF, QRectF

from hsstudio.results.overlays import Overlay
from hsstudio.results.thinning import Graph
from hsstudio.scene.panels import PanelEntry
from hsstudio.stage import lines
from hsstudio.stage.compositor import Depth
from hsstudio.stage.frame import Frame
from hsstudio.stage.layer import Layer
from hsstudio.stage.lines import Line
from hsstudio.stage.panels.base import Panel
from hsstudio.stage.panels.trails import Trails, past_trail_times, trail_pen
from hsstudio.stage.theme import pen
from solver.arrays import Floats, Indices
from solver.drawing.outline import XI, Fate, Y
from solver.drawing.particles import Particle
from solver.drawing.simplify import segment_distance

_NEVER = np.array([Fate.NEVER_BREAKS], dtype=np.intp)


class GraphPanel(Panel, draws=["y", "U", "V"]):
    """One row of the outline against another, as its entry's axes name them."""

    def set_up(self) -> None:
        x_axis, y_axis = self.entry.x_axis, self.entry.y_axis
        assert x_axis and y_axis and x_axis.row is not None and y_axis.row is not None
        self.rows = x_axis.row, y_axis.row
        self.trails = Trails(self, self.rows)
        self.main_line: Line | None = None  # as it was last drawn
        self.overlay_lines: dict[Overlay, Line] = {}  # likewise
        self.words: list[QRectF] = []  # the labels so far, which later ones avoid

    @classmethod
    def shows(cls, entry: PanelEntry, overlay: Overlay) -> bool:
        return all(axis is None or axis.row in overlay.rows for axis in (entry.x_axis, entry.y_axis))

    def graphs(self) -> list[Graph]:
        return [Graph(self, *self.rows, self.unfolded)]

    def line(
        self, frame: Frame, values: Floats, fate: Indices | None = None, row: int | None = None, is_whole: bool = True
    ) -> Line:
        if self.rows[0] == Y:
            whole = self.unrolled(frame, values)
            values, fate = whole.values, None if fate is None else whole.of_spans(fate)
        return self._traced(frame, values, fate, row, is_whole)

    def line_of(self, frame: Frame, overlay: Overlay) -> Line:
        return self.line(frame, self.curve_of(frame, overlay), is_whole=overlay.stored_time(0.0) is None)

    def _traced(self, frame: Frame, values: Floats, fate: Indices | None, row: int | None, is_whole: bool) -> Line:
        x, y = values[self.rows[0]], values[self.rows[1] if row is None else row]
        if self.rows[0] == Y and is_whole:  # Beyond the end nodes, the functions of x are constant.
            x = np.concatenate(([min(self.x_span[0], x[0])], x, [max(self.x_span[1], x[-1])]))
            y = np.concatenate((y[:1], y, y[-1:]))
            fate = None if fate is None else np.concatenate((_NEVER, fate, _NEVER))
        return lines.traced(self, x, y, frame.pixel, fate)

    def layer_key(self, frame: Frame, depth: Depth) -> object:
        key = super().layer_key(frame, depth)
        return key if depth is Depth.GROUND else (key, self._trail_times(frame))

    def draw_static(self, layer: Layer, frame: Frame) -> None:
        for t in self._trail_times(frame):
            layer.line(self.line(frame, self.trails.values(frame, t)), trail_pen(frame))

    def draw_live(self, layer: Layer, frame: Frame) -> None:
        self.words = self.trails.draw_labels(layer, frame) if self._trail_times(frame) else list(frame.note_boxes)
        self.draw_curves(layer, frame)

    def _trail_times(self, frame: Frame) -> tuple[float, ...]:
        return past_trail_times(frame)

    def draw_curves(self, layer: Layer, frame: Frame) -> None:
        theme = frame.theme
        self.main_line = main = self.line(frame, frame.outline.values, frame.outline.fate)
        self.draw_under(layer, frame, main)
        if frame.selected is not None:
            self._draw_selection(layer, frame, *frame.selected)
        self.overlay_lines = {}
        overlays = (overlay for overlay in frame.overlays if self.shows(self.entry, overlay))
        for overlay in sorted((None, *overlays), key=theme.height_of):
            if overlay is None:
                layer.line(main, theme.fate_pens())
                continue
            with layer.faded(frame.overlays[overlay]):
                self.overlay_lines[overlay] = layer.line(self.line_of(frame, overlay), theme.pen_of(overlay))

    def draw_under(self, layer: Layer, frame: Frame, main: Line) -> None:
        """What moves in time and lies beneath the curves."""

    def curve_of(self, frame: Frame, overlay: Overlay) -> Floats:
        return frame.curve_of(overlay)

    def place_of(self, frame: Frame, particle: Particle) -> QPointF | None:
        values = self.in_view(frame, particle)[:, 0] if self.rows[0] == Y else particle.values
        return self.point(*values[list(self.rows)])

    def particle_at(self, frame: Frame, point: QPointF) -> float | None:
        values = frame.outline.values
        if self.rows[0] == XI:
            return float(np.clip(self.data_at(point)[0], values[XI, 0], values[XI, -1]))
        # The nearest point of the curve, since a whole jump of F shares one x.
        values = self.unrolled(frame, values).values
        x, y = self.stage_x(values[Y]), self.stage_y(values[self.rows[1]])
        distance, along = segment_distance(point.x() * 4, point.y(), x[:-1] * 4, y[:-1], x[1:] * 4, y[1:])
        k = int(np.argmin(distance))
        return float(frame.course.wrapped(values[XI, k] + along[k] * (values[XI, k + 1] - values[XI, k])))

    def _draw_selection(self, layer: Layer, frame: Frame, first: Particle, last: Particle) -> None:
        theme, values = frame.theme, frame.outline.values
        x_row, y_row = self.rows
        inside = (values[XI] > first.values[XI]) & (values[XI] < last.values[XI])
        chosen = np.column_stack((first.values, values[:, inside], last.values))
        if x_row == Y:
            chosen = frame.course.moved_near(chosen, values, sum(self.x_span) / 2, self.unfolded)
        layer.rectangles([lines.band(self, chosen[x_row, 0], chosen[x_row, -1], 5)], theme.highlight, 0.16)
        layer.curve(
            chosen[x_row],
            chosen[y_row],
            pen(theme.highlight, 3.4 * theme.line, opacity=0.75),
        )


class WholeEnergyPanel(GraphPanel, draws=["H"]):
    """On the line H never changes. On a circle energy passes between the particles."""

    def set_ranges(self, frame: Frame) -> None:
        super().set_ranges(frame)
        self.title = f"{'Kept and lost' if frame.course.is_periodic else self.entry.word}  $H$"

    def _trail_times(self, frame: Frame) -> tuple[float, ...]:
        return past_trail_times(frame) if frame.course.is_periodic else ()
