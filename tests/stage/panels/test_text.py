"""The text panel, and the live values that are formulas."""

import numpy as np
import pytest
from support import has_colour, scene_of, staged

from hsstudio.movie.stops import stops
from hsstudio.stage.text.captions import sample_values, scene_remarks
from hsstudio.stage.theme import THEMES

WAVE = 'formula = "-a tanh x"'


def page(text, panels='["text"]', more=""):
    return scene_of(WAVE, "dx = 0.1", f"[sliders]\na = 2\n[view]\npanels = {panels}\ntext = '''{text}'''\n{more}")


def ink_of(picture):
    rows, columns = np.nonzero(picture.min(axis=-1) < 128)
    return rows.min(), rows.max(), columns.min(), columns.max()


def test_a_title_card_is_centred_and_has_no_clock_or_legend():
    stage, picture = staged(page("# A title"))
    _, _, left, right = ink_of(picture[:300])
    assert abs((left + right) / 2 - 480) < 6 and not stage.header.pieces


def test_other_text_is_set_from_the_left():
    assert ink_of(staged(page("Some words"))[1])[2] < 60


@pytest.mark.parametrize("text", [r"\textcolor{will_break}{WORDS}", r"$$\textcolor{will_break}{x + y} = 1$$"])
def test_a_term_takes_the_colour_of_its_particles(text):
    theme = THEMES["dark"]
    pictures = (staged(page(each, more='theme = "dark"\nstyle = {legend = false}'))[1] for each in (text, "WORDS"))
    assert [has_colour(picture, theme.fates[1]) for picture in pictures] == [True, False]


def test_a_pause_is_a_stop_and_what_shows_does_not_move():
    scene = page("First words\n\n\\pause $$x = 1$$\n\n- an item", more="[[keyframes]]\nat = 0\nhold = 6\nt = 'end'")
    first, second = (staged(scene, seconds=stop.at)[1] for stop in stops(scene, None))
    _, bottom, *_ = ink_of(first)
    assert np.array_equal(first[: bottom + 1], second[: bottom + 1]) and ink_of(second)[1] > bottom + 40


@pytest.mark.parametrize("text", ["A paragraph of words.\n\n" * 40, "$$" + "x + " * 90 + "y$$"])
def test_text_that_does_not_fit_is_set_smaller_with_a_warning(text):
    stage, picture = staged(page(text))
    _, bottom, _, right = ink_of(picture)
    assert bottom < 538 and right < 958 and "set smaller" in stage.remarks[0]


def test_markup_that_cannot_be_read_is_shown_with_a_warning():
    scene = page(r"\textcolor{puce}{words} and $\frac{1$")
    colour, maths = scene_remarks(scene)
    assert "needs one of never_breaks" in colour and "shown as plain text" in maths
    assert ink_of(staged(scene)[1])[3] > 400


def test_the_wave_and_the_equation_follow_the_scene():
    frame = staged(scene := page("{{wave}}"))[0].frame
    assert frame.worded("${{wave}}$").replace(" ", "").startswith("$-2") and "rho" not in frame.worded("{{equation}}")
    frame = staged(scene.overridden(sliders={"a": 3}).with_settings(form="one-sided"))[0].frame
    assert "3" in frame.worded("{{wave}}") and r"\frac12" in frame.worded("{{equation}}")


def test_the_plain_word_wave_asks_for_no_formula():
    assert ["wave" in sample_values(page(""), text) for text in ("Cosine wave", "{{ wave }}")] == [False, True]
