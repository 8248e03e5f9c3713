"""Numbers that may be written as constant formulas, such as 2/pi."""

import math
import re

import numpy as np

from hsstudio.formulas.dialects import plain_characters
from hsstudio.formulas.formula import parse_formula
from hsstudio.formulas.scanner import NUMBER
from solver.errors import InputError

_PLAIN = re.compile(rf"[+-]?{NUMBER}")


def parse_number(text: str) -> float:
    """Return the finite value of a number or of a formula without letters."""
    plain = plain_characters(text).strip()
    value = float(plain) if _PLAIN.fullmatch(plain) else _value_of_constant(text)
    if not math.isfinite(value):
        raise InputError(f"{_quoted(text)} is not a finite number.")
    return value


def _value_of_constant(text: str) -> float:
    if not text.strip():
        raise InputError("A number is missing.")
    try:
        formula = parse_formula(text)
    except InputError as error:
        raise InputError(f"{_quoted(text)} is not a number. {error}") from None
    if formula.uses_x or formula.parameters or "=" in text:
        raise InputError(f"{_quoted(text)} is not a number. Write one such as 0.5, 1e-3 or 2/pi.")
    if re.search("[⁰¹²³⁴-⁹][.0-9]", text):  # 2^10, where ^ is a dead key
        raise InputError(f"Only a part of the power in {_quoted(text)} is raised. Write it with ^ or **, as in 2**10.")
    return float(formula.bind({})(np.zeros(1))[0])


def _quoted(text: str) -> str:
    text = text.strip()
    return f"'{text}'" if len(text) <= 40 else f"'{text[:40]}…'"
