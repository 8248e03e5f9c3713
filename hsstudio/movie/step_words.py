"""A few words on what each step changes, for its card."""

from hsstudio.results.timetable import Timetable
from hsstudio.scene.moments import END, When
from hsstudio.scene.panels import PANELS
from hsstudio.scene.picture import WORDS, Picture, entry_of, words_for


def time_words(when: When) -> str:
    """Put a time into words, such as "t = 0.3", "breaking 1" or "the end"."""
    return "the end" if when == END else when if isinstance(when, str) else f"t = {when:.4g}"


def step_words(picture: Picture, before: Picture | None, timetable: Timetable) -> str:
    """Say what a step does, such as "Play to breaking 1" or "α from 0 to 0.8". `before` is None for the first step."""
    if picture.panels == ("text",) and (before is None or picture.t == before.t):
        return "Title" if picture.text.lstrip().startswith("# ") else "Text"
    if before is None:
        return f"Start at {time_words(picture.t)}" if picture.t else "Start"
    changes, old, parts = picture.differences_from(before), before.values(), []
    if "t" in changes:
        is_back = timetable.time(picture.t) < timetable.time(before.t)
        parts.append(f"{'Back' if is_back else 'Play'} to {time_words(picture.t)}")
    looks = {}
    for key, value in changes.items():
        entry = entry_of(key)
        if entry.on_card is not None or entry.blend is None:
            looks[key] = entry.on_card(value) if entry.on_card else f"other {entry.words}"
        elif key != "t":
            first, last = (end if isinstance(end, str) else f"{end:.3g}" for end in (old[key], value))
            parts.append(f"{words_for(key)} from {first} to {last}")
    if "panels" in looks and len(picture.panels) <= 2:
        looks["panels"] = looks["layout"] = "show " + " and ".join(PANELS[name].word.lower() for name in picture.panels)
    for key in (key for key in WORDS if parts or len(looks) > 1):  # The card shows the words themselves.
        looks.pop(key, None)
    if "camera" in looks:
        looks.pop("enlarged", None)  # It comes with a zoom.
        if (breaking := picture.camera.breaking) is not None:
            looks["camera"] = "zoom in" if parts else f"zoom into breaking {breaking}"
    words = ", ".join((*parts, *dict.fromkeys(looks.values())))
    return words if parts else words.capitalize() or "The same picture"


def is_sweep(picture: Picture, before: Picture, timetable: Timetable) -> bool:
    """Return whether α, Δx or a slider changes while time stands still."""
    is_swept = picture.solved != before.solved
    return is_swept and timetable.time(picture.t) == timetable.time(before.t)


def has_broken(picture: Picture, timetable: Timetable) -> bool:
    """Return whether the picture is after the first breaking, so that α makes a difference to it."""
    return bool(timetable.times) and timetable.time(picture.t) > timetable.times[0] * (1 + 1e-9)
