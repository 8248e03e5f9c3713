"""LaTeX maths without TeX, through ziamath."""

import re
from functools import lru_cache
from typing import NamedTuple
from xml.etree import ElementTree

from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QPainter
from PyQt6.QtSvg import QSvgRenderer

_EM = 100
_DEEPEST = 8  # ziamath takes twice as long for each level.
_LONGEST = 1500
_INK = "#010203"  # Stands for the colour until it is known.
# Plain mathematics only: these would put the user's own attributes into the drawing.
_STYLING = re.compile(
    r"\\(href|url|style|class|color|textcolor|colorbox|fcolorbox|def|newcommand|hspace|rule)(?![a-zA-Z])"
)
_SIGN = re.compile(r"([=<>,(]|\\(?:to|approx|leq?|geq?))\s*-")


class Maths(NamedTuple):
    """A formula at size 1. `box` is relative to the start of its baseline."""

    svg: str
    box: QRectF

    @property
    def width(self) -> float:
        return self.box.right()

    def paint(self, painter: QPainter, x: float, y: float, size: float, ink: str, bold: bool = False) -> None:
        box = self.box
        target = QRectF(x + box.x() * size, y + box.y() * size, box.width() * size, box.height() * size)
        _renderer(self.svg, ink).render(painter, target)


@lru_cache(maxsize=256)
def typeset(source: str, inline: bool = True) -> Maths | str:
    """The formula, or why it cannot be read."""
    if fault := _fault(source):
        return fault
    import ziamath

    ziamath.config.svg2 = False  # Qt reads only SVG 1.
    try:
        formula = ziamath.Latex(_as_tex_sets_it(source, inline), size=_EM, inline=inline, color=_INK)
        if unknown := re.search(r"\\[a-zA-Z]+", "".join(text + " " for text in formula.mathml.itertext())):
            return f"{unknown[0]} is not a known command"
        drawing = formula.svgxml()
        box = QRectF(*(float(value) / _EM for value in drawing.get("viewBox").split()))
    except Exception:  # Two parsers lie underneath, with errors of every kind and no useful messages.
        return "it is incomplete, or uses what is not supported"
    for parent in list(drawing.iter()):
        parent[:] = [child for child in parent if child.tag != "path" or child.get("d", "").strip()]
    return Maths(ElementTree.tostring(drawing, encoding="unicode"), box)


def _as_tex_sets_it(source: str, inline: bool) -> str:
    """ziamath spaces a sign like a subtraction, and has only the tall integral."""
    source = _SIGN.sub(r"\1\\text{−}", source)
    return re.sub(r"\\int(?![a-zA-Z])", r"\\text{∫}", source) if inline else source


def _fault(source: str) -> str:
    if len(source) > _LONGEST:
        return "it is too long"
    if styling := _STYLING.search(source):
        return f"{styling[0]} is not supported"
    depth = 0
    for brace in re.findall(r"[{}]|\\(?:left|right|begin|end)\b", re.sub(r"\\[\\{}]", "", source)):
        depth += 1 if brace in ("{", "\\left", "\\begin") else -1
        if not 0 <= depth <= _DEEPEST:
            break
    if depth > _DEEPEST:
        return "it is nested too deeply"
    return "its braces do not match" if depth else ""


@lru_cache(maxsize=64)
def _renderer(svg: str, ink: str) -> QSvgRenderer:
    return QSvgRenderer(svg.replace(_INK, ink).encode())
