"""The particles' paths in the (x, t) plane, with the points where they break."""

import numpy as np
from PyQt6.QtCore import QLineF, QPointF

from hsstudio.results.overlays import Overlay, SolvedOverlay
from hsstudio.results.ranges import spread_labels
from hsstudio.scene.panels import PanelEntry
from hsstudio.stage import lines, strokes
from hsstudio.stage.caches import Memo
from hsstudio.stage.frame import Frame
from hsstudio.stage.layer import Layer
from hsstudio.stage.lines import Line
from hsstudio.stage.panels.spacetime import SpacetimePanel
from hsstudio.stage.text.labels import RIGHT
from hsstudio.stage.theme import DOTTED, pen
from solver.arrays import Floats, as_fractions

_BETWEEN_PATHS = -1  # All the paths are one line, and this tag hides the jumps from one to the next.
_ALPHA_SAMPLES = 240
_ALPHA_LEVELS = 12
_ALPHA_HEIGHT = 0.2  # of the panel, for α = 1


class CharacteristicsPanel(SpacetimePanel, draws=["characteristics"]):
    def set_up(self) -> None:
        super().set_up()
        self._labels: Memo[Floats] = Memo()
        self._milestones: Memo[list[tuple[float, QPointF]]] = Memo()

    @classmethod
    def shows(cls, entry: PanelEntry, overlay: Overlay) -> bool:
        return isinstance(overlay, SolvedOverlay) or overlay.has_paths

    def draw_static(self, layer: Layer, frame: Frame) -> None:
        theme, times = frame.theme, self.times(frame)
        count = int(np.clip(self.area.width() / (8 * theme.hairline), 20, 64))
        labels = self._labels.get(self.cache_key(frame, frame.run.grid), lambda: spread_labels(frame.solution, count))
        absorption = self._absorption(frame)
        if absorption is not None:
            self._shade(layer, frame, absorption)
        breaks = self._draw_particles(layer, frame, labels)
        for overlay in self.overlaid(layer, frame):
            for x in self._paths_of_overlay(frame, overlay, labels, times).T:
                for shift in self.shifts(frame, x):
                    layer.line(self.path_line(x + shift, times), theme.pen_of(overlay, 1.5 * theme.hairline))
        layer.dots(breaks, 0.8 * theme.line, theme.broken)
        for xi, weight in self.followed:  # Close to one particle, few of the paths above are in view.
            stretch = frame.run.stretch_about(xi)
            near = stretch.low + (stretch.high - stretch.low) * np.linspace(-0.5, 1.5, 33)
            with layer.faded(weight):
                layer.dots(self._draw_particles(layer, frame, near), 0.8 * theme.line, theme.broken)
        places = [place for _, place in self._milestone_places(frame)]
        layer.dots(places, 1.7 * theme.line, theme.broken, pen(theme.paper, theme.hairline))
        if absorption is not None:
            self._draw_alpha(layer, frame, absorption)

    def draw_live(self, layer: Layer, frame: Frame) -> None:
        super().draw_live(layer, frame)
        if callable(frame.solution.alpha) and not self.followed:  # Here, so that it lies over the line of the present.
            baseline, theme = self.bottom - 9 - _ALPHA_HEIGHT * self.area.height(), frame.theme
            layer.label("$α(x) = 1$", self.right - 6, baseline, 19, theme.ink, RIGHT, backing=theme.paper)

    def particle_at(self, frame: Frame, point: QPointF) -> float | None:
        """Many paths meet in a breaking's dot, which stands for the particle that breaks there first."""
        distances = {QLineF(place, point).length(): xi for xi, place in self._milestone_places(frame)}
        if min(distances, default=np.inf) <= 3 * frame.theme.line:
            return distances[min(distances)]
        return super().particle_at(frame, point)

    def _paths_of_overlay(self, frame: Frame, overlay: Overlay, labels: Floats, times: Floats) -> Floats:
        """Those of a few of the particles, a column each."""
        if isinstance(overlay, SolvedOverlay):
            labels = labels if overlay.has_same_wave else spread_labels(overlay.solution, len(labels))
            return self.paths_of(
                frame, overlay.solution, labels[np.linspace(0, len(labels) - 1, 7).astype(int)], times
            )[0]
        paths = overlay.paths(np.linspace(*frame.solution.data.interval, 17), times)
        assert paths is not None
        return paths - np.array([self.offset_at(frame, t) for t in times.tolist()])[:, None]

    def _milestone_places(self, frame: Frame) -> list[tuple[float, QPointF]]:
        def places() -> list[tuple[float, QPointF]]:
            marks = [mark for lap, _ in self.laps(frame) for mark in frame.run.marks_in(lap)]
            return [(mark.xi, self.place_of_breaking(frame, mark.t, mark.xi)) for mark in marks]

        return self._milestones.get(self.cache_key(frame, frame.run), places)

    def _draw_particles(self, layer: Layer, frame: Frame, labels: Floats) -> list[QPointF]:
        """Their paths lap by lap, with every copy that comes into view. Returns the breaking points."""
        tau, breaks = frame.course.tau[frame.course.locate(labels)[0]], []
        for lap, times in self.laps(frame):
            x = self.paths_of(frame, frame.solution, labels, times)[0]
            shifts, (low, high) = self.shifts(frame, x)[:, None], self.x_span
            copy, path = np.nonzero((x.max(axis=0) + shifts >= low) & (x.min(axis=0) + shifts <= high))
            x, own = x[:, path] + shifts[copy, 0], lap.start + tau[path] / lap.pace
            breaks += self._draw_paths(layer, frame, x, times, own) if len(own) else []
        return breaks

    def _draw_paths(self, layer: Layer, frame: Frame, x: Floats, times: Floats, tau: Floats) -> list[QPointF]:
        """Each path in the colour of its fate at each time. Returns the breaking points."""
        theme = frame.theme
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
        layer.line(line, self.theme.fate_pens(theme.thin(frame.pixel)), strokes.draw_runs)
        marked = breaks & (tau > times[0])
        return [self.point(*point) for point in zip(place[marked], turn[marked], strict=True)]

    def _absorption(self, frame: Frame) -> Floats | None:
        """α(x) across the panel, if α depends on x and the panel stands still."""
        if not callable(alpha := frame.solution.alpha) or self.followed:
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
