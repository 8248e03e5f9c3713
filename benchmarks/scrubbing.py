"""Scrubbing and dragging α in the real window, from the change to the painted frame."""

import os
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from PyQt6.QtCore import QEventLoop
from PyQt6.QtWidgets import QApplication

from benchmarks.common import SIZE, Row, cosine, ms, noisy, random_walk, scattered_times, seconds
from benchmarks.peer import Peer
from hsstudio import Scene
from hsstudio.app.window import MainWindow
from hsstudio.movie.playback import scene_shot
from hsstudio.problem.problem import Variant
from hsstudio.results.run import run_for
from hsstudio.scene.note import Note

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
        QApplication.sendPostedEvents()  # The frame may have been worked out, but not yet painted.

    return seconds(wait)


def show(window: MainWindow, scene: Scene) -> None:
    scene = scene.with_view(t=0.7 * scene.t_end)
    until_painted(window, lambda: window.session.open(scene, run_for(scene_shot(scene))))


def compared(plain: Scene, folder: Path) -> Scene:
    """With Burgers' equation, a scheme, and a file of 500 × 10⁴ values."""
    t, x, solution = np.linspace(0, plain.t_end, 500), np.linspace(-2, 6, 10**4), plain.solve()
    np.savez(path := folder / "mine.npz", t=t, x=x, u=[solution.at(time).u(x) for time in t])
    return plain.with_problem(
        variants=(Variant(method="burgers"), Variant(method="upwind", dx=0.01), Variant(file=str(path)))
    )


def scenes(folder: Path) -> dict[str, Scene]:
    plain = cosine(10**4)
    notes = Note("it breaks here", breaking=1), Note("$t = {{t}}$", "F", particle=16.0), Note("", "y", range=(2, 4))
    slide = "# Why it breaks\n\n$$\\dot s = -s^2/2$$\n\n- At $t = {{t}}$\n- the energy is {{energy}}."
    more = {}
    for size, scene in (("10⁴", plain), ("10⁶", cosine(10**6))):
        more[f"unfolded {size}"] = scene.with_view(lagrangian=0.5)
        more[f"history {size}"] = scene.with_view(panels=(*scene.view.panels, "history"))
    return more | {
        "compared": compared(plain, folder),
        "text": plain.with_view(panels=("text", *plain.view.panels), text=slide),
        "light": plain,
        "projector": plain.with_view(theme="projector"),
        "10⁵": cosine(10**5),
        "10⁶": cosine(10**6),
        "rich": replace(plain, notes=notes).with_view(axes="wave", trails=True),
        "caption": plain.with_view(caption=r"At $t = {{t}}$ the energy is $F_\infty(t) = {{energy}}$."),
        "walk": random_walk(10**5),
        "noisy 10⁵": noisy(10**5),
        "noisy 10⁶": noisy(10**6),
    }


def scrub(window: MainWindow) -> list[float]:
    return [
        until_painted(window, partial(window.session.set_time, t))
        for t in scattered_times(_FRAMES, window.session.scene.t_end)
    ]


def drag_alpha(window: MainWindow) -> list[float]:
    slide = window.inspector.essentials.alpha.slide
    window.session.set_time(0.9)
    slide.setSliderDown(True)
    taken = [until_painted(window, partial(slide.setValue, 10 * step)) for step in range(1, _FRAMES)]
    slide.setSliderDown(False)
    return taken


def measure(rounds: int) -> Iterator[Row]:
    window, peer = open_window(), Peer(cosine(10**4))
    cases = scenes(Path(os.environ["HSSTUDIO_HOME"]))
    taken: dict[str, list[float]] = {name: [] for name in (*cases, "peer", "α")}
    for _ in range(2 * rounds):
        taken["peer"] += [seconds(partial(peer.redraw, t)) for t in scattered_times(8)]
        for name, case in cases.items():
            show(window, case)
            taken[name] += scrub(window)
            if name == "10⁵":
                taken["α"] += drag_alpha(window)
    window.is_forced_out = True
    window.close()
    median = {name: float(np.median(values)) for name, values in taken.items()}

    def row(what: str, over: str, under: str, aim: str) -> Row:
        return Row(what, f"{ms(median[over])} / {ms(median[under])}", median[over] / median[under], aim)

    for theme in ("light", "projector"):
        yield row(f"matplotlib's redraw / scrubbed frame, {theme}", "peer", theme, "≥ 20")
        slow = float(np.percentile(taken[theme], 95))
        yield Row(
            f"95th percentile / median, {theme}", f"{ms(slow)} / {ms(median[theme])}", slow / median[theme], "≤ 1.5"
        )
    yield row("scrubbed frame, 10⁶ / 10⁴ cells", "10⁶", "light", "≤ 1.2")
    yield row("following axes, notes and trails / a plain frame", "rich", "light", "≤ 1.8")
    yield row("live values in a caption's maths / a plain frame", "caption", "light", "≤ 1.3")
    yield row("a text panel with live values / a plain frame", "text", "light", "≤ 1.2")
    yield row("Burgers, a scheme and a file of 500 × 10⁴ values / a plain frame", "compared", "light", "≤ 1.5")
    for size, plain in (("10⁴", "light"), ("10⁶", "10⁶")):
        yield row(f"half unfolded / a plain frame, {size} cells", f"unfolded {size}", plain, "≤ 1.5")
        yield row(f"with the history panel / a plain frame, {size} cells", f"history {size}", plain, "≤ 1.5")
    yield row("a random walk of 10⁵ rows / a smooth frame", "walk", "light", "≤ 3")
    yield row("noisy data of 10⁵ rows / a smooth frame", "noisy 10⁵", "light", "≤ 3")
    yield row("noisy data of 10⁶ rows / a smooth frame", "noisy 10⁶", "light", "≤ 5")
    yield row("dragging α / scrubbing, 10⁵ cells", "α", "10⁵", "≤ 2")
