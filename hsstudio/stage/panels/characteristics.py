"""The particles' paths in the (x, t) plane, with the points where they break."""

import numpy as np
from PyQt6.QtCore import QLineF, QPointF

from hsstudio.scene.results.ranges import spread_labels
from hsstudio.stage import lines, strokes
from hsstudio.stage.caches import Memo
from hsstudio.stage.frame import Frame
from hsstudio.stage.layer import Layer
from hsstudio.stage.lines import Line
from hsstudio.stage.panels.spacetime import SpacetimePanel
from hsstudio.stage.text.labels import RIGHT
from hsstudio.stage.theme import DOTTED, pen
from solver.arrays import Floats, as_fractions
from solver.drawing.outline import Y, locate, particle, paths

_BETWEEN_PATHS = -1  # All the paths are one line, and this tag hides the jumps from one to the next.
_ALPHA_SAMPLES = 240
_ALPHA_LEVELS = 12
_ALPHA_HEIGHT = 0.2  # of the panel, for α = 1


class CharacteristicsPanel(SpacetimePanel, draws=["characteristics"]):
    def set_up(self) -> None:
        super().set_up()
        self._labels: Memo[Floats] = Memo()

    def draw_still(self, layer: Layer, frame: Frame) -> None:
        theme, times = frame.theme, self.times(frame)
        count = int(np.clip(self.area.width() / (8 * theme.hairline), 20, 64))
        labels = self._labels.get(
            self.cache_key(frame, frame.run.grids[0]), lambda: spread_labels(frame.solution, count)
        )
        absorption = self._absorption(frame)
        if absorption is not None:
            self._shade(layer, frame, absorption)
        tau = frame.solution.tau[locate(frame.solution, labels)[0]]
        breaks = self._draw_paths(layer, frame, paths(frame.solution, labels, times)[0], times, tau)
        for variant, stroke in zip(frame.run.variants, theme.variant_pens(1.5 * theme.hairline), strict=False):
            for x in paths(variant, labels[np.linspace(0, count - 1, 7).astype(int)], times)[0].T:
                layer.line(self.path_line(x, times), stroke)
        layer.dots(breaks, 0.8 * theme.line, theme.broken)
        for mark in (each for first in frame.run.milestones for each in (first, *first.elsewhere)):
            place = self.point(particle(frame.solution, mark.t, mark.xi).values[Y], mark.t)
            layer.dots([place], 1.7 * theme.line, theme.broken, pen(theme.paper, theme.hairline))
        if absorption is not None:
            self._draw_alpha(layer, frame, absorption)

    def _draw_paths(self, layer: Layer, frame: Frame, x: Floats, times: Floats, tau: Floats) -> list[QPointF]:
        """Each path in the colour of its fate at each time. Returns the breaking points."""
        theme = frame.theme
        # Lines no wider than a pixel take Qt's fast route, which is ten times as quick.
        width = min(theme.hairline, frame.pixel) if theme.hairline < 1.25 * frame.pixel else theme.hairline
        # Each path gets one more point: where it breaks, or else one of its ends again.
        turn = np.clip(tau, times[0], times[-1])
        place = np.array([np.interp(t, times, path) for t, path in zip(turn, x.T, strict=True)])
        before, step = np.searchsorted(times, turn), np.arange(len(times) + 1)
        source, is_turn = np.minimum(step - (step > before[:, None]), len(times) - 1), step == before[:, None]
        stage_x = self.stage_x(np.where(is_turn, place[:, None], np.take_along_axis(x.T, source, axis=1)))
        stage_y = self.stage_y(np.where(is_turn, turn[:, None], times[source]))
        breaks = tau <= times[-1] * (1 + 1e-9)
        fate = np.isfinite(tau)[:, None].astype(np.intp) + (breaks[:, None] & (step >= before[:, None]))
        fate[:, -1] = _BETWEEN_PATHS
        line = lines.clipped(self, Line(stage_x.ravel(), stage_y.ravel(), fate.ravel()[:-1]))
        layer.line(line, theme.fate_pens(width), strokes.draw_runs)
        marked = breaks & (tau > times[0])
        return [self.point(*point) for point in zip(place[marked], turn[marked], strict=True)]

    def _absorption(self, frame: Frame) -> Floats | None:
        """α(x) across the panel, if α depends on x."""
        if not callable(alpha := frame.solution.alpha):
            return None
        return as_fractions(alpha(np.linspace(*self.x_span, _ALPHA_SAMPLES)))

    def _shade(self, layer: Layer, frame: Frame, alpha: Floats) -> None:
        """Nested bands, one for each level that α exceeds. PDF cannot hold a translucent gradient."""
        x = np.linspace(*self.x_span, len(alpha) + 1)
        for level in (np.arange(_ALPHA_LEVELS) + 0.5) / _ALPHA_LEVELS:
            for left, right in x[np.flatnonzero(np.diff(alpha > level, prepend=False, append=False))].reshape(-1, 2):
                layer.rectangles([lines.band(self, left, right)], frame.theme.muted, 0.3 / _ALPHA_LEVELS)

    def _draw_alpha(self, layer: Layer, frame: Frame, alpha: Floats) -> None:
        height = self.bottom - 2 - _ALPHA_HEIGHT * self.area.height() * alpha
        profile = Line(np.linspace(self.left, self.right, len(alpha)), height, np.zeros(len(alpha) - 1, dtype=np.intp))
        layer.line(profile, pen(frame.theme.ink, 0.6 * frame.theme.line))
        full = self.bottom - 2 - _ALPHA_HEIGHT * self.area.height()
        layer.segments([QLineF(self.left, full, self.right, full)], pen(frame.theme.ink, frame.theme.hairline, DOTTED))
        layer.label("$α(x) = 1$", self.right - 6, full - 7, 19, frame.theme.ink, RIGHT)
