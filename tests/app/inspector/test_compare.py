"""Comparing in the window: the menu, the rows, and a file that is dropped and then changes."""

import numpy as np
import pytest
from support import curves_in

import hsstudio
from hsstudio.problem.problem import Variant


def compare_with(app, words):
    app.click(app.open_section(app.inspector.compare).add)
    app.pick_from_popup(words)
    return app.inspector.compare.rows[len(app.scene.problem.variants) - 1]


def write_flat(path, height):
    np.savez(path, t=[0, 1], x=[0, 1], u=np.full((2, 2), height))


def test_burgers_is_chosen_from_the_menu_and_its_difference_is_read_out(studio, tmp_path):
    (tmp_path / "a.toml").write_text(
        '[initial]\npoints = [[0, 1], [1, 0]]\n[solver]\nprojection = "none"\n[view]\nt = 1'
    )
    app = studio(tmp_path / "a.toml")
    row = compare_with(app, "Burgers' equation")
    assert app.scene.problem.variants == (Variant(method="burgers"),)
    # The shock is at x = 1, with 1 on its left and 0 on its right. Our ramp goes from 3/4 to 1/4 over [7/8, 9/8].
    app.wait(lambda: row.difference.text() == "0.5")
    app.click(row.remove)
    assert app.scene.problem.variants == () and not row.isVisible()


def test_a_row_is_one_line_until_it_is_unfolded_and_four_fit_the_column(studio):
    app = studio("gaussian")
    row = compare_with(app, "Another a")
    app.type(row.fields["sliders"], "a = 2")
    assert app.session.run.overlays[0].solution.energy(0) == pytest.approx(4 * app.session.run.solution.energy(0), 1e-6)
    app.type(row.fields["sliders"], "z = 2")
    assert "no slider 'z'" in app.message(app.inspector.compare, "variant")
    assert not row.projection.isVisible() and row.height() < 40
    app.click(row.more)
    app.type(row.fields["label"], "taller")
    assert app.session.run.overlays[0].name.text == "taller" and row.projection.isVisible()
    for words in ("Another formula", "Another grid", "The upwind scheme"):
        app.click(compare_with(app, words).more)
    area = app.inspector.scroll_area
    assert area.verticalScrollBar().isVisible() and area.widget().width() <= area.viewport().width()


def test_a_dropped_solution_is_a_variant_that_follows_its_file(studio, tmp_path):
    def drawn():
        app.picture()
        return [u.mean() for _, u in curves_in(app.stage, "u", app.stage.theme.variants[0])]

    app, path = studio("ramp"), tmp_path / "mine.npz"
    wave = app.scene.problem.wave
    write_flat(path, 0.25)
    app.drop(path)
    assert app.scene.problem.wave == wave and drawn() == pytest.approx([0.25])
    write_flat(path, -0.5)
    app.wait(lambda: drawn() == pytest.approx([-0.5]))
    path.write_bytes(path.read_bytes()[:200])
    app.wait(lambda: "mine.npz" in app.inspector.remarks.text())
    assert drawn() == [] and app.stage.panels["u"].main_line is not None
    hsstudio.save(app.session.scene, tmp_path / "a.toml")
    assert 'file = "mine.npz"' in (tmp_path / "a.toml").read_text("utf-8")
