import numpy as np
import pytest

import solver
from solver import InputError, exact, examples
from solver.convergence import Errors, fitted_order, ladder, study, sup_error
from tests.solver import appendix
from tests.solver.waves import gaussian

TYPED_COSINE = solver.from_function(lambda x: np.cos(np.pi * x), (0, 4))


def columns(rows):
    return np.transpose([(row.u_error, row.energy_error, row.lagrangian_error) for row in rows])


def orders(data, alpha, t_end):
    errors = columns(study(data, alpha, t_end, ladder()))
    return errors, [fitted_order(ladder(), column) for column in errors]


def shift_of_the_ramp(dx):
    events = solver.solve(examples.multipeakon(), 0.5, dx).breakings()
    return abs(events.x[events.energy.argmax()] - 3.25)


def test_orders_of_the_multipeakon():
    errors, (u, energy, lagrangian) = orders(examples.multipeakon(), 0.5, 4)
    # A corner cell that breaks early moves the ramp by δ. Shortly before t = 2 the ramp has the height √δ
    # and the width δ, so the error there is √δ. Elsewhere it is of the size of Δx.
    spike = np.sqrt([shift_of_the_ramp(dx) for dx in ladder()])
    assert np.all(np.abs(errors[0] - spike) <= ladder())
    assert np.all(errors[1] <= 0.5 * ladder())
    assert (u, energy) == pytest.approx((1, 1), abs=0.1)
    assert lagrangian == pytest.approx(0.56, abs=0.02)


def test_away_from_that_spike_the_multipeakon_has_the_papers_order():
    dxs, truth = ladder(count=96), exact.multipeakon(0.5)
    runs = [solver.solve(examples.multipeakon(), 0.5, dx) for dx in dxs]
    u = [max(sup_error(truth, run.at(t)) for t in np.linspace(0, 4, 9)) for run in runs]
    energy = [abs(run.energy(4) - 2) for run in runs]
    assert [fitted_order(dxs, u), fitted_order(dxs, energy)] == pytest.approx([1, 1], abs=0.015)


def test_orders_of_the_cusp():
    errors, (u, energy, lagrangian) = orders(examples.cusp(), 0.4, 3)
    # Near its tip the cusp is self-similar, so the error is one constant times Δx^⅔.
    scaled = errors[0] / ladder() ** (2 / 3)
    assert scaled.max() < min(0.45, 1.002 * scaled.min())
    assert u == pytest.approx(2 / 3, abs=0.001)
    assert lagrangian == pytest.approx(0.32, abs=0.01)
    assert 1 <= energy <= 1.5


def test_orders_of_the_cosine():
    assert orders(examples.cosine(), 0.6, 1.3)[1] == pytest.approx([2, 0.99, 1.01], abs=0.01)


@pytest.mark.parametrize("data", [examples.multipeakon(), solver.from_function(lambda x: 1 - np.abs(x), (-1, 1))])
def test_a_grid_through_the_corners_has_no_error(data):
    dxs = [0.01, 0.25, 5e-4]
    assert list(study(data, 0.5, 4, dxs)) == [Errors(dx, 0, 0, 0) for dx in dxs]


def test_a_finer_run_stands_in_for_the_exact_solution():
    dxs = [0.093, 0.0171, 0.004]
    typed, known = study(TYPED_COSINE, 0.6, 1.3, dxs), study(examples.cosine(), 0.6, 1.3, dxs)
    assert (typed.is_exact, known.is_exact, len(typed)) == (False, True, 3)
    assert "finer run: Δx = 0.00025." in typed.reference
    assert "is the exact solution" in known.reference
    found, expected = columns(typed), columns(known)
    np.testing.assert_allclose(found[::2], expected[::2], rtol=0.01)
    np.testing.assert_allclose(found[1], expected[1], atol=0.6 * 16 / 1.3**2 * 0.00025)


@pytest.mark.parametrize("data", [examples.cosine(), TYPED_COSINE])
def test_plain_interpolation_does_not_converge(data):
    for row in study(data, 0.6, 1.3, [0.05, 0.01], projection="linear"):
        assert row.energy_error == pytest.approx(2 * np.pi**2 - appendix.cosine_energy(1.3, 0.6), rel=1e-3)


@pytest.mark.parametrize("height", [1e-8, 1e8])
def test_errors_scale_with_the_amplitude(height):
    (plain,), (scaled,) = (study(gaussian(h), 0.5, 2 / h, [0.07]) for h in (1, height))
    assert scaled.u_error / height == pytest.approx(plain.u_error, rel=1e-3)
    assert scaled.energy_error / height**2 == pytest.approx(plain.energy_error, rel=1e-6)


@pytest.mark.parametrize("t_end", [0, 1e6])
@pytest.mark.parametrize("data", [examples.cusp(), examples.cosine(), examples.multipeakon(), gaussian(0)])
def test_extreme_studies_keep_the_papers_inequality(data, t_end):
    for row in study(data, 0, t_end, [9, 0.07]):
        assert 0 <= row.u_error <= row.lagrangian_error < np.inf


class Cancelled(Exception):
    pass


@pytest.mark.parametrize("calls", [1, 5, 40, 150])
def test_a_cancel_is_noticed_within_a_grid(calls):
    left = iter(range(calls - 1))

    def check():
        if next(left, None) is None:
            raise Cancelled

    with pytest.raises(Cancelled):
        next(study(TYPED_COSINE, lambda x: 0.5, 1.3, [0.01]).run(check))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"projection": "none"}, "no grid"),
        ({"projection": "cubic"}, "Unknown projection"),
        ({"sign": "up"}, "Unknown sign"),
        ({"alpha": 2}, "α must lie"),
        ({"alpha": lambda x: x}, "α must lie"),
        ({"t_end": -1}, "t_end"),
        ({"origin": np.nan}, "origin"),
        ({"dxs": []}, "list of 1 to"),
        ({"dxs": [0.1, 0]}, "greater than 0"),
        ({"dxs": [0.1, np.nan]}, "finite"),
        ({"dxs": [0.1, 1e-9]}, "limit is 10⁷"),
        ({"data": TYPED_COSINE, "dxs": [1e-6]}, "reference run"),
        ({"data": solver.from_function(np.sign, (-1, 1))}, "jump"),
        ({"data": np.cos}, "from_function"),
    ],
)
def test_bad_input_is_refused_before_any_work(change, cause):
    with pytest.raises(InputError, match=cause):
        study(**{"data": examples.cusp(), "alpha": 0.4, "t_end": 3, "dxs": [0.1]} | change)
