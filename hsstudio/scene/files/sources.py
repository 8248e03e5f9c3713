"""Where scenes come from and go to: presets, lessons, scene files, tables and exports."""

import os
import re
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import numpy as np

from hsstudio.scene.files import atomic
from hsstudio.scene.files.decoding import read_text
from hsstudio.scene.files.embedding import STAMPED_ENDINGS, read_stamp
from hsstudio.scene.files.reading import scene_from_text
from hsstudio.scene.files.writing import scene_to_text
from hsstudio.scene.problem import Problem, Settings
from hsstudio.scene.scene import Scene
from hsstudio.scene.spelling import nearest
from hsstudio.scene.tables.table import parse_table
from hsstudio.scene.view import STARTING_PANELS, View
from hsstudio.scene.wave import Points, Wave
from solver.errors import InputError

_PACKAGE = Path(__file__).resolve().parents[2]
# Inside the package once installed, beside it in a checkout.
RESOURCES = _PACKAGE / "resources" if (_PACKAGE / "resources").is_dir() else _PACKAGE.parent / "resources"

_SCENE_HEADING = re.compile(r"^[ \t]*(\[[ \t]*initial[ \t]*\]|initial[ \t]*[.=])", re.MULTILINE)
_STARTING_VIEW = View(panels=STARTING_PANELS, particles=True, axes="wave")
NEW_SCENE = Scene(
    Problem(Wave(formula="e^(-x^2)", interval=(-3, 3)), Settings(dx=0.005, t_end=4.7)), view=_STARTING_VIEW
)


@dataclass(frozen=True)
class Builtin:
    name: str
    path: Path
    is_lesson: bool


def builtins() -> dict[str, Builtin]:
    """The presets, then the lessons. A number in front of a file's name only sets the order."""
    found = {}
    for folder in ("presets", "lessons"):
        for path in sorted((RESOURCES / folder).glob("*.toml")):
            name = re.sub(r"^\d+-", "", path.stem)
            found[name] = Builtin(name, path, folder == "lessons")
    return found


def load(source: str | os.PathLike[str]) -> Scene:
    """A preset's or a lesson's name, a scene file, a table of points, or a picture or movie exported from a scene."""
    known = builtins()
    if isinstance(source, str) and source in known:
        return _load_file(known[source].path)
    path = Path(source)
    if not os.path.lexists(path) and not path.suffix and len(path.parts) <= 1:
        guess = nearest(str(source), known, cutoff=0.6)
        advice = f"Did you mean {guess!r}?" if guess else f"The presets are {', '.join(known)}."
        raise InputError(f"There is no preset or file named {str(source)!r}. {advice}")
    return _load_file(path)


def save(scene: Scene, path: str | os.PathLike[str]) -> None:
    """Write the scene as TOML. If that fails, any older file stays as it was."""
    if (ending := Path(path).suffix.lower()) in STAMPED_ENDINGS:
        raise InputError(f"A scene is saved as .toml. To get a {ending} file, export it.")
    atomic.write_text(Path(path), scene_to_text(scene))


def is_table(source: str | os.PathLike[str]) -> bool:
    return source not in builtins() and Path(source).suffix.lower() not in (".toml", *STAMPED_ENDINGS)


def scene_from_pasted(text: str, title: str) -> Scene:
    """Text that is either a scene or a table."""
    return scene_from_text(text) if _SCENE_HEADING.search(text) else _scene_of_points(Points(*parse_table(text)), title)


def without_stock_title(scene: Scene) -> Scene:
    """For a preset whose wave is being replaced: "Cosine wave" would be wrong over any other."""
    return replace(scene, title="", description="") if (scene.title, scene.description) in _stock_titles() else scene


def is_ready_made(scene: Scene) -> bool:
    """Whether it is a preset or the new scene, whose settings nobody chose for another wave."""
    return (
        scene.problem in (NEW_SCENE.problem, *(own.problem for own in _ready_made().values())) and not scene.keyframes
    )


def has_wave_of(scene: Scene, builtin: str) -> bool:
    own, other = scene.problem.wave, _ready_made()[builtin].problem.wave
    return own.points == other.points and own.as_formula()[0] == other.as_formula()[0]


def titles() -> dict[str, str]:
    """Of the presets and lessons, by name."""
    return {name: scene.title for name, scene in _ready_made().items()}


@cache
def _ready_made() -> dict[str, Scene]:
    return {name: load(name) for name in builtins()}


def _stock_titles() -> set[tuple[str, str]]:
    return {(scene.title, scene.description) for scene in _ready_made().values()}


def _load_file(path: Path) -> Scene:
    ending = path.suffix.lower()
    text = read_stamp(path) if ending in STAMPED_ENDINGS else read_text(path)
    try:
        if ending == ".toml" or ending in STAMPED_ENDINGS:
            return scene_from_text(text)
        return scene_from_pasted(text, path.stem.encode(errors="replace").decode())
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None


def _scene_of_points(points: Points, title: str) -> Scene:
    """Solved exactly, until well after most of the energy that breaks has broken."""
    x, u = points.rows.T
    slope = np.diff(u) / np.diff(x)
    falling = slope < 0
    energy, drop = (slope * np.diff(u))[falling].sum(), -np.diff(u)[falling].sum()
    t_end = float(f"{np.clip(4 * drop / energy, 1e-20, 1e20):.2g}") if energy else Settings().t_end
    settings = Settings(dx=float(f"{(x[-1] - x[0]) / 400:.1g}"), projection="none", t_end=t_end)
    return Scene(Problem(Wave(points=points), settings), title, view=_STARTING_VIEW)
