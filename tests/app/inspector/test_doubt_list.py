def test_one_click_switches_the_wave_to_its_other_reading_in_one_undo_step(studio):
    app = studio()
    wave = app.inspector.wave
    app.open_section(wave)
    app.type(wave.formula, "cos pi x/2", enter=False)
    app.click(wave.doubts.buttons[0])
    assert app.scene.problem.wave.formula == wave.formula.text() == "cos(pi x/2)"
    assert not wave.doubts.isVisible()
    app.key("Ctrl+Z")
    assert wave.formula.text() == "cos pi x/2" and wave.doubts.isVisible()


def test_alpha_and_the_excess_switch_too(studio):
    app = studio()
    essentials, method = app.inspector.essentials, app.inspector.method
    app.type(essentials.alpha.field, "e^-x^2/2")
    app.click(essentials.alpha_doubts.buttons[0])
    assert app.settings.alpha == "e^(-x^2/2)"
    app.open_section(method)
    app.type(method.excess, "e^-2x")
    app.click(method.excess_doubts.buttons[0])
    assert app.scene.problem.wave.excess == method.excess.text() == "e^(-2x)"


def test_a_remark_in_a_closed_section_is_pointed_to(studio):
    app = studio()
    wave = app.inspector.wave
    app.open_section(wave)
    app.type(wave.formula, "cos pi x/2")
    assert "see Wave in Explore" not in app.inspector.remarks.text()
    app.click(wave.heading)
    assert "see Wave in Explore" in app.inspector.remarks.text()
