"""The grammar of formulas. The only module that imports lark."""

from functools import cache, partial
from types import SimpleNamespace

import lark

from hsstudio.formulas.building import RULES, build
from hsstudio.formulas.scanner import with_products
from hsstudio.formulas.tokens import Token
from hsstudio.formulas.tree import Node
from solver.errors import InputError

# Brackets are limited already. This stops x^x^x^… and − − − … x from exhausting Python's stack.
MAX_DEPTH = 100

# Where a rule could end or go on, the parser goes on: that makes sin 2x the sine of 2x,
# and lets the term of a ∑ run to the next + or −.
# GAP is a product without a sign that ends such an argument.
_GRAMMAR = """
?formula: sum | sum _IF any_of _ELSE choice -> conditional
?choice: any_of | any_of _IF any_of _ELSE choice -> conditional
?sum: product (SIGN product)*
?product: factor (TIMES factor | GAP factor | power)*
?factor: power | SIGN factor -> signed
?power: primary | primary _POWER factor -> raised | bare_call | ROOT factor -> root | series
series: _SIGMA _LPAR entries _RPAR _OF product
?primary: simple | group | call | primary PART -> part
?simple: NUMBER -> number | LETTER -> letter | _LBAR sum _RBAR -> absolute | LBRACE entries _RBRACE -> braces
group: _LPAR choice _RPAR

call: head _LPAR entries _RPAR
bare_call: head argument
head: FUNCTION | FUNCTION _POWER order
?order: simple | group | SIGN order -> signed
?argument: run | call | bare_call | SIGN argument -> signed | ROOT factor -> root
?run: first later* -> product
?first: simple | simple _POWER factor -> raised
?later: first | group | group _POWER factor -> raised

entries: entry (_COMMA entry)*
entry: choice (_COLON sum)?
?any_of: all_of (_OR all_of)*
?all_of: comparison (_AND comparison)*
?comparison: sum (RELATION sum)*

%declare NUMBER LETTER FUNCTION SIGN TIMES GAP ROOT RELATION PART _IF _ELSE _SIGMA _OF
%declare _POWER _AND _OR _COMMA _COLON _LPAR _RPAR LBRACE _RBRACE _LBAR _RBAR
"""
_HINTS = {
    "_COMMA": " Type one formula alone: its interval and its sliders' values are given apart from it.",
    "RELATION": " A condition belongs in braces, as in {x < 0: 0, x}.",
    "_COLON": " Cases are written {x < 0: 0, x}.",
}


def parse_tree(tokens: list[Token], text: str) -> Node:
    tree = _parse(list(with_products(tokens, text)), len(text.rstrip()))
    if tree.depth() > MAX_DEPTH:
        raise InputError(f"The formula is nested more than {MAX_DEPTH} operations deep.")
    return tree


def _parse(tokens: list[Token], length: int) -> Node:
    parser = _parser().parse_interactive()
    for token in tokens:
        try:
            parser.feed_token(lark.Token(token.kind, token.text, start_pos=token.position, end_pos=token.end))
        except lark.UnexpectedToken:
            hint = _HINTS.get(token.kind, "")
            raise InputError(f"Unexpected '{token.text}' at character {token.position}.{hint}") from None
    try:
        return parser.feed_token(lark.Token("$END", ""))
    except lark.UnexpectedToken:
        raise InputError(f"The formula ends too early: something must follow character {length}.") from None


@cache
def _parser() -> lark.Lark:
    builders = SimpleNamespace(**{name: partial(build, rule) for name, rule in RULES.items()})
    return lark.Lark(
        _GRAMMAR, start="formula", parser="lalr", lexer="basic", transformer=builders, keep_all_tokens=True
    )
