"""Explore and Movie in the window."""

from dataclasses import replace

import numpy as np
import pytest
from PyQt6.QtCore import QPoint
from PyQt6.QtWidgets import QApplication, QLabel
from support import CAPTIONED_RAMP, has_colour, rgb, staged

import hsstudio
from hsstudio.editor.state import Mode
from hsstudio.movie import playback
from hsstudio.scene.keyframe import Keyframe
from hsstudio.scene.note import StepMark
from hsstudio.stage.text.spoken import summary


def timing(app):
    return [(keyframe.at, keyframe.hold) for keyframe in app.session.scene.keyframes]


def words(app):
    model = app.row.cards.model()
    return [model.index(place).data() for place in range(model.rowCount())]


@pytest.fixture
def app(studio):
    """The multipeakon, which breaks at t = 2 and ends at t = 4, with three steps that rest for 1 s and say nothing."""
    app = studio()
    app.click(app.inspector.modes[Mode.MOVIE])
    for made in (app.row.by_hand, app.row.buttons["Play to the next breaking"], app.row.buttons["Play to the end"]):
        app.click(made)
    plain = [
        replace(each, at=4.0 * k, hold=1.0, caption="", caption_from="arrival", may_grow=False)
        for k, each in enumerate(app.session.scene.keyframes)
    ]
    app.session.do(lambda state: state.edited("", replace(state.scene, keyframes=tuple(plain))))
    app.session.state = replace(
        state := app.session.state, past=(*state.past[:2], state.past[2]._replace(after=state.past[3].after))
    )
    return app


def test_movie_shows_exactly_the_exports_picture(app):
    assert words(app) == ["Start", "Play to breaking 1", "Play to the end"] and not app.row.by_hand.isVisible()
    assert not app.row.buttons["Play to the end"].isEnabled() and not app.inspector.wave.isVisible()
    app.hover(app.at("u", 5, 1.5))
    size = app.stage.screen_size()
    assert size[0] / size[1] == pytest.approx(16 / 9, abs=0.005)
    assert np.abs(app.picture() - staged(app.session.scene, size, seconds=app.session.state.second)[1]).max() <= 1
    app.key("Ctrl+1")
    assert app.stage.screen_size()[0] == app.stage.width() and not app.row.isVisible()


def test_cards_are_clicked_dragged_copied_cut_pasted_moved_and_deleted(app):
    app.click(app.on_card(1))
    assert (app.session.t, app.inspector.step.name.text()) == (2, "Step 2 of 3")
    app.drag(app.on_card(2), app.on_card(1), app.on_card(1, -70))
    assert words(app) == ["Start", "Play to the end", "Back to breaking 1"]
    app.key("Ctrl+Shift+Right", "Left", "Ctrl+C")
    assert words(app)[1] == "Play to breaking 1" and QApplication.clipboard().image().width() == 1920
    app.key("End", "Ctrl+V", "Home", "Ctrl+X", "End", "Ctrl+V", "Ctrl+Shift+Left")
    assert words(app) == ["Start at breaking 1", "Play to the end", "Back to t = 0", "Play to breaking 1"]
    app.right_click(app.on_card(1), "Dup&licate the Step")
    app.click(app.on_card(3))
    app.key("Del")
    assert words(app) == ["Start at breaking 1", "Play to the end", "The same picture", "Back to breaking 1"]


def test_pasting_with_nothing_copied_says_what_to_copy(app):
    QApplication.clipboard().clear()
    app.key("Ctrl+V")
    assert "no step or note to paste" in app.inspector.refusal.text() and len(timing(app)) == 3


def test_undo_and_redo_name_their_edit_and_go_to_it(app):
    app.click(app.on_card(1))
    app.click(app.inspector.step.delete)
    app.key("Ctrl+1")
    undo, redo = (app.window.menu_bar.named[name] for name in ("undo", "redo"))
    assert undo.text() == "&Undo Delete Step 2"
    app.key("Ctrl+Z")
    assert app.inspector.step.isVisible() and app.inspector.step.name.text() == "Step 2 of 3"
    assert (undo.text(), redo.text()) == ("&Undo Add Step 3", "&Redo Delete Step 2")


def test_the_scrubber_selects_what_it_passes_and_its_blocks_are_dragged(app):
    app.drag(app.on_movie(0.5), app.on_movie(2), app.on_movie(6.5))
    assert (
        app.session.state.step_index == 2
        and app.session.t == pytest.approx(3, abs=0.05)
        and len(app.session.state.past) == 3
    )
    app.drag(*(app.on_movie(second, on_blocks=True) for second in (4, 3, 2)))
    app.drag(*(app.on_movie(second, on_blocks=True) for second in (3, 4, 5)))
    assert timing(app) == [(0, 1), (2, 3), (8, 1)] and len(app.session.state.past) == 5
    app.type(app.window.transport.length, "18")
    assert timing(app) == [(0, 2), (4, 6), (16, 2)]


def test_the_inspector_edits_the_selected_step(app):
    step = app.inspector.step
    app.click(app.on_card(1))
    app.choose(step.time, "just before breaking 1")
    assert app.session.t == pytest.approx(1.9)
    app.type(step.time.field, "t = 1/2")
    app.type(step.move_length, "2")
    app.type(step.rest, "0.5 s")
    app.choose(step.easing, "at an even pace")
    app.click(app.along(step.dials["alpha"].slide, 1))
    assert app.session.scene.keyframes[1] == Keyframe(
        3, {"t": 0.5, "alpha": 1.0}, easing="linear", hold=0.5, caption_from="arrival"
    )
    app.click(step.panels)
    app.pick_from_popup("Slope  uₓ")
    assert "slope" in app.stage.panels
    app.click(app.window.stage_bar.views["Space-time"])
    assert "heat" in app.stage.panels and words(app)[1] == "Play to t = 0.5, α from 0.5 to 1, other panels"
    app.type(step.rest, "-1")
    assert "negative" in app.message(step, "step")


def test_looking_changes_nothing(app):
    scene = app.session.scene
    app.click(app.at("u", 5, 1.5))
    app.key("Esc", "Esc", "F", "Home", "PgDown", "PgDown", "]", "[")
    app.click(app.at("energy", 3, 0.5))
    assert app.session.state.second == pytest.approx(6.5, abs=0.05)
    app.key("F5", "Down", "Down", "1", "Esc")
    app.activate(app.window)
    app.key("Esc", "Esc")
    assert app.session.scene is scene


def test_the_wheel_in_the_middle_of_a_move_zooms_that_steps_picture(app):
    app.click(app.on_movie(2.5))
    app.key("Space")
    app.wheel(app.on_stage(app.stage.panels["u"].area.center()), 3)
    assert app.session.t == 2 and not app.window.player.is_playing and timing(app) == [(0, 1), (4, 1), (8, 1)]
    assert words(app)[1] == "Play to breaking 1, zoom"
    app.click(app.inspector.step.refit)
    assert "camera" not in app.session.scene.keyframes[1].changes


def test_the_wheel_keeps_a_zoom_on_its_breaking(app):
    app.click(app.on_card(1))
    app.click(app.row.buttons["Zoom into the breaking"])
    width = np.ptp(app.stage.spans["x"])
    app.wheel(app.on_stage(app.stage.panels["u"].area.center()), 2)
    camera = app.scene.view.camera
    assert (
        camera.breaking.number == 1
        and camera.zoom > 1
        and np.ptp(app.stage.spans["x"]) == pytest.approx(width / camera.zoom)
    )


def test_a_sweep_starts_with_the_tick_and_says_when_it_would_show_nothing(app):
    step = app.inspector.step
    app.click(app.on_card(1))
    app.type(app.inspector.step_texts.caption, "At the breaking", enter=False)
    assert not app.inspector.step_texts.during_move.isChecked()
    app.click(app.row.sweeps[0])
    assert app.inspector.step_texts.during_move.isChecked() and step.origins["alpha"].text() == "from 0.5 in step 3"
    app.type(app.inspector.step_texts.caption, "Lost: ", enter=False)
    app.click(app.inspector.step_texts.insert)
    app.pick_from_popup("The energy lost so far\t{{dissipated}}")
    assert app.session.t == 4 and not step.no_effect.isVisible()
    app.click(app.on_movie(app.session.state.second - 1))
    assert app.stage.frame.view.caption == "Lost: {{dissipated}}"
    app.click(app.inspector.step_texts.during_move)
    assert app.session.state.step.keyframe.caption_from == "arrival"
    app.click(step.origins["alpha"])
    app.choose(step.time, "breaking 1")
    app.click(app.on_card(3))
    assert step.no_effect.isVisible()


def test_a_note_is_selected_lengthened_and_deleted_and_its_step_stays(app):
    notes = app.inspector.notes
    app.click(app.on_card(1))
    app.click(notes.adders["arrow"])
    app.write("here")
    app.choose(notes.ends["end"], "step 3")
    app.click(notes.during_move)
    (note,) = app.session.scene.notes
    assert (note.breaking.number, str(note.start), str(note.end)) == (1, "move to step 2", "step 3")
    app.type(notes.ends["start"].field, "2.5 s")
    app.click(app.on_card(2))
    assert app.session.scene.notes[0].start == StepMark(2, within=-1.1) and notes.entries[0].text() == "here"
    plain = app.picture()
    app.click(app.on_stage(app.stage.notes[0].box.center()))
    assert app.session.state.note == 0 and (app.picture() != plain).any()
    app.key("Del")
    assert app.session.scene.notes == () and len(timing(app)) == 3


def test_k_adds_explores_picture_and_t_types_its_caption(studio):
    app = studio()
    app.key("K", "]", "+", "K")
    assert app.inspector.modes[Mode.MOVIE].text() == "Movie · 2 steps" and app.inspector.wave.isVisible()
    app.key("F", "Ctrl+2", "T")
    app.write(r"<i>now</i> $\alhpa$")
    assert words(app) == ["Start", "Play to breaking 1, zoom"] and app.scene.view.caption.startswith("<i>")
    assert (
        r"\alhpa is not a known command" in app.inspector.step_texts.remarks.text() and app.picture()[-45:-10].std() > 5
    )


def test_playing_moves_the_selection_and_edits_nothing(studio):
    app = studio(CAPTIONED_RAMP)
    app.key("Space")
    app.pass_time(21)
    assert (app.session.t, app.stage.frame.solution.alpha, app.session.state.step_index) == (4, 0.3, 3)
    assert app.inspector.step.dials["alpha"].field.text() == "0.6" and not app.window.documents.is_unsaved
    app.choose(app.open_section(app.inspector.movie).theme, "dark")
    assert app.session.scene.problem.settings.alpha == 0 and app.stage.theme.paper != "#ffffff"


def test_thumbnails_follow_the_wave(app):
    thumbnails = app.row.cards.thumbnails

    def pictures():
        app.row.cards.viewport().repaint()
        app.wait(lambda: not thumbnails.is_busy)
        return [rgb(thumbnails.of(place).toImage()) for place in range(3)]

    before = pictures()
    assert has_colour(before[0], app.stage.theme.fates[1]) and (before[0] != before[1]).any()
    app.key("Ctrl+L")
    app.write("-tanh(x)")
    app.key("Ctrl+2")
    assert all((old != new).any() for old, new in zip(before, pictures(), strict=True))


def test_500_steps_in_a_small_window_paint_only_the_cards_in_view(studio, tmp_path):
    keyframes = tuple(Keyframe(2.0 * k, {"t": k / 125}, hold=1.0) for k in range(500))
    hsstudio.save(replace(hsstudio.load("ramp"), keyframes=keyframes), tmp_path / "long.toml")
    app = studio(tmp_path / "long.toml")
    app.window.resize(960, 600)
    app.key("End")
    cards = app.row.cards
    app.wait(lambda: not cards.thumbnails.is_busy)
    assert (app.window.width(), app.window.height()) == (960, 600) and app.stage.viewport().height() > 300
    assert cards.viewport().rect().contains(cards.card(499).center()) and len(cards.thumbnails._by_picture) < 20
    app.drag(app.on_card(499), app.on_card(498), app.place(cards.viewport(), cards.card(498).topLeft() + QPoint(5, 40)))
    assert [keyframe.changes["t"] for keyframe in app.session.scene.keyframes[-2:]] == [499 / 125, 498 / 125]
    app.key("K")
    assert "the limit is 500" in app.inspector.refusal.text()


def test_the_director_takes_a_length_and_asks_before_it_replaces_steps(studio):
    app = studio("cosine")
    app.key("Ctrl+2")
    app.click(app.row.direct)
    app.fill("20", "Mine")
    assert playback.duration(app.session.scene) == 20 and app.stage.frame.view.text.startswith("# Mine")
    app.key("Ctrl+D")
    assert any(f"replaces the {len(timing(app))} steps" in label.text() for label in app.form.findChildren(QLabel))
    app.activate(app.form)
    app.key("Esc")
    app.activate(app.window)
    app.key("Ctrl+Z")
    assert timing(app) == []


def test_a_directed_movie_stays_true_when_the_wave_is_edited(studio):
    app = studio("cosine")
    app.key("Ctrl+D")
    app.fill()
    app.click(app.on_card(3))
    for formula in ("-tanh(x)", "0"):
        app.key("Ctrl+L")
        app.write(formula)
        app.key("Ctrl+2")
        if formula != "0":
            assert app.stage.frame.t == pytest.approx(2, rel=1e-4) and "starts to break" in app.stage.frame.story()
    assert app.stage.frame.story() == "This wave does not break before the run ends."
    assert "Tied to it: step 3" in app.inspector.remarks.text()


def test_a_sums_limit_is_a_whole_number_in_a_step_and_during_its_sweep(studio):
    app = studio("gaussian")
    app.key("Ctrl+L")
    app.write(r"\sum_{k=1}^{N} e^{-k x^2}")
    app.key("Ctrl+2")
    app.click(app.row.sweeps[1])
    app.type(field := app.inspector.step.dials["slider N"].field, "3.7")
    assert field.text() == "4"
    app.click(app.on_movie(app.session.state.step.start + 1.2))
    assert app.stage.frame.solution.at(0).u(0) == pytest.approx(2)


def test_a_scene_that_is_opened_shows_its_first_steps_time(studio):
    app = studio("why-waves-break")
    app.session.open(app.session.scene)
    assert app.inspector.step.time.field.text() == "t = 0"


def test_a_card_shows_a_caption_without_its_markup():
    assert summary(r"\textbf{Today}: $\tau = {{t}}$, \emph{na\"ive}") == "Today: τ = ..., naïve"
