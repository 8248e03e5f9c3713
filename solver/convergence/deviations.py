"""How far the projected data lies from the data, in the norms of the paper's bounds."""

from typing import NamedTuple

import numpy as np

from solver.arrays import EPS, Floats, Indices, even_indices, largest_gap
from solver.data.initial import InitialData, corners, excess_before, singular_before
from solver.eulerian import State

_GOLDEN_RATIO = (1 + 5**0.5) / 2
_MOST_PAIRS = 4096
_SAMPLES = 1 << 18
_MOST_PARTS = 256


class Deviations(NamedTuple):
    u_sup: float
    u_2: float
    F_1: float
    F_2: float
    G_1: float
    G_2: float
    y_sup: float
    U_sup: float


class _Graph(NamedTuple):
    """Points in order of x, with a jump as two points. `pair` counts the chosen pairs of cells from 0."""

    pair: Indices
    x: Floats
    u: Floats
    F: Floats
    G: Floats

    def from_starts(self) -> "_Graph":
        """Relative to each pair's first point. There both graphs agree, and large sums only add rounding."""
        first = np.searchsorted(self.pair, self.pair)
        return _Graph(self.pair, *(values - values[first] for values in self[1:]))


def deviations(data: InitialData, projected: State, even: Floats) -> Deviations:
    """Measure how far the projection is from the data, in several norms.

    Of very many pairs of cells, the worst are measured, and a sample stands for the rest.
    """
    first_node = np.searchsorted(projected.y, even)
    pairs, weight = _chosen_pairs(data, projected, first_node)
    given = _sampled(data, even[pairs], even[pairs + 1])
    noise = 8 * EPS * np.abs(given.u).max()
    given, nodes = (
        given.from_starts(),
        _nodes(projected, first_node[pairs], first_node[pairs + 1]).from_starts(),
    )
    u, F, G = _eulerian_gaps(given, nodes)
    u[np.abs(u) <= noise] = 0
    width = np.where(np.diff(given.pair), 0, np.diff(given.x)) * weight[given.pair[1:]]
    y_sup, U_sup = _lagrangian_gaps(given, nodes)
    return Deviations(
        float(np.abs(u).max()),
        _norms(u, width)[1],
        *_norms(F, width),
        *_norms(G, width),
        y_sup,
        U_sup if U_sup > noise else 0.0,
    )


def _chosen_pairs(data: InitialData, projected: State, first_node: Indices) -> tuple[Indices, Floats]:
    """The pairs to measure, and for how many pairs each of them stands."""
    weight, sampled = np.zeros(len(first_node) - 1), _MOST_PAIRS // 2
    if len(weight) <= _MOST_PAIRS:
        return np.arange(len(weight)), weight + 1
    for sign in _error_signs(data, projected, first_node):
        weight[np.argpartition(sign, -_MOST_PAIRS // 4)[-_MOST_PAIRS // 4 :]] = 1
    others = np.flatnonzero(weight == 0)
    # One from each equal part, at irregular offsets so that periodic data cannot hide between them.
    strata = even_indices(len(others), sampled)
    offsets = (np.arange(sampled) * _GOLDEN_RATIO % 1 * np.diff(strata)).astype(np.intp)
    weight[others[strata[:-1] + offsets]] = np.diff(strata)
    return np.flatnonzero(weight), weight[weight > 0]


def _error_signs(data: InitialData, projected: State, first_node: Indices) -> tuple[Floats, Floats]:
    """Two cheap signs of a large error in a pair: mass beyond its chord's, and u's gap in mid-cell."""
    dy, dU, dH = (np.diff(values[first_node]) for values in (projected.y, projected.U, projected.H))
    y, U = ((values[:-1] + values[1:]) / 2 for values in (projected.y, projected.U))
    return dH - dU * dU / dy, np.maximum.reduceat(np.abs(data.u(y) - U), first_node[:-1])


def _sampled(data: InitialData, left: Floats, right: Floats) -> _Graph:
    """The data on the pairs [left, right]: evenly, at its corners, and on both sides of its jumps."""
    parts = min(_SAMPLES // len(left) // 2 * 2, _MOST_PARTS)
    marks = np.append(corners(data), data.atoms[:, 0])
    owner = np.searchsorted(left, marks, side="right") - 1
    inside = (owner >= 0) & (marks < right[owner])
    x = np.append(np.linspace(left, right, parts + 1, axis=1), marks[inside])
    pair = np.append(np.repeat(np.arange(len(left)), parts + 1), owner[inside])
    order = np.lexsort((x, pair))
    x, pair = x[order], pair[order]
    twice = (np.isin(x, data.atoms[:, 0]) | (x == left[pair])) & (x < right[pair])
    distinct = np.append(True, (np.diff(x) > 0) | (np.diff(pair) > 0))
    x, pair = np.repeat(x, distinct * (1 + twice)), np.repeat(pair, distinct * (1 + twice))
    just_right = np.where(np.append(False, (np.diff(x) == 0) & (np.diff(pair) == 0)), np.nextafter(x, np.inf), x)
    F_ac = data.F_ac(x)
    F, G = (F_ac + singular_before(data, just_right, column) for column in (1, 2))
    return _Graph(pair, x, data.u(x), F, G + excess_before(data, x))


def _nodes(projected: State, first: Indices, last: Indices) -> _Graph:
    count = last - first + 1
    pair = np.repeat(np.arange(len(first)), count)
    node = first[pair] + np.arange(len(pair)) - np.searchsorted(pair, pair)
    return _Graph(pair, projected.y[node], projected.U[node], projected.V[node], projected.H[node])


def _eulerian_gaps(given: _Graph, nodes: _Graph) -> tuple[Floats, Floats, Floats]:
    place, node_place = _side_by_side(given, given.x), _side_by_side(nodes, nodes.x)
    # A projected atom sits on its pair's first point, and the gap that counts is the one just after it.
    top = np.append(np.diff(node_place) > 0, True)
    u, F, G = (a - np.interp(place, node_place[top], b[top]) for a, b in zip(given[2:], nodes[2:], strict=True))
    return u, F, G


def _lagrangian_gaps(given: _Graph, nodes: _Graph) -> tuple[float, float]:
    label, node_label = _side_by_side(given, given.x + given.G), _side_by_side(nodes, nodes.x + nodes.G)
    return largest_gap(label, given.x, node_label, nodes.x), largest_gap(label, given.u, node_label, nodes.u)


def _side_by_side(graph: _Graph, rising: Floats) -> Floats:
    """A coordinate that runs over [2k, 2k + 1] in pair k, so that one interpolation serves all pairs."""
    last = np.searchsorted(graph.pair, graph.pair, side="right") - 1
    return 2 * graph.pair + rising / rising[last]


def _norms(gap: Floats, width: Floats) -> tuple[float, float]:
    """The L¹ and L² norms, with the gap taken as linear between its samples."""
    a, b = gap[:-1], gap[1:]
    return float(width @ (np.abs(a) + np.abs(b)) / 2), float(np.sqrt(width @ (a * a + a * b + b * b) / 3))
