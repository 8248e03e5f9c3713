"""The marked breakings are the wave's own, against closed forms, on any grid."""

import math

import numpy as np
import pytest

import solver
from solver import examples, from_function, from_points
from solver.drawing.milestones import Kind, milestones
from solver.drawing.outline import Y
from solver.drawing.particles import course_of, particle

C = 0.3137
COLLAPSE, ONSET, LONE = Kind
GAUSSIAN = from_function(lambda x: np.exp(-x * x), (-4, 4))
GRIDS = [{"dx": 0.2}, {"dx": 0.00802}, {"dx": 1e-3, "origin": 0.00137}, {"accuracy": 1e-2, "t_end": 3}]

# For each mark: its kind, its time, where its particle starts, and the energy that takes part.
WAVES = {
    "multipeakon": (examples.multipeakon(), [(COLLAPSE, 2, 1.5, 1)]),
    "typed tent": (from_function(lambda x: np.maximum(1 - abs(x - C), 0), (-2, 2)), [(COLLAPSE, 2, C + 0.5, 1)]),
    "corner": (from_function(lambda x: np.exp(-abs(x - C)), (-2, 2)), [(ONSET, 2, C, (1 - math.exp(2 * C - 4)) / 2)]),
    "gaussian": (GAUSSIAN, [(ONSET, math.sqrt(2 * math.e), 0.5**0.5, math.sqrt(math.pi / 8))]),
    "cosine": (examples.cosine(), [(ONSET, 2 / math.pi, x, math.pi**2 / 2) for x in (0.5, 2.5)]),
    "cusp": (examples.cusp(), [(ONSET, 0, 0, 4 / 3)]),
    "weak cusp": (from_function(lambda x: abs(x - C) ** 0.9, (-1, 1)), [(ONSET, 0, C, 0.81 / 0.8 * (1 + C) ** 0.8)]),
    "steepest at the end": (from_function(lambda x: -x * x, (0, 1)), [(ONSET, 1, 1, 4 / 3)]),
    "flat peak": (from_function(lambda x: x**9 / 9 - x, (-1, 1)), [(ONSET, 2, 0, 2 - 4 / 9 + 2 / 17)]),
    "straight into a curve": (
        from_function(lambda x: np.where(x < 0, 1 - x, np.exp(-x)), (-2, 4), landmarks=[0]),
        [(COLLAPSE, 2, -1, 2)],
    ),
    "straight beside a steeper curve": (
        from_function(lambda x: np.where(x < 0, -x, x * x / 2 - 2 * x), (-1, 2), landmarks=[0]),
        [(ONSET, 1, 0, 8 / 3), (COLLAPSE, 2, -0.5, 1)],
    ),
    "straight beside a gentler curve": (
        from_function(lambda x: np.where(x < 0, -2 * x, x * x / 2 - x), (-1, 2), landmarks=[0]),
        [(COLLAPSE, 1, -0.5, 4), (ONSET, 2, 0, 1 / 3)],
    ),
    "two fronts in one fall": (
        from_function(lambda x: -np.tanh(4 * x + 8) - 0.8 * np.tanh(4 * x - 8), (-5, 5)),
        [(ONSET, 0.5, -2, 16 / 3), (ONSET, 0.625, 2, 0.64 * 16 / 3)],
    ),
    "zero of rho": (from_function(lambda x: -np.sin(x), (-1, 1), rho=lambda x: x), [(LONE, 2, 0, 0)]),
}


@pytest.mark.parametrize("name", WAVES)
def test_the_marks_are_the_same_on_every_grid(name):
    data, expected = WAVES[name]
    kinds, times, places, energies = zip(*expected, strict=True)
    for grid in GRIDS:
        marks = milestones(solution := solver.solve(data, 0.0, **grid))
        assert tuple(mark.kind for mark in marks) == kinds
        assert [mark.t for mark in marks] == pytest.approx(times, rel=1e-6, abs=0)
        if grid.get("dx") == 1e-3:
            assert [particle(solution, 0, mark.xi).values[Y] for mark in marks] == pytest.approx(places, abs=5e-3)
    assert [course_of(solution).gathered(mark) for mark in marks] == pytest.approx(energies, rel=2e-4)


def test_the_solution_keeps_the_collapses_that_are_not_marked():
    solution = solver.solve(examples.multipeakon(), 0.5, 0.00802)
    (mark,) = milestones(solution)
    assert solution.breakings().t[0] == pytest.approx(1.585, abs=1e-3) and solution.energy(1.9) < solution.energy(0)
    assert course_of(solution).lost_by(mark, 1.9) == 0 and course_of(solution).lost_by(mark, mark.t) == pytest.approx(
        0.5, abs=0.01
    )


@pytest.mark.parametrize("origin", np.linspace(0, 0.01, 5))
def test_the_particle_of_a_corner_is_not_in_the_cell_that_the_corner_bends(origin):
    solution = solver.solve(WAVES["corner"][0], dx=0.005, origin=origin)
    (mark,) = milestones(solution)
    assert particle(solution, 0, mark.xi).tau == pytest.approx(2, rel=0.02)


@pytest.mark.parametrize("dx", [1e-2, 1e-3])
def test_a_smooth_wave_has_lost_nothing_when_it_starts_to_break(dx):
    solution = solver.solve(examples.cosine(), 0.6, dx)
    mark = milestones(solution)[1]
    assert course_of(solution).lost_by(mark, mark.t) == 0
    # By t = 4/π the particles with sin πx ≥ ½ have broken.
    assert course_of(solution).lost_by(mark, 4 / np.pi) == pytest.approx(
        0.6 * np.pi * (np.pi / 3 + 3**0.5 / 4), abs=3 * dx
    )


def test_each_of_a_few_collapses_is_marked_and_of_many_only_the_large():
    data = from_points([0, 1, 2, 3, 7], [3, 2, 0, 1, 0.9])
    assert [mark.t for mark in milestones(solver.solve(data, projection="none"))] == pytest.approx([1, 2, 80])
    slopes = np.append(np.linspace(-0.1, -0.2, 40), [-3, -2])
    data = from_points(np.arange(43), np.append(0, np.cumsum(slopes)))
    assert [mark.t for mark in milestones(solver.solve(data))] == pytest.approx([2 / 3, 1])


def test_a_stretch_is_marked_if_it_holds_a_hundredth_of_the_energy_or_is_the_first_to_break():
    def bells(x):  # A bell has the energy height²/width, and breaks at √(2e)·width/height.
        return sum(height * np.exp(-(((x - at) / width) ** 2)) for at, height, width in shapes)

    shapes = (0, 1, 1), (12, 0.2, 1), (24, 0.05, 1), (32, 0.002, 0.001)
    marks = milestones(solver.solve(from_function(bells, (-6, 34), landmarks=[32]), dx=0.5))
    assert [mark.t for mark in marks] == pytest.approx(math.sqrt(2 * math.e) * np.array([0.5, 1, 5]), rel=1e-5)


def test_of_too_many_breakings_the_largest_are_marked():
    falls = np.linspace(1, 1.3, 30)
    teeth = from_points(np.arange(61), np.append(0, np.column_stack((-falls, 0 * falls))))
    assert [mark.t for mark in milestones(solver.solve(teeth, dx=1))] == pytest.approx(2 / falls[:5:-1])


def test_an_atom_parts_a_ramp_into_two_collapses():
    marks = milestones(solver.solve(from_points([0, 3], [3, 0], atoms=[(1, 5)]), projection="none"))
    assert [(mark.t, mark.labels) for mark in marks] == [(2, (0, 2)), (2, (7, 11))]


@pytest.mark.parametrize(
    "data", [from_points([0, 1, 2], [0, 0, 1]), from_function(np.tanh, (-30, 30)), from_function(np.zeros_like, (0, 1))]
)
def test_a_wave_that_never_falls_has_no_mark_though_a_cell_may_collapse(data):
    assert milestones(solver.solve(data, dx=0.07)) == []


@pytest.mark.parametrize("height", [0.3, 1, 3.3, 3.4, 3.5])
def test_two_breakings_at_one_time_are_numbered_from_the_left(height):
    for wave in (lambda x: np.sin(x) * np.exp(-x * x / 4), lambda x: -np.tanh(x + 3) - 1.0001 * np.tanh(x - 3)):
        left, right = milestones(solver.solve(from_function(lambda x, u=wave: height * u(x), (-6, 6)), dx=0.5))[:2]
        assert left.is_with(right) and left.fall.x == pytest.approx(-right.fall.x, abs=1e-2) and left.fall.x < 0


@pytest.mark.parametrize(
    ("u", "t"),
    [
        (lambda x: -np.tanh((x - C) / 1e-7), 2e-7),  # steep, but no cusp
        (lambda x: -np.sin((x + 1e5) - 1e5), 2),  # Its rounding noise is no cusp either.
        (lambda x: abs(x - C) ** 1.1, 2 / 1.1 / (1 + C) ** 0.1),
        (lambda x: (x - C) * np.log(abs(x - C) + 1e-300), 0),
    ],
)
def test_only_an_infinite_slope_breaks_at_once(u, t):
    assert milestones(solver.solve(from_function(u, (-1, 1)), dx=0.1))[0].t == pytest.approx(t, rel=1e-4, abs=0)


@pytest.mark.parametrize(("landmarks", "dx"), [([C], 0.1), ([], 1e-5)])
def test_a_narrow_bump_is_found_from_a_landmark_or_from_the_grid(landmarks, dx):
    def bump(x):
        return np.maximum(1 - abs(x - C) / 1.2e-5, 0)

    (mark,) = milestones(solver.solve(from_function(bump, (0, 1), landmarks=landmarks), dx=dx))
    assert mark.t == pytest.approx(2.4e-5)


@pytest.mark.parametrize(
    ("rho", "places"),
    [
        (lambda x: x, [0]),
        (lambda x: (x - C) ** 2, [C]),
        (lambda x: abs(x - C) ** 0.5, [C]),
        (lambda x: 1 - np.cos(x), [0]),
        (lambda x: x * np.log(abs(x) / 2), [0]),
        (lambda x: x + 1, [-1]),
        (lambda x: (x + C) * (x - 0.5), [-C, 0.5]),
        (lambda x: x * x + 1e-12, []),
        (np.sign, []),
    ],
)
def test_a_particle_at_a_zero_of_rho_breaks_and_a_remark_says_so(rho, places):
    solution = solver.solve(from_function(lambda x: -np.sin(x), (-1, 1), rho=rho), 0.5, 0.05)
    marks = milestones(solution)
    assert [mark.t for mark in marks] == pytest.approx(2 / np.cos(places), rel=1e-6)
    assert all(mark.kind is LONE for mark in marks) and solution.energy(9) == solution.energy(0)
    assert len(solution.remarks) == bool(places)
    for remark in solution.remarks:
        assert f"x = {places[0]:g}, " in remark and f"t = {2 / np.cos(places[0]):.4g}." in remark


@pytest.mark.parametrize("u", [np.sin, np.cos, lambda x: x**3])
def test_a_zero_of_rho_is_harmless_where_the_wave_does_not_fall(u):
    solution = solver.solve(from_function(u, (-1, 1), rho=lambda x: x), dx=0.1)
    assert milestones(solution) == [] and solution.remarks == ()


def test_where_rho_stays_zero_the_wave_breaks_as_without_it():
    solution = solver.solve(from_function(lambda x: -np.sin(x), (-1, 1), rho=lambda x: np.maximum(C - x, 0)), dx=0.1)
    (mark,) = milestones(solution)
    assert (mark.kind, solution.remarks) == (ONSET, ()) and mark.t == pytest.approx(2 / np.cos(C), rel=1e-6)


@pytest.mark.parametrize("power", [1.05, 1.1, 1.3, 1.6])
@pytest.mark.parametrize("tip", [0, C])
def test_a_slope_that_nears_its_limit_slowly_is_no_cusp(power, tip):
    for left in tip, tip - 0.5:
        data = from_function(lambda x: np.sign(x - tip) * abs(x - tip) ** power - x, (left, 1))
        (mark,) = milestones(solver.solve(data, dx=0.1))
        assert (mark.t, mark.fall.x) == pytest.approx((2, tip), abs=1e-3)


@pytest.mark.parametrize("atom", [0.5, 0.507, -0.5, -0.507])
@pytest.mark.parametrize("periodic", [False, True])
def test_a_mark_stays_on_its_own_side_of_an_atom(atom, periodic):
    data = from_function(lambda x: -np.sin(x), (-np.pi, np.pi), atoms=[(atom, 1)])
    solution = solver.solve(data, 0.0, 0.01, periodic=periodic)
    mark = min(course_of(solution).notable()[:2], key=lambda mark: abs(mark.fall.x - atom))
    # The atom's labels are about ξ = x + F(x) to that plus 1.
    low = atom + (atom + np.pi) / 2 + np.sin(2 * atom) / 4
    assert mark.fall.steepness == pytest.approx(np.cos(atom)) and mark.xi == pytest.approx(low + (atom > 0), abs=0.06)
    assert mark.labels[atom < 0] == pytest.approx(low + (atom > 0), abs=0.06)


def test_a_tall_front_is_marked_however_little_of_the_energy_it_holds():
    data = from_function(lambda x: -np.tanh(1000 * x) - np.tanh(x - 9), (-3, 15))
    assert [mark.t for mark in milestones(solver.solve(data, dx=0.1))] == pytest.approx([0.002, 2])


def test_the_rounding_of_a_table_makes_no_fronts():
    x = np.linspace(-6, 6, 2000)
    table = from_points(x, np.round(-np.tanh(x + 3) - 0.8 * np.tanh(x - 3), 3))
    marks = milestones(solver.solve(table, projection="none"))
    assert [mark.fall.x for mark in marks] == pytest.approx([-3, 3], abs=0.5)
