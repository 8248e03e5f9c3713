"""An axis's numbers, with its factor, say where its ticks are."""

import math
import re

import numpy as np
import pytest
from PyQt6.QtCore import QPointF
from support import channels, composed, items_in, labels_in, scene_of, staged

from hsstudio import load
from hsstudio.scene.camera import Camera
from hsstudio.stage import axis, items
from hsstudio.stage.theme import THEMES
from hsstudio.stage.ticks import fitted_ticks, logarithmic, square_roots


def value_of(text):
    """Of a number as the stage writes it, such as $1.5×10^{-7}$."""
    text = text.strip("$ ").replace("−", "-").replace(" ", "")
    return float(re.sub(r"×10\^\{(.*)\}", r"e\1", re.sub(r"^([+-]?)×?10\^", r"\g<1>1×10^", text)))


def as_read(ticks):
    factor, offset = re.fullmatch(r"(×10\^\{-?\d+\})?(.*)", ticks.note.strip("$")).groups()
    return [value_of(text) * value_of(factor or "1") + value_of(offset or "0") for text in ticks.labels]


@pytest.mark.parametrize(("low", "high"), [(-1, 3), (0, 1e-6), (2e7, 9e7), (1000.001, 1000.004), (-5e5 - 1, -5e5)])
def test_even_ticks_read_as_their_values(low, high):
    ticks = fitted_ticks(low, high, 600, is_vertical=False)
    assert len(ticks.values) >= 3 and as_read(ticks) == pytest.approx(ticks.values, abs=1e-6 * (high - low), rel=0)


@pytest.mark.parametrize(("low", "high"), [(-6.2, -0.5), (0.5, 4.2), (-20, 20), (-3.4, -2.6), (0.31, 0.33)])
def test_logarithmic_ticks_read_as_their_values(low, high):
    ticks = logarithmic(low, high)
    assert 2 <= len(ticks.values) <= 8 and low <= min(ticks.values) and max(ticks.values) <= high
    assert [math.log10(value) for value in as_read(ticks)] == pytest.approx(ticks.values)


@pytest.mark.parametrize(("low", "high"), [(0, 1.2), (0, 3e-4), (0, 2500), (0.1, 1), (0.9, 1), (-0.2, 1)])
def test_square_root_ticks_read_as_the_squares_and_keep_apart(low, high):
    ticks = square_roots(low, high, 300)
    assert len(ticks.values) >= 2 and np.diff(ticks.values).min() * 300 / (high - low) >= 40
    assert np.sqrt(as_read(ticks)) == pytest.approx(ticks.values) and low <= ticks.values[0] < ticks.values[-1] <= high


@pytest.mark.parametrize("name", ["heat", "density"])
def test_a_heat_map_does_not_cover_its_factor(name):
    rows = f'[view]\nlayout = ["{name}", "y", "U", "V"]'
    scene = scene_of('formula = "cos(7e6 x)"\ninterval = [0, 1e-6]', "dx = 1e-8\nt_end = 1e-7", rows)
    stage, picture = staged(scene, (1920, 1080))
    panel = stage.panels[name]
    assert not panel.x_axis.has_room_below
    corner = picture[
        round(panel.bottom) - 20 : round(panel.bottom) - 5, round(panel.right) - 45 : round(panel.right) - 2
    ]
    is_ink = np.abs(corner - channels(THEMES["light"].muted)).max(axis=-1) < 60
    assert panel.x_axis.ticks().note == "$×10^{-6}$" and (corner.min(axis=-1) > 200).mean() > 0.5 and is_ink.any()


def test_the_ends_of_a_colour_bar_differ_however_close_they_are():
    scene = scene_of("points = [[0, 1000], [1, 1000.001]]", "t_end = 0.01").with_view(panels=("heat",))
    stage = composed(scene)
    assert list(map(value_of, labels_in(stage, "heat"))) == pytest.approx(stage.frame.run.fit["u"], abs=1e-4, rel=0)


@pytest.mark.parametrize("camera", [Camera(), Camera((("x", (-0.5, 1.5)), ("mu", (0.0, 0.1))))])
def test_an_even_density_reads_as_the_energy_in_the_length_that_the_panel_names(camera):
    stage = composed(load("ramp").with_view(panels=("u", "mu"), layout=None, axes="run", camera=camera))
    panel, (words,) = stage.panels["mu"], labels_in(stage, "mu")
    top = min(fill.first.y.min() for fill in items_in(stage, "mu", items.Fill))
    ticks = panel.y_axis.ticks()
    read = np.interp(-top, -panel.stage_y(np.array(ticks.values)), np.sqrt(as_read(ticks))) ** 2
    assert read == pytest.approx(value_of(words.removeprefix("energy in a length of")), rel=0.03)  # The density is 1.
    assert (
        panel.values_at(QPointF(0, top))[1] == pytest.approx(read) and panel.bottom - top > 0.15 * panel.area.height()
    )


def test_the_camera_holds_the_energy_axis_in_energies():
    stage = composed(load("ramp").with_view(panels=("mu",), camera=Camera((("mu", (0.0, 4.0)),))))
    panel = stage.panels["mu"]
    assert panel.place_at(0, 4).y() == pytest.approx(panel.top)
    panel.update_box()
    panel.scaleBy(y=0.5, center=QPointF(0, 0))
    assert panel.moved_spans(stage.frame)["mu"] == pytest.approx((0, 1))


def test_each_number_is_written_at_its_own_place_on_the_axis(monkeypatch):
    written = []
    monkeypatch.setattr(axis, "placed", lambda text, x, y, *_: written.append((text, x, y)) or [])
    panel = composed(load("ramp").with_view(panels=("u",))).panels["u"]
    beside, below = ([each for each in written if (each[2] > panel.bottom + 15) == side] for side in (False, True))
    assert min(len(beside), len(below)) >= 3
    assert [y for _, _, y in beside] == pytest.approx(
        [panel.stage_y(value_of(text)) + 7 for text, _, _ in beside], abs=1
    )
    assert [x for _, x, _ in below] == pytest.approx([panel.stage_x(value_of(text)) for text, _, _ in below])
