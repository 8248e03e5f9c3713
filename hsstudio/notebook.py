"""A scene in a notebook, as a picture or as a movie. Both are kept in the notebook's file, so they must stay small."""

import base64
import html
import warnings
from dataclasses import dataclass, field
from typing import Any

from hsstudio import rendering
from hsstudio.scene.scene import Scene

_DENSITY = 2  # pixels of the picture to one of the page


@dataclass(frozen=True)
class Movie:
    """What `play` returns."""

    title: str
    width: int  # on the page
    mp4: bytes = field(repr=False)

    def _repr_html_(self) -> str:
        return (
            f'<video controls playsinline aria-label="{html.escape(self.title or "HS Studio")}" '
            f'style="width: {self.width}px; max-width: 100%" '
            f'src="data:video/mp4;base64,{base64.b64encode(self.mp4).decode()}"></video>'
        )


def play(scene: Scene, **options: Any) -> Movie:
    """Return the scene's movie, with controls, as the last line of a notebook's cell.

    The keywords are those of `render`.
    hsstudio.play(hsstudio.load("cosine"), direct=True, duration=15)
    """
    width = rendering.check_is_scene(scene, "play").view.export_size[0] // _DENSITY
    content, remarks = _exported(scene, "scene.mp4", options)
    for remark in remarks:
        warnings.warn(remark, stacklevel=2)
    return Movie(scene.title, width, content)


def picture(scene: Scene) -> bytes:
    """A PNG of the scene's first step, or of its own view if it has no steps or is a still from its movie."""
    at = scene.keyframes[0].at if scene.keyframes and scene.view.second is None else None
    return _exported(scene, "scene.png", {"at": at})[0]


def picture_bundle(scene: Scene, **_: object) -> tuple[dict[str, str], dict[str, dict[str, object]]]:
    """The picture with its size on the page, as Jupyter takes them."""
    width, height = (side // _DENSITY for side in scene.view.export_size)
    about = {"width": width, "height": height, "alt": scene.title or "HS Studio"}
    return {"image/png": base64.b64encode(picture(scene)).decode()}, {"image/png": about}


def show_scenes_as_pictures() -> None:
    """Give `Scene` the methods that a notebook asks for. Drawing needs scenes, so scenes cannot import it."""
    Scene._repr_png_, Scene._repr_mimebundle_ = picture, picture_bundle  # type: ignore[attr-defined]


def _exported(scene: Scene, name: str, options: dict[str, Any]) -> tuple[bytes, list[str]]:
    with rendering.temporary_folder() as folder:
        remarks = rendering.export(scene, folder / name, ["--no-large-scene", *rendering.flags_of(options)])
        return (folder / name).read_bytes(), remarks
