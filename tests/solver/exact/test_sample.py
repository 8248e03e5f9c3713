import numpy as np
import pytest

import solver
from solver import exact
from tests.solver import appendix
from tests.solver.waves import ALPHAS, assert_near


@pytest.mark.parametrize("alpha", ALPHAS)
@pytest.mark.parametrize("window", [None, (-0.2, 0.1), (50, 60), (0.1, 0.1)])
def test_the_cusp_is_sampled_exactly_with_its_tip(alpha, window):
    state = exact.cusp(alpha).sample(1.5, 600, window)
    z = state.xi - state.H
    assert 150 <= len(z) <= 620
    assert np.all(np.diff(state.y) >= 0)
    assert_near(state.U, [appendix.cusp(1.5, x, alpha)[0] for x in state.y], 1e-10)
    for corner in -1, -1 / 8, 0, 1:
        assert np.abs(z - corner).min() < 1e-15


def test_the_cosine_is_sampled_with_its_fronts():
    state, front = exact.cosine(0.6).sample(4 / np.pi, 600), 1 / 6
    assert 600 <= len(state.y) <= 620
    for z in front, 1 - front, 2 + front, 3 - front:
        assert np.abs(state.xi - appendix.cosine_label(z)).min() < 1e-14


@pytest.mark.parametrize("alpha", ALPHAS)
@pytest.mark.parametrize("width", [1, 1e-4, 1e-9])
def test_a_deep_zoom_on_the_tip_stays_smooth(alpha, width):
    x = -(2 - alpha) * 1.5**3 / 54 + width * np.linspace(-0.4, 0.6, 2000)
    u = np.array([appendix.cusp(1.5, p, alpha)[0] for p in x])
    assert_near(exact.cusp(alpha).sample(1.5, 600, (x[0], x[-1])).u(x), u, 1e-3 * np.ptp(u))


def test_a_long_polyline_is_thinned_but_not_in_the_window():
    z = np.linspace(0, 4, 100_001)
    solution = exact.of(solver.from_points(z, np.cos(np.pi * z)), 0.6)
    state, x = solution.sample(1.3, 600, (1, 1.01)), np.linspace(1, 1.01, 50)
    assert len(state.y) < 700
    assert len(solution.sample(1.3, 600).y) < 700
    assert_near(state.u(x), solution.at(1.3).u(x), 1e-12)
