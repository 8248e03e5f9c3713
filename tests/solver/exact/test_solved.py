import numpy as np
import pytest

import solver
from solver import InputError, exact, examples
from tests.solver import appendix
from tests.solver.waves import assert_near, gaussian


def test_the_examples_are_recognised():
    assert_near(exact.of(examples.multipeakon(3), 0.25).energy(2), 4.75, 0)
    assert_near(exact.of(examples.cusp(), 0.25).energy(9), 7 / 3, 1e-15)
    assert_near(exact.of(examples.cosine(), 0.25).energy(2), appendix.cosine_energy(2, 0.25), 1e-14)


def test_other_curves_have_no_exact_solution():
    assert exact.of(gaussian(), 0.5) is None
    assert exact.of(examples.cusp(), lambda x: 0.5) is None


@pytest.mark.parametrize("alpha", [0.325, lambda x: x / 10])
def test_a_polyline_is_solved_as_it_is(alpha):
    solution = exact.of(solver.from_points([0, 1, 2], [0, 1, 0], atoms=[(0, 0.5)]), alpha)
    xi = np.linspace(-1, 6, 29)
    expected = [appendix.multipeakon_particle(3, label, 0.325, 0.5) for label in xi]
    assert_near(np.transpose(solution.lagrangian(3, xi)[:3]), expected, 1e-14)


def test_t_end_excuses_a_late_bad_alpha():
    assert_near(exact.of(examples.multipeakon(), lambda x: x / 3, t_end=1).energy(1), 2.5, 0)
    with pytest.raises(InputError, match="α must lie"):
        exact.of(examples.multipeakon(), lambda x: x / 3)


def test_an_excess_density_curves_G():
    data, x = solver.from_points([0, 1], [1, 0], excess=lambda x: 2 * x), np.linspace(0, 1, 24)
    assert_near(exact.of(data, 0.5).at(0).G(x), x + x * x, 1e-9)
    assert len(data.atoms) == 0
