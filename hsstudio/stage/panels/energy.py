"""The total energy over time, with the breakings marked. In the window it is the scrubber."""

import numpy as np
from PyQt6.QtCore import QLineF, QPointF, QRectF, Qt
from PyQt6.QtGui import QPainter, QPolygonF

from hsstudio.scene.results.ranges import Spans
from hsstudio.stage import axis, lines
from hsstudio.stage.frame import Frame
from hsstudio.stage.lines import Line
from hsstudio.stage.panels.base import Panel
from hsstudio.stage.plot import MARGINS
from hsstudio.stage.text.glyphs import is_on_pixels
from hsstudio.stage.text.labels import CENTRE, LEFT, RIGHT, label, number, steady_number, write
from hsstudio.stage.theme import Theme, colour, pen
from solver import Solution

_SIZE = 19.0
_NAME = "total energy $F_∞ =$"
_SAMPLES = 160
_SNAP = 9.0  # stage units


class TimelinePanel(Panel):
    def arrange(self, cell: QRectF, theme: Theme) -> None:
        self.place(cell, theme, (MARGINS[0], 16, MARGINS[2], axis.HEIGHT + 4))
        self.upright.setVisible(False)
        self.level.has_grid = False

    def aim(self, spans: Spans, fit: Spans) -> None:
        self.set_spans(fit["t"], (0.0, 1.04))

    def paint_titles(self, painter: QPainter, theme: Theme) -> None:
        self.paint_strip_label(painter, theme)

    def paint_key(self, painter: QPainter, frame: Frame) -> None:
        theme = frame.theme
        energy = self._energy(frame, frame.solution)
        whole, none = (lines.traced(self, np.array(self.x_span), np.full(2, level), frame.pixel) for level in (1, 0))
        lines.fill_between(painter, energy, none, theme.rule, 0.2)
        lines.fill_between(painter, energy, whole, theme.broken, 0.22)
        # Segments are quicker, but their seams would show in a vector drawing.
        (lines.draw_in_segments if is_on_pixels(painter) else lines.draw)(
            painter, energy, pen(theme.muted, 0.55 * theme.line)
        )
        for variant, stroke in zip(frame.run.variants, theme.variant_pens(0.55 * theme.line), strict=False):
            lines.draw(painter, self._energy(frame, variant), stroke)
        write(painter, _NAME, self.left + 12, self.bottom - 10, _SIZE, theme.muted)
        widest = steady_number(initial := float(frame.solution.energy(0)), initial)
        self._paint_milestones(painter, frame, self._value_left() + label(f"${widest}$").width * _SIZE)

    def paint_marks(self, painter: QPainter, frame: Frame) -> None:
        theme = frame.theme
        write(painter, f"${frame.live_values['energy']}$", self._value_left(), self.bottom - 10, _SIZE, theme.ink)
        x = float(self.across(frame.t))
        painter.setPen(pen(theme.ink, 0.85 * theme.line))
        painter.drawLine(QLineF(x, self.top - 3, x, self.bottom))
        share = float(self._share(frame.solution, np.array([frame.t]))[0])
        lines.dot(painter, self.point(frame.t, share), 3 + theme.line, theme.ink, pen(theme.paper, 2))

    def time_at(self, frame: Frame, point: QPointF, snap: bool = True) -> float:
        t = float(np.clip(self.data_at(point)[0], 0, frame.run.t_end))
        near = [mark.t for mark in frame.run.milestones if snap and abs(mark.t - t) * self.x_scale <= _SNAP]
        return min(near, key=lambda other: abs(other - t), default=t)

    def _value_left(self) -> float:
        return self.left + 18 + label(_NAME).width * _SIZE

    def _share(self, solution: Solution, times: np.ndarray) -> np.ndarray:
        initial = float(solution.energy(0))
        return solution.energy(times) / initial if initial else np.ones(len(times))

    def _energy(self, frame: Frame, solution: Solution) -> Line:
        """Sampled just before and at each marked breaking too, so that a sudden loss is a step."""
        marks = np.minimum([mark.t for mark in frame.run.milestones], frame.run.t_end)
        times = np.sort(np.concatenate((np.linspace(0, frame.run.t_end, _SAMPLES), marks, marks * (1 - 1e-9))))
        share = self._share(solution, times)
        falls = np.diff(share) != 0
        turns = np.concatenate(([True], falls[1:] | falls[:-1], [True]))  # A level stretch needs only its ends.
        return lines.traced(self, times[turns], share[turns], frame.pixel)

    def _paint_milestones(self, painter: QPainter, frame: Frame, free_from: float) -> None:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour(frame.theme.broken))
        places = [float(self.across(mark.t)) for mark in frame.run.milestones]
        for x in places:
            corners = [QPointF(x - 8, self.top - 12), QPointF(x + 8, self.top - 12), QPointF(x, self.top + 3)]
            painter.drawPolygon(QPolygonF(corners))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        if not places:
            later = frame.run.first_breaking
            text = f"no breaking until $t = {number(later, 3)}$" if later < np.inf else "it never breaks"
            write(painter, text, self.area.center().x(), self.bottom - 10, _SIZE, frame.theme.muted, CENTRE)
            return
        text = "first breaking"
        if places[0] - 12 - label(text).width * _SIZE > free_from + 16:
            write(painter, text, places[0] - 12, self.bottom - 10, _SIZE, frame.theme.broken, RIGHT)
        elif places[0] > free_from:
            write(painter, text, places[0] + 12, self.bottom - 10, _SIZE, frame.theme.broken, LEFT)
