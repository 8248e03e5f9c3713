"""When each straight piece of a wave vanishes into a shock of Burgers' equation.

With P′ = u, the particle z is in no shock while it lies on the lower convex hull of z²/2 + t·P(z). So the particle w
takes it off the hull when 1/t has fallen to −2 (P(w) − P(z) − u(z)(w − z)) / (w − z)². Such a 1/t is called a rate
here. It is 0 or less for what never happens.
"""

import heapq
import math

import numpy as np

from solver.arrays import EPS, Floats
from solver.cancelling import poll

_MOST_GUESSES = 100


def vanishing_rates(x: Floats, u: Floats) -> Floats:
    """Return 1/t for the time at which the last particle of each piece enters a shock, or 0 if that never happens.

    The first and the last piece are the constant wave beyond the points.
    """
    return _Hull(x, u).rates()


class _Hull:
    """The pieces that are left, as a linked list. Piece k runs from x[k] to x[k + 1].

    Only a piece's two neighbours can be the ones that remove it, so the pieces are removed in order of time.
    """

    def __init__(self, x: Floats, u: Floats) -> None:
        self.x: list[float] = [-math.inf, *x.tolist(), math.inf]
        self.u: list[float] = np.pad(u, 1, mode="edge").tolist()
        self.slope: list[float] = np.pad(np.diff(u) / np.diff(x), 1).tolist()
        count = len(self.slope)
        self.before, self.after = list(range(-1, count - 1)), list(range(1, count + 1))
        # ∫u over the vanished pieces just before each one. Differences of P itself would cancel.
        self.gap_area = [0.0] * count

    def rates(self) -> Floats:
        x, u, before, after, gap_area = self.x, self.u, self.before, self.after, self.gap_area
        rates, expected = np.zeros(len(self.slope)), [-slope for slope in self.slope]
        queue = [(slope, k) for k, slope in enumerate(self.slope) if slope < 0]
        heapq.heapify(queue)
        while queue:
            negated, k = heapq.heappop(queue)
            if -negated != expected[k]:
                continue
            poll()
            rates[k], expected[k] = -negated, math.nan
            left, right = before[k], after[k]
            after[left], before[right] = right, left
            gap_area[right] += gap_area[k] + (x[k + 1] - x[k]) * (u[k] + u[k + 1]) / 2
            for neighbour in (left, right):
                if 0 < neighbour < len(expected) - 1:
                    expected[neighbour] = rate = min(self._rate(neighbour), -negated)
                    if rate > 0:
                        heapq.heappush(queue, (-rate, neighbour))
        return rates

    def _rate(self, k: int) -> float:
        """The rate at which piece k vanishes, if its neighbours stay. They eat into it from both ends."""
        width, own = self.x[k + 1] - self.x[k], -self.slope[k]
        if self.after[k] == k + 1:
            return max(self._from_left(k, width), own)
        if self.before[k] == k - 1:
            return max(self._from_right(k, 0.0), own)

        def both(place: float) -> tuple[float, float]:
            left, right = max(self._from_left(k, place), own, 0), max(self._from_right(k, place), own, 0)
            return left - right, max(left, right)

        (at_low, rate), low, high = both(0.0), 0.0, width
        if at_low <= 0:
            return rate
        at_high, rate = both(width)
        if at_high >= 0:
            return rate
        side = 0
        for _ in range(_MOST_GUESSES):  # The Illinois method finds the particle that both reach at once.
            place = low + (high - low) * at_low / (at_low - at_high)
            gap, rate = both(place)
            if abs(gap) <= 16 * EPS * rate or high - low <= 4 * EPS * width:
                break
            if gap > 0:
                low, at_low, at_high, side = place, gap, at_high / (2 if side > 0 else 1), 1
            else:
                high, at_high, at_low, side = place, gap, at_low / (2 if side < 0 else 1), -1
        return rate

    def _from_left(self, k: int, place: float) -> float:
        """The rate at which the left neighbour takes the particle that lies `place` from the start of piece k."""
        x, u, other = self.x, self.u, self.before[k]
        own, gap = u[k] + self.slope[k] * place, x[k] - x[other + 1]
        area = self.gap_area[k] - own * gap + (u[k] - own) * place / 2
        return _highest_rate(area, u[other + 1] - own, self.slope[other], gap + place, x[other + 1] - x[other])

    def _from_right(self, k: int, place: float) -> float:
        """The same for the right neighbour, in the mirror that turns both x and u round."""
        x, u, other = self.x, self.u, self.after[k]
        own, gap, rest = u[k] + self.slope[k] * place, x[other] - x[k + 1], max(x[k + 1] - x[k] - place, 0)
        area = own * gap - self.gap_area[other] + (own - u[k + 1]) * rest / 2
        return _highest_rate(area, own - u[other], self.slope[other], gap + rest, x[other + 1] - x[other])


def _highest_rate(area: float, lead: float, slope: float, distance: float, width: float) -> float:
    """The highest rate at which any particle of a piece takes one that lies `distance` right of the piece's end.

    `lead` is how much faster that end is, and `area` is the integral of the lead over the distance.
    """
    # In q = 1/|w − z| the rate is the parabola a·q² + 2b·q − slope.
    b = lead + slope * distance
    a = 2 * area - distance * (lead + b)
    far, near = 1 / (distance + width), 1 / distance
    higher_end = near if a * (near + far) + 2 * b > 0 else far
    q = min(max(-b / a, far), near) if a < 0 else higher_end
    return (a * q + 2 * b) * q - slope
