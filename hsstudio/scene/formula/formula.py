"""A parsed formula and what can be asked of it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from hsstudio.scene.formula.abridging import abridge
from hsstudio.scene.formula.evaluation import evaluate_at
from hsstudio.scene.formula.landmarks import find_landmarks
from hsstudio.scene.formula.latex import to_latex
from hsstudio.scene.formula.scanner import blank_left_side
from hsstudio.scene.formula.tree import Node
from hsstudio.scene.formula.vocabulary import CONSTANTS
from solver.arrays import Floats, Function
from solver.errors import InputError


@dataclass(frozen=True)
class Formula:
    """A function of x. `parameters` are its other letters, in order of appearance."""

    text: str
    parameters: tuple[str, ...]
    uses_x: bool
    latex: str
    _tree: Node = field(repr=False, compare=False)

    def bind(self, values: Mapping[str, float]) -> Function:
        """The function of x for these parameter values. It gives NaN where it is not defined."""
        known = self._values_of_letters(values)
        return lambda x: evaluate_at(self._tree, np.asarray(x, dtype=np.float64), known)

    def landmarks(self, interval: tuple[float, float], values: Mapping[str, float]) -> Floats:
        """Ascending places in the interval where a narrow bump, a front or a corner may be."""
        return find_landmarks(self._tree, interval, self._values_of_letters(values))

    def _values_of_letters(self, values: Mapping[str, float]) -> dict[str, float]:
        if missing := [name for name in self.parameters if name not in values]:
            raise InputError(f"The formula needs a value for {', '.join(missing)}.")
        return CONSTANTS | {name: float(values[name]) for name in self.parameters}


@lru_cache(maxsize=256)
def parse_formula(text: str) -> Formula:
    """Read a formula, or raise an InputError that says what is wrong and at which character."""
    from hsstudio.scene.formula.grammar import parse_tree  # lark is slow to import

    tree = parse_tree(blank_left_side(text))
    letters = tree.letters()
    parameters = tuple(name for name in letters if name != "x" and name not in CONSTANTS)
    return Formula(text, parameters, "x" in letters, to_latex(abridge(tree)), tree)
