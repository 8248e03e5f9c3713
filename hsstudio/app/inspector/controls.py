"""The parts that the inspector's sections are made of, each tied to the session."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from PyQt6.QtCore import pyqtSignal
from PyQt6.QtWidgets import QLabel, QWidget

from hsstudio.app.inspector.doubt_list import DoubtList
from hsstudio.app.session import Session
from hsstudio.app.widgets.basic import (
    SLIDER_STEPS,
    Choice,
    Field,
    FractionSlider,
    Part,
    boxed,
    button,
    column,
    number_text,
    row,
    scaled,
    show_text,
    text_label,
)
from hsstudio.app.widgets.text_box import TextBox
from hsstudio.formulas import parse_number
from hsstudio.scene.scene import Scene
from solver.periodic.closing import only_on_line_error

Setter = Callable[[Scene, Any], Scene]

FIELD_WIDTH = 78


def offer_on_line(control: QWidget, scene: Scene, what: str, tip: str) -> None:
    """Enable a control that works only on the line. On a circle it is disabled, and its tip says why."""
    is_periodic = scene.is_periodic
    control.setEnabled(not is_periodic)
    control.setToolTip(str(only_on_line_error(what)) if is_periodic else tip)


class Scale(NamedTuple):
    """A slider's range. `along` is the handle's position, from 0 to 1."""

    low: float
    high: float
    is_logarithmic: bool = False

    def value(self, along: float) -> float:
        if self.is_logarithmic:
            return float(f"{self.low * (self.high / self.low) ** along:.2g}")
        return round(self.low + (self.high - self.low) * along, 2 - math.floor(math.log10(self.high - self.low))) + 0.0

    def along(self, value: float) -> float:
        if self.is_logarithmic:
            return math.log(value / self.low) / math.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)


def dx_scale(scene: Scene) -> Scale:
    """Return the range of a slider for Δx: from two cells across the wave to a million."""
    left, right = scene.problem.wave.ends
    return Scale((right - left) * 1e-6, (right - left) / 2, True)


class Section(QWidget):
    """A heading that opens and closes a body. Subclasses fill the body in `build` and update it in `refresh`."""

    title, tip = "", ""
    toggled = pyqtSignal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.messages: dict[str, QLabel] = {}
        self.heading = button(self.title, self.tip, lambda: self.set_open(not self.is_open))
        self.heading.setProperty("heading", True)
        font = self.heading.font()
        font.setBold(True)
        self.heading.setFont(font)
        self.body = boxed(column(*self.build()))
        self.body.setContentsMargins(0, 0, 0, 9)
        self.setLayout(column(self.heading, self.body, spacing=0))
        self.heading.setVisible(bool(self.title))
        self.is_open = False
        self.set_open(not self.title)

    def build(self) -> list[Part]:
        raise NotImplementedError

    def refresh(self, scene: Scene) -> None:
        raise NotImplementedError

    def set_open(self, is_open: bool) -> None:
        self.is_open = is_open
        self.heading.setText(f"{'▾' if is_open else '▸'}  {self.title}")
        self.body.setVisible(is_open)
        if is_open:
            self.refresh(self.session.edited_scene)
        self.toggled.emit()

    def has_doubts(self, scene: Scene) -> bool:
        """Whether the body has a remark on how a formula was read."""
        return False

    def message(self, field: str) -> QLabel:
        """Where a refusal of this field appears."""
        label = self.messages[field] = text_label(tone="error", wrap=True)
        show_text(label, "")
        return label

    def text_field(self, field: str, name: str, tip: str, setter: Setter, width: int | None = None) -> Field:
        """Return a field that acts on each keystroke, and one stretch of typing is one step to undo."""
        made = Field(name, tip, width, live=True)
        made.entered.connect(lambda text: self.session.edit(lambda scene: setter(scene, text), field, made))
        made.editingFinished.connect(self.session.end_gesture)
        return made

    def text_box(self, field: str, made: TextBox, setter: Setter) -> TextBox:
        """Make a box act as a `text_field` does."""
        made.entered.connect(lambda text: self.session.edit(lambda scene: setter(scene, text), field, made))
        made.finished.connect(self.session.end_gesture)
        made.is_refused = lambda: (refusal := self.session.refusal) is not None and refusal.field == field
        return made

    def doubt_list(self, field: str, setter: Setter) -> DoubtList:
        """Where the remarks on a formula appear. Switching to another reading is an undo step of its own."""

        def switch(text: str) -> None:
            self.session.end_gesture()
            self.session.edit(lambda scene: setter(scene, text), field)

        return DoubtList(switch)

    def number_field(self, field: str, name: str, tip: str, setter: Setter) -> Field:
        made = Field(name, tip, FIELD_WIDTH)
        made.entered.connect(lambda text: self.session.edit(lambda scene: setter(scene, parse_number(text)), field))
        return made

    def choice(self, field: str, choice: Choice, setter: Setter) -> Choice:
        def choose(value: object) -> None:
            if not self.session.edit(lambda scene: setter(scene, value), field):
                self.refresh(self.session.edited_scene)

        choice.chosen.connect(choose)
        return choice


class SliderField(QWidget):
    """A slider with a field for the exact value. Both act at once."""

    def __init__(
        self, session: Session, field: Field, key: str, symbol: str | QWidget, setter: Setter, hold_axes: bool = False
    ) -> None:
        super().__init__()
        self.field, self.scale = field, Scale(0, 1)
        self.slide = FractionSlider(f"{field.accessibleName()} slider", field.toolTip())
        label = text_label(symbol) if isinstance(symbol, str) else symbol
        label.setMinimumWidth(max(label.minimumWidth(), scaled(36)))
        self.setLayout(row(label, self.slide, field))

        def slide_to(along: float) -> None:
            value = self.scale.value(along)
            session.edit(lambda scene: setter(scene, value), key, self, hold_axes and self.slide.isSliderDown())

        self.slide.slid.connect(slide_to)
        self.slide.sliderReleased.connect(session.end_gesture)
        self.is_whole = False
        # The rounded number replaces the typed one.
        field.finishing.connect(lambda: field.revert() if self.is_whole else None)

    def show_value(self, value: float | str, scale: Scale, is_whole: bool = False) -> None:
        self.is_whole = is_whole
        # An arrow key must reach the next whole number, or rounding would put the handle back.
        self.slide.setSingleStep(max(1, round(SLIDER_STEPS / (scale.high - scale.low if is_whole else 100))))
        if not self.slide.isSliderDown():
            self.scale = scale
        self.field.show_value(value if isinstance(value, str) else number_text(value))
        if not isinstance(value, str):
            self.slide.show_value(self.scale.along(value))
