"""Undo and redo over frozen scenes."""

from collections import deque
from typing import NamedTuple

from hsstudio.scene.scene import Scene

_MOST_STEPS = 500


class Step(NamedTuple):
    scene: Scene
    automatic: frozenset[str] = frozenset()  # the settings that follow a typed wave, since the user has not set them
    second: float | None = None  # where in the movie the edit that led here was made, if it went into a keyframe


class History:
    def __init__(self, start: Step) -> None:
        self.present = start
        self._past: deque[Step] = deque(maxlen=_MOST_STEPS)
        self._future: list[Step] = []
        self._gesture: object = None

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    def push(self, step: Step, gesture: object = None) -> None:
        """Edits in a row with the same `gesture`, such as those of one drag, are one step."""
        before = self.present
        # Looking around after an undo must not cost the redo.
        if _same(step, before) or (self._future and step.scene.work() == before.scene.work()):
            self.present = step
            return
        if gesture is None or gesture != self._gesture:
            self._past.append(before)
        elif _same(step, self._past[-1]):  # The gesture has come back to where it began.
            self._past.pop()
            gesture = None
        self.present, self._gesture = step, gesture
        self._future.clear()

    def abandon(self, gesture: object) -> bool:
        if gesture != self._gesture:
            return False
        self.present, self._gesture = self._past.pop(), None
        return True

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


def _same(first: Step, second: Step) -> bool:
    """Moving through time is no edit."""
    return first.scene.with_view(t=second.scene.view.t) == second.scene
