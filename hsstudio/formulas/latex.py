"""Writing a syntax tree as LaTeX, with the brackets that show how it was read."""

from hsstudio.formulas.tree import Node, NodeType
from hsstudio.formulas.vocabulary import GREEK

_LETTERS = {letter: rf"\{name}" for name, letter in GREEK.items()} | {"ε": r"\varepsilon", "φ": r"\varphi"}
_RELATIONS = {"≤": r"\le", "≥": r"\ge", "≠": r"\ne"}
ENCLOSURES = {
    "abs": (r"\left|", r"\right|"),
    "floor": (r"\left\lfloor ", r"\right\rfloor "),
    "ceil": (r"\left\lceil ", r"\right\rceil "),
    "sqrt": (r"\sqrt{", "}"),
    "cbrt": (r"\sqrt[3]{", "}"),
}
_FUNCTIONS = {"log2": r"\mathrm{log}_{2}", "log10": r"\mathrm{log}_{10}"}
_CONDITIONS = (NodeType.COMPARISON, NodeType.ALL, NodeType.ANY)
_LOOSER_THAN_SUM = (*_CONDITIONS, NodeType.SUM, NodeType.CASES)
_LOOSER_THAN_PRODUCT = (*_LOOSER_THAN_SUM, NodeType.NEGATIVE)


def to_latex(node: Node) -> str:
    match node.kind:
        case NodeType.NUMBER:
            return _number(node.text)
        case NodeType.LETTER:
            return _letter(node.text)
        case NodeType.SUM:
            return _sum(node.parts)
        case NodeType.NEGATIVE:
            return "-" + _bracketed_if(node.parts[0], _LOOSER_THAN_PRODUCT)
        case NodeType.PRODUCT:
            return _product(node.parts)
        case NodeType.DIVISOR | NodeType.PATCHED:
            return to_latex(node.parts[0])
        case NodeType.POWER:
            return _power(*node.parts)
        case NodeType.CALL:
            return _call(node)
        case NodeType.COMPARISON:
            return _comparison(node)
        case NodeType.ALL | NodeType.ANY:
            word = r"\;\mathrm{and}\;" if node.kind is NodeType.ALL else r"\;\mathrm{or}\;"
            return word.join(_bracketed_if(part, (NodeType.ALL, NodeType.ANY)) for part in node.parts)
        case NodeType.CASES:
            return _cases(node.parts)
        case NodeType.SERIES:
            first, last, step = map(to_latex, node.parts[:-1])
            steps = "" if step == "1" else rf",\;\mathrm{{step}}\;{step}"
            return rf"\sum_{{{_letter(node.text)}={first}{steps}}}^{{{last}}} {_factor(node.parts[-1])}"


def _bracketed(latex: str) -> str:
    """Brackets that stretch are slow to typeset when nested, and only tall contents need them."""
    is_tall = any(command in latex for command in (r"\frac", r"\begin", r"\sum"))
    return rf"\left({latex}\right)" if is_tall and latex.count(r"\left(") < 6 else f"({latex})"


def _bracketed_if(node: Node, kinds: tuple[NodeType, ...]) -> str:
    return _bracketed(to_latex(node)) if node.kind in kinds else to_latex(node)


def _number(text: str) -> str:
    digits, _, exponent = text.lower().partition("e")
    digits = ("0" * digits.startswith(".") + digits).rstrip(".")
    if not exponent:
        return digits
    power = f"10^{{{int(exponent)}}}"
    return power if digits == "1" else rf"{digits} \cdot {power}"


def _letter(name: str) -> str:
    letter, _, subscript = name.partition("_")
    return _LETTERS.get(letter, letter) + (f"_{{{subscript}}}" if subscript else "")


def _sum(terms: tuple[Node, ...]) -> str:
    first, *later = terms
    latex = _bracketed_if(first, _LOOSER_THAN_SUM)
    for term in later:
        sign, size = ("-", term.parts[0]) if term.kind is NodeType.NEGATIVE else ("+", term)
        written = _bracketed_if(size, _LOOSER_THAN_PRODUCT)
        latex += f" {sign} {_bracketed(written) if written.startswith('-') else written}"
    return latex


def _product(factors: tuple[Node, ...]) -> str:
    """A divisor goes under the factors since the last fraction: 2x/3 y is (2x over 3) y."""
    if factors[0].kind is NodeType.NEGATIVE:
        return "-" + _unsigned_product((factors[0].parts[0], *factors[1:]))
    return _unsigned_product(factors)


def _unsigned_product(factors: tuple[Node, ...]) -> str:
    written: list[str] = []
    while factors:
        above = _leading(factors, are_divisors=False)
        below = _leading(factors[len(above) :], are_divisors=True)
        factors = factors[len(above) + len(below) :]
        if below:
            written.append(rf"\frac{{{_row(above)}}}{{{_row(tuple(node.parts[0] for node in below))}}}")
        else:
            written.extend(map(_factor, above))
    return _side_by_side(written)


def _leading(factors: tuple[Node, ...], *, are_divisors: bool) -> tuple[Node, ...]:
    ends = (i for i, factor in enumerate(factors) if (factor.kind is NodeType.DIVISOR) != are_divisors)
    return factors[: next(ends, len(factors))]


def _row(factors: tuple[Node, ...]) -> str:
    return to_latex(factors[0]) if len(factors) == 1 else _side_by_side([_factor(node) for node in factors])


def _factor(node: Node) -> str:
    latex = _bracketed_if(node, _LOOSER_THAN_PRODUCT)
    return _bracketed(latex) if latex.startswith("-") else latex


def _side_by_side(factors: list[str]) -> str:
    """A ∑ is bracketed unless it comes last, since its term would seem to run on."""
    closed = (_bracketed(f) if r"\sum" in f and not f.startswith(r"\left") else f for f in factors[:-1])
    latex, *later = *closed, factors[-1]
    for factor in later:
        if factor[0].isdigit() or factor.startswith(r"\frac"):
            latex += r" \cdot"
        elif factor.startswith(r"\mathrm"):
            latex += r" \,"
        latex += " " + factor
    return latex


def _power(base: Node, exponent: Node) -> str:
    is_plain_number = base.kind is NodeType.NUMBER and "e" not in base.text.lower()
    is_closed = is_plain_number or base.kind is NodeType.LETTER or (base.kind, base.text) == (NodeType.CALL, "abs")
    return f"{to_latex(base) if is_closed else _bracketed(to_latex(base))}^{{{_exponent(exponent)}}}"


def _exponent(node: Node) -> str:
    """A fraction of two numbers stays on one line, since stacked it is too small to read."""
    kinds = [part.kind for part in node.walk()]
    if (
        kinds == [NodeType.PRODUCT, NodeType.NUMBER, NodeType.DIVISOR, NodeType.NUMBER]
        and node.parts[1].parts[0].text.isdigit()
    ):
        return "/".join(map(to_latex, node.parts))
    return to_latex(node)


def _call(node: Node) -> str:
    arguments = ", ".join(map(to_latex, node.parts))
    if node.text == "log1p":
        return r"\mathrm{ln}" + _bracketed(_sum((Node(NodeType.NUMBER, text="1"), *node.parts)))
    if node.text == "factorial":
        return (arguments if arguments.isalnum() else _bracketed(arguments)) + "!"
    if node.text in ENCLOSURES:
        return arguments.join(ENCLOSURES[node.text])
    return _FUNCTIONS.get(node.text, rf"\mathrm{{{node.text}}}") + _bracketed(arguments)


def _comparison(node: Node) -> str:
    first, *later = (_bracketed_if(part, _CONDITIONS) for part in node.parts)
    pairs = zip(node.text.split(), later, strict=True)
    return first + "".join(f" {_RELATIONS.get(relation, relation)} {side}" for relation, side in pairs)


def _cases(parts: tuple[Node, ...]) -> str:
    pairs = zip(parts[::2], parts[1::2], strict=False)
    rows = [f"{to_latex(value)} & {to_latex(condition)}" for condition, value in pairs]
    if len(parts) % 2:
        rows.append(to_latex(parts[-1]) + r" & \mathrm{otherwise}")
    return r"\begin{cases} " + r" \\ ".join(rows) + r" \end{cases}"
