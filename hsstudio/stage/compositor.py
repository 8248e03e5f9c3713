"""Painting the parts of the stage layer by layer, with what has not changed taken from two cached images."""

from collections.abc import Iterable
from enum import Enum, auto
from typing import Protocol

from PyQt6.QtGui import QPainter

from hsstudio.stage.caches import PixelCache
from hsstudio.stage.canvas import Canvas, Size
from hsstudio.stage.frame import Frame


class Depth(Enum):
    """A picture's three layers, from the bottom up. The first two are kept as images while they do not change."""

    GROUND = auto()  # what neither t nor α moves
    STATIC = auto()  # what t does not move
    LIVE = auto()


class Part(Protocol):
    """A panel, or the header. Parts do not overlap."""

    def layer_key(self, frame: Frame, depth: Depth) -> object: ...
    def paint_layer(self, painter: QPainter, frame: Frame, depth: Depth) -> None: ...


class Compositor:
    """A part whose layer differs from the last frame's is painted afresh, and does not spoil the others' cache."""

    def __init__(self) -> None:
        self._ground, self._static = PixelCache(), PixelCache()
        self._last_keys: dict[str, tuple[object, object]] = {}

    def paint(
        self, painter: QPainter, canvas: Canvas, size: Size, frame: Frame, parts: dict[str, Part], layout: object
    ) -> None:
        """`layout` changes whenever anything that all the parts depend on does."""
        keys = {
            name: (part.layer_key(frame, Depth.GROUND), part.layer_key(frame, Depth.STATIC))
            for name, part in parts.items()
        }
        last, self._last_keys = self._last_keys, keys
        same_ground = {name: key[0] for name, key in keys.items() if name in last and last[name][0] == key[0]}
        same_static = {name: key for name, key in keys.items() if last.get(name) == key}

        def paint(target: QPainter, depth: Depth, names: Iterable[str], on_paper: bool = False) -> None:
            paint_parts(target, canvas, size, frame, depth, [parts[name] for name in names], on_paper)

        def ground(target: QPainter) -> None:
            paint(target, Depth.GROUND, same_ground, on_paper=True)

        def static(target: QPainter) -> None:
            self._ground.paint(target, size, (layout, same_ground), ground)
            paint(target, Depth.STATIC, same_static)

        self._static.paint(painter, size, (layout, same_ground, same_static), static)
        paint(painter, Depth.GROUND, (name for name in parts if name not in same_ground))
        paint(painter, Depth.STATIC, (name for name in parts if name not in same_static))
        paint(painter, Depth.LIVE, parts)


def paint_parts(
    painter: QPainter, canvas: Canvas, size: Size, frame: Frame, depth: Depth, parts: list[Part], on_paper: bool = False
) -> None:
    painter.save()
    canvas.enter_units(painter, size)
    if on_paper:
        canvas.paint_paper(painter, size)
    for part in parts:
        part.paint_layer(painter, frame, depth)
    painter.restore()
