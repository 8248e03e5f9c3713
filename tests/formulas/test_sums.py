from math import exp, sin

import numpy as np
import pytest
import ziamath
from support import scene_of

from hsstudio.formulas import parse_formula
from hsstudio.movie.playback import shot_at
from hsstudio.problem.problem import Problem, Slider
from hsstudio.problem.wave import Wave
from solver.errors import InputError

X = [-1.7, 0.3, 1.0]
SUMS = [
    (
        lambda x: sin(x) + sin(2 * x) / 2 + sin(3 * x) / 3,
        [
            *(r"\sum_{k=1}^{3} \frac{\sin kx}{k}", r"\sum^N_{i=1}\frac{\sin ix}i", r"\sum_{0<k<4} \sin(kx)/k"),
            *("sum(np.sin(k*x)/k for k in range(1, 4))", "np.sum([sin(k*x)/k for k in np.arange(1, N+1)], axis=0)"),
            *("sum(sin((k+1)*x)/(k+1) for k in range(N))", "sp.Sum(sin(k*x)/k, (k, 1, 3))"),
            *("Sum[Sin[k x]/k, {k, 1, 3}]", "Sum[Sin[k x]/k, {k, N}]", "symsum(sin(k*x)/k, k, 1, 3)"),
            *("sum(sin(kx)/k, k=1..N)", "sum_{k=1}^3 sin(kx)/k", "Σ_(k=1)^N sin(kx)/k", "∑_(k=1)^3▒〖sin(kx)/k〗"),
        ],
    ),
    (lambda x: 9 * x, ["sum(k*x for k in range(1, 7, 2))", "Sum[k x, {k, 1, 5, 2}]", "sum(k, k=2..4) x"]),
    (lambda x: 6 * x + 1, [r"\sum_{k=1}^3 kx + 1", r"1 + x\sum_{k=1}^3 k", r"\sum_{k=1}^3 (kx + 1/3)"]),
    (lambda x: 6 * abs(x), [r"|\sum_{k=1}^3 k|x||", r"\sum_{k=1}^3 |kx|"]),
    (lambda x: x, [r"x + \sum_{k=1}^0 kx", r"\sum_{k=1}^{1000} x/1000", "x sum(k^2, k=-1..1)/2"]),
    (
        lambda x: 10 * x,
        [
            *(r"\sum_{j=1}^N \sum_{k=1}^j kx", "Sum[k x, {j, 3}, {k, j}]", "sum(sum(k x, k=1..k), k=1..3)"),
            "sum(k*x for j in range(4) for k in range(j + 1))",
        ],
    ),
    (
        lambda x: 2 * exp(-abs(x - 1)) - exp(-abs(x - 2)),
        [r"\sum_{i=1}^2 p_ie^{-|x-i|}", "sum(p[i]*exp(-abs(x-i)) for i in range(1,3))", "Sum[p[[i]]/e^|x-i|, {i, 2}]"],
    ),
]


@pytest.mark.parametrize(("text", "right"), [(text, right) for right, texts in SUMS for text in texts])
def test_a_sum_has_its_value_and_is_typeset_as_a_sum(text, right):
    formula = parse_formula(text)
    values = formula.bind({"N": 3, "p_1": 2, "p_2": -1})(np.array(X))
    np.testing.assert_allclose(values, [right(x) for x in X], rtol=1e-12)
    assert formula.remarks == ()
    assert r"\sum_" in formula.latex
    assert ziamath.Latex(formula.latex).svg()


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("sum(k*x for k in range(1, N + 1))", r"\sum_{k=1}^{N} k x"),
        ("sum(k + x, k=1..3) x", r"\left(\sum_{k=1}^{3} (k + x)\right) x"),
    ],
)
def test_the_typeset_sum_shows_where_its_term_ends(text, latex):
    assert parse_formula(text).latex == latex


def test_the_index_is_no_slider_but_a_letter_that_it_subscripts_is_several():
    assert parse_formula(r"\sum_{i=1}^2 p_i e^{-a|x-q_i|}").parameters == ("p_1", "a", "q_1", "p_2", "q_2")
    assert parse_formula("Σ_k x + Σ").parameters == ("Σ_k", "Σ")
    assert "Outside its sum, k is read as a slider" in parse_formula(r"\sum_{k=1}^2 x + k").remarks[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (r"\sum_{k=1}^{1001} x", "limit is 1000"),
        (r"\sum_{k=1}^{10^{300}} x", "limit is 1000"),
        (r"\sum_{k=1}^{600} x + \sum_{k=1}^{600} x", "limit is 1000"),
        ("Sum[x, {i, 1000}, {j, 1000}, {k, 1000}]", "limit is 1000"),
        ("Sum[x, {i, 1000}, {j, 1000}, {k, 0}]", "limit is 1000"),
        (r"\sum_{k=1}^{N^9} x", "limit is 1000"),
        (f"sum({'x+' * 60}x, k=1..1000)", "50000 operations"),
        (r"\sum_{k=1}^\infty x/k^2", "infinite, at character 12"),
        ("Sum[x, {k, 1, Infinity}]", "infinite"),
        (r"\sum_k kx", "character 1 needs an index and its limits"),
        ("2 sum(x)", "character 3 needs an index and its limits"),
        ("sum(a*x for a, b in zip(p, q))", r"as in sum\(sin\(k\*x\) for k in range"),
        ("sum(k*x for k in range(3) if (k > 1))", "for k in range"),
        ("sum(x, x=1..3)", "index at character 8"),
        ("sum(k, k=1..x)", "must not depend on x"),
        ("sum(k x, k=1..N/2)", r"1\.5 cannot be a limit.*floor"),
        ("sum(k*x for k in range(3, 0, -1))", "upwards"),
        (r"\sum_{i=1}^N p_i x", "p_i is a slider for each i, so the limits of its sum must be numbers"),
        (r"\sum_{i=1}^{21} p_i x", "only 20 terms"),
        ("sum(a_kx, k=1..3)", "Write a_k alone"),
    ],
    ids=lambda value: value[:24],
)
def test_a_bad_sum_is_refused_with_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        parse_formula(text).bind({"N": 3})


def test_only_a_slider_that_counts_terms_is_rounded():
    wave = Wave(formula="sum(a sin(kx), k=M..2N+floor(1/h))")
    problem = Problem(wave, sliders=(Slider("M", 0.2, -0.5, 3.5),))
    assert problem.sliders[:2] == (Slider("M", 0, -1, 4), Slider("N", 1, 1, 20))
    values = problem.with_slider_values({"M": 1.4, "N": 2.5, "h": 0.3, "a": 2.5}).slider_values
    assert values == {"M": 1, "N": 3, "h": 0.3, "a": 2.5}


def test_a_narrow_bump_in_a_sum_is_a_landmark():
    landmarks = parse_formula("sum(exp(-1e12 (x - k/7)^2), k=1..N)").landmarks((-1, 1), {"N": 3})
    assert landmarks == pytest.approx([1 / 7, 2 / 7, 3 / 7], abs=1e-12)


def test_a_movie_between_two_keyframes_has_whole_numbers_of_terms():
    steps = '[[keyframes]]\nat = 0\nsliders = { N = 1 }\n[[keyframes]]\nat = 3\neasing = "linear"\nsliders = { N = 4 }'
    scene = scene_of('formula = "sum(sin(kx), k=1..N)"', "t_end = 1", steps)
    shown = [shot_at(scene, seconds).scene.problem.slider_values["N"] for seconds in (0, 0.4, 0.6, 1.7, 2.6, 3)]
    assert shown == [1, 1, 2, 3, 4, 4]


@pytest.mark.parametrize(
    ("text", "at_1"),
    [
        (r"\sum_{k=0}^{5} x^k/k!", 163 / 60),
        (r"\sum_{k=0}^{9} \frac{(-1)^k x^{2k+1}}{(2k+1)!}", np.sin(1)),
        ("sum(x**k/math.factorial(k) for k in range(200))", np.e),
        ("Sum[x^k/(k-1)!, {k, 0, 20}]", np.e),
        ("2*3!^2 x", 72),
        ("(x/2)!", np.sqrt(np.pi) / 2),
        ("(x!=2)", 1),
    ],
)
def test_factorials(text, at_1):
    assert parse_formula(text).bind({})(np.ones(1)) == pytest.approx(at_1, rel=1e-14)


def test_a_factorial_is_typeset_and_a_double_one_is_not_taken_for_two():
    assert parse_formula("(2n)! x/n!").latex == r"\frac{(2 n)! x}{n!}"
    with pytest.raises(InputError, match="double factorial at character 4"):
        parse_formula("x/5!!")
