"""Slow reading and writing, done in a thread while the window goes on painting and shows the progress."""

import time
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar, cast

from PyQt6.QtCore import QEventLoop, Qt
from PyQt6.QtWidgets import QApplication, QProgressDialog, QWidget

from hsstudio.app.widgets.basic import scaled, text_label
from hsstudio.app.worker import Cancelled, Task, outcome_of
from hsstudio.tables.table import Progress, no_progress
from solver.cancelling import cancellable

T = TypeVar("T")
_PATIENCE = 0.3  # seconds of computing


def with_progress_if_slow(window: QWidget, label: str, work: Callable[[Progress], T], *, can_cancel: bool = True) -> T:
    """Do the work at once. If it turns out to need long solving, start it again as `with_progress` does."""
    deadline = time.thread_time() + _PATIENCE

    def check() -> None:
        if time.thread_time() > deadline:
            raise Cancelled

    with suppress(Cancelled), cancellable(check):
        return work(no_progress)
    return with_progress(window, label, work, can_cancel=can_cancel)


def with_progress(window: QWidget, label: str, work: Callable[[Progress], T], *, can_cancel: bool = True) -> T:
    """Return what the work returns, or raise what it raises. Raises Cancelled if the user cancels it."""
    dialog = QProgressDialog("", "Cancel" if can_cancel else None, 0, 0, window)
    dialog.setWindowTitle("HS Studio")
    dialog.setLabel(text_label(label))
    dialog.setMinimumWidth(scaled(320))
    dialog.setAutoReset(False)
    dialog.setWindowModality(Qt.WindowModality.WindowModal)
    loop, outcomes = QEventLoop(), []

    def run(task: Task) -> None:
        def report(fraction: float) -> None:
            task.check()
            task.report(fraction)

        with cancellable(task.check):
            outcomes.append(outcome_of(lambda: work(report)))

    def show(fraction: float) -> None:
        dialog.setMaximum(100)
        dialog.setValue(round(100 * fraction))

    task = Task(run)
    task.reported.connect(show)
    task.succeeded.connect(loop.quit)
    if can_cancel:
        dialog.canceled.connect(loop.quit)
        dialog.rejected.connect(loop.quit)
    dialog.show()
    # A repaint that is already due takes several times as long if it must share the GIL with the work.
    QApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    task.start()
    loop.exec()
    is_done = bool(outcomes) and not (can_cancel and dialog.wasCanceled())
    task.cancel()
    dialog.hide()
    dialog.deleteLater()
    if not is_done:
        raise Cancelled
    if isinstance(outcomes[0], Exception):
        raise outcomes[0]
    return cast(T, outcomes[0])
