"""The stage's own labels, as outlines: the same shapes at every size and on every system.

A label is plain text with simple maths between dollar signs, such as "Wave $u(t, x)$" or "$u_{Δx}$".
That maths is only a row of glyphs from the maths font, with italic letters and one level of scripts. It does not go
through ziamath, which takes longer to load than the first picture takes to paint. Users' text, which may hold any
LaTeX, goes through `captions.prose` instead.
"""

import math
import re
from itertools import accumulate

from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QPainter, QTransform

from hsstudio.stage.text.fonts import outlined
from hsstudio.stage.text.glyphs import SCRIPT_SCALE, Glyphs, Placed, empty_path, paint_glyphs
from hsstudio.stage.text.lettering import cached_by_typeface, is_serif, smallest_size

LEFT, CENTRE, RIGHT = 0.0, 0.5, 1.0
MATH_SCALE = 1.12  # STIX looks smaller than DejaVu at the same size.
HAT = "\u0302"  # In maths, it follows a tall letter to put a hat on it.

_SCRIPT = re.compile(r"([_^](?:\{[^{}]*\}|.))")
_RUNNING = re.compile(r"(.*\$(?:[^$]*[ =×])?)(-?[\d.]{2,})\$")
_ITALIC = {
    **{ord("a") + k: 0x1D44E + k for k in range(26)},
    **{ord("A") + k: 0x1D434 + k for k in range(26)},
    **{ord("α") + k: 0x1D6FC + k for k in range(25)},
    ord("h"): 0x210E,
    ord("-"): ord("−"),
}


@cached_by_typeface(maxsize=512)
def plain(text: str) -> Glyphs:
    """Return the outlines of text with no markup, at size 1."""
    return outlined(text, maths=True).scaled(MATH_SCALE) if is_serif() else outlined(text, maths=False)


@cached_by_typeface(maxsize=512)
def label(markup: str) -> Glyphs:
    """Return the outlines of a label at size 1.

    Its maths has italic letters and one level of subscripts and superscripts.
    """
    path, width = empty_path(), 0.0
    for index, part in enumerate(markup.split("$")):
        for glyphs, scale, rise in _maths(part) if index % 2 else [(plain(part), 1.0, 0.0)]:
            path.addPath(QTransform(scale, 0, 0, scale, width, -rise).map(glyphs.path))
            width += glyphs.width * scale
    return Glyphs(path, width)


def write(
    painter: QPainter,
    markup: str,
    x: float,
    y: float,
    size: float,
    ink: str,
    align: float = LEFT,
    room: float = math.inf,
) -> float:
    """Draw a label with its baseline at y, shrunk to fit the `room` if need be. Returns its width."""
    if not (texts := placed(markup, x, y, size, align, room)):
        return 0.0
    paint_glyphs(painter, texts, ink)
    return width_of(markup) * texts[0][3]


def placed(markup: str, x: float, y: float, size: float, align: float = LEFT, room: float = math.inf) -> list[Placed]:
    """Return what `write` would paint, so that many labels can be painted at once.

    On a page, a label that would have to shrink until it could not be read is left out.
    """
    pieces, width = _pieces(markup)
    if width * size > room:
        size = max(room, 1) / (width or 1)
        if size < smallest_size():
            return []
    x -= align * width * size
    return [(glyphs, x + start * size, y, size) for glyphs, start in pieces] if markup and size > 0 else []


def width_of(markup: str) -> float:
    """Return a label's width at size 1. For a label that ends in a running number this is quicker than `label`."""
    return _pieces(markup)[1]


@cached_by_typeface(maxsize=1024)
def _pieces(markup: str) -> tuple[list[tuple[Glyphs, float]], float]:
    """A number at the end is set digit by digit, since it may differ in every frame and its digits do not."""
    running = _RUNNING.fullmatch(markup)
    parts = (markup,) if running is None else (running[1] + "$", *(f"${digit}$" for digit in running[2]))
    pieces = [label(part) for part in parts if part != "$$"]
    *starts, width = accumulate((glyphs.width for glyphs in pieces), initial=0.0)
    return list(zip(pieces, starts, strict=True)), width


def label_box(markup: str, x: float, y: float, size: float, align: float) -> QRectF:
    """Return the rectangle around what `write` would draw, with a small margin."""
    width = width_of(markup) * size
    return QRectF(x - align * width - 3, y - 0.9 * size, width + 6, 1.2 * size)


def _maths(text: str) -> list[tuple[Glyphs, float, float]]:
    """The pieces of a formula, each with its scale and how far it is raised."""
    pieces = []
    for index, part in enumerate(_SCRIPT.split(text)):
        body = part[1:].strip("{}") if index % 2 else part
        glyphs = outlined(body.removesuffix(HAT).translate(_ITALIC), maths=True)
        rise = 0.0 if index % 2 == 0 else 0.42 if part[0] == "^" else -0.2
        pieces.append((glyphs, MATH_SCALE * (SCRIPT_SCALE if index % 2 else 1), rise))
        if body.endswith(HAT):
            pieces.append((outlined(HAT, maths=True), MATH_SCALE, 0.26))
    return pieces
