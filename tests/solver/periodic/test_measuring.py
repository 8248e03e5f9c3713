"""The checks and the convergence study on a circle."""

import numpy as np
import pytest

import solver
from solver.convergence import study
from solver.periodic.laps import Laps

SINE = solver.from_function(np.sin, (0, 2 * np.pi))
POINTS = solver.from_points([0, 0.37, 1.1, 2], [0.2, 1, -0.5, 0.2], atoms=[(0.9, 0.5)])


def failures(data, alpha, t_end, **how):
    report = solver.checks.report(data, alpha, 0.05, t_end, periodic=True, later=True, **how)
    assert len(report) >= 8
    return " ".join(check.name for check in report if not check.holds)


@pytest.mark.parametrize(
    ("data", "alpha", "t_end", "how"),
    [
        (SINE, 0.5, 1e3, {}),
        (POINTS, 0, 1e4, {"form": "one-sided", "origin": 0.01}),
        (POINTS, 1, 9, {"projection": "none"}),
        (solver.examples.cusp(), 0.4, 0, {}),
    ],
)
def test_the_checks_hold(data, alpha, t_end, how):
    assert failures(data, alpha, t_end, **how) == ""


@pytest.mark.parametrize(
    ("fault", "noticed"),
    [
        (lambda now: now._replace(q=now.q * 1.0001), "y_t = U"),
        (lambda now: now._replace(y=now.y + 1e-5), "moves uniformly"),
        (lambda now: now._replace(broken=max(now.broken - 1, 0), is_breaking=False), "loses the share α"),
    ],
)
def test_the_checks_notice_a_fault(monkeypatch, fault, noticed):
    moment = Laps.moment
    monkeypatch.setattr(Laps, "moment", lambda laps, t: fault(moment(laps, t)))
    assert noticed in failures(POINTS, 0.5, 9, projection="none")


def test_the_bounds_for_later_times_are_said_to_be_left_out():
    assert "proved for the line" in solver.checks.omissions(SINE, 0.5, periodic=True)[0]


def test_a_sine_converges_with_order_two_on_grids_that_close():
    measured = study(SINE, 0, 9, [0.2, 0.1, 0.05], periodic=True)
    rows = list(measured)
    assert [round(np.pi / row.dx, 9) for row in rows] == [16, 31, 63] and not measured.is_exact
    assert measured.orders(rows)["u_error"].value == pytest.approx(2, abs=0.25)


def test_the_errors_agree_with_plain_sampling():
    (row,) = study(POINTS, 0.5, 6, [0.1], periodic=True, extra=["F_error"])
    run, exact = (solver.solve(POINTS, 0.5, 0.1, periodic=True, projection=name) for name in ("energy", "none"))

    def gap(t):
        a, b = run.at(t), exact.at(t)
        return np.abs(a.u(x := np.append(a.y, b.y)) - b.u(x)).max()

    times = np.concatenate((np.linspace(0, 6, 300), run.breakings(6).t, exact.breakings(6).t))
    peak = max(times, key=gap)
    assert row.u_error == pytest.approx(max(map(gap, peak + np.linspace(-0.02, 0.02, 201))), rel=0.01)
    x = run.at(6).y[0] + np.arange(0.5, 10_000) / 5000
    assert row.F_error == pytest.approx(2 * np.abs(run.at(6).F(x) - exact.at(6).F(x)).mean(), rel=1e-3)
    assert row.energy_error == pytest.approx(abs(run.energy(6) - exact.energy(6)))


def test_an_exact_grid_has_no_error_and_d_is_refused():
    assert list(study(solver.examples.multipeakon(), 0.5, 9, [0.25], periodic=True)) == [
        solver.convergence.Errors(0.25, 0, 0, 0)
    ]
    with pytest.raises(solver.InputError, match="only on the line"):
        study(SINE, 0, 1, [0.1], periodic=True, extra=["distance"])
