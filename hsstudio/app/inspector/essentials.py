"""α, Δx, t_end and the formulas' sliders: what is always at hand."""

import math
from dataclasses import replace

from PyQt6.QtWidgets import QWidget

from hsstudio.app.formula_view import FormulaView
from hsstudio.app.inspector.controls import FIELD_WIDTH, Dial, Scale, Section
from hsstudio.app.widgets import Part, boxed, column, number_text, row, text_label
from hsstudio.scene.formula import parse_formula
from hsstudio.scene.problem import Slider
from hsstudio.scene.scene import Scene

_ALPHA_TIP = (
    "The fraction of the gathered energy that a breaking removes: 0 keeps it all, 1 removes it all.\n"
    "You can also type a formula in x, such as 0.9 e^(-x^2)."
)


class Essentials(Section):
    def build(self) -> list[Part]:
        field = self.text_field("alpha", "α", _ALPHA_TIP, _with_alpha, FIELD_WIDTH)
        self.alpha = Dial(self.session, field, "alpha", "α", _with_alpha, hold_axes=True)
        self.alpha_view = FormulaView("α, typeset", 16)
        self.alpha_note = text_label(tone="muted")
        self.dx = self._dial("dx", "Δx", "The spacing of the grid: the method's only approximation.")
        self.t_end = self._dial("t_end", "t_end", "The time at which the run ends.")
        self.sliders: dict[str, SliderRow] = {}
        self._slider_column = column()
        self._time_scale = Scale(1, 1, True)
        return [
            *(self.alpha, self.alpha_note, self.alpha_view, self.message("alpha")),
            *(self.dx, self.message("dx"), self.t_end, self.message("t_end")),
            *(self._slider_column, self.message("slider")),
        ]

    def refresh(self, scene: Scene) -> None:
        settings = scene.problem.settings
        self._show_alpha(settings.alpha)
        left, right = scene.problem.wave.as_formula()[1]
        self.dx.show_value(settings.dx, Scale((right - left) * 1e-6, (right - left) / 2, True))
        self.dx.setEnabled(settings.projection != "none")
        # The slider's range moves on only when t_end has left it, or each drag would shift it.
        if not self._time_scale.low < settings.t_end < self._time_scale.high and not self.t_end.slide.isSliderDown():
            decade = 10.0 ** round(math.log10(settings.t_end))
            self._time_scale = Scale(decade / 20, decade * 20, True)
        self.t_end.show_value(settings.t_end, self._time_scale)
        self._show_sliders(scene.problem.sliders)

    def _dial(self, key: str, symbol: str, tip: str) -> Dial:
        def setter(scene: Scene, value: float) -> Scene:
            return scene.with_settings(**{key: value})

        return Dial(self.session, self.number_field(key, symbol, tip, setter), key, symbol, setter)

    def _show_alpha(self, alpha: float | str) -> None:
        is_formula = isinstance(alpha, str)
        self.alpha.show_value(alpha, Scale(0, 1))
        if not self.alpha.slide.isSliderDown():
            self.alpha.field.setFixedWidth(170 if is_formula else FIELD_WIDTH)
        self.alpha_view.setVisible(is_formula)
        self.alpha_note.setVisible(not is_formula)
        if isinstance(alpha, str):
            self.alpha_view.show_latex(lambda: "\\alpha = " + parse_formula(alpha).latex)
        else:
            named = {0.0: "Conservative: no energy is lost.", 1.0: "Dissipative: all that gathers is lost."}
            self.alpha_note.setText(named.get(alpha, f"A breaking loses {100 * alpha:.3g}% of what gathers."))

    def _show_sliders(self, sliders: tuple[Slider, ...]) -> None:
        for name in self.sliders.keys() - {slider.name for slider in sliders}:
            gone = self.sliders.pop(name)
            gone.hide()
            gone.deleteLater()
        for slider in sliders:
            if slider.name not in self.sliders:
                self.sliders[slider.name] = SliderRow(self, slider.name)
                self._slider_column.addWidget(self.sliders[slider.name])
            self.sliders[slider.name].show_slider(slider)


class SliderRow(QWidget):
    """A letter's value, and under it the ends of its range."""

    def __init__(self, section: Section, name: str) -> None:
        super().__init__()

        def changed(scene: Scene, **changes: float) -> Scene:
            sliders = (replace(s, **changes) if s.name == name else s for s in scene.problem.sliders)  # type: ignore[arg-type]
            return scene.with_problem(sliders=tuple(sliders))

        def with_value(scene: Scene, value: float) -> Scene:
            return changed(scene, value=value)

        field = section.number_field("slider", name, f"The value of the letter {name} in the formulas.", with_value)
        self.dial = Dial(section.session, field, "slider", name, with_value, hold_axes=True)
        self.low = section.number_field(
            "slider", f"{name} min", "The slider's left end.", lambda s, v: changed(s, low=v)
        )
        self.high = section.number_field(
            "slider", f"{name} max", "The slider's right end.", lambda s, v: changed(s, high=v)
        )
        for end in (self.low, self.high):
            end.setFixedWidth(44)
        ends = boxed(row(self.low, None, text_label("to", "muted"), None, self.high))
        ends.setContentsMargins(42, 0, FIELD_WIDTH + 6, 0)
        self.setLayout(column(self.dial, ends, spacing=0))

    def show_slider(self, slider: Slider) -> None:
        self.dial.show_value(slider.value, Scale(slider.low, slider.high))
        self.low.show_value(number_text(slider.low))
        self.high.show_value(number_text(slider.high))


def _with_alpha(scene: Scene, alpha: float | str) -> Scene:
    return scene.with_settings(alpha=alpha)
