"""The ramp u = 1 − x on [0, 1] collapses at t = 2, into the point x = 3/2. Its particles have ξ = 2x."""

import numpy as np
import pytest
from PyQt6.QtCore import QPointF
from support import items_in, scene_of, staged

import hsstudio
from hsstudio.stage import items
from hsstudio.stage.compositor import Depth


def ramp(view):
    return scene_of("points = [[0, 1], [1, 0]]", 'projection = "none"\nalpha = 0', f"[view]\n{view}")


def fated(stage, panel, depths=Depth):
    """Each curve that is coloured by fate, as its points in the panel's units and the tags of its pieces."""
    plot, curves = stage.panels[panel], items_in(stage, panel, items.Curve, depths)
    lines = (curve.line for curve in curves if isinstance(curve.pens, dict))
    return [
        (np.array([plot.data_at(QPointF(*p)) for p in zip(each.x, each.y, strict=True)]).T, each.tags) for each in lines
    ]


@pytest.mark.parametrize("part", [0.25, 0.5, 1.0])
def test_an_atom_opens_into_an_interval(part):
    stage, _ = staged(ramp(f'panels = ["u", "F"]\nt = 2\nlagrangian = {part}'))
    (((x, energy), _),) = fated(stage, "F")
    assert np.interp(1.5 * (1 - part) + part * np.arange(3), x, energy) == pytest.approx([0, 0.5, 1], abs=1e-6)


def test_titles_name_both_ends_and_nothing_in_between():
    panels = (staged(ramp(f'panels = ["u"]\nlagrangian = {part}'))[0].panels["u"] for part in (0, 0.5, 1))
    words = [(panel.title, panel.x_label) for panel in panels]
    assert words == [("Wave  $u(t, x)$", "$x$"), ("Wave  $$", "$x → ξ$"), ("Wave  $U(t, ξ)$", "$ξ$")]


def test_unfolded_on_a_circle_the_wave_has_a_slope_of_at_most_one_half():
    """U_ξ² = y_ξ V_ξ, and y_ξ + V_ξ = 1 at t = 0."""
    scene = scene_of(
        'formula = "sin(2 pi x)"\ninterval = [0, 1]', "periodic = true", '[view]\npanels = ["u"]\nlagrangian = 1'
    )
    ((points, _),) = fated(stage := staged(scene)[0], "u")
    left, right = stage.panels["u"].x_span
    xi, u = points[:, (left < points[0]) & (points[0] < right)]
    assert np.max(np.abs(np.diff(u)) - 0.5 * np.diff(xi)) < 1e-3 and np.ptp(u) == pytest.approx(2, abs=0.01)


def test_the_history_hides_what_lies_behind_an_earlier_wave():
    stage, _ = staged(scene_of('formula = "10 + e^(-4x^2)"', "t_end = 2", '[view]\npanels = ["history"]'))
    waves = fated(stage, "history", [Depth.STATIC])[::-1]
    assert len(waves) > 20 and any((tags < 0).any() for _, tags in waves)
    for index, ((x, height), tags) in enumerate(waves[1:], 1):
        middles = (x[1:] + x[:-1])[tags >= 0] / 2, (height[1:] + height[:-1])[tags >= 0] / 2
        front = np.max([np.interp(middles[0], *earlier) for earlier, _ in waves[:index]], axis=0)
        assert (middles[1] > front - 1 / stage.panels["history"].y_scale).all()


def test_the_present_wave_starts_at_its_time_on_the_axis():
    (((_, height), _),) = fated(staged(ramp('panels = ["history"]\nt = 1.5'))[0], "history", [Depth.LIVE])
    assert height[0] == pytest.approx(1.5)


def test_the_history_is_vector(tmp_path):
    text = hsstudio.render(ramp('panels = ["history"]'), tmp_path / "a.svg").read_text(encoding="utf-8")
    assert "<image" not in text and text.count("<p") > 30


def test_a_zoom_to_the_front_holds_its_crest_and_its_trough():
    view = "[view]\npanels = ['u']\nt = 2\ncamera = {breaking = 1, front = true}"
    scene = scene_of('formula = "-x e^(-x^2) + 0.3 e^(-4(x-2)^2)"', rest=view)
    spans, x = staged(scene)[0].spans, np.linspace(-1, 0.5, 3001)
    u = scene.solve().at(2).u(x)
    crest, trough = np.flatnonzero(np.diff(np.sign(np.diff(u))))[[0, -1]]
    assert spans["x"][0] < x[crest] < x[trough] < spans["x"][1] and np.ptp(spans["x"]) < 2
    assert spans["u"][0] < u[trough] < u[crest] < spans["u"][1]
