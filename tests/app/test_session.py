def test_two_drags_of_one_slider_are_undone_one_at_a_time(studio):
    app = studio()
    slide = app.inspector.essentials.alpha.slide
    for parts in ((0.5, 0.7, 1), (1, 0.3, 0)):
        app.drag(*(app.along(slide, part) for part in parts))
    alphas = [app.settings.alpha]
    for _ in range(2):
        app.key("Ctrl+Z")
        alphas.append(app.settings.alpha)
    assert alphas == [0, 1, 0.5]
