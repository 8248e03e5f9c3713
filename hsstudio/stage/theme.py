"""Colours and weights. Each colour has one meaning, in every panel."""

from dataclasses import dataclass
from functools import lru_cache

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QColor, QPen

Dashes = tuple[float, ...]

SOLID: Dashes = ()
DASHED: Dashes = (3.5, 2.2)
DOTTED: Dashes = (1.2, 2.0)
VARIANT_DASHES: tuple[Dashes, ...] = (SOLID, (4.5, 1.5), (4.5, 1.3, 1.2, 1.3), (1.5, 1.3))
"""Variants differ in pattern as well as colour."""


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

    @property
    def broken(self) -> str:
        return self.fates[2]

    def variant_pens(self, width: float | None = None) -> list[QPen]:
        """One for each variant that a scene may have, by default of the width that the legend shows."""
        styles = zip(self.variants, VARIANT_DASHES, strict=True)
        return [pen(name, width or self.variant_line, dashes) for name, dashes in styles]

    def thin(self, pixel: float) -> float:
        """A hairline's width. Qt strokes a line of at most a pixel ten times as quickly as a wider one."""
        return min(self.hairline, pixel) if self.hairline < 1.25 * pixel else self.hairline

    def fate_pens(self, width: float | None = None) -> dict[int, QPen]:
        return {fate: pen(name, width or self.line) for fate, name in enumerate(self.fates)}

    @property
    def variant_line(self) -> float:
        return 0.62 * self.line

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
        )


THEMES = {
    "light": Theme(
        paper="#ffffff",
        ink="#1a2130",
        muted="#4d576a",
        rule="#8891a2",
        grid="#eceff4",
        fates=("#0072b2", "#d77900", "#a3238e"),
        variants=("#009e73", "#b3261e", "#5a4fcf", "#6b5a2a"),
        highlight="#f2c200",
    ),
    "dark": Theme(
        paper="#14171f",
        ink="#eceff5",
        muted="#a9b2c3",
        rule="#6f7a8f",
        grid="#222734",
        fates=("#45a3f0", "#f7b43c", "#ff7cc2"),
        variants=("#3ddba5", "#ff6a55", "#b3a8ff", "#d6d0a8"),
        highlight="#ffe566",
    ),
    "projector": Theme(
        paper="#ffffff",
        ink="#000000",
        muted="#1f2430",
        rule="#4a5262",
        grid="#dfe3ea",
        fates=("#005fb8", "#d66a00", "#a0008a"),
        variants=("#008a5c", "#b81414", "#4636c9", "#5c4a12"),
        highlight="#f2c200",
        line=5.0,
        hairline=1.5,
        magnification=1.4,
    ),
}


@lru_cache(maxsize=256)
def colour(name: str, opacity: float = 1.0) -> QColor:
    result = QColor(name)
    result.setAlphaF(opacity)
    return result


@lru_cache(maxsize=256)
def pen(name: str, width: float, dashes: Dashes = SOLID, opacity: float = 1.0) -> QPen:
    result = QPen(colour(name, opacity), width)
    result.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    result.setCapStyle(Qt.PenCapStyle.FlatCap if dashes else Qt.PenCapStyle.RoundCap)
    if dashes:
        result.setDashPattern(dashes)
    return result
