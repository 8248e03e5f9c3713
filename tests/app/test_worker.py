import threading

import pytest
from PyQt6.QtCore import QObject

import solver
from hsstudio.app import worker


class Solves:
    """Stands in for the solve of a request. The request "endless" keeps the real solver busy until it is stopped."""

    def __init__(self):
        self.started, self.stopped, self.answers, self.now = threading.Event(), threading.Event(), [], 0.0
        self.rounds = threading.Semaphore(0)

    def __call__(self, request):
        try:
            self.started.set()
            while request == "endless":
                solver.solve(solver.examples.cusp())
                self.rounds.release()
        except worker.Cancelled:
            self.stopped.set()
            raise
        return request

    def goes_on(self):
        self.rounds = threading.Semaphore(0)
        return all(self.rounds.acquire(timeout=30) for _ in range(3))


@pytest.fixture
def busy(qtbot, monkeypatch):
    solves, parent = Solves(), QObject()
    monkeypatch.setattr(worker, "solve_request", solves)
    monkeypatch.setattr(worker, "monotonic", lambda: solves.now)
    thread = worker.SolverThread(parent)
    thread.answered.connect(lambda *answer: solves.answers.append(answer))
    thread.submit(1, "endless")
    assert solves.started.wait(30)
    yield thread, solves
    thread.close()


def test_a_solve_stops_a_second_after_it_was_first_overtaken(qtbot, busy):
    thread, solves = busy
    solves.now = 100.0
    assert solves.goes_on()
    thread.submit(2, "skipped")
    solves.now = 100.9
    thread.submit(3, "newest")
    assert solves.goes_on()
    solves.now = 101.1
    qtbot.waitUntil(lambda: solves.answers == [(3, "newest")])


def test_a_cancel_answers_the_newest_request_once_and_later_ones_are_solved(qtbot, busy):
    thread, solves = busy
    thread.submit(2, "endless")
    thread.cancel()
    thread.cancel()
    assert solves.stopped.wait(30)
    thread.submit(3, "later")
    qtbot.waitUntil(lambda: (3, "later") in solves.answers)
    (generation, refusal), _ = solves.answers
    assert generation == 2 and isinstance(refusal, solver.InputError) and "cancelled" in str(refusal)


def test_closing_stops_the_solve(busy):
    thread, solves = busy
    thread.close()
    assert solves.stopped.wait(30) and not solves.answers


def test_the_window_cancels_a_long_solve_and_keeps_its_picture(studio, monkeypatch):
    app, solves = studio(), Solves()
    run = app.session.run
    monkeypatch.setattr(worker, "solve_request", lambda request: solves("endless"))
    assert not app.window.cancel.isVisible()
    app.session.edit(lambda scene: scene.with_settings(alpha=1))
    app.wait(app.window.cancel.isVisible)
    app.click(app.window.cancel)
    assert solves.stopped.wait(30) and "cancelled" in app.inspector.refusal.text()
    assert app.session.run is run and not app.window.cancel.isVisible()
