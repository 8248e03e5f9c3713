"""Starting and ending the application."""

import gc
import signal
import sys

from PyQt6 import sip
from PyQt6.QtCore import QTimer
from PyQt6.QtWidgets import QApplication, QDialog, QMessageBox

from hsstudio.app.documents.settings import UserSettings
from hsstudio.app.error_dialog import ErrorReporter
from hsstudio.app.widgets.prompts import message_box
from hsstudio.app.window import MainWindow
from hsstudio.export import interrupts
from hsstudio.files import sources
from hsstudio.results.run import Run
from hsstudio.scene.scene import Scene
from hsstudio.scene.view import THEME_NAMES

_HEARTBEAT_MS = 200


def launch(scene: Scene, run: Run, source: str, presenting: bool) -> int:
    """Open the window on a solved scene, run until it is closed, and return the exit status."""
    application = QApplication(["hsstudio"])
    application.setApplicationName("HS Studio")
    prepare_interpreter(application)
    if source in sources.builtins() and (theme := UserSettings().get("theme", "")) in THEME_NAMES:
        scene = scene.with_view(theme=theme)
    window = MainWindow(scene, run, source)
    sys.excepthook = ErrorReporter(window)
    _leave_on_signals(window)
    window.show()
    window.activateWindow()  # With no window manager, nothing else would.
    QTimer.singleShot(0, window.present if presenting else window.documents.offer_recovery)
    status = application.exec()
    sip.delete(window)  # Qt deletes children in a safe order, and Python's shutdown does not.
    return status


def show_failure(message: str) -> None:
    """Say in a dialog why the studio could not start, and wait until it is closed."""
    application = QApplication.instance() or QApplication(["hsstudio"])
    message_box(None, message, QMessageBox.StandardButton.Ok).exec()
    application.processEvents()


def _leave_on_signals(window: MainWindow) -> None:
    """Unsaved work is kept, and offered at the next start."""

    def leave() -> None:
        window.is_forced_out = True
        for dialog in window.findChildren(QDialog):
            dialog.reject()
        window.close()
        QApplication.exit(0)

    for number in interrupts.stop_signals():
        signal.signal(number, lambda *_: QTimer.singleShot(0, leave))


def prepare_interpreter(application: QApplication) -> None:
    """Garbage is collected on a timer, since Qt's objects must not die on whichever thread happens to run.

    The timer also lets Python run its signal handlers while Qt waits for events.
    """

    def collect() -> None:
        due = [generation for generation in range(3) if gc.get_count()[generation] > gc.get_threshold()[generation]]
        if due:
            gc.collect(max(due))

    # The GUI thread gives up the GIL in many Qt calls a frame, and must get it back soon from the solver.
    sys.setswitchinterval(0.0002)
    gc.disable()
    gc.freeze()
    timer = QTimer(application)
    timer.timeout.connect(collect)
    timer.start(_HEARTBEAT_MS)
