"""An error that nobody expected gets a dialog with its details, and costs no work."""

import platform
import traceback
from types import TracebackType

from PyQt6.QtCore import QTimer
from PyQt6.QtGui import QGuiApplication
from PyQt6.QtWidgets import QMessageBox

from hsstudio import __version__
from hsstudio.app.widgets.prompts import message_box
from hsstudio.app.window import MainWindow

_TEXT = "Something went wrong that should not have. Your scene is still open, and you can undo or save it."


class ErrorReporter:
    """Shows an unexpected exception in a dialog.

    Install it as `sys.excepthook`. Without one, PyQt aborts the process.
    """

    def __init__(self, window: MainWindow) -> None:
        self._window = window
        self._last_place: object = None
        self.box: QMessageBox | None = None

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        place = kind, [(frame.filename, frame.lineno) for frame in traceback.extract_tb(trace)]
        # An error in painting comes again with every repaint.
        if place != self._last_place:
            self._last_place = place
            traceback.print_exception(kind, error, trace)
            details = f"HS Studio {__version__}, Python {platform.python_version()}, {platform.platform()}\n\n"
            QTimer.singleShot(0, lambda: self._show(details + "".join(traceback.format_exception(kind, error, trace))))

    def _show(self, details: str) -> None:
        window = self._window
        window.player.pause()
        if self.box is not None:
            return
        front = window if window.presentation is None else window.presentation.front
        box = self.box = message_box(front, _TEXT, QMessageBox.StandardButton.Ok)
        box.setDetailedText(details)
        copy, clipboard = (
            box.addButton("Copy Details", QMessageBox.ButtonRole.ActionRole),
            QGuiApplication.clipboard(),
        )
        assert copy is not None and clipboard is not None
        copy.clicked.connect(lambda: clipboard.setText(details))
        box.finished.connect(lambda: setattr(self, "box", None))
        box.open()
        window.documents.update_recovery_copy()
