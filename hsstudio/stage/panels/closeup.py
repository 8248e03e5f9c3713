"""A magnifier on the wave, which rides with a particle and zooms by itself."""

import math

import numpy as np
from PyQt6.QtCore import QLineF, QPointF, QRectF
from PyQt6.QtGui import QPainter

from hsstudio.numerals import number
from hsstudio.problem.wave import Span
from hsstudio.results.magnifier import Magnified, between_views, magnified
from hsstudio.results.overlays import EXACT, Overlay, Sight, SolvedOverlay
from hsstudio.results.ranges import Viewpoint
from hsstudio.results.thinning import Graph, Resolution
from hsstudio.stage.compositor import Depth
from hsstudio.stage.frame import Frame
from hsstudio.stage.layer import Layer
from hsstudio.stage.lines import MANY, Line
from hsstudio.stage.panels.graphs import GraphPanel
from hsstudio.stage.panels.wave import draw_tangent, slope_text
from hsstudio.stage.strokes import draw_faint
from hsstudio.stage.text.labels import RIGHT
from hsstudio.stage.theme import DASHED, pen, straight_pen
from solver.arrays import Floats, Indices
from solver.drawing.outline import XI, U, Y
from solver.drawing.particles import course_of, has_vanished, particle, particles

_BEADS = 12  # across the stretch
_AGO = (0.7, 2.0, 4.5)  # in units of the time that is left until the breaking
_SIZE = 19.0
_SMALLEST_OUTLINE = 16.0
_SAMPLES = 400
_NEARBY, _FAR_STRIDE = 8.0, 16  # in widths of the panel, and in nodes
_GUIDE_GAP = 14.0  # A guide line begins to fade this near the wave.


class CloseupPanel(GraphPanel, draws=["closeup"]):
    """Its box is in x and u like the wave's, and only its ticks measure from the particle."""

    lens: Magnified

    def set_up(self) -> None:
        self.rows = Y, U
        self._shift = 0.0  # to its copy in the wave's panel

    def set_ranges(self, frame: Frame) -> None:
        run, shot, shape = frame.run, frame.shot, self.area.width() / self.area.height()
        self.lens = magnified(run, frame.t, frame.view.pinned_xi, shape, frame.view.camera)
        if (origin := shot.origin) is not None and origin != Viewpoint(frame.view.camera, frame.view.pinned_xi):
            self.lens = between_views(magnified(run, frame.t, origin.pinned, shape, origin.camera), self.lens, shot.mix)
        # It is a magnifier, so it never shows the wave smaller than the wave's panel does.
        if (zoom := self._zoom(frame, self.lens.u_span)) < 1:
            self.lens = self.lens.closer(1 / zoom)
        self.set_spans(self.lens.x_span, self.lens.u_span)
        self.x_axis.origin, self.y_axis.origin = self.lens.origin
        self.x_label = self.label_from_particle
        self._shift = float(frame.course.shift(self.lens.origin[0], sum(frame.spans["x"]) / 2))

    def layer_key(self, frame: Frame, depth: Depth) -> object:
        return self.cache_key(frame, frame.run), self.lens.origin

    def draw_ground(self, layer: Layer, frame: Frame) -> None:
        corners = self.area.bottomLeft(), self.area.topLeft(), self.area.topRight(), self.area.bottomRight()
        sides = map(QLineF, corners, (*corners[1:], corners[0]))
        layer.unclipped.segments(sides, straight_pen(frame.theme.ink, 1.3 * frame.theme.hairline))

    def draw_static(self, layer: Layer, frame: Frame) -> None:
        """Nothing here stands still."""

    def draw_live(self, layer: Layer, frame: Frame) -> None:
        self.draw_curves(layer, frame)
        stretch, theme = self.lens.stretch, frame.theme
        xi = stretch.labels_at(frame.t)[1]
        with layer.faded(self.lens.presence):
            count = _BEADS * (1 if stretch.front is None else 3)
            labels = stretch.low + (stretch.high - stretch.low) * np.arange(-count, 2 * count + 1) / count
            (first, last), own = frame.outline.values[XI, [0, -1]], frame.course.wrapped(labels)
            values, fate = particles(frame.solution, frame.t, labels[(own >= first) & (own <= last)])
            layer.beads(values[Y], values[U], fate, 1.5 * theme.line, theme)
            if frame.view.particles and frame.view.pinned_xi is not None:
                draw_tangent(layer, frame, frame.view.pinned_xi)
        with layer.unclipped.faded(self.lens.presence):
            self._draw_readout(layer.unclipped, frame, xi)

    def draw_under(self, layer: Layer, frame: Frame, main: Line) -> None:
        """Before the breaking, the shapes of moments ago. After it, the shape without losses."""
        stretch, theme, t = self.lens.stretch, frame.theme, frame.lap.local(frame.t)
        tau = float(frame.course.tau[frame.course.locate(np.array([stretch.xi]))[0][0]])
        xi, nodes = stretch.labels_at(t)[1], self._nodes_nearby(frame)
        since = (t - tau) / (0.05 * stretch.lifetime)  # −∞ for a particle that never breaks
        if stretch.front is None and -np.inf < since < 1 and tau > 0:
            left = math.hypot(min(t - tau, 0), 0.012 * tau)
            for rank, ago in enumerate(_AGO):
                if (then := t - ago * left) > 0:
                    with layer.faded(self.lens.presence * min(1 - since, 1, 10 * then / tau) * (1 - 0.25 * rank)):
                        earlier = self._moved_here(frame.course.outline(frame.lap.time(then), nodes).values, xi)
                        layer.line(self.line(frame, earlier), pen(theme.rule, theme.thin(frame.pixel)), draw_faint)
        conservative = frame.run.tau_source()  # On a circle none breaks at the same times, so none is compared.
        if (
            since > 0
            and self._has_lost(frame)
            and all(each.number == EXACT for each in frame.overlays)
            and conservative is not frame.solution
        ):
            lossless = self._moved_here(course_of(conservative).outline(t, nodes).values, xi)
            with layer.faded(self.lens.presence * min(since * 5, 1)):
                stroke = pen(theme.muted, 0.5 * theme.line, DASHED)
                layer.line(self.line(frame, lossless), stroke)
                baseline = self.bottom - 12
                layer.label("with $α = 0$", self.left + 52, baseline, _SIZE, theme.muted, backing=theme.paper)
                layer.segments([QLineF(self.left + 10, baseline - 6, self.left + 44, baseline - 6)], stroke)

    def place_of_breaking(self, frame: Frame, t: float, xi: float) -> QPointF | None:
        """A wave that breaks all the time does so at another particle at each moment."""
        stretch = self.lens.stretch
        return super().place_of_breaking(frame, t, stretch.labels_at(frame.t)[1] if stretch.xi == xi else xi)

    def curve_of(self, frame: Frame, overlay: Overlay) -> Floats:
        """A run is drawn about its own particle of that label, since a different α soon carries it far out of view."""
        xi, shift, is_moved = self.lens.stretch.labels_at(frame.t)[1], 0.0, False
        if isinstance(overlay, SolvedOverlay) and (is_moved := overlay.has_same_wave):
            shift = particle(overlay.solution, frame.t, xi).values[Y] - self.lens.origin[0]
        window = self.x_span[0] + shift, self.x_span[1] + shift
        graph = Graph(Resolution(window, self.x_scale, self.y_scale), Y, U)
        values = overlay.curve(frame.t, Sight([graph], frame.pixel, window, _SAMPLES))
        return self._moved_here(values, xi) if is_moved else values

    def paint_outline_in(self, painter: QPainter, wave: GraphPanel) -> None:
        """The place of the close-up in the wave's panel, joined to the close-up if that is beside it."""
        left, right = (x + self._shift for x in self.x_span)
        box = QRectF(wave.point(left, self.y_span[1]), wave.point(right, self.y_span[0]))
        wider, taller = (max(_SMALLEST_OUTLINE - side, 0) / 2 for side in (box.width(), box.height()))
        box.adjust(-wider, -taller, wider, taller)
        # A close-up that takes in more than the wave's panel still gets a closed outline.
        if (box := box.intersected(wave.area.adjusted(1.5, 1.5, -1.5, -1.5))).isEmpty():
            return
        stroke = straight_pen(self.theme.ink, 1.3 * self.theme.hairline)
        painter.setClipRect(wave.area)
        painter.setPen(stroke)
        painter.drawLines(
            *map(
                QLineF,
                corners := [box.topLeft(), box.topRight(), box.bottomRight(), box.bottomLeft()],
                corners[1:] + corners[:1],
            )
        )
        if abs(self.cell.left() - wave.cell.right()) < 1 and abs(self.top - wave.top) < 1:
            opacity = painter.opacity()
            finest = max(1 / painter.deviceTransform().m11(), self.theme.medium.thinnest_line)
            painter.setPen(straight_pen(self.theme.rule, min(self.theme.hairline, finest), opacity=0.55))
            for corner, goal in ((box.topRight(), self.area.topLeft()), (box.bottomRight(), self.area.bottomLeft())):
                if clearness := _clearness(wave, corner, goal):
                    painter.setOpacity(opacity * clearness)
                    painter.drawLine(QLineF(corner, goal))
            painter.setOpacity(opacity)
        painter.setClipping(False)

    def _nodes_nearby(self, frame: Frame) -> Indices:
        """Those of the frame's outline. Where noise gives it very many, only a few of those far out of view."""
        nodes, x = frame.outline.nodes, frame.outline.values[Y]
        if len(nodes) <= MANY:
            return nodes
        middle = sum(self.x_span) / 2
        is_near = np.abs(x + frame.course.shift(x, middle) - middle) < _NEARBY * (self.x_span[1] - self.x_span[0])
        is_near[::_FAR_STRIDE] = True
        return nodes[is_near]

    def _zoom(self, frame: Frame, u_span: Span) -> float:
        """Relative to the wave's panel, or to the range that it would have."""
        wave = frame.plots.get("u")
        heights = 1.0 if wave is None else self.area.height() / wave.area.height()
        return heights * (frame.spans["u"][1] - frame.spans["u"][0]) / (u_span[1] - u_span[0])

    def _has_lost(self, frame: Frame) -> bool:
        return frame.energies[1] < frame.energies[0] and self.lens.stretch.tau > 0

    def _moved_here(self, values: Floats, xi: float) -> Floats:
        """Another curve, moved so that its particle ξ lies on ours."""
        moved = values.copy()
        for row, ours in zip((Y, U), self.lens.origin, strict=True):
            moved[row] += ours - np.interp(xi, values[XI], values[row])
        return moved

    def _draw_readout(self, layer: Layer, frame: Frame, xi: float) -> None:
        """Beside the title: the magnification, and the slope at the particle."""
        theme, stretch, baseline = frame.theme, self.lens.stretch, self.top - 13
        mark = frame.run.milestone_of(stretch.xi)
        is_breaking = stretch.front is not None and mark is not None and mark.t <= frame.t <= stretch.front[0][-1]
        slope = -math.inf if is_breaking else frame.slope_of(xi)
        left = self.left + self.title_width + 14
        zoom = self._zoom(frame, self.y_span)
        room = self.right - left
        # A cell of the grid may collapse a little before the wave does.
        is_gone = (
            has_vanished(frame.solution, frame.t, xi) and not is_breaking and (mark is None or mark.has_begun(frame.t))
        )
        text = "nothing left here" if is_gone else slope_text(slope)
        taken = layer.label(text, self.right, baseline, theme.medium.symbol_size, theme.ink, RIGHT, room)
        if room > max(taken, 150) + 70:
            layer.label(f"$×{number(float(f'{zoom:.2g}'), 6)}$", left, baseline, _SIZE, theme.muted, room=70)


def _clearness(wave: GraphPanel, start: QPointF, stop: QPointF) -> float:
    """1 for a guide line that stays well clear of the wave's curve, and down to 0 for one that would touch it."""
    if (curve := wave.main_line) is None or start.x() >= wave.right:
        return 0.0
    x = np.minimum(np.maximum(curve.x, start.x()), wave.right)  # The curve runs from edge to edge.
    gaps = np.interp(x, (start.x(), stop.x()), (start.y(), stop.y())) - np.interp(x, curve.x, curve.y)
    return min(max(float(gaps.min()), -float(gaps.max()), 0) / _GUIDE_GAP, 1)
