"""Cutting typed text into tokens. Every step keeps the positions, for the messages."""

import math
import re
import unicodedata
from collections.abc import Iterator
from itertools import pairwise

from hsstudio.formulas.brackets import pair_brackets
from hsstudio.formulas.dialects import plain_characters
from hsstudio.formulas.tokens import CLOSERS, OPENERS, OPERAND_ENDS, Token
from hsstudio.formulas.traced import Traced
from hsstudio.formulas.vocabulary import CONSTANTS, LETTER, SUBSCRIPT, SUPERSCRIPTS
from hsstudio.formulas.words import split_word
from solver.errors import InputError

NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"

_LEXEME = re.compile(
    rf"(?P<number>{NUMBER})"
    r"|(?P<logarithm>(?i:log)(?:(?:2|10)(?=\s*[(\[])|_(?:[0-9]+|[a-wyz])|_\{(?:[0-9]+|[a-wyz])\}|[₀-₉]+))"
    r"|(?P<numbered>(?i:log1p|expm1|a(?:rc)?tan2)(?=\s*[(\[]))"
    rf"|(?P<word>(?P<letters>{LETTER}+?)(?:(?=(?i:log|expm1))|(?!{LETTER})(?P<subscript>{SUBSCRIPT})?))"
    rf"|(?P<superscript>[{SUPERSCRIPTS}]+)"
    r"|(?P<fraction>[¼-¾⅐-⅞])"
    r"|(?P<symbol>\*\*|[<>=!]=|&&|\S)"
)
_LATIN_TWINS = dict(zip("аеорсухАВЕКМНОРСТХ", "aeopcyxABEKMHOPCTX", strict=True))
_HINTS = {
    "'": " Derivatives cannot be taken: type the function itself.",
    "%": " For a remainder, write mod(a, b).",
    ";": " Arguments are separated by commas.",
    "_": " A subscript goes on a letter, and is made of Latin letters and digits.",
    "∈": " The formula's interval is given apart from the formula.",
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
        "PART": "₊₋!",
        "_SIGMA": "∑",
        "_OF": "▒",
        "_COMMA": ",",
        "_COLON": ":",
    }.items()
    for symbol in symbols
}


def tokenize(source: Traced, typed: str) -> list[Token]:
    """The tokens of `source`, which is `typed` in the plain notation."""
    tokens = pair_brackets(_with_numbered_letters(list(_scan(source))))
    if not tokens:
        raise InputError("The formula is empty.")
    return _with_conditionals(_with_braced_arguments(tokens, typed))


def _token(kind: str, text: str, source: Traced) -> Token:
    return Token(kind, text, source.position, source.span[1])


def _scan(source: Traced) -> Iterator[Token]:
    for match in _LEXEME.finditer(source.text):
        here = source[match.start() : match.end()]
        match match.lastgroup:
            case "number":
                yield _number(here)
            case "logarithm":
                base = _subscript(match[0][3:])
                yield _token("FUNCTION", f"log{base}" if base in ("2", "10") else f"log_{base}", here)
            case "numbered":
                yield from _numbered(here, source[match.end() :].strip())
            case "word":
                yield from _word(match, here)
            case "superscript":
                yield _token("_POWER", "^", here)
                yield from _bracketed(here)
            case "fraction":
                yield from _bracketed(here)
            case _:
                yield _symbol(here)


def _number(here: Traced) -> Token:
    if math.isinf(float(here.text)):
        raise InputError(f"The number at character {here.position} is too large to be finite.")
    return _token("NUMBER", here.text, here)


def _numbered(name: Traced, rest: Traced) -> list[Token]:
    """A function with a digit in its name. With one argument, atan2(x) is the arctangent of 2x."""
    if name.text.endswith("2") and len(rest.bracketed(0)[0].split(",")) == 1:
        return [_token("FUNCTION", name.text[:-1].lower(), name[:-1]), _number(name[-1:])]
    return [_token("FUNCTION", name.text.lower(), name)]


def _word(match: re.Match[str], here: Traced) -> list[Token]:
    rest = match.string[match.end("letters") :]
    *tokens, last = split_word(match["letters"], rest, lambda kind, text, i, j: _token(kind, text, here[i:j]))
    if not match["subscript"]:
        return [*tokens, last]
    if last.kind != "LETTER":
        raise InputError(f"'{match[0]}' at character {here.position} is unknown: only letters take a subscript.")
    return [*tokens, last._replace(text=f"{last.text}_{_subscript(match['subscript'])}", end=here.span[1])]


def _subscript(text: str) -> str:
    return unicodedata.normalize("NFKC", text).strip("_{}")


def _bracketed(here: Traced) -> Iterator[Token]:
    return _scan(here.becomes("(", plain_characters(unicodedata.normalize("NFKC", here.text)), ")"))


def _symbol(here: Traced) -> Token:
    text = here.text
    symbol = _SPELLINGS.get(text, text)
    if text in _LATIN_TWINS:
        raise InputError(f"The '{text}' at character {here.position} is Cyrillic. Type the Latin {_LATIN_TWINS[text]}.")
    if symbol not in _KINDS:
        shown = f"'{text}'" if text.isprintable() else f"U+{ord(text):04X}"
        name = "" if text.isascii() else unicodedata.name(text, "").lower()
        raise InputError(
            f"Unexpected {shown}{f' ({name})' if name else ''} at character {here.position}.{_HINTS.get(text, '')}"
        )
    return _token(_KINDS[symbol], symbol, here)


def _with_numbered_letters(tokens: list[Token]) -> list[Token]:
    """Join x0 into the letter x_0."""
    joined = tokens[:1]
    for before, token in pairwise(tokens):
        is_free_letter = before.kind == "LETTER" and len(before.text) == 1 and before.text not in CONSTANTS
        if is_free_letter and token.text.isdigit() and before.end == token.position - 1:
            joined[-1] = before._replace(text=f"{before.text}_{token.text}", end=token.end)
        else:
            joined.append(token)
    return joined


def _with_braced_arguments(tokens: list[Token], typed: str) -> list[Token]:
    """Turn the braces of max{0, x}, and in LaTeX of \\sin{x} and \\sin^2{x}, into round brackets."""
    result = list(tokens)
    opened: list[int] = []
    starts: dict[int, int] = {}
    for index, token in enumerate(tokens):
        if token.kind in OPENERS:
            opened.append(index)
        elif token.kind in CLOSERS:
            start = starts[index] = opened.pop()
            order = starts.get(start - 1, start - 1)
            head = order - 2 if order > 1 and tokens[order - 1].kind == "_POWER" else start - 1
            if token.kind != "_RBRACE" or head < 0 or tokens[head].kind != "FUNCTION":
                continue
            was_typed = typed[tokens[start].end - 1] == "{"
            is_argument = tokens[head].text in ("min", "max") or (was_typed and "\\" in typed)
            if is_argument and all(inner.kind != "_COLON" for inner in tokens[start:index]):
                result[start], result[index] = tokens[start]._replace(kind="_LPAR"), token._replace(kind="_RPAR")
    return result


def _with_conditionals(tokens: list[Token]) -> list[Token]:
    """In Python's `a if condition else b`, `if` is no function."""
    if all(token.kind != "_ELSE" for token in tokens):
        return tokens
    return [token._replace(kind="_IF") if token.text == "if" else token for token in tokens]


def with_products(tokens: list[Token], text: str) -> Iterator[Token]:
    """Refuse `x 2`, 1½ and n!!, and write out the product that ends the argument in `sin x (1 − x)`."""
    yield tokens[0]
    has_met_x = False
    for before, token in pairwise(tokens):
        is_fraction = token.kind == "_LPAR" and text[token.position - 1].isnumeric()
        is_numeral = token.kind == "NUMBER" or is_fraction
        if is_numeral and before.kind in ("NUMBER", "LETTER"):
            raise InputError(f"An operator such as * or ^ is missing before character {token.position}.")
        if before.text == token.text == "!":
            raise InputError(f"The double factorial at character {before.position} is not known. Write it with !.")
        has_met_x = before.text == "x" or (has_met_x and before.kind != "FUNCTION")
        if token.kind in OPENERS and before.kind in OPERAND_ENDS and has_met_x:
            yield token._replace(kind="GAP", text="*")
        yield token
