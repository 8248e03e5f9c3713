"""Drawing a scene from Python.

It runs `hsstudio export` in a child process. So the pixels are the command's, no display is needed, and whatever Qt the
caller has loaded, or will load, is left alone.
"""

import os
import re
import subprocess
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from hsstudio.export.page import size_in
from hsstudio.files.atomic import WriteError
from hsstudio.files.writing import scene_to_text
from hsstudio.formulas import parse_number
from hsstudio.scene.moments import checked_when
from hsstudio.scene.note import parse_place
from hsstudio.scene.scene import Scene
from hsstudio.scene.view import THEME_NAMES
from hsstudio.spelling import advice_on
from hsstudio.system import start_child
from solver.errors import InputError, finite, named_choice
from solver.forms import FORMS
from solver.projection import PROJECTIONS, SIGNS

_SWITCHES = ("transparent", "direct", "sweep", "steps", "loop", "periodic")
_NUMBERS = ("fps", "duration", "start", "stop", "t", "at", "dpi", "dx", "accuracy", "origin", "t_end")
_CHOICES = {"theme": THEME_NAMES, "projection": PROJECTIONS, "sign": SIGNS, "form": FORMS}
_KEYWORDS = ("size", "snapshots", "panels", "alpha", "sliders", *_SWITCHES, *_NUMBERS, *_CHOICES)

_OPTIONS = {name: name.replace("_", "-") for name in _KEYWORDS} | {"start": "from", "stop": "to", "loop": "no-loop"}
_KEYWORD_OF = {option: name for name, option in _OPTIONS.items()}
_OPTION_IN_MESSAGE = re.compile(rf"(?<!\S)--({'|'.join(_KEYWORD_OF)})(?![\w-])")
_BAD_INPUT = 2
_PATIENCE = 10.0  # seconds, for a cancelled export to clear up


def render(scene: Scene, path: str | os.PathLike[str], **options: Any) -> Path:
    """Write the scene as a picture, a movie, a lesson or numbers, as the ending of `path` says. Returns the path.

    The keywords are the options of `hsstudio export`, with `start` and `stop` for `--from` and `--to`:

        hsstudio.render(scene, "a.png", size=(640, 360), t=1.5, panels=["u", "closeup"])
        hsstudio.render(scene, "figure.pdf", size="8.5x6cm", theme="paper")
        hsstudio.render(scene, "clip.gif", direct=True, duration=15, loop=False)

    Raises InputError for what cannot be done, and OSError if writing fails; an older file then stays as it was.
    Remarks come as warnings. It needs no display, and takes about a second to start.
    """
    target = Path(path).expanduser().absolute()
    for remark in export(check_is_scene(scene, "render"), target, flags_of(options)):
        warnings.warn(remark, stacklevel=2)
    return target


def check_is_scene(scene: object, function: str) -> Scene:
    if not isinstance(scene, Scene):
        raise InputError(f"{function} takes a Scene, such as hsstudio.load gives, not {type(scene).__name__}.")
    return scene


def export(scene: Scene, target: Path, flags: list[str]) -> list[str]:
    """Run the command with these flags. Returns its remarks, which name options as Python does, like its errors."""
    with temporary_folder() as folder:
        try:
            (source := folder / "scene.toml").write_text(scene_to_text(scene), encoding="utf-8")
        except OSError as error:
            raise WriteError.in_temporary_folder(error) from error
        status, said = _run(["export", str(source), f"--output={target}", "--supervised", *flags])
    said = said.replace("--projection energy", 'projection="energy"')
    said = _OPTION_IN_MESSAGE.sub(lambda match: _KEYWORD_OF[match[1]] + "=True" * (match[1] in _SWITCHES), said)
    if status:
        message = said.rpartition("hsstudio: ")[2].strip() or f"The export stopped with the status {status}."
        raise InputError(message) if status == _BAD_INPUT else OSError(message)
    return said.splitlines()


@contextmanager
def temporary_folder() -> Iterator[Path]:
    try:
        folder = TemporaryDirectory()
    except OSError as error:
        raise WriteError.in_temporary_folder(error) from error
    with folder as name:
        yield Path(name)


def flags_of(options: Mapping[str, Any]) -> list[str]:
    """The keywords as the command's options. They are checked here, since its parser would answer in its own words."""
    flags = []
    for given, value in options.items():
        name = _KEYWORD_OF.get(given.replace("_", "-"), given)  # The command's own names, such as `to`, work too.
        if name not in _KEYWORDS:
            advice = advice_on(name, sorted(_KEYWORDS), "keywords")
            raise InputError(f"There is no keyword {given!r}. {advice}")
        if name in _SWITCHES:
            if value is not None and not (isinstance(value, int | np.bool_ | np.integer) and value in (0, 1)):
                raise InputError(f"{given} must be True or False, not {value!r}.")
            flags += [f"--{_OPTIONS[name]}"] * (bool(value) != (given == "loop"))
            flags += ["--no-periodic"] * (name == "periodic" and value is not None and not value)
        elif name == "sliders" and value is not None:
            if not isinstance(value, Mapping):
                raise InputError(f'sliders gives a value to each letter, as in {{"a": 2}}, and cannot be {value!r}.')
            flags += [f"--set={letter}={_number(each, letter)!r}" for letter, each in value.items()]
        elif value is not None and value is not False and (text := _value_text(name, value)) is not None:
            flags.append(f"--{_OPTIONS[name]}={text}")
    return flags


def _value_text(name: str, value: Any) -> str | None:
    if callable(value):
        raise InputError(f"{name} cannot be a function here. Give a number, or a formula as text.")
    if name in _CHOICES:
        return named_choice(value, _CHOICES[name], name)
    if name == "size":
        return _size_text(value)
    if name == "panels":
        return ",".join(map(str, _items(value)))
    if name == "snapshots":
        return ",".join(repr(_number(t, name)) for t in _items(value)) or None
    if isinstance(value, str) and name in ("t", "at", "start", "stop"):
        try:
            return str(checked_when(value, name) if name == "t" else parse_place(value))
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
    return value if name == "alpha" and isinstance(value, str) else repr(_number(value, name))


def _items(value: Any) -> list[Any]:
    if isinstance(value, str):
        return value.split(",")
    return list(value) if isinstance(value, Iterable) and getattr(value, "ndim", None) != 0 else [value]


def _number(value: Any, name: str) -> float:
    if isinstance(value, bool | np.bool_):
        raise InputError(f"{name} must be a number, not {value}.")
    if not isinstance(value, str):
        return finite(value, name)
    try:
        return parse_number(value)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _size_text(size: Any) -> str:
    sides = [size] if isinstance(size, str) else _items(size)
    text = "x".join(re.sub(r"^(\d+)\.0$", r"\1", str(side)) for side in sides)
    if size_in(text) is None:
        raise InputError(f'size must be whole pixels, as in (640, 360), or a page, as in "8.5x6cm", not {size!r}.')
    return text


def _run(words: list[str]) -> tuple[int, str]:
    """The exit status, and what was said. Closing the child's input cancels it, as Ctrl+C here does."""
    child = start_child(words, stdin=subprocess.PIPE, stderr=subprocess.PIPE)
    assert child.stdin is not None and child.stderr is not None
    with child.stderr:
        try:
            said = child.stderr.read()  # Not through a file: a full disk would swallow the message about it.
            child.wait()
        finally:
            child.stdin.close()
            try:
                child.wait(_PATIENCE)
            except subprocess.TimeoutExpired:
                child.kill()
    return child.returncode, said.decode(errors="replace")
