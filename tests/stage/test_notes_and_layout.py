from dataclasses import replace

import numpy as np
import pytest
from support import has_colour, scene_of, staged

from hsstudio.scene.note import Note
from hsstudio.scene.panels import PANELS
from hsstudio.stage.theme import THEMES

FULL = (1920, 1080)


def ramp(rest):
    return scene_of("points = [[0, 1], [1, 0]]", 'projection = "none"', rest)


def test_a_layout_is_a_grid_in_which_a_name_spans_cells():
    stage, _ = staged(ramp('[view]\nlayout = ["u u closeup", "y U tau"]'), FULL)
    u, closeup, y, tau = (stage.panels[name].cell for name in ("u", "closeup", "y", "tau"))
    assert (u.width(), u.height(), tau.left()) == pytest.approx((2 * y.width(), y.height(), closeup.left()))


def test_panels_glide_and_fade_between_keyframes():
    scene = ramp('[[keyframes]]\nat = 0\nhold = 1\npanels = ["u", "F"]\n[[keyframes]]\nat = 3\nlayout = ["tau u"]')
    shots = [staged(scene, (480, 270), seconds) for seconds in np.linspace(1, 1.8, 25)]
    lefts = [stage.panels["u"].left for stage, _ in shots]
    assert lefts == sorted(lefts) and 0 < max(np.diff(lefts)) < 0.08 * (lefts[-1] - lefts[0])
    assert [set(shots[k][0].panels) for k in (0, 12, 24)] == [{"u", "F"}, {"u"}, {"u", "tau"}]
    assert np.abs(shots[1][1] - shots[0][1]).mean() < 1 and np.abs(shots[-1][1] - shots[-2][1]).mean() < 1


@pytest.mark.parametrize(
    ("tie", "panel", "place"),
    [
        ("at = [2, 0.25]", "u", (2, 0.25)),
        ("particle = 0", "u", (0.875, 0.75)),
        ("breaking = 1", "U", (1, 0.5)),
        ("breaking = 1", "characteristics", (1.5, 2)),
    ],
)
def test_a_note_points_at_what_it_is_tied_to(tie, panel, place):
    stage, picture = staged(ramp(f'[view]\nt = 1\n[[notes]]\ntext = "here"\npanel = "{panel}"\n{tie}'), FULL)
    (placed,) = stage.notes
    assert stage.panels[panel].data_at(placed.anchor) == pytest.approx(place)
    left, top, right, bottom = map(round, placed.box.getCoords())
    assert has_colour(picture[top:bottom, left:right], THEMES["light"].ink, least=50)


def test_a_note_stays_inside_the_frame_in_every_panel():
    long = "many words that go on and on " * 2
    notes = tuple(Note(long, name, at=(1e9, -1e9), offset=(400, 400)) for name in PANELS)
    stage, _ = staged(replace(ramp("").with_view(panels=tuple(PANELS)), notes=notes), (600, 900))
    assert len(stage.notes) == len(PANELS) and all(stage.bounds((600, 900)).contains(note.box) for note in stage.notes)


def test_a_note_fades_in_and_out_by_seconds_or_by_its_breaking():
    scene = ramp('[[notes]]\ntext = "a"\nfrom = 1\nuntil = 3\n[[notes]]\nrange = [0, 1]\nfrom = "breaking 1"')

    def opacities(seconds):
        return {note.number: round(note.opacity, 6) for note in staged(scene, (320, 180), seconds)[0].notes}

    assert [opacities(s) for s in (0.9, 1.2, 2, 2.8, 3.5, 3.92, 4)] == [
        {},
        {0: 0.5},
        {0: 1},
        {0: 0.5},
        {},
        {1: 0.5},
        {1: 1},
    ]


def test_a_breaking_has_live_values():
    text = "{{breaking1_t}} {{breaking1_x}} {{breaking1_energy}} {{breaking1_lost}}"
    values = staged(ramp(f'[view]\nt = 3\n[[notes]]\ntext = "{text}"'))[0].frame.live_values
    assert [float(values[f"breaking1_{name}"]) for name in ("t", "x", "energy", "lost")] == [2, 1.5, 1, 0.5]


def test_a_notes_offset_is_to_the_right_and_upwards():
    stage, _ = staged(
        ramp('[view]\npanels = ["u"]\n[[notes]]\ntext = "here"\nat = [1, 0.5]\noffset = [10, 20]'), (480, 270)
    )
    (placed,), panel = stage.notes, stage.panels["u"]
    expected = 1 + 0.1 * np.ptp(panel.x_span), 0.5 + 0.2 * np.ptp(panel.y_span)
    assert panel.values_at(placed.box.center()) == pytest.approx(expected)
