"""Remarks on how a formula was read, each with a button that switches to the other reading."""

from collections.abc import Callable
from functools import partial

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QPushButton, QWidget

from hsstudio.app.widgets.basic import boxed, button, column, row, text_label
from hsstudio.formulas import Doubt

_BUTTON_TEXT_WIDTH = 220  # pixels, which the narrowest inspector has room for


class DoubtList(QWidget):
    """`switch` is called with the whole formula in its other reading."""

    def __init__(self, switch: Callable[[str], object]) -> None:
        super().__init__()
        self._switch = switch
        self.doubts: tuple[Doubt, ...] = ()
        self.buttons: list[QPushButton] = []
        self._entries: list[QWidget] = []
        self._column = column()
        self.setLayout(self._column)
        self.hide()

    def show_doubts(self, doubts: tuple[Doubt, ...]) -> None:
        if doubts == self.doubts:
            return
        for entry in self._entries:
            entry.hide()
            entry.deleteLater()
        self.doubts, self.buttons = doubts, []
        self._entries = [self._entry(doubt) for doubt in doubts]
        for entry in self._entries:
            self._column.addWidget(entry)
        self.setVisible(bool(doubts))

    def _entry(self, doubt: Doubt) -> QWidget:
        parts = column(text_label(doubt.remark, "remark", wrap=True), spacing=3)
        if doubt.other:
            text = self.fontMetrics().elidedText(
                f"Use {doubt.spelling}", Qt.TextElideMode.ElideMiddle, _BUTTON_TEXT_WIDTH
            )
            tip = "Rewrite the formula to this reading."
            self.buttons.append(button(text.replace("&", "&&"), tip, partial(self._switch, doubt.other)))
            parts.addLayout(row(self.buttons[-1], None))
        return boxed(parts)
