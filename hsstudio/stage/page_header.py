"""The header of a page: the title, the present values and the legend, wrapped onto as many lines as they need."""

from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QPainter

from hsstudio.stage.compositor import Depth
from hsstudio.stage.frame import Frame
from hsstudio.stage.header import fate_entries, run_entries, title_of, value_texts
from hsstudio.stage.legend import LINE_HEIGHT, Entry, paint_wrapped, wrapped_legend
from hsstudio.stage.medium import PAGE
from hsstudio.stage.text.captions import prose, sample_values

TITLE_SIZE = 23.0

_LOWEST_PANEL = PAGE.least_area[1] + PAGE.least_margins[1] + PAGE.least_margins[3]
_WIDEST_ERROR = "error of $u$ $= 0.0×10^{-00}$"


class PageHeader:
    """Numbers that change have room for their widest, so that its height stays the same through a movie."""

    def __init__(self, box: QRectF, frame: Frame) -> None:
        theme, scene = frame.theme, frame.shot.scene
        self._box = box
        self._title_height = 0.0
        if theme.shows_title and scene.title:
            title = prose(scene.title, sample_values(scene)).as_title()
            self._title_height = title.block(TITLE_SIZE, box.width()).height + 2
        self._groups: list[list[Entry]] = []
        if theme.shows_header:
            self._groups.append([Entry(text, (), 0, sample=sample) for text, sample in value_texts(frame)])
        if theme.shows_legend:
            error = [Entry("", (), 0, sample=_WIDEST_ERROR)] if frame.run.exact is not None else []
            self._groups += [fate_entries(theme), run_entries(frame) + error]
        self._lines = wrapped_legend(self._groups, box.width())
        height = self._title_height + LINE_HEIGHT * len(self._lines)
        self.is_left_out = height > max(box.height() - _LOWEST_PANEL, 0)
        if self.is_left_out:
            self._title_height, self._lines, height = 0.0, [], 0.0
        self.bottom = box.top() + height

    def layer_key(self, frame: Frame, depth: Depth) -> object:
        """Nothing of it is cached."""
        return None

    def paint_layer(self, painter: QPainter, frame: Frame, depth: Depth) -> None:
        if depth is not Depth.LIVE:
            return
        box, ink = self._box, frame.theme.ink
        if self._title_height:
            title = title_of(frame).fitted(TITLE_SIZE, box.width(), self._title_height)
            title.paint(painter, box.left(), box.top(), ink, bold=True)
        # The error needs the ranges of the panels, so it is filled in only here.
        lines = [
            [each if each.markup else each._replace(markup=f"error of $u$ ${frame.exact_error}$") for each in line]
            for line in self._lines
        ]
        paint_wrapped(painter, lines, box.left(), box.top() + self._title_height, ink, box.width())
