"""Turning ziamath's layout of a formula into outlines that Qt can fill."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import Any
from xml.etree.ElementTree import Element

from PyQt6.QtCore import QPointF, QRectF
from PyQt6.QtGui import QPainterPath, QPainterPathStroker, QTransform

from hsstudio.stage.text.fonts import shaped
from hsstudio.stage.text.glyphs import Glyphs, empty_path
from hsstudio.stage.text.maths import Maths, MathsPart

EM = 100  # the size at which ziamath lays out
_MARGIN = 0.01


def outlined_maths(root: Any) -> Maths:
    """Turn a formula that ziamath has laid out into outlines. `root` is its top node."""
    letters: dict[str, QPainterPath] = defaultdict(empty_path, {"": empty_path()})  # by their colours
    rules: list[tuple[str, QPainterPath]] = []
    parts = []
    for node, parent, x, y, colour in _leaves(root, None, 0, 0, ""):
        if hasattr(node, "element"):
            if words := node.element.get("words"):
                parts.append(MathsPart((shaped(words),), x / EM, y / EM, node.glyphsize / EM, colour=colour))
        elif getattr(node, "phantom", False):
            continue
        elif not hasattr(node, "glyph"):
            drawing = Element("svg")
            node.draw(x, y, drawing)
            rules += ((colour, _shape(each)) for each in drawing)
        elif parent.mtag == "mn" and node.char in "0123456789":
            slot = parent.element.get("slot")
            choices = tuple(map(_outline, [node.glyph] if slot is None else _digits_like(node, parent.font)))
            parts.append(MathsPart(choices, x / EM, y / EM, node.size / EM, slot and int(slot), colour))
        else:
            letters[colour].addPath(QTransform(node.size, 0, 0, node.size, x, y).map(_outline(node.glyph).path))
    for colour in dict(rules):  # Outlines that overlap must turn the same way, or they leave a hole.
        is_clockwise = _is_clockwise(letters[colour])
        for rule in (rule for own, rule in rules if own == colour):
            letters[colour].addPath(rule if _is_clockwise(rule) == is_clockwise else rule.toReversed())
    parts += (MathsPart((Glyphs(path, 0).scaled(1 / EM),), colour=colour) for colour, path in letters.items())
    box = QRectF(0, 0, max(root.bbox.xmax / EM, 0), 0)
    for part in parts:  # ziamath's own box leaves out some of the ink, and has no height at all for an empty group.
        for choice in part.choices:
            box |= QTransform(part.scale, 0, 0, part.scale, part.x, part.y).mapRect(choice.path.boundingRect())
    return Maths(tuple(parts), box.adjusted(-_MARGIN, -_MARGIN, _MARGIN, _MARGIN))


def _leaves(node: Any, parent: Any, x: float, y: float, colour: str) -> Iterator[tuple[Any, Any, float, float, str]]:
    colour = node.element.get("class", colour) if hasattr(node, "element") else colour
    if not node.nodes:
        yield node, parent, x, y, colour
        return
    for (across, down), child in zip(node.nodexy, node.nodes, strict=False):
        yield from _leaves(child, node, x + across, y + down, colour)


def _is_clockwise(path: QPainterPath) -> bool:
    """Whether the outlines run clockwise, by the sign of their area."""
    polygons = ([polygon.at(k) for k in range(polygon.size())] for polygon in path.toSubpathPolygons())
    return sum(a.x() * b.y() - b.x() * a.y() for corners in polygons for a, b in pairwise(corners)) > 0


def _digits_like(zero: Any, font: Any) -> list[Any]:
    from ziamath.nodes.nodetools import subglyph

    digits = [font.findglyph(digit, zero.style.mathvariant) for digit in "0123456789"]
    is_script = digits[0].index != zero.glyph.index
    return [subglyph(digit, font) for digit in digits] if is_script else digits


@lru_cache(maxsize=1024)
def _outline(glyph: Any) -> Glyphs:
    element = glyph.place(0, 0, 1000)
    # A bar or a brace that is stretched comes as a group of paths.
    path = _path("" if element is None else " ".join(part.get("d", "") for part in element.iter()))
    return Glyphs(path, 0).scaled(1e-3)


def _shape(element: Element) -> QPainterPath:
    def numbers(*names: str) -> list[float]:
        return [float(element.get(name, 0)) for name in names]

    path = _path(element.get("d", ""))
    if element.tag == "rect":
        x, y, width, height, radius = numbers("x", "y", "width", "height", "rx")
        path.addRoundedRect(x, y, width, height, radius, radius)
    elif element.tag == "ellipse":
        x, y, across, down = numbers("cx", "cy", "rx", "ry")
        path.addEllipse(QPointF(x, y), across, down)
    if "stroke-width" not in element.attrib:
        return path
    stroker = QPainterPathStroker()
    stroker.setWidth(*numbers("stroke-width"))
    return stroker.createStroke(path)


def _path(commands: str) -> QPainterPath:
    """Build a path from the absolute commands of an SVG path."""
    path = empty_path()
    steps: dict[str, Any] = {
        "M": path.moveTo,
        "L": path.lineTo,
        "Q": path.quadTo,
        "C": path.cubicTo,
        "Z": path.closeSubpath,
    }
    for command, arguments in re.findall(r"([MLQCZ])([^MLQCZ]*)", commands):
        steps[command](*map(float, arguments.split()))
    return path
