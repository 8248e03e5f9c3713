"""A scene as TOML text, which reads back as the same scene."""

from dataclasses import asdict
from typing import Any

from hsstudio.scene.files.reading import FORMAT
from hsstudio.scene.keyframe import Keyframe
from hsstudio.scene.movie.storyboard import with_true_sliders
from hsstudio.scene.scene import Scene
from hsstudio.scene.view import Camera, View
from hsstudio.scene.wave import Wave


def scene_to_text(scene: Scene) -> str:
    import tomlkit

    problem = scene.problem
    sliders = {s.name: _inline({"value": s.value, "min": s.low, "max": s.high}) for s in problem.sliders}
    head = {
        "format": FORMAT,
        "title": scene.title,
        "description": scene.description,
        "initial": _wave(problem.wave),
    }
    rest = {
        "solver": asdict(problem.settings),
        "sliders": sliders,
        "view": _view(scene.view),
        "variants": [variant.changes() for variant in problem.variants],
        "keyframes": [_keyframe(keyframe) for keyframe in with_true_sliders(scene).keyframes],
    }
    # The points bypass tomlkit, which would take minutes over a million of them.
    points = "" if problem.wave.points is None else f"points = {problem.wave.points.text}\n"
    text = tomlkit.dumps(_present(head)) + points + "\n" + tomlkit.dumps({k: v for k, v in rest.items() if v})
    return _for_toml_1_0(text)


def _wave(wave: Wave) -> dict[str, Any]:
    atoms = [[x, mu] if mu == nu else [x, mu, nu] for x, mu, nu in wave.atoms]
    given = {
        "example": wave.example,
        "formula": wave.formula,
        "interval": wave.interval,
        "excess": wave.excess,
    }
    return _present(given) | ({"atoms": atoms} if atoms or wave.example == "multipeakon" else {})


def _view(view: View) -> dict[str, Any]:
    return _present({**vars(view), "camera": None if view.camera == Camera() else _camera(view.camera)})


def _keyframe(keyframe: Keyframe) -> dict[str, Any]:
    """With every key, so that nothing is inherited from the keyframe before."""
    explicit = {
        "sliders": _inline(dict(keyframe.sliders)),
        "camera": _camera(keyframe.camera),
        "pinned": False if keyframe.pinned is None else keyframe.pinned,
    }
    return _present(vars(keyframe) | explicit)


def _camera(camera: Camera) -> Any:
    return _inline({**dict(camera.spans), **({"follow": True} if camera.follow else {})})


def _inline(content: dict[str, Any]) -> Any:
    import tomlkit

    table = tomlkit.inline_table()
    table.update(content)
    return table


def _present(content: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in content.items() if value is not None and value != ""}


def _for_toml_1_0(text: str) -> str:
    r"""tomlkit writes the escape character as \e, which Python's own reader does not know."""
    return "\\\\".join(part.replace("\\e", "\\u001b") for part in text.split("\\\\"))
