import numpy as np
import pytest

from hsstudio.editor.suggestions import AUTOMATIC, with_suggested_settings
from hsstudio.files import sources
from hsstudio.problem.wave import Wave

COSINE = sources.load("cosine")


def typed(text, automatic=AUTOMATIC):
    return with_suggested_settings(COSINE, COSINE.with_wave(Wave(formula=text, interval=(0, 4))), automatic)[0]


@pytest.mark.parametrize(
    ("text", "energy", "tau"),
    [
        ("e^(-x^2)", np.sqrt(np.pi / 2), np.sqrt(2 * np.e)),
        ("e^(-(x-20)^2)", np.sqrt(np.pi / 2), np.sqrt(2 * np.e)),
        ("e^(-(x/100)^2)", np.sqrt(np.pi / 2) / 100, 100 * np.sqrt(2 * np.e)),
        ("e^(-(100x)^2)", 100 * np.sqrt(np.pi / 2), np.sqrt(2 * np.e) / 100),
        ("-tanh(x)", 4 / 3, 2),
        ("1/(1+x^2)", np.pi / 4, 16 / 27**0.5),
        ("max(0, 1-|x|)", 2, 2),
    ],
)
def test_a_wave_is_held_whole_resolved_and_run_until_well_after_it_breaks(text, energy, tau):
    scene = typed(text)
    solution = scene.solve()
    assert solution.energy(0) == pytest.approx(energy, rel=2e-4) and 500 < len(solution.tau) < 2500
    assert 1.8 * tau < scene.t_end < 2.3 * tau and scene.view.axes == "wave"


@pytest.mark.parametrize(("text", "period"), [("sin(x)", 2 * np.pi), ("cos(10 pi x)", 0.2)])
def test_a_periodic_wave_gets_a_few_periods(text, period):
    assert 1.5 < np.ptp(typed(text).problem.wave.interval) / period < 6


@pytest.mark.parametrize("text", ["x", "-x^3", "0", "ln(x)", "sqrt(4-x)", "|x|^(2/3)", "e^x", "a sin(x) e^(-x^2/4)"])
def test_any_wave_gets_settings_that_can_be_solved(text):
    assert 500 < len(typed(text).solve().tau) < 3000


def test_what_the_user_has_set_stays():
    longer = COSINE.with_settings(t_end=9)
    _, automatic = with_suggested_settings(COSINE, longer, AUTOMATIC)
    assert automatic == AUTOMATIC - {"t_end"}
    assert typed("e^(-x^2)", automatic).t_end == COSINE.t_end
    assert typed("e^(-x^2)", frozenset()).problem.wave.interval == (0, 4)
