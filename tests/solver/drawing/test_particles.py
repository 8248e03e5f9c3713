"""The slope and the density along a particle, against closed forms."""

import numpy as np
import pytest

import solver
from solver.drawing.density import density_peaks
from solver.drawing.particles import has_vanished, slope_of

PEAKON = solver.solve(solver.examples.multipeakon(), 0.5, projection="none")


@pytest.mark.parametrize("t", [0.5, 3])
def test_the_slopes_of_an_atom_and_of_both_sides_of_the_tent(t):
    assert [slope_of(PEAKON, t, xi) for xi in (0.25, 1.5, 3.5)] == pytest.approx([2 / t, 2 / (t + 2), 2 / (t - 2)])


def test_only_what_has_lost_all_its_energy_has_vanished():
    cases = (1.0, 3, 3.5), (0.5, 3, 3.5), (1.0, 1.9, 3.5), (1.0, 3, 1.5), (1.0, 3, 0.25)
    assert [has_vanished(PEAKON.with_alpha(alpha), t, xi) for alpha, t, xi in cases] == [True] + 4 * [False]


@pytest.mark.parametrize(("t_end", "narrowest"), [(1, 5 / 16), (9, 1 / 5)])
def test_the_density_peaks_when_its_cell_is_narrowest_within_the_run(t_end, narrowest):
    data = solver.from_points([0, 1], [1, 0], rho=lambda x: np.full(x.shape, 0.5))  # (1 − t/2)² + t²/16 wide
    assert density_peaks(solver.solve(data, dx=0.25), t_end)[1] == pytest.approx(0.5 / narrowest)
