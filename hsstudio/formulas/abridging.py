"""Leaving out the innermost parts of a formula that would take too long to typeset.

The time that ziamath needs doubles with each level of fractions, powers, roots and tall brackets.
"""

from dataclasses import replace

from hsstudio.formulas.latex import ENCLOSURES
from hsstudio.formulas.tree import Node, NodeType

# One letter at the top level costs 1, and takes about a millisecond.
_BUDGET = 2000
_ELLIPSIS = Node(NodeType.LETTER, text="⋯")


def abridge(tree: Node) -> Node:
    """The tree itself, or as many of its levels as the budget allows."""
    levels = _BUDGET.bit_length()
    while levels > 1 and _cost(tree) > _BUDGET:
        tree, levels = _cut(tree, levels), levels - 1
    return tree


def _doublings(node: Node) -> int:
    if node.kind is NodeType.CASES:
        return 3
    if node.kind in (NodeType.CALL, NodeType.SUM):
        return node.text in ENCLOSURES or any(part.kind in (NodeType.DIVISOR, NodeType.CASES) for part in node.walk())
    return node.kind in (NodeType.POWER, NodeType.SERIES) or any(part.kind is NodeType.DIVISOR for part in node.parts)


def _cost(node: Node) -> int:
    return 2 ** _doublings(node) * (1 + sum(map(_cost, node.parts)))


def _cut(node: Node, levels: int) -> Node:
    levels -= _doublings(node)
    if levels < 0:
        return _ELLIPSIS
    return replace(node, parts=tuple(_cut(part, levels) for part in node.parts))
