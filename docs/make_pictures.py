"""Redraws the manual's pictures with the product itself: `python docs/make_pictures.py [FOLDER]`."""

import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from PyQt6.QtWidgets import QApplication

import hsstudio
from hsstudio.app.window import MainWindow
from hsstudio.cli import main as command


def draw_window(path: Path) -> None:
    scene = hsstudio.load("cosine").with_view(t=0.85, pinned=16.2)
    window = MainWindow(scene, source="cosine")
    window.resize(1440, 810)
    window.show()
    while window.stage.frame is None or not window.inspector.wave.typeset.maths:
        QApplication.processEvents()
    QApplication.processEvents()
    window.grab().save(str(path))
    window.close()


def main(folder: Path) -> None:
    exports = {
        "cosine.gif": "cosine --size 854x480 --fps 15 --duration 5",
        "lesson.png": "why-waves-break --size 1024x576 --at 33 --theme projector",
    }
    for name, words in exports.items():
        if command(["export", *words.split(), "-o", str(folder / name)]):
            sys.exit(1)
    with TemporaryDirectory() as home:
        os.environ["HSSTUDIO_HOME"] = home
        draw_window(folder / "window.png")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).with_name("pictures"))
