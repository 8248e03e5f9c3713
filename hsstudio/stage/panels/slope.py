"""The slope u_x over ξ, on a scale that reaches ±∞."""

import math
from typing import NamedTuple

import numpy as np
from PyQt6.QtCore import QPointF

from hsstudio.numerals import number
from hsstudio.results.overlays import Overlay, SolvedOverlay
from hsstudio.results.thinning import TOLERANCE
from hsstudio.scene.axes import round_number
from hsstudio.scene.panels import PanelEntry
from hsstudio.stage import lines
from hsstudio.stage.caches import Memo
from hsstudio.stage.compositor import Depth
from hsstudio.stage.frame import Frame
from hsstudio.stage.layer import Layer
from hsstudio.stage.lines import Line
from hsstudio.stage.panels.base import Panel
from hsstudio.stage.panels.trails import clearest_points, draw_trail_labels, past_trail_times, trail_pen, trail_times
from hsstudio.stage.text.labels import RIGHT
from hsstudio.stage.theme import DASHED, DOTTED, pen
from hsstudio.stage.ticks import Ticks
from solver import Solution
from solver.arrays import Floats, Indices
from solver.drawing.course import Course
from solver.drawing.outline import XI, Fate
from solver.drawing.particles import Particle, course_of
from solver.drawing.simplify import simplified
from solver.drawing.slopes import Slopes
from solver.lagrangian import just_after

_HIDDEN = -1
_WIDE = 4.0  # stage units; a wider cell is drawn as a step of its own
_MOST_DOTS = 240
_MOST_STRETCHING = 12.0


class Profile(NamedTuple):
    """The few cells that are enough to draw the slope at any time. `joined` says so of each and the next."""

    xi: Floats
    slopes: Slopes
    tau: Floats
    joined: np.ndarray
    is_sample: bool = False  # of noise, which is drawn as dots since it has no curve


class SlopePanel(Panel, draws=["slope"]):
    """The height is the angle of the slope, in units of a typical slope."""

    draws_start = True

    def set_up(self) -> None:
        self._unit = 1.0
        self._profiles: Memo[list[Profile]] = Memo()
        self._label_places: Memo[dict[float, Floats]] = Memo()

    @classmethod
    def shows(cls, entry: PanelEntry, overlay: Overlay) -> bool:
        return isinstance(overlay, SolvedOverlay)

    def set_ranges(self, frame: Frame) -> None:
        self.set_spans(frame.spans["xi"], (-1.08, 1.08))
        self._unit = round_number(2 / frame.run.stretch_about(frame.run.first_to_break, is_onset=True).lifetime)
        unit = number(self._unit, 3)
        unit = f"${unit}$" if "^" in unit else unit
        self.y_axis.fixed_ticks = Ticks([-1, -0.5, 0, 0.5, 1], ["−∞", f"−{unit}", "0", unit, "+∞"])

    def layer_key(self, frame: Frame, depth: Depth) -> object:
        return super().layer_key(frame, depth), self._unit, depth is Depth.STATIC and past_trail_times(frame)

    def draw_ground(self, layer: Layer, frame: Frame) -> None:
        theme = frame.theme
        for height in (-1, 1):
            layer.horizontal_line(height, pen(theme.rule, theme.hairline, DASHED))
        start = self._line(self._all(frame)[0], frame.course, 0.0)
        layer.line(start, dict.fromkeys(Fate, pen(theme.rule, 0.52 * theme.line, DOTTED)))

    def draw_static(self, layer: Layer, frame: Frame) -> None:
        for t in past_trail_times(frame):
            layer.line(self._line(self._all(frame)[0], frame.course, t), dict.fromkeys(Fate, trail_pen(frame)))

    def draw_live(self, layer: Layer, frame: Frame) -> None:
        theme = frame.theme
        main, *variants = self._all(frame)
        if frame.selected is not None:
            layer.rectangles([lines.band(self, *(end.values[XI] for end in frame.selected))], theme.highlight, 0.16)
        for overlay in self.solved_overlaid(layer, frame):
            if (profile := variants[frame.run.solved_overlays.index(overlay)]) is not main:
                line = self._line(profile, course_of(overlay.solution), frame.t)
                layer.line(line, dict.fromkeys(Fate, theme.pen_of(overlay)))
        pens = theme.fate_pens()
        if frame.solution.alpha == 1:  # What has broken is then a single point, and its slope only a limit.
            pens[Fate.HAS_BROKEN] = pen(theme.broken, theme.line, opacity=0.3)
        layer.line(self._line(main, frame.course, frame.t), pens)
        if main.is_sample:
            fate = np.isfinite(main.tau).astype(np.intp) + (main.tau <= just_after(frame.lap.local(frame.t)))
            layer.beads(
                main.xi, self._height(frame.course.slopes_at(main.slopes, frame.t)), fate, 0.5 * theme.line, theme
            )
            layer.label("a sample", self.right - 6, self.bottom - 16, 17, theme.muted, RIGHT, backing=theme.paper)
        if frame.view.trails:
            key = self.cache_key(frame, frame.run.tau_source()), trail_times(frame)
            draw_trail_labels(layer, frame, self._label_places.get(key, lambda: self._trail_places(frame)).__getitem__)

    def place_of(self, frame: Frame, particle: Particle) -> QPointF | None:
        xi = particle.values[XI]
        return self.point(xi, float(self._height(np.array(frame.slope_of(xi)))))

    def place_at(self, x: float, y: float) -> QPointF:
        return self.point(x, float(self._height(np.array(y))))

    def values_at(self, point: QPointF) -> tuple[float, float]:
        xi, height = self.data_at(point)
        return xi, self._unit * math.tan(min(max(height, -0.9999), 0.9999) * math.pi / 2)

    def particle_at(self, frame: Frame, point: QPointF) -> float | None:
        labels = frame.course.cells.xi
        return float(np.clip(self.data_at(point)[0], labels[0], labels[-1]))

    def _height(self, slope: Floats) -> Floats:
        return np.arctan(slope / self._unit) * (2 / math.pi)

    def _line(self, profile: Profile, course: Course, t: float) -> Line:
        """Between a cell that has broken and one that has not, the curve leaves at −∞ and comes back at +∞."""
        xi, slopes, tau, joined, _ = profile
        height, broken = self._height(course.slopes_at(slopes, t)), tau <= just_after(course.lap_at(t).local(t))
        fate = np.isfinite(tau).astype(np.intp) + broken
        tags = np.where(joined, np.maximum(fate[:-1], fate[1:]), _HIDDEN)
        tags[(tags == Fate.WILL_BREAK) & (fate[1:] != fate[:-1]) & (height[1:] + height[:-1] > 0)] = Fate.NEVER_BREAKS
        is_up = broken & (height > 0)
        is_past = broken & (height > -1)  # On a circle such a slope goes on down through 0.
        if len(k := np.flatnonzero(joined & (is_up[:-1] != is_up[1:]) & ~(is_past[:-1] & is_past[1:]))):
            before, after = 1 - np.abs(height[k]), 1 - np.abs(height[k + 1])
            crossing = xi[k] + (xi[k + 1] - xi[k]) * before / np.maximum(before + after, 1e-300)
            side, places = np.where(is_up[k], 1.0, -1.0), np.repeat(k + 1, 2)
            tags[k] = fate[k]
            xi = np.insert(xi, places, np.repeat(crossing, 2))
            height = np.insert(height, places, np.column_stack((side, -side)).ravel())
            tags = np.insert(tags, places, np.column_stack((np.full(len(k), _HIDDEN), fate[k + 1])).ravel())
        return lines.clipped(self, Line(self.stage_x(xi), self.stage_y(height), tags))

    def _trail_places(self, frame: Frame) -> dict[float, Floats]:
        profile, times = self._all(frame)[0], trail_times(frame)
        curves = [np.array([profile.xi, self._height(frame.course.slopes_at(profile.slopes, t))]) for t in times]
        low, high = np.array([self.x_span, self.y_span]).T[..., None]
        size = np.array([[self.area.width()], [self.area.height()]])
        return dict(zip(times, clearest_points(curves, low, high, size), strict=True))

    def _all(self, frame: Frame) -> list[Profile]:
        """One for each solution. Those that break at the same times share theirs."""
        tau_solutions = [frame.run.tau_source(each) for each in (None, *frame.run.solved_overlays)]

        def build() -> list[Profile]:
            made = {solution: self._profile(solution, frame) for solution in set(tau_solutions)}
            return [made[solution] for solution in tau_solutions]

        return self._profiles.get(
            [(self.cache_key(frame, each), self._unit, frame.run.t_end) for each in tau_solutions], build
        )

    def _profile(self, solution: Solution, frame: Frame) -> Profile:
        course = course_of(solution)
        labels = course.cells.xi
        cells = _sampled_cells(labels, self.x_span, math.ceil(2 * self.area.width() / frame.pixel))
        if course.is_noisy and cells[-1] - cells[0] > self.area.width():
            cells = cells[:: math.ceil(len(cells) / _MOST_DOTS)]
            apart = np.zeros(len(cells) - 1, dtype=bool)
            return Profile(labels[cells], Slopes.of(solution, cells), course.tau[cells], apart, is_sample=True)
        left, right = labels[cells], labels[cells + 1]
        is_wide = (right - left) * self.x_scale >= _WIDE
        # A wide cell has a point at each end, and a narrow one in its middle.
        own = np.repeat(np.arange(len(cells)), 1 + is_wide)
        is_second = np.append(False, own[1:] == own[:-1])
        xi = np.where(is_wide[own], np.where(is_second, right[own], left[own]), (left + right)[own] / 2)
        slopes, tau = Slopes.of(solution, cells[own]), course.tau[cells[own]]
        height = self.stage_y(self._height(slopes.initial))
        is_smooth = ~is_wide[own] & (tau > 0)
        steps = np.abs(np.diff(height, prepend=height[0], append=height[-1]))
        is_corner = steps[1:-1] > 2 + 6 * np.maximum(steps[:-2], steps[2:])
        joined = is_second[1:] | (is_smooth[1:] & is_smooth[:-1] & ~is_corner)
        # Time stretches small differences of slope, by this much at most.
        stretching = min(2 + (self._unit * frame.run.t_end / 2) ** 2, _MOST_STRETCHING)
        tags = np.where(joined, np.isfinite(tau[1:]) + np.isfinite(tau[:-1]).astype(np.intp), _HIDDEN)
        fixed = np.flatnonzero(np.diff(tags)) + 1
        keep = simplified(self.stage_x(xi), height, 2 * TOLERANCE * frame.pixel / stretching, fixed)
        return Profile(xi[keep], Slopes(slopes.initial[keep], slopes.spare[keep]), tau[keep], joined[keep[:-1]])


def _sampled_cells(labels: Floats, span: tuple[float, float], count: int) -> Indices:
    """The cells at `count` even places across the span, and the one beyond each end."""
    cells = np.searchsorted(labels[1:-1], np.linspace(*span, count), side="right")
    return np.unique(np.clip(np.concatenate((cells, cells[[0, -1]] + [-1, 1])), 0, len(labels) - 2))
