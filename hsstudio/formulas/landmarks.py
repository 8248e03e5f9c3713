"""Finding where a formula may do something too narrow for sampling to see.

exp(−1e12 (x − c)²) is 0 at almost every sample, but its part x − c is tame, and vanishes at the bump.
"""

from collections.abc import Iterator, Mapping
from functools import partial
from itertools import combinations, islice, pairwise

import numpy as np

from hsstudio.formulas.evaluation import evaluate_at
from hsstudio.formulas.tree import Node, NodeType
from solver.arrays import Floats, Function

_SAMPLES = 1025
_MOST_PER_PART = 64
_MOST_IN_ALL = 4096  # about, so that a long sum is not sampled at millions of places
_MOST_CROSSINGS = 45  # all pairs of ten arguments
# Each zoom narrows the search 64 times, so that eight of them end at rounding.
_ZOOMS = 8
_ZOOM_POINTS = np.linspace(-1.0, 1.0, 129)


def find_landmarks(tree: Node, interval: tuple[float, float], letters: Mapping[str, float]) -> Floats:
    parts = dict.fromkeys(part for node in tree.walk() for part in _telling_parts(node))
    functions = [partial(evaluate_at, part, letters=letters) for part in parts if "x" in part.letters()]
    most = min(_MOST_PER_PART, 1 + _MOST_IN_ALL // (1 + len(functions)))
    return np.unique(np.concatenate([np.empty(0), *(nearest_to_zero(f, *interval, most) for f in functions)]))


def _telling_parts(node: Node) -> Iterator[Node]:
    """The expressions at whose zeros this node may change quickly."""
    if node.kind is NodeType.COMPARISON:
        yield from (_difference(*pair) for pair in pairwise(node.parts))
    elif node.kind is NodeType.CALL and node.text in ("min", "max", "clamp"):
        yield from (_difference(*pair) for pair in islice(combinations(node.parts, 2), _MOST_CROSSINGS))
    elif node.kind in (NodeType.CALL, NodeType.POWER, NodeType.DIVISOR):
        yield from node.parts


def _difference(first: Node, second: Node) -> Node:
    return Node(NodeType.SUM, (first, Node(NodeType.NEGATIVE, (second,))))


def nearest_to_zero(function: Function, start: float, end: float, most: int = _MOST_PER_PART) -> Floats:
    """The local minima of |function|, which also finds zeros that it only touches."""
    x = np.linspace(start, end, _SAMPLES)
    size = _size(function(x))
    padded = np.concatenate([[np.inf], size, [np.inf]])
    minima = np.flatnonzero((size < padded[:-2]) & (size <= padded[2:]))
    places = x[minima[np.argsort(size[minima])[:most]]]
    for reach in (x[1] - x[0]) / 64.0 ** np.arange(_ZOOMS):
        nearby = np.clip(places[:, None] + reach * _ZOOM_POINTS, start, end)
        places = nearby[np.arange(len(places)), np.argmin(_size(function(nearby)), axis=1)]
    return places


def _size(values: Floats) -> Floats:
    return np.fmin(np.abs(values), np.inf)  # NaN counts as far from zero
