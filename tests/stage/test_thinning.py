"""Speed must not change the picture."""

import numpy as np
import pytest
from support import scene_of, staged

from hsstudio.files import sources
from hsstudio.problem.problem import Problem, Settings
from hsstudio.problem.wave import Points, Wave
from hsstudio.scene.camera import Camera
from hsstudio.scene.scene import Scene

SIZE = (1920, 1080)  # A stage unit is then a pixel.
NOISE = np.random.default_rng(1).normal(size=30_000) / 50
NOISE[12_345] = 1
NOISY = Scene(
    Problem(Wave(points=Points(np.linspace(0, 4, len(NOISE)), NOISE)), Settings(projection="none", t_end=0.02))
)
CUSP = sources.load("cusp").with_settings(dx=1e-5)
COSINE = sources.load("cosine").with_settings(dx=2e-5)
TIP = (-1.6 * 1.5**3 / 54, -1.6 * 1.5**2 / 18)


def zoomed(scene, t, x, u, width, height):
    return scene.with_view(t=t, camera=Camera((("x", (x - width, x + width)), ("u", (u - height, u + height)))))


CASES = {
    "cusp's tip": CUSP.with_view(t=1.5),
    "cusp at the start": CUSP,
    "jump of F": sources.load("multipeakon").with_settings(dx=1e-5).with_view(t=2),
    "jump of G": COSINE.with_settings(alpha=1.0).with_view(t=1.1),
    "α(x)": COSINE.with_settings(alpha="0.5 + 0.4 sin(9x)").with_view(t=1.2),
    "narrow bump": scene_of('formula = "e^(-1e7 (x - 0.3137)^2)"', "dx = 5e-5\nt_end = 1e-4"),
    "noise": NOISY.with_view(t=0.01),
    "deep zoom on the tip": zoomed(CUSP, 1.5, *TIP, 1e-6, 2e-4),
    "deep zoom on noise": zoomed(NOISY, 0, 2, 0, 0.003, 0.05),
}


def furthest(points, x, y):
    """The largest distance from the points to the polyline, whose x does not decrease."""
    worst = 0.0
    for chunk in np.array_split(points, max(len(points) // 200, 1)):
        first, last = np.searchsorted(x, (chunk[:, 0].min() - 1, chunk[:, 0].max() + 1))
        near = np.column_stack((x, y))[max(first - 1, 0) : last + 1]
        start, step = near[:-1], np.diff(near, axis=0)
        offset = chunk[:, None] - start
        along = np.clip((offset * step).sum(-1) / np.maximum((step**2).sum(-1), 1e-300), 0, 1)
        worst = max(worst, np.linalg.norm(offset - along[..., None] * step, axis=-1).min(axis=1).max())
    return worst


@pytest.mark.parametrize("case", CASES)
def test_the_drawn_curves_are_within_half_a_pixel_of_the_full_ones(case):
    stage, _ = staged(CASES[case], SIZE)
    frame = stage.frame
    state = frame.solution.at(frame.t)
    full = np.array([state.xi, state.y, state.U, state.V, state.H])
    for name in ("u", "F", "y", "U", "V", "H"):
        panel = stage.panels[name]
        for graph in panel.graphs():
            drawn = panel.line(frame, frame.outline.values, frame.outline.fate, graph.y_row)
            x, y = panel.stage_x(full[graph.x_row]), panel.stage_y(full[graph.y_row])
            seen = (x >= panel.left) & (x <= panel.right) & (y >= panel.top) & (y <= panel.bottom)
            assert seen.any()
            assert furthest(np.column_stack((x, y))[seen], drawn.x, drawn.y) <= 0.5, name


def test_a_smooth_frame_needs_no_more_nodes_at_a_million_cells():
    counts = [len(staged(COSINE.with_settings(dx=dx).with_view(t=0.9))[0].frame.outline.nodes) for dx in (4e-4, 4e-6)]
    assert counts[1] <= 1.2 * counts[0] < 400


def test_a_deep_zoom_brings_every_corner_back():
    stage, _ = staged(CASES["deep zoom on noise"], SIZE)
    panel, x = stage.panels["u"], np.linspace(0, 4, len(NOISE))
    drawn = panel.line(stage.frame, stage.frame.outline.values)
    inside = np.abs(x - 2) < 0.003
    assert all(np.abs(drawn.x - place).min() < 1e-6 for place in panel.stage_x(x[inside]))


def test_one_early_cell_among_a_million_shows_in_the_breaking_times():
    x = np.linspace(0, 1, 10**6)
    slopes = -1 - x[1:]
    slopes[400_000] = -4
    points = Points(x, np.append(0, np.cumsum(slopes * np.diff(x))))
    scene = Scene(Problem(Wave(points=points), Settings(projection="none", t_end=2.5))).overridden(panels=("tau",))
    stage, picture = staged(scene, SIZE)
    for place, tau in ((0.4, 0.5), (0.1, 2 / 1.1), (0.9, 2 / 1.9)):
        point = stage.panels["tau"].point(place + ((1 + place) ** 3 - 1) / 3, tau)
        assert picture[int(point.y()), int(point.x()), 2] < 100  # orange, on white
