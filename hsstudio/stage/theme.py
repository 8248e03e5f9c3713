"""Colours and weights. Each colour has one meaning, in every panel."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QColor, QPen

from hsstudio.results.overlays import EXACT, Overlay
from hsstudio.scene.style import COLOURS, TYPE_SIZE, Style
from hsstudio.scene.view import View
from hsstudio.stage.colours import mixed, readable
from hsstudio.stage.medium import PIXELS, TALK, Medium

Dashes = tuple[float, ...]

SOLID: Dashes = ()
DASHED: Dashes = (3.5, 2.2)
DOTTED: Dashes = (1.2, 2.0)
VARIANT_DASHES: tuple[Dashes, ...] = (SOLID, (4.5, 1.5), (4.5, 1.3, 1.2, 1.3), (1.5, 1.3))
"""Variants differ in pattern as well as colour."""

UNITS_PER_EM = 22.4
"""The stage units in the type size of a page, which is that of the serif tick numbers."""


class Pen(QPen):
    """Get one from `pen`, and do not change it."""

    @cached_property
    def on_pixels(self) -> tuple[QPen, QPen]:
        """Two that look the same there and are quicker. The second is for a line whose ends others cover.

        A mitre that is cut short looks like a round join.
        """
        joined = QPen(self)
        joined.setJoinStyle(Qt.PenJoinStyle.MiterJoin)
        joined.setMiterLimit(0.25)
        cut_off = QPen(joined)
        cut_off.setCapStyle(Qt.PenCapStyle.FlatCap)
        return joined, cut_off


@dataclass(frozen=True)
class Theme:
    paper: str
    ink: str
    muted: str  # secondary text
    rule: str  # axes, and curves that are only for reference
    grid: str
    fates: tuple[str, str, str]  # never breaks, will break, has broken
    variants: tuple[str, str, str, str]
    highlight: str
    line: float = 3.6  # the width of a main curve, in stage units
    hairline: float = 1.1
    magnification: float = 1.0  # of everything, relative to the picture
    fate_weights: tuple[float, float, float] = (1.0, 1.0, 1.0)  # relative to `line`
    variant_dashes: tuple[Dashes, ...] = VARIANT_DASHES
    exact: str = ""  # the colour of the exact solution, if it is not the ink
    exact_is_band: bool = False  # a wide, pale line under the other curves, in place of dashes over them
    is_serif: bool = False
    shows_title: bool = True
    shows_header: bool = True
    shows_legend: bool = True
    shows_grid: bool = True
    shows_panel_titles: bool = True
    type_size: float = TYPE_SIZE  # in points, on a page
    medium: Medium = PIXELS
    is_for_talk: bool = False  # with few ticks, and only the numbers that a student needs
    returning: float = 0.0  # how far the curves that have broken have the colour of those that will, as a lap ends

    @property
    def points_per_unit(self) -> float:
        """On a page."""
        return self.type_size / UNITS_PER_EM

    def stroke_of(self, overlay: Overlay) -> tuple[str, float, Dashes]:
        """The colour, the width and the pattern of an overlay."""
        if overlay.number != EXACT:
            index = overlay.number - 1
            return self.variants[index], 0.62 * self.line, self.variant_dashes[index]
        if self.exact_is_band:
            return self.exact, 2.8 * self.line, SOLID
        return self.exact or self.ink, 0.48 * self.line, DASHED

    def pen_of(self, overlay: Overlay, width: float | None = None) -> Pen:
        """An overlay's pen, by default of the width that the legend shows."""
        name, usual, dashes = self.stroke_of(overlay)
        return pen(name, width or usual, dashes)

    def height_of(self, overlay: Overlay | None) -> int:
        """Where an overlay lies in the pile of curves. None stands for the main curve."""
        return 2 if overlay is None else 1 if overlay.number != EXACT else 0 if self.exact_is_band else 3

    @property
    def named_colours(self) -> dict[str, str]:
        """Those that a style can set, by their names there."""
        codes = (*self.fates, self.exact or self.ink, *self.variants, self.paper, self.ink, self.rule, self.grid)
        return dict(zip(COLOURS, codes, strict=True))

    @property
    def broken(self) -> str:
        return self.fates[2]

    def thin(self, pixel: float) -> float:
        """A hairline's width. Qt strokes a line of at most a pixel ten times as quickly as a wider one."""
        return min(self.hairline, pixel) if self.hairline < 1.25 * pixel else self.hairline

    @property
    def curve_fates(self) -> tuple[str, str, str]:
        """The colours of the fates on the present curves."""
        never, will, has = self.fates
        return never, will, mixed(has, will, self.returning) if self.returning else has

    def fate_pens(self, width: float | None = None) -> dict[int, Pen]:
        return {
            fate: pen(name, width or self.line * self.fate_weights[fate]) for fate, name in enumerate(self.curve_fates)
        }

    def for_text(self, colour: str) -> str:
        """A curve's colour, as words in it can be read."""
        return readable(colour, self.paper)

    @property
    def colours(self) -> tuple[str, ...]:
        return (
            self.paper,
            self.ink,
            self.muted,
            self.rule,
            self.grid,
            self.highlight,
            *self.fates,
            *self.variants,
            *filter(None, [self.exact]),
        )


THEMES = {
    "light": Theme(
        paper="#ffffff",
        ink="#1a2130",
        muted="#4d576a",
        rule="#8891a2",
        grid="#eceff4",
        fates=("#1677c8", "#d97b00", "#7d1054"),
        variants=("#009e73", "#b3261e", "#5a4fcf", "#6b5a2a"),
        highlight="#f2c200",
    ),
    "dark": Theme(
        paper="#14171f",
        ink="#eceff5",
        muted="#a9b2c3",
        rule="#6f7a8f",
        grid="#222734",
        fates=("#4da3ff", "#ffc23e", "#ff5c85"),
        variants=("#3ddba5", "#ff6a55", "#b3a8ff", "#d6d0a8"),
        highlight="#ffe566",
    ),
    "projector": Theme(
        paper="#ffffff",
        ink="#000000",
        muted="#1f2430",
        rule="#4a5262",
        grid="#dfe3ea",
        fates=("#1274cc", "#d66a00", "#700a48"),
        variants=("#008a5c", "#b81414", "#4636c9", "#5c4a12"),
        highlight="#f2c200",
        line=5.0,
        hairline=1.5,
        magnification=1.4,
    ),
    # For greyscale, the fates differ in lightness and weight, and each variant has a pattern of its own.
    "paper": Theme(
        paper="#ffffff",
        ink="#000000",
        muted="#1c1c1c",
        rule="#606060",
        grid="#ececec",
        fates=("#1f66ad", "#d67e00", "#4a0840"),
        variants=("#00694a", "#b3261e", "#4636c9", "#3d3210"),
        highlight="#f2c200",
        line=3.0,
        hairline=1.2,
        fate_weights=(0.85, 1.15, 1.4),
        variant_dashes=((7.0, 2.2), (2.6, 1.8), (6.0, 1.6, 1.2, 1.6), (5.0, 1.4, 1.0, 1.4, 1.0, 1.4)),
        exact="#d0d0d0",
        exact_is_band=True,
        is_serif=True,
        shows_title=False,
    ),
}


def theme_of(view: View) -> Theme:
    """The view's theme, in its look and with the changes of its style."""
    return _styled(view.theme, view.look, view.style)


@lru_cache(maxsize=32)
def _styled(name: str, look: str, style: Style) -> Theme:
    theme, own = THEMES[name], dict(style.colours)
    if look == "talk":  # The smallest label has 17 units, which makes 26 pixels at 1080p.
        sizes: dict[str, Any] = {"magnification": 1.55, "line": 4.2, "hairline": 1.2}
        theme = replace(theme, **sizes, medium=TALK, is_for_talk=True, shows_grid=False, shows_title=True)
    if style == Style():
        return theme
    never, will, has = map(own.get, ("never_breaks", "will_break", "has_broken"), theme.fates)
    first, second, third, fourth = (own.get(f"variant_{k}", code) for k, code in enumerate(theme.variants, start=1))
    return replace(
        theme,
        paper=own.get("background", theme.paper),
        ink=own.get("text", theme.ink),
        muted=own.get("text", theme.muted),
        rule=own.get("axes", theme.rule),
        grid=own.get("grid", theme.grid),
        exact=own.get("exact", theme.exact),
        fates=(never, will, has),
        variants=(first, second, third, fourth),
        line=theme.line if style.line_width is None else style.line_width * UNITS_PER_EM / style.type_size,
        magnification=theme.magnification * style.type_size / TYPE_SIZE,
        type_size=style.type_size,
        shows_title=theme.shows_title and style.header,
        shows_header=style.header,
        shows_legend=style.legend,
        shows_grid=theme.shows_grid and style.grid,
        shows_panel_titles=style.panel_titles,
    )


@lru_cache(maxsize=256)
def colour(name: str, opacity: float = 1.0) -> QColor:
    result = QColor(name)
    result.setAlphaF(opacity)
    return result


@lru_cache(maxsize=256)
def pen(name: str, width: float, dashes: Dashes = SOLID, opacity: float = 1.0) -> Pen:
    result = Pen(colour(name, opacity), width)
    result.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    result.setCapStyle(Qt.PenCapStyle.FlatCap if dashes else Qt.PenCapStyle.RoundCap)
    if dashes:
        result.setDashPattern(dashes)
    return result


@lru_cache(maxsize=64)
def straight_pen(name: str, width: float, opacity: float = 1.0) -> QPen:
    """For single lines, which Qt draws far more quickly with square ends than with round ones."""
    return QPen(colour(name, opacity), width, cap=Qt.PenCapStyle.SquareCap)
