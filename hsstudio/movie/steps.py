"""A scene's keyframes as steps. A step is a move, and then a rest on a picture.

A keyframe holds only the values that it changes. Its picture has the rest from the step before, or from the scene.
"""

from collections.abc import Container, Iterable
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from hsstudio.problem.problem import Problem
from hsstudio.scene.keyframe import Keyframe
from hsstudio.scene.picture import SLIDER, Picture, with_parts
from hsstudio.scene.scene import Scene


class Step(NamedTuple):
    """A move to a picture and a rest on it, both in seconds. The first step waits instead of moving."""

    keyframe: Keyframe
    picture: Picture
    move: float
    rest: float
    scene_index: int | None = None  # among the scene's steps, or None if it is not one of them yet

    @property
    def start(self) -> float:
        """The second at which the move begins."""
        return self.keyframe.at - self.move

    @property
    def arrival(self) -> float:
        """The second at which the move ends and the rest begins."""
        return self.keyframe.at

    @property
    def end(self) -> float:
        """The second at which the rest ends."""
        return self.keyframe.at + self.rest

    def lasting(self, move: float, rest: float) -> "Step":
        """Return the step with lengths that the user has chosen, and that typing therefore leaves alone."""
        return self._replace(keyframe=replace(self.keyframe, may_grow=False), move=move, rest=rest)

    @property
    def shown_text(self) -> str:
        """The text of its picture, if that has the text panel."""
        return self.picture.text if "text" in self.picture.panels else ""


def steps_of(scene: Scene) -> tuple[Step, ...]:
    """Return a step for each keyframe."""
    return _cached_steps(scene.picture, _IdentityKey(scene.keyframes)) if scene.keyframes else ()


def problems_of(scene: Scene) -> tuple[Problem, ...]:
    """Return the problems that the scene's steps need solved, each once."""
    return _cached_problems(scene.problem, scene.picture, _IdentityKey(scene.keyframes))


def leading_to(keyframe: Keyframe, picture: Picture, before: Picture, repeated: Iterable[str] = ()) -> Keyframe:
    """Return the keyframe that leads from `before` to the picture.

    It sets what differs, and the `repeated` values too.
    """
    own = picture.values()
    changes = {key: own[key] for key in with_parts((*repeated, *own.keys() - before.values().keys())) if key in own}
    inherited = before.inherited_by(changes | picture.differences_from(before))
    return keyframe.setting(changes | picture.differences_from(inherited))


def with_first_picture_of(old: Scene, new: Scene, names: Container[str] | None = None) -> Scene:
    """Return `new` with the first step's picture as it was in `old`.

    The step sets those values itself that it inherited and would now lose. `names` limits which.
    """
    lost = [name for name in old.picture.differences_from(new.picture) if names is None or name in names]
    if not (lost and new.keyframes):
        return new
    first, values = new.keyframes[0], steps_of(old)[0].picture.values()
    if "panels" in lost and values["enlarged"] is not None:
        lost.append("enlarged")
    first = first.setting({name: values[name] for name in lost} | first.changes)
    return replace(new, keyframes=(first, *new.keyframes[1:]))


def without_repeats(scene: Scene) -> Scene:
    """Return the same movie, with what each keyframe would inherit anyway taken out of it."""
    keyframes: list[Keyframe] = []
    before = scene.picture
    for step in steps_of(scene):
        keyframes.append(leading_to(step.keyframe, step.picture, before, () if keyframes else ("t",)))
        before = step.picture
    return replace(scene, keyframes=tuple(keyframes))


def without_unused_sliders(scene: Scene) -> Scene:
    """Remove from the keyframes the sliders that no formula uses, as saving does.

    While editing, keyframes also remember letters that have been deleted, in case they are typed again.
    """
    keyframes = []
    for keyframe, picture, *_ in steps_of(scene):
        if sliders := {key for key in keyframe.changes if key.startswith(SLIDER)}:
            sliders -= {SLIDER + letter for letter in picture.problem(scene.problem).slider_values}
        keyframes.append(keyframe.without(sliders))
    return replace(scene, keyframes=tuple(keyframes))


class _IdentityKey:
    """Keyframes as a key for a cache. Comparing them would be slow, and would overlook their comments."""

    def __init__(self, keyframes: tuple[Keyframe, ...]) -> None:
        self.keyframes = keyframes

    def __hash__(self) -> int:
        return id(self.keyframes)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _IdentityKey) and self.keyframes is other.keyframes


@lru_cache(maxsize=8)
def _cached_steps(start: Picture, same: _IdentityKey) -> tuple[Step, ...]:
    return _steps(start, same.keyframes)


@lru_cache(maxsize=4)
def _cached_problems(problem: Problem, start: Picture, same: _IdentityKey) -> tuple[Problem, ...]:
    pictures = {step.picture.solved: step.picture for step in _cached_steps(start, same)}
    return tuple(dict.fromkeys(picture.problem(problem) for picture in pictures.values()))


def _steps(picture: Picture, keyframes: tuple[Keyframe, ...]) -> tuple[Step, ...]:
    """Return a step for each keyframe. The first inherits from the `picture`."""
    every, start = [], 0.0
    for index, keyframe in enumerate(keyframes):
        picture = picture.inherited_by(keyframe.changes).changed(keyframe.changes)
        # A hold that reaches past the next keyframe is cut short by it.
        rest = min([keyframe.hold, *(later.at - keyframe.at for later in keyframes[index + 1 : index + 2])])
        every.append(Step(keyframe, picture, max(keyframe.at - start, 0.0), rest, index))
        start = keyframe.at + rest
    return tuple(every)
