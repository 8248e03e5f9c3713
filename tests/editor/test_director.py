"""The director's movies, and that their words stay true through random edits."""

import random
import re
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from editing import opened
from support import scene_of, staged

from hsstudio.editor import adding, changing, timing
from hsstudio.editor.comparing import EXTREMES
from hsstudio.editor.director import directed
from hsstudio.files import sources
from hsstudio.movie import playback
from hsstudio.movie.steps import steps_of
from hsstudio.movie.story import story_of
from hsstudio.problem.wave import Points
from hsstudio.results.run import run_for
from hsstudio.stage.text.captions import scene_remarks
from solver.errors import InputError

WAVES = {
    "smooth": ('formula = "-x e^(-x^2)"', "dx = 0.05"),
    "cusp": ('example = "cusp"', ""),
    "rising": ('formula = "tanh x"', "dx = 0.1"),
    "flat": ('formula = "0"', "dx = 0.5"),
    "circle": ('formula = "sin x"\ninterval = [0, "2 pi"]', "periodic = true\ndx = 0.1"),
    "varying α": ("points = [[0, 1], [1, 0]]", 'alpha = "1/(1 + x^2)"'),
}


def movie_of(plain, length=None, **options):
    return directed(plain, run_for(playback.scene_shot(plain)), length, **options)


@pytest.mark.parametrize("wave", WAVES.values(), ids=WAVES)
def test_any_length_is_met_with_one_change_a_step_and_no_warning(wave):
    plain, counts = scene_of(*wave), []
    for length in (5, 6, 7.5, 9, 11, 13, 15, 19, 24, 30, 45, 60, 90, 120):
        scene = movie_of(plain, length)
        steps = steps_of(scene)
        assert playback.duration(scene) == length and scene_remarks(scene) == [] and scene.view.look == "talk"
        assert steps[0].picture.text.startswith("# ") and steps[-1].picture.t == "end"
        for before, step in pairwise(steps):
            changes = step.picture.differences_from(before.picture).keys()
            assert len(changes) == 1 or changes <= {"panels", "layout", "text"} or changes == {"camera", "enlarged"}
        counts.append(len(steps))
    assert counts == sorted(counts) and counts[-1] > counts[0] + 4


def test_fifteen_seconds_hold_a_title_the_breaking_what_alpha_does_and_an_ending():
    scene = movie_of(scene_of(*WAVES["smooth"]), 15)
    pictures = [step.picture for step in steps_of(scene)]
    assert [(each.t, each.camera.front) for each in pictures].count(("breaking 1", True)) == 1
    assert (
        scene.problem.variants == EXTREMES
        and pictures[-2].compare == (1, 2)
        and pictures[-1].panels == ("text", "history")
    )
    assert scene.view.compare == ()
    assert [staged(scene, seconds=step.end)[0].remarks for step in steps_of(scene)] == [[]] * len(pictures)


def test_a_long_movie_rests_on_each_notable_breaking():
    scene = movie_of(sources.load("absorber"), 120)
    timetable = run_for(playback.scene_shot(scene)).timetable
    assert [timetable.time(step.picture.t) for step in steps_of(scene) if step.picture.camera.front] == [2, 4, 6]


def test_it_can_end_with_a_sweep_of_alpha():
    steps = steps_of(movie_of(sources.load("ramp"), sweep=True))[-3:]
    assert [(step.picture.t, step.picture.alpha) for step in steps] == [("end", 0.5), ("end", 0), ("end", 1)]


# Each polyline's falling pieces collapse at the times −2/slope.
POLYLINES = [
    ((0, 1), (1, 0)),
    ((0, 0), (1, 2), (2, 0), (4, -1.25)),
    ((0, 0), (1, 1)),
    ((0, 1), (4, 0)),
]
RECIPES = [
    *(adding.play_to_next_breaking, adding.zoom_into_breaking, adding.play_to_end, adding.unfold, adding.title),
    *(adding.ending, adding.compare_extremes, adding.compare_with_burgers, lambda state: adding.sweep(state, "alpha")),
]


def randomly_edited(state, chance):
    state = state.on_step(chance.randrange(len(state.steps)))
    wave = replace(state.scene.problem.wave, points=Points(*zip(*chance.choice(POLYLINES), strict=True)))
    edits = [
        lambda: timing.move_step(state, chance.randrange(len(state.steps))),
        lambda: timing.delete_step(state) if len(state.steps) > 3 else state,
        lambda: changing.set_in_step(state, {"t": chance.choice([0.0, 0.5, 1.0, 2.0, 3.0, "breaking 2"])}),
        lambda: changing.set_in_step(state, {"alpha": chance.choice([0.0, 0.3, 1.0])}),
        lambda: adding.add(state, chance.choice(RECIPES)),
        lambda: opened(state.scene.with_problem(wave=wave)),
    ]
    try:
        return chance.choice(edits)()
    except InputError:
        return state


def check(story, scene, index):
    """Check a sentence against the closed forms, at the start and the end of its step's move."""
    steps = steps_of(scene)
    before, picture = (steps[k].picture for k in (max(index - 1, 0), index))
    timetable = run_for(playback.resting_shot(scene, steps[index])).timetable
    start, t = timetable.time(before.t), timetable.time(picture.t)
    dx, du = np.diff(scene.problem.wave.points.rows.T)
    taus, energies = -2 * (dx / du)[du < 0], (du**2 / dx)[du < 0]
    numbers = [float(each) for each in re.findall(r"(?<![_\d.])\d[\d.]*(?=\$)", story)]
    lost = [picture.alpha * energies[taus <= each + 1e-9].sum() for each in (start, t)]
    shown = [scene.problem.variants[k - 1] for k in picture.compare or ()]
    claims = {
        r"At .* the wave breaks\.": lambda: np.isclose(taus, t).any() and numbers == pytest.approx([t]),
        r"At .* breaks again": lambda: np.isclose(taus, t).any() and t > taus.min() and numbers == pytest.approx([t]),
        "Back to": lambda: t < start and numbers == pytest.approx([t], abs=1e-3),
        "steepens": lambda: start < t < taus.min(),
        "removes energy": lambda: lost[1] > lost[0],
        "removes no energy": lambda: picture.alpha == before.alpha == 0,
        "keeps its energy": lambda: lost[1] == lost[0] and t > start,
        "has removed": lambda: lost[1] > 0 and t == start,
        "all its energy": lambda: lost[1] == 0,
        "is the wave at|starts as": lambda: t == start == 0,
        "stands still": lambda: t == start and numbers == [before.alpha, picture.alpha],
        "Now .*goes": lambda: numbers == [before.alpha, picture.alpha],
        "one point": lambda: np.isclose(taus, t).any() and picture.camera.breaking is not None,
        "will break": lambda: t < taus.min() and picture.camera.breaking is not None,
        "it broke": lambda: t > taus.min() and picture.camera.breaking is not None,
        "keeps the energy that breaks": lambda: tuple(shown) == EXTREMES and t >= taus.min(),
        "(has|forms) a shock": lambda: shown[0].method == "burgers" and t >= taus.min() / 2,
        "Burgers' equation starts|beside": lambda: bool(shown),
        "Against the particles": lambda: picture.lagrangian > before.lagrangian,
        "fold back": lambda: picture.lagrangian < before.lagrangian,
        "does not break|has no second": lambda: (taus <= scene.t_end).sum() < int(picture.t[-1]),
    }
    kind = next((pattern for pattern in claims if re.search(pattern, story)), story)
    assert claims[kind](), (story, before, picture)
    return kind


def test_every_story_is_true_after_random_edits(thorough):
    kinds = set()
    for seed in range(60 if thorough else 8):
        chance = random.Random(seed)
        state = opened(movie_of(scene_of("points = [[0, 1], [1, 0]]", 'projection = "none"'), 30))
        for _ in range(12):
            scene = (state := randomly_edited(state, chance)).scene
            for index, step in enumerate(steps := steps_of(scene)):
                run = run_for(playback.resting_shot(scene, step))
                kinds.add(check(story_of(steps, index, run), scene, index))
    assert len(kinds) >= 16
