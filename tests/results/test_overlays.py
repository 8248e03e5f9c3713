from dataclasses import dataclass

import numpy as np
import pytest
from tents import CIRCLE, LINE, X0

from hsstudio.results.overlays import Overlay
from hsstudio.results.variant_names import Name
from solver.drawing.outline import U, Y


@dataclass(frozen=True, eq=False)
class Corners(Overlay):
    x: tuple
    u: tuple

    def curve(self, t, sight=None):
        values = np.zeros((5, len(self.x)))
        values[Y], values[U] = self.x, self.u
        return values


@pytest.mark.parametrize(("tent", "t"), [(LINE, 0.4), (CIRCLE, 11.5)], ids=["line", "circle"])
def test_the_largest_difference_may_lie_at_a_corner_of_either_curve(tent, t):
    solution, (left, right) = tent.scene().solve(), X0[[0, -1]]
    level = Corners(Name("level"), 1, (left, right), (-1, -1))
    assert level.difference(solution, t) == pytest.approx(tent.nodes(t)["U"].max() + 1)
    spike = Corners(Name("spike"), 1, (left, 2, right), (0, 50, 0))
    assert spike.difference(solution, t) == pytest.approx(50 - tent.over_x(t, [2], "U")[0])
