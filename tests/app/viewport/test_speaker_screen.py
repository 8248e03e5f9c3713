from dataclasses import replace

import numpy as np
import pytest
from PyQt6 import sip
from PyQt6.QtCore import QPoint
from support import has_colour

from hsstudio.app.viewport import presentation

# The ramp breaks at t = 2, at x = 1, with the energy 1. A note that comes late gives step 2 a second stop.
TALK = r"""
format = 4
[initial]
points = [[0, 1], [1, 0]]
[solver]
projection = "none"
alpha = 0
t_end = 4
[view]
panels = ["u"]
[[keyframes]]
at = 0
hold = 1
speaker = 'Say <b>hello</b>'
[[keyframes]]
at = 3
hold = 4
t = "breaking 1"
speaker = '''
It broke at $t = {{breaking1_t}}$, where $u_x \to -\infty$.

Ask why.'''
[[keyframes]]
at = 9
t = "end"
speaker = 'The energy is {{energy}}'
[[notes]]
text = "late"
breaking = 1
from = 5.0
until = 7.0
"""


@pytest.fixture
def talk(studio, tmp_path):
    def started(key="F5", text=TALK):
        (path := tmp_path / "talk.toml").write_text(text, encoding="utf-8")
        app = studio(path)
        app.key(key)
        return app, app.window.presenter, app.window.presentation.speaker

    return started


def coming(app, speaker):
    app.wait(lambda: not speaker.preview.is_solving)
    return speaker.coming.compose(speaker.coming.screen_size())


def test_it_shows_the_present_picture_the_next_and_the_notes(talk):
    app, stage, speaker = talk()
    assert (stage.screen().name(), speaker.screen().name()) == ("projector", "laptop") and speaker.isFullScreen()
    assert "next step" in speaker.reminder.text() and stage.signs == []
    seen = []
    for _ in range(3):
        texts = speaker.now_title.text(), speaker.coming_title.text(), speaker.notes.accessibleDescription()
        seen.append((speaker.now.frame.t, coming(app, speaker).t, *texts))
        app.click(speaker.onward)
        app.pass_time(100)
    second = "It broke at t = 2, where u_x → −∞. Ask why."
    assert seen == [
        (0, 2, "Step 1 of 3", "Next: step 2, part 1 of 2", "Say <b>hello</b>"),
        (2, 2, "Step 2 of 3, part 1 of 2", "Next: step 2, part 2 of 2", second),
        (2, 4, "Step 2 of 3, part 2 of 2", "Next: step 3", second),
    ]
    assert not speaker.coming.isVisible() and speaker.reminder.text().startswith("The end")


def test_the_speakers_alpha_holds_in_the_notes_and_in_the_next_picture(talk):
    app, _, speaker = talk()
    app.key("+", "+")
    assert coming(app, speaker).solution.energy(3) == pytest.approx(0.8)
    app.key("End")
    assert speaker.notes.accessibleDescription() == "The energy is 0.800"


def test_the_notes_never_reach_the_stage(talk):
    app, stage, speaker = talk()
    stage_with, notes_with = app.picture(stage), app.picture(speaker.notes)
    silent = tuple(replace(keyframe, speaker="") for keyframe in app.session.scene.keyframes)
    app.session.open(replace(app.session.scene, keyframes=silent))
    app.settle()
    assert np.array_equal(stage_with, app.picture(stage))
    assert notes_with.std(axis=(0, 1)).all() and not app.picture(speaker.notes).std(axis=(0, 1)).any()


def test_the_export_dialog_says_that_the_notes_travel_with_the_scene(talk):
    app, *_ = talk()
    app.key("Esc")
    app.activate(app.window)
    app.key("Ctrl+E")
    dialog = app.window.dialogs.export
    assert "speaker's notes" in dialog.carried.text()
    app.paste(dialog.form.path, "numbers.csv")
    assert "speaker's notes" not in dialog.carried.text()


def test_long_notes_are_set_smaller_and_then_scroll(talk):
    app, _, speaker = talk(text=TALK.replace("Say <b>hello</b>", "Many words. " * 300))
    notes, bar = speaker.notes, speaker.notes.verticalScrollBar()
    (block,) = notes.blocks
    assert block.size == 18 and block.width < notes.viewport().width()
    assert bar.isVisible() and bar.maximum() + notes.height() > block.height
    app.key("End")
    assert notes.blocks[0].size == 30 and not bar.isVisible()


def test_a_number_and_enter_goes_to_that_step_and_not_to_that_stop(talk):
    app, _, speaker = talk()
    app.key("3")
    assert speaker.reminder.text() == "Enter: go to step 3" and app.session.state.live_changes.alpha is None
    app.key("Return")
    assert app.session.state.seconds == 9 and not app.window.player.is_playing
    app.key("B", "2", "7", "Backspace", "Return")
    assert app.session.state.seconds == 3 and not app.window.presenter.talk.is_blank
    app.key("1", "0", "Return")
    assert app.session.state.seconds == 3 and speaker.reminder.text() == "There is no step 10. The last is 3."
    app.key("1", "Esc", "Return")  # Esc takes back the number, and Enter then goes on.
    app.pass_time(100)
    assert 5 <= app.session.state.seconds < 6


def test_a_scene_without_steps_counts_its_breakings(studio):
    app = studio("multipeakon")
    app.key("F5")
    speaker = app.window.presentation.speaker
    assert coming(app, speaker).t == 2
    app.key("2", "Return")
    assert (app.session.t, speaker.now_title.text(), coming(app, speaker).t) == (2, "Step 2 of 3", 4)


def test_the_clock_runs_pauses_and_is_reset(talk):
    app, _, speaker = talk()
    for seconds, pressed, shown in (
        (65, None, "1:05"),
        (1, speaker.pause, "1:06"),
        (100, speaker.pause, "1:06"),
        (3600, None, "1:01:06"),
        (5, speaker.reset, "0:00"),
    ):
        app.now += seconds
        if pressed is not None:
            app.click(pressed)
        app.wait(lambda shown=shown: speaker.elapsed.text() == shown, seconds=5)


def test_what_is_drawn_on_the_speakers_picture_is_at_the_same_place_on_the_stage(talk):
    app, stage, speaker = talk()
    app.key("D")
    small = speaker.now.viewport()
    app.drag(*(app.place(small, QPoint(part * small.width() // 4, small.height() // 4)) for part in (1, 2)))
    assert has_colour(app.picture(stage)[188:196, 256:512], "#e02020", least=2 * 256)  # The projector has 1024 × 768.


def test_the_screens_can_be_swapped_and_closing_either_ends_the_talk(talk):
    app, stage, speaker = talk()
    app.click(speaker.swap)
    assert (stage.screen().name(), speaker.screen().name()) == ("laptop", "projector")
    app.key("X")
    assert (stage.screen().name(), speaker.screen().name()) == ("projector", "laptop")
    speaker.close()
    app.settle()
    assert app.window.presenter is None and sip.isdeleted(stage) and app.window.updatesEnabled()


def test_a_rehearsal_has_only_the_speakers_screen(talk):
    app, stage, speaker = talk("Ctrl+F5")
    assert speaker.isVisible() and not stage.isVisible() and not speaker.swap.isVisible()
    app.key("PgDown", "PgDown", "S")
    assert stage.screen().name() == "laptop" and stage.frame.t == 2 and not speaker.isVisible()


def test_on_macos_a_window_leaves_full_screen_before_it_is_moved_or_closed(talk, monkeypatch):
    monkeypatch.setattr(presentation, "_LEAVING_MS", 20)
    app, stage, speaker = talk()
    hidden_while_full = []
    for window in (stage, speaker):
        window.windowHandle().visibleChanged.connect(
            lambda is_visible, window=window: is_visible or hidden_while_full.append(window.isFullScreen())
        )
    app.key("X")
    app.wait(lambda: stage.isFullScreen() and stage.screen().name() == "laptop")
    assert not stage.close() and app.window.presenter is None
    app.wait(lambda: sip.isdeleted(stage) or not (stage.isVisible() or speaker.isVisible()))
    assert hidden_while_full == [False] * 4
