"""Cutting typed text into tokens. Every step keeps the positions, for the messages."""

import math
import re
import unicodedata
from collections.abc import Iterator
from itertools import pairwise

from hsstudio.scene.formula.brackets import pair_brackets
from hsstudio.scene.formula.tokens import OPENERS, OPERAND_ENDS, Token
from hsstudio.scene.formula.words import split_word
from solver.errors import InputError

MAX_LENGTH = 2000
NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"

_LETTER = "[A-Za-zΑ-ΡΣ-Ωα-ω]"
_SUBSCRIPT = r"_\{[A-Za-z0-9]+\}|_[0-9]+|_[A-Za-z]+|[₀-₉]+"
_LEFT_SIDE = re.compile(
    rf"\s*(?!x\b)(?:alpha|{_LETTER})(?:{_SUBSCRIPT}|0)?\s*(?:\(\s*(?:0\s*,\s*)?x\s*(?:,\s*0\s*)?\))?\s*:?=(?!=)"
)
_LEXEME = re.compile(
    rf"(?P<number>{NUMBER})"
    r"|(?P<logarithm>(?i:log)(?:(?:2|10)(?=\s*[(\[])|_(?:2|10)(?![0-9])|_\{(?:2|10)\}|₂|₁₀))"
    rf"|(?P<word>(?P<letters>{_LETTER}+?)(?:(?=(?i:log))|(?!{_LETTER})(?P<subscript>{_SUBSCRIPT})?))"
    r"|(?P<superscript>[⁰¹²³⁴-⁹⁺⁻⁽⁾ⁿˣ]+)"
    r"|(?P<fraction>[¼-¾⅐-⅞])"
    r"|(?P<symbol>\*\*|[<>=!]=|&&|\S)"
)
_LOOKALIKES = {
    **dict.fromkeys("−–—‐‑‒", "-"),
    **dict.fromkeys("·×⋅∙•∗", "*"),
    **dict.fromkeys("÷∕⁄", "/"),
    **dict.fromkeys("\u200b\u2060\ufeff", " "),
    "∣": "|",
    "⩽": "≤",
    "⩾": "≥",
    "ˆ": "^",
}
_SPELLINGS = {"**": "^", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠", "&&": "&"}
_KINDS = {
    symbol: kind
    for kind, symbols in {
        "SIGN": "+-",
        "TIMES": "*/",
        "_POWER": "^",
        "ROOT": "√∛",
        "RELATION": "<≤>≥=≠",
        "_AND": "&∧",
        "_OR": "∨",
        "_LPAR": "([",
        "_RPAR": ")]",
        "LBRACE": "{",
        "_RBRACE": "}",
        "BAR": "|",
        "_COMMA": ",",
        "_COLON": ":",
    }.items()
    for symbol in symbols
}


def plain_characters(text: str) -> str:
    """Replace each typographic character by the plain one that it stands for."""
    return text if text.isascii() else text.translate({ord(char): _plain(char) for char in set(text)})


def _plain(char: str) -> str:
    plain = unicodedata.normalize("NFKC", char)
    is_raised_or_lowered = unicodedata.decomposition(char).startswith(("<super>", "<sub>"))
    if is_raised_or_lowered or len(plain) != 1:
        return char
    return _LOOKALIKES.get(plain, plain)


def blank_left_side(text: str) -> str:
    """Overwrite a leading `u(x) =` with spaces."""
    match = _LEFT_SIDE.match(plain_characters(text[:MAX_LENGTH]))
    return " " * match.end() + text[match.end() :] if match else text


def tokenize(text: str) -> list[Token]:
    if len(text) > MAX_LENGTH:
        raise InputError(f"The formula is too long: it has {len(text)} characters, and the limit is {MAX_LENGTH}.")
    tokens = pair_brackets(list(_scan(plain_characters(text), 1)))
    if not tokens:
        raise InputError("The formula is empty.")
    return list(_with_products(tokens, text))


def _scan(text: str, start: int) -> Iterator[Token]:
    for match in _LEXEME.finditer(text):
        position = start + match.start()
        match match.lastgroup:
            case "number":
                yield _number(match[0], position)
            case "logarithm":
                yield Token("FUNCTION", "log" + _subscript(match[0][3:]), position)
            case "word":
                yield from _word(match, position)
            case "superscript":
                yield Token("_POWER", "^", position)
                yield from _bracketed(match[0], position)
            case "fraction":
                yield from (token._replace(position=position) for token in _bracketed(match[0], position))
            case _:
                yield _symbol(match[0], position)


def _number(text: str, position: int) -> Token:
    if math.isinf(float(text)):
        raise InputError(f"The number at character {position} is too large to be finite.")
    return Token("NUMBER", text, position)


def _word(match: re.Match[str], position: int) -> list[Token]:
    rest = match.string[match.end("letters") :]
    *tokens, last = split_word(match["letters"], position, rest)
    if not match["subscript"]:
        return [*tokens, last]
    if last.kind != "LETTER":
        raise InputError(f"'{match[0]}' at character {position} is unknown: only letters take a subscript.")
    return [*tokens, last._replace(text=f"{last.text}_{_subscript(match['subscript'])}")]


def _subscript(text: str) -> str:
    return unicodedata.normalize("NFKC", text).strip("_{}")


def _bracketed(text: str, position: int) -> Iterator[Token]:
    yield Token("_LPAR", "(", position)
    yield from _scan(plain_characters(unicodedata.normalize("NFKC", text)), position)
    yield Token("_RPAR", ")", position)


def _symbol(text: str, position: int) -> Token:
    symbol = _SPELLINGS.get(text, text)
    if symbol not in _KINDS:
        hint = " Write sin(pi x), without LaTeX commands." if symbol == "\\" else ""
        shown = f"'{text}'" if text.isprintable() else f"U+{ord(text):04X}"
        raise InputError(f"Unexpected {shown} at character {position}.{hint}")
    return Token(_KINDS[symbol], symbol, position)


def _with_products(tokens: list[Token], text: str) -> Iterator[Token]:
    """Refuse x2 and 1½, and write out the product that ends the argument in `sin x (1 − x)`."""
    yield tokens[0]
    has_met_x = False
    for before, token in pairwise(tokens):
        is_fraction = token.kind == "_LPAR" and text[token.position - 1].isnumeric()
        is_numeral = token.kind == "NUMBER" or is_fraction
        if is_numeral and before.kind in ("NUMBER", "LETTER"):
            raise InputError(f"An operator such as * or ^ is missing before character {token.position}.")
        has_met_x = before.text == "x" or (has_met_x and before.kind != "FUNCTION")
        if token.kind in OPENERS and before.kind in OPERAND_ENDS and has_met_x:
            yield Token("GAP", "*", token.position)
        yield token
