import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import solver
from solver import examples
from solver.checks import omissions, report
from solver.convergence.norms import area_between
from solver.metric import gaps
from solver.stability import _V_gap_over_time, growth
from tests.solver.waves import alphas, assert_near, grids, polylines, times

RAMP = solver.from_points([0, 1], [0, -1])


def test_g_is_the_energy_that_will_remain():
    assert_near(solver.solve(examples.multipeakon(), 0.4, projection="none").g, [1, 0.5, 0.3], 1e-15)
    assert_near(solver.solve(solver.from_points([0, 1], [0, -1], rho=np.ones_like), 1, 0.5).g, 2 / 3, 1e-15)


def test_the_distance_from_a_ramp_to_rest():
    # On 0 < ξ < 2 the ramp has y_ξ = H_ξ = −U_ξ = ½ and g = ¼, and rest has y_ξ = 1.
    ramp, rest = solver.solve(RAMP, 0.5, 0.1), solver.solve(solver.from_points([0, 1], [0, 0]))
    expected = 1 + 1 + 1 + np.sqrt(2) * (0.5 + 0.5 + 0.25 + 0.5)
    assert_near([solver.distance(ramp, rest, 0), solver.distance(rest, ramp, 0)], expected, 1e-12)


def test_the_distance_measures_g_together_with_the_widths():
    # With α = 0 the ramp has g + y_ξ = 1, as rest has, so that term is 0 although g differs.
    ramp, rest = solver.solve(RAMP, 0.0, 0.1), solver.solve(solver.from_points([0, 1], [0, 0]))
    assert_near(solver.distance(ramp, rest, 0), 1 + 1 + 1 + np.sqrt(2) * (0.5 + 0.5 + 0 + 0.5), 1e-12)


def test_the_distance_compares_velocities_at_one_label_and_not_at_one_place():
    # The atom takes up the labels from 0 to 2, where the plain ramp has fallen by 1. Over x the two waves are equal.
    plain, with_atom = (solver.solve(solver.from_points([0, 1], [0, -1], atoms=[(0, m)]), 0, 0.5) for m in (0, 2))
    assert gaps(plain.at(0), np.zeros(len(plain.tau)), with_atom.at(0), np.zeros(len(with_atom.tau))).U_sup == 1


def test_the_gap_in_energy_counts_the_time_between_two_breakings():
    # Over 0 < ξ < 5, V_ξ is ½ until t = 2 for the one, and ⅘ until t = 1 for the other. Then all of it is lost.
    gentle, steep = (solver.from_points([0, run], [0, -fall]) for run, fall in ((2.5, 2.5), (1, 2)))
    runs = (solver.solve(data, 1.0, projection="none") for data in (gentle, steep))
    assert _V_gap_over_time(*runs, 1.0, 3) == pytest.approx(5 * (0.3 + 0.5))


def test_the_distance_sees_alpha_before_the_breaking_and_not_the_grid():
    one, other = solver.solve(RAMP, 0.5, 0.1), solver.solve(RAMP, 0.5, 0.025)
    assert solver.distance(one, other, 3) < 1e-12
    assert solver.distance(one, other.with_alpha(0.1), 1) == pytest.approx(0.2 * np.sqrt(2))
    with pytest.raises(solver.InputError, match="two solutions"):
        solver.distance(one, one.at(1), 1)


def test_the_area_between_polylines_that_jump_and_cross():
    step, line = np.array([[0, 1, 1, 2], [0.25, 0.25, 3, 3]]), np.array([[0.0, 2], [0, 2]])
    assert area_between(*step, *line) == pytest.approx(1 / 32 + 9 / 32 + 1.5)


def test_the_growth_of_d_is_the_papers():
    assert growth(2, 4) == pytest.approx((9.5 + 2 * 3) * np.exp(8))


@pytest.mark.parametrize("how", [{}, {"accuracy": 1e-3}])
@pytest.mark.parametrize("data", [examples.cusp(), examples.cosine()])
def test_the_bounds_for_later_times_are_checked(data, how):
    checks = report(data, 0.4, 0.03, 2, later=True, **how)
    later = [check for check in checks if "t > 0" in check.name or "over time" in check.name]
    assert len(later) == 4
    assert all(check.measured > 0 for check in later)
    assert [check.name for check in checks if not check.holds] == []


def test_bounds_that_do_not_apply_are_explained():
    assert omissions(RAMP, 0.5) == ()
    assert "constant α" in omissions(RAMP, np.cos)[0]
    assert "without ρ" in omissions(solver.from_points([0, 1], [0, 1], rho=np.cos), 0.5)[0]
    assert "symmetric form" in omissions(RAMP, 0.5, form="one-sided")[0]


@given(polylines(), alphas, grids, times, st.sampled_from(["symmetric", "one-sided"]))
def test_the_later_bounds_hold_for_any_polyline(data, alpha, grid, t_end, form):
    data = solver.from_points(data.x, data.values, atoms=data.atoms[:, :2])
    checks = report(data, alpha, t_end=t_end, form=form, later=True, **grid)
    assert [check for check in checks if not check.holds] == []
