"""Where the energy is: the measure μ over x.

Its density is unbounded and its atoms have none, so the panel shows the energy near each x, weighted by a narrow tent.
A spike and an atom's stem then show their energy, and an even density shows that of the tent's width. The box's own
coordinate is the square root of the energy, so that both can be seen.
"""

import math

import numpy as np
from PyQt6.QtCore import QLineF, QPointF, QRectF

from hsstudio.numerals import number
from hsstudio.results.overlays import Overlay
from hsstudio.results.ranges import Spans
from hsstudio.results.thinning import Graph, thinned
from hsstudio.scene.axes import resolvable
from hsstudio.scene.panels import PanelEntry
from hsstudio.stage.compositor import Depth
from hsstudio.stage.frame import Frame
from hsstudio.stage.layer import Layer
from hsstudio.stage.lines import Line
from hsstudio.stage.panels.base import Panel
from hsstudio.stage.panels.trails import PeakedTrails, past_trail_times
from hsstudio.stage.panels.wave import draw_beside
from hsstudio.stage.text.labels import RIGHT, width_of
from hsstudio.stage.theme import pen
from hsstudio.stage.ticks import square_roots
from solver import Solution
from solver.arrays import Floats, Indices, prefix_sums
from solver.drawing.outline import Fate, Outline, V, Y
from solver.drawing.particles import Particle, course_of, is_sudden

_STEP = 1.25  # stage units
_REACH = 8  # steps from the middle of the tent to its foot
_TENT = 1 - np.abs(np.arange(1 - _REACH, _REACH)) / _REACH
_MOST_STEMS = 60
_SIZE = 19.0
_PALE = 0.2


class MeasurePanel(Panel, draws=["mu"]):
    def set_up(self) -> None:
        self._trails = PeakedTrails(self, self._trail)

    @classmethod
    def shows(cls, entry: PanelEntry, overlay: Overlay) -> bool:
        return overlay.has_energy

    def set_ranges(self, frame: Frame) -> None:
        low, high = _root(np.array(frame.spans["mu"])).tolist()
        self.set_spans(frame.spans["x"], resolvable((low, high)))
        self.y_axis.fixed_ticks = square_roots(*self.y_span, self.area.height())

    def moved_spans(self, frame: Frame) -> Spans:
        spans = super().moved_spans(frame)
        return spans | {axis: (low * abs(low), high * abs(high)) for axis, (low, high) in spans.items() if axis == "mu"}

    def place_at(self, x: float, y: float) -> QPointF:
        return self.point(x, float(_root(np.array(y))))

    def values_at(self, point: QPointF) -> tuple[float, float]:
        x, root = self.data_at(point)
        return x, root * abs(root)

    def graphs(self) -> list[Graph]:
        return [Graph(self, Y, V)]

    def layer_key(self, frame: Frame, depth: Depth) -> object:
        return super().layer_key(frame, depth), depth is Depth.STATIC and past_trail_times(frame)

    def draw_static(self, layer: Layer, frame: Frame) -> None:
        self._trails.draw(layer, frame)

    def draw_live(self, layer: Layer, frame: Frame) -> None:
        theme, outline = frame.theme, frame.outline
        self.draw_selected_places(layer, frame)
        whole = frame.course.unrolled(outline.values, self._reach)
        energy, lost, is_atom = map(whole.of_spans, _energies(frame.solution, outline))
        y, floor = whole.values[Y], self._line(self._near(whole.values[Y], 0 * energy))
        # The whole stack first and then less and less of it, so that no seams show between the colours.
        parts = np.cumsum(whole.of_spans(outline.energy_by_fate) * ~is_atom, axis=0)
        stack = [(parts[-1] + np.where(is_atom, 0, lost), theme.broken, _PALE)]
        stack += [(parts[fate], theme.curve_fates[fate], 1.0) for fate in reversed(Fate)]
        for (part, ink, opacity), (below, _, _) in zip(stack, [*stack[1:], (0 * energy, "", 0)], strict=True):
            if (part != below).any():
                layer.fill(self._line(self._near(y, part)), floor, ink, opacity)
        for overlay in self.overlaid(layer, frame):
            other = frame.course.unrolled(frame.curve_of(overlay), self._reach).values
            layer.line(self._line(self._near(other[Y], np.maximum(np.diff(other[V]), 0))), theme.pen_of(overlay))
        self._draw_unit(layer)
        if (seen := lost.sum() / frame.fit["mu"][1] * self.area.height()) > 1:
            with layer.faded(seen / 10):
                width = layer.label("dissipated", self.right - 8, self.top + 50, _SIZE, theme.broken, RIGHT)
                layer.rectangles([QRectF(self.right - width - 32, self.top + 35, 16, 16)], theme.broken, _PALE)
        words = self._trails.draw_labels(layer, frame) + layer.label_boxes
        self._draw_stems(layer, frame, y[:-1][is_atom], energy[is_atom], lost[is_atom], words)

    def place_of(self, frame: Frame, particle: Particle) -> QPointF | None:
        return self.point(self.x_in_view(frame, particle.values[Y]), self.y_span[0])

    def particle_at(self, frame: Frame, point: QPointF) -> float | None:
        return frame.course.label_at(frame.outline.values, self.data_at(point)[0])

    def _draw_unit(self, layer: Layer) -> None:
        """What the axis measures, which changes with the zoom."""
        width = _REACH * _STEP / self.x_scale
        length = f"{width:.{max(1 - math.floor(math.log10(width)), 0)}f}" if 1e-4 < width < 1e4 else number(width, 2)
        text = f"energy in a length of ${length}$"
        if (size := min(_SIZE, (self.area.width() - 12) / width_of(text))) < self.theme.medium.smallest_size:
            text, size = f"per ${length}$", _SIZE
        layer.label(text, self.right - 8, self.top + 24, size, self.theme.muted, RIGHT, backing=self.theme.paper)

    def _draw_stems(
        self, layer: Layer, frame: Frame, x: Floats, energy: Floats, lost: Floats, words: list[QRectF]
    ) -> None:
        theme = frame.theme
        x, which = np.unique(x, return_inverse=True)
        energy, lost = (np.bincount(which, part, len(x)).astype(np.float64) for part in (energy, lost))
        for k in np.argsort(-energy - lost)[:_MOST_STEMS]:
            foot, head, top = (self.place_at(x[k], height) for height in (0, energy[k], energy[k] + lost[k]))
            layer.segments([QLineF(foot, top)], pen(theme.broken, 1.6 * theme.line, opacity=_PALE))
            if energy[k] > 0:
                layer.segments([QLineF(foot, head)], pen(theme.broken, theme.line))
                layer.dots([head], 1.9 * theme.line, theme.broken, pen(theme.paper, theme.hairline))
                draw_beside(layer, f"${number(energy[k], 3)}$", head, 1.9 * theme.line + 8, theme.broken, words)

    def _trail(self, frame: Frame, t: float) -> Floats:
        values = frame.course.unrolled(
            thinned(frame.solution, t, self.graphs(), frame.pixel).values, self._reach
        ).values
        heights = self._near(values[Y], np.diff(values[V]))
        turns = self._turns(heights)
        return np.array([self.x_span[0] + turns * (_STEP / self.x_scale), heights[turns]])

    @property
    def _reach(self) -> tuple[float, float]:
        """The range of x whose energy shows."""
        foot = _REACH * _STEP / self.x_scale
        return self.x_span[0] - foot, self.x_span[1] + foot

    def _near(self, y: Floats, energy: Floats) -> Floats:
        """The height at each step across the panel, for the given energy between each two nodes y."""
        count = math.ceil(self.area.width() / _STEP)
        edges = self.x_span[0] + (np.arange(1 - _REACH, count + _REACH + 1) - 0.5) * (_STEP / self.x_scale)
        return _root(np.convolve(np.diff(np.interp(edges, y, prefix_sums(energy))), _TENT, mode="valid"))

    def _turns(self, heights: Floats) -> Indices:
        """A flat run needs only its ends."""
        return np.flatnonzero(np.abs(np.diff(heights, 2, prepend=np.inf, append=np.inf)) * self.y_scale > 1e-4)

    def _line(self, heights: Floats) -> Line:
        turns = self._turns(heights)
        stage_y = np.clip(self.stage_y(heights[turns]), self.top - 20, self.bottom + 20)
        return Line(self.left + _STEP * turns, stage_y, np.zeros(len(turns) - 1, dtype=np.intp))


def _root(energy: Floats) -> Floats:
    return np.sign(energy) * np.sqrt(np.abs(energy))


def _energies(solution: Solution, outline: Outline) -> tuple[Floats, Floats, np.ndarray]:
    """For each span of the outline: its energy, what it has lost, and whether it is an atom now."""
    course, nodes = course_of(solution), outline.nodes
    energy, lost = np.maximum(np.diff(outline.values[V]), 0), course.lost(outline)
    first, last, now = course.tau[nodes[:-1]], course.tau[nodes[1:] - 1], course.lap_at(outline.t).local(outline.t)
    is_atom = np.isclose(first, now, rtol=1e-9, atol=0) & np.isclose(last, now, rtol=1e-9, atol=0)
    starts, stops = np.flatnonzero(np.diff(is_atom, prepend=False, append=False)).reshape(-1, 2).T
    is_atom[is_atom] = np.repeat(is_sudden(solution, nodes[starts], nodes[stops]), stops - starts)
    return energy, lost, is_atom
