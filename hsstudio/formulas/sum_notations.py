"""Rewriting the notations for a finite sum as ∑(index, first, last, step)▒term. Word has the same ▒."""

import re

from hsstudio.formulas.traced import Rewritten, Traced
from hsstudio.formulas.vocabulary import LETTER
from solver.errors import InputError

_Part = str | Traced


def sigma_sign(source: Traced, match: re.Match[str]) -> Rewritten:
    """∑_{k=1}^{N}, ∑_{1≤k≤N} and ∑_{|k|≤N}. The grammar finds where the term ends."""
    scripts: dict[str, Traced] = {}
    end = match.end()
    while (mark := re.match(r"\s*([_^])\s*(?=([{(]|[0-9]+|\S))", source.text[end:])) and mark[1] not in scripts:
        start, end = end + mark.end(), end + mark.end() + len(mark[2])
        scripts[mark[1]], end = source.bracketed(start) if mark[2] in "{(" else (source[start:end], end)
    end += source.text[end : end + 1] == "▒"
    below = scripts.get("_", Traced()).sub("<=", "≤").strip()
    if "^" in scripts and (found := _groups(r"(\w+)\s*=(.+)", below)):
        return _head(found[0], found[1], scripts["^"]), end
    if "^" not in scripts and (found := _groups(r"([^<≤]+)([<≤])\s*(\w+)\s*([<≤])([^<≤]+)", below)):
        first, after, index, before, last = found
        return _head(index, _shifted(first, int(after.text == "<")), _shifted(last, -(before.text == "<"))), end
    if "^" not in scripts and (found := _groups(r"\|\s*(\w+)\s*\|\s*([<≤])(.+)", below)):
        last = _shifted(found[2], -(found[1].text == "<"))
        return _head(found[0], last.becomes("-(", last, ")"), last), end
    raise _unreadable(source, match, "sum_{k=1}^{3} sin(kx)")


def sum_call(source: Traced, match: re.Match[str]) -> Rewritten:
    """sum(term, k, 1, N), sum(term, k=1..N), Sum[term, {k, 1, N}] and sum(term for k in range(N))."""
    inside, end = source.bracketed(match.end() - 1)
    term, *ranges = (argument.strip() for argument in inside.split(","))
    if re.search(r"\bfor\b", inside.text):
        if term.text[:1] in "[(" and term.text and term.bracketed(0)[1] == len(term.text):
            term = term[1:-1]
        is_plain = all(re.fullmatch(r"(axis\s*=\s*)?0", option.text) for option in ranges)
        term, *clauses = term.sub(r"\bfor\b", "⌿").split("⌿")
        heads = [_python_range(clause) for clause in clauses if is_plain]
        example = "sum(sin(k*x) for k in range(1, 4))"
    else:
        is_flat = len(ranges) == 3 and re.fullmatch(r"\w+", ranges[0].text)
        heads = [_head(*ranges)] if is_flat else [_range(text) for text in ranges]
        example = "sum(sin(kx), k=1..3)"
    if not heads or not all(heads):
        raise _unreadable(source, match, example)
    for head in heads:  # Code writes p[k] for p_k.
        index = re.escape(head[1].text if isinstance(head[1], Traced) else head[1])
        item = rf"(?<![\w)\]])({LETTER})\[(?:\s*({index})\s*|\[\s*({index})\s*\])\]"
        term = term.sub(item, lambda found: f"{found[1]}_{{{found[2] or found[3]}}}")
    return ["(", *(part for head in heads for part in head), "(", term, "))"], end


def _python_range(clause: Traced) -> list[_Part]:
    found = _groups(r"\s*(\w+)\s+in\s+a?range\s*(\(.*\))\s*", clause)
    if not found or found[1].bracketed(0)[1] != len(found[1].text):
        return []
    match found[1][1:-1].split(","):
        case [stop]:
            return _head(found[0], "0", _shifted(stop, -1))
        case [first, stop, *step] if len(step) < 2:
            return _head(found[0], first, _shifted(stop, -1), *step)
    return []


def _range(text: Traced) -> list[_Part]:
    if found := _groups(r"(\w+)\s*=(.+?)\.\.(.+)", text):
        return _head(*found)
    match text[1:-1].split(",") if text.text.startswith(("{", "(")) else []:
        case [index, last]:
            return _head(index, "1", last)
        case [index, first, last, *step] if len(step) < 2:
            return _head(index, first, last, *step)
    return []


def _head(index: Traced, first: _Part, last: Traced, step: _Part = "1") -> list[_Part]:
    for limit in (first, last):
        if isinstance(limit, Traced) and re.search(r"(?i)∞|\b(inf|infinity|oo)\b", limit.text):
            raise InputError(
                f"The sum is infinite, at character {limit.strip().position}. End it at a number, or at N."
            )
    return ["∑(", index.strip(), ",", first, ",", last, ",", step, ")▒"]


def _shifted(limit: Traced, by: int) -> Traced:
    """limit + by, written so that range(1, N + 1) is typeset as ending at N."""
    limit = limit.strip()
    if not by:
        return limit
    if re.fullmatch(r"-?[0-9]{1,9}", limit.text):
        return limit.becomes(str(int(limit.text) + by))
    if by < 0 and (found := _groups(r"(.*[\w)])\s*\+\s*1", limit)) and not re.search(r"\de\+1", limit.text.lower()):
        return found[0]
    return limit.becomes(limit, f"{by:+}")


def _groups(pattern: str, source: Traced) -> list[Traced]:
    match = re.fullmatch(pattern, source.text, re.DOTALL)
    return [source[slice(*match.span(i + 1))] for i in range(match.re.groups)] if match else []


def _unreadable(source: Traced, match: re.Match[str], example: str) -> InputError:
    position = source[match.start() : match.end()].position
    return InputError(f"The sum at character {position} needs an index and its limits, as in {example}.")
