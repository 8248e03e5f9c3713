"""What only a fresh process can show: the time to start, what is imported, and memory."""

import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil

from benchmarks.common import ROOT, Row, medians, ms, python

# The view is imported only once the program has done so itself, in its own order.
_EXIT_WHEN_PAINTED = """
import os
from PyQt6.QtWidgets import QApplication
run = QApplication.exec
def run_until_painted(*_):
    from {module} import {name} as View
    paint = View.paintEvent
    View.paintEvent = lambda *arguments: (paint(*arguments), os._exit(0))
    run()
QApplication.exec = run_until_painted
"""
STUDIO = (
    _EXIT_WHEN_PAINTED.format(module="hsstudio.stage.canvas", name="Canvas") + "import hsstudio.cli as c; c.main([])"
)
_EMPTY = (
    _EXIT_WHEN_PAINTED.format(module="pyqtgraph", name="GraphicsView")
    + "import pyqtgraph as pg; window = pg.plot(); QApplication.exec()"
)
_SOLVE = """
import sys, hsstudio.cli
hsstudio.cli.main(["solve", "cosine", "--t", "1", "--x", "0"])
print(sum(name.startswith(("PyQt", "pyqtgraph")) for name in sys.modules))
"""
_LOOP = """
from PyQt6.QtCore import QTimer
import hsstudio.cli, hsstudio.app.window as window
show = window.MainWindow.show
window.MainWindow.show = lambda self: (show(self), QTimer.singleShot(0, self.player.toggle))
hsstudio.cli.main(["cosine", "--dx", "4e-6"])
"""
_MB = 1e6


def measure_start(rounds: int) -> Iterator[Row]:
    studio, empty = medians((partial(python, "-c", code) for code in (STUDIO, _EMPTY)), 2 * rounds + 1)
    yield Row("first painted frame / empty pyqtgraph window", f"{ms(studio)} / {ms(empty)}", studio / empty, "≤ 3")
    modules = int(python("-c", _SOLVE).split()[-1])
    yield Row("Qt modules imported by `hsstudio solve`", str(modules), modules, "≤ 0")


def measure_memory(loop_minutes: float) -> Iterator[Row]:
    short, long = (_export_peak(duration) for duration in (4, 40))
    yield Row("peak MB of an export at 10⁶ cells, with ffmpeg", f"{short / _MB:.0f} MB", short / _MB, "≤ 600")
    yield Row("that peak, 40 s movie / 4 s movie", f"{long / _MB:.0f} / {short / _MB:.0f} MB", long / short, "≤ 1.1")
    with subprocess.Popen([sys.executable, "-c", _LOOP], cwd=ROOT) as window:
        process = psutil.Process(window.pid)
        peak = _peak(process, until=time.monotonic() + 10)
        early = process.memory_info().rss
        peak = max(peak, _peak(process, until=time.monotonic() + 60 * loop_minutes))
        late = process.memory_info().rss
        window.terminate()
    yield Row("peak MB of the window at 10⁶ cells", f"{peak / _MB:.0f} MB", peak / _MB, "≤ 600")
    what = f"its memory after {loop_minutes:g} min of looping / after 10 s"
    yield Row(what, f"{late / _MB:.0f} / {early / _MB:.0f} MB", late / early, "≤ 1.1")


def _export_peak(duration: float) -> float:
    with TemporaryDirectory() as folder:
        options = ["--dx", "4e-6", "--duration", str(duration), "-o", str(Path(folder) / "movie.mp4")]
        command = [sys.executable, "-m", "hsstudio", "export", "cosine", *options]
        with subprocess.Popen(command, cwd=ROOT, stderr=subprocess.DEVNULL) as export:
            return _peak(psutil.Process(export.pid), until=time.monotonic() + 3600)


def _peak(process: psutil.Process, until: float) -> float:
    """The most resident memory of the process and its children together, until then or until it ends."""
    peak = 0
    while time.monotonic() < until and process.status() != psutil.STATUS_ZOMBIE:
        with suppress(psutil.Error):
            # A child that has not yet become ffmpeg still counts its parent's pages as its own.
            children = [child for child in process.children() if child.exe() != process.exe()]
            peak = max(peak, sum(each.memory_info().rss for each in (process, *children)))
        time.sleep(0.05)
    return peak
