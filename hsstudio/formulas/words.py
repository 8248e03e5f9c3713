"""Splitting a run of letters, such as pix or xsinx, and telling a product from a misspelt function."""

import difflib
import re
from collections.abc import Callable

from hsstudio.formulas.tokens import Token
from hsstudio.formulas.vocabulary import FUNCTION_NAMES, GREEK, WHOLE_NAMES
from solver.errors import InputError

_NAME_OR_LETTER = re.compile(
    "|".join(sorted([*FUNCTION_NAMES, *GREEK], key=len, reverse=True)) + "|.", re.IGNORECASE | re.ASCII
)
_CONNECTIVES = {"and": "_AND", "or": "_OR", "else": "_ELSE"}
_NOT_FINITE = ("nan", "inf", "infinity")
_WRITTEN_OUT = {
    **dict.fromkeys(["gauss", "gaussian", "normpdf", "bell"], "exp(-x^2)"),
    **dict.fromkeys(["sigmoid", "logistic", "expit"], "1/(1 + exp(-x))"),
    **dict.fromkeys(["tri", "triangle", "hat", "tent"], "max(0, 1 - |x|)"),
    **{"peakon": "exp(-|x|)", "sh": "sinh(x)", "ch": "cosh(x)", "th": "tanh(x)", "sind": "sin(pi x/180)"},
    "cosd": "cos(pi x/180)",
}


def split_word(word: str, rest: str, token_at: Callable[[str, str, int, int], Token]) -> list[Token]:
    """The functions and letters in a word, longest names first.

    `rest` is the text that follows it. `token_at` makes a token of a kind, a text and a slice of the word.
    """
    whole = token_at(_CONNECTIVES.get(word.lower(), "FUNCTION"), word.lower(), 0, len(word))
    if word.lower() in _CONNECTIVES or (word.lower() in WHOLE_NAMES and _opens_bracket(rest)):
        return [whole]
    if word.lower() in _NOT_FINITE:
        raise InputError(f"'{word}' at character {whole.position} is not a finite number.")
    tokens = [token_at(*_kind_and_text(match[0]), *match.span()) for match in _NAME_OR_LETTER.finditer(word)]
    if _is_unknown_name(word, tokens, rest):
        raise _unknown_name(word, whole.position, rest)
    return tokens


def _kind_and_text(name: str) -> tuple[str, str]:
    lower = name.lower()
    if lower in FUNCTION_NAMES:
        return "FUNCTION", lower
    if lower in GREEK:
        is_capital = name.istitle() and lower != "pi"
        return "LETTER", GREEK[lower].upper() if is_capital else GREEK[lower]
    return "LETTER", name


def _is_unknown_name(word: str, tokens: list[Token], rest: str) -> bool:
    loose = sum(token.kind == "LETTER" and token.text.isascii() and token.text != "x" for token in tokens)
    last = tokens[-1]
    if not _opens_bracket(rest):
        return loose > 3 or (loose == 3 and _likeness(word.lower(), _nearest_function(word)) > 0.8)
    if last.kind == "FUNCTION":
        return loose > 1  # ksin(x), but not absin(x)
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
    unknown = f"Unknown {'function' if _opens_bracket(rest) else 'name'} '{word}' at character {position}"
    if word.lower() in _WRITTEN_OUT:
        return InputError(f"{unknown}. Write it out, as in {_WRITTEN_OUT[word.lower()]}.")
    if _likeness(word.lower(), nearest) >= 0.7:
        unknown += f"; the nearest known function is '{nearest}'"
    elif not _opens_bracket(rest):
        unknown += f". A slider's name is one letter, perhaps with a subscript, as in {word[0]}_{{{word[1:]}}}"
    return InputError(f"{unknown}. To multiply letters, put spaces between them.")


def _nearest_function(word: str) -> str:
    return max(FUNCTION_NAMES, key=lambda name: _likeness(word.lower(), name))


def _likeness(word: str, name: str) -> float:
    return difflib.SequenceMatcher(None, word, name).ratio()
