"""Typing maths where ^ is a dead key, and single-key commands where the letters are not Latin."""

import re
import sys
import unicodedata

from PyQt6.QtCore import QEvent, QObject, Qt
from PyQt6.QtGui import QGuiApplication, QInputMethodQueryEvent, QKeyEvent
from PyQt6.QtWidgets import QLineEdit, QPlainTextEdit

__all__ = ["DeadKeys", "as_latin"]

_SIGNS: dict[int, str] = {Qt.Key.Key_Dead_Circumflex: "^", Qt.Key.Key_Dead_Tilde: "~"}
_MARKS = re.compile(
    r"(?P<opens>\\[(\[]|\\begin\{(?:equation|displaymath|align|gather))"
    r"|(?P<closes>\\[)\]]|\\end\{(?:equation|displaymath|align|gather))"
    r"|(?P<words>\\(?:text[a-z]*|mbox)\s*\{)|\\.|\$\$?|[{}]"
)
# What a US keyboard has on each key, by X11's and Wayland's codes, and by those of macOS.
_US_ROWS = {24: "qwertyuiop[]", 38: "asdfghjkl;'", 52: "zxcvbnm,./"}
_US_KEYS = {first + i: char for first, row in _US_ROWS.items() for i, char in enumerate(row)}
_MAC_KEYS = dict(enumerate("asdfhgzxcv§bqweryt123465=97-80]ou[ip\rlj'k;\\,/nm."))


class DeadKeys(QObject):
    """Makes a dead ^ or ~ type itself in a field: everywhere in a formula, and within maths if the text `is_prose`.

    On Linux the input method would make x² of x^2 and ex of e^x before the field hears of it, so it is switched off
    there. Windows and macOS lose no ^, and are left alone.
    """

    def __init__(self, field: QLineEdit | QPlainTextEdit, is_prose: bool = False) -> None:
        super().__init__(field)
        self.is_prose = is_prose
        self._just_typed = ""
        if sys.platform not in ("win32", "darwin"):
            field.installEventFilter(self)
            field.cursorPositionChanged.connect(self._ask_again)
            field.textChanged.connect(self._ask_again)

    def eventFilter(self, field: QObject | None, event: QEvent | None) -> bool:
        if not isinstance(field, QLineEdit | QPlainTextEdit):
            return False
        if isinstance(event, QInputMethodQueryEvent) and self._is_in_maths(field):
            field.event(event)
            event.setValue(Qt.InputMethodQuery.ImEnabled, False)
            return True
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() != Qt.Key.Key_Shift:
            return self._press(field, event)
        return False

    def _press(self, field: QLineEdit | QPlainTextEdit, event: QKeyEvent) -> bool:
        sign, before, self._just_typed = _SIGNS.get(event.key(), ""), self._just_typed, ""
        if before and (sign == before or event.key() == Qt.Key.Key_Space):
            return True  # Those who are used to a dead key finish it with a space, or press it twice.
        if not (sign and self._is_in_maths(field)):
            return False
        field.keyPressEvent(QKeyEvent(QEvent.Type.KeyPress, ord(sign), Qt.KeyboardModifier.NoModifier, sign))
        self._just_typed = sign
        return True

    def _is_in_maths(self, field: QLineEdit | QPlainTextEdit) -> bool:
        if not self.is_prose:
            return True
        if isinstance(field, QLineEdit):
            text, cursor = field.text(), field.cursorPosition()
        else:
            text, cursor = field.toPlainText(), field.textCursor().position()
        return _ends_in_maths(text.encode("utf-16-le")[: 2 * cursor].decode("utf-16-le", "ignore"))  # as Qt counts

    def _ask_again(self) -> None:
        if self.is_prose and (method := QGuiApplication.inputMethod()) is not None:
            method.update(Qt.InputMethodQuery.ImEnabled)


def _ends_in_maths(text: str) -> bool:
    """The maths need not be closed yet, so the captions' own reader cannot tell."""
    in_maths, outside_braces = False, []
    for mark in _MARKS.finditer(text):
        if mark["words"] or mark[0] == "{":
            outside_braces.append(in_maths)
            in_maths = in_maths and not mark["words"]
        elif mark[0] == "}":
            in_maths = outside_braces.pop() if outside_braces else in_maths
        elif mark["opens"] or mark["closes"]:
            in_maths = bool(mark["opens"])
        elif mark[0].startswith("$"):
            in_maths = not in_maths
    return in_maths


def as_latin(event: QKeyEvent) -> QKeyEvent:
    """Return the press of a Cyrillic, Greek or other such letter as that of the same key on a US keyboard."""
    letter = chr(event.key()) if event.key() <= sys.maxunicode else ""
    if not letter.isalpha() or unicodedata.name(letter, "").startswith("LATIN"):
        return event
    if sys.platform == "darwin":
        char = _MAC_KEYS.get(event.nativeVirtualKey())
    else:
        char = _US_KEYS.get(event.nativeScanCode() + 8 * (sys.platform == "win32"))
    return QKeyEvent(event.type(), ord(char.upper()), event.modifiers(), char) if char else event
