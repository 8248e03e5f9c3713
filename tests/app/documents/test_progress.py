"""Slow work behind a progress dialog."""

from PyQt6.QtWidgets import QWidget

from hsstudio.app.documents.progress import with_progress


def test_a_repaint_that_is_due_comes_before_the_work(qtbot):
    events = []

    class Window(QWidget):
        def paintEvent(self, event):
            events.append("paint")

    qtbot.addWidget(window := Window())
    window.show()
    qtbot.waitUntil(lambda: bool(events))
    events.clear()
    window.update()
    with_progress(window, "Reading", lambda progress: events.append("work"))
    assert events[0] == "paint" and "work" in events
