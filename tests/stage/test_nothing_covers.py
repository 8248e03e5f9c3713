"""No text lies on other text or outside the picture, unless a remark says so. Notes, legends and guides keep clear."""

import random
import sys
from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np
import pytest
from PyQt6.QtCore import QLineF, QRectF
from PyQt6.QtGui import QTransform
from support import composed, items_in, labels_in, scene_of, watch_text

from hsstudio.files import sources
from hsstudio.files.reading import scene_from_document
from hsstudio.movie import playback
from hsstudio.problem.problem import Problem, Variant
from hsstudio.problem.wave import Wave
from hsstudio.results.run import run_for
from hsstudio.results.variant_names import described
from hsstudio.scene.panels import PANELS
from hsstudio.stage import items
from hsstudio.stage.compositor import Depth
from hsstudio.stage.stage import Stage

WAVES = [
    {"example": "cosine"},
    {"example": "multipeakon"},
    {"example": "cusp"},
    {"points": [[0, 3], [1, 2], [2, 0], [3, 1]], "atoms": [[2.5, 1]]},
    {"formula": "1e-5 a exp(-(x - 1000)^2)", "interval": [997, 1003]},
    {"formula": "exp(-x^2)", "interval": [-3, 3], "rho": "0.3"},
]
PERIODIC_WAVES = [
    {"example": "cosine"},
    {"example": "cusp"},
    {"formula": "3 + sin(2pi x)", "interval": [-0.5, 0.5]},
    {"points": [[0, 0], [0.3, 0.5], [0.6, 0.5], [1, 0]], "atoms": [[0, 0.3]]},
    {"points": [[0, 0], [2, 0]], "atoms": [[1, 2]]},
]
FIRST_PERIODIC_SEED = 1000
TEXTS = [
    "Short",
    r"At $t = {{t}}$ the energy is {{energy}}",
    r"$\frac{1}{4}\int u_x^2\,dx$",
    "Many words that go on " * 5,
]
VARIANTS = [{"alpha": 0}, {"alpha": "0.9 e^(-x^2)"}, {"dx": 0.25, "sign": "plus"}, {"projection": "linear"}]
SIZES = [(640, 360), (480, 360), (400, 400), (270, 480), (720, 240), ((241, 170), (502, 354)), ((500, 280), (694, 389))]


def random_scene(seed):
    chance = random.Random(seed)

    def some(**options):
        return {key: chance.choice(values) for key, values in options.items() if chance.random() < 0.5}

    def panels():
        if chance.random() < 0.25:
            return {
                "layout": chance.choice([["u u closeup", "0.7: F slope tau", "energy"], ["u:2 mu", "crystal", "y U V"]])
            }
        return {"panels": list(dict.fromkeys(["u", *chance.sample(list(PANELS), chance.choice([1, 2, 4, 8, 14]))]))}

    flags = dict.fromkeys(("particles", "trails", "exact"), (True,))
    style = some(type_size=[6, 8, 10, 14, 20], line_width=[0.5, 2], header=[True, False], legend=[True, False])
    view = some(theme=["dark", "projector", "paper"], axes=["wave"], pinned=[1.0], selection=[[0.5, 2]], **flags)
    ties = [{}, {"breaking": 1}, {"particle": 1.0}, {"at": [0.5, 0.5]}, {"range": [0, 1]}]
    waves, alphas, variants, settings = WAVES, [0, 1, "0.5 e^(-x^2)"], VARIANTS, {"t_end": 3}
    if seed >= FIRST_PERIODIC_SEED:
        waves, alphas, variants = PERIODIC_WAVES, [0, 1], [{"alpha": 0}, {"alpha": 1}, {"dx": 0.25}, {"sign": "plus"}]
        settings = {"periodic": True, "t_end": chance.choice([3, 10, 1e7])}
    return scene_from_document(
        {
            **some(title=TEXTS),
            "initial": chance.choice(waves),
            "solver": {"dx": 0.05, **settings, **some(alpha=alphas, form=["one-sided"])},
            "variants": chance.sample(variants, chance.choice([0, 0, 1, 4])),
            "view": {**view, **panels(), **some(caption=TEXTS), "style": style, "t": chance.uniform(0, 3)},
            "keyframes": [
                {"at": 2 * k, "hold": 1, **some(t=[1, "breaking 1", "end"], caption=TEXTS, alpha=[0.25]), **panels()}
                for k in range(chance.choice([0, 0, 2]))
            ],
            "notes": [
                {
                    "text": chance.choice(TEXTS),
                    **chance.choice(ties),
                    **some(panel=["closeup", "energy"], offset=[[10, 10]]),
                }
                for _ in range(chance.choice([0, 1, 3]))
            ],
        }
    )


@pytest.fixture
def ink(monkeypatch):
    """The box around the ink of each piece of text that is painted, in pixels, by what the text says."""
    pieces = {}

    def recording(glyphs, painter, x, y, size):
        frame, whole = sys._getframe(1), None
        while frame is not None:  # A label or a paragraph is painted in several parts.
            if frame.f_code.co_qualname in ("write", "Block.paint", "Prose.paint_line"):
                whole = frame
            frame = frame.f_back
        box = (QTransform(size, 0, 0, size, x, y) * painter.transform()).mapRect(glyphs.path.boundingRect())
        box = box.intersected(painter.transform().mapRect(painter.clipBoundingRect())) if painter.hasClipping() else box
        if painter.opacity() > 0.5 and not box.isEmpty():
            text = whole.f_locals.get("markup", "prose") if whole else "a number on an axis"
            pieces.setdefault(whole or object(), (text, []))[1].append(box)

    watch_text(monkeypatch, recording)
    return pieces


@pytest.mark.parametrize("seed", [*range(36), *range(FIRST_PERIODIC_SEED, FIRST_PERIODIC_SEED + 8), 161, 329, 332])
def test_no_text_overlaps_or_leaves_the_frame_without_a_remark(seed, ink):
    scene = random_scene(seed)
    shot = playback.shot_at(scene, 2.5) if scene.keyframes else playback.scene_shot(scene)
    run, stage = run_for(shot), Stage()
    for size in random.Random(seed).sample(SIZES, 2):
        page, size = size if isinstance(size[0], tuple) else (None, size)
        stage.set_page(page)
        stage.present(shot, run)
        ink.clear()
        stage.paint_pixels = stage.paint_picture  # Without the cached layers, which hold no text to record.
        stage.image(size)
        slack = 1.0 * stage.pixels_per_unit(size)
        texts = [(text, [box.adjusted(slack, slack, -slack, -slack) for box in boxes]) for text, boxes in ink.values()]
        faults = [
            text
            for text, boxes in texts
            if not all(
                QRectF(0, 0, *size).contains(box.center())
                and box.right() <= size[0]
                and box.left() >= 0
                and box.top() >= 0
                and box.bottom() <= size[1]
                for box in boxes
            )
        ]
        faults += [
            (first, second, own[0].topLeft())
            for (first, own), (second, other) in combinations(texts, 2)
            if any(a.isValid() and b.isValid() and a.intersects(b) for a in own for b in other)
        ]
        # That panels were left out does not excuse an overlap among those that were kept.
        excuses = [remark for remark in stage.remarks if remark.startswith("Note") or "too small" in remark]
        assert not faults or excuses, (size, page)


TWO_NOTES = scene_of(
    'example = "cosine"',
    "t_end = 1.2",
    """[view]
panels = ["u", "closeup"]
t = 0.6
[[notes]]
text = "The slope blows up here"
breaking = 1
[[notes]]
text = "Energy gathers"
breaking = 1
[[notes]]
text = "First untied note"
panel = "closeup"
[[notes]]
text = "Second one"
panel = "closeup"
""",
)


def crosses(line, box):
    along = np.linspace(0, len(line.x) - 1, 40 * len(line.x))
    x, y = (np.interp(along, np.arange(len(values)), values) for values in (line.x, line.y))
    return ((x > box.left()) & (x < box.right()) & (y > box.top()) & (y < box.bottom())).any()


@pytest.mark.parametrize("t", [0.1, 0.6, 1.1])
def test_the_notes_of_a_still_keep_clear_of_each_other_and_of_the_wave(t):
    stage = composed(TWO_NOTES.with_view(t=t))
    assert len(stage.notes) == 4 and not any(a.box.intersects(b.box) for a, b in combinations(stage.notes, 2))
    assert not any(crosses(stage.panels[placed.note.panel].main_line, placed.box) for placed in stage.notes)


def test_in_a_movie_they_keep_clear_of_each_other_and_never_jump():
    stage, run, frames = Stage(), run_for(playback.scene_shot(TWO_NOTES)), []
    for second in np.arange(0, 8, 1 / 15):
        stage.present(playback.shot_at(TWO_NOTES, second), run)
        stage.compose((480, 270))
        assert not any(a.box.intersects(b.box) for a, b in combinations(stage.notes, 2))
        frames.append([placed.box.center() for placed in stage.notes])
    assert (
        max(QLineF(a, b).length() for before, after in pairwise(frames) for a, b in zip(before, after, strict=True))
        < 25
    )
    late = composed(TWO_NOTES, (960, 540), second)  # It depends on the movie's time alone, at any resolution.
    assert [placed.box.center() for placed in late.notes] == frames[-1]


def test_notes_that_the_user_has_put_on_each_other_draw_a_remark():
    notes = tuple(replace(note, offset=(10, 10)) for note in TWO_NOTES.notes[:2])
    assert composed(replace(TWO_NOTES, notes=notes)).remarks == ["Notes 1 and 2 overlap. Move or shorten one of them."]


def test_a_legend_says_only_what_differs_and_typesets_a_formula():
    variants = Variant(alpha=0.25, dx=0.01), Variant(dx=0.1), Variant(alpha="e^(-x^2)")
    own, first, second, third = (name.text for name in described(Problem(Wave("cosine"), variants=variants)))
    assert (own, first, second) == (
        "$α = 0.5$, $Δx = 0.01$",
        "$α = 0.25$",
        "$Δx = 0.1$",
    ) and "e^{-x^{2}}" in third.replace(" ", "")


def test_a_long_legend_wraps_at_its_usual_size(ink):
    variants = Variant(alpha=0.0), Variant(dx=0.1), Variant(projection="linear"), Variant(sign="plus")

    def heights_and_rows(variants):
        ink.clear()
        composed(
            sources.load("ramp")
            .with_problem(variants=variants)
            .with_settings(projection="energy")
            .with_view(theme="projector"),
            (540, 540),
        )
        boxes = {text: own[0] for text, own in ink.values()}
        return boxes["sign plus"].height(), boxes["sign plus"].top()

    (alone, first_row), (last, last_row) = heights_and_rows(variants[3:]), heights_and_rows(variants)
    assert last == pytest.approx(alone) and last_row > first_row + alone


def test_large_type_in_pixels_leaves_panels_out_and_says_so():
    stage = composed(scene_of('example = "cosine"', rest='[view]\ncaption = "A caption"\nstyle = { type_size = 20 }'))
    (remark,) = stage.remarks
    assert list(stage.panels) == ["u"] and "leaves out F, characteristics" in remark and "smaller type" in remark


@pytest.mark.parametrize("name", ["cosine", "ramp", "multipeakon", "gaussian"])
def test_the_close_up_never_shows_the_wave_smaller(name):
    for t in np.linspace(0, 1, 4) * (scene := sources.load(name)).t_end:
        panels = composed(scene.with_view(t=t), (320, 180)).panels
        assert panels["closeup"].y_scale >= panels["u"].y_scale * (1 - 1e-9)


def test_the_close_ups_guide_lines_do_not_cross_the_wave(monkeypatch):
    from PyQt6.QtGui import QPainter

    drawn, draw = [], QPainter.drawLine

    def recording(painter, line):
        if sys._getframe(1).f_code.co_name == "paint_outline_in" and painter.opacity() > 0:
            drawn.append(line)
        draw(painter, line)

    monkeypatch.setattr(QPainter, "drawLine", recording)
    seen = 0
    for t in np.linspace(0.2, 1.3, 8):
        drawn.clear()
        wave = composed(sources.load("cosine").with_view(t=t, axes="run"), (320, 180)).panels["u"]
        for line in drawn:
            x = np.linspace(line.x1(), wave.right, 300)
            gaps = np.interp(x, (line.x1(), line.x2()), (line.y1(), line.y2())) - np.interp(x, *wave.main_line[:2])
            assert gaps.min() * gaps.max() > 0
        seen += len(drawn)
    assert 0 < seen < 16


def test_the_close_ups_beads_and_readout_stay_while_a_step_pins_its_breaking():
    steps = '[[keyframes]]\nat = 0\nt = 0\n[[keyframes]]\nat = 2\nt = "breaking 1"\npinned = "breaking 1"\n'
    scene = scene_of('example = "cosine"', "t_end = 1.3", '[view]\npanels = ["u", "closeup"]\n' + steps)
    for second in (0.5, 0.9, 1, 1.1, 1.5):
        stage = composed(scene, (320, 180), second)
        assert [item.fade for item in items_in(stage, "closeup", items.Beads, [Depth.LIVE])] == [1]
        assert [item.fade for item in items_in(stage, "closeup", items.Label)] == [1, 1], labels_in(stage, "closeup")


def test_xi_is_named_in_words_under_the_first_panel_over_it(ink):
    for size in ((960, 540), (960, 400)):
        ink.clear()
        composed(sources.load("cosine"), size)
        assert [text for text, _ in ink.values() if "ξ" in text] == ["particle $ξ$", *["$ξ$"] * 4]
