"""A window that steps through a scene with the Right key, and prints how long each frame took.

`against_release.py` runs this file with each version's Python, so it uses only what every version has. It takes a
scene and "stage" or "window", whichever is to be 1920×1080. Each line of input asks for that many more frames.
"""

import sys
import time

from PyQt6.QtCore import QEvent, QEventLoop, QObject, Qt
from PyQt6.QtGui import QPaintEvent
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication

import hsstudio
from hsstudio.app.launch import prepare_interpreter
from hsstudio.app.window import MainWindow


class Paints(QObject):
    """Counts the paintings of the widget that it filters."""

    count = 0

    def eventFilter(self, watched: QObject | None, event: QEvent | None) -> bool:
        self.count += isinstance(event, QPaintEvent)
        return False


def seconds_to_paint(window: MainWindow, paints: Paints, key: Qt.Key) -> float:
    before, start = paints.count, time.perf_counter()
    QTest.keyClick(window.stage, key)
    while paints.count == before:
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    return time.perf_counter() - start


def main(source: str, sized: str) -> None:
    application = QApplication(["stepping"])
    prepare_interpreter(application)
    window = MainWindow(hsstudio.load(source).with_view(t=0.0))
    window.show()
    (window.stage if sized == "stage" else window).setFixedSize(1920, 1080)
    window.adjustSize()
    window.move(0, 0)
    while window.stage.frame is None:
        QTest.qWait(500)
    window.stage.viewport().installEventFilter(paints := Paints())
    print("ready", flush=True)
    for line in sys.stdin:
        taken = []
        for _ in range(int(line)):
            if window.session.t > 0.99 * window.session.scene.t_end:
                seconds_to_paint(window, paints, Qt.Key.Key_Home)
            taken.append(seconds_to_paint(window, paints, Qt.Key.Key_Right))
        print(*taken, flush=True)
    window.is_forced_out = True
    window.close()


if __name__ == "__main__":
    main(*sys.argv[1:])
