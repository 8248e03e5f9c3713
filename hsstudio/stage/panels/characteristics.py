"""The particles' paths in the (x, t) plane, with the points where they break."""

import numpy as np
from PyQt6.QtCore import QPointF
from PyQt6.QtGui import QPainter, QPen
from PyQt6.QtWidgets import QGraphicsScene
from pyqtgraph.functions import arrayToQPolygonF

from hsstudio.scene.extent import spread_labels
from hsstudio.stage import lines
from hsstudio.stage.frame import Frame
from hsstudio.stage.memo import Memo
from hsstudio.stage.panels.base import Kind
from hsstudio.stage.panels.spacetime import SpacetimePanel
from hsstudio.stage.theme import VARIANT_DASHES, colour, pen
from hsstudio.stage.typeset import RIGHT, write
from solver.arrays import Floats
from solver.outline import Fate, Y, locate, particle, paths

_ALPHA_SAMPLES = 240
_ALPHA_LEVELS = 12
_ALPHA_HEIGHT = 0.2  # of the panel, for α = 1


class CharacteristicsPanel(SpacetimePanel):
    def __init__(self, scene: QGraphicsScene, kind: Kind) -> None:
        super().__init__(scene, kind)
        self._labels: Memo[Floats] = Memo()

    def paint_still(self, painter: QPainter, frame: Frame) -> None:
        theme, times = frame.theme, self.times(frame)
        count = int(np.clip(self.area.width() / (8 * theme.hairline), 20, 64))
        labels = self._labels.get(self.outlook(frame, frame.run.grids[0]), lambda: spread_labels(frame.solution, count))
        absorption = self._absorption(frame)
        if absorption is not None:
            self._shade(painter, frame, absorption)
        tau = frame.solution.tau[locate(frame.solution, labels)[0]]
        breaks = self._paint_paths(painter, frame, paths(frame.solution, labels, times)[0], times, tau)
        for variant, name, dashes in zip(frame.run.variants, theme.variants, VARIANT_DASHES, strict=False):
            for x in paths(variant, labels[np.linspace(0, count - 1, 7).astype(int)], times)[0].T:
                lines.draw(painter, self.path_line(x, times), pen(name, 1.5 * theme.hairline, dashes))
        for place in breaks:
            lines.dot(painter, place, 0.8 * theme.line, theme.broken)
        for mark in (each for first in frame.run.milestones for each in (first, *first.elsewhere)):
            place = self.point(particle(frame.solution, mark.t, mark.xi).values[Y], mark.t)
            lines.dot(painter, place, 1.7 * theme.line, theme.broken, pen(theme.paper, theme.hairline))
        if absorption is not None:
            self._paint_alpha(painter, frame, absorption)

    def _paint_paths(self, painter: QPainter, frame: Frame, x: Floats, times: Floats, tau: Floats) -> list[QPointF]:
        """Each path in the colour of its fate at each time. Returns the breaking points."""
        theme = frame.theme
        # Lines no wider than a pixel take Qt's fast route, which is ten times as quick.
        width = min(theme.hairline, frame.pixel) if theme.hairline < 1.25 * frame.pixel else theme.hairline
        pens = lines.fate_pens(theme, width)
        in_view = self.x_span[0] <= x.min() and x.max() <= self.x_span[1]
        breaks = []
        for path, breaks_at in zip(x.T, tau.tolist(), strict=True):
            if not times[0] < breaks_at <= times[-1] * (1 + 1e-9):
                fate = Fate.HAS_BROKEN if breaks_at <= times[0] else Fate(int(breaks_at < np.inf))
                self._draw(painter, path, times, pens[fate], in_view)
                continue
            k, place = times.searchsorted(breaks_at), float(np.interp(breaks_at, times, path))
            self._draw(painter, np.append(path[:k], place), np.append(times[:k], breaks_at), pens[1], in_view)
            self._draw(painter, np.append(place, path[k:]), np.append(breaks_at, times[k:]), pens[2], in_view)
            breaks.append(self.point(place, breaks_at))
        return breaks

    def _draw(self, painter: QPainter, x: Floats, times: Floats, stroke: QPen, in_view: bool) -> None:
        if in_view:
            painter.setPen(stroke)
            painter.drawPolyline(arrayToQPolygonF(self.across(x), self.down(times)))
        elif len(x) > 1 and x.max() >= self.x_span[0] and x.min() <= self.x_span[1]:
            lines.draw(painter, self.path_line(x, times), stroke)

    def _absorption(self, frame: Frame) -> Floats | None:
        """α(x) across the panel, if α depends on x."""
        if not callable(alpha := frame.solution.alpha):
            return None
        return np.fmin(np.fmax(alpha(np.linspace(*self.x_span, _ALPHA_SAMPLES)), 0), 1)

    def _shade(self, painter: QPainter, frame: Frame, alpha: Floats) -> None:
        """Nested bands, one for each level that α exceeds. PDF cannot hold a translucent gradient."""
        x = np.linspace(*self.x_span, len(alpha) + 1)
        for level in (np.arange(_ALPHA_LEVELS) + 0.5) / _ALPHA_LEVELS:
            for left, right in x[np.flatnonzero(np.diff(alpha > level, prepend=False, append=False))].reshape(-1, 2):
                painter.fillRect(lines.band(self, left, right), colour(frame.theme.muted, 0.3 / _ALPHA_LEVELS))

    def _paint_alpha(self, painter: QPainter, frame: Frame, alpha: Floats) -> None:
        height = self.bottom - 2 - _ALPHA_HEIGHT * self.area.height() * alpha
        painter.setPen(pen(frame.theme.ink, 0.6 * frame.theme.line))
        painter.drawPolyline(arrayToQPolygonF(np.linspace(self.left, self.right, len(alpha)), height))
        write(
            painter,
            "$α(x)$",
            self.right - 8,
            height[-len(alpha) // 6 :].min() - 9,
            21,
            frame.theme.ink,
            RIGHT,
        )
