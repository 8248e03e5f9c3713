"""Remembering the last result."""

from collections.abc import Callable
from typing import Generic, TypeVar

from PyQt6.QtGui import QImage, QPainter

from hsstudio.stage.canvas import Size, blank_image

T = TypeVar("T")


class Memo(Generic[T]):
    def __init__(self) -> None:
        self._last: tuple[object, T] | None = None

    def get(self, key: object, compute: Callable[[], T]) -> T:
        """The last result if its key was equal, else a new one."""
        if self._last is None or self._last[0] != key:
            self._last = key, compute()
        return self._last[1]


class PixelCache:
    """Keeps a layer as an image from the second time that it is asked for.

    A layer that changes with every frame, as in a drag, is so spared the copy.
    """

    def __init__(self) -> None:
        self._key: object = None
        self._image: Memo[QImage] = Memo()
        self._is_kept = False

    def paint(self, painter: QPainter, size: Size, key: object, layer: Callable[[QPainter], None]) -> None:
        if key != self._key:
            self._key, self._is_kept = key, False
            layer(painter)
            return
        image = self._image.get(size, lambda: blank_image(size))
        if not self._is_kept:
            with QPainter(image) as keeper:
                layer(keeper)
            self._is_kept = True
        painter.drawImage(0, 0, image)
