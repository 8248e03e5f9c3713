"""The lessons: their form, and what they state, against closed forms."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from hsstudio.files import sources
from hsstudio.movie import playback
from hsstudio.movie.steps import steps_of
from hsstudio.movie.stops import stops_on
from hsstudio.results.run import run_for
from hsstudio.stage.stage import Stage
from hsstudio.stage.text.captions import scene_remarks

LESSONS = [name for name, builtin in sources.builtins().items() if builtin.is_lesson]
approx = pytest.approx


def shown(name, words):
    """The time and the run of the first step whose text has these words."""
    scene = sources.load(name)
    step = next(step for step in steps_of(scene) if words in step.picture.text)
    run = run_for(shot := playback.shot_at(scene, step.arrival))
    return shot.resolved(run.timetable).t, run


def tried(name, **settings):
    """The run that a student gets by changing a setting in Explore."""
    return run_for(playback.scene_shot(replace(sources.load(name), keyframes=()).with_settings(**settings)))


def reading_time(text):
    words = re.findall(r"\$\$.*?\$\$|\$.*?\$\S*|\S*\w\S*", text.replace(r"\pause", ""), re.DOTALL)
    return 1 + 0.3 * sum(2 if word.startswith("$") else 1 for word in words)


@pytest.mark.parametrize(("number", "name"), list(enumerate(LESSONS, start=1)))
def test_a_lesson_leads_from_a_title_to_a_question_with_time_to_read(number, name):
    scene = sources.load(name)
    steps = steps_of(scene)
    assert scene.view.look == "talk" and 7 <= len(steps) <= 11 and playback.duration(scene) < 110
    assert scene.showing(steps[0].picture).view.is_title_card and f"Lesson {number} uses" in steps[0].picture.text
    assert "Explore" in steps[-1].picture.text and "?" in steps[-1].picture.text
    for step, before in zip(steps, ["", *(step.picture.text for step in steps)], strict=False):
        parts = step.picture.text.removeprefix(before).split(r"\pause")
        starts = [step.start, *(stop.until for stop in stops_on(scene, step))]
        assert step.keyframe.speaker
        for part, (start, end) in zip(parts, pairwise(starts), strict=True):
            assert end - start >= reading_time(part), part


@pytest.mark.parametrize("name", LESSONS)
def test_no_step_of_a_lesson_earns_a_warning(name, qapp):
    scene, stage, run = sources.load(name), Stage(), None
    assert scene_remarks(scene) == []
    for step in steps_of(scene):
        run = run_for(shot := playback.shot_at(scene, step.end), run)
        stage.present(shot, run)
        stage.compose((1920, 1080))
        assert run.remarks + stage.remarks == []


def test_the_bell_breaks_at_minus_two_over_its_least_slope():
    t, run = shown("why-waves-break", "{{breaking1_t}}")
    assert [t, run.solution.tau.min()] == approx([np.sqrt(2 * np.e)] * 2, rel=1e-5)


def test_burgers_ramp_keeps_its_height_and_ours_keeps_its_energy():
    t, run = shown("shock-or-breaking", "a \\textbf{shock}")
    assert t == 1 and run.overlays[0].solution.at(t).u(np.array([0.999, 1.001])) == approx([1, 0])
    t, run = shown("shock-or-breaking", "the height shrinks")
    ramp = run.solution.at(t)
    assert [np.ptp(ramp.y), np.ptp(ramp.U), np.ptp(ramp.V)] == approx([(1 - t / 2) ** 2, 1 - t / 2, 1])
    assert shown("shock-or-breaking", "atom")[0] == 2


def test_the_tents_falling_side_has_the_labels_from_two_to_four():
    t, run = shown("euler-and-lagrange", r"2 \le \xi \le 4")
    tent = run.solution.at(t)
    assert t == 2 and tent.xi.tolist() == [0, 2, 4] and tent.V.tolist() == [0, 1, 2]
    assert tent.y[1] == tent.y[2] and tent.U[1] == tent.U[2]


def test_alpha_shortens_the_ramp_while_time_stands_still():
    for words, energy in (("conservative", 2), ("{{energy}}", 1), ("dissipative", 0)):
        t, run = shown("what-alpha-does", words)
        ramp = run.solution.at(t)
        assert [t, np.ptp(ramp.V), np.ptp(ramp.y), np.ptp(ramp.U)] == approx([4, energy, energy, energy])
    assert np.ptp(tried("what-alpha-does", alpha=3 / 4).solution.at(4).y) == approx(1 / 2)


def test_the_cusp_loses_energy_steadily_until_three():
    _, run = shown("endless-breaking", "{{energy}}")
    t = np.linspace(0, run.t_end, 18)
    assert run.solution.energy(t) == approx(8 / 3 - 4 / 9 * 0.4 * np.minimum(t, 3), abs=0.01)
    assert tried("endless-breaking", alpha=1.0).solution.energy(3.4) == approx(4 / 3, abs=1e-3)


def test_only_the_projected_cosine_loses_energy():
    _, run = shown("why-project", "the chord’s slope")
    projected, plain = (each.at(0) for each in (run.solution, run.overlays[0].solution))
    assert np.diff(projected.V) == approx(np.diff(projected.U) ** 2 / np.diff(projected.y))
    assert np.all(np.diff(plain.V) > np.diff(plain.U) ** 2 / np.diff(plain.y))
    t, run = shown("why-project", "{{energy}}")
    angle = np.arccos(2 / np.pi / t)  # What has broken lies within this angle of the two steepest points.
    exact = 2 * np.pi**2 - 0.6 * 2 * np.pi * (angle + np.sin(2 * angle) / 2)
    assert exact == approx(14.137, abs=5e-4) and run.solution.energy(t) == approx(exact, abs=0.03)
    assert [run.overlays[0].energy(t), 2 * np.pi**2] == approx([19.74, 19.74], abs=0.005)


def errors_of_the_three_methods(words):
    """Against the tent at t = 3, of which the energy 1 − α has come back."""
    t, run = shown("three-methods", words)
    m, x = 1 - run.solution.alpha, np.linspace(-4, 6, 6401)
    lost = 1 - m
    left, speed = -9 / 4 + lost / 8, -3 / 2 + lost / 4
    exact = np.interp(x, left + np.cumsum([0, 25 / 4, m / 4]), speed + np.cumsum([0, 5 / 2, m / 2]))
    solutions = run.solution, *(each.solution for each in run.overlays)
    return [np.abs(each.at(t).u(x) - exact).max() for each in solutions]


def test_the_two_schemes_have_the_errors_that_the_lesson_states():
    assert errors_of_the_three_methods("smears")[:2] == approx([0, 0.276], abs=5e-4)
    assert errors_of_the_three_methods("only halve")[:2] == approx([0, 0.276 / 2], abs=5e-3)
    ours, *others = errors_of_the_three_methods("only once")
    assert ours < 1e-12 and min(others) > 0.1


def test_a_density_keeps_the_energy_unless_it_is_zero():
    angle = np.arccos(2 / np.pi / 0.95)
    lost = np.pi * (angle + np.sin(2 * angle) / 2)
    for words, change in (("energy stays", 0.5**2), ("still not broken", 0.1**2), ("has left only", -lost)):
        t, run = shown("density-stops-breaking", words)
        assert run.solution.energy(t) == approx(np.pi**2 / 2 + change, abs=2e-3)


def test_each_lap_of_the_circle_is_lower_and_slower():
    x, times = np.linspace(0, 6, 50), []
    for words, height in (("wave returns", 1), ("same shape", 3 / 4), ("$1/c$", 9 / 16)):
        t, run = shown("round-the-circle", words)
        assert run.solution.at(t).u(x) == approx(height * np.sin(x), abs=1e-3)
        times.append(t)
    assert [times[0], times[2] - times[1]] == approx([2 * np.pi * np.sqrt(2), times[1] * 4 / 3])
