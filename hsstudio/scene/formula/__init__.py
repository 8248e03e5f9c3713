"""Formulas as a mathematician types them. They are parsed, and never run as Python."""

from hsstudio.scene.formula.doubts import Doubt
from hsstudio.scene.formula.formula import Formula, parse_formula
from hsstudio.scene.formula.number import parse_number

__all__ = ["Doubt", "Formula", "parse_formula", "parse_number"]
