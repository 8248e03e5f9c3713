"""The band under the panels where captions go."""

from functools import lru_cache

from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QPainter

from hsstudio.scene.scene import Scene
from hsstudio.stage.frame import Frame
from hsstudio.stage.text.captions import prose, sample_values

_SIZE, _HEIGHT, _PADDING = 32.0, 96.0, 10.0
_LARGEST_SHARE = 0.4  # of the page's height. Beyond it, the type shrinks.


def caption_box(scene: Scene, page: QRectF) -> QRectF:
    """At the bottom of the page, and the same through a whole movie, so that the panels stay where they are."""
    captions = frozenset((scene.view.caption, *(keyframe.caption for keyframe in scene.keyframes))) - {""}
    width = page.width() - 80
    needed = _needed_height(captions, tuple(sample_values(scene).items()), width) if captions else 0.0
    height = min(needed, max(_LARGEST_SHARE * page.height(), _HEIGHT))
    return QRectF(page.left() + 40, page.bottom() - height, width, height)


def paint_caption(painter: QPainter, frame: Frame, box: QRectF) -> None:
    """The frame's caption, centred in the box from `caption_box`."""
    if caption := frame.shot.scene.view.caption:
        prose(caption, frame.live_values).paint_block(painter, box, _SIZE, frame.theme.ink)


@lru_cache(maxsize=16)
def _needed_height(captions: frozenset[str], values: tuple[tuple[str, str], ...], width: float) -> float:
    """Two lines, unless tall or displayed maths needs more. Long plain text shrinks instead."""
    height = _HEIGHT
    for caption in captions:
        text = prose(caption, dict(values))
        if text.line.is_tall or text.has_displayed_maths:
            height = max(height, text.block(_SIZE, width).height + _PADDING)
    return height
