import numpy as np
import pytest
from support import scene_of

from hsstudio.editor import wave_edits
from hsstudio.editor.period import period_of
from hsstudio.editor.suggestions import AUTOMATIC, with_suggested_settings
from hsstudio.files import sources
from hsstudio.formulas import parse_formula
from hsstudio.problem.wave import Wave
from solver import InputError

PI = np.pi
TENT = scene_of("points = [[0, 0], [1, 1], [2, 0]]", 'projection = "none"\nperiodic = true')


@pytest.mark.parametrize(
    ("text", "period"),
    [
        *(("sin x", 2 * PI), ("cos(pi x)", 2), ("|sin x|", PI), ("sin(x)^2", PI), ("sin(x/10)", 20 * PI)),
        *(("sin(2x) + cos(3x)", 2 * PI), ("sin(x) + 0.01 sin(x/2)", 4 * PI), ("sin(100 x)", PI / 50)),
        *(("max(sin x, 0.9)", 2 * PI), ("sin(sqrt(2) x)", PI * 2**0.5), ("sin(x) + 0.1 sin(20x)", 2 * PI)),
        *((text, None) for text in ("1", "x", "e^(-x^2)", "sin(x) + sin(pi x)", "sin(x) + e^(-x^2)", "ln x")),
    ],
)
def test_the_period_of_a_formula(text, period):
    assert period_of(parse_formula(text).bind({})) == (period and pytest.approx(period, rel=1e-13))


def test_a_typed_wave_gets_one_period_and_one_lap():
    circle = sources.load("circle")
    typed = circle.with_wave(Wave(formula="3 sin(2x)", interval=(0, 1)))
    scene = with_suggested_settings(circle, typed, AUTOMATIC)[0]
    assert scene.problem.wave.interval == (0, PI) and scene.t_end == pytest.approx(2 * PI / 18**0.5)
    assert scene.solve().remarks == ()
    assert with_suggested_settings(circle, typed, frozenset())[0] == typed


def test_the_period_follows_a_slider():
    before = sources.load("circle").with_wave(Wave(formula="sin(k x)", interval=(0, 2 * PI)))
    after = before.with_problem(sliders=before.problem.with_slider_values({"k": 2.5}).sliders)
    assert with_suggested_settings(before, after, AUTOMATIC)[0].problem.wave.interval == pytest.approx((0, 0.8 * PI))


def test_the_switch_fits_a_ready_made_wave_and_refuses_what_only_the_line_has():
    cosine = sources.load("cosine").with_settings(alpha=0)
    scene = with_suggested_settings(cosine, wave_edits.with_periodic(cosine, True), AUTOMATIC)[0]
    assert scene.problem.wave.interval == (0, 2) and scene.t_end == pytest.approx(2 * 2**0.5)
    for source, words in ((sources.load("two-component"), "density"), (sources.load("absorber"), "depends on x")):
        with pytest.raises(InputError, match=words):
            wave_edits.with_periodic(source, True)


def test_drawing_keeps_the_ends_equal_and_the_period_as_it_is():
    for end in (0, 2):
        moved = wave_edits.with_corner_moved(TENT, end, 0.3, 0.5, 0.01)
        assert wave_edits.corners(moved).tolist() == [[0, 0.5], [1, 1], [2, 0.5]]
        with pytest.raises(InputError, match="mark the period"):
            wave_edits.without_corners(TENT, [end])
    for stroke in (np.array([[1.5, 1.0], [2.5, 3.0]]), np.array([[0.5, 3.0], [-0.5, 1.0]])):
        rows = wave_edits.sketched(TENT, wave_edits.corners(TENT), stroke, (0.01, 0.01))
        assert rows.tolist() == [[0, 2], [0.5, 3], [1, 1], [1.5, 1], [2, 2]]
    assert wave_edits.in_period(TENT, -0.25) == 1.75
    assert wave_edits.as_points(sources.load("circle")).solve().period == 2 * PI


@pytest.mark.parametrize(("x", "copy"), [(2.5, 2.5), (4, 4), (4.5, 1.5), (0.5, 3.5), (-7.25, 1.75)])
def test_a_place_comes_into_a_period_that_does_not_start_at_zero(x, copy):
    scene = scene_of("points = [[1, 0], [3, 1], [4, 0]]", 'projection = "none"\nperiodic = true')
    assert wave_edits.in_period(scene, x) == copy
