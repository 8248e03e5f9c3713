"""A step's notes for the speaker, with their maths set."""

import re
from collections.abc import Mapping

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PyQt6.QtWidgets import QAbstractScrollArea, QFrame, QScrollBar

from hsstudio.app.widgets.basic import scaled
from hsstudio.stage.text.captions import prose
from hsstudio.stage.text.paragraph import Block, one_line, wrapped
from hsstudio.stage.text.spoken import spoken

_SIZES = (30, 27, 24, 21, 18)  # pixels. The largest that fits is taken, and with the last the notes scroll.
_GAP = 0.6  # between paragraphs, in ems
_MARGIN = 6


class SpeakerNotes(QAbstractScrollArea):
    """Shows a text in paragraphs, in type as large as fits."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Speaker's notes")
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # The arrows are the clicker's.
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.blocks: list[Block] = []
        self._text, self._values = "", dict[str, str]()
        self._bar = QScrollBar()
        self._bar.setSingleStep(scaled(_SIZES[-1]))
        self.setVerticalScrollBar(self._bar)

    @property
    def spoken(self) -> str:
        """The notes as plain text."""
        return spoken(self._text, self._values)

    def show_text(self, text: str, values: Mapping[str, str]) -> None:
        """Show the text with these live values. Another text starts at its top."""
        if (text, values) != (self._text, self._values):
            if text != self._text:
                self._bar.setValue(0)
            self._text, self._values = text, dict(values)
            self._lay_out()

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        self._lay_out()

    def paintEvent(self, event: QPaintEvent | None) -> None:
        ink, top = self.palette().text().color().name(), float(_MARGIN - self._bar.value())
        with QPainter(self.viewport()) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for block in self.blocks:
                left = _MARGIN + block.is_right_to_left * (self._room - block.width)
                block.paint(painter, left, top, ink)
                top += block.height + _GAP * block.size

    @property
    def _room(self) -> float:
        """The width of a line. It leaves room for the scroll bar, so that its coming changes nothing."""
        return max(self.width() - self._bar.sizeHint().width() - 2 * _MARGIN, 1)

    def _lay_out(self) -> None:
        paragraphs = [prose(text, self._values) for text in re.split(r"\n\s*\n", self._text) if text.strip()]
        for size in map(scaled, _SIZES):
            self.blocks = []
            for text in paragraphs:
                lines = tuple(one_line(tuple(line)) for line in wrapped(text.words, self._room / size))
                block = Block(lines, size, text.digits, text.is_right_to_left)
                self.blocks.append(block._replace(size=size * self._room / max(block.width, self._room)))
            spare = self.height() - _MARGIN - sum(block.height + _GAP * block.size for block in self.blocks)
            if spare >= 0:
                break
        self._bar.setRange(0, max(round(-spare), 0))
        self._bar.setPageStep(self.height())
        if (viewport := self.viewport()) is not None:
            viewport.update()
