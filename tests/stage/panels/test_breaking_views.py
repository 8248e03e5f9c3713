"""The slope, the energy's measure, particles, trails and axes that follow the wave, against closed forms."""

import numpy as np
import pytest
from support import channels, has_colour, scene_of, staged

from hsstudio import load
from hsstudio.files import sources
from hsstudio.problem.problem import Problem, Settings
from hsstudio.problem.wave import Points, Wave
from hsstudio.scene.camera import Camera
from hsstudio.scene.scene import Scene
from hsstudio.stage import items
from hsstudio.stage.compositor import Depth
from hsstudio.stage.text.labels import width_of
from hsstudio.stage.theme import THEMES
from solver.drawing.particles import slope_of

FULL = (1920, 1080)
LIGHT = THEMES["light"]
NEVER, WILL, BROKEN = LIGHT.fates
PEAKON, RAMP = sources.load("multipeakon"), sources.load("ramp")


def shown(scene, *panels, **view):
    return staged(scene.overridden(panels=panels).with_view(**view), FULL)


def colour_at(stage, picture, panel, x, y):
    point = stage.panels[panel].place_at(x, y) if panel == "mu" else stage.panels[panel].point(x, y)
    return picture[int(point.y()), int(point.x())]


def shows(stage, picture, panel, x, y, colour):
    return np.abs(colour_at(stage, picture, panel, x, y) - channels(colour)).max() < 20


def drawn(stage, panel, item_type, depth=Depth.LIVE):
    return [item for item in stage.panels[panel].layers[depth].items if type(item) is item_type and item.fade > 0]


def words(stage, panel):
    return [item.markup for item in drawn(stage, panel, items.Label)]


@pytest.mark.parametrize(
    ("t", "falling", "colour"), [(1, -2, WILL), (1.9, -20, WILL), (2.1, 20, BROKEN), (4, 1, BROKEN)]
)
def test_a_slope_dives_and_comes_back_from_above(t, falling, colour):
    stage, picture = shown(PEAKON, "slope", t=t)
    for xi, slope, ink in ((3.5, falling, colour), (1.5, 1 / (1 + t / 2), NEVER), (0.25, 2 / t, BROKEN)):
        assert shows(stage, picture, "slope", xi, np.arctan(slope) * 2 / np.pi, ink)


def test_a_smooth_wave_leaves_at_minus_infinity_where_it_breaks_and_no_line_joins_the_ends():
    stage, picture = shown(sources.load("cosine"), "slope", t=4 / np.pi)  # Now sin πx = ½ breaks.
    xi = 1 / 6 + np.pi**2 / 12 - np.pi / 4 * np.sin(np.pi / 3)
    assert shows(stage, picture, "slope", xi, -0.997, WILL) and shows(stage, picture, "slope", xi, 0.997, BROKEN)
    assert colour_at(stage, picture, "slope", xi + 0.01, 0.3).min() > 220


def test_the_slope_of_a_cell_that_cannot_collapse_stays_finite():
    solution = scene_of("points = [[0, 0], [1, 1], [2, -2]]", 'projection = "linear"\ndx = 2').solve()
    z = -1 + 2j  # The mean slope is −1, and the mean of its square 5.
    assert slope_of(solution, 1.5, 3.0) == pytest.approx((z / (1 + 0.75 * z)).real)


def test_energy_gathers_into_a_spike_and_then_stands_as_a_stem_under_its_dissipated_share():
    stage, picture = shown(PEAKON, "mu", t=1.99)
    x = PEAKON.solve().at(1.99).y[-1]
    assert shows(stage, picture, "mu", x, 0.75, WILL) and colour_at(stage, picture, "mu", x, 1.06).min() > 220
    stage, picture = shown(PEAKON, "mu", t=2)
    assert shows(stage, picture, "mu", 3.25, 0.45, BROKEN) and {"$0.5$", "dissipated"} <= set(words(stage, "mu"))
    red, green, blue = colour_at(stage, picture, "mu", 3.25, 0.9)
    assert 180 < green < min(red, blue) - 10


def test_beads_ride_with_their_particles():
    stage, _ = shown(RAMP, "u", t=1, particles=True)
    (beads,), panel = drawn(stage, "u", items.Beads), stage.panels["u"]
    # The ramp is now a quarter as wide, about its middle, which has moved by ½.
    assert beads.x == pytest.approx(panel.stage_x(np.linspace(0.875, 1.125, len(beads.x))))
    assert not drawn(shown(RAMP, "u", t=1, particles=False)[0], "u", items.Beads)


def test_the_pinned_particle_has_its_tangent():
    stage, _ = shown(RAMP, "u", t=1, particles=True, pinned=1.0)
    (tangent,), panel = drawn(stage, "u", items.Segments)[-1].segments, stage.panels["u"]
    assert -tangent.dy() / panel.y_scale / (tangent.dx() / panel.x_scale) == pytest.approx(-2)
    assert "$u_x = -2.00$" in words(stage, "u")


def test_a_collapse_is_marked_as_it_happens_with_the_energy_lost():
    said = {t: words(shown(RAMP.with_settings(alpha=0.25), "u", t=t, particles=True)[0], "u") for t in (1.99, 2, 3.5)}
    assert said == {1.99: [], 2: ["breaks, loses $0.25$", "atom of $0.75$"], 3.5: []}


def test_the_first_cells_of_a_smooth_wave_to_break_are_no_atom():
    scene = sources.load("cosine").with_settings(dx=0.02)
    stage, _ = shown(scene, "u", "mu", t=scene.solve().tau.min())
    assert not any("atom" in text for text in words(stage, "u")) and not drawn(stage, "mu", items.Dots)


def test_the_cusp_makes_no_atom():
    scene = sources.load("cusp")
    for t in np.sort(scene.solve().tau)[:4]:
        stage, _ = shown(scene, "u", "mu", t=t)
        assert not drawn(stage, "u", items.Polygon) and not drawn(stage, "mu", items.Dots)


def test_a_small_atom_is_not_named_long_after_it_has_spread():
    said = {t: words(shown(sources.load("absorber"), "u", t=t, particles=False)[0], "u") for t in (4, 5.27)}
    assert [len(each) for each in said.values()] == [1, 0] and said[4][0].startswith("atom of")


@pytest.mark.parametrize("accuracy", [None, 1e-3])
def test_an_atom_shows_in_a_flat_wave(accuracy):
    stage, picture = shown(load("atom", accuracy=accuracy), "u", axes="run")
    assert shows(stage, picture, "u", 0, 0.02, BROKEN) and words(stage, "u") == ["atom of $2$"]


@pytest.mark.parametrize("axes", ["run", "wave"])
def test_trails_lie_at_their_times_with_their_labels(axes):
    stage, _ = shown(RAMP, "u", "y", "H", "slope", t=1.8, trails=(0.5, 1.0, 3.0), axes=axes)
    _, trail = drawn(stage, "y", items.Curve, Depth.STATIC)
    assert trail.line.y[[0, -1]] == pytest.approx(stage.panels["y"].stage_y(np.array([0.875, 1.125])))
    for panel in ("u", "slope", "y")[: 3 if axes == "run" else 2]:  # y has left its earlier values behind.
        assert words(stage, panel) == ["$t = 0.5$", "$t = 1$"]
    assert words(stage, "H") == []


@pytest.mark.parametrize("axes", ["run", "wave"])
def test_the_energy_and_the_density_have_labelled_trails(axes):
    scene = scene_of("points = [[0, 1], [1, 0]]\nrho = 0.5", "t_end = 2")
    stage, _ = shown(scene, "mu", "rho", t=1.8, trails=(0.5, 1.0, 3.0), axes=axes)
    # At t = 1 the ramp is (1 − t/2)² + (ρ₀t/2)² = 5/16 wide, and holds the energy 5/4. The tent is 10 units wide.
    for name, height in (("rho", 0.5 * 16 / 5), ("mu", 4 * 10 / stage.panels["mu"].x_scale)):
        _, trail = drawn(stage, name, items.Curve, Depth.STATIC)
        assert trail.line.y.min() == pytest.approx(stage.panels[name].place_at(0, height).y(), abs=0.25)
        assert {"$t = 0.5$", "$t = 1$"} <= set(words(stage, name))


def test_axes_that_follow_the_wave_keep_it_large_and_whole():
    scene = sources.load("absorber")
    for t in (0, 2, 7):
        stage, _ = shown(scene, "u", "characteristics", t=t, axes="wave")
        state = scene.solve().at(t)
        for (low, high), values in ((stage.panels["u"].x_span, state.y), (stage.panels["u"].y_span, state.U)):
            assert low < values.min() and values.max() < high and np.ptp(values) > 0.75 * (high - low)
        assert stage.panels["characteristics"].x_span == stage.frame.run.fit["x"]


def test_characteristics_are_drawn_from_the_particle_that_the_view_follows():
    camera = Camera((("x", (-0.5, 0.5)),), follow=True)
    stage, picture = shown(RAMP, "characteristics", t=3, pinned=1.0, camera=camera)
    assert all(colour_at(stage, picture, "characteristics", 0, t).max() < 90 for t in (0.5, 1.5, 3.5))
    point = stage.panels["characteristics"].point(0.125, 1).toPoint()  # The ramp's end is ½(1 − t/2)² away.
    assert picture[point.y() - 1 : point.y() + 2, point.x() - 1 : point.x() + 2].min() < 150
    assert colour_at(stage, picture, "characteristics", 0.17, 1.05).min() > 220


def test_the_playhead_strikes_through_no_label():
    stage, _ = shown(PEAKON, "u", "energy", t=0.3)
    strip = stage.panels["energy"]
    every = [item for layer in strip.layers.values() for item in layer.unclipped.items]
    labels = [item for item in every if type(item) is items.Label]
    (playhead,) = (item for item in strip.layers[Depth.LIVE].unclipped.items if type(item) is items.Segments)
    assert len(labels) == 3 and max(label.place[1] for label in labels) + 8 < playhead.segments[0].y1()


@pytest.mark.parametrize("theme", THEMES)
def test_a_million_cells_are_drawn_with_no_more_points(theme):
    def points(dx):
        scene = sources.load("cosine").with_settings(dx=dx)
        stage, picture = shown(scene, "closeup", "slope", "mu", t=0.8, theme=theme, trails=True, particles=True)
        assert all(has_colour(picture, name, least=300) for name in THEMES[theme].fates)
        curves = [item for name in stage.panels for depth in Depth for item in drawn(stage, name, items.Curve, depth)]
        return sum(len(curve.line.x) for curve in curves)

    assert points(4e-6 if theme == "light" else 4e-5) < 1.3 * points(4e-4)


def test_noise_shows_each_columns_earliest_breaking_and_a_sample_of_its_slopes():
    x, u = np.linspace(0, 4, 100_001), np.random.default_rng(1).normal(size=100_001) * 1e-5
    u[50_000:] -= 4e-4  # One cell falls by about ten per unit length, and all the others by less than two.
    scene = Scene(Problem(Wave(points=Points(x, u)), Settings(projection="none", t_end=3)))
    slopes = np.diff(u) / np.diff(x)
    xi, tau = x[49_999] + np.sum(slopes[:49_999] ** 2 * 4e-5), -2 / slopes[49_999]
    stage, picture = shown(scene, "tau", "slope")
    row = int(stage.panels["tau"].point(xi, 1.5 * tau).y())
    (columns,) = np.nonzero(np.abs(picture[row, : int(stage.panels["tau"].right)] - channels(WILL)).max(axis=1) < 60)
    assert len(columns) and np.abs(columns - stage.panels["tau"].point(xi, tau).x()).max() < 6
    assert "a sample" in words(stage, "slope")
    assert "a sample" not in words(shown(sources.load("cosine").with_settings(dx=4e-5), "slope")[0], "slope")


@pytest.mark.parametrize("t", [0.3, 0.5, 0.55, 0.6, 0.62, 0.63])
def test_the_numbers_under_the_closeup_keep_apart(t):
    panel = staged(sources.load("cosine").with_view(t=t))[0].panels["closeup"]
    ticks = panel.x_axis.ticks()
    assert (ticks.values[1] - ticks.values[0]) * panel.x_scale >= 20 * max(map(width_of, ticks.labels)) + 8
