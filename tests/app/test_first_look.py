"""What a newcomer finds without a menu or a manual."""

import numpy as np
import pytest
from PyQt6.QtWidgets import QApplication
from support import staged

from hsstudio.app.viewport import tools
from hsstudio.app.widgets.style import type_size
from hsstudio.files import sources

PRESETS = [name for name, builtin in sources.builtins().items() if not builtin.is_lesson]


def share_of_height(stage):
    """The part of the wave's panel that the wave fills."""
    return np.ptp(stage.frame.solution.at(stage.frame.t).U) / np.ptp(stage.panels["u"].y_span)


@pytest.mark.parametrize("name", [name for name in PRESETS if name != "atom"])
def test_each_preset_that_is_not_flat_opens_with_its_wave_large(name):
    assert share_of_height(staged(sources.load(name), (480, 270))[0]) > 0.5


@pytest.mark.parametrize("size", [(480, 270), (400, 300), (300, 300), (270, 480)])
def test_the_overview_has_the_wave_large_in_any_shape(size):
    stage = staged(sources.load("cosine"), size)[0]
    wave, *others = (panel.area.width() * panel.area.height() for panel in stage.panels.values())
    assert len(others) == 8 and wave > 1.7 * max(others) and stage.remarks == []


def test_the_opening_view_has_the_equation_and_named_views_one_click_away(studio):
    app = studio("cosine")
    bar, panels = app.window.stage_bar, app.stage.panels
    assert (
        list(panels) == ["u", "closeup", "F", "y", "U", "V", "H", "tau", "energy"] and bar.views["Overview"].isChecked()
    )
    assert panels["u"].area.width() > 1.8 * panels["closeup"].area.width()
    app.wait(lambda: bar.equation.maths)
    assert bar.equation.accessibleDescription().startswith(r"u_t + u u_x = \frac14")
    app.choose(app.open_section(app.inspector.method).form, app.inspector.method.form.itemText(1))
    app.wait(lambda: r"\frac12" in bar.equation.accessibleDescription())
    for name, panel in (("Space-time", "heat"), ("Projection", "u0"), ("Close-up", "closeup"), ("Close-up", "closeup")):
        app.click(bar.views[name])
        assert panel in app.stage.panels and [n for n, made in bar.views.items() if made.isChecked()] == [name]


def test_a_zoom_that_holds_the_axes_says_so_and_offers_the_way_back(studio):
    app = studio("cosine")
    notice, follows = app.stage.zoom_notice, app.window.menu_bar.named["axes"]
    for way_back in (lambda: app.click(notice.refit), lambda: app.key("W")):
        assert follows.isChecked() and not notice.isVisible()
        app.key("-", "End")
        app.wait(notice.isVisible, 5)
        assert "do not follow" in notice.words.text() and not follows.isChecked()
        assert app.stage.panels["u"].area.contains(app.stage.in_units(notice.geometry().center().toPointF()))
        way_back()
        app.wait(lambda: not notice.isVisible(), 5)
        assert share_of_height(app.stage) > 0.5


def test_an_untouched_view_is_presented_for_a_room_and_a_chosen_one_as_it_is(studio):
    app = studio("cosine")
    app.key("F5")
    presenter = app.window.presenter
    size = 1024, 768
    presenter.compose(size)
    wave, whole = presenter.panels["u"].area, presenter.bounds(size)
    assert list(presenter.panels) == ["u", "closeup", "energy"]
    assert wave.width() * wave.height() > 0.24 * whole.width() * whole.height()
    app.key("V")
    assert "heat" in presenter.panels
    app.key("Esc")
    app.activate(app.window)
    assert len(app.stage.panels) == 9 and not app.session.state.past
    app.key("4", "F5")
    assert "u0" in app.window.presenter.panels


def test_drawing_starts_from_a_flat_line_and_ends_with_the_wave_large(studio):
    app = studio("cosine")
    app.click(app.inspector.wave.flat)
    assert app.stage.tool is tools.CornerTool
    clicks = [(1, 1), (1.5, -0.8), (2.5, 0.5), (3, -0.4)]
    for x, u in clicks:
        app.click(app.at("u", x, u))
    assert app.scene.problem.wave.points.rows == pytest.approx(np.array([(0, 0), *clicks, (4, 0)]), abs=0.03)
    assert app.scene.t_end == pytest.approx(4 / 3.6, abs=0.1)  # Twice the time at which the steepest fall breaks.
    app.key("Esc")
    assert app.stage.tool is None and share_of_height(app.stage) > 0.5 and np.ptp(app.stage.spans["x"]) < 6


def test_the_type_follows_a_larger_desktop_font_as_far_as_the_screen_has_room():
    width = QApplication.primaryScreen().availableGeometry().width()
    assert [type_size(pixels) for pixels in (11, 15, 100)] == [13, 15, 13 * width // 940]
