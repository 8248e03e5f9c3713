"""Building the syntax tree: one function for each rule of the grammar."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from hsstudio.formulas.tree import Node, NodeType
from hsstudio.formulas.vocabulary import ALL_NAMES, CONSTANTS, FUNCTIONS
from solver.errors import InputError

# What lark hands to a rule: its tokens, which are strings, and the results of the rules within it.
_Children = list[Any]
# A value, or a condition and its value.
_Entry = tuple[Node, ...]

_ZERO = Node(NodeType.NUMBER, text="0")
_ONE = Node(NodeType.NUMBER, text="1")
_MINUS_ONE = Node(NodeType.NEGATIVE, (_ONE,))


class _Head(NamedTuple):
    """A function's name, with the power in sin^2(x)."""

    spelling: str
    position: int
    power: Node | None = None

    @property
    def name(self) -> str:
        return ALL_NAMES.get(self.spelling, self.spelling)

    def error(self, complaint: str) -> InputError:
        return InputError(f"'{self.spelling}' at character {self.position} {complaint}.")


def build(rule: Callable[[_Children], object], children: _Children) -> object:
    """Apply a rule to all but the punctuation, and note where its node was typed."""
    made = rule([child for child in children if not getattr(child, "type", "").startswith("_")])
    return _placed(made, children) if isinstance(made, Node) else made


def _placed(node: Node, children: _Children) -> Node:
    """The node as typed from the first child to the last. So is a call that it wraps, as in sin^2 x."""
    spans = [(child.start, child.end) for child in _nodes(children)]
    spans += [(child.start_pos - 1, child.end_pos) for child in children if isinstance(child, str)]  # type: ignore[attr-defined]
    spans += [(child.position - 1, child.position) for child in children if isinstance(child, _Head)]
    parts = tuple(_placed(part, children) if _is_unplaced_call(part) else part for part in node.parts)
    return replace(node, parts=parts, start=min(spans)[0], end=max(end for _, end in spans))


def _is_unplaced_call(node: Node) -> bool:
    return node.kind is NodeType.CALL and not node.end


def _nodes(children: _Children) -> tuple[Node, ...]:
    return tuple(child for child in children if isinstance(child, Node))


def _signed(children: _Children) -> Node:
    sign, operand = children
    return _placed(Node(NodeType.NEGATIVE, (operand,)), children) if sign == "-" else operand


def _sum(children: _Children) -> Node:
    later = (_signed(children[i : i + 2]) for i in range(1, len(children), 2))
    return Node(NodeType.SUM, (children[0], *later)) if len(children) > 1 else children[0]


def _product(children: _Children) -> Node:
    factors = tuple(
        _placed(Node(NodeType.DIVISOR, (child,)), [before, child]) if before == "/" else child
        for before, child in zip(["*", *children], children, strict=False)
        if isinstance(child, Node)
    )
    return Node(NodeType.PRODUCT, factors) if len(factors) > 1 else factors[0]


def _comparison(children: _Children) -> Node:
    return Node(NodeType.COMPARISON, _nodes(children), " ".join(children[1::2]))


def _head(children: _Children) -> _Head:
    name, *power = children
    return _Head(str(name), name.start_pos, *power)


def _call(head: _Head, entries: list[_Entry]) -> Node:
    if head.power == _MINUS_ONE:
        if f"arc{head.name}" not in FUNCTIONS:
            raise head.error("has no known inverse. For a reciprocal, write 1/…")
        head = _Head(f"arc{head.name}", head.position)
    value = _piecewise(head, entries) if head.name == "piecewise" else _function(head, entries)
    return value if head.power is None else Node(NodeType.POWER, (value, head.power))


def _function(head: _Head, entries: list[_Entry]) -> Node:
    if any(len(entry) > 1 for entry in entries):
        raise head.error("takes no colon. Cases are written {x < 0: 0, x}")
    arguments = tuple(entry[0] for entry in entries)
    if head.name.startswith("log_"):
        return _logarithm(head, arguments)
    least, most = (2, 2) if head.name == "pow" else FUNCTIONS[head.name][1:]
    if not least <= len(arguments) <= most:
        count = f"{'at least ' * (most == math.inf)}{least} argument{'s' * (least > 1)}"
        hint = ". For a base, write log_2(x)" if head.name == "ln" else ""
        raise head.error(f"takes {count}, not {len(arguments)}{hint}")
    return Node(NodeType.POWER, arguments) if head.name == "pow" else Node(NodeType.CALL, arguments, head.name)


def _logarithm(head: _Head, arguments: tuple[Node, ...]) -> Node:
    if len(arguments) != 1:
        raise head.error(f"takes 1 argument, not {len(arguments)}")
    name = head.name.removeprefix("log_")
    base = Node(NodeType.NUMBER if name.isdigit() else NodeType.LETTER, text=name)
    divisor = Node(NodeType.DIVISOR, (Node(NodeType.CALL, (base,), "ln"),))
    return Node(NodeType.PRODUCT, (Node(NodeType.CALL, arguments, "ln"), divisor))


def _part(children: _Children) -> Node:
    """A factorial, or the positive or the negative part. Neither part is ever below 0."""
    operand, sign = children
    if sign == "!":
        return Node(NodeType.CALL, (operand,), "factorial")
    return Node(NodeType.CALL, (operand if sign == "₊" else Node(NodeType.NEGATIVE, (operand,)), _ZERO), "max")


def _piecewise(head: _Head, entries: list[_Entry]) -> Node:
    parts = tuple(node for entry in entries for node in entry)
    if not _are_cases(parts):
        raise head.error("takes conditions and values in turn, as in if(x < 0, 0, x)")
    return Node(NodeType.CASES, parts)


def _braces(children: _Children) -> Node:
    opening, entries = children
    if len(entries) == 1 and len(entries[0]) == 1:
        (only,) = entries[0]
        # As in Desmos, {x > 0} is 1 where it holds and undefined elsewhere. e^{-x} is just bracketed.
        return Node(NodeType.CASES, (only, _ONE)) if only.is_condition else replace(only, is_bracketed=True)
    parts = tuple(node for entry in entries for node in entry)
    if not _are_cases(parts) or any(len(entry) == 1 for entry in entries[:-1]):
        raise InputError(
            f"The braces at character {opening.start_pos} must hold cases, as in {{x < 0: 0, x < 1: x, 1}}."
        )
    return Node(NodeType.CASES, parts)


def _series(children: _Children) -> Node:
    entries, term = children
    index, *limits = (node for entry in entries for node in entry)
    if index.kind is not NodeType.LETTER or index.text in ("x", *CONSTANTS) or len(limits) != 3:
        raise InputError(f"The sum's index at character {index.start + 1} must be one letter, other than x, e and π.")
    return Node(NodeType.SERIES, (*limits, term), index.text)


def _are_cases(parts: tuple[Node, ...]) -> bool:
    conditions = range(0, len(parts) - 1, 2)
    return len(parts) > 1 and all(part.is_condition == (i in conditions) for i, part in enumerate(parts))


RULES: dict[str, Callable[[_Children], object]] = {
    "number": lambda children: Node(NodeType.NUMBER, text=str(children[0])),
    "letter": lambda children: Node(NodeType.LETTER, text=str(children[0])),
    "group": lambda children: replace(children[0], is_bracketed=True),
    "signed": _signed,
    "sum": _sum,
    "product": _product,
    "raised": lambda children: Node(NodeType.POWER, _nodes(children)),
    "root": lambda children: Node(NodeType.CALL, _nodes(children), "sqrt" if children[0] == "√" else "cbrt"),
    "absolute": lambda children: Node(NodeType.CALL, _nodes(children), "abs"),
    "part": _part,
    "conditional": lambda children: Node(NodeType.CASES, (children[1], children[0], children[2])),
    "head": _head,
    "call": lambda children: _call(children[0], children[-1]),
    "bare_call": lambda children: _call(children[0], [_nodes(children)]),
    "braces": _braces,
    "series": _series,
    "entries": list,
    "entry": _nodes,
    "comparison": _comparison,
    "all_of": lambda children: Node(NodeType.ALL, _nodes(children)),
    "any_of": lambda children: Node(NodeType.ANY, _nodes(children)),
}
