"""The band under the panels where captions go."""

from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QPainter

from hsstudio.scene.scene import Scene
from hsstudio.stage.frame import Frame
from hsstudio.stage.text.captions import prose

_SIZE, _HEIGHT = 32.0, 96.0


def caption_box(scene: Scene, page: QRectF) -> QRectF:
    """At the bottom of the page, and the same through a whole movie, so that the panels stay where they are."""
    has_caption = bool(scene.view.caption) or any(keyframe.caption for keyframe in scene.keyframes)
    height = _HEIGHT if has_caption else 0.0
    return QRectF(page.left() + 40, page.bottom() - height, page.width() - 80, height)


def paint_caption(painter: QPainter, frame: Frame, box: QRectF) -> None:
    if caption := frame.shot.scene.view.caption:
        prose(caption, frame.live_values).paint_block(painter, box, _SIZE, frame.theme.ink)
