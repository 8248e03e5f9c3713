import re
import sys

import numpy as np
import psutil
from PyQt6.QtCore import QEvent, Qt, QTimer
from PyQt6.QtGui import QDesktopServices, QKeyEvent, QKeySequence
from PyQt6.QtWidgets import QApplication
from support import movie_frames, png, rgb, run_command

import hsstudio
from hsstudio.app.commands.command import Command
from hsstudio.app.commands.menu_bar import MenuBar
from hsstudio.app.dialogs.export_form import CHOICES


def test_the_window_the_clipboard_and_the_command_line_give_the_same_frame(studio, tmp_path):
    app = studio()
    app.key("]", ".", "+", "A", "Ctrl+C")
    copied = rgb(QApplication.clipboard().image())
    hsstudio.save(app.scene, tmp_path / "scene.toml")
    run_command("export", tmp_path / "scene.toml", "-o", tmp_path / "command.png")
    from_window = png(app.exported(tmp_path / "window.png", "PNG picture"))
    assert np.array_equal(from_window, png(tmp_path / "command.png")) and np.array_equal(from_window, copied)


def test_a_movie_is_exported_as_the_dialog_says_and_reopens_by_a_drop(studio, tmp_path, monkeypatch):
    app, shown = studio(), []
    (tmp_path / "solver.py").write_text("raise SystemExit('the wrong solver')")
    app.key("Ctrl+E")
    dialog = app.window.dialogs.export
    app.choose(dialog.form.preset, "Square")
    app.click(dialog.form.panels.boxes["u"])
    assert dialog.preview.stage.width() == dialog.preview.stage.height() and "u" not in dialog.preview.stage.panels
    path = app.exported(tmp_path / "a b.mp4", across=320, down=240, fps=4, duration=2)
    assert [frame.shape for frame in movie_frames(path)] == [(240, 320, 3)] * 8
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: shown.append(url.toLocalFile()))
    app.key("Ctrl+E")
    app.click(dialog.reveal)
    assert shown == [tmp_path.as_posix()]
    app.choose(app.inspector.presets, "cusp")
    app.drop(path)
    assert app.scene.title == "Multipeakon"


def test_the_window_works_during_an_export_and_cancel_leaves_the_older_file(studio, tmp_path):
    app = studio()
    (older := tmp_path / "a.mp4").write_text("older")
    app.answering(lambda: app.export(older, duration=3000, across=320, down=180), "Yes")
    dialog = app.window.dialogs.export
    app.wait(lambda: "remaining" in dialog.status.text())
    app.key("End")
    assert app.stage.frame.t == 4 and 0 < dialog.progress.value() < dialog.progress.maximum()
    app.click(dialog.cancel)
    app.wait(lambda: dialog.process is None)
    assert "Cancelled" in dialog.error.text() and list(tmp_path.iterdir()) == [older] and older.read_text() == "older"
    app.type(app.inspector.essentials.alpha.field, "0.25")
    app.wait(lambda: dialog.preview.viewer.shot.scene.problem.settings.alpha == 0.25)
    assert "Cancelled" in dialog.error.text()  # Keeping up with the window does not wipe the outcome.


def test_quitting_during_an_export_asks_and_then_leaves_no_process_and_no_file(studio, tmp_path):
    app = studio()
    dialog = app.export(tmp_path / "a.mp4", duration=3000, across=320, down=180)
    app.wait(lambda: dialog.progress.value() > 0)
    children = psutil.Process().children(recursive=True)
    app.answering(lambda: app.key("Ctrl+Q"), "No")  # The dialog has the focus.
    assert "a.mp4 is still being exported" in app.asked[0]
    assert app.window.isVisible() and all(child.is_running() for child in children)
    app.answering(lambda: app.key("Ctrl+Q"), "Yes")
    assert len(children) >= 2 and not any(child.is_running() for child in children)
    assert list(tmp_path.iterdir()) == []


def test_a_signal_during_that_question_still_stops_the_export_cleanly(studio, tmp_path):
    app = studio()
    dialog = app.export(tmp_path / "a.mp4", duration=3000, across=320, down=180)
    app.wait(lambda: dialog.progress.value() > 0)

    def as_on_a_signal():
        app.window.is_forced_out = True
        QApplication.activeModalWidget().reject()

    QTimer.singleShot(0, as_on_a_signal)
    assert app.window.close() and dialog.process is None and list(tmp_path.iterdir()) == []


def test_bad_settings_and_a_broken_encoder_give_messages(studio, tmp_path, monkeypatch):
    app = studio()
    dialog = app.export(tmp_path / "missing" / "a.mp4")
    assert "does not exist" in dialog.error.text() and dialog.process is None
    app.export(tmp_path / "a.mp4", fps="fast")
    assert "Frames a second" in dialog.error.text() and dialog.process is None
    monkeypatch.setenv("IMAGEIO_FFMPEG_EXE", str(tmp_path / "no-ffmpeg"))
    app.export(tmp_path / "a.mp4", fps=30)
    app.wait(lambda: dialog.process is None)
    assert "ffmpeg" in dialog.error.text() and "Traceback" not in dialog.error.text() and not list(tmp_path.iterdir())


def test_snapshots_and_numbers_are_exported_from_the_window(studio, tmp_path):
    app = studio()
    assert png(app.exported(tmp_path / "grid.png", "PNG picture", snapshots="0, 2, 4")).shape == (1080, 1920, 3)
    with np.load(app.exported(tmp_path / "run.npz", "Numbers of the whole run (NPZ)", fps=1, duration=3)) as run:
        assert run["t"].tolist() == [0, 2, 4] and run["U"].shape == (3, 202)


def test_the_lab_can_be_cancelled_and_refuses_a_bad_ladder(studio):
    app = studio("gaussian")
    app.key("Ctrl+K")
    lab = app.window.dialogs.lab
    app.wait(lambda: lab.findings.rows)
    app.click(lab.cancel)
    assert lab.task is None and len(lab.findings.rows) < 24 and "finer run" in lab.status.text()
    app.type(lab.finest, "5")
    assert "must be smaller" in lab.error.text()


def test_the_checks_are_listed_beside_their_bounds(studio):
    app = studio("cusp")
    app.window.menu_bar.named["checks"].trigger()
    checks = app.window.dialogs.checks
    app.wait(checks.table.topLevelItemCount)
    assert checks.status.text() == "All 20 checks hold."
    assert checks.table.topLevelItem(11).text(2) == "0.002"  # 2Δx


def test_the_export_dialog_keeps_up_with_the_window_and_keeps_its_own_settings(studio, tmp_path):
    app = studio()
    app.key("Ctrl+E")
    dialog = app.window.dialogs.export
    app.type(dialog.form.path, str(tmp_path / "run_0.5"), enter=False)
    app.choose(dialog.form.format, "PNG picture")
    app.choose(dialog.form.theme, "dark")
    app.type(app.inspector.essentials.alpha.field, "0.125")
    app.click(dialog.start)
    app.wait(lambda: dialog.process is None)
    exported = hsstudio.load(tmp_path / "run_0.5.png")
    assert (exported.problem.settings.alpha, exported.view.theme) == (0.125, "dark")


def test_a_remark_shows_during_an_export_and_a_rescued_file_is_reported(studio, tmp_path, monkeypatch):
    # Python runs this as the export's process starts. The rename waits for the test, and is then refused.
    (tmp_path / "sitecustomize.py").write_text(
        "import pathlib, time\n"
        "def refuse(draft, target):\n"
        "    while not target.with_name('go').exists(): time.sleep(0.01)\n"
        "    raise PermissionError(13, 'Access is denied')\n"
        "pathlib.Path.replace = refuse"
    )
    monkeypatch.syspath_prepend(tmp_path)
    app = studio()
    dialog = app.export(tmp_path / "a.mp4", across=65, down=36, duration=0.1)
    app.wait(lambda: dialog.remarks.isVisible())
    assert "66x36" in dialog.remarks.text()
    app.click(dialog.dismiss)
    (tmp_path / "go").touch()
    app.wait(lambda: dialog.process is None)
    assert dialog.isVisible() and "kept as a (2).mp4" in dialog.error.text() and (tmp_path / "a (2).mp4").exists()


def test_on_macos_a_plain_key_is_shown_without_a_tab_and_still_works(qtbot, monkeypatch):
    played = []
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "darwin")
        bar = MenuBar([("Movie", [Command("play", "Play", "Space", "", lambda: played.append(True))])])
    assert bar.named["play"].text() == "Play  (Space)" and bar.named["play"].shortcut() == QKeySequence()
    assert bar.trigger_by_key(QKeyEvent(QEvent.Type.KeyPress, Qt.Key.Key_Space, Qt.KeyboardModifier.NoModifier, " "))
    assert played == [True]


TALK = '[initial]\nexample = "multipeakon"\n[view]\npanels = ["u"]\n' + "".join(
    f"[[keyframes]]\nat = {4 * k}\nt = {k}\nhold = 3\ncaption = 'Part {k + 1}'\n" for k in range(3)
)


def test_the_parts_of_a_talk_are_exported_from_the_window_by_their_steps(studio, tmp_path):
    (source := tmp_path / "talk.toml").write_text(TALK)
    app, small = studio(str(source)), {"across": 320, "down": 180}
    app.exported(tmp_path / "c-%d.mp4", "MP4 clips, one a step", start="step 2", stop="step 2", fps=3, **small)
    assert [path.name for path in tmp_path.glob("c-*")] == ["c-2.mp4"] and len(movie_frames(tmp_path / "c-2.mp4")) == 3
    assert app.exported(tmp_path / "a.srt", "Subtitles (SRT)").read_text().endswith("00:00:04,000\nPart 2\n\n")
    assert hsstudio.load(app.exported(tmp_path / "a.png", "PNG picture", at="step 3")).view.t == 2
    dialog = app.export(tmp_path / "a.pptx", "PowerPoint slides", stop="step 9")
    assert "no step 9" in dialog.error.text() and dialog.process is None
    app.paste(dialog.form.stop, "step two")
    assert dialog.error.text().startswith("To: ")


def test_the_export_dialog_says_what_a_file_carries_and_repeats_warnings_in_the_same_height(studio, tmp_path):
    (source := tmp_path / "talk.toml").write_text(TALK.replace("Part", r"{{nope}} {{no}} {{never}} \bb <b>"))
    app = studio(str(source))
    app.key("Ctrl+E")
    dialog = app.window.dialogs.export
    for label in CHOICES.values():
        app.choose(dialog.form.format, label)
        is_numbers, is_words = label.startswith("Numbers"), label.startswith("Subtitles")
        assert dialog.carried.text() == "The file can be reopened in HS Studio and edited." * (
            not is_numbers | is_words
        )
        assert dialog.warnings.isVisible() != is_numbers and not dialog.error.text()
        assert dialog.minimumSizeHint().height() <= dialog.height() == 540
    app.choose(dialog.form.format, "PowerPoint slides")
    assert "{{nope}} is not a live value" in dialog.warnings.text() and dialog.warnings.text().endswith(" more.")
    assert dialog.form.path.text().endswith("talk.pptx")


def test_a_lesson_and_its_handout_are_exported_from_the_window(studio, tmp_path):
    app = studio("ramp")
    lesson = app.exported(tmp_path / "a.html", "Lesson for a browser (HTML)", across=160, down=90, fps=2)
    assert re.search(rb'"frames": ?16\b', lesson.read_bytes())
    assert b"/Count 3" in app.exported(tmp_path / "a.pdf", "PDF handout, a page a step").read_bytes()


def test_on_macos_the_edit_menu_has_the_names_that_file_dialogs_look_for(studio, monkeypatch):
    app = studio("why-waves-break")
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "darwin")
        app.window.menu_bar.refresh()
    names = {action.text().replace("&", "") for action in app.window.menu_bar.menus["Edit"].actions()}
    assert names >= {"Cut", "Copy", "Paste", "Select All"}
