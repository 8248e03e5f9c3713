"""The band under the panels where captions go."""

from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QPainter

from hsstudio.scene.scene import Scene
from hsstudio.stage.frame import Frame
from hsstudio.stage.text.captions import prose, sample_values
from hsstudio.stage.text.lettering import cached_by_typeface, smallest_size

_SIZE, _HEIGHT, _PADDING = 32.0, 96.0, 10.0
_SIZE_ON_PAGE = 20.0
_LARGEST_SHARE = 0.4  # of the page's height. Beyond it, the type shrinks.


def caption_box(scene: Scene, page: QRectF, is_on_page: bool = False) -> QRectF:
    """At the bottom of the page, and the same through a whole movie, so that the panels stay where they are."""
    captions = frozenset((scene.view.caption, *(keyframe.caption for keyframe in scene.keyframes))) - {""}
    if is_on_page:
        blocks = (prose(caption, sample_values(scene)).block(_SIZE_ON_PAGE, page.width()) for caption in captions)
        height = min(max((block.height + _PADDING for block in blocks), default=0.0), _LARGEST_SHARE * page.height())
        return QRectF(page.left(), page.bottom() - height, page.width(), height)
    width = page.width() - 80
    needed = _needed_height(captions, tuple(sample_values(scene).items()), width) if captions else 0.0
    height = min(needed, max(_LARGEST_SHARE * page.height(), _HEIGHT))
    return QRectF(page.left() + 40, page.bottom() - height, width, height)


def paint_caption(painter: QPainter, frame: Frame, box: QRectF) -> None:
    """The frame's caption, centred in the box from `caption_box`."""
    if caption := frame.shot.scene.view.caption:
        size = _SIZE_ON_PAGE if frame.theme.is_on_page else _SIZE
        prose(caption, frame.live_values).paint_block(painter, box, size, frame.theme.ink)


def is_caption_cramped(frame: Frame, box: QRectF) -> bool:
    """Whether, on a page, the caption has to shrink to fit the box."""
    block = prose(frame.shot.scene.view.caption, frame.live_values).fitted(_SIZE_ON_PAGE, box.width(), box.height())
    return block.size < smallest_size()


@cached_by_typeface(maxsize=16)
def _needed_height(captions: frozenset[str], values: tuple[tuple[str, str], ...], width: float) -> float:
    """Two lines, unless tall or displayed maths needs more. Long plain text shrinks instead."""
    height = _HEIGHT
    for caption in captions:
        text = prose(caption, dict(values))
        if text.line.is_tall or text.has_displayed_maths:
            height = max(height, text.block(_SIZE, width).height + _PADDING)
    return height
