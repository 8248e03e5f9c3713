"""Giving a formula its limits: at removable singularities, and from inside at the ends of its interval.

Each singularity is mended in the smallest part that has a limit there, so the rest of the formula is left as it is.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from hsstudio.formulas.evaluation import evaluate_at, evaluate_with_errors
from hsstudio.formulas.landmarks import nearest_to_zero
from hsstudio.formulas.limits import Side, distances_from, limit_of
from hsstudio.formulas.tree import Node, NodeType, Patch
from solver.arrays import Floats

# Where singularities are sought if there is no interval.
_WINDOWS = ((-16.0, 16.0), (-1e6, 1e6))
# In operations on single numbers, a few seconds in all. What is not mended by then stays without a value.
_BUDGET = 5e8
_COST_OF_A_PLACE = 7e5
_SAMPLES_OF_A_PLACE = 1000
# A function is singular where its argument, or this function of it, is 0.
_SINGULAR = {
    **dict.fromkeys(["ln", "log2", "log10", "coth", "csch", "arcsech", "arccsch"], ""),
    **{"cot": "sin", "csc": "sin", "tan": "cos", "sec": "cos"},
}


def with_limits(tree: Node, letters: Mapping[str, float], interval: tuple[float, float] | None) -> Node:
    """The tree with patches that hold its limits. Jumps and poles stay as they are."""
    with np.errstate(all="ignore"):
        tree, _ = _Mender(letters, interval).mended(tree)
        if interval is not None:
            tree, _ = _Mender(letters, interval).patched(tree, _doubtful_ends(tree, letters, interval))
    return tree


class _Mender:
    def __init__(self, letters: Mapping[str, float], interval: tuple[float, float] | None) -> None:
        self._letters = letters
        self._start, self._end = interval or (-np.inf, np.inf)
        margin = (self._end - self._start) / 64  # Cancellation reaches in from just outside.
        self._windows = [(self._start - margin, self._end + margin)] if interval else _WINDOWS
        self._budget = _BUDGET
        self._zeros: dict[Node, list[float]] = {}

    def mended(self, node: Node) -> tuple[Node, list[float]]:
        """The node with its patches, and the places where it still has no limit."""
        if not node.parts:
            return node, []
        parts, places = zip(*map(self.mended, node.parts), strict=True)
        node = replace(node, parts=parts)
        unmended = list(dict.fromkeys(place for found in (*places, *self._own_places(node)) for place in found))
        if node.kind is NodeType.DIVISOR or node.is_condition:
            return node, unmended
        return self.patched(node, unmended)

    def patched(self, node: Node, places: list[float]) -> tuple[Node, list[float]]:
        if not places or not self._affords(node, len(places)):
            return node, []
        rays = [(place, sign, distances_from(place)) for place in places for sign in self._signs(place)]
        x = np.concatenate([place + sign * distances for place, sign, distances in rays])
        cuts = np.cumsum([len(distances) for _, _, distances in rays])[:-1]
        sampled = np.split(np.stack([x, *evaluate_with_errors(node, x, self._letters)]), cuts, axis=1)
        sides: dict[float, dict[int, Side | None]] = {place: {} for place in places}
        for (place, sign, _), (x, values, errors) in zip(rays, sampled, strict=True):
            if not np.isnan(values[len(values) // 6 :]).all():  # x ln x has only one side.
                sides[place][sign] = limit_of(np.abs(x - place), values, errors)
        found = {}
        for place, value, error in zip(
            places, *evaluate_with_errors(node, np.array(places), self._letters), strict=True
        ):
            # Inside the interval a sound value stands, even if the limit is another.
            found[place] = _patches(place, value, error if self._start < place < self._end else np.inf, sides[place])
        patches = tuple(patch for some in found.values() for patch in some or ())
        unmended = [place for place in places if found[place] is None]
        return Node(NodeType.PATCHED, (node,), patches=patches) if patches else node, unmended

    def _affords(self, node: Node, places: int) -> bool:
        """Finding the error of a node computes it again for each of its parts, unless it is a sum."""
        operations = sum(len(part.parts) ** (1 if part.kind is NodeType.SUM else 2) for part in node.walk())
        cost = places * (_COST_OF_A_PLACE + _SAMPLES_OF_A_PLACE * operations)
        if is_affordable := cost <= self._budget:
            self._budget -= cost
        return is_affordable

    def _signs(self, place: float) -> list[int]:
        return [1] * (place < self._end) + [-1] * (place > self._start)

    def _own_places(self, node: Node) -> Iterator[list[float]]:
        if (part := _vanishing_part(node)) is not None and "x" in part.letters():
            if part not in self._zeros and self._affords(part, 1):
                self._zeros[part] = [zero for window in self._windows for zero in self._zeros_of(part, window)]
            yield self._zeros.get(part, [])

    def _zeros_of(self, part: Node, window: tuple[float, float]) -> list[float]:
        """Each as the roundest number at which the part is 0 to rounding."""
        lowest = nearest_to_zero(partial(evaluate_at, part, letters=self._letters), *window)
        x = np.array([*(np.round(lowest, digits) for digits in range(24)), lowest]) + 0.0
        values, errors = evaluate_with_errors(part, x, self._letters)
        rise = np.abs(evaluate_at(part, x + np.spacing(x), self._letters) - values)
        is_zero = (values == 0) | (np.abs(values) <= np.nan_to_num(errors + rise, posinf=0))
        is_zero &= np.abs(x - lowest) < 1e-4 * (window[1] - window[0])
        return x[np.argmax(is_zero, axis=0), np.arange(len(lowest))][is_zero.any(axis=0)].tolist()


def _vanishing_part(node: Node) -> Node | None:
    """The expression at whose zeros this node may have no value."""
    if node.kind is NodeType.DIVISOR or (node.kind is NodeType.POWER and node.parts[1].kind is not NodeType.NUMBER):
        return node.parts[0]
    if node.kind is NodeType.CALL and node.text in _SINGULAR:
        return Node(NodeType.CALL, node.parts, _SINGULAR[node.text]) if _SINGULAR[node.text] else node.parts[0]
    return None


def _doubtful_ends(tree: Node, letters: Mapping[str, float], interval: tuple[float, float]) -> list[float]:
    """The ends at which the value is not plainly the limit."""
    ends = np.array(interval, dtype=np.float64)
    inside = ends + np.array([1, -1]) * 1e-13 * np.abs(ends).max()
    values = evaluate_at(tree, np.concatenate([ends, inside, np.linspace(*interval, 14)]), letters)
    size = np.abs(values[np.isfinite(values)]).max(initial=0)
    return ends[~(np.abs(values[:2] - values[2:4]) <= 1e-9 * size)].tolist()


def _patches(place: float, value: float, error: float, sides: Mapping[int, Side | None]) -> list[Patch] | None:
    """None unless the sides have one limit within the value's error, and no patches if it is the value already."""
    known = {sign: side for sign, side in sides.items() if side is not None}
    if not known or len(known) < len(sides):
        return None
    limits = np.array([side.coefficients[0] for side in known.values()])
    uncertainty = sum(side.uncertainty for side in known.values()) + 4 * np.spacing(np.abs(limits).max())
    limit = float(limits.mean())
    if np.ptp(limits) > uncertainty or (np.isfinite(error) and abs(value - limit) > 8 * error + uncertainty):
        return None
    if abs(value - limit) <= uncertainty and not any(side.is_fitted for side in known.values()):
        return []
    return [
        Patch(place, sign * side.reach, _starting_at(limit, side.coefficients), side.tolerances)
        for sign, side in known.items()
    ]


def _starting_at(limit: float, coefficients: Floats) -> tuple[float, ...]:
    """The polynomial tilted about t = 1, so that the two sides meet exactly."""
    return limit, float(coefficients[1] + coefficients[0] - limit), *coefficients[2:].tolist()
