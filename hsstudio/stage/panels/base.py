"""What all panels share."""

import weakref
from collections.abc import Iterator

import numpy as np
from PyQt6.QtCore import QPointF, QRectF
from PyQt6.QtGui import QPainter
from PyQt6.QtWidgets import QGraphicsScene

from hsstudio.results.overlays import Overlay, SolvedOverlay
from hsstudio.results.ranges import Spans
from hsstudio.results.thinning import Graph
from hsstudio.scene.axes import resolvable
from hsstudio.scene.panels import PanelEntry
from hsstudio.stage import lines
from hsstudio.stage.compositor import Depth
from hsstudio.stage.frame import Frame
from hsstudio.stage.layer import Layer
from hsstudio.stage.plot import Plot
from hsstudio.stage.theme import Theme, pen
from solver.arrays import Floats
from solver.drawing.course import Unrolled
from solver.drawing.outline import Y
from solver.drawing.particles import Particle, particle

PANEL_CLASSES: dict[str, type["Panel"]] = {}

_VEIL = 0.7


class Panel(Plot):
    """A subclass names the entries that it draws: `class WavePanel(GraphPanel, draws=["u"])`."""

    draws_start = False  # whether it has a dotted curve for t = 0, which the legend then explains

    unfolded = 0.0  # how far its x axis is on the way to ξ

    def __init_subclass__(cls, draws: list[str] | None = None) -> None:
        super().__init_subclass__()
        PANEL_CLASSES.update(dict.fromkeys(draws or (), cls))

    def __init__(self, scene: QGraphicsScene, entry: PanelEntry) -> None:
        super().__init__(
            scene,
            f"{entry.word}  ${entry.symbol}$" if entry.symbol else entry.word,
            entry.x_axis.label if entry.x_axis else "",
        )
        self.entry = entry
        self.short_title = f"${entry.symbol}$" if entry.symbol else ""
        self.setMouseEnabled(entry.x_axis is not None, entry.y_axis is not None)
        self.layers = {depth: Layer(self) for depth in Depth}
        self.set_up()

    def set_up(self) -> None:
        """Called once, as the panel is made."""

    @classmethod
    def shows(cls, entry: PanelEntry, overlay: Overlay) -> bool:
        """Whether the overlay has a meaning in this panel, which then draws it."""
        return False

    def overlaid(self, layer: Layer, frame: Frame) -> Iterator[Overlay]:
        """The overlays to draw. What is added to the layer meanwhile has each one's opacity."""
        for overlay, opacity in frame.overlays.items():
            if self.shows(self.entry, overlay):
                with layer.faded(opacity):
                    yield overlay

    def solved_overlaid(self, layer: Layer, frame: Frame) -> Iterator[SolvedOverlay]:
        """The same for a panel that needs their cells."""
        return (overlay for overlay in self.overlaid(layer, frame) if isinstance(overlay, SolvedOverlay))

    def arrange(self, cell: QRectF, theme: Theme) -> None:
        self.place(cell, theme)

    def glide(self, earlier: QRectF, cell: QRectF, along: float) -> None:
        """Go to this part of the way from one cell to another."""
        self.arrange(cell, self.theme)
        if earlier != cell:
            goal = self.area
            self.arrange(earlier, self.theme)
            start = self.area
            self.arrange(cell if along > 0.5 else earlier, self.theme)
            corners = (start.topLeft(), goal.topLeft()), (start.bottomRight(), goal.bottomRight())
            area = QRectF(*(first + (second - first) * along for first, second in corners))
            self.cell = self.cell.translated(area.topLeft() - self.area.topLeft())
            self.set_area(area)

    @property
    def foldedness(self) -> float:
        """The opacity of what is true only against x, such as a tangent."""
        return max(1 - 12 * self.unfolded, 0.0)

    def unrolled(self, frame: Frame, values: Floats) -> Unrolled:
        """An outline's rows as a panel over x shows them: unfolded, and with their copies in view."""
        return frame.course.unrolled(values, self.x_span, unfolded=self.unfolded)

    def period_in_view(self, frame: Frame) -> Floats:
        """The ends of a circle's period on the x axis."""
        labels = frame.course.cells.xi[[0, -1]]
        return (1 - self.unfolded) * np.array(frame.solution.data.interval) + self.unfolded * labels

    def set_ranges(self, frame: Frame) -> None:
        """Set the ranges. Other panels may not have set theirs yet."""
        assert self.entry.x_axis is not None and self.entry.y_axis is not None
        self.set_spans(frame.spans[self.entry.x_axis.name], frame.spans[self.entry.y_axis.name])

    @property
    def label_from_particle(self) -> str:
        """The name of an x axis that measures from a particle. Beside the axis there is room for a symbol only."""
        return "$x$, from the particle" if self.x_axis.has_room_below else "$x′$"

    def moved_spans(self, frame: Frame) -> Spans:
        """The ranges that the wheel or a drag has changed since `set_ranges`, as the camera holds them."""
        axes = zip((self.entry.x_axis, self.entry.y_axis), (self.x_span, self.y_span), self.viewRange(), strict=True)
        return {axis.name: resolvable((low, high)) for axis, old, (low, high) in axes if axis and (low, high) != old}

    def graphs(self) -> list[Graph]:
        """What the frame's outline must be fine enough for."""
        return []

    def draw_ground(self, layer: Layer, frame: Frame) -> None:
        """What depends on the grid and the ranges, but not on α or t."""

    def draw_static(self, layer: Layer, frame: Frame) -> None:
        """What depends on the run and the ranges, but not on t."""

    def draw_key(self, layer: Layer, frame: Frame) -> None:
        """Words that explain the static layer. They are not clipped, and never pale."""

    def draw_live(self, layer: Layer, frame: Frame) -> None:
        """Everything else."""

    def place_of(self, frame: Frame, particle: Particle) -> QPointF | None:
        """Where the particle's marker goes."""
        return None

    def place_of_breaking(self, frame: Frame, t: float, xi: float) -> QPointF | None:
        """Where a note about the breaking of that particle at that time points."""
        return self.place_of(frame, particle(frame.solution, frame.t, xi))

    def place_at(self, x: float, y: float) -> QPointF:
        """A place in the units that the axes show."""
        return self.point(x + self.x_axis.origin, y + self.y_axis.origin)

    def values_at(self, point: QPointF) -> tuple[float, float]:
        """The inverse of `place_at`."""
        x, y = self.data_at(point)
        return x - self.x_axis.origin, y - self.y_axis.origin

    def particle_at(self, frame: Frame, point: QPointF) -> float | None:
        """The ξ that pointing here means."""
        return None

    def particle_to_track(self, frame: Frame, point: QPointF) -> float | None:
        """The ξ to keep in view after a zoom on this point."""
        return self.particle_at(frame, point)

    def in_view(self, frame: Frame, *particles: Particle) -> Floats:
        """Their rows, a column each. On a circle they are those of the copy that is nearest to the panel's middle."""
        values = np.column_stack([each.values for each in particles])
        return frame.course.moved_near(values, frame.outline.values, sum(self.x_span) / 2, self.unfolded)

    def x_in_view(self, frame: Frame, x: float) -> float:
        """A place, or on a circle its copy that is nearest to the panel's middle."""
        return x + float(frame.course.shift(x, sum(self.x_span) / 2))

    def draw_selected_places(self, layer: Layer, frame: Frame) -> None:
        """A band over the x of the selected particles, if there are any."""
        if frame.selected is not None:
            left, right = self.in_view(frame, *frame.selected)[Y]
            layer.rectangles([lines.band(self, left, right, 5)], frame.theme.highlight, 0.16)

    def cache_key(self, frame: Frame, source: object) -> object:
        """For what depends only on `source` and on where the panel looks. It keeps nothing alive."""
        return weakref.ref(source), self.area.getCoords(), self.x_span, self.y_span, frame.pixel, self.unfolded

    def layer_key(self, frame: Frame, depth: Depth) -> object:
        """It changes whenever the ground or the static layer does."""
        if depth is Depth.GROUND:
            return self.cache_key(frame, frame.run.grid)
        return self.cache_key(frame, frame.run), [
            (overlay.number, opacity) for overlay, opacity in frame.overlays.items()
        ]

    @property
    def label_boxes(self) -> list[QRectF]:
        """Where its layers had words when they were last drawn."""
        return [box for layer in self.layers.values() for box in layer.label_boxes]

    def drawn(self, frame: Frame, depth: Depth) -> Layer:
        """That layer, filled with this frame's items."""
        layer = self.layers[depth]
        if layer.drawn_for is (wanted := weakref.ref(frame)):
            return layer
        layer.clear(frame.pixel)
        if depth is Depth.GROUND:
            self.draw_ground(layer, frame)
        elif depth is Depth.STATIC:
            self.draw_static(layer, frame)
        else:
            self.draw_live(layer, frame)
            self._veil_neighbours(layer, frame)
            self._draw_markers(layer.unclipped, frame)
        if depth is (Depth.LIVE if frame.course.is_periodic else Depth.STATIC):
            self.draw_key(layer.unclipped, frame)
        layer.drawn_for = wanted
        return layer

    def paint_layer(self, painter: QPainter, frame: Frame, depth: Depth) -> None:
        if depth is Depth.GROUND:
            self.paint_axes(painter, frame.pixel)
        self.drawn(frame, depth).paint(painter)
        if depth is Depth.LIVE:
            self.paint_inner_factors(painter)

    def _veil_neighbours(self, layer: Layer, frame: Frame) -> None:
        """What lies beside the period is pale, unless the camera rides through it with a particle."""
        if not frame.course.is_periodic or (axis := self.entry.x_axis) is None or axis.row != Y:
            return
        period = self.period_in_view(frame)
        riding = sum(weight for _, weight in frame.shot.followed()) if axis.follows else 0.0
        inner = self.area.adjusted(1, 0, 0, -1)
        is_out_of_view = period[1] <= self.x_span[0] or self.x_span[1] <= period[0]  # Then a copy stands for it.
        clear = period + is_out_of_view * (not self.unfolded) * frame.course.shift(
            sum(period) / 2, sum(self.x_span) / 2
        )
        ends = self.stage_x(clear) + np.array([-2, 2]) * frame.theme.line  # A dot on the seam stays whole.
        left, right = np.clip(ends, inner.left(), inner.right()).tolist()
        sides = (inner.left(), left), (right, inner.right())
        with layer.faded(1 - riding):
            layer.veil([QRectF(start, inner.top(), stop - start, inner.height()) for start, stop in sides], _VEIL)

    def _draw_markers(self, layer: Layer, frame: Frame) -> None:
        theme = frame.theme
        for marked, is_pinned in ((frame.pinned, True), (frame.pointed_at, False)):
            place = None if marked is None else self.place_of(frame, marked)
            if place is not None and self.area.adjusted(-1, -1, 1, 1).contains(place):
                layer.dots([place], 4 + theme.line, theme.paper, pen(theme.ink, 0.7 * theme.line))
                if is_pinned:
                    layer.dots([place], 0.8 * theme.line, theme.ink)
