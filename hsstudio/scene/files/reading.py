"""A scene from its TOML text."""

import json
import re
import tomllib
from dataclasses import replace
from typing import Any

from hsstudio.scene.files import keys
from hsstudio.scene.files.keys import FORMAT, HOMES
from hsstudio.scene.files.toml_values import as_list, as_number, checked_table
from hsstudio.scene.keyframe import Keyframe
from hsstudio.scene.movie.playback import keyframe_of, problem_at
from hsstudio.scene.problem import Problem, Settings, Slider, Variant
from hsstudio.scene.scene import Scene
from hsstudio.scene.view import View
from hsstudio.scene.wave import MOST_POINTS, Wave
from solver.errors import InputError

_LONGEST_TOML = 4_000_000  # characters, not counting a plain array of points
_LONG_POINTS = re.compile(r"^[ \t]*points[ \t]*=[ \t]*(\[[\s\d\[\],.eE+-]{20000,}\])", re.MULTILINE)


def scene_from_text(text: str) -> Scene:
    return scene_from_document(_parsed(text))


def scene_from_document(document: dict[str, Any]) -> Scene:
    """From the dicts and lists that a TOML reader gives."""
    _check_format(document.get("format", FORMAT))
    checked_table(document, keys.TOP.place, keys.TOP_NAMES, HOMES)
    if "initial" not in document:
        raise InputError("The scene has no [initial], which gives the wave as a formula, points or an example.")
    problem = Problem(
        _wave(document["initial"]),
        Settings(**keys.SOLVER.read(document.get("solver", {}), homes=HOMES)),
        variants=tuple(Variant(**keys.VARIANT.read(table)) for table in _tables(document, "variants")),
    )
    sliders = checked_table(document.get("sliders", {}), "[sliders]", problem.slider_values)
    scene = Scene(
        replace(problem, sliders=tuple(_slider(name, value) for name, value in sliders.items())),
        **keys.TOP.read({name: value for name, value in document.items() if name in keys.TOP.keys}),
        view=View(**keys.VIEW.read(document.get("view", {}), homes=HOMES)),
    )
    return replace(scene, keyframes=_keyframes(scene, _tables(document, "keyframes")))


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


def _tables(document: dict[str, Any], name: str) -> tuple[object, ...]:
    return as_list(document.get(name, []), f"{name} in {keys.TOP.place}")


def _wave(content: object) -> Wave:
    given = keys.INITIAL.read(content, homes=HOMES)
    if given.get("example") == "multipeakon":
        given.setdefault("atoms", [[0.0, 0.5]])
    return Wave(**given)


def _slider(name: str, content: object) -> Slider:
    if not isinstance(content, dict):
        return Slider(name, as_number(content, f"The slider {name}"))
    return Slider(name, **keys.SLIDER.read(content, f"the slider {name}"))


def _keyframes(scene: Scene, tables: tuple[object, ...]) -> tuple[Keyframe, ...]:
    """What a keyframe leaves out it takes from the one before, but for its caption, easing and hold."""
    keyframes, before = [], keyframe_of(scene, 0.0)
    for number, content in enumerate(tables, start=1):
        given = keys.KEYFRAME.read(content, f"keyframe {number}")
        if "at" not in given:
            raise InputError(f"Keyframe {number} needs `at`, its time in the movie in seconds.")
        own_sliders = dict(given.pop("sliders", ()))
        try:
            keyframe = replace(before, **{"caption": "", "easing": "smooth", "hold": 0.0, **given})
        except InputError as error:
            raise InputError(f"Keyframe {number}: {error}") from None
        inherited = problem_at(scene.problem, keyframe).slider_values
        checked_table(own_sliders, f"sliders in keyframe {number}", inherited)
        before = replace(keyframe, sliders=tuple((inherited | own_sliders).items()))
        keyframes.append(before)
    return tuple(keyframes)
