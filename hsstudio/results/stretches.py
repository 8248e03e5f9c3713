"""The stretch of particles that takes part in a breaking. It does not depend on α."""

from dataclasses import dataclass, replace

import numpy as np

from solver import Solution
from solver.arrays import Floats
from solver.drawing.density import times_to_break
from solver.drawing.outline import locate
from solver.drawing.particles import course_of

_LATENESS = 3.0  # A stretch holds the neighbours that break by this many times its own τ.
_TOGETHER = 1e-6
_COLLAPSE_SHARE = 0.25  # If this much of its energy collapses at once, the stretch is just that part.
_QUIET_SHARE = 1 / 30  # of all the labels, on each side of a particle that never breaks
_LEAST_LAP_SHARE, _LAP_SHARE = 0.05, 0.15  # On a circle, how much sooner or later the neighbours may break.
_LONE_SHARE = 0.04
_FRONT_SAMPLES = 256


@dataclass(frozen=True, eq=False)
class Stretch:
    """The particles from `low` to `high` about the particle `xi`, which with α = 0 first breaks at `tau`.

    `lifetime` is how long the stretch takes to steepen. A wave like the cusp breaks all the time, and then `front`
    holds times, and the particle that breaks at each.
    """

    xi: float
    low: float
    high: float
    tau: float
    lifetime: float
    front: tuple[Floats, Floats] | None = None

    def narrowed(self) -> "Stretch":
        """Where one particle breaks alone, only its nearest neighbours steepen."""
        reach = _LONE_SHARE * (self.high - self.low)
        return replace(self, low=max(self.xi - reach, self.low), high=min(self.xi + reach, self.high))

    def labels_at(self, t: float) -> tuple[float, float, float]:
        """The first, the central and the last of the particles worth watching at time t."""
        if self.front is None:
            return self.low, self.xi, self.high
        now, window = min(t, self.front[0][-1]), 0.45 * self.lifetime
        before, centre, after = np.interp([now - window, now, now + window], *self.front).tolist()
        return min(before, after), centre, max(before, after)


def stretch_about(solution: Solution, xi: float, t_end: float, is_onset: bool = False) -> Stretch:
    """`is_onset` says that its neighbours start to break at this particle, so that a front may set out from it."""
    start, tau = solution.at(0), solution.tau
    cell = int(locate(solution, np.array([xi]))[0][0])
    own, labels = float(tau[cell]), start.xi
    if course_of(solution).is_periodic and (lap := solution.lap or np.inf) < np.inf:
        return _on_circle(solution, lap, cell, xi)
    if own == 0:
        return Stretch(xi, float(labels[cell]), float(labels[cell + 1]), own, t_end)
    if own == np.inf and (times := times_to_break(solution)) is not None and times[cell] < _LATENESS * t_end:
        # A density, or plain interpolation, keeps it from breaking. It is framed as if it broke, for comparison.
        first, stop = _neighbours_breaking_within(times, cell, _LATENESS * times[cell])
        return Stretch(xi, float(labels[first]), float(labels[stop]), own, float(times[cell]))
    if own == np.inf:
        xi, reach = float(np.clip(xi, labels[0], labels[-1])), _QUIET_SHARE * float(labels[-1] - labels[0])
        return Stretch(xi, xi - reach, xi + reach, own, t_end)
    first, stop = _neighbours_breaking_within(tau, cell, _LATENESS * own)
    low, high = _neighbours_breaking_within(tau, cell, own * (1 + _TOGETHER), own * (1 - _TOGETHER))
    if is_onset and (moving := _moving_front(solution, cell, xi)) is not None:
        return moving
    if start.V[high] - start.V[low] >= _COLLAPSE_SHARE * (start.V[stop] - start.V[first]):
        first, stop = low, high
    return Stretch(xi, float(labels[first]), float(labels[stop]), own, own)


def _on_circle(solution: Solution, lap: float, cell: int, xi: float) -> Stretch:
    """The neighbours that break at about the same time. Across the seam its labels go on beyond the period's."""
    course, count = course_of(solution), len(solution.tau)
    cells, own = course.cells, float(course.tau[cell])
    # Three periods, so that no row of neighbours meets an end.
    tau, labels, y, energy = np.tile(course.tau, 3), *(_over_three_periods(row) for row in (cells.xi, cells.y, cells.V))
    reach = min(max((_LATENESS - 1) * own, _LEAST_LAP_SHARE * lap), _LAP_SHARE * lap)
    first, stop = _neighbours_breaking_within(tau, count + cell, own + reach, max(own - reach, 0))
    low, high = _neighbours_breaking_within(tau, count + cell, own * (1 + _TOGETHER), own * (1 - _TOGETHER))
    if not own or labels[high] - labels[low] >= _COLLAPSE_SHARE * (labels[stop] - labels[first]):
        first, stop = low, high
    width = y[stop] - y[first]
    steepness = np.sqrt((2 * np.pi / lap) ** 2 + ((energy[stop] - energy[first]) / width if width else 0))
    return Stretch(xi, float(labels[first]), float(labels[stop]), own, float(2 / steepness))


def _over_three_periods(values: Floats) -> Floats:
    gain = values[-1] - values[0]
    return np.concatenate((values[:-1] - gain, values, values[1:] + gain))


def _moving_front(solution: Solution, cell: int, xi: float) -> Stretch | None:
    """If the stretch starts to break long before most of it does, and then breaks a little at a time."""
    start, tau = solution.at(0), solution.tau
    first, stop = _neighbours_breaking_within(tau, cell, np.inf)
    towards_left = start.V[cell] - start.V[first] > start.V[stop] - start.V[cell + 1]
    energies = start.V[cell : cell + 2].mean(), start.V[first] if towards_left else start.V[stop]
    own = slice(first, stop + 1)
    labels = np.interp(np.linspace(*energies, _FRONT_SAMPLES, endpoint=False), start.V[own], start.xi[own])
    cells = locate(solution, labels)[0]
    times = np.maximum.accumulate(tau[cells])
    # The labels are spread evenly by energy, so half of that has broken when the middle one does.
    typical = float(times[_FRONT_SAMPLES // 2])
    if not _LATENESS * tau[cell] < typical < np.inf or len(np.unique(cells)) < _FRONT_SAMPLES / 8:
        return None
    times, kept = np.unique(times[np.isfinite(times)], return_index=True)
    return Stretch(xi, float(start.xi[first]), float(start.xi[stop]), float(tau[cell]), typical, (times, labels[kept]))


def _neighbours_breaking_within(tau: Floats, cell: int, latest: float, earliest: float = 0.0) -> tuple[int, int]:
    """The first and one past the last of the cell's contiguous row of neighbours with earliest < τ < latest."""

    def length(outwards: Floats) -> int:
        size = 64  # It grows, so that a short stretch of a large grid costs little.
        while True:
            part = outwards[:size]
            if len(others := np.flatnonzero((part <= earliest) | (part >= latest))):
                return int(others[0])
            if size >= len(outwards):
                return len(outwards)
            size *= 4

    return cell - length(tau[:cell][::-1]), cell + 1 + length(tau[cell + 1 :])
