import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import solver
from solver.cancelling import cancellable
from solver.schemes import burgers


def hopf_lax(x, u, t, places):
    """The formula itself: the least of P(z) + (x − z)²/2t, over the best z of every piece."""
    reach = t * np.abs(u).max() + np.ptp(np.append(x, places)) + 1
    x, u = np.r_[x[0] - reach, x, x[-1] + reach], np.r_[u[0], u, u[-1]]
    width, slope = np.diff(x), np.diff(u) / np.diff(x)
    P = np.r_[0, np.cumsum(width * (u[1:] + u[:-1]) / 2)][:-1]
    ahead, stretch = places[:, None] - x[:-1], 1 + t * slope
    z = np.clip((ahead - t * u[:-1]) / np.where(stretch > 0, stretch, np.inf), 0, width)
    best = (P + z * (u[:-1] + slope * z / 2) + (ahead - z) ** 2 / (2 * t)).argmin(axis=1)
    return (u[:-1] + slope * z)[np.arange(len(places)), best]


def shocks(profile):
    return profile.x[:-1][(np.diff(profile.x) == 0) & (np.diff(profile.U) < -1e-9)]


def test_the_ramp_steepens_and_then_moves_as_a_shock():
    ramp = burgers(solver.from_points([0, 1], [1, 0]))
    for t, x in ((0, [0, 1]), (0.5, [0.5, 1]), (1, [1, 1]), (3, [2, 2]), (1e9, [5e8 + 0.5] * 2)):
        assert ramp.at(t).x == pytest.approx(x, rel=1e-15) and ramp.at(t).U.tolist() == [1, 0]
    assert ramp.at(3).u([1.9, 2, 2.1]).tolist() == [1, 1, 0]
    assert ramp.at(3).V is ramp.at(3).F(0) is ramp.energy([0, 1]) is None and ramp.remarks == ()


@pytest.mark.parametrize("t", [1, 3, 1e6])
def test_the_tent_keeps_its_area_as_a_triangle(t):
    profile, base = burgers(solver.from_points([0, 1, 2], [0, 1, 0])).at(t), np.sqrt(2 * (1 + t))
    assert profile.x == pytest.approx([0, base, base], rel=1e-12)
    assert profile.U.tolist() == pytest.approx([0, 2 / base, 0], abs=1e-15)


@given(st.integers(0, 10**6), st.sampled_from([2, 3, 6, 20, 200]), st.booleans(), st.booleans())
def test_any_polyline_obeys_the_formula(seed, count, is_round, periodic):
    random = np.random.default_rng(seed)
    if is_round:  # Many things happen at once.
        x, u = np.arange(count, dtype=float), random.integers(-2, 3, count).astype(float)
    else:
        x, u = np.cumsum(random.random(count) ** 4 + 1e-6), random.normal(size=count)
    u[-1] = u[0] if periodic else u[-1]
    solution, period = burgers(solver.from_points(x, u), periodic=periodic), np.ptp(x)
    for t in (0.25, 0.5, 1, 2, *(period * 10 ** random.uniform(-3, 0.5, 3))):
        if periodic and (t := min(t, 4 * period)):
            turns = np.arange(-(most := int(t * np.abs(u).max() / period) + 3), most + 1)
            given = (x[:-1] + period * turns[:, None]).ravel(), np.tile(u[:-1], len(turns))
        else:
            given = x, u
        profile = solution.at(t)
        places = random.uniform(x[0] - period, x[-1] + period, 30)
        if not periodic:  # Nearer to a shock than this, rounding can decide the formula's minimum.
            places = np.r_[places, shocks(profile) - 1e-5, shocks(profile) + 1e-5]
        assert (np.diff(profile.x) >= 0).all()
        assert profile.u(places) == pytest.approx(hopf_lax(*given, t, places), abs=1e-7)
        assert not periodic or np.ptp(profile.x) == pytest.approx(period)


def test_a_curve_follows_its_characteristics_and_breaks_on_time():
    solution, z = burgers(solver.examples.cosine()), np.linspace(0, 4, 999)
    assert np.abs(solution.at(0).u(z) - np.cos(np.pi * z)).max() <= 2e-6
    assert solution.at(0.2).u(z + 0.2 * np.cos(np.pi * z)) == pytest.approx(np.cos(np.pi * z), abs=1e-5)
    assert not len(shocks(solution.at(0.9999 / np.pi)))
    assert shocks(solution.at(1.001 / np.pi)) == pytest.approx([0.5, 2.5], abs=1e-6)


def test_a_periodic_wave_becomes_a_sawtooth_that_drifts_with_its_mean():
    profile = burgers(solver.from_function(lambda x: 0.3 + np.sin(x), (0, 2 * np.pi)), periodic=True).at(1000)
    assert (shocks(profile) - 300) % (2 * np.pi) == pytest.approx([np.pi], abs=1e-3)
    assert profile.u(300 + np.array([-2, 2, 2 + 20 * np.pi])) == pytest.approx(
        0.3 + np.array([-2, 2, 2]) / 1001, abs=1e-6
    )
    with pytest.raises(solver.InputError, match="must agree at its ends"):
        burgers(solver.from_points([0, 1], [1, 0]), periodic=True)


@pytest.mark.parametrize(("width", "landmarks"), [(1e-4, ()), (1e-8, [0.3137])])
def test_a_narrow_bump_is_not_missed(width, landmarks):
    bump = solver.from_function(lambda x: np.exp(-(((x - 0.3137) / width) ** 2)), (0, 1), landmarks=landmarks)
    profile = burgers(bump).at(1)
    assert np.diff(profile.x) @ (profile.U[1:] + profile.U[:-1]) / 2 == pytest.approx(width * np.pi**0.5, rel=1e-4)


def test_what_is_left_out_or_missed_is_said():
    loaded = burgers(solver.from_points([0, 1], [1, 0], atoms=[(0, 1)], rho=lambda x: 1))
    assert loaded.at(3).x.tolist() == [2, 2] and "leaves out the atoms and ρ" in loaded.remarks[0]
    assert "miss it by up to" in burgers(solver.from_function(lambda x: np.sin(900 * x), (0, 1))).remarks[0]


def test_it_can_be_cancelled():
    data = solver.from_points([0, 1], [1, 0])
    with cancellable(lambda: 1 / 0), pytest.raises(ZeroDivisionError):
        burgers(data)
