"""Words as a list of pieces to paint, so that a change from one step to the next fades only those that differ."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from PyQt6.QtGui import QPainter

from hsstudio.stage.compositor import Depth
from hsstudio.stage.frame import Frame

FADING = 0.35
"""The part of a glide in which what leaves has gone, and in which what is new comes."""


class Printed(NamedTuple):
    """Something to paint by `paint(painter, frame, *arguments)`. Equal ones look the same, unless they are live."""

    depth: Depth
    paint: Callable[..., object]
    arguments: tuple[Any, ...]
    opacity: float = 1.0


def crossfaded(earlier: Sequence[Printed], later: Sequence[Printed], along: float) -> list[Printed]:
    """Return what shows at this part of a change. What goes has gone before the rest comes, so nothing overlaps."""
    going = [piece._replace(opacity=piece.opacity * (1 - along / FADING)) for piece in earlier if piece not in later]
    coming = [
        piece if piece in earlier else piece._replace(opacity=piece.opacity * (1 - (1 - along) / FADING))
        for piece in later
    ]
    return [piece for piece in going + coming if piece.opacity > 0]


def key_of(pieces: Sequence[Printed], depth: Depth) -> object:
    """Return what changes whenever that layer does."""
    return [piece for piece in pieces if piece.depth is depth]


def paint_pieces(painter: QPainter, frame: Frame, pieces: Sequence[Printed], depth: Depth) -> None:
    """Paint those of that layer."""
    opacity = painter.opacity()
    for piece in pieces:
        if piece.depth is depth:
            painter.setOpacity(opacity * piece.opacity)
            piece.paint(painter, frame, *piece.arguments)
    painter.setOpacity(opacity)
