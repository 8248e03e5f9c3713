"""The size of a picture: in pixels, or a page in cm, mm, in or pt. No Qt."""

import re
from dataclasses import dataclass

from solver.errors import InputError, one_of

POINTS_PER_UNIT = {"cm": 72 / 2.54, "mm": 72 / 25.4, "in": 72.0, "pt": 1.0}
DEFAULT_DPI = 300.0

_SHORTEST_CM, _LONGEST_CM = 2.0, 300.0
_SIDE = r"\s*(\d{1,9}(?:\.\d{0,20})?|\.\d{1,20})\s*(cm|mm|in|pt|px)?\s*"


@dataclass(frozen=True)
class Page:
    """A size on paper, on which type is set in points. Each side is 2 cm to 3 m.

    >>> Page(8.5, 6, "cm").pixels(dpi=300)
    (1004, 709)
    """

    width: float
    height: float
    unit: str = "cm"

    def __post_init__(self) -> None:
        one_of(self.unit, POINTS_PER_UNIT, "unit")
        if not all(_SHORTEST_CM <= round(side / POINTS_PER_UNIT["cm"], 9) <= _LONGEST_CM for side in self.points):
            raise InputError(f"Each side of a page must be {_SHORTEST_CM:g} to {_LONGEST_CM:g} cm, not {self}.")

    def __str__(self) -> str:
        return f"{self.width:.12g}x{self.height:.12g}{self.unit}"

    @property
    def points(self) -> tuple[float, float]:
        """The width and the height in points of 1/72 inch."""
        return self.width * POINTS_PER_UNIT[self.unit], self.height * POINTS_PER_UNIT[self.unit]

    def pixels(self, dpi: float) -> tuple[int, int]:
        """Return the width and the height in whole pixels at this resolution."""
        width, height = self.points
        return round(width * dpi / 72), round(height * dpi / 72)


PictureSize = tuple[int, int] | Page
ONE_COLUMN, TWO_COLUMNS = Page(8.5, 6), Page(17.5, 11)


def parse_size(text: str) -> PictureSize:
    """Read a size: pixels for "1920x1080", and a `Page` for "8.5x6cm" or "85mm x 2in"."""
    if (size := size_in(text)) is None:
        raise InputError(f"A size is written like 1920x1080, or like 8.5x6cm with cm, mm, in or pt, not {text!r}.")
    return size


def size_in(text: str) -> PictureSize | None:
    """Read a size as `parse_size` does, but return None if the text is not written as one."""
    if match := re.fullmatch(f"{_SIDE}[x×]{_SIDE}", text.lower()):
        width, first_unit, height, unit = match.groups()
        if {first_unit, unit} <= {None, "px"}:
            if width.isdigit() and height.isdigit():
                return int(width), int(height)
        elif unit in POINTS_PER_UNIT and first_unit != "px":
            return Page(
                float(width) * (POINTS_PER_UNIT[first_unit or unit] / POINTS_PER_UNIT[unit]), float(height), unit
            )
    return None


def size_text(size: PictureSize) -> str:
    """Write a size so that `parse_size` reads it back."""
    return str(size) if isinstance(size, Page) else f"{size[0]}x{size[1]}"
