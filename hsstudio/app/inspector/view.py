"""The theme, the panels and the camera."""

from collections.abc import Callable
from functools import partial

from PyQt6.QtWidgets import QCheckBox, QGridLayout

from hsstudio.app.inspector.controls import Section
from hsstudio.app.viewport import camera
from hsstudio.app.widgets.basic import Choice, Part, button, check_box, row
from hsstudio.scene.panels import PANELS
from hsstudio.scene.scene import Scene
from hsstudio.scene.view import THEME_NAMES

THEME_TIP = "Projector has thick lines, large type and high contrast."
FOLLOW_TIP = "Zoom in on the pinned particle and keep it in the middle. Click a curve to pin one."


class PanelBoxes(QGridLayout):
    def __init__(self, clicked: Callable[[str, bool], object]) -> None:
        super().__init__()
        self.setSpacing(3)
        self.boxes: dict[str, QCheckBox] = {}
        for index, (name, entry) in enumerate(PANELS.items()):
            text = entry.short or f"{entry.word} {entry.symbol}".strip()
            self.boxes[name] = check_box(text, f"Show the panel “{entry.word}”.", partial(clicked, name))
            self.addWidget(self.boxes[name], index % (len(PANELS) // 2), index // (len(PANELS) // 2))

    def show_panels(self, panels: tuple[str, ...]) -> None:
        for name, box in self.boxes.items():
            box.setChecked(name in panels)

    def panels(self) -> tuple[str, ...]:
        return tuple(name for name, box in self.boxes.items() if box.isChecked())


class ViewSection(Section):
    title, tip = "View", "The theme, the panels and the camera."

    def build(self) -> list[Part]:
        session = self.session
        self.theme = self.choice(
            "view", Choice("Theme", THEME_TIP, THEME_NAMES), lambda s, theme: s.with_view(theme=theme)
        )
        self.panels = PanelBoxes(lambda name, on: camera.show_panel(session, name, on, "view"))
        self.follow = check_box("Follow the pinned particle", FOLLOW_TIP, lambda on: camera.follow(session, on))
        refit = button("Refit", "Fit every axis to the whole run again (F).", lambda: camera.refit(session))
        top = row("Theme", self.theme, refit)
        top.setStretch(1, 1)
        return [top, self.panels, self.message("view"), self.follow]

    def refresh(self, scene: Scene) -> None:
        self.theme.show_value(scene.view.theme)
        self.panels.show_panels(scene.view.panels)
        self.follow.setChecked(scene.view.camera.follow)
