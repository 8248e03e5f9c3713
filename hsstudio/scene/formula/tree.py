"""The syntax tree of a formula."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum, auto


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


@dataclass(frozen=True)
class Node:
    """`start` and `end` slice the typed text that it was read from, with the brackets around it if it has any."""

    kind: NodeType
    parts: tuple["Node", ...] = ()
    text: str = ""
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
        return tuple(dict.fromkeys(node.text for node in self.walk() if node.kind is NodeType.LETTER))

    def depth(self) -> int:
        """Found without recursion, since it guards the code that recurses."""
        depth, level = 0, [self]
        while level:
            depth, level = depth + 1, [part for node in level for part in node.parts]
        return depth
