"""A scene as TOML text, which reads back as the same scene."""

from dataclasses import replace
from typing import Any

from hsstudio.files import keys
from hsstudio.files.lone_step import STILL_FORMAT, once_played_on
from hsstudio.files.long_points import points_text
from hsstudio.files.toml_syntax import STRING_OR_COMMENT
from hsstudio.movie.steps import without_unused_sliders
from hsstudio.problem.problem import Problem, Variant
from hsstudio.scene.names import names_in
from hsstudio.scene.scene import Scene


def format_of_keys(scene: Scene) -> int:
    """Return the oldest format that has all the keys and the spellings that the scene uses."""
    problem, keyframes = scene.problem, without_unused_sliders(scene).keyframes
    formats = (
        keys.TOP.format_of(scene),
        keys.INITIAL.format_of(problem.wave),
        keys.SOLVER.format_of(problem.settings),
        keys.VIEW.format_of(scene.view),
        *map(keys.VARIANT.format_of, problem.variants),
        *map(keys.KEYFRAME.format_of, keyframes),
        STILL_FORMAT if once_played_on(scene) else 1,
        *(max(keys.NOTE.format_of(note), 2) for note in scene.notes),
    )
    return max(formats)


def scene_to_document(scene: Scene) -> dict[str, Any]:
    """Return the scene as plain dicts and lists, apart from any points, which stay `Points`."""
    problem, keyframes = scene.problem, without_unused_sliders(scene).keyframes
    initial = keys.INITIAL.written(problem.wave)
    if problem.wave.example == "multipeakon":
        initial.setdefault("atoms", [])  # Left out, they would be the paper's.
    view = keys.VIEW.written(scene.view)
    if not view["camera"]:  # A keyframe needs an empty one to undo a zoom, but a view has nothing to undo.
        del view["camera"]
    settings = keys.SOLVER.written(problem.settings)
    if "accuracy" in settings:
        del settings["dx"]
    document = {
        "format": max(format_of_keys(scene), keys.NAMES_FORMAT if names_in(scene) else 1),
        **keys.TOP.written(scene),
        "initial": initial,
        "solver": settings,
        "sliders": {slider.name: keys.SLIDER.written(slider) for slider in problem.sliders},
        "view": _without_implied_panels(view),
        "variants": [keys.VARIANT.written(_with_known_sliders(variant, problem)) for variant in problem.variants],
        "keyframes": [_without_implied_panels(keys.KEYFRAME.written(keyframe)) for keyframe in keyframes],
        "notes": [keys.NOTE.written(note) for note in scene.notes],
    }
    return {name: content for name, content in document.items() if content}


def scene_to_text(scene: Scene) -> str:
    """Write the scene as new text with every setting written out, and none of the comments of the scene's file."""
    import tomlkit

    document = scene_to_document(scene)
    # The points bypass tomlkit, which would take minutes over a million of them.
    points = document["initial"].pop("points", None)
    head = {name: document.pop(name) for name in ("format", *keys.TOP.keys, "initial") if name in document}
    rest = {name: _with_inline_tables(content) for name, content in document.items()}
    array = () if points is None else ("points = ", *points_text(points), "\n")
    return "".join((for_toml_1_0(tomlkit.dumps(head)), *array, "\n", for_toml_1_0(tomlkit.dumps(rest))))


def _with_known_sliders(variant: Variant, problem: Problem) -> Variant:
    """While editing, a variant also remembers letters that have been deleted, in case they are typed again."""
    return replace(variant, sliders=tuple(pair for pair in variant.sliders if pair[0] in problem.slider_values))


def _without_implied_panels(content: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in content.items() if name != "panels" or "layout" not in content}


def _with_inline_tables(content: Any) -> Any:
    """A section or a list of sections, with each table inside it on one line."""
    if isinstance(content, list):
        return [_with_inline_tables(section) for section in content]
    return {name: inline_table(value) if isinstance(value, dict) else value for name, value in content.items()}


def inline_table(content: dict[str, Any]) -> Any:
    import tomlkit

    table = tomlkit.inline_table()
    table.update(content)
    return table


def for_toml_1_0(text: str) -> str:
    r"""tomlkit writes the escape character as \e, which Python's own reader does not know."""
    if "\\e" not in text:
        return text
    return STRING_OR_COMMENT.sub(lambda match: _without_short_escape(match[0]), text)


def _without_short_escape(token: str) -> str:
    if not token.startswith('"'):  # Between single quotes and in comments, a backslash is itself.
        return token
    return "\\\\".join(part.replace("\\e", "\\u001b") for part in token.split("\\\\"))
