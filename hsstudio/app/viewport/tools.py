"""Drawing in the wave's panel: corner points, freehand strokes and atoms."""

import math
from functools import lru_cache

import numpy as np
from PyQt6.QtCore import QLineF, QPointF

from hsstudio.app.session import Session
from hsstudio.app.viewport.drags import Drag, Modifiers
from hsstudio.editor import wave_edits
from hsstudio.editor.changing import Change
from hsstudio.files import sources
from hsstudio.numerals import number
from hsstudio.problem.problem import Problem
from hsstudio.results.ranges import Spans
from hsstudio.results.run import Run
from hsstudio.scene.axes import padded
from hsstudio.scene.scene import Scene
from hsstudio.stage.layer import Layer
from hsstudio.stage.panels.base import Panel
from hsstudio.stage.stage import Stage
from hsstudio.stage.theme import Theme, pen
from solver.arrays import Floats
from solver.drawing.outline import Y
from solver.drawing.particles import particle

FIELD = "drawing"

_REACH = 16.0  # stage units
_MOST_HANDLES = 400
_STEM = 90.0  # the height of an atom that has the unit energy


def ranges_for_drawing(run: Run) -> Spans:
    """Ranges with the initial wave large, and the places where it breaks in view."""
    start = run.solution.at(0)
    breaks = [particle(run.solution, mark.t, mark.xi).values[Y] for mark in run.milestones]
    left, right = padded(start.y[0], start.y[-1], 0.3)
    return {
        "x": run.fit["x"] if run.course.is_periodic else padded(min([left, *breaks]), max([right, *breaks]), 0.04),
        "u": padded(start.U.min(), start.U.max(), 0.6),
    }


def ranges_on_flat_line(scene: Scene) -> Spans:
    """Ranges in which a curve across the panel has slopes of about 1."""
    left, right = wave_edits.corners(scene)[[0, -1], 0]
    return {"x": padded(left, right, 0.1), "u": ((left - right) / 3, (right - left) / 3)}


class Tool(Drag):
    """A way to draw in the wave's panel. The class is the tool, and an instance is one drag with it."""

    is_immediate = True
    hint = ""
    needs_points = True

    @classmethod
    def handles(cls, session: Session, panel: Panel) -> Floats:
        """Return the points that can be grabbed, as rows (x, y) in stage units."""
        return np.empty((0, 2))

    @classmethod
    def handle_at(cls, session: Session, panel: Panel, point: QPointF) -> int | None:
        """Return the index of the handle under this point, or None."""
        distance = np.hypot(*(cls.handles(session, panel) - (point.x(), point.y())).T)
        return int(np.argmin(distance)) if len(distance) and distance.min() <= _REACH else None

    @classmethod
    def remove(cls, session: Session, index: int) -> None:
        """Delete what this handle stands for."""

    @classmethod
    def draw(cls, layer: Layer, session: Session, panel: Panel, theme: Theme) -> None:
        """Draw the handles over the wave's panel. Exports do not show them."""

    def _edit(self, change: Change) -> bool:
        self.session.set_time(0.0)
        prepared = _as_points if self.needs_points else lambda scene: scene
        return self.session.edit(lambda scene: change(prepared(scene)), FIELD, self, hold_axes=True)

    def _data_at(self, point: QPointF) -> tuple[float, float]:
        """Rounded to what a pixel can tell, so that the table shows tidy numbers."""
        x, u = self.panel.data_at(point)
        return _rounded(x, 1 / self.panel.x_scale), _rounded(u, 1 / self.panel.y_scale)


class CornerTool(Tool):
    """Adds, moves and deletes the wave's corner points."""

    hint = "Click to add a point, drag to move one, right-click to delete one. Esc ends drawing."

    def __init__(self, session: Session, stage: Stage, panel: Panel, start: QPointF) -> None:
        super().__init__(session, stage, panel, start)
        self._index = self.handle_at(session, panel, start)
        x = self._data_at(start)[0]
        self._shift = wave_edits.in_period(session.shot.scene, x) - x if self._index is None else 0.0

    @classmethod
    def handles(cls, session: Session, panel: Panel) -> Floats:
        x, u = _corners(session).T
        return np.column_stack((panel.stage_x(x), panel.stage_y(u)))

    @classmethod
    def remove(cls, session: Session, index: int) -> None:
        session.edit(lambda scene: wave_edits.without_corners(_as_points(scene), [index]), FIELD)

    @classmethod
    def draw(cls, layer: Layer, session: Session, panel: Panel, theme: Theme) -> None:
        x, u = _corners(session).T
        seen = slice(*np.searchsorted(x, panel.x_span))
        if seen.stop - seen.start > _MOST_HANDLES:
            layer.label("Zoom in to see the points.", panel.left + 12, panel.top + 26, 20, theme.muted)
            return
        layer.dots(map(panel.point, x[seen], u[seen]), 6, theme.paper, pen(theme.ink, 2))

    def move(self, point: QPointF, modifiers: Modifiers) -> None:
        x, u = self._data_at(point)
        x += self._shift  # A point that is added to a pale neighbour goes into the period.
        if self._index is None:
            self._add(x, u)
        elif point != self.start:
            index, gap = self._index, 1 / self.panel.x_scale
            self._edit(lambda scene: wave_edits.with_corner_moved(scene, index, x, u, gap))

    def _add(self, x: float, u: float) -> None:
        rows = _corners(self.session)
        others = rows[rows[:, 0] != x]
        if self._edit(lambda scene: wave_edits.with_corners(scene, np.vstack((others, (x, u))))):
            self._index = int(np.searchsorted(others[:, 0], x))


class SketchTool(Tool):
    """Redraws a part of the wave freehand."""

    hint = "Drag across the wave's panel to redraw that part of the wave. Esc ends drawing."

    def __init__(self, session: Session, stage: Stage, panel: Panel, start: QPointF) -> None:
        super().__init__(session, stage, panel, start)
        self._before = _corners(session)
        self._stroke: list[tuple[float, float]] = []

    def move(self, point: QPointF, modifiers: Modifiers) -> None:
        self._stroke.append(self._data_at(point))
        pixel = 1 / self.panel.x_scale, 1 / self.panel.y_scale
        rows = wave_edits.sketched(self.session.shot.scene, self._before, np.array(self._stroke), pixel)
        if rows is not self._before:
            self._edit(lambda scene: wave_edits.with_corners(scene, rows))


class AtomTool(Tool):
    """Places atoms. Each is drawn as a stem on the axis, whose height is its energy."""

    needs_points = False
    hint = "Click to place an atom, drag its head to set its energy, right-click to delete it. Esc ends drawing."

    def __init__(self, session: Session, stage: Stage, panel: Panel, start: QPointF) -> None:
        super().__init__(session, stage, panel, start)
        self._others = list(session.shot.scene.problem.wave.atoms)
        index = self.handle_at(session, panel, start)
        self._held = None if index is None else self._others.pop(index)

    @classmethod
    def handles(cls, session: Session, panel: Panel) -> Floats:
        x, mu, _ = np.array(session.shot.scene.problem.wave.atoms).reshape(-1, 3).T
        return np.column_stack(
            (panel.stage_x(x), np.maximum(panel.bottom - _STEM * mu / _unit_energy(panel), panel.top + 12))
        )

    @classmethod
    def remove(cls, session: Session, index: int) -> None:
        atoms = session.shot.scene.problem.wave.atoms
        session.edit(lambda scene: wave_edits.with_atoms(scene, [*atoms[:index], *atoms[index + 1 :]]), FIELD)

    @classmethod
    def draw(cls, layer: Layer, session: Session, panel: Panel, theme: Theme) -> None:
        for (x, y), atom in zip(cls.handles(session, panel), session.shot.scene.problem.wave.atoms, strict=True):
            if panel.left <= x <= panel.right:
                layer.segments([QLineF(x, panel.bottom, x, y)], pen(theme.broken, 2.5))
                layer.dots([QPointF(x, y)], 8, theme.broken, pen(theme.paper, 2))
                layer.label(f"${number(atom[1], 3)}$", x + 14, y + 7, 20, theme.broken)

    def move(self, point: QPointF, modifiers: Modifiers) -> None:
        if self._held is not None and point == self.start:
            return
        per_unit = _unit_energy(self.panel) / _STEM
        mu = _rounded(max(self.panel.bottom - point.y(), 1) * per_unit, per_unit)
        excess = 0.0 if self._held is None else self._held[2] - self._held[1]
        x = wave_edits.in_period(self.session.shot.scene, self._data_at(point)[0])
        self._edit(lambda scene: wave_edits.with_atoms(scene, [*self._others, (x, mu, mu + excess)]))


def _as_points(scene: Scene) -> Scene:
    """A formula gives way to points only with the first stroke, so that merely taking up a tool changes nothing."""
    return scene if scene.problem.wave.points else sources.without_stock_title(wave_edits.as_points(scene))


def _corners(session: Session) -> Floats:
    """The wave's own, or those that it would get."""
    problem = session.shot.scene.problem
    if problem.wave.points is not None:
        return problem.wave.points.rows
    return np.empty((0, 2)) if session.run is None else _corners_of(session.run.problem)


@lru_cache(maxsize=1)
def _corners_of(problem: Problem) -> Floats:
    return wave_edits.corners(wave_edits.as_points(Scene(problem)))


def _unit_energy(panel: Panel) -> float:
    """The energy of a slope from corner to corner of the panel."""
    return (panel.y_span[1] - panel.y_span[0]) ** 2 / (panel.x_span[1] - panel.x_span[0]) / 2


def _rounded(value: float, resolution: float) -> float:
    return round(value, -math.floor(math.log10(resolution))) + 0.0
