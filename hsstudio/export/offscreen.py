"""Qt without a display, set up so that no screen and no desktop can change an exported frame."""

import os
from functools import cache

from hsstudio.export import interrupts
from hsstudio.system import qt_problem

_SCREEN_SETTINGS = (
    "QT_SCALE_FACTOR",
    "QT_SCREEN_SCALE_FACTORS",
    "QT_FONT_DPI",
    "QT_AUTO_SCREEN_SCALE_FACTOR",
    "QT_QPA_PLATFORMTHEME",
    "QT_STYLE_OVERRIDE",
)


@cache
def start_qt() -> object:
    """The application, which the cache keeps alive. Call this before importing the stage."""
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    for name in _SCREEN_SETTINGS:
        os.environ.pop(name, None)
    if problem := qt_problem(window=False):
        raise OSError(problem)
    with interrupts.shielded():
        from PyQt6.QtWidgets import QApplication

        return QApplication.instance() or QApplication(["hsstudio"])
