"""The total energy over time, with the breakings marked. It is a strip or a plot, and the window's scrubber."""

import weakref
from collections.abc import Sequence

import numpy as np
from PyQt6.QtCore import QLineF, QPointF, QRectF

from hsstudio.numerals import number, steady_number
from hsstudio.results.overlays import Overlay
from hsstudio.scene.panels import PanelEntry
from hsstudio.stage import lines, strokes
from hsstudio.stage.caches import Memo
from hsstudio.stage.frame import Frame
from hsstudio.stage.layer import Layer
from hsstudio.stage.legend import name_of_energy
from hsstudio.stage.lines import Line
from hsstudio.stage.medium import AXIS_HEIGHT, MARGINS, PAGE
from hsstudio.stage.panels.base import Panel
from hsstudio.stage.panels.curve_names import name_curves
from hsstudio.stage.text.labels import CENTRE, RIGHT, label, width_of
from hsstudio.stage.theme import Theme, pen
from solver import Solution
from solver.arrays import Floats
from solver.drawing.milestones import Kind, Milestone

_SIZE = 19.0
_FIRST_WORDS = {Kind.COLLAPSE: "first breaking", Kind.ONSET: "starts to break", Kind.LONE: "one particle breaks"}
_SAMPLES, _CLOSER = 160, 32
_TALL = 210.0  # the height of a cell from which the strip is a plot with a vertical axis
_SNAP = 9.0  # stage units


class TotalEnergyPanel(Panel, draws=["energy"]):
    def set_up(self) -> None:
        self.x_label, self._title = "$t$", self.title
        self._highest: Memo[float] = Memo()

    @classmethod
    def shows(cls, entry: PanelEntry, overlay: Overlay) -> bool:
        return overlay.has_energy

    def arrange(self, cell: QRectF, theme: Theme) -> None:
        self.has_y_axis = self.x_axis.has_grid = cell.height() >= _TALL
        self.title = self._title if self.has_y_axis else ""
        self.place(cell, theme, MARGINS if self.has_y_axis else (MARGINS[0], 34, MARGINS[2], AXIS_HEIGHT + 4))

    def set_ranges(self, frame: Frame) -> None:
        """The box measures in parts of the initial energy, and only the axis's numbers are energies."""

        def highest() -> float:
            times = np.linspace(0, frame.run.t_end, 17)
            shares = (self._share(frame, each, times).max() for each in frame.run.overlays if each.has_energy)
            return float(max([1.0, *shares]))

        top = self._highest.get(weakref.ref(frame.run), highest) * (1.16 if self.has_y_axis else 1.04)
        self.set_spans(frame.fit["t"], (0.0, top))
        self.y_axis.span = 0.0, top * (frame.energies[0] or 1.0)

    def draw_static(self, layer: Layer, frame: Frame) -> None:
        """A strip's words are above it, where the playhead does not go."""
        theme, layer, is_tall = frame.theme, layer.unclipped, self.has_y_axis
        energy, width = self._energy(frame, frame.solution), (0.7 if is_tall else 0.55) * theme.line
        whole, none = (lines.traced(self, np.array(self.x_span), np.full(2, level), frame.pixel) for level in (1, 0))
        compared = max((opacity for each, opacity in frame.overlays.items() if each.has_energy), default=0.0)
        with layer.faded(1 - compared * is_tall):
            layer.fill(energy, none, theme.rule, 0.2)
            layer.fill(energy, whole, theme.broken, 0.22)
        others = {
            overlay: layer.line(self._energy(frame, overlay), theme.pen_of(overlay, width))
            for overlay in self.overlaid(layer, frame)
        }
        if is_tall:
            layer.line(energy, pen(theme.ink, theme.line))
            self._draw_triangles(layer, frame, frame.run.milestones)
            name_curves(layer, frame, energy, others, [], is_still=True)
            return
        layer.line(energy, pen(theme.muted, width), strokes.draw_faint)
        layer.label(name_of_energy(frame.run.problem), self.left, self.top - 11, _SIZE, theme.muted)
        widest = steady_number(initial := frame.energies[0], initial)
        self._draw_milestones(layer, frame, self._value_left(frame) + label(f"${widest}$").width * _SIZE)

    def draw_live(self, layer: Layer, frame: Frame) -> None:
        theme, layer = frame.theme, layer.unclipped
        if not self.has_y_axis:
            layer.label(f"${frame.energy_text}$", self._value_left(frame), self.top - 11, _SIZE, theme.ink)
        elif theme.medium is PAGE:  # A printed plot of all times has no present.
            return
        elif self.fits_beside_title(width_of(value := f"now ${frame.energy_text}$") * _SIZE):
            layer.label(value, self.right, self.top - 13, _SIZE, theme.ink, RIGHT)
        if frame.run.milestones and frame.lap.number > frame.run.milestones[-1].lap:
            self._draw_triangles(layer, frame, frame.milestones)
        x = float(self.stage_x(frame.t))
        layer.segments(
            [QLineF(x, self.top, x, self.bottom)], pen(theme.ink, (0.3 if self.has_y_axis else 0.85) * theme.line)
        )
        initial, now = frame.energies
        share = now / initial if initial else 1.0
        layer.dots([self.point(frame.t, share)], 3 + theme.line, theme.ink, pen(theme.paper, 2))

    def place_of_breaking(self, frame: Frame, t: float, xi: float) -> QPointF:
        return self.point(t, float(self._share(frame, frame.solution, np.array([t]))[0]))

    def time_at(self, frame: Frame, point: QPointF, snap: bool = True) -> float:
        t = float(np.clip(self.data_at(point)[0], 0, frame.run.t_end))
        marks = (*frame.run.milestones, *frame.run.milestones_at(t))
        near = [mark.t for mark in marks if snap and abs(mark.t - t) * self.x_scale <= _SNAP]
        return min(near, key=lambda other: abs(other - t), default=t)

    def _value_left(self, frame: Frame) -> float:
        return self.left + 6 + label(name_of_energy(frame.run.problem)).width * _SIZE

    def _share(self, frame: Frame, solution: Solution | Overlay, times: Floats) -> Floats:
        energy = np.asarray(solution.energy(times))
        return energy / frame.energies[0] if frame.energies[0] else energy + (solution is frame.solution)

    def _energy(self, frame: Frame, solution: Solution | Overlay) -> Line:
        """Sampled closely about each sudden loss, marked or not, so that it is a step."""
        marks = np.minimum([mark.t for mark in frame.run.milestones], frame.run.t_end)
        times = np.unique(np.concatenate((np.linspace(0, frame.run.t_end, _SAMPLES), marks, marks * (1 - 1e-9))))
        rate = (drop := -np.diff(self._share(frame, solution, times))) / np.diff(times)
        beside = np.pad(rate, 1, mode="edge")
        sudden = np.flatnonzero((drop * self.y_scale > frame.pixel) & (rate > 2 * np.minimum(beside[:-2], beside[2:])))
        times = np.union1d(times, np.linspace(times[sudden], times[sudden + 1], _CLOSER))
        share = self._share(frame, solution, times)
        falls = np.diff(share) != 0
        turns = np.concatenate(([True], falls[1:] | falls[:-1], [True]))  # A flat stretch needs only its ends.
        return lines.traced(self, times[turns], share[turns], frame.pixel)

    def _draw_triangles(self, layer: Layer, frame: Frame, marks: Sequence[Milestone]) -> list[float]:
        """Returns their places."""
        places = [float(self.stage_x(mark.t)) for mark in marks]
        for x in places:
            corners = [QPointF(x - 8, self.bottom), QPointF(x + 8, self.bottom), QPointF(x, self.bottom - 15)]
            layer.polygon(corners, frame.theme.broken)
        return places

    def _draw_milestones(self, layer: Layer, frame: Frame, free_from: float) -> None:
        places = self._draw_triangles(layer, frame, frame.run.milestones)
        if not places or not frame.run.first_breaking:
            text, ink = _about_whole_run(frame.run.first_breaking), frame.theme.broken if places else frame.theme.muted
            layer.label(text, self.right, self.top - 11, _SIZE, ink, RIGHT, self.right - free_from - 20)
            return
        text = _FIRST_WORDS[frame.run.milestones[0].kind]
        half = label(text).width * _SIZE / 2
        if free_from + 20 + half < (centre := min(places[0], self.right - half)):
            layer.label(text, centre, self.top - 11, _SIZE, frame.theme.broken, CENTRE)
            stroke = pen(frame.theme.broken, frame.theme.hairline)
            layer.segments([QLineF(places[0], self.top - 6, places[0], self.bottom)], stroke)


def _about_whole_run(first: float) -> str:
    if not first:
        return "it breaks from $t = 0$ on"
    return f"no breaking until $t = {number(first, 3)}$" if first < np.inf else "it never breaks"
