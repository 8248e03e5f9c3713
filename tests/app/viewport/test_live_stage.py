import numpy as np
import pytest
from driver import RIGHT, SHIFT
from PyQt6.QtCore import QPoint
from support import has_colour

from hsstudio.stage.theme import THEMES

STARTING_PANELS = ("u", "closeup", "F", "y", "U", "V", "H", "tau", "energy")


def test_hovering_marks_one_particle_in_every_panel_and_a_click_pins_it(studio):
    app = studio()
    before = app.picture()
    app.hover(app.at("u", 1.5, 0.5))
    assert app.stage.frame.pointed_at.values == pytest.approx([3.5, 1.5, 0.5, 2, 2], abs=0.08)
    assert app.stage.frame.pointed_at.tau == 2 and "Wave" in app.inspector.explanation.text()
    changed, scale = np.abs(app.picture() - before).sum(axis=-1), app.stage.pixels_per_unit(app.stage.screen_size())
    for name in set(STARTING_PANELS) - {"energy"}:
        left, top, right, bottom = (round(scale * side) for side in app.stage.panels[name].cell.getCoords())
        assert changed[top:bottom, left:right].any(), name
    app.click(app.at("V", 3.5, 1))
    app.key("End")
    assert app.stage.frame.pinned.values[1] == pytest.approx(6.5, abs=0.05)
    app.click(app.at("H", app.scene.view.pinned, 2))
    assert app.scene.view.pinned is None


def test_pointing_along_a_jump_of_f_tells_its_particles_apart(studio):
    app = studio()
    app.key("]")
    for height, xi in ((1.6, 2.9), (1.9, 4.1)):
        app.hover(app.at("F", 3.25, height))
        assert app.stage.hovered == pytest.approx(xi, abs=0.05)


def test_a_range_of_xi_lights_up_in_x(steady_studio):
    app = steady_studio()
    app.drag(app.at("y", 0.5, 0), app.at("y", 2, 0), app.at("y", 2.5, 0))
    assert [end.values[1] for end in app.stage.frame.selected] == pytest.approx([0, 1], abs=0.04)
    picture, origin = app.picture(), app.place(app.stage.viewport(), app.stage.rect().topLeft())[1]
    inside, outside = (app.at("u", x, -1.5)[1] - origin for x in (0.5, 3))
    assert picture[inside.y(), inside.x(), 2] < 225 < picture[outside.y(), outside.x(), 2]
    app.key("Esc")
    assert app.scene.view.selection is None


def test_axes_zoom_and_pan_together_and_one_key_refits(steady_studio):
    app = steady_studio()
    panels, fit = app.stage.panels, app.session.run.fit

    def ranges(*names):
        return {panels[name].x_span for name in names}

    app.wheel(app.at("F", 2, 1), 3)
    ((low, high),) = ranges("u", "F")
    assert high - low == pytest.approx(0.8**3 * np.ptp(fit["x"]))
    assert (2 - low) / (high - low) == pytest.approx((2 - fit["x"][0]) / np.ptp(fit["x"]), abs=0.01)
    app.drag(app.at("u", 1, 0), app.at("u", 1.5, 0), app.at("u", 2, 0))
    assert ranges("u", "F").pop() == pytest.approx((low - 1, high - 1), abs=0.05)
    app.drag(app.at("V", 1, 1), app.at("V", 2, 1), modifiers=SHIFT)
    app.drag(app.at("H", 1, 1), app.at("H", 2, 1), button=RIGHT)
    ((low, high),) = ranges("y", "U", "V", "H", "tau")
    assert low == pytest.approx(fit["xi"][0] - 2, abs=0.1)
    app.key("F")
    assert ranges("u", "F") == {fit["x"]} and ranges("y", "tau") == {fit["xi"]}


def test_the_wheel_over_an_axis_zooms_only_that_axis(steady_studio):
    app = steady_studio()
    app.click(app.open_section(app.inspector.view).panels.boxes["characteristics"])
    fit = app.session.run.fit

    def zoomed():
        return {axis: np.ptp(span) / np.ptp(fit[axis]) for axis, span in app.scene.view.camera.spans}

    window, point = app.at("u", 2, fit["u"][0])
    app.wheel((window, point + QPoint(0, 10)), 1)
    assert zoomed() == pytest.approx({"x": 0.8})
    window, point = app.at("characteristics", app.stage.panels["characteristics"].x_span[0], 2)
    app.wheel((window, point - QPoint(20, 0)), 2)
    assert zoomed() == pytest.approx({"x": 0.8, "t": 0.64})
    app.wheel(app.at("characteristics", 2, 2), 1)
    assert zoomed() == pytest.approx({"x": 0.64, "t": 0.64})


def test_a_trackpad_zooms_by_a_pinch_and_a_sideways_swipe_changes_nothing(steady_studio):
    app = steady_studio()
    fit = app.session.run.fit
    app.wheel(app.at("u", 2, 0), 0, sideways=2)
    app.wheel(app.at("u", 2, 0), 0)
    assert not app.session.state.past
    app.pinch(app.at("u", 2, 0), np.log(2))
    low, high = app.stage.spans["x"]
    assert (low, high) == pytest.approx([(2 + end) / 2 for end in fit["x"]], abs=0.02)
    assert np.ptp(app.stage.spans["u"]) == pytest.approx(np.ptp(fit["u"]) / 2)


def test_a_double_click_enlarges_a_panel_and_pins_nothing(studio):
    app = studio()
    app.double_click(app.at("tau", 3, 3))
    assert list(app.stage.panels) == ["tau", "energy"] and app.scene.view.pinned is None
    app.double_click(app.at("tau", 1, 3))
    assert tuple(app.stage.panels) == STARTING_PANELS


def test_panels_can_be_hidden_but_not_the_last(studio):
    app = studio()
    view = app.open_section(app.inspector.view)
    for name in reversed(STARTING_PANELS):
        app.click(view.panels.boxes[name])
    assert list(app.stage.panels) == ["u"] and view.panels.boxes["u"].isChecked()
    assert "At least one" in app.message(view, "view")


def test_the_camera_follows_the_breaking_during_play(steady_studio):
    app = steady_studio("cosine")
    app.key("C", "Space")
    app.pass_time(8 * (2 / np.pi) / 1.3)
    assert np.mean(app.stage.spans["x"]) == pytest.approx(-0.25, abs=1e-3)
    assert np.ptp(app.stage.spans["x"]) == pytest.approx(np.ptp(app.session.run.fit["x"]) / 8)


def test_the_keyboard_pins_and_selects(steady_studio):
    app = steady_studio()
    app.key(".")
    assert app.scene.view.pinned == pytest.approx(3.5)
    app.key(".", ".", ",")
    step = np.ptp(app.session.fit["xi"]) / 60
    assert (app.scene.view.pinned, app.scene.view.selection) == (pytest.approx(3.5 + step), None)
    app.key("S", "S", ".", "+", "E")
    assert app.scene.view.selection == pytest.approx((3.5 + step, 3.5 + 3 * step))
    assert np.ptp(app.stage.spans["x"]) == pytest.approx(0.7 * np.ptp(app.session.run.fit["x"]))
    assert list(app.stage.panels) == ["u", "energy"]


def test_the_dark_theme_reaches_the_stage_and_the_window(studio):
    app = studio()
    app.choose(app.open_section(app.inspector.view).theme, "dark")
    assert has_colour(app.picture(), "#14171f", least=100_000)
    assert app.window.palette().window().color().lightness() < 60


def test_play_keeps_in_view_what_was_zoomed_on(studio):
    app = studio("ramp")
    app.wheel(app.at("u", 0.5, 0.5), 12)
    before = app.stage.spans
    app.key("End")
    assert np.array(app.stage.spans["x"]) == pytest.approx(np.array(before["x"]) + 2, abs=0.03)  # It moves at ½.
    assert has_colour(app.picture()[60:300, 60:350], THEMES["light"].broken, least=100)


def test_limits_are_typed_and_stay_put(steady_studio):
    app = steady_studio("ramp")
    app.right_click(app.at("u", 2, 0.2), "Axis Limits…")
    app.fill("2", "1")
    assert "smaller first" in app.form.error.text()
    app.fill("-1/2", "pi")
    app.key("End")
    assert app.scene.view.camera.spans == (("x", (-0.5, np.pi)),) and app.stage.panels["F"].x_span == (-0.5, np.pi)
    window, point = app.at("u", 1, app.stage.spans["u"][0])
    app.double_click((window, point + QPoint(0, 10)))
    app.fill("", "")
    assert app.scene.view.camera.spans == ()


def test_a_double_click_on_an_axis_keeps_the_pin_and_asks_for_that_axis(steady_studio):
    app = steady_studio("ramp")
    app.click(app.at("u", 0.5, 0.5))
    assert (pinned := app.scene.view.pinned) is not None
    window, point = app.at("u", app.stage.spans["x"][0], 0.5)
    app.double_click((window, point - QPoint(10, 0)))
    app.write("-3")
    assert app.scene.view.pinned == pinned and dict(app.scene.view.camera.spans)["u"][0] == -3


def test_enter_leaves_the_cursor_in_a_formula_that_is_refused(studio):
    app = studio("ramp")
    app.key("Ctrl+L")
    app.write("sin(x")
    app.write(")")
    assert app.scene.problem.wave.formula == "sin(x)" and app.stage.hasFocus()


def test_trails_particles_and_following_axes_are_switched_where_they_act(studio):
    app = studio("absorber")
    for text in ("Trails", "Particles", "Axes Follow the Wave"):
        app.right_click(app.at("F", 3, 1), text)
    assert (app.scene.view.trails, app.scene.view.particles, app.scene.view.axes) == (True, False, "run")
    app.type(app.open_section(app.inspector.view).trail_times, "1, 5/2")
    app.key("W", "B")
    assert (app.scene.view.trails, app.scene.view.particles, app.scene.view.axes) == ((1, 2.5), True, "wave")


def test_a_click_on_a_breakings_dot_pins_its_particle(studio):
    app = studio("absorber")
    window, point = app.at("characteristics", app.stage.frame.solution.breakings().x[1], 4)
    app.click((window, point + QPoint(3, 1)))
    assert app.stage.frame.pinned.tau == pytest.approx(4)
