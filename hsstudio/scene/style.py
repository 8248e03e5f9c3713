"""A scene's changes to its theme: the size of type, the width of lines, colours, and which parts show."""

import re
from dataclasses import dataclass, replace

from solver.errors import InputError, one_of

TYPE_SIZE = 8.0
"""The usual size of type on a page, in points."""

COLOURS = {
    "never_breaks": "Never breaks",
    "will_break": "Will break",
    "has_broken": "Has broken",
    "exact": "Exact solution",
    **{f"variant_{number}": f"Variant {number}" for number in (1, 2, 3, 4)},
    "background": "Background",
    "text": "Text",
    "axes": "Axes",
    "grid": "Grid",
}
"""The colours that can be set, by their names in a scene file."""


@dataclass(frozen=True)
class Style:
    """A scene's changes to its theme.

    Sizes are in points on a page. A picture in pixels is scaled alike: `type_size=12` is 1.5 times the usual.
    """

    type_size: float = TYPE_SIZE
    line_width: float | None = None  # of a main curve. Without one, lines match the type.
    colours: tuple[tuple[str, str], ...] = ()  # names from COLOURS, each with its "#rrggbb"
    header: bool = True
    legend: bool = True
    grid: bool = True
    panel_titles: bool = True

    def __post_init__(self) -> None:
        _check_points(self.type_size, 4, 24, "The type size")
        if self.line_width is not None:
            _check_points(self.line_width, 0.1, 6, "The line width")
        colours = {one_of(name, COLOURS, "colour"): _checked_colour(code, name) for name, code in self.colours}
        object.__setattr__(self, "colours", tuple((name, colours[name]) for name in COLOURS if name in colours))

    def with_colour(self, name: str, code: str) -> "Style":
        """Set one of `COLOURS` to a code such as "#0072b2", or with "" to the theme's."""
        others = tuple(pair for pair in self.colours if pair[0] != name)
        return replace(self, colours=(*others, (name, code)) if code else others)


def _check_points(value: float, low: float, high: float, name: str) -> None:
    if not low <= value <= high:
        raise InputError(f"{name} must be {low:g} to {high:g} points, not {value:g}.")


def _checked_colour(code: str, name: str) -> str:
    if not re.fullmatch(r"#([0-9a-fA-F]{3}){1,2}", code):
        raise InputError(f'The colour {name} must be written like "#0072b2", not {code[:40]!r}.')
    return (code if len(code) == 7 else "#" + "".join(2 * digit for digit in code[1:])).lower()
