"""The numbers and names that stand beside the curves."""

import numpy as np
import pytest
from support import composed

from hsstudio import load
from hsstudio.editor.comparing import EXTREMES
from hsstudio.results.convergence import Findings, study_of
from hsstudio.results.variant_names import described
from hsstudio.stage import header
from hsstudio.stage.figures.errors import error_chart
from hsstudio.stage.theme import THEMES


def test_the_readout_names_each_value_of_the_pinned_particle(monkeypatch):
    written = []
    monkeypatch.setattr(header, "write", lambda painter, text, *_, **__: written.append(text))
    # The middle of the ramp moves at the speed ½, and keeps ¼ of the energy ½ to its left.
    composed(load("ramp", alpha=0.75).with_view(t=3, pinned=1.0, panels=("u",)), (480, 270))
    assert written[-6:] == ["$ξ = 1$", "$y = 2$", "$U = 0.5$", "$V = 0.125$", "$H = 0.5$", "$τ = 2$"]


def test_the_legend_names_the_two_extremes_of_alpha():
    names = [name.text for name in described(load("cosine", alpha=0.5).with_problem(variants=EXTREMES).problem)]
    assert names == ["$α = 0.5$", "$α = 0$ conservative", "$α = 1$ dissipative"]


def test_the_line_of_the_fitted_order_runs_through_the_errors():
    study = study_of(scene := load("cosine", t_end=0.3), [0.1, 0.05, 0.025])
    line, errors = error_chart(Findings(scene, study, tuple(study)), "u_error", THEMES["light"]).series
    assert np.interp(errors.x, line.x, line.y) == pytest.approx(errors.y, abs=0.05) and np.ptp(errors.y) > 1
