"""Of two breakings at one time, the window stays with the one that the user has chosen."""

import numpy as np
import pytest
from PyQt6.QtCore import QPointF

from hsstudio.app.viewport.note_editing import usual_note

SCENE = """
[initial]
formula = "a sin(x) e^(-x^2/4)"
interval = [-6, 6]
[solver]
dx = 0.02
t_end = 6
[view]
panels = ["u", "closeup", "energy"]
"""
RIGHT = 1.885  # where it is steepest


@pytest.fixture
def app(studio, tmp_path):
    (path := tmp_path / "two.toml").write_text(SCENE)
    return studio(path)


def frame_of(app):
    return app.stage.compose(app.stage.screen_size())


def place_of_the_right_one(app):
    frame = frame_of(app)
    start, now = frame.solution.at(0), frame.solution.at(frame.t)
    return app.stage.panels["u"].point(*(np.interp(RIGHT, start.y, values) for values in (now.y, now.U)))


def starts_at(app, xi):
    start = app.session.run.solution.at(0)
    return np.interp(xi, start.xi, start.y)


@pytest.mark.parametrize("in_step", [False, True])
def test_the_zoom_the_pin_and_the_note_stay_while_a_slider_is_dragged(app, in_step):
    app.key("]", *["K", "Ctrl+2"] * in_step)
    for _ in range(3):
        app.wheel(app.on_stage(place_of_the_right_one(app)), 3)
    if in_step:
        app.click(app.inspector.notes.adders["arrow"])
    else:
        app.right_click(app.on_stage(place_of_the_right_one(app)), "Add a Note with an Arrow")
    app.write("here")
    app.stage.setFocus()
    app.key(".")
    dial = app.inspector.step.dials["slider a"] if in_step else app.inspector.wave.sliders.rows["a"].dial
    app.drag(*(app.along(dial.slide, part) for part in (0.6, 0.7, 0.84)))
    assert app.scene.problem.slider_values["a"] == pytest.approx(3.4, abs=0.15)
    place, area = place_of_the_right_one(app), app.stage.panels["u"].area
    assert (place - area.center()).manhattanLength() < 0.05 * area.width()
    assert (place - app.stage.notes[0].anchor).manhattanLength() < 0.05 * area.width()
    assert starts_at(app, app.scene.view.pinned) == pytest.approx(RIGHT, abs=0.02)
    app.picture()
    app.settle()
    assert app.stage.zoom_notice.isVisible() != in_step


def test_a_click_close_to_the_particle_that_breaks_pins_that_breaking(app):
    app.click(app.on_stage(place_of_the_right_one(app) + QPointF(4, 4)))
    assert app.session.scene.view.pinned == "breaking 1b"
    assert str(usual_note(app.stage, "arrow").breaking) == "1b"
    app.click(app.at("u", 3, 0))
    assert starts_at(app, app.session.scene.view.pinned) == pytest.approx(3, abs=0.2)


def test_the_offered_times_follow_when_a_pair_comes_apart(studio, tmp_path):
    (path := tmp_path / "pair.toml").write_text(SCENE.replace("a sin(x)", "(1 + (a - 1) x/20) sin(x)"))
    app = studio(path)
    app.key("K", "Ctrl+2")
    choice = app.inspector.step.time
    assert choice.findText("breaking 2") < 0
    app.type(app.inspector.step.dials["slider a"].field, "3")
    assert choice.findText("breaking 2") >= 0
