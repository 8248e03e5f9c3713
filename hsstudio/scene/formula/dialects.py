"""Rewriting the notations of papers, Python, MATLAB, Mathematica, Maple and Word in the plain one.

Each rule matches only text that has no meaning in the plain notation, so no plain formula changes.
"""

import re
import unicodedata

from hsstudio.scene.formula.from_latex import from_latex
from hsstudio.scene.formula.traced import Traced
from hsstudio.scene.formula.vocabulary import GREEK, LETTER, SUBSCRIPT
from solver.errors import InputError

_Rewritten = tuple[list[str | Traced], int]

_LOOKALIKES = {
    **dict.fromkeys("−–—‐‑‒", "-"),
    **dict.fromkeys("·×⋅∙•∗", "*"),
    **dict.fromkeys("÷∕⁄", "/"),
    **dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u00ad\u2060\u2061\u2062\ufeff", " "),
    **dict.fromkeys("⩽≦", "≤"),
    **dict.fromkeys("⩾≧", "≥"),
    **dict.fromkeys("′’", "'"),
    **{"∣": "|", "ˆ": "^", "〖": "(", "〗": ")", "≔": "=", "∆": "Δ"},
}
_SPELLINGS = {"⌊": "{floor(", "⌈": "{ceil(", "⌋": ")}", "⌉": ")}", "ﬂ": "fl", "~=": "≠", "<>": "≠", "*^": "e"}
_MODULE = r"(?<![A-Za-z_])(?:np|numpy|jnp|math|Math|sp|sympy|scipy|special|torch|mpmath)\."
_NAME = rf"(?!x\b)(?:alpha|{LETTER})(?:{SUBSCRIPT}|0)?"
_LEFT_SIDE = rf"^\s*{_NAME}\s*(?:[(\[]\s*(?:(?:t\s*=\s*)?0\s*,\s*)?x_?\s*(?:,\s*(?:t\s*=\s*)?0\s*)?[)\]])?\s*:?=(?!=)"
_FUNCTION_HEAD = r"^\s*(?:lambda\s+x\s*:|@\s*\(\s*x\s*\)|x\s*(?:->|↦|→)|(?:def\s+\w+\(x\)\s*:\s*)?return\b)"


def plain_characters(text: str) -> str:
    """Replace each typographic character by the plain one that it stands for."""
    return text if text.isascii() else text.translate({ord(char): _plain(char) for char in set(text)})


def _plain(char: str) -> str:
    plain = unicodedata.normalize("NFKC", char)
    is_raised_or_lowered = unicodedata.decomposition(char).startswith(("<super>", "<sub>"))
    if is_raised_or_lowered or len(plain) != 1:
        return char
    return _LOOKALIKES.get(plain, plain)


def to_plain(text: str) -> tuple[str, Traced]:
    """The left side, such as `u(x) =`, which may be empty, and the formula after it in the plain notation."""
    source = Traced.typed(plain_characters(text))
    source = source.sub(r"\\\[(?:Curly)?([A-Z][a-z]+)\]", lambda match: GREEK.get(match[1].lower(), match[0]))
    if re.search(r"[\\$]", source.text):
        source = from_latex(source)
    source = source.sub(r"^\s*ū", "u").sub(r"#.*|,\s*x\s*∈\s*R[\s.]*\Z", "").strip(",;.")
    left = re.match(_LEFT_SIDE, source.text)
    source = source.sub(_LEFT_SIDE, "").sub(_FUNCTION_HEAD, "")
    source = source.sub(r"[⌊⌈⌋⌉ﬂ]|~=|<>|(?<=[\d.])\*\^(?=[+-]?\d)", lambda match: _SPELLINGS[match[0]])
    source = source.rewrite(rf"(?:{_MODULE})+(?:sinc|exp2|log)\s*\(", _python_call)
    source = source.sub(rf"{_MODULE}(?:fabs|absolute)", " abs").sub(rf"{_MODULE}f(?=max|min)", " ")
    source = source.sub(rf"{_MODULE}E\b", " e").sub(r"\bmath\.tau\b", "(2π)").sub(rf"{_MODULE}(?=[A-Za-z])", "")
    source = source.sub(r"\.(?=[*/^])", "")
    source = source.rewrite(r"\b(?:Piecewise|Log|ArcTan|Clip)\s*\[|\bPiecewise\s*\((?=\s*\()", _algebra_call)
    source = source.sub(r"(?<=[\w)])\s+\|\|\s+(?=[^|<>≤≥]*[<>≤≥])(?![^|]*\|)", " ∨ ")
    if source.text.count("|") == 1:  # numpy's and MATLAB's "or", since one bar encloses nothing
        source = source.sub(r"\|(?=.*[<>≤≥])", "∨" if re.search(r"[<>≤≥].*[\w)]\s*\|", source.text) else "|")
    source = source.rewrite(r"(?:(?<![\d.])1|χ|\bchi|\bI)_(?=[\[(]|\{(?![A-Za-z0-9]+\}))", _indicator)
    source = source.rewrite(r"x\s*(?:∈|\bin\b)\s*(?=[\[(][^()\[\]]*(?:\(.*\)[^()\[\]]*)?,)", _membership)
    source = source.sub(r"_\s*\+|[_^]\{\s*\+\s*\}|(?:\^\+|⁺)(?=\s*(?:[)\]},*/^]|$))", "₊")
    return left[0] if left else "", source.sub(r"_\s*-|_\{\s*-\s*\}", "₋")


def _python_call(source: Traced, match: re.Match[str]) -> _Rewritten:
    """The functions whose meaning depends on their module."""
    inside, end = source.bracketed(match.end() - 1)
    if "exp2" in match[0]:
        return ["(2^(", inside, "))"], end
    if "sinc" in match[0]:
        is_normalised = not match[0].startswith(("sp.", "sympy.", "mpmath."))
        return ["sinc(π*(" if is_normalised else "sinc((", inside, "))"], end
    value, *base = inside.split(",")
    return (["(ln(", value, ")/ln(", base[0], "))"] if len(base) == 1 else ["ln(", inside, ")"]), end


def _algebra_call(source: Traced, match: re.Match[str]) -> _Rewritten:
    """The functions of Mathematica and SymPy whose arguments come in an order of their own."""
    inside, end = source.bracketed(match.end() - 1)
    arguments = [argument.strip() for argument in inside.split(",")]
    match match[0][:-1].strip(), arguments:
        case "Log", [base, value]:
            return ["(ln(", value, ")/ln(", base, "))"], end
        case "ArcTan", [across, up]:
            return ["atan2(", up, ",", across, ")"], end
        case "Clip", [value]:
            return ["clamp(", value, ",-1,1)"], end
        case "Clip", [value, ends] if ends.text.startswith("{"):
            return ["clamp(", value, ",", ends[1:-1], ")"], end
        case "Piecewise", [table, *rest] if re.match(r"\{\s*\{", table.text) and len(rest) < 2:
            if cases := _value_first_cases(table[1:-1].split(",")):
                return ["{", *cases, ",", rest[0] if rest else "0", "}"], end
        case "Piecewise", _:
            if cases := _value_first_cases(arguments):
                return ["{", *cases, "}"], end
    return [source[match.start() : end]], end


def _value_first_cases(pairs: list[Traced]) -> list[str | Traced]:
    parts: list[str | Traced] = []
    for pair in pairs:
        value, *condition = pair.strip()[1:-1].split(",")
        if len(condition) != 1 or pair.text.strip()[0] not in "({":
            return []
        parts += [",", value] if condition[0].text.strip() == "True" else [",", condition[0], ":", value]
    return parts[1:]


def _indicator(source: Traced, match: re.Match[str]) -> _Rewritten:
    inside, end = source.bracketed(match.end())
    inside = inside.strip() if source.text[match.end()] == "{" else source[match.end() : end]
    if inside.text.startswith("{") and inside.text.endswith("}"):
        inside = inside[1:-1]
    is_condition = bool(re.search("[<>≤≥=∈]", inside.text))
    if argument := re.match(r"\s*\(\s*x\s*\)", source.text[end:]):
        end += argument.end()
    elif not is_condition and source.text[end : end + 1] == "(":
        raise InputError(
            f"The bracket at character {source[end:][:1].position} could be the indicator's argument or a factor. "
            "Put * before a factor. For an argument, write a condition such as (0 < x - 1 < 1)."
        )
    opening = "*(" if re.search(r"[\w)}]\s*$", source.text[: match.start()]) else "("
    return [opening, *([inside] if is_condition else _inequalities(inside)), ")"], end


def _membership(source: Traced, match: re.Match[str]) -> _Rewritten:
    if not re.search(r"(?:^|[(\[{,∧∨&]|\b(?:and|or|if))\s*$", source.text[: match.start()]):
        position = source[match.start() : match.end()].position
        raise InputError(f"Only x itself can lie in the interval after character {position}. Write inequalities.")
    _, end = source.bracketed(match.end())
    return _inequalities(source[match.end() : end]), end


def _inequalities(interval: Traced) -> list[str | Traced]:
    """[a, b) as a ≤ x < b."""
    ends = interval[1:-1].split(",")
    if len(ends) != 2 or interval.text[0] not in "[(" or interval.text[-1] not in ")]":
        raise InputError(f"An interval such as [0, 1] is expected at character {interval.position}.")
    low, high = ends
    below: list[str | Traced] = [] if "∞" in low.text else [low, "≤" if interval.text[0] == "[" else "<"]
    above: list[str | Traced] = [] if "∞" in high.text else ["≤" if interval.text[-1] == "]" else "<", high]
    return [*below, " x ", *above]
