"""Redraws the manual's pictures with the product itself: `python3 run.py python docs/make_pictures.py [FOLDER]`.

It works the window with the tests' driver, so it needs what the tests need.
"""

import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from pytestqt.qt_compat import qt_api
from pytestqt.qtbot import QtBot

from hsstudio.cli import main as command
from hsstudio.editor.state import Mode

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))

from driver import Driver


def follow_the_tour(folder: Path) -> None:
    """Carries out the tour's five minutes, and takes its pictures on the way."""
    qt_api.set_qt_api("pyqt6")
    app = Driver(QtBot(None), "cosine")
    app.window.resize(1366, 768)

    def picture(name: str) -> None:
        app.settle()
        app.wait(lambda: not app.row.cards.thumbnails.is_busy)
        app.window.grab().save(str(folder / name))

    app.key("Ctrl+L")
    app.write("-a x e^(-x^2)")
    app.wait(lambda: app.inspector.wave.typeset.maths)
    app.type(app.window.transport.time, "1.8")
    picture("window.png")
    app.click(app.inspector.modes[Mode.MOVIE])
    app.click(app.row.direct)
    app.fill("20", "When a wave breaks")
    app.click(app.on_card(3))
    app.double_click(app.on_stage(app.stage.caption_box.center()))
    app.write("It breaks at $t = {{breaking1_t}}$")
    app.click(app.inspector.notes.adders["arrow"])
    app.write("vertical")
    picture("editing.png")
    app.close()


def export(scene: str | Path, options: str, path: Path) -> None:
    if command(["export", str(scene), *options.split(), "-o", str(path)]):
        sys.exit(1)


def main(folder: Path) -> None:
    export(Path(__file__).with_name("opening.toml"), "--size 854x480 --fps 15", folder / "opening.gif")
    export("circle", "--size 854x480 --fps 15 --duration 5", folder / "circle.gif")
    export("why-waves-break", "--size 1024x576 --at 72 --theme projector", folder / "lesson.png")
    with TemporaryDirectory() as home:
        os.environ["HSSTUDIO_HOME"] = home
        follow_the_tour(folder)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).with_name("pictures"))
