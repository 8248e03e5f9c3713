"""Rewriting the notations of papers, Python, MATLAB, Mathematica, Maple and Word in the plain one.

`RULES`, at the end, are applied in their order. Each matches only text that has no meaning in the plain notation,
so no plain formula changes. The one exception is E, which is Euler's number beside Mathematica's spellings.
"""

import re
import unicodedata
from typing import NamedTuple

from hsstudio.formulas.from_latex import from_latex
from hsstudio.formulas.sum_notations import sigma_sign, sum_call
from hsstudio.formulas.traced import Rewriter, Rewritten, Traced
from hsstudio.formulas.vocabulary import ALL_NAMES, GREEK, LETTER, SUBSCRIPT, SUPERSCRIPTS
from solver.errors import InputError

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
# M_PI and M_E are also the names of sliders, so they draw a remark instead.
_C_CONSTANTS = {
    **{"PI_2": "π/2", "PI_4": "π/4", "1_PI": "1/π", "2_PI": "2/π", "2_SQRTPI": "2/√π"},
    **{"SQRT2": "√2", "SQRT1_2": "1/√2", "LN2": "ln 2", "LN10": "ln 10", "LOG2E": "1/ln 2", "LOG10E": "1/ln 10"},
}
_MODULE = r"(?<![A-Za-z_])(?:np|numpy|jnp|math|Math|sp|sympy|scipy|special|torch|mpmath)\."
_NAME = rf"(?!x\b)(?:alpha|{LETTER})(?:{SUBSCRIPT}|0)?(?:\^[0εδ]|\^\{{\s*[0εδ]\s*\}})?(?:\s*\|_\{{t\s*=\s*0\}})?"
# In braces, E stays a slider. 2E-3 is a number.
_LONE_E = r"(?<![A-Za-z_\\])(?!(?<=\{)E\}|(?<=[\d.])E[+-]\d)E(?![A-Za-z0-9_₀-₉])"
_AT_0 = r"(?:t\s*=\s*)?0"


class Rule(NamedTuple):
    """Each match of `pattern` becomes `new`. All the rules together make `plain` of `example`, apart from spaces."""

    name: str
    example: str
    plain: str
    pattern: str
    new: str | Rewriter


def plain_characters(text: str) -> str:
    """Replace each typographic character by the plain one that it stands for."""
    return text if text.isascii() else text.translate({ord(char): _plain(char) for char in set(text)})


def _plain(char: str) -> str:
    plain = unicodedata.normalize("NFKC", char)
    is_raised_or_lowered = unicodedata.decomposition(char).startswith(("<super>", "<sub>"))
    if is_raised_or_lowered or len(plain) != 1:
        return char
    return _LOOKALIKES.get(plain, plain)


def to_plain(text: str) -> Traced:
    """The formula in the plain notation, without a left side such as `u(x) =`."""
    source = Traced.typed(plain_characters(text))
    for rule in RULES:
        source = (
            source.sub(rule.pattern, rule.new) if isinstance(rule.new, str) else source.rewrite(rule.pattern, rule.new)
        )
    return source


def with_e_as_slider(text: str) -> str:
    """Return the formula with braces around each E that would be read as Mathematica's constant."""
    return re.sub(_LONE_E, "{E}", text) if _is_mathematica(text) else text


def _is_mathematica(text: str) -> bool:
    called = re.findall(r"(?<![A-Za-z\\])([A-Z][a-z][A-Za-z0-9]*)\[", text)
    return any(name.lower() in (*ALL_NAMES, "sum") for name in called) or bool(
        re.search(r"\[x_\]|\\\[[A-Z]\w+\]", text)
    )


def _mathematicas_e(source: Traced, match: re.Match[str]) -> Rewritten:
    return [" e" if _is_mathematica(source.text) else "E"], match.end()


def _named_character(_: Traced, match: re.Match[str]) -> Rewritten:
    return [GREEK.get(match[1].lower(), match[0])], match.end()


def _latex(source: Traced, match: re.Match[str]) -> Rewritten:
    return [from_latex(source)], match.end()


def _raised_letter(_: Traced, match: re.Match[str]) -> Rewritten:
    return ["^", unicodedata.normalize("NFD", match[0])[0]], match.end()


def _c_constant(_: Traced, match: re.Match[str]) -> Rewritten:
    return [f"({_C_CONSTANTS[match[1]]})"], match.end()


def _lone_bar(source: Traced, match: re.Match[str]) -> Rewritten:
    """One bar encloses nothing, so between two conditions it is numpy's and MATLAB's "or"."""
    is_or = source.text.count("|") == 1 and re.search(r"[<>≤≥].*[\w)]\s*\|", source.text)
    return ["∨" if is_or else "|"], match.end()


def _python_call(source: Traced, match: re.Match[str]) -> Rewritten:
    """The functions whose meaning depends on their module."""
    inside, end = source.bracketed(match.end() - 1)
    if "exp2" in match[0]:
        return ["(2^(", inside, "))"], end
    if "sinc" in match[0]:
        is_normalised = not match[0].startswith(("sp.", "sympy.", "mpmath."))
        return ["sinc(π*(" if is_normalised else "sinc((", inside, "))"], end
    value, *base = inside.split(",")
    return (["(ln(", value, ")/ln(", base[0], "))"] if len(base) == 1 else ["ln(", inside, ")"]), end


def _algebra_call(source: Traced, match: re.Match[str]) -> Rewritten:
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


def _indicator(source: Traced, match: re.Match[str]) -> Rewritten:
    inside, end = source.bracketed(match.end())
    inside = inside.strip() if source.text[match.end()] == "{" else source[match.end() : end]
    if inside.text.startswith("{") and inside.text.endswith("}"):
        inside = inside[1:-1]
    is_condition = bool(re.search("[<>≤≥=∈∉]", inside.text))
    if argument := re.match(r"\s*\(\s*x\s*\)", source.text[end:]):
        end += argument.end()
    elif not is_condition and source.text[end : end + 1] == "(":
        raise InputError(
            f"The bracket at character {source[end:][:1].position} could be the indicator's argument or a factor. "
            "Put * before a factor. For an argument, write a condition such as (0 < x - 1 < 1)."
        )
    opening = "*(" if re.search(r"[\w)}]\s*$", source.text[: match.start()]) else "("
    if is_condition:
        return [opening, inside, ")"], end
    conditions, length = _set(inside)
    if inside[length:].text.strip():
        raise InputError(f"The indicator's set should end before character {inside[length:].strip().position}.")
    return [opening, *conditions, ")"], end


def _membership(source: Traced, match: re.Match[str]) -> Rewritten:
    if not re.search(r"(?:^|[(\[{,∧∨&]|\b(?:and|or|if))\s*$", source.text[: match.start()]):
        position = source[match.start() : match.end()].position
        raise InputError(f"Only x itself can lie in the interval after character {position}. Write inequalities.")
    conditions, length = _set(source[match.end() :], is_inside="∉" not in match[0])
    return conditions, match.end() + length


def _set(source: Traced, is_inside: bool = True) -> Rewritten:
    """The condition for the set that the text starts with: a union of intervals, or the line without one interval."""
    if not re.match(r"(R\s*∖\s*)?[\[(]", source.text):
        raise InputError(f"An interval such as [0, 1] is expected at character {source.position}.")
    if complement := re.match(r"R\s*∖\s*", source.text):
        _, end = source.bracketed(complement.end())
        return ["(", *_inequalities(source[complement.end() : end], not is_inside), ")"], end
    end = source.bracketed(0)[1]
    first = _inequalities(source[:end], is_inside)
    if union := re.match(r"\s*∪\s*(?=[\[(])", source.text[end:]):
        rest, length = _set(source[end + union.end() :], is_inside)
        return ["(", *first, "∨" if is_inside else "∧", *rest, ")"], end + union.end() + length
    return first, end


def _inequalities(interval: Traced, is_inside: bool) -> list[str | Traced]:
    """[a, b) as a ≤ x < b, and what is outside it as x < a or x ≥ b."""
    ends = interval[1:-1].split(",")
    if len(ends) != 2 or interval.text[0] not in "[(" or interval.text[-1] not in ")]":
        raise InputError(f"An interval such as [0, 1] is expected at character {interval.position}.")
    low, high = ends
    if not is_inside:
        left: list[str | Traced] = ["x", "<" if interval.text[0] == "[" else "≤", low]
        right: list[str | Traced] = ["x", ">" if interval.text[-1] == "]" else "≥", high]
        return right if "∞" in low.text else left if "∞" in high.text else ["(", *left, "∨", *right, ")"]
    below: list[str | Traced] = [] if "∞" in low.text else [low, "≤" if interval.text[0] == "[" else "<"]
    above: list[str | Traced] = [] if "∞" in high.text else ["≤" if interval.text[-1] == "]" else "<", high]
    return [*below, " x ", *above]


# fmt: off
RULES = (
    Rule("Mathematica's e", "E^x Sin[x]", "e^x Sin[x]",
         _LONE_E, _mathematicas_e),
    Rule("Mathematica's named character", r"\[Pi] x", "π x",
         r"\\\[(?:Curly)?([A-Z][a-z]+)\]", _named_character),
    Rule("LaTeX", r"\frac{x}{2}", "{(x)/(2)}",
         r"(?s)\A.*[\\$].*", _latex),
    Rule("barred u", "ū = x", "x",
         r"^\s*ū", "u"),
    Rule("comment", "x # a ramp", "x",
         r"#.*", ""),
    Rule("the real line", "x, x ∈ ℝ", "x",
         r",\s*x\s*∈\s*R[\s.]*\Z", ""),
    Rule("closing punctuation", "x;", "x",
         r"^\s+|[\s,;.]+\Z", ""),
    Rule("left side", "u(0, x) = x", "x",
         rf"^\s*{_NAME}\s*(?:[(\[]\s*(?:{_AT_0}\s*,\s*)?x_?\s*(?:,\s*{_AT_0}\s*)?[)\]])?\s*:?=(?!=)", ""),
    Rule("head of a function", "lambda x: x", "x",
         r"^\s*(?:lambda\s+x\s*:|@\s*\(\s*x\s*\)|x\s*(?:->|↦|→)|(?:def\s+\w+\(x\)\s*:\s*)?return\b)", ""),
    Rule("floor", "⌊x⌋", "{floor(x)}",
         "⌊", "{floor("),
    Rule("ceiling", "⌈x⌉", "{ceil(x)}",
         "⌈", "{ceil("),
    Rule("end of a floor or a ceiling", "⌊x⌋", "{floor(x)}",
         "[⌋⌉]", ")}"),
    Rule("ligature", "ﬂoor(x)", "floor(x)",
         "ﬂ", "fl"),
    Rule("dead ^ before a bracket", "e⁽-x²)", "e^(-x²)",
         rf"⁽(?![{SUPERSCRIPTS}]*⁾)", "^("),
    Rule("dead ^ before a minus", "e⁻x", "e^-x",
         rf"(?<![{SUPERSCRIPTS}])⁻(?![{SUPERSCRIPTS}])(?=[\w.(|])", "^-"),
    Rule("dead ^ before a letter", "|x|â", "|x|^a",
         r"(?i)(?<=[\w)|])[âĉêĝĥîĵôŝûŵŷẑ]", _raised_letter),
    Rule("C's constant", "M_SQRT2", "(√2)",
         rf"(?<![A-Za-z_])M_({'|'.join(_C_CONSTANTS)})\b", _c_constant),
    Rule("Fortran's kind of number", "0.5_dp", "0.5",
         r"(?i)(?<=[\d.])_(?:[dsw]p|real\d+)\b", ""),
    Rule("MATLAB's and Maple's ≠", "(x ~= 0)", "(x ≠ 0)",
         "~=|<>", "≠"),
    Rule("Mathematica's power of ten", "1.5*^-3", "1.5e-3",
         r"(?<=[\d.])\*\^(?=[+-]?\d)", "e"),
    Rule("function that depends on its module", "np.sinc(x)", "sinc(π*(x))",
         rf"(?:{_MODULE})+(?:sinc|exp2|log)\s*\(", _python_call),
    Rule("Python's absolute value", "np.fabs(x)", "abs(x)",
         rf"{_MODULE}(?:fabs|absolute)", " abs"),
    Rule("numpy's fmax and fmin", "np.fmax(x, 0)", "max(x, 0)",
         rf"{_MODULE}f(?=max|min)", " "),
    Rule("a module's e", "Math.E", "e",
         rf"{_MODULE}E\b", " e"),
    Rule("Python's tau", "math.tau", "(2π)",
         r"\bmath\.tau\b", "(2π)"),
    Rule("any other name in a module", "np.sin(x)", "sin(x)",
         rf"{_MODULE}(?=[A-Za-z])", ""),
    Rule("MATLAB's elementwise operator", "x.^2", "x^2",
         r"\.(?=[*/^])", ""),
    Rule("sum with a sigma", "sum_{k=1}^3 kx", "∑(k,1,3,1)▒kx",
         r"∑(?!\(.*▒)|(?:Σ|(?<![A-Za-z_])[Ss]um)(?=\s*(?:\^\S+?)?_\s*[{(][^{}]*[=<≤])", sigma_sign),
    Rule("sum as a function", "sum(k*x for k in range(4))", "(∑(k,0,3,1)▒(k*x))",
         rf"(?<!{LETTER})(?<!_)(?:[Ss]um|fsum|symsum|summation)\s*[(\[]", sum_call),
    Rule("arguments in an order of their own", "Log[2, x]", "(ln(x)/ln(2))",
         r"\b(?:Piecewise|Log|ArcTan|Clip)\s*\[|\bPiecewise\s*\((?=\s*\()", _algebra_call),
    Rule("two bars for or", "(x < 0 || x > 1)", "(x < 0 ∨ x > 1)",
         r"(?<=[\w)])\s+\|\|\s+(?=[^|<>≤≥]*[<>≤≥])(?![^|]*\|)", " ∨ "),
    Rule("one bar for or", "((x < 0) | (x > 1))", "((x < 0) ∨ (x > 1))",
         r"\|(?=.*[<>≤≥])", _lone_bar),
    Rule("indicator", "1_[0,1)", "(0 ≤ x < 1)",
         r"(?:(?<![\d.])1|χ|\bchi|\bI)_(?=[\[(]|\{(?![A-Za-z0-9]+\}))", _indicator),
    Rule("x in a set", "(x ∈ (0,1] ∪ [2,∞))", "((0 < x ≤ 1 ∨ 2 ≤ x))",
         r"x\s*(?:[∈∉]|\bin\b)\s*(?=(?:R\s*∖\s*)?[\[(][^()\[\]]*(?:\(.*\)[^()\[\]]*)?,)", _membership),
    Rule("positive part", "(1-x)^+", "(1-x)₊",
         r"_\s*\+|[_^]\{\s*\+\s*\}|(?:\^\+|⁺)(?=\s*(?:[)\]},*/^]|$))", "₊"),
    Rule("negative part", "x_-", "x₋",
         r"_\s*-|_\{\s*-\s*\}", "₋"),
)
# fmt: on
