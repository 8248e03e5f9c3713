"""What the end of a drag does to the undo history and to the axes."""

from tents import ALPHA, CIRCLE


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


def test_the_axes_that_a_drag_held_are_fitted_again_when_it_ends(studio):
    app = studio()
    app.session.open(CIRCLE.scene())  # Its ranges depend on α.
    app.settle()
    slide, held = app.inspector.essentials.alpha.slide, app.stage.spans
    app.drag(*(app.along(slide, part) for part in (ALPHA, 0.2, 0)))
    assert app.stage.spans == app.session.run.fit != held
