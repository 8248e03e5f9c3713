"""Edits to a scene's keyframes. Each returns the new scene and the place of the keyframe it touched."""

from dataclasses import replace
from typing import Any

from hsstudio.scene.keyframe import Keyframe
from hsstudio.scene.movie import keyframe_of
from hsstudio.scene.scene import Scene

_GAP = 3.0
_TOO_CLOSE = 0.25


def added(scene: Scene, seconds: float) -> tuple[Scene, int]:
    """With the present view as a keyframe: at `seconds` if the movie is on its way there, else after the last."""
    keyframes = scene.keyframes
    if not keyframes:
        return _with(scene, (), keyframe_of(scene, 0.0))
    resting = any(k.at - _TOO_CLOSE < seconds < k.at + k.hold + _TOO_CLOSE for k in keyframes)
    if resting or seconds > keyframes[-1].at:
        seconds = keyframes[-1].at + keyframes[-1].hold + _GAP
    return _with(scene, keyframes, keyframe_of(scene, round(seconds, 2)))


def changed(scene: Scene, index: int, **changes: Any) -> tuple[Scene, int]:
    return _with(scene, _without(scene, index), replace(scene.keyframes[index], **changes))


def held(scene: Scene, index: int, hold: float) -> tuple[Scene, int]:
    """With another hold. Later keyframes move, so that the way to them takes as long as before."""
    keyframe = replace(scene.keyframes[index], hold=hold)
    later = _delayed(scene.keyframes[index + 1 :], hold - scene.keyframes[index].hold, keyframe.at)
    return replace(scene, keyframes=(*scene.keyframes[:index], keyframe, *later)), index


def retaken(scene: Scene, index: int) -> tuple[Scene, int]:
    """With the keyframe showing the present view, at its old timing and with its old caption."""
    old = scene.keyframes[index]
    new = replace(keyframe_of(scene, old.at), easing=old.easing, hold=old.hold, caption=old.caption)
    return _with(scene, _without(scene, index), new)


def duplicated(scene: Scene, index: int) -> tuple[Scene, int]:
    original = scene.keyframes[index]
    room = original.hold + _GAP
    others = (*scene.keyframes[: index + 1], *_delayed(scene.keyframes[index + 1 :], room, original.at))
    return _with(scene, others, replace(original, at=original.at + room))


def removed(scene: Scene, index: int) -> tuple[Scene, int]:
    return replace(scene, keyframes=_without(scene, index)), max(index - 1, 0)


def _with(scene: Scene, others: tuple[Keyframe, ...], keyframe: Keyframe) -> tuple[Scene, int]:
    result = replace(scene, keyframes=(*others, keyframe))
    return result, next(index for index, other in enumerate(result.keyframes) if other is keyframe)


def _without(scene: Scene, index: int) -> tuple[Keyframe, ...]:
    return scene.keyframes[:index] + scene.keyframes[index + 1 :]


def _delayed(keyframes: tuple[Keyframe, ...], delay: float, earliest: float) -> tuple[Keyframe, ...]:
    return tuple(replace(keyframe, at=max(round(keyframe.at + delay, 6), earliest)) for keyframe in keyframes)
