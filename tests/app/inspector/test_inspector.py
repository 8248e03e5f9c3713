import threading

import numpy as np
import pytest
from driver import RIGHT
from PyQt6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSlider,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QScrollBar,
    QWidget,
)

from hsstudio.app import worker
from hsstudio.editor.wave_edits import corners


def test_alpha_acts_while_dragged_with_the_axes_still_and_undoes_in_one_step(studio):
    app, seen = studio(), []
    slide, spans = app.inspector.essentials.alpha.slide, app.stage.spans

    def look():
        seen.append(app.stage.frame.solution.energy(4))
        assert app.stage.spans == spans

    app.drag(*(app.along(slide, part) for part in (0.5, 0, 0.25, 1)), during=look)
    assert seen == pytest.approx([2.5, 2.25, 1.5], abs=0.011)
    app.key("Ctrl+Z")
    assert app.settings.alpha == 0.5 and not app.session.state.past
    app.key("Ctrl+Shift+Z")
    assert app.settings.alpha == 1 and app.inspector.essentials.alpha.field.text() == "1"


def test_dx_and_t_end_act_and_too_many_cells_are_refused_beside_the_field(studio):
    app = studio()
    essentials = app.inspector.essentials
    app.type(essentials.dx.field, "1/4")
    assert len(app.stage.frame.solution.tau) == 9
    app.click(app.along(essentials.t_end.slide, 1))
    assert app.stage.spans["t"] == (0, 200)
    app.type(essentials.dx.field, "1e-9")
    assert "10⁷" in app.message(essentials, "dx") and len(app.stage.frame.solution.tau) == 9
    app.key("Ctrl+Z")
    assert app.message(essentials, "dx") == "" and essentials.dx.field.text() == "0.25"


def test_the_window_never_waits_for_the_solver_and_the_newest_request_wins(studio, monkeypatch):
    app, solved, started, go = studio(), [], threading.Event(), threading.Event()
    solve = worker.solve_request

    def slow(request):
        started.set()
        go.wait()
        solved.append(request.problem.settings.alpha)
        return solve(request)

    monkeypatch.setattr(worker, "solve_request", slow)
    for step in (100, 200, 300):
        app.inspector.essentials.alpha.slide.setValue(step)
        started.wait()
    app.session.set_time(3)
    app.wait(lambda: app.stage.frame.t == 3)
    go.set()
    app.settle()
    assert solved == [0.1, 0.3] and app.stage.frame.solution.alpha == 0.3


def test_a_typed_formula_is_solved_typeset_and_given_sliders(studio):
    app = studio("cosine")
    wave = app.inspector.wave
    app.type(wave.right, "2")
    app.type(wave.right, "4")  # Now the interval is the user's own, and stays.
    app.type(wave.formula, "a sin(pi x)", enter=False)
    app.type(wave.sliders.rows["a"].dial.field, "2")
    assert app.stage.frame.solution.energy(0) == pytest.approx(8 * np.pi**2)
    app.type(wave.right, "1")
    assert app.stage.frame.solution.energy(0) == pytest.approx(2 * np.pi**2) and app.scene.title == ""
    app.wait(lambda: "sin" in wave.typeset.accessibleDescription() and "pi" in wave.typeset.accessibleDescription())
    assert wave.typeset.maths.width > 3


@pytest.mark.parametrize(
    ("ending", "cause"), [("+(", "character"), ("+sinn(x)", "sinn"), ("+sign(x-1)", "jump"), ("+sqrt|x-1|", "energy")]
)
def test_a_bad_formula_is_explained_beside_its_field_and_the_picture_stays(studio, ending, cause):
    app = studio("cosine")
    app.key("W")  # As the first keystroke would.
    before, field = app.picture(), app.inspector.wave.formula
    app.click(field)
    app.key("End")
    app.inspector.wave.formula.insert(ending)
    app.settle()
    assert cause in app.message(app.inspector.wave, "formula")
    assert np.array_equal(app.picture()[60:], before[60:]) and field.text() == "cos(pi x)" + ending


def test_a_typed_wave_gets_settings_that_suit_it_until_they_are_set(studio):
    app = studio("cosine")
    app.type(app.inspector.wave.formula, "a sin(x) e^(-x^2/4)")
    low, high = app.scene.problem.wave.interval
    assert low == -high and 4 <= high <= 6 and 1.8 < app.scene.t_end / app.session.run.first_breaking < 2.3
    assert np.ptp(app.stage.spans["x"]) < 3 * high
    app.type(app.inspector.essentials.t_end.field, "3")
    app.type(app.inspector.wave.formula, "e^(-100x^2)")
    assert app.scene.t_end == 3 and app.scene.problem.wave.interval[1] < 0.5


def test_the_exact_solution_is_not_ticked_where_there_is_none(studio):
    app = studio("cosine")
    app.click(app.open_section(app.inspector.compare).add)
    app.pick_from_popup("The exact solution")
    assert (action := app.window.menu_bar.named["exact"]).isChecked()
    app.type(app.inspector.wave.formula, "x")
    assert not action.isChecked() and not action.isEnabled()


def test_alpha_can_be_a_formula_in_x(studio):
    app = studio("ramp")
    app.type(app.inspector.essentials.alpha.field, "x/6")  # The ramp collapses at x = 3/2.
    assert app.stage.frame.solution.energy(3) == pytest.approx(0.75)
    app.type(app.inspector.essentials.alpha.field, "min(x,1)")
    assert "theory" in app.inspector.remarks.text()
    app.type(app.inspector.essentials.alpha.field, "x")
    assert "1.5" in app.message(app.inspector.essentials, "alpha")


def test_points_are_added_dragged_and_deleted_while_tau_follows(studio):
    app, seen = studio("ramp"), []
    app.click(next(iter(app.inspector.wave.tools.values())))
    app.drag(
        app.at("u", 1, 0),
        app.at("u", 0.5, 0),
        app.at("u", 0.25, 0),
        during=lambda: seen.append(app.stage.frame.solution.tau[0]),
    )
    assert seen == pytest.approx([1, 0.5], abs=0.03)
    app.click(app.at("u", 1, 0.5))
    assert corners(app.scene) == pytest.approx(np.array([[0, 1], [0.25, 0], [1, 0.5]]), abs=0.015)
    for x, u in ((0, 1), (1, 0.5)):
        app.click(app.at("u", x, u), RIGHT)
    assert len(corners(app.scene)) == 2 and "at least two" in app.message(app.inspector.wave, "drawing")
    app.key("Ctrl+Z", "Ctrl+Z", "Ctrl+Z", "Esc")
    assert corners(app.scene).tolist() == [[0, 1], [1, 0]] and app.stage.tool is None


def test_a_preset_can_be_sketched_over_and_given_an_atom(studio):
    app = studio("cosine")
    _, sketch, atoms = app.inspector.wave.tools.values()
    app.click(sketch)
    app.drag(*(app.at("u", x, 1.5 - abs(x - 2)) for x in np.linspace(1, 3, 21)))
    assert app.stage.frame.solution.at(0).u([0.5, 1.5, 2, 2.5]) == pytest.approx([0, 1, 1.5, 1], abs=0.05)
    energy = app.stage.frame.solution.energy(0)
    app.click(atoms)
    app.click(app.at("u", 2, -1))
    ((x, light, _),) = app.scene.problem.wave.atoms
    app.drag(app.at("u", 2, -1), app.at("u", 2, 1))
    ((_, heavy, _),) = app.scene.problem.wave.atoms
    assert x == pytest.approx(2, abs=0.02) and heavy > 2 * light
    assert app.stage.frame.solution.energy(0) == pytest.approx(energy + heavy)


def test_the_points_and_the_atoms_are_editable_tables(studio):
    app = studio("ramp")
    wave = app.inspector.wave

    def enter(grid, row, column, text):
        app.double_click(app.place(grid.view.viewport(), grid.view.visualRect(grid.model.index(row, column)).center()))
        app.type(grid.view.findChild(QLineEdit), text)

    enter(wave.points, 0, 1, "1/2")
    assert app.stage.frame.solution.tau.tolist() == [4]
    enter(wave.points, 0, 0, "1")
    assert "Two different u at x = 1" in app.message(wave, "point")
    app.click(wave.points.add)
    assert corners(app.scene).tolist() == [[0, 0.5], [0.5, 0.25], [1, 0]]
    app.click(wave.atoms.add)
    enter(wave.atoms, 0, 1, "2")
    enter(wave.atoms, 0, 1, "-1")
    assert app.scene.problem.wave.atoms == ((0.5, 2, 2),) and "negative" in app.message(wave, "atom")
    app.click(wave.atoms.remove)
    assert app.scene.problem.wave.atoms == ()


def test_variants_are_added_changed_and_removed(studio):
    app = studio("cosine")
    compare = app.open_section(app.inspector.compare)
    app.click(compare.add)
    app.pick_from_popup("α = 0 and α = 1")
    app.click(compare.rows[1].more)
    app.choose(compare.rows[1].projection, "linear")
    app.click(compare.add)
    app.pick_from_popup("Another grid")
    app.type(compare.rows[2].fields["dx"], "0.5")
    app.click(compare.rows[0].remove)
    linear, coarse = (overlay.solution for overlay in app.stage.frame.run.overlays)
    assert linear.energy(1.3) == pytest.approx(2 * np.pi**2) and len(coarse.tau) == 8


def test_the_method_section_shows_the_projection_and_changes_it(studio):
    app = studio()
    method = app.open_section(app.inspector.method)
    app.click(method.reveal)
    assert {"u0", "F0"} <= set(app.stage.panels)
    app.type(app.inspector.essentials.dx.field, "0.5")
    app.type(method.origin, "-0.5")
    app.choose(method.sign, "minus")
    app.type(method.excess, "2")
    start = app.stage.frame.solution.at(0)
    assert start.u(1) == pytest.approx(0) and start.H[-1] - start.V[-1] == pytest.approx(4)


def test_every_control_has_a_name_and_a_tooltip_and_takes_the_tab_key(studio):
    app = studio("absorber")
    app.key("A", "K")
    for section in app.inspector.folding:
        app.open_section(section)
    app.key("Ctrl+E")
    app.window.dialogs.show_lab()
    kinds = QAbstractButton, QAbstractSlider, QComboBox, QLineEdit, QAbstractItemView
    controls = [c for c in app.window.findChildren(QWidget) if isinstance(c, kinds) and c.isVisible() and c.isEnabled()]
    controls = [
        c for c in controls if not isinstance(c, QScrollBar | QHeaderView) and not c.objectName().startswith("qt_")
    ]
    assert len(controls) > 90
    assert [c for c in controls if not (c.accessibleName() and c.toolTip())] == []
    reached = set()
    for top in (app.window, app.window.dialogs.export, app.window.dialogs.lab):
        app.activate(top)
        for _ in controls:
            app.key("Tab")
            reached.add(top.focusWidget())
    assert [c.accessibleName() for c in controls if c not in reached and c.isVisible()] == []


def test_a_retyped_letter_keeps_its_slider_and_undo_brings_points_back_from_the_formula_field(studio):
    app = studio("gaussian")
    app.type(app.inspector.wave.formula, "w x")
    assert [(slider.name, slider.low, slider.high) for slider in app.scene.problem.sliders] == [("w", 0.2, 2)]
    app.answering(lambda: app.choose(app.inspector.presets, "Collapsing ramp"), "Discard")
    app.type(app.inspector.wave.formula, "x", enter=False)
    app.key("Ctrl+Z")
    assert corners(app.scene).tolist() == [[0, 1], [1, 0]]


def test_a_refused_alpha_leaves_the_one_from_before_the_typing(studio):
    app = studio("cosine")
    app.type(app.inspector.essentials.alpha.field, "1.5")
    assert app.settings.alpha == 0.6 and "1.5" in app.message(app.inspector.essentials, "alpha")


def test_the_room_for_drawing_is_no_edit(studio):
    app = studio("ramp")
    fitted = app.stage.spans
    app.click(next(iter(app.inspector.wave.tools.values())))
    assert app.stage.spans != fitted
    app.key("Esc")
    assert app.stage.spans == fitted and not app.session.state.past
