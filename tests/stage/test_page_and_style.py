"""The stage on a page, the theme `paper`, and a scene's style."""

import math
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QTransform
from support import channels, has_colour, rgb, scene_of, staged, watch_text

import hsstudio
from hsstudio.export.page import Page
from hsstudio.files.reading import scene_from_text
from hsstudio.files.writing import scene_to_text
from hsstudio.movie.playback import Shot
from hsstudio.numerals import exact_number
from hsstudio.results.convergence import Findings, study_of
from hsstudio.results.run import run_for
from hsstudio.scene.panels import PANELS
from hsstudio.scene.style import COLOURS, Style
from hsstudio.stage.figures import charts
from hsstudio.stage.figures.figure import Figure
from hsstudio.stage.theme import THEMES, theme_of
from solver.errors import InputError

PLOTS = tuple(name for name in PANELS if name not in ("text", "history"))


def written(canvas, page, monkeypatch):
    """The size in points and the box of each text."""
    texts, points = [], None

    def record(glyphs, painter, x, y, size):
        box = QTransform(size * points, 0, 0, size * points, x * points, y * points).mapRect(glyphs.path.boundingRect())
        texts.append((size * points, box))

    canvas.set_page(page.points)
    points = canvas.pixels_per_unit(page.pixels(720)) / 10
    watch_text(monkeypatch, record)
    canvas.image(page.pixels(72))
    return texts


def assert_legible(texts, page):
    assert len(texts) > 5 and min(size for size, _ in texts) > 5.3
    assert all(QRectF(0, 0, *page.points).contains(box) for _, box in texts)
    assert [(a, b) for (_, a), (_, b) in combinations(texts, 2) if a.intersects(b)] == []


@pytest.mark.parametrize("theme", ["light", "paper"])
@pytest.mark.parametrize("panels", [*(PLOTS[k : k + 4] for k in range(0, len(PLOTS), 4)), ("text", "history")])
def test_in_one_column_no_text_is_small_cut_off_or_covered(theme, panels, monkeypatch):
    stage, _ = staged(
        hsstudio.load("multipeakon").with_view(theme=theme, panels=panels, layout=None, t=1.5, trails=True), (64, 64)
    )
    assert_legible(written(stage, Page(8.5, 6.5), monkeypatch), Page(8.5, 6.5))
    assert stage.remarks == [] and tuple(stage.panels) == panels


def test_snapshots_wrap_and_say_when_they_cannot(monkeypatch):
    scene = hsstudio.load("multipeakon").with_view(theme="paper")
    figure = Figure(charts.snapshots(scene, run_for(Shot(scene)), (0, 2 / math.pi, 1, 2, 3, 4), True))
    assert_legible(written(figure, Page(8.5, 10), monkeypatch), Page(8.5, 10))
    assert figure.remarks == [] and figure.plots[1].title.endswith("$t = 2/π$")
    written(figure, Page(8.5, 5), monkeypatch)
    assert "too little room" in figure.remarks[0]


@pytest.mark.parametrize(("type_size", "width"), [(8, 8.5), (8, 17), (11, 17)])
def test_tick_numbers_have_the_type_size_on_any_page(type_size, width):
    scene = hsstudio.load("ramp").with_view(theme="paper", panels=("H",), style=Style(type_size, grid=False))
    stage, page = staged(scene, (64, 64))[0], Page(width, 6)
    stage.set_page(page.points)
    picture, scale = rgb(stage.image(page.pixels(720))), stage.pixels_per_unit(page.pixels(720))
    plot = stage.panels["H"]
    numbers = picture[round((plot.bottom + 8) * scale) : round((plot.bottom + 31) * scale), round(plot.left * scale) :]
    # The digits of STIX Two are two thirds of an em high.
    assert np.count_nonzero(numbers.min(axis=(1, 2)) < 128) / 10 == pytest.approx(type_size * 2 / 3, rel=0.06)


def test_panels_that_do_not_fit_are_named(monkeypatch):
    stage, _ = staged(scene := hsstudio.load("multipeakon"), (64, 64))
    written(stage, Page(8.5, 6), monkeypatch)
    left_out = [name for name in scene.view.panels if name not in stage.panels]
    assert "u" in stage.panels and left_out and f"leaves out {', '.join(left_out)}." in stage.remarks[0]


def test_a_low_page_gives_up_its_header_for_a_panel(monkeypatch):
    stage, _ = staged(hsstudio.load("multipeakon").with_view(panels=("u",)), (64, 64))
    assert_legible(written(stage, Page(8.5, 2.5), monkeypatch), Page(8.5, 2.5))
    assert len(stage.remarks) == 1 and "no room for the header" in stage.remarks[0]


def test_paper_has_no_headline_and_leaves_other_themes_their_typeface():
    scene = hsstudio.load("ramp").with_view(panels=("u",), caption="Words")
    before, paper = staged(scene)[1], scene.with_view(theme="paper")
    assert np.array_equal(staged(paper)[1], staged(replace(paper, title="Another"))[1])
    assert np.array_equal(before, staged(scene)[1])


def test_papers_curves_differ_in_greyscale():
    theme = THEMES["paper"]
    greys = sorted(channels(name) @ (0.299, 0.587, 0.114) for name in (*theme.fates, theme.exact, theme.paper))
    assert np.diff(greys).min() > 40
    assert len(set(theme.variant_dashes)) == 4 and all(theme.variant_dashes)


@pytest.mark.parametrize("page", [None, (400, 300)])
def test_each_part_of_the_style_changes_the_picture(page):
    scene = hsstudio.load("ramp").with_view(panels=("u",))
    stage, pictures = staged(scene)[0], []
    stage.set_page(page)
    hidden = [Style(**{name: False}) for name in ("header", "legend", "grid", "panel_titles")]
    red = Style().with_colour("never_breaks", "#f00")
    for style in (Style(), Style(type_size=12), Style(line_width=3), *hidden, red):
        stage.present(shot := Shot(scene.with_view(style=style)), run_for(shot))
        pictures.append([rgb(stage.image((640, 480))) for _ in range(3)][-1])  # The last comes from the caches.
    assert not any(np.array_equal(*pair) for pair in combinations(pictures, 2))
    assert has_colour(pictures[-1], "#ff0000") and not has_colour(pictures[0], "#ff0000")


def test_paper_and_a_style_are_saved_as_format_2():
    plain = scene_of('formula = "x"')
    colours = {name: f"#0000{k:02x}" for k, name in enumerate(COLOURS)}
    styled = plain.with_view(style=Style(9, 0.5, tuple(colours.items()), legend=False))
    assert theme_of(styled.view).named_colours == colours
    for scene, number in ((plain, 1), (plain.with_view(theme="paper"), 2), (styled, 2)):
        assert scene_to_text(scene).startswith(f"format = {number}") and scene_from_text(scene_to_text(scene)) == scene


@pytest.mark.parametrize(
    ("style", "words"),
    [("type_size = 0", "4 to 24"), ("gird = true", "'grid'"), ('colours = { text = "red" }', "#0072b2")],
)
def test_a_bad_style_is_refused(style, words):
    with pytest.raises(InputError, match=words):
        scene_of('formula = "x"', rest=f"[view]\nstyle = {{ {style} }}")


def test_exact_numbers():
    values = (2 / math.pi, math.pi / 4, 2 * math.pi, 1 / 3, 1 / (2 * math.pi), 1.5, 0.63662, 0)
    assert list(map(exact_number, values)) == ["2/π", "π/4", "2π", "1/3", "1/(2π)", "1.5", "0.6366", "0"]


def test_an_error_plot_shows_every_grid():
    scene = hsstudio.load("multipeakon")  # Its corners are nodes for the first Δx, which is then exact.
    study = study_of(scene, [0.25, 0.15, 0.07])
    findings = Findings(scene, study, tuple(study))
    (chart,) = charts.error_plots(findings, ["u_error"]).rows[0]
    assert sum(len(series.x) for series in chart.series if series.style.marker) == 3
    assert "exact to rounding" in chart.texts[0].markup
