import threading

import numpy as np
import pytest
from PyQt6.QtCore import Qt, QTimer
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication, QInputDialog, QMessageBox, QProgressDialog, QPushButton
from support import rgb

import hsstudio
from hsstudio.app.documents import documents, progress
from hsstudio.app.documents.documents import OPEN_FILTER
from hsstudio.app.documents.progress import with_progress
from hsstudio.app.documents.recovery import Recovery
from hsstudio.app.documents.settings import UserSettings
from hsstudio.app.worker import Cancelled
from hsstudio.export.numbers import write_npz
from hsstudio.files.breakings import records
from hsstudio.files.formats import ENDINGS
from hsstudio.files.writing import scene_to_text

TEXT = '# mine\n[initial]\nformula = "cos(pi x)" # why\n[solver]\nalpha = 0.5\nt_end = "2/pi"\n'


@pytest.mark.parametrize("movie", ["", '[[keyframes]]\nat=0\n[[keyframes]]\nat=2 # last\nt="2/pi"\n'])
def test_comments_and_spellings_outlive_an_edit_a_crash_and_save_as(studio, tmp_path, movie):
    (path := tmp_path / "a.toml").write_text(TEXT + movie)
    first = studio(path)
    first.key("Ctrl+1")
    first.type(first.inspector.essentials.alpha.field, "0.125")
    first.close()
    app = studio()
    app.answering(app.window.documents.offer_recovery, "Restore")
    app.answering(lambda: app.key("Ctrl+Shift+S"), tmp_path / "b.toml")
    assert (tmp_path / "b.toml").read_text() == TEXT.replace("0.5", "0.125") + movie


def test_remarks_hide_the_part_of_the_stage_that_they_lie_on(studio):
    app = studio()
    box = app.window.documents.remark_box
    box.show_remarks(["A remark."], has_times=False)
    inside = rgb(app.window.grab(box.geometry().adjusted(8, 8, -8, -8)).toImage())
    assert (inside != 255).any(axis=-1).mean() > 0.8  # The stage is white.


def test_remarks_stay_until_dismissed_or_another_scene_opens(studio, tmp_path):
    (path := tmp_path / "a.csv").write_text("dx,0.1\nx,u\n0,1\n1,0\n")
    app = studio()
    box = app.window.documents.remark_box
    app.drop(path)
    assert box.isVisible() and "Line 1 was skipped" in box.words.text() and not box.other_time.isVisible()
    QTest.mouseClick(box.dismiss, Qt.MouseButton.LeftButton)
    assert not box.isVisible()
    app.window.documents.open("cusp")
    QApplication.clipboard().setText("0 1 2\n0 1 0")
    app.key("Ctrl+V")
    assert box.isVisible() and "first line was read as x" in box.words.text()
    app.answering(lambda: app.key("Ctrl+N"), "Discard")
    assert not box.isVisible()


def test_a_run_opens_at_its_last_time_and_another_can_be_chosen(studio, tmp_path, monkeypatch):
    scene = hsstudio.load("multipeakon")
    write_npz(tmp_path / "run.npz", scene.solve(), np.arange(5.0), scene_to_text(scene), lambda *_: None)
    app = studio()
    app.drop(tmp_path / "run.npz")
    box = app.window.documents.remark_box
    assert "t = 4, the last" in box.words.text()
    monkeypatch.setattr(QInputDialog, "getText", lambda *_: ("4/2", True))
    QTest.mouseClick(box.other_time, Qt.MouseButton.LeftButton)
    assert [atom[1:] for atom in app.scene.problem.wave.atoms] == [pytest.approx((0.5, 1))]
    assert app.window.documents.name == "run"


def test_a_large_table_opens_in_the_background_and_slow_work_can_be_cancelled(studio, tmp_path):
    np.savetxt(path := tmp_path / "a.txt", np.column_stack((np.arange(8000), np.ones(8000))))
    app = studio()
    app.drop(path)
    assert len(app.scene.problem.wave.points) == 8000

    def endless(progress):
        while not threading.Event().wait(0.01):
            progress(0.5)

    def cancel():
        (dialog,) = (dialog for dialog in app.window.findChildren(QProgressDialog) if dialog.isVisible())
        QTest.mouseClick(dialog.findChild(QPushButton), Qt.MouseButton.LeftButton)

    QTimer.singleShot(50, cancel)
    with pytest.raises(Cancelled):
        with_progress(app.window, "Reading…", endless)


def test_a_recovery_copy_that_was_overtaken_is_not_written(studio):
    recovery = Recovery()
    write = recovery.writer(hsstudio.load("cusp"), None)
    recovery.discard()
    assert write() and not recovery.path.exists()


def test_two_windows_keep_each_others_recent_files_and_settings(studio):
    UserSettings().keep(theme="light", splitter="a")
    first, second = UserSettings(), UserSettings()
    first.put_first("recent", "one", 8)
    second.put_first("recent", "two", 8)
    first.keep(theme="dark", splitter="a")
    second.keep(theme="light", splitter="b")
    assert first.texts("recent") == ["two", "one"]
    assert (second.get("theme", ""), first.get("splitter", "")) == ("dark", "b")


def test_the_open_dialog_lists_every_export_and_table():
    assert all(f"*{ending}" in OPEN_FILTER for ending in (*ENDINGS, ".toml", ".xlsx", ".npy"))


def test_a_long_recovery_copy_is_read_behind_a_progress_dialog(studio, monkeypatch):
    scene, left = hsstudio.load("cusp", alpha=0.125), Recovery()
    left.writer(scene, None)()
    left.release()
    app, labels = studio(), []
    monkeypatch.setattr(documents, "_MANY_BYTES", 10)
    monkeypatch.setattr(
        documents, "with_progress", lambda *given, **more: labels.append(given[1]) or with_progress(*given, **more)
    )
    monkeypatch.setattr(QMessageBox, "exec", lambda _: QMessageBox.StandardButton.Yes)
    app.window.documents.offer_recovery()
    assert labels == ["Reading a recovery copy…"] and app.session.scene.problem == scene.problem


TWO_AT_ONCE = """format = 2
[initial]
points = [[0, 0], [1, 1], [1.5, 0.5], [3, 2], [5, 0]]
[solver]
projection = "none"
[[keyframes]]
at = 0
pinned = "breaking 1"
"""


def test_one_click_gives_the_other_reading_of_an_old_scene_and_saving_settles_it(studio, tmp_path):
    (path := tmp_path / "a.toml").write_text(TWO_AT_ONCE)
    app = studio(path)
    box = app.window.documents.remark_box
    assert "rules of format 2" in box.words.text() and app.session.scene.keyframes[0].changes["pinned"] == "breaking 1b"
    app.click(box.other_reading)
    assert "rules of format 3" in box.words.text() and app.window.documents.is_unsaved
    app.key("Ctrl+S")
    app.drop(path)
    assert box.isHidden() and app.session.scene.keyframes[0].changes["pinned"] == "breaking 1"


def test_an_old_scene_that_takes_long_to_translate_is_read_beside_the_window(studio, tmp_path, monkeypatch):
    (path := tmp_path / "a.toml").write_text(TWO_AT_ONCE.replace("1.5, 0.5", "1.25, 0.75"))
    app, threads, solve = studio(), set(), records.solve_request
    monkeypatch.setattr(progress, "_PATIENCE", -1)
    monkeypatch.setattr(
        records, "solve_request", lambda each: threads.add(threading.current_thread().name) or solve(each)
    )
    app.drop(path)
    assert threads == {"hsstudio-task"} and app.session.scene.keyframes[0].changes["pinned"] == "breaking 1b"
