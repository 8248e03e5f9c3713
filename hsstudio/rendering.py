"""Drawing a scene from Python.

It runs `hsstudio export` in a child process. So the pixels are the command's, no display is needed, and whatever Qt the
caller has loaded, or will load, is left alone.
"""

import os
import subprocess
import warnings
from collections.abc import Iterable
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile
from typing import Any

from hsstudio.scene.files.writing import scene_to_text
from hsstudio.scene.scene import Scene
from hsstudio.scene.view import SHAPES
from hsstudio.system import own_command
from solver.errors import InputError

_FLAGS = {"start": "from", "stop": "to"}  # `from` is a word of Python's.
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
    if not isinstance(scene, Scene):
        raise InputError(f"render takes a Scene, such as hsstudio.load gives, not {type(scene).__name__}.")
    target = Path(path).expanduser().absolute()
    flags = [flag for name, value in options.items() if (flag := _flag(name, value))]
    with TemporaryDirectory() as folder:
        (source := Path(folder) / "scene.toml").write_text(scene_to_text(scene), encoding="utf-8")
        status, said = _run(["export", str(source), f"--output={target}", "--supervised", *flags])
    if status:
        message = said.rpartition("hsstudio: ")[2].strip() or f"The export stopped with the status {status}."
        raise InputError(message) if status == _BAD_INPUT else OSError(message)
    for remark in said.splitlines():
        warnings.warn(remark, stacklevel=2)
    return target


def notebook_picture(scene: Scene) -> bytes:
    """The scene's own view as a PNG."""
    width, height = SHAPES[scene.view.shape or "16:9"]
    with TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # Loading it has given them already.
        return render(scene, Path(folder) / "scene.png", size=(width // 2, height // 2)).read_bytes()


def _flag(name: str, value: Any) -> str:
    if name == "loop":
        return "" if value else "--no-loop"
    if callable(value):
        raise InputError(f"{name} cannot be a function here. Give a number, or a formula as text.")
    option = "--" + _FLAGS.get(name, name.replace("_", "-"))
    if value is None or isinstance(value, bool):
        return option if value else ""
    if isinstance(value, Iterable) and not isinstance(value, str):
        value = ("x" if name == "size" else ",").join(map(str, value))
    return f"{option}={value}"


def _run(words: list[str]) -> tuple[int, str]:
    """The exit status, and what was said. Closing the child's input cancels it, as Ctrl+C here does."""
    command, environment = own_command()
    with TemporaryFile() as said:
        child = subprocess.Popen(
            [*command, *words], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=said, env=environment
        )
        try:
            child.wait()
        finally:
            assert child.stdin is not None
            child.stdin.close()
            try:
                child.wait(_PATIENCE)
            except subprocess.TimeoutExpired:
                child.kill()
        said.seek(0)
        return child.returncode, said.read().decode(errors="replace")
