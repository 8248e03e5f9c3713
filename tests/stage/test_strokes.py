"""The quick ways to stroke a line give the picture of Qt's plain way."""

import numpy as np
import pytest
from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QPainter
from PyQt6.QtWidgets import QGraphicsScene
from support import rgb

from hsstudio.stage import lines, strokes
from hsstudio.stage.canvas import blank_image
from hsstudio.stage.plot import Plot
from hsstudio.stage.theme import DASHED, DOTTED, THEMES, pen

X = np.linspace(10, 390, 200)
CURVES = {"smooth": (X, 100 + 80 * np.sin(X / 40)), "corners": ([10, 103, 103, 390], [150, 150, 41, 90])}


def ink(paint):
    image = blank_image((400, 200))
    image.fill(0xFFFFFF)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        paint(painter)
    return 1 - rgb(image) / 255


def plainly(painter, line, stroke):
    painter.setPen(stroke)
    painter.drawPolyline(line.polygon())


@pytest.mark.parametrize("curve", CURVES)
@pytest.mark.parametrize("dashes", [DASHED, DOTTED, THEMES["paper"].variant_dashes[3]])
def test_dashes(qapp, curve, dashes):
    x, y = np.array(CURVES[curve], dtype=float)
    line, stroke = lines.Line(x, y, np.zeros(len(x) - 1, dtype=np.intp)), pen("#000000", 3.0, dashes)
    quick, plain = (ink(lambda painter, draw=draw: draw(painter, line, stroke)) for draw in (strokes.draw, plainly))
    assert np.abs(quick - plain).sum() < 0.1 * plain.sum()


def test_runs_whose_ends_are_covered(qapp):
    x, y = CURVES["smooth"]
    pens = {fate: pen(name, 3.6) for fate, name in enumerate(("#0072b2", "#d77900", "#a3238e"))}
    tags = np.repeat([1, 0, 1, 2, 1, 2, 0, 2], 25)[:-1]

    def run_by_run(painter):
        for first in sorted(range(0, 200, 25), key=tags.__getitem__):
            plainly(painter, lines.Line(x[first : first + 26], y[first : first + 26], tags), pens[tags[first]])

    quick = ink(lambda painter: strokes.draw_tagged(painter, lines.Line(x, y, tags), pens))
    # An edge pixel with the coverage c showed c(1 − c) of the hidden end, which is at most a quarter.
    assert np.abs(quick - ink(run_by_run)).max() < 0.25 + 0.02


def test_thinned_noise_keeps_every_broken_cell_and_adds_none_far_from_one(qapp):
    plot = Plot(scene := QGraphicsScene(), "", "")
    plot.set_area(QRectF(0, 0, 300, 300))
    x, random = np.linspace(0, 1, 20_001), np.random.default_rng(0)
    tags = random.integers(0, 2, len(x) - 1)
    tags[broken := random.choice(len(tags), 20)] = 2
    line = lines.traced(plot, x, x, 1.0, tags)
    assert len(line.x) < len(x) / 10 and plot.scene() is scene
    places = 300 * (x[broken] + x[broken + 1]) / 2
    assert (line.tags[np.searchsorted(line.x, places) - 1] == 2).all()
    ends = np.concatenate((line.x[:-1][line.tags == 2], line.x[1:][line.tags == 2]))
    assert np.abs(ends[:, None] - places).min(axis=1).max() < 1.5
