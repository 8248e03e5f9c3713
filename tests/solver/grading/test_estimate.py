"""Whether the error that an accuracy reports is true, and close enough to be of use."""

from bisect import bisect
from fractions import Fraction

import numpy as np
import pytest

import solver
from solver.arrays import largest_gap
from solver.convergence import sup_error
from solver.grading.graded import Graded
from tests.solver.stepping import step_to

GAUSSIAN = solver.from_function(lambda x: np.exp(-x * x), (-4, 4))


def gap(solution, other, t):
    ours, theirs = solution.at(t), other.at(t)
    return largest_gap(ours.y, ours.U, theirs.y, theirs.U)


def cusp_error(solution, power, place, height, alpha, t):
    """Against the closed form of height + |x − place|^power, whose particles from −front to 0 have broken."""
    front, side = min((power * t / 2) ** (1 / (1 - power)), 1), np.geomspace(1e-60, 1, 2000)
    s = np.sort(np.concatenate((-side, side, -front * np.linspace(0.9, 1, 500))))

    def rows(s):
        return np.array([s, np.abs(s) ** power, np.sign(s) * power**2 / (2 * power - 1) * np.abs(s) ** (2 * power - 1)])

    broken = rows(np.clip(s, -front, 0))
    x, u, F = rows(s) - alpha * (broken - (broken[:, :1] + broken[:, -1:]) / 2)
    return np.abs(solution.at(t).u(place + x + (u + height) * t + F * t * t / 4) - (height + u + F * t / 2)).max()


@pytest.mark.parametrize(
    "alpha",
    [
        lambda x: 0.9 * np.exp(-(((x - 3) / 0.003) ** 2)),
        lambda x: 0.9 * (np.abs(x - 3.3) < 0.002),
    ],
)
def test_a_narrow_alpha_is_met_or_its_miss_is_told(alpha):
    solution, fine = (solver.solve(GAUSSIAN, alpha, t_end=10, **grid) for grid in ({"accuracy": 1e-3}, {"dx": 5e-5}))
    assert gap(solution, fine, 10) <= solution.error <= 1e-3 and len(solution.tau) < 1000
    unsuited = solver.solve(GAUSSIAN, 0.5, accuracy=1e-3, t_end=10).with_alpha(alpha)
    assert 1e-3 < gap(unsuited, fine, 10) <= unsuited.error
    assert "not reached: α(x) changes too quickly" in unsuited.remarks[-1]


def test_a_hopeless_alpha_is_given_up_on_a_small_grid(monkeypatch):
    sizes, estimate = [], Graded.estimate
    monkeypatch.setattr(Graded, "estimate", lambda grid, *how: sizes.append(len(grid.cells)) or estimate(grid, *how))
    solution = solver.solve(GAUSSIAN, lambda x: 0.5 + 0.4 * np.sin(1e5 * x), accuracy=1e-6, t_end=10)
    assert "not reached" in solution.remarks[-1] and max(sizes) < 50_000


@pytest.mark.parametrize("alpha", [0, 0.5])
def test_the_corners_of_a_function_are_found_and_its_error_is_no_bound(alpha):
    x, u = [-5, 0, 2.9, 5], [1.4, -0.5, 1.8, -0.4]
    solution = solver.solve(solver.from_function(lambda p: np.interp(p, x, u), (-5, 5)), alpha, accuracy=1e-6, t_end=10)
    exact = solver.solve(solver.from_points(x, u), alpha, projection="none")
    times = np.outer(exact.breakings().t, 1 + np.outer([-1, 1], np.geomspace(1e-9, 1e-3, 25))).ravel()
    assert max(gap(solution, exact, t) for t in times) <= solution.error <= 1e-6
    assert not solution.error_is_bound


def test_a_bound_holds_against_rational_arithmetic_at_a_breaking():
    def u(x, y, U):
        k = min(max(bisect(y, x), 1), len(y) - 1)
        return U[k - 1] + (U[k] - U[k - 1]) * min(max((x - y[k - 1]) / (y[k] - y[k - 1]), 0), 1)

    random = np.random.default_rng(1)
    for _ in range(20):
        x, values = np.sort(random.uniform(97, 103, 4)), np.sort(random.uniform(-2, 2, 4))[[1, 3, 0, 2]]
        tau = -2 * (x[2] - x[1]) / (values[2] - values[1])
        solution = solver.solve(solver.from_points(x, values), 0.5, accuracy=1e-3, t_end=1.001 * tau)
        for t in tau * (1 + np.array([-1e-7, -1e-8, 1e-8, 1e-7])):
            y, U, _, _ = step_to(Fraction(t), map(Fraction, x), map(Fraction, values), lambda _: Fraction(1, 2))
            ours = [list(map(Fraction, row)) for row in (solution.at(t).y, solution.at(t).U)]
            assert max(abs(u(p, y, U) - u(p, *ours)) for p in y + ours[0]) <= solution.error
        assert solution.error_is_bound


@pytest.mark.parametrize(
    ("power", "place", "height", "alpha", "accuracy", "is_reached"),
    [
        (0.55, 0, 0, 0.4, 1e-3, True),
        (0.55, 0, 3, 0, 1e-3, False),  # Beside the 3, rounding hides the tip.
        (0.55, 0.3137, 0, 0.5, 1e-3, False),
        (0.6, 0.3137, 0, 0.1, 1e-2, True),
        (0.9, 0.3137, 0, 0.5, 1e-5, True),
    ],
)
def test_the_estimate_for_a_cusp_is_within_eight_times_its_error(power, place, height, alpha, accuracy, is_reached):
    data = solver.from_function(lambda x: height + np.abs(x - place) ** power, (place - 1, place + 1))
    solution = solver.solve(data, alpha, accuracy=accuracy, t_end=3)
    error = max(cusp_error(solution, power, place, height, alpha, t) for t in np.linspace(0.1, 3, 30))
    assert error <= solution.error <= 8 * error
    assert (error <= accuracy) == is_reached == (not solution.remarks)


def test_rounding_counts_only_the_energy_that_gathers():
    solution = solver.solve(solver.examples.cosine(), 0.6, accuracy=1e-7, t_end=0.5)
    assert sup_error(solver.exact.cosine(0.6), solution.at(0.5)) <= solution.error <= 1e-7 and not solution.remarks
