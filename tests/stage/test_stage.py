import itertools

import numpy as np
import pytest
from PIL import Image
from PyQt6.QtCore import QRectF
from support import CAPTIONED_RAMP, channels, has_colour, rgb, scene_of, staged

from hsstudio.editor.director import directed
from hsstudio.files import sources
from hsstudio.movie import playback
from hsstudio.movie.steps import steps_of
from hsstudio.problem.problem import Variant
from hsstudio.results.run import run_for
from hsstudio.scene.camera import Camera
from hsstudio.scene.panels import PANELS
from hsstudio.scene.view import THEME_NAMES
from hsstudio.stage.panels import PANEL_CLASSES
from hsstudio.stage.theme import THEMES
from hsstudio.stage.ticks import fitted_ticks, labelled, logarithmic

FULL = (1920, 1080)  # A stage unit is then a pixel.
LIGHT = THEMES["light"]
NEVER, WILL, BROKEN = LIGHT.fates
PEAKON = sources.load("multipeakon").with_view(particles=False, axes="run")


def colour_at(stage, picture, panel, x, y):
    point = stage.panels[panel].point(x, y)
    return picture[int(point.y()), int(point.x())]


def shows(stage, picture, panel, x, y, colour):
    return np.abs(colour_at(stage, picture, panel, x, y) - channels(colour)).max() < 20


def test_the_catalogue_and_the_themes_are_those_that_scenes_may_name():
    assert set(PANEL_CLASSES) == set(PANELS) and tuple(THEMES) == THEME_NAMES


def test_curves_lie_where_the_closed_form_says_in_the_colour_of_their_fate():
    stage, picture = staged(PEAKON.with_view(t=1), FULL)
    assert shows(stage, picture, "u", -0.25, -0.5, BROKEN)  # The atom has spread into u = 2x/t.
    assert shows(stage, picture, "u", 1, 2.5 / 6, NEVER)
    assert shows(stage, picture, "u", 2.2, 0.85, WILL)
    assert shows(stage, picture, "tau", 3.5, 2, WILL) and shows(stage, picture, "tau", 0.25, 0, BROKEN)
    assert colour_at(stage, picture, "tau", 1.5, 3)[0] < 240  # Shaded, since τ = ∞.


def test_a_breaking_is_a_vertical_jump_of_f_under_the_dissipated_gap():
    stage, picture = staged(PEAKON.with_view(t=2), FULL)
    assert all(shows(stage, picture, "F", 3.25, height, BROKEN) for height in (1.55, 1.75, 1.95))
    assert shows(stage, picture, "F", 5, 2, NEVER) and shows(stage, picture, "tau", 3.5, 2, BROKEN)
    red, green, blue = colour_at(stage, picture, "F", 4, 2.1)
    assert green < 235 and green < min(red, blue)


def test_a_deep_zoom_keeps_a_line_whose_ends_are_far_off():
    camera = Camera((("x", (0.5 - 1e-9, 0.5 + 1e-9)), ("u", (0.5 - 2e-9, 0.5 + 2e-9))))
    stage, picture = staged(sources.load("ramp").with_view(camera=camera), FULL)
    assert shows(stage, picture, "u", 0.5 + 5e-10, 0.5 - 5e-10, WILL)


def test_variants_and_the_exact_solution_are_drawn_with_the_present_error():
    scene = PEAKON.with_problem(variants=(Variant(alpha=0.0),)).with_view(t=4, exact=True)
    stage, picture = staged(scene, FULL)
    assert shows(stage, picture, "F", 7.3, 2.5, LIGHT.variants[0])
    off_grid = scene_of("points = [[0, 0], [0.5, 1], [2, 1]]", "dx = 1", "[view]\nexact = true")
    assert staged(off_grid)[0].frame.exact_error == "= 0.37"  # The first slope is ½ + √¾, so at x = 1 it is √¾ − ½.


def test_cached_layers_never_change_the_picture():
    scene = sources.load("cosine").with_view(t=0.9, panels=tuple(PANELS), pinned=3.0)
    stage, first = staged(scene)
    run = stage.frame.run
    for other in (scene.with_view(t=0.2), scene.with_view(theme="dark"), scene.with_settings(alpha=0.1)):
        for _ in range(3):
            stage.present(playback.scene_shot(other), run_for(playback.scene_shot(other), run))
            changed = rgb(stage.image((960, 540)))
        assert np.array_equal(changed, staged(other)[1]) and not np.array_equal(changed, first)


def test_every_size_is_the_same_picture():
    scene = sources.load("cosine").with_view(t=0.9)
    small, large = (Image.fromarray(staged(scene, size)[1].astype(np.uint8)) for size in ((960, 540), (3840, 2160)))
    assert np.abs(np.asarray(large.reduce(16), float) - np.asarray(small.reduce(4))).mean() < 1


def test_axes_hold_the_whole_run_and_do_not_move():
    scene = sources.load("cosine").with_view(axes="run")
    early, late = (staged(scene.with_view(t=t))[0] for t in (0, 1.3))
    state = scene.solve().at(1.3)
    assert early.spans == late.spans
    assert early.spans["x"][0] < state.y[0] and state.y[-1] < early.spans["x"][1]
    assert early.spans["u"][0] < state.U.min() and state.U.max() < early.spans["u"][1]


@pytest.mark.parametrize("size", [(854, 480), (1024, 768), (1080, 1080), (600, 1200)])
@pytest.mark.parametrize("panels", [tuple(PANELS), ("u", "F", "tau"), ("energy",), ("y", "crystal")])
def test_panels_fill_any_shape_without_overlapping(size, panels):
    stage, _ = staged(PEAKON.with_view(panels=panels), size)
    cells = [panel.cell.adjusted(0.1, 0.1, -0.1, -0.1) for panel in stage.panels.values()]
    assert all(stage.bounds(size).contains(cell) for cell in cells)
    assert not any(QRectF.intersects(*pair) for pair in itertools.combinations(cells, 2))
    assert sum(cell.width() * cell.height() for cell in cells) > 0.75 * 1920 * 1080


def test_rods_turn_with_u_and_the_heat_map_is_brighter_where_u_is_higher():
    stage, picture = staged(sources.load(CAPTIONED_RAMP).overridden(panels=("heat", "crystal")), FULL)
    assert colour_at(stage, picture, "heat", 0.1, 0.3).sum() > colour_at(stage, picture, "heat", 1.9, 0.3).sum() + 100
    strip = stage.panels["crystal"]
    for left, sign in ((strip.left + 60, 1), (strip.right - 260, -1)):
        patch = picture[int(strip.top) : int(strip.bottom) - 3, int(left) : int(left) + 200].sum(axis=-1)
        down, across = np.gradient(patch.astype(float))
        assert np.sign((down * across).sum()) == sign


@pytest.mark.parametrize(
    ("initial", "solver"),
    [
        ('formula = "0"', ""),
        ("points = [[0, 0], [1, 0]]\natoms = [[0.5, 1]]", ""),
        ("points = [[0, 1], [1, 0]]", "alpha = 1\nt_end = 1e6"),
        ('example = "cosine"', "dx = 50"),
        ('example = "cosine"', "t_end = 1e6"),
        ('example = "cusp"', "t_end = 1e-9"),
        ('formula = "1e-8 sin(x)"', "t_end = 4e8"),
        ('formula = "1e8 sin(x)"', ""),
        ('formula = "1e8"', ""),
        ('formula = "sin(x - 1e8)"\ninterval = [1e8, 100000006]', ""),
        ("points = [[-1e30, 1e30], [1e30, -1e30]]", 'projection = "none"\nt_end = 1e30'),
        ("points = [[0, 1e-30], [1e-30, 0]]", 'projection = "none"'),
    ],
)
def test_extreme_scenes_are_drawn_in_every_panel(initial, solver):
    plain = scene_of(initial, solver).with_view(panels=tuple(PANELS), exact=True, pinned=0.5, selection=(0.1, 0.7))
    scene = directed(plain, run_for(playback.scene_shot(plain)))
    steps = steps_of(scene)
    for step in (steps[0], steps[len(steps) // 2], steps[-1]):
        assert staged(scene, (320, 180), step.end)[1].std() > 0
    for part in (0, 0.5, 1):
        stage, picture = staged(plain.with_view(t=part * plain.t_end, axes="wave", particles=True), FULL)
        area = stage.panels["u"].area.toRect()
        inside = picture[area.top() : area.bottom(), area.left() : area.right()]
        assert any(has_colour(inside, name) for name in LIGHT.fates)


@pytest.mark.parametrize(
    ("values", "step", "labels", "note"),
    [
        ([-0.5, 0, 0.5], 0.5, ["−0.5", "0.0", "0.5"], ""),
        ([0, 2e8], 2e8, ["0", "2"], "$×10^{8}$"),
        ([1e8 + 2, 1e8 + 4], 2, ["2", "4"], "$ + 100000000$"),
        ([3.250001, 3.250002], 1e-6, ["1", "2"], "$×10^{-6} + 3.25$"),
    ],
)
def test_tick_labels_stay_short(values, step, labels, note):
    assert labelled(values, step)[1:] == (labels, note)


@pytest.mark.parametrize(
    ("low", "high", "values"), [(0.15, 0.7, [0.2, 0.5]), (0.44, 0.66, [0.5, 0.6]), (0.0221, 0.0345, [0.025, 0.03])]
)
def test_a_narrow_logarithmic_axis_has_two_ticks(low, high, values):
    ticks = logarithmic(np.log10(low), np.log10(high))
    assert 10 ** np.array(ticks.values) == pytest.approx(values)
    assert ticks.labels == [f"${value}$" for value in values]


def test_a_short_axis_on_a_page_gets_two_numbers_where_three_do_not_fit():
    assert fitted_ticks(-0.088, 0.088, 190, is_vertical=False).labels == ["−0.05", "0.05"]
    assert fitted_ticks(4.5, 5.5, 10, is_vertical=False).values == [5]


@pytest.mark.parametrize("theme", THEMES.values(), ids=THEMES)
def test_text_and_lines_have_contrast(theme):
    def contrast(name):
        linear = [
            np.where(c <= 0.04045, c / 12.92, ((c + 0.055) / 1.055) ** 2.4)
            for c in (channels(name) / 255, channels(theme.paper) / 255)
        ]
        dark, bright = sorted(c @ (0.2126, 0.7152, 0.0722) + 0.05 for c in linear)
        return bright / dark

    assert min(map(contrast, (theme.ink, theme.muted, theme.fates[0], theme.broken))) >= 4.5
    assert min(map(contrast, (*theme.fates, *theme.variants))) >= 3


@pytest.mark.parametrize(("t_end", "early"), [(500, 0), (1e6, 1)])
def test_the_header_keeps_its_places_as_t_gains_digits(t_end, early):
    scene = PEAKON.with_settings(t_end=t_end)
    stage, _ = staged(scene.with_view(t=early))
    stage.image((960, 540))  # Now α and Δx are in the cached layer.
    stage.present(playback.scene_shot(scene.with_view(t=t_end)), stage.frame.run)
    assert np.array_equal(rgb(stage.image((960, 540))), staged(scene.with_view(t=t_end))[1])
