from decimal import Decimal, localcontext

import numpy as np
import pytest

from solver import InputError, examples
from tests.solver.waves import assert_near


@pytest.mark.parametrize("data", [examples.multipeakon(), examples.cusp(), examples.cosine()])
def test_F_ac_is_the_integral_of_the_squared_slope(data):
    x = np.linspace(-1.2, 1.7, 200_001) ** 3
    chords = np.cumsum(np.diff(data.u(x)) ** 2 / np.diff(x))
    assert_near(data.F_ac(x[1:]), chords, 1e-4)


@pytest.mark.parametrize("width", [0.5, 0.0285, 0.0284, 1e-3, 1e-6])
@pytest.mark.parametrize("left", [0, 0.3, 0.5, 2.999])
def test_the_variance_of_the_cosine_does_not_cancel(left, width):
    edges = np.array([left, left + width])
    nodes, weights = np.polynomial.legendre.leggauss(20)
    centre, offset = np.pi * edges.mean(), np.pi * np.diff(edges) / 2 * nodes
    change = -2 * np.pi * np.cos(centre + offset / 2) * np.sin(offset / 2)  # of u_x from the centre
    mean = change @ weights / 2
    Du, variance, _ = examples.cosine()._slopes(edges)
    assert_near(Du, mean - np.pi * np.sin(centre), 1e-14)
    np.testing.assert_allclose(variance, (change - mean) ** 2 @ weights / 2, rtol=1e-8)


@pytest.mark.parametrize("edges", [(-1, 1), (-0.1, 0), (-1e-7, 3e-7), (0.9, 0.9000001)])
def test_the_variance_of_the_cusp_does_not_cancel(edges):
    with localcontext(prec=60):
        left, right = map(Decimal, edges)
        a, b = ((abs(end) ** (Decimal(1) / 3)).copy_sign(end) for end in (left, right))
        expected = 4 * (b - a) / 3 / (right - left) - ((b * b - a * a) / (right - left)) ** 2
    np.testing.assert_allclose(examples.cusp()._slopes(np.array(edges, dtype=float))[1], float(expected), rtol=1e-13)


def test_a_negative_atom_is_refused():
    with pytest.raises(InputError, match="β"):
        examples.multipeakon(-1)
