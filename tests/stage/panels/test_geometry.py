"""Where each panel draws its lines, dots and colours, in the units of its axes."""

import numpy as np
import pyqtgraph as pg
import pytest
from support import composed, curves_in, items_in, labels_in, scene_of, staged

from hsstudio import load
from hsstudio.stage import items
from hsstudio.stage.theme import THEMES

LIGHT = THEMES["light"]


def shown(scene, t, *panels):
    return composed(scene.with_view(t=t, panels=panels, layout=None), (480, 270))


def test_the_colour_of_the_energy_density_is_that_of_its_bar():
    stage, picture = staged(scene_of("points = [[0, 0], [1, 1]]", "t_end = 0.01").with_view(panels=("density",)))
    low, high = (int(text.strip("$")[4:-1]) for text in labels_in(stage, "density"))
    point = stage.panels["density"].point(0.5, 0.002) * stage.pixels_per_unit((960, 540))
    expected = pg.colormap.get("inferno").map(-low / (high - low))[:3]  # The density is 10⁰.
    assert picture[int(point.y()), int(point.x())] == pytest.approx(expected, abs=4)


def test_the_line_of_the_present_is_at_the_present_time():
    stage = shown(load("ramp"), 1.5, "tau", "characteristics")
    for name, panel in stage.panels.items():
        (line,) = items_in(stage, name, items.Segments)[-1].segments
        assert [panel.data_at(end)[1] for end in (line.p1(), line.p2())] == pytest.approx([1.5, 1.5])


def test_the_playhead_rides_on_the_total_energy():
    stage = shown(load("ramp", alpha=0.25), 3, "u", "energy")
    (dot,) = items_in(stage, "energy", items.Dots)
    assert stage.panels["energy"].data_at(dot.centres[0]) == pytest.approx((3, 0.75))


def test_a_rod_leans_to_the_right_where_u_is_positive():
    stage = shown(scene_of("points = [[0, -1], [1, 1]]", "t_end = 0.1"), 0, "crystal")
    rods = [rod for item in items_in(stage, "crystal", items.Segments) for rod in item.segments]
    x, lean = np.array([(stage.panels["crystal"].data_at(rod.center())[0], -rod.dx() / rod.dy()) for rod in rods]).T
    assert np.arctan(lean) / np.arctan(lean).max() == pytest.approx(np.clip(2 * x - 1, -1, 1))


def test_the_projection_has_full_dots_where_it_keeps_the_wave():
    stage = shown(scene_of('formula = "x^2"\ninterval = [0, 2]', "dx = 0.5"), 0, "u0")
    dots = [
        (stage.panels["u0"].data_at(dot.centres[0]), dot.colour.name()) for dot in items_in(stage, "u0", items.Dots)
    ]
    assert np.array([at for at, ink in dots if ink == LIGHT.ink]) == pytest.approx(np.array([(0, 0), (1, 1), (2, 4)]))


def test_alpha_is_drawn_over_the_places_where_it_holds():
    scene = scene_of("points = [[0, 0], [1, 1]]", 'alpha = "min(max(x, 0), 1)"\nt_end = 1')
    ((x, height),) = curves_in(shown(scene, 0, "characteristics"), "characteristics", LIGHT.ink)
    assert (height - height.min()) / np.ptp(height) == pytest.approx(np.clip(x, 0, 1), abs=0.01)


def test_a_spike_of_the_density_is_labelled_with_its_height():
    scene = scene_of("points = [[0, 1], [1, 0]]\nrho = 0.1", "t_end = 3")
    assert labels_in(shown(scene, 2, "rho"), "rho") == ["up to $10$"]  # ρ₀ over the width (ρ₀t/2)²


def test_the_close_up_says_how_much_it_magnifies():
    stage = shown(load("ramp"), 1.8, "u", "closeup")
    (zoom,) = (float(text.strip("$×")) for text in labels_in(stage, "closeup") if "×" in text)
    assert zoom == pytest.approx(np.ptp(stage.panels["u"].y_span) / np.ptp(stage.panels["closeup"].y_span), rel=0.05)
