"""The names of compared curves, each beside its own curve where no other comes near."""

import math
from collections.abc import Mapping

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from PyQt6.QtCore import QRectF

from hsstudio.results.overlays import EXACT, Overlay
from hsstudio.stage.frame import Frame
from hsstudio.stage.layer import Layer
from hsstudio.stage.lines import Line
from hsstudio.stage.text.captions import prose
from hsstudio.stage.text.labels import width_of
from solver.arrays import Floats

_SIZE, _GAP = 20.0, 5.0
_COLUMNS, _STRIDE = 120, 8  # The curves are looked at in so many columns, and a name may start at every few.
_CLEAR = 8.0  # the distance from all else at which a name shows fully
_WIDEST = 0.45  # of the panel


def name_curves(
    layer: Layer, frame: Frame, main: Line, others: Mapping[Overlay, Line], words: list[QRectF], is_still: bool = False
) -> None:
    """Write the name of each variant, and of the main curve, and add their boxes to the `words`.

    A name has its favourite places in a fixed order. As the curves move, it fades out of one and into the next, so
    that it never jumps. Curves that are `is_still` need no fading.
    """
    plot, theme = layer.plot, frame.theme
    named = [
        (overlay.name, theme.for_text(theme.stroke_of(overlay)[0]), frame.overlays[overlay], index)
        for index, overlay in enumerate(others, start=1)
        if overlay.number != EXACT
    ]
    if not named or not theme.shows_legend:
        return
    named.append((frame.run.name, theme.ink, max(opacity for _, _, opacity, _ in named), 0))
    x = np.linspace(plot.left, plot.right, _COLUMNS + 1)
    heights = np.array([np.interp(x, line.x, line.y, np.nan, np.nan) for line in (main, *others.values())])
    is_resting = frame.shot.seconds is None or (frame.shot.in_movie and frame.shot.in_movie.moving_from is None)
    for name, ink, opacity, index in named:
        text = prose(name.text, {}) if name.is_prose else None
        width = (width_of(name.text) if text is None else text.width) * _SIZE
        above, below = (0.85, 0.3) if text is None else (max(text.line.above, 0.85), max(text.line.below, 0.3))
        if width > _WIDEST * plot.area.width():
            continue
        box, clearness, is_sure = _best_place(plot.area, heights, index, width, (above + below) * _SIZE, words)
        if (
            clearness := float(clearness > 0.3) if is_still or is_resting else min(8 * (clearness - 0.3), 1) * is_sure
        ) > 0:
            with layer.faded(opacity * clearness):
                if text is None:
                    layer.label(name.text, box.left(), box.top() + above * _SIZE, _SIZE, ink)
                else:
                    layer.prose(text, box, box.top() + above * _SIZE, _SIZE, ink)
            words.append(box)


def _best_place(
    area: QRectF, heights: Floats, own: int, width: float, height: float, words: list[QRectF]
) -> tuple[QRectF, float, float]:
    """The box, how clear it is from 0 to 1, and how far it is ahead of the next best, from 0 to 1."""
    step = area.width() / _COLUMNS
    windows = sliding_window_view(heights[:, 1:-1], math.ceil(width / step) + 1, axis=1)[:, ::-_STRIDE]
    highest, lowest = windows.min(axis=2), windows.max(axis=2)
    left = area.right() - step * (windows.shape[2] + _STRIDE * np.arange(windows.shape[1]))
    top = np.array([highest[own] - _GAP - height, lowest[own] + _GAP])
    gaps = np.maximum(highest[:, None] - top - height, top - lowest[:, None]) - _GAP
    gaps[own] = np.minimum(top - area.top(), area.bottom() - top - height)
    clear = np.nan_to_num(np.fmin.reduce(gaps), nan=-_CLEAR)
    clear = np.fmin(clear, np.nan_to_num(2.2 * height - lowest[own] + highest[own], nan=-_CLEAR))  # Its curve is near.
    for box in words:
        aside = np.maximum(box.left() - left - width, left - box.right())
        clear = np.fmin(clear, np.maximum(aside, np.maximum(box.top() - top - height, top - box.bottom())))
    clear = np.clip(clear / _CLEAR, -1, 1).T.ravel()
    scores = clear - 0.02 * np.arange(len(clear))
    second, best = np.argsort(scores)[-2:].tolist()
    box = QRectF(left[best // 2], top[best % 2, best // 2], width, height)
    return box, float(clear[best]), min(float(scores[best] - scores[second]) / 0.0199, 1.0)
