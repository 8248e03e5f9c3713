"""Qt without a display, set up so that no screen and no desktop can change an exported frame."""

import os
import sys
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
    """Start Qt offscreen, and return the application, which the cache keeps alive.

    Call this before importing the stage.
    """
    prepare_environment()
    if problem := qt_problem(window=False):
        raise OSError(problem)
    with interrupts.shielded():
        from PyQt6.QtWidgets import QApplication

        if (application := QApplication.instance()) is None:
            application = QApplication(["hsstudio"])
            use_own_font()
        return application


def prepare_environment() -> None:
    """Set the variables that Qt reads when it starts."""
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    for name in _SCREEN_SETTINGS:
        os.environ.pop(name, None)
    if sys.platform == "win32":
        # There Qt looks in one folder, and warns if it is missing. It may be without fonts, as the stage loads its own.
        os.environ.setdefault("QT_QPA_FONTDIR", os.environ.get("SYSTEMROOT", "/"))


def use_own_font() -> None:
    """Replace the offscreen platform's font "Sans Serif". macOS has none of that name, and Qt would warn of it."""
    from PyQt6.QtWidgets import QApplication

    from hsstudio.stage.text.fonts import sans_family

    font = QApplication.font()
    font.setFamilies([sans_family()])
    QApplication.setFont(font)
