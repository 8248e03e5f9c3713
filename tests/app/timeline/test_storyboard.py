import numpy as np
import pytest
from PyQt6.QtCore import QPoint

from hsstudio.scene.movie import playback


def timing(app):
    return [keyframe.at for keyframe in app.session.scene.keyframes]


def test_keyframes_are_added_dragged_retimed_duplicated_deleted_and_undone(studio):
    app = studio()
    app.key("K", "]", "K")
    section, track = app.inspector.movie, app.window.transport.track
    assert [(k.at, k.t) for k in app.session.scene.keyframes] == [(0, 0), (4, 2)]
    app.drag(*(app.place(track, QPoint(round(track.place(seconds)), 9)) for seconds in (4, 2.5, 2)))
    assert timing(app) == [0, 2]
    app.type(section.at, "5")
    app.type(section.hold, "2")
    app.choose(section.easing, "slow-down")
    app.click(section.duplicate)
    assert timing(app) == [0, 5, 10] and app.session.scene.keyframes[2].easing == "slow-down"
    app.type(app.inspector.essentials.alpha.field, "1")
    app.click(section.retake)
    assert [k.alpha for k in app.session.scene.keyframes] == [0.5, 0.5, 1]
    app.key("Del")
    assert timing(app) == [0, 5]
    while app.session.history.can_undo:
        app.key("Ctrl+Z")
    assert timing(app) == [] and app.settings.alpha == 0.5


def test_playing_a_storyboard_moves_the_controls_but_edits_nothing(studio):
    app = studio("what-alpha-does")
    app.key("Space")
    app.pass_time(21)
    assert (app.session.t, app.stage.frame.solution.alpha) == (4, 0.3)
    assert app.inspector.essentials.alpha.field.text() == "0.3" and not app.window.documents.is_unsaved
    app.choose(app.open_section(app.inspector.view).theme, "dark")
    assert app.settings.alpha == 0.3 and app.session.scene.problem.settings.alpha == 0


def test_a_caption_shows_as_it_is_typed_and_bad_latex_gets_a_remark(studio):
    app = studio()
    section = app.open_section(app.inspector.movie)
    app.type(section.caption, r"<i>now</i> $\alhpa$", enter=False)
    assert r"\alhpa is not a known command" in section.remarks.text()
    assert app.picture()[-45:-10].std() > 5 and app.stage.frame.shot.scene.view.caption.startswith("<i>")


def test_direct_it_for_me_is_one_step(studio):
    app = studio("cosine")
    app.key("Ctrl+D")
    assert playback.duration(app.session.scene) == 30
    app.key("Ctrl+Z")
    assert timing(app) == []


def presenting(studio, source):
    app = studio(source)
    app.key("F5")
    return app, app.window.presenter


def test_the_stage_goes_to_the_other_screen_and_the_controls_stay(studio):
    app, presenter = presenting(studio, "cosine")
    assert presenter.isFullScreen() and presenter.screen().name() == "projector"
    assert app.window.screen().name() == "laptop" and app.window.updatesEnabled()
    assert presenter.frame.shot.scene.view.theme == "projector" and app.scene.view.theme == "light"
    app.key("Esc")
    assert app.window.presenter is None


def test_a_clicker_plays_from_breaking_to_breaking(studio):
    app, _ = presenting(studio, "multipeakon")
    app.key("PgDown")
    app.pass_time(1)
    assert app.session.t == 0.5
    app.pass_time(100)
    assert app.session.t == 2
    app.key("PgDown", "PgDown")
    assert app.session.t == 4
    app.key("PgUp")
    app.pass_time(100)
    assert app.session.t == 2


def test_a_clicker_skips_the_holds_between_keyframes(studio):
    app, _ = presenting(studio, "what-alpha-does")
    app.key("PgDown")
    app.pass_time(2)  # The first keyframe holds for 3 s, and the way to the second takes 4.
    assert app.session.t == 1.5
    app.pass_time(100)
    assert (app.session.seconds, app.session.t) == (7, 2)
    app.key("PgUp")
    app.pass_time(100)
    assert app.session.seconds == 0


def test_blanking_the_keys_the_pointer_and_alpha(studio):
    app, presenter = presenting(studio, "multipeakon")
    plain = app.picture(presenter)
    for key in (".", "B"):
        app.key(key)
        assert not app.picture(presenter).any()
        app.key("PgDown")
        assert np.array_equal(app.picture(presenter), plain) and not app.window.player.is_playing
    app.key("?")
    assert np.abs(app.picture(presenter) - plain).mean() > 5
    app.key("Esc", "Up", "Up")
    assert app.settings.alpha == pytest.approx(0.7)
    app.key("0")
    assert presenter.frame.solution.alpha == 0
    app.hover(app.place(presenter.viewport(), QPoint(900, 60)))
    assert app.picture(presenter)[60, 900, 2] < 200
    app.key("P")
    assert app.picture(presenter)[60, 900, 2] == 255


def test_looking_around_in_a_lesson_changes_nothing_and_undo_returns_to_it(studio):
    app = studio("what-alpha-does")
    app.key("Space")
    app.pass_time(21)
    app.key("Space")
    moment = app.scene
    app.key("+", ".")
    assert app.settings.alpha == 0.3 and not app.window.documents.is_unsaved
    app.type(app.inspector.essentials.t_end.field, "5")
    document = app.session.scene
    assert (document.problem.settings.alpha, document.t_end, document.view.caption) == (0, 5, "")
    app.key("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert app.scene == moment


def test_a_letter_typed_after_the_first_keyframe_sweeps_from_its_first_value(studio):
    app = studio("cosine")
    app.key("K")
    wave = app.open_section(app.inspector.wave)
    app.type(wave.formula, "a x")
    app.type(wave.sliders.rows["a"].dial.field, "3")
    app.key("K")
    assert playback.shot_at(app.session.scene, 2.5).scene.problem.slider_values == {"a": 2}


def test_a_view_can_be_framed_then_captioned_then_added(studio):
    app = studio()
    app.key("K", "]", "+")
    app.type(app.inspector.movie.caption, "It breaks")
    assert app.session.t == 2 and app.inspector.movie.detour.isVisible()
    app.key("K")
    assert [(k.t, k.caption, bool(k.camera.spans)) for k in app.session.scene.keyframes] == [
        (0, "", False),
        (2, "It breaks", True),
    ]
    assert not app.inspector.movie.detour.isVisible()


def test_alpha_can_be_tried_out_in_a_lesson_without_changing_it(studio):
    app, presenter = presenting(studio, "what-alpha-does")
    app.key("Up", "Up")
    assert presenter.frame.solution.alpha == 0.2 and not app.window.documents.is_unsaved
