"""The look for talks, and colours that everyone can tell apart."""

from itertools import combinations

import numpy as np
import pytest
from support import channels, items_in, scene_of, staged, watch_text

import hsstudio
from hsstudio.problem.problem import Variant
from hsstudio.scene.panels import PANELS
from hsstudio.stage import items
from hsstudio.stage.header_words import wave_entries
from hsstudio.stage.theme import THEMES

FULL = (1920, 1080)
# Machado, Oliveira and Fernandes (2009), for severity 1, in linear RGB.
VISION = {
    "usual": np.eye(3),
    "protanopia": [[0.152286, 1.052583, -0.204868], [0.114503, 0.786281, 0.099216], [-0.003882, -0.048116, 1.051998]],
    "deuteranopia": [[0.367322, 0.860646, -0.227968], [0.280085, 0.672501, 0.047413], [-0.01182, 0.04294, 0.968881]],
    "tritanopia": [[1.255528, -0.076749, -0.178779], [-0.078411, 0.930809, 0.147602], [0.004733, 0.691367, 0.3039]],
}
TO_XYZ = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])


def linear(name):
    c = channels(name) / 255
    return np.where(c <= 0.04045, c / 12.92, ((c + 0.055) / 1.055) ** 2.4)


def lab(name, vision):
    xyz = TO_XYZ @ np.clip(np.dot(vision, linear(name)), 0, 1) / TO_XYZ.sum(axis=1)
    x, y, z = np.where(xyz > 216 / 24389, np.cbrt(xyz), (24389 / 27 * xyz + 16) / 116)
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


@pytest.mark.parametrize("theme", THEMES.values(), ids=THEMES)
@pytest.mark.parametrize("vision", VISION.values(), ids=VISION)
def test_the_fates_stay_apart_for_every_eye(theme, vision):
    assert min(np.linalg.norm(lab(a, vision) - lab(b, vision)) for a, b in combinations(theme.fates, 2)) >= 25


@pytest.mark.parametrize("theme", THEMES.values(), ids=THEMES)
def test_words_in_a_curves_colour_have_contrast(theme):
    for name in (*theme.fates, *theme.variants):
        dark, bright = sorted(TO_XYZ[1] @ linear(each) + 0.05 for each in (theme.for_text(name), theme.paper))
        assert bright / dark >= 4.5


@pytest.mark.parametrize("first", range(0, len(PANELS), 2))
def test_in_a_talk_no_text_is_under_26_pixels(first, monkeypatch):
    scene = hsstudio.load("multipeakon").with_problem(variants=(Variant(alpha=0.0),))
    panels = tuple(PANELS)[first : first + 2]
    scene = scene.with_view(look="talk", panels=panels, layout=None, t=2.5, pinned=1.0, caption="A caption", text="Hi")
    stage, sizes = staged(scene, (64, 36))[0], []
    watch_text(monkeypatch, lambda glyphs, painter, x, y, size: sizes.append(size))
    stage.image(FULL)
    assert min(sizes) * stage.pixels_per_unit(FULL) >= 26 and stage.remarks == []


@pytest.mark.parametrize("theme", THEMES)
def test_in_a_talk_the_wave_is_thick_and_there_is_no_grid(theme):
    stage, _ = staged(scene_of('formula = "-tanh x"', rest=f'[view]\nlook = "talk"\ntheme = "{theme}"\npanels = ["u"]'))
    (wave,) = (curve for curve in items_in(stage, "u", items.Curve) if isinstance(curve.pens, dict))
    assert min(pen.widthF() for pen in wave.pens.values()) * stage.pixels_per_unit(FULL) >= 5
    assert not stage.theme.shows_grid


def test_in_a_talk_a_caption_takes_room_only_in_its_own_step():
    steps = "[[keyframes]]\nat = 0\nhold = 1\ncaption = 'One'\n[[keyframes]]\nat = 2\nhold = 1"
    scene = scene_of('formula = "-tanh x"', rest=f'[view]\nlook = "talk"\npanels = ["u"]\n{steps}')
    with_caption, without = (staged(scene, seconds=second)[0].panels["u"].bottom for second in (0, 2))
    assert without > with_caption + 30


def test_a_portrait_picture_stacks_its_panels():
    scene = scene_of('formula = "-tanh x"', rest='[view]\nlayout = ["u:1.3 mu F", "energy"]')
    cells = [panel.cell for panel in staged(scene, (540, 960))[0].panels.values()]
    assert len(cells) == 4 and all(cell.width() > cell.height() for cell in cells)


@pytest.mark.parametrize(
    ("initial", "solver", "fates"),
    [
        ('formula = "tanh x"', "", ["never breaks"]),
        ('formula = "-tanh x"', "t_end = 1", ["never breaks", "will break"]),
        ("points = [[0, 0], [1, 1]]\natoms = [[0, 1]]", 'projection = "none"', ["never breaks", "has broken"]),
        ('formula = "sin x"\ninterval = [0, "2 pi"]', "periodic = true", ["will break", "has broken"]),
    ],
)
def test_the_legend_has_only_the_fates_that_the_run_has(initial, solver, fates):
    frame = staged(scene_of(initial, solver, '[view]\npanels = ["history"]'), (64, 36))[0].frame
    assert [entry.markup for entry in wave_entries(frame, frame.view)] == fates


def test_the_labels_of_trails_keep_off_their_crests():
    view = '[view]\nt = 5\npanels = ["u"]\ntrails = [1, 2, 2.33, 3]'
    scene = scene_of('formula = "e^(-x^2)"\ninterval = [-5, 5]', "t_end = 6", view)
    stage, x = staged(scene, (400, 400))[0], np.linspace(-5, 9, 999)
    panel, waves = stage.panels["u"], [scene.solve().at(t).u(x) for t in scene.view.trails]
    boxes = [each.box for each in items_in(stage, "u", items.Label)]
    crests = [panel.point(x[u.argmax()], u.max()) for u in waves]
    assert len(boxes) == 4 and not any(box.adjusted(-9, -9, 9, 9).contains(crest) for box in boxes for crest in crests)


def test_three_notes_without_arrows_on_one_breaking_do_not_cover_each_other():
    notes = "".join(f"[[notes]]\ntext = 'Note {k}'\nbreaking = 1\narrow = false\n" for k in range(3))
    stage, _ = staged(scene_of('formula = "-tanh x"', rest=f'[view]\npanels = ["u"]\nt = 2\n{notes}'))
    assert len(stage.notes) == 3 and not any(a.box.intersects(b.box) for a, b in combinations(stage.notes, 2))


def test_in_a_talk_axes_that_follow_the_wave_hold_the_initial_one_too():
    scene = scene_of('formula = "-tanh x"', rest='[view]\nlook = "talk"\naxes = "wave"\npanels = ["u"]\nt = 2')
    low, high = staged(scene, (64, 36))[0].spans["u"]
    assert low < -0.999 and high > 0.999
