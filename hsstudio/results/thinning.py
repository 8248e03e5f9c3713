"""Choosing the few nodes of a solution that a picture needs."""

import math
from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np

from hsstudio.problem.wave import Span
from solver import Solution
from solver.arrays import Floats
from solver.drawing.outline import XI, Outline, Y
from solver.drawing.particles import course_of

TOLERANCE = 0.25
"""How far, in pixels, thinning may move a curve."""
_UNIT = np.eye(5)


class Scaled(Protocol):
    """What thinning needs to know of a plot: its range of x, and the stage units in one unit of each axis."""

    @property
    def x_span(self) -> Span: ...
    @property
    def x_scale(self) -> float: ...
    @property
    def y_scale(self) -> float: ...


class Graph(NamedTuple):
    """One row of an outline against another, as a plot shows it."""

    plot: "Scaled"
    x_row: int
    y_row: int | None  # None where only x matters
    unfolded: float = 0.0  # how far its row y is on the way to ξ


class Resolution(NamedTuple):
    """A range and scales that stand in for a plot's."""

    x_span: Span
    x_scale: float
    y_scale: float

    @classmethod
    def around(cls, plot: Scaled) -> "Resolution":
        """Wider and finer than the plot's own. It stays the same while that moves a little, so it suits a cache."""
        x_scale, y_scale = (2.0 ** math.ceil(math.log2(scale)) for scale in (plot.x_scale, plot.y_scale))
        low, high = plot.x_span
        step = 2.0 ** math.ceil(math.log2(high - low))
        return cls((math.floor(low / step) * step, math.ceil(high / step) * step), x_scale, y_scale)


def thinned(solution: Solution, t: float, graphs: Sequence[Graph], pixel: float) -> Outline:
    """An outline from which the full solution strays by less than the tolerance, in all these graphs."""
    x_rows, y_rows = [graph.x_row for graph in graphs], [graph.y_row or 0 for graph in graphs]
    measures = [(*g.plot.x_span, g.plot.x_scale, 0 if g.y_row is None else g.plot.y_scale, g.unfolded) for g in graphs]
    low, high, x_scale, y_scale, unfolded = np.array(measures).reshape(-1, 5).T[..., None]
    across = (1 - unfolded) * _UNIT[x_rows] + unfolded * _UNIT[XI]  # It takes each graph's x from the rows.
    course, is_over_x = course_of(solution), np.array(x_rows)[:, None] == Y
    low, high = low - 8 / x_scale, high + 8 / x_scale  # A thick line shows from a little outside.

    def error(values: Floats, slack: Floats) -> Floats:
        x = across @ values
        left, right = x[:, :-1], x[:, 1:]
        stray = np.minimum(across @ slack, right - left) * x_scale + slack[y_rows] * y_scale
        is_seen = (right >= low) & (left <= high)
        stray *= is_seen | (is_over_x & course.has_copy_in(left, right, low, high, unfolded))
        return stray.max(axis=0, initial=0) / (TOLERANCE * pixel)

    return course.refined(t, error)
