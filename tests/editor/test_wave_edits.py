import numpy as np
import pytest

from hsstudio.editor import wave_edits
from hsstudio.files import sources
from solver.drawing.simplify import simplified

RAMP = sources.load("ramp")


def test_a_preset_becomes_a_few_points_close_to_it():
    scene = wave_edits.as_points(sources.load("cosine"))
    x, u = wave_edits.corners(scene).T
    dense = np.linspace(0, 4, 999)
    assert len(x) < 50 and np.abs(np.interp(dense, x, u) - np.cos(np.pi * dense)).max() < 0.06
    assert scene.problem.settings.projection == "none"


def test_the_multipeakon_keeps_its_corners_and_its_atom():
    wave = wave_edits.as_points(sources.load("multipeakon")).problem.wave
    assert (wave.points.rows.tolist(), wave.atoms) == ([[0, 0], [1, 1], [2, 0]], ((0, 0.5, 0.5),))


def test_a_corner_cannot_pass_its_neighbour():
    assert wave_edits.corners(wave_edits.with_corner_moved(RAMP, 0, 5, 2, gap=0.125)).tolist() == [[0.875, 2], [1, 0]]


@pytest.mark.parametrize("order", [1, -1])
def test_a_stroke_replaces_what_is_under_it_and_ignores_turning_back(order):
    stroke = np.array([[0.5, 0], [1, 1], [1.5, 0], [1.4, 0], [1.5, 0]])[::order]
    x, u = wave_edits.corners(
        wave_edits.with_corners(RAMP, wave_edits.with_stroke(wave_edits.corners(RAMP), stroke, (0.01, 0.01)))
    ).T
    assert np.interp([0, 0.5, 1, 1.5], x, u).tolist() == [1, 0, 1, 0]


def test_simplifying_keeps_every_point_within_the_tolerance():
    x = np.linspace(0, 1, 2001)
    keep = simplified(x, x**2, 1e-3)
    assert len(keep) < 25 and np.abs(np.interp(x, x[keep], x[keep] ** 2) - x**2).max() <= 1e-3 * np.sqrt(5)
