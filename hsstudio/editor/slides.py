"""The pictures that both the director and the list "Add a step" make."""

from dataclasses import replace

from hsstudio.files.sources import without_stock_title
from hsstudio.scene.camera import Camera
from hsstudio.scene.moments import Breaking
from hsstudio.scene.picture import UNTOUCHED, Picture, Values
from hsstudio.scene.scene import Scene

_PANELS = ("u", "energy")
MOST_PANELS = 3  # that can be read in a talk

ENDING: Values = {
    "panels": ("text", "history"),
    "layout": None,
    "enlarged": None,
    "text": "# Summary\n\nWith $\\alpha = {{alpha}}$, at $t = {{t}}$:\n\n"
    "- Energy lost: {{dissipated}}\n- Energy left: {{energy}}",
}
"""The wave's history, beside the balance of its energy."""


def for_a_talk(scene: Scene) -> Scene:
    """Return the scene with the look of a new movie."""
    return scene.with_view(look="talk", axes="wave", second=None)


def plain_picture(scene: Scene) -> Picture:
    """Return the wave at t = 0 with no zoom or marks. It keeps the scene's own panels if they are few."""
    picture = scene.picture.changed(UNTOUCHED)
    is_few = len(picture.panels) <= MOST_PANELS and "text" not in picture.panels
    return picture if is_few else picture.changed({"panels": _PANELS, "layout": None})


def title_card(scene: Scene) -> Values:
    """Return the values of a title card with the equation and the wave.

    A preset's title is not copied, since it would stay when the wave is changed.
    """
    heading = " ".join(without_stock_title(scene).title.split()) or "The Hunter–Saxton equation"
    text = f"# {heading}\n\n{{{{equation}}}}\n\n$u_0 = {{{{wave}}}}$"
    return {"panels": ("text",), "layout": None, "enlarged": None, "text": text}


def zoom_to_front(picture: Picture, breaking: Breaking) -> Values:
    """Return the values that show the breaking's front from crest to trough, or closer if the picture does already."""
    camera = picture.camera
    if camera.breaking == breaking:
        camera = replace(camera, zoom=float(f"{3 * camera.zoom:.2g}"))
    else:
        camera = Camera(breaking=breaking, front=True)
    return {
        "camera": camera,
        "enlarged": None if set(picture.panels) <= {*_PANELS, "text"} and "u" in picture.panels else "u",
    }
