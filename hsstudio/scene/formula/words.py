"""Splitting a run of letters, such as pix or xsinx, and telling a product from a misspelt function."""

import difflib
import re

from hsstudio.scene.formula.tokens import Token
from hsstudio.scene.formula.vocabulary import FUNCTION_NAMES, GREEK
from solver.errors import InputError

_NAME_OR_LETTER = re.compile(
    "|".join(sorted([*FUNCTION_NAMES, *GREEK], key=len, reverse=True)) + "|.", re.IGNORECASE | re.ASCII
)
_CONNECTIVES = {"and": "_AND", "or": "_OR"}
_NOT_FINITE = ("nan", "inf", "infinity")


def split_word(word: str, position: int, rest: str) -> list[Token]:
    """The functions and letters in a word, longest names first. `rest` is the text that follows it."""
    if word.lower() in _CONNECTIVES:
        return [Token(_CONNECTIVES[word.lower()], word, position)]
    if word.lower() in _NOT_FINITE:
        raise InputError(f"'{word}' at character {position} is not a finite number.")
    tokens = [_token(match[0], position + match.start()) for match in _NAME_OR_LETTER.finditer(word)]
    if _is_unknown_name(word, tokens, rest):
        raise _unknown_name(word, position, rest)
    return tokens


def _token(name: str, position: int) -> Token:
    lower = name.lower()
    if lower in FUNCTION_NAMES:
        return Token("FUNCTION", lower, position)
    if lower in GREEK:
        is_capital = name.istitle() and lower != "pi"
        return Token("LETTER", GREEK[lower].upper() if is_capital else GREEK[lower], position)
    return Token("LETTER", name, position)


def _is_unknown_name(word: str, tokens: list[Token], rest: str) -> bool:
    loose = sum(token.kind == "LETTER" and token.text.isascii() and token.text != "x" for token in tokens)
    last = tokens[-1]
    if not _opens_bracket(rest):
        return loose > 3 or (loose == 3 and _likeness(word.lower(), _nearest_function(word)) > 0.8)
    if last.kind == "FUNCTION":
        return loose > 1  # ksin(x), but not arcsech(x)
    if len(word) == 1 or not word.isascii() or last.text == "π":
        return False
    if rest.replace(" ", "").startswith("(x)") or word.lower() == "gamma":
        return True  # nobody brackets a lone x to multiply it
    if last.text == "x":
        return loose > 2  # abx(1 − x)
    return len(tokens) > 2 or any(token.kind == "FUNCTION" for token in tokens)


def _opens_bracket(rest: str) -> bool:
    return rest.lstrip().startswith(("(", "["))


def _unknown_name(word: str, position: int, rest: str) -> InputError:
    nearest = _nearest_function(word)
    return InputError(
        f"Unknown {'function' if _opens_bracket(rest) else 'name'} '{word}' at character {position}; "
        f"the nearest known function is '{nearest}'. To multiply letters, put spaces between them."
    )


def _nearest_function(word: str) -> str:
    return max(FUNCTION_NAMES, key=lambda name: _likeness(word.lower(), name))


def _likeness(word: str, name: str) -> float:
    return difflib.SequenceMatcher(None, word, name).ratio()
