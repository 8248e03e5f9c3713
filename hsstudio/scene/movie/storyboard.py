"""Edits to a movie's timing: adding, moving and removing keyframes. Notes keep their places among them."""

from dataclasses import replace
from typing import Any

import numpy as np

from hsstudio.scene.keyframe import Keyframe
from hsstudio.scene.moments import END, Timetable, When
from hsstudio.scene.movie import playback
from hsstudio.scene.movie.poses import Pose, cues, holding
from hsstudio.scene.scene import Scene
from hsstudio.scene.view import checked_seconds
from solver.errors import InputError, positive

_GAP, _HOLD = 3.0, 1.0  # seconds
_NEAR = 0.02  # The playhead is on a keyframe that is this many seconds away.
_READING = 2.5


def under_playhead(scene: Scene, seconds: float) -> int | None:
    """Before the first keyframe and after the last the picture is theirs, and so it is on the way to a cut."""
    keyframes = playback.script(scene)
    if not keyframes:
        return None
    index = playback.keyframe_index(keyframes, seconds)
    if index == 0 or seconds >= keyframes[index].at - _NEAR:
        return index
    return index - 1 if seconds <= keyframes[index - 1].until + _NEAR else None


def written_out(scene: Scene) -> Scene:
    """The same movie with a keyframe at each end, in place of plain playback or of a lone keyframe."""
    if scene.keyframes:
        return replace(scene, keyframes=playback.script(scene))
    caption = scene.view.caption
    ends = Keyframe(0.0, 0.0, caption=caption), Keyframe(scene.view.duration, END, caption=caption, easing="linear")
    return replace(scene, keyframes=ends).with_view(t=0.0, caption="")


def with_keyframe_at(scene: Scene, seconds: float, shown: Scene, timetable: Timetable) -> tuple[Scene, int]:
    """The keyframe under the playhead, or a new one there that holds what is `shown`, so that the picture stays."""
    scene = written_out(scene)
    if (index := under_playhead(scene, seconds)) is not None:
        return scene, index
    every = cues(scene)
    (goal, there), here = every[index := playback.keyframe_index(scene.keyframes, seconds)], every[index - 1].pose
    now = Pose.of(shown).changed({"t": timetable.named_time(shown.view.t), "pinned": there.pinned}).values()
    own = {name: now[name] for name in there.differences_from(here) if name in now}
    keyframe = holding(replace(goal, at=round(seconds, 3), hold=0.0), own)
    return replace(scene, keyframes=(*scene.keyframes[:index], keyframe, *scene.keyframes[index:])), index


def added(scene: Scene, seconds: float, shown: Scene, timetable: Timetable) -> tuple[Scene, int]:
    """At the playhead. If one is there already, the new one follows it and changes nothing yet."""
    if not scene.keyframes or (index := under_playhead(scene, seconds)) is None:
        return with_keyframe_at(scene, seconds, shown, timetable)
    scene = written_out(scene)
    leaves = scene.keyframes[index].until
    scene = _delayed(scene, index + 1, leaves, _GAP + _HOLD)
    return replace(scene, keyframes=(*scene.keyframes, Keyframe(leaves + _GAP, hold=_HOLD))), index + 1


def changed(scene: Scene, index: int, **changes: Any) -> Scene:
    keyframes = playback.script(scene)
    return replace(scene, keyframes=(*keyframes[:index], replace(keyframes[index], **changes), *keyframes[index + 1 :]))


def captioned(scene: Scene, index: int, caption: str) -> Scene:
    """A first caption that would pass too quickly to read gets a hold, out of the time on the way to the next."""
    keyframes = playback.script(scene)
    own, ahead = keyframes[index], keyframes[index + 1 : index + 2]
    shown_for = own.until - (keyframes[index - 1].until if index else 0.0)
    spare = 0.4 * (ahead[0].at - own.until) if ahead else 0.0
    longer = max(min(_READING - shown_for, spare), 0.0) if caption and not own.caption else 0.0
    return changed(scene, index, caption=caption, hold=round(own.hold + longer, 3) if longer else own.hold)


def moved(scene: Scene, index: int, at: float) -> Scene:
    """Later keyframes follow, so that all that comes after takes as long as before."""
    scene = written_out(scene)
    earliest, old = scene.keyframes[index - 1].until if index else 0.0, scene.keyframes[index].at
    return _delayed(scene, index, old, max(checked_seconds(at, "A keyframe's time"), earliest) - old, since=earliest)


def held(scene: Scene, index: int, hold: float) -> Scene:
    old = playback.script(scene)[index]
    return _delayed(changed(scene, index, hold=hold), index + 1, old.until, hold - old.hold, since=old.at)


def removed(scene: Scene, index: int) -> Scene:
    """The others keep their times. What only this one set goes with it."""
    if index >= len(scene.keyframes):
        return scene
    return replace(scene, keyframes=scene.keyframes[:index] + scene.keyframes[index + 1 :])


def cleared(scene: Scene) -> Scene:
    return replace(scene, keyframes=()).with_view(duration=playback.duration(scene), second=None)


def fitted(scene: Scene, length: float) -> Scene:
    """The whole movie, faster or slower."""
    checked_seconds(positive(length, "The length"), "The length")
    old = playback.duration(scene)
    scene = _with_notes_retimed(scene, [0.0, old], [0.0, length])
    if not scene.keyframes:
        return scene.with_view(duration=length)
    if length < 1:
        raise InputError(f"A movie with keyframes lasts at least 1 s, not {length:g} s.")
    keyframes = playback.script(scene)
    factor = length / (keyframes[-1].until or 1)
    scaled = [replace(k, at=round(k.at * factor, 3), hold=round(k.hold * factor, 3)) for k in keyframes]
    last = replace(scaled[-1], at=min(scaled[-1].at, length), hold=round(max(length - scaled[-1].at, 0), 6))
    return replace(scene, keyframes=(*scaled[:-1], last))


def _delayed(scene: Scene, first: int, second: float, delay: float, since: float | None = None) -> Scene:
    """Keyframes from the `first` on, and notes from that `second` on. Notes between `since` and then are stretched."""
    later = (replace(k, at=max(round(k.at + delay, 6), 0.0)) for k in scene.keyframes[first:])
    since = second if since is None else since
    scene = _with_notes_retimed(scene, [0.0, since, second + 1e-9], [0.0, since, second + delay + 1e-9])
    return replace(scene, keyframes=(*scene.keyframes[:first], *later))


def _with_notes_retimed(scene: Scene, old: list[float], new: list[float]) -> Scene:
    def retimed(when: When) -> When:
        if isinstance(when, str):
            return when
        return round(float(np.interp(when, old, new)) + max(when - old[-1], 0), 3)

    notes = []
    for note in scene.notes:
        start, end = retimed(note.start), None if note.end is None else retimed(note.end)
        if isinstance(start, float) and isinstance(end, float):
            end = max(end, start + 0.1)
        notes.append(replace(note, start=start, end=end))
    return replace(scene, notes=tuple(notes))
