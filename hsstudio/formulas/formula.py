"""A parsed formula and what can be asked of it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache, partial

import numpy as np

from hsstudio.formulas import escapes
from hsstudio.formulas.abridging import abridge
from hsstudio.formulas.dialects import plain_characters, to_plain
from hsstudio.formulas.doubts import Doubt, grouping_doubts
from hsstudio.formulas.evaluation import evaluate_at
from hsstudio.formulas.landmarks import find_landmarks
from hsstudio.formulas.latex import to_latex
from hsstudio.formulas.mending import with_limits
from hsstudio.formulas.scanner import tokenize
from hsstudio.formulas.series import counting_letters, written_out
from hsstudio.formulas.spellings import spelling_doubts
from hsstudio.formulas.tokens import Token
from hsstudio.formulas.tree import Node, with_numbers
from hsstudio.formulas.vocabulary import CONSTANTS
from solver.arrays import Floats, Function
from solver.errors import InputError

MAX_LENGTH = 2000
_MOST_DOUBTS = 6
_DECIMAL_COMMA = re.compile(r"(?<![\d.])\d+,\d+")
# Format 1 scenes may hold a slider for these letters, from a reading of log1p and ctg as products.
_SPLIT_OFF = {"log1p": "p", "ctg": "c"}


@dataclass(frozen=True)
class Formula:
    """A function of x. `parameters` are its other letters, in order of appearance. `latex` shows how it was read."""

    text: str
    parameters: tuple[str, ...]
    uses_x: bool
    latex: str
    _tree: Node = field(repr=False, compare=False)

    @property
    def remarks(self) -> tuple[str, ...]:
        """For each part that may have been meant otherwise, how it was read and how to write the other reading."""
        return tuple(doubt.remark for doubt in self.doubts)

    @cached_property
    def doubts(self) -> tuple[Doubt, ...]:
        """The remarks, each with the formula rewritten to the other reading where there is one."""
        if damage := escapes.damage(self.text):
            found = [Doubt(damage, "the backslash", escapes.repaired(self.text))]
        else:
            tokens, tree = _read(self.text)
            found = [*spelling_doubts(self.text, tokens, tree), *grouping_doubts(self.text, tree)]
            found = list({doubt.remark: doubt for doubt in found}.values())
        return tuple(doubt if _is_readable(doubt.other) else Doubt(doubt.remark) for doubt in found[:_MOST_DOUBTS])

    @cached_property
    def whole_parameters(self) -> frozenset[str]:
        """The parameters that are limits of a sum, and so take whole numbers."""
        return frozenset(counting_letters(self._tree)).intersection(self.parameters)

    @cached_property
    def obsolete_parameters(self) -> tuple[str, ...]:
        """Letters that are no parameters, but for which a format 1 scene may have a slider: p in log1p, c in ctg."""
        split_off = {_SPLIT_OFF[token.text] for token in _read(self.text)[0] if token.text in _SPLIT_OFF}
        letters = dict.fromkeys(char for char in plain_characters(self.text) if char.lower() in split_off)
        return tuple(letter for letter in letters if letter not in self.parameters)

    def bind(self, values: Mapping[str, float], interval: tuple[float, float] | None = None) -> Function:
        """Return the function of x for these parameter values.

        It gives NaN where it is not defined, and can be pickled.
        It takes its limit at a removable singularity, and its limit from inside at the ends of the interval.
        """
        letters = self._values_of_letters(values)
        return partial(_evaluate, with_limits(written_out(self._tree, letters), letters, interval), letters)

    def latex_with(self, values: Mapping[str, float]) -> str:
        """Return `latex` with these values, to four digits, in place of the parameters."""
        return to_latex(abridge(with_numbers(self._tree, values)))

    def landmarks(self, interval: tuple[float, float], values: Mapping[str, float]) -> Floats:
        """Return ascending places in the interval where a narrow bump, a front or a corner may be."""
        letters = self._values_of_letters(values)
        return find_landmarks(written_out(self._tree, letters), interval, letters)

    def _values_of_letters(self, values: Mapping[str, float]) -> dict[str, float]:
        if missing := [name for name in self.parameters if name not in values]:
            raise InputError(f"The formula needs a value for {', '.join(missing)}.")
        return CONSTANTS | {name: float(values[name]) for name in self.parameters}


@lru_cache(maxsize=256)
def parse_formula(text: str) -> Formula:
    """Read a formula, or raise an InputError that says what is wrong and at which character.

    >>> parse_formula("a exp(-(x - x0)^2)").parameters
    ('a', 'x_0')
    """
    if not isinstance(text, str):
        raise InputError(f"A formula is text in quotes, such as '0.1' or 'e^(-x^2)', not {type(text).__name__}.")
    if len(text) > MAX_LENGTH:
        raise InputError(f"The formula is too long: it has {len(text)} characters, and the limit is {MAX_LENGTH}.")
    try:
        _, tree = _read(text)
    except InputError as error:
        raise InputError(_likely_cause(text) or str(error)) from None
    letters = written_out(tree, CONSTANTS).letters()
    parameters = tuple(name for name in letters if name != "x" and name not in CONSTANTS)
    return Formula(text, parameters, "x" in letters, to_latex(abridge(tree)), tree)


def _evaluate(tree: Node, letters: Mapping[str, float], x: Floats) -> Floats:
    return evaluate_at(tree, np.asarray(x, dtype=np.float64), letters)


def _read(text: str) -> tuple[list[Token], Node]:
    from hsstudio.formulas.grammar import parse_tree  # lark is slow to import

    source = to_plain(text)
    if re.match(r"\s*\w+\s*[(\[]\s*(?:x_?\s*,\s*t|t_?\s*,\s*x)_?\s*[)\]]\s*:?=", source.text):
        raise InputError("The left side has a t, but a formula gives only t = 0. Write u(x) = …, with 0 for t.")
    if re.match(r"\s*[d∂]\s*\w\s*/\s*[d∂]\s*[xt]\s*=", source.text):
        raise InputError("The left side is a derivative. Type the function itself.")
    tokens = tokenize(source, text)
    return tokens, parse_tree(tokens, text)


def _is_readable(text: str) -> bool:
    try:
        return len(text) <= MAX_LENGTH and bool(_read(text))
    except InputError:
        return False


def _likely_cause(text: str) -> str:
    """Why a formula was refused, where the parser would only name a consequence."""
    if damage := escapes.damage(text):
        return damage
    commas = list(_DECIMAL_COMMA.finditer(text))[:_MOST_DOUBTS]
    for suspects in (*([comma] for comma in reversed(commas)), commas):
        mended = text
        for comma in suspects:
            mended = mended[: comma.start()] + comma[0].replace(",", ".") + mended[comma.end() :]
        if suspects and _is_readable(mended.replace(";", ",")):
            first = suspects[0]
            position = first.start() + first[0].index(",") + 1
            return f"Unexpected ',' at character {position}. Decimals take a point, as in {first[0].replace(',', '.')}."
    return ""
