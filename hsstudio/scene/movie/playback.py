"""A scene in movie time: plain playback, or the way through its keyframes."""

from bisect import bisect_right
from dataclasses import dataclass, replace
from functools import lru_cache

from hsstudio.scene.keyframe import EASINGS, Keyframe
from hsstudio.scene.problem import Problem
from hsstudio.scene.results.ranges import Aim, Spans, aimed_spans, blended_spans
from hsstudio.scene.scene import Scene
from hsstudio.scene.view import LONGEST_MOVIE, Camera
from solver import Solution

_SHORTEST_MOVIE = 1.0


@dataclass(frozen=True)
class Shot:
    """One frame: a scene as it stands at that moment, its camera a part `mix` of the way from `origin`."""

    scene: Scene
    origin: Aim | None = None
    mix: float = 0.0
    also_fit: tuple[Problem, ...] = ()

    @property
    def t(self) -> float:
        return min(self.scene.view.t, self.scene.t_end)

    def followed(self) -> list[tuple[float, float]]:
        """The particles that the camera moves with along x, each with a weight: 1, or less on the way to or from it."""
        here = Aim(self.scene.view.camera, self.scene.view.pinned)
        aims = [(here, 1.0)] if self.origin is None else [(self.origin, 1 - self.mix), (here, self.mix)]
        weights: dict[float, float] = {}
        for aim, weight in aims:
            if aim.followed is not None and weight and "x" in dict(aim.camera.spans):
                weights[aim.followed] = weights.get(aim.followed, 0.0) + weight
        return list(weights.items())

    def spans(self, fit: Spans, solution: Solution, t: float) -> Spans:
        view = self.scene.view
        here = aimed_spans(fit, Aim(view.camera, view.pinned), solution, t)
        if self.origin is None:
            return here
        return blended_spans(aimed_spans(fit, self.origin, solution, t), here, self.mix)


def script(scene: Scene) -> tuple[Keyframe, ...]:
    """The keyframes. From a lone one the wave plays on to t_end, so that Play still moves it."""
    if len(scene.keyframes) != 1 or (only := scene.keyframes[0]).t >= scene.t_end:
        return scene.keyframes
    at = min(only.at + only.hold + plain_seconds(scene, scene.t_end - only.t), LONGEST_MOVIE)
    return only, replace(only, at=at, t=scene.t_end, easing="linear", hold=0.0)


def duration(scene: Scene) -> float:
    if not scene.keyframes:
        return scene.view.duration
    last = script(scene)[-1]
    return max(last.at + last.hold, _SHORTEST_MOVIE)


def plain_seconds(scene: Scene, t: float) -> float:
    """When playback without keyframes reaches the time t."""
    return t / scene.t_end * scene.view.duration


def still(scene: Scene) -> Shot:
    """The scene as its own view has it, whatever the keyframes say."""
    if not scene.keyframes:
        return Shot(scene)
    return Shot(scene, also_fit=tuple(dict.fromkeys((scene.problem, *_problems(scene.problem, scene.keyframes)))))


def shot_at(scene: Scene, seconds: float) -> Shot:
    if not (keyframes := script(scene)):
        return Shot(scene.with_view(t=min(seconds / scene.view.duration, 1) * scene.t_end))
    also_fit = _problems(scene.problem, keyframes)
    index = keyframe_index(keyframes, seconds)
    there = keyframes[index]
    if index == 0 or seconds >= there.at:
        return Shot(at_keyframe(scene, there), also_fit=also_fit)
    here = keyframes[index - 1]
    leaves = here.at + here.hold
    mix = EASINGS[there.easing]((seconds - leaves) / (there.at - leaves))
    origin = None if (here.camera, here.pinned) == (there.camera, there.pinned) else Aim(here.camera, here.pinned)
    return Shot(at_keyframe(scene, _between(scene, here, there, mix)), origin, mix, also_fit)


def keyframe_index(keyframes: tuple[Keyframe, ...], seconds: float) -> int:
    """The keyframe that the movie is resting on, or on its way to."""
    index = max(bisect_right(keyframes, seconds, key=lambda keyframe: keyframe.at) - 1, 0)
    here, ahead = keyframes[index], keyframes[index + 1 : index + 2]
    return index + (bool(ahead) and seconds > here.at + here.hold and ahead[0].easing != "cut")


def settled(shot: Shot, fit: Spans, solution: Solution) -> Scene:
    """The shot's scene, with a camera that is on its way stopped where it is."""
    if shot.origin is None:
        return shot.scene
    spans = shot.spans(fit, solution, shot.t)
    return shot.scene.with_view(camera=Camera(tuple((a, span) for a, span in spans.items() if span != fit[a])))


def at_keyframe(scene: Scene, keyframe: Keyframe) -> Scene:
    view = replace(
        scene.view,
        t=keyframe.t,
        camera=keyframe.camera,
        panels=keyframe.panels,
        enlarged=None,
        pinned=keyframe.pinned,
        caption=keyframe.caption,
    )
    return replace(scene, problem=problem_at(scene.problem, keyframe), view=view)


def keyframe_of(scene: Scene, at: float) -> Keyframe:
    """The scene's present view as a keyframe."""
    settings, view = scene.problem.settings, scene.view
    sliders = tuple(scene.problem.slider_values.items())
    t = min(view.t, scene.t_end)
    return Keyframe(
        at, t, settings.alpha, settings.dx, sliders, view.camera, view.shown_panels, view.pinned, view.caption
    )


def _between(scene: Scene, here: Keyframe, there: Keyframe, mix: float) -> Keyframe:
    def linear(first: float, second: float) -> float:
        return first + (second - first) * mix

    alpha = there.alpha
    if not isinstance(alpha, str) and not isinstance(here.alpha, str):
        alpha = min(max(linear(here.alpha, alpha), 0), 1)
    start, goal = ({**scene.problem.slider_values, **dict(keyframe.sliders)} for keyframe in (here, there))
    return replace(
        there,
        t=max(linear(here.t, there.t), 0),
        alpha=alpha,
        dx=here.dx * (there.dx / here.dx) ** mix,
        sliders=tuple((name, linear(start.get(name, value), value)) for name, value in goal.items()),
    )


def problem_at(problem: Problem, keyframe: Keyframe) -> Problem:
    settings = replace(problem.settings, alpha=keyframe.alpha, dx=keyframe.dx)
    return replace(problem, settings=settings).with_slider_values(dict(keyframe.sliders))


@lru_cache(maxsize=4)
def _problems(problem: Problem, keyframes: tuple[Keyframe, ...]) -> tuple[Problem, ...]:
    return tuple(dict.fromkeys(problem_at(problem, keyframe) for keyframe in keyframes))
