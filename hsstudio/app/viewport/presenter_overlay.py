"""What the presenter paints over the stage: the pen's strokes, the step counter, and hints."""

from PyQt6.QtCore import QPointF, QRectF, Qt
from PyQt6.QtGui import QPainter, QPolygonF

from hsstudio.stage.text.labels import CENTRE, RIGHT, label, write
from hsstudio.stage.theme import Theme, colour, pen

KEYS = (
    ("→,  ↓,  Page Down,  Enter,  a click", "play to the next step, or to the next breaking if there are none"),
    ("←,  ↑,  Page Up,  Backspace", "back one step; so does a click near the left edge"),
    ("Space,  L", "play straight through, or pause; loop"),
    ("Shift+←,  Shift+→", "one frame back or on"),
    ("a number and Enter,  Home,  End", "to that step, the start or the end"),
    ("+,  −,  Z,  A", "α up or down by 0.1; α = 0 (zero is lost) or 1 (all is lost)"),
    ("R", "back to the scene's own α"),
    ("D,  E", "draw with the mouse; erase"),
    (". or B", "blank the screen"),
    ("P", "pointer highlight on or off"),
    ("T,  V", "next theme; next view"),
    ("wheel,  right-click,  F", "zoom; pin a particle; refit the view"),
    ("S,  X", "the speaker's screen on or off; exchange the two screens"),
    ("?", "this list"),
    ("Esc", "leave"),
)
HINT = "→ or click: next step  ·  + and −: α  ·  D: draw  ·  ?: all keys  ·  Esc: leave"

_RED = "#e02020"
_SIZE = 17.0


def paint_strokes(painter: QPainter, strokes: list[list[QPointF]]) -> None:
    painter.setPen(pen(_RED, 4))
    for stroke in strokes:
        painter.drawPoint(stroke[0])
        painter.drawPolyline(QPolygonF(stroke))


def paint_pointer(painter: QPainter, theme: Theme, place: QPointF, is_pen: bool) -> None:
    painter.setPen(pen(_RED, 3, opacity=0.8))
    painter.setBrush(colour(_RED) if is_pen else colour(theme.highlight, 0.3))
    painter.drawEllipse(place, *(2 * [3.0 if is_pen else 30.0]))


def paint_counter(painter: QPainter, theme: Theme, bounds: QRectF, text: str) -> None:
    write(painter, text, bounds.right() - 10, bounds.top() + 17, 0.85 * _SIZE, theme.muted, RIGHT)


def paint_badge(painter: QPainter, theme: Theme, bounds: QRectF, text: str) -> None:
    """A plate that stays for long, and so lies in the margin above the header, beside the counter."""
    _paint_plate(painter, theme, QRectF(bounds.left() + 12, bounds.top(), bounds.width() - 100, 23), text)


def paint_reminder(painter: QPainter, theme: Theme, bounds: QRectF, top: float, text: str, line: int) -> None:
    """A plate that soon goes. `top` is that of the panels, so it covers neither the legend nor their titles."""
    _paint_plate(painter, theme, QRectF(bounds.left() + 20, top + 48 + 38 * line, bounds.width() - 32, 32), text)


def _paint_plate(painter: QPainter, theme: Theme, room: QRectF, text: str) -> None:
    """At the right end of the room."""
    width = min(label(text).width * _SIZE, room.width() - 28)
    box = room.adjusted(room.width() - width - 28, 0, 0, 0)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour(theme.ink, 0.86))
    painter.drawRoundedRect(box, box.height() / 2, box.height() / 2)
    write(painter, text, box.center().x(), box.center().y() + 0.34 * _SIZE, _SIZE, theme.paper, CENTRE, width)


def paint_keys(painter: QPainter, theme: Theme, bounds: QRectF) -> None:
    painter.fillRect(bounds, colour(theme.paper))
    step = min(bounds.height() / (len(KEYS) + 3), 60)
    x, y = bounds.width() * 0.38, bounds.center().y() - step * (len(KEYS) - 1) / 2
    write(painter, "Keys", bounds.center().x(), y - 0.6 * step, 0.7 * step, theme.ink, CENTRE)
    for keys, meaning in KEYS:
        write(painter, keys, x, y + 0.6 * step, 0.48 * step, theme.fates[0], RIGHT, x - 20)
        write(painter, meaning, x + 30, y + 0.6 * step, 0.48 * step, theme.ink, room=bounds.width() - x - 50)
        y += step
