"""Writing finite sums out term by term, so that nothing that computes needs to know of them."""

from collections.abc import Iterator, Mapping

import numpy as np

from hsstudio.formulas.evaluation import evaluate_at
from hsstudio.formulas.tree import Node, NodeType
from solver.errors import InputError

MAX_TERMS = 1000
MAX_OPERATIONS = 50_000
_MOST_INDEXED = 20
_LARGEST_INDEX = 1e15


def written_out(tree: Node, letters: Mapping[str, float]) -> Node:
    """The tree with each sum as its terms. A sum stays if its limits need a letter that has no value here."""
    has_series = any(node.kind is NodeType.SERIES for node in tree.walk())
    return _Writer(letters).write(tree, {}) if has_series else tree


def counting_letters(tree: Node) -> Iterator[str]:
    """The letters that must be whole for the sums' limits to be: N in 2N + 1, but not h in floor(1/h)."""
    pending = [limit for node in tree.walk() if node.kind is NodeType.SERIES for limit in node.parts[:-1]]
    while pending:
        node = pending.pop()
        if node.kind is NodeType.LETTER:
            yield node.text
        elif node.kind not in (NodeType.CALL, NodeType.DIVISOR):
            pending.extend(node.parts)


class _Writer:
    """Writes sums out term by term. It counts as it goes, so that too long a sum is refused before it is made."""

    def __init__(self, letters: Mapping[str, float]) -> None:
        self._letters = letters
        self._terms = self._operations = 0

    def write(self, node: Node, indices: Mapping[str, int | None]) -> Node:
        """`indices` has the value of each surrounding sum's index, or None if that sum stays."""
        self._operations += 1
        if self._operations > MAX_OPERATIONS:
            raise InputError(f"The sums are too long: written out, they have more than {MAX_OPERATIONS} operations.")
        if node.kind is NodeType.SERIES:
            return self._series(node, indices)
        if node.kind is NodeType.LETTER:
            return _letter(node, indices)
        return Node(node.kind, tuple(self.write(part, indices) for part in node.parts), node.text)

    def _series(self, node: Node, indices: Mapping[str, int | None]) -> Node:
        *limits, term = node.parts
        limits = [self.write(limit, indices) for limit in limits]
        needed = {name for limit in limits for name in limit.letters()}
        if "x" in needed:
            raise InputError(f"The limits of the sum over {node.text} must not depend on x.")
        if any(name not in self._letters for name in needed):
            return Node(node.kind, (*limits, self.write(term, {**indices, node.text: None})), node.text)
        values = self._values(node.text, limits)
        if len(values) > _MOST_INDEXED and (name := next(_indexed_by(node.text, term), None)):
            raise InputError(
                f"{name} is a slider for each {node.text}, so its sum may have only {_MOST_INDEXED} terms."
            )
        terms = []
        for done, value in enumerate(values):
            before = self._terms
            self._check_room(len(values) - done)
            terms.append(self.write(term, {**indices, node.text: value}))
            self._terms = max(self._terms, before + 1)  # A term that holds sums counts as their terms.
        return Node(NodeType.SUM, tuple(terms)) if terms else Node(NodeType.NUMBER, text="0")

    def _values(self, index: str, limits: list[Node]) -> range:
        first, last, step = found = [float(evaluate_at(limit, np.zeros(1), self._letters)[0]) for limit in limits]
        if last - first > MAX_TERMS * step > 0:
            self._check_room(MAX_TERMS + 1)
        for value in found:
            if not abs(value) < _LARGEST_INDEX or abs(value - round(value)) > 1e-9:
                raise InputError(
                    f"The sum over {index} counts in whole numbers below 10¹⁵, so {value:.12g} cannot be a limit or "
                    "the step. To round down, write floor(…)."
                )
        if round(step) < 1:
            raise InputError(f"The sum over {index} must count upwards, but its step is {step:g}.")
        return range(round(first), round(last) + 1, round(step))

    def _check_room(self, more: int) -> None:
        if self._terms + more > MAX_TERMS:
            raise InputError(f"The sums have too many terms: the limit is {MAX_TERMS} in one formula.")


def _letter(node: Node, indices: Mapping[str, int | None]) -> Node:
    """An index as its value, and p_k as the letter p_1, p_2, …"""
    if node.text in indices:
        return node if indices[node.text] is None else Node(NodeType.NUMBER, text=str(indices[node.text]))
    letter, _, subscript = node.text.partition("_")
    if subscript in indices:
        if (value := indices[subscript]) is None or value < 0:
            raise InputError(
                f"{node.text} is a slider for each {subscript}, so the limits of its sum must be numbers from 0 up, "
                f"as in sum_{{{subscript}=1}}^{{3}}."
            )
        return Node(NodeType.LETTER, text=f"{letter}_{value}")
    if len(subscript) == 2 and (index := next((char for char in subscript if char in indices), None)):
        raise InputError(
            f"The subscript of {node.text} holds the index {index} and more. Write {letter}_{index} alone."
        )
    return node


def _indexed_by(index: str, term: Node) -> Iterator[str]:
    return (name for name in term.letters() if name.endswith(f"_{index}"))
