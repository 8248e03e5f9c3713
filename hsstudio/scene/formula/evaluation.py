"""Computing a syntax tree on arrays. All numbers are floats, so 9^9^9^9 overflows at once."""

import math
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import lru_cache, reduce

import numpy as np

from hsstudio.scene.formula.tree import Node, NodeType
from hsstudio.scene.formula.vocabulary import FUNCTIONS, RELATIONS
from solver.arrays import Floats

_Letters = Mapping[str, Floats | float]
_STEPS = ("heaviside", "unitstep", "sign", "floor", "ceil", "round")


def evaluate_at(tree: Node, x: Floats, letters: Mapping[str, float]) -> Floats:
    """A new array of x's shape, with NaN where the tree is not defined."""
    with np.errstate(all="ignore"):
        return np.array(np.broadcast_to(_value(tree, {**letters, "x": x}), x.shape), dtype=np.float64)


def _value(node: Node, letters: _Letters) -> Floats:
    # Lazy, so that a long sum holds two arrays at a time.
    values = (_value(part, letters) for part in node.parts)
    match node.kind:
        case NodeType.NUMBER:
            return np.asarray(float(node.text))
        case NodeType.LETTER:
            return np.asarray(letters[node.text])
        case NodeType.SUM:
            return reduce(np.add, values)
        case NodeType.NEGATIVE:
            return -next(values)
        case NodeType.PRODUCT:
            return _product(node, letters)
        case NodeType.DIVISOR:
            return next(values)
        case NodeType.POWER:
            return _real_power(*values)
        case NodeType.CALL:
            return FUNCTIONS[node.text].compute(*values)
        case NodeType.COMPARISON:
            return _comparison(node.text.split(), list(values))
        case NodeType.ALL:
            return reduce(np.logical_and, values).astype(np.float64)
        case NodeType.ANY:
            return reduce(np.logical_or, values).astype(np.float64)
        case NodeType.CASES:
            return _first_case(node.parts, letters)
    raise AssertionError("A sum is written out before it is computed.")


def _product(node: Node, letters: _Letters) -> Floats:
    result = _value(node.parts[0], letters)
    for factor in node.parts[1:]:
        value = _value(factor, letters)
        result = result / value if factor.kind is NodeType.DIVISOR else result * value
    if np.isnan(result).any():
        for indicator in _indicators(node):
            result = np.where(np.isnan(result) & (_value(indicator, letters) == 0), 0.0, result)
    return result


def _indicators(node: Node) -> Iterator[Node]:
    """The factors of a product that cut the rest off where they are 0: those that change only in steps."""
    if node.kind in (NodeType.PRODUCT, NodeType.NEGATIVE):
        for factor in node.parts:
            yield from _indicators(factor)
    elif node.kind is not NodeType.DIVISOR and _is_stepwise(node) and any(map(_is_step, node.walk())):
        yield node


def _is_step(node: Node) -> bool:
    return node.is_condition or (node.kind is NodeType.CALL and node.text in _STEPS)


def _is_stepwise(node: Node) -> bool:
    return _is_step(node) or (node.text != "x" and all(map(_is_stepwise, node.parts)))


def _real_power(base: Floats, exponent: Floats) -> Floats:
    """As in Desmos, a negative base has a real root when the exponent is a fraction with odd denominator."""
    numerator = _numerator_over_odd(float(exponent)) if np.ndim(exponent) == 0 else None
    if numerator is None:
        return np.power(base, exponent)
    size = np.abs(base) ** float(exponent)
    return np.copysign(size, base) if numerator % 2 else size


@lru_cache(maxsize=256)
def _numerator_over_odd(exponent: float) -> int | None:
    if not math.isfinite(exponent):
        return None
    fraction = Fraction(exponent).limit_denominator(999)
    is_odd_root = fraction.denominator % 2 and math.isclose(fraction, exponent, rel_tol=1e-14)
    return fraction.numerator if is_odd_root else None


def _comparison(relations: list[str], sides: list[Floats]) -> Floats:
    holds = (RELATIONS[relation](sides[i], sides[i + 1]) for i, relation in enumerate(relations))
    return reduce(np.logical_and, holds).astype(np.float64)


def _first_case(parts: tuple[Node, ...], letters: _Letters) -> Floats:
    result = _value(parts[-1], letters) if len(parts) % 2 else np.asarray(np.nan)
    for condition, value in reversed(list(zip(parts[::2], parts[1::2], strict=False))):
        result = np.where(_value(condition, letters), _value(value, letters), result)
    return result
