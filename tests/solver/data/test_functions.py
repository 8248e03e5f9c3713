import math

import numpy as np
import pytest

import solver
from solver import InputError, examples

HAT = np.vectorize(lambda x: max(0, 1 - abs(x)))


def energy(u, interval=(-2, 2)):
    return solver.solve(solver.from_function(u, interval), dx=0.1).energy(0)


def tenth_in_place(x):
    x /= 10
    return np.clip(x, 0, 1)


def test_a_function_may_change_its_argument():
    solution = solver.solve(examples.cosine(), tenth_in_place)
    assert solution.alpha is tenth_in_place
    assert solution.energy(1) == pytest.approx(18.524, abs=1e-3)
    assert solution.breakings().dissipated == pytest.approx(
        np.clip(solution.breakings().x / 10, 0, 1) * solution.breakings().energy
    )
    data = solver.from_function(tenth_in_place, (0, 10), excess=tenth_in_place)
    assert solver.solve(data).at(0).G(10) == pytest.approx(0.1 + 5)


@pytest.mark.parametrize(
    ("u", "expected"),
    [
        (HAT, 2),
        (lambda x: max(0, 1 - abs(x)), 2),
        (lambda x: x if x > 0 else 0, 2),
        (np.linalg.norm, 4),
        (math.sin, 2 + math.sin(4) / 2),
    ],
)
def test_a_wave_may_take_only_one_number(u, expected):
    assert energy(u) == pytest.approx(expected)


def test_so_may_alpha_and_the_excess():
    data = solver.from_points([0, 1, 2], [3, 2, 0], excess=math.exp)
    solution = solver.solve(data, lambda x: min(max(x / 8, 0), 1), projection="none")
    assert solution.energy(3) == pytest.approx(3307 / 1024)
    assert solution.at(0).G(2) == pytest.approx(5 + math.exp(2) - 1)


def test_a_study_takes_such_functions_too():
    alpha = np.vectorize(lambda x: min(max(0, x / 8), 1))
    (row,) = solver.convergence.study(solver.from_points([0, 1, 2], [3, 2, 0]), alpha, 3, [0.5])
    assert row.energy_error == 0


@pytest.mark.parametrize(
    ("u", "message"),
    [
        (lambda x: 0.5 * HAT(x), "otypes"),
        (lambda x: x - x.mean(), "its own x"),
        (math.sqrt, "not finite"),
        (np.ma.sqrt, "not finite"),
        (np.emath.sqrt, "not finite"),
        (lambda x: None, "one number for each x"),
        (lambda x: [1, 2], "one number for each x"),
        ("sin x", "must be a function"),
    ],
)
def test_a_function_that_cannot_be_trusted_is_refused(u, message):
    with pytest.raises(InputError, match=message):
        energy(u)


def test_masked_and_complex_points_are_refused():
    with pytest.raises(InputError, match="Value 2 of u is masked"):
        solver.from_points([0, 1, 2], np.ma.masked_equal([0, -999, 0], -999))
    with pytest.raises(InputError, match="real"):
        solver.from_points([0, 1], np.array([0, 1j]))
    assert solver.from_points([0, 1], np.ma.array([0, 2])).u(0.5) == 1
