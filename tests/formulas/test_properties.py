import math
import operator

import numpy as np
import pytest
import ziamath
from hypothesis import given, settings
from hypothesis import strategies as st

from hsstudio.formulas import parse_formula
from solver.errors import InputError

X, A = -0.7, 1.3
UNARY = {
    "sin({})": math.sin,
    "tanh({})": math.tanh,
    "|{}|": abs,
    "-({})": operator.neg,
    "({})²": lambda v: v * v,
}
BINARY = {
    "({}) + ({})": operator.add,
    "({})−({})": operator.sub,
    "({})({})": operator.mul,
    "({}) / (1 + ({})^2)": lambda p, q: p / (1 + q * q),
    "max({}, {})": max,
}
PIECES = [*"xae120.+-*/^()[]{}|,:<=_²√½π ", "sin", "max", "if", "log", "pi", "and", "1e308"]
PIECES += [r"\frac", r"\sqrt", r"\left", r"\right", r"\begin{cases}", r"\end{cases}", "&", "$", "1_", "Log[", "atan2"]
PIECES += [r"\sum", "_{k=1}", "^3", "sum(", ",k=1..2)", " for k in range(2)", "k", "∉", "∪", "⁽", "⁻"]


def combine(forms, *operands):
    return st.builds(
        lambda form, *parts: (form.format(*(text for text, _ in parts)), forms[form](*(v for _, v in parts))),
        st.sampled_from(list(forms)),
        *operands,
    )


texts_with_values = st.recursive(
    st.sampled_from([("x", X), ("a", A), ("2", 2.0), ("0.25", 0.25), ("pi", math.pi), ("2ax", 2 * A * X)]),
    lambda inner: combine(UNARY, inner) | combine(BINARY, inner, inner),
    max_leaves=8,
)


@given(texts_with_values)
def test_a_formula_has_the_value_that_plain_python_gives(example):
    text, value = example
    assert parse_formula(text).bind({"a": A})(np.array([X]))[0] == pytest.approx(value, rel=1e-9)


@settings(max_examples=20)
@given(texts_with_values)
def test_every_formula_can_be_typeset(example):
    assert ziamath.Latex(parse_formula(example[0]).latex).svg()


@settings(max_examples=300)
@given(st.lists(st.sampled_from(PIECES), max_size=8).map("".join) | st.text(max_size=8))
def test_any_text_is_either_usable_or_refused(text):
    try:
        formula = parse_formula(text)
    except InputError:
        return
    assert all(parse_formula(doubt.other) for doubt in formula.doubts if doubt.other)
    values = dict.fromkeys(formula.parameters, -1.0)
    assert formula.bind(values)(np.zeros((2, 3))).shape == (2, 3)
    assert formula.bind(values, (-1, 0))(np.zeros(1)).shape == (1,)
    assert (np.abs(formula.landmarks((-1, 1), values)) <= 1).all()
