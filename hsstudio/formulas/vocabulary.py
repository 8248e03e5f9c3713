"""The functions, constants and letters that a formula may name."""

import math
from collections.abc import Callable
from functools import reduce
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats

LETTER = "[A-Za-zΑ-ΡΣ-Ωα-ω]"
SUBSCRIPT = r"_\{[A-Za-z0-9]+\}|_[0-9]+|_[A-Za-z]+|[₀-₉]+"
SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿˣ"


class KnownFunction(NamedTuple):
    compute: Callable[..., Floats]
    least_arguments: int = 1
    most_arguments: float = 1


def _reciprocal_of(function: Callable[[Floats], Floats]) -> KnownFunction:
    return KnownFunction(lambda x: 1 / function(x))


def _elementwise(function: Callable[[float], float]) -> KnownFunction:
    return KnownFunction(lambda x: np.asarray(np.frompyfunc(function, 1, 1)(x), dtype=np.float64))


def _factorial(n: float) -> float:
    """Γ(n + 1). It is infinite at a pole and beyond the floats, so that a term that it divides is 0."""
    try:
        return math.gamma(n + 1)
    except (OverflowError, ValueError):
        return math.inf


FUNCTIONS = {
    "sin": KnownFunction(np.sin),
    "cos": KnownFunction(np.cos),
    "tan": KnownFunction(np.tan),
    "cot": _reciprocal_of(np.tan),
    "sec": _reciprocal_of(np.cos),
    "csc": _reciprocal_of(np.sin),
    "sinh": KnownFunction(np.sinh),
    "cosh": KnownFunction(np.cosh),
    "tanh": KnownFunction(np.tanh),
    "coth": _reciprocal_of(np.tanh),
    "sech": _reciprocal_of(np.cosh),
    "csch": _reciprocal_of(np.sinh),
    "arcsin": KnownFunction(np.arcsin),
    "arccos": KnownFunction(np.arccos),
    "arctan": KnownFunction(np.arctan),
    "arccot": KnownFunction(lambda x: np.pi / 2 - np.arctan(x)),
    "arcsinh": KnownFunction(np.arcsinh),
    "arccosh": KnownFunction(np.arccosh),
    "arctanh": KnownFunction(np.arctanh),
    "exp": KnownFunction(np.exp),
    "ln": KnownFunction(np.log),
    "log2": KnownFunction(np.log2),
    "log10": KnownFunction(np.log10),
    "sqrt": KnownFunction(np.sqrt),
    "cbrt": KnownFunction(np.cbrt),
    "abs": KnownFunction(np.abs),
    "sign": KnownFunction(np.sign),
    "heaviside": KnownFunction(lambda x, at_zero=0.5: np.heaviside(x, at_zero), 1, 2),
    "floor": KnownFunction(np.floor),
    "ceil": KnownFunction(np.ceil),
    "round": KnownFunction(lambda x: np.trunc(x + np.copysign(0.5, x))),
    "sinc": KnownFunction(lambda x: np.where(x == 0, 1.0, np.sin(x) / x)),
    "erf": _elementwise(math.erf),
    "erfc": _elementwise(math.erfc),
    "mod": KnownFunction(np.mod, 2, 2),
    "min": KnownFunction(lambda *values: reduce(np.minimum, values), 2, math.inf),
    "max": KnownFunction(lambda *values: reduce(np.maximum, values), 2, math.inf),
    "clamp": KnownFunction(lambda x, low, high: np.minimum(np.maximum(x, low), high), 3, 3),
}

# The spellings that are found even inside a run of letters, as in xsinx, in lower case.
# pow and piecewise look like functions but are read as syntax.
FUNCTION_NAMES = {name: name for name in (*FUNCTIONS, "pow", "piecewise")} | {
    "asin": "arcsin",
    "acos": "arccos",
    "atan": "arctan",
    "acot": "arccot",
    "asinh": "arcsinh",
    "acosh": "arccosh",
    "atanh": "arctanh",
    "arsinh": "arcsinh",
    "arcosh": "arccosh",
    "artanh": "arctanh",
    "cosec": "csc",
    "cosech": "csch",
    "tg": "tan",
    "ctg": "cot",
    "arctg": "arctan",
    "log": "ln",
    "lg": "log10",
    "sgn": "sign",
    "signum": "sign",
    "step": "heaviside",
    "ceiling": "ceil",
    "minimum": "min",
    "maximum": "max",
    "clip": "clamp",
    "if": "piecewise",
    "where": "piecewise",
}

_RARER_FUNCTIONS = {
    "arcsec": KnownFunction(lambda x: np.arccos(1 / x)),
    "arccsc": KnownFunction(lambda x: np.arcsin(1 / x)),
    "arccoth": KnownFunction(lambda x: np.arctanh(1 / x)),
    "arcsech": KnownFunction(lambda x: np.arccosh(1 / x)),
    "arccsch": KnownFunction(lambda x: np.arcsinh(1 / x)),
    "atan2": KnownFunction(np.arctan2, 2, 2),
    "hypot": KnownFunction(np.hypot, 2, 2),
    "rem": KnownFunction(np.fmod, 2, 2),
    "log1p": KnownFunction(np.log1p),
    "expm1": KnownFunction(np.expm1),
    "square": KnownFunction(np.square),
    "ramp": KnownFunction(lambda x: np.maximum(x, 0)),
    "unitstep": KnownFunction(lambda x: np.heaviside(x, 1)),
    "factorial": _elementwise(_factorial),
    "boole": KnownFunction(lambda holds: holds),
}
FUNCTIONS |= _RARER_FUNCTIONS

# The spellings that count only as whole words, so that they take no product of letters apart.
WHOLE_NAMES = {name: name for name in _RARER_FUNCTIONS} | {
    "arctan2": "atan2",
    "cotg": "cot",
    "cotan": "cot",
    "arcctg": "arccot",
    "power": "pow",
    "relu": "ramp",
    "heavisidetheta": "heaviside",
    "realabs": "abs",
    "cuberoot": "cbrt",
}
ALL_NAMES = FUNCTION_NAMES | WHOLE_NAMES

CONSTANTS = {"e": math.e, "π": math.pi}

GREEK = {
    "alpha": "α",
    "beta": "β",
    "gamma": "γ",
    "delta": "δ",
    "epsilon": "ε",
    "zeta": "ζ",
    "eta": "η",
    "theta": "θ",
    "kappa": "κ",
    "lambda": "λ",
    "mu": "μ",
    "nu": "ν",
    "xi": "ξ",
    "pi": "π",
    "rho": "ρ",
    "sigma": "σ",
    "tau": "τ",
    "phi": "φ",
    "chi": "χ",
    "psi": "ψ",
    "omega": "ω",
}

RELATIONS = {
    "<": np.less,
    "≤": np.less_equal,
    ">": np.greater,
    "≥": np.greater_equal,
    "=": np.equal,
    "≠": np.not_equal,
}
