"""Scrubbing and dragging α in the real window, from the change to the painted frame."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from PyQt6.QtCore import QEventLoop
from PyQt6.QtWidgets import QApplication

from benchmarks.common import SIZE, Row, cosine, ms, scattered_times, seconds
from benchmarks.peer import Peer
from hsstudio.app.window import MainWindow
from hsstudio.scene.movie.playback import still
from hsstudio.scene.results.run import run_for

_FRAMES = 60


def open_window() -> MainWindow:
    """With the stage itself at 1920×1080."""
    window = MainWindow(cosine(10**4))
    window.show()
    window.stage.setFixedSize(*SIZE)
    window.adjustSize()
    window.move(0, 0)
    while window.stage.frame is None or not window.inspector.wave.typeset.maths:
        QApplication.processEvents()
    return window


def until_painted(window: MainWindow, change: Callable[[], object]) -> float:
    def wait() -> None:
        before = window.stage.frame
        change()
        while (
            window.stage.frame is before
            or window.session.is_solving
            or window.stage.frame.run is not window.session.run
        ):
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)

    return seconds(wait)


def show(window: MainWindow, cells: int, theme: str = "light") -> None:
    scene = cosine(cells).with_view(theme=theme, t=0.9)
    until_painted(window, lambda: window.session.open(scene, run_for(still(scene))))


def scrub(window: MainWindow) -> list[float]:
    return [until_painted(window, partial(window.session.set_time, t)) for t in scattered_times(_FRAMES)]


def drag_alpha(window: MainWindow) -> list[float]:
    slide = window.inspector.essentials.alpha.slide
    window.session.set_time(0.9)
    slide.setSliderDown(True)
    taken = [until_painted(window, partial(slide.setValue, 10 * step)) for step in range(1, _FRAMES)]
    slide.setSliderDown(False)
    return taken


def measure(rounds: int) -> Iterator[Row]:
    window, peer = open_window(), Peer(cosine(10**4))
    cases = {
        "light": (10**4, "light"),
        "projector": (10**4, "projector"),
        "10⁵": (10**5, "light"),
        "10⁶": (10**6, "light"),
    }
    taken: dict[str, list[float]] = {name: [] for name in (*cases, "peer", "α")}
    for _ in range(2 * rounds):
        taken["peer"] += [seconds(partial(peer.redraw, t)) for t in scattered_times(8)]
        for name, case in cases.items():
            show(window, *case)
            taken[name] += scrub(window)
            if name == "10⁵":
                taken["α"] += drag_alpha(window)
    window.is_forced_out = True
    window.close()
    median = {name: float(np.median(values)) for name, values in taken.items()}

    def row(what: str, over: str, under: str, reach: str) -> Row:
        return Row(what, f"{ms(median[over])} / {ms(median[under])}", median[over] / median[under], reach)

    for theme in ("light", "projector"):
        yield row(f"matplotlib's redraw / scrubbed frame, {theme}", "peer", theme, "≥ 20")
        slow = float(np.percentile(taken[theme], 95))
        yield Row(
            f"95th percentile / median, {theme}", f"{ms(slow)} / {ms(median[theme])}", slow / median[theme], "≤ 1.5"
        )
    yield row("scrubbed frame, 10⁶ / 10⁴ cells", "10⁶", "light", "≤ 1.5")
    yield row("dragging α / scrubbing, 10⁵ cells", "α", "10⁵", "≤ 2")
