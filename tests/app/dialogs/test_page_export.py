"""A figure for a paper, from the window."""

import threading

import pytest
from PIL import Image

import hsstudio
from hsstudio.app import worker
from hsstudio.scene.style import Style


def test_a_column_is_previewed_at_true_size_and_exported_in_the_scenes_style(studio, tmp_path):
    app = studio()
    style = app.inspector.styling
    assert not style.isVisible()
    app.click(app.inspector.view.heading)
    app.click(style.heading)
    app.type(style.type_size, "9")
    app.click(style.parts["grid"])
    app.choose(style.colour, "Will break")
    app.type(style.code, "#0a0")
    expected = Style(9, colours=(("will_break", "#00aa00"),), grid=False)
    assert app.scene.view.style == expected
    app.key("Ctrl+E")
    dialog = app.window.dialogs.export
    app.choose(dialog.form.preset, "Paper, one column")
    assert dialog.form.path.text().endswith(".pdf") and dialog.scale.text() == "True size"
    assert dialog.preview.stage.width() == pytest.approx(8.5 / 2.54 * dialog.screen().physicalDotsPerInchX(), abs=1)
    app.wait(lambda: "leaves out" in dialog.crowding.text())
    app.choose(dialog.form.unit, "mm")
    assert (dialog.form.across.text(), dialog.form.down.text()) == ("85", "60")
    app.click(dialog.form.transparent)
    path = app.exported(tmp_path / "a.png", "PNG picture", dpi=127)
    with Image.open(path) as image:
        assert image.size == (425, 300) and image.getpixel((0, 0))[3] == 0
    assert (hsstudio.load(path).view.theme, hsstudio.load(path).view.style) == ("paper", expected)
    app.click(style.reset)
    assert app.scene.view.style == Style()


def test_a_crowded_page_is_reported_when_the_solve_ends_after_the_size_is_chosen(studio, monkeypatch):
    app, go, solve = studio(), threading.Event(), worker.solve_request
    monkeypatch.setattr(worker, "solve_request", lambda request: go.wait(30) and solve(request))
    app.key("Ctrl+E")
    dialog = app.window.dialogs.export
    app.choose(dialog.form.preset, "Paper, one column")
    assert dialog.preview.viewer.is_solving and not dialog.crowding.text()
    go.set()
    app.wait(lambda: not dialog.preview.viewer.is_solving)
    assert "leaves out" in dialog.crowding.text()
