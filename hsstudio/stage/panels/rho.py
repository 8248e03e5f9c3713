"""The density ρ of the two-component system, over x."""

import math

import numpy as np
from PyQt6.QtCore import QPointF

from hsstudio.numerals import number
from hsstudio.results.overlays import Overlay, SolvedOverlay
from hsstudio.results.thinning import Graph
from hsstudio.scene.panels import PanelEntry
from hsstudio.stage import lines
from hsstudio.stage.compositor import Depth
from hsstudio.stage.frame import Frame
from hsstudio.stage.layer import Layer
from hsstudio.stage.lines import Line
from hsstudio.stage.panels.base import Panel
from hsstudio.stage.panels.trails import PeakedTrails, past_trail_times
from hsstudio.stage.text.labels import CENTRE, LEFT, RIGHT
from hsstudio.stage.theme import DOTTED, pen
from solver import Solution
from solver.arrays import Floats
from solver.drawing.density import density_extremes, density_line, density_of, has_density
from solver.drawing.outline import XI, Fate, Y
from solver.drawing.particles import Particle

_SIZE = 19.0


class RhoPanel(Panel, draws=["rho"]):
    draws_start = True

    def set_up(self) -> None:
        self._trails = PeakedTrails(self, self._trail)

    @classmethod
    def shows(cls, entry: PanelEntry, overlay: Overlay) -> bool:
        return isinstance(overlay, SolvedOverlay)

    def graphs(self) -> list[Graph]:
        return [Graph(self, Y, None)]

    def layer_key(self, frame: Frame, depth: Depth) -> object:
        return super().layer_key(frame, depth), depth is Depth.STATIC and past_trail_times(frame)

    def draw_ground(self, layer: Layer, frame: Frame) -> None:
        if has_density(frame.solution):
            layer.line(self._line(frame, frame.solution, 0.0), pen(frame.theme.rule, 0.52 * frame.theme.line, DOTTED))

    def draw_key(self, layer: Layer, frame: Frame) -> None:
        if not has_density(frame.solution):
            text = "a wave on a circle has no $ρ$" if frame.course.is_periodic else "no $ρ$ is given"
            middle = self.area.center()
            layer.label(text, middle.x(), middle.y(), _SIZE, frame.theme.muted, CENTRE, self.area.width() - 8)

    def draw_static(self, layer: Layer, frame: Frame) -> None:
        self._trails.draw(layer, frame)

    def draw_live(self, layer: Layer, frame: Frame) -> None:
        theme, outline = frame.theme, frame.outline
        self.draw_selected_places(layer, frame)
        x, rho = self._corners(frame, frame.solution, frame.t)
        span = np.searchsorted(outline.values[Y], (x[:-1] + x[1:]) / 2)
        fate = np.pad(outline.fate, 1, constant_values=Fate.NEVER_BREAKS)[span]
        fate[(rho[:-1] != 0) | (rho[1:] != 0)] = Fate.NEVER_BREAKS
        main = lines.traced(self, x, rho, frame.pixel, fate)
        layer.fill(main, lines.traced(self, x[[0, -1]], np.zeros(2), frame.pixel), theme.fates[Fate.NEVER_BREAKS], 0.13)
        for overlay in self.solved_overlaid(layer, frame):
            layer.line(self._line(frame, overlay.solution, frame.t), theme.pen_of(overlay))
        layer.line(main, theme.fate_pens())
        self._label_spikes(layer, frame, x, rho)
        self._trails.draw_labels(layer, frame)

    def place_of(self, frame: Frame, particle: Particle) -> QPointF | None:
        """A particle in a spike that leaves the panel is marked at the edge."""
        rho = density_of(frame.solution, frame.t, particle.values[XI])
        return self.point(self.x_in_view(frame, particle.values[Y]), float(np.clip(rho, *self.y_span)))

    def particle_at(self, frame: Frame, point: QPointF) -> float | None:
        return frame.course.label_at(frame.outline.values, self.data_at(point)[0])

    def _trail(self, frame: Frame, t: float) -> Floats:
        return np.array(self._corners(frame, frame.solution, t))

    def _corners(self, frame: Frame, solution: Solution, t: float) -> tuple[Floats, Floats]:
        width, height = (math.ceil(2 * side / frame.pixel) for side in (self.area.width(), self.area.height()))
        return density_line(solution, t, self.x_span, self.y_span, (max(width, 1), max(height, 1)))

    def _line(self, frame: Frame, solution: Solution, t: float) -> Line:
        return lines.traced(self, *self._corners(frame, solution, t), frame.pixel)

    def _label_spikes(self, layer: Layer, frame: Frame, x: Floats, rho: Floats) -> None:
        """The extremes that lie beyond the panel, each beside the spikes that leave it that way."""
        (low, high), is_seen = self.y_span, (x >= self.x_span[0]) & (x <= self.x_span[1])
        below, above = x[is_seen & (rho < min(low, 0))], x[is_seen & (rho > max(high, 0))]
        if not len(below) + len(above):
            return
        least, most = density_extremes(frame.solution, frame.t, self.x_span, high - low)
        for beyond, words, baseline in (
            (below, f"down to ${number(least, 3)}$", self.bottom - 10),
            (above, f"up to ${number(most, 3)}$", self.top + 22),
        ):
            if len(beyond):
                left, right = self.stage_x(beyond[[0, -1]]).tolist()
                place, align = (left - 12, RIGHT) if left - self.left > self.right - right else (right + 12, LEFT)
                place = min(max(place, self.left + 110), self.right) if align == RIGHT else min(place, self.right - 110)
                layer.label(words, place, baseline, _SIZE, frame.theme.ink, align, backing=frame.theme.paper)
