"""Where the close-up looks at each time, and how closely.

The two axes zoom by the same factor. If each fitted the stretch by itself, a collapsing ramp would never look steeper.
"""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hsstudio.problem.wave import Span
from hsstudio.results.looking import breaking_in_view
from hsstudio.results.run import Run
from hsstudio.results.stretches import Stretch
from hsstudio.scene.axes import resolvable
from hsstudio.scene.camera import Camera
from solver import Solution
from solver.arrays import Floats
from solver.drawing.milestones import Milestone, at_one_time
from solver.drawing.outline import XI, U, V, Y, initial_values
from solver.drawing.particles import course_of

_HEIGHT_FILLED, _WIDTH_FILLED = 0.68, 0.92
_CLOSEST = 50.0  # times the magnification at t = 0
_FIRST_STEEPNESS = 1.1  # the slope on the screen at t = 0
_LEAVES, _ARRIVES = 0.3, 0.65  # as parts of the time from one breaking to the next
_SAME_STRETCH = 0.25  # of its length, by which its ends may differ
_SHORTEST_VISIT = 0.12  # as a part of the run


class Magnified(NamedTuple):
    """The ranges that the close-up shows, and the particles that it frames."""

    x_span: Span
    u_span: Span
    origin: tuple[float, float]  # the place and the velocity of the particle that it rides with
    stretch: Stretch
    presence: float  # 1 while it stays with the stretch, and down to 0 half way to another

    def closer(self, factor: float) -> "Magnified":
        """Return the ranges zoomed in about its particle, which keeps its place in the panel."""
        pairs = zip((self.x_span, self.u_span), self.origin, strict=True)
        x, u = (resolvable((at + (low - at) / factor, at + (high - at) / factor)) for (low, high), at in pairs)
        return self._replace(x_span=x, u_span=u)


class _Framing(NamedTuple):
    origin: Floats
    centre: Floats
    half: Floats  # each as (x, u)

    def on(self, stretch: Stretch, presence: float) -> Magnified:
        x_span, u_span = (resolvable((c - h, c + h)) for c, h in np.array([self.centre, self.half]).T.tolist())
        return Magnified(x_span, u_span, (float(self.origin[0]), float(self.origin[1])), stretch, presence)


def magnified(run: Run, t: float, pinned: float | None, shape: float, camera: Camera | None = None) -> Magnified:
    """Return the close-up about the pinned particle, or else the next notable breaking.

    `shape` is the panel's width over its height.
    Of several breakings at one time it takes the one that the `camera` looks at, or else the leftmost.
    """
    here, there, mix = (run.stretch_about(pinned), None, 0.0) if pinned is not None else on_tour(run, t, camera)
    view = _framing(run, here, t, shape)
    if there is not None:
        view = _between(view, _framing(run, there, t, shape), mix)
    return view.on(there if there is not None and mix > 0.5 else here, abs(1 - 2 * mix))


def between_views(first: Magnified, second: Magnified, mix: float) -> Magnified:
    """Blend two close-ups, for a movie that moves its pin or its camera."""

    def framing(view: Magnified) -> _Framing:
        spans = np.array([view.x_span, view.u_span])
        return _Framing(np.array(view.origin), spans.mean(axis=1), np.diff(spans)[:, 0] / 2)

    if first.stretch is second.stretch:
        return second
    view, nearer = _between(framing(first), framing(second), mix), second if mix > 0.5 else first
    # A pin on the stretch that was in view already changes little, so nothing has to fade out and in again.
    apart = max(abs(first.stretch.low - second.stretch.low), abs(first.stretch.high - second.stretch.high))
    if apart <= _SAME_STRETCH * (second.stretch.high - second.stretch.low):
        return view.on(nearer.stretch, first.presence + (second.presence - first.presence) * mix)
    return view.on(nearer.stretch, nearer.presence * abs(1 - 2 * mix))


def on_tour(run: Run, t: float, camera: Camera | None = None) -> tuple[Stretch, Stretch | None, float]:
    """Return the stretch that the close-up is on, and any that it is heading for, with how far it has got.

    It lingers after a breaking to show what comes out, and then glides on to the next.
    """
    if camera is not None and (xi := run.timetable.particle(camera.closeup)) is not None:
        return run.stretch_about(xi, is_onset=True), None, 0.0

    def about(mark: Milestone) -> Stretch:
        in_first_lap = run.milestone_of(mark.xi) or mark
        breaking = breaking_in_view(run.timetable, run.timetable.nearest_number(in_first_lap.t), camera or Camera())
        return run.stretch_about(run.timetable.event(breaking)[1], is_onset=True)

    if not (stops := visited(run, t=t)):
        return run.stretch_about(run.first_to_break, is_onset=True), None, 0.0
    if (lap := run.course.lap_at(t)).stop < math.inf:  # It ends a lap where it begins the next.
        stops.append(stops[0]._replace(t=lap.stop))
    for here, there in pairwise(stops):
        along = ((t - here.t) / (there.t - here.t) - _LEAVES) / (_ARRIVES - _LEAVES)
        if along <= 0:
            return about(here), None, 0.0
        if along < 1 and here.xi != there.xi:
            return about(here), about(there), along * along * (3 - 2 * along)
    return about(stops[-1]), None, 0.0


def visited(run: Run, most: int | None = None, t: float = 0.0) -> list[Milestone]:
    """The first breaking in the lap of t, and the larger of the others that leave time to get there.

    Of several at one time, only the leftmost.
    """
    lap, marks = run.course.lap_at(t), run.milestones_at(t)
    chosen = marks[:1]
    for mark in sorted(marks[1:], key=lambda mark: -round(mark.share, 2)):
        if all(abs(mark.t - other.t) >= _SHORTEST_VISIT * lap.length(run.t_end) for other in chosen):
            chosen.append(next(other for other in marks if at_one_time(lap.local(other.t), lap.local(mark.t))))
    return sorted(chosen[:most], key=lambda mark: mark.t)


def _framing(run: Run, stretch: Stretch, t: float, shape: float) -> _Framing:
    """Its size is that of the stretch without losses, so that a larger α shows as a smaller wave.

    On a circle that stretch breaks at other times, so there the size is its own.
    """
    labels, conservative = np.array(stretch.labels_at(t)), run.tau_source()
    origin, low, high = _bounds(run.solution, t, labels)
    if t > run.first_breaking and conservative is not run.solution:
        lossless_origin, lossless_low, lossless_high = _bounds(conservative, t, labels)
        low = np.minimum(low, lossless_low - lossless_origin + origin)
        high = np.maximum(high, lossless_high - lossless_origin + origin)
    # Half the width that goes with half a unit of height. A slope of −2/lifetime then has the first steepness.
    widening = _FIRST_STEEPNESS * stretch.lifetime / 2 * max(shape, 1)
    # Its height at t = 0. An atom has none then, and grows by half its energy in unit time.
    energy = np.ptp(initial_values(conservative, labels, V))
    size = max(np.ptp(initial_values(conservative, labels, U)), energy * stretch.lifetime / 2)
    width, height = high - low
    needs = np.array([height / _HEIGHT_FILLED, width / _WIDTH_FILLED / widening, size / _HEIGHT_FILLED / _CLOSEST])
    # A smooth maximum, so that the zoom has no kinks.
    half = (largest := needs.max()) and largest * math.fsum((needs / largest) ** 6) ** (1 / 6) / 2
    return _Framing(origin, (low + high) / 2, np.array([widening, 1]) * (half or 1.0))


def _bounds(solution: Solution, t: float, labels: Floats) -> tuple[Floats, Floats, Floats]:
    """(x, u) of the central particle, and the least and the largest from the first particle to the last."""
    course = course_of(solution)
    cells = course.locate(labels)[0]
    # u is monotone wherever the fate does not change, and an outline has every node where it does.
    # On a circle it also turns where the slope is 0, so a few nodes in between are taken too.
    between = course.locate(np.linspace(labels[0], labels[-1], 48))[0] if course.is_periodic else cells[:0]
    values = course.outline(t, np.concatenate((cells, cells + 1, between))).values
    values = course.unrolled(values, (labels[0], labels[-1]), XI).values
    ends = np.array([np.interp(labels, values[XI], values[row]) for row in (Y, U)])
    inside = values[Y : U + 1, slice(*np.searchsorted(values[XI], labels[::2]))]
    every = np.concatenate((ends, inside), axis=1)
    return ends[:, 1], every.min(axis=1), every.max(axis=1)


def _between(first: _Framing, second: _Framing, mix: float) -> _Framing:
    """It draws back on the way, far enough that the nearer end stays in view."""
    half = first.half ** (1 - mix) * second.half**mix
    distance = (np.abs(second.centre - first.centre) / half).max()
    return _Framing(
        first.origin + mix * (second.origin - first.origin),
        first.centre + mix * (second.centre - first.centre),
        half * (1 + 2.2 * distance * mix * (1 - mix)),
    )
