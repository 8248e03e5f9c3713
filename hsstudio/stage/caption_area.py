"""The band under the panels where captions go."""

from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QPainter

from hsstudio.stage.frame import Frame
from hsstudio.stage.medium import PAGE, PIXELS, TALK
from hsstudio.stage.text.captions import prose, with_sample_numbers

_HEIGHT, _PADDING = 96.0, 10.0
_LARGEST_SHARE = 0.4  # of the page's height. Beyond it, the type shrinks.


def caption_box(frame: Frame, caption: str, page: QRectF) -> QRectF:
    """Return the band at the bottom of the page, for a step with this caption.

    In pixels, two lines are kept free through a whole movie that has captions, so that the panels stay where they
    are. Long plain text shrinks into them, and only tall maths takes more, in its own step.
    In a talk and on a page, each step has just the room that its own caption needs.
    """
    scene, medium = frame.shot.scene, frame.theme.medium
    box = page if medium is PAGE else page.adjusted(40, 0, -40, 0)
    is_kept_free = medium is PIXELS and (caption or any(keyframe.caption for keyframe in scene.keyframes))
    least = height = _HEIGHT if is_kept_free else 0.0
    if caption:
        text = with_sample_numbers(caption, scene)
        if not is_kept_free or text.line.is_tall or text.has_displayed_maths:
            height = max(
                height, text.block(medium.caption_size, box.width()).height + _PADDING * (1 + (medium is TALK))
            )
    height = min(height, max(_LARGEST_SHARE * page.height(), least))
    return QRectF(box.left(), page.bottom() - height, box.width(), height)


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
