"""A slider for each free letter of the formulas."""

from dataclasses import replace

from PyQt6.QtWidgets import QVBoxLayout, QWidget

from hsstudio.app.inspector.controls import FIELD_WIDTH, Scale, Section, SliderField
from hsstudio.app.widgets.basic import boxed, column, number_text, row, scaled, text_label
from hsstudio.problem.problem import Problem, Slider
from hsstudio.scene.scene import Scene


class Sliders(QVBoxLayout):
    def __init__(self, section: Section) -> None:
        super().__init__()
        self._section = section
        self.rows: dict[str, SliderRow] = {}

    def show_sliders(self, problem: Problem) -> None:
        sliders = problem.sliders
        for name in self.rows.keys() - {slider.name for slider in sliders}:
            gone = self.rows.pop(name)
            gone.hide()
            gone.deleteLater()
        for slider in sliders:
            if slider.name not in self.rows:
                self.rows[slider.name] = SliderRow(self._section, slider.name)
                self.addWidget(self.rows[slider.name])
            self.rows[slider.name].show_slider(slider, slider.name in problem.whole_sliders)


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
        self.dial = SliderField(section.session, field, "slider", name, with_value, hold_axes=True)
        self.low = section.number_field(
            "slider", f"{name} min", "The slider's left end.", lambda s, v: changed(s, low=v)
        )
        self.high = section.number_field(
            "slider", f"{name} max", "The slider's right end.", lambda s, v: changed(s, high=v)
        )
        for end in (self.low, self.high):
            end.setFixedWidth(scaled(44))
        for typed in (self.low, self.high):  # A rounded number takes the place of the one typed.
            typed.finishing.connect(lambda typed=typed: self.dial.is_whole and typed.revert())
        ends = boxed(row(self.low, None, text_label("to", "muted"), None, self.high))
        ends.setContentsMargins(scaled(36) + 6, 0, scaled(FIELD_WIDTH) + 6, 0)
        self.setLayout(column(self.dial, ends, spacing=0))

    def show_slider(self, slider: Slider, is_whole: bool) -> None:
        self.dial.show_value(slider.value, Scale(slider.low, slider.high), is_whole)
        self.low.show_value(number_text(slider.low))
        self.high.show_value(number_text(slider.high))
