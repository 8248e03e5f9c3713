from contextlib import contextmanager
from types import SimpleNamespace

import numpy as np
import pytest
import wakepy
from PyQt6.QtCore import QEvent, QPoint, Qt
from PyQt6.QtGui import QKeyEvent
from PyQt6.QtWidgets import QApplication
from support import CAPTIONED_RAMP, has_colour


def presenting(studio, source):
    app = studio(source)
    app.key("F5")
    return app, app.window.presenter


def test_the_stage_goes_to_the_other_screen_and_the_controls_are_under_the_speakers_screen(studio):
    app, presenter = presenting(studio, "cosine")
    assert presenter.isFullScreen() and presenter.screen().name() == "projector"
    assert app.window.screen().name() == "laptop" and not app.window.updatesEnabled()
    app.key("S")
    assert app.window.updatesEnabled() and presenter.screen().name() == "projector"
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
    app, _ = presenting(studio, CAPTIONED_RAMP)
    app.key("PgDown")
    app.pass_time(2)  # The first keyframe holds for 3 s, and the way to the second takes 4.
    assert app.session.t == 1.5
    app.pass_time(100)
    assert (app.session.state.seconds, app.session.t) == (7, 2)
    app.key("PgUp")
    app.pass_time(100)
    assert app.session.state.seconds == 0


def test_arrows_enter_and_clicks_go_from_step_to_step_and_space_plays_to_the_end(studio):
    app, presenter = presenting(studio, CAPTIONED_RAMP)
    width, height = presenter.width(), presenter.height()
    on_strip = (presenter.panels["energy"].area.center() * presenter.pixels_per_unit((width, height))).toPoint()
    seen = []
    for action in ("Right", "Down", "Return", on_strip, "Left", "Up", "Backspace", QPoint(width // 10, height // 2)):
        app.key(action) if isinstance(action, str) else app.click(app.place(presenter.viewport(), action))
        app.pass_time(100)
        seen.append(presenter.talk.counter[0])
    assert "".join(seen) == "23454321" and app.session.state.live_changes.alpha is None
    app.key("Space")
    app.pass_time(100)
    assert presenter.talk.counter == "6 / 6" and not app.window.player.is_playing
    app.key("Esc")
    assert app.window.player.loop and not app.session.state.past


def test_f5_starts_from_the_first_step_and_shift_f5_from_the_playhead(studio):
    app = studio(CAPTIONED_RAMP)
    for key, step in (("Shift+F5", "6 / 6"), ("F5", "1 / 6")):
        app.activate(app.window)
        app.key("End", key)
        assert app.window.presenter.talk.counter == step
        app.key("Esc")


def test_the_screen_is_kept_awake_for_as_long_as_the_presenter_is_open(studio, monkeypatch):
    events = []

    @contextmanager
    def keeping(**_):
        events.append("held")
        yield SimpleNamespace(active=False)
        events.append("released")

    monkeypatch.setattr(wakepy.keep, "presenting", keeping)
    app, presenter = presenting(studio, "multipeakon")
    app.wait(lambda: any("awake" in sign for sign in presenter.talk.reminders))
    assert events == ["held"]
    app.key("Esc")
    app.wait(lambda: events == ["held", "released"])


def test_blanking_the_keys_the_pointer_and_alpha(studio):
    app, presenter = presenting(studio, "multipeakon")
    app.key("S", "F")  # Any key puts the hint away.
    assert presenter.signs == []
    plain = app.picture(presenter)
    for key in (".", "B"):
        app.key(key)
        assert not app.picture(presenter).any()
        app.key("PgDown")
        assert np.array_equal(app.picture(presenter), plain) and not app.window.player.is_playing
    app.key("?")
    assert np.abs(app.picture(presenter) - plain).mean() > 5
    app.key("Esc", "+", "-")
    changed_rows = (app.picture(presenter) != plain).any(axis=(1, 2)).nonzero()[0]
    assert 0 < changed_rows.max() < 0.04 * len(plain)  # The badge covers no panel.
    app.key("+", "=")
    assert app.settings.alpha == pytest.approx(0.7)
    app.key("Z")
    assert presenter.frame.solution.alpha == 0 and presenter.signs == ["$α = 0$ until you press R"]
    app.key("A")
    assert presenter.frame.solution.alpha == 1
    assert app.session.scene.problem.settings.alpha == 0.5 and not app.session.state.past
    app.key("R")
    app.hover(app.place(presenter.viewport(), QPoint(900, 30)))
    assert app.picture(presenter)[10, 900, 2] < 200
    app.key("P")
    assert app.picture(presenter)[10, 900, 2] == 255


def test_the_lecturers_alpha_stays_until_it_is_reset_and_its_badge_says_that_the_words_are_for_another(studio):
    app, presenter = presenting(studio, CAPTIONED_RAMP)
    app.key("+", "=", *["PgDown"] * 4)
    assert (app.session.t, presenter.frame.solution.energy(4)) == (4, pytest.approx(1.6))
    assert "conservative" in presenter.frame.view.caption and not app.window.documents.is_unsaved
    assert presenter.signs == ["$α = 0.2$ until you press R  ·  The words were written for another $α$"]
    app.key("A", "5", "Return")  # This step has α = 1 itself.
    assert presenter.signs == ["$α = 1$ until you press R"]
    app.key("3", "Return", "R")
    assert presenter.frame.solution.alpha == 0 and presenter.signs == []


def test_a_move_that_is_paused_or_turned_round_ends_on_its_own_step(studio):
    app, _ = presenting(studio, CAPTIONED_RAMP)
    app.key("PgDown")
    app.pass_time(1)
    app.key("Space", "Space")
    app.pass_time(100)
    assert app.session.state.seconds == 7
    for there, back in (("PgDown", "PgUp"), ("PgUp", "PgDown")):
        app.key(there, back)  # The clock has not moved between the two.
        app.pass_time(100)
        assert app.session.state.seconds == 7


def test_a_held_key_goes_one_step(studio):
    app, _ = presenting(studio, CAPTIONED_RAMP)
    for is_repeat in (False, True, True, True):
        press = QKeyEvent(QEvent.Type.KeyPress, Qt.Key.Key_PageDown, Qt.KeyboardModifier.NoModifier, "", is_repeat)
        QApplication.sendEvent(QApplication.focusWindow(), press)
        app.pass_time(100)
    assert app.session.state.seconds == 7


def test_looking_around_lasts_until_the_next_step_and_edits_nothing(studio):
    app, presenter = presenting(studio, CAPTIONED_RAMP)
    app.wheel(app.place(presenter.viewport(), QPoint(300, 400)), 3)
    assert app.scene.view.camera.spans and not app.session.state.past
    app.key("PgDown", "PgDown")
    assert not app.scene.view.camera.spans


def test_the_pen_the_counter_and_the_sign_at_the_end(studio):
    app, presenter = presenting(studio, CAPTIONED_RAMP)
    app.key("S", "D")
    app.drag(*(app.place(presenter.viewport(), QPoint(x, 300)) for x in (200, 300, 500)))
    assert has_colour(app.picture(presenter)[298:303, 200:500], "#e02020", least=600)
    assert (presenter.talk.counter, presenter.signs, app.scene.view.camera.spans) == ("1 / 6", [], ())
    app.key("End")
    assert not has_colour(app.picture(presenter)[:, :480], "#e02020")
    assert presenter.talk.counter == "6 / 6" and presenter.signs[0].startswith("The end")


def test_the_main_window_paints_again_when_it_is_switched_to(studio):
    app = studio()
    app.window.present(app.window.screen())
    app.activate(app.window.presenter)
    assert not app.window.updatesEnabled()
    app.activate(app.window)
    assert app.window.updatesEnabled()
