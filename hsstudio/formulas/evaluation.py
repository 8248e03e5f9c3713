"""Computing a syntax tree on arrays. All numbers are floats, so 9^9^9^9 overflows at once."""

import math
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import lru_cache, reduce

import numpy as np

from hsstudio.formulas.tree import Node, NodeType, Patch
from hsstudio.formulas.vocabulary import FUNCTIONS, RELATIONS
from solver.arrays import EPS, Floats

_Letters = Mapping[str, Floats | float]
_STEPS = ("heaviside", "unitstep", "sign", "floor", "ceil", "round")


def evaluate_at(tree: Node, x: Floats, letters: Mapping[str, float]) -> Floats:
    """A new array of x's shape, with NaN where the tree is not defined."""
    with np.errstate(all="ignore"):
        return np.array(np.broadcast_to(_value(tree, {**letters, "x": x}), x.shape), dtype=np.float64)


def evaluate_with_errors(tree: Node, x: Floats, letters: Mapping[str, float]) -> tuple[Floats, Floats]:
    """The values, and about how far rounding may have put each from the truth. That is ∞ for no finite value."""
    with np.errstate(all="ignore"):
        values, errors = (np.broadcast_to(found, x.shape) for found in _with_error(tree, {**letters, "x": x}))
    return values, np.where(np.isfinite(values) & np.isfinite(errors), errors, np.inf)


def _with_error(node: Node, letters: _Letters) -> tuple[Floats, Floats]:
    if not node.parts:
        value = _value(node, letters)
        return value, np.asarray(0.0) if node.text == "x" or value % 1 == 0 else EPS * np.abs(value)
    parts = (_with_error(part, letters) for part in node.parts)
    if node.kind is NodeType.SUM:
        return reduce(lambda a, b: (a[0] + b[0], a[1] + b[1] + EPS * np.abs(a[0] + b[0])), parts)
    values, errors = map(list, zip(*parts, strict=True))
    value = moved = _combined(node, iter(values), letters)
    is_exact = _is_step(node) or node.kind in (NodeType.NEGATIVE, NodeType.DIVISOR, NodeType.CASES)
    error = np.asarray(0.0) if is_exact else EPS * np.abs(value)
    # Each part in turn is moved by its error. An exponent stays, or x^(2/3) would lose its real root.
    for i in range(1 if node.kind is NodeType.POWER and np.ndim(values[1]) == 0 else len(values)):
        values[i] = np.where(np.isfinite(errors[i]), values[i] + errors[i], values[i])
        before, moved = moved, _combined(node, iter(values), letters)
        error = error + np.abs(moved - before)
    return value, error


def _value(node: Node, letters: _Letters) -> Floats:
    # Lazy, so that a long sum holds two arrays at a time.
    return _combined(node, (_value(part, letters) for part in node.parts), letters)


def _combined(node: Node, values: Iterator[Floats], letters: _Letters) -> Floats:
    """The node's value, from those of its parts."""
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
            return _product(node, values, letters)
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
            return _first_case(list(values))
        case NodeType.PATCHED:
            return _patched(next(values), node.patches, np.asarray(letters["x"]))
    raise AssertionError("A sum is written out before it is computed.")


def _patched(values: Floats, patches: tuple[Patch, ...], x: Floats) -> Floats:
    result = np.array(np.broadcast_to(values, x.shape))
    for place, reach, coefficients, tolerances in patches:
        is_inside = (x >= min(place, place + reach)) & (x <= max(place, place + reach))
        t, old = (x[is_inside] - place) / reach, result[is_inside]
        new = np.polyval(coefficients[::-1], t)
        tolerance = np.take(tolerances, np.clip(-np.log2(np.abs(t)), 0, len(tolerances) - 1).astype(int))
        result[is_inside] = np.where(np.isinf(tolerance) | (np.abs(new - old) <= tolerance), new, old)
    return result


def _product(node: Node, values: Iterator[Floats], letters: _Letters) -> Floats:
    result = next(values)
    for factor, value in zip(node.parts[1:], values, strict=True):
        result = result / value if factor.kind is NodeType.DIVISOR else result * value
    if np.isnan(result).any():
        for indicator in _indicators(node):
            result = np.where(np.isnan(result) & (_value(indicator, letters) == 0), 0.0, result)
    return result


def _indicators(node: Node) -> Iterator[Node]:
    """The factors of a product that cut the rest off where they are 0: positive parts, and what changes in steps."""
    if node.kind in (NodeType.PRODUCT, NodeType.NEGATIVE, NodeType.PATCHED):
        for factor in node.parts:
            yield from _indicators(factor)
    elif _is_positive_part(node.parts[0] if node.kind is NodeType.POWER else node) or (
        node.kind is not NodeType.DIVISOR
        and node.text != "sign"
        and _is_stepwise(node)
        and any(map(_is_step, node.walk()))
    ):
        yield node


def _is_positive_part(node: Node) -> bool:
    return node.text == "ramp" or (node.text == "max" and Node(NodeType.NUMBER, text="0") in node.parts)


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


def _first_case(parts: list[Floats]) -> Floats:
    result = parts[-1] if len(parts) % 2 else np.asarray(np.nan)
    for condition, value in reversed(list(zip(parts[::2], parts[1::2], strict=False))):
        result = np.where(condition, value, result)
    return result
