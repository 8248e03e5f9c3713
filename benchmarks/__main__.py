"""Prints a Markdown table of every ratio, and names those that miss their aim.

It needs a screen of at least 2300×1200, or Xvfb.
"""

import argparse
import compileall
import os
import platform
import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from tempfile import TemporaryDirectory

from PyQt6.QtWidgets import QApplication

from benchmarks import against_release, circling, exporting, opening, processes, scrubbing, solving
from benchmarks.common import ROOT, Row, virtual_screen
from hsstudio.app.launch import prepare_interpreter


@contextmanager
def display() -> Iterator[None]:
    if sys.platform != "linux" or os.environ.get("DISPLAY") or not shutil.which("Xvfb"):
        yield
        return
    with virtual_screen(2400, 1300) as os.environ["DISPLAY"]:
        yield


def in_new_home(measure: Callable[[], Iterator[Row]]) -> Iterator[Row]:
    """Or one part would find the recovery copy and the window's size that another has left."""
    with TemporaryDirectory() as home:
        os.environ["HSSTUDIO_HOME"] = home
        yield from measure()


def main() -> None:
    parts = {
        "release-frames": lambda: against_release.measure_frames(options.release, options.rounds),
        "release-start": lambda: against_release.measure_start(options.release, options.rounds),
        "release-exports": lambda: against_release.measure_exports(options.release, options.rounds),
        "solve": lambda: solving.measure(options.rounds),
        "scrub": lambda: scrubbing.measure(options.rounds),
        "circle": lambda: circling.measure(options.rounds),
        "open": lambda: opening.measure(options.rounds),
        "start": lambda: processes.measure_start(options.rounds),
        "memory": lambda: processes.measure_memory(options.loop_minutes),
        "export": lambda: exporting.measure(options.rounds),  # Last, since it turns Qt's platform to offscreen.
    }
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=parts, default=parts)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--loop-minutes", type=float, default=10)
    parser.add_argument("--release", metavar="PYTHON", help="the Python of an environment with another version in it")
    options = parser.parse_args()
    options.only = [name for name in options.only if options.release or not name.startswith("release")]
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| what | measured | figure |\n| --- | --- | --- |")
    for package in ("hsstudio", "solver"):  # As pip does for everything that it installs.
        compileall.compile_dir(ROOT / package, quiet=1)
    missed = []
    with display():
        application = QApplication(["benchmarks"])
        prepare_interpreter(application)
        for row in (row for name, measure in parts.items() if name in options.only for row in in_new_home(measure)):
            print(f"| {row.what} | {row.measured} | {float(f'{row.ratio:.3g}'):,g} |", flush=True)
            if row.misses_its_aim:
                missed.append(row)
    for row in missed:
        print(f"Short of {row.aim}: {row.what}", file=sys.stderr)


if __name__ == "__main__":
    main()
