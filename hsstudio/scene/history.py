"""Undo and redo over frozen scenes."""

from collections import deque
from typing import NamedTuple

from hsstudio.scene.scene import Scene

_MOST_STEPS = 500


class Step(NamedTuple):
    scene: Scene
    detour: Scene | None = None  # what was on show, if that had left the scene's storyboard


class History:
    def __init__(self, scene: Scene) -> None:
        self.present = Step(scene)
        self._past: deque[Step] = deque(maxlen=_MOST_STEPS)
        self._future: list[Step] = []
        self._gesture: object = None

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    def push(self, step: Step, gesture: object = None, leaving: Scene | None = None) -> None:
        """Edits in a row with the same `gesture`, such as those of one drag, are one step.

        `leaving` is the detour that an undo should come back to.
        """
        before = Step(self.present.scene, leaving)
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
    if first.scene.problem != second.scene.problem:
        return False
    pairs = zip(first, second, strict=True)
    return all(a is None or b is None or a.with_view(t=b.view.t) == b for a, b in pairs)
