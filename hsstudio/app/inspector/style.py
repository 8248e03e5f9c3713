"""The scene's style: the size of type, the width of lines, the colours, and which parts of the stage show."""

from dataclasses import replace
from functools import partial
from typing import Any

from PyQt6.QtGui import QColor, QIcon, QPixmap
from PyQt6.QtWidgets import QColorDialog

from hsstudio.app.inspector.controls import Section
from hsstudio.app.widgets.basic import Choice, Field, Part, button, check_box, number_text, row, scaled
from hsstudio.formulas import parse_number
from hsstudio.scene.scene import Scene
from hsstudio.scene.style import COLOURS, TYPE_SIZE, Style
from hsstudio.stage.theme import theme_of

_TYPE_TIP = f"In points, on a page in cm. Here and in pixels, all is scaled alike, and {TYPE_SIZE:g} is the usual size."
_PARTS = {
    "header": ("Header", "The title, and the values of t, α and Δx."),
    "legend": ("Legend", "What the colours and the patterns mean."),
    "grid": ("Grid", "Faint lines at the ticks."),
    "panel_titles": ("Titles", "The title above each panel."),
}


class StyleSection(Section):
    title, tip = "Style", "The size of type, the width of lines, the colours, and which parts show."

    def build(self) -> list[Part]:
        self.type_size = self.number_field("style", "Type size", _TYPE_TIP, lambda s, size: _styled(s, type_size=size))
        self.line_width = Field("Line width", "Of a main curve, in points. Empty matches the type.")
        self.line_width.entered.connect(self._set_line_width)
        for field in (self.type_size, self.line_width):
            field.setFixedWidth(scaled(52))
        self.parts = {name: check_box(*texts, partial(self._show_part, name)) for name, texts in _PARTS.items()}
        self.colour = Choice("Colour", "The colour to change.", COLOURS)
        self.colour.chosen.connect(lambda _: self.refresh(self.session.shot.scene))
        self.code = Field("Colour code", "Such as #0072b2. Empty gives the theme's colour.", 68)
        self.code.entered.connect(self._set_colour)
        self.pick = button("Pick…", "Choose this colour from a palette.", self._pick)
        self.reset = button("Reset", "Go back to the theme's own style.", self._reset)
        colours = row(self.colour, self.code, self.pick, spacing=4)
        colours.setStretch(0, 1)
        sizes = row("Type", self.type_size, "Lines", self.line_width, "pt", None, self.reset)
        return [sizes, row(*self.parts.values(), None), colours, self.message("style")]

    def refresh(self, scene: Scene) -> None:
        style, theme, chosen = scene.view.style, theme_of(scene.view), str(self.colour.value)
        self.type_size.show_value(number_text(style.type_size))
        self.line_width.show_value("" if style.line_width is None else number_text(style.line_width))
        self.line_width.setPlaceholderText(f"{theme.line * theme.points_per_unit:.2g}")
        for name, box in self.parts.items():
            box.setChecked(getattr(style, name))
        colours = theme.named_colours
        for index, name in enumerate(COLOURS):
            if self.colour.itemData(index) != colours[name]:
                swatch = QPixmap(12, 12)
                swatch.fill(QColor(colours[name]))
                self.colour.setItemIcon(index, QIcon(swatch))
                self.colour.setItemData(index, colours[name])
        self.code.show_value(dict(style.colours).get(chosen, ""))
        self.code.setPlaceholderText(colours[chosen])
        self.reset.setEnabled(style != Style())

    def _show_part(self, name: str, is_shown: bool) -> None:
        self.session.edit(lambda scene: _styled(scene, **{name: is_shown}), "style")

    def _set_line_width(self, text: str) -> None:
        self.session.edit(
            lambda scene: _styled(scene, line_width=parse_number(text) if text.strip() else None), "style"
        )

    def _set_colour(self, code: str) -> None:
        name = str(self.colour.value)
        self.session.edit(
            lambda scene: scene.with_view(style=scene.view.style.with_colour(name, code.strip())), "style"
        )

    def _pick(self) -> None:
        present = theme_of(self.session.scene.view).named_colours[str(self.colour.value)]
        if (picked := QColorDialog.getColor(QColor(present), self, self.colour.currentText())).isValid():
            self._set_colour(picked.name())

    def _reset(self) -> None:
        self.session.edit(lambda scene: scene.with_view(style=Style()), "style")


def _styled(scene: Scene, **changes: Any) -> Scene:
    return scene.with_view(style=replace(scene.view.style, **changes))
