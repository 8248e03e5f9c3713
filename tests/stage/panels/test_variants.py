"""Each panel draws a variant's own numbers, at the present time."""

import numpy as np
import pytest
from support import composed, curves_in, scene_of

from hsstudio.stage.theme import THEMES

INK = THEMES["light"].variants[0]
RAMP = "points = [[0, 1], [1, 0]]"


def test_the_total_energy_of_a_variant_is_its_own():
    scene = scene_of(RAMP, 'alpha = 0.25\nprojection = "none"', "[[variants]]\nalpha = 0.75")
    stage = composed(scene.with_view(panels=("u", "energy")))
    (variant,), (main,) = (curves_in(stage, "energy", ink) for ink in (INK, THEMES["light"].muted))
    assert np.interp([1.9, 2.1, 4], *variant) == pytest.approx([1, 0.25, 0.25])
    assert np.interp([1.9, 2.1, 4], *main) == pytest.approx([1, 0.75, 0.75])


def test_the_density_of_a_variant_moves_in_time():
    scene = scene_of(f"{RAMP}\nrho = 0.5", "t_end = 2", "[[variants]]\ndx = 0.25")
    ((x, rho),) = curves_in(composed(scene.with_view(t=1, panels=("rho",))), "rho", INK)
    # The ramp is now (1 − t/2)² + (ρ₀t/2)² = 5/16 wide, and keeps its mass.
    assert (np.ptp(x[rho > 0.1]), rho.max()) == pytest.approx((5 / 16, 0.5 * 16 / 5))


def test_the_projection_of_a_variant_is_its_own():
    scene = scene_of("points = [[0, 0], [1, 1], [2, 0]]", "dx = 1", '[[variants]]\nsign = "minus"')
    (line,) = curves_in(composed(scene.with_view(panels=("u0",))), "u0", INK)
    assert np.interp([0, 1, 2], *line) == pytest.approx([0, -1, 0], abs=1e-9)


def test_the_energy_of_a_variant_lies_where_its_own_wave_is():
    scene = scene_of(RAMP, 'alpha = 0\nprojection = "none"', "[[variants]]\nalpha = 0.75")
    stage = composed(scene.with_view(t=4, panels=("mu",)))
    ((x, root),) = curves_in(stage, "mu", INK)
    # What is left, ¼, has spread over a length of ¼ about x = 5/2. The panel measures it in 10 stage units.
    assert np.interp([2.2, 2.5, 2.8], x, root**2) == pytest.approx([0, 10 / stage.panels["mu"].x_scale, 0], abs=1e-6)
