"""The band under the panels where captions go."""

from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QPainter

from hsstudio.scene.scene import Scene
from hsstudio.stage.frame import Frame
from hsstudio.stage.medium import PAGE, PIXELS
from hsstudio.stage.text.captions import prose, sample_values
from hsstudio.stage.text.lettering import cached_by_typeface

_HEIGHT, _PADDING = 96.0, 10.0
_LARGEST_SHARE = 0.4  # of the page's height. Beyond it, the type shrinks.


def caption_box(scene: Scene, page: QRectF) -> QRectF:
    """At the bottom of the picture, and the same through a whole movie, so that the panels stay where they are."""
    captions = _captions_of(scene)
    width = page.width() - 80
    needed = _needed_height(captions, tuple(sample_values(scene).items()), width) if captions else 0.0
    height = min(needed, max(_LARGEST_SHARE * page.height(), _HEIGHT))
    return QRectF(page.left() + 40, page.bottom() - height, width, height)


def page_caption_box(scene: Scene, page: QRectF) -> QRectF:
    """The same on a page, where it is just as high as the captions need."""
    blocks = (prose(text, sample_values(scene)).block(PAGE.caption_size, page.width()) for text in _captions_of(scene))
    height = min(max((block.height + _PADDING for block in blocks), default=0.0), _LARGEST_SHARE * page.height())
    return QRectF(page.left(), page.bottom() - height, page.width(), height)


def paint_caption(painter: QPainter, frame: Frame, box: QRectF) -> None:
    """The frame's caption, centred in the box from `caption_box`."""
    if caption := frame.shot.scene.view.caption:
        size = frame.theme.medium.caption_size
        prose(caption, frame.live_values).paint_block(painter, box, size, frame.theme.ink)


def is_caption_cramped(frame: Frame, box: QRectF) -> bool:
    """Whether the caption has to shrink so far, to fit the box, that it cannot be read."""
    medium, caption = frame.theme.medium, frame.shot.scene.view.caption
    if not (caption and medium.smallest_size):
        return False
    size = prose(caption, frame.live_values).fitted(medium.caption_size, box.width(), box.height()).size
    return size < medium.smallest_size


def _captions_of(scene: Scene) -> frozenset[str]:
    return frozenset((scene.view.caption, *(keyframe.caption for keyframe in scene.keyframes))) - {""}


@cached_by_typeface(maxsize=16)
def _needed_height(captions: frozenset[str], values: tuple[tuple[str, str], ...], width: float) -> float:
    """Two lines, unless tall or displayed maths needs more. Long plain text shrinks instead."""
    height = _HEIGHT
    for caption in captions:
        text = prose(caption, dict(values))
        if text.line.is_tall or text.has_displayed_maths:
            height = max(height, text.block(PIXELS.caption_size, width).height + _PADDING)
    return height
