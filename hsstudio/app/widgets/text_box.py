"""A few lines of plain text that act as they are typed."""

import math
from collections.abc import Callable

from PyQt6.QtCore import QEvent, QMimeData, QSizeF, Qt, pyqtSignal
from PyQt6.QtGui import QFocusEvent, QFontMetricsF, QKeyEvent
from PyQt6.QtWidgets import QPlainTextEdit, QSizePolicy

from hsstudio.app.widgets.basic import asks_for_undo_keys, named
from hsstudio.app.widgets.keyboard import DeadKeys

_MOST_LINES = 12


class TextBox(QPlainTextEdit):
    """Text to type in, which grows to show all of it. Enter and Esc finish, and Shift+Enter starts a new line."""

    entered = pyqtSignal(str)
    finished = pyqtSignal()

    def __init__(self, name: str, tip: str, lines: int, is_formula: bool = False) -> None:
        super().__init__()
        named(self, name, tip)
        DeadKeys(self, is_prose=not is_formula)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setTabChangesFocus(True)
        self.setUndoRedoEnabled(False)
        self.is_page = False  # In a page, Enter starts a new line.
        self.is_refused: Callable[[], bool] = lambda: False  # Then Enter keeps the cursor here, to mend the text.
        self._least_lines, self._is_formula, self._margin = lines, is_formula, 2 if is_formula else 3
        self._is_entering = False
        self._shown = ""
        self.textChanged.connect(self._enter)
        if (document := self.document()) is not None and (layout := document.documentLayout()) is not None:
            document.setDocumentMargin(self._margin)
            layout.documentSizeChanged.connect(self._fit)
        self._fit(QSizeF(0, 1))

    def insert(self, text: str) -> None:
        """Put the text in at the cursor, as if it were typed."""
        self.insertPlainText(" ".join(text.splitlines()) if self._is_formula else text)

    def insertFromMimeData(self, source: QMimeData | None) -> None:
        if source is not None:
            self.insert(source.text())

    def text(self) -> str:
        """Return the present text."""
        return self.toPlainText()

    def set_text(self, text: str) -> None:
        """Replace the text without a signal."""
        self.blockSignals(True)
        self.setPlainText(text)
        self.blockSignals(False)
        self._shown = text

    def show_value(self, text: str) -> None:
        """Show the scene's value. What the user is typing stays until the value changes by some other way."""
        if text != self._shown and not self._is_entering:
            self.set_text(text)
        self._shown = text

    def event(self, event: QEvent | None) -> bool:
        """Leave Undo and Redo to the main window, since all that is typed goes into the scene at once."""
        if event is not None and event.type() == QEvent.Type.Show and (document := self.document()) is not None:
            self._fit(document.size())  # Its frame and its font are known only now.
        return not asks_for_undo_keys(event) and super().event(event)

    def keyPressEvent(self, event: QKeyEvent | None) -> None:
        if event is None:
            return
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if (
            is_enter
            and not self._is_formula
            and (self.is_page or Qt.KeyboardModifier.ShiftModifier in event.modifiers())
        ):
            self.insertPlainText("\n")
        elif is_enter and self.is_refused():
            event.accept()
        elif is_enter or event.key() == Qt.Key.Key_Escape:
            self.finished.emit()
            event.setAccepted(self.isHidden())  # Else the window takes the focus back to the stage.
        else:
            super().keyPressEvent(event)
            event.accept()  # An arrow or Backspace with nothing to do here must not work the timeline.

    def focusOutEvent(self, event: QFocusEvent | None) -> None:
        super().focusOutEvent(event)
        self.finished.emit()

    def _fit(self, size: QSizeF) -> None:
        """A plain text's height is its number of lines."""
        lines = min(max(round(size.height()), self._least_lines), _MOST_LINES)
        self.ensurePolished()
        line = math.ceil(QFontMetricsF(self.font()).lineSpacing())
        self.setFixedHeight(lines * line + 2 * (self.frameWidth() + self._margin) + 1)
        policy = Qt.ScrollBarPolicy  # A bar that comes for a moment would narrow the lines, and make more of them.
        self.setVerticalScrollBarPolicy(policy.ScrollBarAlwaysOff if lines < _MOST_LINES else policy.ScrollBarAsNeeded)

    def _enter(self) -> None:
        self._is_entering = True
        try:
            self.entered.emit(self.text())
        finally:
            self._is_entering = False
