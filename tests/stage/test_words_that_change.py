"""Words that follow the wave, or give way to others."""

import numpy as np
import pytest
from support import composed
from tents import CIRCLE, LENGTH, X0

from hsstudio.stage.compositor import Depth
from hsstudio.stage.pieces import Printed, crossfaded


def test_the_place_of_a_breaking_is_given_in_the_period_that_is_drawn():
    scene = CIRCLE.scene().with_view(panels=("u",), layout=None, caption="{{breaking1_x}} and {{breaking2_x}}")
    values = composed(scene, (320, 180)).frame.live_values
    places = [CIRCLE.nodes(t)["y"][1] for t, _ in CIRCLE.breakings()[:2]]
    assert min(places) > X0[0] + LENGTH
    expected = [CIRCLE.in_period(x) for x in places]
    assert [float(values[f"breaking{k}_x"]) for k in (1, 2)] == pytest.approx(expected, rel=1e-3)


def test_old_words_have_gone_before_new_ones_come():
    pieces = kept, old, new = [Printed(Depth.STATIC, print, (text,)) for text in ("kept", "old", "new")]
    shown = [crossfaded([kept, old], [kept, new], along) for along in np.linspace(0, 1, 21)]
    staying, going, coming = np.array(
        [[sum(each.opacity for each in now if each.arguments == piece.arguments) for now in shown] for piece in pieces]
    )
    assert (staying == 1).all() and not (going * coming).any()
    assert going[0] == 1 > going[1] > 0 and (np.diff(going) <= 0).all() and coming == pytest.approx(going[::-1])
