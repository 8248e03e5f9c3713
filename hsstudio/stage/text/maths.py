"""A typeset formula, whose digits can change without typesetting it again.

A live value's digits are written as placeholder characters. Each becomes a slot as wide as a digit, which is filled
when the formula is painted.
"""

import re
from typing import NamedTuple

from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QPainter

from hsstudio.stage.text.glyphs import Glyphs
from hsstudio.stage.text.lettering import ink_named

_FIRST_PLACEHOLDER = 0xF0000  # in a private use plane
PLACEHOLDER = re.compile("([\U000f0000-\U000f0fff])")


def placeholder(index: int) -> str:
    """The character that stands for the live digit with this index."""
    return chr(_FIRST_PLACEHOLDER + index)


def placeholder_index(letter: str) -> int:
    """The inverse of `placeholder`."""
    return ord(letter) - _FIRST_PLACEHOLDER


class MathsPart(NamedTuple):
    """Outlines at a place in a formula. A slot has ten of them, and the index of the live digit that chooses."""

    choices: tuple[Glyphs, ...]
    x: float = 0.0
    y: float = 0.0
    scale: float = 1.0
    slot: int | None = None
    colour: str = ""  # a name among a style's colours


class Maths(NamedTuple):
    """A formula at size 1. `box` holds all its ink, and is relative to the start of its baseline."""

    parts: tuple[MathsPart, ...]
    box: QRectF

    @property
    def width(self) -> float:
        """The distance from the start of the baseline to the right edge."""
        return self.box.right()

    @property
    def missing(self) -> str:
        """The characters that no font has."""
        return "".join(part.choices[0].missing for part in self.parts)

    def paint(
        self, painter: QPainter, x: float, y: float, size: float, ink: str, bold: bool = False, digits: str = ""
    ) -> None:
        """Paint the formula with its baseline starting at (x, y), and `digits` in its slots."""
        for part in self.parts:
            glyphs = part.choices[0 if part.slot is None else int(digits[part.slot])]
            glyphs.paint(
                painter, x + part.x * size, y + part.y * size, part.scale * size, ink_named(part.colour, ink), bold
            )
