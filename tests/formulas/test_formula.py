import math
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import ziamath

from hsstudio.formulas import parse_formula, parse_number
from hsstudio.formulas.vocabulary import ALL_NAMES
from solver.data.halving import bending_energy
from solver.errors import InputError

X = np.array([-1.7, -0.4, 0.0, 0.3, 1.0, 2.5])
READINGS = {
    "cos(pi x)": lambda x: math.cos(math.pi * x),
    "2sin(3πx)": lambda x: 2 * math.sin(3 * math.pi * x),
    "pix": lambda x: math.pi * x,
    "Sin[Pi x]": lambda x: math.sin(math.pi * x),
    "sin 2x cos x": lambda x: math.sin(2 * x) * math.cos(x),
    "xsinx": lambda x: x * math.sin(x),
    "sin x (1 - x)": lambda x: math.sin(x) * (1 - x),
    "cos 2 (x - 1)": lambda x: math.cos(2 * (x - 1)),
    "sin x^2": lambda x: math.sin(x**2),
    "sin(x)^2 + sin^2 (x) + sin²x": lambda x: 3 * math.sin(x) ** 2,
    "tan^-1(x)": math.atan,
    "e^(−x²)": lambda x: math.exp(-x * x),
    "e^{-x^2}": lambda x: math.exp(-x * x),
    "-x**2 + 2^3^2": lambda x: 512 - x * x,
    "1/2x": lambda x: x / 2,
    "2e-1x + 2e-x": lambda x: 0.2 * x + 2 * math.e - x,
    "3·x×2÷4 + √2x + ½": lambda x: 1.5 * x + math.sqrt(2) * x + 0.5,
    "||x| - 1|": lambda x: abs(abs(x) - 1),
    "|x||x - 1|": lambda x: abs(x * (x - 1)),
    "|2|x| - 1|": lambda x: abs(2 * abs(x) - 1),
    "|x - 2|x||": lambda x: abs(x - 2 * abs(x)),
    "x^(2/3)": lambda x: math.cbrt(x) ** 2,
    "x^(1/3)": math.cbrt,
    "min(x, 1, -x) + max(x, 0)": lambda x: min(x, 1, -x) + max(x, 0),
    "asinh(x) + arcsinh(x)": lambda x: 2 * math.asinh(x),
    "ln(2) + log(3) + log2(8) + log_10 100": lambda x: math.log(6) + 5,
    "sech x + erf x + sgn x": lambda x: 1 / math.cosh(x) + math.erf(x) + (x > 0) - (x < 0),
    "sinc(x)": lambda x: math.sin(x) / x if x else 1,
    "{x<0: 0, 0<=x<1: x, 1}": lambda x: min(max(x, 0), 1),
    "piecewise(x < 0, 0, x ≤ 1, x, 1)": lambda x: min(max(x, 0), 1),
    "if(x > 0 and x < 1 or x = 2.5, sqrt(x), 0)": lambda x: math.sqrt(x) if x in (0.3, 2.5) else 0,
    "(x > 0) x + (x > 0)": lambda x: x + 1 if x > 0 else 0,
    "{x > 0: x}": lambda x: x if x > 0 else math.nan,
    "x^(1/2)": lambda x: math.sqrt(x) if x >= 0 else math.nan,
    "9^9^9^9": lambda x: math.inf,
    "u(x) = x": lambda x: x,
    "α(x) = x/8": lambda x: x / 8,
    "y = 2": lambda x: 2,
}


@pytest.mark.parametrize("text", READINGS)
def test_a_formula_is_read_as_a_mathematician_means_it(text):
    formula = parse_formula(text)
    values = formula.bind({})(X)
    assert (values.shape, values.dtype) == (X.shape, np.float64)
    np.testing.assert_allclose(values, [READINGS[text](x) for x in X.tolist()], rtol=1e-14, atol=1e-15)
    assert ziamath.Latex(formula.latex).svg()


@pytest.mark.parametrize(
    ("text", "parameters"),
    [
        ("a(x + 1)", ("a",)),
        ("bx + a b x", ("b", "a")),
        ("abx(1 - x)", ("a", "b")),
        ("A e^(-pi k x)", ("A", "k")),
        ("sigma + σ + ω", ("σ", "ω")),
        ("a_1x + a₁ + x_0 + k_{max}", ("a_1", "x_0", "k_max")),
    ],
)
def test_other_letters_are_parameters_in_order(text, parameters):
    assert parse_formula(text).parameters == parameters


def test_parameters_are_bound_by_name():
    formula = parse_formula("a x + b")
    assert formula.bind({"b": 1, "a": 2, "unused": 5})(np.array([3.0])) == 7
    assert formula.uses_x
    assert not parse_formula("α(x) = a").uses_x
    with pytest.raises(InputError, match="value for b"):
        formula.bind({"a": 1})


def test_the_result_is_never_the_callers_array():
    assert not np.shares_memory(parse_formula("x").bind({})(X), X)


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("1/2x", r"\frac{1}{2} x"),
        ("a-(b-c)", "a - (b - c)"),
        ("(-x)^2", "(-x)^{2}"),
        ("2*3e-4", r"2 \cdot 3 \cdot 10^{-4}"),
        ("|x|^(2/3)", r"\left|x\right|^{2/3}"),
        ("sin pi x/2", r"\frac{\mathrm{sin}(\pi x)}{2}"),
    ],
)
def test_the_latex_shows_the_reading(text, latex):
    assert parse_formula(text).latex == latex


@pytest.mark.parametrize("text", ["x^" * 90 + "x", "√" * 90 + "x", "{x<0: 1, " * 30 + "x" + "}" * 30])
def test_deep_formulas_are_abridged_for_typesetting(text):
    assert "⋯" in parse_formula(text).latex
    assert len(parse_formula(text).latex) < 250


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" ", "empty"),
        ("foo(x)", "Unknown function 'foo' at character 1"),
        ("2 + sinn(x)", "'sinn' at character 5.*'sin'"),
        ("sqr x", "'sqrt'"),
        ("gamma(x + 1)", "Unknown function"),
        ("u = x +* 2", r"'\*' at character 8"),
        ("x +", "character 3"),
        ("sin(x", "character 4 is never closed"),
        ("(x]", "character 3"),
        ("1 + |x", "character 5"),
        ("x 2", "missing before character 3"),
        ("1½", "missing before character 2"),
        ("0,5x", "character 2.*point"),
        ("x < 1", "character 3.*braces"),
        ("{x: 1}", "character 1 must hold cases"),
        ("if(x, 1, 2)", "conditions and values"),
        ("log(x, 2)", "'log' at character 1 takes 1 argument, not 2"),
        ("1e999", "too large"),
        ("nan", "not a finite number"),
        ("__import__('os')", "character 1"),
        ("x+" * 1000 + "x", "limit is 2000"),
        ("(" * 33 + "x" + ")" * 33, "more than 32 deep"),
        ("x^" * 900 + "x", "more than 100"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_formula_is_refused_with_what_and_where(text, message):
    with pytest.raises(InputError, match=message):
        parse_formula(text)


def test_long_and_deep_formulas_within_the_limits_work():
    assert parse_formula("x+" * 999 + "x").bind({})(np.ones(1)) == 1000
    assert parse_formula("-" * 98 + "x").bind({})(np.ones(1)) == 1


@pytest.mark.parametrize(
    ("text", "energy"),
    [
        ("exp(-1e12 (x - c)^2)", math.sqrt(1e12 * math.pi / 2)),
        ("sech(1e6 (x - c))", 2e6 / 3),
        ("max(0, 1 - 1e6 |x - c|)", 2e6),
        ("{x < c: 0, x < c + 2^-20: x - c, x < c + 2^-19: c + 2^-19 - x, 0}", 2**-19),
    ],
)
def test_landmarks_lead_to_narrow_features(text, energy):
    formula, values = parse_formula(text), {"c": 0.3137}
    bending = bending_energy(formula.bind(values), np.array([-4.0, 4.0]), formula.landmarks((-4, 4), values))
    assert bending[0] == pytest.approx(energy, rel=1e-8, abs=0)


@pytest.mark.parametrize(
    ("text", "value"),
    [("2/pi", 2 / math.pi), ("1e-3", 0.001), (" −0.5 ", -0.5), ("½", 0.5), ("√2", 2**0.5), ("10⁻3", 10**-3)],
)
def test_numbers(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize("text", ["", "nan", "-inf", "1e999", "1/0", "0/0", "x", "2a", "a=1", "1_000", "0,5", "2¹0"])
def test_bad_numbers(text):
    with pytest.raises(InputError):
        parse_number(text)


def test_plain_numbers_do_not_import_lark():
    code = "import sys, hsstudio.formulas as f; f.parse_number('-1e-3'); sys.exit('lark' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True, cwd=Path(__file__).parents[2])


def test_every_function_is_documented():
    page = (Path(__file__).parents[2] / "docs/formulas.md").read_text(encoding="utf-8")
    assert [name for name in ALL_NAMES if f"`{name}`" not in page and f"`{name}(" not in page] == []
