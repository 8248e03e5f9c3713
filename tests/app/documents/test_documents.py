import sys

import pytest
from PyQt6.QtWidgets import QApplication

import hsstudio
from hsstudio.app.documents.settings import home
from hsstudio.app.error_dialog import ErrorReporter
from hsstudio.editor.wave_edits import corners


def edited(studio):
    app = studio()
    app.type(app.inspector.essentials.alpha.field, "0.125")
    return app


def test_save_then_open_brings_the_scene_and_its_view_back(studio, tmp_path):
    app = edited(studio)
    app.key("]", "+", ".")
    shown = app.scene
    assert "•" in app.window.windowTitle()
    app.answering(lambda: app.key("Ctrl+S"), tmp_path / "mine")
    assert app.window.windowTitle() == "mine – HS Studio"
    app.key("Ctrl+N")
    assert app.scene.problem.wave.formula is not None
    app.answering(lambda: app.key("Ctrl+O"), tmp_path / "mine.toml")
    assert app.scene == shown and app.session.t == 2


def test_recent_files_are_remembered_with_the_layout(studio, tmp_path):
    hsstudio.save(hsstudio.load("ramp"), tmp_path / "a&b.toml")
    first = studio(tmp_path / "a&b.toml")
    first.open_section(first.inspector.view)
    first.window.resize(1200, 640)
    first.close()
    app = studio()
    assert app.inspector.view.is_open and (app.window.width(), app.window.height()) == (1200, 640)
    menu = app.window.menu_bar.menus["Open Recent"]
    menu.aboutToShow.emit()
    menu.actions()[0].trigger()
    assert app.scene.title == "Collapsing ramp" and not app.window.windowIcon().isNull()


def test_unsaved_work_is_asked_about_and_a_failed_save_keeps_it(studio, tmp_path):
    app = edited(studio)
    app.answering(lambda: app.key("Ctrl+Q"), "Cancel")
    app.answering(lambda: app.choose(app.inspector.presets, "Cusp"), "Cancel")
    assert app.window.isVisible() and app.inspector.presets.currentText() == "Multipeakon"
    (folder := tmp_path / "folder").mkdir()
    app.answering(lambda: app.key("Ctrl+S"), folder / "a.toml")
    (folder / "a.toml").unlink()
    folder.rmdir()
    app.type(app.inspector.essentials.alpha.field, "0.25")
    app.answering(lambda: app.key("Ctrl+Q"), "Save", "OK")
    assert "does not exist" in app.asked[-1] and app.window.isVisible() and app.settings.alpha == 0.25
    app.answering(lambda: app.key("Ctrl+Q"), "Discard")
    assert not app.window.isVisible() and not list(home().glob("recovery/*"))


def test_tables_come_by_drop_and_by_paste_and_are_never_saved_over(studio, tmp_path):
    app = studio()
    (table := tmp_path / "wave.csv").write_bytes("x;u\r\n0;1,5\r\n2;−1\r\n".encode("utf-16"))
    app.drop(table)
    assert corners(app.scene).tolist() == [[0, 1.5], [2, -1]] and app.window.documents.path is None
    QApplication.clipboard().setText("0\t0\n1\t2\n3\t0")
    app.key("Ctrl+V")
    assert app.stage.frame.solution.energy(0) == 6 and app.window.documents.is_unsaved


def test_a_bad_file_is_explained_as_plain_text_and_changes_nothing(studio, tmp_path):
    app = studio()
    (path := tmp_path / "bad.toml").write_text('[initial]\n"<b>formula</b>" = 1')
    app.answering(lambda: app.drop(path), "OK")
    assert "<b>formula</b>" in app.asked[0] and app.scene.title == "Multipeakon"


def test_a_scene_that_cannot_be_solved_opens_and_can_be_mended(studio, tmp_path):
    app = studio()
    (path := tmp_path / "jump.toml").write_text('[initial]\nformula = "sign(x)"')
    app.drop(path)
    assert "jump" in app.inspector.refusal.text() and app.stage.frame is None
    app.type(app.inspector.wave.formula, "x")
    assert app.stage.frame.solution.energy(0) == pytest.approx(8)


def test_work_is_offered_back_only_once_its_window_has_gone(studio):
    first = edited(studio)
    first.wait(first.window.documents.recovery.path.exists)
    second = studio("cusp")
    second.window.documents.offer_recovery()  # It would block here if it asked.
    second.session.close()
    first.close()
    third = studio("cusp")
    third.answering(third.window.documents.offer_recovery, "Restore")
    assert third.settings.alpha == 0.125 and third.window.documents.is_unsaved
    assert list(home().glob("recovery/*.toml")) == [third.window.documents.recovery.path]


@pytest.mark.parametrize(
    "settings", [b"\xff\x00\x01", b"[1]", b'{"geometry": "zz", "sections": [1], "recent": 5, "splitter": "00"}']
)
def test_damaged_settings_and_recovery_files_do_not_stop_the_start(studio, settings):
    (home() / "recovery").mkdir(parents=True)
    (home() / "settings.json").write_bytes(settings)
    (home() / "recovery" / "old.toml").write_bytes(b"[initial")
    app = studio()
    app.window.documents.offer_recovery()
    assert app.stage.frame is not None and app.window.documents.recent() == []
    assert (home() / "recovery" / "old.damaged").exists()


def test_an_unexpected_error_shows_its_details_and_keeps_the_scene(studio, monkeypatch):
    app = edited(studio)
    with monkeypatch.context() as patch:
        patch.setattr(sys, "excepthook", ErrorReporter(app.window))
        patch.setattr(app.window.player, "step", lambda frames: 1 / 0)
        app.answering(lambda: app.key("Right"), "Copy Details")
    assert "ZeroDivisionError" in QApplication.clipboard().text()
    assert hsstudio.load(app.window.documents.recovery.path).problem.settings.alpha == app.settings.alpha == 0.125


def test_save_takes_a_number_still_being_typed_and_asks_before_undoing_an_editor(studio, tmp_path):
    hsstudio.save(hsstudio.load("cusp"), path := tmp_path / "a.toml")
    app = studio(path)
    app.type(app.inspector.essentials.dx.field, "0.25", enter=False)
    app.key("Ctrl+S")
    assert hsstudio.load(path).problem.settings.dx == 0.25
    path.write_text("# mine")
    app.answering(lambda: app.key("Ctrl+S"), "No")
    assert path.read_text() == "# mine"


def test_restored_work_still_belongs_to_its_file(studio, tmp_path):
    hsstudio.save(hsstudio.load("cusp"), path := tmp_path / "mine.toml")
    first = studio(path)
    first.type(first.inspector.essentials.alpha.field, "1")
    first.close()
    app = studio()
    app.answering(app.window.documents.offer_recovery, "Restore")
    app.key("Ctrl+S")
    assert "mine.toml" in app.asked[0] and hsstudio.load(path).problem.settings.alpha == 1


def test_a_new_wave_does_not_get_the_presets_name_back_with_a_title(studio):
    app = studio("cosine")
    app.type(app.inspector.wave.formula, "-x")
    app.type(app.open_section(app.inspector.words).name, "Mine")
    assert app.window.windowTitle().startswith("untitled") and app.inspector.presets.currentText() == ""


def test_quitting_in_a_lesson_does_not_hide_the_formula_next_time(studio):
    first = studio()
    first.window.resize(1200, 640)
    first.key("K", "Ctrl+2")
    assert not first.inspector.wave.isVisible()
    first.close()
    assert studio().inspector.wave.is_open
