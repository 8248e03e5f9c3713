"""What tests of several folders share."""

import ctypes
import itertools
import math
import os
import signal
import subprocess
import sys
from functools import partial
from pathlib import Path

import imageio_ffmpeg
import numpy as np
from PIL import Image
from PyQt6.QtCore import QPointF

from hsstudio.export.stills import pixels_of
from hsstudio.files import atomic
from hsstudio.files.reading import scene_from_text
from hsstudio.movie import playback
from hsstudio.results.run import run_for
from hsstudio.stage import items
from hsstudio.stage.compositor import Depth
from hsstudio.stage.stage import Stage

ROOT = Path(__file__).resolve().parents[1]
CAPTIONED_RAMP = ROOT / "tests/scenes/ramp-with-captions.toml"  # six steps, of which the last three sweep α
HSSTUDIO = [sys.executable, "-m", "hsstudio"]


def environment(**changes):
    left_out = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM", "QT_QPA_FONTDIR")
    without_display = {k: v for k, v in os.environ.items() if k not in left_out}
    return {**without_display, "PYTHONPATH": str(ROOT), "PYTHONIOENCODING": "utf-8", **changes}


def run_command(*words, cwd=None, **changes):
    command = [*HSSTUDIO, *map(str, words)]
    return subprocess.run(command, cwd=cwd, env=environment(**changes), capture_output=True, encoding="utf-8")


def start_in_a_terminal(command, **options):
    """Starts a program apart from the tests, so that `press_ctrl_c` reaches only it and its children."""
    if sys.platform == "win32":
        ctypes.windll.kernel32.SetConsoleCtrlHandler(None, False)  # A child would inherit a deafness to Ctrl+C.
        return subprocess.Popen(command, creationflags=subprocess.CREATE_NO_WINDOW, **options)
    heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    return subprocess.Popen(command, start_new_session=True, preexec_fn=heed, **options)


def press_ctrl_c(process):
    if sys.platform == "win32":
        press = f"""
import ctypes
kernel = ctypes.windll.kernel32
kernel.FreeConsole()
assert kernel.AttachConsole({process.pid})
kernel.SetConsoleCtrlHandler(None, True)
assert kernel.GenerateConsoleCtrlEvent(0, 0)
"""
        subprocess.run([sys.executable, "-c", press], stdin=subprocess.DEVNULL, capture_output=True, check=True)
    else:
        os.killpg(process.pid, signal.SIGINT)


def refuse_renames(monkeypatch, name, times=math.inf):
    """As Windows does while another program has the file of that name open."""
    replace, tries = Path.replace, itertools.count()

    def refusing(draft, target):
        if target.name == name and next(tries) < times:
            raise PermissionError(13, "Access is denied")
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", refusing)
    monkeypatch.setattr(atomic, "RETRY_PAUSES", [0] * len(atomic.RETRY_PAUSES))


def scene_of(initial, solver="", rest=""):
    return scene_from_text(f"[initial]\n{initial}\n[solver]\n{solver}\n{rest}")


def staged(scene, size=(960, 540), seconds=None):
    stage, shot = Stage(), playback.scene_shot(scene) if seconds is None else playback.shot_at(scene, seconds)
    stage.present(shot, run_for(shot))
    return stage, rgb(stage.image(size))


def composed(scene, size=(960, 540), seconds=None):
    """A stage whose panels hold what they have drawn."""
    return staged(scene, size, seconds)[0]


def items_in(stage, panel, item_type, depths=Depth):
    layers = [stage.panels[panel].layers[depth] for depth in depths]
    every = [item for layer in layers for item in (*layer.items, *layer.unclipped.items)]
    return [item for item in every if type(item) is item_type and item.fade > 0]


def curves_in(stage, panel, colour, depths=Depth):
    """The lines in that one colour, each as its rows x and y in the units of the panel's box."""
    plot = stage.panels[panel]
    curves = [each for each in items_in(stage, panel, items.Curve, depths) if not isinstance(each.pens, dict)]
    lines = [each.line for each in curves if each.pens.color().name() == colour.lower()]
    return [np.array([plot.data_at(QPointF(x, y)) for x, y in zip(line.x, line.y, strict=True)]).T for line in lines]


def labels_in(stage, panel):
    return [item.markup for item in items_in(stage, panel, items.Label)]


def rgb(image):
    return pixels_of(image)[..., 2::-1].astype(int)


def png(path):
    with Image.open(path) as image:
        return np.asarray(image.convert("RGB")).astype(int)


def movie_frames(path):
    reader = imageio_ffmpeg.read_frames(str(path))
    width, height = next(reader)["size"]
    return [np.frombuffer(frame, np.uint8).reshape(height, width, 3).astype(int) for frame in reader]


def channels(name):
    return np.array([int(name[k : k + 2], 16) for k in (1, 3, 5)])


def has_colour(picture, name, least=5):
    return np.count_nonzero(np.abs(picture - channels(name)).max(axis=-1) < 25) >= least


def watch_text(monkeypatch, record):
    """Call `record(glyphs, painter, x, y, size)` for each piece of text that is painted."""
    from hsstudio.stage import axis
    from hsstudio.stage.text import glyphs, labels

    paint = glyphs.paint_glyphs

    def watched(painter, texts, *others):
        for each, *place in texts:
            record(each, painter, *place)
        paint(painter, texts, *others)

    for module in (axis, glyphs, labels):
        monkeypatch.setattr(module, "paint_glyphs", watched)


def ramp_files(folder):
    """The preset ramp at t = 0 and 1 on three grids, from its closed form, with the error Δx² at t = 1."""
    for name, dx in (("a.npz", 0.5), ("b.npz", 0.25), ("c.csv", 0.125)):
        x = np.arange(-1, 3, dx)
        u = [np.interp(x, [0, 1], [1, 0]), np.interp(x, [7 / 8, 9 / 8], [3 / 4, 1 / 4]) + dx**2]
        if name.endswith(".npz"):
            np.savez(folder / name, t=[0, 1], x=x, u=u)
        else:
            np.savetxt(folder / name, np.c_[np.repeat([0, 1], len(x)), np.tile(x, 2), np.ravel(u)], header="t x u")
