"""Rows of line samples with their meanings."""

from typing import NamedTuple

from PyQt6.QtCore import QLineF
from PyQt6.QtGui import QPainter

from hsstudio.scene.problem import Settings, Variant
from hsstudio.stage.text.labels import label, number, write
from hsstudio.stage.theme import SOLID, Dashes, pen

_SAMPLE, _GAP, _BETWEEN = 1.6, 0.4, 1.3  # in units of the type's size


class Entry(NamedTuple):
    markup: str
    colours: tuple[str, ...]
    width: float
    dashes: Dashes = SOLID


def legend_width(entries: list[Entry], size: float) -> float:
    return (sum(_SAMPLE + _GAP + label(entry.markup).width + _BETWEEN for entry in entries) - _BETWEEN) * size


def paint_legend(
    painter: QPainter, entries: list[Entry], x: float, y: float, size: float, ink: str, room: float
) -> None:
    size *= min(1, room / legend_width(entries, size))
    for entry in entries:
        step = _SAMPLE * size / len(entry.colours)
        for name in entry.colours:
            painter.setPen(pen(name, entry.width, entry.dashes))
            painter.drawLine(QLineF(x, y - 0.33 * size, x + step, y - 0.33 * size))
            x += step
        x += _GAP * size
        x += write(painter, entry.markup, x, y, size, ink) + _BETWEEN * size


def described(settings: Settings, variants: tuple[Variant, ...]) -> list[str]:
    """Names for the scene's own run and for each variant, in terms of the settings that any of them changes."""
    changed = {name for variant in variants for name in variant.changes()} or {"dx"}
    return [_named(each, changed) for each in (settings, *(variant.applied_to(settings) for variant in variants))]


def _named(settings: Settings, changed: set[str]) -> str:
    alpha = settings.alpha
    if isinstance(alpha, str):
        about_alpha = "$α =$ " + (alpha if len(alpha) <= 24 else alpha[:23] + "…").replace("$", "")
    else:
        about_alpha = f"$α = {number(alpha, 3)}$" + {0.0: " conservative", 1.0: " dissipative"}.get(alpha, "")
    parts = {
        "alpha": about_alpha,
        "dx": f"$Δx = {number(settings.dx, 3)}$",
        "projection": "no projection" if settings.projection == "none" else f"{settings.projection} projection",
        "sign": f"sign {settings.sign}",
    }
    return ", ".join(text for name, text in parts.items() if name in changed)
