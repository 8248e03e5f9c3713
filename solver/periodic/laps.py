"""When the cells of a `Ring` break for one α, and where the wave stands at any t.

In a lap every cell breaks once and returns to its width, with 1 − α of its slope. So the next lap is the same, with u
scaled by 1 − α and time by its inverse. Between two breakings, in a stage, G = Σ κ a aᵀ is constant, the energy is
E·det G, and p swings with the frequency c·√det G.
"""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.arrays import EPS, Floats, Indices, prefix_sums
from solver.errors import InputError
from solver.lagrangian import SAME_TIME
from solver.periodic.ring import Ring, form

_MOST_EARLY = 1e-6  # However poorly its slope is known, a cell must not break far ahead of its time.
_LEAST_DETERMINANT = 1e-290
_MOST_BLUR = 1e-3  # of a period or of a lap


class Moment(NamedTuple):
    """All that the cells share at one time. From it, any run of cells with one κ moves like a single cell."""

    lap: int  # how many are complete
    broken: int  # how many groups have broken in the present one
    is_breaking: bool  # whether the last of them is collapsed just now
    kept: float  # (1 − α)^lap
    p: Floats
    q: Floats  # with the factor 2c·kept, so that dU = L κ (a·p)(a·q) for the κ of the present lap
    y: float  # of the first node
    U: float


class Laps:
    """The first lap, from which all others follow. Stage k starts when k groups have broken.

    length    how long the first lap lasts; ∞ for α = 1, and for a constant wave
    start     the time at which each stage starts, so `start[1:]` has the breakings; ∞ for one that never comes
    gathered  the energy that gathers at each group's breaking, for each unit of |a|²
    """

    def __init__(self, ring: Ring, alpha: float) -> None:
        self.ring, self.alpha = ring, alpha
        self._last: tuple[float, Moment] | None = None
        self._decay = math.inf if alpha == 1 else -math.log1p(-alpha)
        # With α = 1 the last group fills the circle and stays.
        count = 1 if ring.is_still else ring.groups + (alpha < 1)
        G = (1 - alpha) * ring.later[:, :1] + alpha * ring.later[:, :count]
        here, there = ring.heading[:, :count], ring.heading[:, 1 : count + 1]
        if ring.is_still:
            G = np.array([[1.0], [0.0], [0.0]])
        determinant = np.minimum.accumulate(np.maximum(G[0] * G[2] - G[1] ** 2, 0))
        self._root = np.sqrt(np.maximum(determinant, _LEAST_DETERMINANT))
        self._share = determinant / (determinant[0] or 1.0)
        stretch = np.maximum(form(G, here, here), _LEAST_DETERMINANT)
        self.p = here / np.sqrt(stretch)
        self._q = np.array([-(G[1] * self.p[0] + G[2] * self.p[1]), G[0] * self.p[0] + G[1] * self.p[1]])
        self.start, self.length = np.full(ring.groups + 1, np.inf), math.inf
        self.start[0] = 0.0
        self.gathered = np.zeros(ring.groups)
        self.earliest = self.start.copy()
        if ring.is_still:
            return
        ends = self._ends_of_stages(G, here, there)
        self.start[1:count], self.length = ends[:-1], float(ends[-1]) if alpha < 1 else math.inf
        self.gathered[: count - 1] = 4 * ring.c**2 * ring.period * stretch[1:]
        blur = np.minimum(ring.blur[: count - 1] / (ring.c * stretch[1:]), _MOST_EARLY * ends[:-1])
        self.earliest[1:count] = np.maximum.accumulate(ends[:-1] - blur)

    def _ends_of_stages(self, G: Floats, here: Floats, there: Floats) -> Floats:
        if not self.alpha:  # p turns uniformly, and no sum gathers rounding.
            here = here[:, :1]
        sine = np.abs(here[0] * there[1] - here[1] * there[0])
        times = np.arctan2(self._root * sine, form(G, here, there)) / (self.ring.c * self._root)
        return np.cumsum(times) if self.alpha else np.maximum.accumulate(times)

    def kept(self, lap: Floats | float) -> Floats:
        """(1 − α)^lap."""
        return np.exp(-self._decay * np.asarray(lap)) if self.alpha < 1 else np.ones(np.shape(lap))

    def start_of(self, lap: Floats | float) -> Floats:
        """The time at which this many laps are complete."""
        if self.length == math.inf:
            return np.zeros(np.shape(lap))
        laps = np.asarray(lap)
        return self.length * (np.expm1(self._decay * laps) / math.expm1(self._decay) if self.alpha else laps)

    def locate(self, t: Floats) -> tuple[Floats, Indices, Floats]:
        """For each time: the complete laps, the stage, and the matching time of the first lap."""
        late, lap = t * (1 + SAME_TIME), np.zeros(t.shape)
        if self.length < math.inf:
            lap = late / self.length
            lap = np.floor(np.log1p(lap * math.expm1(self._decay)) / self._decay if self.alpha else lap)
            lap += (self.start_of(lap + 1) <= late) * 1.0 - (self.start_of(lap) > late)  # The logarithm rounds.
        start, kept = self.start_of(lap), self.kept(lap)
        stage = np.searchsorted(self.earliest, (late - start) * kept, side="right") - 1
        return lap, np.maximum(stage, 0), np.where(t - start > SAME_TIME * t, t - start, 0) * kept

    def energy_share(self, t: Floats) -> Floats:
        """The share of the initial energy that is left."""
        lap, stage, _ = self.locate(t)
        return self.kept(lap) ** 2 * self._share[stage]

    def lost_in_laps(self, lap: int) -> float:
        """What these complete laps have lost, in units of what the first loses."""
        return math.expm1(-2 * self._decay * lap) / math.expm1(-2 * self._decay) if self.alpha and lap else 0.0

    @cached_property
    def losses(self) -> Floats:
        """What each cell loses in the first lap."""
        return self.alpha * self.gathered[self.ring.group] * (self.ring.a**2).sum(axis=0)

    @cached_property
    def loss_prefixes(self) -> Floats:
        return prefix_sums(self.losses)

    def moment(self, t: float) -> Moment:
        """The wave at time t, at a cost that grows neither with t nor, but for one search, with the cells."""
        if (last := self._last) is None or last[0] != t:  # A picture asks for one time again and again.
            last = self._last = t, self._moment(t)
        return last[1]

    def _moment(self, t: float) -> Moment:
        found = self.locate(np.array([t]))
        lap, stage, local = int(found[0][0]), int(found[1][0]), float(found[2][0])
        kept = float(self.kept(lap))
        p, q, y, speed = self.swing(t, stage, local, kept)
        since = local - self.start[stage]
        is_breaking = stage > 0 and since <= self.start[stage] - self.earliest[stage] + SAME_TIME * t * kept
        return Moment(lap, stage, bool(is_breaking), kept, p, q, float(y), float(speed))

    def swing(
        self, t: Floats | float, stage: Indices | int, local: Floats | float, kept: Floats | float
    ) -> tuple[Floats, Floats, Floats, Floats]:
        """p, q, y and U of a `Moment`, at one time or many that have been located."""
        ring, (y, speed) = self.ring, self.ring.uniform
        if np.any(EPS * t * np.maximum(abs(speed) / ring.period, kept / self.length) > _MOST_BLUR):
            raise InputError(
                f"t = {np.max(t):g} is too late: floating point cannot tell where on the circle the wave is."
            )
        root = self._root[stage]
        angle = ring.c * root * (local - self.start[stage])
        cosine, sine = np.cos(angle), np.sin(angle)
        p = self.p[:, stage] * cosine + self._q[:, stage] * (sine / root)
        q = (self._q[:, stage] * cosine - self.p[:, stage] * (sine * root)) * (2 * ring.c * kept)
        moving = ring.period * self.with_losses(ring.moving[:, 0 * stage], ring.moving[:, stage])
        return p, q, y + speed * t - form(moving, p, p), speed - form(moving, p, q)

    def weights(self, now: Moment) -> Floats:
        """The rows (f₀, f₁) and (g₀, g₁). A cell that began with the slope s has the slope (g₀ + g₁s)/(f₀ + f₁s)."""
        return np.array([now.p, now.q]) @ self.ring.basis

    def time_of(self, slope: float) -> float:
        """When a particle that began with this slope first breaks, whether or not a cell has that slope."""
        stage = min(int(np.searchsorted(self.ring.slopes, slope)), len(self._root) - 1)
        a, root = self.ring.basis @ (1.0, slope), self._root[stage]
        angle = math.atan2(root * max(a @ self.p[:, stage], 0), -(a @ self._q[:, stage]))
        return float(self.start[stage] + angle / (self.ring.c * root))

    def with_losses(self, whole: Floats, unbroken: Floats) -> Floats:
        """Σ κ a aᵀ within a lap, from the sums over all of some cells and over those that have yet to break."""
        return (1 - self.alpha) * whole + self.alpha * unbroken
