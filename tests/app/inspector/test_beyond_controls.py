"""The controls for the form, ρ and the accuracy, and the lab's options."""

import pytest

from hsstudio.stage.header_words import value_texts


def header(app):
    return " ".join(text for text, _ in value_texts(app.stage.frame, app.stage.frame.view))


def test_the_stage_and_help_name_the_form(studio):
    app = studio("ramp")
    method = app.window.inspector.method
    app.open_section(method)
    app.choose(method.form, "one-sided")
    assert app.session.run.solution.form == "one-sided" and "one-sided" in header(app)
    app.key("F1")
    assert "one-sided" in app.window.dialogs.help.which.text()


def test_rho_is_offered_typed_and_kept(studio):
    app = studio("cosine")
    wave = app.window.inspector.wave
    app.open_section(wave)
    assert not wave.rho.isVisible()
    app.click(wave.add_rho)
    app.type(wave.rho, "r/2")
    assert "rho" in app.stage.panels and "r" in wave.sliders.rows and "two-component" in header(app)
    app.type(wave.formula, "e^(-x^2)")
    assert app.session.run.solution.at(0).rho(0.1) == pytest.approx(0.5) and not app.session.run.milestones
    app.type(wave.rho, "1/")
    assert app.message(wave, "rho")


def test_an_accuracy_takes_the_place_of_dx_and_gives_it_back(studio):
    app = studio("cusp")
    essentials, dx = app.window.inspector.essentials, app.settings.dx
    app.choose(essentials.grid, "accuracy")
    app.type(essentials.dx.field, "1e-3")
    assert app.settings.accuracy == 1e-3 and "an estimate" in essentials.error.text() and "Δx" not in header(app)
    app.type(essentials.alpha.field, "0")
    assert "a bound" in essentials.error.text()
    app.choose(essentials.grid, "Δx")
    assert (app.settings.accuracy, app.settings.dx) == (None, dx) and not essentials.error.isVisible()


def test_the_lab_adds_a_measure_and_plots_against_cells(studio):
    app = studio("cusp")
    app.key("Ctrl+K")
    lab = app.window.dialogs.lab
    app.click(lab.extras["distance"])
    app.wait(lambda: lab.findings.rows)
    assert lab.findings.csv().splitlines()[0].endswith("lagrangian_error,distance")
    app.choose(lab.kind, "against cells")
    app.wait(lambda: lab.findings.rows)
    assert lab.findings.rows[0].u_error <= 1e-2 < lab.findings.rows[0].uniform_error and "graded" in lab.status.text()
