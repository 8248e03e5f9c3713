import itertools
from dataclasses import replace

import numpy as np
import pytest
from support import CAPTIONED_RAMP, channels, composed, has_colour, scene_of, staged

from hsstudio import load
from hsstudio.files import sources
from hsstudio.scene.keyframe import Keyframe
from hsstudio.stage import header
from hsstudio.stage.header_words import value_texts
from hsstudio.stage.text.captions import LIVE_VALUES, prose, remarks_on, scene_remarks
from hsstudio.stage.theme import THEMES

PEAKON = sources.load("multipeakon")


def test_captions_show_in_every_theme():
    scene = sources.load(CAPTIONED_RAMP)
    assert scene_remarks(scene) == []
    for keyframe, theme in zip(scene.keyframes, itertools.cycle(THEMES)):
        _, picture = staged(scene.with_view(theme=theme), (854, 480), keyframe.at)
        assert has_colour(picture[-40:], THEMES[theme].ink, least=40)
        assert np.all(picture[-1] == channels(THEMES[theme].paper)) and np.all(picture[:, -1] == picture[-1, 0])


@pytest.mark.parametrize(
    ("text", "remark"),
    [
        (r"$\frac{1}{$", "braces do not match"),
        (r"$\alhpa$", r"\alhpa is not a known command"),
        ("$x^$", "incomplete"),
        ("costs $5", "no partner"),
        ("{{energie}}", "not a live value"),
        (r"$\href{a}{b}$", "not supported"),
        ("$" + "\\sqrt{" * 40 + "x" + "}" * 40 + "$", "nested too deeply"),
        ("$" + "\\left(" * 30 + "x" + "\\right)" * 30 + "$", "nested too deeply"),
    ],
)
def test_bad_latex_gives_a_remark_and_plain_text(text, remark):
    (found,) = remarks_on(text, PEAKON)
    assert remark in found
    assert prose(text, {}).width > 1


def test_captions_show_live_values_and_markup_stays_text():
    stage, _ = staged(PEAKON.with_view(t=3))
    values = stage.frame.live_values
    assert set(LIVE_VALUES) <= set(values)
    assert [values[name] for name in ("t", "alpha", "energy", "dissipated")] == ["3.000", "0.5", "2.000", "0.500"]
    live, typed = (staged(PEAKON.with_view(t=3, caption=text))[1] for text in ("$E = {{energy}}$", "$E = {2.000}$"))
    assert np.array_equal(live, typed)
    assert prose("<b>x</b>", {}).width > 5 * prose("x", {}).width
    assert not np.array_equal(*(staged(replace(PEAKON, title="{{t}}").with_view(t=t))[1][:30, :110] for t in (1, 2)))


def test_the_live_dx_of_a_graded_grid_is_its_range():
    frame = staged(load("cusp", accuracy=1e-3))[0].frame
    assert staged(load("cusp", dx=0.02))[0].frame.live_values["dx"] == "0.02"
    widest = float(frame.live_values["dx"].split("…")[1])
    assert widest == pytest.approx(np.diff(frame.solution.grid).max() / 2, rel=1e-2)


def test_alpha_is_written_as_in_the_header_and_keeps_its_width_through_a_sweep():
    def written(scene, seconds=None):
        frame = staged(scene, (320, 180), seconds)[0].frame
        assert value_texts(frame, frame.view)[1][0] == f"$α = {frame.live_values['alpha']}$"
        return frame.live_values["alpha"]

    ramp = sources.load("ramp").with_view(panels=("u",))
    assert [written(ramp.with_settings(alpha=alpha)) for alpha in (0.0, 1 / 3, 1e-5)] == ["0", "0.333", "10^{-5}"]
    steps = Keyframe(0, {"t": 0.0, "alpha": 0.0}), Keyframe(4, {"alpha": 1.0}, easing="linear"), Keyframe(6, {"t": 1.0})
    sweep = replace(ramp, keyframes=steps)
    assert [written(sweep, seconds) for seconds in (0, 1, 2, 4, 5)] == ["0", "0.250", "0.500", "1", "1"]


def test_a_loss_on_a_circle_is_written_to_the_scale_of_the_energy_that_gathers():
    wave = "points = [[0, 0], [1, 1], [2, 1], [3, 0], [5, 0]]"
    view = '[view]\nt = 5.36\ncaption = "{{breaking2_lost}} {{breaking2_energy}}"'
    values = composed(scene_of(wave, "periodic = true\nalpha = 0.5\ndx = 0.0003\nt_end = 6", view)).frame.live_values
    # The level part has no energy at first, and loses half of what it has gathered.
    assert values["breaking2_lost"] == "0.150" and float(values["breaking2_energy"]) == 0.3


def test_the_readout_of_a_marked_particle_shows_no_digits_that_the_search_made_up(monkeypatch):
    written = []
    monkeypatch.setattr(header, "write", lambda painter, text, *rest, **named: written.append(text))
    for wave in 'formula = "cos(pi x)"\ninterval = [0, 1]', 'formula = "-x e^(-x^2)"\ninterval = [-4, 5]':
        composed(scene_of(wave, "dx = 0.001", '[view]\nt = 0.5\npinned = "breaking 1"'))
        assert "$U = 0$" in written  # by symmetry
        written.clear()
