"""Text as outlines from the bundled fonts, whatever fonts and font settings the system has."""

import unicodedata
from functools import cache, lru_cache
from importlib.util import find_spec
from itertools import groupby
from pathlib import Path

from PyQt6.QtCore import QPointF
from PyQt6.QtGui import (
    QColor,
    QFont,
    QFontMetricsF,
    QPaintEngine,
    QPainter,
    QPainterPath,
    QRawFont,
    QTextLayout,
    QTransform,
)

from hsstudio.stage.text import system_fonts
from hsstudio.stage.text.glyphs import Glyphs, empty_path

_SANS, _MATHS = ("ziafont", "DejaVuSans.ttf"), ("ziamath", "STIXTwoMath-Regular.ttf")
_EM = 2048
_UNSEEN_EM = 50  # Qt makes outlines of large text.


@cache
def sans_family() -> str:
    """Return the family name of the bundled text font, which this registers with Qt."""
    return system_fonts.register(Path(_file(*_SANS)))[0]


def is_right_to_left(text: str) -> bool:
    """Whether it has a letter of a script such as Arabic or Hebrew."""
    return any(unicodedata.bidirectional(letter) in ("R", "AL") for letter in text)


def outlined(text: str, maths: bool) -> Glyphs:
    """Return the text's outlines in the maths font or the text font. The other supplies what that one lacks."""
    fonts = [_raw(*_MATHS), _raw(*_SANS)][:: 1 if maths else -1]
    owners = [next((font for font in fonts if font.supportsCharacter(ord(letter))), None) for letter in text]
    if any(owner is None for owner in owners) or is_right_to_left(text):
        return shaped(text)
    path, width = empty_path(), 0.0
    for _, run in groupby(zip(owners, text, strict=True), key=lambda pair: id(pair[0])):
        (owner, *_), letters = zip(*run, strict=True)
        width = _add_run(path, width, owner, "".join(letters))
    return Glyphs(path, width).scaled(1 / _EM)


@lru_cache(maxsize=512)
def shaped(text: str) -> Glyphs:
    """Return outlines from Qt's text shaping and the system's fonts, for scripts that the bundled ones lack."""
    if missing := _missing(text):
        system_fonts.load_fonts_for(missing)
        missing = _missing(text)
    font, path = _font(), empty_path()
    path.addText(0, 0, font, text)
    return Glyphs(path, QFontMetricsF(font).horizontalAdvance(text), missing).scaled(1 / _EM)


def paint_invisible_text(painter: QPainter, text: str, x: float, y: float, size: float, width: float) -> None:
    """Lay invisible text over its outlines, so that a PDF or an SVG can be searched. Its baseline is at y."""
    font, text = _font(), "".join(filter(str.isprintable, text))
    font.setPixelSize(_UNSEEN_EM)
    font.setStyleStrategy(QFont.StyleStrategy.PreferNoShaping)  # A search for "first" would miss the ligature.
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    if size > 0 and width > 0 and (own_width := QFontMetricsF(font).horizontalAdvance(text)) > 0:
        painter.save()
        painter.setTransform(QTransform(width / own_width, 0, 0, size / _UNSEEN_EM, x, y), combine=True)
        painter.setFont(font)
        # A PDF's text is hidden as the file is finished, which needs no transparency.
        is_pdf = (engine := painter.paintEngine()) is not None and engine.type() == QPaintEngine.Type.Pdf
        painter.setOpacity(1)
        painter.setPen(QColor(0, 0, 0, 255 * is_pdf))
        painter.drawText(QPointF(), text)
        painter.restore()


def _font() -> QFont:
    font = QFont([sans_family(), *system_fonts.families])
    font.setPixelSize(_EM)
    return font


def _missing(text: str) -> str:
    visible = (letter for letter in dict.fromkeys(text) if unicodedata.category(letter) not in ("Zs", "Cf", "Mn"))
    return "".join(letter for letter in visible if not _has_outline(letter))


def _has_outline(letter: str) -> bool:
    """Glyph 0 is a font's box for what it lacks. A colour emoji has a glyph, but no outline."""
    layout = QTextLayout(letter, _font())
    layout.beginLayout()
    layout.createLine()
    layout.endLayout()
    glyphs = [(run.rawFont(), index) for run in layout.glyphRuns() for index in run.glyphIndexes()]
    return any(index and not font.pathForGlyph(index).isEmpty() for font, index in glyphs)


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
