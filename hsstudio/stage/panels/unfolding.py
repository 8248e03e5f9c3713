"""The panels over x that unfold into ξ, and among them that of the energy F."""

import math
import weakref

import numpy as np
from PyQt6.QtCore import QPointF

from hsstudio.results.overlays import Overlay
from hsstudio.results.ranges import Spans
from hsstudio.results.thinning import Graph
from hsstudio.scene.axes import resolvable
from hsstudio.stage.frame import Frame
from hsstudio.stage.layer import Layer
from hsstudio.stage.lines import Line
from hsstudio.stage.panels.graphs import GraphPanel
from hsstudio.stage.text.labels import RIGHT, label, label_box
from hsstudio.stage.theme import DASHED, pen
from hsstudio.stage.ticks import Ticks
from solver.arrays import Floats
from solver.drawing.outline import XI, H, V, Y

_ROOM_FOR_ALL_BEADS = 150  # line widths


class UnfoldingPanel(GraphPanel):
    """It draws against (1 − m)·y + m·ξ, where m is the view's `lagrangian`. In between, its x axis has no numbers."""

    unfolded_symbol: str

    def set_ranges(self, frame: Frame) -> None:
        super().set_ranges(frame)
        self.unfolded = part = frame.view.lagrangian
        self._frame = weakref.ref(frame)
        symbol, self.x_label = {0.0: (self.entry.symbol, "$x$"), 1.0: (self.unfolded_symbol, "$ξ$")}.get(
            part, ("", "$x → ξ$")
        )
        self.title, self.short_title = f"{self.entry.word}  ${symbol}$", f"${symbol}$" * bool(symbol)
        self.x_axis.fixed_ticks = None if symbol else Ticks([], [])
        if part:
            low, high = (1 - part) * np.array(frame.spans["x"]) + part * np.array(frame.spans["xi"])
            self.set_spans((low, high), self.y_span)

    def moved_spans(self, frame: Frame) -> Spans:
        """A zoom or a pan goes to x and to ξ alike."""
        spans = super().moved_spans(frame)
        if self.unfolded and "x" in spans:
            parts = (np.array(spans["x"]) - self.x_span[0]) / np.ptp(self.x_span)
            for axis in ("x", "xi"):
                low, high = (frame.spans[axis][0] + parts * np.ptp(frame.spans[axis])).tolist()
                spans[axis] = resolvable((low, high))
        return spans

    def place_at(self, x: float, y: float) -> QPointF:
        return self.point(x + float(np.interp(x, *self._offsets)), y)

    def values_at(self, point: QPointF) -> tuple[float, float]:
        (x, y), (places, offsets) = self.data_at(point), self._offsets
        return x - float(np.interp(x, places + offsets, offsets)), y

    def line_of(self, frame: Frame, overlay: Overlay) -> Line:
        """What has no particles of its own goes along with ours, as it fades."""
        if not self.unfolded or XI in overlay.rows:
            return super().line_of(frame, overlay)
        places, offsets = self._offsets
        values = frame.course.unrolled(self.curve_of(frame, overlay), (places[0], places[-1])).values.copy()
        values[Y] += np.interp(values[Y], places, offsets)
        return self._traced(frame, values, None, None, overlay.stored_time(0.0) is None)

    def draw_beads(self, layer: Layer, frame: Frame) -> None:
        values, source, _ = self.unrolled(frame, frame.beads.values)
        shown = source % math.ceil(_ROOM_FOR_ALL_BEADS * frame.theme.line / self.area.width()) == 0
        fate, radius = frame.beads.fate[source[shown]], 1.25 * frame.theme.line
        layer.beads(values[Y, shown], values[self.rows[1], shown], fate, radius, frame.theme)

    @property
    def _offsets(self) -> Floats:
        """Some places x, and how far unfolding has moved each."""
        if not self.unfolded or (frame := self._frame()) is None:
            return np.zeros((2, 1))
        whole = self.unrolled(frame, frame.outline.values)
        return np.array([whole.places, whole.values[Y] - whole.places])


class EnergyPanel(UnfoldingPanel, draws=["F"]):
    """F, under G. The gap between them is what has been dissipated."""

    unfolded_symbol = "V(t, ξ)"

    def graphs(self) -> list[Graph]:
        return [Graph(self, Y, row, self.unfolded) for row in (V, H)]

    def draw_live(self, layer: Layer, frame: Frame) -> None:
        """Beads show that a jump is made of particles. In the look for a desk they come only with the unfolding."""
        super().draw_live(layer, frame)
        if opacity := frame.view.particles * (1.0 if frame.theme.is_for_talk else 1 - self.foldedness):
            with layer.faded(opacity):
                self.draw_beads(layer, frame)

    def draw_under(self, layer: Layer, frame: Frame, main: Line) -> None:
        theme, values = frame.theme, frame.outline.values
        if (values[H, -1] - values[V, -1]) * self.y_scale < 0.2:
            return
        lossless = self.line(frame, values, row=H)
        layer.fill(main, lossless, theme.broken, 0.13)
        layer.line(lossless, pen(theme.rule, 0.55 * theme.line, DASHED))
        self._name_the_gap(layer, frame, main, lossless)

    def _name_the_gap(self, layer: Layer, frame: Frame, main: Line, lossless: Line) -> None:
        end = self.period_in_view(frame)[1] if frame.course.is_periodic else self.x_span[1]
        right = min(self.right, float(self.stage_x(end))) - 12
        left = right - label("dissipated").width * 19
        upper, lower = (
            np.interp([left, right], lossless.x, lossless.y),
            np.interp([left, right], main.x, main.y),
        )
        if upper[1] > self.top + 22 and lower[1] - upper[1] > 3 and self.unfolded in (0, 1):
            self._label_if_free(
                layer, "$H$" if self.unfolded else "$G$", right, float(upper[1]) - 7, 21, frame.theme.muted
            )
        top, bottom = max(upper.max(), self.top), min(lower.min(), self.bottom)
        if bottom - top > 26 and left > self.left:
            self._label_if_free(layer, "dissipated", right, (top + bottom) / 2 + 7, 19, frame.theme.broken)

    def _label_if_free(self, layer: Layer, text: str, right: float, baseline: float, size: float, ink: str) -> None:
        if not any(map(label_box(text, right, baseline, size, RIGHT).intersects, self.words)):
            layer.label(text, right, baseline, size, ink, RIGHT)
