import gc
import re
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import solver
from solver.cancelling import cancellable
from solver.schemes import effort, reprojection, stepping, upwind

TENT, COSINE = solver.from_points([0, 1, 2], [0, 1, 0]), solver.examples.cosine()
both = pytest.mark.parametrize("scheme", [upwind, reprojection])


def plain_upwind(data, x, dx, t, c):
    left, v = data.u(x[0]), np.diff(data.u(x)) / dx
    while True:
        u = left + dx * np.r_[0, np.cumsum(v)]
        if t <= 0:
            return u, dx * np.r_[0, np.cumsum(v**2)]
        dt = min(0.9 / (np.abs(u).max() / dx + np.abs(v).max()), t)
        behind, ahead = np.diff(v, prepend=0) / dx, np.diff(v, append=0) / dx
        left -= c * dt * dx * np.sum(v**2)
        v = v - dt * (np.maximum(u[:-1], 0) * behind + np.minimum(u[1:], 0) * ahead + v**2 / 2)
        t -= dt


def plain_reprojection(data, x, dx, t, c):
    u, F = data.u(x), data.F(x)
    while t > 0:
        dt, a = min(np.sqrt(dx / F[-1]) / 2, t), F / 2 - c * F[-1]
        y = x + dt * u + dt**2 * a / 2
        u, F, t = np.interp(x, y, u + dt * a), np.interp(x, y, F), t - dt
    return u, F


@pytest.mark.parametrize(("scheme", "plain"), [(upwind, plain_upwind), (reprojection, plain_reprojection)])
@pytest.mark.parametrize(("form", "c"), [("symmetric", 0.25), ("one-sided", 0)])
def test_it_is_the_plain_scheme_on_a_wide_grid(scheme, plain, form, c):
    x = 0.013 + 0.05 * np.arange(-500, 600)
    solution = scheme(COSINE, 0.05, 1.3, form=form, origin=0.013)
    for t in (1.3, 0, 0.7):
        (u, F), profile = plain(COSINE, x, 0.05, t, c), solution.at(t)
        assert profile.t == t and np.abs([profile.u(x) - u, profile.F(x) - F]).max() < 1e-9
        assert solution.energy(t) == pytest.approx(F[-1], rel=1e-3)


@pytest.mark.parametrize(
    ("scheme", "data", "t", "alpha", "errors"),
    [
        (upwind, TENT, 3, 1, [0.276, 0.136, 0.066]),
        (upwind, COSINE, 1.3, 1, [0.867, 0.382, 0.178]),
        (reprojection, solver.examples.multipeakon(), 3, 0, [0.156, 0.069, 0.033]),
        (reprojection, COSINE, 1.3, 0, [0.278, 0.119, 0.038]),
    ],
)
def test_it_tends_to_its_limit_as_a_separate_program_found(scheme, data, t, alpha, errors):
    exact = solver.exact.of(data, alpha).at(t)
    profiles = [scheme(data, dx, t).at(t) for dx in (1 / 16, 1 / 64, 1 / 256)]
    assert [np.abs(each.U - exact.u(each.x)).max() for each in profiles] == pytest.approx(errors, abs=5e-4)


@both
def test_a_time_gives_one_result_whatever_was_asked_before_and_whatever_was_kept(scheme, monkeypatch):
    times = np.random.default_rng(0).uniform(0, 3, 40).tolist()
    expected = [scheme(TENT, 0.1, t).at(t) for t in times]
    monkeypatch.setattr(stepping, "_MOST_KEPT", 3)
    solution = scheme(TENT, 0.1, 3)
    solution.at(0).U[:] = 7
    with ThreadPoolExecutor(4) as pool:
        for found, wanted in zip(pool.map(solution.at, times), expected, strict=True):
            assert np.array_equal([found.x, found.U, found.V], [wanted.x, wanted.U, wanted.V])


def test_memory_does_not_grow_with_the_steps(monkeypatch):
    monkeypatch.setattr(stepping, "_MOST_KEPT", 8)
    monkeypatch.setattr(stepping, "_ENERGIES", 8)
    sizes = []
    for t_end in (5, 5, 100):
        tracemalloc.start()
        solution = upwind(solver.from_points([0, 1], [1, 1]), 0.1, t_end)
        gc.collect()
        sizes.append(tracemalloc.get_traced_memory()[0])
        tracemalloc.stop()
    assert solution.steps == 1111 and sizes[2] < 2 * sizes[1]


@both
@pytest.mark.parametrize("height", [0, -3])
def test_a_constant_stays(scheme, height):
    solution = scheme(solver.from_points([0, 1], [height, height]), 0.1, 2)
    assert solution.at(2).u([-9, 9]).tolist() == [height] * 2 and solution.energy([0, 2]).tolist() == [0, 0]


def test_reprojection_keeps_an_atom_at_the_very_end():
    assert reprojection(solver.from_points([0, 1], [0, 0], atoms=[(1, 2)]), 0.25, 1).at(1).V[-1] == 2


@both
def test_refusals(scheme):
    for arguments, options, words in (
        ((solver.from_points([0, 1], [1, 0], rho=lambda x: 1), 0.1, 1), {}, "cannot take a density ρ"),
        ((COSINE, 0.1, 1), {"periodic": True}, "cannot take a periodic"),
        ((COSINE, 0, 1), {}, "Δx must be greater than 0"),
        ((COSINE, 0.1, -1), {}, "t_end must not be negative"),
        ((COSINE, 1e-300, 1), {}, "more than 10⁷ cells.*Take Δx ≥"),
        ((COSINE, 0.1, 1e12), {}, "No Δx would do"),
        ((solver.from_function(np.sign, (-1, 1)), 0.1, 1), {}, "jump"),
    ):
        with pytest.raises(solver.InputError, match=words):
            scheme(*arguments, **options)
    for later in (scheme(TENT, 0.5, 1).at, scheme(TENT, 0.5, 1).energy):
        with pytest.raises(solver.InputError, match="was run to t = 1, and not to t = 2"):
            later(2)


def test_upwind_refuses_an_atom():
    with pytest.raises(solver.InputError, match="cannot hold an atom"):
        upwind(solver.examples.multipeakon(), 0.1, 1)


@both
def test_a_slow_grid_is_refused_with_one_that_will_do(scheme, monkeypatch):
    with pytest.raises(solver.InputError, match=r"would take about \d+ (minutes|hours)"):
        scheme(COSINE, 1e-5, 4)
    monkeypatch.setattr(effort, "MOST_SECONDS", 0.02)
    with pytest.raises(solver.InputError) as refusal:
        scheme(COSINE, 1e-5, 4)
    assert scheme(COSINE, float(re.search(r"≥ ([\d.e-]+)", str(refusal.value))[1]), 4).steps > 50


@both
def test_it_can_be_cancelled_between_steps(scheme):
    polls = []
    with cancellable(lambda: polls.append(1)):
        steps = scheme(TENT, 0.01, 3).steps
    assert len(polls) >= steps > 50
