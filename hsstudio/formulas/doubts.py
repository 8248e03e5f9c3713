"""Finding the places where a formula may have been meant otherwise than it is read.

Doubts about what belongs together are found on the tree. Those about spelling are in `spellings.py`.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from hsstudio.formulas.dialects import plain_characters
from hsstudio.formulas.tree import Node, NodeType

_LONGEST_QUOTE = 48
_Nodes = tuple[Node, ...]


@dataclass(frozen=True)
class Doubt:
    """A part of a formula that may have been meant otherwise.

    `remark` says how a part was read. `other` is the whole formula with that part as `spelling`, if it can be.
    """

    remark: str
    spelling: str = ""
    other: str = ""


def respelt(text: str, start: int, end: int, reading: str, spelling: str, meaning: str = "") -> Doubt:
    """Offer `spelling` in place of text[start:end]."""
    advice = f"For {meaning}, write {spelling}." if meaning else f"You may mean {spelling}."
    before = " " * (text[:start][-1:].isalpha() and spelling[0].isalpha())
    after = " " * (text[end:][:1].isalnum() and spelling[-1].isalnum())
    other = text[:start] + before + spelling + after + text[end:]
    return Doubt(f"{text[start:end]} is read as {reading}. {advice}", spelling, other)


def grouping_doubts(text: str, tree: Node) -> Iterator[Doubt]:
    reader = _Reader(text)
    rules = {
        NodeType.PRODUCT: (reader.denominator, reader.argument, reader.exponent, reader.radicand),
        NodeType.SUM: (reader.lost_brackets, reader.lost_exponent),
    }
    for parent in tree.walk():
        yield from reader.decimal_commas(parent)
        for i in range(1, len(parent.parts) if parent.kind in rules else 0):
            before, rest = parent.parts[:i], parent.parts[i:]
            for node in _open_ends(before[-1]):
                yield from filter(None, (rule(node, before, rest) for rule in rules[parent.kind]))


class _Reader:
    """Each public method is one kind of doubt: might some of `rest` have been meant as a part of `node`?

    `before` and `rest` are the factors of a product or the terms of a sum, and `node` stands at the end of `before`.
    """

    def __init__(self, text: str) -> None:
        self._text, self._plain = text, plain_characters(text)

    def denominator(self, node: Node, before: _Nodes, rest: _Nodes) -> Doubt | None:
        """x²/2σ²"""
        if node.kind is not NodeType.DIVISOR or node is not before[-1]:
            return None
        if re.match(r"d\s*/\s*d\s*x", self._text[before[-2].start :]):
            return None
        below, joint, letter = node.parts[0], self._joint(node, rest[0]), _first_letter(rest[0])
        if _base(below).is_bracketed or (_base(below).kind is NodeType.CALL and not self._is_root(below)):
            is_factor = letter not in ("", "e") or self._typed(rest[0]).startswith("(")
            is_doubtful = not joint and is_factor and not _is_bare_call(_base(below))
        else:
            is_fraction = _unsigned(before[-2]).kind is NodeType.NUMBER
            is_constant = letter == "π" or (letter not in ("", "x", "e") and not is_fraction)
            is_doubtful = not joint or (joint == " " and is_constant)
        if not is_doubtful:
            return None
        last = rest[self._touching_letters(rest[0], rest[1:])]
        return self._enclosed(_unsigned(before[0]), below, last, f"only {self._typed(below)} divides")

    def argument(self, node: Node, _: _Nodes, rest: _Nodes) -> Doubt | None:
        """cos πx/2 and sin 2*x"""
        joint = self._joint(node, rest[0])
        if not _is_bare_call(node) or self._is_root(node) or joint in ("", " ") or not self._is_simple(rest[0]):
            return None
        argument, count = node.parts[0], 1
        while (
            count < len(rest) and self._is_simple(rest[count]) and self._joint(*rest[count - 1 : count + 1])[1:] == ""
        ):
            count += 1
        if _has_x(argument):
            is_doubtful = "/" in joint and not _has_x(rest[0])
        else:
            is_doubtful = joint in ("*", "/") and _has_x(*rest[:count])
        if not is_doubtful or not self._is_simple(_unsigned(argument)):
            return None
        return self._enclosed(node, argument, rest[count - 1], f"the argument is only {self._typed(argument)}")

    def exponent(self, node: Node, _: _Nodes, rest: _Nodes) -> Doubt | None:
        """e^-2x, e^-x^2/2 and x^1/3"""
        if node.kind is not NodeType.POWER or node.parts[1].end != node.end:
            return None
        base, power = node.parts
        first = _base(_unsigned(power))
        if first.parts or first.is_bracketed:
            return None
        is_exponential = not base.is_bracketed and (
            base.text in ("e", "E") or (base.kind is NodeType.NUMBER and base.text != "10")
        )
        count = self._touching_letters(node, rest) if is_exponential else 0
        if is_exponential and self._joint(node, rest[0]) == "*" and _first_letter(rest[0]) == "x":
            count = base.kind is NodeType.LETTER and not _has_x(power)
        if count < len(rest) and self._joint((node, *rest)[count], rest[count]) == "/" and self._is_simple(rest[count]):
            divisor, later = rest[count], rest[count + 1 :]
            below = (divisor, *later[: self._touching_letters(divisor, later)])
            is_root = first.text == "1" or (base.text, first.text, divisor.parts[0].text) == ("abs", "2", "3")
            if (is_root or count or (is_exponential and power.kind is NodeType.NEGATIVE)) and not _has_x(*below):
                count += len(below)
        if not count:
            return None
        return self._enclosed(node, power, rest[count - 1], f"the power is only {self._typed(power)}")

    def radicand(self, node: Node, _: _Nodes, rest: _Nodes) -> Doubt | None:
        """√2π"""
        if not self._is_root(node) or _base(under := node.parts[0]).parts or _base(under).is_bracketed:
            return None
        if not (count := self._touching_letters(node, rest)):
            return None
        return self._enclosed(node, under, rest[count - 1], f"the root is only of {self._typed(under)}")

    def lost_brackets(self, node: Node, before: _Nodes, rest: _Nodes) -> Doubt | None:
        """1/1+x² and √1-x², since nobody divides by 1 or takes its root."""
        is_divisor = node.kind is NodeType.DIVISOR
        if not (is_divisor or (_is_bare_call(node) and node.text in ("sqrt", "ln"))):
            return None
        if self._typed(one := node.parts[0]) != "1":
            return None
        last, *later = _factors(rest[0])
        while later and self._joint(last, later[0]) in ("", " "):
            last = later.pop(0)
        reading = f"{self._text[node.start : one.start].strip()} applies only to the 1"
        return self._enclosed(_factors(before[-1])[0] if is_divisor else node, one, last, reading)

    def lost_exponent(self, node: Node, _: _Nodes, rest: _Nodes) -> Doubt | None:
        """e-x"""
        factors = _factors(rest[0])
        if node.text != "e" or self._plain[node.end : factors[0].start] != "-":
            return None
        taken = factors[: 1 + self._touching_letters(factors[0], factors[1:])]
        return self._enclosed(node, rest[0], taken[-1], "the minus subtracts from e", "^(") if _has_x(*taken) else None

    def decimal_commas(self, node: Node) -> Iterator[Doubt]:
        """max(0,1-0,5|x|)"""
        is_cases = node.kind is NodeType.CASES and ":" in self._typed(node)
        if not (is_cases or (node.text in ("min", "max") and len(node.parts) > 2)):
            return
        is_spaced_elsewhere = any(self._text[part.end :].startswith(", ") for part in node.parts[:-1])
        for left, right in pairwise(node.parts):
            whole = re.search(r"(?<![A-Za-z0-9._])(?<!\d[eE][+-])[0-9]+\Z", self._typed(left))
            decimals = re.match(r",([0-9]+)(?![0-9.]|[eE][+-]?\d)", self._text[left.end : right.end])
            if not (whole and decimals):
                continue
            is_pointless = bool(_unsigned(left).parts) and (whole[0] == "0" or not left.letters())
            are_two_numbers = left.kind is right.kind is NodeType.NUMBER
            if (
                is_spaced_elsewhere
                or re.match(r"0\d", decimals[1])
                or (not is_cases and (is_pointless or are_two_numbers))
            ):
                span = left.end - len(whole[0]), left.end + decimals.end()
                yield respelt(self._text, *span, "two separate numbers", f"{whole[0]}.{decimals[1]}", "a decimal")

    def _enclosed(self, shown: Node, first: Node, last: Node, reading: str, opening: str = "(") -> Doubt:
        """Offer brackets from `first` to `last`. The remark quotes from `shown` on."""
        text = self._text
        spelling = f"{text[shown.start : first.start].rstrip()}{opening}{text[first.start : last.end]})"
        quote, reading, meant = map(_shortened, (text[shown.start : last.end], reading, spelling))
        other = text[: shown.start] + spelling + text[last.end :]
        return Doubt(f"In {quote}, {reading}. You may mean {meant}.", spelling, other)

    def _typed(self, node: Node) -> str:
        return self._text[node.start : node.end]

    def _joint(self, left: Node, right: Node) -> str:
        """What was typed between two factors: "" or " ", and then "*" or "/" if there is a sign."""
        between = self._plain[left.end : right.start]
        if right.kind is NodeType.DIVISOR:
            return " /" if between else "/"
        if left.end > right.start or re.search(r"\*|\\(?:cdot|times|ast)", between):
            return "*" if re.match(r"\.?\*|\\", between) else " *"
        if between == " " and _first_letter(right) and re.search(r"\\[A-Za-z]+\Z", self._typed(left)):
            return ""  # LaTeX needs the space in \pi x
        return " " if between else ""

    def _touching_letters(self, node: Node, rest: _Nodes) -> int:
        """How many of `rest` are letters, or powers of them, that follow the node with no space. e ends them."""
        pairs = enumerate(pairwise((node, *rest)))
        return next((i for i, pair in pairs if _first_letter(pair[1]) in ("", "e") or self._joint(*pair)), len(rest))

    def _is_root(self, node: Node) -> bool:
        return node.kind is NodeType.CALL and self._typed(node).startswith(("√", "∛"))

    def _is_simple(self, factor: Node) -> bool:
        """Whether it could stand in an argument without brackets, which a function or a sign would end."""
        node = _base(factor.parts[0] if factor.kind is NodeType.DIVISOR else factor)
        is_named = node.kind is NodeType.CALL and not self._typed(node).startswith("|")
        return node.is_bracketed or not (is_named or node.kind is NodeType.NEGATIVE)


def _open_ends(node: Node) -> Iterator[Node]:
    """The node and the parts at its right end, as far as no bracket closes them."""
    if not node.is_bracketed:
        yield node
        for part in node.parts:
            if part.end == node.end:
                yield from _open_ends(part)


def _is_bare_call(node: Node) -> bool:
    return node.kind is NodeType.CALL and not node.is_bracketed and node.parts[0].end == node.end


def _unsigned(node: Node) -> Node:
    return node.parts[0] if node.kind is NodeType.NEGATIVE and not node.is_bracketed else node


def _base(node: Node) -> Node:
    return node.parts[0] if node.kind is NodeType.POWER and not node.is_bracketed else node


def _factors(term: Node) -> _Nodes:
    term = _unsigned(term)
    return term.parts if term.kind is NodeType.PRODUCT and not term.is_bracketed else (term,)


def _first_letter(node: Node) -> str:
    base = _base(node)
    return base.text if base.kind is NodeType.LETTER and not base.is_bracketed else ""


def _has_x(*nodes: Node) -> bool:
    return any("x" in node.letters() for node in nodes)


def _shortened(text: str) -> str:
    text, half = " ".join(text.split()), _LONGEST_QUOTE // 2
    return text if len(text) <= _LONGEST_QUOTE else f"{text[:half]}…{text[-half:]}"
