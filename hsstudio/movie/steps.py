"""A scene's keyframes as steps. A step is a move, and then a rest on a picture.

A keyframe holds only the values that it changes. Its picture has the rest from the step before, or from the scene.
"""

from collections.abc import Container
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, NamedTuple

from hsstudio.problem.problem import Alpha, Problem
from hsstudio.problem.wave import Span
from hsstudio.scene.keyframe import Keyframe
from hsstudio.scene.layout import Layout
from hsstudio.scene.moments import END, Pin, When
from hsstudio.scene.scene import Scene
from hsstudio.scene.view import LONGEST_MOVIE, Camera

Values = dict[str, Any]
"""By the names of `Picture`'s fields, but with "slider a" for each slider a, in place of "sliders"."""

SLIDER = "slider "
VIEW_VALUES = ("t", "camera", "arrangement", "enlarged", "pinned", "selection")
"""The values that say how the wave is looked at. The others say which wave it is."""


class Arrangement(NamedTuple):
    """The panels that are shown, and their layout if that is not automatic."""

    panels: tuple[str, ...]
    layout: Layout | None


@dataclass(frozen=True)
class Picture:
    """The values that a step can change: the time, α, Δx, the sliders, the camera, the panels and the marks."""

    t: When
    alpha: Alpha
    dx: float
    sliders: tuple[tuple[str, float], ...]
    camera: Camera
    arrangement: Arrangement
    enlarged: str | None
    pinned: Pin
    selection: Span | None

    @classmethod
    def of(cls, scene: Scene) -> "Picture":
        """Return the picture of the scene's own view and settings."""
        settings, view = scene.problem.settings, scene.view
        return cls(
            min(view.t, scene.t_end),
            settings.alpha,
            settings.dx,
            tuple(scene.problem.slider_values.items()),
            view.camera if view.camera.breaking is None else replace(view.camera, track=None),
            Arrangement(view.panels, view.layout),
            view.enlarged,
            view.pinned,
            view.selection,
        )

    def values(self) -> Values:
        """Return the picture's values by name."""
        own = {name: value for name, value in vars(self).items() if name != "sliders"}
        return own | {SLIDER + name: value for name, value in self.sliders}

    def differences_from(self, other: "Picture") -> Values:
        """Return the values that differ from the other picture's. A slider that the other lacks does not count."""
        before = other.values()
        return {name: value for name, value in self.values().items() if before.get(name, value) != value}

    def changed(self, changes: Values) -> "Picture":
        """Return the picture with these values in place of its own."""
        own, sliders = _split(changes)
        return replace(self, **own, sliders=tuple((dict(self.sliders) | sliders).items()))

    def problem(self, problem: Problem) -> Problem:
        """Return the scene's problem with this picture's α, Δx and sliders."""
        settings = replace(problem.settings, alpha=self.alpha, dx=self.dx)
        return replace(problem, settings=settings).with_slider_values(dict(self.sliders))

    def on(self, scene: Scene) -> Scene:
        """Return the scene showing this picture. A time or a pin that is only named is left for `Shot.resolved`."""
        view = replace(
            scene.view,
            t=0.0 if isinstance(self.t, str) else self.t,
            camera=self.camera,
            panels=self.arrangement.panels,
            layout=self.arrangement.layout,
            enlarged=self.enlarged,
            pinned=self.pinned,
            selection=self.selection,
        )
        return replace(scene, problem=self.problem(scene.problem), view=view)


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


def steps_of(scene: Scene) -> tuple[Step, ...]:
    """Return a step for each keyframe. A lone keyframe may get a second step, which plays on to t_end."""
    every = _written_steps(scene)
    if len(every) != 1 or every[0].keyframe.caption_from == "arrival":
        return every
    only, t = every[0].keyframe, every[0].picture.t
    if t == END or (not isinstance(t, str) and t >= scene.t_end):
        return every
    left = 0.5 if isinstance(t, str) else 1 - t / scene.t_end
    at = min(only.until + left * scene.view.duration, LONGEST_MOVIE)
    return _steps(Picture.of(scene), (only, Keyframe(at, END, caption=only.caption, easing="linear")))


def problems_of(scene: Scene) -> tuple[Problem, ...]:
    """Return the problems that the scene's steps need solved, each once."""
    return _cached_problems(scene.problem, Picture.of(scene), _IdentityKey(scene.keyframes))


def changes_of(keyframe: Keyframe) -> Values:
    """Return the values that the keyframe sets itself."""
    names = ("t", "alpha", "dx", "camera", "enlarged", "pinned", "selection")
    changes = {
        name: None if value is False else value for name in names if (value := getattr(keyframe, name)) is not None
    }
    if keyframe.panels is not None:
        changes["arrangement"] = Arrangement(keyframe.panels, keyframe.layout)
    return changes | {SLIDER + name: value for name, value in keyframe.sliders}


def with_changes(keyframe: Keyframe, changes: Values) -> Keyframe:
    """Return the keyframe with its timing and caption, and just these changes."""
    if changes == changes_of(keyframe):
        return keyframe
    own, sliders = _split(changes)
    panels, layout = own.pop("arrangement", (None, None))
    given: Values = {name: False if value is None else value for name, value in own.items()}
    kept = {name: getattr(keyframe, name) for name in ("at", "caption", "caption_from", "easing", "hold", "source")}
    return Keyframe(**kept, **given, sliders=tuple(sliders.items()), panels=panels, layout=layout)


def leading_to(keyframe: Keyframe, picture: Picture, before: Picture, repeated: Container[str] = ()) -> Keyframe:
    """Return the keyframe that leads from `before` to the picture.

    It sets what differs, and the `repeated` values too.
    """
    inherited = before.values()
    if picture.arrangement != before.arrangement or "arrangement" in repeated:
        inherited["enlarged"] = None
    pairs = picture.values().items()
    return with_changes(keyframe, {k: v for k, v in pairs if k in repeated or k not in inherited or inherited[k] != v})


def with_first_picture_of(old: Scene, new: Scene, names: Container[str] | None = None) -> Scene:
    """Return `new` with the first step's picture as it was in `old`.

    The step sets those values itself that it inherited and would now lose. `names` limits which.
    """
    lost = [name for name in Picture.of(old).differences_from(Picture.of(new)) if names is None or name in names]
    if not (lost and new.keyframes):
        return new
    first, values = new.keyframes[0], steps_of(old)[0].picture.values()
    if "arrangement" in lost and values["enlarged"] is not None:
        lost.append("enlarged")
    first = with_changes(first, {name: values[name] for name in lost} | changes_of(first))
    return replace(new, keyframes=(first, *new.keyframes[1:]))


def without_repeats(scene: Scene) -> Scene:
    """Return the same movie, with what each keyframe would inherit anyway taken out of it."""
    keyframes: list[Keyframe] = []
    before = Picture.of(scene)
    for step in _written_steps(scene):
        keyframes.append(leading_to(step.keyframe, step.picture, before, () if keyframes else ("t",)))
        before = step.picture
    return replace(scene, keyframes=tuple(keyframes))


def without_unused_sliders(scene: Scene) -> Scene:
    """Remove from the keyframes the sliders that no formula uses, as saving does.

    While editing, keyframes also remember letters that have been deleted, in case they are typed again.
    """
    keyframes = []
    for keyframe, picture, *_ in _written_steps(scene):
        letters = picture.problem(scene.problem).slider_values if keyframe.sliders else {}
        keyframes.append(replace(keyframe, sliders=tuple(pair for pair in keyframe.sliders if pair[0] in letters)))
    return replace(scene, keyframes=tuple(keyframes))


class _IdentityKey:
    """Keyframes as a key for a cache. Comparing them would be slow, and would overlook their comments."""

    def __init__(self, keyframes: tuple[Keyframe, ...]) -> None:
        self.keyframes = keyframes

    def __hash__(self) -> int:
        return id(self.keyframes)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _IdentityKey) and self.keyframes is other.keyframes


def _written_steps(scene: Scene) -> tuple[Step, ...]:
    return _cached_steps(Picture.of(scene), _IdentityKey(scene.keyframes)) if scene.keyframes else ()


@lru_cache(maxsize=8)
def _cached_steps(start: Picture, same: _IdentityKey) -> tuple[Step, ...]:
    return _steps(start, same.keyframes)


@lru_cache(maxsize=4)
def _cached_problems(problem: Problem, start: Picture, same: _IdentityKey) -> tuple[Problem, ...]:
    pictures = {(p.alpha, p.dx, p.sliders): p for p in (step.picture for step in _cached_steps(start, same))}
    return tuple(dict.fromkeys(picture.problem(problem) for picture in pictures.values()))


def _steps(picture: Picture, keyframes: tuple[Keyframe, ...]) -> tuple[Step, ...]:
    """Return a step for each keyframe. The first inherits from the `picture`."""
    every, start = [], 0.0
    for index, keyframe in enumerate(keyframes):
        if keyframe.panels is not None:  # A new choice of panels ends an enlargement.
            picture = replace(picture, enlarged=None)
        picture = picture.changed(changes_of(keyframe))
        # A hold that reaches past the next keyframe is cut short by it.
        rest = min([keyframe.hold, *(later.at - keyframe.at for later in keyframes[index + 1 : index + 2])])
        every.append(Step(keyframe, picture, max(keyframe.at - start, 0.0), rest, index))
        start = keyframe.at + rest
    return tuple(every)


def _split(changes: Values) -> tuple[Values, dict[str, float]]:
    sliders = {name.removeprefix(SLIDER): value for name, value in changes.items() if name.startswith(SLIDER)}
    return {name: value for name, value in changes.items() if not name.startswith(SLIDER)}, sliders
