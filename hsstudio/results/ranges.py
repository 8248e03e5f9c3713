"""The ranges of the axes: fitted to a whole run, then moved by the camera."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from hsstudio.problem.wave import Span
from hsstudio.scene.axes import Extent, padded, resolvable
from hsstudio.scene.camera import Camera
from hsstudio.scene.panels import AXES
from solver import Solution
from solver.arrays import Floats, Indices
from solver.drawing.outline import U, Y
from solver.drawing.particles import course_of, particle

Spans = dict[str, Span]

_SURVEYED_NODES = 4096
_TALLEST_IN_HISTORY = 0.55  # of the time axis, for the range of u
_CLOSEST_TO_FRONT = 9.0  # times closer than fitted, for a front that has shrunk to a point


@dataclass(frozen=True)
class Viewpoint:
    """A camera, and the pinned particle that it may follow."""

    camera: Camera
    pinned: float | None

    @property
    def followed(self) -> float | None:
        """The particle that the camera moves with."""
        if self.camera.follow and self.pinned is not None:
            return self.pinned
        return None if self.camera.track is None else self.camera.track[0]


def spread_labels(solution: Solution, count: int) -> Floats:
    """Particles ξ spread mostly by position and partly by energy, so that atoms and narrow bumps get some."""
    start = solution.at(0)
    last = len(start.xi) - 1
    by_energy = np.searchsorted(start.H, np.linspace(0, start.H[-1], _SURVEYED_NODES))
    by_place = np.linspace(0, last, _SURVEYED_NODES).astype(np.intp)
    nodes = np.unique(np.clip(np.concatenate((by_place, by_energy, by_energy - 1)), 0, last))
    measure = (start.y[nodes] - start.y[0]) / (start.y[-1] - start.y[0])
    if start.H[-1] > 0:
        measure += 0.5 * start.H[nodes] / start.H[-1]
    return np.interp(np.linspace(0, measure[-1], count), measure, start.xi[nodes])


def fitted_spans(solution: Solution, probes: Floats, t_end: float, first_breaking: float) -> Spans:
    """Ranges that hold the solution from t = 0 to t_end."""
    course = course_of(solution)
    # A later lap is the first again, no higher, but perhaps further along.
    last, first_lap = course.lap_at(t_end), course.lap_at(0.0).length(t_end)
    times = course.times_between(0.0, first_lap, 33 if course.is_periodic else 17)
    if last.number:
        times = np.append(times, np.linspace(max(t_end - last.length(t_end), first_lap), t_end, 9))
    y, velocity, _ = course.paths(probes, times)
    extent = Extent(solution, solution.at(0), probes, y, velocity, t_end, first_breaking, course.is_periodic)
    return {name: axis.fit(extent) for name, axis in AXES.items()} | _history_spans(extent, times)


def history_level(u: Floats, is_periodic: bool) -> float:
    """Return the u that the history draws at the height of its time."""
    return float(u.min() + u.max()) / 2 if is_periodic else float(u[0])


def _history_spans(extent: Extent, times: Floats) -> Spans:
    """The history's heights, and the range of u that is drawn as high as t_end. A wider one only lowers the waves."""
    rises = extent.U - np.array([history_level(u, extent.is_periodic) for u in extent.U])[:, None]
    reach = max(np.ptp(rises), 2 * np.ptp(rises[0]), 1e-100) / _TALLEST_IN_HISTORY
    heights = times[:, None] + rises / reach * extent.t_end
    return {"history": padded(heights.min(), heights.max(), 0.04), "history_u": (0.0, float(reach))}


def union(fits: Iterable[Spans]) -> Spans:
    every = list(fits)
    return {axis: (min(fit[axis][0] for fit in every), max(fit[axis][1] for fit in every)) for axis in every[0]}


def corners_at(solution: Solution, nodes: Indices, t: float) -> Floats:
    """Return the rows y and U of two corners that hold the solution at time t."""
    # A variant on another grid has other nodes, but its outline has the ends and the turning points in any case.
    values = course_of(solution).outline(t, np.minimum(nodes, len(solution.tau))).values[Y : U + 1]
    return np.column_stack((values.min(axis=1), values.max(axis=1)))


def within_reach(corners: Floats | None, fit: Spans) -> Floats | None:
    """Return another solution's corners, pulled in so far that one which blows up leaves ours large enough to see."""
    low, high = np.array([fit["x"], fit["u"]]).T[..., None]
    return None if corners is None else np.clip(corners, 2 * low - high, 2 * high - low)


def following_spans(
    fit: Spans, solution: Solution, nodes: Indices, own: Floats, others: Sequence[tuple[Floats | None, float]]
) -> Spans:
    """Return the ranges with the axes that can move fitted to these corners. Each of the `others` has a weight.

    None gets narrower than at t = 0. On a circle x holds still.
    """
    weighed = (
        corners if weight == 1 else own + weight * (corners - own) for corners, weight in others if corners is not None
    )
    now, initial = dict(zip((Y, U), np.hstack([own, *weighed]), strict=True)), solution.at(0)
    start = {Y: initial.y[[0, -1]], U: initial.U[nodes]}
    spans = dict(fit)
    for axis in AXES.values():
        if axis.moves and axis.row is not None:
            low, high = float(now[axis.row].min()), float(now[axis.row].max())
            least = float(np.ptp(start[axis.row])) or (fit[axis.name][1] - fit[axis.name][0]) / 4
            # A smooth maximum, so that the axes do not start to move with a jerk.
            widest = max(high - low, least)
            half = 0.56 * widest * (1 + (min(high - low, least) / widest) ** 8) ** (1 / 8)
            spans[axis.name] = resolvable(((low + high) / 2 - half, (low + high) / 2 + half))
    return spans | {"x": fit["x"]} if course_of(solution).is_periodic else spans


def spans_from(
    fit: Spans, viewpoint: Viewpoint, solution: Solution, t: float, front_of: Callable[[float], Floats]
) -> Spans:
    """Return the range of each axis as seen from this viewpoint, given the fitted ranges.

    `front_of` gives some particles of the front that breaks with a particle.
    """
    camera = viewpoint.camera
    spans = {**fit, **{axis: resolvable(span) for axis, span in camera.spans}}
    if (xi := viewpoint.followed) is None:
        return spans
    now = coordinates(solution, t, xi)
    if camera.front:
        framed = _about_front(fit, solution, t, front_of(xi)).items()
        return spans | {
            axis: resolvable(
                (now[axis] + (low - now[axis]) / camera.zoom, now[axis] + (high - now[axis]) / camera.zoom)
            )
            for axis, (low, high) in framed
        }
    if camera.breaking is not None:
        halves = {axis: (fit[axis][1] - fit[axis][0]) / 2 / camera.zoom for axis in ("x", "u")}
        return spans | {axis: resolvable((now[axis] - half, now[axis] + half)) for axis, half in halves.items()}
    if camera.follow and viewpoint.pinned is not None:
        now["t"], then = t, {axis: (low + high) / 2 for axis, (low, high) in camera.spans}
    else:
        assert camera.track is not None
        then = coordinates(solution, min(camera.track[1], fit["t"][1]), xi)
    for axis, (low, high) in camera.spans:
        if axis in now:
            spans[axis] = resolvable((now[axis] + (low - then[axis]), now[axis] + (high - then[axis])))
    return spans


def _about_front(fit: Spans, solution: Solution, t: float, front: Floats) -> Spans:
    """x holds the front and a little more. u holds all of the wave over that x, so that it shows as one curve."""

    def widened(low: float, high: float, factor: float, axis: str) -> Span:
        half = math.hypot(factor * (high - low), np.ptp(fit[axis]) / _CLOSEST_TO_FRONT) / 2
        return (low + high) / 2 - half, (low + high) / 2 + half

    course = course_of(solution)
    beyond = (course.cells.xi[-1] - course.cells.xi[0]) * np.geomspace(1e-3, 1, 48)
    _, y, velocity, *_ = course.particles(
        t, np.concatenate((front[0] - beyond[::-1], front, front[-1] + beyond))
    ).values
    x = widened(y[len(beyond)], y[-len(beyond) - 1], 1.5, "x")
    u = np.interp(np.clip(y, *x), y, velocity)
    return {"x": x, "u": widened(u.min(), u.max(), 1.25, "u")}


def coordinates(solution: Solution, t: float, xi: float) -> dict[str, float]:
    """Where the particle is, on each axis that can follow it."""
    values = particle(solution, t, xi).values
    return {axis.name: float(values[axis.row]) for axis in AXES.values() if axis.follows and axis.row is not None}


def blended_spans(first: Spans, second: Spans, mix: float) -> Spans:
    """Return the ranges that lie a part of the way between two others."""
    return {axis: _zoom_between(first[axis], second[axis], mix) for axis in first}


def _zoom_between(first: Span, second: Span, mix: float) -> Span:
    """The width changes geometrically, and the ends move in step with it, so that one point stays put."""
    if first == second:
        return first
    ratio = (second[1] - second[0]) / (first[1] - first[0])
    along = mix if abs(ratio - 1) < 1e-9 else (ratio**mix - 1) / (ratio - 1)
    return resolvable((first[0] + (second[0] - first[0]) * along, first[1] + (second[1] - first[1]) * along))
