"""Every panel draws the tent where its closed form is: on the line, on a circle, and in a later, slower lap."""

from functools import cache

import numpy as np
import pyqtgraph as pg
import pytest
from PyQt6.QtCore import QPointF
from support import curves_in, items_in, labels_in, rgb
from tents import CIRCLE, ENERGIES, ENERGY, LABELS, LENGTH, LINE, NEVER_BREAKS, SLOPES, U0, WIDTHS, X0

from hsstudio.movie import playback
from hsstudio.results.run import run_for
from hsstudio.stage import items
from hsstudio.stage.compositor import Depth
from hsstudio.stage.stage import Stage

MOMENTS = {
    "line before the breaking": (LINE, 0.4),
    "line after it": (LINE, 2.5),
    "first lap": (CIRCLE, 3.0),
    "second lap before its breakings": (CIRCLE, 8.5),
    "second lap between them": (CIRCLE, 11.5),
}
at_each_moment = pytest.mark.parametrize(("tent", "t"), MOMENTS.values(), ids=MOMENTS)
on_both = pytest.mark.parametrize(("tent", "t"), [(LINE, 2.5), (CIRCLE, 11.5)], ids=["line", "circle"])

PIN = LABELS[1] + 0.3 * (LABELS[2] - LABELS[1])  # in the second cell
XI = np.interp([0.1, 0.5, 0.9, 1.1, 1.5, 1.9], range(3), LABELS)  # three in each cell


@cache
def solved(tent, initial):
    scene = tent.scene(initial)
    return scene, run_for(playback.scene_shot(scene))


@pytest.fixture(scope="module")
def show():
    """One stage for all, which is never painted: its panels' items say what would be."""
    stage = Stage()

    def shown(tent, t, name, initial="", **view):
        scene, run = solved(tent, initial)
        view = {"t": t, "panels": (name,), "layout": None, "pinned": PIN, **view}
        stage.present(playback.scene_shot(scene.with_view(**view)), run)
        frame = stage.compose((1920, 1080))
        for depth in Depth:
            stage.panels[name].drawn(frame, depth)
        return stage, stage.panels[name]

    return shown


def near(expected):
    return pytest.approx(expected, abs=1e-6)


def across(panel, count=23):
    """Values of x all over the panel, which on a circle includes the neighbouring periods."""
    return np.linspace(*panel.x_span, count + 2)[1:-1] - panel.x_axis.origin


def read_off(panel, line, x):
    """The line's values over these x, in the units that the axes show, and its tags there."""
    places = np.array([panel.place_at(each, 0).x() for each in x])
    points = map(QPointF, places, np.interp(places, line.x, line.y))
    assert line.x[0] <= places.min() and places.max() <= line.x[-1]
    return np.array([panel.values_at(point)[1] for point in points]), line.tags[np.searchsorted(line.x, places) - 1]


def coloured_by_fate(stage, name, depths=Depth):
    def has_fates(pens):
        return isinstance(pens, dict) and all(pen.color().name() == stage.theme.fates[k] for k, pen in pens.items())

    (curve,) = (each for each in items_in(stage, name, items.Curve, depths) if has_fates(each.pens))
    return curve.line


def dots_in(stage, name, colour):
    """Each group of dots of that colour, with a row for each dot."""
    panel, groups = stage.panels[name], items_in(stage, name, items.Dots)
    return [np.array([*map(panel.values_at, each.centres)]) for each in groups if each.colour.name() == colour]


def pin_in(stage, name):
    return dots_in(stage, name, stage.theme.ink)[-1][0]


def pinned_x(tent, t):
    return tent.in_period(tent.particle(t, PIN)["y"])


@at_each_moment
@pytest.mark.parametrize(("name", "row"), [("u", "U"), ("F", "V")])
def test_the_functions_of_x(show, tent, t, name, row):
    stage, panel = show(tent, t, name)
    x, pin = across(panel), pinned_x(tent, t)
    values, fates = read_off(panel, coloured_by_fate(stage, name), x)
    expected = tent.over_x(t, x, row)
    is_seen = (panel.y_span[0] < expected) & (expected < panel.y_span[1])
    assert is_seen.sum() > 12 and values[is_seen] == near(expected[is_seen])
    assert fates.tolist() == tent.of_cells(tent.fates(t), t, x, NEVER_BREAKS).tolist()
    assert pin_in(stage, name) == near([pin, *tent.over_x(t, [pin], row)])


@on_both
@pytest.mark.parametrize("part", [0.4, 1])
@pytest.mark.parametrize(("name", "row"), [("u", "U"), ("F", "V")])
def test_a_function_of_x_unfolds_towards_the_label(show, tent, t, name, row, part):
    stage, panel = show(tent, t, name, lagrangian=part)
    line, own, nodes = coloured_by_fate(stage, name), tent.particle(t, XI), tent.nodes(t)
    x, values = (1 - part) * own["y"] + part * XI, own[row]
    if tent.is_periodic:
        period = (1 - part) * LENGTH + part * np.ptp(LABELS)
        turns = np.round((np.mean(panel.x_span) - x) / period)
        # F counts from the period's left end, and V from the first particle.
        at_left_end = tent.particle(t, PIN)[row] - tent.over_x(t, [tent.particle(t, PIN)["y"]], row)
        x, values = x + turns * period, values + turns * (nodes[row][2] - nodes[row][0]) - (1 - part) * at_left_end
    is_seen = (panel.y_span[0] < values) & (values < panel.y_span[1])
    drawn = np.interp(panel.stage_x(x[is_seen]), line.x, line.y)
    assert is_seen.sum() > 1 and drawn == near(panel.stage_y(values[is_seen]))


@on_both
def test_the_history_lifts_each_wave_to_the_height_of_its_time(show, tent, t):
    stage, panel = show(tent, t, "history")

    def above_level(then, x):
        speeds = tent.nodes(then)["U"]
        return tent.over_x(then, x, "U") - (speeds[:2].mean() if tent.is_periodic else speeds[0])

    x, pin = across(panel), pinned_x(tent, t)
    heights, u = read_off(panel, coloured_by_fate(stage, "history", [Depth.LIVE]), x)[0], above_level(t, x)
    assert (scale := (heights - t) @ u / (u @ u)) > 0.1 and heights == near(t + scale * u)
    assert pin_in(stage, "history") == near([pin, t + scale * above_level(t, [pin])[0]])
    waves = items_in(stage, "history", items.Curve, [Depth.STATIC])
    for then, wave in zip(np.linspace(tent.t_end, 0, len(waves)), waves, strict=True):
        drawn = read_off(panel, wave.line, x)[0]  # These are thinned to a part of a pixel.
        assert drawn == pytest.approx(then + scale * above_level(then, x), abs=stage.frame.pixel / panel.y_scale)


@on_both
def test_the_energy_without_losses_lies_over_the_energy(show, tent, t):
    stage, panel = show(tent, t, "F")
    (gap,), x = items_in(stage, "F", items.Fill), tent.in_period(across(panel))
    assert read_off(panel, gap.first, x)[0] == near(tent.over_x(t, x, "V"))
    assert read_off(panel, gap.second, x)[0] == near(tent.over_x(t, x, "H"))


@at_each_moment
@pytest.mark.parametrize("name", ["y", "U", "V", "H"])
def test_the_functions_of_the_label(show, tent, t, name):
    stage, panel = show(tent, t, name)
    values, fates = read_off(panel, coloured_by_fate(stage, name), XI)
    assert values == near(tent.particle(t, XI)[name]) and fates.tolist() == tent.fates(t).repeat(3).tolist()
    assert pin_in(stage, name) == near([PIN, tent.particle(t, PIN)[name]])


@at_each_moment
def test_the_close_up_measures_from_its_particle(show, tent, t):
    stage, panel = show(tent, t, "closeup")
    x, pin = across(panel, 99), tent.particle(t, PIN)
    expected = tent.over_x(t, pin["y"] + x, "U")
    is_seen = (panel.y_span[0] < expected) & (expected < panel.y_span[1])
    values = read_off(panel, coloured_by_fate(stage, "closeup"), x)[0]
    assert is_seen.sum() > 12 and values[is_seen] == near(expected[is_seen] - pin["U"])
    assert pin_in(stage, "closeup") == near([0, 0])


@on_both
@pytest.mark.parametrize(("name", "row"), [("u0", "U"), ("F0", "V")])
def test_the_projections_stay_at_the_start(show, tent, t, name, row):
    stage, panel = show(tent, t, name)
    x, pin = np.linspace(X0[0], X0[2], 13)[1:-1], tent.particle(0, PIN)
    assert read_off(panel, coloured_by_fate(stage, name), x)[0] == near(tent.over_x(0, x, row))
    (given,) = curves_in(stage, name, stage.theme.ink)
    assert np.interp(x, *given) == near(tent.over_x(0, x, row))
    assert pin_in(stage, name) == near([pin["y"], pin[row]])


@at_each_moment
def test_the_slope(show, tent, t):
    stage, panel = show(tent, t, "slope")
    values, fates = read_off(panel, coloured_by_fate(stage, "slope"), XI)
    assert values == near(tent.slopes(t).repeat(3)) and fates.tolist() == tent.fates(t).repeat(3).tolist()
    assert pin_in(stage, "slope") == near([PIN, tent.slopes(t)[1]])


@at_each_moment
def test_the_breaking_times_count_from_the_start_of_the_lap(show, tent, t):
    stage, panel = show(tent, t, "tau")
    values, fates = read_off(panel, coloured_by_fate(stage, "tau"), XI)
    tau = (tent.tau(t) - tent.lap_start(t)).repeat(3)
    assert values[tau < np.inf] == near(tau[tau < np.inf]) and fates.tolist() == tent.fates(t).repeat(3).tolist()
    assert pin_in(stage, "tau") == near([PIN, tau[-1]])
    (now,) = items_in(stage, "tau", items.Segments)[-1].segments
    assert panel.values_at(now.center())[1] == near(t - tent.lap_start(t))


@at_each_moment
def test_the_measure_is_the_density_times_the_length_that_it_names(show, tent, t):
    stage, panel = show(tent, t, "mu")
    (length,) = (float(text.split("$")[1]) for text in labels_in(stage, "mu") if "length" in text)
    x, fills = tent.in_period(tent.particle(t, XI[[1, 4]])["y"]), items_in(stage, "mu", items.Fill)
    heights = np.array([read_off(panel, fill.first, x)[0] for fill in fills])
    is_solid = np.array([fill.colour.alphaF() == 1 for fill in fills])
    lengths = np.append(heights[is_solid].max(0) / tent.density(t, x), heights.max(0) / tent.density(t, x, "H"))
    assert lengths == near(lengths[0]) and float(f"{lengths[0]:.2g}") == length
    on_top = [fills[np.flatnonzero(column > 1e-9)[-1]].colour.name() for column in heights.T]
    assert on_top == [stage.theme.fates[fate] for fate in tent.fates(t)]
    assert pin_in(stage, "mu")[0] == near(pinned_x(tent, t))


@pytest.mark.parametrize("t", [0.8, 2.5])
def test_rho_is_its_initial_value_over_the_stretching(show, t):
    rho = 0.7
    labels = X0 + np.append(0, np.cumsum(ENERGIES + rho**2 * WIDTHS))
    stage, panel = show(LINE, t, "rho", f"rho = {rho}", pinned=labels[1:].mean())
    stretching = (1 + SLOPES * t / 2) ** 2 + (rho * t / 2) ** 2
    left = X0[0] + U0[0] * t - (ENERGY + rho**2 * LENGTH) * t**2 / 8
    y = left + np.append(0, np.cumsum(WIDTHS * stretching))
    x = np.repeat(y, 2) + np.tile([-0.01, 0.01], 3)
    values = read_off(panel, coloured_by_fate(stage, "rho"), x)[0]
    assert values == near([0, *(rho / stretching).repeat(2), 0])
    assert pin_in(stage, "rho") == near([y[1:].mean(), rho / stretching[1]])


def test_rho_is_zero_on_a_circle(show):
    stage, panel = show(CIRCLE, 11.5, "rho")
    assert read_off(panel, coloured_by_fate(stage, "rho"), across(panel))[0] == near(0)
    assert pin_in(stage, "rho") == near([pinned_x(CIRCLE, 11.5), 0])


@on_both
def test_the_pinned_characteristic(show, tent, t):
    stage, panel = show(tent, t, "characteristics")
    x, times = np.hstack(curves_in(stage, "characteristics", stage.theme.ink))
    is_seen = (panel.x_span[0] < x) & (x < panel.x_span[1])
    expected = [pinned_x(tent, each) for each in times[is_seen]]
    assert np.ptp(times[is_seen]) == near(tent.t_end) and tent.in_period(x[is_seen]) == near(expected)
    assert pin_in(stage, "characteristics") == near([pinned_x(tent, t), t])


@on_both
def test_the_characteristics_are_dotted_where_they_break(show, tent, t):
    stage, panel = show(tent, t, "characteristics")
    expected = np.array([(tent.in_period(tent.nodes(tau)["y"][1]), tau) for tau, _ in tent.breakings()])
    of_paths, of_marks = dots_in(stage, "characteristics", stage.theme.broken)
    assert of_marks == near(expected)
    x, times = of_paths.T
    which = np.abs(times[:, None] - expected[:, 1]).argmin(axis=1)
    assert set(which) == set(range(len(expected))) and times == near(expected[which, 1])
    # A dot lies on its path's chord, so it is right only to within a line's width.
    assert tent.in_period(x) == pytest.approx(expected[which, 0], abs=stage.theme.line / panel.x_scale)


@on_both
def test_a_characteristic_has_the_colour_of_its_fate_at_each_time(show, tent, t):
    stage, panel = show(tent, t, "characteristics")
    curves = [each.line for each in items_in(stage, "characteristics", items.Curve) if isinstance(each.pens, dict)]
    drawn, expected = [], []
    for line in curves:
        for k in np.flatnonzero(line.tags >= 0)[::29]:
            x, then = panel.values_at(QPointF(line.x[k : k + 2].mean(), line.y[k : k + 2].mean()))
            is_clear = np.abs(tent.among_nodes(then, x) - tent.nodes(then)["y"]).min() > 0.02
            if is_clear and panel.x_span[0] < x < panel.x_span[1]:
                drawn.append(line.tags[k])
                expected.append(tent.of_cells(tent.fates(then), then, x))
    assert len(drawn) > 30 and drawn == expected


def read_map(stage, name, tent):
    """At the middles of some pixels of a heat map: x, t, and how far along the key's bar their colour is."""
    (image,), (bar,) = items_in(stage, name, pg.ImageItem), items_in(stage, name, items.Swatch)
    colours, (rows, columns, _) = rgb(bar.image.convertToFormat(bar.image.Format.Format_RGB32))[0], image.image.shape
    for row in range(7, rows, 19):
        for column in range(11, columns, 41):
            x, t = stage.panels[name].values_at(image.mapToScene(QPointF(column + 0.5, row + 0.5)))
            if np.abs(tent.among_nodes(t, x) - tent.nodes(t)["y"]).min() > 0.05:
                yield x, t, np.abs(colours - image.image[row, column]).sum(axis=1).argmin() / (len(colours) - 1)


@on_both
def test_the_heat_map_has_the_colour_that_its_key_gives_to_u(show, tent, t):
    stage, _ = show(tent, t, "heat")
    low, high = (float(text.strip("$")) for text in labels_in(stage, "heat"))
    x, times, shades = np.array([*read_map(stage, "heat", tent)]).T
    expected = np.array([tent.over_x(then, [at], "U")[0] for at, then in zip(x, times, strict=True)])
    # The key's numbers have two digits, and its bar has 64 colours.
    assert len(x) > 80 and low + shades * (high - low) == pytest.approx(expected, abs=0.05 + (high - low) / 63)
    assert pin_in(stage, "heat") == near([pinned_x(tent, t), t])


@on_both
def test_the_density_map_has_the_colour_that_its_key_gives_to_the_density(show, tent, t):
    stage, _ = show(tent, t, "density")
    low, high = (int(text.strip("$")[4:-1]) for text in labels_in(stage, "density"))
    x, times, shades = np.array([*read_map(stage, "density", tent)]).T
    expected = np.log10(np.clip([*map(tent.density, times, x)], 10.0**low, 10.0**high))
    assert len(x) > 80 and low + shades * (high - low) == pytest.approx(expected, abs=(high - low) / 63)
    assert pin_in(stage, "density") == near([pinned_x(tent, t), t])


@at_each_moment
def test_each_rod_is_turned_in_proportion_to_u(show, tent, t):
    stage, panel = show(tent, t, "crystal")
    rods = [
        (rod, item.pen.color().name()) for item in items_in(stage, "crystal", items.Segments) for rod in item.segments
    ]
    x, turns = np.array([(panel.values_at(rod.center())[0], np.arctan(-rod.dx() / rod.dy())) for rod, _ in rods]).T
    u = tent.over_x(t, x, "U")
    assert (factor := turns @ u / (u @ u)) > 0.1 and turns == near(factor * u)
    assert [ink for _, ink in rods] == [stage.theme.fates[fate] for fate in tent.of_cells(tent.fates(t), t, x)]
    assert pin_in(stage, "crystal")[0] == near(pinned_x(tent, t))


@on_both
@pytest.mark.parametrize("panels", [("energy",), ("u", "energy")], ids=["plot", "strip"])
def test_the_total_energy_steps_down_at_each_breaking(show, tent, t, panels):
    stage, panel = show(tent, t, "energy", panels=panels)
    assert panel.has_y_axis == (len(panels) == 1)
    unit, breakings = panel.y_axis.span[1] / panel.y_span[1], np.array(tent.breakings())[:, 0]
    (curve,), times = items_in(stage, "energy", items.Curve), np.concatenate((breakings - 1e-4, breakings + 1e-4))
    assert unit * read_off(panel, curve.line, times)[0] == near([tent.nodes(then)["V"][2] for then in times])
    assert pin_in(stage, "energy") * [1, unit] == near([t, tent.nodes(t)["V"][2]])
    triangles = items_in(stage, "energy", items.Polygon)
    assert [np.mean([panel.values_at(corner)[0] for corner in each.corners]) for each in triangles] == near(breakings)
