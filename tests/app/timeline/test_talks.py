"""Editing a talk in the window: edits stay where they are made."""

import pytest
from PyQt6.QtCore import Qt
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QCheckBox, QLabel

from hsstudio.editor.comparing import BURGERS, EXTREMES
from hsstudio.editor.state import Mode

SHIFT, CONTROL = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier


@pytest.fixture
def app(studio):
    """The multipeakon, which breaks at t = 2 and ends at t = 4, with three steps."""
    app = studio()
    app.click(app.inspector.modes[Mode.MOVIE])
    for text in ("Play to the next breaking", "Play to the end"):
        app.click(app.row.buttons[text])
    return app


def values(app, key):
    return [getattr(step.picture, key) for step in app.session.state.steps]


def lengths(app):
    return [(step.move, step.rest) for step in app.session.state.steps]


def click_card(app, index, keys):
    window, point = app.on_card(index)
    QTest.mouseClick(window, Qt.MouseButton.LeftButton, keys, point)
    app.settle()


def test_what_is_shown_stays_in_its_step_and_what_is_solved_is_handed_on(app):
    step = app.inspector.step
    app.click(app.on_card(0))
    app.click(step.panels)
    app.pick_from_popup("Slope  uₓ")
    app.type(app.inspector.step_texts.name, "One")
    app.type(step.dials["alpha"].field, "0.25")
    assert ["slope" in panels for panels in values(app, "panels")] == [True, False, False]
    assert values(app, "title") == ["One", None, None] and values(app, "alpha") == [0.25] * 3
    assert step.followers["alpha"].text() == "steps 2–3 follow" and step.followers["t"].text() == ""


def test_several_cards_are_edited_copied_and_deleted_together(app):
    app.click(app.on_card(0))
    click_card(app, 2, CONTROL)
    app.type(app.inspector.step.rest, "5")
    assert [rest == 5 for _, rest in lengths(app)] == [True, False, True]
    app.click(app.on_card(1))
    app.key("Ctrl+A")
    app.type(app.inspector.step_texts.name, "All")
    assert values(app, "title") == ["All"] * 3
    app.click(app.on_card(1))
    click_card(app, 2, SHIFT)
    app.key("Ctrl+Shift+Left")
    assert values(app, "t") == ["breaking 1", "end", 0]
    app.key("Ctrl+X")
    assert values(app, "t") == [0]
    app.key("Ctrl+V")
    assert values(app, "t") == [0, "breaking 1", "end"] and app.session.state.selected == [1, 2]
    app.key("Ctrl+Z")
    assert values(app, "t") == [0]


def test_a_story_is_grey_until_typing_replaces_it_and_no_length_changes(app):
    texts, before = app.inspector.step_texts, lengths(app)
    app.click(app.on_card(1))
    app.type(app.inspector.step.rest, "1")
    assert texts.caption.text() == "" and texts.caption.placeholderText() == "At t = 2 the wave breaks."
    app.type(texts.caption, "a " * 25)
    assert lengths(app) == before and "too quickly" in texts.remarks.text()
    app.click(texts.remedy)
    assert lengths(app)[1] == (3, 8.5) and not texts.remedy.isVisible()
    app.click(app.on_card(2))
    app.click(texts.remove)
    assert app.stage.frame.view.caption == ""


def test_a_title_opens_the_movie_and_words_are_typed_on_the_stage(app):
    app.click(app.row.buttons["Title"])
    assert values(app, "panels")[0] == ("text",) and "{{equation}}" in values(app, "text")[0]
    app.double_click(app.on_stage(app.stage.panels["text"].cell.center()))
    app.write("Mine")
    app.key("Esc")
    assert values(app, "text")[0].startswith("# Mine\n") and "{{wave}}" in values(app, "text")[0]
    app.click(app.on_card(2))
    app.double_click(app.on_stage(app.stage.caption_box.center()))
    app.write("Below")
    app.double_click(app.on_stage(app.stage.page.topLeft() * 0.9 + app.stage.page.center() * 0.1))
    app.write("Above")
    assert (app.stage.frame.view.caption, values(app, "title")) == ("Below", [None, None, "Above", None])


def test_an_ending_goes_last(app):
    app.click(app.on_card(0))
    app.click(app.row.buttons["Ending"])
    assert values(app, "t") == [0, "breaking 1", "end", "end"] and list(app.stage.panels) == ["text", "history"]


def test_a_comparison_shows_only_in_its_own_step(app):
    app.click(app.row.buttons["Compare α = 0 and 1"])
    app.click(app.on_card(1))
    app.click(app.row.buttons["Compare with Burgers"])
    assert app.session.scene.problem.variants == (*EXTREMES, BURGERS)
    assert values(app, "compare") == [(), (), (3,), (), (1, 2)]
    app.click(app.inspector.step.panels)
    app.pick_from_popup("Compare: α = 0 conservative")
    assert values(app, "compare") == [(), (), (1, 3), (), (1, 2)]


def test_unfolding_is_a_step_and_a_slider(app):
    app.click(app.row.buttons["Unfold into ξ"])
    assert values(app, "lagrangian")[-2:] == [0, 1] and "V(t, ξ)" in app.stage.panels["F"].title
    app.click(app.inspector.modes[Mode.EXPLORE])
    assert app.stage.frame.view.look == "plot" and "u(t, x)" in app.stage.panels["u"].title
    app.click(app.along(app.window.stage_bar.unfolding, 1))
    assert "U(t, ξ)" in app.stage.panels["u"].title and values(app, "lagrangian")[0] == 0


def test_one_control_switches_the_look(app):
    assert app.stage.theme.is_for_talk
    app.choose(app.open_section(app.inspector.movie).look, "plot, with all numbers")
    assert not app.stage.theme.is_for_talk


def test_the_formula_field_shows_a_long_formula_whole(studio):
    app = studio()
    field = app.open_section(app.inspector.wave).formula
    app.paste(field, "-x e^(-x^2) + 0.3 e^(-4(x-2)^2) + 0.2 sech(3(x+2))^2 - 0.1 tanh(5(x-1))")
    assert field.document().size().height() > 1
    assert field.verticalScrollBar().maximum() == field.horizontalScrollBar().maximum() == 0


def test_the_export_dialog_leaves_a_talks_panels_alone_and_repeats_its_warning(app):
    app.click(app.row.buttons["Title"])
    app.type(app.inspector.step.rest, "0.2")
    app.window.dialogs.show_export()
    app.settle()
    dialog = app.window.dialogs.export
    assert not any(box.isVisible() for box in dialog.findChildren(QCheckBox) if box.text() == "Text")
    app.wait(lambda: any("too quickly" in label.text() for label in dialog.findChildren(QLabel)), seconds=10)
