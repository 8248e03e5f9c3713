"""Edits to a scene's keyframes. Each returns the new scene and the place of the keyframe it touched."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from hsstudio.scene.keyframe import Keyframe
from hsstudio.scene.movie.playback import keyframe_of, problem_at
from hsstudio.scene.scene import Scene

_GAP, _HOLD = 3.0, 1.0  # seconds
_TOO_CLOSE = 0.25


def added(scene: Scene, seconds: float) -> tuple[Scene, int]:
    """With the present view as a keyframe: at `seconds` if the movie is on its way there, else after the last."""
    keyframes = scene.keyframes
    if not keyframes:
        return _with(scene, (), replace(keyframe_of(scene, 0.0), hold=_HOLD))
    resting = any(k.at - _TOO_CLOSE < seconds < k.at + k.hold + _TOO_CLOSE for k in keyframes)
    hold = 0.0
    if resting or seconds > keyframes[-1].at:
        seconds, hold = keyframes[-1].at + keyframes[-1].hold + _GAP, _HOLD
    return _with(scene, keyframes, replace(keyframe_of(scene, round(seconds, 2)), hold=hold))


def changed(scene: Scene, index: int, **changes: Any) -> tuple[Scene, int]:
    return _with(scene, _without(scene, index), replace(scene.keyframes[index], **changes))


def held(scene: Scene, index: int, hold: float) -> tuple[Scene, int]:
    """With another hold. Later keyframes move, so that the way to them takes as long as before."""
    keyframe = replace(scene.keyframes[index], hold=hold)
    later = _delayed(scene.keyframes[index + 1 :], hold - scene.keyframes[index].hold, keyframe.at)
    return replace(scene, keyframes=(*scene.keyframes[:index], keyframe, *later)), index


def retaken(scene: Scene, index: int) -> tuple[Scene, int]:
    """With the keyframe showing the present view, at its old timing."""
    old = scene.keyframes[index]
    new = replace(keyframe_of(scene, old.at), easing=old.easing, hold=old.hold)
    return _with(scene, _without(scene, index), new)


def duplicated(scene: Scene, index: int) -> tuple[Scene, int]:
    original = scene.keyframes[index]
    room = original.hold + _GAP
    others = (*scene.keyframes[: index + 1], *_delayed(scene.keyframes[index + 1 :], room, original.at))
    return _with(scene, others, replace(original, at=original.at + room))


def removed(scene: Scene, index: int) -> tuple[Scene, int]:
    return replace(scene, keyframes=_without(scene, index)), max(index - 1, 0)


def carried_over(document: Scene, before: Scene, after: Scene) -> Scene:
    """The document with an edit that was made to a moment of its storyboard, and with nothing else of that moment."""
    if not document.keyframes:
        return after

    def untouched(part: Callable[[Scene], object], *names: str) -> dict[str, Any]:
        return {n: getattr(part(document), n) for n in names if getattr(part(before), n) == getattr(part(after), n)}

    settings = replace(after.problem.settings, **untouched(lambda scene: scene.problem.settings, "alpha", "dx"))
    view = replace(
        after.view, **untouched(lambda scene: scene.view, "camera", "panels", "enlarged", "pinned", "caption")
    )
    moved = [slider for slider in after.problem.sliders if slider not in before.problem.sliders]
    problem = replace(
        after.problem, settings=settings, sliders=(*after.problem.sliders, *document.problem.sliders, *moved)
    )
    # A new letter gets its first value in every keyframe, so that a later keyframe can sweep from it.
    new = {name: value for name, value in problem.slider_values.items() if name not in before.problem.slider_values}
    keyframes = [replace(k, sliders=tuple((new | dict(k.sliders)).items())) if new else k for k in after.keyframes]
    return replace(after, problem=problem, view=view, keyframes=tuple(keyframes))


def with_true_sliders(scene: Scene) -> Scene:
    """With each keyframe holding exactly the letters of its formulas, as in a file.

    While editing, keyframes also remember letters that have been deleted, in case they are typed again.
    """
    values = (problem_at(scene.problem, keyframe).slider_values for keyframe in scene.keyframes)
    pairs = zip(scene.keyframes, values, strict=True)
    return replace(scene, keyframes=tuple(replace(keyframe, sliders=tuple(own.items())) for keyframe, own in pairs))


def _with(scene: Scene, others: tuple[Keyframe, ...], keyframe: Keyframe) -> tuple[Scene, int]:
    result = replace(scene, keyframes=(*others, keyframe))
    return result, next(index for index, other in enumerate(result.keyframes) if other is keyframe)


def _without(scene: Scene, index: int) -> tuple[Keyframe, ...]:
    return scene.keyframes[:index] + scene.keyframes[index + 1 :]


def _delayed(keyframes: tuple[Keyframe, ...], delay: float, earliest: float) -> tuple[Keyframe, ...]:
    return tuple(replace(keyframe, at=max(round(keyframe.at + delay, 6), earliest)) for keyframe in keyframes)
