"""The lessons' questions that ask for another wave have the answers in their notes, when it is typed in the window."""

import numpy as np
import pytest


def typed(studio, lesson, formula):
    app = studio(lesson)
    app.key("Ctrl+1")
    app.type(app.inspector.wave.formula, formula)
    return app


@pytest.mark.parametrize(
    ("lesson", "formula", "time"),
    [("why-waves-break", "2e^(-x^2)", np.sqrt(np.e / 2)), ("shock-or-breaking", "cos(pi x)", 2 / np.pi)],
)
def test_the_wave_breaks_when_the_notes_say(studio, lesson, formula, time):
    run = typed(studio, lesson, formula).stage.frame.run
    assert run.first_breaking == pytest.approx(time, rel=1e-5) and time < run.t_end and run.remarks == []


def test_twice_the_sine_has_half_the_lap(studio):
    solution = typed(studio, "round-the-circle", "2 sin x").stage.frame.solution
    assert solution.lap == pytest.approx(np.pi * np.sqrt(2))


def test_the_papers_method_moves_least_with_the_grid(studio):
    app, waves = typed(studio, "three-methods", "1 - cos(pi x)"), []
    for dx in ("0.1", "0.05"):
        app.type(app.inspector.essentials.dx.field, dx)
        run = app.stage.frame.run
        solutions = run.solution, *(each.solution for each in run.overlays)
        waves.append([each.at(run.t_end).u(np.linspace(-20, 20, 2001)) for each in solutions])
    ours, upwind, reprojection = np.abs(np.subtract(*waves)).max(axis=1)
    assert 0 < ours < min(upwind, reprojection) / 3
