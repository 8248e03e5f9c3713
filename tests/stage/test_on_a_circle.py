"""A periodic wave on the stage, in a movie and in files."""

from dataclasses import replace

import numpy as np
import pytest
from PIL import Image, ImageSequence
from support import composed, has_colour, items_in, labels_in, rgb, scene_of, staged

from hsstudio.export.exporting import run_export
from hsstudio.export.job import Job
from hsstudio.files import sources
from hsstudio.movie import playback
from hsstudio.results.run import run_for
from hsstudio.scene.camera import Camera
from hsstudio.scene.keyframe import Keyframe
from hsstudio.scene.panels import PANELS
from hsstudio.scene.style import Style
from hsstudio.stage import items
from hsstudio.stage.theme import THEMES

SINE = scene_of('formula = "sin x"\ninterval = [0, "2pi"]', 'alpha = 0\ndx = "pi/100"\nperiodic = true')
TENT = scene_of("points = [[0, 0], [0.5, 0.5], [1, 0]]", 'projection = "none"\nform = "one-sided"\nperiodic = true')
LAP = 2 * np.pi * 2**0.5
OF_ONE_TIME = tuple(name for name in PANELS if name not in ("characteristics", "history", "heat", "density", "energy"))


def picture(scene, t):
    """Without the header, which has the time."""
    stage, pixels = staged(scene.with_view(t=t, particles=True, panels=OF_ONE_TIME))
    return pixels[round(stage.placement.cells["u"].top() * stage.pixels_per_unit((960, 540))) :]


@pytest.mark.parametrize(("scene", "lap"), [(SINE, LAP), (TENT.with_settings(alpha=0), 2 * np.pi)])
def test_a_lap_without_losses_ends_on_its_first_picture_even_after_a_million(scene, lap):
    scene = scene.with_settings(t_end=2e6 * lap)
    exact = scene.solve().lap
    assert exact == pytest.approx(lap)
    for t, later in ((0, float(f"{lap:.7g}")), (2, 2 + 1e6 * exact)):
        assert (np.abs(picture(scene, t) - picture(scene, later)) > 40).mean() < 1e-4


def test_a_travelling_wave_is_drawn_where_it_is_on_axes_that_hold_still():
    scene = scene_of('formula = "3 + sin x"\ninterval = [0, "2pi"]', "t_end = 50\nperiodic = true")
    first, stage = (composed(scene.with_view(t=t, axes="wave", pinned=2.0, panels=("u",))) for t in (0, 41))
    panel, state = stage.panels["u"], scene.solve().at(41)
    assert panel.x_span == first.panels["u"].x_span and state.y[0] > 100
    x = np.linspace(*panel.x_span, 200)
    drawn = np.interp(panel.stage_x(x), panel.main_line.x, panel.main_line.y)
    assert np.median(np.abs(drawn - panel.stage_y(state.u(x)))) < 0.5
    marker = panel.place_of(stage.frame, stage.frame.pinned)
    assert panel.data_at(marker)[0] == pytest.approx(np.interp(2.0, state.xi, state.y) % (2 * np.pi))
    assert panel.particle_at(stage.frame, marker) == pytest.approx(2.0, abs=1e-3)


def test_the_neighbours_are_pale():
    stage = composed(SINE.with_view(panels=("u",)))
    panel, pixels, scale = stage.panels["u"], rgb(stage.image((960, 540))), stage.pixels_per_unit((960, 540))

    def ink_at(x):
        point = panel.point(x, np.sin(x)) * scale
        return 255 - pixels[round(point.y()) - 2 : round(point.y()) + 3, round(point.x())].min()

    assert ink_at(0.5) > 200 and 30 < ink_at(2 * np.pi + 0.5) < 100 and 30 < ink_at(-0.5) < 100


def test_marks_and_paths_stay_few_in_a_million_laps():
    t = 5e5 * LAP + 2
    scene = SINE.with_settings(t_end=1e6 * LAP).with_view(t=t, particles=True, panels=("u", "characteristics", "rho"))
    stage = composed(scene)
    low, high = stage.panels["characteristics"].y_span
    assert len(stage.frame.run.milestones) <= 48 and low < t < high < low + 7 * LAP
    assert sum(len(curve.line.x) for curve in items_in(stage, "characteristics", items.Curve)) < 30_000
    assert "breaking, loses nothing" in labels_in(stage, "u")
    assert labels_in(stage, "rho") == ["a wave on a circle has no $ρ$"]


def test_a_named_time_follows_alpha_within_a_move():
    steps = Keyframe(0.0, {"t": "breaking 2", "alpha": 0.0}), Keyframe(2.0, {"alpha": 0.5}, easing="linear")
    scene = replace(TENT.with_settings(t_end=12), keyframes=steps)
    times = []
    for second in (0, 1, 2):
        shot = playback.shot_at(scene, second)
        times.append(shot.resolved(run_for(shot).timetable).t)
        assert times[-1] == pytest.approx(TENT.with_settings(alpha=second / 4).solve().breakings(12).t[1])
    assert times[0] == pytest.approx(3 * np.pi / 2) and times[0] < times[1] < times[2]


def test_the_lines_exact_solution_is_never_shown():
    run = run_for(playback.scene_shot(sources.load("cosine").with_settings(periodic=True).with_view(exact=True)))
    assert run.exact is None and not run.has_exact and "on a circle" in run.remarks[-1]


def gif(tmp_path, scene):
    remarks, path = [], tmp_path / "a.gif"
    scene = scene.with_view(panels=("u",), style=replace(scene.view.style, header=False))
    run_export(Job(scene, path, (320, 180), fps=8, duration=1), lambda *_: None, remarks.append)
    with Image.open(path) as image:
        return [np.asarray(frame.convert("RGB")).astype(int) for frame in ImageSequence.Iterator(image)], remarks, scene


def test_a_gif_of_one_lap_has_even_steps_all_the_way_round(tmp_path):
    frames, remarks, scene = gif(tmp_path, SINE.with_settings(t_end=LAP))
    wanted = [staged(scene.with_view(t=k * LAP / 8), (320, 180))[1] for k in range(8)]
    assert not remarks and [int(np.argmin([np.abs(f - w).sum() for w in wanted])) for f in frames] == list(range(8))


@pytest.mark.parametrize(
    ("scene", "words"),
    [(SINE, "one lap, 8.885765"), (TENT.with_settings(alpha=0, form="symmetric", t_end=2 * np.pi), "u -0.25")],
)
def test_a_gif_that_cannot_loop_says_what_would(tmp_path, scene, words):
    assert words in " ".join(gif(tmp_path, scene)[1])


def test_the_closeup_takes_the_twin_that_is_zoomed_into_after_the_wave_has_travelled():
    scene = scene_of('formula = "5 + sin x"\ninterval = [0, "4pi"]', "alpha = 0\nt_end = 30\nperiodic = true")
    run = run_for(playback.scene_shot(scene))
    first, second = run.notable
    x = (3 * np.pi + 5 * second.t) % (4 * np.pi)
    stage = composed(scene.with_view(t=LAP + 1, panels=("u", "closeup"), camera=Camera((("x", (x - 1, x + 1)),))))
    assert stage.panels["closeup"].lens.stretch.xi == second.xi != first.xi
    assert [str(name) for name in run.timetable.breakings][:4] == ["1", "1b", "2", "2b"]


def test_a_conservative_lap_comes_round_with_no_jump_in_colour():
    scene = SINE.with_settings(t_end=LAP).with_view(panels=("u",), style=Style(header=False, legend=False))
    pictures = [staged(scene.with_view(t=part * LAP), (640, 360))[1] for part in (0.6, 0.998, 0)]
    assert [has_colour(picture, THEMES["light"].broken, least=20) for picture in pictures] == [True, False, False]
