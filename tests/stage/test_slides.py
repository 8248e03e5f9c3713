"""Slides in the look for talks: what holds still, what stays in view, and what is not covered."""

import numpy as np
import pytest
from PyQt6.QtCore import QPointF
from support import channels, composed, items_in, scene_of, staged

from hsstudio.stage import items
from hsstudio.stage.text.latex import typeset

TENT = "points = [[0, 0], [1, 1], [2, 0]]"
EXACTLY = 'projection = "none"\nalpha = 0\nt_end = 4'
TALK = '[view]\nlook = "talk"\n'


def test_the_past_holds_still_in_the_history_while_alpha_is_swept():
    steps = 'panels = ["history"]\n[[keyframes]]\nat = 0\nt = 4\n[[keyframes]]\nat = 2\nalpha = 1'
    scene = scene_of("points = [[-1, 1], [1, -1]]", EXACTLY, TALK + steps)
    first, *later = (staged(scene, seconds=second)[1] for second in (0, 1, 2))
    for picture in later:  # The lowest third has only times before the breaking.
        assert np.array_equal(picture[360:], first[360:]) and not np.array_equal(picture[100:360], first[100:360])


def test_the_emblem_of_a_title_card_holds_a_wave_that_travels():
    card = TALK + 'panels = ["text"]\ntext = "# Title"'
    stage, picture = staged(scene_of(TENT, EXACTLY, card), (1920, 1080))
    is_last_wave = np.abs(picture - channels(stage.theme.fates[1])).max(axis=-1) < 12
    heights = is_last_wave[:, [50, 110, 1800, 1860]].argmax(axis=0)
    assert heights[0] == heights[1] > heights[2] == heights[3] > 0  # It is level beyond x = −1 and x = 3.


def test_the_words_of_a_slide_stand_clear_of_the_legend():
    stage, picture = staged(scene_of(TENT, EXACTLY, TALK + 'panels = ["text", "u"]\ntext = "Hill"'), (1920, 1080))
    rows = np.flatnonzero((picture[:, :400] != channels(stage.theme.paper)).any(axis=(1, 2)))
    assert np.diff(rows)[np.diff(rows) > 1][-1] > 1.5 * 44  # The type has 44 pixels.


@pytest.mark.parametrize("t", [1.6, 2.2, np.sqrt(2 * np.e)])
def test_the_slope_of_a_front_near_the_top_is_written_clear_of_the_wave(t):
    view = TALK + f'panels = ["text", "u"]\nparticles = true\npinned = "breaking 1"\nt = {t}'
    stage = composed(scene_of('formula = "e^(-x^2)"', "alpha = 0\nt_end = 2.4", view))
    panel, state = stage.panels["u"], stage.frame.solution.at(t)
    (box,) = (item.box for item in items_in(stage, "u", items.Label) if "u_x" in item.markup)
    x = np.linspace(*panel.x_span, 2000)
    assert not any(box.contains(panel.point(*point)) for point in zip(x, state.u(x), strict=True))


@pytest.mark.parametrize(("look", "part"), [("talk", 0), ("talk", 1), ("plot", 1)])
def test_the_particles_of_an_atom_are_beads_on_the_energy(look, part):
    view = f'[view]\nlook = "{look}"\npanels = ["F"]\nparticles = true\nt = 2\nlagrangian = {part}'
    stage = composed(scene_of(TENT, EXACTLY, view))
    (beads,) = items_in(stage, "F", items.Beads)
    x, energy = np.transpose([stage.panels["F"].data_at(QPointF(*at)) for at in zip(beads.x, beads.y, strict=True)])
    assert np.count_nonzero(broken := energy > 1.01) > 5
    assert x[broken] == pytest.approx(2 * energy[broken] if part else 3)


def test_a_comma_in_maths_is_followed_by_a_thin_space():
    assert typeset("u(t,x)", True).width == pytest.approx(typeset(r"u(t\text{,}\,x)", True).width, abs=0.03)
