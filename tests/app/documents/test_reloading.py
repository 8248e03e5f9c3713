"""A scene whose file is changed by another program."""

import itertools
import os

import pytest

from hsstudio.editor.state import Mode

# The ramp of height h has the energy h².
PLAIN = '[initial]\npoints = [[0, 1], [1, 0]]\n[solver]\nprojection = "none"\nt_end = 4\n[view]\npanels = ["u"]\n'
MOVIE = PLAIN + '[[keyframes]]\nat = 0\nhold = 1\n[[keyframes]]\nat = 3\nhold = 2\nt = 1\ncaption = "Old"\n'
HIGHER = MOVIE.replace("[0, 1]", "[0, 3]")


@pytest.fixture
def opened(studio, tmp_path):
    path, seconds = tmp_path / "talk.toml", itertools.count(10**9)

    def write(text):
        path.write_text(text, encoding="utf-8")
        os.utime(path, (0, next(seconds)))  # A file system's clock may be too coarse to tell two writes apart.

    def started(text=MOVIE):
        write(text)
        app = studio(path)
        app.session._watcher.setInterval(10)
        return app, write

    return started


def energy(app):
    return app.stage.compose(app.stage.screen_size()).solution.energy(0)


def problem(app):
    box = app.window.documents.remark_box
    return box.words.text() if box.isVisible() else ""


def after_some_looks(app):
    for _ in range(8):
        app.qtbot.wait_signal(app.session.polled).wait()


def test_it_is_reloaded_as_an_edit_and_the_playhead_stays_in_the_middle_of_its_move(opened):
    app, write = opened()
    app.session.seek(2.5)
    write(HIGHER)
    app.wait(lambda: energy(app) == 9)
    assert app.session.state.seconds == 2.5 and not app.window.documents.is_unsaved
    write(HIGHER.replace("at = 3", "at = 5"))
    app.wait(lambda: app.session.scene.keyframes[1].at == 5)
    assert app.session.state.seconds == 4  # three quarters of the move, as before
    app.key("Ctrl+Z", "Ctrl+Z")
    assert energy(app) == 1 and app.window.documents.is_unsaved


def test_the_time_the_zoom_and_the_theme_stay_unless_the_file_changes_them(opened):
    app, write = opened(PLAIN)
    app.key("]", "+")
    app.session.edit(lambda scene: scene.with_view(theme="dark"))
    camera = app.scene.view.camera
    write(PLAIN.replace("[0, 1]", "[0, 3]"))
    app.wait(lambda: energy(app) == 9)
    assert (app.session.t, app.scene.view.camera, app.scene.view.theme) == (2, camera, "dark") and camera.spans
    write(MOVIE.replace("[view]", '[view]\ntheme = "paper"'))
    app.wait(lambda: energy(app) == 1)
    assert app.scene.view.theme == "paper" and app.session.state.mode is Mode.MOVIE
    assert not app.window.documents.is_unsaved


def test_a_wrong_file_leaves_the_last_good_scene_with_the_message(opened, tmp_path):
    app, write = opened()
    for text, words in (
        (MOVIE[:25], "not valid TOML"),
        ("", "[initial]"),
        ('[initial]\nformula = "sign(x)"', "jump"),
        (None, "talk.toml"),
    ):
        before = problem(app)
        (tmp_path / "talk.toml").unlink() if text is None else write(text)
        app.wait(lambda before=before: problem(app) != before)
        assert words in problem(app) and energy(app) == 1 and not app.session.state.past
    write(HIGHER)
    app.wait(lambda: energy(app) == 9)
    assert problem(app) == ""


def test_with_unsaved_work_it_asks_and_either_answer_loses_nothing(opened, tmp_path):
    app, write = opened()
    app.session.edit(lambda scene: scene.with_settings(t_end=5))
    app.answering(lambda: write(HIGHER), "Keep Mine")
    app.answering(lambda: app.key("Ctrl+S"), "No")
    assert energy(app) == 1 and (tmp_path / "talk.toml").read_text() == HIGHER
    app.answering(lambda: write(HIGHER.replace("Old", "New")), "Reload")
    assert (energy(app), app.scene.t_end, app.window.documents.is_unsaved) == (9, 4, False)
    app.key("Ctrl+Z")
    assert (energy(app), app.scene.t_end) == (1, 5)


def test_a_new_comment_is_no_edit_and_is_kept_and_saving_reloads_nothing(opened, tmp_path):
    app, write = opened()
    write("# Mine\n" + MOVIE)
    app.wait(lambda: "Mine" in app.session.scene.original.text)
    assert not app.session.state.past
    app.session.edit(lambda scene: scene.with_settings(t_end=5))
    app.key("Ctrl+S")
    saved = app.session.scene
    after_some_looks(app)
    assert app.session.scene is saved and (tmp_path / "talk.toml").read_text().startswith("# Mine")


def test_a_talk_follows_its_file_and_is_never_interrupted_by_a_question(opened):
    app, write = opened()
    app.key("F5", "2", "Return")
    stage, speaker = app.window.presenter, app.window.presentation.speaker
    write("format = 4\n" + MOVIE.replace('"Old"', '"New"\nspeaker = "Smile"'))
    app.wait(lambda: speaker.notes.accessibleDescription() == "Smile")
    assert app.scene.view.caption == "New" and stage.talk.counter == "2 / 2"
    write("[initial")
    app.wait(speaker.problem.isVisible)
    app.session.edit(lambda scene: scene.with_settings(t_end=5))
    write(HIGHER)
    app.wait(lambda: "unsaved work" in speaker.problem.text())
    app.answering(lambda: app.key("Esc"), "Reload")
    assert energy(app) == 9 and problem(app) == ""
