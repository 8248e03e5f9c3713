"""One token of a formula."""

from typing import NamedTuple

OPENERS = frozenset({"_LPAR", "LBRACE", "_LBAR"})
CLOSERS = frozenset({"_RPAR", "_RBRACE", "_RBAR"})
OPERAND_ENDS = CLOSERS | {"NUMBER", "LETTER", "PART"}


class Token(NamedTuple):
    """`kind` is a terminal of the grammar. `position` counts the typed characters from 1, and `end` is the last."""

    kind: str
    text: str
    position: int
    end: int
