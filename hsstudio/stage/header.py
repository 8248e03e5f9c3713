"""The lines above the panels, laid out for a picture in pixels or for a page."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from math import isclose

from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QPainter

from hsstudio.numerals import number
from hsstudio.scene.view import View
from hsstudio.stage.compositor import Depth
from hsstudio.stage.frame import Frame
from hsstudio.stage.header_words import run_entries, shows_error, title_in, typeset_title, value_texts, wave_entries
from hsstudio.stage.legend import LINE_HEIGHT, WRAPPED_SIZE, Entry, legend_width, paint_legend, wrapped_legend
from hsstudio.stage.medium import MARGINS, PAGE, TALK
from hsstudio.stage.pieces import Printed, key_of, paint_pieces
from hsstudio.stage.text.captions import with_sample_numbers
from hsstudio.stage.text.labels import width_of, write
from hsstudio.stage.text.lettering import cached_by_typeface

PAGE_TITLE = 23.0
_TITLE, _VALUES, _LEGEND, _READOUT = 36.0, 29.0, 22.0, 21.0
_TALK_TITLE, _TALK_VALUES, _TALK_LEGEND = 31.0, 23.0, 18.0
_SMALLEST_TITLE = 22.0  # A title that would be smaller on one line is wrapped.
_TITLE_ABOVE, _TITLE_BELOW = 46.0, 16.0  # the room around its baseline
_MOST_EXTRA = 110.0
_VALUES_ROOM = 500.0
_ROUNDING = 1e-13  # A readout this small, relative to its axis, is rounding error and shows as 0.
_MARK_ROUNDING = 1e-6  # A marked particle comes from a search for the steepest point, which finds fewer digits.
_LINE = 36.0
_ERROR = Entry(
    "", (), 0, sample="error of $u$ $= 0.0×10^{-00}$"
)  # It needs the panels' ranges, so it is filled in last.
_LOWEST_PANEL = 150.0
_LOWEST_PANEL_ON_PAGE = PAGE.least_area[1] + PAGE.least_margins[1] + PAGE.least_margins[3]
_ONE_LINE = 1550.0  # the width from which the fates fit beside a title


@dataclass(frozen=True)
class Header:
    """What is painted above the panels, which begin at `bottom`."""

    bottom: float
    pieces: Sequence[Printed] = ()
    is_left_out: bool = False  # for lack of room

    def layer_key(self, frame: Frame, depth: Depth) -> object:
        return key_of(self.pieces, depth)

    def paint_layer(self, painter: QPainter, frame: Frame, depth: Depth) -> None:
        paint_pieces(painter, frame, self.pieces, depth)


def header_for(frame: Frame, view: View, page: QRectF) -> Header:
    """Return the header of this view, at the top of the page. It is left out if it leaves no room for a panel."""
    if view.is_title_card:
        return Header(page.top())
    if frame.theme.medium is TALK:
        header, least = _in_talk(frame, view, page.adjusted(TALK.text_inset, 0, 0, 0)), _LOWEST_PANEL
    elif frame.theme.medium is PAGE:
        header, least = _on_page(frame, view, page.adjusted(6, 0, -6, 0)), _LOWEST_PANEL_ON_PAGE
    else:
        header, least = _in_pixels(frame, view, page.adjusted(MARGINS[0], 0, -MARGINS[2], 0)), _LOWEST_PANEL
    return Header(page.top(), is_left_out=True) if header.bottom > max(page.bottom() - least, page.top()) else header


def _in_pixels(frame: Frame, view: View, box: QRectF) -> Header:
    """Its height is the same through a movie, unless a title has tall maths."""
    theme, title, pieces = frame.theme, title_in(frame, view), []
    extra, room = _extra_height(frame, title), box.width()
    y = box.top() + 38 + extra / 2
    fates, is_narrow = wave_entries(frame, view), theme.shows_header and box.width() < _ONE_LINE
    if theme.shows_legend and fates and not is_narrow:
        width = legend_width(fates, _LEGEND)
        pieces += _legend(
            [fates], box.right() - width if theme.shows_header else box.left(), y - 2, _LEGEND, box.width()
        )
        room -= width + 30
    taken = min(typeset_title(frame, title).width * _TITLE, max(room - _VALUES_ROOM, room / 2))
    pieces += _title(title, box.left(), y, taken, extra)
    if theme.shows_header and view.has_plots:
        pieces += _values(value_texts(frame, view), box.left() + taken + (40 if taken else 0), box.left() + room, y)
    y += extra / 2
    if theme.shows_legend:
        error = [_ERROR] * shows_error(frame, view)
        lines = [fates] * is_narrow + wrapped_legend([run_entries(frame, view) + error], box.width(), _LEGEND)
        pieces += _legend(lines, box.left(), y + _LINE + 2, _LEGEND, box.width(), _LINE)
        every = run_entries(frame, None) + [_ERROR] * (frame.run.exact is not None)
        y += _LINE * (is_narrow + len(wrapped_legend([every], box.width(), _LEGEND)))
    if not theme.shows_header:
        return Header(y + 14 if theme.shows_legend else box.top(), pieces)
    readout = Printed(Depth.LIVE, _paint_readout, (box.left(), y + 33, min(175.0, box.width() / 6)))
    return Header(y + 42, pieces + [readout] * view.has_plots)


def _in_talk(frame: Frame, view: View, box: QRectF) -> Header:
    """A large title, with the clock at the right if that has room. Under it is what legend this step needs."""
    theme, title, pieces, y = frame.theme, title_in(frame, view), [], box.top()
    values = value_texts(frame, view) * theme.shows_header
    clock = (sum(max(map(width_of, texts)) + 0.9 for texts in values) - 0.9) * _TALK_VALUES * bool(values)
    entries = wave_entries(frame, view) + run_entries(frame, view) + [_ERROR] * shows_error(frame, view)
    wanted = typeset_title(frame, title).width * _TALK_TITLE
    is_beside = clock + 30 + (0.75 * wanted or box.width() / 2) <= box.width()
    room = box.width() - (clock + 30) * bool(clock and is_beside and not title)
    lines = wrapped_legend([entries * theme.shows_legend], room, _TALK_LEGEND)
    if title:
        extra = _extra_height(frame, title)
        pieces += _title(
            title,
            box.left(),
            y + 36 + extra / 2,
            min(wanted, box.width() - (clock + 30) * bool(clock and is_beside)),
            extra,
        )
        y += 50 + extra
    if values:
        baseline = box.top() + 36 if title and is_beside else y + 24
        left = max(box.right() - clock, box.left()) if is_beside else box.left()
        pieces += _values(values, left, min(left + clock, box.right()), baseline)
        y += 0 if is_beside and (title or lines) else 34
    pieces += _legend(lines, box.left(), y + 23, _TALK_LEGEND, room, 28)
    return Header(y + 28 * len(lines) + 4 * bool(pieces), pieces)


def _on_page(frame: Frame, view: View, box: QRectF) -> Header:
    """All wraps onto as many lines as it needs. Numbers that change have room for their widest."""
    theme, top, pieces, groups = frame.theme, box.top(), [], []
    if title := title_in(frame, view):
        height = with_sample_numbers(title, frame.shot.scene).as_title().block(PAGE_TITLE, box.width()).height + 2
        pieces.append(Printed(Depth.LIVE, _paint_title_block, (title, box.left(), top, box.width(), height)))
        top += height
    if theme.shows_header:
        groups.append([Entry(text, (), 0, sample=sample) for text, sample in value_texts(frame, view)])
    if theme.shows_legend:
        groups += [wave_entries(frame, view), run_entries(frame, view) + [_ERROR] * shows_error(frame, view)]
    lines = wrapped_legend(groups, box.width())
    pieces += _legend(lines, box.left(), top + WRAPPED_SIZE, WRAPPED_SIZE, box.width(), LINE_HEIGHT)
    return Header(top + LINE_HEIGHT * len(lines), pieces)


def _extra_height(frame: Frame, title: str) -> float:
    """How much higher than usual the header must be for tall maths in the title to keep its size."""
    if "$" not in title and "\\" not in title and "{{" not in title:
        return 0.0
    line = with_sample_numbers(title, frame.shot.scene).as_title().line
    return min(max((line.above + line.below) * _TITLE - _TITLE_ABOVE - _TITLE_BELOW, 0), _MOST_EXTRA)


def _title(text: str, left: float, baseline: float, width: float, extra: float) -> list[Printed]:
    depth = Depth.LIVE if "{{" in text else Depth.GROUND
    return [Printed(depth, _paint_title, (text, left, baseline, width, extra))] * (width > 0)


def _values(values: list[tuple[str, str]], left: float, right: float, baseline: float) -> list[Printed]:
    """The place of t is that of its sample, so that the values after it do not move."""
    places = [width_of(values[0][1]), *(max(width_of(text), width_of(sample)) for text, sample in values[1:])]
    size = min(_VALUES, (right - left) / (sum(places) + 0.9 * (len(places) - 1)))
    starts = accumulate(((place + 0.9) * size for place in places), initial=left)
    return [
        Printed(Depth.STATIC if index else Depth.LIVE, _paint_value, (text, x, baseline, size, (place + 0.5) * size))
        for index, ((text, _), place, x) in enumerate(zip(values, places, starts, strict=False))
    ]


def _legend(
    lines: list[list[Entry]], left: float, y: float, size: float, room: float, step: float = 0.0
) -> list[Printed]:
    return [each for row, line in enumerate(lines) for each in _legend_line(left, y + row * step, size, room, *line)]


@cached_by_typeface(16)
def _legend_line(x: float, y: float, size: float, room: float, *line: Entry) -> tuple[Printed, ...]:
    pieces, size = [], size * min(1, room / legend_width(line, size)) if line else size
    for entry in line:
        pieces.append(Printed(Depth.LIVE if entry.sample else Depth.GROUND, _paint_entry, (entry, x, y, size)))
        x += entry.room * size
    return tuple(pieces)


def _paint_entry(painter: QPainter, frame: Frame, entry: Entry, x: float, y: float, size: float) -> None:
    entry = entry._replace(markup=f"error of $u$ ${frame.exact_error}$") if entry is _ERROR else entry
    paint_legend(painter, [entry], x, y, size, frame.theme.ink if frame.theme.medium is PAGE else frame.theme.muted)


def _paint_value(painter: QPainter, frame: Frame, text: str, x: float, y: float, size: float, room: float) -> None:
    write(painter, text, x, y, size, frame.theme.ink, room=room)


def _paint_readout(painter: QPainter, frame: Frame, x: float, y: float, step: float) -> None:
    if (particle := frame.pointed_at or frame.pinned) is None:
        return
    sizes = [max(map(abs, frame.run.fit[axis])) for axis in ("xi", "y", "U", "V", "H")]
    is_marked = any(isclose(mark.xi, particle.values[0]) for mark in frame.run.notable)
    least = _MARK_ROUNDING if is_marked else _ROUNDING
    values = [0.0 if abs(v) < least * size else v for v, size in zip(particle.values, sizes, strict=True)]
    for index, (name, value) in enumerate(zip("ξyUVHτ", (*values, particle.tau), strict=True)):
        write(painter, f"${name} = {number(value)}$", x + index * step, y, _READOUT, frame.theme.muted, room=step - 10)


def _paint_title(
    painter: QPainter, frame: Frame, text: str, left: float, baseline: float, width: float, extra: float
) -> None:
    title, ink = typeset_title(frame, text), frame.theme.ink
    top, height = baseline - _TITLE_ABOVE - extra / 2, _TITLE_ABOVE + _TITLE_BELOW + extra
    line, size = title.line, width / title.width
    if size < _SMALLEST_TITLE and (block := title.fitted(_SMALLEST_TITLE, width, height)).size > size:
        block.paint(painter, left, top + (height - block.height) / 2, ink, bold=True)
        return
    if (line.above + line.below) * size > height:
        size = height / (line.above + line.below)
    baseline = min(max(baseline, top + line.above * size), top + height - line.below * size)
    title.paint_line(painter, left, baseline, size, ink, bold=True)


def _paint_title_block(
    painter: QPainter, frame: Frame, text: str, left: float, top: float, width: float, height: float
) -> None:
    typeset_title(frame, text).fitted(PAGE_TITLE, width, height).paint(painter, left, top, frame.theme.ink, bold=True)
