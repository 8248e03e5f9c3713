import math
from dataclasses import astuple

import numpy as np
import pytest

import solver
from solver import examples
from solver.convergence import Errors, costs, study


def test_the_worst_of_several_origins_undoes_the_luck_of_a_cusp_on_a_node():
    worst = study(examples.cusp(), 0.4, 3, [0.004, 0.002, 0.001], origins=2)
    found = worst.orders(rows := list(worst))["u_error"]
    assert 0 < found.value <= 0.24  # The paper's order belongs to one place of the cusp in its pair, not the worst.
    alone = [next(iter(study(examples.cusp(), 0.4, 3, [0.004], origin=origin))) for origin in (0, 0.008 * 0.381966011)]
    assert astuple(rows[0]) == pytest.approx(tuple(map(max, *map(astuple, alone))), rel=1e-5)


def test_the_cosines_floor_is_not_fitted():
    dxs = np.geomspace(1e-2, 1e-6, 9)
    rows = [Errors(dx, max(4 * dx**2, 2e-8), dx, dx) for dx in dxs]
    assert study(examples.cosine(), 0.6, 1.3, dxs).orders(rows)["u_error"].value == pytest.approx(2)


@pytest.mark.parametrize("data", [examples.cosine(), examples.multipeakon(), solver.from_function(np.cos, (0, 3))])
def test_extra_measures_agree_with_a_fine_run_and_leave_the_others_alone(data):
    (row,), (plain,) = (study(data, 0.6, 2.5, [0.07], extra=extra) for extra in (("F_error", "distance"), ()))
    assert astuple(row)[:4] == astuple(plain)
    run, fine = (solver.solve(data, 0.6, dx) for dx in (0.07, 1e-4))
    x = np.linspace(*run.at(2.5).y[[0, -1]], 200_001)
    assert row.F_error == pytest.approx(np.abs(run.at(2.5).F(x) - fine.at(2.5).F(x)).mean() * np.ptp(x), rel=0.02)
    assert row.distance == pytest.approx(solver.distance(run, fine, 2.5), rel=0.02)


def test_an_exact_run_has_no_extra_error():
    (row,) = study(examples.multipeakon(), 0.5, 4, [0.25], extra=["distance"])
    assert row.distance == 0
    assert math.isnan(row.F_error)


def test_a_graded_grid_beats_a_uniform_one_of_its_size():
    (row,) = costs(examples.cusp(), 0.4, 3, [1e-3])
    assert row.u_error <= row.estimated_error <= 1e-3 < row.uniform_error / 10
    assert abs(row.cells - row.uniform_cells) <= 2


@pytest.mark.parametrize("bad", [{"origins": 0}, {"origins": 1.5}, {"extra": ["G"]}])
def test_bad_options_are_refused(bad):
    with pytest.raises(solver.InputError):
        study(examples.cusp(), 0.4, 3, [0.1], **bad)
