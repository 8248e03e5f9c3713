"""Other keyboard layouts. The real program is sent the codes of physical keys, so xdotool can choose no others."""

import shutil
import subprocess
import sys
import tomllib

import pytest
from app.test_launch import display, eventually, start  # noqa: F401 (fixtures)
from PIL import ImageGrab
from PyQt6.QtCore import Qt
from PyQt6.QtGui import QInputMethodQueryEvent
from PyQt6.QtWidgets import QApplication

from hsstudio.app.widgets.text_box import TextBox

SHIFT = "50+"
LETTERS = {"e": "26", "r": "27", "t": "28", "a": "38", "s": "39", "l": "46", "x": "53", "b": "56", "n": "57"}
COMMON = LETTERS | {"0": "19", "1": "10", "2": "11", "(": SHIFT + "17", ")": SHIFT + "18", "-": "61", " ": "65"}
LAYOUTS = {
    "de": COMMON | {"^": "49", "$": SHIFT + "13"},
    "no": COMMON | {"^": SHIFT + "35", "$": "108+13"},
    "ru,us": LETTERS,  # Russian is active. Qt takes its Ctrl keys from the second layout.
}


class Typist:
    def __init__(self, launch, folder):
        self._keys, self._file = {}, folder / "typed.toml"
        self._file.write_text('format = 2\n[initial]\nformula = "sin(x)"\ninterval = [-1, 1]\n')
        self.program = launch(str(self._file), LC_ALL="C.UTF-8", QT_IM_MODULE="compose")
        self.program.focus("typed.*HS Studio")

    def use(self, layout):
        subprocess.run(["setxkbmap", layout], env=self.program.environment, check=True)
        self._keys = LAYOUTS[layout]

    def press(self, *keys):
        """Each is a key's name for xdotool, or a list of characters to type."""
        codes = [code for key in keys for code in ([key] if isinstance(key, str) else map(self._keys.get, key))]
        self.program.xdotool("key", *codes)

    def sees_only_black(self):
        return ImageGrab.grab(xdisplay=self.program.environment["DISPLAY"]).getbbox() is None

    def saved(self):
        before = self._file.read_text(encoding="utf-8")
        self.press("ctrl+39")
        assert eventually(lambda: self._file.read_text(encoding="utf-8") != before)
        return self._file.read_text(encoding="utf-8")


@pytest.fixture
def typist(start, tmp_path):  # noqa: F811
    if not shutil.which("setxkbmap"):
        pytest.skip("needs setxkbmap")
    return Typist(start, tmp_path)


def test_a_dead_key_types_a_power_in_maths_and_an_accent_in_words(typist):
    for layout, last in (("de", "1"), ("no", "2")):
        typist.use(layout)
        typist.press("ctrl+46", list("e^(-x^2)-x e^x-x^10-x^ 2-x^^" + last), "Return", list("t"), "ctrl+38")
        # Qt composes an accent ahead of the keys that still wait. Saving shows that none do.
        for keys in ("b", "^ete $", "e^x-2^a$ t", "^ete"):
            typist.press(list(keys))
            saved = typist.saved()
        typist.press("Return")
        assert tomllib.loads(saved)["initial"]["formula"] == "e^(-x^2)-x e^x-x^10-x^2-x^" + last
        assert "bête $e^x-2^a$ tête" in saved


def test_single_keys_work_on_a_cyrillic_layout(typist):
    typist.use("ru,us")
    typist.press("F5")
    typist.program.focus("presenting")
    assert eventually(lambda: not typist.sees_only_black())
    typist.press(list("b"))
    assert eventually(typist.sees_only_black)
    typist.press("Escape")
    typist.program.focus("typed.*HS Studio")
    typist.press(list("r"), list("t"), list("rent"), "Return")  # Trails, and a caption, in which letters stay Cyrillic.
    saved = typist.saved()
    assert "trails = true" in saved and "куте" in saved


def composes(field):
    query = QInputMethodQueryEvent(Qt.InputMethodQuery.ImEnabled)
    QApplication.sendEvent(field, query)
    return query.value(Qt.InputMethodQuery.ImEnabled)


@pytest.mark.skipif(sys.platform in ("win32", "darwin"), reason="dead keys are left to these systems")
def test_accents_are_composed_only_outside_maths(qtbot):
    qtbot.addWidget(box := TextBox("Caption", "", 2))
    words = ["", "$x$ ", r"\$5 ", r"\(x\)", "$$x$$", r"$\text{a ", r"\begin{align}x\end{align}", r"\\[", "𝑥𝑥$x$"]
    maths = ["$", "$x$ $e", "$$", r"\(", r"\[x", r"$\text{a} x", r"$\text{if $x", r"\begin{align*}", r"\textbf{$x_{1}"]
    for text in words + maths:
        box.set_text(text + "$ and so on")
        cursor = box.textCursor()
        cursor.setPosition(len(text.encode("utf-16-le")) // 2)
        box.setTextCursor(cursor)
        assert composes(box) == (text in words), text
