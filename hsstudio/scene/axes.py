"""An axis that panels can share, and the facts about a run from which its range is fitted."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from hsstudio.problem.wave import Span
from solver import Solution, State
from solver.arrays import Floats

FINEST_ZOOM = 1e-11
"""The narrowest range, relative to the size of its ends. Below it rounding would show."""

_NARROWEST = 1e-100


@dataclass(frozen=True)
class Extent:
    """What an axis needs to know of a run to fit its range.

    `xi` are some particles that span the wave. `y` and `U` have a row for each of some times from 0 to t_end.
    """

    solution: Solution
    start: State
    xi: Floats
    y: Floats
    U: Floats
    t_end: float
    first_breaking: float  # perhaps after t_end, or ∞
    is_periodic: bool


@dataclass(frozen=True)
class Axis:
    """Panels that share an axis pan and zoom together. Its name is its key in a scene's camera."""

    name: str
    fit: Callable[[Extent], Span]
    label: str = ""  # written under it where it is an x axis
    row: int | None = None  # the row of an outline that it shows, if any
    follows: bool = True  # whether a camera that follows a particle centres it on the particle's value in that row
    moves: bool = False  # whether it is refitted at each time when the axes follow the wave


def padded(low: float, high: float, margin: float) -> Span:
    """Return the range with that share of its width added at each end. An empty range gets a width."""
    size = max(abs(low), abs(high))
    if high - low > max(100 * FINEST_ZOOM * size, _NARROWEST):
        pad = (high - low) * margin
    else:
        pad = size * margin if size > _NARROWEST else 1.0
    return float(low - pad), float(high + pad)


def resolvable(span: Span) -> Span:
    """Return the range, widened if floating point could not tell its points apart."""
    low, high = span
    least = max(FINEST_ZOOM * max(abs(low), abs(high)), _NARROWEST)
    return span if high - low >= least else (low - least / 2, low + least / 2)


def round_number(value: float, up: bool = False) -> float:
    """Return the nearest, or with `up` the next, of 1, 2 and 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(value))
    steps = (1, 2, 5, 10)
    if up:
        return float(f"{next(step for step in steps if step * power >= value * (1 - 1e-9)) * power:.1g}")
    return float(f"{min(steps, key=lambda step: abs(math.log(step * power / value))) * power:.1g}")
