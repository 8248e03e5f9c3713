import numpy as np
import pytest

from solver import InputError
from solver.data.quadrature import integrate_density
from tests.solver.waves import assert_near

EDGES = np.array([0, 0, 0.2, 0.9, 2, 2])


@pytest.mark.parametrize(
    ("density", "integral"),
    [
        (np.exp, np.exp),
        (np.sqrt, lambda x: x**1.5 / 1.5),
        (lambda x: x > 0.3137, lambda x: np.maximum(x - 0.3137, 0)),
        (lambda x: 0, np.zeros_like),
    ],
)
def test_integrals_between_edges(density, integral):
    assert_near(integrate_density(density, EDGES), np.diff(integral(EDGES)), 1e-12)


@pytest.mark.parametrize("density", [np.cos, lambda x: 1 / x, lambda x: np.sqrt(1 - x)])
def test_a_bad_density_is_refused(density):
    with pytest.raises(InputError, match="finite and not negative"):
        integrate_density(density, EDGES)
