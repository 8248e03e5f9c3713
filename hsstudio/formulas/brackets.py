"""Pairing brackets, and deciding which bars of |…| open and which close."""

from collections.abc import Iterator

from hsstudio.formulas.tokens import CLOSERS, OPENERS, OPERAND_ENDS, Token
from solver.errors import InputError

MAX_NESTING = 32

_PARTNERS = {"(": ")", "[": "]", "{": "}"}
_OPERAND_STARTS = OPENERS | {"NUMBER", "LETTER", "FUNCTION", "ROOT", "SIGN", "BAR", "_SIGMA"}

# How many bars are open, and whether the last one opened.
_State = tuple[int, bool]
# How many pairs enclose no letter, and one bit per bar, set where it opens. The least reading wins.
_Reading = tuple[int, int]


def pair_brackets(tokens: list[Token]) -> list[Token]:
    """Check that all brackets pair up, and turn each BAR into _LBAR or _RBAR."""
    paired = list(tokens)
    for bars in _bars_by_bracket(tokens):
        for index, opens in zip(bars, _choose_openings(tokens, bars), strict=True):
            paired[index] = tokens[index]._replace(kind="_LBAR" if opens else "_RBAR")
    _check_nesting(paired)
    return paired


def _bars_by_bracket(tokens: list[Token]) -> Iterator[list[int]]:
    """The indices of the bars directly inside each pair of brackets, and last of those outside all."""
    opened: list[Token] = []
    bars: list[list[int]] = [[]]
    for index, token in enumerate(tokens):
        if token.kind == "BAR":
            bars[-1].append(index)
        elif token.kind in OPENERS:
            opened.append(token)
            bars.append([])
        elif token.kind in CLOSERS:
            if not opened or _PARTNERS[opened.pop().text] != token.text:
                raise InputError(f"The '{token.text}' at character {token.position} has no opening partner.")
            yield bars.pop()
    if opened:
        raise InputError(f"The '{opened[-1].text}' at character {opened[-1].position} is never closed.")
    yield bars.pop()


def _choose_openings(tokens: list[Token], bars: list[int]) -> list[bool]:
    """Close early, but avoid bars around a mere number: |2|x| − 1| is not |2| x |−1|."""
    readings: dict[_State, _Reading] = {(0, False): (0, 0)}
    for before, index in zip([0, *bars], bars, strict=False):
        is_constant = all(token.kind != "LETTER" for token in tokens[before:index])
        readings = _extend(readings, tokens, index, is_constant)
    if (0, False) not in readings:
        raise InputError(
            f"The bars from character {tokens[bars[0]].position} on do not pair up as |…|, "
            f"or are nested more than {MAX_NESTING} deep."
        )
    bits = readings[0, False][1]
    return [bool(bits >> shift & 1) for shift in reversed(range(len(bars)))]


def _extend(
    readings: dict[_State, _Reading], tokens: list[Token], index: int, is_constant: bool
) -> dict[_State, _Reading]:
    previous = tokens[index - 1].kind if index else ""
    may_open = index + 1 < len(tokens) and tokens[index + 1].kind in _OPERAND_STARTS
    options: list[tuple[_State, _Reading]] = []
    for (depth, opened), (penalty, bits) in readings.items():
        if may_open and depth < MAX_NESTING:
            options.append(((depth + 1, True), (penalty, 2 * bits + 1)))
        if depth and (previous in OPERAND_ENDS or (previous == "BAR" and not opened)):
            options.append(((depth - 1, False), (penalty + (opened and is_constant), 2 * bits)))
    return dict(sorted(options, reverse=True))  # the least reading of a state comes last, and stays


def _check_nesting(tokens: list[Token]) -> None:
    depth = 0
    for token in tokens:
        depth += (token.kind in OPENERS) - (token.kind in CLOSERS)
        if depth > MAX_NESTING:
            raise InputError(f"Brackets are nested more than {MAX_NESTING} deep at character {token.position}.")
