"""The initial data against its projection, with the grid, the pairs of cells and the moved atoms."""

import math

import numpy as np
from PyQt6.QtCore import QLineF, QPointF

from hsstudio.problem.solving import spacing_of
from hsstudio.results.initial_curves import given_line
from hsstudio.results.overlays import Overlay, SolvedOverlay
from hsstudio.results.thinning import Graph, thinned
from hsstudio.scene.panels import PanelEntry
from hsstudio.stage import lines
from hsstudio.stage.caches import Memo
from hsstudio.stage.compositor import Depth
from hsstudio.stage.frame import Frame
from hsstudio.stage.layer import Layer
from hsstudio.stage.lines import Line
from hsstudio.stage.panels.base import Panel
from hsstudio.stage.panels.graphs import GraphPanel
from hsstudio.stage.text.labels import label
from hsstudio.stage.theme import DASHED, DOTTED, pen
from solver.arrays import Indices
from solver.drawing.outline import H, U, V, Y
from solver.drawing.particles import Particle, particle

_NARROWEST_CELL = 5.0  # stage units; a finer grid is not drawn
_CLOSEST_LINES = 1.5  # stage units, on a graded grid
_SIZE = 19.0
_MOST_ATOMS = 50


class ProjectionPanel(GraphPanel, draws=["u0", "F0"]):
    def set_up(self) -> None:
        super().set_up()
        self.x_axis.has_grid = False
        self._given: Memo[Line | None] = Memo()

    @classmethod
    def shows(cls, entry: PanelEntry, overlay: Overlay) -> bool:
        return isinstance(overlay, SolvedOverlay)

    def graphs(self) -> list[Graph]:
        return []

    def layer_key(self, frame: Frame, depth: Depth) -> object:
        return Panel.layer_key(self, frame, depth)

    def draw_live(self, layer: Layer, frame: Frame) -> None:
        """Nothing here moves in time."""

    def draw_static(self, layer: Layer, frame: Frame) -> None:
        theme = frame.theme
        graphs = [Graph(self, *self.rows), *([Graph(self, Y, H)] if self.rows[1] == V else [])]
        start = thinned(frame.solution, 0.0, graphs, frame.pixel)
        is_graded = frame.solution.accuracy is not None
        grid_shows = (self._draw_graded_grid if is_graded else self._draw_grid)(layer, frame)
        if self.rows[1] == V and start.values[H, -1] > start.values[V, -1] * (1 + 1e-9):
            lossless = self.line(frame, start.values, row=H)
            layer.line(lossless, pen(theme.rule, 0.55 * theme.line, DASHED))
            layer.label("$G$", self.right - 30, float(lossless.y[-1]) - 7, 21, theme.muted)
        for overlay in self.solved_overlaid(layer, frame):
            values = thinned(overlay.solution, 0.0, graphs, frame.pixel).values
            layer.line(self.line(frame, values), theme.pen_of(overlay))
        layer.line(self.line(frame, start.values, start.fate), self.theme.fate_pens())
        given = self._given.get(self.cache_key(frame, frame.run.grid), lambda: self._given_line(frame))
        if given is not None:
            layer.line(given, pen(theme.ink, 0.55 * theme.line, DOTTED))
        if grid_shows:
            (self._draw_graded_nodes if is_graded else self._draw_nodes)(layer, frame)
        self._draw_atoms(layer, frame)

    def draw_key(self, layer: Layer, frame: Frame) -> None:
        width = label("given").width * _SIZE
        y = self.top - 13 if self.fits_beside_title(width + 36) else self.bottom - 10
        sample = QLineF(self.right - width - 36, y - 7, self.right - width - 8, y - 7)
        layer.segments([sample], pen(frame.theme.ink, 0.55 * frame.theme.line, DOTTED))
        layer.label("given", self.right - width, y, _SIZE, frame.theme.muted)

    def place_of(self, frame: Frame, now: Particle) -> QPointF | None:
        return self.point(*particle(frame.solution, 0.0, now.values[0]).values[list(self.rows)])

    def particle_at(self, frame: Frame, point: QPointF) -> float | None:
        start = frame.solution.at(0)
        return float(start.xi[min(int(np.searchsorted(start.y, self.data_at(point)[0])), len(start.y) - 1)])

    def _given_line(self, frame: Frame) -> Line | None:
        given = given_line(
            frame.solution.data, "u" if self.rows[1] == U else "F", frame.course.without_copies(self.x_span)
        )
        return None if given is None else lines.traced(self, *given, frame.pixel)

    def _draw_grid(self, layer: Layer, frame: Frame) -> bool:
        settings, theme = frame.run.problem.settings, frame.theme
        origin, dx = spacing_of(settings, frame.solution)
        if settings.projection == "none" or dx * self.x_scale < _NARROWEST_CELL:
            return False
        first, last = ((x - origin) / dx for x in self.x_span)
        for j in range(math.floor(first) - 2, math.ceil(last) + 1):
            x = origin + j * dx
            if j % 4 == 0 and settings.projection == "energy":
                layer.rectangles([lines.band(self, x, x + 2 * dx)], theme.rule, 0.13)
            place = self.point(x, 0).x()
            stroke = pen(theme.rule, theme.hairline, opacity=0.25 if j % 2 else 0.6)
            layer.segments([QLineF(place, self.top, place, self.bottom)], stroke)
        return True

    def _draw_graded_grid(self, layer: Layer, frame: Frame) -> bool:
        """Where pairs are too narrow to tell apart, their lines merge into a band."""
        theme, even = frame.theme, frame.solution.grid
        for pair in self._wide_pairs(frame, _NARROWEST_CELL).tolist():
            if pair % 2 == 0:
                layer.rectangles([lines.band(self, even[pair], even[pair + 1])], theme.rule, 0.13)
        # The first end of a pair in each step across the panel, so that the cost does not grow with the grid.
        steps = np.linspace(*self.x_span, math.ceil(self.area.width() / _CLOSEST_LINES))
        places = self.stage_x(even[np.unique(np.minimum(np.searchsorted(even, steps), len(even) - 1))])
        places = places[(places >= self.left) & (places <= self.right)]
        stroke = pen(theme.rule, theme.hairline, opacity=0.3)
        layer.segments([QLineF(place, self.top, place, self.bottom) for place in places.tolist()], stroke)
        return True

    def _draw_graded_nodes(self, layer: Layer, frame: Frame) -> None:
        theme, even, start = frame.theme, frame.solution.grid, frame.solution.at(0)
        pairs = self._wide_pairs(frame, 3 * _NARROWEST_CELL)
        ends, middles = even[np.union1d(pairs, pairs + 1)], (even[pairs] + even[pairs + 1]) / 2
        for x, fill in ((ends, theme.ink), (middles, theme.paper)):
            heights = start.u(x) if self.rows[1] == U else start.F(x)
            layer.dots(map(self.point, x, heights), 1.1 * theme.line, fill, pen(theme.ink, 1.4))

    def _wide_pairs(self, frame: Frame, narrowest_cell: float) -> Indices:
        """Those in view whose cells are at least that wide on the stage."""
        even = frame.solution.grid
        probes = np.linspace(*self.x_span, math.ceil(self.area.width() / narrowest_cell) + 1)
        pairs = np.unique(np.clip(np.searchsorted(even, probes) - 1, 0, len(even) - 2))
        return pairs[(even[pairs + 1] - even[pairs]) * self.x_scale >= 2 * narrowest_cell]

    def _draw_nodes(self, layer: Layer, frame: Frame) -> None:
        """The points where the projection agrees with the data are full, the others hollow."""
        settings, theme, start = frame.run.problem.settings, frame.theme, frame.solution.at(0)
        origin, dx = spacing_of(settings, frame.solution)
        if dx * self.x_scale < 3 * _NARROWEST_CELL:
            return
        seen = slice(*np.searchsorted(start.y, self.x_span))
        for x, y in zip(start.y[seen], (start.U if self.rows[1] == U else start.V)[seen], strict=True):
            odd = settings.projection == "energy" and round((x - origin) / dx) % 2
            layer.dots([self.point(x, y)], 1.1 * theme.line, theme.paper if odd else theme.ink, pen(theme.ink, 1.4))

    def _draw_atoms(self, layer: Layer, frame: Frame) -> None:
        """An arrow from where each atom was given to where it now is."""
        theme, data, nodes = frame.theme, frame.solution.data, frame.solution.at(0)
        moved = np.flatnonzero(frame.course.tau == 0)
        for x in data.atoms[data.atoms[:, 2] > 0, 0][:_MOST_ATOMS] if len(moved) else ():
            cell = moved[max(np.searchsorted(nodes.y[moved], x, side="right") - 1, 0)]
            height = nodes.U[cell] if self.rows[1] == U else (nodes.V[cell] + nodes.V[cell + 1]) / 2
            lift = QPointF(0, -22 if self.rows[1] == U else 0)
            tail, tip = self.point(x, height) + lift, self.point(nodes.y[cell], height) + lift
            stroke = pen(theme.broken, 0.5 * theme.line)
            if tail.x() - tip.x() > 22:
                point = tip + QPointF(9, 0)
                ends = tail, point + QPointF(9, -6), point + QPointF(9, 6)
                layer.segments((QLineF(point, end) for end in ends), stroke)
            layer.dots([tail], 1.4 * theme.line, theme.paper, stroke)
            layer.dots([tip], 1.4 * theme.line, theme.broken)
