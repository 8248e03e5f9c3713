"""Doubts about how a name or a number is spelt. They are found in the typed text, at the start of a token."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from hsstudio.formulas.doubts import Doubt, respelt
from hsstudio.formulas.tokens import Token
from hsstudio.formulas.tree import Node, NodeType
from hsstudio.formulas.vocabulary import SUPERSCRIPTS

_SHORT_GREEK = {"eps": "ε", "sig": "σ", "lam": "λ"}
_CALLED = r"(?=\s*[(\[]|\s*\\left)"
_DECIMAL = r"(?:\d+\.\d*|\.\d+)"
_ALONE = r"(?<![A-Za-z])"
# Letters that more often name a function than a number: Bessel's, the orthogonal polynomials, and the like.
_FUNCTION_LETTER = re.compile(r"[fΦφΓδΨψζ]|[JYIK]_.+|[PTHL]_[^0].*")
_BRACES = re.compile(r"(?:\\\w+\s*)?\\(?:\{|lbrace)(.*?)(?:\\(?:right|[bB]igg?r?)\s*)?\\(?:\}|rbrace)|\{(x)\}", re.S)


class Spelling(NamedTuple):
    """The first group of `pattern` is a whole token. `reading` and `spelling` may refer to the groups.

    With no `spelling` to offer, `reading` is the whole remark. `only_with` must be found somewhere in the formula.
    """

    example: str
    pattern: str
    reading: str
    spelling: str = ""
    meaning: str = ""
    only_with: str = ""


# fmt: off
SPELLINGS = (
    # Text copied from a PDF loses what was raised or lowered.
    Spelling("x2", r"(x([2-9]))", r"the slider x_\2", r"x^\2", only_with=r"(?s)\A(?!.*x(?:_?\{?1(?!\d)|₁))"),
    Spelling("2 x10", r"(x10)", "the slider x_10", "*10", only_with=r"(?s)\A(?!.*x(?:_?\{?1(?!\d)|₁))"),
    Spelling("(x+1)2", r"(\))([0-9]+)(?![.\d]|\s*(?:[\w(\[{√∛]|\\(?!right|cdot|times)|\|[\w(]))", "a product", r")^\2",
             "a power"),
    Spelling("log10 x", r"(?i)(log)(2|10)(?=\s+[\w(\\|])", r"\1(\2·…)", r"log_\2"),
    Spelling("log3(x)", r"(?i)(log)([0-9]+)(?=\s*\()", r"\1(\2·…)", r"log_\2"),
    Spelling("exp2(x)", r"(?i)(exp)([0-9]+)(?=\s*\()", r"\1(\2·…)", r"\2^"),
    Spelling("sin2(x)", r"(?i)(?!exp|log)([a-z]{2,})([0-9]+)(?=\s*\(x\))", r"\1(\2·…)", r"\1^\2"),
    Spelling("(x-1)^+ - 1", r"(\^)\+(?=\s*[+-])", "the start of a power", "_+", "the positive part"),
    Spelling(r"2\frac{1}{2}", r"(?<!\^)([0-9]+)\s*(\\\w?frac\s*(?:\{\s*\d+\s*\}\s*|\d){2})", "a product", r"(\1+\2)",
             "a mixed number"),
    # Where ^ is a dead key, it raises one digit and vanishes before most letters and signs.
    Spelling("|x|¹.5", rf"([{SUPERSCRIPTS}]+)({_DECIMAL}|[0-9]+)", r"the power \1, times \2", r"^\1\2"),
    Spelling("x¹/3", r"(¹|(?<=\|)²(?=/3))/([0-9]+)", r"the power \1, divided by \2", r"^(\1/\2)"),
    Spelling("x ex", r"(e)(x|\|x\|)", r"e·\2", r"e^\2", "a power"),
    Spelling("ekx", r"(e)([a-zπ]x)", r"e·\2", r"e^(\2)", "a power"),
    Spelling("e{-x²}", r"(?:(?<=[e)|])(?<!left.)|(?<=10)|(?<=[A-Za-z])(?<![A-Za-z\\][A-Za-z]))"
             r"(\{)([^{}:<>≤≥\\]+\})", "a factor", r"^{\2", "a power"),
    # C and Fortran.
    Spelling("M_PI", "(M_PI)", "a slider", "pi", "π"),
    Spelling("M_E", "(M_E)", "a slider", "e", "Euler's number"),
    Spelling("0.5f", rf"({_DECIMAL}(?:[eE][+-]?\d+)?|\d+[eE][+-]?\d+)([fF])(?![\w(])", r"\1 times the slider \2", r"\1",
             "the number alone"),
    Spelling("1d-3", rf"({_DECIMAL}|\d+)([dD])([+-]?[0-9]+)(?![.\w])", r"a formula with a slider", r"\1e\3",
             "Fortran's number"),
    Spelling("dexp(x)", rf"(?i){_ALONE}(d|a(?=log))(exp|sqrt|abs|log|(?:sin|cos|tan)h?|atan)(?=\()", r"\1·\2", r"\2"),
    Spelling("fmod(x, 1)", rf"{_ALONE}(f)mod{_CALLED}", "f·mod", "rem", "the remainder as in C"),
    # Names that are read as a letter times a function, or the other way round.
    Spelling("Acos(x)", r"(A((?:sin|cos|tan|cot)h?))", r"arc\2", r"A \2", "a product"),
    Spelling("asin(x) + bcos(x)", r"(a((?:sin|cos|tan|cot)h?))", r"arc\2", r"a \2", "a product",
             only_with=r"(?<![A-Za-z\\])[b-dB-D](sin|cos)"),
    Spelling("fabs(x)", rf"{_ALONE}(f)(abs|max|min){_CALLED}", r"f·\2", r"\2"),
    Spelling("asech(x)", rf"{_ALONE}(a)(sech?|csch?|coth){_CALLED}", r"a·\2", r"arc\2"),
    Spelling("sh(2x)", rf"{_ALONE}(s)h{_CALLED}", "s·h", "sinh"),
    Spelling("ch(2x)", rf"{_ALONE}(c)h{_CALLED}", "c·h", "cosh"),
    Spelling("th(2x)", rf"{_ALONE}(t)h{_CALLED}", "t·h", "tanh"),
    Spelling("H(x)", r"(H|θ|Θ|\\?[Tt]heta)(?=[(\[]|\\left\()", "a slider that multiplies the bracket", "heaviside",
             "the step function"),
    Spelling("d/dx x", r"(d)\s*/\s*d\s*x", r"\g<0> is read as (d/d)·x, not as a derivative. Write out the derivative."),
    Spelling("x - [x]", r"(?<![\w\]])(\[)x\]", "x", "floor(x)", "the integer part", only_with=r"x\s*[-−]\s*\[x\]"),
    # Functions that MATLAB or Mathematica define otherwise, where the spelling is theirs.
    Spelling("acot(x)", "(acot|ArcCot)",
             r"\1 is read as lying between 0 and π. For the odd function, write arctan(1/…)."),
    Spelling("x.*sinc(x)", "(sinc)", "sinc(x) is read as sin(x)/x. For MATLAB's, write sinc(pi x).",
             only_with=r"[x)]\.[*/^]|@"),
)
# fmt: on


def spelling_doubts(text: str, tokens: list[Token], tree: Node) -> Iterator[Doubt]:
    if left := re.search(r"(?<!\w)(\w_\{?(?:x+|t)\}?)(?!\w).*=", text[: tree.start]):
        yield Doubt(f"The left side {left[1]} is ignored: this is the function itself, not its derivative.")
    spans, explained = {(token.position - 1, token.end) for token in tokens}, set[int]()
    for row in SPELLINGS:
        for match in re.finditer(row.pattern, text) if re.search(row.only_with, text) else ():
            if match.span(1) in spans:
                explained.update(range(*match.span()))
                lowered = unicodedata.normalize("NFKC", match[1])
                reading, spelling = match.expand(row.reading), match.expand(row.spelling).replace(match[1], lowered)
                yield respelt(text, *match.span(), reading, spelling, row.meaning) if spelling else Doubt(reading)
    unexplained = [token for token in tokens if token.position - 1 not in explained]
    brackets = {node.start: node for node in tree.walk() if node.is_bracketed and node.start not in explained}
    yield from _words(text, unexplained)
    yield from _called_letters(text, unexplained, brackets)
    yield from _fractional_parts(text, brackets)
    yield from _special_letters(text, tokens, tree)


def _words(text: str, tokens: list[Token]) -> Iterator[Doubt]:
    """xc and eps, which are read as products."""
    letters = {token.end - 1 for token in tokens if token.kind == "LETTER" and token.position == token.end}
    for run in re.finditer("[A-Za-z]+", "".join(char if i in letters else " " for i, char in enumerate(text))):
        start = run.start()
        name = run[0].removesuffix("e") if text[run.end() :].startswith(("^", "-", "−", "**", "{")) else run[0]
        if numbered := re.match(r"(eps|sig|lam)_?(\d+)", text[start:]):
            spelling = f"{_SHORT_GREEK[numbered[1]]}_{numbered[2]}"
            yield respelt(text, start, start + numbered.end(), "a product of three letters", spelling, "one slider")
        elif len(name) > 1 and (name[0] == "x" or name == "dx" or (len(name) > 2 and "x" not in name)):
            spelling = _SHORT_GREEK.get(name, f"{name[0]}_{{{name[1:]}}}" if len(name) > 2 else "_".join(name))
            yield respelt(text, start, start + len(name), "·".join(name), spelling, "one slider")


def _called_letters(text: str, tokens: list[Token], brackets: dict[int, Node]) -> Iterator[Doubt]:
    """J_0(3x) and Φ(x − 1), but not a(x − 1) or a(x/2)², where a product needs the bracket."""
    for token in tokens:
        if token.kind != "LETTER" or token.text in ("x", "π"):
            continue
        opening = re.compile(r"(\s*)(?:\\left\s*)?[(\[]").match(text, token.end)
        if not opening or not (inside := brackets.get(opening.end(1))):
            continue
        is_raised = re.match(rf"\s*(?:\.?\^|\*\*|[!{SUPERSCRIPTS}])", text[inside.end :])
        is_needed = opening[1] or is_raised or inside.kind is NodeType.SUM or inside.is_condition
        if _FUNCTION_LETTER.fullmatch(token.text) or inside.text == "x" or ("x" in inside.letters() and not is_needed):
            name = text[token.position - 1 : token.end]
            yield Doubt(f"{name}(…) is read as {name} times the bracket. For a function, write out its formula.")


def _fractional_parts(text: str, brackets: dict[int, Node]) -> Iterator[Doubt]:
    """{x}. Braces around round brackets are only the next size of bracket, and LaTeX's plain ones are not shown."""
    for node in brackets.values():
        braces = _BRACES.fullmatch(text, node.start, node.end)
        if not braces or "x" not in node.letters() or "(" in braces[0] or text[: node.start].endswith("^"):
            continue
        if braces[1] or "\\" not in text:
            spelling = f"mod({(braces[1] or braces[2]).strip()}, 1)"
            remark = f"{braces[0]} is read as a bracket. For the fractional part, write {spelling}."
            yield Doubt(remark, spelling, text.replace(braces[0], f" {spelling}").strip())


def _special_letters(text: str, tokens: list[Token], tree: Node) -> Iterator[Doubt]:
    """E, X, i, t and a stray index, which are read as sliders."""
    letters = tree.letters()
    powers = [node.parts for node in tree.walk() if node.kind is NodeType.POWER]
    if "E" in letters and any(base.text == "E" and power.text != "2" for base, power in powers):
        yield _renamed(text, tokens, "E", "e", "Euler's number")
    if "X" in letters and "x" not in letters:
        yield _renamed(text, tokens, "X", "x", "the variable")
    for unit in "iI":
        inner = [power for _, power in powers] + [n for n in tree.walk() if n.kind is NodeType.CALL or n.is_bracketed]
        if unit in letters and any(unit in node.letters() for node in inner):
            yield Doubt(f"{unit} is read as a slider, not as √−1. For a real part, write it with cos and sin.")
    for index in (node.text for node in tree.walk() if node.kind is NodeType.SERIES and node.text in letters):
        yield Doubt(
            f"Outside its sum, {index} is read as a slider. A sum's term ends at + or −, unless it is bracketed."
        )
    if "t" in letters:
        yield Doubt("t is read as a slider, not as the time. A formula gives the data at time 0.")


def _renamed(text: str, tokens: list[Token], letter: str, spelling: str, meaning: str) -> Doubt:
    for token in reversed(tokens):
        if token.text == letter:
            before = text[: token.position - 1]
            text = before + " " * before[-1:].isalnum() + spelling + text[token.end :]
    return Doubt(f"{letter} is read as a slider. For {meaning}, write {spelling}.", spelling, text)
