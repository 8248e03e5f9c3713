"""Where an edit to the picture on show goes: into the whole movie, or into the keyframe under the playhead."""

from dataclasses import replace
from typing import NamedTuple

from hsstudio.scene.moments import Timetable
from hsstudio.scene.movie import playback, storyboard
from hsstudio.scene.movie.poses import Changes, Pose, changes_of, cues, holding
from hsstudio.scene.scene import Scene

_FRAMING = ("t", "camera", "pinned", "enlarged")
"""What keyframes are for. These are animated from the first keyframe on, and the rest only once one changes them."""


class Edit(NamedTuple):
    scene: Scene
    keyframe: int | None = None  # the one that took some of it
    is_new: bool = False
    replaced: Changes | None = None  # the old values of what a keyframe could hold, but the whole movie took


def carried_over(document: Scene, seconds: float, before: Scene, after: Scene, timetable: Timetable) -> Edit:
    """The document with the edit that turned `before`, a moment of its movie, into `after`."""
    if not document.keyframes:
        return Edit(after)
    changes = Pose.of(after).differences_from(Pose.of(before))
    if after.view.t == before.view.t:  # A new t_end may cut the time short, but that is no edit of it.
        changes.pop("t", None)
    own_letters = Pose.of(document).values()
    animated = {*_FRAMING, *(name for keyframe in document.keyframes[1:] for name in changes_of(keyframe))}
    everywhere = {name: value for name, value in changes.items() if name not in animated and name in own_letters}
    here = {name: value for name, value in changes.items() if name not in everywhere}
    scene = _throughout(_with_rest_of(document, before, after), everywhere)
    replaced = {name: Pose.of(before).values()[name] for name in everywhere}
    if before.problem.settings.accuracy != after.problem.settings.accuracy:
        replaced.pop("dx", None)  # A change between the kinds of grid cannot be animated.
    index = None
    if here:
        scene, index = _into_keyframe(scene, seconds, before, here, timetable)
    if after.view.caption != before.view.caption:
        index = playback.keyframe_index(playback.script(scene), seconds) if index is None else index
        if not playback.script(scene)[index].caption:
            scene, index = storyboard.with_keyframe_at(scene, seconds, before, timetable)
        scene = storyboard.captioned(scene, index, after.view.caption)
    return Edit(scene, index, len(playback.script(scene)) > len(playback.script(document)), replaced or None)


def animated_from(document: Scene, seconds: float, shown: Scene, replaced: Changes, timetable: Timetable) -> Edit:
    """With the `replaced` values back at the start, and the present ones reached at the playhead."""
    present = {name: value for name, value in Pose.of(shown).values().items() if name in replaced}
    scene, index = _into_keyframe(_throughout(document, replaced), seconds, shown, present, timetable)
    return Edit(scene, index, len(playback.script(scene)) > len(playback.script(document)))


def _with_rest_of(document: Scene, before: Scene, after: Scene) -> Scene:
    """What no keyframe can hold is as in `after`, and the rest as in the document."""
    # A slider keeps the document's range unless that was edited, since a keyframe's value may have widened it.
    edited = [slider for slider in after.problem.sliders if slider not in before.problem.sliders]
    settings = replace(after.problem.settings, alpha=document.problem.settings.alpha)
    sliders = (*after.problem.sliders, *document.problem.sliders, *edited)
    scene = replace(
        after, problem=replace(after.problem, settings=settings, sliders=sliders), keyframes=document.keyframes
    )
    own = document.view
    return Pose.of(document).on(scene).with_view(t=own.t, caption=own.caption, second=own.second)


def _throughout(scene: Scene, changes: Changes) -> Scene:
    if not changes:
        return scene
    first, *later = scene.keyframes
    own = {name: value for name, value in changes_of(first).items() if name not in changes}
    return replace(Pose.of(scene).changed(changes).on(scene), keyframes=(holding(first, own), *later))


def _into_keyframe(
    scene: Scene, seconds: float, shown: Scene, changes: Changes, timetable: Timetable
) -> tuple[Scene, int]:
    """A time or a particle that is a breaking's is tied to that breaking."""
    scene, index = storyboard.with_keyframe_at(scene, seconds, shown, timetable)
    named = dict(changes)
    if "t" in named:
        named["t"] = timetable.named_time(named["t"])
    if "pinned" in named:
        named["pinned"] = timetable.named_particle(named["pinned"])
    keyframe, pose = cues(scene)[index]
    if "arrangement" in named and pose.enlarged is not None:
        named.setdefault("enlarged", pose.enlarged)
    keyframes = list(scene.keyframes)
    keyframes[index] = holding(keyframe, changes_of(keyframe) | named)
    return replace(scene, keyframes=tuple(keyframes)), index
