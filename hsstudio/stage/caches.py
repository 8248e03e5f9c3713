"""Keeping results and painted layers for as long as they hold."""

import weakref
from collections.abc import Callable, Hashable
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


class RecentResults(Generic[T]):
    """Results by key, for as long as one `source` stays in use. It does not keep the source alive."""

    def __init__(self, most: int) -> None:
        self._most = most
        self._results: Memo[dict[Hashable, T]] = Memo()

    def get(self, source: object, key: Hashable, compute: Callable[[], T]) -> T:
        results = self._results.get(weakref.ref(source), dict)
        if key not in results:
            if len(results) >= self._most:
                del results[next(iter(results))]
            results[key] = compute()
        return results[key]
