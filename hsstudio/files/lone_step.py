"""Before format 4, a movie of one keyframe played on to t_end, unless its caption came on arrival."""

from dataclasses import replace

from hsstudio.movie.steps import steps_of
from hsstudio.scene.keyframe import Keyframe
from hsstudio.scene.limits import LONGEST_MOVIE
from hsstudio.scene.moments import END
from hsstudio.scene.scene import Scene

STILL_FORMAT = 4
"""The first format in which a lone keyframe is a step like any other."""


def once_played_on(scene: Scene) -> bool:
    """Return whether an older format would give the scene a second step."""
    if len(steps := steps_of(scene)) != 1 or steps[0].keyframe.caption_from == "arrival":
        return False
    t = steps[0].picture.t
    return t != END if isinstance(t, str) else t < scene.t_end


def with_implied_step(scene: Scene) -> Scene:
    """Return a scene of an older format with that second step written out."""
    if not once_played_on(scene):
        return scene
    ((only, picture, *_),) = steps_of(scene)
    left = 0.5 if isinstance(picture.t, str) else 1 - picture.t / scene.t_end
    at = min(only.until + left * scene.view.duration, LONGEST_MOVIE)
    return replace(scene, keyframes=(only, Keyframe(at, {"t": END}, caption=only.caption, easing="linear")))
