"""All that a keyframe can change, as one value, and each keyframe's own once it has inherited the rest."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, NamedTuple

from hsstudio.scene.keyframe import Keyframe
from hsstudio.scene.layout import Layout
from hsstudio.scene.moments import END, Pin, When
from hsstudio.scene.problem import Alpha, Problem
from hsstudio.scene.scene import Scene
from hsstudio.scene.view import LONGEST_MOVIE, Camera

Changes = dict[str, Any]
"""Values by the names of `Pose`'s fields, but with "slider a" for each slider a, in place of "sliders"."""

SLIDER = "slider "


class Arrangement(NamedTuple):
    panels: tuple[str, ...]
    layout: Layout | None


@dataclass(frozen=True)
class Pose:
    t: When
    alpha: Alpha
    dx: float
    sliders: tuple[tuple[str, float], ...]
    camera: Camera
    arrangement: Arrangement
    enlarged: str | None
    pinned: Pin

    @classmethod
    def of(cls, scene: Scene) -> "Pose":
        settings, view = scene.problem.settings, scene.view
        sliders, arrangement = tuple(scene.problem.slider_values.items()), Arrangement(view.panels, view.layout)
        t = min(view.t, scene.t_end)
        return cls(t, settings.alpha, settings.dx, sliders, view.camera, arrangement, view.enlarged, view.pinned)

    def values(self) -> Changes:
        own = {name: value for name, value in vars(self).items() if name != "sliders"}
        return own | {SLIDER + name: value for name, value in self.sliders}

    def differences_from(self, other: "Pose") -> Changes:
        """A slider that only this one has is new rather than different."""
        before = other.values()
        return {name: value for name, value in self.values().items() if before.get(name, value) != value}

    def changed(self, changes: Changes) -> "Pose":
        own, sliders = _split(changes)
        return replace(self, **own, sliders=tuple((dict(self.sliders) | sliders).items()))

    def problem(self, problem: Problem) -> Problem:
        settings = replace(problem.settings, alpha=self.alpha, dx=self.dx)
        return replace(problem, settings=settings).with_slider_values(dict(self.sliders))

    def on(self, scene: Scene) -> Scene:
        """A time or a pin that is only named is left for `Shot.resolved` to fill in."""
        view = replace(
            scene.view,
            t=0.0 if isinstance(self.t, str) else self.t,
            camera=self.camera,
            panels=self.arrangement.panels,
            layout=self.arrangement.layout,
            enlarged=self.enlarged,
            pinned=None if isinstance(self.pinned, str) else self.pinned,
        )
        return replace(scene, problem=self.problem(scene.problem), view=view)


class Cue(NamedTuple):
    keyframe: Keyframe
    pose: Pose


def changes_of(keyframe: Keyframe) -> Changes:
    names = ("t", "alpha", "dx", "camera", "enlarged", "pinned")
    changes = {
        name: None if value is False else value for name in names if (value := getattr(keyframe, name)) is not None
    }
    if keyframe.panels is not None:
        changes["arrangement"] = Arrangement(keyframe.panels, keyframe.layout)
    return changes | {SLIDER + name: value for name, value in keyframe.sliders}


def holding(keyframe: Keyframe, changes: Changes) -> Keyframe:
    """The keyframe with its timing and caption, and just these changes."""
    own, sliders = _split(changes)
    panels, layout = own.pop("arrangement", (None, None))
    given: dict[str, Any] = {name: False if value is None else value for name, value in own.items()}
    timing = {name: getattr(keyframe, name) for name in ("at", "caption", "easing", "hold")}
    return Keyframe(**timing, **given, sliders=tuple(sliders.items()), panels=panels, layout=layout)


def cues(scene: Scene) -> tuple[Cue, ...]:
    """From a lone keyframe the wave plays on to t_end, so that Play still moves it."""
    every = _cues(Pose.of(scene), scene.keyframes)
    if len(every) != 1 or (t := every[0].pose.t) == END or (not isinstance(t, str) and t >= scene.t_end):
        return every
    only, left = every[0].keyframe, 0.5 if isinstance(t, str) else 1 - t / scene.t_end
    last = Keyframe(
        min(only.until + left * scene.view.duration, LONGEST_MOVIE), END, caption=only.caption, easing="linear"
    )
    return *every, Cue(last, replace(every[0].pose, t=END))


def without_repeats(scene: Scene) -> Scene:
    """The same movie, with what each keyframe would inherit anyway taken out of it."""
    keyframes: list[Keyframe] = []
    before = Pose.of(scene)
    for keyframe, pose in _cues(before, scene.keyframes):
        values, inherited = pose.values(), _inherited(before, keyframe).values()
        own = {
            name: values[name]
            for name in changes_of(keyframe)
            if name not in inherited or values[name] != inherited[name]
        }
        keyframes.append(holding(keyframe, own if keyframes else {"t": pose.t} | own))
        before = pose
    return replace(scene, keyframes=tuple(keyframes))


def with_true_sliders(scene: Scene) -> Scene:
    """With each keyframe holding only letters of its formulas, as in a file.

    While editing, keyframes also remember letters that have been deleted, in case they are typed again.
    """
    keyframes = []
    for keyframe, pose in _cues(Pose.of(scene), scene.keyframes):
        letters = pose.problem(scene.problem).slider_values
        keyframes.append(replace(keyframe, sliders=tuple(pair for pair in keyframe.sliders if pair[0] in letters)))
    return replace(scene, keyframes=tuple(keyframes))


@lru_cache(maxsize=8)
def _cues(start: Pose, keyframes: tuple[Keyframe, ...]) -> tuple[Cue, ...]:
    every, pose = [], start
    for keyframe in keyframes:
        pose = _inherited(pose, keyframe).changed(changes_of(keyframe))
        every.append(Cue(keyframe, pose))
    return tuple(every)


def _inherited(before: Pose, keyframe: Keyframe) -> Pose:
    """A new choice of panels ends an enlargement."""
    return before if keyframe.panels is None else replace(before, enlarged=None)


def _split(changes: Changes) -> tuple[dict[str, Any], dict[str, float]]:
    sliders = {name.removeprefix(SLIDER): value for name, value in changes.items() if name.startswith(SLIDER)}
    return {name: value for name, value in changes.items() if not name.startswith(SLIDER)}, sliders
