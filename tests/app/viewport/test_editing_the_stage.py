import numpy as np
import pytest
from PyQt6.QtCore import QPointF

from hsstudio.app.viewport import tools
from hsstudio.editor.state import without_view_state
from hsstudio.scene.note import Note


def test_a_note_is_added_typed_in_place_dragged_edited_and_deleted(steady_studio):
    app = steady_studio("ramp")
    app.right_click(app.at("u", 0.15, 0.85), "Add a Note with an Arrow")
    app.write("the $u = {{t}}$ crest")
    (note,) = app.scene.notes
    assert note.text == "the $u = {{t}}$ crest" and note.particle == pytest.approx(0.3, abs=0.03)
    before = app.stage.notes[0].box.center()
    app.drag(*(app.on_stage(before + QPointF(step, step)) for step in (0, 20, 40)))
    assert (app.stage.notes[0].box.center() - before - QPointF(40, 40)).manhattanLength() < 5
    app.drag(app.on_stage(app.stage.notes[0].anchor), app.at("u", 2, 0.9), app.at("u", 2.5, 0.8))
    assert app.scene.notes[0].at == pytest.approx((2.5, 0.8), abs=0.02) and app.scene.notes[0].particle is None
    app.double_click(app.on_stage(app.stage.notes[0].box.center()))
    app.write("new words")
    assert app.scene.notes[0].text == "new words" and app.scene.view.pinned is None
    app.right_click(app.on_stage(app.stage.notes[0].box.center()), "Tie To", "Breaking 1")
    assert app.scene.notes[0].breaking.number == 1
    app.right_click(app.on_stage(app.stage.notes[0].box.center()), "Delete the Note")
    assert app.scene.notes == ()
    app.key(*["Ctrl+Z"] * 6)
    assert app.scene.notes == () and not app.session.state.past


def test_a_note_left_empty_is_dropped_and_a_range_is_dragged_by_its_ends(steady_studio):
    app = steady_studio("ramp")
    app.right_click(app.at("F", 2, 0.5), "Add a Note")
    app.key("Esc")
    assert app.scene.notes == () and not app.session.state.past
    app.right_click(app.at("F", 2, 0.5), "Shade a Range")
    app.key("Return")
    app.drag(app.at("F", app.scene.notes[0].range[0], 0.5), app.at("F", 1, 0.5), app.at("F", 0.5, 0.5))
    assert app.scene.notes[0].range[0] == pytest.approx(0.5, abs=0.02)


def test_a_note_in_a_scene_without_steps_is_timed_in_seconds_or_by_a_breaking(steady_studio):
    app = steady_studio("ramp")
    app.right_click(app.at("u", 2, 0.7), "Add a Note")
    app.write("a")
    start, end = app.inspector.notes.ends.values()
    app.type(start.field, "3")
    app.type(end.field, "6 s")
    assert app.scene.notes == (Note("a", at=app.scene.notes[0].at, arrow=False, start=3.0, end=6.0),)
    app.choose(start, "breaking 1")
    app.choose(end, "the very end")
    assert (app.scene.notes[0].start, app.scene.notes[0].end) == ("breaking 1", None)


def test_a_title_moves_its_panel_and_a_gap_resizes(steady_studio):
    app = steady_studio("ramp")
    panels = app.stage.panels
    title, old = app.on_stage(panels["tau"].area.topLeft() + QPointF(60, -20)), panels["F"].cell
    app.drag(title, app.on_stage(panels["V"].cell.center()), app.on_stage(old.center()))
    assert (panels["tau"].cell.center() - old.center()).manhattanLength() < 1
    gap = QPointF(panels["u"].cell.right(), panels["u"].cell.center().y())
    app.drag(*(app.on_stage(gap + QPointF(step, 0)) for step in (0, 50, 150)))
    assert panels["closeup"].cell.left() == pytest.approx(gap.x() + 150, abs=2)
    gap = QPointF(panels["y"].cell.center().x(), panels["y"].cell.top())
    app.drag(*(app.on_stage(gap + QPointF(0, step)) for step in (0, 30, 80)))
    assert panels["y"].cell.top() == pytest.approx(gap.y() + 80, abs=2)
    assert app.scene.view.layout[0].split()[-1].startswith("tau")
    app.right_click(app.on_stage(panels["y"].area.center()), "Hide This Panel")
    assert "y" not in app.stage.panels and "tau" in app.scene.view.layout[0]
    app.right_click(app.on_stage(panels["U"].area.center()), "Arrange Automatically")
    assert app.scene.view.layout is None and "y" not in app.stage.panels


@pytest.mark.parametrize(("shape", "ratio"), [("4:3", 4 / 3), ("portrait", 9 / 16)])
def test_the_stage_is_locked_to_the_exports_shape(studio, shape, ratio):
    app = studio("ramp")
    app.choose(app.open_section(app.inspector.view).shape, shape)
    app.window.resize(1000, 700)
    app.settle()
    assert np.divide(*app.stage.screen_size()) == pytest.approx(ratio, abs=0.005)
    app.click(app.at("u", 0.5, 0.5))
    assert app.scene.view.pinned == pytest.approx(1, abs=0.1)
    app.key("Ctrl+E")
    assert np.divide(*app.window.dialogs.export.form.job().size) == ratio


def test_taking_up_a_tool_changes_nothing_until_something_is_drawn(studio):
    app = studio("gaussian")
    wave, before = app.inspector.wave, app.session.scene
    places = [made.pos() for made in wave.tools.values()]
    app.click(wave.tools[tools.CornerTool])
    assert (
        without_view_state(app.session.scene) == without_view_state(before)
        and [made.pos() for made in wave.tools.values()] == places
    )
    app.click(app.at("u", 3, 0.5))
    assert app.scene.solve().at(0).u([0, 3]) == pytest.approx([1, 0.5], abs=0.02)
    assert [made.pos() for made in wave.tools.values()] == places
