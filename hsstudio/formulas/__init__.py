"""Formulas as a mathematician types them. They are parsed, and never run as Python."""

from hsstudio.formulas.dialects import with_e_as_slider
from hsstudio.formulas.doubts import Doubt
from hsstudio.formulas.formula import Formula, parse_formula
from hsstudio.formulas.number import parse_number

__all__ = ["Doubt", "Formula", "parse_formula", "parse_number", "with_e_as_slider"]
