"""The wave u over x, with its particles, its atoms and a mark at each collapse."""

import math

import numpy as np
from PyQt6.QtCore import QLineF, QPointF, QRectF

from hsstudio.numerals import number
from hsstudio.results.thinning import Graph, Resolution, thinned
from hsstudio.stage.caches import RecentResults
from hsstudio.stage.frame import Frame
from hsstudio.stage.layer import Layer
from hsstudio.stage.panels.curve_names import name_curves
from hsstudio.stage.panels.unfolding import UnfoldingPanel
from hsstudio.stage.text.labels import CENTRE, label_box
from hsstudio.stage.theme import DOTTED, pen
from solver.arrays import Floats
from solver.drawing.milestones import Kind, Milestone
from solver.drawing.outline import XI, Fate, U, V, Y
from solver.drawing.particles import has_vanished, is_sudden, particle, particles

_SIZE = 20.0
_TANGENT = 62.0  # stage units to each side
_ATOM_SPREAD = 26.0  # An atom's diamond has faded once the atom has spread over this many stage units.
_LEAST_ATOM = 0.003  # of the energy
_MOST_ATOMS, _MOST_COLLAPSES = 40, 6
_MARKED = 0.16  # of the run or of a lap, for which a collapse is marked


class WavePanel(UnfoldingPanel, draws=["u"]):
    """Over the dotted wave that it began as."""

    draws_start, unfolded_symbol = True, "U(t, ξ)"

    def set_up(self) -> None:
        super().set_up()
        self._start: RecentResults[Floats] = RecentResults(16)
        self._sides: RecentResults[bool] = RecentResults(64)

    def draw_ground(self, layer: Layer, frame: Frame) -> None:
        graphs = [Graph(window := Resolution.around(self), Y, U, unfolded := self.unfolded)]
        start = self._start.get(
            frame.run.grid,
            (window, frame.pixel, unfolded),
            lambda: thinned(frame.solution, 0.0, graphs, frame.pixel).values,
        )
        layer.line(self.line(frame, start), pen(frame.theme.rule, 0.52 * frame.theme.line, DOTTED))

    def draw_live(self, layer: Layer, frame: Frame) -> None:
        super().draw_live(layer, frame)
        words = self.words
        if self.main_line is not None:
            name_curves(layer, frame, self.main_line, self.overlay_lines, words)
        if frame.view.particles:
            self.draw_beads(layer, frame)
            now = frame.t + 1e-9 * frame.lap.local(frame.t)
            recent = [mark for mark in frame.milestones if 0 <= now - mark.t < _marked_for(frame, mark)]
            for mark in recent[:_MOST_COLLAPSES]:
                self._mark_collapse(layer, frame, mark, words)
            if frame.view.pinned_xi is not None:
                with layer.faded(self.foldedness):
                    draw_tangent(layer, frame, frame.view.pinned_xi, None if "closeup" in frame.plots else words)
        if Fate.HAS_BROKEN.value in frame.outline.fate:
            self._draw_atoms(layer, frame, words)

    def _mark_collapse(self, layer: Layer, frame: Frame, mark: Milestone, words: list[QRectF]) -> None:
        """A ring that spreads, and words for what happens there."""
        theme = frame.theme
        if mark.t == frame.lap.start or frame.run.stretch_about(mark.xi, is_onset=True).front is not None:
            return  # The breaking moves on from particle to particle, so no one place is worth a ring.
        age = max(frame.t - mark.t, 0) / _marked_for(frame, mark)
        place = self.point(*self.in_view(frame, particle(frame.solution, frame.t, mark.xi))[[Y, U], 0])
        radius = 15 + 34 * math.sqrt(age)
        with layer.faded(1 - age):
            layer.rings([place], radius, pen(theme.broken, 0.7 * theme.line))
        if not self.area.contains(place):
            return
        # The words go to the edge that is further from the breaking, where the wave is not.
        text = _what_happens(frame, mark)
        half = label_box(text, 0, 0, _SIZE, CENTRE).width() / 2 + 4
        x = min(max(place.x(), self.left + half), self.right - half)
        first = (mark.lap and frame.run.milestone_of(mark.xi)) or mark  # The side is the same in every lap.
        is_low = self._sides.get(frame.run, (first, frame.view.axes), lambda: _is_low(frame, first))
        for row in range(2):
            baseline = self.top + 26 + 28 * row if is_low else self.bottom - 12 - 28 * row
            box = label_box(text, x, baseline, _SIZE, CENTRE)
            if self.area.contains(box) and not any(box.intersects(other) for other in words):
                ends = (box.bottom(), place.y() - radius) if is_low else (place.y() + radius, box.top())
                with layer.faded(4 * (1 - age)):
                    leader = [QLineF(place.x(), ends[0], place.x(), ends[1])] * (ends[0] < ends[1])
                    layer.segments(leader, pen(theme.broken, theme.thin(frame.pixel), opacity=0.6))
                    layer.label(text, x, baseline, _SIZE, theme.broken, CENTRE, backing=theme.paper)
                words.append(box)
                return

    def _draw_atoms(self, layer: Layer, frame: Frame, words: list[QRectF]) -> None:
        """u alone shows nothing of energy in one point, so that gets a diamond, which fades as the energy spreads."""
        course, lap, theme = frame.course, frame.lap, frame.theme
        whole = self.unrolled(frame, frame.outline.values)
        values, fate = whole.values, whole.of_spans(frame.outline.fate)
        first, last = np.flatnonzero(np.diff(fate == Fate.HAS_BROKEN, prepend=False, append=False)).reshape(-1, 2).T
        dy, dU, dV = values[Y : V + 1, last] - values[Y : V + 1, first]
        spread = np.hypot(dy * self.x_scale, dU * self.y_scale) / _ATOM_SPREAD
        share = dV / (frame.energies[0] or 1.0)
        cells = frame.outline.nodes[whole.source[first]]
        stops = np.maximum(frame.outline.nodes[whole.source[last - 1] + 1], cells + 1)  # The seam may part a run.
        born = lap.start + course.tau[cells] / lap.pace
        is_marked = np.zeros(len(first), dtype=bool)
        for mark in frame.milestones:  # The cells at its corners collapse at other times, but belong to it.
            if mark.kind is Kind.COLLAPSE and mark.is_resolved and mark.t <= frame.t * (1 + 1e-9):
                xi = mark.xi + course.shift(mark.xi, (values[XI, first] + values[XI, last]) / 2, XI)
                holds = (values[XI, first] <= xi) & (xi <= values[XI, last])
                holds &= np.ptp(mark.labels) > 0.75 * (values[XI, last] - values[XI, first])
                born, is_marked = np.where(holds, mark.t, born), is_marked | holds
        # A small atom spreads too slowly to see, so it fades with time too.
        age = (frame.t - born) / (_MARKED * lap.length(frame.run.t_end))
        spread = np.maximum(spread, age)
        is_atom = (spread < 1) & (share > _LEAST_ATOM)
        if is_atom.any():
            is_atom &= is_marked | is_sudden(frame.solution, cells, stops)
        for k in np.flatnonzero(is_atom)[:_MOST_ATOMS]:
            place = self.point(values[Y, first[k]] + dy[k] / 2, values[U, first[k]] + dU[k] / 2)
            reach = theme.line * (2.2 + 1.6 * math.sqrt(share[k]))
            with layer.faded(1 - spread[k]):
                corners = ((reach, 0), (0, reach), (-reach, 0), (0, -reach))
                layer.polygon([place + QPointF(*corner) for corner in corners], theme.broken)
            with layer.faded(1 - 8 * spread[k]):
                draw_beside(layer, f"atom of ${number(dV[k], 3)}$", place, -reach - 8, theme.broken, words)


def _marked_for(frame: Frame, mark: Milestone) -> float:
    """How long its ring lasts. That has faded when the lap ends."""
    return min(_MARKED * frame.lap.length(frame.run.t_end), frame.lap.stop - mark.t)


def _what_happens(frame: Frame, mark: Milestone) -> str:
    if mark.kind is Kind.LONE:
        return "one particle breaks, no loss"
    is_conservative = frame.solution.alpha == 0
    if mark.kind is Kind.COLLAPSE:
        return "breaks, loses nothing" if is_conservative else f"breaks, loses ${frame.lost_so_far(mark)}$"
    if not mark.has_begun(frame.t):
        return "starts to break"
    return "breaking, loses nothing" if is_conservative else f"breaking, lost so far ${frame.lost_so_far(mark)}$"


def _is_low(frame: Frame, mark: Milestone) -> bool:
    """Whether the breaking lies in the lower half of the fitted range, as it happens."""
    return bool(
        particle(frame.solution, mark.t, mark.xi).values[U] < sum(frame.run.fit_at(mark.t, frame.view.axes)["u"]) / 2
    )


def draw_tangent(layer: Layer, frame: Frame, xi: float, words: list[QRectF] | None = None) -> None:
    """With `words`, which are the places of the labels so far, its slope is written beside it."""
    if has_vanished(frame.solution, frame.t, xi):
        return
    plot, theme = layer.plot, frame.theme
    values = particles(frame.solution, frame.t, np.array([xi])).values[:, 0]
    x = values[Y] + frame.course.shift(values[Y], sum(plot.x_span) / 2)
    place, slope = plot.point(x, values[U]), frame.slope_of(xi)
    angle = math.atan(slope * plot.y_scale / plot.x_scale)
    reach = QPointF(math.cos(angle), -math.sin(angle)) * _TANGENT
    layer.segments([QLineF(place - reach, place + reach)], pen(theme.ink, 0.5 * theme.line))
    if words is not None:
        draw_beside(layer, slope_text(slope), place, 44, theme.ink, words, falls=slope < 0)


def slope_text(slope: float) -> str:
    if math.isinf(slope):
        return "$u_x = -∞$" if slope < 0 else "$u_x = +∞$"
    digits = 2 - math.floor(math.log10(abs(slope))) if slope else 0
    return f"$u_x = {f'{slope:.{digits}f}' if 0 <= digits <= 4 else number(slope, 3)}$"


def draw_beside(
    layer: Layer, text: str, place: QPointF, above: float, ink: str, words: list[QRectF], falls: bool = False
) -> None:
    """That far above the place, or below if negative, and inside the panel. It gives way to the `words` so far.

    Energy makes a wave rise from left to right, so there is most room to the left above it, and to the right below.
    Where the wave `falls`, it is the other way round.
    """
    area = layer.plot.area
    if not area.contains(place):
        return
    if falls:  # Near the top it slides down beside the front, since the wave is on the other side.
        above = max(min(above, place.y() - area.top() - 1.2 * _SIZE), 0.1 * _SIZE)
    for rise in (above, -above):
        baseline = place.y() - rise + (0 if rise > 0 else 0.8 * _SIZE)
        half = label_box(text, 0, 0, _SIZE, CENTRE).width() / 2 + 4
        aside = math.copysign(half + 6, rise) if falls else -math.copysign(half - 10, rise)
        x = min(max(place.x() + aside, area.left() + half), area.right() - half)
        box = label_box(text, x, baseline, _SIZE, CENTRE)
        if area.contains(box) and not any(box.intersects(other) for other in words):
            layer.label(text, x, baseline, _SIZE, ink, CENTRE, backing=layer.plot.theme.paper)
            words.append(box)
            return
