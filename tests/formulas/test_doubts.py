import re

import pytest

import hsstudio
from hsstudio.files import sources
from hsstudio.formulas import parse_formula
from hsstudio.formulas.spellings import SPELLINGS
from hsstudio.problem.problem import Problem, Settings, Variant
from hsstudio.problem.remarks import formula_remarks
from hsstudio.problem.wave import EXAMPLE_FORMULAS, Wave

OTHER_READINGS = {
    "Acos(x/5)": "A cos(x/5)",
    "asin(x)+bcos(x)": "a sin(x)+bcos(x)",
    "exp(-x^2/2σ^2)": "exp(-x^2/(2σ^2))",
    r"e^{-x^2/2\sigma^2}": r"e^{-x^2/(2\sigma^2)}",
    r"x/\sqrt{2}\sigma": r"x/(\sqrt{2}\sigma)",
    r"1/4\nu x": r"1/(4\nu x)",
    r"2\frac{1}{2}x": r"(2+\frac{1}{2})x",
    "1/1+x^2": "1/(1+x^2)",
    "√1-x²": "√(1-x²)",
    "exp -x^2/2": "exp(-x^2/2)",
    "x.*sinc(x)": "",
    "ArcCot[x]": "",
    "1/2x": "1/(2x)",
    "x/(x+5)(x+6)": "x/((x+5)(x+6))",
    "cos πx/2": "cos(πx/2)",
    r"\cos\pi x/2": r"\cos(\pi x/2)",
    "sin 2*pi*x": "sin(2*pi*x)",
    "e^-2x": "e^(-2x)",
    "e^-x^2/2": "e^(-x^2/2)",
    "|x|^2/3": "|x|^(2/3)",
    "√2x": "√(2x)",
    "max(0,1-0,5|x|)": "max(0,1-0.5|x|)",
    "{x<0: 1, x<1: 0,5}": "{x<0: 1, x<1: 0.5}",
    "E^(-x^2)": "e^(-x^2)",
    "EXP(-X^2)": "EXP(-x^2)",
    "exp(-(x-xc)^2)": "exp(-(x-x_c)^2)",
    "sqrt(x^2+eps)": "sqrt(x^2+ε)",
    "eps0+x": "ε_0+x",
    "x H(x)": "x heaviside(x)",
    "1/(1+x2)": "1/(1+x^2)",
    "(x+1)2": "(x+1)^2",
    "xe-x": "xe^(-x)",
    "sin2(x)": "sin^2(x)",
    "log10 x": "log_10 x",
    "fabs(x)": "abs(x)",
    "ch(2x)": "cosh(2x)",
    "sin(x-t)": "",
    "\frac{1}{2} sin(x)": r"\frac{1}{2} sin(x)",
    "\tau x": r"\tau x",
    "u_x = -x": "",
    "d/dx exp(-x^2)": "",
    "2f(x)": "",
    **dict.fromkeys(["J_0(3x)", r"\Phi(x)", "Φ(x-1)", r"-J_{1}\left(x+2\right)", "P_2(cos x)^2", "W(x/2)"], ""),
    r"\{x\}(1-\{x\})": "mod(x, 1)(1- mod(x, 1))",
    "{x}(1-{x})": "mod(x, 1)(1- mod(x, 1))",
    r"\left\{\frac{x}{2}\right\}^2": r"mod(\frac{x}{2}, 1)^2",
    "exp(i x)": "",
    "np.fmod(x,1)": "np.rem(x,1)",
    "sin(M_PI*x)": "sin(pi*x)",
    "0.5f*x": "0.5*x",
    "1.0d0 + x": "1.0e0 + x",
    "2.5D-3*x": "2.5e-3*x",
    "dsqrt(1+x**2)": "sqrt(1+x**2)",
    "|x|¹.5": "|x|^1.5",
    "exp(-x¹0)": "exp(-x^10)",
    "x ex": "x e^x",
    "xe{-x²}": "xe^{-x²}",
    "|x|{2/3}": "|x|^{2/3}",
    "|x|²/3": "|x|^(2/3)",
    "cosh(x - [x] - 1/2)": "cosh(x - floor(x) - 1/2)",
}
ORDINARY = """
x; -x; 2x+1; x^2/2; x^3/3 - x; 1/2 x; 1/2 sin(x); 1/2*x; (1/2)x; x/2 exp(-x); sin x/x; sin(x)/2; sin 2x cos x; sin2x
sin x + 1; 2sin(3πx); cos(pi x); cos(2pix); a sin(kx); asin(x); ArcCos[x]; Ae^(-kx^2); xe^-x; xe^(-x^2); e^-x^2; e^x/2
e^xsin(x); ax^2+bx+c; a^2x^2; abx(1-x); x(1-x); a(x+1); x²/2; e^(−x²); exp(-x^2/(2σ^2)); 1/(1+x^2); 1/cosh(x)^2; x/√2
max(0,1-|x|); max(0, 1 - x^2); min(1,2-x,x); min(x+1,1-x,2); clamp(x,0,1); clip(x,-1,1); {x<0:0,1}; {x<0:0,0<=x<1:x,1}
if(x<0,0,1); |x|^(2/3); -tanh(x/ε); sech^2(x); 1e-3x; 2e-3 x; 10^-3x; x^2e^-x; a1 x + a2; (x-x1)(x-x2); exp(-(x-x0)^2)
u(x) = x; u_0 = x; log2(x); ln 2 * x; sqrt(2)x; √(2x); ½x; sin(x)cos(x); x sin x; E x; A/2 (1+cos x); 3/4 a x; x^2/L^2
x{x>0}; max{0,x}; 0.5L; 2d - 1; x²/3; min(x,1e-3,1); Sin[x] - x; x_+/a; sin½a
U_0(1-x^2); a(x/L)^2; a (x/2); a(x>0); J_0*(3x); e^{x}; \\frac{x}{2}; \\exp\\{-x\\}; 2\\{1-(x-1)^2\\}; \\max\\{0,x\\}
"""


@pytest.mark.parametrize(("text", "other"), OTHER_READINGS.items())
def test_a_second_reading_draws_one_remark_and_switching_settles_it(text, other):
    (doubt,) = parse_formula(text).doubts
    assert doubt.other == other
    assert not other or parse_formula(other).remarks == ()


@pytest.mark.parametrize("row", SPELLINGS, ids=lambda row: row.example)
def test_each_doubtful_spelling_is_found_in_its_example(row):
    match, doubt = re.search(row.pattern, row.example), parse_formula(row.example).doubts[0]
    assert match.expand(row.reading) in doubt.remark
    assert bool(doubt.other) == bool(row.spelling)
    assert not doubt.other or parse_formula(doubt.other).remarks == ()


def test_ordinary_formulas_draw_no_remark():
    texts = [text for line in ORDINARY.strip().splitlines() for text in line.split("; ")]
    texts += [text for text, _ in EXAMPLE_FORMULAS.values()]
    assert {text: parse_formula(text).remarks for text in texts if parse_formula(text).remarks} == {}


def test_presets_and_lessons_draw_no_remark():
    assert [remark for name in sources.builtins() for remark in formula_remarks(hsstudio.load(name).problem)] == []


def test_each_formula_of_a_problem_is_named_in_its_remark():
    problem = Problem(Wave(formula="2a", excess="e^-2x"), Settings(alpha="1/2x"), variants=(Variant(alpha="Acos(x)"),))
    assert formula_remarks(problem) == [
        "The wave: The formula has no x, so the wave is flat.",
        "The excess: In e^-2x, the power is only -2. You may mean e^(-2x).",
        "α: In 1/2x, only 2 divides. You may mean 1/(2x).",
        "α of variant 1: Acos is read as arccos. For a product, write A cos.",
    ]
