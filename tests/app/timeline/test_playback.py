import numpy as np
import pytest
from driver import SHIFT


def test_playback_follows_the_clock_and_loops(studio):
    app = studio()
    app.key("Space")
    app.pass_time(3)  # One late tick: the frames between are dropped.
    assert app.session.t == 1.5
    app.choose(app.window.transport.speed, "2×")
    app.pass_time(3)
    assert app.session.t == 0.5
    app.click(app.window.transport.buttons["play"])
    app.pass_time(1)
    assert app.session.t == 0.5 and not app.window.player.is_playing


def test_without_the_loop_it_stops_at_the_end_and_starts_over(studio):
    app = studio()
    app.click(app.window.transport.buttons["loop"])
    app.key("Space")
    app.pass_time(20)
    assert app.session.t == 4 and not app.window.player.is_playing
    app.key("Space")
    assert app.session.t == 0 and app.window.player.is_playing


def test_keys_step_and_jump(studio):
    app, seen = studio(), []
    for key in ("Right", "Right", "Left", "]", "Ctrl+Right", "[", "Home", "End"):
        app.key(key)
        seen.append(app.session.t)
    assert seen == pytest.approx([1 / 60, 1 / 30, 1 / 60, 2, 4, 2, 0, 4])
    assert not app.window.documents.is_unsaved and not app.session.state.past


def test_the_scrubber_snaps_to_a_breaking_unless_shift_is_held(studio):
    app = studio()
    before = app.picture()
    app.drag(app.at("energy", 0.5, 0.5), app.at("energy", 1, 0.5), app.at("energy", 2.012, 0.5))
    assert app.session.t == 2 and app.window.transport.time.text() == "2"
    assert not np.array_equal(before, app.picture())
    app.drag(app.at("energy", 2.012, 0.5), app.at("energy", 2.012, 0.5), modifiers=SHIFT)
    assert app.session.t == pytest.approx(2.012, abs=0.004)


def test_the_track_takes_the_place_of_a_hidden_energy_strip(studio):
    app = studio()
    assert not app.window.transport.track.isVisible()
    app.right_click(app.at("energy", 1, 0.5), "Hide This Panel")
    app.click(app.along(app.window.transport.track, 0.75))
    assert app.session.t == pytest.approx(3, abs=0.05)


def test_an_exact_time_can_be_typed_and_space_then_plays(studio):
    app = studio("cosine")
    app.type(app.window.transport.time, "2/pi")
    assert app.session.t == 2 / np.pi
    app.type(app.window.transport.time, "-1")
    assert "must not be negative" in app.inspector.refusal.text() and app.session.t == 2 / np.pi
    app.type(app.window.transport.time, "2")
    assert (app.session.t, app.scene.t_end) == (2, 2)
    app.key("Space")
    assert app.window.player.is_playing
