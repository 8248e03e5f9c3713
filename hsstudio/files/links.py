"""The files that a scene's variants link to. A scene file has them relative to itself, and an open scene in full."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from hsstudio.scene.scene import Scene


def with_full_links(scene: Scene, folder: Path) -> Scene:
    """Return a scene that was read from a file in this folder, with links that hold from anywhere."""
    return _relinked(scene, lambda name: os.path.normpath(folder.absolute() / os.path.expanduser(name)))  # noqa: PTH111


def with_links_from(scene: Scene, folder: Path) -> Scene:
    """Return the scene as a file in this folder is to hold it, so that the two can be moved together."""

    def relative(name: str) -> str:
        try:
            return Path(os.path.relpath(name, folder)).as_posix()
        except ValueError:  # It is on another drive.
            return name

    return _relinked(scene, relative)


def _relinked(scene: Scene, change: Callable[[str], str]) -> Scene:
    variants = tuple(
        each if each.file is None else replace(each, file=change(each.file)) for each in scene.problem.variants
    )
    return scene if variants == scene.problem.variants else scene.with_problem(variants=variants)
