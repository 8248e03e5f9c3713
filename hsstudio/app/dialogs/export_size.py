"""The export dialog's controls for the size of the picture."""

from collections.abc import Callable
from typing import TypeVar

from PyQt6.QtCore import QObject, pyqtSignal

from hsstudio.app.widgets.basic import Choice, Field, boxed, number_text, row
from hsstudio.export.page import DEFAULT_DPI, ONE_COLUMN, POINTS_PER_UNIT, TWO_COLUMNS, Page, PictureSize
from hsstudio.formulas import parse_number
from hsstudio.scene.note import StepMark, parse_place
from solver.errors import InputError

T = TypeVar("T")

SLIDE, WEB = (1920, 1080), (640, 360)

_PIXELS = "pixels"
_PRESETS: dict[object, str] = {
    SLIDE: "Slide, 1080p",
    (3840, 2160): "Slide, 4K",
    (1440, 1080): "4:3",
    (1080, 1080): "Square",
    (1080, 1920): "Portrait",
    WEB: "Small, for the web",
    ONE_COLUMN: "Paper, one column",
    TWO_COLUMNS: "Paper, two columns",
}


def number_in(field: Field) -> float:
    """Raises an InputError that names the field."""
    return _read(field, parse_number)


def place_in(field: Field) -> float | StepMark:
    """A number, or a step such as "step 4". Raises an InputError that names the field."""
    return _read(field, parse_place)


def _read(field: Field, parse: Callable[[str], T]) -> T:
    try:
        return parse(field.text())
    except InputError as error:
        raise InputError(f"{field.accessibleName()}: {error}") from None


class SizeControls(QObject):
    """A list of presets, and a row with the width, the height and their unit."""

    changed = pyqtSignal()  # by the user

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.preset = Choice("Size", "Common sizes. The panels are laid out to suit the shape.", _PRESETS)
        self.preset.setPlaceholderText("Custom")
        self.across = Field("Width", "In the unit beside it.", 62, live=True)
        self.down = Field("Height", "In the unit beside it.", 62, live=True)
        self.unit = Choice("Unit", "On a page in cm, mm, in or pt, type is set in points.", (_PIXELS, *POINTS_PER_UNIT))
        self.unit.setMinimumContentsLength(5)
        self.dpi = Field("Resolution", "Pixels to the inch.", 48, live=True)
        self.dpi.setText(number_text(DEFAULT_DPI))
        self.sides = boxed(row(self.across, "×", self.down, self.unit, None))
        self._shown_unit = _PIXELS
        self.preset.chosen.connect(self._choose)
        self.unit.chosen.connect(self._convert)
        for field in (self.across, self.down, self.dpi):
            field.entered.connect(self.changed)
        self.show_size(SLIDE)

    @property
    def is_page(self) -> bool:
        return self._shown_unit != _PIXELS

    def size(self) -> PictureSize:
        """Raises InputError if a field cannot be read."""
        width, height = number_in(self.across), number_in(self.down)
        size = Page(width, height, self._shown_unit) if self.is_page else (round(width), round(height))
        self.preset.show_value(size)
        return size

    def show_size(self, size: PictureSize) -> None:
        self.preset.show_value(size)
        self._show(*((size.width, size.height, size.unit) if isinstance(size, Page) else (*size, _PIXELS)))

    def _show(self, width: float, height: float, unit: str) -> None:
        self._shown_unit = unit
        self.unit.show_value(unit)
        self.across.setText(f"{width:.6g}")
        self.down.setText(f"{height:.6g}")

    def _choose(self, size: PictureSize) -> None:
        self.show_size(size)
        self.changed.emit()

    def _convert(self, unit: str) -> None:
        """The picture keeps its size, with pixels at the usual resolution."""
        points = {_PIXELS: 72 / DEFAULT_DPI, **POINTS_PER_UNIT}
        factor, digits = points[self._shown_unit] / points[unit], 0 if unit == _PIXELS else 3
        try:
            width, height = (round(number_in(field) * factor, digits) for field in (self.across, self.down))
            self._show(width, height, unit)
        except InputError:  # The dialog is already saying which field it cannot read.
            self._shown_unit = unit
        self.changed.emit()
