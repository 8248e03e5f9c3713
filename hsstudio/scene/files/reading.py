"""A scene from its TOML text."""

import json
import re
import tomllib
from dataclasses import replace
from typing import Any

import numpy as np

from hsstudio.scene.files.toml_table import Section, as_number
from hsstudio.scene.keyframe import Keyframe
from hsstudio.scene.movie.playback import keyframe_of, problem_at
from hsstudio.scene.problem import Problem, Settings, Slider, Variant
from hsstudio.scene.scene import Scene
from hsstudio.scene.view import AXES, Camera, View
from hsstudio.scene.wave import MOST_POINTS, Points, Wave
from solver.errors import InputError

FORMAT = 1

_LONGEST_TOML = 4_000_000  # characters, not counting a plain array of points
_TOP = "the top of the file"
_KEYS = {
    _TOP: ("format", "title", "description", "initial", "solver", "sliders", "view", "variants", "keyframes"),
    "[initial]": ("formula", "points", "example", "interval", "atoms", "excess"),
    "[solver]": ("alpha", "dx", "origin", "projection", "sign", "t_end"),
    "[view]": (
        "theme",
        "panels",
        "enlarged",
        "t",
        "camera",
        "pinned",
        "selection",
        "exact",
        "caption",
        "duration",
    ),
}
_HOMES = {key: place for place, keys in _KEYS.items() for key in keys}
_KEYFRAME_KEYS = (
    "at",
    "t",
    "alpha",
    "dx",
    "sliders",
    "camera",
    "panels",
    "pinned",
    "caption",
    "easing",
    "hold",
)
_LONG_POINTS = re.compile(r"^[ \t]*points[ \t]*=[ \t]*(\[[\s\d\[\],.eE+-]{20000,}\])", re.MULTILINE)


def scene_from_text(text: str) -> Scene:
    document = _parsed(text)
    _check_format(document.get("format", FORMAT))
    top = _section(document, _TOP)
    if "initial" not in document:
        raise InputError("The scene has no [initial], which gives the wave as a formula, points or an example.")
    settings = _section(document.get("solver", {}), "[solver]")
    problem = Problem(
        _wave(_section(document["initial"], "[initial]")),
        Settings(**_settings(settings)),
        variants=tuple(_variant(table) for table in top.lists("variants").get("variants", ())),
    )
    sliders = Section(document.get("sliders", {}), "[sliders]", problem.slider_values)
    problem = replace(problem, sliders=tuple(_slider(name, value) for name, value in sliders.content.items()))
    scene = Scene(
        problem, **top.texts("title", "description"), view=_view(_section(document.get("view", {}), "[view]"))
    )
    return replace(scene, keyframes=_keyframes(scene, top.lists("keyframes").get("keyframes", ())))


def _parsed(text: str) -> dict[str, Any]:
    text, points = _without_long_points(text)
    if len(text) - text.count("\n") > _LONGEST_TOML:
        raise InputError("The scene is too long: the limit is 4 MB, and 10⁶ points written as plain numbers.")
    try:
        document = tomllib.loads(text)
    except ValueError as error:
        raise InputError(f"This is not valid TOML: {error}.") from None
    except RecursionError:
        raise InputError("This is not a scene: its brackets are nested too deeply.") from None
    if points is not None and isinstance(initial := document.get("initial"), dict) and initial.get("points") == []:
        initial["points"] = points
    return document


def _without_long_points(text: str) -> tuple[str, list[Any] | None]:
    """TOML's reader needs a quarter of a minute for 10⁶ points, and JSON's half a second."""
    if (match := _LONG_POINTS.search(text)) is None:
        return text, None
    array = match[1]
    if array.count("[") > MOST_POINTS + 1:
        raise InputError(f"There are {array.count('[') - 1} points, and the limit is 10⁶.")
    try:
        points = json.loads(array[:-1].rstrip().removesuffix(",") + "]")
    except (ValueError, RecursionError):
        return text, None
    # The line ends stay, so that a later error is still given its right line.
    return text[: match.start(1)] + "[]" + "\n" * array.count("\n") + text[match.end(1) :], points


def _check_format(version: object) -> None:
    if type(version) is not int or version < 1:
        raise InputError(f"format must be a whole number such as {FORMAT}, not {version!r}.")
    if version > FORMAT:
        raise InputError(
            f"This scene has format {version}, which is newer than this HS Studio reads ({FORMAT}). Upgrade to open it."
        )


def _section(content: object, place: str) -> Section:
    return Section(content, place, _KEYS[place], _HOMES)


def _wave(section: Section) -> Wave:
    given: dict[str, Any] = {key: str(value) for key, value in section.formulas("formula", "excess").items()}
    if "points" in section.content:
        given["points"] = Points(*np.array(section.rows("points", (2,), "[x, u]")).reshape(-1, 2).T)
    if "atoms" in section.content:
        given["atoms"] = section.rows("atoms", (2, 3), "[position, energy] or [position, μ, ν]")
    elif section.content.get("example") == "multipeakon":
        given["atoms"] = [[0.0, 0.5]]
    return Wave(**section.texts("example"), **section.spans("interval"), **given)


def _settings(section: Section) -> dict[str, Any]:
    return section.formulas("alpha") | section.numbers("dx", "origin", "t_end") | section.texts("projection", "sign")


def _variant(content: object) -> Variant:
    return Variant(**_settings(Section(content, "[[variants]]", ("alpha", "dx", "projection", "sign"))))


def _slider(name: str, content: object) -> Slider:
    if not isinstance(content, dict):
        return Slider(name, as_number(content, f"The slider {name}"))
    fields = {"value": "value", "min": "low", "max": "high"}
    numbers = Section(content, f"the slider {name}", fields).numbers(*fields)
    return Slider(name, **{fields[key]: number for key, number in numbers.items()})


def _view(section: Section) -> View:
    return View(
        **section.texts("theme", "enlarged"),
        **section.numbers("duration"),
        **section.spans("selection"),
        **section.flags("exact"),
        **_outlook(section),
    )


def _outlook(section: Section) -> dict[str, Any]:
    """What a view and a keyframe have in common."""
    given = section.numbers("t") | section.lists("panels") | section.texts("caption")
    given |= {"pinned": None} if section.content.get("pinned") is False else section.numbers("pinned")
    if "camera" in section.content:
        camera = Section(section.content["camera"], f"the camera of {section.place}", (*AXES, "follow"))
        given["camera"] = Camera(tuple(camera.spans(*AXES).items()), **camera.flags("follow"))
    return given


def _keyframes(scene: Scene, tables: tuple[object, ...]) -> tuple[Keyframe, ...]:
    """What a keyframe leaves out it takes from the one before, but for its caption, easing and hold."""
    keyframes, before = [], keyframe_of(scene, 0.0)
    for number, content in enumerate(tables, start=1):
        section = Section(content, f"keyframe {number}", _KEYFRAME_KEYS)
        if "at" not in section.content:
            raise InputError(f"Keyframe {number} needs `at`, its time in the movie in seconds.")
        given = section.numbers("at", "hold") | section.texts("easing") | _settings(section) | _outlook(section)
        try:
            keyframe = replace(before, **{"caption": "", "easing": "smooth", "hold": 0.0, **given})
        except InputError as error:
            raise InputError(f"Keyframe {number}: {error}") from None
        inherited = problem_at(scene.problem, keyframe).slider_values
        own = Section(section.content.get("sliders", {}), section.name("sliders"), inherited).numbers(*inherited)
        before = replace(keyframe, sliders=tuple((inherited | own).items()))
        keyframes.append(before)
    return tuple(keyframes)
