"""Small controls that always have a name and a tooltip, and never take users' text for markup."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import Any, TypeVar

from PyQt6.QtCore import QEvent, QObject, Qt, QTimer, pyqtSignal
from PyQt6.QtGui import QFocusEvent, QKeyEvent, QKeySequence, QMouseEvent, QPainter, QPaintEvent, QWheelEvent
from PyQt6.QtWidgets import (
    QApplication,
    QBoxLayout,
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QMainWindow,
    QPushButton,
    QSlider,
    QStyle,
    QVBoxLayout,
    QWidget,
)

from hsstudio.app.widgets.keyboard import DeadKeys

W = TypeVar("W", bound=QWidget)
Part = QWidget | QLayout | str | None  # Text is a label, and None is a stretch.

SLIDER_STEPS = 1000
USUAL_TYPE = 13  # pixels
_PASSING = Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason
_HANDLE = 8  # half its width, in pixels


def named(widget: W, name: str, tip: str) -> W:
    """Give the widget a name for screen readers and a tooltip, and return it."""
    widget.setAccessibleName(name)
    widget.setToolTip(tip)
    return widget


def scaled(pixels: float) -> int:
    """Return a length that holds text, given for the usual type, at the size of the window's."""
    return round(pixels * max(QApplication.font().pixelSize() / USUAL_TYPE, 1))


def by_tab_only(widget: W) -> W:
    """Let only Tab give the widget the focus, so that Space and the arrows still work the timeline after a click."""
    widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    return widget


def text_label(text: str = "", tone: str = "", wrap: bool = False) -> QLabel:
    """Return a label of plain text. `tone` names its look in the style sheet, such as "error" or "muted"."""
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setText(text)
    label.setWordWrap(wrap)
    label.setProperty("tone", tone)
    if wrap:
        label.setMinimumWidth(1)  # A long word must not widen the window.
    return label


def show_text(label: QLabel, text: str) -> None:
    """Set the label's text, and hide the label while that is empty."""
    label.setText(text)
    if label.parent() is not None or not text:
        label.setVisible(bool(text))


def button(text: str, tip: str, clicked: Callable[[], object], primary: bool = False) -> QPushButton:
    """Return a push button. A `primary` one has the accent colour."""
    made = by_tab_only(named(QPushButton(text), text.removesuffix("…"), tip))
    made.setAutoDefault(False)
    made.setProperty("primary", primary)
    made.pressed.connect(finish_typing)
    made.clicked.connect(lambda: clicked())
    return made


def link(text: str, tip: str, clicked: Callable[[], object]) -> QPushButton:
    """Return a button that is only its words, for a lesser command."""
    made = button(text, tip, clicked)
    made.setProperty("link", True)
    made.setCursor(Qt.CursorShape.PointingHandCursor)
    return made


def check_box(text: str, tip: str, clicked: Callable[[bool], object]) -> QCheckBox:
    """Return a check box. `clicked` hears only of the user's changes."""
    made = by_tab_only(named(QCheckBox(text), text, tip))
    made.clicked.connect(clicked)
    return made


def row(*parts: Part, spacing: int = 6) -> QBoxLayout:
    """Lay the parts out side by side."""
    return _filled(QHBoxLayout(), parts, spacing)


def row_label(text: str) -> QLabel:
    """Return a label of a standard width, so that the controls after several of them line up."""
    label = text_label(text)
    label.setMinimumWidth(scaled(56))
    return label


def labelled(text: str, *parts: Part, stretch: QWidget | None = None) -> QBoxLayout:
    """Return a row that starts with a label."""
    layout = row(row_label(text), *parts)
    if stretch is not None:
        layout.setStretchFactor(stretch, 1)
    return layout


def column(*parts: Part, spacing: int = 6) -> QBoxLayout:
    """Lay the parts out one below another."""
    return _filled(QVBoxLayout(), parts, spacing)


def boxed(layout: QLayout, margin: int = 0) -> QWidget:
    """Wrap the layout in a widget, so that it can be hidden or disabled as a whole."""
    box = QWidget()
    layout.setContentsMargins(margin, margin, margin, margin)
    box.setLayout(layout)
    return box


def finish_typing() -> None:
    """Commit the field that is being typed in, so that a command such as Save sees its value."""
    focused = QApplication.focusWidget()
    if isinstance(field := focused.field if isinstance(focused, TypedChoice) else focused, Field):
        field.commit()


def single_shot(parent: QObject, fired: Callable[[], object]) -> QTimer:
    """Return a timer that calls `fired` once after each start."""
    timer = QTimer(parent)
    timer.setSingleShot(True)
    timer.timeout.connect(fired)
    return timer


def asks_for_undo_keys(event: QEvent | None) -> bool:
    """Return whether Qt is asking a text control if it wants the key for Undo or Redo for itself."""
    if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.ShortcutOverride:
        return False
    return event.matches(QKeySequence.StandardKey.Undo) or event.matches(QKeySequence.StandardKey.Redo)


def number_text(value: float) -> str:
    """Return the number as a field shows it."""
    return f"{value:.12g}"


class Choice(QComboBox):
    """A drop-down list. Its options are values with their labels, and `chosen` gives the value that the user picks."""

    chosen = pyqtSignal(object)

    def __init__(self, name: str, tip: str, options: Mapping[Any, str] | Iterable[str]) -> None:
        super().__init__()
        by_tab_only(named(self, name, tip))
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(4)
        self.setMaxVisibleItems(24)
        labels = options if isinstance(options, Mapping) else {option: option for option in options}
        self._values = list(labels)
        self.addItems(labels.values())
        self.activated.connect(lambda index: self.chosen.emit(self._values[index]))

    @property
    def value(self) -> object:
        """The value of the present option."""
        return self._values[self.currentIndex()]

    def show_value(self, value: object) -> None:
        """Select this value, or nothing if it is no option, without a signal."""
        self.setCurrentIndex(self._values.index(value) if value in self._values else -1)

    def wheelEvent(self, event: QWheelEvent | None) -> None:
        """The wheel scrolls the inspector, and must not change what happens to be under it."""
        if event is not None:
            event.ignore()


class Field(QLineEdit):
    """A line of text to type in.

    `entered` comes with each keystroke if it is `live`, and else when the typing is done.
    """

    entered = pyqtSignal(str)
    finishing = pyqtSignal()  # just before other receivers hear of `editingFinished`

    def __init__(self, name: str, tip: str, width: int | None = None, live: bool = False) -> None:
        super().__init__()
        named(self, name, tip)
        if width is not None:
            self.setFixedWidth(scaled(width))
        self.dead_keys = DeadKeys(self)
        self._shown: str | None = None
        self._is_entering = False
        if live:
            self.textEdited.connect(self._enter)
        self.editingFinished.connect(self.commit)
        self.editingFinished.connect(self.finishing)

    def commit(self) -> None:
        """Emit `entered` if the text has been changed since the last time."""
        if self.isModified():
            self._enter()

    def event(self, event: QEvent | None) -> bool:
        """Leave Undo and Redo to the main window once the text has been entered into the scene."""
        if asks_for_undo_keys(event) and isinstance(self.window(), QMainWindow) and not self.isModified():
            return False
        return super().event(event)

    def show_value(self, text: str) -> None:
        """Show the scene's value.

        What the user is typing, or got wrong, stays until the value changes by some other way.
        """
        before, self._shown = self._shown, text
        if text != before and not self._is_entering:
            self.revert()

    def revert(self) -> None:
        """Put back the value that was last shown."""
        self.setText(self._shown)
        self.setCursorPosition(0)

    def focusOutEvent(self, event: QFocusEvent | None) -> None:
        super().focusOutEvent(event)
        if event is not None and event.reason() not in _PASSING:
            self.setCursorPosition(0)  # Or a long value would show only its tail.

    def paintEvent(self, event: QPaintEvent | None) -> None:
        """A number that is too long is shown rounded, since cutting it off could hide its exponent."""
        super().paintEvent(event)
        if not self.hasFocus() and (rounded := self.rounded_text) != self.text():
            with QPainter(self) as painter:
                painter.fillRect(self.rect().adjusted(3, 3, -3, -3), self.palette().base())
                painter.drawText(self.rect().adjusted(6, 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, rounded)

    @property
    def rounded_text(self) -> str:
        """The text, or if that is a number too long for the field, as many of its digits as fit."""
        text, room, width_of = self.text(), self.width() - 12, self.fontMetrics().horizontalAdvance
        if width_of(text) > room:
            with suppress(ValueError):
                shorter = (f"{float(text):.{digits}g}" for digits in range(11, 0, -1))
                return next((each for each in shorter if width_of(each) <= room), text)
        return text

    def _enter(self) -> None:
        self._is_entering = True
        try:
            self.entered.emit(self.text())
        finally:
            self._is_entering = False
            self.setModified(False)


class TypedChoice(Choice):
    """A text that is typed, or chosen from a list."""

    entered = pyqtSignal(str)

    def __init__(self, name: str, tip: str) -> None:
        super().__init__(name, tip, ())
        self.field = Field(name, tip)
        self.setLineEdit(self.field)
        self.setCompleter(None)
        self.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.field.entered.connect(self.entered)
        self.chosen.connect(self.entered.emit)
        self.chosen.connect(self.clearFocus)  # So that Space plays.

    def show_options(self, options: list[str]) -> None:
        """Replace the list, and keep the text."""
        if options != self._values:
            self._values, text = list(options), self.field.text()
            self.clear()
            self.addItems(options)
            self.field.setText(text)

    def show_value(self, value: object) -> None:
        """Show this value, unless the user is typing another."""
        if not self.field.isModified():
            super().show_value(value)
            self.field.show_value(str(value))
            self.field.revert()


class FractionSlider(QSlider):
    """A slider from 0 to 1. The handle jumps to wherever it is pressed."""

    slid = pyqtSignal(float)

    def __init__(self, name: str, tip: str) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        by_tab_only(named(self, name, tip))
        self.setRange(0, SLIDER_STEPS)
        self.setSingleStep(SLIDER_STEPS // 100)
        self.setPageStep(SLIDER_STEPS // 10)
        self.valueChanged.connect(lambda value: self.slid.emit(value / SLIDER_STEPS))

    def show_value(self, along: float) -> None:
        """Move the handle without a signal, unless it is being dragged."""
        if not self.isSliderDown():
            self.blockSignals(True)
            self.setValue(round(min(max(along, 0), 1) * SLIDER_STEPS))
            self.blockSignals(False)

    def mousePressEvent(self, event: QMouseEvent | None) -> None:
        self.setSliderDown(True)
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent | None) -> None:
        if event is not None and self.isSliderDown():
            x = round(event.position().x()) - _HANDLE
            self.setValue(QStyle.sliderValueFromPosition(0, SLIDER_STEPS, x, self.width() - 2 * _HANDLE))

    def mouseReleaseEvent(self, event: QMouseEvent | None) -> None:
        self.setSliderDown(False)

    def wheelEvent(self, event: QWheelEvent | None) -> None:
        if event is not None:
            event.ignore()


def _filled(layout: QBoxLayout, parts: tuple[Part, ...], spacing: int) -> QBoxLayout:
    layout.setSpacing(spacing)
    layout.setContentsMargins(0, 0, 0, 0)
    for part in parts:
        if part is None:
            layout.addStretch()
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(text_label(part) if isinstance(part, str) else part)
    return layout
