"""The syntax tree of a formula."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import NamedTuple


class NodeType(Enum):
    NUMBER = auto()  # text: its digits
    LETTER = auto()  # text: its name
    SUM = auto()
    NEGATIVE = auto()
    PRODUCT = auto()
    DIVISOR = auto()  # a factor of a product, other than the first, that divides
    POWER = auto()
    CALL = auto()  # text: the function's name
    COMPARISON = auto()  # text: the relations between the parts, with spaces between them
    ALL = auto()
    ANY = auto()
    CASES = auto()  # parts: condition, value, condition, value, …, and perhaps the value elsewhere
    SERIES = auto()  # a finite sum. text: its index. parts: the index's first and last value, its step, and the term
    PATCHED = auto()  # its one part, except where its patches lie


class Patch(NamedTuple):
    """At x = place + t·reach, for 0 ≤ t ≤ 1, the value is the polynomial in t with these coefficients.

    It takes a value's place only if it is within `tolerances[k]` of it, where t ≈ 2⁻ᵏ, so it hides no narrow feature.
    """

    place: float
    reach: float
    coefficients: tuple[float, ...]
    tolerances: tuple[float, ...]


@dataclass(frozen=True)
class Node:
    """`start` and `end` slice the typed text that it was read from, with the brackets around it if it has any."""

    kind: NodeType
    parts: tuple["Node", ...] = ()
    text: str = ""
    patches: tuple[Patch, ...] = ()
    start: int = field(default=0, compare=False)
    end: int = field(default=0, compare=False)
    is_bracketed: bool = field(default=False, compare=False)

    @property
    def is_condition(self) -> bool:
        return self.kind in (NodeType.COMPARISON, NodeType.ALL, NodeType.ANY)

    def walk(self) -> Iterator["Node"]:
        """This node and all below it, in reading order."""
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending.extend(reversed(node.parts))

    def letters(self) -> tuple[str, ...]:
        """The letters in reading order, without a sum's index inside its term."""
        if self.kind is NodeType.LETTER:
            return (self.text,)
        found = [part.letters() for part in self.parts]
        if self.kind is NodeType.SERIES:
            found[-1] = tuple(name for name in found[-1] if name != self.text)
        return tuple(dict.fromkeys(name for names in found for name in names))

    def depth(self) -> int:
        """Found without recursion, since it guards the code that recurses."""
        depth, level = 0, [self]
        while level:
            depth, level = depth + 1, [part for node in level for part in node.parts]
        return depth


def with_numbers(node: Node, values: Mapping[str, float]) -> Node:
    """Return the tree with these values, to four digits, in place of their letters. A factor of 1 is left out."""
    if node.kind is NodeType.LETTER and node.text in values:
        size = Node(NodeType.NUMBER, text=f"{abs(values[node.text]):.4g}")
        return Node(NodeType.NEGATIVE, (size,)) if values[node.text] < 0 else size
    free = {name: value for name, value in values.items() if node.kind is not NodeType.SERIES or name != node.text}
    parts = [with_numbers(part, free) for part in node.parts]
    if node.kind is NodeType.PRODUCT:
        needed = [new for old, new in zip(node.parts, parts, strict=True) if new == old or new.text != "1"]
        parts = needed if needed and needed[0].kind is not NodeType.DIVISOR else parts
    return parts[0] if node.kind is NodeType.PRODUCT and len(parts) == 1 else replace(node, parts=tuple(parts))
