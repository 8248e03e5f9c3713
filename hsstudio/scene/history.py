"""Undo and redo over frozen scenes."""

from collections import deque

from hsstudio.scene.scene import Scene

_MOST_STEPS = 500


class History:
    def __init__(self, scene: Scene) -> None:
        self.present = scene
        self._past: deque[Scene] = deque(maxlen=_MOST_STEPS)
        self._future: list[Scene] = []
        self._gesture: object = None

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    def push(self, scene: Scene, gesture: object = None) -> None:
        """Edits in a row with the same `gesture`, such as those of one drag, are one step."""
        if _same(scene, self.present):
            return
        if gesture is None or gesture != self._gesture:
            self._past.append(self.present)
        elif _same(scene, self._past[-1]):  # The gesture has come back to where it began.
            self._past.pop()
            gesture = None
        self.present, self._gesture = scene, gesture
        self._future.clear()

    def end_gesture(self) -> None:
        self._gesture = None

    def undo(self) -> None:
        if self._past:
            self._future.append(self.present)
            self.present, self._gesture = self._past.pop(), None

    def redo(self) -> None:
        if self._future:
            self._past.append(self.present)
            self.present, self._gesture = self._future.pop(), None


def _same(first: Scene, second: Scene) -> bool:
    """Moving through time is no edit."""
    return first.problem == second.problem and first.with_view(t=second.view.t) == second
