def test_the_limit_of_a_sum_moves_in_whole_numbers(studio):
    app = studio("cosine")
    app.type(app.inspector.wave.formula, "sum(sin(kx)/k, k=1..N)")
    dial = app.inspector.wave.sliders.rows["N"].dial
    app.type(dial.field, "2.7")
    assert (app.scene.problem.slider_values, dial.field.text()) == ({"N": 3}, "3")
    dial.slide.setFocus()
    app.key("Right")
    app.key("Right")
    assert app.scene.problem.slider_values == {"N": 5}
    app.click(app.along(dial.slide, 11 / 19))
    assert app.scene.problem.slider_values == {"N": 12}
