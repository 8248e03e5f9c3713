"""The remarks on what was just opened. They lie over a corner of the window until they are dismissed."""

from collections.abc import Callable, Sequence

from PyQt6.QtCore import QEvent, QObject, Qt
from PyQt6.QtWidgets import QFrame, QWidget

from hsstudio.app.widgets.basic import button, column, row, scaled, text_label

_WIDTH, _MARGIN, _TOP = 480, 12, 76
_MOST_SHOWN = 6


class RemarkBox(QFrame):
    def __init__(self, window: QWidget, choose_time: Callable[[], None], read_other_way: Callable[[], None]) -> None:
        super().__init__(window)
        self.setProperty("floating", True)
        self.words = text_label(tone="remark", wrap=True)
        self.words.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.words.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.other_time = button("Another time…", "Restart the run from another time.", choose_time)
        self.other_reading = button(
            "Use the other reading", "Read the names of breakings the other way.", read_other_way
        )
        self.dismiss = button("Dismiss", "Hide these remarks.", self.hide)
        layout = column(self.words, row(None, self.other_time, self.other_reading, self.dismiss))
        layout.setContentsMargins(12, 10, 12, 8)
        self.setLayout(layout)
        self.hide()
        window.installEventFilter(self)

    def show_remarks(self, remarks: Sequence[str], has_times: bool, has_other_reading: bool = False) -> None:
        more = [f"And {len(remarks) - _MOST_SHOWN} more."] * (len(remarks) > _MOST_SHOWN)
        self.words.setText("\n\n".join([*remarks[:_MOST_SHOWN], *more]))
        self.other_time.setVisible(has_times)
        self.other_reading.setVisible(has_other_reading)
        self.setVisible(bool(remarks))
        self._place()

    def eventFilter(self, watched: QObject | None, event: QEvent | None) -> bool:
        if event is not None and event.type() in (QEvent.Type.Resize, QEvent.Type.Show):
            self._place()
        return False

    def _place(self) -> None:
        if (window := self.parentWidget()) is not None and not self.isHidden():
            width = min(scaled(_WIDTH), window.width() - 2 * _MARGIN)
            self.setGeometry(window.width() - width - _MARGIN, _TOP, width, self.heightForWidth(width))
            self.raise_()
