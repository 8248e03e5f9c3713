import contextlib
import pickle
from math import atan, cos, cosh, e, exp, fmod, log, pi, sin, sqrt, tan

import numpy as np
import pytest
import ziamath

import hsstudio
from hsstudio.formulas import dialects, parse_formula, parse_number
from hsstudio.problem.problem import Problem
from hsstudio.problem.wave import Wave
from solver.errors import InputError

X = [-1.7, -0.4, 0.3, 1.0, 2.5]
PASTED = [
    (
        lambda x: 1 / (1 + x * x),
        [r"\frac{1}{1+x^2}", r"$$u_0(x) = \dfrac1{1+x^{2}}.$$", r"{1 \over 1+x^2}", "1./(1+x.^2);"],
    ),
    (lambda x: sin(pi * x), [r"\sin\left(\pi x\right)", r"\(\sin\pi x\)", r"Sin[\[Pi] x]", "Math.sin(Math.PI*x)"]),
    (lambda x: sin(pi * x / 2), [r"\sin\frac{\pi}{2}x", r"\sin\Bigl(\tfrac\pi2\,x\Bigr)", r"\sin \frac{\pi x}{2}"]),
    (
        lambda x: x * sin(x) ** 2,
        [r"\sin^{2}{\left(x \right)} x", r"x\cdot\sin^2x", "x sin\u2061(x)^2", "𝑥 sin^2\u2061〖𝑥〗"],
    ),
    (
        lambda x: exp(-x * x),
        [
            *("np.exp(-x**2)", "lambda x: math.exp(-x**2)", "f = @(x) exp(-x.^2);", "f := x -> exp(-x^2);"),
            *(
                "u[x_] := Exp[-x^2]",
                r"\mathrm{e}^{-x^2}",
                r"{\displaystyle f(x)=e^{-x^{2}}}",
                r"\exp\left\{-x^2\right\}",
            ),
            *(r"e^{-x^2}, \quad x\in\mathbb{R}.", "np.exp(-x*x)  # a bump"),
            r"\begin{equation}\label{eq:u} \bar u(x) = {\rm e}^{-x^2}, \end{equation}",
        ],
    ),
    (
        lambda x: max(0, 1 - abs(x)),
        [
            *(
                "(1-|x|)_+",
                r"\left(1-\left|x\right|\right)_{+}",
                "(1-|x|)^+",
                r"\max\{0, 1-\lvert x\rvert\}",
                "(|x|-1)_-",
            ),
            *(r"(1-|x|)\mathbb{1}_{[-1,1]}(x)", r"(1-|x|)\chi_{\{|x|<1\}}", "Ramp[1-Abs[x]]", "(1-|x|) Boole[|x|<1]"),
            *("1 - abs(x) if abs(x) < 1 else 0", "Piecewise[{{1+x, -1<x<0}, {1-x, 0<=x<1}}]"),
            "np.where((x < -1) | (x > 1), 0, 1 - np.abs(x))",
            *("Piecewise((0, Abs(x) > 1), (1 - Abs(x), True))", "If[x < -1 || x > 1, 0, 1 - Abs[x]]"),
            r"\begin{cases} 1+x, & x\in[-1,0), \\[2pt] 1-x & \text{if } 0\le x\leq 1,"
            r"\\ 0 & \text{otherwise}.\end{cases}",
            r"\left\{\begin{array}{ll} 0 & \mbox{for $x \in (-\infty,-1)$ or $x>1$}"
            r"\\ 1-|x| & \text{else}\end{array}\right.",
            r"\left\{\left|x\right|<1:1-\operatorname{abs}\left(x\right),0\right\}",
        ],
    ),
    (lambda x: sqrt(1 + x * x), [r"\sqrt{1+x^2}", r"\sqrt[4]{(1+x^2)^2}", "np.hypot(1, x)", "np.power(1+x*x, .5)"]),
    (lambda x: 1 / cosh(x) ** 2, [r"\operatorname{sech}^2(x)", r"\mathrm{sech}^{2}\,x", r"\frac{1}{\cosh^2 x}"]),
    (lambda x: log(1 + x * x), ["log1p(x^2)", "np.log1p(np.square(x))", r"\ln\!\left(1+x^2\right)"]),
    (lambda x: log(x * x, 3), [r"\log_{3}\left(x^2\right)", "Log[3, x^2]", "math.log(x*x, 3)"]),
    (lambda x: 1 / tan(x / 4 + 1.5), ["ctg(x/4+1.5)", "cotg(x/4+1.5)"]),
    (atan, ["atan2(x,1)", "np.arctan2(x, 1)", "ArcTan[1, x]"]),
    (lambda x: sin(pi * x) / (pi * x), ["np.sinc(x)", "Sinc[Pi x]"]),
    (lambda x: 0.0015 * x, ["1.5*^-3 x", r"1{,}5\times10^{-3}x"]),
    (lambda x: e**x - 2**x - 1, ["expm1(x) - np.exp2(x)"]),
    (lambda x: exp(-x * x), ["e⁽-x²)", "e⁻x²", "(1/e)⁽x²)", "u|_{t=0} = 1.0_dp*exp(-x**2)"]),
    (lambda x: x * sin(x), [r"\sin{x}x"]),
    (lambda x: exp(sin(x)), ["eŝin(x)"]),
    (lambda x: 1 / cosh(x), [r"{\rm sech}(x)", r"\mathop{\mathrm{sech}} x", r"{\operatorname{sech}}(x)"]),
    (lambda x: x * pi / sqrt(2), ["M_PI_2*M_SQRT2*x"]),
    (lambda x: fmod(x, 1), ["rem(x, 1)"]),
    (
        lambda x: not 0.3 <= x < 1,
        [r"(x \notin [0.3,1))", r"\chi_{\R\setminus[0.3,1)}", "1_{(-∞,0.3)∪[1,∞)}", "(x ∉ [0.3,0.5]∪(0.5,1))"],
    ),
    (lambda x: 0.3 < x <= 1, ["(x ∉ (-∞,0.3] ∪ (1,∞))", "(x ∈ (0.3,1])"]),
    (lambda x: cos(x // 1), [r"\cos\lfloor x\rfloor"]),
]


@pytest.mark.parametrize(("text", "right"), [(text, right) for right, texts in PASTED for text in texts])
def test_pasted_formulas_have_their_values_and_draw_no_remark(text, right):
    formula = parse_formula(text)
    np.testing.assert_allclose(formula.bind({})(np.array(X)), [right(x) for x in X], rtol=1e-13, atol=1e-15)
    assert formula.remarks == ()
    assert ziamath.Latex(formula.latex).svg()


@pytest.mark.parametrize("rule", dialects.RULES, ids=lambda rule: rule.name)
def test_each_rule_is_needed_to_rewrite_its_example(rule, monkeypatch):
    def rewritten():
        return dialects.to_plain(rule.example).text.replace(" ", "")

    assert rewritten() == rule.plain.replace(" ", "")
    assert parse_formula(rule.example).latex == parse_formula(rule.plain).latex
    monkeypatch.setattr(dialects, "RULES", [other for other in dialects.RULES if other is not rule])
    with contextlib.suppress(InputError):
        assert rewritten() != rule.plain.replace(" ", "")


def test_names_with_digits_and_subscripts_are_sliders():
    assert parse_formula(r"a1 exp(-(x-x0)^2) + \varepsilon_{\mathrm{in}} x_0").parameters == ("a_1", "x_0", "ε_in")


def test_a_number_may_be_latex():
    assert parse_number(r"\frac{2}{\pi}") == 2 / pi


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("gauss(x)", r"Write it out, as in exp\(-x\^2\)"),
        ("u(x,t)=sin(x-t)", "only t = 0"),
        ("exp(-0,5x^2)", "character 7. Decimals take a point, as in 0.5"),
        ("sin(х)", "character 5 is Cyrillic"),
        (r"\{2x\in[0,1]: 1, 0\}", "Only x itself"),
        ("χ_[0,1](x-1)", "argument or a factor"),
        ("du/dx = x", "left side is a derivative"),
        ("u'(x) = x", "Derivatives"),
        (r"\frac{d}{dx} x", "derivative"),
        (r"\frac{1}{2} + \foo", r"\\foo at character 15"),
        (r"\frac{1}{2} +* x", r"'\*' at character 14"),
        (r"\begin{cases}\end{cases}", "Unexpected"),
        (r"\frac{1}", "argument in braces is missing"),
        ("\tanh(x)", r"a tab.*\\tanh.*single quotes"),
        ("\beta x", r"a backspace.*\\beta"),
    ],
)
def test_a_refusal_names_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        parse_formula(text)


def test_a_bound_formula_can_be_pickled():
    assert pickle.loads(pickle.dumps(parse_formula("a x^2").bind({"a": 2})))(np.array([3.0])) == 18


def test_sliders_from_names_that_format_1_split_are_known():
    assert Problem(Wave(formula="log1p(x^2) + ctg(x)")).obsolete_sliders == {"p", "c"}
    assert Problem(Wave(formula="p log1p(x^2)")).obsolete_sliders == set()


@pytest.mark.parametrize(
    ("text", "at_1"),
    [
        ("E^(-x^2) Sech[x]^2", np.exp(-1) / np.cosh(1) ** 2),
        ("2E^x Abs[x]/E + 1E-1", 2.1),
        ("u[x_] := E^x", np.e),
        (r"E^(\[Pi] x)", np.exp(np.pi)),
    ],
)
def test_e_is_eulers_number_in_a_formula_from_mathematica(text, at_1):
    formula = parse_formula(text)
    assert formula.parameters == formula.remarks == () and formula.bind({})(np.ones(1)) == pytest.approx(at_1)


def test_an_e_that_has_a_value_stays_a_slider(tmp_path):
    assert parse_formula("E sin[x]").parameters == ("E",) and parse_formula("E_1 Sin[x]").parameters == ("E_1",)
    assert hsstudio.formula("E Abs[x]", {"E": 3})(np.ones(1)) == 3
    assert hsstudio.from_formula("E Abs[x]", (0, 2), sliders={"E": 3}).u(np.ones(1)) == 3
    (path := tmp_path / "a.toml").write_text('format = 2\n[initial]\nformula = "E Abs[x]"\n[sliders]\nE = 3\n')
    with pytest.warns(UserWarning, match="has a slider E"):
        hsstudio.save(hsstudio.load(path, alpha=1), path)
        assert hsstudio.load(path).solve().at(0).u(1) == pytest.approx(3)
