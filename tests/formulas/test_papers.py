"""Initial data as papers on the Hunter–Saxton and Camassa–Holm equations write them, each with its plain meaning."""

from math import atan, cos, cosh, erf, exp, log, pi, sin, sinh, sqrt, tanh

import numpy as np
import pytest

import solver
from hsstudio.formulas import parse_formula
from hsstudio.problem.wave import Wave

SLIDERS = {"N": 3, "n": 3, "c": 0.7, "a": 1.2, "A": 2, "ε": 0.4, "α": 0.5, "L": 2, "s": 1.5, "σ": 0.6, "x_0": 0.25}
SLIDERS |= {"p_1": 1, "p_2": -0.5, "q_1": -1, "q_2": 0.5, "x_1": -0.5, "x_2": 1}
X = [-2, -1.3, -1, -0.45, 0, 0.2, 0.5, 1, 1.6, 2]


def hat(x):
    return max(0, 1 - abs(x))


def ramp(x):
    return -min(max(x, 0), 1)


def bump(x):
    return exp(-1 / (1 - x * x)) if abs(x) < 1 else 0


def peakons(x):
    return exp(-abs(x + 1)) - exp(-abs(x - 0.5)) / 2


def fourier(x):
    return sin(x) + sin(2 * x) / 2 + sin(3 * x) / 3


WAVES = {
    r"u_0(x) = \begin{cases} 0, & x \leq 0, \\ -x, & 0 < x \leq 1, \\ -1, & 1 < x, \end{cases}": ramp,
    r"u_0(x) &= \begin{cases} 1, & x < -1, \\ |x|^{\frac{2}{3}}, & -1 \leq x \leq 1, \\ 1, & 1 < x, \end{cases} \\": (
        lambda x: min(1, abs(x) ** (2 / 3))
    ),
    r"u_0(x) = \cos(\pi x)": lambda x: cos(pi * x),
    r"\pi^2 \sin^2(\pi x) \chi_{[0, 4)}(x)": lambda x: (pi * sin(pi * x)) ** 2 * (x >= 0),
    r"\frac{4}{3} \big( - (1-\alpha) \bigl|x \bigr |^{\frac{2}{3}} +1 \big)": lambda x: 4 / 3 - abs(x) ** (2 / 3) / 1.5,
    r"\begin{cases} 1, & x \leq 0, \\ \cos(\pi x) \\ \quad + \frac{\pi}{8} x, & 0 < x, \end{cases} \nonumber": (
        lambda x: cos(pi * x) + pi * x / 8 if x > 0 else 1
    ),
    r"\begin{cases} \sin^2(\pi x), & x \in \big(-2, -1 \big) \cup \big(0, 1 \big), \\ 0, & \text{else}. \end{cases}": (
        lambda x: sin(pi * x) ** 2 * (-2 < x < -1 or 0 < x < 1)
    ),
    r"-x\mathbbm{1}_{[0,1]}(x) - \mathbbm{1}_{(1,\infty)}(x)": ramp,
    r"u(0,x) = -x\chi_{\{0 \le x \le 1\}} - \chi_{\{x > 1\}}": ramp,
    r"u|_{t=0} = \tfrac12\left(|x-1| - |x| - 1\right)": ramp,
    r"\bar{u}(x) = (1-|x|)^{+}": hat,
    r"u_0(x) = \max\{0,\, 1-|x|\}": hat,
    r"\begin{cases} 1-|x|, & x \in [-1,1], \\ 0, & x \notin [-1,1]. \end{cases}": hat,
    r"\begin{cases} 1-|x|, & x \in [-1,1], \\ 0, & x \in \mathbb{R} \setminus [-1,1]. \end{cases}": hat,
    r"\left\{ \begin{array}{ll} 1-|x| & \mbox{if } |x| \le 1 \\ 0 & \mbox{if } |x| > 1 \end{array} \right.": hat,
    r"\left\{ \begin{aligned} &1-|x|, && |x| \le 1, \\ &0, && |x| > 1. \end{aligned} \right.": hat,
    r"u_0(x) = c\,e^{-|x-x_0|}": lambda x: 0.7 * exp(-abs(x - 0.25)),
    r"e^{-|x+1|} - \tfrac{1}{2} e^{-|x-\frac12|}": peakons,
    r"p_1 e^{-|x-q_1|} + p_2 e^{-|x-q_2|}": peakons,
    r"u(0,x) = \sum_{i=1}^{2} p_i e^{-|x-q_i|}": peakons,
    r"\sum_{j=1}^2 p_j |x - x_j|": lambda x: abs(x + 0.5) - abs(x - 1) / 2,
    r"\sum_{k=-N}^{N} (-1)^k e^{-|x-k|}": lambda x: sum((-1) ** k * exp(-abs(x - k)) for k in range(-3, 4)),
    r"\sum_{|k| \le 2} e^{-|x-kL|}": lambda x: sum(exp(-abs(x - 2 * k)) for k in range(-2, 3)),
    r"\sum_{k=1}^{N} \frac{\sin kx}{k}": fourier,
    r"\sum\limits_{1 \leq k \leq n} k^{-1} \sin(kx)": fourier,
    r"\frac{4}{\pi}\sum_{k=0}^{N-1} \frac{\cos((2k+1)x)}{(2k+1)^2}": (
        lambda x: 4 / pi * (cos(x) + cos(3 * x) / 9 + cos(5 * x) / 25)
    ),
    r"\sum_{j=0}^{4} 2^{-js}\cos(2^j x)": lambda x: sum(2 ** (-1.5 * j) * cos(2**j * x) for j in range(5)),
    r"\frac{1}{N}\sum_{n=1}^{N}\sum_{k=1}^{n} \cos kx": lambda x: cos(x) + cos(2 * x) * 2 / 3 + cos(3 * x) / 3,
    r"\frac{\cosh(x - \lfloor x \rfloor - \frac12)}{2\sinh(\frac12)}": lambda x: cosh(x % 1 - 0.5) / 2 / sinh(0.5),
    r"\sgn(x)\left(1 - e^{-|x|}\right)": lambda x: np.sign(x) * (1 - exp(-abs(x))),
    r"{\rm sgn}(x)\,|x|^{2/3}": lambda x: np.sign(x) * abs(x) ** (2 / 3),
    r"A\,{\rm sech}^2(x/\varepsilon)": lambda x: 2 / cosh(x / 0.4) ** 2,
    r"\operatorname{sech}^2\bigl(\tfrac{1}{2}\sqrt{c}\,x\bigr)": lambda x: cosh(sqrt(0.7) * x / 2) ** -2,
    r"-\tanh\frac{x}{\epsilon}": lambda x: -tanh(x / 0.4),
    r"u_0(x) = x e^{-x^2}, \qquad x \in \R.": lambda x: x * exp(-x * x),
    r"\frac{1}{\sqrt{2\pi}\sigma}\exp\Big(-\frac{x^2}{2\sigma^2}\Big)": lambda x: exp(-x * x / 0.72) / sqrt(0.72 * pi),
    r"u_0^{\varepsilon}(x) = \sqrt{x^2+\varepsilon^2}": lambda x: sqrt(x * x + 0.16),
    r"u^0(x) = \sin(2\pi x) + \tfrac14\cos(4\pi x)": lambda x: sin(2 * pi * x) + cos(4 * pi * x) / 4,
    r"\rho_0(x) = 1 + \tanh(x+a) - \tanh(x-a)": lambda x: 1 + tanh(x + 1.2) - tanh(x - 1.2),
    r"\frac{\sqrt{\pi}}{2}\,\mathrm{erf}(x)": lambda x: sqrt(pi) / 2 * erf(x),
    r"\mathop{\mathrm{arcsinh}}(x)": lambda x: log(x + sqrt(1 + x * x)),
    r"4\arctan e^{x}": lambda x: 4 * atan(exp(x)),
    r"(1+x^2)^{-s/2}": lambda x: (1 + x * x) ** -0.75,
    r"\frac{10}{(3+|x|)^2}": lambda x: 10 / (3 + abs(x)) ** 2,
    r"\frac{\sin x}{x}": lambda x: sin(x) / x if x else 1,
    r"\frac{1-\cos x}{x^2}": lambda x: (1 - cos(x)) / x**2 if x else 0.5,
    r"x^2 \sin(1/x)": lambda x: x * x * sin(1 / x) if x else 0,
    r"x\ln|x|": lambda x: x * log(abs(x)) if x else 0,
    r"\frac{x}{\sinh x}": lambda x: x / sinh(x) if x else 1,
    r"\frac{x}{e^x-1}": lambda x: x / (exp(x) - 1) if x else 1,
    r"\coth x - \frac1x": lambda x: 1 / tanh(x) - 1 / x if x else 0,
    r"\frac{\sin((2N+1)\pi x)}{\sin(\pi x)}": lambda x: sum(cos(2 * pi * k * x) for k in range(-3, 4)),
    r"\frac{x}{|x|^{1/3}}": lambda x: np.sign(x) * abs(x) ** (2 / 3),
    r"e^{-1/x^2}": lambda x: exp(-1 / x**2) if x else 0,
    r"e^{-\frac{1}{1-x^2}}\chi_{(-1,1)}(x)": bump,
    r"\exp\left(\frac{1}{|x|^2-1}\right)\mathbf{1}_{\{|x|<1\}}": bump,
    r"\begin{cases} e^{1/(x^2-1)}, & |x| < 1, \\ 0, & |x| \geq 1. \end{cases}": bump,
    r"(1-x^2)^{3/2}\,\mathds{1}_{[-1,1]}": lambda x: max(0, 1 - x * x) ** 1.5,
    r"(1-x^2)_+^2": lambda x: max(0, 1 - x * x) ** 2,
}


@pytest.mark.parametrize("text", WAVES)
def test_a_wave_from_a_paper_has_its_values_and_is_solved(text):
    formula = parse_formula(text)
    np.testing.assert_allclose(formula.bind(SLIDERS)(np.array(X)), [WAVES[text](x) for x in X], atol=1e-11)
    assert formula.remarks == ()
    assert solver.solve(Wave(formula=text, interval=(-2, 2)).data(SLIDERS), 0.5, 0.1).energy(0) > 0
