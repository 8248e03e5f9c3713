import math

import numpy as np
import pytest

import solver
from solver.convergence import sampled_study, scheme_study
from solver.schemes import sampled

COSINE, RAMP = solver.examples.cosine(), solver.from_points([0, 1], [1, 0])
TYPED_COSINE = solver.from_function(lambda x: np.cos(np.pi * x), (0, 4))


def off_by(error, cells, exact, times=(0, 0.5, 1.3), ends=(-5, 9)):
    """The exact values, with one that is wrong by `error` at the middle time."""
    x = np.linspace(*ends, cells + 1)
    u = np.array([exact.at(t).u(x) for t in times])
    u[len(times) // 2, cells // 2] += error
    return sampled(times, x, u)


@pytest.mark.parametrize(("method", "alpha"), [("upwind", 1), ("reprojection", 0)])
def test_a_schemes_errors_are_those_of_a_plain_search(method, alpha):
    study = scheme_study(method, RAMP, alpha, 3, [0.04], form="one-sided", extra=["F_error"])
    (row,), run = study, getattr(solver.schemes, method)(RAMP, 0.04, 3, form="one-sided")
    exact, x = solver.exact.of(RAMP, alpha, form="one-sided"), np.linspace(-1, 5, 6001)
    worst = max(np.abs(run.at(t).u(x) - exact.at(t).u(x)).max() for t in np.linspace(0, 3, 301))
    assert row.u_error == pytest.approx(worst, rel=0.02) and math.isnan(row.lagrangian_error)
    assert row.energy_error == pytest.approx(abs(run.at(3).V[-1] - (1 - alpha)), abs=1e-12)
    x = np.linspace(min(run.at(3).x[0], exact.at(3).y[0]), max(run.at(3).x[-1], exact.at(3).y[-1]), 10**5)
    assert row.F_error == pytest.approx(np.abs(run.at(3).F(x) - exact.at(3).F(x)).mean() * np.ptp(x), rel=1e-3)
    assert study.remarks == () and list(study.orders([row])) == ["u_error", "energy_error", "F_error"]


def test_a_computed_reference_gives_the_errors_of_the_closed_form():
    known, typed = (scheme_study("upwind", data, 1, 1.3, [0.1, 0.03]) for data in (COSINE, TYPED_COSINE))
    for a, b in zip(known, typed, strict=True):
        assert (b.u_error, b.energy_error) == pytest.approx((a.u_error, a.energy_error), rel=0.02)
    assert known.is_exact and not typed.is_exact and typed.remarks == ()


def test_a_scheme_with_another_limit_says_so_and_keeps_its_error():
    study = scheme_study("reprojection", RAMP, 0.25, 3, [0.1, 0.01])
    assert "tends to the solution with α = 0, and not to this one with α = 0.25" in study.remarks[0]
    assert [row.energy_error for row in study] == pytest.approx([0.25, 0.25])


def test_several_origins_give_the_worst():
    def error(**options):
        return next(iter(scheme_study("upwind", RAMP, 1, 1, [0.1], **options))).u_error

    shift = 0.1 * (3 - 5**0.5) / 2
    assert error(origin=-shift) < error() == pytest.approx(error(origin=-shift, origins=2))


@pytest.mark.parametrize("data", [COSINE, TYPED_COSINE])
def test_samples_are_measured_at_their_own_points_and_times(data):
    exact = solver.exact.cosine(0.6)
    study = sampled_study([off_by(1e-2 * (14 / cells) ** 2, cells, exact) for cells in (140, 70, 280)], data, 0.6)
    rows = list(study)
    assert [row.dx for row in rows] == [0.2, 0.1, 0.05] and study.t_end == 1.3 and study.remarks == ()
    assert [row.u_error for row in rows] == pytest.approx([4e-4, 1e-4, 2.5e-5], rel=0.02)
    assert study.orders(rows)["u_error"].value == pytest.approx(2, abs=0.02)


def test_an_end_leaves_later_times_out():
    (row,) = sampled_study([off_by(1, 70, solver.exact.cosine(0.6))], COSINE, 0.6, t_end=0.4)
    assert row.u_error < 1e-12


def test_errors_below_the_references_own_are_called_doubtful():
    exact = solver.exact.cosine(0.6)
    study = sampled_study([off_by(1e-2, 70, exact), off_by(1e-11, 140, exact)], TYPED_COSINE, 0.6)
    assert len(list(study)) == 2 and "could not be made much finer than the errors at Δx = 0.1." in study.remarks[0]


@pytest.mark.parametrize("data", [solver.from_points([0, 1, 2], [0, 1, 0]), TYPED_COSINE])
def test_samples_on_a_circle(data):
    fine = solver.solve(data, 0.5, 2e-5, periodic=True)
    (row,) = study = sampled_study([off_by(1e-3, 70, fine)], data, 0.5, periodic=True)
    assert row.u_error == pytest.approx(1e-3, rel=0.02) and study.remarks == ()


@pytest.mark.parametrize(
    ("alpha", "form", "words"), [(1, "symmetric", "with α = 1."), (0.6, "one-sided", "α = 0.6 in the one-sided form")]
)
def test_samples_of_another_solution_are_recognised(alpha, form, words):
    study = sampled_study({"mine": off_by(1e-3, 70, solver.exact.cosine(alpha, form=form))}, COSINE, 0.6)
    assert len(list(study)) == 1 and "mine is" in study.remarks[0] and words in study.remarks[0]


def test_samples_that_give_no_fair_order_say_why():
    even, uneven = sampled([0, 1], [0, 1, 2], np.ones((2, 3))), sampled([0], [0, 0.1, 2], [1, 1, 1])
    said = " ".join(sampled_study({"a": even, "b": uneven}, RAMP, 0).remarks)
    assert "points of b are not evenly" in said and "last time of b is t = 0" in said and "a and b have Δx = 1" in said


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: scheme_study("downwind", RAMP, 1, 1, [0.1]), "Choose from upwind, reprojection"),
        (lambda: scheme_study("upwind", RAMP, 2, 1, [0.1]), "α must lie in"),
        (lambda: scheme_study("upwind", RAMP, 1, 1, [0.1, 1e-6]), "would take about"),
        (lambda: scheme_study("upwind", RAMP, 1, 1, [0.1], extra=["distance"]), "has none"),
        (lambda: sampled_study([], RAMP, 1), "needs 1 to"),
        (lambda: sampled_study([solver.schemes.burgers(RAMP)], RAMP, 1), "from solver.schemes.sampled"),
        (lambda: sampled_study([sampled(2, [0, 1], [0, 1])], RAMP, 1, t_end=1), "after the end"),
        (lambda: sampled_study([sampled(2, [1, 1], [0, 1])], RAMP, 1), "has no Δx"),
    ],
)
def test_refusals(make, words):
    with pytest.raises(solver.InputError, match=words):
        make()
