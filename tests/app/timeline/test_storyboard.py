import pytest
from PyQt6.QtWidgets import QCheckBox, QLabel

from hsstudio.scene.keyframe import Keyframe
from hsstudio.scene.movie import playback


def timing(app):
    return [keyframe.at for keyframe in app.session.scene.keyframes]


def test_the_first_keyframe_keeps_the_movie_and_its_length(studio):
    app = studio()
    app.type(app.open_section(app.inspector.movie).duration, "15")
    app.key("]", "K")
    assert [(k.at, k.t) for k in app.session.scene.keyframes] == [(0, 0), (7.5, "breaking 1"), (15, "end")]
    app.click(app.on_lane(-1, 3))
    assert app.session.t == pytest.approx(0.8, abs=0.01)


def test_what_no_keyframe_animates_belongs_to_the_whole_movie(studio):
    app = studio()
    app.key("K", "]")
    app.click(app.open_section(app.inspector.view).panels.boxes["H"])
    app.type(app.inspector.essentials.dx.field, "1/4")
    app.key("Home")
    assert "H" not in app.stage.panels and app.settings.dx == 0.25 and timing(app) == [0, 8]


def test_an_edit_to_the_framing_makes_a_keyframe_and_a_caption_joins_it(studio):
    app = studio()
    app.key("K", "]")
    app.wheel(app.at("u", 3.25, 1.25), 3)
    assert "New keyframe at 4.0 s" in app.stage.toast.words.text()
    app.type(app.inspector.movie.caption, "It breaks")
    app.key("Home", "Space")
    app.pass_time(4)
    assert app.scene.view.caption == "It breaks" and app.scene.view.camera.spans and timing(app) == [0, 4, 8]
    camera = app.scene.view.camera
    assert app.session.scene.keyframes[1] == Keyframe(
        4, "breaking 1", camera=camera, caption="It breaks", easing="linear"
    )
    app.key("Space", "End", "Ctrl+Z")
    assert (app.session.seconds, app.scene.view.caption) == (4, "")


def test_a_whole_movie_edit_can_be_animated_instead_and_later_ones_then_go_into_keyframes(studio):
    app = studio("gaussian")
    app.key("K", "End")
    field = app.inspector.wave.sliders.rows["a"].dial.field
    app.inspector.wave.set_open(True)
    app.type(field, "3/2")
    app.type(field, "2")
    assert app.stage.toast.words.text() == "a changed for the whole movie."
    app.click(app.stage.toast.animate)
    app.click(app.on_lane(-1, 4))
    assert app.scene.problem.slider_values["a"] == pytest.approx(1.5, abs=0.01)
    app.inspector.wave.set_open(True)
    app.type(field, "-1")
    assert [dict(k.sliders) for k in app.session.scene.keyframes] == [{}, {"a": -1}, {"a": 2}]
    assert app.session.scene.problem.slider_values["a"] == 1


def test_keyframes_are_clicked_dragged_held_eased_fitted_deleted_and_undone(studio):
    app = studio()
    app.key("K", "]", "K")
    for _ in range(2):  # Also the one that was chosen last.
        app.click(app.on_lane(-1, 1))
        app.click(app.on_lane(0, 4))
        assert app.session.t == 2
    app.drag(*(app.on_lane(0, seconds) for seconds in (4, 3, 2)))
    assert timing(app) == [0, 2, 6]
    app.drag(app.on_lane(0, 2, 13), app.on_lane(0, 3), app.on_lane(0, 3.5, 13))
    assert timing(app) == [0, 2, 7.5] and app.session.scene.keyframes[1].hold == 1.5
    app.right_click(app.on_lane(0, 2), "Arrives", "Slow-down")
    app.right_click(app.on_lane(0, 2), "Shows the Time", "Just before breaking 1")
    assert (app.session.t, app.session.scene.keyframes[1].easing) == (1.9, "slow-down")
    app.right_click(app.on_lane(0, 2), "Timing…")
    app.fill("3", "2")
    app.right_click(app.on_lane(-1, 6), "Fit the Movie to a Length…")
    app.fill("18")
    assert [(k.at, k.hold) for k in app.session.scene.keyframes] == [(0, 0), (6, 4), (18, 0)]
    app.click(app.on_lane(0, 6))
    app.key("Del")
    assert timing(app) == [0, 18]
    while app.session.history.can_undo:
        app.key("Ctrl+Z")
    assert timing(app) == []


def test_playing_a_storyboard_moves_the_controls_but_edits_nothing(studio):
    app = studio("what-alpha-does")
    app.key("Space")
    app.pass_time(21)
    assert (app.session.t, app.stage.frame.solution.alpha) == (4, 0.3)
    assert app.inspector.essentials.alpha.field.text() == "0.3" and not app.window.documents.is_unsaved
    app.choose(app.open_section(app.inspector.view).theme, "dark")
    assert app.settings.alpha == 0.3 and app.session.scene.problem.settings.alpha == 0
    assert app.window.player.is_playing
    app.key("+")  # This makes a keyframe, so playback stops there.
    assert not app.window.player.is_playing and 21 in timing(app) and app.settings.alpha == 0.3


def test_the_energy_strip_goes_to_where_the_movie_shows_that_time(studio):
    app = studio("what-alpha-does")
    app.click(app.at("energy", 3, 0.5))
    assert app.session.seconds == pytest.approx(13, abs=0.02) and not app.session.history.can_undo


def test_a_caption_shows_as_it_is_typed_and_bad_latex_gets_a_remark(studio):
    app = studio()
    section = app.open_section(app.inspector.movie)
    app.type(section.caption, r"<i>now</i> $\alhpa$", enter=False)
    assert r"\alhpa is not a known command" in section.remarks.text()
    assert app.picture()[-45:-10].std() > 5 and app.stage.frame.shot.scene.view.caption.startswith("<i>")


def test_the_director_takes_a_length_and_asks_before_it_replaces_keyframes(studio):
    app = studio("cosine")
    app.key("Ctrl+D")
    app.click(app.form.findChild(QCheckBox))
    app.fill("20")
    assert playback.duration(app.session.scene) == 20 and app.session.scene.keyframes[-1].alpha == 1
    app.key("Ctrl+D")
    assert any("replaces the 7 keyframes" in label.text() for label in app.form.findChildren(QLabel))
    app.activate(app.form)
    app.key("Esc")
    app.activate(app.window)
    app.key("Ctrl+Z")
    assert timing(app) == []


def test_a_directed_movie_stays_true_when_the_wave_is_edited(studio):
    app = studio("cosine")
    app.key("Ctrl+D")
    app.fill()
    app.click(app.on_lane(0, app.session.scene.keyframes[2].at))
    app.key("Ctrl+L")
    app.write("-tanh(x)")
    assert app.stage.frame.t == pytest.approx(2, rel=1e-4) and "the wave breaks" in app.stage.frame.view.caption
    app.key("Ctrl+L")
    app.write("0")
    assert app.stage.frame.view.caption == "This wave does not break before the run ends."
    assert "Tied to it: keyframe 2" in app.inspector.remarks.text()


def test_a_shorter_run_leaves_the_keyframes_as_they_are(studio):
    app = studio()
    app.key("]", "K")
    keyframes = app.session.scene.keyframes
    for move in ("]", "Right", "End"):
        app.stage.setFocus()
        app.key("Home", "]", *[move] * (move != "]"))
        for t_end in ("1", "4"):
            app.type(app.inspector.essentials.t_end.field, t_end)
        assert app.session.scene.keyframes == keyframes and app.settings.t_end == 4
