import math

import numpy as np
import pytest


def test_from_the_switch_to_a_wave_that_comes_round(studio):
    app = studio("cosine")
    inspector = app.window.inspector
    wave, essentials = inspector.wave, inspector.essentials
    app.open_section(wave)
    app.click(wave.periodic)
    app.type(wave.formula, "sin x")
    assert (wave.left.text(), wave.right.text()) == ("0", "2π")
    assert app.settings.t_end == pytest.approx(app.session.run.solution.lap)
    for control in (wave.add_rho, essentials.grid):
        assert not control.isEnabled() and "only on the line" in control.toolTip()
    app.type(essentials.alpha.field, "x/9")
    assert "only on the line" in app.message(essentials, "alpha")
    app.type(essentials.alpha.field, "0")
    app.click(essentials.one_lap)
    assert app.settings.t_end == pytest.approx(2 * np.pi * 2**0.5)
    app.click(wave.periodic)
    assert not app.settings.periodic and wave.add_rho.isEnabled() and not essentials.one_lap.isVisible()


def test_dragging_alpha_moves_the_marks_and_never_presents_the_old_run_again(studio, monkeypatch):
    app = studio("circle")
    app.session.edit(lambda scene: scene.with_settings(t_end=30))
    app.settle()
    before, presented, present = app.session.run, [], app.stage.present
    monkeypatch.setattr(
        app.stage, "present", lambda shot, run, *rest: (presented.append(run), present(shot, run, *rest))
    )
    slide = app.window.inspector.essentials.alpha.slide
    slide.setSliderDown(True)
    slide.setValue(500)
    app.settle()
    slide.setSliderDown(False)
    assert presented and before not in presented
    old, new = before.milestones, app.session.run.milestones
    assert new[0].t == pytest.approx(old[0].t) and new[2].t > old[2].t + 1


def test_a_run_of_one_lap_stays_one_and_its_field_shows_the_leading_digits(studio):
    app = studio("circle")
    essentials = app.inspector.essentials
    app.type(essentials.alpha.field, "0.5")
    app.click(essentials.one_lap)
    app.type(essentials.alpha.field, "0")
    solution = app.session.run.solution
    assert app.scene.t_end == pytest.approx(2 * math.pi * math.sqrt(solution.period / solution.energy(0)))
    app.type(essentials.t_end.field, "1.23456789012e-5")
    assert essentials.t_end.field.rounded_text.startswith("1.2") and essentials.t_end.field.rounded_text.endswith(
        "e-05"
    )
    assert essentials.t_end.field.cursorPosition() == 0
    app.type(essentials.alpha.field, "0.5")
    assert app.scene.t_end == 1.23456789012e-5


def test_a_table_that_stops_a_step_short_gets_its_period_and_can_have_the_other(studio, tmp_path):
    x = np.linspace(0, 2 * np.pi, 64, endpoint=False)
    np.savetxt(tmp_path / "a.csv", np.column_stack((x, np.sin(x))))
    app = studio(str(tmp_path / "a.csv"))
    wave = app.window.inspector.wave
    app.open_section(wave)
    app.click(wave.periodic)
    assert app.session.run.solution.period == pytest.approx(2 * np.pi)
    assert wave.period_remark.isVisible() and "the period is 2π. For the period 6.185" in wave.period_remark.text()
    app.click(wave.points.remove)
    assert app.session.run.solution.period == pytest.approx(x[-1]) and not wave.period_remark.isVisible()
