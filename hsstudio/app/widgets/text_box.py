"""A few lines of plain text that act as they are typed."""

from PyQt6.QtCore import QEvent, Qt, pyqtSignal
from PyQt6.QtGui import QFocusEvent, QKeyEvent
from PyQt6.QtWidgets import QPlainTextEdit

from hsstudio.app.widgets.basic import asks_for_undo_keys, named
from hsstudio.app.widgets.keyboard import DeadKeys


class TextBox(QPlainTextEdit):
    """A few lines of text to type in. Enter and Esc finish, and Shift+Enter starts a new line."""

    entered = pyqtSignal(str)
    finished = pyqtSignal()

    def __init__(self, name: str, tip: str, lines: int) -> None:
        super().__init__()
        named(self, name, tip)
        DeadKeys(self, is_prose=True)
        self.setTabChangesFocus(True)
        self.setUndoRedoEnabled(False)
        self.setFixedHeight(lines * self.fontMetrics().lineSpacing() + 14)
        self._is_entering = False
        self._shown = ""
        self.textChanged.connect(self._enter)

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
        return not asks_for_undo_keys(event) and super().event(event)

    def keyPressEvent(self, event: QKeyEvent | None) -> None:
        if event is None:
            return
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if is_enter and Qt.KeyboardModifier.ShiftModifier in event.modifiers():
            self.insertPlainText("\n")
        elif is_enter or event.key() == Qt.Key.Key_Escape:
            self.finished.emit()
            event.setAccepted(self.isHidden())  # Else the window takes the focus back to the stage.
        else:
            super().keyPressEvent(event)
            event.accept()  # An arrow or Backspace with nothing to do here must not work the timeline.

    def focusOutEvent(self, event: QFocusEvent | None) -> None:
        super().focusOutEvent(event)
        self.finished.emit()

    def _enter(self) -> None:
        self._is_entering = True
        try:
            self.entered.emit(self.text())
        finally:
            self._is_entering = False
