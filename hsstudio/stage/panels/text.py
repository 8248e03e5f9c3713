"""The panel of text: a title card, a derivation, or the words of a slide."""

import math
import weakref
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QPainter

from hsstudio.results.thinning import Graph, Resolution, thinned
from hsstudio.scene.axes import padded
from hsstudio.scene.style import TYPE_SIZE
from hsstudio.scene.view import View
from hsstudio.stage import strokes
from hsstudio.stage.colours import mixed
from hsstudio.stage.compositor import Depth
from hsstudio.stage.frame import Frame
from hsstudio.stage.lines import Line
from hsstudio.stage.medium import PAGE
from hsstudio.stage.panels.base import Panel
from hsstudio.stage.pieces import Printed, crossfaded, key_of, paint_pieces
from hsstudio.stage.text.captions import prose
from hsstudio.stage.text.lettering import cached_by_typeface
from hsstudio.stage.text.maths import PLACEHOLDER
from hsstudio.stage.text.paragraph import TextLine, Word, balanced_lines, one_line, wrapped
from hsstudio.stage.text.paragraphs import Paragraph, paragraphs_of
from hsstudio.stage.theme import Theme, pen
from solver.drawing.outline import U, Y

_SIZE = 44.0  # in pixels at 1080p, in every look
_HEADING, _CARD_HEADING = 1.25, 2.1
_GAP, _ITEM_GAP, _INDENT, _DISPLAY_GAP = 0.75, 0.35, 1.1, 0.45  # in ems
_UNDER_LEGEND = 1.4  # in ems, so that the legend does not read as the first line of a slide
_SHRINK = 0.95
_CARD_SHARE = 0.62  # of a title card's height, that its words may take and still leave room for the waves under them
_WAVES = 18


class _SetLine(NamedTuple):
    line: TextLine
    x: float
    baseline: float
    size: float
    paragraph: int


class _Page(NamedTuple):
    lines: tuple[_SetLine, ...]
    height: float
    is_shrunk: bool


class TextPanel(Panel, draws=["text"]):
    """All of a text is laid out at once, so that what shows does not move when a pause has passed."""

    def set_up(self) -> None:
        self.title, self.has_y_axis = "", False
        self.pieces: list[Printed] = []
        self.is_shrunk = False
        self._cells = QRectF(), QRectF()

    def arrange(self, cell: QRectF, theme: Theme) -> None:
        self.cell, self.theme = cell, theme
        self.set_area(cell)

    def glide(self, earlier: QRectF, cell: QRectF, along: float) -> None:
        """Words do not flow from one shape into another. They fade out of the one and into the other."""
        self._cells = earlier, cell
        self.arrange(cell, self.theme)

    def set_ranges(self, frame: Frame) -> None:
        (earlier, cell), view, (before, along) = self._cells, frame.view, frame.shot.glide or (frame.view, 1.0)
        going = self._printed(frame, before, earlier, math.inf) if along < 1 and "text" in before.shown_panels else None
        if "text" in view.shown_panels:
            self.pieces = self._printed(frame, view, cell, frame.shot.pauses_passed)
            self.pieces = self.pieces if going is None else crossfaded(going, self.pieces, along)
        else:
            self.pieces = going or []

    def layer_key(self, frame: Frame, depth: Depth) -> object:
        return key_of(self.pieces, depth)

    def paint_layer(self, painter: QPainter, frame: Frame, depth: Depth) -> None:
        paint_pieces(painter, frame, self.pieces, depth)

    def _printed(self, frame: Frame, view: View, cell: QRectF, passed: float) -> list[Printed]:
        theme, is_card = frame.theme, view.is_title_card
        paragraphs = paragraphs_of(frame.worded(view.text, is_earlier=view is not frame.view))
        texts = [prose(each.text, frame.live_values if "{{" in each.text else {}) for each in paragraphs]
        size = (
            theme.medium.caption_size
            if theme.medium is PAGE
            else _SIZE * theme.type_size / TYPE_SIZE / theme.magnification
        )
        left = theme.medium.text_inset
        above, right = (_UNDER_LEGEND * size, 0.4 * size) if view.has_plots and not is_card else (0.45 * size, left)
        box = cell.adjusted(left, above, -right, -0.2 * size)
        page = _laid_out(paragraphs, tuple(text.words for text in texts), box.width(), box.height(), size, is_card)
        self.is_shrunk, pieces, top = page.is_shrunk, [], box.top()
        if is_card:
            has_waves = page.height < _CARD_SHARE * box.height()
            top += (box.height() * (_CARD_SHARE + 0.04 if has_waves else 1) - page.height) / 2
            below = QRectF(
                cell.left(),
                box.top() + (_CARD_SHARE + 0.03) * box.height(),
                cell.width(),
                (0.97 - _CARD_SHARE) * box.height(),
            )
            pieces += [Printed(Depth.STATIC, _paint_waves, (below, weakref.ref(frame.run)))] * has_waves
        for each in page.lines:
            paragraph, digits = paragraphs[each.paragraph], texts[each.paragraph].digits
            ink = theme.muted if is_card and paragraph.kind != "#" else theme.ink
            for part, line in _parts(each.line):
                if (opacity := min(max(passed + 1 - paragraph.pauses - part, frame.least_opacity), 1.0)) > 0:
                    is_live = bool(digits) and PLACEHOLDER.search(line.text) is not None
                    place = box.left() + each.x, top + each.baseline, each.size
                    arguments = line, *place, ink, paragraph.kind == "#", digits * is_live
                    pieces.append(Printed(Depth.LIVE if is_live else Depth.GROUND, _paint_line, arguments, opacity))
        return pieces


@cached_by_typeface(maxsize=32)
def _laid_out(
    paragraphs: tuple[Paragraph, ...],
    words: tuple[tuple[Word, ...], ...],
    width: float,
    height: float,
    size: float,
    is_card: bool,
) -> _Page:
    """In smaller type, if it would be too high. A formula that is too wide is set smaller by itself."""
    lines, y, is_shrunk = [], 0.0, False
    for index, (paragraph, own) in enumerate(zip(paragraphs, words, strict=True)):
        is_item = paragraph.kind == "-" and not is_card
        scale = size * ((_CARD_HEADING if is_card and not index else _HEADING) if paragraph.kind == "#" else 1)
        y += size * (_ITEM_GAP if is_item and paragraphs[index - 1].kind == "-" else _GAP) * bool(index)
        indent = _INDENT * size * is_item
        room = max(width - indent, 1.0)
        rows = (
            balanced_lines(own, room / scale)
            if is_card
            else [one_line(tuple(row)) for row in wrapped(own, room / scale)]
        )
        for row, line in enumerate(rows):
            fitted, gap = min(scale, room / (line.width or 1)), _DISPLAY_GAP * size * line.placed[0][1].is_displayed
            is_shrunk |= fitted < scale
            spare = room - line.width * fitted
            share = 0.5 if is_card or gap else float(own[0].pieces[0].level > 0)
            y += gap * bool(row) + line.ascent * fitted
            lines.append(_SetLine(line, indent + share * spare, y, fitted, index))
            if is_item and not row:
                (bullet,) = prose("•", {}).words[0].pieces
                dot = one_line((Word((bullet._replace(part=line.placed[0][1].part),)),))
                lines.append(_SetLine(dot, 0.15 * size, y, size, index))
            y += (line.height - line.ascent) * fitted + gap * (row < len(rows) - 1)
    if y > height and size > 1:
        smaller = size * min(_SHRINK, (height / y) ** 0.4 if height > 0 else 0.1)
        return _laid_out(paragraphs, words, width, height, smaller, is_card)._replace(is_shrunk=True)
    return _Page(tuple(lines), y, is_shrunk)


def _parts(line: TextLine) -> list[tuple[int, TextLine]]:
    """The line, divided at its pauses."""
    if (first := line.placed[0][1].part) == line.placed[-1][1].part:
        return [(first, line)]
    groups = ((part, tuple(placed)) for part, placed in groupby(line.placed, lambda each: each[1].part))
    return [(part, line._replace(placed=own, text=" ".join(piece.text for _, piece in own))) for part, own in groups]


def _paint_line(painter: QPainter, frame: Frame, line: TextLine, *arguments: Any) -> None:
    line.paint(painter, *arguments)


def _paint_waves(painter: QPainter, frame: Frame, box: QRectF, _: object) -> None:
    """The scene's own wave on its way to the first breaking, as an emblem with no axes."""
    run, theme = frame.run, frame.theme
    times = np.linspace(0, run.first_breaking if 0 < run.first_breaking < run.t_end else run.t_end, _WAVES)
    places = np.array(run.fit["x0"]) if run.course.is_periodic else run.course.paths(run.survey.probes, times)[0]
    left, right = run.course.without_copies(padded(places.min(), places.max(), 0.1))
    graph = Graph(Resolution((left, right), box.width() / (right - left), box.height() / np.ptp(run.fit["u0"])), Y, U)
    curves = [
        run.course.unrolled(thinned(run.solution, t, [graph], frame.pixel).values, (left, right)).values
        for t in times.tolist()
    ]
    low, high = min(curve[U].min() for curve in curves), max(curve[U].max() for curve in curves)
    for index, (_, x, u, *_) in enumerate(curves):
        places = np.clip(np.concatenate(([left], x, [right])), left, right)
        height = 0.75 * (np.interp(places, x, u) - low) / (high - low or 1) + 0.25 * (1 - index / (_WAVES - 1))
        line = Line(
            box.left() + (places - left) * graph.plot.x_scale,
            box.bottom() - height * box.height(),
            np.zeros(len(x) + 1, np.intp),
        )
        ink = mixed(theme.paper, theme.fates[1], 0.15 + 0.85 * (index / (_WAVES - 1)) ** 1.5)
        strokes.draw(painter, line, pen(ink, (0.8 if index == _WAVES - 1 else 0.4) * theme.line))
