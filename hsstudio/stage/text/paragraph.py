"""Breaking words into lines, and painting the lines in their reading order."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import groupby
from typing import NamedTuple

from PyQt6.QtGui import QPainter

from hsstudio.stage.text.fonts import paint_invisible_text
from hsstudio.stage.text.glyphs import is_on_pixels
from hsstudio.stage.text.labels import LEFT, plain
from hsstudio.stage.text.lettering import ink_named
from hsstudio.stage.text.maths import PLACEHOLDER, Maths, placeholder_index

_ASCENT, _DESCENT = 1.0, 0.3  # of a line of plain text, in ems
_TALL = 1.85  # ems of ink, from which maths gets a gap above and below
_GAP = 0.12


class Piece(NamedTuple):
    """Part of a word, in one style and one direction."""

    shape: Maths
    scale: float = 1.0
    bold: bool = False
    takes_bold: bool = True  # A formula keeps its weight in a bold title.
    level: int = 0  # as in Unicode's bidirectional algorithm: odd runs right to left
    text: str = ""  # what it says, with placeholders for live digits
    colour: str = ""  # a name among a style's colours
    part: int = 0  # how many pauses come before it
    is_displayed: bool = False  # a formula on a line of its own

    @property
    def width(self) -> float:
        return self.shape.width * self.scale


@dataclass(frozen=True, eq=False)
class Word:
    """Pieces that stay together on one line."""

    pieces: tuple[Piece, ...]
    follows_space: bool = True
    starts_line: bool = False

    @cached_property
    def width(self) -> float:
        return sum(piece.width for piece in self.pieces)


class TextLine(NamedTuple):
    """One line of text at size 1. `above` and `below` are how far its ink reaches from the baseline."""

    placed: tuple[tuple[float, Piece], ...]
    width: float
    above: float
    below: float
    text: str  # in reading order

    @property
    def is_tall(self) -> bool:
        return self.above + self.below > _TALL

    @property
    def ascent(self) -> float:
        return max(_ASCENT, self.above + _GAP * self.is_tall)

    @property
    def height(self) -> float:
        return self.ascent + max(_DESCENT, self.below + _GAP * self.is_tall)

    def paint(self, painter: QPainter, x: float, y: float, size: float, ink: str, bold: bool, digits: str) -> None:
        for left, piece in self.placed:
            is_bold = piece.bold or (bold and piece.takes_bold)
            piece.shape.paint(
                painter, x + left * size, y, size * piece.scale, ink_named(piece.colour, ink), is_bold, digits
            )
        if not is_on_pixels(painter):
            text = PLACEHOLDER.sub(lambda match: digits[placeholder_index(match[1])], self.text)
            paint_invisible_text(painter, " ".join(text.split()), x, y, size, self.width * size)


class Block(NamedTuple):
    """Prose laid out at one type size. Get one from `Prose.block` or `Prose.fitted`."""

    lines: tuple[TextLine, ...]
    size: float
    digits: str
    is_right_to_left: bool

    @property
    def width(self) -> float:
        """The width of the longest line."""
        return self.size * max((line.width for line in self.lines), default=0)

    @property
    def height(self) -> float:
        """The height of all the lines."""
        return self.size * sum(line.height for line in self.lines)

    def paint(
        self, painter: QPainter, left: float, top: float, ink: str, align: float = LEFT, bold: bool = False
    ) -> None:
        """Paint the block from its top left corner, at the painter's opacity.

        `align` is `labels.LEFT`, `CENTRE` or `RIGHT`.
        It aligns the lines within the block's width, and is mirrored for right-to-left text.
        """
        width, share = self.width, 1 - align if self.is_right_to_left else align
        for line in self.lines:
            x = left + share * (width - line.width * self.size)
            line.paint(painter, x, top + line.ascent * self.size, self.size, ink, bold, self.digits)
            top += line.height * self.size


@lru_cache(maxsize=128)
def one_line(words: tuple[Word, ...]) -> TextLine:
    """The words in reading order, whatever their line breaks."""
    items: list[tuple[int, Piece | None]] = []  # None is a space.
    for word in words:
        if items and word.follows_space:
            items.append((min(items[-1][0], word.pieces[0].level), None))
        items += [(piece.level, piece) for piece in word.pieces]
    for level in (2, 1):
        runs = [(turns, list(run)) for turns, run in groupby(items, key=lambda item: item[0] >= level)]
        items = [item for turns, run in runs for item in (run[::-1] if turns else run)]
    x, placed = 0.0, []
    for _, piece in items:
        if piece is not None:
            placed.append((x, piece))
        x += plain(" ").width if piece is None else piece.width
    above = max((-piece.shape.box.top() * piece.scale for _, piece in placed), default=0)
    below = max((piece.shape.box.bottom() * piece.scale for _, piece in placed), default=0)
    text = "".join(" " * word.follows_space + "".join(piece.text for piece in word.pieces) for word in words)
    return TextLine(tuple(placed), x, above, below, text)


@lru_cache(maxsize=512)
def balanced_lines(words: tuple[Word, ...], width: float) -> tuple[TextLine, ...]:
    """As few lines as fit the width, of about equal length so that no lone word is left on the last."""
    lines = wrapped(words, width)
    widest = max(map(_width, lines), default=0)
    while len(even := wrapped(words, widest * 0.97)) == len(lines) > 1:
        if (narrower := max(map(_width, even))) >= widest:
            break
        lines, widest = even, narrower
    return tuple(one_line(tuple(line)) for line in lines)


def wrapped(words: Iterable[Word], width: float, obey_breaks: bool = True) -> list[list[Word]]:
    """Each line filled in turn. A word that is wider than `width` gets a line to itself."""
    lines: list[list[Word]] = []
    x, space = 0.0, plain(" ").width
    for word in words:
        x += space * word.follows_space + word.width
        if not lines or (word.starts_line and obey_breaks) or x > width:
            lines.append([])
            x = word.width
        lines[-1].append(word)
    return lines


def _width(line: Sequence[Word]) -> float:
    return sum(word.width for word in line) + plain(" ").width * sum(word.follows_space for word in line[1:])
