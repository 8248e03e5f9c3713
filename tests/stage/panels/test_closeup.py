import numpy as np
import pytest
from support import composed, has_colour, labels_in, scene_of, staged

from hsstudio.files import sources
from hsstudio.movie.playback import scene_shot
from hsstudio.problem.problem import Variant
from hsstudio.results.magnifier import magnified
from hsstudio.results.run import run_for
from hsstudio.stage.theme import THEMES

LIGHT = THEMES["light"]
RAMP = sources.load("ramp").overridden(panels=("u", "closeup"))


def run_of(scene):
    return run_for(scene_shot(scene))


def inside(stage, picture, name, size):
    scale = stage.pixels_per_unit(size)
    left, top, right, bottom = (round(scale * side) for side in stage.panels[name].area.getCoords())
    return picture[top + 2 : bottom - 2, left + 2 : right - 2]


def rows_in(picture, colour):
    wanted = [int(colour[k : k + 2], 16) for k in (1, 3, 5)]
    return np.flatnonzero((np.abs(picture - wanted).max(axis=-1) < 50).any(axis=1))


@pytest.mark.parametrize("name", ["multipeakon", "cosine", "gaussian", "ramp", "collision", "absorber", "cusp"])
@pytest.mark.parametrize("part", [0.5, 0.9, 0.97])
def test_the_stretch_that_breaks_fills_half_the_height_at_480p(name, part):
    scene = sources.load(name).overridden(panels=("u", "closeup", "F", "y", "U", "V", "H", "tau", "energy"))
    first = 1.5 if name == "cusp" else run_of(scene).first_breaking
    stage, picture = staged(scene.with_view(t=part * first), (854, 480))
    closeup = inside(stage, picture, "closeup", (854, 480))
    assert np.ptp(rows_in(closeup, LIGHT.fates[1])) >= 0.5 * len(closeup)


def test_a_ramp_looks_as_much_steeper_as_it_is():
    def steepness(t):
        view = magnified(run_of(RAMP), t, None, 1.0)
        return 1 / (1 - t / 2) * np.ptp(view.x_span) / np.ptp(view.u_span)  # The slope is −1/(1 − t/2).

    assert [steepness(t) / steepness(0) for t in (1, 1.5, 1.9)] == pytest.approx([2, 4, 20])
    assert 0.7 < steepness(0) < 1.5


@pytest.mark.parametrize("name", ["ramp", "absorber", "cusp", "cosine"])
def test_it_moves_without_a_jump_and_zooms_only_so_far(name):
    run = run_of(sources.load(name))
    views = [magnified(run, t, None, 1.2) for t in np.linspace(0, run.t_end, 1201)]
    heights = np.array([np.ptp(view.u_span) for view in views])
    centres = np.array([np.mean(view.x_span) - view.origin[0] for view in views])
    assert np.abs(np.diff(np.log(heights))).max() < 0.25 and heights.min() > heights[0] / 200
    assert np.abs(np.diff(centres) / [np.ptp(view.x_span) for view in views[1:]]).max() < 0.1


def test_it_visits_each_breaking_in_turn_unless_a_particle_is_pinned():
    scene = scene_of("points = [[0, 3], [1, 2], [2, 0]]", 'alpha = "x/8"\nprojection = "none"\nt_end = 3')
    run = run_of(scene)
    assert [magnified(run, t, None, 1).origin[0] for t in (1, 2)] == pytest.approx([21 / 8, 469 / 128])
    assert magnified(run, 0, 0.5, 1).origin == pytest.approx((0.25, 2.75))


def test_what_comes_out_is_lower_by_what_alpha_took():
    def height(alpha):
        stage, picture = staged(RAMP.with_settings(alpha=alpha).with_view(t=2.5), (1920, 1080))
        return np.ptp(rows_in(inside(stage, picture, "closeup", (1920, 1080)), LIGHT.broken)) - 11  # less a bead

    assert height(0.75) / height(0.0) == pytest.approx(0.25, abs=0.02)


def test_variants_show_in_it_though_they_have_moved_elsewhere():
    scene = sources.load("collision").with_problem(variants=(Variant(alpha=0.0),)).overridden(panels=("closeup",))
    stage, picture = staged(scene.with_view(t=2.2))
    assert has_colour(inside(stage, picture, "closeup", (960, 540)), LIGHT.variants[0], least=100)


def test_its_place_is_outlined_in_the_wave_panel():
    stage, picture = staged(RAMP.with_view(t=0.5, axes="run"), (1920, 1080))
    closeup = stage.panels["closeup"]
    corner = stage.panels["u"].point(closeup.x_span[0], np.mean(closeup.y_span) - 0.4).toPoint()
    assert picture[corner.y(), corner.x() - 1 : corner.x() + 2].max(axis=-1).min() < 130


def test_even_a_low_close_up_does_not_call_its_axis_x():
    scene = sources.load("ramp").with_view(layout=None)
    assert staged(scene, (1600, 300))[0].panels["closeup"].x_label == "$x′$"


def test_with_alpha_1_the_slope_is_infinite_as_the_wave_starts_to_break_and_gone_only_after():
    scene = scene_of('formula = "sin(x) e^(-x^2/4)"\ninterval = [-10, 10]', "alpha = 1\ndx = 0.01\nt_end = 8")
    scene = scene.overridden(panels=("u", "closeup"))
    first = run_of(scene).first_breaking
    now, later = (labels_in(composed(scene.with_view(t=t)), "closeup") for t in (first, 1.01 * first))
    assert "$u_x = -∞$" in now and "nothing left here" in later
