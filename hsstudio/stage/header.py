"""The lines above the panels: the title, the present values, the legends and a particle's readout."""

import weakref
from dataclasses import dataclass, replace

from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QPainter

from hsstudio.numerals import number, steady_number
from hsstudio.results.variant_names import described
from hsstudio.scene.scene import Scene
from hsstudio.stage.compositor import Depth
from hsstudio.stage.frame import Frame
from hsstudio.stage.legend import (
    Entry,
    about_equation,
    about_grid,
    legend_width,
    overlay_entry,
    paint_legend,
    wrapped_legend,
)
from hsstudio.stage.text.captions import Prose, prose, sample_values
from hsstudio.stage.text.labels import label, write
from hsstudio.stage.theme import Theme

_TITLE, _VALUES, _LEGEND, _READOUT = 36.0, 29.0, 22.0, 21.0
_SMALLEST_TITLE = 22.0  # A title that would be smaller on one line is wrapped.
_TITLE_ABOVE, _TITLE_BELOW = 46.0, 16.0  # the room around its baseline
_MOST_EXTRA = 110.0
_VALUES_ROOM = 500.0
_ROUNDING = 1e-13  # A readout this small, relative to its axis, is rounding error and shows as 0.
_LINE = 36.0
_ERROR_ROOM = 330.0
_LOWEST_PANEL = 150.0
_TIME, _SETTINGS = slice(0, 1), slice(1, None)
_FATES = ("never breaks", "will break", "has broken")
_ONE_LINE = 1550.0  # the width from which the fates fit beside a title


def extra_title_height(scene: Scene) -> float:
    """How much higher than usual the header must be for tall maths in the title to keep its size."""
    line = prose(scene.title, sample_values(scene)).as_title().line
    return min(max((line.above + line.below) * _TITLE - _TITLE_ABOVE - _TITLE_BELOW, 0), _MOST_EXTRA)


@dataclass(frozen=True)
class Header:
    """Its height depends only on what stays fixed through a movie."""

    box: QRectF  # its top and its width
    run_lines: tuple[int, ...] = ()  # how many entries each line has of the legend of variants and exact solution
    extra_height: float = 0.0  # from `extra_title_height`
    shows_values: bool = True  # and the title and the readout
    shows_legend: bool = True
    is_left_out: bool = False  # for lack of room

    @property
    def _fates_below(self) -> bool:
        return self.shows_values and self.shows_legend and self.box.width() < _ONE_LINE

    @property
    def _baseline(self) -> float:
        return self.box.top() + 38 + self.extra_height / 2

    @property
    def _last_baseline(self) -> float:
        return self._baseline + self.extra_height / 2 + _LINE * (self._fates_below + len(self.run_lines))

    @property
    def bottom(self) -> float:
        if self.shows_values:
            return self._last_baseline + 42
        return self._last_baseline + 14 if self.shows_legend else self.box.top()

    def layer_key(self, frame: Frame, depth: Depth) -> object:
        """It changes whenever the ground or the static layer does."""
        return frame.shot.scene.title if depth is Depth.GROUND else (weakref.ref(frame.run), frame.alpha_text)

    def paint_layer(self, painter: QPainter, frame: Frame, depth: Depth) -> None:
        paint = {Depth.GROUND: self._paint_ground, Depth.STATIC: self._paint_static, Depth.LIVE: self._paint_live}
        paint[depth](painter, frame)

    def _paint_ground(self, painter: QPainter, frame: Frame) -> None:
        theme, box = frame.theme, self.box
        fates = fate_entries(theme)
        if self._fates_below:
            y = self._baseline + self.extra_height / 2 + _LINE + 2
            paint_legend(painter, fates, box.left(), y, _LEGEND, theme.muted, box.width())
        elif self.shows_legend:
            left = box.right() - legend_width(fates, _LEGEND) if self.shows_values else box.left()
            paint_legend(painter, fates, left, self._baseline - 2, _LEGEND, theme.muted, box.width())
        if "{{" not in frame.shot.scene.title:
            self._paint_title(painter, frame)

    def _paint_static(self, painter: QPainter, frame: Frame) -> None:
        theme, box = frame.theme, self.box
        if "{{" not in frame.shot.scene.title:
            self._paint_values(painter, frame, _SETTINGS)
        runs, y = run_entries(frame), self._last_baseline + 2 - _LINE * len(self.run_lines)
        for count in self.run_lines:
            line, runs, y = runs[:count], runs[count:], y + _LINE
            room = box.width() - _ERROR_ROOM * (frame.run.exact is not None and not runs)
            paint_legend(painter, line, box.left(), y, _LEGEND, theme.muted, room)

    def _paint_live(self, painter: QPainter, frame: Frame) -> None:
        if "{{" in frame.shot.scene.title:
            self._paint_title(painter, frame)
            self._paint_values(painter, frame, _SETTINGS)
        self._paint_values(painter, frame, _TIME)
        if self.shows_legend and frame.run.exact is not None:
            error = f"error of $u$  ${frame.exact_error}$"
            write(
                painter,
                error,
                self.box.right() - 310,
                self._last_baseline + 2,
                _LEGEND,
                frame.theme.muted,
                room=310,
            )
        if self.shows_values and (particle := frame.pointed_at or frame.pinned) is not None:
            x, step = self.box.left(), min(175.0, self.box.width() / 6)
            sizes = [max(map(abs, frame.run.fit[axis])) for axis in ("xi", "y", "U", "V", "H")]
            values = [0.0 if abs(v) < _ROUNDING * size else v for v, size in zip(particle.values, sizes, strict=True)]
            for name, value in zip("ξyUVHτ", (*values, particle.tau), strict=True):
                text = f"${name} = {number(value)}$"
                write(painter, text, x, self._last_baseline + 33, _READOUT, frame.theme.muted, room=step - 10)
                x += step

    def _room(self, frame: Frame) -> float:
        """For the title and the values together."""
        is_alone = self._fates_below or not self.shows_legend
        return self.box.width() - (0 if is_alone else legend_width(fate_entries(frame.theme), _LEGEND) + 30)

    def _title_width(self, frame: Frame) -> float:
        room = self._room(frame)
        return min(title_of(frame).width * _TITLE, max(room - _VALUES_ROOM, room / 2))

    def _paint_title(self, painter: QPainter, frame: Frame) -> None:
        title, width, ink = title_of(frame), self._title_width(frame), frame.theme.ink
        if not title.width or self.is_left_out:
            return
        top, height = (
            self._baseline - _TITLE_ABOVE - self.extra_height / 2,
            _TITLE_ABOVE + _TITLE_BELOW + self.extra_height,
        )
        line, size = title.line, width / title.width
        if size < _SMALLEST_TITLE and (block := title.fitted(_SMALLEST_TITLE, width, height)).size > size:
            block.paint(painter, self.box.left(), top + (height - block.height) / 2, ink, bold=True)
            return
        if (line.above + line.below) * size > height:
            size = height / (line.above + line.below)
        baseline = min(max(self._baseline, top + line.above * size), top + height - line.below * size)
        title.paint_line(painter, self.box.left(), baseline, size, ink, bold=True)

    def _paint_values(self, painter: QPainter, frame: Frame, which: slice) -> None:
        if not self.shows_values:
            return
        # The place of t is that of its sample, since the values after it are in a cached layer and must not move.
        values = value_texts(frame)
        places = [label(values[0][1]).width]
        places += [max(label(text).width, label(sample).width) for text, sample in values[_SETTINGS]]
        widths = [place + 0.9 for place in places]
        taken = self._title_width(frame)
        x = self.box.left() + taken + (40 if taken else 0)
        size = min(_VALUES, (self.box.left() + self._room(frame) - x) / (sum(widths) - 0.9))
        for index in range(len(values))[which]:
            left, room = x + sum(widths[:index]) * size, (places[index] + 0.5) * size
            write(painter, values[index][0], left, self._baseline, size, frame.theme.ink, room=room)


def header_for(frame: Frame, box: QRectF) -> Header:
    """At the top of the box. It is left out if it would leave no room there for a panel."""
    theme, problem, lines = frame.theme, frame.run.problem, []
    if theme.shows_legend and (entries := run_entries(frame)):
        if problem.variants:  # Its own numbers may be swept, and the lines must break in the same places throughout.
            own = problem.settings if isinstance(problem.settings.alpha, str) else replace(problem.settings, alpha=0.0)
            own = own if own.accuracy is not None else replace(own, dx=0.00123)
            entries[0] = entries[0]._replace(markup=described(own, problem.variants)[0])
        lines = wrapped_legend([entries], box.width() - _ERROR_ROOM * (frame.run.exact is not None), _LEGEND)
    extra = extra_title_height(frame.shot.scene) if theme.shows_title else 0.0
    header = Header(box, tuple(map(len, lines)), extra, theme.shows_header, theme.shows_legend)
    if header.bottom > max(box.bottom() - _LOWEST_PANEL, box.top()):
        return Header(box, shows_values=False, shows_legend=False, is_left_out=True)
    return header


def value_texts(frame: Frame) -> list[tuple[str, str]]:
    """t and the settings, each with a sample text that sets the width of its place."""
    settings = frame.run.problem.settings
    about_alpha = "$α(x)$" if callable(frame.solution.alpha) else f"$α = {frame.alpha_text}$"
    values = [
        (f"$t = {frame.t_text}$", f"$t = {steady_number(settings.t_end, settings.t_end)}$"),
        (about_alpha, "$α = 0.000$"),
    ]
    if settings.projection != "none":
        values.append((about_grid(settings, frame.solution), ""))
    if settings.projection == "linear":
        values.append(("interpolated", ""))
    return values + [(words, "") for words in about_equation(frame.run.problem)]


def title_of(frame: Frame) -> Prose:
    """The title with its live values, or nothing if the theme hides it."""
    text = frame.shot.scene.title if frame.theme.shows_title else ""
    return prose(text, frame.live_values if "{{" in text else {}).as_title()


def fate_entries(theme: Theme) -> list[Entry]:
    """The legend of the particles' fates."""
    styles = zip(_FATES, theme.fates, theme.fate_weights, strict=True)
    return [Entry(text, (name,), 1.2 * weight * theme.line) for text, name, weight in styles]


def run_entries(frame: Frame) -> list[Entry]:
    """The legend of the overlays, after the scene's own run if there are variants to tell it from."""
    theme, run = frame.theme, frame.run
    own = [Entry(run.label, theme.fates, theme.line)] if run.problem.variants else []
    return own + [overlay_entry(overlay, theme) for overlay in run.overlays]
