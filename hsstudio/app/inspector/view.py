"""The theme, the panels and the camera."""

from collections.abc import Callable
from functools import partial

from PyQt6.QtWidgets import QCheckBox, QGridLayout

from hsstudio.app.inspector.controls import Section
from hsstudio.app.viewport import camera
from hsstudio.app.widgets.basic import Choice, Field, Part, check_box, row
from hsstudio.formulas import parse_number
from hsstudio.scene.panels import PANELS
from hsstudio.scene.scene import Scene
from hsstudio.scene.view import AXES_FITS, SHAPES, THEME_NAMES

THEME_TIP = "Projector has thick lines, large type and high contrast. Paper is for print, in greyscale too."
AXES_TIP = "Whether the axes hold the whole run and stand still, or move so that the wave stays large."
PARTICLES_TIP = "Beads that ride on the wave, the tangent at the pinned one, and a mark at each collapse."
TRAILS_TIP = "Earlier times as faint curves."
_SHAPE_TIP = "The shape of the export. Movie has it, and so has Explore in a scene without steps."
FOLLOW_TIP = "Zoom in on the pinned particle and keep it in the middle. Click a curve to pin one."


class PanelBoxes(QGridLayout):
    """A check box for each panel. `clicked` gets a panel's name and whether it is ticked."""

    def __init__(self, clicked: Callable[[str, bool], object]) -> None:
        super().__init__()
        self.setSpacing(3)
        self.boxes: dict[str, QCheckBox] = {}
        for index, (name, entry) in enumerate(PANELS.items()):
            text = entry.short or f"{entry.word} {entry.symbol}".strip()
            self.boxes[name] = check_box(text, f"Show the panel “{entry.word}”.", partial(clicked, name))
            side, line = divmod(index, (len(PANELS) + 1) // 2)
            self.addWidget(self.boxes[name], line, side)

    def show_panels(self, panels: tuple[str, ...]) -> None:
        """Tick exactly these panels."""
        for name, box in self.boxes.items():
            box.setChecked(name in panels)

    def panels(self) -> tuple[str, ...]:
        """Return the names of the ticked panels."""
        return tuple(name for name, box in self.boxes.items() if box.isChecked())


class ViewSection(Section):
    title, tip = "View", "The theme, the panels and the camera."

    def build(self) -> list[Part]:
        session = self.session
        self.theme = self.choice(
            "view", Choice("Theme", THEME_TIP, THEME_NAMES), lambda s, theme: s.with_view(theme=theme)
        )
        self.panels = PanelBoxes(lambda name, on: camera.show_panel(session, name, on, "view"))
        session.refused.connect(lambda: self.panels.show_panels(session.edited_scene.view.panels))
        self.follow = check_box("Follow the pinned particle", FOLLOW_TIP, lambda on: camera.follow(session, on))
        self.axes = Choice("Axes", AXES_TIP, AXES_FITS)
        self.axes.setPlaceholderText("held by your zoom")
        self.axes.chosen.connect(lambda axes: camera.let_axes_follow(session, axes == "wave"))
        shapes: dict[object, str] = {None: "free", **{name: name for name in SHAPES}}
        self.shape = self.choice("view", Choice("Shape", _SHAPE_TIP, shapes), lambda s, shape: s.with_view(shape=shape))
        self.particles = check_box("Particles", PARTICLES_TIP, lambda on: self._set(particles=on))
        self.trails = check_box("Trails", TRAILS_TIP, lambda on: self._set(trails=on))
        self.trail_times = Field("Trail times", "The times of the trails, with commas between them.")
        self.trail_times.setPlaceholderText("at even times")
        self.trail_times.entered.connect(lambda text: session.edit(partial(_with_trail_times, text), "view"))
        top, fitting = row("Theme", self.theme, "Shape", self.shape), row("Axes", self.axes)
        for line, place in ((top, 1), (top, 3), (fitting, 1)):
            line.setStretch(place, 1)
        marks = row(self.particles, self.trails, self.trail_times, None)
        return [top, fitting, marks, self.follow, self.message("view"), self.panels]

    def refresh(self, scene: Scene) -> None:
        view = scene.view
        self.theme.show_value(view.theme)
        self.shape.show_value(view.shape)
        self.axes.show_value(None if view.axes == "wave" and camera.zoom_holds_axes(view) else view.axes)
        self.panels.show_panels(view.panels)
        self.follow.setChecked(view.camera.follow)
        self.particles.setChecked(view.particles)
        self.trails.setChecked(bool(view.trails))
        self.trail_times.setVisible(bool(view.trails))
        self.trail_times.show_value(
            ", ".join(f"{t:.6g}" for t in view.trails) if isinstance(view.trails, tuple) else ""
        )

    def _set(self, **changes: object) -> None:
        self.session.edit(lambda scene: scene.with_view(**changes), "view")


def _with_trail_times(text: str, scene: Scene) -> Scene:
    return scene.with_view(trails=tuple(parse_number(part) for part in text.split(",") if part.strip()) or True)
