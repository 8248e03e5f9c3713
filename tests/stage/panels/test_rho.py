import pytest
from support import has_colour, scene_of, staged

from solver.drawing.density import density_extremes
from solver.drawing.particles import particle


def test_a_spike_leaves_the_range_and_keeps_its_height():
    scene = scene_of('formula = "cos(pi x)"\ninterval = [0, 1]\nrho = 0.1', "dx = 1e-4\nt_end = 1")
    # The steepest particle is narrowest at t = 2π/(π² + ρ₀²), with ρ = (π² + ρ₀²)/ρ₀.
    stage, picture = staged(scene.with_view(t=6.283185 / 9.879604, panels=("rho",)))
    frame, panel = stage.frame, stage.panels["rho"]
    assert panel.y_span[1] < 12 and has_colour(picture, frame.theme.fates[0])
    assert density_extremes(frame.solution, frame.t, panel.x_span, 10) == pytest.approx((0, 98.796), abs=0.05)
    assert panel.place_of(frame, particle(frame.solution, frame.t, 2.9724)).y() == pytest.approx(panel.top)
