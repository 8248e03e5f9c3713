from math import e, exp, factorial, pi, sqrt

import numpy as np
import pytest

import hsstudio
import solver
from solver.errors import InputError


def solved(text, interval=(-2, 2)):
    return solver.solve(hsstudio.from_formula(text, interval), 0, (interval[1] - interval[0]) / 40)


@pytest.mark.parametrize(
    ("text", "interval", "place", "limit"),
    [
        ("(x - sin x)/x^3", (-2, 2), 0, 1 / 6),
        ("(sin x - x + x^3/6)/x^5", (-2, 2), 0, 1 / 120),
        ("x^2/(1 - cos x)", (-2, 2), 0, 2),
        ("(1 - cos x)(1 - cos 2x)/x^4", (-2, 2), 0, 1),
        ("1/x^2 - 1/sin(x)^2", (-2, 2), 0, -1 / 3),
        ("(1 - cos x)/|x|", (-2, 2), 0, 0),
        ("(1 - cos x)/x^2 + |x|^(2/3)", (-2, 2), 0, 0.5),
        ("(1 + x)^(1/x)", (-0.5, 2), 0, e),
        ("sign(x) sin(x)/|x|", (-2, 2), 0, 1),
        ("sin(x)/(x - pi)", (0, 5), pi, -1),
        ("(x - pi/2) tan x", (0, 3), pi / 2, -1),
        ("(x^2 - 2)/(x - √2)", (0, 2), sqrt(2), sqrt(8)),
        ("(x - 0.3)^2 sin(1/(x - 0.3))", (-2, 2), 0.3, 0),
        ("(1 - cos(1e6 x))/(1e6 x)^2", (-1e-5, 1e-5), 0, 0.5),
        ("(1 - cos x)/x^2", (1e-9, 1), 1e-9, 0.5),
        ("exp(1/(x^2 - 1))", (-1, 1), 1, 0),
        ("exp(1/(x^2 - 2))", (-sqrt(2), sqrt(2)), sqrt(2), 0),
        ("(2 - x^2)^1.5", (-sqrt(2), sqrt(2)), sqrt(2), 0),
        ("x ln x", (0, 1), 0, 0),
        ("arctan(1/x)", (-1, 0), 0, -pi / 2),
        ("(x > 0) e^-x", (0, 1), 0, 1),
    ],
)
def test_a_wave_takes_its_limit(text, interval, place, limit):
    assert hsstudio.from_formula(text, interval).u(place) == pytest.approx(limit, abs=1e-11)
    assert solved(text, interval).energy(0) > 0


def test_values_and_energy_beside_a_removable_singularity_are_those_of_its_series():
    series = np.polynomial.Polynomial([0 if k % 2 else (-1) ** (k // 2) / factorial(k + 2) for k in range(30)])
    x = np.geomspace(1e-300, 2, 3000)
    np.testing.assert_allclose(hsstudio.formula("(1 - cos x)/x^2")(np.append(x, -x)), series(np.tile(x, 2)), atol=1e-13)
    assert solved("(1 - cos x)/x^2").energy(0) == pytest.approx(2 * (series.deriv() ** 2).integ()(2), rel=1e-8)


def test_a_value_that_the_formula_gives_at_a_point_stands():
    assert hsstudio.formula("ln({x = 1: 1, 2})")(np.ones(1)) == 0


def test_values_whose_error_is_unknown_are_not_taken_for_noise():
    wave = hsstudio.formula("rem(2, x)^max(x, 2) x")
    assert wave(np.array([-1.7])) == pytest.approx(-1.7 * 0.3**2)


def test_a_narrow_bump_beside_the_singularity_is_not_smoothed_away():
    wave = hsstudio.formula("(1 - cos x + exp(-1e12 (x - 0.01)^2))/x^2")
    assert wave(np.array([0, 0.01])) == pytest.approx([0.5, 10000.5])


@pytest.mark.parametrize(
    "text",
    [
        *("1/x", "x/|x|", "sin(1/x)", "ln|x|", "(1 - cos x)/x^3", "(1 - cos x)/(x|x|)", "arctan(1/x)", "(x > 0)/x"),
        *("exp(1/(x^2 - 1))", "sin(3.14159 x)/(x - 1)", "(1 - cos x + 1e-12)/x^2", "(e^x - 1 + 1e-7|x|)/x"),
        *(
            "0 ln x",
            "x ln x",
            "{x > 1: 1}/x",
            "{x = 0: 5, sin(x)/x}",
            "(x > -1) sqrt(x)",
            "1/{x = 0: 2, 1}",
            "2^{x = 0: 2, 1}",
        ),
    ],
)
def test_a_jump_a_pole_and_a_gap_are_refused(text):
    with pytest.raises(InputError, match=r"not finite|jump|pole"):
        solved(text)


@pytest.mark.parametrize(
    "text",
    [
        "exp(-1/(1-x^2))(|x|<1)",
        "(x>=-1)(x<=1)/exp(1/(1-x^2))",
        r"-\frac{-\chi_{[-1,1]}}{1} e^{1/(x^2-1)}",
        "exp(1/(x^2-1))(heaviside(x+1) - heaviside(x-1))",
        "exp(1/(x^2-1))(1 + sign(1-x^2))/2",
        "exp(1/(x^2-1))(1 - (|x|>1))",
        "exp(1/(x^2-1)) (1-x^2)_+/(1-x^2)",
        "exp(-1/(1-x^2)_+)",
        "{|x|<=1: exp(1/(x^2-1)), 0}",
        "Exp[1/(x^2-1)] Boole[Abs[x]<=1]",
        "exp(1/((x+1)(x+1-2))) 1_[-1,1]",
    ],
)
def test_a_bump_function_works_however_it_is_written(text):
    x = np.array([-2, -1.0001, -1, 0, 0.5, 1, 1 + 1e-15, 1.0001, 2])
    bump = [0, 0, 0, 1 / e, exp(-4 / 3), 0, 0, 0, 0]
    np.testing.assert_allclose(hsstudio.from_formula(text, (-2, 2)).u(x), bump, rtol=1e-14)
    assert solved(text).energy(0) == pytest.approx(0.409587, abs=1e-6)  # by Gauss–Legendre quadrature of u_x²
