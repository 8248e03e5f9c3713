"""Text as outlines from the bundled fonts, whatever fonts and font settings the system has."""

import unicodedata
from functools import cache
from importlib.util import find_spec
from itertools import groupby
from pathlib import Path

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QFont, QFontDatabase, QFontMetricsF, QPainterPath, QRawFont, QTransform

from hsstudio.stage.text.glyphs import Glyphs

_SANS, _MATHS = ("ziafont", "DejaVuSans.ttf"), ("ziamath", "STIXTwoMath-Regular.ttf")
_EM = 2048


@cache
def sans_family() -> str:
    """For widgets."""
    return QFontDatabase.applicationFontFamilies(QFontDatabase.addApplicationFont(_file(*_SANS)))[0]


def outlined(text: str, maths: bool) -> Glyphs:
    fonts = [_raw(*_MATHS), _raw(*_SANS)][:: 1 if maths else -1]
    path, width = QPainterPath(), 0.0
    path.setFillRule(Qt.FillRule.WindingFill)
    owners = [next((font for font in fonts if font.supportsCharacter(ord(letter))), None) for letter in text]
    if any(owner is None for owner in owners) or any(
        unicodedata.bidirectional(letter) in ("R", "AL") for letter in text
    ):
        # Other scripts need the system's fonts and its shaping.
        font = QFont(sans_family())
        font.setPixelSize(_EM)
        path.addText(0, 0, font, text)
        width = QFontMetricsF(font).horizontalAdvance(text)
    else:
        for _, run in groupby(zip(owners, text, strict=True), key=lambda pair: id(pair[0])):
            (owner, *_), letters = zip(*run, strict=True)
            width = _add_run(path, width, owner, "".join(letters))
    return Glyphs(QTransform.fromScale(1 / _EM, 1 / _EM).map(path), width / _EM)


def _add_run(path: QPainterPath, x: float, font: QRawFont, text: str) -> float:
    indexes = font.glyphIndexesForString(text)
    advances = font.advancesForGlyphIndexes(indexes, QRawFont.LayoutFlag.KernedAdvances)
    for index, advance in zip(indexes, advances, strict=True):
        path.addPath(font.pathForGlyph(index).translated(x, 0))
        x += advance.x()
    return x


@cache
def _raw(package: str, name: str) -> QRawFont:
    return QRawFont(_file(package, name), _EM, QFont.HintingPreference.PreferNoHinting)


def _file(package: str, name: str) -> str:
    """Found without importing the package, which would take 0.4 s."""
    spec = find_spec(package)
    assert spec is not None and spec.origin is not None
    return str(Path(spec.origin).parent / "fonts" / name)
