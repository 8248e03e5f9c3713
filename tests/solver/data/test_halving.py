import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver.data.halving import bending_energy
from solver.errors import InputError

PI = math.pi


def total_energy(u, edges, landmarks=None):
    bending = bending_energy(u, edges, landmarks)
    assert (bending >= 0).all()
    return np.sum(np.diff(u(edges)) ** 2 / np.diff(edges)) + bending.sum()


@pytest.mark.parametrize("intervals", [1, 1000])
@pytest.mark.parametrize(
    ("u", "start", "end", "energy"),
    [
        (lambda x: np.cos(PI * x), 0, 4, 2 * PI**2),
        (lambda x: 1e-8 * np.cos(PI * x), 0, 4, 2e-16 * PI**2),
        (lambda x: 1e8 * np.cos(PI * x), 0, 4, 2e16 * PI**2),
        (lambda x: 1e4 + np.cos(PI * x), 0, 4, 2 * PI**2),
        (lambda x: np.cos(PI * x), 1e6, 1e6 + 4, 2 * PI**2),
        (lambda x: np.cos(PI * (x + 1e6)), 0, 4, 2 * PI**2),
        (lambda x: np.tanh(200 * x), -1, 2, 800 / 3),
        (lambda x: np.tanh(1e4 * x), -1, 2, 4e4 / 3),
        (lambda x: np.sin(200 * x), 0, PI, 2e4 * PI),
        (lambda x: np.abs(np.sin(200 * x)), 0, PI, 2e4 * PI),
        (lambda x: np.exp(-np.abs(x)), -50, 40, 1),
        (lambda x: np.exp(-1e8 * (x - 0.3137) ** 2), -2, 2, math.sqrt(1e8 * PI / 2)),
    ],
)
def test_total_energy_of_smooth_data_and_corners(u, start, end, energy, intervals):
    assert total_energy(u, np.linspace(start, end, intervals + 1)) == pytest.approx(energy, rel=1e-8, abs=0)


@pytest.mark.parametrize("intervals", [3, 20_000])
def test_each_interval_of_a_parabola_gets_its_own_bending(intervals):
    edges = np.linspace(-1, 1, intervals + 1)
    np.testing.assert_allclose(bending_energy(np.square, edges), np.diff(edges) ** 3 / 3, rtol=1e-5)


@settings(max_examples=20)
@given(share=st.floats(0, 1), start=st.sampled_from([-1.0, 0.0, 1e6]), intervals=st.sampled_from([1, 7, 1000]))
def test_a_cusp_or_a_corner_may_lie_anywhere(share, start, intervals):
    edges, c = np.linspace(start, start + 2, intervals + 1), start + 2 * share
    cusp_energy = 4 / 3 * (np.cbrt(c - start) + np.cbrt(start + 2 - c))
    assert total_energy(lambda x: np.abs(x - c) ** (2 / 3), edges) == pytest.approx(cusp_energy, rel=1e-4)
    assert total_energy(lambda x: np.abs(x - c), edges) == pytest.approx(2, rel=1e-8)


def test_a_landmark_reveals_a_very_narrow_bump():
    energy = total_energy(lambda x: np.exp(-1e14 * (x - 0.3137) ** 2), np.array([-4.0, 4.0]), np.array([0.3137]))
    assert energy == pytest.approx(math.sqrt(1e14 * PI / 2), rel=1e-8)


@pytest.mark.parametrize("intervals", [10, 20_000])
@pytest.mark.parametrize(
    "u",
    [
        np.zeros_like,
        lambda x: 0.1 * x + 1 / 3,
        lambda x: (x + 1000) - 1000,
        lambda x: np.abs(x - 0.3),
        lambda x: np.maximum(0, 1000 * (x - 0.3000000000000002)),
        lambda x: np.clip(1000 * (x - 0.2999999999999998), 0, 100),
    ],
)
def test_straight_intervals_get_exactly_zero(u, intervals):
    assert not bending_energy(u, np.linspace(0, 1, intervals + 1), np.array([0.3, 0.55])).any()


def test_empty_intervals_get_zero():
    bending = bending_energy(np.square, np.array([0, 0, 1, 1, np.nextafter(1, 2), 3, 3]))
    np.testing.assert_allclose(bending, [0, 1 / 3, 0, 0, 8 / 3, 0], rtol=1e-10)
    assert bending_energy(np.square, np.ones(2)) == 0


@pytest.mark.parametrize("intervals", [1, 1000])
@pytest.mark.parametrize(
    ("u", "message"),
    [
        (np.sign, "jump near x = 0\\."),
        (lambda x: np.floor(x / 2 + 0.75), "jump near x = 0.5"),
        (lambda x: 1.0 * (x >= 1), "jump near x = 1\\."),
        (lambda x: np.sin(x) + 1e-8 * (x > 0.3137), "jump near x = 0.3137"),
        (lambda x: 1 / x, "not finite at x = 0"),
        (lambda x: np.tan(x + 1), "pole near x = 0.570796"),
        (np.sqrt, "not defined at x = -1"),
        (lambda x: np.sqrt(np.abs(x)), "infinite energy near x = 0:"),
        (lambda x: np.cbrt(x - 0.3137), "infinite energy near x = 0.3137"),
        (lambda x: np.sqrt(1 - x), "infinite energy near x = 1:"),
    ],
)
def test_data_outside_the_theory_is_refused(u, message, intervals):
    with pytest.raises(InputError, match=message):
        bending_energy(u, np.linspace(-1, 1, intervals + 1))


@pytest.mark.parametrize("place", [0, 0.3137])
@pytest.mark.parametrize(
    ("power", "logs", "message"),
    [
        (0.51, 0, "Its energy is finite"),
        (0.55, 1, "Its energy is finite"),
        (0.49, 0, "has infinite energy"),
        (0.45, 1, "has infinite energy"),
        (0.5, 1, "infinite, or finite but cannot be resolved"),
        (0.5005, 0, "infinite, or finite but cannot be resolved"),
    ],
)
def test_a_cusp_that_is_too_sharp_is_not_said_to_have_infinite_energy_unless_it_has(power, logs, message, place):
    with pytest.raises(InputError, match=message):
        bending_energy(lambda x: abs(x - place) ** power * np.log(abs(x - place) + 1e-300) ** logs, np.array([-1.0, 1]))


@pytest.mark.parametrize(("power", "tolerance"), [(2 / 3, 1e-6), (0.6, 1e-4), (0.55, 3e-3)])
def test_a_sharper_cusp_has_a_less_accurate_energy(power, tolerance):
    energy = power**2 / (2 * power - 1) * (1.3137 ** (2 * power - 1) + 0.6863 ** (2 * power - 1))
    found = total_energy(lambda x: np.abs(x - 0.3137) ** power, np.linspace(-1, 1, 101))
    assert found == pytest.approx(energy, rel=tolerance)


def test_a_jump_within_a_tiny_interval_is_refused():
    with pytest.raises(InputError, match="jump"):
        bending_energy(lambda x: x + (x > 0.3), np.array([0, 0.3, np.nextafter(0.3, 1), 1]))


def test_endless_oscillation_is_refused():
    with pytest.raises(InputError, match=r"near x = 0\.(3|29).*infinite energy"):
        bending_energy(lambda x: (x - 0.3) * np.sin(1 / (x - 0.3 + 1e-300)), np.array([-1.0, 1.0]))
