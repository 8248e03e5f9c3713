"""Rewriting LaTeX in the plain notation.

A fraction or a root is put in braces, which unlike round brackets do not end an argument such as that of sin ½x.
"""

import re

from hsstudio.formulas.traced import Rewritten, Traced
from hsstudio.formulas.vocabulary import ALL_NAMES, GREEK
from solver.errors import InputError

_END = "(?![A-Za-z])"
_NEW_ROW = "␤"
_FONTS = r"operatorname\*?|mathop|math(?:rm|it|sf|bf|normal)|text(?:rm|it|normal|up)?|[mh]box|boldsymbol|bm"
_BRACED_FUNCTION = rf"(?i)(?<!_)\{{\s*({'|'.join(ALL_NAMES)})\s*\}}"  # what is left of {\rm sech}
_STRUCTURES = ("frac", "dfrac", "tfrac", "cfrac", "nicefrac", "sfrac", "sqrt", "abs", "begin", "end", "over")
_LAYOUT = "quad qquad displaystyle textstyle scriptstyle limits nolimits nonumber notag rm it thinspace enspace"
_SYMBOLS = {
    **dict.fromkeys([*_LAYOUT.split(), *",;:!> \n"], " "),
    **dict.fromkeys(["cdot", "times", "ast"], "*"),
    **dict.fromkeys(["le", "leq", "leqslant", "leqq"], "≤"),
    **dict.fromkeys(["ge", "geq", "geqslant", "geqq"], "≥"),
    **dict.fromkeys(["ne", "neq"], "≠"),
    **dict.fromkeys(["land", "wedge"], "∧"),
    **dict.fromkeys(["lor", "vee"], "∨"),
    **dict.fromkeys(["vert", "mid", "|"], "|"),
    **dict.fromkeys(["coloneqq", "equiv"], "="),
    **dict.fromkeys(["{", "lbrace"], "{"),
    **dict.fromkeys(["}", "rbrace"], "}"),
    **dict.fromkeys(["\\", "cr"], _NEW_ROW),
    **{"div": "/", "lt": "<", "gt": ">", "in": "∈", "infty": "∞", "mapsto": "↦", "colon": ":", "prime": "'"},
    **{"lbrack": "[", "rbrack": "]", "lvert": "{abs(", "rvert": ")}"},
    **{"lfloor": "⌊", "rfloor": "⌋", "lceil": "⌈", "rceil": "⌉", "ell": " l", "sum": "∑"},
    **{"notin": "∉", "cup": "∪", "setminus": "∖", "backslash": "∖"},
    **{f"{prefix}{name}": letter for name, letter in GREEK.items() for prefix in ("", "var", "up")},
    **{name.title(): letter.upper() for name, letter in GREEK.items()},
}


def from_latex(source: Traced) -> Traced:
    source = _without_fonts(_without_sizes(_without_wrappers(source)))
    source = source.sub(r"\\([A-Za-z]+|[\s\S])", lambda match: _command(source, match))
    source = source.sub(r"(?<=\d)\{,\}(?=\d)", ".").sub(r"~|\{\s*\}", " ").sub(r"\s+(?=_)|(?<=_)\s+", "")
    source = source.sub(r"(?<=_\{)[\w\s]+(?=\})", lambda match: "".join(match[0].split()))
    source = source.sub(r"(?<=_)[A-Za-z](?=[A-Za-z])", lambda match: f"{{{match[0]}}}")  # a_kx is a_k times x
    source = source.sub(_BRACED_FUNCTION, lambda match: f" {match[1]} ")
    source = source.rewrite(rf"\\(?:\w*frac|sqrt|abs){_END}", _structure)
    source = source.rewrite(r"\\begin\s*\{(?:d?cases\*?)\}", _cases)
    source = source.rewrite(r"\{(?=[^{}]*(?:\{[^{}]*\}[^{}]*)*\\over)", _over)
    if stray := re.search(r"\\\w+(\{\w*\*?\})?", source.text):
        raise _unreadable(source, stray)
    return source.sub(_NEW_ROW + r"\s*&?", " ")


def _without_wrappers(source: Traced) -> Traced:
    """Drop what surrounds a formula, a closing x ∈ ℝ included, and write an array after a brace as cases."""
    source = source.sub(r"(?<!\\)%.*\n|\\(?:label|tag\*?|hspace\*?)\{[^{}]*\}|(?<=\\\\)\[[\d.]+ ?[a-z]{2}\]", " ")
    source = source.sub(r"\\left\s*\\\{\s*\\begin\{(?:array\}\s*\{[lcr ]*|matrix|aligned)\}", r"\begin{cases}")
    source = source.sub(r"\\end\{(?:array|matrix|aligned)\}\s*\\right\s*\.", r"\end{cases}")
    source = source.sub(r"\\(?:begin|end)\{(?:equation|align|aligned|gather|multline|split|displaymath)\*?\}", " ")
    source = source.sub(r"\\\\|\\[()\[\]]|\$", lambda match: match[0] if match[0] == "\\\\" else " ")
    source = source.sub(r",?(?:\s|\\q?quad|\\[,; ])*(?<![\w)])x\s*\\in\s*\\(?:mathbb\s*\{?R\}?|R)[\s,.]*\Z", "")
    source = source.sub(r"&\s*=", "=").strip()
    is_grouped = re.match(r"\{\s*\\(?:display|text)style", source.text) and source.text.endswith("}")
    return source[1:-1] if is_grouped else source


def _without_sizes(source: Traced) -> Traced:
    bar = rf"\s*(?:\||\\[lr]?vert{_END})"
    source = source.sub(rf"\\(?:left|[bB]igg?l){bar}", "{abs(").sub(rf"\\(?:right|[bB]igg?r){bar}", ")}")
    sized = rf"\\(?:m?left|m?right|[bB]igg?[lrm]?){_END}\s*(\\[{{}}]|[()\[\]|.]|)"
    return source.sub(sized, lambda match: match[1].strip("."))


def _without_fonts(source: Traced) -> Traced:
    source = source.sub(r"\\math(?:bb|bbm|bf|ds)\s*(?:\{\s*[1I]\s*\}|1)(?=\s*_)", " 1")
    source = source.sub(r"(?:\\mathbb\s*(?:\{R\}|R)|\\R)(?=\s*\\(?:setminus|backslash))", " R ")
    source = source.sub(r"^\s*\\(?:bar|tilde|hat|overline)\s*(?:\{u\}|u)", "u")
    source = source.sub(rf"(?<=[_^])\\(?:{_FONTS})\s*(?=\{{)", "")
    fonts = rf"\\(?:{_FONTS})(?:\s*\{{([^{{}}]*)\}}|\s+(\w)|(?=\s*\{{\s*\\))"
    return source.sub(fonts, lambda match: f" {match[1] or match[2] or ''} ")


def _command(source: Traced, match: re.Match[str]) -> str:
    name = match[1]
    if name in _SYMBOLS:
        return _SYMBOLS[name]
    if name in _STRUCTURES:
        return match[0]
    if name.lower() in ALL_NAMES:
        return f" {name} "
    raise _unreadable(source, match)


def _unreadable(source: Traced, match: re.Match[str]) -> InputError:
    position = source[match.start() : match.end()].position
    is_calculus = match[0][1:] in ("int", "prod", "lim", "partial")
    advice = "Write out its result." if is_calculus else "If it is a macro of your own, write out what it stands for."
    return InputError(f"The LaTeX command {match[0]} at character {position} cannot be read. {advice}")


def _argument(source: Traced, start: int) -> tuple[Traced, int]:
    """A group in braces, or else one character, and the index after it."""
    index = len(source.text) - len(source.text[start:].lstrip())
    if source.text[index : index + 1] in ("", "}"):
        raise InputError(f"An argument in braces is missing after character {source[:start].span[1]}.")
    return source.bracketed(index) if source.text[index] == "{" else (source[index : index + 1], index + 1)


def _structure(source: Traced, match: re.Match[str]) -> Rewritten:
    if match[0] == r"\sqrt" and (opening := re.match(r"\s*\[", source.text[match.end() :])):
        degree, end = source.bracketed(match.end() + opening.end() - 1)
        radicand, end = _argument(source, end)
        return (["{cbrt(", radicand, ")}"] if degree.text == "3" else ["{(", radicand, ")^(1/(", degree, "))}"]), end
    first, end = _argument(source, match.end())
    if not match[0].endswith("frac"):
        return [f"{{{match[0][1:]}(", first, ")}"], end
    second, end = _argument(source, end)
    if first.text.lstrip().startswith("d") and re.match(r"\s*d\s*x", second.text):
        raise InputError(f"The derivative at character {first.position} cannot be taken. Write out its result.")
    return ["{(", first, ")/(", second, ")}"], end


def _over(source: Traced, match: re.Match[str]) -> Rewritten:
    inside, end = source.bracketed(match.start())
    above, *below = inside.sub(r"\\over", "⌿").split("⌿")
    return (["{(", above, ")/(", below[0], ")}"] if len(below) == 1 else [source[match.start() : end]]), end


def _cases(source: Traced, match: re.Match[str]) -> Rewritten:
    position = source[match.start() : match.end()].position
    closing = re.compile(r"\\end\s*\{d?cases\*?\}").search(source.text, match.end())
    if closing is None:
        raise InputError(rf"The cases at character {position} have no \end{{cases}}.")
    parts: list[str | Traced] = []
    rows = [row for row in source[match.end() : closing.start()].split(_NEW_ROW) if row.text.strip()]
    begun = Traced()  # A long value goes on in a row that starts with + or ×.
    for row, following in zip(rows, [*rows[1:], Traced()], strict=False):
        cells = [cell.strip(",;.") for cell in (begun + row).sub(r"\b(?:if|for|when|on)\b:?", "&").split("&")]
        cells = [cell.sub(r"^:", "") for cell in cells if cell.text]
        begun = cells[0] if len(cells) == 1 and re.match(r"\s*[+*]", following.text) else Traced()
        if begun.text:
            continue
        if len(cells) != 2:
            raise InputError(f"The case at character {row.strip().position} needs a value, then & and its condition.")
        value, condition = cells
        is_rest = re.fullmatch(r"(?i)otherwise|else(where)?|o\.?/?w", condition.text.strip())
        parts += [",", value] if is_rest else [",", condition, ":", value]
    return ["{", *parts[1:], "}"], closing.end()
