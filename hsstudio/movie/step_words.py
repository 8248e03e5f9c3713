"""A few words on what each step changes, for its card."""

import re

from hsstudio.movie.steps import SLIDER, Picture
from hsstudio.results.timetable import Timetable
from hsstudio.scene.moments import END, LIVE_NAME, When
from hsstudio.scene.view import Camera

_NAMES = {
    "t": "time",
    "alpha": "α",
    "dx": "Δx",
    "camera": "zoom",
    "arrangement": "panels",
    "enlarged": "enlarged panel",
    "pinned": "pin",
}


def value_name(name: str) -> str:
    """Return what the window calls one of a picture's values."""
    return _NAMES.get(name, name.removeprefix(SLIDER))


def time_words(when: When) -> str:
    """Put a time into words, such as "t = 0.3", "breaking 1" or "the end"."""
    return "the end" if when == END else when if isinstance(when, str) else f"t = {when:.4g}"


def plain_summary(text: str) -> str:
    """Return a caption or a note on one line, without LaTeX's signs, and with dots for its live values."""
    for command, sign in (("alpha", "α"), ("tau", "τ"), ("xi", "ξ"), ("infty", "∞"), ("to", "→"), ("rho", "ρ")):
        text = re.sub(rf"\\{command}\b", sign, text)
    return " ".join(re.sub(r"[$\\]", "", LIVE_NAME.sub("…", text)).split())


def step_words(picture: Picture, before: Picture | None, timetable: Timetable) -> str:
    """Say what a step does, such as "Play to breaking 1" or "α from 0 to 0.8". `before` is None for the first step."""
    if before is None:
        return f"Start at {time_words(picture.t)}" if picture.t else "Start"
    changes, old, parts = picture.differences_from(before), before.values(), []
    if "t" in changes:
        is_back = timetable.time(picture.t) < timetable.time(before.t)
        parts.append(f"{'Back' if is_back else 'Play'} to {time_words(picture.t)}")
    for name in (name for name in changes if name in ("alpha", "dx") or name.startswith(SLIDER)):
        first, last = (value if isinstance(value, str) else f"{value:.3g}" for value in (old[name], changes[name]))
        parts.append(f"{value_name(name)} from {first} to {last}")
    looks = []
    if "camera" in changes:
        breaking = picture.camera.breaking
        into = "zoom" if breaking is None else "zoom in" if parts else f"zoom into breaking {breaking}"
        looks.append("zoom out" if picture.camera == Camera() else into)
    if "arrangement" in changes or ("enlarged" in changes and not looks):
        looks.append("other panels")
    if "pinned" in changes:
        looks.append("unpin" if picture.pinned is None else "pin a particle")
    if "selection" in changes:
        looks.append("unselect" if picture.selection is None else "select particles")
    return ", ".join(parts + looks) if parts else ", ".join(looks).capitalize() or "The same picture"


def is_sweep(picture: Picture, before: Picture, timetable: Timetable) -> bool:
    """Return whether α, Δx or a slider changes while time stands still."""
    is_swept = (picture.alpha, picture.dx, picture.sliders) != (before.alpha, before.dx, before.sliders)
    return is_swept and timetable.time(picture.t) == timetable.time(before.t)


def has_broken(picture: Picture, timetable: Timetable) -> bool:
    """Return whether the picture is after the first breaking, so that α makes a difference to it."""
    return bool(timetable.times) and timetable.time(picture.t) > timetable.times[0] * (1 + 1e-9)
