"""What all panels share."""

import weakref
from dataclasses import dataclass

from PyQt6.QtCore import QPointF, QRectF
from PyQt6.QtGui import QPainter
from PyQt6.QtWidgets import QGraphicsScene

from hsstudio.scene.results.ranges import Spans
from hsstudio.stage import lines
from hsstudio.stage.frame import Frame, Graph
from hsstudio.stage.layout import Group
from hsstudio.stage.plot import Plot
from hsstudio.stage.theme import Theme, pen
from solver.drawing.outline import Particle

_AXIS_LABELS = {"x": "$x$", "x0": "$x$", "xi": "$ξ$", "": "$t$"}


@dataclass(frozen=True)
class Kind:
    """A panel's entry in the catalogue. An axis that is "" cannot be panned or zoomed."""

    word: str
    symbol: str
    group: Group
    x_axis: str
    y_axis: str
    explanation: str
    weight: float = 1.0  # its share of a row's width

    @property
    def plain_title(self) -> str:
        return f"{self.word}  {self.symbol.replace('_0', '₀').replace('_∞', '∞').replace('_x^2', 'ₓ²')}".strip()


class Panel(Plot):
    """Painted in three layers: what α does not move, then what time does not move, then the rest."""

    def __init__(self, scene: QGraphicsScene, kind: Kind) -> None:
        super().__init__(scene, f"{kind.word}  ${kind.symbol}$", _AXIS_LABELS.get(kind.x_axis, ""))
        self.kind = kind

    def arrange(self, cell: QRectF, theme: Theme) -> None:
        self.place(cell, theme)

    def aim(self, spans: Spans, fit: Spans) -> None:
        self.set_spans(spans[self.kind.x_axis], spans[self.kind.y_axis])

    def graphs(self) -> list[Graph]:
        """What the frame's outline must be fine enough for."""
        return []

    def paint_ground(self, painter: QPainter, frame: Frame) -> None:
        """Clipped to the area. It may depend on the grid and the ranges, but not on α or t."""

    def paint_still(self, painter: QPainter, frame: Frame) -> None:
        """Clipped to the area. It may depend on the run and the ranges, but not on t."""

    def paint_key(self, painter: QPainter, frame: Frame) -> None:
        """Like `paint_still`, but not clipped."""

    def paint_live(self, painter: QPainter, frame: Frame) -> None:
        """Clipped to the area."""

    def place_of(self, frame: Frame, particle: Particle) -> QPointF | None:
        """Where the particle's marker goes."""
        return None

    def particle_at(self, frame: Frame, point: QPointF) -> float | None:
        """The ξ that pointing here means."""
        return None

    def paint_marks(self, painter: QPainter, frame: Frame) -> None:
        theme = frame.theme
        for particle, is_pinned in ((frame.pinned, True), (frame.pointed_at, False)):
            place = None if particle is None else self.place_of(frame, particle)
            if place is not None and self.area.adjusted(-1, -1, 1, 1).contains(place):
                lines.dot(painter, place, 4 + theme.line, theme.paper, pen(theme.ink, 0.7 * theme.line))
                if is_pinned:
                    lines.dot(painter, place, 0.8 * theme.line, theme.ink)

    def outlook(self, frame: Frame, source: object) -> object:
        """A cache key for what depends only on `source` and on where the panel looks. It keeps nothing alive."""
        return weakref.ref(source), self.area.getCoords(), self.x_span, self.y_span, frame.pixel
