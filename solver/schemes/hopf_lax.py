"""The entropy solution of Burgers' equation, by the formula of Hopf and Lax."""

import numpy as np

from solver.arrays import Floats, Indices, prefix_sums
from solver.data.initial import InitialData, checked_data, density, has_singular
from solver.errors import flag, not_negative
from solver.periodic.closing import closed
from solver.schemes.base import OtherSolution, Profile
from solver.schemes.polyline import as_polyline
from solver.schemes.shocks import vanishing_rates

_LEAST_STRETCH = 1e-30  # of a piece that is left, which rounding may make 0


class Burgers(OtherSolution):
    """The exact solution for the points (x, u), which is constant beyond them.

    Piece k ends at point k, so that the first and the last piece are those constants.
    """

    def __init__(self, x: Floats, u: Floats, period: float | None) -> None:
        self._x, self._u, self._period = x, u, period
        self._slope, self._width = np.pad(np.diff(u) / np.diff(x), 1), np.diff(x, prepend=-np.inf, append=np.inf)
        self._area = np.pad(np.diff(x) * (u[:-1] + u[1:]) / 2, 1)
        self._rate = vanishing_rates(x, u)

    def __repr__(self) -> str:
        return f"<Solution of Burgers' equation for {len(self._x)} points>"

    def at(self, t: float) -> Profile:
        t = not_negative(t, "t")
        pieces = np.flatnonzero(self._rate * t < 1)
        # Two pieces that follow each other meet in a point of the data, or else in a shock.
        ends, shocks = pieces[:-1], np.flatnonzero(np.diff(pieces) > 1)
        U = self._u[ends]
        x = self._x[ends] + t * U
        if len(shocks):
            x[shocks], U[shocks], after = self._shocks(t, pieces[shocks], pieces[shocks + 1])
            x, U = np.insert(x, shocks + 1, x[shocks]), np.insert(U, shocks + 1, after)
        return Profile(t, np.maximum.accumulate(x), U, period=self._period)

    def _shocks(self, t: float, left: Indices, right: Indices) -> tuple[Floats, Floats, Floats]:
        """The place of the shock between each two pieces, and u on its two sides.

        The moved pieces overlap, and the shock cuts equal areas from the fold. That is a quadratic equation for
        how much of each piece it has swallowed.
        """
        start, u_left, u_right = self._x[left], self._u[left], self._u[right - 1]
        gap = self._x[right - 1] - start
        area = np.add.reduceat(self._area, np.column_stack((left + 1, right)).ravel())[::2]
        a, b = (np.maximum(1 + t * self._slope[side], _LEAST_STRETCH) for side in (left, right))
        overlap = np.maximum(t * (u_left - u_right) - gap, 0)
        # The mean distance of the vanished particles from either piece's end, times the gap
        below, above = t * (u_left * gap - area) - gap**2 / 2, t * (area - u_right * gap) - gap**2 / 2
        root = np.sqrt(a * b) * np.sqrt(np.maximum(a * b * gap**2 + overlap**2 + 2 * (b * below + a * above), 0))
        of_left = np.clip((overlap**2 + 2 * b * below) / (a * (b * gap + overlap) + root), 0, self._width[left])
        of_right = np.clip((overlap**2 + 2 * a * above) / (b * (a * gap + overlap) + root), 0, self._width[right])
        before, after = u_left - self._slope[left] * of_left, u_right + self._slope[right] * of_right
        # The flatter side gives the place with less rounding.
        place = np.where(a <= b, start - of_left + t * before, start + gap + of_right + t * after)
        return place, before, after


def burgers(data: InitialData, *, periodic: bool = False) -> OtherSolution:
    """Return the entropy solution of u_t + u u_x = 0 that starts from the same wave, for any t ≥ 0.

    It is exact to rounding for a wave from `from_points`. A curved wave is first replaced by points that follow it
    within 10⁻⁶ of its height, and the L¹ distance between the two solutions never grows.
    Only u is used, and a remark says so if there are atoms or a ρ. With `periodic`, the interval is one period.

        solver.schemes.burgers(solver.from_points([0, 1], [1, 0])).at(3).x  # The shock is at x = 2.
    """
    left, right = checked_data(data).interval
    if flag(periodic, "periodic"):
        closed(data, (right - left) / 8, 0.0, "energy", "nearest", "symmetric")  # It refuses ends that differ.
    x, u, remarks = as_polyline(data)
    solution = Burgers(*_cut_open(x, u), right - left) if periodic else Burgers(x, u, None)
    unused = {"the atoms": data.atoms[:, 1].any(), "the singular energy": has_singular(data), "ρ": density(data)}
    if names := [name for name, is_given in unused.items() if is_given]:
        remarks += (f"Burgers' equation takes only the wave u, and leaves out {' and '.join(names)}.",)
    solution.remarks = remarks
    return solution


def _cut_open(x: Floats, u: Floats) -> tuple[Floats, Floats]:
    """One period, from a particle that never meets a shock. Nothing passes it, so the period is a wave on the line.

    It is the particle at which the integral of u minus its mean is least, and it moves at that mean.
    """
    u, width, period = np.append(u[:-1], u[0]), np.diff(x), x[-1] - x[0]
    mean = float(width @ (u[:-1] + u[1:])) / (2 * period)
    start, end = u[:-1] - mean, u[1:] - mean
    rising = np.flatnonzero((start < 0) & (end >= 0))
    if not len(rising):
        return x, u
    reach = width[rising] * start[rising] / (start[rising] - end[rising])
    least = np.argmin(prefix_sums(width * (start + end) / 2)[rising] + reach * start[rising] / 2)
    k, cut = rising[least], x[rising[least]] + reach[least]
    places, values = np.append(x[k + 1 :], x[1 : k + 1] + period), np.append(u[k + 1 :], u[1 : k + 1])
    is_inside = (places > np.maximum.accumulate(np.append(cut, places[:-1]))) & (places < cut + period)
    return np.concatenate(([cut], places[is_inside], [cut + period])), np.pad(
        values[is_inside], 1, constant_values=mean
    )
