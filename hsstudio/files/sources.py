"""Where scenes come from and go to: presets, lessons, scene files, tables and exports."""

import os
import re
import tomllib
from dataclasses import dataclass, replace
from functools import cache
from itertools import chain
from pathlib import Path

import numpy as np

from hsstudio.files.breakings.records import records_text
from hsstudio.files.embedding import STAMPED_ENDINGS, read_stamp
from hsstudio.files.keys import TOP_NAMES
from hsstudio.files.links import with_full_links, with_links_from
from hsstudio.files.reading import scene_from_text
from hsstudio.files.table_files import is_binary_table, read_binary_table, split_time
from hsstudio.files.updating import line_end_of, pieces_to_save, write_pieces
from hsstudio.problem.problem import Problem, Settings
from hsstudio.problem.wave import Points, Wave
from hsstudio.scene.picture import DEFAULT_PANELS
from hsstudio.scene.scene import Scene
from hsstudio.scene.view import OVERVIEW, View
from hsstudio.spelling import advice_on
from hsstudio.tables.decoding import read_text, within_memory
from hsstudio.tables.table import Progress, Table, no_progress
from hsstudio.tables.text import parse_table
from solver.errors import InputError

_PACKAGE = Path(__file__).resolve().parents[1]
# Inside the package once installed, beside it in a checkout.
RESOURCES = _PACKAGE / "resources" if (_PACKAGE / "resources").is_dir() else _PACKAGE.parent / "resources"

_SCENE_HEADING = re.compile(r"^[^\w\n#]*(\[[^\w\n]*initial[^\w\n]*\]|initial[^\S\n]*[.=])", re.MULTILINE)
ALPHA_NOT_STORED = f"The table does not say which α its run had. Set α if that was not {Settings().alpha:g}."
FORM_NOT_STORED = (
    "The table does not say which equation its run solved. Set the form if that was not the symmetric one."
)
_STARTING_VIEW = View(layout=OVERVIEW, particles=True, axes="wave")
_KEPT_OF_A_RUN = ("alpha", "t_end", "form", "periodic")


@dataclass(frozen=True)
class Builtin:
    name: str
    path: Path
    is_lesson: bool


@cache
def new_scene() -> Scene:
    """Return the scene of File → New. It is made when first asked for, since its formula loads the parser."""
    wave = Wave(formula="e^(-x^2)", interval=(-3, 3))
    return Scene(Problem(wave, Settings(dx=0.005, t_end=4.7)), view=_STARTING_VIEW)


def builtins() -> dict[str, Builtin]:
    """Return the presets, then the lessons. A number in front of a file's name only sets the order."""
    found = {}
    for folder in ("presets", "lessons"):
        for path in sorted((RESOURCES / folder).glob("*.toml")):
            name = re.sub(r"^\d+-", "", path.stem)
            found[name] = Builtin(name, path, folder == "lessons")
    return found


def load(source: str | os.PathLike[str], progress: Progress = no_progress) -> Scene:
    """Read a preset or a lesson by its name, a scene file, a table of points, or an exported picture or movie."""
    known = builtins()
    if isinstance(source, str) and source in known:
        return replace(_load_file(known[source].path), original=None)
    path, time = split_time(source)
    if not os.path.lexists(path) and not path.suffix and len(path.parts) <= 1:
        advice = advice_on(str(source), known, "presets")
        raise InputError(f"There is no preset or file named {str(source)!r}. {advice}")
    return with_full_links(_load_file(path, time, progress), path.parent)


def save(scene: Scene, path: str | os.PathLike[str]) -> None:
    """Write the scene to a TOML file, such as "mine.toml", which `load` and the window open.

    A scene that was read from such a file keeps that file's comments, order, spellings and line ends.
    Raises InputError rather than replace a table or any other file that is no scene.
    If writing fails, with an OSError, any older file stays as it was.

        hsstudio.save(hsstudio.load("cusp", alpha=1), "mine.toml")
    """
    if (ending := Path(path).suffix.lower()) in STAMPED_ENDINGS:
        raise InputError(f"A scene is saved as .toml. To get a {ending} file, export it.")
    if _holds_other_work(Path(path)):
        raise InputError(f"{path} is not a scene, and saving would replace it. Choose a new name that ends in .toml.")
    line_end = line_end_of(Path(path)) or (scene.original.line_end if scene.original else "\n")
    pieces = pieces_to_save(with_links_from(scene, Path(path).parent))
    write_pieces(Path(path), (*pieces, records_text(scene)), line_end)


def _holds_other_work(path: Path) -> bool:
    """Whether the file has content that is no scene. A .toml file with a mistake in it counts as a scene."""
    if not os.path.isfile(path) or not path.stat().st_size:  # noqa: PTH113 (Path.is_file may raise)
        return False
    try:
        text = read_text(path)
    except InputError:
        return True
    if _is_scene_text(text) or not text.strip():
        return False
    if path.suffix.lower() != ".toml":
        return True
    try:
        return not tomllib.loads(text).keys() <= set(TOP_NAMES)
    except (ValueError, RecursionError):
        return False


def _is_scene_text(text: str) -> bool:
    # The plain search spares a long table the slow pattern.
    return "initial" in text and _SCENE_HEADING.search(text) is not None


def is_table(source: str | os.PathLike[str]) -> bool:
    """Return whether `load` takes this source for a table, to judge by its name."""
    return source not in builtins() and Path(source).suffix.lower() not in (".toml", *STAMPED_ENDINGS)


def scene_from_pasted(text: str, title: str, progress: Progress = no_progress, folder: Path = Path()) -> Scene:
    """Read text that is either a scene or a table."""
    if _is_scene_text(text):
        return with_full_links(scene_from_text(text), folder)
    return _scene_of_table(parse_table(text, progress), title)


def without_stock_title(scene: Scene) -> Scene:
    """Remove a preset's title and description, which would be wrong once its wave is replaced."""
    return replace(scene, title="", description="") if (scene.title, scene.description) in _stock_titles() else scene


def is_ready_made(scene: Scene) -> bool:
    """Return whether the scene is a preset or the new scene.

    Their settings may be adapted when another wave is typed.
    """
    if scene.keyframes:
        return False
    return any(scene.problem == _builtin(name).problem for name in builtins()) or scene.problem == new_scene().problem


def has_ready_made_panels(scene: Scene) -> bool:
    """Return whether the scene's panels are a preset's or the default ones, and so not the user's choice."""
    presets = (_builtin(name).view for name, builtin in builtins().items() if not builtin.is_lesson)
    usual = (_STARTING_VIEW, View(), View(panels=(*DEFAULT_PANELS, "rho")))
    return any(scene.view.shows_panels_as(view) for view in chain(usual, presets))


def has_wave_of(scene: Scene, builtin: str) -> bool:
    """Return whether the scene still has the wave of the named preset or lesson."""
    own, other = scene.problem.wave, _builtin(builtin).problem.wave
    return own.points == other.points and own.as_formula()[0] == other.as_formula()[0]


def titles() -> dict[str, str]:
    """Return the titles of the presets and lessons, by name.

    Only what stands before a file's first table is parsed, since more would delay the window's first frame.
    """
    return {name: tomllib.loads(read_text(own.path).split("\n[")[0])["title"] for name, own in builtins().items()}


@cache
def _builtin(name: str) -> Scene:
    return load(name)


def _stock_titles() -> set[tuple[str, str]]:
    return {(scene.title, scene.description) for scene in map(_builtin, builtins())}


@within_memory()
def _load_file(path: Path, time: str | None = None, progress: Progress = no_progress) -> Scene:
    ending, title = path.suffix.lower(), path.stem.encode(errors="replace").decode()
    text = read_stamp(path) if ending in STAMPED_ENDINGS else None if is_binary_table(path) else read_text(path)
    try:
        if text is None:
            return _scene_of_table(read_binary_table(path, time, progress), title)
        if ending in STAMPED_ENDINGS:
            return scene_from_text(text)
        if ending == ".toml":
            return _with_line_end(scene_from_text(text), line_end_of(path) or "\n")
        return scene_from_pasted(text, title, progress, path.parent)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None


def _with_line_end(scene: Scene, line_end: str) -> Scene:
    other = scene.other_reading and _with_line_end(scene.other_reading, line_end)
    return replace(scene, original=scene.original and scene.original._replace(line_end=line_end), other_reading=other)


def _scene_of_table(table: Table, title: str) -> Scene:
    """Solved exactly, until well after most of the energy that breaks has broken. A run keeps its α and equation."""
    points = Points(table.x, table.u)
    x, u = points.rows.T
    slope = np.diff(u) / np.diff(x)
    falling = slope < 0
    energy, drop = (slope * np.diff(u))[falling].sum(), -np.diff(u)[falling].sum()
    t_end = float(f"{np.clip(4 * drop / energy, 1e-20, 1e20):.2g}") if energy else Settings().t_end
    settings = Settings(dx=float(f"{(x[-1] - x[0]) / 400:.1g}"), projection="none", t_end=t_end)
    problem = Problem(Wave(points=points, atoms=table.atoms), settings)
    if (run := table.run) is not None:
        settings = replace(settings, **{name: getattr(run.settings, name) for name in _KEPT_OF_A_RUN})
        problem = Problem(problem.wave, settings, run.sliders)
    remarks = (*table.remarks, *[ALPHA_NOT_STORED, FORM_NOT_STORED] * (table.is_state and table.run is None))
    return Scene(problem, title, view=_STARTING_VIEW, remarks=remarks)
