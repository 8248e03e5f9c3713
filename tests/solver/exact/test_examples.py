"""The three closed forms against the formulas as printed."""

import numpy as np
import pytest

from solver import InputError, exact
from tests.solver import appendix
from tests.solver.waves import ALPHAS, assert_near

X = np.linspace(-6, 10, 161) + 0.003

pytestmark = pytest.mark.parametrize("alpha", ALPHAS)


@pytest.mark.parametrize("beta", [0, 0.5, 3])
@pytest.mark.parametrize("t", [0.1, 1.9, 2, 2.1, 4])
def test_multipeakon(alpha, beta, t):
    solution = exact.multipeakon(alpha, beta)
    state, x = solution.at(t), np.append(X, 3 + beta / 2)
    assert_near(np.transpose([state.u(x), state.F(x)]), [appendix.multipeakon(t, p, alpha, beta) for p in x], 1e-11)
    y, U, V, H = solution.lagrangian(t, X)
    assert_near(np.transpose([y, U, V]), [appendix.multipeakon_particle(t, xi, alpha, beta) for xi in X], 1e-13)
    assert_near(H, [appendix.multipeakon_particle(0, xi, 0, beta)[2] for xi in X], 1e-14)
    assert_near(solution.energy(t), V[-1], 1e-15)


@pytest.mark.parametrize("t", [0, 1e-3, 1.5, 2.9, 3])
def test_cusp_over_x(alpha, t):
    solution = exact.cusp(alpha)
    tip = -(2 - alpha) * t**3 / 54
    state, x = solution.at(t), np.append(X, tip + np.array([-1e-6, 1e-6]))
    assert_near(np.transpose([state.u(x), state.F(x)]), [appendix.cusp(t, p, alpha) for p in x], 1e-10)
    assert_near(solution.energy(t), 8 / 3 - 4 * alpha * t / 9, 1e-15)


@pytest.mark.parametrize("t", [0, 0.7, 3, 3.5, 40, 1e6])
def test_cusp_particles(alpha, t):
    z = np.linspace(-1, 1, 41) ** 3
    xi = np.array([appendix.cusp_label(p) for p in z])
    y, U, V, H = exact.cusp(alpha).lagrangian(t, xi)
    expected = np.transpose([appendix.cusp_particle(t, p, alpha) for p in z])
    assert_near([y / (1 + t) ** 2, U / (1 + t), V], expected / [[(1 + t) ** 2], [1 + t], [1]], 1e-14)
    assert_near(H, xi - z, 1e-14)
    assert_near(exact.cusp(alpha).energy(t), V[-1], 1e-14)


@pytest.mark.parametrize("t", [0, 0.5, 2 / np.pi, 0.64, 1.3, 10])
def test_cosine(alpha, t):
    solution, z = exact.cosine(alpha), np.linspace(0, 4, 120)
    xi = np.array([appendix.cosine_label(p) for p in z])
    y, U, V = expected = np.transpose([appendix.cosine_particle(t, p, alpha) for p in z])
    assert_near(solution.lagrangian(t, xi), [*expected, xi - z], 1e-11)
    assert_near(solution.energy([t]), appendix.cosine_energy(t, alpha), 1e-13)
    state = solution.at(t)
    assert_near(state.u(y), U, 1e-8)
    # F and G are vertical at a front, so they are held to the rounding in x instead.
    for over_x, values in (state.F, V), (state.G, xi - z):
        assert np.all((over_x(y - 1e-11) <= values + 1e-11) & (values - 1e-11 <= over_x(y + 1e-11)))


def test_particles_beyond_the_data_keep_their_distance(alpha):
    y, U, _, _ = exact.cusp(alpha).lagrangian(2, [-5, 6])
    assert_near(y, [-3 - 4 / 3 + 4 * alpha / 27, 8 - 4 / 3 - 4 * alpha / 27], 1e-14)
    assert_near(U, [-1 / 3 + 2 * alpha / 9, 7 / 3 - 2 * alpha / 9], 1e-14)


def test_G_jumps_only_after_the_tip_of_the_cusp(alpha):
    tip = -(2 - alpha) * 1.5**3 / 54
    assert_near(exact.cusp(alpha).at(1.5).G([tip, tip + 1e-12]), [2 / 3, 4 / 3 if alpha == 1 else 2 / 3], 2e-4)


@pytest.mark.parametrize("make", [exact.multipeakon, exact.cusp, exact.cosine])
def test_shapes_and_refusals(make, alpha):
    solution = make(alpha)
    for x in 0.5, [], [[0.5, 1], [-np.inf, np.inf]]:
        assert np.shape(solution.at(1).F(x)) == np.shape(x)
    assert np.shape(solution.lagrangian(1, 0.5)[0]) == ()
    for ask in solution.at, solution.energy, lambda t: solution.sample(t, 9), lambda t: make(alpha + 2 * t):
        with pytest.raises(InputError):
            ask(-1)
