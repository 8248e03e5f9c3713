"""The window's longest stall while a large table opens, and while its recovery copy is written."""

import time
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PyQt6.QtCore import QEventLoop, Qt, QTimer
from PyQt6.QtWidgets import QApplication

from benchmarks.common import Row, ms
from benchmarks.scrubbing import open_window
from hsstudio.editor.state import undo

_ROWS = 10**6


def longest_gap(start: Callable[[], object], is_done: Callable[[], bool]) -> tuple[float, float]:
    """The longest time between two ticks of a 5 ms timer in the event loop, and the whole time."""
    ticks = [time.perf_counter()]
    timer = QTimer()
    timer.setTimerType(Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start(5)
    start()
    while not is_done():
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    timer.stop()
    ticks.append(time.perf_counter())
    return float(np.diff(ticks).max()), ticks[-1] - ticks[0]


def measure(rounds: int) -> Iterator[Row]:
    window = open_window()
    session, documents = window.session, window.documents

    def is_painted() -> bool:
        return not session.is_solving and window.stage.frame is not None and window.stage.frame.run is session.run

    openings, copies = [], []
    with TemporaryDirectory() as folder:
        for number in range(rounds):
            x, path = np.linspace(-5, 5, _ROWS), Path(folder) / "wave.csv"
            np.savetxt(path, np.column_stack((x, np.exp(-(x**2)) * (1 + number))), "%.17g", ",", header="x,u")
            openings.append(longest_gap(lambda path=path: documents.open(str(path)), is_painted))
            edit = lambda: session.edit(lambda scene: scene.with_settings(alpha=0.25))  # noqa: E731
            copies.append(longest_gap(edit, documents.recovery.path.exists))
            session.do(undo)
            documents.update_recovery_copy()
    window.close()
    for what, results in (("a table of 10⁶ rows opens", openings), ("its recovery copy is written", copies)):
        gap, whole = np.median(results, axis=0)
        yield Row(f"longest stall in seconds while {what}", f"{ms(gap)} in {ms(whole)}", gap, "≤ 0.2")
